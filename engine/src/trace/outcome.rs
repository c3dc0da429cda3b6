//! What a review makes of a trace: steps, verdicts, invariants and findings.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One step of the source's table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    pub id: String,
    pub status: StepStatus,
    /// What the step is for, in our words.
    pub text: String,
    /// Why it was not executed.
    pub reason: Option<String>,
    /// The generic procedure that its rows come from.
    pub procedure: Option<String>,
    /// Set on a step that runs beside the others, in its own order.
    pub thread: Option<String>,
    /// The test purpose that its checks serve.
    pub purpose: Option<u32>,
    pub rows: Vec<Row>,
    pub errata: Vec<Erratum>,
    /// What about it could not be confirmed in a specification.
    pub unconfirmed: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StepStatus {
    Executed,
    /// Its condition is false.
    Skipped,
    /// The source should not have it.
    Misprint,
    /// Some of it happened.
    Partial,
    /// It should have happened, and did not.
    Missed,
    /// It is a row of a document, and no run was held against it.
    Written,
}

/// One event that a step calls for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    pub label: String,
    /// Such as "UE → gNB: RRCSetupRequest".
    pub expected: String,
    pub text: String,
    pub event: Option<usize>,
    pub checks: Vec<CheckResult>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CheckResult {
    pub ie: String,
    pub expected: String,
    pub found: String,
    pub holds: bool,
}

/// Where the source is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Erratum {
    pub says: String,
    pub modelled: String,
    pub why: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    pub purpose: u32,
    #[serde(rename = "verdict")]
    pub judgement: Judgement,
    /// The test purpose.
    pub text: String,
    /// Empty on a pass.
    pub reason: String,
    /// The step that decided it.
    pub step: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Judgement {
    Pass,
    /// The UE broke a check.
    Fail,
    /// The network never set up the test purpose's condition.
    Inconclusive,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Invariant {
    pub id: &'static str,
    pub holds: bool,
    /// What it asks.
    pub text: &'static str,
    pub breaches: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    pub step: Option<String>,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EditOutcome {
    Applied,
    /// Its message was sent, but the IE or the value does not fit. The run went on without it.
    Refused(String),
    /// Its message was never sent.
    Unmatched(String),
}

impl EditOutcome {
    /// Why the edit had no effect.
    pub fn problem(&self) -> Option<&str> {
        match self {
            EditOutcome::Applied => None,
            EditOutcome::Refused(problem) | EditOutcome::Unmatched(problem) => Some(problem),
        }
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for StepStatus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(f)
    }
}
