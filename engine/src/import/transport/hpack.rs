//! HPACK (RFC 7541) for a reader who may have missed the start of the connection.
//!
//! New entries take the lowest indexes, so those that were captured are always at the right place, and
//! only an index beyond them is unknown. A library's decoder stops at such an index.

use std::collections::VecDeque;
use std::sync::LazyLock;

use handover_wire::sbi::STATIC_TABLE;
use httlib_huffman::encoder::table::ENCODE_TABLE;

use super::{Header, NOT_CAPTURED};

/// A sender never refers to what it has evicted, so keeping more than it does is harmless, and its
/// table size need not be known. This is 16 times the default (RFC 9113 6.5.2).
const TABLE_OCTETS: usize = 65_536;
/// RFC 7541 4.1.
const ENTRY_OVERHEAD: usize = 32;
/// An index is one octet and its entry may be long, so a block is bounded by what it expands to.
pub(super) const MAX_DECODED: usize = 256 << 10;

#[derive(Default)]
pub(super) struct Table {
    newest_first: VecDeque<Header>,
    octets: usize,
}

pub(super) fn size((name, value): &Header) -> usize {
    name.len() + value.len() + ENTRY_OVERHEAD
}

impl Table {
    /// The headers, and whether any was unknown. `None` if the block is not HPACK (RFC 7541 6).
    pub fn decode(&mut self, mut block: &[u8]) -> Option<(Vec<Header>, bool)> {
        let (mut headers, mut is_partial, mut decoded) = (Vec::new(), false, 0);
        while let Some(&first) = block.first() {
            let header = match first {
                0x80.. => {
                    let entry = self.entry(integer(&mut block, 7)?.checked_sub(1)?);
                    entry.map(|(name, value)| (name.to_vec(), value.to_vec()))
                }
                0x40.. => {
                    let header = self.literal(&mut block, 6)?;
                    self.insert(header.clone());
                    Some(header)
                }
                0x20.. => {
                    integer(&mut block, 5)?;
                    continue;
                }
                _ => Some(self.literal(&mut block, 4)?),
            };
            is_partial |= header.as_ref().is_none_or(|(name, _)| name == NOT_CAPTURED);
            decoded += header.as_ref().map_or(0, size);
            headers.extend(header);
            if decoded > MAX_DECODED {
                return None;
            }
        }
        Some((headers, is_partial))
    }

    /// Counted from 0.
    fn entry(&self, index: usize) -> Option<(&[u8], &[u8])> {
        match STATIC_TABLE.get(index) {
            Some((name, value)) => Some((name.as_bytes(), value.as_bytes())),
            None => {
                let (name, value) = self.newest_first.get(index - STATIC_TABLE.len())?;
                Some((name, value))
            }
        }
    }

    fn literal(&self, block: &mut &[u8], prefix: u8) -> Option<Header> {
        let name = match integer(block, prefix)?.checked_sub(1) {
            Some(index) => self.entry(index).map(|(name, _)| name.to_vec()),
            None => Some(string(block)?),
        };
        let value = string(block)?;
        Some((name.unwrap_or_else(|| name_by_value(&value).to_vec()), value))
    }

    fn insert(&mut self, header: Header) {
        self.octets += size(&header);
        self.newest_first.push_front(header);
        while self.octets > TABLE_OCTETS
            && let Some(oldest) = self.newest_first.pop_back()
        {
            self.octets -= size(&oldest);
        }
    }
}

fn name_by_value(value: &[u8]) -> &'static [u8] {
    match value {
        [b'/', ..] => b":path",
        _ if value.starts_with(b"multipart/") => b"content-type",
        _ => NOT_CAPTURED,
    }
}

/// RFC 7541 5.1.
fn integer(block: &mut &[u8], prefix: u8) -> Option<usize> {
    let filled = (1 << prefix) - 1;
    let mut value = usize::from(*block.split_off_first()?) & filled;
    if value < filled {
        return Some(value);
    }
    for shift in [0, 7, 14, 21] {
        let octet = *block.split_off_first()?;
        value += usize::from(octet & 0x7f) << shift;
        if octet < 0x80 {
            return Some(value);
        }
    }
    None
}

/// RFC 7541 5.2.
fn string(block: &mut &[u8]) -> Option<Vec<u8>> {
    let is_huffman = *block.first()? >= 0x80;
    let length = integer(block, 7)?;
    let octets = block.split_off(..length)?;
    if is_huffman { huffman(octets) } else { Some(octets.to_vec()) }
}

/// Each code of RFC 7541 Appendix B at the top of a word, with its length and its symbol, in order.
static CODES: LazyLock<Vec<(u32, u8, usize)>> = LazyLock::new(|| {
    let aligned =
        |(symbol, &(length, code)): (usize, &(u8, u32))| (code << (32 - length), length, symbol);
    let mut codes: Vec<_> = ENCODE_TABLE.iter().enumerate().map(aligned).collect();
    codes.sort_unstable();
    codes
});

fn huffman(mut octets: &[u8]) -> Option<Vec<u8>> {
    let mut text = Vec::with_capacity(octets.len() * 2);
    // The bits not yet used are at the top.
    let (mut window, mut held) = (0u64, 0);
    loop {
        while held <= 56
            && let Some(octet) = octets.split_off_first()
        {
            window |= u64::from(*octet) << (56 - held);
            held += 8;
        }
        let after = CODES.partition_point(|(code, ..)| *code <= (window >> 32) as u32);
        let &(_, length, symbol) = CODES.get(after.checked_sub(1)?)?;
        if length > held {
            // What is left must be padding: fewer than eight bits, all set.
            return (held < 8 && window.leading_ones() == u32::from(held)).then_some(text);
        }
        text.push(u8::try_from(symbol).ok()?);
        (window, held) = (window << length, held - length);
    }
}
