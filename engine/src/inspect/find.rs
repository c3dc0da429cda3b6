//! Finding events by what they say, and a value wherever it is held.

use std::net::IpAddr;

use handover_wire::{Field, Value};

use crate::trace::{Event, Table, Trace};

/// Small numbers turn up everywhere by chance.
const LEAST_DIGITS: usize = 4;

/// Where a value is, as of one event.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Holders {
    /// Every message of the trace that has it in an IE.
    pub events: Vec<usize>,
    /// Each lane whose state has it, with the event from which it has had it without a break.
    /// `None` is from before the first.
    pub lanes: Vec<(usize, Option<usize>)>,
}

impl Holders {
    /// The event at which the first of the nodes that hold it came by it.
    pub fn set_at(&self) -> Option<usize> {
        self.lanes.iter().map(|(_, since)| *since).min().flatten()
    }

    /// The holders of the same value in the same trace, as of another event. It decodes no message.
    pub fn at(&self, trace: &Trace, value: &str, event: usize) -> Holders {
        let says = mentions(value);
        let in_tables = |tables: &[Table]| {
            tables.iter().flat_map(|table| &table.rows).flatten().any(|cell| says(cell))
        };
        let since = |lane: usize| {
            let held = |event: Option<usize>| in_tables(trace.state(lane, event));
            // Most events leave a node's tables as they were, and those need not be read again.
            let is_new = |at: &usize| {
                let before = at.checked_sub(1);
                !std::ptr::eq(trace.state(lane, before), trace.state(lane, Some(*at)))
                    && !held(before)
            };
            held(Some(event)).then(|| (lane, (0..=event).rev().find(is_new)))
        };
        let lanes = (0..trace.lanes.len()).filter_map(since).collect();
        Holders { events: self.events.clone(), lanes }
    }
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !(c.is_alphanumeric() || matches!(c, '.' | ':')));
    words.map(|word| word.trim_end_matches('.')).filter(|word| !word.is_empty())
}

fn number(word: &str) -> Option<u64> {
    word.strip_prefix("0x").map_or_else(|| word.parse(), |hex| u64::from_str_radix(hex, 16)).ok()
}

pub(super) fn is_traceable(word: &str) -> bool {
    let digits = word.strip_prefix("0x").unwrap_or(word);
    word.parse::<IpAddr>().is_ok()
        || (digits.len() >= LEAST_DIGITS && digits.chars().all(|c| c.is_ascii_hexdigit()))
}

fn any_field(event: &Event, mut test: impl FnMut(&Field) -> bool) -> bool {
    let mut found = false;
    for layer in event.pdu.iter().flat_map(|pdu| pdu.dissect()) {
        layer.message.walk(&mut |_, field| found = found || test(field));
    }
    found
}

/// A test of whether a text has the value in it.
fn mentions(value: &str) -> impl Fn(&str) -> bool {
    // One protocol writes a TEID as a number, another as octets, a third as text.
    let wanted = number(value).filter(|number| *number > 0xff);
    move |text| {
        words(text).any(|word| word == value || (wanted.is_some() && number(word) == wanted))
    }
}

/// `value` is a [`Piece::Value`](super::Piece::Value).
pub fn holders(trace: &Trace, value: &str, event: usize) -> Holders {
    let says = mentions(value);
    let in_field = |field: &Field| field.value != Value::None && says(&field.literal());
    let events = trace.events.iter().enumerate().filter(|(_, event)| any_field(event, in_field));
    let events = events.map(|(index, _)| index).collect();
    Holders { events, lanes: Vec::new() }.at(trace, value, event)
}

/// Case, spaces, hyphens and underscores do not matter.
fn squeeze(text: &str) -> String {
    let kept = text.chars().filter(|c| !c.is_whitespace() && !matches!(c, '-' | '_'));
    kept.map(|c| c.to_ascii_lowercase()).collect()
}

/// The events with this in a message's name, an IE's name or value, or a note.
/// `IE=VALUE` finds those where one IE has both.
pub fn search(trace: &Trace, query: &str) -> Vec<usize> {
    let query = squeeze(query);
    if query.is_empty() {
        return Vec::new();
    }
    let has = |text: &str, part: &str| squeeze(text).contains(part);
    let matches = |event: &Event| match query.split_once('=') {
        Some((ie, value)) => {
            any_field(event, |field| has(field.name(), ie) && has(&field.summary(), value))
        }
        None => {
            [&*event.title, &event.text, event.interface].iter().any(|text| has(text, &query))
                || any_field(event, |field| {
                    // Short queries are bound to occur in some container's hex.
                    let is_container = field.value.bytes().is_some_and(|bytes| bytes.len() > 32);
                    has(field.name(), &query) || (!is_container && has(&field.summary(), &query))
                })
        }
    };
    let found = trace.events.iter().enumerate().filter(|(_, event)| matches(event));
    found.map(|(index, _)| index).collect()
}
