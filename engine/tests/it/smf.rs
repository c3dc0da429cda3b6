//! The SMF+PGW-C on each kind of leg: a session's whole life, and what it does when its peers fail it.

use handover_engine::Flow;

use crate::support::{Run, run, run_flow, value, what_if};

const ACCESSES: [&str; 4] = ["gNB", "N3IWF", "eNB", "ePDG"];
pub const CONNECT: &str = "connect: { dnn: ims }";
pub const PUSH: &str = "policy: { dnn: ims, install: [voice] }";
const WITHDRAW: &str = "policy: { dnn: ims, remove: [voice] }";

/// A UE with an internet session through one access node. The PCF has a rule with six filters to push.
pub fn through(node: &str, preamble: &[&str], stimuli: &[&str], changes: &[&str]) -> Run {
    let (access, core) = match node {
        "gNB" => ("nr", "AMF"),
        "N3IWF" => ("wlan", "AMF"),
        "eNB" => ("eutra", "MME, S-GW"),
        _ => ("wlan", "AAA"),
    };
    let list =
        |stimuli: &[&str]| stimuli.iter().map(|line| format!("  - {line}\n")).collect::<String>();
    let text = format!(
        "format: 1\nid: smf\ntitle: SMF\nsource: {{ document: TS 23.502, clause: 4.3 }}\n\
         setup:\n  nodes: [UE, {node}, {core}, SMF, UPF, PCF, CHF, UDM]\n  \
         cells: [{{ name: Cell, access: {access}, state: serving }}]\n  \
         pcf: {{ rules: [{{ id: voice, dnn: ims, filters: 6, on-push: true }}] }}\n\
         preamble:\n  - switch-on\n  - connect: {{ dnn: internet }}\n{}stimuli:\n{}",
        list(preamble),
        list(stimuli),
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

pub fn assert_in_order(run: &Run, messages: &[&str]) {
    let mut after = 0;
    for message in messages {
        let next =
            run.sent(message).into_iter().map(|(index, _)| index).find(|index| *index >= after);
        after = next.unwrap_or_else(|| panic!("no {message} after event {after}\n{run}"));
    }
}

fn last_value(run: &Run, message: &str, ie: &str) -> Option<String> {
    value(run.sent(message).last().unwrap_or_else(|| panic!("no {message}\n{run}")).1, message, ie)
}

/// Nothing is left over and nothing is left open, whatever else has gone wrong.
pub fn assert_clean(run: &Run) {
    assert!(!run.broken().contains(&"no-stale-state"), "{run}");
    assert!(!run.broken().contains(&"procedure-complete"), "{run}");
}

#[test]
fn a_pushed_rule_becomes_a_qos_flow_in_5gs_and_goes_when_withdrawn() {
    for node in ["gNB", "N3IWF"] {
        let command = "PDU SESSION MODIFICATION COMMAND";
        let added = through(node, &[CONNECT], &[PUSH], &[]);
        added.assert_passes();
        assert_in_order(
            &added,
            &[
                "Nchf_ConvergedCharging_Update Request",
                "PFCP Session Modification Request",
                command,
            ],
        );
        assert_eq!(added.value(command, "5QI"), "1");

        let removed = through(node, &[CONNECT, PUSH], &[WITHDRAW], &[]);
        removed.assert_passes();
        // 2 is "Delete existing QoS rule".
        assert_eq!(removed.value(command, "Rule operation code"), "2");
        assert_eq!(removed.value("Nchf_ConvergedCharging_Update Request", "triggerType"), "FINAL");
    }
}

#[test]
fn a_pushed_rule_becomes_a_bearer_in_eps_and_goes_when_withdrawn() {
    for node in ["eNB", "ePDG"] {
        let added = through(node, &[CONNECT], &[PUSH], &[]);
        added.assert_passes();
        assert_eq!(added.value("Create Bearer Request", "Label (QCI)"), "1");
        let operation = added.value("Update Bearer Request", "TFT operation code");
        assert_eq!(operation, "3", "Add packet filters to existing TFT");

        let removed = through(node, &[CONNECT, PUSH], &[WITHDRAW], &[]);
        removed.assert_passes();
        assert_eq!(last_value(&removed, "Delete Bearer Request", "LBI"), None);
        assert!(last_value(&removed, "Delete Bearer Request", "EPS Bearer IDs").is_some());
    }
}

#[test]
fn a_release_by_the_ue_leaves_nothing_behind() {
    for node in ACCESSES {
        let run = through(node, &[CONNECT, PUSH], &["disconnect: { dnn: ims }"], &[]);
        assert_clean(&run);
        assert_in_order(
            &run,
            &[
                "PFCP Session Deletion Request",
                "Nchf_ConvergedCharging_Release Request",
                "Npcf_SMPolicyControl_Delete Request",
            ],
        );
        // The guide registers no session that has only been on S5.
        assert_eq!(run.sent("Nudm_UECM_Deregistration Request").is_empty(), node == "eNB", "{run}");
    }
}

#[test]
fn a_lost_release_command_is_sent_again_when_t3592_expires() {
    let lost = ["drop PDU SESSION RELEASE COMPLETE"];
    let run = through("gNB", &[CONNECT], &["disconnect: { dnn: ims }"], &lost);
    let commands = run.between("SMF", "AMF", "PDU SESSION RELEASE COMMAND");
    assert_eq!(commands[1].1.time_ms - commands[0].1.time_ms, 16_000, "{run}");
    assert_clean(&run);
}

#[test]
fn a_modification_that_the_ue_never_confirms_is_given_up_at_the_fifth_expiry() {
    let run = through("gNB", &[CONNECT], &[PUSH], &["drop PDU SESSION MODIFICATION COMPLETE#*"]);
    assert_eq!(run.titled("T3591 expires").len(), 5, "{run}");
    assert_eq!(run.value("Npcf_SMPolicyControl_Update Request", "ruleStatus"), "INACTIVE");
    assert_clean(&run);
}

/// TS 24.501 6.4.1.4.1 and 7.3; TS 29.524 5.2.2.2, 5.3.3.2 and 5.4.2.
#[test]
fn each_reason_to_refuse_a_pdu_session_has_its_cause() {
    for (change, cause) in [
        ("edit PDU SESSION ESTABLISHMENT REQUEST/PDU session type=5", "28"),
        ("edit PDU SESSION ESTABLISHMENT REQUEST/SSC mode=3", "68"),
        ("edit Nsmf_PDUSession_CreateSMContext Request/dnn=nowhere", "27"),
        ("edit Nsmf_PDUSession_CreateSMContext Request/sst=9", "33"),
        ("edit Nsmf_PDUSession_CreateSMContext Request/requestType=EXISTING_PDU_SESSION", "54"),
        ("edit Npcf_SMPolicyControl_Create Request/supi=imsi-001019", "29"),
        ("edit PFCP Session Establishment Request/Create PDR#1/FAR ID=77", "31"),
        ("drop PFCP Session Establishment Request#*", "38"),
    ] {
        let run = through("gNB", &[], &[CONNECT], &[change]);
        assert_eq!(run.value("PDU SESSION ESTABLISHMENT REJECT", "5GSM cause"), cause, "{change}");
        assert_clean(&run);
    }
}

/// TS 24.501 6.4.1.3.
#[test]
fn a_dual_stack_request_gets_the_one_type_that_is_subscribed() {
    let only_ipv6 = [
        "edit Nudm_SDM_Get (sm-data) Response/defaultSessionType=IPV6",
        "remove Nudm_SDM_Get (sm-data) Response/allowedSessionTypes",
    ];
    let cause = "51";
    let both = through("gNB", &[], &["connect: { dnn: ims, pdn-type: ipv4v6 }"], &only_ipv6);
    assert_eq!(both.value("PDU SESSION ESTABLISHMENT ACCEPT", "Selected PDU session type"), "2");
    assert_eq!(both.value("PDU SESSION ESTABLISHMENT ACCEPT", "5GSM cause"), cause);
    let other = through("gNB", &[], &[CONNECT], &only_ipv6);
    assert_eq!(other.value("PDU SESSION ESTABLISHMENT REJECT", "5GSM cause"), cause);
}

/// TS 24.501 7.3.1, cases c and d.
#[test]
fn an_unassigned_pti_gets_a_status_and_a_reserved_one_no_answer() {
    let with = |pti| {
        let edit = format!("edit PDU SESSION ESTABLISHMENT REQUEST/PTI={pti}");
        through("gNB", &[], &[CONNECT], &[&edit])
    };
    assert_eq!(with(0).value("5GSM STATUS", "5GSM cause"), "81");
    let reserved = with(255);
    assert!(reserved.sent("5GSM STATUS").is_empty());
    assert!(reserved.sent("PDU SESSION ESTABLISHMENT REJECT").is_empty());
}

/// TS 29.274 7.7 and Table 8.4-1.
#[test]
fn each_reason_to_refuse_a_pdn_connection_has_its_cause() {
    for (change, cause) in [
        ("edit Create Session Request/APN=nowhere", "78"),
        ("edit Create Session Request/HI=1", "64"),
        ("edit Create Session Request/EBI=2", "69"),
        ("remove Create Session Request/RAT Type", "70"),
        ("remove Create Session Request/IMSI", "103"),
        ("edit Create Session Request/IMSI=001019", "92"),
    ] {
        let run = through("ePDG", &[], &[CONNECT], &[change]);
        assert_eq!(run.value("Create Session Response", "Cause"), cause, "{change}");
        assert_clean(&run);
    }
}

/// TS 29.512 5.6.3.9.
#[test]
fn a_rule_that_cannot_be_enforced_is_reported_with_the_reason() {
    for (change, code) in [
        (
            "edit Npcf_SMPolicyControl_UpdateNotify Request/FlowInformation#1/flowDescription=anything",
            "FILTER_RES",
        ),
        (
            "edit Npcf_SMPolicyControl_UpdateNotify Request/FlowInformation#1/flowDescription=permit out ip from 2001:db8::1 to assigned",
            "INCOR_FLOW_INFO",
        ),
        ("edit Npcf_SMPolicyControl_UpdateNotify Request/qos-voice/gbrUl=129000", "UNSUCC_QOS_VAL"),
        ("remove Npcf_SMPolicyControl_UpdateNotify Request/qosDecs", "UNKNOWN_REF_ID"),
        ("edit Nchf_ConvergedCharging_Update Response/resultCode=RATING_FAILED", "CM_RAT_FAILED"),
        ("edit PFCP Session Modification Request/SEID=1", "RES_ALLO_FAIL"),
    ] {
        let run = through("ePDG", &[CONNECT], &[PUSH], &[change]);
        assert_eq!(
            run.value("Npcf_SMPolicyControl_Update Request", "failureCode"),
            code,
            "{change}"
        );
        run.assert_passes();
    }
}

#[test]
fn a_session_does_without_a_pcf_or_a_chf_that_is_silent() {
    for lost in ["Npcf_SMPolicyControl_Create Request", "Nchf_ConvergedCharging_Create Request"] {
        through("gNB", &[], &[CONNECT], &[&format!("drop {lost}")]).assert_passes();
    }
}

#[test]
fn the_upf_buffers_while_the_user_plane_is_down() {
    let run = through("gNB", &[], &["inactivity: gNB"], &[]);
    assert_eq!(run.value("PFCP Session Modification Request", "BUFF"), "true");
    assert_eq!(run.value("Nsmf_PDUSession_UpdateSMContext Response", "upCnxState"), "DEACTIVATED");
    assert_clean(&run);
}

#[test]
fn a_handover_that_fails_before_the_switch_leaves_the_session_where_it_was() {
    let run = run("5gs-to-wifi", &["edit PFCP Session Modification Request/SEID=1"]);
    assert_eq!(run.value("Create Session Response", "Cause"), "72");
    assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "gNB", "UE"]);
    assert_eq!(last_value(&run, "Npcf_SMPolicyControl_Update Request", "ratType").unwrap(), "NR");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn a_handover_that_names_another_address_finds_no_context() {
    let run = run("5gs-to-wifi", &["edit Create Session Request/PAA/IPv4 address=10.45.9.9"]);
    assert_eq!(run.value("Create Session Response", "Cause"), "64");
    assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "gNB", "UE"]);
}

