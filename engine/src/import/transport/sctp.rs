//! SCTP (RFC 9260): bundled chunks, fragmented messages and retransmissions.

use std::collections::{BTreeMap, VecDeque};
use std::net::SocketAddr;

use foldhash::HashMap;
use handover_wire::{diameter, ngap, s1ap, sip};

use super::{MAX_CONNECTIONS, Seen, Sink, be16, be32, stream, with_ports};
use crate::import::digest;
use crate::import::omissions::Reason;

const COMMON_HEADER: usize = 12;
const DATA: u8 = 0;
/// RFC 8260.
const I_DATA: u8 = 64;
const BEGINS: u8 = 0x02;
const ENDS: u8 = 0x01;

/// Chunks remembered in each direction, to know a retransmission by.
const REMEMBERED: usize = 4096;
/// Twice RTO.Max (RFC 9260 16).
const LATEST_RETRANSMISSION_US: u64 = 120_000_000;
const MAX_FRAGMENTS: usize = 1024;

/// The ports and the verification tag, which are the same on every path of a multi-homed association.
/// Where a tool has written no tag, the addresses tell associations apart.
type Key = (SocketAddr, SocketAddr, u32);

#[derive(Default)]
pub(super) struct Sctp(HashMap<Key, Direction>);

#[derive(Default)]
struct Direction {
    last: Option<Seen>,
    /// When each recent chunk was seen, by a digest of its TSN and contents.
    recent: HashMap<u64, u64>,
    oldest_first: VecDeque<u64>,
    /// By TSN.
    fragments: BTreeMap<u32, Fragment>,
}

struct Fragment {
    seen: Seen,
    flags: u8,
    payload_protocol: u32,
    data: Vec<u8>,
}

impl Sctp {
    pub fn packet(&mut self, seen: Seen, packet: &[u8], sink: &mut dyn Sink) -> Option<()> {
        let (seen, tag) = (with_ports(seen, packet)?, be32(packet, 4)?);
        let end = |socket: SocketAddr| match tag {
            0 => socket,
            _ => SocketAddr::new(super::NOWHERE.ip(), socket.port()),
        };
        if self.0.len() > MAX_CONNECTIONS {
            self.finish(sink);
        }
        let mut chunks = packet.get(COMMON_HEADER..)?;
        while let Some(&[kind, flags, ..]) = chunks.first_chunk::<4>() {
            let length = be16(chunks, 2).map(usize::from).filter(|length| *length >= 4)?;
            if let DATA | I_DATA = kind {
                let chunk = chunks.get(..length).unwrap_or(chunks);
                let direction = self.0.entry((end(seen.from), end(seen.to), tag)).or_default();
                direction.data(seen, flags, chunk, if kind == DATA { 16 } else { 20 }, sink)?;
            }
            chunks = chunks.get(length.next_multiple_of(4)..).unwrap_or_default();
        }
        Some(())
    }

    pub fn finish(&mut self, sink: &mut dyn Sink) {
        self.0.drain().for_each(|(_, mut direction)| direction.give_up_fragments(sink));
    }
}

impl Direction {
    fn data(
        &mut self,
        seen: Seen,
        flags: u8,
        chunk: &[u8],
        header: usize,
        sink: &mut dyn Sink,
    ) -> Option<()> {
        let (tsn, payload_protocol) = (be32(chunk, 4)?, be32(chunk, header - 4)?);
        let data = chunk.get(header..)?;
        if self.last.replace(seen).is_some_and(|last| seen.starts_over(&last)) {
            self.recent.clear();
            self.oldest_first.clear();
        }
        if self.is_repeat(seen, tsn, data) {
            sink.omit(seen, Reason::Retransmission);
        } else if flags & (BEGINS | ENDS) == BEGINS | ENDS {
            deliver(seen, payload_protocol, data, sink);
        } else {
            if self.fragments.len() >= MAX_FRAGMENTS {
                self.give_up_fragments(sink);
            }
            let fragment = Fragment { seen, flags, payload_protocol, data: data.to_vec() };
            self.fragments.insert(tsn, fragment);
            if let Some((payload_protocol, whole)) = self.reassemble(tsn) {
                deliver(seen, payload_protocol, &whole, sink);
            }
        }
        Some(())
    }

    fn is_repeat(&mut self, seen: Seen, tsn: u32, data: &[u8]) -> bool {
        let digest = digest((tsn, data));
        if let Some(before) = self.recent.insert(digest, seen.time_us) {
            return seen.time_us.abs_diff(before) <= LATEST_RETRANSMISSION_US;
        }
        self.oldest_first.push_back(digest);
        if self.oldest_first.len() > REMEMBERED {
            self.oldest_first.pop_front().and_then(|oldest| self.recent.remove(&oldest));
        }
        false
    }

    /// A message's fragments have consecutive TSNs (RFC 9260 6.9).
    fn reassemble(&mut self, tsn: u32) -> Option<(u32, Vec<u8>)> {
        let seek = |flag: u8, step: i32| {
            let mut at = tsn;
            while self.fragments.get(&at)?.flags & flag == 0 {
                at = at.wrapping_add_signed(step);
            }
            Some(at)
        };
        let (last, first) = (seek(ENDS, 1)?, seek(BEGINS, -1)?);
        let payload_protocol = self.fragments.get(&first)?.payload_protocol;
        let numbers = (0..=last.wrapping_sub(first)).map(|nth| first.wrapping_add(nth));
        let fragments = numbers.filter_map(|tsn| self.fragments.remove(&tsn));
        Some((payload_protocol, fragments.flat_map(|fragment| fragment.data).collect()))
    }

    fn give_up_fragments(&mut self, sink: &mut dyn Sink) {
        let fragments = std::mem::take(&mut self.fragments).into_values().enumerate();
        for (_, first) in fragments.filter(|(nth, piece)| *nth == 0 || piece.flags & BEGINS != 0) {
            sink.omit(first.seen, Reason::Fragments);
        }
    }
}

/// By IANA's payload protocol identifier, or by the port where a stack leaves it 0 or swaps its octets.
fn deliver(seen: Seen, payload_protocol: u32, message: &[u8], sink: &mut dyn Sink) {
    let protocol = match payload_protocol.min(payload_protocol.swap_bytes()) {
        60 => &ngap::NGAP,
        18 => &s1ap::S1AP,
        46 => &diameter::DIAMETER,
        _ if seen.has_port(38412) => &ngap::NGAP,
        _ if seen.has_port(36412) => &s1ap::S1AP,
        _ if seen.has_port(3868) || stream::is_diameter(message) => &diameter::DIAMETER,
        _ if stream::is_sip(message) => &sip::SIP,
        _ => return sink.omit(seen, Reason::SctpPayload(payload_protocol)),
    };
    sink.message(seen, protocol, message);
}
