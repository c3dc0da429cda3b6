//! What the nodes of 5GS answer to faulty input. Each expected value is from the clause that is named.

use crate::support::{Run, preset, run, value};

const TO_NR: &str = "n3iwf-to-nr";
const TO_EPS: &str = "eps-fallback-handover";
const FROM_EPDG: &str = "wifi-to-5gs";
const ACCEPT: &str = "PDU SESSION ESTABLISHMENT ACCEPT";
const REQUEST: &str = "PDU SESSION ESTABLISHMENT REQUEST";
const REJECT: &str = "PDU SESSION ESTABLISHMENT REJECT";
const RELEASE: &str = "PDU SESSION RELEASE REQUEST";
const UPDATE: &str = "Nsmf_PDUSession_UpdateSMContext Request";
const UPDATED: &str = "Nsmf_PDUSession_UpdateSMContext Response";

fn edited(flow: &str, edit: &str) -> Run {
    run(flow, &[&format!("edit {edit}")])
}

/// TS 24.007 11.4.2 and TS 24.501 7.5.
#[test]
fn a_reserved_value_in_a_mandatory_ie_is_invalid_mandatory_information() {
    for (edit, answer, cause) in [
        ("AUTHENTICATION REQUEST/ngKSI=7", "5GMM STATUS", "5GMM cause"),
        ("REGISTRATION ACCEPT/5GS registration result=7", "5GMM STATUS", "5GMM cause"),
        ("UL NAS TRANSPORT/Payload container type=0", "5GMM STATUS", "5GMM cause"),
        ("DL NAS TRANSPORT/Payload container type=13", "5GMM STATUS", "5GMM cause"),
        (&format!("{ACCEPT}/Selected SSC mode=0"), RELEASE, "5GSM cause"),
        (&format!("{ACCEPT}/Selected PDU session type=7"), RELEASE, "5GSM cause"),
    ] {
        assert_eq!(edited(TO_NR, edit).value(answer, cause), "96", "{edit}");
    }
}

/// TS 24.501 9.11.3.6, 9.11.3.47, 9.11.4.11 and 7.7.1.
#[test]
fn an_unused_value_is_read_as_its_table_says_and_a_reserved_option_as_absent() {
    edited(TO_NR, &format!("{ACCEPT}/Selected PDU session type=6")).assert_passes();
    let initial = edited(TO_NR, "UL NAS TRANSPORT/Request type=0");
    assert_eq!(initial.value(UPDATE, "cause"), "REL_DUE_TO_DUPLICATE_SESSION_ID");
    let over_wifi = edited("nr-to-n3iwf", "REGISTRATION ACCEPT/5GS registration result=0");
    assert!(!over_wifi.titled("Registration failed").is_empty(), "{over_wifi}");
    let no_mode = edited("ma-pdu-add-pdn", &format!("{REQUEST}/SSC mode=7"));
    assert!(no_mode.sent(REJECT).is_empty() && !no_mode.sent(ACCEPT).is_empty(), "{no_mode}");
}

/// TS 24.501 4.4.6.
#[test]
fn the_amf_acts_on_the_request_in_the_container_and_says_so() {
    assert!(run(TO_NR, &[]).titled("Container prevails").is_empty());
    let outer = edited(TO_NR, "REGISTRATION REQUEST/5GS registration type=4");
    let notes = outer.titled("Container prevails");
    assert!(notes[0].reasons.last().unwrap().text.ends_with(": 5GS registration type."));
    assert!(outer.sent("REGISTRATION REJECT").is_empty());
    // Without a security context the copy comes in SECURITY MODE COMPLETE.
    let inner = edited(FROM_EPDG, "REGISTRATION REQUEST#2/5GS registration type=2");
    assert_eq!(inner.value("REGISTRATION REJECT", "5GMM cause"), "9");
}

/// TS 24.501 5.4.2.3.
#[test]
fn the_ue_ignores_its_replayed_s1_capabilities() {
    let replayed = "preamble:SECURITY MODE COMMAND#2/Replayed S1 UE security capabilities";
    edited(TO_EPS, &format!("{replayed}/128-EEA1=true")).assert_passes();
}

/// TS 24.501 5.4.1.3.3: the stored RES* went with the SECURITY MODE COMMAND over Wi-Fi.
#[test]
fn an_old_rand_goes_to_the_usim_again() {
    let baseline = run(TO_NR, &[]);
    let challenge = "AUTHENTICATION REQUEST";
    let first = baseline.0.events.iter().find(|event| event.carries(challenge)).unwrap();
    let rand = value(first, challenge, "RAND").unwrap();
    let replay = edited(TO_NR, &format!("{challenge}/RAND={rand}"));
    assert_eq!(replay.value("AUTHENTICATION FAILURE", "5GMM cause"), "20");
}

