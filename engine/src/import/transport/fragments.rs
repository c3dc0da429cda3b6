//! IPv4 and IPv6 fragments, in any order, repeated or overlapping.

use std::collections::BTreeMap;
use std::net::IpAddr;

use super::{Seen, Sink};
use crate::import::omissions::Reason;

/// Packets under way at once; past that, the oldest is given up.
const MAX_OPEN: usize = 256;
const MAX_PIECES: usize = 128;
/// RFC 8200 4.5. After that, the identification may be another packet's.
const PATIENCE_US: u64 = 60_000_000;

pub(super) struct Piece<'a> {
    pub id: u32,
    pub protocol: u8,
    pub offset: usize,
    pub has_more: bool,
    pub payload: &'a [u8],
}

struct Open {
    key: (IpAddr, IpAddr, u32, u8),
    first: Seen,
    /// By offset.
    pieces: BTreeMap<usize, Vec<u8>>,
    length: Option<usize>,
}

/// Oldest first.
#[derive(Default)]
pub(super) struct Fragments(Vec<Open>);

impl Fragments {
    /// The whole payload, if this piece completes it.
    pub fn add(&mut self, seen: Seen, piece: Piece, sink: &mut dyn Sink) -> Option<Vec<u8>> {
        while let Some(oldest) = self.0.first()
            && (self.0.len() > MAX_OPEN
                || seen.time_us.abs_diff(oldest.first.time_us) > PATIENCE_US)
        {
            sink.omit(self.0.remove(0).first, Reason::Fragments);
        }
        let key = (seen.from.ip(), seen.to.ip(), piece.id, piece.protocol);
        let index = self.0.iter().rposition(|open| open.key == key).unwrap_or_else(|| {
            self.0.push(Open { key, first: seen, pieces: BTreeMap::new(), length: None });
            self.0.len() - 1
        });
        let open = self.0.get_mut(index).filter(|open| open.pieces.len() < MAX_PIECES)?;
        open.pieces.insert(piece.offset, piece.payload.to_vec());
        if !piece.has_more {
            open.length = Some(piece.offset + piece.payload.len());
        }
        let whole = open.whole()?;
        self.0.remove(index);
        Some(whole)
    }

    pub fn finish(&mut self, sink: &mut dyn Sink) {
        self.0.drain(..).for_each(|open| sink.omit(open.first, Reason::Fragments));
    }
}

impl Open {
    fn whole(&self) -> Option<Vec<u8>> {
        let length = self.length?;
        let mut whole = Vec::new();
        for (offset, piece) in self.pieces.range(..length) {
            let overlap = whole.len().checked_sub(*offset)?;
            whole.extend_from_slice(piece.get(overlap..).unwrap_or_default());
        }
        whole.truncate(length);
        (whole.len() == length).then_some(whole)
    }
}
