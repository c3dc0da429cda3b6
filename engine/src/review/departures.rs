//! One trace held against another: where a capture leaves the run of a flow.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::align;
use crate::inspect::{IeChange, differences, refuses};
use crate::trace::{Event, Finding, Mark, Phase, Step, StepStatus, Trace};

/// The aligner's work and memory grow with the product of the two lengths.
const MAX_PAIRS: usize = 8_000_000;

/// Between two networks nearly every value differs. These are the ones that steer a handover.
const DECISIVE: &[&str] = &[
    "Request type",
    "requestType",
    "EPS attach type",
    "EPS update type",
    "5GS registration type",
    "HI (Handover Indication)",
    "HandoverType",
    "hoState",
    "upCnxState",
    "n2SmInfoType",
    "anType",
    "RAT Type",
    "ratType",
];
/// Messages that set up a link and not a subscriber. A flow starts with its links up.
const HOUSEKEEPING: &[&str] = &["NGSetup", "S1Setup", "PFCP Association", "Capabilities-Exchange"];

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Departures {
    /// The flow's title.
    pub flow: String,
    /// Those that both have. Nothing else is compared.
    pub interfaces: Vec<&'static str>,
    /// How many messages are as the flow has them.
    pub matched: usize,
    /// In order. The first is the first divergence.
    #[serde(rename = "departures")]
    pub list: Vec<Departure>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Departure {
    pub kind: DepartureKind,
    /// In the capture's trace. For a missing message, the one after which it should have come.
    pub event: Option<usize>,
    /// `None` for a missing message.
    pub frame: Option<u64>,
    /// The flow's step.
    pub step: Option<String>,
    pub message: String,
    /// All of this, in a sentence.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DepartureKind {
    /// Only the flow has it.
    Missing,
    /// Only the capture has it.
    Extra,
    /// It refuses or fails where the flow does not.
    Rejected,
    /// Both have it, and it says something else.
    Changed,
}

impl Departures {
    /// The event at which the capture leaves the flow.
    pub fn divergence(&self) -> Option<usize> {
        self.list.first()?.event
    }
}

/// Messages with their indexes in their trace.
type Messages<'a> = Vec<(usize, &'a Event)>;

/// Gives `capture` the flow's steps, and a finding for each departure. `is_export` says that it is
/// itself a run, so that every byte counts, and the preamble too.
pub(crate) fn hold_against(capture: &mut Trace, reference: &Trace, is_export: bool) -> Departures {
    let interfaces =
        |trace| signalling(trace).map(|(_, event)| event.interface).collect::<BTreeSet<_>>();
    let shared = &interfaces(capture) & &interfaces(reference);
    let expected: Messages =
        signalling(reference).filter(|(_, event)| shared.contains(event.interface)).collect();
    let is_compared = |event: &Event| {
        let is_housekeeping = HOUSEKEEPING.iter().any(|start| event.name().starts_with(start));
        shared.contains(event.interface)
            && (!is_housekeeping
                || is_bad_news(event)
                || expected.iter().any(|(_, own)| own.name() == event.name()))
    };
    let mut found: Messages = signalling(capture).filter(|(_, event)| is_compared(event)).collect();
    // Frames from several interfaces are not always written in the order of their times.
    found.sort_by_key(|(_, event)| event.time_ms);
    let (total, limit) = (found.len(), MAX_PAIRS / expected.len().max(1));
    found.truncate(limit);

    let partners = partners(&expected, &found);
    let mut judge =
        Judge { capture, reference, is_export, has_begun: is_export, list: Vec::new(), matched: 0 };
    judge.walk(&expected, &found, &partners);
    let Judge { list, matched, .. } = judge;
    let pairs: BTreeMap<usize, Option<usize>> = (expected.iter().zip(&partners))
        .map(|((index, _), partner)| (*index, partner.and_then(|at| Some(found.get(at)?.0))))
        .collect();

    adopt_steps(capture, reference, &pairs);
    if total > limit {
        let text = format!(
            "Only the first {limit} of {total} messages are held against the flow: select a subscriber, or cut the file."
        );
        capture.findings.push(Finding { step: None, text });
    }
    let findings =
        list.iter().map(|one| Finding { step: one.step.clone(), text: one.text.clone() });
    capture.findings.extend(findings);
    Departures {
        flow: reference.title.clone(),
        interfaces: shared.into_iter().collect(),
        matched,
        list,
    }
}

