//! An exercise as it is put to a learner.

use super::Link;
use super::fault::Fault;
use super::predict::Prediction;
use crate::edit::Edit;
use crate::error::Error;
use crate::flow::WhatIf;
use crate::trace::Trace;

/// Its public members give nothing away but the hints.
#[derive(Debug)]
#[non_exhaustive]
pub struct Puzzle {
    pub question: String,
    /// What differs from the flow as it comes, and is no secret.
    pub given: WhatIf,
    /// What a prediction chooses from.
    pub messages: Vec<String>,
    pub receivers: Vec<String>,
    /// The mildest first.
    pub hints: Vec<String>,
    /// The event of [`Puzzle::run`] to look at first.
    pub start: usize,
    /// Another seed gives another fault.
    pub varies: bool,
    pub(super) secret: Secret,
}

#[derive(Debug)]
pub(super) enum Secret {
    Prediction(Prediction),
    Fault(Box<Fault>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// One of [`Puzzle::messages`] and one of [`Puzzle::receivers`].
    Next { message: String, receiver: String },
    /// The fault is in the IE that this edit names, whatever the edit would do to it.
    Fault(Edit),
    /// These edits, on top of the fault, make the run work.
    Repair(Vec<Edit>),
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Feedback {
    pub is_right: bool,
    pub text: String,
    /// From cause to effect.
    pub chain: Vec<Link>,
    /// After a fault is named: its tree and its IE in the first link's
    /// [`Inspection`](crate::inspect::Inspection).
    pub ie: Option<(usize, usize)>,
    /// What is wrong at the end of that run.
    pub symptoms: Vec<String>,
    /// The run that the chain is in. After a right answer nothing is hidden, and this is for
    /// [`Flow::run`](crate::Flow::run). After a wrong one, its edits are for [`Puzzle::run`].
    pub run: WhatIf,
}

impl Puzzle {
    /// What the learner may see of the run with these edits of their own.
    pub fn run(&self, edits: &[Edit]) -> Result<Trace, Error> {
        match &self.secret {
            Secret::Prediction(prediction) if edits.is_empty() => Ok(prediction.shown()),
            Secret::Prediction(_) => Err(Error::new("Answer first, then edit.")),
            Secret::Fault(fault) => fault.shown(edits),
        }
    }

    pub fn judge(&self, answer: &Answer) -> Result<Feedback, Error> {
        match (&self.secret, answer) {
            (Secret::Prediction(prediction), Answer::Next { message, receiver }) => {
                Ok(prediction.judge(message, receiver))
            }
            (Secret::Fault(fault), Answer::Repair(edits)) => fault.judge_repair(edits),
            (Secret::Fault(fault), Answer::Fault(named)) if fault.can_be_named => {
                Ok(fault.judge_name(named))
            }
            _ => Err(Error::new("this is an answer to another kind of exercise")),
        }
    }

    /// One of the answers that [`Puzzle::judge`] takes as right.
    pub fn solution(&self) -> Result<Answer, Error> {
        match &self.secret {
            Secret::Prediction(prediction) => Ok(prediction.solution()),
            Secret::Fault(fault) => fault.solution(),
        }
    }
}
