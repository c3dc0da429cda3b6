//! Reading the numbers, lengths and strings that X.691 builds everything from.

use std::ops::Range;

use super::{FRAGMENT, UNBOUNDED, starts_on_octet, string_units, width};
use crate::kernel::bits::{Reader, Writer};
use crate::schema::{Def, Notation, Number, Shape, Size};
use crate::tree::{BitString, Value};

/// The cause of a failure.
pub(super) type Read<T> = Result<T, &'static str>;

pub(super) const CUT_SHORT: &str = "it is cut short";
const OUT_OF_RANGE: &str = "its value or size is outside the range of its type";

#[derive(Clone)]
pub(super) struct Source<'a> {
    pub reader: Reader<'a>,
    pub aligned: bool,
    /// Where the last thing read lay, without its length and padding.
    pub last: Range<usize>,
}

impl<'a> Source<'a> {
    pub fn new(reader: Reader<'a>, aligned: bool) -> Self {
        Source { last: reader.position()..reader.position(), reader, aligned }
    }

    pub fn position(&self) -> usize {
        self.reader.position()
    }

    pub fn bits(&mut self, count: usize) -> Read<u64> {
        self.last = self.position()..self.position() + count;
        self.reader.number(count).ok_or(CUT_SHORT)
    }

    pub fn flag(&mut self) -> Read<bool> {
        Ok(self.bits(1)? == 1)
    }

    /// The extension bit, if the type has one.
    pub fn extended(&mut self, def: &Def) -> Read<bool> {
        Ok(def.extensible && self.flag()?)
    }

    fn align(&mut self) {
        if self.aligned {
            self.reader.take(self.position().next_multiple_of(8) - self.position());
        }
    }

    /// A constrained whole number, from 0 to `largest`.
    pub fn constrained(&mut self, largest: u128) -> Read<u64> {
        let mut bits = width(largest);
        if self.aligned && largest >= 255 {
            let octets = bits.div_ceil(8);
            bits = 8 * match octets {
                ..=2 => octets,
                _ => self.constrained(octets as u128 - 1)? as usize + 1,
            };
            self.align();
        }
        Some(self.bits(bits)?).filter(|value| u128::from(*value) <= largest).ok_or(OUT_OF_RANGE)
    }

    /// A length without bounds, and whether another piece follows.
    pub fn piece_length(&mut self) -> Read<(usize, bool)> {
        self.align();
        match self.bits(8)? as usize {
            short @ ..0x80 => Ok((short, false)),
            high @ 0x80..=0xbf => Ok(((high & 0x3f) << 8 | self.bits(8)? as usize, false)),
            pieces @ 0xc1..=0xc4 => Ok(((pieces & 7) * FRAGMENT, true)),
            _ => Err("its length is not a valid length determinant"),
        }
    }

    pub fn length(&mut self, size: Size) -> Read<usize> {
        if size.max < UNBOUNDED {
            return Ok(size.min + self.constrained((size.max - size.min) as u128)? as usize);
        }
        match self.piece_length()? {
            (length, false) if size.admits(length) => Ok(length),
            _ => Err(OUT_OF_RANGE),
        }
    }

    /// A number in as many octets as it needs, and how many bits those are.
    fn sized_number(&mut self) -> Read<(u64, usize)> {
        match self.length(Size::ANY)? {
            octets @ 1..=8 => Ok((self.bits(octets * 8)?, octets * 8)),
            _ => Err(OUT_OF_RANGE),
        }
    }

    /// A normally small number: the index of an extension.
    pub fn small(&mut self) -> Read<u32> {
        let index = if self.flag()? { self.sized_number()?.0 } else { self.bits(6)? };
        u16::try_from(index).map(u32::from).map_err(|_| OUT_OF_RANGE)
    }

    /// Which extension additions are there.
    pub fn addition_bitmap(&mut self) -> Read<BitString> {
        let count = if self.flag()? { self.length(Size::ANY)? } else { self.bits(6)? as usize + 1 };
        self.reader.bit_string(count).ok_or(CUT_SHORT)
    }

    /// Contents with a length that has no bounds, in units of `unit` bits.
    pub fn pieces(&mut self, unit: usize) -> Read<Vec<Reader<'a>>> {
        let mut pieces = Vec::new();
        loop {
            let (length, more) = self.piece_length()?;
            pieces.push(self.reader.take(length * unit).ok_or(CUT_SHORT)?);
            if !more {
                self.last = pieces.first().map_or(0, Reader::position)..self.position();
                return Ok(pieces);
            }
        }
    }

    fn string(&mut self, def: &Def, unit: usize, size: Size) -> Read<BitString> {
        if self.extended(def)? || size.max >= UNBOUNDED {
            return Ok(joined(&self.pieces(unit)?));
        }
        let bits = self.length(size)? * unit;
        if starts_on_octet(size, bits) {
            self.align();
        }
        self.last = self.position()..self.position() + bits;
        self.reader.bit_string(bits).ok_or(CUT_SHORT)
    }

    pub fn leaf(&mut self, def: &Def) -> Read<Value> {
        self.last = self.position()..self.position();
        Ok(match &def.shape {
            Shape::Number(number) => self.number(def, number)?,
            Shape::Bits(size) => Value::Bits(self.string(def, 1, *size)?),
            Shape::Octets(octets) => {
                let (unit, size) = string_units(def, octets.size);
                match self.string(def, unit, size)? {
                    whole if whole.len.is_multiple_of(8) => octets.form.decode_owned(whole.octets),
                    bits => Value::Bits(bits),
                }
            }
            _ => Value::None,
        })
    }

    fn number(&mut self, def: &Def, number: &Number) -> Read<Value> {
        if matches!(number.notation, Notation::Binary | Notation::Hex) {
            let len = usize::from(number.bits);
            let bits = self.string(def, 1, Size { min: len, max: len })?;
            let value = bits.number().filter(|_| bits.len == len);
            return Ok(value.map_or(Value::Bits(bits), |value| Value::Number(value.into())));
        }
        let (min, max) = (i128::from(number.min), number.max);
        Ok(Value::Number(if !self.extended(def)? {
            min + i128::from(self.constrained((max - min) as u128)?)
        } else if number.notation == Notation::Enumerated {
            max + 1 + i128::from(self.small()?)
        } else {
            let (value, bits) = self.sized_number()?;
            i128::from(value) << (128 - bits) >> (128 - bits)
        }))
    }
}

pub(super) fn joined(pieces: &[Reader]) -> BitString {
    if let [whole] = pieces {
        return whole.clone().rest();
    }
    let mut writer = Writer::default();
    pieces.iter().for_each(|piece| writer.bit_string(&piece.clone().rest()));
    writer.into_bits()
}