/// A capture shows no user packets, and heartbeats are no part of a procedure.
fn signalling(trace: &Trace) -> impl Iterator<Item = (usize, &Event)> {
    trace.events.iter().enumerate().filter(|(_, event)| {
        let is_signalling =
            |outer: &crate::trace::LayerName| outer.protocol != "ip" && outer.message != "G-PDU";
        event.layers().first().is_some_and(is_signalling)
            && event.mark != Some(Mark::Heartbeat)
            && !event.interface.is_empty()
    })
}

fn is_bad_news(event: &Event) -> bool {
    event.mark.is_some_and(Mark::is_bad_news)
}

fn bytes(event: &Event) -> &[u8] {
    event.pdu.as_ref().map_or(&[], |pdu| &pdu.bytes)
}

/// For each expected message, its partner among those found.
fn partners(expected: &Messages, found: &Messages) -> Vec<Option<usize>> {
    // A run is the same as its flow up to the first edit, and the aligner need not look there.
    let same =
        expected.iter().zip(found).take_while(|((_, a), (_, b))| bytes(a) == bytes(b)).count();
    let (left, right) = (expected.split_at(same).1, found.split_at(same).1);
    let aligned = align(left.len(), right.len(), |a, b| {
        left.get(a).zip(right.get(b)).map_or(0, |((_, a), (_, b))| likeness(a, b))
    });
    (0..same).map(Some).chain(aligned.into_iter().map(|partner| Some(partner? + same))).collect()
}

fn likeness(expected: &Event, found: &Event) -> u8 {
    let (Some((outer, inside)), Some((found_outer, found_inside))) =
        (expected.layers().split_first(), found.layers().split_first())
    else {
        return 0;
    };
    if outer.message != found_outer.message || expected.interface != found.interface {
        return 0;
    }
    let carries_the_same = inside
        .iter()
        .map(|layer| &layer.message)
        .eq(found_inside.iter().map(|layer| &layer.message));
    let score = match carries_the_same {
        true if bytes(expected) == bytes(found) => 6,
        true => 4,
        false if found.mark == Some(Mark::Ciphered) || expected.name() == found.name() => 2,
        false => return 0,
    };
    // A capture of the handover alone is to pair with the handover, not with a preamble that is like it.
    score + u8::from(expected.phase == Phase::Main)
}

struct Judge<'a> {
    capture: &'a Trace,
    reference: &'a Trace,
    is_export: bool,
    /// Whether the preamble is over. A real network may get there in its own way, if nothing fails.
    has_begun: bool,
    list: Vec<Departure>,
    matched: usize,
}

