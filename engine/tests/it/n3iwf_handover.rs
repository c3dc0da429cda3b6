//! Handover between NR and the N3IWF, and how the UE's 5GMM and 5GSM answer what goes wrong in it.

use handover_engine::Flow;
use handover_engine::trace::{Event, EventKind, Fate, Judgement, Phase, StepStatus};

use crate::support::{Run, preset, run, run_flow, value, what_if};

const TO_NR: &str = "n3iwf-to-nr";
const TO_WIFI: &str = "nr-to-n3iwf";
/// Each flow with its source and target access node.
const BOTH: [(&str, &str, &str); 2] = [(TO_NR, "N3IWF", "gNB"), (TO_WIFI, "gNB", "N3IWF")];

const REQUEST: &str = "PDU SESSION ESTABLISHMENT REQUEST";
const ACCEPT: &str = "PDU SESSION ESTABLISHMENT ACCEPT";
const N2_RELEASE: &str = "PDUSessionResourceReleaseCommand";

/// An IE of a message as the preamble sent it.
fn before(run: &Run, message: &str, ie: &str) -> String {
    let mut events = run.0.events.iter().filter(|event| event.phase == Phase::Preamble);
    value(events.find(|event| event.carries(message)).unwrap(), message, ie).unwrap()
}

/// What the UE has sent of this message, lost or not.
fn from_ue<'a>(run: &'a Run, message: &str) -> Vec<&'a Event> {
    let is_wanted = |event: &&Event| {
        event.phase == Phase::Main && event.from == run.lane("UE") && event.carries(message)
    };
    run.0.events.iter().filter(is_wanted).collect()
}

/// A column of one of the UE's tables at the end.
fn ue_column(run: &Run, title: &str, column: &str) -> Vec<String> {
    let tables = run.0.state(run.lane("UE"), Some(run.end()));
    let Some(table) = tables.iter().find(|table| table.title == title) else { return Vec::new() };
    let index = table.columns.iter().position(|name| *name == column).unwrap();
    table.rows.iter().map(|row| row[index].clone()).collect()
}

