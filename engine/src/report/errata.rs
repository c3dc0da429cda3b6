//! Everything that a flow holds against its source, in one list.

use crate::flow::Flow;
use crate::trace::{Erratum, StepStatus, Trace};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listed {
    /// The id of its step, if it has one.
    pub step: Option<String>,
    /// That step's first event, if it happens.
    pub event: Option<usize>,
    pub erratum: Erratum,
}

/// Those of the steps in their order, misprinted steps among them, and then the flow's own.
pub fn errata(flow: &Flow, trace: &Trace) -> Vec<Listed> {
    let mut list = Vec::new();
    for step in &trace.steps {
        let is_unexplained = step.status == StepStatus::Misprint && step.errata.is_empty();
        let misprint = is_unexplained.then(|| Erratum {
            says: step.text.clone(),
            modelled: "The step is left out.".to_owned(),
            why: step.reason.clone().unwrap_or_default(),
        });
        let event = step.rows.iter().find_map(|row| row.event);
        let listed = |erratum| Listed { step: Some(step.id.clone()), event, erratum };
        list.extend(step.errata.iter().cloned().chain(misprint).map(listed));
    }
    let own = flow.errata.iter().cloned();
    list.extend(own.map(|erratum| Listed { step: None, event: None, erratum }));
    list
}
