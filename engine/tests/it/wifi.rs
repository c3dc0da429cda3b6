//! IKEv2, the N3IWF, the ePDG and the AAA, through the flows that cross them.

mod checks;
mod clauses;

use handover_engine::Flow;
use handover_engine::trace::{Event, Fate, Phase};

use crate::support::{Run, preset, run, run_flow, value, what_if};

const EPC: &str = "epc-to-wifi";
const TFT: &str = "lte-to-wifi-tft";
const FROM_N3IWF: &str = "n3iwf-to-nr";
const TO_N3IWF: &str = "nr-to-n3iwf";
const OVER_WIFI: [&str; 3] = ["UPF+PGW-U", "ePDG", "UE"];
const OVER_LTE: [&str; 4] = ["UPF+PGW-U", "S-GW", "eNB", "UE"];
const ZEROS_16: &str = "0x00000000000000000000000000000000";
const ZEROS_32: &str = "0x0000000000000000000000000000000000000000000000000000000000000000";

// Notify message types (RFC 7296 3.10.1, TS 24.302), then termination causes (RFC 6733 8.15).
const INVALID_SYNTAX: &str = "7";
const NO_PROPOSAL_CHOSEN: &str = "14";
const INVALID_KE_PAYLOAD: &str = "17";
const AUTHENTICATION_FAILED: &str = "24";
const INTERNAL_ADDRESS_FAILURE: &str = "36";
const FAILED_CP_REQUIRED: &str = "37";
const TS_UNACCEPTABLE: &str = "38";
const USER_UNKNOWN: &str = "9001";
const NO_APN_SUBSCRIPTION: &str = "9002";
const AUTHORIZATION_REJECTED: &str = "9003";
const NETWORK_FAILURE: &str = "10500";
const RAT_TYPE_NOT_ALLOWED: &str = "11001";
const DIAMETER_LOGOUT: &str = "1";
const DIAMETER_LINK_BROKEN: &str = "5";

/// The values that an IE has in the messages between two nodes.
fn values(run: &Run, (from, to): (&str, &str), message: &str, ie: &str) -> Vec<String> {
    let events = run.between(from, to, message);
    events.into_iter().filter_map(|(_, event)| value(event, message, ie)).collect()
}

/// One column of a node's table at the end of the run.
fn column(run: &Run, node: &str, title: &str, name: &str) -> Vec<String> {
    let tables = run.0.state(run.lane(node), Some(run.end()));
    let cells = tables.iter().filter(|table| table.title == title).flat_map(|table| {
        let index = table.columns.iter().position(|column| *column == name).unwrap();
        table.rows.iter().map(move |row| row[index].clone())
    });
    cells.collect()
}

/// The error notifications that a gateway sends the UE.
fn errors(run: &Run, gateway: &str) -> Vec<String> {
    let kinds = ["IKE_SA_INIT response", "IKE_AUTH response"];
    kinds.iter().flat_map(|kind| values(run, (gateway, "UE"), kind, "Notify")).collect()
}

fn first(run: &Run, message: &str) -> usize {
    run.sent(message).first().unwrap_or_else(|| panic!("no {message}\n{run}")).0
}

fn reports_inactive_rules(run: &Run) -> bool {
    let update = "Npcf_SMPolicyControl_Update Request";
    values(run, ("SMF", "PCF"), update, "ruleStatus").contains(&"INACTIVE".to_owned())
}

fn assert_stays_on_lte(run: &Run) {
    assert_eq!(run.broken(), [""; 0], "{run}");
    assert_eq!(run.downlink("ims", run.end()), OVER_LTE, "{run}");
    assert_eq!(column(run, "ePDG", "IKE SAs", "State"), [""; 0]);
    assert_eq!(column(run, "AAA", "SWm sessions", "State"), [""; 0]);
}

#[test]
fn the_connection_moves_to_wifi_with_its_address() {
    let run = run(EPC, &[]);
    run.assert_passes();
    assert_eq!(run.between("SMF", "UDM", "Nudm_UECM_Registration Request").len(), 1);
    let causes = values(&run, ("SMF", "S-GW"), "Delete Bearer Request", "Cause");
    assert_eq!(causes, ["4"]);
    assert_eq!(column(&run, "ePDG", "S2b bearers", "QCI"), ["5", "1"]);
    let asked = run.value("IKE_AUTH request", "INTERNAL_IP4_ADDRESS");
    assert_eq!(run.value("Create Session Request", "PAA/IPv4 address"), asked);
    assert_eq!(column(&run, "UE", "Sessions", "Address"), [asked]);
}

