//! The mutation sweep: every IE of every message of every flow is changed and removed, and every
//! message dropped. docs/development.md has the command for the whole of it.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use handover_engine::trace::{EditOutcome, Event};
use handover_engine::{Flow, Trace, WhatIf};
use handover_wire::schema::{Notation, Shape};
use handover_wire::{Field, Message, Place, Value};

use crate::support::{layers, what_if};

/// A message of a flow's run, under the name that an edit gives it.
struct Target {
    selector: String,
    message: Message,
}

/// Each message once, at the first link that carries it.
fn targets(trace: &Trace) -> Vec<Target> {
    let mut seen = BTreeSet::new();
    let all = trace.events.iter().enumerate().flat_map(|(index, event)| {
        let layers = layers(event).into_iter().enumerate();
        layers.map(move |(depth, layer)| Target {
            selector: trace.selector(index, depth).unwrap(),
            message: layer.message,
        })
    });
    all.filter(|target| seen.insert(target.selector.clone())).collect()
}

/// Boundary values and other named ones.
fn other_values(field: &Field) -> Vec<String> {
    let mut values: Vec<String> = match (&field.def.shape, &field.value) {
        (Shape::Number(number), Value::Number(now)) => {
            let named = number
                .names
                .iter()
                .map(|(value, _)| i128::from(*value))
                .filter(|value| value != now);
            let step = (number.names.len() / 4).max(1);
            let unnamed = [number.min.into(), number.max, now + 1]
                .into_iter()
                .filter(|_| number.notation != Notation::Enumerated);
            let numbers: BTreeSet<i128> =
                named.step_by(step).chain(unnamed).filter(|value| number.admits(*value)).collect();
            numbers
                .into_iter()
                .map(|value| Field::new(field.def, Value::Number(value)).literal())
                .collect()
        }
        (_, Value::Bytes(bytes)) => {
            ["00", "ff"].map(|octet| format!("0x{}", octet.repeat(bytes.len()))).into()
        }
        (_, Value::Bits(bits)) => {
            ["0", "1"].map(|bit| format!("'{}'B", bit.repeat(bits.len))).into()
        }
        (_, Value::Address(address)) if address.is_ipv4() => {
            ["0.0.0.0", "10.0.0.2", "192.0.2.99"].map(str::to_owned).into()
        }
        (_, Value::Address(_)) => ["::", "2001:db8:99::1"].map(str::to_owned).into(),
        (_, Value::Text(text)) => {
            let last = text.char_indices().last().map_or(0, |(index, _)| index);
            vec![
                format!("{}8", &text[..last]),
                "ims".to_owned(),
                "999-99".to_owned(),
                String::new(),
            ]
        }
        _ => Vec::new(),
    };
    values.retain(|value| field.def.parse(value).is_ok_and(|value| value != field.value));
    values
}

/// The changes to try on the field at `indexes`; on the root, dropping the message.
fn changes(target: &Target, indexes: &[usize]) -> Vec<String> {
    let Target { selector, message } = target;
    let field = message.at(indexes).unwrap();
    if indexes.is_empty() {
        return vec![format!("drop {selector}")];
    }
    if field.def.computed || field.def.spare {
        return Vec::new();
    }
    let path = message.path_to(&Place { indexes: indexes.to_vec(), missing: Vec::new() });
    let edits =
        other_values(field).into_iter().map(|value| format!("edit {selector}/{path}={value}"));
    edits.chain([format!("remove {selector}/{path}")]).collect()
}

fn places(target: &Target) -> Vec<Vec<usize>> {
    let mut places = Vec::new();
    target.message.walk(&mut |indexes, _| places.push(indexes.to_vec()));
    places
}

#[derive(Default)]
struct Totals {
    runs: usize,
    refused: usize,
    panics: Vec<String>,
    endless: Vec<String>,
    /// By message and mandatory IE: whether another value for it ever changed what a node did or held.
    effects: BTreeMap<(String, String), bool>,
}

