//! Table 6 of the SMF guide.

use super::{FLOW, column, run, values};
use crate::support::preset;

const NOTIFICATION: &str = "Nsmf_PDUSession_SMContextStatusNotify Request";
const POLICY_UPDATE: &str = "Npcf_SMPolicyControl_Update Request";
const CHARGING_UPDATE: &str = "Nchf_ConvergedCharging_Update Request";

#[test]
fn the_december_2018_profile_sends_no_status_notification() {
    for changes in [&[][..], &["set compliance=15.4.0"]] {
        let run = run(changes);
        run.assert_passes();
        assert!(run.sent(NOTIFICATION).is_empty(), "{run}");
    }
}

#[test]
fn the_june_2019_profile_says_that_the_session_was_handed_over() {
    let run = preset(FLOW, "status-notification");
    run.assert_passes();
    assert_eq!(run.0.findings, []);
    assert_eq!(run.value(NOTIFICATION, "resourceStatus"), "RELEASED");
    assert_eq!(run.value(NOTIFICATION, "cause"), "PDU_SESSION_HANDED_OVER");
    assert!(
        run.value("Nsmf_PDUSession_SMContextStatusNotify Response", ":status").starts_with("204")
    );
}

#[test]
fn the_downlink_moves_at_step_16_without_a_modify_bearer() {
    let run = run(&[]);
    let (switch, _) = run.sent("PFCP Session Modification Request")[1];
    assert_eq!(run.0.events[switch].steps, ["16"]);
    assert_eq!(run.downlink("ims", switch - 1), ["UPF+PGW-U", "gNB", "UE"]);
    assert_eq!(run.downlink("ims", switch), ["UPF+PGW-U", "ePDG", "UE"]);
    for absent in
        ["Modify Bearer Request", "PDU SESSION RELEASE COMMAND", "Nudm_UECM_Registration Request"]
    {
        assert!(run.sent(absent).is_empty(), "{absent}\n{run}");
    }
}

#[test]
fn the_address_and_the_charging_id_are_kept() {
    let run = run(&[]);
    let first = values(&run, "Npcf_SMPolicyControl_Create Request", "ipv4Address");
    assert_eq!(values(&run, "Create Session Response", "PAA/IPv4 address"), first);
    let charging_id = column(&run, run.end(), "CHF", "Charging sessions", "Charging Id");
    assert_eq!(values(&run, "Nchf_ConvergedCharging_Create Request", "chargingId"), charging_id);
    assert_eq!(run.value(CHARGING_UPDATE, "chargingId"), charging_id[0]);
}

#[test]
fn without_a_trigger_the_pcf_is_not_asked_and_no_quota_is_needed() {
    let run = preset(FLOW, "no-policy-trigger");
    run.assert_passes();
    assert!(run.sent(POLICY_UPDATE).is_empty(), "{run}");
    assert_eq!(run.sent(CHARGING_UPDATE).len(), 1, "{run}");
}

#[test]
fn without_a_new_rating_group_only_the_usage_is_reported() {
    let run = run(&["set new-rating-group=off"]);
    run.assert_passes();
    assert_eq!(run.sent(POLICY_UPDATE).len(), 2, "{run}");
    assert_eq!(values(&run, CHARGING_UPDATE, "localSequenceNumber").len(), 1, "{run}");
}

#[test]
fn a_refused_bearer_leaves_an_inactive_rule_and_no_n4_rules() {
    let run = preset(FLOW, "voice-bearer-refused");
    run.assert_only_voice_is_lost();
    let statuses = column(&run, run.end(), "PCF", "PCC rules", "Status");
    assert_eq!(statuses, ["ACTIVE", "INACTIVE RES_ALLO_FAIL", "ACTIVE"]);
    let matches = column(&run, run.end(), "UPF", "PDRs", "Matches");
    assert!(!matches.is_empty() && matches.iter().all(|pdi| !pdi.contains("50000")), "{matches:?}");
}

#[test]
fn without_the_fqdn_the_session_stays_on_nr() {
    let run = preset(FLOW, "no-anchor");
    assert!(run.sent("Create Session Request").is_empty(), "{run}");
    assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "gNB", "UE"]);
}

#[test]
fn a_wrong_teid_breaks_only_the_downlink() {
    let run = preset(FLOW, "wrong-downlink-teid");
    assert_eq!(run.0.findings, []);
    assert_eq!(run.broken(), ["downlink-delivered"]);
}
