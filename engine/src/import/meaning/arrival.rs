//! What can be learnt from one message alone. It is most of an import's work, and any thread may do it.

use handover_wire::{Content, Layer, Protocol, dissect};

use super::clues::Clues;
use super::lanes::Way;
use super::routes::Route;
use super::service::Paired;
use super::{marks, routes};
use crate::import::transport::Seen;
use crate::import::workers::Job;
use crate::trace::{Event, EventKind, Fate, LayerName, Mark, Pdu, Phase};

pub(super) struct Arrival {
    pub seen: Seen,
    pub frame: FrameFacts,
    pub bytes: Vec<u8>,
    pub form: Form,
}

#[derive(Clone, Copy, Default)]
pub(super) struct FrameFacts {
    /// When the capture's first frame was seen.
    pub start_us: Option<u64>,
    /// What the frame's comment says, if our own export wrote it.
    pub phase: Phase,
    pub fate: Option<Fate>,
}

pub(super) enum Form {
    Plain(&'static Protocol),
    Http(Box<Paired>),
}

/// A message as an event, without its lanes, and with its layers numbered from 0.
pub(super) struct Reading {
    pub event: Event,
    pub way: Way,
    pub clues: Clues,
}

/// A message's trees, and what they tell.
pub(super) struct Decoded {
    pub content: Content,
    pub layers: Vec<Layer>,
    pub route: Route,
    pub clues: Clues,
    pub is_heartbeat: bool,
}

impl Job for Arrival {
    type Done = Option<Reading>;

    fn run(self) -> Option<Reading> {
        let Arrival { seen, frame, bytes, form } = self;
        let Decoded { content, layers, route, clues, is_heartbeat } = match &form {
            Form::Plain(protocol) => decode(seen, protocol, &bytes)?,
            Form::Http(paired) => paired.decode(&bytes),
        };
        let time_ms = seen.time_us.saturating_sub(frame.start_us.unwrap_or(0)) / 1000;
        let mut event = Event::new(EventKind::Message, frame.phase, time_ms, 0, 0);
        (event.frame, event.fate) = (Some(seen.frame), frame.fate.unwrap_or(Fate::Delivered));
        (event.mark, event.reasons) = marks::of(&layers);
        event.mark = event.mark.or(is_heartbeat.then_some(Mark::Heartbeat));
        let names = layers.iter().enumerate().map(|(nth, layer)| LayerName::of(layer, nth));
        event.pdu = Some(Pdu { bytes, layers: names.collect(), content });
        if let Form::Http(paired) = form {
            paired.remark(&mut event);
        }
        Some(Reading { event, way: Way::of(seen, route, &layers), clues })
    }
}

fn decode(seen: Seen, protocol: &'static Protocol, bytes: &[u8]) -> Option<Decoded> {
    let content = Content::Any(protocol);
    let layers = dissect(content, bytes);
    let outer = layers.first()?;
    let (route, is_heartbeat) = (routes::of(seen, outer), marks::is_heartbeat(outer));
    let clues = Clues::of(seen, &route, &layers);
    Some(Decoded { content, layers, route, clues, is_heartbeat })
}
