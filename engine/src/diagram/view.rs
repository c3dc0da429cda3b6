//! What a reader has chosen to see.

use std::collections::BTreeSet;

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
        }
    }
}

impl View {
    /// Unfolds and unhides what keeps an event out of the diagram.
    pub fn reveal(&mut self, trace: &Trace, index: usize) {
        let Some(event) = trace.events.get(index) else { return };
        let hidden = |view: &View| Diagram::new(trace, view, 0.0).row_of(index).is_none();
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