/// What the nodes did and held, apart from passing on the changed bytes.
fn behaviour(trace: &Trace, changed: &str) -> impl PartialEq + use<> {
    let carries_it = |index: usize, event: &Event| {
        (0..event.layers().len())
            .any(|layer| trace.selector(index, layer).as_deref() == Some(changed))
    };
    let name = changed.rsplit(':').next().unwrap().split('#').next().unwrap();
    let events = trace.events.iter().enumerate().map(|(index, event)| {
        let bytes = event
            .pdu
            .as_ref()
            .filter(|_| !(event.carries(name) && carries_it(index, event)))
            .map(|pdu| pdu.bytes.clone());
        let states = [event.to].map(|lane| trace.state(lane, Some(index)).to_vec());
        (event.from, event.to, event.text.clone(), bytes, states)
    });
    events.collect::<Vec<_>>()
}

impl Totals {
    fn try_place(&mut self, flow: &Flow, baseline: &Trace, target: &Target, indexes: &[usize]) {
        let message = &target.message;
        let top = indexes.first().map(|index| &message.children[*index]);
        let mandatory = top
            .filter(|top| message.def.member(top.def).is_some_and(|member| member.is_mandatory()));
        for change in changes(target, indexes) {
            let what_if = what_if(&[&change]);
            self.runs += 1;
            let Ok(trace) = catch_unwind(AssertUnwindSafe(|| flow.run(&what_if).unwrap())) else {
                self.panics.push(format!("{}: {change}", flow.id));
                continue;
            };
            assert!(
                !matches!(trace.edits[0], EditOutcome::Unmatched(_)),
                "{}: {change} matches nothing",
                flow.id
            );
            if trace.findings.iter().any(|finding| finding.text.starts_with("The run was stopped"))
            {
                self.endless.push(format!("{}: {change}", flow.id));
            }
            if trace.edits[0] != EditOutcome::Applied {
                self.refused += 1;
            } else if let Some(ie) = mandatory.filter(|_| change.starts_with("edit")) {
                let effect = self
                    .effects
                    .entry((message.name().to_owned(), ie.name().to_owned()))
                    .or_default();
                *effect = *effect
                    || behaviour(&trace, &target.selector) != behaviour(baseline, &target.selector);
            }
        }
    }

    /// Tries every `stride`th field, of the flows whose id holds `filter`.
    fn sweep(stride: usize, filter: &str) -> Totals {
        let mut totals = Totals::default();
        let mut count = 0;
        // The flows share most of their preambles, and the same bytes to the same node go the same way.
        let mut tried = BTreeSet::new();
        for flow in Flow::all().unwrap().iter().filter(|flow| flow.id.contains(filter)) {
            let baseline = flow.run(&WhatIf::default()).unwrap();
            for target in targets(&baseline) {
                if target.selector.starts_with("preamble:")
                    && !tried.insert((target.selector.clone(), target.message.encode().unwrap()))
                {
                    continue;
                }
                for indexes in places(&target) {
                    count += 1;
                    if count % stride == 0 {
                        totals.try_place(flow, &baseline, &target, &indexes);
                    }
                }
            }
        }
        totals
    }

    fn assert_every_run_ended(&self) {
        assert!(self.runs > self.refused);
        assert!(
            self.panics.is_empty() && self.endless.is_empty(),
            "panics: {:#?}\nendless: {:#?}",
            self.panics,
            self.endless
        );
    }
}

#[test]
fn a_sample_of_mutations_ends_without_a_panic() {
    Totals::sweep(499, "").assert_every_run_ended();
}

#[test]
#[ignore = "takes minutes even when optimised"]
fn every_mutation_ends_without_a_panic() {
    let stride = std::env::var("HANDOVER_SWEEP_STRIDE").map_or(1, |stride| stride.parse().unwrap());
    let totals = Totals::sweep(stride, &std::env::var("HANDOVER_SWEEP").unwrap_or_default());
    let inert: Vec<_> = totals.effects.iter().filter(|(_, effect)| !**effect).collect();
    inert.iter().for_each(|((message, ie), _)| println!("no effect: {message}/{ie}"));
    let Totals { runs, refused, panics, endless, effects } = &totals;
    println!(
        "{runs} runs, {refused} edits refused, {} panics, {} at the event bound",
        panics.len(),
        endless.len()
    );
    println!("{} of {} mandatory IEs have an effect", effects.len() - inert.len(), effects.len());
    totals.assert_every_run_ended();
}
