//! TCP (RFC 9293): segments out of order, repeated or missing, to each direction's bytes.

use std::collections::BTreeMap;
use std::net::SocketAddr;

use etherparse::TcpSlice;
use foldhash::HashMap;

use super::stream::Streams;
use super::{MAX_CONNECTIONS, Seen, Sink, with_ports};
use crate::import::omissions::Reason;

/// Segments that may wait behind a gap before it counts as a loss.
const MAX_WAITING: usize = 256;

#[derive(Default)]
pub(super) struct Tcp(HashMap<(SocketAddr, SocketAddr), Box<Connection>>);

/// Its two sides are numbered by the order of their sockets.
#[derive(Default)]
struct Connection {
    sides: [Side; 2],
    streams: Streams,
}

#[derive(Default)]
struct Side {
    last: Option<Seen>,
    /// The position of the next byte: a sequence number that does not wrap.
    next: Option<i64>,
    /// Where it began, if no SYN said so.
    joined_at: Option<i64>,
    waiting: BTreeMap<i64, (Seen, Vec<u8>)>,
}

impl Side {
    fn position(&self, number: u32) -> Option<i64> {
        self.next.map(|next| next + i64::from(number.wrapping_sub(next as u32) as i32))
    }
}

impl Tcp {
    fn connection(&mut self, seen: Seen, sink: &mut dyn Sink) -> (&mut Connection, usize) {
        if self.0.len() > MAX_CONNECTIONS {
            let mut frames: Vec<u64> = self.0.values().map(|own| own.last_frame()).collect();
            self.finish_until(*frames.select_nth_unstable(MAX_CONNECTIONS / 2).1, sink);
        }
        let key = (seen.from.min(seen.to), seen.from.max(seen.to));
        (self.0.entry(key).or_default(), usize::from(seen.from > seen.to))
    }

    pub fn segment(&mut self, seen: Seen, segment: &[u8], sink: &mut dyn Sink) -> Option<()> {
        let (seen, tcp) = (with_ports(seen, segment)?, TcpSlice::from_slice(segment).ok()?);
        let (connection, side) = self.connection(seen, sink);
        let number = tcp.sequence_number().wrapping_add(tcp.syn().into());
        let own = &connection.sides[side];
        let is_reused = tcp.syn() && own.next.is_some_and(|next| next as u32 != number);
        if is_reused || own.last.is_some_and(|last| seen.starts_over(&last)) {
            std::mem::take(connection).finish(sink);
        }
        let own = &mut connection.sides[side];
        own.last = Some(seen);
        if tcp.syn() {
            own.next = Some(number.into());
        }
        if tcp.ack() {
            connection.acknowledge(1 - side, tcp.acknowledgment_number(), sink);
        }
        if !tcp.payload().is_empty() && !tcp.rst() {
            connection.receive(side, seen, number, tcp.payload(), sink);
        }
        if tcp.fin() && connection.sides[side].waiting.is_empty() {
            connection.streams.close(side, seen, sink);
        }
        Some(())
    }

    /// Bytes that another program has put in order already.
    pub fn in_order(&mut self, seen: Seen, bytes: &[u8], sink: &mut dyn Sink) {
        let (connection, side) = self.connection(seen, sink);
        connection.sides[side].last = Some(seen);
        connection.streams.feed(side, seen, bytes, sink);
    }

    pub fn finish(&mut self, sink: &mut dyn Sink) {
        self.finish_until(u64::MAX, sink);
    }

    /// Ends the connections that have been quiet since that frame.
    fn finish_until(&mut self, frame: u64, sink: &mut dyn Sink) {
        let mut connections: Vec<_> =
            self.0.extract_if(|_, own| own.last_frame() <= frame).collect();
        connections.sort_unstable_by_key(|(key, _)| *key);
        connections.into_iter().for_each(|(_, connection)| connection.finish(sink));
    }
}

impl Connection {
    fn last_frame(&self) -> u64 {
        self.sides.iter().filter_map(|side| side.last).map(|seen| seen.frame).max().unwrap_or(0)
    }

    fn receive(&mut self, side: usize, seen: Seen, number: u32, bytes: &[u8], sink: &mut dyn Sink) {
        let own = &mut self.sides[side];
        if own.next.is_none() {
            own.joined_at = Some(number.into());
        }
        let next = *own.next.get_or_insert(number.into());
        let position = own.position(number).unwrap_or(next);
        if own.joined_at.is_some_and(|start| position < start) {
            sink.omit(seen, Reason::Unframed);
        } else if position > next {
            let held = own.waiting.entry(position).or_insert((seen, Vec::new()));
            if bytes.len() > held.1.len() {
                *held = (seen, bytes.to_vec());
            }
            if own.waiting.len() > MAX_WAITING {
                self.skip_gap(side, sink);
            }
        } else {
            self.deliver(side, seen, position, bytes, sink);
            self.release(side, Some(seen), sink);
        }
    }

    fn deliver(&mut self, side: usize, seen: Seen, at: i64, bytes: &[u8], sink: &mut dyn Sink) {
        let next = self.sides[side].next.get_or_insert(at);
        match usize::try_from(*next - at).ok().and_then(|known| bytes.get(known..)) {
            Some(new @ [_, ..]) => {
                *next += new.len() as i64;
                self.streams.feed(side, seen, new, sink);
            }
            _ => sink.omit(seen, Reason::Retransmission),
        }
    }

    /// Passes on the segments that no longer wait, as of the frame that filled their gap.
    fn release(&mut self, side: usize, filler: Option<Seen>, sink: &mut dyn Sink) {
        while let Side { next: Some(next), waiting, .. } = &mut self.sides[side]
            && let Some(first) = waiting.first_entry().filter(|first| *first.key() <= *next)
        {
            let (position, (seen, bytes)) = first.remove_entry();
            self.deliver(side, filler.unwrap_or(seen), position, &bytes, sink);
        }
    }

    /// What the peer has acknowledged will not be sent again, so the capture has missed it.
    fn acknowledge(&mut self, side: usize, number: u32, sink: &mut dyn Sink) {
        let acknowledged = self.sides[side].position(number);
        while self.sides[side].waiting.keys().next().is_some_and(|at| Some(*at) <= acknowledged) {
            self.skip_gap(side, sink);
        }
    }

    fn skip_gap(&mut self, side: usize, sink: &mut dyn Sink) {
        let own = &mut self.sides[side];
        let Some((position, (seen, _))) = own.waiting.first_key_value() else { return };
        own.next = Some(*position);
        self.streams.gap(side, *seen, sink);
        self.release(side, None, sink);
    }

    fn finish(mut self, sink: &mut dyn Sink) {
        for side in 0..2 {
            while !self.sides[side].waiting.is_empty() {
                self.skip_gap(side, sink);
            }
            if let Some(last) = self.sides[side].last {
                self.streams.close(side, last, sink);
            }
        }
    }
}
