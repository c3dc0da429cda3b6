//! Whole messages to events: what each is called, who sent it, whom it is about, and whether it is bad news.

mod clues;
mod lanes;
mod marks;
mod role;
mod routes;
mod service;
mod subscribers;

pub(super) use role::Role;

use handover_wire::{Content, Layer, Protocol, dissect};

use super::MAX_BYTES;
use super::capture::{Capture, Entry};
use super::omissions::{Omissions, Reason};
use super::transport::{Http, Seen, Sink};
use crate::trace::{Event, EventKind, Fate, LayerName, Mark, Pdu, Phase};
use clues::Clues;
use routes::Route;

/// Each is kept in memory.
const MAX_MESSAGES: usize = 2_000_000;

#[derive(Default)]
pub(super) struct Collector {
    pub omissions: Omissions,
    /// Until the end, an event's `from` is the number of its route, and its parties are contexts.
    entries: Vec<Entry>,
    routes: lanes::Routes,
    contexts: subscribers::Contexts,
    exchanges: service::Exchanges,
    start_us: Option<u64>,
    layers: usize,
    /// Of all the messages. HPACK lets them outgrow the file.
    octets: u64,
    /// What the comment on the current frame says, if our own export wrote it.
    phase: Phase,
    fate: Option<Fate>,
}

/// A message, and what it tells.
struct Read {
    content: Content,
    bytes: Vec<u8>,
    layers: Vec<Layer>,
    route: Route,
    clues: Clues,
    is_heartbeat: bool,
}

impl Collector {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn begin_frame(&mut self, seen: Seen, comment: &[u8]) {
        self.start_us.get_or_insert(seen.time_us);
        self.phase = if comment.starts_with(b"Preamble") { Phase::Preamble } else { Phase::Main };
        let fates =
            [("Dropped: never arrived", Fate::Dropped), ("Lost: never arrived", Fate::Lost)];
        let said = fates.into_iter().find(|(words, _)| comment.ends_with(words.as_bytes()));
        self.fate = said.map(|(_, fate)| fate);
    }

    /// Why no more messages are kept, once that is so.
    fn fullness(&self) -> Option<Reason> {
        let too_many = (self.entries.len() >= MAX_MESSAGES).then_some(Reason::TooMany);
        too_many.or((self.octets >= MAX_BYTES).then_some(Reason::TooMuch))
    }

    fn add(&mut self, seen: Seen, read: Read) -> Option<&mut Event> {
        let Read { content, mut bytes, layers, route, clues, is_heartbeat } = read;
        let time_ms = seen.time_us.saturating_sub(self.start_us.unwrap_or(0)) / 1000;
        let route = self.routes.number(seen, route, &layers);
        let mut event = Event::new(EventKind::Message, self.phase, time_ms, route, route);
        (event.frame, event.fate) = (Some(seen.frame), self.fate.unwrap_or(Fate::Delivered));
        (event.mark, event.reasons) = marks::of(&layers);
        event.mark = event.mark.or(is_heartbeat.then_some(Mark::Heartbeat));
        let names = layers.iter().zip(self.layers..).map(|(layer, nth)| LayerName::of(layer, nth));
        bytes.shrink_to_fit();
        self.octets += bytes.len() as u64;
        event.pdu = Some(Pdu { bytes, layers: names.collect(), content });
        self.layers += layers.len();
        let parties = self.contexts.place(&clues);
        self.entries.push(Entry { event, parties });
        self.entries.last_mut().map(|entry| &mut entry.event)
    }

    pub fn finish(self, title: String, frames: u64, notices: Vec<String>) -> Capture {
        let Collector { omissions, mut entries, routes, contexts, .. } = self;
        // A message that waited behind a gap in TCP was found after later ones.
        if !entries.is_sorted_by_key(|entry| entry.event.frame) {
            entries.sort_by_cached_key(|entry| entry.event.frame);
        }
        let subscribers = contexts.finish(&mut entries);
        let (lanes, roles) = routes.finish(&mut entries).into_iter().unzip();
        let omissions = omissions.list();
        Capture { title, frames, entries, lanes, roles, subscribers, notices, omissions }
    }
}

impl Sink for Collector {
    fn message(&mut self, seen: Seen, protocol: &'static Protocol, bytes: &[u8]) {
        if let Some(reason) = self.fullness() {
            return self.omit(seen, reason);
        }
        let content = Content::Any(protocol);
        let layers = dissect(content, bytes);
        let Some(outer) = layers.first() else { return };
        let route = routes::of(seen, outer);
        let is_heartbeat = marks::is_heartbeat(outer);
        let clues = Clues::of(seen, &route, &layers);
        self.add(seen, Read { content, bytes: bytes.to_vec(), layers, route, clues, is_heartbeat });
    }

    fn http(&mut self, seen: Seen, message: Http) {
        match self.fullness().map_or_else(|| self.exchanges.read(seen, &message), Err) {
            Ok(read) => {
                self.add(seen, read).into_iter().for_each(|event| service::remark(event, &message))
            }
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
