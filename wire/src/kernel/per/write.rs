//! Writing the numbers, lengths and strings that X.691 builds everything from.

use super::{FRAGMENT, UNBOUNDED, starts_on_octet, string_units, width};
use crate::kernel::bits::{Reader, Writer};
use crate::schema::{Def, Notation, Number, Shape, Size};
use crate::tree::{BitString, Value};

/// A write that gives `None` was handed something that its type does not allow.
pub(super) struct Sink {
    pub writer: Writer,
    pub aligned: bool,
}

impl Sink {
    pub fn new(aligned: bool) -> Self {
        Sink { writer: Writer::default(), aligned }
    }

    /// A complete encoding is at least one octet.
    pub fn finish(self) -> Vec<u8> {
        if self.writer.is_empty() { vec![0] } else { self.writer.into_octets() }
    }

    pub fn flag(&mut self, set: bool) {
        self.writer.number(set.into(), 1);
    }

    /// The extension bit, if the type has one.
    pub fn extended(&mut self, def: &Def, extended: bool) -> Option<()> {
        if def.extensible {
            self.flag(extended);
        }
        (def.extensible || !extended).then_some(())
    }

    fn align(&mut self) {
        if self.aligned {
            self.writer.align();
        }
    }

    /// A constrained whole number, from 0 to `largest`.
    pub fn constrained(&mut self, value: u64, largest: u128) {
        let mut bits = width(largest);
        if self.aligned && largest >= 255 {
            let mut octets = bits.div_ceil(8);
            if octets > 2 {
                let needed = width(value.into()).div_ceil(8).max(1);
                self.constrained(needed as u64 - 1, octets as u128 - 1);
                octets = needed;
            }
            bits = octets * 8;
            self.align();
        }
        self.writer.number(value, bits);
    }

    /// A length without bounds, under one fragment.
    fn piece_length(&mut self, length: usize) {
        self.align();
        match length as u64 {
            short @ ..0x80 => self.writer.number(short, 8),
            long => self.writer.number(0x8000 | long, 16),
        }
    }

    pub fn length(&mut self, length: usize, size: Size) -> Option<()> {
        if size.max >= UNBOUNDED {
            return (size.admits(length) && length < FRAGMENT).then(|| self.piece_length(length));
        }
        size.admits(length)
            .then(|| self.constrained((length - size.min) as u64, (size.max - size.min) as u128))
    }

    fn sized_number(&mut self, value: u64, bits: usize) {
        self.piece_length(bits.div_ceil(8));
        self.writer.number(value, bits.next_multiple_of(8));
    }

    /// A normally small number: the index of an extension.
    pub fn small(&mut self, index: u64) {
        self.flag(index >= 64);
        match index {
            ..64 => self.writer.number(index, 6),
            _ => self.sized_number(index, width(index.into())),
        }
    }

    /// How many extension additions the bitmap after it covers: at least one.
    pub fn addition_count(&mut self, count: usize) {
        self.flag(count > 64);
        match count {
            ..=64 => self.writer.number(count.saturating_sub(1) as u64, 6),
            _ => self.piece_length(count),
        }
    }

    /// Contents with a length that has no bounds, in units of `unit` bits.
    pub fn pieces(&mut self, content: &BitString, unit: usize) {
        let mut reader = Reader::new(&content.octets);
        let mut left = content.len / unit;
        while let fragments @ 1.. = (left / FRAGMENT).min(4) {
            self.align();
            self.writer.number(0xc0 | fragments as u64, 8);
            self.writer
                .bit_string(&reader.bit_string(fragments * FRAGMENT * unit).unwrap_or_default());
            left -= fragments * FRAGMENT;
        }
        self.piece_length(left);
        self.writer.bit_string(&reader.bit_string(left * unit).unwrap_or_default());
    }

    pub fn open_type(&mut self, octets: &[u8]) {
        self.pieces(&BitString::from_octets(octets), 8);
    }

    fn string(&mut self, def: &Def, content: &BitString, unit: usize, size: Size) -> Option<()> {
        let length = content.len.is_multiple_of(unit).then_some(content.len / unit)?;
        self.extended(def, !size.admits(length))?;
        if !size.admits(length) || size.max >= UNBOUNDED {
            self.pieces(content, unit);
        } else {
            self.length(length, size)?;
            if starts_on_octet(size, content.len) {
                self.align();
            }
            self.writer.bit_string(content);
        }
        Some(())
    }

    pub fn leaf(&mut self, def: &Def, value: &Value) -> Option<()> {
        match (&def.shape, value) {
            (Shape::Empty, Value::None) => Some(()),
            (Shape::Number(number), _) => self.number(def, number, value),
            (Shape::Bits(size), Value::Bits(bits)) => self.string(def, bits, 1, *size),
            (Shape::Octets(octets), _) => {
                let (unit, size) = string_units(def, octets.size);
                let content = match value {
                    Value::Bits(bits) => bits.clone(),
                    _ => BitString::from_octets(&octets.form.encode(value)?),
                };
                self.string(def, &content, unit, size)
            }
            _ => None,
        }
    }

    fn number(&mut self, def: &Def, number: &Number, value: &Value) -> Option<()> {
        let (min, max) = (i128::from(number.min), number.max);
        let len = usize::from(number.bits);
        let fixed = Size { min: len, max: len };
        match (number.notation, value) {
            (Notation::Binary | Notation::Hex, Value::Bits(bits)) => {
                self.string(def, bits, 1, fixed)
            }
            (Notation::Binary | Notation::Hex, &Value::Number(value)) if number.admits(value) => {
                self.string(def, &BitString::from_number(value as u64, len), 1, fixed)
            }
            (Notation::Binary | Notation::Hex, _) => None,
            (notation, &Value::Number(value)) => {
                let in_root = (min..=max).contains(&value);
                self.extended(def, !in_root)?;
                if in_root {
                    self.constrained((value - min) as u64, (max - min) as u128);
                } else if notation == Notation::Enumerated {
                    self.small(u16::try_from(value - max - 1).ok()?.into());
                } else {
                    let signed = i64::try_from(value).ok()?;
                    self.sized_number(signed as u64, width(signed.max(!signed) as u128) + 1);
                }
                Some(())
            }
            _ => None,
        }
    }
}
