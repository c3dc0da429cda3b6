//! The mutation sweep: every IE of every message of every flow is changed and removed, and every
//! message dropped. It is a binary of its own so that it is quick to optimise.
//! docs/robustness.md has the commands.

#![cfg(test)]

#[path = "../it/layers.rs"]
mod layers;
mod mutations;
mod totals;

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::{env, thread};

use handover_engine::inspect::Inspection;
use handover_engine::{Flow, Trace, WhatIf};

use mutations::{Target, targets};
use totals::{Subject, Totals};

#[derive(Clone, Copy)]
enum Scope {
    /// Every Nth field, counted through all messages.
    Every(usize),
    /// New values for the mandatory IEs, until each has shown an effect.
    MandatoryIes,
}

/// `first` is the number of the target's first field.
fn sweep_message(totals: &mut Totals, scope: Scope, job: (&Flow, &Trace, &Target, usize)) {
    let (flow, baseline, target, first) = job;
    let tree = &Inspection::of(baseline, target.event).trees[target.layer];
    for (index, indexes) in target.places().iter().enumerate() {
        let ie = target.mandatory_ie(indexes);
        let is_wanted = |totals: &Totals| match scope {
            Scope::Every(nth) => (first + index).is_multiple_of(nth),
            Scope::MandatoryIes => ie.as_ref().is_some_and(|ie| !totals.is_known_to_matter(ie)),
        };
        if !is_wanted(totals) {
            continue;
        }
        let subject = Subject { flow, baseline, target, indexes, is_unread: tree.is_unread(index) };
        for mutation in target.mutations(indexes) {
            if is_wanted(totals) && (mutation.is_value || matches!(scope, Scope::Every(_))) {
                totals.try_out(&subject, mutation);
            }
        }
    }
}

fn sweep(scope: Scope) -> Totals {
    let filter = env::var("HANDOVER_SWEEP").unwrap_or_default();
    let flows = Flow::all().unwrap().into_iter().filter(|flow| flow.id.contains(&filter));
    let runs: Vec<_> = flows.map(|flow| (flow.run(&WhatIf::default()).unwrap(), flow)).collect();
    // The flows share most of their preambles, and the same bytes to the same node go the same way.
    let mut tried = BTreeSet::new();
    let (mut jobs, mut fields) = (Vec::new(), 0);
    for (baseline, flow) in &runs {
        for target in targets(baseline) {
            let is_preamble = target.selector.starts_with("preamble:");
            if !is_preamble
                || tried.insert((target.selector.clone(), target.message.encode().unwrap()))
            {
                let first = fields;
                fields += target.places().len();
                jobs.push((flow, baseline, target, first));
            }
        }
    }
    let (queue, all) = (Mutex::new(jobs.iter()), Mutex::new(Totals::default()));
    let next = || queue.lock().unwrap().next();
    let work = || {
        let mut totals = Totals::default();
        while let Some((flow, baseline, target, first)) = next() {
            if first / 5000 != (first + target.places().len()) / 5000 {
                eprintln!("at field {first} of {fields}, in {}", flow.id);
            }
            sweep_message(&mut totals, scope, (flow, baseline, target, *first));
        }
        all.lock().unwrap().add(totals);
    };
    let cores = thread::available_parallelism().unwrap().get();
    thread::scope(|threads| (0..cores).for_each(|_| _ = threads.spawn(work)));
    all.into_inner().unwrap()
}

#[test]
fn a_sample_of_mutations_is_sound() {
    sweep(Scope::Every(499)).assert_sound();
}

fn report(scope: Scope) {
    let totals = sweep(scope);
    println!("{totals}");
    totals.assert_sound();
}

#[test]
#[ignore = "takes many minutes even when optimised"]
fn every_mutation_is_sound() {
    let stride = env::var("HANDOVER_SWEEP_STRIDE").map_or(1, |stride| stride.parse().unwrap());
    report(Scope::Every(stride));
}

#[test]
#[ignore = "takes a minute or two when optimised"]
fn mandatory_ies_without_effect() {
    report(Scope::MandatoryIes);
}