/// TS 23.402 8.6.2.1, NOTE 2.
#[test]
fn the_downlink_moves_to_wifi_without_a_modify_bearer() {
    let run = run(EPC, &[]);
    assert!(run.sent("Modify Bearer Request").is_empty());
    assert_eq!(run.downlink("ims", first(&run, "Create Bearer Response")), OVER_LTE);
    assert_eq!(run.downlink("ims", first(&run, "Delete Bearer Request")), OVER_WIFI);
}

#[test]
fn some_or_all_connections_move() {
    let some = run(EPC, &["set connections=one-of-two"]);
    some.assert_passes();
    assert_eq!(some.downlink("internet", some.end()), OVER_LTE);
    let all = run(EPC, &["set connections=both"]);
    all.assert_passes();
    assert_eq!(all.downlink("internet", all.end()), OVER_WIFI);
    assert_eq!(column(&all, "ePDG", "S2b bearers", "EBI"), ["5", "6", "7"]);
}

#[test]
fn without_an_address_in_cfg_request_the_connection_is_new() {
    let zeros = run(EPC, &["edit IKE_AUTH request/INTERNAL_IP4_ADDRESS=0.0.0.0"]);
    for run in [preset(EPC, "no-address"), zeros] {
        assert_eq!(run.value("Create Session Request", "Handover Indication"), "false");
        assert_eq!(run.broken(), ["address-kept"], "{run}");
        assert_eq!(run.downlink("ims", run.end()), OVER_WIFI);
    }
}

#[test]
fn a_refused_bearer_loses_its_rules_and_is_reported() {
    let (baseline, run) = (run(EPC, &[]), preset(EPC, "bearer-refused"));
    assert_eq!(run.broken(), [""; 0], "{run}");
    assert!(reports_inactive_rules(&run), "{run}");
    let rules = |run: &Run| column(run, "UPF", "PDRs", "Precedence").len();
    assert!(rules(&run) < rules(&baseline));
    assert_eq!(column(&run, "ePDG", "S2b bearers", "QCI"), ["5"]);
}

#[test]
fn the_pdu_session_id_reaches_the_pgw_and_the_slice_comes_back() {
    let run = run(EPC, &[]);
    let id = run.value("IKE_AUTH request", "N1_MODE_CAPABILITY");
    assert_eq!(run.value("Create Session Request", "APCO/PDU session ID"), id);
    assert_eq!(values(&run, ("ePDG", "UE"), "IKE_AUTH response", "N1_MODE_INFORMATION").len(), 1);
}

#[test]
fn each_refusal_reaches_the_ue_as_its_notification() {
    let stranger = "0001019999999999@nai.epc.mnc001.mcc001.3gppnetwork.org";
    for (change, notification) in [
        ("edit IKE_SA_INIT request/Encryption Algorithm=12", NO_PROPOSAL_CHOSEN),
        ("remove IKE_SA_INIT request/Nonce", INVALID_SYNTAX),
        ("remove IKE_AUTH request/CP", FAILED_CP_REQUIRED),
        ("remove IKE_AUTH request/TSi", TS_UNACCEPTABLE),
        (&format!("edit IKE_AUTH request/IDi={stranger}"), USER_UNKNOWN),
        ("edit IKE_AUTH request/IDr=unknown", NO_APN_SUBSCRIPTION),
        (&format!("edit IKE_AUTH request#3/AUTH={ZEROS_32}"), AUTHENTICATION_FAILED),
        ("edit Diameter-EAP-Request/RAT-Type=1004", RAT_TYPE_NOT_ALLOWED),
        ("edit Server-Assignment-Answer/Non-3GPP-IP-Access=1", AUTHORIZATION_REJECTED),
        ("remove Diameter-EAP-Answer#2/EAP-Master-Session-Key", NETWORK_FAILURE),
        ("remove Diameter-EAP-Answer#2/MIP6-Agent-Info", INTERNAL_ADDRESS_FAILURE),
        ("drop Create Session Request#*", NETWORK_FAILURE),
    ] {
        let run = run(EPC, &[change]);
        assert_eq!(errors(&run, "ePDG"), [notification], "{change}\n{run}");
        assert_stays_on_lte(&run);
    }
}

