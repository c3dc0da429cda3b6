//! Holding a test case's messages against those of a run.

use serde::Serialize;

use super::block::after_prefix;
use super::drawing::in_order;
use super::model::{Written, WrittenStep};
use super::names::is_spelling_of;
use crate::review::align;
use crate::trace::{Event, EventKind, Fate, Finding, LaneGroup, Phase, StepStatus, Trace};

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Alignment {
    /// The run's title.
    pub flow: String,
    /// One for each arrow of the test case, but those with the verdict F.
    pub pairs: Vec<Pair>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Pair {
    pub step: String,
    /// Index into the test case's events.
    pub event: usize,
    /// Index into the run's events.
    pub run_event: Option<usize>,
    /// What the run has there, or why it has nothing.
    pub found: String,
}

/// Gives each step with an arrow its status in the run, and adds a finding for each departure.
pub(super) fn hold_against(case: &Written, trace: &mut Trace, run: &Trace) -> Alignment {
    let rows = in_order(case);
    let at_ue: Vec<(usize, &Event)> = (run.events.iter().enumerate())
        .filter(|(_, event)| event.phase == Phase::Main && event.fate == Fate::Delivered)
        .filter(|(_, event)| is_ue(run, event.from) != is_ue(run, event.to))
        .collect();
    let mut pairs = Vec::new();
    // Each table keeps its own order, whatever the others do meanwhile.
    for table in &case.behaviours {
        let own = rows.iter().zip(&trace.steps).enumerate();
        let arrows: Vec<(usize, &WrittenStep, usize, &Event)> = own
            .filter(|(_, ((of, step), _))| std::ptr::eq(*of, table) && step.verdict != Some('F'))
            .flat_map(|(index, ((_, written), step))| {
                step.rows.iter().filter_map(move |row| Some((index, *written, row.event?)))
            })
            .filter_map(|(index, step, at)| Some((index, step, at, trace.events.get(at)?)))
            .filter(|(.., event)| event.kind == EventKind::Message && !event.layers().is_empty())
            .collect();
        let partners = align(arrows.len(), at_ue.len(), |arrow, found| {
            let Some(((_, step, _, written), (_, found))) = arrows.get(arrow).zip(at_ue.get(found))
            else {
                return 0;
            };
            let is_same_way = is_ue(trace, written.from) == is_ue(run, found.from);
            // A step that must be there outweighs one that may.
            u8::from(is_same_way) * likeness(written, found) * if is_optional(step) { 1 } else { 3 }
        });
        for ((index, step, event, written), partner) in arrows.into_iter().zip(partners) {
            let partner = partner.and_then(|partner| at_ue.get(partner));
            let (status, found) = outcome(run, step, written, partner.map(|(_, found)| *found));
            let run_event = partner.map(|(index, _)| *index);
            pairs.push((index, status, Pair { step: step.id.clone(), event, run_event, found }));
        }
    }
    pairs.sort_by_key(|(.., pair)| pair.event);
    for (index, status, pair) in &pairs {
        let Some(step) = trace.steps.get_mut(*index) else { continue };
        let agrees = step.status == StepStatus::Written || step.status == *status;
        step.status = if agrees { *status } else { StepStatus::Partial };
        if *status != StepStatus::Executed {
            step.reason = Some(pair.found.clone());
        }
        if matches!(status, StepStatus::Missed | StepStatus::Partial) {
            trace.findings.push(Finding { step: Some(step.id.clone()), text: pair.found.clone() });
        }
    }
    Alignment { flow: run.title.clone(), pairs: pairs.into_iter().map(|(.., pair)| pair).collect() }
}

fn is_ue(trace: &Trace, lane: usize) -> bool {
    trace.lanes.get(lane).is_some_and(|lane| lane.group == LaneGroup::Ue)
}

fn is_optional(step: &WrittenStep) -> bool {
    step.printed.as_ref().is_some_and(|span| span.first.is_in_a_branch())
        || after_prefix(&step.text, "if ").is_some()
}

/// 2 if it carries every message named, and 1 if it has the innermost in another carrier.
fn likeness(written: &Event, found: &Event) -> u8 {
    let carries =
        |name: &str| found.layers().iter().any(|layer| is_spelling_of(name, &layer.message));
    let mut carried = written.layers().iter().rev().map(|layer| carries(&layer.message));
    if carried.next() == Some(true) { 1 + u8::from(carried.all(|is| is)) } else { 0 }
}

fn outcome(
    run: &Trace,
    step: &WrittenStep,
    written: &Event,
    found: Option<&Event>,
) -> (StepStatus, String) {
    let Some(found) = found else {
        return if is_optional(step) {
            (StepStatus::Skipped, "the run does not take this branch".to_owned())
        } else {
            (StepStatus::Missed, format!("the run has no {} here", written.title))
        };
    };
    let names: Vec<&str> = found.layers().iter().map(|layer| layer.message.as_ref()).collect();
    let (from, to) = (run.lane_name(found.from), run.lane_name(found.to));
    let told = format!("{from} → {to}: {}", names.join(" + "));
    if likeness(written, found) == 2 {
        (StepStatus::Executed, told)
    } else {
        (StepStatus::Partial, format!("the run carries it otherwise: {told}"))
    }
}
