//! The IE formats of TS 24.007 11.2.
//!
//! A mandatory V is a plain `one(..)`. Of two half-octet values, a message's table lists the low half
//! first, and a description the high half.

use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Frame, Framing, undecoded, write_with_length};
use crate::schema::{Def, Extent, Ie, Member, Shape, Tag, UNDECODED, one, optional};
use crate::tree::{BitString, Field};

/// TS 24.007 11.2.4: an unknown IE is a TLV-E if its IEI matches a pattern, which differs by system.
pub struct NasFraming {
    tlv_e_mask: u32,
}

pub static FRAMING_5GS: NasFraming = NasFraming { tlv_e_mask: 0x70 };
pub static FRAMING_EPS: NasFraming = NasFraming { tlv_e_mask: 0x78 };

/// The scope of an IEI that shares its octet with the value.
const HALF_OCTET: u32 = 1;
/// Set in the IEI of every IE that is one octet long.
const ONE_OCTET: u32 = 0x80;

pub const fn lv<T>(ie: &'static Ie<T>) -> Member {
    one(ie).length(8)
}

pub const fn lv_e<T>(ie: &'static Ie<T>) -> Member {
    one(ie).length(16)
}

/// A TV of one octet, whose IEI the tables write as "C-": `half(0xC, ..)`. The IE is four bits wide.
pub const fn half<T>(iei: u32, ie: &'static Ie<T>) -> Member {
    optional(ie).tagged(Tag { id: iei, scope: HALF_OCTET, flags: 0 })
}

/// A TV whose IE has a fixed size, or a T whose IE is `empty`.
pub const fn tv<T>(iei: u32, ie: &'static Ie<T>) -> Member {
    optional(ie).tag(iei)
}

pub const fn tlv<T>(iei: u32, ie: &'static Ie<T>) -> Member {
    tv(iei, ie).length(8)
}

pub const fn tlv_e<T>(iei: u32, ie: &'static Ie<T>) -> Member {
    tv(iei, ie).length(16)
}

/// What is left of a record that holds less than it says. Even when empty, it tells the encoder to
/// write the record's count as it was read.
pub(crate) fn cut_short(reader: &mut Reader) -> Field {
    let end = reader.position();
    undecoded(reader).unwrap_or_else(|| Field::initial(&UNDECODED).spanning(end..end))
}

fn fixed_bits(def: &Def) -> usize {
    match &def.shape {
        Shape::Number(number) => number.bits.into(),
        Shape::Octets(octets) => octets.size.min * 8,
        Shape::Bits(size) => size.min,
        _ => def.members().map(|member| fixed_bits(member.def)).sum(),
    }
}

/// What follows an IEI.
enum Format {
    Value { bits: usize },
    Length { bits: u8 },
}

impl NasFraming {
    fn format(&self, tag: Tag, member: Option<&Member>) -> Format {
        match member {
            Some(Member { extent: Extent::Prefixed(bits), .. }) => Format::Length { bits: *bits },
            Some(member) => Format::Value { bits: fixed_bits(member.def) },
            None if tag.id & ONE_OCTET != 0 => Format::Value { bits: 0 },
            None if tag.id & self.tlv_e_mask == self.tlv_e_mask => Format::Length { bits: 16 },
            None => Format::Length { bits: 8 },
        }
    }
}

impl Framing for NasFraming {
    fn read(&self, reader: &mut Reader, record: &'static Def) -> Option<Frame> {
        let member = |tag| record.members().find(|member| member.answers_to(tag));
        let high = reader.number(4)? as u32;
        let mut tag = Tag { id: high, scope: HALF_OCTET, flags: 0 };
        if member(tag).is_none() {
            tag = Tag { id: high << 4 | reader.number(4)? as u32, ..Tag::default() };
        }
        let content_bits = match self.format(tag, member(tag)) {
            Format::Value { bits } => bits,
            Format::Length { bits } => reader.number(bits.into())? as usize * 8,
        };
        Some(Frame { tag, content_bits, padding_bits: 0 })
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        member: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        writer.number(tag.id.into(), if tag.scope == HALF_OCTET { 4 } else { 8 });
        match self.format(tag, member) {
            Format::Length { bits } => write_with_length(writer, bits, content),
            Format::Value { bits } if bits == content.len => {
                writer.bit_string(content);
                Ok(())
            }
            Format::Value { bits } => {
                Err(format!("it has no length field, so it takes {bits} bits, not {}", content.len))
            }
        }
    }

    fn label(&self, tag: Tag) -> String {
        format!("Unknown IE 0x{:02X}", tag.id)
    }
}