/// RFC 4187 6.3.
#[test]
fn each_part_of_eap_aka_is_checked_by_its_receiver() {
    let challenge = "edit EAP-Request/AKA-Challenge";
    for (change, answer) in [
        (format!("{challenge}/AT_RAND={ZEROS_16}"), "EAP-Response/AKA-Authentication-Reject"),
        (format!("{challenge}/AT_MAC={ZEROS_16}"), "EAP-Response/AKA-Client-Error"),
        (
            format!("edit EAP-Response/AKA-Challenge/AT_RES={ZEROS_16}"),
            "EAP-Request/AKA-Notification",
        ),
        (
            format!("edit EAP-Response/AKA-Challenge/AT_MAC={ZEROS_16}"),
            "EAP-Request/AKA-Notification",
        ),
    ] {
        let run = run(EPC, &[&change]);
        assert!(first(&run, answer) < first(&run, "EAP-Failure"), "{change}");
        assert!(run.sent("Create Session Request").is_empty());
        assert_stays_on_lte(&run);
    }
}

#[test]
fn a_lost_or_misnumbered_ike_message_is_made_good_by_retransmission() {
    for change in [
        "drop IKE_SA_INIT request",
        "drop IKE_SA_INIT response",
        "drop IKE_AUTH request#2",
        "drop IKE_AUTH response",
        "edit IKE_AUTH request/Message ID=7",
    ] {
        let run = run(EPC, &[change]);
        run.assert_passes();
        assert_eq!(run.titled("IKE retransmission timer expires").len(), 1, "{change}");
        assert_eq!(run.sent("Multimedia-Auth-Request").len(), 1, "{change}");
    }
}

#[test]
fn a_ue_that_cannot_authenticate_the_epdg_deletes_the_tunnel() {
    let run = run(EPC, &[&format!("edit IKE_AUTH response#3/AUTH={ZEROS_32}")]);
    assert_eq!(run.value("INFORMATIONAL request", "Notify"), AUTHENTICATION_FAILED);
    assert_eq!(run.between("ePDG", "SMF", "Delete Session Request").len(), 1);
    assert_eq!(run.value("Session-Termination-Request", "Termination-Cause"), DIAMETER_LOGOUT);
}

#[test]
fn filters_go_four_at_a_time_and_only_then_does_the_downlink_move() {
    for (filters, counts) in [(1, &[1][..]), (4, &[4]), (5, &[4, 1]), (8, &[4, 4]), (16, &[4; 4])] {
        let run = run(TFT, &[&format!("set filters={filters}")]);
        run.assert_passes();
        let sent = ["Create Bearer Request", "Update Bearer Request"]
            .map(|message| values(&run, ("SMF", "ePDG"), message, "Number of packet filters"));
        assert_eq!(sent.concat(), counts.iter().map(u8::to_string).collect::<Vec<_>>());
        assert_eq!(
            column(&run, "ePDG", "S2b bearers", "Packet filters")[1].split(", ").count(),
            filters
        );
        let answers =
            [run.sent("Create Bearer Response"), run.sent("Update Bearer Response")].concat();
        let last = answers.last().unwrap().0;
        assert_eq!(run.downlink("ims", last), OVER_LTE);
        let mut later = run.sent("PFCP Session Modification Request");
        later.retain(|(index, _)| *index > last);
        assert_eq!(run.downlink("ims", later[0].0), OVER_WIFI);
    }
}

#[test]
fn a_failure_in_either_response_deletes_the_bearer_and_is_reported_if_armed() {
    for response in ["Create Bearer Response", "Update Bearer Response"] {
        for (armed, is_reported) in [("on", true), ("off", false)] {
            let run = run(
                TFT,
                &[&format!("edit {response}/Cause=73"), &format!("set rule-report={armed}")],
            );
            assert_eq!(run.between("SMF", "ePDG", "Delete Bearer Request").len(), 1, "{run}");
            assert_eq!(column(&run, "ePDG", "S2b bearers", "QCI"), ["5"]);
            assert_eq!(reports_inactive_rules(&run), is_reported, "{run}");
            assert_eq!(run.downlink("ims", run.end()), OVER_WIFI);
            assert!(!is_reported || run.broken().is_empty(), "{run}");
        }
    }
}

#[test]
fn without_the_split_there_is_no_tft_and_state_is_left_behind() {
    let run = preset(TFT, "no-split");
    assert_eq!(values(&run, ("SMF", "ePDG"), "Create Bearer Request", "TFT"), [""; 0]);
    assert_eq!(run.value("Create Bearer Response", "Cause"), "70");
    assert_eq!(run.broken(), ["no-stale-state"]);
    let stale = run.0.invariants.iter().flat_map(|invariant| &invariant.breaches);
    assert!(stale.into_iter().any(|breach| breach.contains("conference")), "{run}");
}