/// TS 24.501 5.4.1.3.5, case 2.
#[test]
fn an_unprotected_authentication_reject_leaves_the_other_access_alone() {
    let wrong = format!("edit AUTHENTICATION RESPONSE/RES*=0x{}", "00".repeat(16));
    let forged = "edit REGISTRATION REQUEST/Message authentication code=0";
    let barred = |run: Run| {
        let rows = crate::atsss::table(&run, "UE", "5GMM");
        rows.iter().filter(|row| row[1].contains("barred")).count()
    };
    assert_eq!(barred(run(TO_NR, &[&wrong, forged])), 1);
    assert_eq!(barred(run(TO_NR, &[&wrong])), 2);
}

/// TS 24.501 6.4.1.3, cases a) 8, a) 11 and b) 5.
#[test]
fn the_ue_checks_the_qos_of_an_accept() {
    let flows = format!("{ACCEPT}/Authorized QoS flow descriptions");
    let guaranteed = edited(TO_NR, &format!("{flows}/5QI=1"));
    assert_eq!(guaranteed.value(RELEASE, "5GSM cause"), "84");
    let modified = edited(TO_NR, &format!("{flows}/Operation code=3"));
    assert_eq!(modified.value("PDU SESSION MODIFICATION REQUEST", "5GSM cause"), "83");
    // The default rule, and after it a second one with the match-all filter.
    let rules = "0x01000631310101ff01020006213101010a01";
    let match_all = edited(TO_NR, &format!("{ACCEPT}/Authorized QoS rules={rules}"));
    assert_eq!(match_all.value(RELEASE, "5GSM cause"), "83");
}

/// TS 24.501 7.3.1, case b) 1 of the UE.
#[test]
fn a_repeated_release_command_is_completed_again() {
    let complete = "PDU SESSION RELEASE COMPLETE";
    let reserved = format!("edit {ACCEPT}/Selected SSC mode=0");
    let lost = run(TO_NR, &[&reserved, &format!("drop {complete}")]);
    assert!(!lost.between("AMF", "SMF", complete).is_empty(), "{lost}");
    assert!(lost.sent("5GSM STATUS").is_empty(), "{lost}");
}

/// TS 24.501 7.5.3. IEI 0x01 is unknown, and marked "comprehension required".
#[test]
fn a_faulty_release_request_is_rejected() {
    let reserved = format!("edit {ACCEPT}/Selected SSC mode=0");
    let faulty = run(TO_NR, &[&reserved, &format!("edit {RELEASE}=0x2e0103d1010100")]);
    assert_eq!(faulty.value("PDU SESSION RELEASE REJECT", "5GSM cause"), "96");
}

/// TS 24.501 6.4.1.4.1; TS 29.524 5.2.2.2.
#[test]
fn the_smf_refuses_what_the_udm_or_the_pcf_does_not_allow() {
    let flow = "ma-pdu-add-pdn";
    let mode = edited(flow, "Nudm_SDM_Get (sm-data) Response/defaultSscMode=SSC_MODE_2");
    assert_eq!(mode.value(REJECT, "5GSM cause"), "68");
    let denied = "edit Npcf_SMPolicyControl_Create Request/dnn=other";
    let cause = "edit Npcf_SMPolicyControl_Create Response/cause=EXCEEDED_SLICE_DATA_RATE";
    assert_eq!(run(flow, &[denied, cause]).value(REJECT, "5GSM cause"), "69");
}

/// TS 29.244 7.6.6.
#[test]
fn a_pfcp_answer_without_a_mandatory_ie_is_a_failure() {
    let lacking = run("ma-pdu-add-pdn", &["remove PFCP Session Establishment Response/Node ID"]);
    assert_eq!(lacking.value(REJECT, "5GSM cause"), "31");
    assert!(!lacking.broken().contains(&"no-stale-state"), "{lacking}");
}

/// TS 29.244 7.6.2.
#[test]
fn a_pfcp_message_of_another_version_is_refused_and_discarded() {
    let refusal = "PFCP Version Not Supported Response";
    let request = edited(TO_NR, "PFCP Session Modification Request/Version=2");
    assert_eq!(request.between("UPF", "SMF", refusal).len(), 1, "{request}");
    assert!(!request.sent(REJECT).is_empty() && request.titled("T1 expires").is_empty());
    let response = edited(TO_NR, "PFCP Session Modification Response/Version=2");
    assert_eq!(response.between("SMF", "UPF", refusal).len(), 1, "{response}");
    assert_eq!(response.titled("T1 expires").len(), 1);
    assert_eq!(response.broken(), [""; 0]);
}

