//! What a user has changed about a flow, including what is switched off for the moment.

use std::collections::BTreeMap;

use crate::edit::Edit;
use crate::flow::WhatIf;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    pub parameters: BTreeMap<String, String>,
    pub edits: Vec<Switched>,
}

/// An edit that can be switched off without being forgotten.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Switched {
    pub edit: Edit,
    pub on: bool,
}

impl Changes {
    pub fn of(what_if: &WhatIf) -> Changes {
        let mut changes = Changes::default();
        changes.extend(what_if);
        changes
    }

    /// Lays a what-if over them.
    pub fn extend(&mut self, what_if: &WhatIf) {
        self.parameters.extend(what_if.parameters.clone());
        let switched_on = |edit: &Edit| Switched { edit: edit.clone(), on: true };
        self.edits.extend(what_if.edits.iter().map(switched_on));
    }

    /// Adds an edit, in place of the last one if that would then have no effect.
    pub fn push(&mut self, edit: Edit) {
        self.edits.pop_if(|last| edit.supersedes(&last.edit));
        self.edits.push(Switched { edit, on: true });
    }

    pub fn is_empty(&self) -> bool {
        self.parameters.is_empty() && self.edits.is_empty()
    }

    pub fn what_if(&self) -> WhatIf {
        let edits = self.edits.iter().filter(|switched| switched.on);
        WhatIf {
            parameters: self.parameters.clone(),
            edits: edits.map(|switched| switched.edit.clone()).collect(),
        }
    }

    /// Each parameter and edit in the words of the command line.
    pub(crate) fn spelt(&self) -> Vec<String> {
        let parameters = self.parameters.iter().map(|(name, value)| format!("set {name}={value}"));
        let edits = self.edits.iter().map(|Switched { edit, on }| {
            format!("{} {edit}{}", edit.verb(), if *on { "" } else { " (off)" })
        });
        parameters.chain(edits).collect()
    }

    /// What to hold their run against: the same parameters without the edits or, if there are only
    /// parameters, the flow as it comes.
    pub fn baseline(&self) -> Option<WhatIf> {
        let mut what_if = self.what_if();
        if what_if.edits.is_empty() {
            return (!what_if.parameters.is_empty()).then(WhatIf::default);
        }
        what_if.edits.clear();
        Some(what_if)
    }
}
