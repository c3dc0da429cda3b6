//! What happened, whatever it came from. Every view and export takes a [`Trace`].

mod event;
mod json;
mod lineage;
mod outcome;
mod state;

pub use event::{Event, EventKind, Fate, LayerName, Mark, Pdu, Phase, Reason};
pub(crate) use lineage::Lineage;
pub use outcome::{
    CheckResult, EditOutcome, Erratum, Finding, Invariant, Judgement, Row, Step, StepStatus,
    Verdict,
};
pub(crate) use state::History;
pub use state::{Direction, Hop, Probe, Table};

use std::net::IpAddr;

use handover_wire::Reads;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trace {
    pub title: String,
    pub origin: Origin,
    pub lanes: Vec<Lane>,
    pub events: Vec<Event>,
    /// The source's step table, held against the events.
    pub steps: Vec<Step>,
    pub verdicts: Vec<Verdict>,
    pub invariants: Vec<Invariant>,
    pub findings: Vec<Finding>,
    /// What became of each edit, in the order given.
    pub edits: Vec<EditOutcome>,
    /// Each message once, however many links carried it.
    pub(crate) instances: Vec<Instance>,
    /// By lane.
    pub(crate) states: Vec<History<Vec<Table>>>,
    pub(crate) probes: History<Vec<Probe>>,
    /// The fields that the nodes looked at.
    pub(crate) reads: Reads,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    #[default]
    Run,
    Capture,
    /// A test case as written, not executed.
    Document,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lane {
    pub name: String,
    pub group: LaneGroup,
    pub address: Option<IpAddr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LaneGroup {
    Ue,
    Access,
    Core,
    Ims,
}

/// A message as its author sent it, before any edit.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub protocol: &'static str,
    pub name: Box<str>,
    pub phase: Phase,
    /// The event that first carried it.
    pub event: usize,
    pub author: usize,
}

impl Trace {
    /// Whether every verdict is a pass and every invariant holds.
    pub fn passed(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.judgement == Judgement::Pass)
            && self.invariants.iter().all(|invariant| invariant.holds)
    }

    /// A node's state once it has dealt with everything up to and including that event.
    /// With `None`, its state before the first.
    pub fn state(&self, lane: usize, event: Option<usize>) -> &[Table] {
        self.states.get(lane).and_then(|history| history.at(event)).map_or(&[], Vec::as_slice)
    }

    /// Where a packet of each session would go just after that event.
    pub fn probes(&self, event: usize) -> &[Probe] {
        self.probes.at(Some(event)).map_or(&[], Vec::as_slice)
    }

    /// What is known as that event arrives: nothing later, no review, and not yet what its
    /// receiver makes of it.
    pub(crate) fn cut_after(&self, event: usize) -> Trace {
        Trace {
            title: self.title.clone(),
            lanes: self.lanes.clone(),
            events: self.events.iter().take(event.saturating_add(1)).cloned().collect(),
            instances: self.instances.iter().filter(|sent| sent.event <= event).cloned().collect(),
            states: self.states.iter().map(|history| history.before(event)).collect(),
            probes: self.probes.before(event),
            reads: self.reads.clone(),
            ..Trace::default()
        }
    }

    pub(crate) fn lane_name(&self, lane: usize) -> &str {
        self.lanes.get(lane).map_or("", |lane| &lane.name)
    }
}
