//! Running a flow again with other changes. Those that are refused leave all as it was.

use std::sync::Arc;

use handover_engine::inspect::{self, Comparison};
use handover_engine::scenario::Changes;
use handover_engine::trace::EditOutcome;
use handover_engine::{Edit, Error, Flow, Trace, WhatIf};
use leptos::prelude::*;

use super::Explorer;
use crate::panel::Tab;

impl Explorer {
    /// With the edits that it had when the user last left it.
    pub fn open_flow(self, flow: Arc<Flow>) -> Result<(), Error> {
        self.show(flow.run(&WhatIf::default())?, Some(flow.clone()));
        let kept = self.set_aside.write_value().remove(&flow.text).unwrap_or_default();
        self.report(self.change(|changes| *changes = kept));
        Ok(())
    }

    pub(super) fn run(self, what_if: &WhatIf) -> Result<Trace, String> {
        let flow = self.flow.get_untracked().ok_or("Only a flow can be run again.")?;
        self.training
            .run(what_if)
            .unwrap_or_else(|| flow.run(what_if))
            .map_err(|error| error.to_string())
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

    /// Shows their run, with the cursor on the same message. Gives back the changes before.
    pub(super) fn adopt(self, changes: Changes, trace: Trace) -> Changes {
        let (old, here) = (self.trace.get_untracked(), self.cursor.get_untracked());
        let cursor = inspect::counterpart(&old, here, &trace);
        if old.events.get(here).map(|e| e.name()) != trace.events.get(cursor).map(|e| e.name()) {
            self.picked_ie.set(None);
        }
        let baseline = changes.baseline().and_then(|what_if| self.baseline_run(what_if));
        self.comparison.set(baseline.map(|baseline| Arc::new(Comparison::of(&baseline, &trace))));
        self.trace.set(Arc::new(trace));
        self.reveal(cursor);
        self.cursor.set(cursor);
        std::mem::replace(&mut self.changes.write(), changes)
    }

    fn commit(self, changes: Changes, trace: Trace) -> Result<(), String> {
        if self.mode.read_only {
            return Err("This page is read-only.".to_owned());
        }
        let before = self.adopt(changes, trace);
        self.history.update(|history| history.record(before));
        Ok(())
    }

    /// Alters the changes and replays, as one step that can be undone.
    pub fn change(self, change: impl FnOnce(&mut Changes)) -> Result<(), String> {
        let mut changes = self.changes.get_untracked();
        change(&mut changes);
        if changes != *self.changes.read_untracked() {
            let trace = self.run(&changes.what_if())?;
            self.commit(changes, trace)?;
        }
        Ok(())
    }

    /// Shows the run of changes that a lesson makes, even on a read-only page. There is no way back.
    pub fn impose(self, changes: Changes) -> Result<(), String> {
        let trace = self.run(&changes.what_if())?;
        self.baseline.set_value(None);
        self.history.set(Default::default());
        self.adopt(changes, trace);
        Ok(())
    }

    /// Adds an edit, unless the run refuses it.
    pub fn edit(self, edit: Result<Edit, Error>) -> Result<(), String> {
        let mut changes = self.changes.get_untracked();
        changes.push(edit.map_err(|error| error.to_string())?);
        let trace = self.run(&changes.what_if())?;
        if let Some(problem) = trace.edits.last().and_then(EditOutcome::problem) {
            return Err(problem.to_owned());
        }
        self.commit(changes, trace)
    }

    /// Replaces the changes, and goes to where their run leaves the baseline.
    pub fn try_out(self, what_if: &WhatIf) {
        self.report(self.change(|changes| *changes = Changes::of(what_if)));
        self.step(|_, _| self.comparison.get_untracked()?.divergence());
        self.open_tab(Tab::Changes);
    }

    pub fn reset(self) {
        self.report(self.change(|changes| *changes = Changes::default()));
    }

    pub fn undo(self) {
        let earlier = self.history.write().past.pop();
        if let Some(left) = earlier.and_then(|changes| self.return_to(changes)) {
            self.history.write().future.push(left);
        }
    }

    pub fn redo(self) {
        let later = self.history.write().future.pop();
        if let Some(left) = later.and_then(|changes| self.return_to(changes)) {
            self.history.write().past.push(left);
        }
    }

    /// It ran before, so it will again.
    fn return_to(self, changes: Changes) -> Option<Changes> {
        let trace = self.run(&changes.what_if()).ok()?;
        Some(self.adopt(changes, trace))
    }

    pub fn report(self, result: Result<(), impl ToString>) {
        self.notice.set(result.err().map(|problem| problem.to_string()));
    }
}
