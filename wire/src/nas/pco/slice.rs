//! The layout of the S-NSSAI container.

use crate::diagnostic::Diagnostic;
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, write_member};
use crate::schema::Def;
use crate::tree::Field;

/// An S-NSSAI's value, whose length says which parts it has (TS 24.501 9.11.2.8), then a PLMN.
pub struct SliceAndPlmn;

impl Codec for SliceAndPlmn {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let octets = (reader.remaining() / 8).saturating_sub(3);
        let present = [true, octets >= 4, matches!(octets, 2 | 5 | 8), octets == 8, true];
        let mut children = Vec::new();
        let mut members = def.members().zip(present).filter(|(_, present)| *present);
        members.all(|(member, _)| decoder.positional(member, reader, &mut children));
        children
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        field.children.iter().try_for_each(|child| write_member(writer, field, child))
    }
}
