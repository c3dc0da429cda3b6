//! The UE's 5GS NAS and the gNB in the less usual cases. Each expected value is from the clause that is named.

use handover_engine::Flow;
use handover_engine::trace::Judgement;

use crate::atsss::table;
use crate::support::{Run, run, run_flow, value, what_if};

const TO_NR: &str = "n3iwf-to-nr";
const ACCEPT: &str = "PDU SESSION ESTABLISHMENT ACCEPT";
const COMMAND: &str = "PDU SESSION MODIFICATION COMMAND";
const COMPLETE: &str = "PDU SESSION MODIFICATION COMPLETE";
const MODIFY: &str = "PDU SESSION MODIFICATION REQUEST";
const RELEASE: &str = "PDU SESSION RELEASE REQUEST";
const REGISTER: &str = "REGISTRATION REQUEST";
const SERVICE: &str = "SERVICE REQUEST";
const WAKE: &str = "{ inactivity: gNB }, { connect: { dnn: ims } }";
const PUSH: &str = "{ policy: { dnn: internet, install: [video] } }";

/// A UE with a session to "internet" over NR.
fn on_nr(stimuli: &str, changes: &[&str]) -> Run {
    scenario("{ connect: { dnn: internet } }", stimuli, changes)
}

fn scenario(connect: &str, stimuli: &str, changes: &[&str]) -> Run {
    let text = format!(
        "format: 1
id: scenario
title: Scenario
source: {{ document: TS 24.501 }}
setup:
  nodes: [UE, gNB, N3IWF, AMF, SMF, UPF, PCF, UDM, IMS]
  cells: [{{ name: NR, access: nr, state: serving }}, {{ name: WLAN, access: wlan, state: off }}]
  pcf:
    rules:
      - {{ id: video, dnn: internet, 5qi: 7, on-push: on }}
      - {{ id: game, dnn: internet, 5qi: 8, on-push: on }}
preamble: [switch-on, {connect}]
stimuli: [{stimuli}]"
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

fn count(run: &Run, message: &str) -> usize {
    run.between("UE", "gNB", message).len()
}

/// TS 38.331 5.3.1.1.
#[test]
fn the_last_drb_stays_until_another_takes_its_place_or_the_connection_ends() {
    let leave = "{ disconnect: { dnn: internet } }";
    let ended = on_nr(leave, &[]);
    assert_eq!(count(&ended, "PDU SESSION RELEASE COMPLETE"), 1, "{ended}");
    assert!(ended.sent("RRCReconfiguration").is_empty(), "{ended}");
    assert_eq!(ended.between("gNB", "UE", "RRCRelease").len(), 1, "{ended}");
    assert!(!ended.broken().contains(&"no-stale-state"), "{ended}");

    let again = "{ after: PDU SESSION RELEASE COMPLETE }, { connect: { dnn: ims } }";
    let replaced = on_nr(&format!("{leave}, {again}"), &[]);
    assert_eq!(replaced.value("RRCReconfiguration", "drb-ToReleaseList/DRB-Identity"), "1");
    assert_eq!(replaced.value("RRCReconfiguration", "drb-ToAddModList/drb-Identity"), "2");
    assert!(replaced.sent("RRCRelease").is_empty(), "{replaced}");
    assert!(!replaced.broken().contains(&"no-stale-state"), "{replaced}");
}

/// TS 24.501 7.3.1, case c of the UE.
#[test]
fn an_accept_under_another_pti_gets_cause_47_and_fails_the_purpose() {
    let run = run("nr-to-n3iwf", &[&format!("edit {ACCEPT}/PTI=77")]);
    assert_eq!(run.value("5GSM STATUS", "5GSM cause"), "47");
    assert_eq!(run.verdicts(), [Judgement::Fail], "{run}");
}

/// TS 24.501 Table 4.5.2.2, rules 9 and 1, and Table 4.5.6.1.
#[test]
fn the_establishment_cause_follows_the_access_category() {
    let cause = |run: &Run| run.value("RRCSetupRequest", "establishmentCause");
    let signalling = on_nr(WAKE, &[]);
    assert_eq!(signalling.value(SERVICE, "Service type"), "0");
    assert_eq!(cause(&signalling), "mo-Data");
    assert_eq!(cause(&run("wifi-to-5gs-eps-fallback", &[])), "mt-Access");
    assert_eq!(cause(&run(TO_NR, &[])), "mo-Signalling");
}

/// TS 24.501 8.2.6.6 and 8.2.6.14.
#[test]
fn a_registration_has_the_usage_setting_and_any_last_visited_tai() {
    let whole = |run: &Run, ie| {
        let (_, event) = run.sent(REGISTER)[0];
        let layers = crate::support::layers(event).into_iter();
        let mut found = layers.filter(|layer| layer.message.name() == REGISTER);
        found.any(|layer| !layer.message.resolve_shallowest(ie).is_empty())
    };
    let (first, again) = (run(TO_NR, &[]), on_nr("switch-off, switch-on", &[]));
    assert!(whole(&first, "UE's usage setting"));
    assert!(!whole(&first, "Last visited registered TAI"));
    assert!(whole(&again, "Last visited registered TAI"), "{again}");
}

/// TS 24.501 4.4.5.
#[test]
fn a_message_that_is_only_integrity_protected_is_discarded() {
    let run = run(TO_NR, &["edit DL NAS TRANSPORT/Security header type=1"]);
    assert_eq!(run.titled("T3580 expires").len(), 1, "{run}");
}

/// TS 24.501 4.4.4.2 g.
#[test]
fn a_reject_with_cause_76_needs_integrity_protection() {
    let run = on_nr(WAKE, &["edit SERVICE REQUEST/5G-TMSI=1", "edit SERVICE REJECT/5GMM cause=76"]);
    let discarded = run.titled("Discarded");
    assert!(discarded[0].reasons.last().unwrap().text.starts_with("SERVICE REJECT"), "{run}");
}

/// TS 24.501 5.3.1.3 d and a1.
#[test]
fn after_a_service_reject_the_ue_waits_for_the_release_and_no_longer() {
    let unknown = "edit SERVICE REQUEST/5G-TMSI=1";
    let wait_ms = |run: &Run| {
        run.sent(REGISTER)[0].1.time_ms - run.sent("SERVICE REJECT").last().unwrap().1.time_ms
    };
    assert!(wait_ms(&on_nr(WAKE, &[unknown])) < 100);
    assert_eq!(wait_ms(&on_nr(WAKE, &[unknown, "drop RRCRelease#2"])) / 1000, 10);
    let other = on_nr(WAKE, &[unknown, "edit SERVICE REJECT/5GMM cause=111", "drop RRCRelease#2"]);
    assert_eq!(other.titled("T3540 expires").len(), 1, "{other}");
}

/// TS 24.501 5.6.1.7 a and i. T3580 makes five attempts for each `connect`.
#[test]
fn five_unanswered_service_requests_start_t3525_and_five_rejected_ones_do_not() {
    let twice = format!("{WAKE}, {{ connect: {{ dnn: enterprise }} }}");
    let attempts = |run: &Run| run.titled("Service request failed").len();
    let unanswered = on_nr(&twice, &["drop InitialUEMessage#*"]);
    // The 60 s hold back four sendings of the second request, which are 16 s apart.
    assert_eq!((attempts(&unanswered), count(&unanswered, SERVICE)), (10, 6), "{unanswered}");
    let rejected = on_nr(
        &twice,
        &["edit SERVICE REQUEST#*/5G-TMSI=1", "edit SERVICE REJECT#*/5GMM cause=111"],
    );
    assert_eq!(count(&rejected, SERVICE), 10, "{rejected}");
}

/// TS 24.501 5.6.1.7 a.
#[test]
fn an_unanswered_service_request_leaves_a_connection_that_was_there() {
    // The first request has a copy of itself inside, which counts as the second.
    let connect = "{ connect: { dnn: ims } }";
    let stimuli = "{ inactivity: gNB }, { connect: { dnn: internet } }, dial";
    let run = scenario(connect, stimuli, &["drop SERVICE REQUEST#3"]);
    let expiry = run.0.events.iter().position(|event| event.title == "T3517 expires");
    let tables = run.0.state(run.lane("UE"), Some(expiry.unwrap_or_else(|| panic!("{run}")) + 1));
    let mm = tables.iter().find(|table| table.title == "5GMM").unwrap();
    assert_eq!(mm.rows[0][1..3], ["5GMM-REGISTERED", "5GMM-CONNECTED"], "{run}");
}

/// TS 24.501 6.4.1.3, case b 4: QFI 1 then stands for 5QI 1.
#[test]
fn a_default_rule_for_an_undescribed_gbr_flow_ends_the_session() {
    let run = run(TO_NR, &[&format!("remove {ACCEPT}/Authorized QoS flow descriptions")]);
    assert_eq!(run.value(RELEASE, "5GSM cause"), "84");
}

/// TS 24.501 6.3.2.4, cases a 5 and a 7.
#[test]
fn a_new_rule_may_not_take_the_default_rules_precedence_or_identifier() {
    let precedence = on_nr(PUSH, &[&format!("edit {COMMAND}/QoS rule precedence=255")]);
    assert_eq!(precedence.value(RELEASE, "5GSM cause"), "83");
    let identifier = on_nr(PUSH, &[&format!("edit {COMMAND}/QoS rule identifier=1")]);
    assert_eq!(identifier.value(&format!("{COMMAND} REJECT"), "5GSM cause"), "83");
    assert!(identifier.sent(RELEASE).is_empty(), "{identifier}");
}

/// A second rule takes the precedence of the first.
fn with_clash(changes: &[&str]) -> Run {
    let taken = on_nr(PUSH, &[]).value(COMMAND, "QoS rule precedence");
    let clash = format!("edit {COMMAND}#2/QoS rule precedence={taken}");
    let stimuli = format!("{PUSH}, {}", PUSH.replace("video", "game"));
    on_nr(&stimuli, &[&[clash.as_str()], changes].concat())
}

/// TS 24.501 6.3.2.4, case a 5.
#[test]
fn a_new_rule_displaces_another_of_its_precedence() {
    let run = with_clash(&[]);
    assert_eq!(run.value(MODIFY, "5GSM cause"), "83");
    assert_eq!(run.value(MODIFY, "QoS rule identifier"), run.value(COMMAND, "QoS rule identifier"));
    assert!(run.between("UE", "gNB", COMPLETE)[1].0 < run.sent(MODIFY)[0].0, "{run}");
}

/// TS 24.501 6.3.2.6 b.
#[test]
fn a_command_without_a_pti_ends_the_ues_own_modification() {
    // An empty command takes the place of the SMF's answer.
    let run = with_clash(&["edit DL NAS TRANSPORT#3/Payload container=0x2e0100cb"]);
    assert_eq!((count(&run, MODIFY), count(&run, COMPLETE)), (1, 3), "{run}");
    assert!(run.titled("T3581 expires").is_empty(), "{run}");
}

/// TS 24.501 6.4.3.5 d.
#[test]
fn a_release_request_that_comes_back_is_made_good_by_a_registration() {
    let stimuli = "{ disconnect: { dnn: internet } }";
    let run = on_nr(stimuli, &["edit UL NAS TRANSPORT/PDU session ID=9"]);
    assert_eq!(run.value("DL NAS TRANSPORT", "5GMM cause"), "90");
    assert_eq!(run.value(REGISTER, "5GS registration type value"), "2");
    assert!(table(&run, "SMF", "Sessions").is_empty(), "{run}");
}

const MULTI_ACCESS: &str = "{ connect: { dnn: internet, multi-access: true } }";

/// TS 24.501 6.4.1.2.
#[test]
fn no_leg_is_asked_of_a_network_without_atsss() {
    let asks = |changes| {
        let run = scenario(MULTI_ACCESS, "{ cells: { WLAN: serving } }", changes);
        !run.sent("PDU SESSION ESTABLISHMENT REQUEST").is_empty()
    };
    assert!(asks(&[]));
    assert!(!asks(&["edit REGISTRATION ACCEPT/ATS-IND=false"]));
}

/// TS 24.501 6.3.3.3 b and 6.3.3.6 b.
#[test]
fn a_release_of_the_access_without_a_leg_leaves_the_ma_pdu_session() {
    for (access, left) in [(1, 0), (2, 1)] {
        let edit = format!("edit PDU SESSION RELEASE COMMAND/Access type={access}");
        let run = scenario(MULTI_ACCESS, "{ disconnect: { dnn: internet } }", &[&edit]);
        assert_eq!(table(&run, "UE", "Sessions").len(), left, "{run}");
    }
}

/// TS 38.413 9.2.3.2, 10.3.3 and 10.3.5.
#[test]
fn a_handover_command_to_eps_needs_the_nas_security_parameters() {
    let removal = "remove HandoverCommand#2/NASSecurityParametersFromNGRAN";
    let run = run("eps-fallback-handover", &[removal]);
    assert_eq!(run.value("HandoverCancel", "protocol"), "abstract-syntax-error-reject");
    assert!(run.sent("MobilityFromNRCommand").is_empty(), "{run}");
}

/// TS 38.413 8.6.2.2.
#[test]
fn a_downlink_nas_transport_may_bar_the_epc() {
    let edit = "edit preamble:DownlinkNASTransport#*/CNTypeRestrictionsForServing=epc-forbidden";
    let run = run("eps-fallback-redirect", &[edit]);
    assert_eq!(run.titled("No EPS fallback").len(), 1, "{run}");
}

/// TS 38.413 8.2.3.2.
#[test]
fn a_modified_flow_keeps_nothing_of_its_old_item() {
    let transfer = "PDUSessionResourceModifyRequestTransfer";
    let changes = [
        "set voice=nr",
        &format!("edit {transfer}/qosFlowIdentifier=1"),
        &format!("remove {transfer}/e-RAB-ID"),
    ];
    let run = run("eps-fallback-redirect", &changes);
    assert_eq!(value(run.sent(transfer)[0].1, transfer, "e-RAB-ID"), None);
    let flows = table(&run, "gNB", "QoS flows");
    assert!(flows.iter().any(|flow| flow[1] == "1" && flow[4].is_empty()), "{flows:?}");
}
