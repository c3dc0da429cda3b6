//! Recording each node's tables and the packets' paths as a run goes.

use std::sync::Arc;

use super::World;
use crate::sim::NodeId;
use crate::trace::{History, Probe, Table, Trace};

/// What was observed in a run without the user's edits. Until one of those applies, a run with
/// them is the same run, so its nodes still act but need not be observed again.
pub(crate) struct Precedent {
    states: Vec<History<Vec<Table>>>,
    probes: History<Vec<Probe>>,
    /// How many edits the flow itself prescribes. They come first, and both runs have them.
    prescribed: usize,
}

impl Precedent {
    pub fn of(trace: &Trace, prescribed: usize) -> Precedent {
        Precedent { states: trace.states.clone(), probes: trace.probes.clone(), prescribed }
    }
}

impl World {
    pub fn following(self, precedent: Option<Arc<Precedent>>) -> World {
        World { precedent, ..self }
    }

    /// `edits` are those that applied to the event about to be recorded.
    pub(super) fn hold_against_precedent(&mut self, edits: &[usize]) {
        let departs = |precedent: &Arc<Precedent>| edits.iter().any(|e| *e >= precedent.prescribed);
        if self.precedent.as_ref().is_some_and(departs) {
            self.leave_precedent();
        }
    }

    pub(super) fn leave_precedent(&mut self) {
        let Some(precedent) = self.precedent.take() else { return };
        let now = self.trace.events.len();
        self.trace.states = precedent.states.iter().map(|history| history.before(now)).collect();
        self.trace.probes = precedent.probes.before(now);
    }

    /// The node of this lane has just acted.
    pub(super) fn observe(&mut self, lane: usize) {
        let Some(actor) = self.actors.get(lane).filter(|_| self.precedent.is_none()) else {
            return;
        };
        let latest = self.trace.events.len().checked_sub(1);
        if let Some(history) = self.trace.states.get_mut(lane) {
            history.record(latest, actor.0.tables());
        }
        // A path depends on the nodes along it, on the UE's sessions, and on the cells, of whose
        // changes the UE hears too.
        let on_path = |probe: &Probe| probe.hops.iter().any(|hop| hop.lane == lane);
        let probes = self.trace.probes.latest();
        if actor.0.id() == NodeId::Ue || probes.is_none_or(|probes| probes.iter().any(on_path)) {
            self.trace.probes.record(latest, self.probe_all(&self.sessions, &self.steered));
        }
    }
}
