//! Leaving LTE, going idle and coming back (TS 23.401 5.3.4.1, 5.3.5, 5.3.8, 5.4.4.1, 5.10.3).

use super::{assert_tidy, assert_value, keys, on_lte};

const IDLE_THEN_CONNECT: &str = "{ inactivity: eNB }, { connect: { dnn: enterprise } }";

#[test]
fn the_last_connection_to_leave_for_wifi_detaches_the_ue_without_nas() {
    let run = on_lte("{ move: { to: wlan, dnns: [ims] } }, { move: { to: wlan } }", &[]);
    assert_eq!(run.between("S-GW", "MME", "Delete Bearer Request").len(), 2);
    assert_eq!(
        run.between("MME", "eNB", "DEACTIVATE EPS BEARER CONTEXT REQUEST").len(),
        1,
        "{run}"
    );
    assert!(run.sent("DETACH REQUEST").is_empty());
    assert_eq!(run.titled("Implicit detach").len(), 1, "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_ue_that_comes_back_attaches_with_its_guti_and_its_keys() {
    let run = on_lte("{ move: { to: wlan } }, { move: { to: eutra } }", &[]);
    assert_value(&run, "ATTACH REQUEST", "Type of identity", "6");
    assert!(run.sent("AUTHENTICATION REQUEST").is_empty(), "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn an_unknown_guti_leads_to_identification() {
    let run = on_lte(
        "{ move: { to: wlan } }, { move: { to: eutra } }",
        &["edit ATTACH REQUEST/EPS mobile identity/M-TMSI=7"],
    );
    assert_value(&run, "IDENTITY RESPONSE", "IMSI", "001010123456789");
    assert!(!run.sent("AUTHENTICATION REQUEST").is_empty());
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_connection_opened_on_wifi_can_join_an_attached_ue() {
    let run =
        on_lte("{ connect: { dnn: enterprise, access: wlan } }, { move: { to: eutra } }", &[]);
    assert_eq!(run.downlink("enterprise", run.end())[1], "S-GW", "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn an_idle_ue_gets_its_bearers_back_with_a_service_request() {
    let run = on_lte(IDLE_THEN_CONNECT, &[]);
    let (released, _) = run.sent("UEContextReleaseComplete")[0];
    assert!(run.sent("Release Access Bearers Response")[0].0 < released);
    assert!(run.downlink("ims", released).is_empty());
    assert_eq!(run.between("eNB", "MME", "SERVICE REQUEST").len(), 1, "{run}");
    assert_eq!(run.between("MME", "S-GW", "Modify Bearer Request").len(), 3, "{run}");
    assert!(run.between("S-GW", "SMF", "Modify Bearer Request").is_empty());
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_new_rat_type_is_passed_to_the_pgw() {
    let run = on_lte(IDLE_THEN_CONNECT, &["edit Modify Bearer Request/RAT Type=9"]);
    assert_eq!(run.between("S-GW", "SMF", "Modify Bearer Request").len(), 1, "{run}");
}

#[test]
fn an_unknown_s_tmsi_makes_the_ue_attach_anew() {
    let run = on_lte(IDLE_THEN_CONNECT, &["edit InitialUEMessage/m-TMSI=7"]);
    assert_value(&run, "SERVICE REJECT", "EMM cause", "9");
    assert_value(&run, "ATTACH REQUEST", "Type of identity", "1");
    assert_eq!(keys(&run, "MME", "PDN connections"), ["enterprise", "internet", "ims"], "{run}");
    assert_eq!(run.broken(), ["address-kept"], "{run}");
}

#[test]
fn an_additional_connection_is_disconnected_and_the_last_one_by_a_detach() {
    let run = on_lte("{ disconnect: { dnn: ims } }, { disconnect: { dnn: internet } }", &[]);
    assert_eq!(run.between("UE", "eNB", "PDN DISCONNECT REQUEST").len(), 1, "{run}");
    assert_eq!(run.between("eNB", "UE", "DETACH ACCEPT").len(), 1, "{run}");
    assert_eq!(run.between("S-GW", "SMF", "Delete Session Request").len(), 2);
    assert_tidy(&run);
}

#[test]
fn a_ue_that_is_switched_off_gets_no_answer() {
    for stimuli in ["switch-off", "{ inactivity: eNB }, switch-off"] {
        let run = on_lte(stimuli, &[]);
        assert_eq!(run.between("eNB", "MME", "DETACH REQUEST").len(), 1, "{run}");
        assert!(run.sent("DETACH ACCEPT").is_empty());
        assert!(keys(&run, "S-GW", "PDN connections").is_empty());
        assert_tidy(&run);
    }
}

#[test]
fn the_last_connection_to_end_for_another_reason_is_an_explicit_detach() {
    let run = on_lte(
        "{ disconnect: { dnn: ims } }, { move: { to: wlan } }",
        &["edit Delete Bearer Request/Cause=11"],
    );
    assert_eq!(run.between("MME", "eNB", "DETACH REQUEST").len(), 1, "{run}");
    assert_tidy(&run);
}
