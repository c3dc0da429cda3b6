//! A layout in which a field depends on more than one flag.

use crate::diagnostic::Diagnostic;
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{self, Codec, Decoder};
use crate::schema::Def;
use crate::tree::Field;

/// A record's members in order, but for those that the function leaves out, given their siblings.
pub(crate) struct Except(pub fn(&Def, &[Field]) -> bool);

impl Codec for Except {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let mut fields = Vec::new();
        for member in def.members() {
            if !(self.0)(member.def, &fields) && !decoder.positional(member, reader, &mut fields) {
                break;
            }
        }
        fields
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let mut kept = field.children.iter().filter(|child| !(self.0)(child.def, &field.children));
        kept.try_for_each(|child| tlv::write_member(writer, field, child))
    }
}
