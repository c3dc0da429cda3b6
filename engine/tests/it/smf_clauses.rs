//! Conditions in the clauses that the SMF, the UPF and the PCF cite. Each test names its own.

use crate::smf::{CONNECT, PUSH, assert_clean, assert_in_order, through};
use crate::support::{Run, run, value};

const POLICY_UPDATE: &str = "Npcf_SMPolicyControl_Update Request";
const UPDATED: &str = "Nsmf_PDUSession_UpdateSMContext Response";

/// An IE in the SMF's first message of this name to a node.
fn told(run: &Run, node: &str, message: &str, ie: &str) -> Option<String> {
    let sent = run.between("SMF", node, message);
    value(sent.first().unwrap_or_else(|| panic!("no {message}\n{run}")).1, message, ie)
}

fn modified(run: &Run, ie: &str) -> Option<String> {
    told(run, "S-GW", "Modify Bearer Response", ie)
}

/// TS 29.274 Tables 7.2.8-1 and 7.2.8-2.
#[test]
fn only_a_new_sgw_gets_the_charging_id_and_after_5gs_the_apn_restriction() {
    let (from_5gs, from_wifi) = (run("eps-fallback-handover", &[]), run("wifi-to-epc", &[]));
    for ie in ["Charging ID", "APN Restriction", "MSISDN"] {
        assert!(modified(&from_5gs, ie).is_some(), "{ie}");
        assert_eq!(modified(&from_wifi, ie), None, "{ie}");
    }
}

/// TS 29.274 14.3.1, item 3.
#[test]
fn an_unknown_bearer_in_modify_bearer_is_a_partial_acceptance() {
    let unknown = "edit Modify Bearer Request#2/Bearer Contexts to be modified#2/EBI=9";
    let run = run("wifi-to-epc", &[unknown]);
    assert_eq!(modified(&run, "Cause").unwrap(), "17");
    assert_eq!(modified(&run, "Bearer Contexts modified#1/Cause").unwrap(), "16");
    assert_eq!(modified(&run, "Bearer Contexts modified#2/Cause").unwrap(), "64");
}

/// TS 29.274 Table 7.2.2-1.
#[test]
fn the_charging_gateway_is_named_on_s5_only() {
    for (access, peer, is_named) in [("eNB", "S-GW", true), ("ePDG", "ePDG", false)] {
        let run = through(access, &[], &[CONNECT], &[]);
        let address = told(&run, peer, "Create Session Response", "Charging Gateway Address");
        assert_eq!(address.is_some(), is_named, "{access}");
    }
}

/// TS 29.274 Table 7.2.9.1-1, note 6.
#[test]
fn a_delete_session_request_from_another_f_teid_is_refused() {
    let other = "edit Delete Session Request/Sender F-TEID for Control Plane=0x9e000000070a000009";
    let run = through("ePDG", &[CONNECT], &["disconnect: { dnn: ims }"], &[other]);
    assert_eq!(run.value("Delete Session Response", "Cause"), "109");
    assert!(run.sent("PFCP Session Deletion Request").is_empty(), "{run}");
}

/// TS 23.402 7.2.4, step D.1, with TS 23.401 5.3.1.1.
#[test]
fn without_the_dual_address_bearer_flag_s2b_gets_one_address() {
    let both = "connect: { dnn: ims, pdn-type: ipv4v6 }";
    let cause =
        |changes| through("ePDG", &[], &[both], changes).value("Create Session Response", "Cause");
    assert_eq!([cause(&[]), cause(&["edit Create Session Request/DAF=0"])], ["16", "19"]);
}

/// TS 23.401 5.4.4.2, steps 3 to 5.
#[test]
fn the_pcf_hears_of_a_lost_bearer_before_it_is_deleted() {
    let lost = "edit UEContextReleaseRequest/radioNetwork=radio-connection-with-ue-lost";
    let run = through("eNB", &[CONNECT, PUSH], &["inactivity: eNB"], &[lost]);
    assert_in_order(&run, &["Delete Bearer Command", POLICY_UPDATE, "Delete Bearer Request"]);
}

/// TS 23.502 4.3.2.2.1, steps 16c and 17.
#[test]
fn the_udm_registration_comes_before_the_last_answer_to_the_amf() {
    let run = through("gNB", &[], &[CONNECT], &[]);
    assert_in_order(&run, &["Nudm_UECM_Registration Response", UPDATED]);
}

/// TS 29.502 5.2.2.5.1.
#[test]
fn the_amf_is_told_that_a_handover_has_failed() {
    let run = run("wifi-to-5gs", &["edit PDUSessionResourceSetupRequest/AMF-UE-NGAP-ID=9"]);
    let cause = run.value("Nsmf_PDUSession_SMContextStatusNotify Request", "cause");
    assert_eq!(cause, "PDU_SESSION_HAND_OVER_FAILURE");
}

/// TS 29.502 5.2.2.3.2.2, step 4.
#[test]
fn an_activation_that_fails_for_want_of_resources_says_so() {
    let changes = [
        "edit PDUSessionResourceSetupRequestTransfer/fiveQI=1",
        "edit PDUSessionResourceSetupUnsuccessfulTransfer/radioNetwork=radio-resources-not-available",
    ];
    let run = through("gNB", &["inactivity: gNB"], &["send-data: { dnn: internet }"], &changes);
    assert_eq!(run.value(UPDATED, "upCnxState"), "DEACTIVATED");
    assert_eq!(run.value(UPDATED, "cause"), "INSUFFICIENT_UP_RESOURCES");
}

