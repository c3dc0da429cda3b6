//! Whole messages to events: what each is called, who sent it, whom it is about, and whether it is bad news.

mod arrival;
mod clues;
mod lanes;
mod marks;
mod role;
mod routes;
mod service;
mod subscribers;

pub(super) use role::Role;

use handover_wire::Protocol;

use super::MAX_BYTES;
use super::capture::{Capture, Entry};
use super::omissions::{Omissions, Reason};
use super::transport::{Http, Seen, Sink};
use super::workers::Workers;
use crate::trace::{Fate, Phase};
use arrival::{Arrival, Form, FrameFacts, Reading};

/// Each is kept in memory.
const MAX_MESSAGES: usize = 2_000_000;

#[derive(Default)]
pub(super) struct Collector {
    pub omissions: Omissions,
    exchanges: service::Exchanges,
    frame: FrameFacts,
    messages: usize,
    /// Of all the messages. HPACK lets them outgrow the file.
    octets: u64,
    workers: Workers<Arrival>,
    joined: Joined,
}

/// The messages that have been read, tied to each other.
#[derive(Default)]
struct Joined {
    /// Until the end, an event's `from` is the number of its route, and its parties are contexts.
    entries: Vec<Entry>,
    routes: lanes::Routes,
    contexts: subscribers::Contexts,
    layers: usize,
}

impl Joined {
    fn add(&mut self, reading: Option<Reading>) {
        let Some(Reading { mut event, way, clues }) = reading else { return };
        event.from = self.routes.number(way);
        for layer in event.pdu.iter_mut().flat_map(|pdu| &mut pdu.layers) {
            layer.instance = self.layers;
            self.layers += 1;
        }
        let parties = self.contexts.place(&clues);
        self.entries.push(Entry { event, parties });
    }
}

impl Collector {
    pub fn count(&self) -> usize {
        self.messages
    }

    /// Spares the list of messages from growing by doubling, which holds it three times over.
    pub fn make_room(&mut self, expected: usize) {
        let entries = &mut self.joined.entries;
        let wanted = expected.saturating_add(expected / 8).min(MAX_MESSAGES);
        _ = entries.try_reserve_exact(wanted.saturating_sub(entries.len()));
    }

    pub fn begin_frame(&mut self, seen: Seen, comment: &[u8]) {
        let fates =
            [("Dropped: never arrived", Fate::Dropped), ("Lost: never arrived", Fate::Lost)];
        let said = fates.into_iter().find(|(words, _)| comment.ends_with(words.as_bytes()));
        self.frame = FrameFacts {
            start_us: self.frame.start_us.or(Some(seen.time_us)),
            phase: if comment.starts_with(b"Preamble") { Phase::Preamble } else { Phase::Main },
            fate: said.map(|(_, fate)| fate),
        };
    }

    /// Why no more messages are kept, once that is so.
    fn fullness(&self) -> Option<Reason> {
        let too_many = (self.messages >= MAX_MESSAGES).then_some(Reason::TooMany);
        too_many.or((self.octets >= MAX_BYTES).then_some(Reason::TooMuch))
    }

    fn add(&mut self, seen: Seen, bytes: Vec<u8>, form: Form) {
        let size = bytes.len();
        self.messages += 1;
        self.octets += size as u64;
        let arrival = Arrival { seen, frame: self.frame, bytes, form };
        self.workers.add(arrival, size, &mut |reading| self.joined.add(reading));
    }

    pub fn finish(mut self, title: String, frames: u64, notices: Vec<String>) -> Capture {
        self.workers.finish(&mut |reading| self.joined.add(reading));
        let Joined { mut entries, routes, contexts, .. } = self.joined;
        // A message that waited behind a gap in TCP was found after later ones.
        if !entries.is_sorted_by_key(|entry| entry.event.frame) {
            entries.sort_by_cached_key(|entry| entry.event.frame);
        }
        let subscribers = contexts.finish(&mut entries);
        let (lanes, roles) = routes.finish(&mut entries).into_iter().unzip();
        let omissions = self.omissions.list();
        Capture { title, frames, entries, lanes, roles, subscribers, notices, omissions }
    }
}

impl Sink for Collector {
    fn message(&mut self, seen: Seen, protocol: &'static Protocol, bytes: &[u8]) {
        match self.fullness() {
            Some(reason) => self.omit(seen, reason),
            None => self.add(seen, bytes.to_vec(), Form::Plain(protocol)),
        }
    }

    fn http(&mut self, seen: Seen, message: Http) {
        match self.fullness().map_or_else(|| self.exchanges.pair(seen, message), Err) {
            Ok((bytes, paired)) => self.add(seen, bytes, Form::Http(Box::new(paired))),
            Err(reason) => self.omit(seen, reason),
        }
    }

    fn omit(&mut self, seen: Seen, reason: Reason) {
        self.omissions.add(reason, seen.frame);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn messages_past_the_total_size_are_counted() {
        let mut collector = Collector { octets: MAX_BYTES - 1, ..Collector::default() };
        for _ in 0..3 {
            collector.message(Seen::START, &handover_wire::nas5gs::NAS_5GS, &[0x7e, 0, 0x43]);
        }
        assert_eq!((collector.count(), collector.omissions.list()[0].count), (1, 2));
    }
}
