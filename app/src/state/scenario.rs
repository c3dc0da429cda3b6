//! What the user has changed about a flow, and the way back.

use std::collections::BTreeMap;

use handover_engine::{Edit, WhatIf};

const MAX_UNDO: usize = 100;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    /// Only those that differ from the flow's defaults.
    pub parameters: BTreeMap<String, String>,
    pub edits: Vec<Switched>,
}

/// An edit that can be switched off without being forgotten.
#[derive(Clone, Debug, PartialEq)]
pub struct Switched {
    pub edit: Edit,
    pub on: bool,
}

impl Scenario {
    pub fn of(what_if: &WhatIf) -> Scenario {
        let edits = what_if.edits.iter().map(|edit| Switched { edit: edit.clone(), on: true });
        Scenario { parameters: what_if.parameters.clone(), edits: edits.collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.parameters.is_empty() && self.edits.is_empty()
    }

    pub fn what_if(&self) -> WhatIf {
        let mut what_if = WhatIf::default();
        what_if.parameters = self.parameters.clone();
        what_if.edits = self.edits.iter().filter(|e| e.on).map(|e| e.edit.clone()).collect();
        what_if
    }

    /// What to hold its run against: the same parameters without the edits or, if it has only
    /// parameters, the flow as it comes.
    pub fn baseline(&self) -> Option<WhatIf> {
        let mut what_if = self.what_if();
        if what_if.edits.is_empty() {
            return (!what_if.parameters.is_empty()).then(WhatIf::default);
        }
        what_if.edits.clear();
        Some(what_if)
    }

    pub fn push(&mut self, edit: Edit) {
        self.edits.pop_if(|last| edit.supersedes(&last.edit));
        self.edits.push(Switched { edit, on: true });
    }
}

#[derive(Clone, Debug, Default)]
pub struct History {
    pub past: Vec<Scenario>,
    pub future: Vec<Scenario>,
}

impl History {
    pub fn record(&mut self, left_behind: Scenario) {
        if self.past.len() == MAX_UNDO {
            self.past.remove(0);
        }
        self.past.push(left_behind);
        self.future.clear();
    }
}