/// TS 29.502 5.2.2.3.2.2, step 2b.
#[test]
fn a_refused_activation_says_that_the_user_plane_is_down() {
    let changes = [
        "edit Nsmf_PDUSession_UpdateSMContext Request/upCnxState=ACTIVATING",
        "remove Nsmf_PDUSession_UpdateSMContext Request/n2SmInfo",
        "remove Nsmf_PDUSession_UpdateSMContext Request/n2SmInfoType",
    ];
    let run = run("5gs-to-wifi", &changes);
    assert_eq!(run.value(UPDATED, "error/cause"), "CONTEXT_NOT_FOUND");
    assert_eq!(run.value(UPDATED, "upCnxState"), "DEACTIVATED");
}

/// TS 38.413 8.2.3.2: the gNB grants the AMBR and so passes the command on, though it refuses the flow.
#[test]
fn a_command_that_went_with_a_partly_refused_request_is_still_open() {
    let changes = [
        "edit PDUSessionResourceModifyRequestTransfer/fiveQI=200",
        "edit PDUSessionResourceModifyRequestTransfer/pDUSessionAggregateMaximumBitRateDL=1000",
    ];
    let run = through("gNB", &[CONNECT], &[PUSH], &changes);
    assert!(run.sent("5GSM STATUS").is_empty(), "{run}");
    assert_eq!(run.between("gNB", "UE", "PDU SESSION MODIFICATION COMMAND").len(), 2, "{run}");
    assert_clean(&run);
}

/// TS 24.501 6.3.2.5, case d, and 6.3.3.5, case b.
#[test]
fn a_modification_request_that_crosses_a_command_is_ignored() {
    for (stimulus, answer) in [(PUSH, "MODIFICATION"), ("disconnect: { dnn: ims }", "RELEASE")] {
        let request = format!("edit PDU SESSION {answer} COMPLETE=0x2e0205c9");
        let run = through("gNB", &[CONNECT], &[stimulus], &[&request]);
        assert!(!run.between("AMF", "SMF", "PDU SESSION MODIFICATION REQUEST").is_empty(), "{run}");
        assert!(run.sent("PDU SESSION MODIFICATION REJECT").is_empty(), "{run}");
    }
}

/// TS 29.512 B.3.4.6.
#[test]
fn the_report_of_a_fallback_names_the_voice_rules_as_active() {
    let run = run("eps-fallback-handover", &[]);
    assert_eq!(run.value(POLICY_UPDATE, "ruleStatus"), "ACTIVE");
    assert_eq!(run.value(POLICY_UPDATE, "pccRuleId"), "voice-1-1");
}

/// TS 29.500 6.6.2. ATSSS is feature 19 of TS 29.512 5.8, and IMS_SBI feature 5 of TS 29.514 5.8.
#[test]
fn the_pcf_answers_with_the_features_that_both_sides_have() {
    let offer = "edit Npcf_SMPolicyControl_Create Request/suppFeat=fffff";
    let session = through("gNB", &[], &[CONNECT], &[offer]);
    assert_eq!(session.value("Npcf_SMPolicyControl_Create Response", "suppFeat"), "40000");
    let offer = "edit Npcf_PolicyAuthorization_Create Request/suppFeat=ff";
    let call = run("eps-fallback-handover", &[offer]);
    assert_eq!(
        call.value("Npcf_PolicyAuthorization_Create Response", "ascRespData/suppFeat"),
        "10"
    );
}

/// TS 29.513 Table 7.3.3-1. The SDP asks for 41 kbit/s each way.
#[test]
fn each_direction_of_a_call_gets_its_own_rates() {
    let changes = [
        "edit Npcf_PolicyAuthorization_Create Request/marBwUl=20000",
        "edit Npcf_PolicyAuthorization_Create Request/mirBwDl=30000",
    ];
    let run = run("eps-fallback-handover", &changes);
    let rates = ["maxbrUl", "maxbrDl", "gbrUl", "gbrDl"]
        .map(|ie| run.value("Npcf_SMPolicyControl_UpdateNotify Request", ie));
    assert_eq!(rates, ["20000", "41000", "20000", "30000"]);
}

/// TS 29.500 Table 5.2.7.2-1.
#[test]
fn a_notification_for_no_session_finds_no_subscription() {
    let stray = "edit Npcf_SMPolicyControl_UpdateNotify Request/:path=/sm-policy-notify/9/update";
    let run = through("gNB", &[CONNECT], &[PUSH], &[stray]);
    let cause = run.value("Npcf_SMPolicyControl_UpdateNotify Response", "cause");
    assert_eq!(cause, "SUBSCRIPTION_NOT_FOUND");
}

/// TS 32.291 6.1.7.3.
#[test]
fn a_session_that_needs_no_charging_is_accepted() {
    let changes = [
        "edit Nchf_ConvergedCharging_Create Request/subscriberIdentifier=imsi-001019",
        "edit Nchf_ConvergedCharging_Create Response/cause=CHARGING_NOT_APPLICABLE",
    ];
    let run = through("gNB", &[], &[CONNECT], &changes);
    assert_eq!(run.between("gNB", "UE", "PDU SESSION ESTABLISHMENT ACCEPT").len(), 1, "{run}");
}

/// TS 29.244 6.3.3.3 and Table 8.2.1-1.
#[test]
fn an_unknown_application_fails_its_rule() {
    let unknown = "edit PFCP Session Modification Request/Create PDR#1/PDI/Application ID=x";
    let run = through("gNB", &[CONNECT], &[PUSH], &[unknown]);
    assert_eq!(run.value("PFCP Session Modification Response", "Cause"), "73");
}
