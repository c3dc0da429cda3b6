//! From Wi-Fi to LTE: the what-ifs of `epdg-to-eutran` and `wifi-to-epc`.

use handover_engine::trace::Judgement;

use super::{assert_tidy, assert_value, value_between};
use crate::support::{Run, preset, run, value};

const OVER_WIFI: [&str; 3] = ["UPF+PGW-U", "ePDG", "UE"];
const OVER_LTE: [&str; 4] = ["UPF+PGW-U", "S-GW", "eNB", "UE"];

fn count(run: &Run, message: &str) -> usize {
    run.sent(message).len()
}

#[test]
fn the_ims_connection_moves_in_an_additional_request() {
    let run = run("epdg-to-eutran", &[]);
    run.assert_passes();
    let (_, request) = run.between("UE", "eNB", "PDN CONNECTIVITY REQUEST")[1];
    assert!(!request.carries("ATTACH REQUEST"));
    assert_eq!(value(request, "PDN CONNECTIVITY REQUEST", "Request type").unwrap(), "2");
    assert_eq!(value(request, "PDN CONNECTIVITY REQUEST", "Access point name").unwrap(), "ims");
    let cause = value_between(&run, "SMF", "ePDG", "Delete Bearer Request", "Cause");
    assert_eq!(cause, "10");
    assert_eq!(run.downlink("ims", run.end()), OVER_LTE);
}

#[test]
fn an_initial_request_gets_a_new_address_and_fails_the_purpose() {
    let run = preset("epdg-to-eutran", "initial-request");
    assert_eq!(run.verdicts(), [Judgement::Fail]);
    assert_eq!(run.broken(), ["address-kept"], "{run}");
    assert_eq!(run.downlink("ims", run.end()), OVER_LTE);
}

#[test]
fn the_mme_rejects_an_apn_that_has_no_connection_or_no_subscription() {
    for (id, cause) in [("no-such-connection", "54"), ("unknown-apn", "27")] {
        let run = preset("epdg-to-eutran", id);
        assert_value(&run, "PDN CONNECTIVITY REJECT", "ESM cause", cause);
        assert_eq!(run.between("MME", "S-GW", "Create Session Request").len(), 1, "{run}");
        assert_tidy(&run);
    }
}

#[test]
fn a_lost_request_is_repeated_after_t3482() {
    let run = preset("epdg-to-eutran", "lost-request");
    assert_eq!(run.titled("T3482 expires").len(), 1, "{run}");
    run.assert_passes();
}

#[test]
fn the_downlink_changes_access_at_modify_bearer() {
    let run = run("wifi-to-epc", &[]);
    let (created, _) = run.between("S-GW", "MME", "Create Session Response")[0];
    let (asked, _) = run.between("S-GW", "SMF", "Modify Bearer Request")[0];
    let (answered, _) = run.between("SMF", "S-GW", "Modify Bearer Response")[0];
    assert!(created < asked);
    assert!((created..=asked).all(|event| run.downlink("ims", event) == OVER_WIFI), "{run}");
    assert!((answered..=run.end()).all(|event| run.downlink("ims", event) == OVER_LTE), "{run}");
}

#[test]
fn the_session_is_not_registered_again_and_keeps_its_charging_id() {
    let run = run("wifi-to-epc", &[]);
    assert_eq!(count(&run, "Nudm_UECM_Registration Request"), 0);
    let on_wifi =
        run.0.events.iter().find(|event| event.carries("Create Session Response")).unwrap();
    assert_eq!(
        value_between(&run, "SMF", "S-GW", "Create Session Response", "Charging Id"),
        value(on_wifi, "Create Session Response", "Charging Id").unwrap()
    );
}

#[test]
fn without_the_indication_the_sgw_tells_the_smf_nothing() {
    let run = preset("wifi-to-epc", "no-handover-indication");
    assert!(run.between("S-GW", "SMF", "Modify Bearer Request").is_empty(), "{run}");
    assert_value(&run, "Modify Bearer Response", "Cause", "16");
    assert!((0..=run.end()).all(|event| run.downlink("ims", event) != OVER_LTE), "{run}");
    assert!(run.broken().contains(&"procedure-complete"));
}

#[test]
fn the_policy_update_and_the_quota_request_depend_on_the_pcf() {
    let before_response = |run: &Run, message: &str| {
        let (response, _) = run.sent("Create Session Response")[0];
        run.sent(message).iter().filter(|(index, _)| *index < response).count()
    };
    let asked = |run: Run| {
        run.assert_passes();
        ["Npcf_SMPolicyControl_Update Request", "Nchf_ConvergedCharging_Update Request"]
            .map(|m| before_response(&run, m))
    };
    assert_eq!(asked(run("wifi-to-epc", &[])), [1, 1]);
    assert_eq!(asked(preset("wifi-to-epc", "no-new-rating-group")), [1, 0]);
    assert_eq!(asked(preset("wifi-to-epc", "no-policy-trigger")), [0, 0]);
}

#[test]
fn a_second_connection_moves_or_stays() {
    for (choice, path) in [("moves", &OVER_LTE[..]), ("stays", &OVER_WIFI[..])] {
        let run = run("wifi-to-epc", &[&format!("set second-connection={choice}")]);
        run.assert_passes();
        assert_eq!(run.downlink("internet", run.end()), path);
        assert_eq!(run.downlink("ims", run.end()), OVER_LTE);
    }
}

#[test]
fn the_pco_carries_the_pdu_session_id_up_and_the_slice_down() {
    let run = run("wifi-to-epc", &[]);
    assert_eq!(value_between(&run, "S-GW", "SMF", "Create Session Request", "PDU session ID"), "1");
    assert_value(&run, "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", "S-NSSAI", "1");
}

#[test]
fn a_pgw_that_cannot_be_found_leaves_the_connection_on_wifi() {
    let run = preset("wifi-to-epc", "pgw-forgotten");
    assert_value(&run, "ATTACH REJECT", "EMM cause", "19");
    assert_eq!(count(&run, "Create Session Request"), 0);
    assert_eq!(run.downlink("ims", run.end()), OVER_WIFI);
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn gateway_causes_reach_the_ue_as_annex_c_maps_them() {
    for (change, gtp, esm) in [
        ("edit Create Session Request/TEID=9", "64", "54"),
        ("remove Create Session Request/RAT Type", "70", "30"),
        ("remove Create Session Request/IMSI", "103", "30"),
        ("edit Create Session Request/APN=nowhere", "78", "27"),
    ] {
        let run = run("wifi-to-epc", &[change]);
        assert_eq!(
            value_between(&run, "S-GW", "MME", "Create Session Response", "Cause"),
            gtp,
            "{run}"
        );
        assert_value(&run, "PDN CONNECTIVITY REJECT", "ESM cause", esm);
        assert_tidy(&run);
    }
}

#[test]
fn a_wrong_enb_tunnel_stops_the_downlink_at_the_enb() {
    let run = run("wifi-to-epc", &["edit Modify Bearer Request/S1 eNodeB F-TEID=0x99"]);
    let probe = &run.0.probes(run.end())[0];
    assert_eq!(run.0.lanes[probe.hops.last().unwrap().lane].name, "eNB");
    assert!(run.broken().contains(&"downlink-delivered"), "{run}");
}
