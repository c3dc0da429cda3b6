//! TS 23.502 4.11.1.2.1 and 4.11.1.2.3.

use super::*;
use crate::support::{preset, run};

#[test]
fn the_downlink_moves_only_once_the_ue_has_arrived() {
    let run = run(FLOW, &[]);
    run.assert_passes();
    assert_call_in_eps(&run);
    assert_eq!(
        run.downlink("ims", first(&run, "Forward Relocation Response")),
        ["UPF+PGW-U", "gNB", "UE"]
    );
    assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "S-GW", "eNB", "UE"]);
    assert!(
        first(&run, "HandoverNotify") < run.between("S-GW", "SMF", "Modify Bearer Request")[0].0
    );
    assert!(run.between("S-GW", "SMF", "Create Session Request").is_empty());
    // TS 29.010 Table 7.2.3, "any other value".
    assert_eq!(run.value("HandoverRequest", "radioNetwork"), "resource-optimisation-handover");
    for absent in ["AUTHENTICATION REQUEST", "SECURITY MODE COMMAND", "Context Request", RELEASE] {
        assert!(run.sent(absent).is_empty(), "{absent}");
    }
}

#[test]
fn the_voice_bearer_waits_for_the_tracking_area_update() {
    let run = run(FLOW, &["drop TRACKING AREA UPDATE ACCEPT"]);
    assert_eq!(run.titled("T3450 expires").len(), 1);
    assert!(first(&run, "TRACKING AREA UPDATE COMPLETE") < first(&run, "E-RABSetupRequest"));
    assert_call_in_eps(&run);
}

#[test]
fn a_bearer_request_that_cannot_wait_any_longer_is_temporarily_rejected() {
    let run = run(FLOW, &["drop TRACKING AREA UPDATE COMPLETE#*"]);
    assert_eq!(values(&run, "MME", "S-GW", "Create Bearer Response", "Cause")[0], "110");
    assert!(!run.broken().contains(&"no-stale-state"), "{run}");
}

#[test]
fn a_refusal_by_the_mme_reaches_the_gnb_and_the_smf() {
    let run = preset(FLOW, "unknown-target");
    assert_eq!(run.value("Forward Relocation Response", "Cause"), "81");
    // TS 29.010 Table 7.2.4 does not pass unknown-targetID on.
    assert_eq!(
        run.value("HandoverPreparationFailure", "radioNetwork"),
        "ho-failure-in-target-5GC-ngran-node-or-target-system"
    );
    assert_eq!(values(&run, "AMF", "SMF", UPDATE, "cause"), ["HO_FAILURE"; 2]);
    // TS 29.502 5.2.2.3.9.3: with an empty list of EPS bearer contexts.
    assert_eq!(values(&run, "AMF", "SMF", UPDATE, "epsBearerSetup").len(), 2);
    assert!(values(&run, "AMF", "SMF", UPDATE, "EpsBearerContainer").is_empty());
    assert_call_in_eps(&run);
}

#[test]
fn without_n26_the_amf_refuses_the_handover() {
    let run = variant(&[("  enb:", "  amf: { n26: off }\n  mme: { n26: off }\n  enb:")], &[]);
    assert_eq!(
        run.value("HandoverPreparationFailure", "radioNetwork"),
        "n26-interface-not-available"
    );
    assert_eq!(run.value("Update-Location-Request", "Dual-Registration-5G-Indicator"), "true");
    for absent in ["Forward Relocation Request", "Context Request", NOTIFICATION] {
        assert!(run.sent(absent).is_empty(), "{absent}");
    }
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn a_cancelled_handover_is_undone_at_the_enb_and_the_s_gw_alone() {
    let run = preset(FLOW, "lost-command");
    assert_eq!(
        values(&run, "MME", "eNB", "UEContextReleaseCommand", "radioNetwork"),
        ["handover-cancelled"]
    );
    assert_eq!(values(&run, "MME", "S-GW", "Delete Session Request", "SI"), ["true"; 2]);
    assert!(run.between("S-GW", "SMF", "Delete Session Request").is_empty());
    assert!(first(&run, "Relocation Cancel Response") < first(&run, "HandoverCancelAcknowledge"));
    assert_call_in_eps(&run);
}

#[test]
fn a_session_that_cannot_be_retrieved_is_released_after_the_handover() {
    let run = preset(FLOW, "session-left-behind");
    assert_eq!(run.sent(RELEASE).len(), 1);
    assert!(first(&run, "Forward Relocation Complete Notification") < first(&run, RELEASE));
    assert_eq!(rows(&run, "MME", "PDN connections"), ["ims"]);
    assert_eq!(run.broken(), ["address-kept"], "{run}");
}

#[test]
fn a_wrong_kasme_spoils_nas_but_not_the_radio_handover() {
    let run = preset(FLOW, "wrong-key");
    assert_eq!(run.sent("HandoverNotify").len(), 1);
    assert!(run.sent("TRACKING AREA UPDATE ACCEPT").is_empty());
    assert!(first(&run, "TRACKING AREA UPDATE REJECT") < first(&run, "ATTACH REQUEST"));
    assert_eq!(run.broken(), ["address-kept"], "{run}");
}

#[test]
fn the_call_survives_the_loss_of_any_one_of_these() {
    for message in [
        "HandoverRequestAcknowledge",
        "HandoverNotify",
        "Forward Relocation Complete Notification#*",
    ] {
        assert_call_in_eps(&run(FLOW, &[&format!("drop {message}")]));
    }
}

#[test]
fn an_amf_that_the_udm_never_cancels_still_lets_the_sessions_go() {
    let run = run(FLOW, &[&format!("drop {NOTIFICATION}")]);
    assert_eq!(run.titled("N26 guard timer expires").len(), 1);
    assert_call_in_eps(&run);
}
