//! The MME, the S-GW and the UE's EPS NAS.

mod attach;
mod bearers;
mod clauses;
mod diameter;
mod handover;
mod mobility;
mod recovery;

use handover_engine::Flow;

use crate::support::{Run, run_flow, value, what_if};

/// Runs a UE that has attached over LTE with an internet connection, and then opened one to the IMS.
fn on_lte(stimuli: &str, changes: &[&str]) -> Run {
    let text = format!(
        "format: 1
id: on-lte
title: On LTE
source: {{ document: TS 23.401 }}
parameters:
  n26: {{ about: Whether the MME has N26., values: [on, off], default: on }}
setup:
  nodes: [UE, eNB, ePDG, MME, S-GW, SMF, UPF, PCF, AAA, UDM]
  cells:
    - {{ name: LTE, access: eutra, state: serving }}
    - {{ name: WLAN, access: wlan, state: serving }}
  ue: {{ wlan: ePDG, prefer: [eutra] }}
  mme: {{ n26: $n26 }}
  pcf: {{ rules: [{{ id: voice, dnn: ims, on-push: on, filters: 8 }}] }}
preamble: [switch-on, {{ connect: {{ dnn: internet }} }}, {{ connect: {{ dnn: ims }} }}]
stimuli: [{stimuli}]
"
    );
    run_flow(&Flow::parse(&text).unwrap_or_else(|error| panic!("{error}")), &what_if(changes))
}

#[track_caller]
fn assert_value(run: &Run, message: &str, ie: &str, expected: &str) {
    assert_eq!(run.value(message, ie), expected, "{message}/{ie}\n{run}");
}

/// The IE's value in the first such message between two nodes.
#[track_caller]
fn value_between(run: &Run, from: &str, to: &str, message: &str, ie: &str) -> String {
    let sent = run.between(from, to, message);
    let found = sent.first().and_then(|(_, event)| value(event, message, ie));
    found.unwrap_or_else(|| panic!("no {ie} in {message} from {from} to {to}\n{run}"))
}

/// The first cells of a node's table at the end of the run.
fn keys(run: &Run, node: &str, title: &str) -> Vec<String> {
    let tables = run.0.state(run.lane(node), Some(run.end())).iter();
    tables
        .filter(|table| table.title == title)
        .flat_map(|table| &table.rows)
        .map(|row| row[0].clone())
        .collect()
}

#[track_caller]
fn assert_tidy(run: &Run) {
    let broken = run.broken();
    assert!(
        !broken.contains(&"no-stale-state") && !broken.contains(&"procedure-complete"),
        "{run}"
    );
}