/// Stimuli for a UE that has a session to "internet" over NR, and a WLAN in reach.
fn scenario(stimuli: &str, changes: &[&str]) -> Run {
    let text = format!(
        "format: 1
id: scenario
title: Scenario
source: {{ document: TS 24.501 }}
setup:
  nodes: [UE, gNB, N3IWF, AMF, SMF, UPF, UDM]
  cells: [{{ name: NR, access: nr, state: serving }}, {{ name: WLAN, access: wlan, state: serving }}]
preamble: [switch-on, {{ connect: {{ dnn: internet }} }}]
stimuli: [{stimuli}]"
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

#[track_caller]
fn assert_cause(run: &Run, message: &str, ie: &str, cause: u8) {
    assert_eq!(run.value(message, ie), cause.to_string(), "{run}");
}

#[test]
fn the_session_keeps_its_id_and_address_and_the_source_is_released_over_n2_only() {
    for (flow, source, target) in BOTH {
        let run = run(flow, &[]);
        run.assert_passes();
        for ie in ["PDU session ID", "PDU address"] {
            assert_eq!(run.value(ACCEPT, ie), before(&run, ACCEPT, ie));
        }
        assert_eq!(run.downlink("internet", run.end()), ["UPF+PGW-U", target, "UE"]);
        let releases = run.between("AMF", source, N2_RELEASE);
        assert_eq!(releases.len(), 1, "{run}");
        assert_eq!(value(releases[0].1, N2_RELEASE, "NAS-PDU"), None);
        for absent in [
            "PDU SESSION RELEASE COMMAND",
            "Nsmf_PDUSession_SMContextStatusNotify Request",
            "Nsmf_PDUSession_ReleaseSMContext Request",
            "PFCP Session Deletion Request",
        ] {
            assert!(run.sent(absent).is_empty(), "{absent}\n{run}");
        }
    }
}

#[test]
fn an_idle_source_is_not_released() {
    for (flow, ..) in BOTH {
        let run = preset(flow, "idle");
        run.assert_passes();
        assert!(run.sent("PDUSessionResourceReleaseCommandTransfer").is_empty(), "{run}");
        assert_eq!(run.0.steps.last().unwrap().status, StepStatus::Skipped);
    }
}

#[test]
fn an_initial_request_replaces_the_session_and_its_address() {
    for (flow, _, target) in BOTH {
        let run = preset(flow, "initial-request");
        assert_eq!(
            run.value("Nsmf_PDUSession_UpdateSMContext Request", "cause"),
            "REL_DUE_TO_DUPLICATE_SESSION_ID"
        );
        assert!(run.sent("PDU SESSION RELEASE COMMAND").is_empty(), "{run}");
        assert_ne!(run.value(ACCEPT, "PDU address"), before(&run, ACCEPT, "PDU address"));
        assert_eq!(run.downlink("internet", run.end()), ["UPF+PGW-U", target, "UE"]);
        assert_eq!(run.verdicts(), [Judgement::Fail]);
        assert_eq!(run.broken(), ["address-kept"], "{run}");
    }
}

#[test]
fn an_unknown_session_is_rejected_by_the_smf_of_its_dnn() {
    let run = preset(TO_NR, "unknown-session");
    let reject = "PDU SESSION ESTABLISHMENT REJECT";
    assert_eq!(run.between("SMF", "AMF", reject).len(), 1, "{run}");
    assert_eq!(run.between("gNB", "UE", reject).len(), 1, "{run}");
    assert_cause(&run, reject, "5GSM cause", 54);
    // TS 24.501 7.3.2: the UE has no session 9 either.
    assert_cause(&run, "5GSM STATUS", "5GSM cause", 43);
}

#[test]
fn an_unknown_session_without_a_dnn_is_returned_by_the_amf() {
    let run = preset(TO_NR, "unknown-session-without-dnn");
    let returned = run.between("gNB", "UE", REQUEST);
    assert_eq!(returned.len(), 1, "{run}");
    assert_cause(&run, "DL NAS TRANSPORT", "5GMM cause", 90);
    assert!(run.between("AMF", "SMF", REQUEST).iter().all(|(index, _)| *index > returned[0].0));
}

#[test]
fn a_lost_request_is_sent_again_after_t3580() {
    let run = preset(TO_NR, "lost-request");
    let [lost, second] = from_ue(&run, REQUEST)[..] else { panic!("{run}") };
    assert_ne!(lost.fate, Fate::Delivered);
    assert_eq!(second.time_ms - lost.time_ms, 16_000);
    assert_eq!(run.titled("T3580 expires")[0].kind, EventKind::Timer);
    run.assert_passes();
}

#[test]
fn the_fifth_expiry_of_t3580_leaves_the_session_on_its_source() {
    let run = run(TO_WIFI, &[&format!("drop {REQUEST}#*")]);
    assert_eq!((from_ue(&run, REQUEST).len(), run.titled("T3580 expires").len()), (5, 5), "{run}");
    assert_eq!(run.downlink("internet", run.end()), ["UPF+PGW-U", "gNB", "UE"]);
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_wrong_res_ends_in_authentication_reject_and_no_handover() {
    let run = preset(TO_NR, "wrong-res");
    assert_eq!(run.between("gNB", "UE", "AUTHENTICATION REJECT").len(), 1, "{run}");
    assert!(from_ue(&run, REQUEST).is_empty(), "{run}");
    assert_eq!(from_ue(&run, "RRCSetupRequest").len(), 1, "{run}");
    assert_eq!(run.verdicts(), [Judgement::Inconclusive]);
}

#[test]
fn the_ue_refuses_a_challenge_for_the_right_cause() {
    assert_cause(&preset(TO_NR, "forged-challenge"), "AUTHENTICATION FAILURE", "5GMM cause", 20);

    let baseline = run(TO_NR, &[]);
    let as_before = |ie| {
        format!(
            "edit AUTHENTICATION REQUEST/{ie}={}",
            before(&baseline, "AUTHENTICATION REQUEST", ie)
        )
    };
    let replayed = run(
        TO_NR,
        &[&as_before("Authentication parameter RAND"), &as_before("Authentication parameter AUTN")],
    );
    assert_cause(&replayed, "AUTHENTICATION FAILURE", "5GMM cause", 21);
    let same_ksi = run(TO_NR, &[&as_before("ngKSI")]);
    assert_cause(&same_ksi, "AUTHENTICATION FAILURE", "5GMM cause", 71);
}

#[test]
fn the_ue_refuses_a_security_mode_command_that_it_cannot_trust() {
    let reject = "SECURITY MODE REJECT";
    assert_cause(&preset(TO_NR, "bidding-down"), reject, "5GMM cause", 23);
    for edit in [
        "edit nas-5gs:SECURITY MODE COMMAND/Type of integrity protection algorithm=0",
        "edit nas-5gs:SECURITY MODE COMMAND/ngKSI=5",
        // The two ends then derive different keys.
        "edit AUTHENTICATION REQUEST/ABBA=0x0001",
    ] {
        assert_cause(&run(TO_NR, &[edit]), reject, "5GMM cause", 24);
    }
}

#[test]
fn registration_is_tried_five_times_25_seconds_apart() {
    let run = run(TO_NR, &["drop InitialUEMessage#*"]);
    assert_eq!(from_ue(&run, "REGISTRATION REQUEST").len(), 5, "{run}");
    let expiries = run.titled("T3511 expires");
    assert_eq!(expiries.len(), 4, "{run}");
    // T3510, then T3511.
    assert!(expiries.windows(2).all(|pair| pair[1].time_ms - pair[0].time_ms == 25_000), "{run}");
}

#[test]
fn an_accept_without_integrity_or_with_an_old_count_is_discarded() {
    for ie in ["Security header type", "Sequence number"] {
        let run = run(TO_NR, &[&format!("edit REGISTRATION ACCEPT/{ie}=0")]);
        let discards = run.titled("Discarded");
        assert_eq!(discards.iter().filter(|note| note.from == run.lane("UE")).count(), 1, "{run}");
        assert_eq!(run.between("gNB", "UE", "REGISTRATION ACCEPT").len(), 2, "{run}");
        run.assert_passes();
    }
}

#[test]
fn an_accept_for_another_transaction_gets_a_status() {
    let run = run(TO_NR, &[&format!("edit {ACCEPT}/PTI=77")]);
    assert_cause(&run, "5GSM STATUS", "5GSM cause", 47);
}

#[test]
fn a_session_without_a_default_qos_rule_is_released() {
    let run = preset(TO_NR, "no-default-rule");
    assert_cause(&run, "PDU SESSION RELEASE REQUEST", "5GSM cause", 83);
    assert_eq!(from_ue(&run, "PDU SESSION RELEASE COMPLETE").len(), 1, "{run}");
    assert!(ue_column(&run, "Sessions", "ID").is_empty());
    assert_eq!(run.broken(), ["address-kept", "downlink-delivered"], "{run}");
}

#[test]
fn the_ue_does_not_move_a_session_whose_slice_is_not_allowed() {
    let run = preset(TO_WIFI, "slice-not-allowed");
    assert!(from_ue(&run, REQUEST).is_empty(), "{run}");
    assert_eq!(ue_column(&run, "Sessions", "Over"), ["NR"]);
}

#[test]
fn uplink_follows_the_qos_rules() {
    let is_sent = |run: &Run| run.0.probes(run.end())[1].stopped.is_none();
    for (flow, ..) in BOTH {
        assert!(is_sent(&run(flow, &[])));
        assert!(!is_sent(&run(
            flow,
            &[&format!("edit {ACCEPT}/Packet filter direction=downlink only")]
        )));
    }
}

#[test]
fn two_sessions_go_to_wifi_and_back_one_by_one() {
    let run =
        scenario("{ connect: { dnn: ims } }, { move: { to: wlan } }, { move: { to: nr } }", &[]);
    run.assert_passes();
    assert_eq!(ue_column(&run, "Sessions", "Over"), ["NR", "NR"], "{run}");
    assert_eq!(from_ue(&run, REQUEST).len(), 5, "{run}");
    assert!(run.titled("Discarded").is_empty(), "{run}");
}

#[test]
fn an_idle_ue_asks_for_service_before_it_asks_for_a_session() {
    for (access, node) in [("nr", "gNB"), ("wlan", "N3IWF")] {
        let stimuli = format!(
            "{{ move: {{ to: {access} }} }}, {{ inactivity: {node} }}, {{ connect: {{ dnn: ims, access: {access} }} }}"
        );
        let run = scenario(&stimuli, &[]);
        assert_eq!(from_ue(&run, "SERVICE REQUEST").len(), 1, "{run}");
        assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", node, "UE"], "{run}");
    }
}

#[test]
fn a_ue_that_the_amf_cannot_identify_registers_afresh_with_its_suci() {
    let run = scenario(
        "{ inactivity: gNB }, { connect: { dnn: ims } }",
        &["edit SERVICE REQUEST/5G-TMSI=1"],
    );
    assert_cause(&run, "SERVICE REJECT", "5GMM cause", 9);
    assert_eq!(run.value("REGISTRATION REQUEST", "MSIN"), "0123456789");
    assert_eq!(ue_column(&run, "5GMM", "State")[0], "5GMM-REGISTERED", "{run}");
}

#[test]
fn a_disconnect_or_a_switch_off_leaves_nothing_behind() {
    for (stimulus, message) in [
        ("{ disconnect: { dnn: internet } }", "PDU SESSION RELEASE COMPLETE"),
        ("switch-off", "DEREGISTRATION REQUEST"),
    ] {
        let run = scenario(&format!("{{ move: {{ to: wlan }} }}, {stimulus}"), &[]);
        assert!(!run.between("UE", "N3IWF", message).is_empty(), "{run}");
        assert_eq!(run.broken(), ["address-kept", "downlink-delivered"], "{run}");
    }
}

#[test]
fn the_registration_result_says_where_the_ue_is_registered() {
    let only_wifi = run(TO_WIFI, &["edit REGISTRATION ACCEPT/5GS registration result=2"]);
    assert_eq!(ue_column(&only_wifi, "5GMM", "State"), ["5GMM-DEREGISTERED", "5GMM-REGISTERED"]);
    let only_nr = run(TO_WIFI, &["edit REGISTRATION ACCEPT/5GS registration result=1"]);
    assert_eq!(only_nr.titled("Registration failed").len(), 1, "{only_nr}");
}

#[test]
fn a_modification_command_is_applied_or_rejected_whole() {
    // DL NAS TRANSPORT is made to carry a command for session 1 in place of session 2's accept.
    let command = |rule: &str| {
        let edit = format!("edit DL NAS TRANSPORT/Payload container=0x2e0100cb7a000a{rule}");
        scenario("{ connect: { dnn: ims } }", &[&edit])
    };
    // TS 24.501 9.11.4.13: rule 9, with one filter for UDP, precedence 10 and QFI 1.
    let created = command("09000721310230110a01");
    assert_eq!(from_ue(&created, "PDU SESSION MODIFICATION COMPLETE").len(), 1, "{created}");
    assert!(ue_column(&created, "QoS rules", "Session/rule").contains(&"1/9".to_owned()));
    // The same, as an addition to a rule that does not exist.
    let modified = command("09000761310230110a01");
    assert_cause(&modified, "PDU SESSION MODIFICATION COMMAND REJECT", "5GSM cause", 83);
}

#[test]
fn the_ue_asks_for_a_bad_flow_description_to_be_deleted() {
    let run = run(TO_NR, &[&format!("edit {ACCEPT}/QoS flow description/QFI=0")]);
    assert_cause(&run, "PDU SESSION MODIFICATION REQUEST", "5GSM cause", 84);
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn an_uplink_tunnel_that_the_upf_lacks_is_stale_state() {
    let run =
        run("nr-to-n3iwf", &["edit PDUSessionResourceSetupRequestTransfer/gTP-TEID=0x00000099"]);
    assert_eq!(run.broken(), ["no-stale-state"], "{run}");
    let breaches = run.0.invariants.iter().flat_map(|invariant| &invariant.breaches);
    assert!(breaches.into_iter().any(|breach| breach.ends_with("TEID 0x00000099")), "{run}");
}
