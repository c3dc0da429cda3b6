//! A verdict for each test purpose, from the steps that serve it.

use super::steps::complaints;
use crate::flow::Purpose;
use crate::trace::{Judgement, Step, StepStatus, Verdict};

pub(crate) fn verdicts(purposes: &[Purpose], steps: &[Step]) -> Vec<Verdict> {
    purposes.iter().map(|purpose| verdict(purpose, steps)).collect()
}

fn verdict(purpose: &Purpose, steps: &[Step]) -> Verdict {
    let is_condition = |step: &Step| purpose.given.iter().any(|id| id.value == step.id);
    let is_check = |step: &Step| step.purpose == Some(purpose.id.value);
    // The first thing to go wrong decides: what the UE does after a failed condition proves nothing.
    let wrong = steps
        .iter()
        .filter(|step| is_condition(step) || is_check(step))
        .find_map(|step| Some((step, complaints(step).next()?)));
    let checked = steps.iter().any(|step| is_check(step) && step.status == StepStatus::Executed);
    let (judgement, reason) = match &wrong {
        Some((step, complaint)) if is_check(step) => (Judgement::Fail, complaint.clone()),
        Some((_, complaint)) => {
            (Judgement::Inconclusive, format!("its condition was never set up: {complaint}"))
        }
        None if checked => (Judgement::Pass, String::new()),
        None => (Judgement::Inconclusive, "none of its checks applies to this run".to_owned()),
    };
    Verdict {
        purpose: purpose.id.value,
        judgement,
        text: purpose.text.clone(),
        reason,
        step: wrong.map(|(step, _)| step.id.clone()),
    }
}
