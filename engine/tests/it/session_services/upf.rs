//! N4 and forwarding (TS 29.244).

use super::{column, stops, values};
use crate::support::Run;

const REQUEST: &str = "PFCP Session Modification Request";
const RESPONSE: &str = "PFCP Session Modification Response";

/// With no third rule, each request has the default rule's PDR first and the voice rule's second.
fn run(changes: &[&str]) -> Run {
    super::run(&[&["set new-rating-group=off"], changes].concat())
}

#[test]
fn a_request_that_fails_is_answered_with_the_cause_and_changes_nothing() {
    // Causes of TS 29.244 8.2.1, rule types of 8.2.80, IE types of 8.1.2.
    for (action, change, cause, culprit) in [
        ("edit", "SEID=7", "65", ("SEID", "0x0000000000000000")),
        ("edit", "Create PDR#2/FAR ID=7", "73", ("Rule ID Type", "0")),
        ("edit", "Create PDR#2/URR ID=77", "73", ("Rule ID Type", "0")),
        ("edit", "Create FAR#1/DROP=1", "73", ("Rule ID Type", "1")),
        ("edit", "Create PDR#2/Flow Description=deny all", "73", ("Rule ID Type", "0")),
        ("edit", "Create PDR#1/CH=0", "71", ("Rule ID Type", "0")),
        ("remove", "Create PDR#2/Precedence", "66", ("Offending IE", "29")),
        ("remove", "Create PDR#2/FAR ID", "67", ("Offending IE", "108")),
        ("remove", "Create PDR#2/PDI", "67", ("Offending IE", "2")),
    ] {
        let run = run(&[&format!("{action} {REQUEST}/{change}")]);
        assert_eq!(run.value(RESPONSE, "Cause"), cause, "{change}");
        assert_eq!(run.value(RESPONSE, culprit.0), culprit.1, "{change}");
        let (request, _) = run.sent(REQUEST)[0];
        let state = |event| run.0.state(run.lane("UPF"), Some(event));
        assert_eq!(state(request), state(request - 1), "{change}");
    }
}

#[test]
fn a_rule_that_does_not_exist_cannot_be_removed() {
    let run = run(&[&format!("edit {REQUEST}#2/Remove PDR#1=9")]);
    assert_eq!(values(&run, RESPONSE, "Failed Rule ID/PDR ID")[2], "9");
}

#[test]
fn only_the_smf_has_an_association() {
    let run =
        run(&["edit preamble:PFCP Session Establishment Request/Node ID/IPv4 address=10.9.9.9"]);
    let causes = values(&run, "PFCP Session Establishment Response", "Cause");
    assert_eq!(causes[0], "72");
}

#[test]
fn pdrs_share_a_teid_only_if_they_share_a_choose_id() {
    let run = run(&[]);
    let distinct = |event| {
        let mut teids = column(&run, event, "UPF", "PDRs", "Local TEID");
        teids.retain(|teid| !teid.is_empty());
        let count = teids.len();
        teids.sort();
        teids.dedup();
        (count, teids.len())
    };
    // Two QoS flows in one N3 tunnel; then two S2b bearers.
    assert_eq!(distinct(run.sent(REQUEST)[0].0 - 1), (2, 1));
    assert_eq!(distinct(run.end()), (2, 2));
}

#[test]
fn each_part_of_a_rule_decides_what_becomes_of_a_packet() {
    for (change, direction, why) in [
        ("#2/Create PDR#1/UE IP address/IPv4 address=10.9.9.9", 0, "no PDR matches"),
        ("#2/Create PDR#1/Source Interface=Access", 0, "no PDR matches"),
        ("/Create PDR#1/Outer Header Removal=UDP/IPv4", 1, "does not remove"),
        ("/Create QER#1/UL Gate=CLOSED", 1, "is closed"),
        ("/Create QER#1/DL Gate=CLOSED", 0, "is closed"),
        ("/Create FAR#1/Destination Interface=Access", 1, "has no tunnel"),
    ] {
        let stops = stops(&run(&[&format!("edit {REQUEST}{change}")]));
        assert!(
            stops[direction].contains(why) && stops[1 - direction].is_empty(),
            "{change}: {stops:?}"
        );
    }
}

#[test]
fn the_matching_pdr_with_the_lowest_precedence_wins() {
    let widen = format!(
        "edit {REQUEST}#2/Create PDR#2/Flow Description=permit out ip from any to assigned"
    );
    let demote = format!("edit {REQUEST}#2/Create PDR#2/Precedence=999");
    let tunnel = |run: Run| run.0.probes(run.end())[0].hops[1].via.clone();
    assert_ne!(tunnel(run(&[&widen])), tunnel(run(&[])));
    assert_eq!(tunnel(run(&[&widen, &demote])), tunnel(run(&[])));
}

#[test]
fn a_queried_urr_reports_that_nothing_was_counted() {
    let run = run(&[]);
    for (ie, expected) in [("IMMER", "true"), ("UR-SEQN", "0"), ("Total Volume", "0")] {
        assert_eq!(values(&run, RESPONSE, ie)[2], expected, "{ie}");
    }
}
