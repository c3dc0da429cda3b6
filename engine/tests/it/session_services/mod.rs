//! The nodes that serve the SMF (UPF, UDM+HSS, PCF and CHF), and the handover from 5GS to Wi-Fi.

mod charging;
mod handover;
mod policy;
mod subscriber;
mod upf;

use handover_engine::Flow;

use crate::support::{Run, run_flow, value, what_if};

const FLOW: &str = "5gs-to-wifi";

fn run(changes: &[&str]) -> Run {
    crate::support::run(FLOW, changes)
}

/// Runs the flow with parts of its file replaced.
fn variant(replacements: &[(&str, &str)], changes: &[&str]) -> Run {
    run_flow(&Flow::parse(&rewritten(replacements)).unwrap(), &what_if(changes))
}

fn rewritten(replacements: &[(&str, &str)]) -> String {
    replacements.iter().fold(Flow::built_in(FLOW).unwrap().text.to_string(), |text, (old, new)| {
        assert!(text.contains(old), "the flow has no {old}");
        text.replacen(old, new, 1)
    })
}

/// An IE's value in each sending of a message, the preamble's included; empty where it is absent.
fn values(run: &Run, message: &str, ie: &str) -> Vec<String> {
    let events = run.0.events.iter().filter(|event| event.carries(message));
    events.map(|event| value(event, message, ie).unwrap_or_default()).collect()
}

/// The status and application error of the first response of this name that has one.
fn problem(run: &Run, response: &str) -> String {
    let mut answers =
        values(run, response, ":status").into_iter().zip(values(run, response, "cause"));
    let (status, cause) =
        answers.find(|(_, cause)| !cause.is_empty()).unwrap_or_else(|| panic!("{run}"));
    format!("{} {cause}", &status[..3])
}

/// One column of a node's table, just after an event.
fn column(run: &Run, event: usize, node: &str, table: &str, heading: &str) -> Vec<String> {
    let tables = run.0.state(run.lane(node), Some(event));
    let Some(table) = tables.iter().find(|other| other.title == table) else { return Vec::new() };
    let index = table.columns.iter().position(|other| *other == heading).expect("no such column");
    table.rows.iter().map(|row| row[index].clone()).collect()
}

/// Why the downlink and the uplink probe stop at the end; empty for one that arrives.
fn stops(run: &Run) -> Vec<String> {
    run.0.probes(run.end()).iter().map(|probe| probe.stopped.clone().unwrap_or_default()).collect()
}
