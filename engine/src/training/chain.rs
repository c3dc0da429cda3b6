//! A chain of causes short enough to read, from the causes and reasons that a trace records.

use crate::inspect::refuses;
use crate::trace::{Event, EventKind, Reason, Trace};

const MAX_LINKS: usize = 7;
/// What the nodes decide after this many departures from the other run is an after-effect.
const TELLING_DECISIONS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    pub event: usize,
    pub name: String,
    /// Such as "UE → gNB".
    pub route: String,
    /// What its sender decided.
    pub reasons: Vec<Reason>,
    /// How many events of the chain are left out just before it.
    pub skipped: usize,
}

/// `end` and its causes, the latest first.
pub(super) fn ancestry(trace: &Trace, end: usize) -> impl Iterator<Item = usize> {
    let cause = |at: &usize| trace.events.get(*at)?.cause.filter(|cause| cause < at);
    std::iter::successors(Some(end), cause)
}

/// The last few events that led to `end`.
pub(super) fn leading_to(trace: &Trace, end: usize, most: usize) -> Vec<Link> {
    chain(trace, end, ancestry(trace, end).take(most).last().unwrap_or(end))
}

/// The causes of `end` from `start` on, with the notes that their receivers made.
pub(super) fn chain(trace: &Trace, end: usize, start: usize) -> Vec<Link> {
    let path: Vec<usize> = ancestry(trace, end).take_while(|at| *at >= start).collect();
    let is_on_it = |(index, event): &(usize, &Event)| {
        let is_noted = event.cause.is_some_and(|cause| path.contains(&cause));
        path.contains(index) || (event.kind == EventKind::Note && is_noted)
    };
    let events = trace.events.iter().enumerate().take(end.saturating_add(1)).filter(is_on_it);
    let mut links: Vec<Link> = Vec::new();
    for (index, event) in events {
        // A note and the message that follows it give the same reason.
        let is_new = |own: &&Reason| links.iter().all(|link| !link.reasons.contains(own));
        let reasons = event.reasons.iter().filter(is_new).cloned().collect();
        links.push(Link {
            event: index,
            name: label(event),
            route: trace.route(event),
            reasons,
            skipped: 0,
        });
    }
    shorten(links)
}

/// Both ends stay. Events that only pass something on go first, then those in the middle.
fn shorten(mut links: Vec<Link>) -> Vec<Link> {
    while links.len() > MAX_LINKS {
        let inner = links.iter().take(links.len() - 1).enumerate().skip(1);
        let silent = inner.rev().find(|(_, link)| link.reasons.is_empty());
        let place = silent.map_or(MAX_LINKS / 2, |(place, _)| place);
        let gone = links.remove(place);
        links.get_mut(place).into_iter().for_each(|next| next.skipped += gone.skipped + 1);
    }
    links
}

/// The event that best shows how `run` departs from `other`: its first new refusal, or else one of
/// its first new decisions. With a `root`, only what came of that event counts.
pub(super) fn turning_point(other: &Trace, run: &Trace, root: Option<usize>) -> Option<usize> {
    let came_of_it = |at: usize| root.is_none_or(|root| ancestry(run, at).any(|at| at == root));
    let events = run.events.iter().enumerate().skip(root.map_or(0, |root| root + 1));
    let events = || events.clone().filter(|(at, _)| came_of_it(*at));
    let is_new_refusal = |event: &Event| {
        event.pdu.as_ref().is_some_and(|pdu| {
            let is_same = |old: &Event| old.pdu.as_ref().is_some_and(|old| old.bytes == pdu.bytes);
            !other.events.iter().any(is_same) && pdu.dissect().iter().any(refuses)
        })
    };
    // What follows a repair is the rest of the flow, which needs no telling.
    let telling = if run.passed() { 1 } else { TELLING_DECISIONS };
    let decision = || events().filter(|(_, own)| decides_anew(other, own)).take(telling).last();
    events().find(|(_, event)| is_new_refusal(event)).or_else(decision).map(|(at, _)| at)
}

fn decides_anew(other: &Trace, event: &Event) -> bool {
    let is_known = |reason: &Reason| other.events.iter().any(|old| old.reasons.contains(reason));
    !event.reasons.iter().all(is_known)
}

/// From an edited message to what came of it.
pub(super) fn consequences(other: &Trace, run: &Trace, root: usize) -> Vec<Link> {
    let answer = || run.events.iter().position(|event| event.cause == Some(root));
    let mut links = match turning_point(other, run, Some(root)) {
        Some(end) => chain(run, end, root),
        None => {
            delayed(other, run, root).unwrap_or_else(|| chain(run, answer().unwrap_or(root), root))
        }
    };
    // They are the reasons for what its sender meant to send.
    links.first_mut().into_iter().for_each(|edited| edited.reasons.clear());
    links
}

/// A node may store a value and act on it much later, when something else is the cause on record.
fn delayed(other: &Trace, run: &Trace, root: usize) -> Option<Vec<Link>> {
    let mut later = run.events.iter().enumerate().skip(root + 1);
    let (first, event) = later.find(|(_, event)| decides_anew(other, event))?;
    let occasion = event.cause.filter(|cause| *cause > root).unwrap_or(first);
    let mut links =
        chain(run, turning_point(other, run, Some(occasion)).unwrap_or(first), occasion);
    links.first_mut()?.skipped = occasion - root - 1;
    Some([chain(run, root, root), links].concat())
}

/// Its name, and that of the NAS message in it, which is often what matters.
pub(super) fn label(event: &Event) -> String {
    match carried_nas(event) {
        Some(nas) => format!("{} with {nas}", event.name()),
        None => event.name().to_owned(),
    }
}

fn carried_nas(event: &Event) -> Option<&str> {
    let mut layers = event.layers().iter().skip(event.lead_layer());
    layers.next().filter(|lead| !lead.protocol.starts_with("nas"))?;
    layers.rfind(|layer| layer.protocol.starts_with("nas")).map(|layer| &*layer.message)
}
