//! The kernel for messages laid out in bits and octets: NAS, GTP, PFCP, Diameter, IKEv2, EAP.
//!
//! A record is its positional members, in order, then its tagged members, in any order. Whatever
//! cannot be read is kept in the tree, so encoding a decoded message gives the same bytes.

mod decode;
mod encode;

pub use decode::{Decoder, decode, undecoded};
pub use encode::{contents, encode, write_contents, write_member};

use super::bits::{Reader, Writer};
use crate::diagnostic::Diagnostic;
use crate::schema::{Def, Extent, Member, Tag};
use crate::tree::{BitString, Field};

/// What an element's header says.
pub struct Frame {
    pub tag: Tag,
    pub content_bits: usize,
    /// After the contents.
    pub padding_bits: usize,
}

/// How a record's tagged members are wrapped.
pub trait Framing: Sync {
    /// Reads the header of the next element of `record`. `None` if it is cut short or impossible.
    fn read(&self, reader: &mut Reader, record: &'static Def) -> Option<Frame>;

    /// Writes a whole element; `member` is `None` for an unknown one. The error is a cause.
    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        member: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String>;

    /// What to call an element that has no description.
    fn label(&self, tag: Tag) -> String {
        format!("Unknown IE {}", tag.id)
    }
}

/// A record's own layout, where members cannot express it. It may hand parts back to the kernel.
pub trait Codec: Sync {
    /// The children of a `def`. The kernel keeps whatever is left unread.
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field>;

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic>;
}

/// A tag, a count of octets, then the octets. A member's `.length` overrides `length_bits`.
pub struct PlainTlv {
    pub tag_bits: u8,
    pub length_bits: u8,
}

impl PlainTlv {
    fn length_bits(&self, member: Option<&Member>) -> u8 {
        match member.map(|member| member.extent) {
            Some(Extent::Prefixed(bits)) => bits,
            _ => self.length_bits,
        }
    }
}

impl Framing for PlainTlv {
    fn read(&self, reader: &mut Reader, record: &'static Def) -> Option<Frame> {
        let tag = Tag { id: reader.number(self.tag_bits.into())? as u32, ..Tag::default() };
        let member = record.members().find(|member| member.answers_to(tag));
        let octets = usize::try_from(reader.number(self.length_bits(member).into())?).ok()?;
        Some(Frame { tag, content_bits: octets.checked_mul(8)?, padding_bits: 0 })
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        member: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        writer.number(tag.id.into(), self.tag_bits.into());
        write_with_length(writer, self.length_bits(member), content)
    }
}

/// The length of `content` in octets plus `overhead`, if a field of `bits` can hold it.
pub fn length_value(content: &BitString, overhead: usize, bits: u8) -> Result<u64, String> {
    let length = (content.octets.len() + overhead) as u64;
    let most = u64::MAX >> (64 - bits);
    if !content.len.is_multiple_of(8) {
        Err("its contents are not a whole number of octets".to_owned())
    } else if length > most {
        Err(format!("it is {length} octets long, and its length field holds at most {most}"))
    } else {
        Ok(length)
    }
}

/// Writes a count of octets, `bits` wide, then the octets.
pub fn write_with_length(writer: &mut Writer, bits: u8, content: &BitString) -> Result<(), String> {
    writer.number(length_value(content, 0, bits)?, bits.into());
    writer.bit_string(content);
    Ok(())
}
