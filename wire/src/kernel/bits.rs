//! Reading and writing bits, most significant first.

use crate::tree::BitString;

/// Every read gives `None`, and moves nothing, if too little is left.
#[derive(Clone)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    end: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Reader { bytes, position: 0, end: bytes.len() * 8 }
    }

    /// In bits from the start of the whole message.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn remaining(&self) -> usize {
        self.end - self.position
    }

    pub fn is_empty(&self) -> bool {
        self.position == self.end
    }

    /// Splits off the next `bits`. Positions in the part still count from the start of the message.
    pub fn take(&mut self, bits: usize) -> Option<Reader<'a>> {
        (bits <= self.remaining()).then(|| {
            let start = self.position;
            self.position += bits;
            Reader { bytes: self.bytes, position: start, end: self.position }
        })
    }

    /// Up to 64 bits.
    pub fn number(&mut self, bits: usize) -> Option<u64> {
        let part = self.take(bits)?;
        let octets = self.bytes.get(part.position / 8..part.end.div_ceil(8))?;
        // 128-bit shifts are slow in wasm, and only a long number off an octet's edge needs them.
        if octets.len() < 8 {
            let value = octets.iter().fold(0u64, |value, octet| value << 8 | u64::from(*octet));
            return Some(value >> (part.end.wrapping_neg() % 8) & ((1 << bits) - 1));
        }
        let wide = octets.iter().fold(0u128, |value, octet| value << 8 | u128::from(*octet));
        let mask = u64::MAX.checked_shr(64u32.saturating_sub(bits as u32)).unwrap_or(0);
        Some((wide >> (part.end.next_multiple_of(8) - part.end)) as u64 & mask)
    }

    pub fn peek(&self, bits: usize) -> Option<u64> {
        self.clone().number(bits)
    }

    pub fn octets(&mut self, count: usize) -> Option<Vec<u8>> {
        let mut part = self.take(count.checked_mul(8)?)?;
        if part.position.is_multiple_of(8) {
            return self.bytes.get(part.position / 8..part.end / 8).map(<[u8]>::to_vec);
        }
        (0..count).map(|_| part.number(8).map(|octet| octet as u8)).collect()
    }

    pub fn bit_string(&mut self, len: usize) -> Option<BitString> {
        let mut part = self.take(len)?;
        let mut octets = part.octets(len / 8)?;
        if let odd @ 1.. = len % 8 {
            octets.push((part.number(odd)? << (8 - odd)) as u8);
        }
        Some(BitString { octets, len })
    }

    pub fn rest(&mut self) -> BitString {
        self.bit_string(self.remaining()).unwrap_or_default()
    }
}

#[derive(Clone)]
pub struct Writer {
    written: BitString,
}

impl Default for Writer {
    fn default() -> Self {
        // Enough for most IEs, which would otherwise grow twice.
        Writer { written: BitString { octets: Vec::with_capacity(32), len: 0 } }
    }
}

impl Writer {
    /// In bits.
    pub fn len(&self) -> usize {
        self.written.len
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The low `bits` of `value`, up to 64.
    pub fn number(&mut self, value: u64, mut bits: usize) {
        while bits > 0 {
            let used = self.written.len % 8;
            if used == 0 {
                self.written.octets.push(0);
            }
            let taken = bits.min(8 - used);
            bits -= taken;
            let chunk = value.checked_shr(bits as u32).unwrap_or(0) & ((1 << taken) - 1);
            if let Some(last) = self.written.octets.last_mut() {
                *last |= (chunk as u8) << (8 - used - taken);
            }
            self.written.len += taken;
        }
    }

    pub fn octets(&mut self, octets: &[u8]) {
        if self.len().is_multiple_of(8) {
            self.written.octets.extend_from_slice(octets);
            self.written.len += octets.len() * 8;
        } else {
            octets.iter().for_each(|octet| self.number((*octet).into(), 8));
        }
    }

    pub fn bit_string(&mut self, bits: &BitString) {
        let (whole, last) = bits.octets.split_at((bits.len / 8).min(bits.octets.len()));
        self.octets(whole);
        if let (Some(last), odd @ 1..) = (last.first(), bits.len % 8) {
            self.number(u64::from(last >> (8 - odd)), odd);
        }
    }

    /// Pads with zeros to the next octet.
    pub fn align(&mut self) {
        self.written.len = self.len().next_multiple_of(8);
    }

    pub fn into_bits(self) -> BitString {
        self.written
    }

    /// The last octet is padded with zeros.
    pub fn into_octets(self) -> Vec<u8> {
        self.written.octets
    }
}