/// The causes are those of TS 29.274 Table 8.4-1, for the checks of TS 24.301 6.4.2.4.
#[test]
fn the_epdg_checks_what_the_pgw_asks_of_a_bearer() {
    for (request, edit, cause) in [
        ("Create", "TFT operation code=3", "74"),
        ("Update", "TFT operation code=2", "74"),
        ("Update", "TFT operation code=6", "75"),
        ("Create", "Packet filter direction=1", "76"),
        ("Create", "LBI=9", "64"),
        ("Update", "Bearer Contexts/EPS Bearer ID=9", "64"),
    ] {
        let filters = if request == "Create" { "set filters=1" } else { "set filters=5" };
        let run = run(TFT, &[filters, &format!("edit {request} Bearer Request/{edit}")]);
        assert_eq!(run.value(&format!("{request} Bearer Response"), "Cause"), cause, "{edit}");
        assert_eq!(run.downlink("ims", run.end()), OVER_WIFI, "{edit}\n{run}");
    }
}

#[test]
fn an_unknown_teid_is_answered_with_teid_0_and_the_smf_gives_the_leg_up() {
    let run = run(TFT, &["set filters=1", "edit Create Bearer Request/Header/TEID=99"]);
    // TS 29.274 5.5.2.
    assert_eq!(run.value("Create Bearer Response", "Cause"), "64");
    assert_eq!(run.value("Create Bearer Response", "Header/TEID"), "0x00000000");
    assert_eq!(run.titled("Handover cancelled").len(), 1, "{run}");
    assert!(run.sent("Delete Bearer Request").is_empty(), "{run}");
}

#[test]
fn the_n3iwf_answers_n2_at_once_and_then_finds_its_peer_dead() {
    let run = run(FROM_N3IWF, &[]);
    let is_lost_delete = |event: &&Event| {
        event.phase == Phase::Main
            && event.fate == Fate::Lost
            && event.carries("INFORMATIONAL request")
    };
    let deletes: Vec<&Event> = run.0.events.iter().filter(is_lost_delete).collect();
    let (_, answer) = run.between("N3IWF", "AMF", "PDUSessionResourceReleaseResponse")[0];
    assert_eq!(
        deletes.iter().map(|delete| delete.time_ms - answer.time_ms).collect::<Vec<_>>(),
        [0, 2_000, 6_000]
    );
    let causes = values(&run, ("N3IWF", "AMF"), "UEContextReleaseRequest", "radioNetwork");
    assert_eq!(causes, ["radio-connection-with-ue-lost"]);
    assert_eq!(column(&run, "N3IWF", "UE contexts", "State"), [""; 0]);
    run.assert_passes();
}

#[test]
fn a_liveness_check_clears_the_n3iwf_when_nothing_else_does() {
    let run = run(FROM_N3IWF, &["drop RRCSetupRequest#*"]);
    assert_eq!(run.titled("IKE liveness timer expires").len(), 1);
    assert_eq!(run.between("N3IWF", "AMF", "UEContextReleaseComplete").len(), 1);
    assert_eq!(column(&run, "N3IWF", "IKE SAs", "State"), [""; 0]);
}

/// TS 23.502 4.12.5.
#[test]
fn the_accept_waits_for_the_sessions_child_sa() {
    let run = run(TO_N3IWF, &[]);
    assert_eq!(values(&run, ("N3IWF", "UE"), "IKE_AUTH response", "NAS_TCP_PORT"), ["20000"]);
    let id = run.value("PDU SESSION ESTABLISHMENT REQUEST", "PDU session ID");
    assert_eq!(run.value("CREATE_CHILD_SA request", "5G_QOS_INFO/PDU Session ID"), id);
    let accept = run.between("N3IWF", "UE", "PDU SESSION ESTABLISHMENT ACCEPT")[0].0;
    assert!(first(&run, "CREATE_CHILD_SA response") < accept);
}

#[test]
fn a_refused_child_sa_fails_the_sessions_setup() {
    let run = run(TO_N3IWF, &["edit CREATE_CHILD_SA request/Encryption Algorithm=12"]);
    assert_eq!(run.value("CREATE_CHILD_SA response", "Notify"), NO_PROPOSAL_CHOSEN);
    let cause = run.value("PDUSessionResourceSetupUnsuccessfulTransfer", "radioNetwork");
    assert_eq!(cause, "failure-in-radio-interface-procedure");
}

#[test]
fn another_key_from_the_amf_fails_ike_auth_and_the_context_setup() {
    let run = run(TO_N3IWF, &[&format!("edit InitialContextSetupRequest/SecurityKey={ZEROS_32}")]);
    assert_eq!(errors(&run, "N3IWF"), [AUTHENTICATION_FAILED]);
    assert_eq!(run.between("N3IWF", "AMF", "InitialContextSetupFailure").len(), 1);
    assert_eq!(run.broken(), [""; 0], "{run}");
}