/// TS 38.413 10.3.5.
#[test]
fn a_handover_message_that_lacks_an_ie_fails_its_procedure_with_no_error_indication() {
    for (removal, answer) in [
        ("remove HandoverRequired/TargetID", "HandoverPreparationFailure"),
        ("remove HandoverCommand#2/HandoverType", "HandoverCancel"),
    ] {
        let failed = run(TO_EPS, &[removal]);
        assert_eq!(failed.value(answer, "protocol"), "abstract-syntax-error-reject");
        assert!(failed.sent("ErrorIndication").is_empty(), "{failed}");
    }
}

/// TS 38.413 8.4.1.2.
#[test]
fn the_handover_command_names_the_sessions_that_stay_behind() {
    let list = "PDUSessionResourceToReleaseListHOCmd/pDUSessionID";
    let released = |run: Run| {
        let commands = run.between("AMF", "gNB", "HandoverCommand");
        value(commands[0].1, "HandoverCommand", list)
    };
    assert_eq!(released(run(TO_EPS, &[])), None);
    assert_eq!(released(preset(TO_EPS, "session-left-behind")).as_deref(), Some("1"));
}

/// TS 23.502 4.2.6, step 5. In TS 29.571 the NAS causes are group 2, and normal-release is their first.
#[test]
fn the_smf_hears_the_cause_of_a_release_that_the_amf_began() {
    let left = run("eps-fallback-handover-failure", &[]);
    let updates = left.sent(UPDATE).into_iter();
    let cause = |event| ["group", "value"].map(|ie| value(event, UPDATE, ie));
    let causes: Vec<String> = updates.flat_map(|(_, event)| cause(event)).flatten().collect();
    assert_eq!(causes, ["2", "0", "2", "0"], "{left}");
}

#[test]
fn a_master_cell_group_has_the_identity_0() {
    let other = edited(TO_NR, "CellGroupConfig#2/cellGroupId=1");
    assert_eq!(other.titled("Reconfiguration failure").len(), 1, "{other}");
}

/// TS 29.500 5.2.7.2.
#[test]
fn a_misdirected_service_request_gets_the_status_for_what_is_wrong() {
    let path = |path| format!("{UPDATE}/:path=/nsmf-pdusession/{path}");
    let registration = "Nudm_UECM_Registration (amf-3gpp-access) Request";
    for (edit, answer, ie, expected) in [
        (path("v9/sm-contexts/1/modify"), UPDATED, "cause", "INVALID_API"),
        (path("v1/sm-contexts/1/x"), "404 Not Found", "cause", "RESOURCE_URI_STRUCTURE_NOT_FOUND"),
        (format!("{UPDATE}/:method=GET"), "501 Not Implemented", ":status", "501"),
        (format!("{registration}/:method=DELETE"), "405 Method Not Allowed", "allow", "PUT, PATCH"),
    ] {
        let refused = edited(TO_NR, &edit);
        assert_eq!(refused.value(answer, ie), expected, "{edit}");
        assert!(refused.titled("No answer").is_empty(), "{refused}");
    }
}

/// TS 29.500 5.2.7.2, and NOTE 1 of its table.
#[test]
fn a_body_that_breaks_its_schema_is_refused_with_a_pointer_to_the_member() {
    let registered = "Nudm_UECM_Registration (amf-3gpp-access) Response";
    let registration = registered.replace("Response", "Request");
    let (format, missing) = ("INVALID_MSG_FORMAT", "MANDATORY_IE_MISSING");
    for (change, answer, cause, pointer) in [
        (
            format!("edit {UPDATE}/tai/mcc=1"),
            UPDATED,
            format,
            "/ueLocation/nrLocation/tai/plmnId/mcc",
        ),
        (format!("remove {UPDATE}/tac"), UPDATED, format, "/ueLocation/nrLocation/tai/tac"),
        (format!("edit {registration}/amfInstanceId=amf"), registered, format, "/amfInstanceId"),
        (format!("remove {registration}/amfId"), registered, missing, "/guami/amfId"),
    ] {
        let refused = run(TO_NR, &[&change]);
        assert_eq!(
            [":status", "cause", "param"].map(|ie| refused.value(answer, ie)),
            ["400", cause, pointer]
        );
    }
}

/// TS 29.244 6.3.4.2.
#[test]
fn only_an_acceptance_confirms_the_deletion_of_an_n4_session() {
    let failures = |changes: &[&str]| run(TO_NR, changes).titled("N4 failure").len();
    let anew = "edit UL NAS TRANSPORT/Request type=1";
    assert_eq!(failures(&[anew]), 0);
    assert_eq!(failures(&[anew, "edit PFCP Session Deletion Response/Cause=64"]), 1);
}
