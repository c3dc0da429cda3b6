//! The AMF: the move from an ePDG to 5GS, and 5GMM's and NGAP's answers to bad input.

use std::collections::BTreeSet;

use handover_engine::Flow;
use handover_wire::nas5gs::{QFI, QOS_RULE};
use handover_wire::ngap;

use crate::support::{Run, layers, preset, run, run_flow, value, what_if};

const FROM_EPDG: &str = "wifi-to-5gs";
const FROM_N3IWF: &str = "n3iwf-to-nr";
const CREATE: &str = "Nsmf_PDUSession_CreateSMContext Request";
const UPDATE: &str = "Nsmf_PDUSession_UpdateSMContext Request";
const RELEASE: &str = "Nsmf_PDUSession_ReleaseSMContext Request";
const CONFIRMATION: &str = "Nausf_UEAuthentication_Authenticate (5g-aka-confirmation) Request";
const ACCEPT: &str = "PDU SESSION ESTABLISHMENT ACCEPT";
const NOT_FORWARDED: &str = "90";
const IDLE_THEN_CONNECT: &str = "[{inactivity: gNB}, {connect: {dnn: ims}}]";

/// A UE with a session to the internet over NR, to which `stimuli` happen.
fn on_nr(amf: &str, stimuli: &str, changes: &[&str]) -> Run {
    let text = format!(
        "format: 1
id: on-nr
title: On NR
source: {{document: TS 24.501}}
setup:
  nodes: [UE, gNB, N3IWF, AMF, SMF, UPF, UDM]
  cells: [{{name: NR, access: nr, state: serving}}, {{name: WLAN, access: wlan}}]
  amf: {amf}
preamble: [switch-on, {{connect: {{dnn: internet}}}}]
stimuli: {stimuli}
"
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

/// A column of one of the AMF's tables, at the end of the run.
fn column(run: &Run, table: &str, column: &str) -> Vec<String> {
    let tables = run.0.state(run.lane("AMF"), Some(run.end()));
    let Some(table) = tables.iter().find(|own| own.title == table) else { return Vec::new() };
    let index = table.columns.iter().position(|name| *name == column).unwrap();
    table.rows.iter().map(|row| row[index].clone()).collect()
}

/// The IE's value in each sending of a message from one node to another that has it.
fn values(run: &Run, from: &str, to: &str, message: &str, ie: &str) -> Vec<String> {
    let events = run.between(from, to, message);
    events.iter().filter_map(|(_, event)| value(event, message, ie)).collect()
}

#[test]
fn a_session_from_the_epdg_gets_ebis_and_all_its_rules_and_leaves_the_epdg() {
    let run = run(FROM_EPDG, &[]);
    run.assert_passes();
    assert_eq!(column(&run, "PDU session routing", "EBIs"), ["5 (ARP 7), 6 (ARP 6)"]);
    let (_, accept) = run.between("gNB", "UE", ACCEPT)[0];
    let layers = layers(accept);
    let message = &layers.iter().find(|layer| layer.message.name() == ACCEPT).unwrap().message;
    let rules = message.all(&QOS_RULE);
    let flows: BTreeSet<u64> = rules.iter().filter_map(|rule| rule.get(&QFI)).collect();
    assert_eq!(flows, BTreeSet::from([1, 2]), "the default flow and voice");
    let (deleted, _) = run.between("SMF", "ePDG", "Delete Bearer Request")[0];
    let (answered, _) = run.sent("PDUSessionResourceSetupResponse")[0];
    assert!(run.downlink("ims", answered).contains(&"ePDG"));
    assert!(run.downlink("ims", deleted).contains(&"gNB"));
}

#[test]
fn a_failed_qfi_loses_its_n4_rules_and_is_reported() {
    let (whole, run) = (run(FROM_EPDG, &[]), preset(FROM_EPDG, "failed-qfi"));
    run.assert_only_voice_is_lost();
    let cells = |run: &Run| {
        let tables = run.0.state(run.lane("UPF"), Some(run.end()));
        tables.iter().find(|table| table.title.contains("PDR")).unwrap().rows.len()
    };
    assert_eq!(cells(&run), cells(&whole) - 2, "the voice rule's uplink and downlink PDRs");
    let update = "Npcf_SMPolicyControl_Update Request";
    assert_eq!(values(&run, "SMF", "PCF", update, "ruleStatus"), ["INACTIVE"]);
    assert_eq!(column(&run, "PDU session routing", "EBIs"), ["5 (ARP 7)"]);
}

#[test]
fn a_request_that_cannot_be_routed_comes_back_and_the_session_stays_on_wifi() {
    for id in ["slice-not-allowed", "no-anchor"] {
        let run = preset(FROM_EPDG, id);
        assert_eq!(run.value("DL NAS TRANSPORT", "5GMM cause"), NOT_FORWARDED);
        assert_eq!(run.between("gNB", "UE", "PDU SESSION ESTABLISHMENT REQUEST").len(), 1);
        assert!(run.sent(CREATE).is_empty() && run.broken().is_empty(), "{run}");
        assert!(run.downlink("ims", run.end()).contains(&"ePDG"));
    }
}

#[test]
fn a_known_session_whose_slice_the_target_access_lacks_is_not_moved() {
    let changes = [
        "edit preamble:Nudm_SDM_Get (am-data) Response/singleNssais/sst=2",
        "edit REGISTRATION REQUEST#2/Requested NSSAI/SST=2",
        "edit REGISTRATION ACCEPT/Allowed NSSAI/SST=1",
    ];
    let run = on_nr("{}", "[{cells: {WLAN: serving}}, {move: {to: wlan}}]", &changes);
    assert_eq!(run.value("DL NAS TRANSPORT", "5GMM cause"), NOT_FORWARDED);
    assert_eq!(column(&run, "PDU session routing", "Access"), ["3GPP access"]);
}

#[test]
fn an_access_that_supports_no_subscribed_slice_rejects_the_registration() {
    let run = on_nr("{slices-on-wlan: [2]}", "[{cells: {WLAN: serving}}, {move: {to: wlan}}]", &[]);
    assert_eq!(run.value("REGISTRATION REJECT", "5GMM cause"), "62");
    assert_eq!(column(&run, "Accesses", "RM state"), ["RM-REGISTERED", "RM-DEREGISTERED"]);
}

#[test]
fn a_ue_without_s1_mode_gets_no_ebi() {
    let run = preset(FROM_EPDG, "no-eps");
    run.assert_passes();
    assert_eq!(run.value(CREATE, "epsInterworkingInd"), "NONE");
    assert_eq!(column(&run, "PDU session routing", "EBIs"), [""]);
}

#[test]
fn the_access_type_changes_only_when_the_handover_succeeds() {
    assert_eq!(column(&run(FROM_N3IWF, &[]), "PDU session routing", "Access"), ["3GPP access"]);
    let failed = run(FROM_N3IWF, &[&format!("drop {UPDATE}")]);
    assert_eq!(failed.value("DL NAS TRANSPORT", "5GMM cause"), NOT_FORWARDED);
    assert_eq!(column(&failed, "PDU session routing", "Access"), ["non-3GPP access"]);
}

#[test]
fn a_request_that_the_smf_has_accepted_is_not_returned_for_want_of_its_answer() {
    let run = run(FROM_N3IWF, &["drop Nsmf_PDUSession_UpdateSMContext Response"]);
    assert!(run.between("AMF", "gNB", "PDU SESSION ESTABLISHMENT REQUEST").is_empty(), "{run}");
    run.assert_passes();
}

#[test]
fn an_unsubscribed_dnn_comes_back_with_cause_91() {
    let run = on_nr("{}", "[{connect: {dnn: ims}}]", &["edit UL NAS TRANSPORT/DNN=other"]);
    let cause = run.value("DL NAS TRANSPORT", "5GMM cause");
    assert_eq!(cause, "91");
    assert!(run.sent(CREATE).is_empty());
}

#[test]
fn an_unknown_guti_leads_to_identification_and_a_repeat_of_the_request() {
    let run = run(FROM_N3IWF, &["edit REGISTRATION REQUEST/5GS mobile identity/5G-TMSI=5"]);
    run.assert_passes();
    assert_eq!(run.value("IDENTITY REQUEST", "Identity type"), "1", "SUCI");
    let asked = run.value("Nausf_UEAuthentication_Authenticate Request", "supiOrSuci");
    assert_eq!(asked, "suci-0-001-01-0-0-0-0123456789");
    assert_eq!(run.value("SECURITY MODE COMMAND", "RINMR"), "true");
}

#[test]
fn without_reauthentication_the_second_access_uses_the_keys_of_the_first() {
    let run = on_nr("{reauthenticate: off}", "[{cells: {WLAN: serving}}, {move: {to: wlan}}]", &[]);
    run.assert_passes();
    assert!(
        run.sent("AUTHENTICATION REQUEST").is_empty()
            && run.sent("SECURITY MODE COMMAND").is_empty()
    );
    assert!(run.downlink("internet", run.end()).contains(&"N3IWF"));
}

#[test]
fn the_first_access_still_works_after_the_second_has_brought_new_keys() {
    let stimuli = "[{cells: {WLAN: serving}}, {move: {to: wlan}}, {move: {to: nr}},
        {inactivity: gNB}, {connect: {dnn: ims, access: nr}}]";
    let run = on_nr("{}", stimuli, &[]);
    assert!(run.titled("Discarded").is_empty(), "{run}");
    assert_eq!(run.between("gNB", "UE", ACCEPT).len(), 2, "{run}");
}

#[test]
fn unanswered_messages_are_sent_again_every_six_seconds_and_five_times_at_most() {
    let run = run(FROM_N3IWF, &["drop UplinkNASTransport#*"]);
    let sent = run.between("AMF", "gNB", "AUTHENTICATION REQUEST");
    let waits: Vec<u64> =
        sent.windows(2).map(|pair| pair[1].1.time_ms - pair[0].1.time_ms).collect();
    assert_eq!(waits[..2], [6000, 6000]);
    let run = self::run(FROM_N3IWF, &["drop REGISTRATION COMPLETE#*"]);
    assert_eq!(run.between("AMF", "gNB", "REGISTRATION ACCEPT").len(), 5);
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_challenge_that_the_usim_has_seen_is_resynchronised() {
    let first = run(FROM_N3IWF, &[]);
    let old = first.0.events.iter().find(|event| event.carries("AUTHENTICATION REQUEST")).unwrap();
    let answer = "Nausf_UEAuthentication_Authenticate Response";
    let replays =
        [("rand", "Authentication parameter RAND"), ("autn", "Authentication parameter AUTN")].map(
            |(member, ie)| {
                format!(
                    "edit {answer}/{member}={}",
                    value(old, "AUTHENTICATION REQUEST", ie).unwrap()
                )
            },
        );
    let run = run(FROM_N3IWF, &[&replays[0], &replays[1]]);
    assert_eq!(run.value("AUTHENTICATION FAILURE", "5GMM cause"), "21");
    let request = "Nausf_UEAuthentication_Authenticate Request";
    assert_eq!(values(&run, "AMF", "UDM", request, "auts").len(), 1);
    let results =
        values(&run, "UDM", "AMF", &CONFIRMATION.replace("Request", "Response"), "authResult");
    assert_eq!(results, ["AUTHENTICATION_FAILURE", "AUTHENTICATION_SUCCESS"]);
    run.assert_passes();
}

#[test]
fn a_wrong_hxres_star_alone_rejects_the_authentication() {
    let zeros = "0x00000000000000000000000000000000";
    let run = run(
        FROM_EPDG,
        &[&format!("edit Nausf_UEAuthentication_Authenticate Response/hxresStar={zeros}")],
    );
    assert_eq!(run.between("AMF", "gNB", "AUTHENTICATION REJECT").len(), 1);
    assert_eq!(run.value("UEContextReleaseCommand", "nas"), "authentication-failure");
}

/// TS 29.509 5.2.2.2.2, step 3: a wrong RES*, a MAC failure, and no answer.
#[test]
fn the_ausf_hears_of_a_failed_challenge_by_a_null_res_star() {
    let zeros = "00".repeat(16);
    for change in [
        format!("edit AUTHENTICATION RESPONSE/Authentication response parameter=0x{zeros}"),
        format!("edit AUTHENTICATION REQUEST/Authentication parameter RAND=0x{zeros}"),
        "drop AUTHENTICATION RESPONSE#*".to_owned(),
    ] {
        let run = run(FROM_N3IWF, &[&change]);
        let (_, confirmation) = run.sent(CONFIRMATION)[0];
        assert!(
            confirmation.pdu.as_ref().unwrap().bytes.ends_with(br#"{"resStar":null}"#),
            "{run}"
        );
        let answer = CONFIRMATION.replace("Request", "Response");
        assert_eq!(run.value(&answer, "authResult"), "AUTHENTICATION_FAILURE");
    }
}

/// TS 23.502 4.2.2.2.2 step 21, and 4.12.2.2 step 13.
#[test]
fn the_access_node_gets_the_allowed_nssai_with_the_accept() {
    for (flow, node) in [(FROM_N3IWF, "gNB"), ("nr-to-n3iwf", "N3IWF")] {
        let run = run(flow, &[]);
        let (_, accept) = run.between("AMF", node, "REGISTRATION ACCEPT")[0];
        let transport = &layers(accept)[0].message;
        assert_eq!(transport.find(&ngap::ALLOWED_NSSAI).unwrap().values(&ngap::SST), [1]);
    }
}

/// TS 24.501 5.5.1.2.4.
#[test]
fn requested_drx_parameters_are_answered() {
    let run = run(FROM_N3IWF, &["edit REGISTRATION REQUEST#2/Requested DRX parameters=2"]);
    assert_eq!(run.value("REGISTRATION ACCEPT", "Negotiated DRX parameters"), "2");
}

/// TS 38.413 9.3.1.86: the first bit is algorithm 1, and the seventh is algorithm 7.
#[test]
fn every_algorithm_of_the_ue_reaches_the_access_node() {
    let edits = ["5GS encryption algorithms=0x89", "128-EEA1=0", "128-EEA2=0", "128-EEA3=1"]
        .map(|edit| format!("edit REGISTRATION REQUEST#2/UE security capability/{edit}"));
    let stimuli = "[{cells: {WLAN: serving}}, {move: {to: wlan}}]";
    let run = on_nr("{reauthenticate: off}", stimuli, &edits.each_ref().map(String::as_str));
    let (_, request) = run.sent("InitialContextSetupRequest")[0];
    let request = &layers(request)[0].message;
    assert_eq!(request.get(&ngap::NR_ENCRYPTION_ALGORITHMS), Some(0b0001_0010 << 8));
    assert_eq!(request.get(&ngap::EUTRA_ENCRYPTION_ALGORITHMS), Some(0b0010_0000 << 8));
}

/// TS 29.502 6.1.6.2.2.
#[test]
fn the_smf_is_told_whether_the_dnn_is_subscribed_by_name() {
    let connect = "[{connect: {dnn: ims}}]";
    assert_eq!(on_nr("{}", connect, &[]).value(CREATE, "selMode"), "VERIFIED");
    let wildcard = "edit preamble:Nudm_SDM_Get (smf-select-data) Response/DnnInfo#2/dnn=*";
    assert_eq!(on_nr("{}", connect, &[wildcard]).value(CREATE, "selMode"), "UE_DNN_NOT_VERIFIED");
}

/// TS 29.518 6.1.7.3.
#[test]
fn an_amf_without_n26_assigns_no_ebi() {
    let edit = format!("edit {CREATE}/epsInterworkingInd=WITH_N26");
    let run = on_nr("{n26: off}", "[{connect: {dnn: ims}}]", &[&edit]);
    let answer =
        [":status", "cause"].map(|ie| run.value("Namf_Communication_EBIAssignment Response", ie));
    assert_eq!(answer, ["403", "EBI_REJECTED_NO_N26"]);
    assert_eq!(column(&run, "PDU session routing", "EBIs"), ["", ""]);
}

/// TS 24.501 5.6.1.5.
#[test]
fn a_service_reject_answers_the_pdu_session_status() {
    let run = on_nr("{}", IDLE_THEN_CONNECT, &["edit SERVICE REQUEST#2/Service type=15"]);
    assert_eq!(run.value("SERVICE REJECT", "5GMM cause"), "96");
    assert_eq!(run.value("SERVICE REJECT", "PSI(1)"), "true");
}

#[test]
fn bad_registration_requests_get_their_causes() {
    for (change, cause) in [
        ("remove REGISTRATION REQUEST/UE security capability", "100"),
        ("edit REGISTRATION REQUEST/5GS integrity algorithms=0", "23"),
        ("edit REGISTRATION REQUEST/SUCI/PLMN identity=002-02", "11"),
        ("edit REGISTRATION REQUEST/5GS registration type=2", "9"),
    ] {
        assert_eq!(run(FROM_EPDG, &[change]).value("REGISTRATION REJECT", "5GMM cause"), cause);
    }
}

#[test]
fn a_message_with_a_wrong_mac_is_discarded() {
    let run = run(FROM_N3IWF, &["edit UL NAS TRANSPORT/Message authentication code=0x00000000"]);
    assert_eq!(run.titled("Discarded")[0].from, run.lane("AMF"));
    assert_eq!(run.between("gNB", "AMF", "PDU SESSION ESTABLISHMENT REQUEST").len(), 2);
    assert_eq!(run.between("AMF", "SMF", "PDU SESSION ESTABLISHMENT REQUEST").len(), 1);
}

#[test]
fn wrong_ngap_ids_and_missing_ies_are_reported() {
    for (change, group, cause) in [
        ("edit UplinkNASTransport/AMF-UE-NGAP-ID=77", "radioNetwork", "unknown-local-UE-NGAP-ID"),
        (
            "edit UplinkNASTransport/RAN-UE-NGAP-ID=77",
            "radioNetwork",
            "inconsistent-remote-UE-NGAP-ID",
        ),
        ("remove UplinkNASTransport/NAS-PDU", "protocol", "abstract-syntax-error-reject"),
    ] {
        let run = run(FROM_N3IWF, &[change]);
        assert_eq!(values(&run, "AMF", "gNB", "ErrorIndication", group), [cause]);
        assert!(run.broken().is_empty(), "{run}");
    }
}

#[test]
fn an_release_deactivates_the_user_plane_and_a_service_request_can_bring_it_back() {
    let uplink_data = "edit SERVICE REQUEST#2/Uplink data status/PSI(1)=1";
    let run = on_nr("{}", IDLE_THEN_CONNECT, &[uplink_data]);
    assert_eq!(values(&run, "AMF", "SMF", UPDATE, "upCnxState"), ["DEACTIVATED", "ACTIVATING"]);
    assert!(run.downlink("internet", run.end()).contains(&"gNB"), "{run}");
    run.assert_passes();
}

#[test]
fn a_session_that_the_ues_status_lacks_is_released() {
    let run =
        on_nr("{}", IDLE_THEN_CONNECT, &["edit SERVICE REQUEST#2/PDU session status/PSI(1)=0"]);
    assert_eq!(run.value(RELEASE, "cause"), "PDU_SESSION_STATUS_MISMATCH");
    assert_eq!(column(&run, "PDU session routing", "DNN"), ["ims"]);
}

#[test]
fn a_service_request_that_fails_the_integrity_check_gets_cause_9() {
    let run = on_nr(
        "{}",
        IDLE_THEN_CONNECT,
        &["edit SERVICE REQUEST/Message authentication code=0x00000000"],
    );
    let cause = run.value("SERVICE REJECT", "5GMM cause");
    assert_eq!(cause, "9");
}

#[test]
fn switching_off_ends_the_sessions_and_the_connection_without_an_accept() {
    let run = on_nr("{}", "[switch-off]", &[]);
    assert_eq!(run.sent(RELEASE).len(), 1);
    assert!(run.sent("DEREGISTRATION ACCEPT").is_empty());
    assert_eq!(run.value("UEContextReleaseCommand", "nas"), "deregister");
    assert_eq!(column(&run, "Accesses", "RM state"), ["RM-DEREGISTERED"; 2]);
    assert!(!run.broken().contains(&"no-stale-state"), "{run}");
}
