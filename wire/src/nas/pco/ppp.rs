//! The framing of the PPP packets among the options.

use crate::diagnostic::Diagnostic;
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, Frame, Framing, contents, length_value, write_member};
use crate::nas::growing::read_in_order;
use crate::schema::{Def, Member, Tag};
use crate::tree::{BitString, Field};

/// RFC 1661 5: the length counts the whole packet.
pub struct Packet;

impl Codec for Packet {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        read_in_order(decoder, reader, def)
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let length = field.children.iter().map(|child| Ok(contents(child)?.octets.len() as u64));
        let length = length.sum::<Result<u64, Diagnostic>>()?;
        for child in &field.children {
            if child.def.computed {
                writer.number(length, 16);
            } else {
                write_member(writer, field, child)?;
            }
        }
        Ok(())
    }
}

/// RFC 1661 6: the length counts the type and itself.
pub struct Options;

impl Framing for Options {
    fn read(&self, reader: &mut Reader, _: &'static Def) -> Option<Frame> {
        let tag = Tag { id: reader.number(8)? as u32, ..Tag::default() };
        let octets = reader.number(8)?.checked_sub(2)? as usize;
        Some(Frame { tag, content_bits: octets * 8, padding_bits: 0 })
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        _: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        writer.number(tag.id.into(), 8);
        writer.number(length_value(content, 2, 8)?, 8);
        writer.bit_string(content);
        Ok(())
    }
}
