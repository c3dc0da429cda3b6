//! The core's part in a move from 5GS to EPS, and in reaching an idle UE.

mod handover;
mod idle_mode;
mod paging;

use handover_engine::Flow;

use crate::support::{Run, run_flow, value, what_if};

const FLOW: &str = "eps-fallback-handover";
const NOTIFICATION: &str = "Nudm_UECM_DeregistrationNotification Request";
const RELEASE: &str = "Nsmf_PDUSession_ReleaseSMContext Request";
const UPDATE: &str = "Nsmf_PDUSession_UpdateSMContext Request";

/// The flow's network, with pieces of its text replaced and no steps to follow.
fn variant(replacements: &[(&str, &str)], changes: &[&str]) -> Run {
    let flow = Flow::built_in(FLOW).unwrap();
    let mut text = flow.text.split_once("\npurposes:").unwrap().0.to_owned();
    for (old, new) in replacements {
        assert!(text.contains(old), "the flow has no {old}");
        text = text.replace(old, new);
    }
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

/// The IE's value in each sending of a message from one node to another that has it.
fn values(run: &Run, from: &str, to: &str, message: &str, ie: &str) -> Vec<String> {
    let events = run.between(from, to, message);
    events.iter().filter_map(|(_, event)| value(event, message, ie)).collect()
}

fn first(run: &Run, message: &str) -> usize {
    run.sent(message).first().unwrap_or_else(|| panic!("{message} is not sent\n{run}")).0
}

/// The keys of a table's rows at the end of the run.
fn rows(run: &Run, node: &str, table: &str) -> Vec<String> {
    let tables = run.0.state(run.lane(node), Some(run.end()));
    let rows = tables.iter().filter(|own| own.title == table).flat_map(|own| &own.rows);
    rows.map(|row| row[0].clone()).collect()
}

/// The call is up in EPS, on a third bearer, and 5GS holds nothing of the UE.
fn assert_call_in_eps(run: &Run) {
    assert_eq!(run.broken(), [""; 0], "{run}");
    assert!(run.titled("Call failed").is_empty() && !run.sent("ACK").is_empty(), "{run}");
    assert_eq!(rows(run, "S-GW", "EPS bearers"), ["5", "6", "7"]);
    assert_eq!(rows(run, "UDM", "Serving nodes"), ["MME"]);
    for (node, table) in
        [("AMF", "PDU session routing"), ("AMF", "Move to EPS"), ("MME", "Arrival from 5GS")]
    {
        assert_eq!(rows(run, node, table), [""; 0], "{table}");
    }
}
