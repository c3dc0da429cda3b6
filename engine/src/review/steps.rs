//! Binding the source's step table to the events of a trace.

use std::collections::BTreeSet;

use handover_wire::{Layer, same_name};

use super::align;
use super::checks::check;
use crate::flow::{Expectation, StepSpec};
use crate::sim::NodeId;
use crate::trace::{Event, EventKind, Fate, Finding, Phase, Row, Step, StepStatus, Trace};

/// Fills in the trace's steps, marks each bound event, and adds a finding for what is missed or wrong.
pub(crate) fn bind_steps(trace: &mut Trace, specs: &[StepSpec]) {
    let mut bound: Vec<Vec<Option<usize>>> =
        specs.iter().map(|spec| vec![None; spec.expect.len()]).collect();
    let threads: BTreeSet<_> =
        specs.iter().map(|spec| (spec.phase == Phase::Main, &spec.thread)).collect();
    for (is_main, thread) in threads {
        let in_thread = |spec: &StepSpec| {
            (spec.phase == Phase::Main, &spec.thread) == (is_main, thread) && spec.is_expected()
        };
        let rows: Vec<_> = specs
            .iter()
            .zip(&mut bound)
            .filter(|(spec, _)| in_thread(spec))
            .flat_map(|(spec, slots)| {
                spec.expect.iter().zip(slots).map(move |(row, slot)| (spec, row, slot))
            })
            .collect();
        let events: Vec<_> = trace
            .events
            .iter()
            .enumerate()
            .filter(|(_, event)| (event.phase == Phase::Main) == is_main)
            .collect();
        let routes: Vec<_> = rows.iter().map(|(_, row, _)| route(trace, row)).collect();
        // A row that must be there outweighs two that may.
        let partners = align(rows.len(), events.len(), |row, event| match &rows[row] {
            _ if !routes[row].fits(events[event].1) => 0,
            (_, row, _) if !fulfils(trace, events[event].1, row) => 0,
            (spec, row, _) if spec.only_if.is_some() || row.optional => 1,
            _ => 3,
        });
        for ((_, _, slot), partner) in rows.into_iter().zip(partners) {
            *slot = partner.map(|partner| events[partner].0);
        }
    }
    trace.steps =
        specs.iter().zip(bound).map(|(spec, events)| judge(trace, spec, events)).collect();
    for step in &trace.steps {
        for row in &step.rows {
            let Some(event) = row.event.and_then(|event| trace.events.get_mut(event)) else {
                continue;
            };
            event.steps.push(step.id.clone());
            if step.thread.is_none() || event.step_label.is_empty() {
                event.step_label.clone_from(&row.label);
            }
        }
        trace
            .findings
            .extend(complaints(step).map(|text| Finding { step: Some(step.id.clone()), text }));
    }
}

/// The lanes that a row names, if it does.
struct Route(Option<usize>, Option<usize>);

impl Route {
    fn fits(&self, event: &Event) -> bool {
        self.0.is_none_or(|from| from == event.from) && self.1.is_none_or(|to| to == event.to)
    }
}

fn route(trace: &Trace, row: &Expectation) -> Route {
    let lane = |node: NodeId| {
        trace.lanes.iter().position(|lane| lane.name == node.name()).unwrap_or(usize::MAX)
    };
    Route(row.from.or(row.node).map(lane), row.to.map(lane))
}

fn fulfils(trace: &Trace, event: &Event, row: &Expectation) -> bool {
    if event.kind != EventKind::Message {
        return row
            .title()
            .is_some_and(|(kind, title)| kind == event.kind && same_name(title, &event.title));
    }
    !row.message.is_empty()
        && (event.fate == Fate::Delivered || row.may_be_lost)
        && row.message.iter().all(|name| event.carries(&name.value))
        && (row.with.is_empty() || {
            let layers = layers_from(event, row);
            row.with.iter().all(|(path, expected)| check(trace, &layers, path, expected).holds)
        })
}

/// The event's layers, those from the row's first message on coming first.
fn layers_from(event: &Event, row: &Expectation) -> Vec<Layer> {
    let mut layers = event.pdu.as_ref().map(|pdu| pdu.dissect()).unwrap_or_default();
    let named = row.message.first().and_then(|name| {
        layers.iter().position(|layer| same_name(layer.message.name(), &name.value))
    });
    layers.rotate_left(named.unwrap_or(0));
    layers
}

fn judge(trace: &Trace, spec: &StepSpec, events: Vec<Option<usize>>) -> Step {
    let rows = spec.expect.iter().zip(&events).map(|(row, event)| {
        let checked =
            event.and_then(|event| trace.events.get(event)).filter(|_| !row.check.is_empty());
        let checks = checked.map(|event| {
            let layers = layers_from(event, row);
            row.check.iter().map(|(path, expected)| check(trace, &layers, path, expected)).collect()
        });
        Row {
            label: row.number.clone().unwrap_or_else(|| spec.id.value.clone()),
            expected: row.to_string(),
            text: row.text.clone(),
            event: *event,
            checks: checks.unwrap_or_default(),
        }
    });
    let absent = spec
        .expect
        .iter()
        .zip(&events)
        .find(|(row, event)| event.is_none() && !row.optional)
        .map(|(row, _)| row);
    let begun = events.iter().any(Option::is_some);
    let (status, reason) = match (&spec.misprint, &spec.skipped, &spec.only_if, absent) {
        (Some(why), ..) => (StepStatus::Misprint, Some(why.clone())),
        (_, Some(why), ..) => (StepStatus::Skipped, Some(why.clone())),
        (_, _, Some(condition), _) if !begun => {
            (StepStatus::Skipped, Some(format!("it happens only if {condition}")))
        }
        (.., Some(row)) => (
            if begun { StepStatus::Partial } else { StepStatus::Missed },
            Some(format!("not seen: {row}")),
        ),
        _ => (StepStatus::Executed, None),
    };
    Step {
        id: spec.id.value.clone(),
        status,
        text: spec.text.clone(),
        reason,
        procedure: spec.procedure_title.clone(),
        thread: spec.thread.clone(),
        purpose: spec.purpose.as_ref().map(|purpose| purpose.value),
        rows: rows.collect(),
        errata: spec.errata.clone(),
        unconfirmed: spec.unconfirmed.clone(),
    }
}

/// What is wrong with a step: a part of it not seen, or a check that does not hold.
pub(super) fn complaints(step: &Step) -> impl Iterator<Item = String> {
    let missed = step
        .reason
        .clone()
        .filter(|_| matches!(step.status, StepStatus::Missed | StepStatus::Partial));
    let broken = step.rows.iter().flat_map(|row| &row.checks).filter(|check| !check.holds);
    missed.into_iter().chain(
        broken.map(|check| {
            format!("{} is {}; it should be {}", check.ie, check.found, check.expected)
        }),
    )
}
