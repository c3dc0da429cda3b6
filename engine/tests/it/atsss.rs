//! MA PDU sessions: TS 38.523-1 10.5.1.2, the capabilities of TS 23.501 5.32.2, and steering.

use handover_engine::Flow;
use handover_engine::trace::Judgement::{Fail, Inconclusive, Pass};
use handover_engine::trace::{Direction, StepStatus};

use crate::support::{Run, preset, run, run_flow, value, what_if};

const FLOW: &str = "ma-pdu-add-pdn";
const WIFI: &str = "N3IWF";
const LTE: &str = "eNB";

/// The rows of one of a node's tables when the run has ended.
pub fn table(run: &Run, node: &str, title: &str) -> Vec<Vec<String>> {
    let tables = run.0.state(run.lane(node), Some(run.end()));
    tables
        .iter()
        .filter(|table| table.title == title)
        .flat_map(|table| table.rows.clone())
        .collect()
}

fn legs(run: &Run) -> Vec<String> {
    let mut legs: Vec<String> =
        table(run, "SMF", "Legs").into_iter().map(|row| row[0].clone()).collect();
    legs.sort();
    legs
}

/// The access nodes over which probes arrive when the run has ended.
fn accesses(run: &Run, direction: Direction) -> Vec<&str> {
    let probes =
        run.0.probes(run.end()).iter().filter(|p| p.direction == direction && p.stopped.is_none());
    let nodes = probes.flat_map(|probe| &probe.hops).map(|hop| run.0.lanes[hop.lane].name.as_str());
    let mut nodes: Vec<&str> = nodes.filter(|node| [WIFI, LTE, "gNB"].contains(node)).collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

fn assert_steered(run: &Run, uplink: &[&str], downlink: &[&str]) {
    run.assert_passes();
    assert_eq!(accesses(run, Direction::Uplink), uplink, "{run}");
    assert_eq!(accesses(run, Direction::Downlink), downlink, "{run}");
}

#[test]
fn the_pdn_connection_becomes_a_second_leg() {
    let run = run(FLOW, &[]);
    assert_steered(&run, &[LTE], &[LTE]);
    assert_eq!(run.verdicts(), [Pass, Pass]);
    for request in ["PDU SESSION ESTABLISHMENT REQUEST", "PDN CONNECTIVITY REQUEST"] {
        // Container 0x0030, one octet, ATSSS-LL. Only N2 and S1 have NAS on octet boundaries.
        let bytes = &run.sent(request)[1].1.pdu.as_ref().unwrap().bytes;
        assert!(bytes.windows(4).any(|octets| octets == [0, 0x30, 1, 1]), "{request}");
    }
    let id = run.value("PDU SESSION ESTABLISHMENT REQUEST", "PDU session ID");
    assert_eq!(run.value("PDN CONNECTIVITY REQUEST", "PDU session ID"), id);
    assert_eq!(table(&run, "SMF", "Sessions").len(), 1);
    assert_eq!(legs(&run), [format!("{id}/N3IWF"), format!("{id}/S-GW")]);
    assert_eq!(table(&run, "UE", "ATSSS rules").len(), 1);
    assert_eq!(table(&run, "UPF", "MARs")[0][1], "active-standby, non-3GPP active");
    assert!(run.sent("Nsmf_PDUSession_SMContextStatusNotify Request").is_empty());
    run.value(
        "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST",
        "ATSSS response with the length of two octets",
    );
    assert_eq!(run.value("Npcf_SMPolicyControl_Update Request", "addAccessInfo/ratType"), "EUTRA");
}

#[test]
fn the_steps_are_the_rows_of_the_test_case() {
    let run = run(FLOW, &[]);
    let steps = run.0.steps.iter().skip(1);
    let rows: Vec<(&str, usize)> = steps.map(|step| (step.id.as_str(), step.rows.len())).collect();
    // Steps 2 and 4 are one exchange each; a range has a row for each of its numbers.
    let table = [
        ("1", 1),
        ("2", 2),
        ("3", 1),
        ("4", 2),
        ("5", 1),
        ("6-8", 3),
        ("9", 1),
        ("10-15", 6),
        ("16-23", 8),
    ];
    assert_eq!(rows, table);
    let labels =
        run.0.steps.iter().skip(6).flat_map(|step| &step.rows).map(|row| row.label.clone());
    assert!(labels.eq((6..=23).map(|number: u8| number.to_string())));
    assert!(run.0.steps.iter().all(|step| step.status == StepStatus::Executed), "{run}");
}

#[test]
fn without_the_atsss_request_only_purpose_2_fails() {
    let run = preset(FLOW, "no-atsss-request");
    assert_eq!(run.verdicts(), [Pass, Fail]);
    assert_eq!(legs(&run), ["1/S-GW"]);
    assert!(table(&run, "UPF", "MARs").is_empty());
}

#[test]
fn a_value_outside_1_to_7_fails_the_purpose_that_checks_it() {
    for value in [0, 8] {
        for (message, verdicts) in [
            ("PDU SESSION ESTABLISHMENT REQUEST", [Fail, Pass]),
            ("PDN CONNECTIVITY REQUEST", [Pass, Fail]),
        ] {
            let run = run(FLOW, &[&format!("edit {message}/ATSSS request={value}")]);
            assert_eq!(run.verdicts(), verdicts, "{message}, {value}");
        }
    }
}

#[test]
fn without_atsss_in_the_network_the_ue_asks_for_an_ordinary_session() {
    let run = preset(FLOW, "no-atsss");
    assert_eq!(run.value("UL NAS TRANSPORT", "Request type"), "1", "initial request");
    let (_, request) = run.sent("PDU SESSION ESTABLISHMENT REQUEST")[0];
    assert_eq!(value(request, "PDU SESSION ESTABLISHMENT REQUEST", "ATSSS request"), None);
    assert!(run.titled("ATSSS capabilities").is_empty());
    assert_eq!(run.verdicts(), [Inconclusive, Inconclusive]);
}

#[test]
fn a_rejected_pdn_connection_leaves_the_one_leg() {
    let run = preset(FLOW, "rejected");
    assert!(!run.sent("PDN CONNECTIVITY REJECT").is_empty(), "{run}");
    assert_eq!(legs(&run), ["1/N3IWF"]);
    assert_eq!(accesses(&run, Direction::Downlink), [WIFI]);
    assert_eq!(accesses(&run, Direction::Uplink), [WIFI]);
    assert_eq!(run.broken(), [""; 0], "{run}");
}

/// One value of the UE against every DNN policy. `name` is what it has above ATSSS-LL, `needs` the
/// policies that allow that, and `cases` what TS 23.501 5.32.2 then says for each policy of ATSSS-LL:
/// the case, and whether any steering mode is there in the uplink and in the downlink.
fn assert_derives(capability: u8, name: &str, needs: &[&str], cases: [(&str, bool, bool); 3]) {
    let ability = |is_any| {
        format!(
            "{name}ATSSS-LL with {}",
            if is_any { "any steering mode" } else { "active-standby" }
        )
    };
    for multipath in ["both", "mptcp", "mpquic", "neither"] {
        for (low_layer, (case, uplink, downlink)) in
            ["any-mode-with-rtt", "any-mode", "active-standby"].into_iter().zip(cases)
        {
            let setup = format!(
                "ue: {{ wlan: N3IWF, atsss: {capability} }}, smf: {{ multi-access: {{ internet: {{ multipath: {multipath}, low-layer: {low_layer} }} }} }}"
            );
            let run = run_in_5gs(&setup, "off", "");
            let row = &table(&run, "SMF", "ATSSS capabilities")[0][2..];
            if needs.contains(&multipath) {
                assert_eq!(row, [case.to_owned(), ability(uplink), ability(downlink)], "{setup}");
            } else {
                assert_eq!(row[0], "no case", "{setup}");
                assert!(row[1..].iter().all(|can| !can.starts_with(name)), "{setup}: {row:?}");
            }
        }
    }
}

macro_rules! derivations {
    ($($test:ident: $value:literal, $name:literal, $needs:expr, $cases:expr;)*) => {$(
        #[test]
        fn $test() {
            assert_derives($value, $name, &$needs, $cases);
        }
    )*};
}

// A UE with any mode on a DNN with only active-standby is in no case, and has what both allow.
derivations! {
    value_1_is_case_d: 1, "", ["both", "mptcp", "mpquic", "neither"],
        [("case d)", true, true), ("case d)", true, true), ("no case", false, false)];
    value_2_is_case_a: 2, "MPTCP and ", ["both", "mptcp"],
        [("case a) i)", false, true), ("case a) ii)", false, true), ("case a) iii)", false, false)];
    value_3_is_case_e: 3, "MPTCP and ", ["both", "mptcp"],
        [("case e)", true, true), ("case e)", true, true), ("no case", false, false)];
    value_4_is_case_b: 4, "MPQUIC and ", ["both", "mpquic"],
        [("case b) i)", false, true), ("case b) ii)", false, true), ("case b) iii)", false, false)];
    value_5_is_case_c: 5, "MPQUIC and ", ["both", "mpquic"],
        [("case c)", true, true), ("case c)", true, true), ("no case", false, false)];
    value_6_is_case_g: 6, "MPTCP, MPQUIC and ", ["both"],
        [("case g) i)", false, true), ("case g) ii)", false, true), ("case g) iii)", false, false)];
    value_7_is_case_f: 7, "MPTCP, MPQUIC and ", ["both"],
        [("case f)", true, true), ("case f)", true, true), ("no case", false, false)];
}

fn with_both_legs(settings: &str) -> Run {
    let settings: Vec<String> =
        ["wifi=kept"].into_iter().chain(settings.split(' ')).map(|s| format!("set {s}")).collect();
    run(FLOW, &settings.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn probes_follow_the_steering_mode() {
    for (settings, over) in [
        ("steering=active-standby prefer=3gpp", &[LTE][..]),
        ("steering=active-standby prefer=non-3gpp", &[WIFI]),
        ("steering=smallest-delay prefer=3gpp", &[WIFI]),
        ("steering=priority prefer=3gpp", &[LTE]),
        ("steering=priority prefer=non-3gpp policy-from=smf", &[WIFI]),
        // TS 23.501 5.32.8: only congestion on the access of high priority splits the traffic.
        ("steering=priority prefer=3gpp congested=3gpp", &[WIFI, LTE]),
        ("steering=priority prefer=3gpp congested=non-3gpp", &[LTE]),
        ("steering=active-standby prefer=3gpp congested=3gpp", &[LTE]),
    ] {
        assert_steered(&with_both_legs(settings), over, over);
    }
}

#[test]
fn probes_follow_the_shares_of_load_balancing() {
    for (settings, over) in [
        ("percent-3gpp=0", &[WIFI][..]),
        ("percent-3gpp=30", &[WIFI, LTE]),
        ("percent-3gpp=70 policy-from=smf", &[WIFI, LTE]),
        ("percent-3gpp=100", &[LTE]),
    ] {
        assert_steered(&with_both_legs(&format!("steering=load-balancing {settings}")), over, over);
    }
}

#[test]
fn a_mode_that_the_session_is_not_capable_of_becomes_active_standby() {
    assert_steered(&preset(FLOW, "standby-only"), &[LTE], &[WIFI, LTE]);
    // NOTE 3: smallest delay needs a round-trip time that this UE does not help to measure.
    assert_steered(&with_both_legs("steering=smallest-delay capability=2"), &[LTE], &[LTE]);
    let measured =
        with_both_legs("steering=smallest-delay capability=2 dnn-low-layer=any-mode-with-rtt");
    assert_steered(&measured, &[LTE], &[WIFI]);
}

#[test]
fn each_direction_is_steered_by_the_rule_that_was_sent() {
    let run = run(
        FLOW,
        &["set wifi=kept", "edit PDU SESSION ESTABLISHMENT ACCEPT/Active and standby access=2"],
    );
    assert_steered(&run, &[LTE], &[WIFI]);
}

#[test]
fn the_upf_refuses_a_mar_that_it_cannot_apply() {
    for edit in ["Steering Mode=Redundant", "Steering Functionality=MPTCP"] {
        let run =
            run(FLOW, &[&format!("edit PFCP Session Establishment Request/Create MAR/{edit}")]);
        assert_eq!(run.value("PFCP Session Establishment Response", "Failed Rule ID/MAR ID"), "1");
        assert!(!run.sent("PDU SESSION ESTABLISHMENT REJECT").is_empty(), "{run}");
    }
}

#[test]
fn a_failure_of_the_upf_ends_the_session_on_both_accesses() {
    let run = run(FLOW, &["set wifi=kept", "edit PFCP Session Modification Request#3/SEID=1"]);
    assert!(!run.sent("PDU SESSION RELEASE COMMAND").is_empty(), "{run}");
    assert_eq!(run.broken(), ["address-kept", "downlink-delivered"], "{run}");
}

/// An MA PDU session that starts over Wi-Fi, with NR as its other access.
fn run_in_5gs(setup: &str, nr: &str, stimuli: &str) -> Run {
    let text = format!(
        "format: 1\nid: ma\ntitle: MA\nsource: {{ document: TS 23.502 }}\n\
         setup: {{ nodes: [UE, gNB, N3IWF, AMF, SMF, UPF, PCF, UDM], {setup}, cells: [\
         {{ name: WLAN, access: wlan, state: serving }}, {{ name: NR, access: nr, state: {nr} }}] }}\n\
         preamble: [switch-on]\n\
         stimuli: [{{ connect: {{ dnn: internet, access: wlan, multi-access: true }} }}, {stimuli}]\n"
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(&[]))
}

const BALANCED: &str = "ue: { wlan: N3IWF }, pcf: { steering: { mode: load-balancing }, rules: [\
    { id: video, dnn: internet, 5qi: 7, on-push: on }, { id: talk, dnn: internet, 5qi: 2, on-push: on }] }";
const BOTH: [&str; 2] = [WIFI, "gNB"];

#[test]
fn nr_becomes_the_second_leg_when_it_comes_on_air() {
    let run = run_in_5gs(BALANCED, "off", "{ cells: { NR: serving } }");
    assert_steered(&run, &BOTH, &BOTH);
    assert_eq!(run.titled("Leg added").len(), 1);
}

#[test]
fn a_ue_that_is_registered_on_both_accesses_gets_both_legs() {
    let run = run_in_5gs(BALANCED, "serving", "");
    assert_steered(&run, &BOTH, &BOTH);
}

#[test]
fn downlink_leaves_an_access_that_has_gone_idle() {
    let run = run_in_5gs(BALANCED, "off", "{ cells: { NR: serving } }, { inactivity: N3IWF }");
    assert_eq!(accesses(&run, Direction::Downlink), ["gNB"]);
    assert_eq!(table(&run, "UPF", "N4 sessions")[0][5], "non-3GPP");
    run.assert_passes();
}

#[test]
fn only_a_flow_without_a_guaranteed_rate_is_set_up_on_both_accesses() {
    let push = "{ cells: { NR: serving } }, { policy: { dnn: internet, install: [video, talk] } }";
    let run = run_in_5gs(BALANCED, "off", push);
    run.assert_passes();
    let bearers = table(&run, "SMF", "Bearers and tunnels");
    let on = |class: &str| bearers.iter().filter(|row| row[2].starts_with(class)).count();
    assert_eq!((on("5QI 7"), on("5QI 2")), (2, 1), "{run}");
    assert_eq!(table(&run, "UPF", "MARs").len(), 2);
}

#[test]
fn a_disconnection_ends_both_legs() {
    let run = run_in_5gs(
        BALANCED,
        "off",
        "{ cells: { NR: serving } }, { disconnect: { dnn: internet } }",
    );
    assert!(legs(&run).is_empty());
    assert_eq!(run.sent("PDUSessionResourceReleaseResponse").len(), 2);
    assert_eq!(run.broken(), ["address-kept", "downlink-delivered"], "{run}");
}

/// TS 23.502 4.22.6.2.
#[test]
fn the_leg_on_nr_falls_back_to_eps_and_the_one_on_wifi_stays() {
    let text = "format: 1\nid: ma\ntitle: MA\nsource: { document: TS 23.502 }\n\
        setup: { nodes: [UE, gNB, eNB, N3IWF, AMF, MME, S-GW, SMF, UPF, PCF, UDM], cells: [\
        { name: NR, access: nr, state: serving }, { name: LTE, access: eutra, state: suitable }, \
        { name: WLAN, access: wlan, state: off }], ue: { wlan: N3IWF }, \
        gnb: { voice: redirection, neighbour: LTE }, \
        pcf: { steering: { mode: load-balancing }, rules: [{ id: voice, dnn: internet, on-push: on }] } }\n\
        preamble: [switch-on, { connect: { dnn: internet, multi-access: true } }, { cells: { WLAN: serving } }]\n\
        stimuli: [{ policy: { dnn: internet, install: [voice] } }]\n";
    let run = run_flow(&Flow::parse(text).unwrap(), &what_if(&[]));
    assert_steered(&run, &[WIFI, LTE], &[WIFI, LTE]);
    assert_eq!(run.value("Create Bearer Request", "QCI"), "1");
    assert!(run.titled("Local release").is_empty(), "{run}");
}

/// TS 23.501 5.32.2.
#[test]
fn a_ue_that_is_switched_off_leaves_one_access_and_then_the_other() {
    let run = run_in_5gs(BALANCED, "off", "{ cells: { NR: serving } }, switch-off");
    assert_eq!(run.titled("Leg released").len(), 1);
    assert!(run.titled("Not transferred").is_empty(), "{run}");
    assert_eq!(run.broken(), ["address-kept", "downlink-delivered"], "{run}");
}
