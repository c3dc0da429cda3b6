//! Why an event happened.

use crate::trace::{EventKind, Fate, Trace};

/// The event, what caused it, what caused that, and so on back to an edit or a stimulus.
pub fn causes(trace: &Trace, event: usize) -> Vec<usize> {
    let mut chain: Vec<usize> =
        std::iter::successors(Some(event), |at| cause(trace, *at)).collect();
    let is_edited = |at: &usize| trace.events.get(*at).is_some_and(|event| !event.edits.is_empty());
    // Asked of the edited message itself, the question is why it was sent at all.
    if let Some(first_edit) = chain.iter().rposition(is_edited).filter(|place| *place > 0) {
        chain.truncate(first_edit + 1);
    }
    chain
}

fn recorded(trace: &Trace, index: usize) -> Option<usize> {
    trace.events.get(index)?.cause.filter(|cause| *cause < index)
}

/// A timer records the event that started it. If a message that came of that event never arrived,
/// that message is the better answer.
fn cause(trace: &Trace, index: usize) -> Option<usize> {
    let started = recorded(trace, index)?;
    if trace.events.get(index)?.kind != EventKind::Timer {
        return Some(started);
    }
    let came_of_it = |at: usize| {
        std::iter::successors(Some(at), |at| recorded(trace, *at)).any(|at| at == started)
    };
    let is_missing = |at: usize| trace.events.get(at).is_some_and(|e| e.fate != Fate::Delivered);
    (started..index).find(|at| is_missing(*at) && came_of_it(*at)).or(Some(started))
}