/// A UE that has only a WLAN, a connection to ims, and then these stimuli.
fn on_wifi(nodes: &str, stimuli: &str, changes: &[&str]) -> Run {
    let text = format!(
        "format: 1\nid: wifi\ntitle: Wi-Fi\nsource: {{ document: none }}\n\
         setup: {{ nodes: [UE, SMF, UPF, UDM, {nodes}], cells: [{{ name: W, access: wlan, state: serving }}] }}\n\
         preamble: [switch-on, connect: {{ dnn: ims }}]\nstimuli: {stimuli}"
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

/// TS 23.502 4.12.4.
#[test]
fn an_idle_ue_comes_back_with_a_service_request_in_eap_5g() {
    let run = on_wifi("N3IWF, AMF", "[inactivity: N3IWF, connect: { dnn: internet }]", &[]);
    assert_eq!(run.value("UEContextReleaseRequest", "radioNetwork"), "user-inactivity");
    assert!(first(&run, "INFORMATIONAL response") < first(&run, "UEContextReleaseComplete"));
    assert!(run.sent("SERVICE REQUEST")[0].1.carries("EAP-Response/5G-NAS"));
    assert_eq!(run.downlink("internet", run.end()), ["UPF+PGW-U", "N3IWF", "UE"]);
    assert!(!run.broken().contains(&"no-stale-state"), "{run}");
}

/// RFC 4187 9.6.
#[test]
fn a_replayed_challenge_leads_to_resynchronisation() {
    let stimuli = "[connect: { dnn: internet }]";
    let baseline = on_wifi("ePDG, AAA", stimuli, &[]);
    let answer = "Multimedia-Auth-Answer";
    let used = baseline.0.events.iter().find_map(|event| value(event, answer, "SIP-Authenticate"));
    let run = on_wifi(
        "ePDG, AAA",
        stimuli,
        &[&format!("edit {answer}/SIP-Authenticate={}", used.unwrap())],
    );
    assert_eq!(run.between("UE", "ePDG", "EAP-Response/AKA-Synchronization-Failure").len(), 1);
    assert_eq!(
        values(&run, ("AAA", "UDM"), "Multimedia-Auth-Request", "SIP-Authorization").len(),
        1
    );
    run.assert_passes();
}

/// TS 23.402 7.4.3.
#[test]
fn a_tunnel_that_ends_takes_its_sessions_with_it() {
    for (stimuli, cause) in [
        ("[disconnect: { dnn: ims }]", DIAMETER_LOGOUT),
        ("[cells: { W: off }]", DIAMETER_LINK_BROKEN),
    ] {
        let run = on_wifi("ePDG, AAA", stimuli, &[]);
        assert_eq!(run.between("ePDG", "SMF", "Delete Session Request").len(), 1);
        assert_eq!(run.value("Session-Termination-Request", "Termination-Cause"), cause);
        assert_eq!(run.value("Server-Assignment-Request", "Server-Assignment-Type"), "5");
        assert_eq!(run.broken(), ["address-kept", "downlink-delivered"], "{run}");
    }
}

/// RFC 7296 2.14: both nonces go into the keys.
#[test]
fn a_changed_nonce_gives_the_two_ends_different_keys() {
    let run = run(EPC, &[&format!("edit IKE_SA_INIT response/Nonce={ZEROS_32}")]);
    let discarded = run.titled("Discarded");
    assert_eq!(discarded.iter().filter(|note| note.text.contains("checksum")).count(), 3);
    assert!(run.sent("Diameter-EAP-Request").is_empty());
    assert_stays_on_lte(&run);
}

#[test]
fn what_one_end_gives_up_in_silence_the_other_clears_by_a_timer() {
    for (change, timer) in [
        ("edit Diameter-EAP-Answer/Result-Code=4001", "EAP timer expires"),
        ("remove IKE_SA_INIT response/KE", "IKE half-open timer expires"),
        ("remove IKE_AUTH response/IDr", "EAP timer expires"),
    ] {
        let run = run(EPC, &[change]);
        assert_eq!(run.titled(timer).len(), 1, "{change}\n{run}");
        assert_stays_on_lte(&run);
    }
}

#[test]
fn a_create_bearer_request_waits_for_a_lost_create_session_response() {
    let run = run(EPC, &["drop Create Session Response"]);
    assert_eq!(run.broken(), [""; 0], "{run}");
    assert_eq!(column(&run, "ePDG", "S2b bearers", "QCI"), ["5", "1"]);
}