#[test]
fn an_n4_failure_at_the_switch_releases_the_session_over_the_new_access() {
    let run = run("n3iwf-to-nr", &["edit PFCP Session Modification Request#2/SEID=1"]);
    assert_eq!(run.between("gNB", "UE", "PDU SESSION RELEASE COMMAND").len(), 1, "{run}");
    assert_eq!(run.value("PDU SESSION RELEASE COMMAND", "5GSM cause"), "38");
    assert_clean(&run);
}

#[test]
fn a_handover_whose_accept_is_lost_succeeds_at_the_second_try() {
    let run = run("n3iwf-to-nr", &["drop PDUSessionResourceSetupRequest"]);
    assert_eq!(run.titled("T3580 expires").len(), 1);
    run.assert_passes();
}

#[test]
fn an_accept_that_the_amf_refuses_to_pass_on_moves_nothing() {
    let run = run("wifi-to-5gs", &["drop Nsmf_PDUSession_CreateSMContext Response"]);
    assert!(!run.titled("Handover cancelled").is_empty(), "{run}");
    assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "ePDG", "UE"]);
    assert_clean(&run);
}

#[test]
fn a_target_that_has_no_connection_gets_no_downlink() {
    let run = run("epc-to-wifi", &["edit Create Session Response/Cause=73"]);
    assert_eq!(run.value("Create Bearer Response", "Cause"), "64");
    assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "S-GW", "eNB", "UE"]);
    assert_clean(&run);
}

#[test]
fn a_handover_is_cancelled_if_n2_is_lost_before_the_setup_response() {
    let run = run("wifi-to-5gs", &["edit PDUSessionResourceSetupRequest/AMF-UE-NGAP-ID=9"]);
    assert!(!run.titled("Handover cancelled").is_empty(), "{run}");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

/// TS 23.502 4.11.1.1.
#[test]
fn each_bearer_on_s5_comes_with_its_qos_in_5gs() {
    let run = through("eNB", &[], &[CONNECT, PUSH], &[]);
    let default = "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST";
    assert_eq!([run.value(default, "DQR bit"), run.value(default, "5QI")], ["true", "5"]);
    assert_eq!(run.value("ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST", "5QI"), "1");
    assert_eq!(run.value("MODIFY EPS BEARER CONTEXT REQUEST", "QFI"), "2");
}

#[test]
fn a_session_without_its_default_flow_is_taken_back_from_the_ue() {
    let guaranteed = "edit preamble:Npcf_SMPolicyControl_Create Request/subsDefQos/5qi=1";
    assert_clean(&run("5gs-to-wifi", &[guaranteed]));
}