impl Judge<'_> {
    fn walk(&mut self, expected: &Messages, found: &Messages, partners: &[Option<usize>]) {
        let (mut next, mut missing) = (0, Vec::new());
        let mut previous = None;
        // A last pair that is past both ends flushes what is left over.
        let pairs = expected.iter().map(|(_, event)| Some(*event)).zip(partners.iter().copied());
        for (event, partner) in pairs.chain([(None, Some(found.len()))]) {
            let Some(partner) = partner else {
                missing.extend(event.filter(|event| self.is_export || event.phase == Phase::Main));
                continue;
            };
            for (index, extra) in found.get(next..partner).unwrap_or_default() {
                self.extra(*index, extra);
                previous = Some(*index);
            }
            missing.drain(..).for_each(|event| self.missing(event, previous));
            if let Some((event, (index, partner))) = event.zip(found.get(partner)) {
                self.has_begun |= event.phase == Phase::Main;
                self.pair(event, *index, partner);
                previous = Some(*index);
            }
            next = partner + 1;
        }
    }

    fn extra(&mut self, index: usize, found: &Event) {
        if is_bad_news(found) {
            self.add(DepartureKind::Rejected, index, found, None, &why(found));
        } else if self.has_begun {
            self.add(DepartureKind::Extra, index, found, None, "");
        }
    }

    fn missing(&mut self, expected: &Event, after: Option<usize>) {
        let frame = after.and_then(|index| self.capture.events.get(index)?.frame);
        let place = frame.map_or("at the start".to_owned(), |frame| format!("after frame {frame}"));
        let (message, route) = (expected.name(), self.reference.route(expected));
        self.list.push(Departure {
            kind: DepartureKind::Missing,
            event: after,
            frame: None,
            step: expected.steps.first().cloned(),
            message: message.to_owned(),
            text: format!("Missing {place}{}: {message} ({route}).", at_step(Some(expected))),
        });
    }

    fn pair(&mut self, expected: &Event, index: usize, found: &Event) {
        let is_same = bytes(expected) == bytes(found) && expected.fate == found.fate;
        let is_refusal = |event: &Event| {
            event.pdu.iter().flat_map(|pdu| pdu.dissect()).any(|layer| refuses(&layer))
        };
        if !is_same && found.mark == Some(Mark::Rejected) && !is_refusal(expected) {
            return self.add(DepartureKind::Rejected, index, found, Some(expected), &why(found));
        }
        // Only a run knows the cell that a radio message is on.
        let comparable = || Event { text: expected.text.clone(), ..found.clone() };
        let mut changes = if is_same || !self.has_begun {
            Vec::new()
        } else {
            differences(expected, &comparable())
        };
        changes.retain(|change| self.is_export || is_decisive(change));
        if is_same || changes.is_empty() && !self.is_export {
            self.matched += 1;
            return;
        }
        let told: Vec<String> = changes.iter().take(3).map(tell).collect();
        let detail = if told.is_empty() {
            "Its counters or integrity code differ.".to_owned()
        } else {
            told.join(" ")
        };
        self.add(DepartureKind::Changed, index, found, Some(expected), &detail);
    }

    fn add(
        &mut self,
        kind: DepartureKind,
        index: usize,
        found: &Event,
        expected: Option<&Event>,
        detail: &str,
    ) {
        let (message, route, frame) =
            (found.name(), self.capture.route(found), found.frame.unwrap_or(0));
        let text = format!(
            "{kind:?} in frame {frame}{}: {message} ({route}). {detail}",
            at_step(expected)
        );
        self.list.push(Departure {
            kind,
            event: Some(index),
            frame: found.frame,
            step: expected.and_then(|event| event.steps.first().cloned()),
            message: message.to_owned(),
            text: text.trim_end().to_owned(),
        });
    }
}

fn at_step(expected: Option<&Event>) -> String {
    let label = expected.map(|event| &event.step_label).filter(|label| !label.is_empty());
    label.map(|label| format!(", step {label}")).unwrap_or_default()
}

fn why(found: &Event) -> String {
    found.reasons.iter().map(|reason| reason.text.as_str()).collect::<Vec<_>>().join(" ")
}

fn is_decisive(change: &IeChange) -> bool {
    change.name.split(" › ").any(|name| DECISIVE.contains(&name.trim_end_matches(" value")))
}

fn tell(change: &IeChange) -> String {
    let [flow, capture] =
        [&change.before, &change.after].map(|value| value.as_deref().unwrap_or("absent"));
    format!("{} is {capture}; in the flow it is {flow}.", change.name)
}

/// `pairs` has each compared event of the reference, with its partner in the capture.
fn adopt_steps(capture: &mut Trace, reference: &Trace, pairs: &BTreeMap<usize, Option<usize>>) {
    for (expected, found) in pairs {
        let found = found.and_then(|index| capture.events.get_mut(index));
        if let Some((expected, found)) = reference.events.get(*expected).zip(found) {
            (found.steps, found.step_label) = (expected.steps.clone(), expected.step_label.clone());
        }
    }
    let adopt = |step: &Step| {
        let mut step = step.clone();
        step.rows.retain_mut(|row| {
            let partner = row.event.and_then(|event| pairs.get(&event));
            (row.event, row.checks) = (partner.copied().flatten(), Vec::new());
            partner.is_some()
        });
        let seen = step.rows.iter().filter(|row| row.event.is_some()).count();
        step.status = match step.status {
            StepStatus::Skipped | StepStatus::Misprint => step.status,
            _ if step.rows.is_empty() => {
                step.reason = Some("it has no message on an interface of the capture".to_owned());
                StepStatus::Skipped
            }
            _ if seen == step.rows.len() => StepStatus::Executed,
            _ if seen == 0 => StepStatus::Missed,
            _ => StepStatus::Partial,
        };
        step
    };
    capture.steps = reference.steps.iter().map(adopt).collect();
}
