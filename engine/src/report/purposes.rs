//! The trace from each test purpose to the steps that set it up and the checks that decide it.

use crate::comments::find_ie;
use crate::error::Error;
use crate::flow::{Expectation, Expected, Flow, StepSpec};
use crate::scenario::Changes;
use crate::trace::{Row, Step, StepStatus, Trace, Verdict};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Traced {
    pub verdict: Verdict,
    /// In the order of the step table.
    pub links: Vec<Link>,
}

/// One thing on which a verdict rests.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    pub step: String,
    /// It sets up the purpose's condition, and is no check of the UE.
    pub is_condition: bool,
    /// What is asked for: a step, an event or an IE's value.
    pub expected: String,
    /// What the run has.
    pub found: String,
    /// `None` where it does not apply to this run, or the run did not get that far.
    pub holds: Option<bool>,
    pub event: Option<usize>,
    /// The tree and the IE, as [`crate::inspect::Inspection`] counts them.
    pub ie: Option<(usize, usize)>,
}

/// `trace` is the flow's run with these changes. Checks that it never reached are listed too.
pub fn purposes(flow: &Flow, changes: &Changes, trace: &Trace) -> Result<Vec<Traced>, Error> {
    let (purposes, specs) = flow.table(&changes.parameters)?;
    let traced = purposes.iter().zip(&trace.verdicts).map(|(purpose, verdict)| {
        let mut links = Vec::new();
        for (spec, step) in specs.iter().zip(&trace.steps) {
            if step.purpose == Some(verdict.purpose) {
                links.extend(checks(trace, spec, step));
            } else if purpose.given.iter().any(|id| id.value == step.id) {
                links.push(Link { is_condition: true, ..whole(step) });
            }
        }
        Traced { verdict: verdict.clone(), links }
    });
    Ok(traced.collect())
}

/// Whether all of it happened with the values that it should have. `None` if it need not happen.
pub(super) fn went_well(step: &Step) -> Option<bool> {
    let holds = step.rows.iter().flat_map(|row| &row.checks).all(|check| check.holds);
    match step.status {
        StepStatus::Executed => Some(holds),
        StepStatus::Missed | StepStatus::Partial => Some(false),
        _ => None,
    }
}

fn whole(step: &Step) -> Link {
    let broken = step.rows.iter().flat_map(|row| &row.checks).find(|check| !check.holds);
    let detail =
        step.reason.clone().or(broken.map(|check| format!("{} is {}", check.ie, check.found)));
    Link {
        step: step.id.clone(),
        is_condition: false,
        expected: step.text.clone(),
        found: format!(
            "{}{}",
            step.status,
            detail.map(|why| format!(": {why}")).unwrap_or_default()
        ),
        holds: went_well(step),
        event: step.rows.iter().find_map(|row| row.event),
        ie: None,
    }
}

fn checks(trace: &Trace, spec: &StepSpec, step: &Step) -> Vec<Link> {
    if went_well(step).is_none() {
        return vec![whole(step)];
    }
    let rows = spec.expect.iter().zip(&step.rows);
    rows.flat_map(|(expectation, row)| row_checks(trace, expectation, row)).collect()
}

fn row_checks(trace: &Trace, expectation: &Expectation, row: &Row) -> Vec<Link> {
    let event = row.event.and_then(|event| trace.events.get(event));
    let seen = Link {
        step: row.label.clone(),
        is_condition: false,
        expected: row.expected.clone(),
        found: if event.is_some() { "seen" } else { "not seen" }.to_owned(),
        holds: Some(event.is_some()).filter(|is_seen| *is_seen || !expectation.optional),
        event: row.event,
        ie: None,
    };
    let within = expectation.message.first().map_or("", |name| &name.value);
    let values = expectation.check.iter().map(|(path, expected)| {
        let result = row.checks.iter().find(|check| check.ie == *path);
        let wanted = result.map_or_else(|| spelt(expected), |check| check.expected.clone());
        Link {
            expected: format!("{path} is {wanted}"),
            found: result.map_or("not reached", |check| &check.found).to_owned(),
            holds: result.map(|check| check.holds),
            ie: event.and_then(|event| find_ie(event, within, path).ok()),
            ..seen.clone()
        }
    });
    [seen.clone()].into_iter().chain(values).collect()
}

fn spelt(expected: &Expected) -> String {
    match expected {
        Expected::Present => "present".to_owned(),
        Expected::Absent => "absent".to_owned(),
        Expected::OneOf(values) => values.join(" or "),
        Expected::SameAs(message, _) => format!("the same as in {message}"),
    }
}
