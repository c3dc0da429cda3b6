//! The SMF and the UPF with real packets, and on the way from NR to EPS.

use handover_engine::Flow;

use crate::atsss::table;
use crate::support::{Run, run_flow, value, what_if};

const IDLE_THEN_DATA: &str = "{ inactivity: gNB }, { send-data: { dnn: internet } }";
const REPORT: &str = "PFCP Session Report Request";
const TRANSFER: &str = "Namf_Communication_N1N2MessageTransfer Request";
const UPDATE: &str = "Npcf_SMPolicyControl_Update Request";
const VOICE: &str = "{ policy: { dnn: internet, install: [voice] } }";

/// A UE on NR with one session, and a gNB that hands voice over to EPS.
fn on_nr(stimuli: &str, changes: &[&str]) -> Run {
    let text = format!(
        "format: 1\nid: nr\ntitle: NR\nsource: {{ document: TS 23.502 }}\n\
         setup:\n  nodes: [UE, gNB, eNB, AMF, MME, S-GW, SMF, UPF, PCF, CHF, UDM]\n  \
         cells: [{{ name: NR, access: nr, state: serving }}, {{ name: LTE, access: eutra, state: suitable }}]\n  \
         gnb: {{ voice: handover, neighbour: LTE }}\n  \
         pcf: {{ rules: [{{ id: voice, dnn: internet, on-push: on }}] }}\n\
         preamble: [switch-on, {{ connect: {{ dnn: internet }} }}]\nstimuli: [{stimuli}]\n"
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

/// TS 23.502 4.2.3.3.
#[test]
fn data_for_an_idle_ue_waits_until_paging_has_brought_the_tunnel_back() {
    let run = on_nr(IDLE_THEN_DATA, &[]);
    run.assert_passes();
    assert_eq!([run.value(REPORT, "DLDR"), run.value(REPORT, "QFI")], ["true", "1"]);
    assert_eq!(run.value(TRANSFER, "5qi"), "9");
    let order =
        [REPORT, TRANSFER, "Paging", "SERVICE REQUEST", "G-PDU"].map(|name| run.sent(name)[0].0);
    assert!(order.is_sorted(), "{run}");
    assert_eq!(run.between("gNB", "UE", "IP PDU").len(), 1);
}

/// TS 29.244 7.5.8.1 and 7.6.6. A Downlink Data Report is of type 83.
#[test]
fn a_report_that_lacks_what_its_type_announces_is_refused() {
    let run = on_nr(IDLE_THEN_DATA, &[&format!("remove {REPORT}/Downlink Data Report")]);
    let answer = ["Cause", "Offending IE"].map(|ie| run.value("PFCP Session Report Response", ie));
    assert_eq!(answer, ["67", "83"]);
}

#[test]
fn without_nocp_the_data_waits_and_nobody_is_paged() {
    let run = on_nr(IDLE_THEN_DATA, &["edit PFCP Session Modification Request/NOCP=false"]);
    assert!(run.sent(REPORT).is_empty() && run.sent("Paging").is_empty());
    assert_eq!(table(&run, "UPF", "N4 sessions")[0][4], "1");
}

/// TS 23.502 4.2.3.3, step 3c.
#[test]
fn data_for_a_ue_that_does_not_answer_is_dropped() {
    let run = on_nr(IDLE_THEN_DATA, &["drop Paging#*"]);
    assert_eq!(
        run.sent("Namf_Communication_N1N2TransferFailureNotification Response").len(),
        1,
        "{run}"
    );
    let (_, last) = *run.sent("PFCP Session Modification Request").last().unwrap();
    assert_eq!(value(last, "PFCP Session Modification Request", "DROBU").unwrap(), "true");
    assert_eq!(table(&run, "UPF", "N4 sessions")[0][4], "0");
    assert!(run.sent("G-PDU").is_empty());
    assert!(!run.broken().contains(&"procedure-complete"), "{run}");
}

/// The packet has 20 octets of IPv4, 8 of UDP, and its data.
const PACKET: usize = 20 + 8 + "Handover Explorer test data".len();

#[test]
fn the_chf_hears_of_the_octets_that_were_carried() {
    let run = on_nr("{ send-data: { dnn: internet } }, { disconnect: { dnn: internet } }", &[]);
    let release = "Nchf_ConvergedCharging_Release Request";
    assert_eq!(run.value(release, "downlinkVolume"), PACKET.to_string());
    assert_eq!(run.value(release, "uplinkVolume"), "0");
}

/// TS 29.244 5.2.2.3.1.
#[test]
fn a_quota_that_is_used_up_is_reported_and_renewed() {
    let quota = format!(
        "edit preamble:Nchf_ConvergedCharging_Create Response/grantedUnit/totalVolume={PACKET}"
    );
    let run =
        on_nr("{ send-data: { dnn: internet } }, { send-data: { dnn: internet } }", &[&quota]);
    assert_eq!(run.value(REPORT, "VOLQU"), "true");
    assert_eq!(run.between("gNB", "UE", "IP PDU").len(), 2, "{run}");
    run.assert_passes();
}

/// TS 23.502 4.13.6.1, steps 4 and 7.
#[test]
fn a_refused_voice_flow_gets_its_bearer_in_eps() {
    let run = on_nr(VOICE, &[]);
    run.assert_passes();
    assert!(run.between("S-GW", "SMF", "Create Session Request").is_empty());
    let moved = run.between("S-GW", "SMF", "Modify Bearer Request")[0].0;
    assert!(run.sent("Create Bearer Request")[0].0 > moved);
    assert_eq!(run.value("Create Bearer Request", "QCI"), "1");
    assert!(
        run.sent(UPDATE).iter().all(|(_, update)| value(update, UPDATE, "ruleReports").is_none())
    );
    assert_eq!(run.downlink("internet", run.end()), ["UPF+PGW-U", "S-GW", "eNB", "UE"]);
}

#[test]
fn a_voice_flow_that_is_refused_for_another_reason_is_given_up() {
    let cause = "edit PDUSessionResourceModifyUnsuccessfulTransfer/radioNetwork=radio-resources-not-available";
    let run = on_nr(VOICE, &[cause]);
    assert_eq!(run.value(UPDATE, "ruleStatus"), "INACTIVE");
    assert!(run.sent("Create Bearer Request").is_empty());
    run.assert_passes();
}

#[test]
fn kept_rules_and_prepared_tunnels_go_if_the_ue_stays_on_nr() {
    let run = on_nr(
        &format!("{{ cells: {{ LTE: off }} }}, {VOICE}"),
        &["remove MobilityFromNRCommand/voiceFallbackIndication-r16"],
    );
    assert_eq!(run.titled("EPS mobility guard timer expires").len(), 1, "{run}");
    assert_eq!(run.value(UPDATE, "ruleStatus"), "INACTIVE");
    assert_eq!(table(&run, "SMF", "Legs").len(), 1);
    run.assert_passes();
}
