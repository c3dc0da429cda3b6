//! Running a flow again with another scenario. One that is refused changes nothing.

use std::sync::Arc;

use handover_engine::inspect::{self, Comparison};
use handover_engine::trace::EditOutcome;
use handover_engine::{Edit, Error, Flow, Trace, WhatIf};
use leptos::prelude::*;

use super::{Explorer, Scenario};
use crate::panel::Tab;

impl Explorer {
    /// With the edits that it had when the user last left it.
    pub fn open_flow(self, flow: Arc<Flow>) -> Result<(), Error> {
        self.show(flow.run(&WhatIf::default())?, Some(flow.clone()));
        let kept = self.set_aside.write_value().remove(&flow.text).unwrap_or_default();
        self.report(self.change(|scenario| *scenario = kept));
        Ok(())
    }

    fn run(self, what_if: &WhatIf) -> Result<Trace, String> {
        let flow = self.flow.get_untracked().ok_or("Only a flow can be run again.")?;
        flow.run(what_if).map_err(|error| error.to_string())
    }

    fn baseline_run(self, what_if: WhatIf) -> Option<Arc<Trace>> {
        let kept = self.baseline.get_value().filter(|(of, _)| *of == what_if);
        let trace = match kept {
            Some((_, trace)) => trace,
            None => Arc::new(self.run(&what_if).ok()?),
        };
        self.baseline.set_value(Some((what_if, trace.clone())));
        Some(trace)
    }

    /// Shows a scenario's run, with the cursor on the same message. Gives back the scenario before.
    fn adopt(self, scenario: Scenario, trace: Trace) -> Scenario {
        let (old, here) = (self.trace.get_untracked(), self.cursor.get_untracked());
        let cursor = inspect::counterpart(&old, here, &trace);
        if old.events.get(here).map(|e| e.name()) != trace.events.get(cursor).map(|e| e.name()) {
            self.picked_ie.set(None);
        }
        let baseline = scenario.baseline().and_then(|what_if| self.baseline_run(what_if));
        self.comparison.set(baseline.map(|baseline| Arc::new(Comparison::of(&baseline, &trace))));
        self.trace.set(Arc::new(trace));
        self.reveal(cursor);
        self.cursor.set(cursor);
        std::mem::replace(&mut self.scenario.write(), scenario)
    }

    fn commit(self, scenario: Scenario, trace: Trace) {
        let before = self.adopt(scenario, trace);
        self.history.update(|history| history.record(before));
    }

    /// Changes the scenario and replays, as one step that can be undone.
    pub fn change(self, change: impl FnOnce(&mut Scenario)) -> Result<(), String> {
        let mut scenario = self.scenario.get_untracked();
        change(&mut scenario);
        if scenario != *self.scenario.read_untracked() {
            let trace = self.run(&scenario.what_if())?;
            self.commit(scenario, trace);
        }
        Ok(())
    }

    /// Adds an edit, unless the run refuses it.
    pub fn edit(self, edit: Result<Edit, Error>) -> Result<(), String> {
        let mut scenario = self.scenario.get_untracked();
        scenario.push(edit.map_err(|error| error.to_string())?);
        let trace = self.run(&scenario.what_if())?;
        if let Some(problem) = trace.edits.last().and_then(EditOutcome::problem) {
            return Err(problem.to_owned());
        }
        self.commit(scenario, trace);
        Ok(())
    }

    /// Replaces the scenario, and goes to where its run leaves the baseline.
    pub fn try_out(self, what_if: &WhatIf) {
        self.report(self.change(|scenario| *scenario = Scenario::of(what_if)));
        self.step(|_, _| self.comparison.get_untracked()?.divergence());
        self.open_tab(Tab::Changes);
    }

    pub fn reset(self) {
        self.report(self.change(|scenario| *scenario = Scenario::default()));
    }

    pub fn undo(self) {
        let earlier = self.history.write().past.pop();
        if let Some(left) = earlier.and_then(|scenario| self.return_to(scenario)) {
            self.history.write().future.push(left);
        }
    }

    pub fn redo(self) {
        let later = self.history.write().future.pop();
        if let Some(left) = later.and_then(|scenario| self.return_to(scenario)) {
            self.history.write().past.push(left);
        }
    }

    /// It ran before, so it will again.
    fn return_to(self, scenario: Scenario) -> Option<Scenario> {
        let trace = self.run(&scenario.what_if()).ok()?;
        Some(self.adopt(scenario, trace))
    }

    pub fn report(self, result: Result<(), impl ToString>) {
        self.notice.set(result.err().map(|problem| problem.to_string()));
    }
}
