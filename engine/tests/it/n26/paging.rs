//! TS 23.502 4.2.3.3 and TS 23.401 5.3.4.3.

use super::*;

const DATA: &str = "  - send-data: { dnn: internet }";
const TRANSFERRED: &str = "Namf_Communication_N1N2MessageTransfer Response";

fn idle_on_nr(stimulus: &str, changes: &[&str]) -> Run {
    variant(
        &[("\n\nstimuli:\n  - dial", &format!("\n  - inactivity: gNB\nstimuli:\n{stimulus}"))],
        changes,
    )
}

fn idle_on_lte(stimulus: &str, changes: &[&str]) -> Run {
    let stimuli = format!("\n  - inactivity: eNB\nstimuli:\n{stimulus}");
    let rules = "  pcf: { rules: [{ id: video, dnn: ims, 5qi: 2, on-push: on }] }\n  enb:";
    let replacements =
        [("state: -88", "state: \"Off\""), ("  enb:", rules), ("\n\nstimuli:\n  - dial", &stimuli)];
    variant(&replacements, changes)
}

#[test]
fn data_for_an_idle_ue_brings_up_its_session_alone() {
    let run = idle_on_nr(DATA, &[]);
    assert_eq!(run.value(TRANSFERRED, ":status"), "202");
    assert_eq!(run.value(TRANSFERRED, "cause"), "ATTEMPTING_TO_REACH_UE");
    assert!(first(&run, "Paging") < first(&run, "SERVICE REQUEST"));
    assert_eq!(run.value("InitialContextSetupRequest", "pDUSessionID"), "1");
    assert_eq!(run.downlink("internet", run.end()), ["UPF+PGW-U", "gNB", "UE"]);
    assert!(run.downlink("ims", run.end()).is_empty());
    assert_eq!(run.between("UPF", "gNB", "G-PDU").len(), 1, "{run}");
}

/// TS 29.518 5.2.2.3.1.2.
#[test]
fn an_idle_ue_is_not_paged_for_the_modification_of_n2_resources() {
    let edit = "edit Namf_Communication_N1N2MessageTransfer Request/ngapIeType=PDU_RES_MOD_REQ";
    let run = idle_on_nr(DATA, &[edit]);
    assert_eq!(run.value(TRANSFERRED, ":status"), "409");
    assert_eq!(run.value(TRANSFERRED, "cause"), "UE_IN_CM_IDLE_STATE");
    assert!(run.sent("Paging").is_empty(), "{run}");
}

#[test]
fn the_smf_hears_when_paging_fails() {
    let run = idle_on_nr(DATA, &["drop Paging#*"]);
    let notification = "Namf_Communication_N1N2TransferFailureNotification Request";
    assert_eq!(run.titled("T3513 expires").len(), 3);
    assert_eq!(run.value(notification, "cause"), "UE_NOT_RESPONDING");
    assert_eq!(run.value(notification, "n1n2MsgDataUri"), run.value(TRANSFERRED, "location"));
}

#[test]
fn a_test_command_waits_until_the_paged_ue_has_its_bearers() {
    let run = idle_on_nr("  - test-mode", &[]);
    let order = [
        "Paging",
        "InitialContextSetupResponse",
        "ACTIVATE TEST MODE",
        "ACTIVATE TEST MODE COMPLETE",
    ];
    assert!(order.map(|message| first(&run, message)).is_sorted(), "{run}");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn the_s_gw_buffers_a_packet_until_the_ue_has_answered() {
    let run = idle_on_lte(DATA, &[]);
    assert_eq!(run.value("Downlink Data Notification", "EBI"), "5");
    // The IMSI of the test subscriber, 001010123456789, is 277 modulo 1024.
    assert_eq!(run.value("Paging", "UEIdentityIndexValue"), "'0100010101'B");
    let delivered = run.between("S-GW", "eNB", "G-PDU");
    assert_eq!(delivered.len(), 1, "{run}");
    assert!(first(&run, "Modify Bearer Request") < delivered[0].0);
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn the_s_gw_drops_the_packet_when_paging_fails() {
    let run = idle_on_lte(DATA, &["drop Paging#*"]);
    assert_eq!(run.value("Downlink Data Notification Failure Indication", "Cause"), "87");
    assert!(
        run.titled("Discarded").iter().any(|note| note.text.ends_with("Packets lost: 1.")),
        "{run}"
    );
}

#[test]
fn a_bearer_request_is_held_while_the_ue_is_paged() {
    let push = "  - policy: { dnn: ims, install: [video] }";
    let cause = |run: &Run| values(run, "MME", "S-GW", "Create Bearer Response", "Cause");
    let answered = idle_on_lte(push, &[]);
    assert!(first(&answered, "Paging") < first(&answered, "E-RABSetupRequest"));
    assert_eq!(cause(&answered), ["16"]);
    assert_eq!(cause(&idle_on_lte(push, &["drop Paging#*"]))[0], "87");
}
