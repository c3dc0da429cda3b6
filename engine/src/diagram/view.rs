//! What a reader has chosen to see.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::{Diagram, Family};
use crate::trace::{Phase, Trace};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    /// Every network node is one system simulator (SS), as a conformance test case has it.
    pub test_case: bool,
    /// A NAS message is one arrow between the UE and the core, not one for each hop.
    pub nas_end_to_end: bool,
    /// Whether steps inside a node are shown.
    pub notes: bool,
    pub folded: BTreeSet<Fold>,
    /// By name.
    pub hidden_lanes: BTreeSet<String>,
    pub hidden_families: BTreeSet<Family>,
    /// Only the events from one step to another are shown. An end that the run lacks is open.
    pub first_step: Option<String>,
    pub last_step: Option<String>,
}

/// Events that can be folded to one row.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fold {
    Preamble,
    /// The generic procedure that the step with this id cites.
    Procedure(String),
}

impl Default for View {
    fn default() -> Self {
        View {
            test_case: false,
            nas_end_to_end: false,
            notes: true,
            folded: [Fold::Preamble].into(),
            hidden_lanes: BTreeSet::new(),
            hidden_families: BTreeSet::new(),
            first_step: None,
            last_step: None,
        }
    }
}

impl View {
    /// Takes `3..7`, `3..`, `..7`, or `3` for that step alone.
    pub fn set_steps(&mut self, range: &str) {
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        let end = |step: &str| Some(step.trim().to_owned()).filter(|step| !step.is_empty());
        (self.first_step, self.last_step) = (end(first), end(last));
    }

    /// The events between its first step and its last, whichever of them comes first.
    pub fn range(&self, trace: &Trace) -> RangeInclusive<usize> {
        let events =
            |step: &Option<String>| trace.events_of(step.as_ref()?).map(|e| e.into_inner());
        match (events(&self.first_step), events(&self.last_step)) {
            (Some(first), Some(last)) => first.0.min(last.0)..=first.1.max(last.1),
            (first, last) => first.map_or(0, |e| e.0)..=last.map_or(usize::MAX, |e| e.1),
        }
    }

    /// Unfolds and unhides what keeps an event out of the diagram.
    pub fn reveal(&mut self, trace: &Trace, index: usize) {
        let Some(event) = trace.events.get(index) else { return };
        let hidden = |view: &View| Diagram::new(trace, view, 0.0).row_of(index).is_none();
        if !self.range(trace).contains(&index) {
            self.set_steps("..");
        }
        if event.phase == Phase::Preamble {
            self.folded.remove(&Fold::Preamble);
        }
        for (fold, events, _) in super::rows::procedures(trace) {
            if events.contains(&index) {
                self.folded.remove(&fold);
            }
        }
        if !hidden(self) {
            return;
        }
        for lane in [event.from, event.to] {
            self.hidden_lanes.remove(trace.lane_name(lane));
        }
        match Family::of(event) {
            Some(family) => _ = self.hidden_families.remove(&family),
            None => self.notes = true,
        }
        self.test_case &= !hidden(self);
        self.nas_end_to_end &= !hidden(self);
    }
}
