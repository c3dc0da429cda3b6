//! IEs that have grown with each release, so that a sender may stop after any octet.

use crate::diagnostic::Diagnostic;
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, write_member};
use crate::schema::Def;
use crate::tree::Field;

/// Lays out a record of `optional` members without tags. Setting a late one writes those before it,
/// and the rest of its octet, at their initial values.
pub struct Growing;

pub(crate) fn read_in_order(
    decoder: &mut Decoder,
    reader: &mut Reader,
    def: &'static Def,
) -> Vec<Field> {
    let mut children = Vec::new();
    def.members().all(|member| decoder.positional(member, reader, &mut children));
    children
}

impl Codec for Growing {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        read_in_order(decoder, reader, def)
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let start = writer.len();
        let mut described =
            field.children.iter().filter(|child| field.def.member(child.def).is_some()).peekable();
        for member in field.def.members() {
            if described.peek().is_none() && (writer.len() - start).is_multiple_of(8) {
                break;
            }
            match described.next_if(|child| child.def == member.def) {
                Some(child) => write_member(writer, field, child)?,
                None => write_member(writer, field, &Field::initial(member.def))?,
            }
        }
        let mut others =
            field.children.iter().filter(|child| field.def.member(child.def).is_none());
        others.try_for_each(|child| write_member(writer, field, child))
    }
}

/// The members of a [`Growing`] record, first bit first: a name makes a flag, `(IE)` is that IE,
/// and `[IE]` is one that is always there.
macro_rules! capabilities {
    (@ $name:literal) => { $crate::schema::optional(&$crate::schema::flag($name)) };
    (@ ($ie:expr)) => { $crate::schema::optional(&$ie) };
    (@ [$ie:expr]) => { $crate::schema::one(&$ie) };
    ($($member:tt)*) => { [$($crate::nas::capabilities!(@ $member)),*] };
}
pub(crate) use capabilities;
