//! Whether a run works, and showing that it does not without saying why.

use crate::trace::{Finding, Judgement, Probe, Step, StepStatus, Trace};

const UNNAMED_CHECK: &str = "a check does not hold";

/// What is wrong with a run. It works if nothing is. `sound` is a run of the same flow that works.
///
/// Verdicts and invariants can be satisfied by leaving out what they would judge. So each data
/// network must still be there and, where there are no verdicts, each step must still happen.
pub(super) fn symptoms(run: &Trace, sound: &Trace) -> Vec<String> {
    let verdicts = run.verdicts.iter().filter(|verdict| verdict.judgement != Judgement::Pass);
    let verdicts = verdicts.map(|verdict| {
        let place = verdict.step.as_ref().map(|step| format!(" at step {step}"));
        let (purpose, judgement) = (verdict.purpose, verdict.judgement);
        let place = place.unwrap_or_default();
        format!("Test purpose {purpose}: {judgement}{place} ({}).", verdict.reason)
    });
    let invariants = run.invariants.iter().filter_map(|invariant| {
        Some(format!("{} is broken: {}.", invariant.id, invariant.breaches.first()?))
    });
    let mut symptoms: Vec<String> = verdicts.chain(invariants).collect();
    if symptoms.is_empty() {
        symptoms.extend(lost_network(run, sound));
        symptoms.extend(missed_step(run, sound).filter(|_| run.verdicts.is_empty()));
    }
    symptoms
}

fn lost_network(run: &Trace, sound: &Trace) -> Option<String> {
    fn at_the_end(trace: &Trace) -> &[Probe] {
        trace.probes(trace.events.len())
    }
    let is_lost = |had: &&Probe| at_the_end(run).iter().all(|probe| probe.dnn != had.dnn);
    let lost = at_the_end(sound).iter().find(is_lost)?;
    Some(format!("The UE ends without a session to {}.", lost.dnn))
}

fn missed_step(run: &Trace, sound: &Trace) -> Option<String> {
    let (step, _) = run
        .steps
        .iter()
        .zip(&sound.steps)
        .find(|(step, usual)| is_missed(step) && usual.status == StepStatus::Executed)?;
    Some(format!("Step {} is missed: {}.", step.id, step.reason.as_ref()?))
}

fn is_missed(step: &Step) -> bool {
    matches!(step.status, StepStatus::Missed | StepStatus::Partial)
}

/// Takes out every sign of the first `hidden` edits but what the nodes made of them.
pub(super) fn conceal(mut trace: Trace, hidden: usize) -> Trace {
    trace.edits.drain(..hidden.min(trace.edits.len()));
    for event in &mut trace.events {
        event.edits = event.edits.iter().filter_map(|edit| edit.checked_sub(hidden)).collect();
    }
    // A check names its IE and the right value.
    trace.findings.retain(|finding| finding.step.is_none());
    for step in &mut trace.steps {
        let checks = step.rows.iter_mut().flat_map(|row| std::mem::take(&mut row.checks));
        let has_failed = checks.filter(|check| !check.holds).count() > 0;
        let missed = step.reason.clone().filter(|_| is_missed(step));
        let Some(text) = missed.or(has_failed.then(|| UNNAMED_CHECK.to_owned())) else { continue };
        for verdict in &mut trace.verdicts {
            if verdict.step.as_ref() == Some(&step.id) && !is_missed(step) {
                UNNAMED_CHECK.clone_into(&mut verdict.reason);
            }
        }
        trace.findings.push(Finding { step: Some(step.id.clone()), text });
    }
    trace
}
