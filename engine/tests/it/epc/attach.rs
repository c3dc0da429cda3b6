//! The attach when something is wrong or lost (TS 24.301 5.4, 5.5.1.2, clause 7).

use super::{assert_tidy, assert_value};
use crate::support::{Run, preset, run};

fn attach(changes: &[&str]) -> Run {
    run("wifi-to-epc", changes)
}

#[test]
fn each_lost_message_is_repeated_by_its_timer() {
    for (message, timer, ms) in [
        ("AUTHENTICATION RESPONSE", "T3460", 6000),
        ("SECURITY MODE COMPLETE", "T3460", 6000),
        ("ESM INFORMATION RESPONSE", "T3489", 4000),
        ("ATTACH ACCEPT", "T3450", 6000),
        ("ATTACH COMPLETE", "T3450", 6000),
        ("ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT", "T3485", 8000),
    ] {
        let run = attach(&[&format!("drop {message}")]);
        let expiries = run.titled(&format!("{timer} expires"));
        assert_eq!(expiries.len(), 1, "{message}\n{run}");
        assert_eq!(expiries[0].time_ms / 1000 * 1000, ms, "{message}");
        assert!(run.broken().is_empty(), "{message}\n{run}");
    }
}

#[test]
fn a_wrong_res_is_rejected() {
    let run = preset("epdg-to-eutran", "wrong-res");
    assert_eq!(run.between("eNB", "UE", "AUTHENTICATION REJECT").len(), 1, "{run}");
    assert!(run.sent("Create Session Request").is_empty());
    assert_tidy(&run);
}

#[test]
fn a_changed_rand_is_a_mac_failure() {
    let run = attach(&[
        "edit AUTHENTICATION REQUEST/Authentication parameter RAND=0x000102030405060708090a0b0c0d0e0f",
    ]);
    assert_value(&run, "AUTHENTICATION FAILURE", "EMM cause", "20");
    assert!(!run.sent("AUTHENTICATION REJECT").is_empty(), "{run}");
}

#[test]
fn a_wrong_key_or_wrong_capabilities_fail_the_security_mode_once() {
    let other_key = format!("edit Authentication-Information-Answer/KASME=0x{}", "11".repeat(32));
    for (change, cause) in [(other_key.as_str(), "24"), ("edit ATTACH REQUEST/128-EEA1=0", "23")] {
        let run = attach(&[change]);
        assert_value(&run, "SECURITY MODE REJECT", "EMM cause", cause);
        assert_eq!(run.titled("T3411 expires").len(), 1, "{run}");
        assert!(run.broken().is_empty(), "{run}");
    }
}

#[test]
fn an_unknown_imsi_is_rejected_with_cause_8() {
    let run = attach(&["edit ATTACH REQUEST/IMSI=001019999999999"]);
    assert_value(&run, "ATTACH REJECT", "EMM cause", "8");
    assert_eq!(run.between("UE", "eNB", "ATTACH REQUEST").len(), 1, "{run}");
}

#[test]
fn missing_esm_information_ends_in_cause_53() {
    let run = attach(&["drop ESM INFORMATION RESPONSE#*"]);
    assert_eq!(run.between("MME", "eNB", "ESM INFORMATION REQUEST").len(), 3, "{run}");
    assert_value(&run, "ATTACH REJECT", "EMM cause", "19");
    assert_value(&run, "PDN CONNECTIVITY REJECT", "ESM cause", "53");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn without_the_transfer_flag_the_default_apn_is_meant() {
    let run = attach(&["remove PDN CONNECTIVITY REQUEST/ESM information transfer flag"]);
    assert!(run.sent("ESM INFORMATION REQUEST").is_empty());
    assert_value(&run, "PDN CONNECTIVITY REJECT", "ESM cause", "54");
}

#[test]
fn the_header_and_the_type_of_a_pdn_request_are_checked() {
    for (edit, cause) in [
        ("Procedure transaction identity=0", "81"),
        ("EPS bearer identity=5", "43"),
        ("PDN type=5", "28"),
        ("Request type=7", "96"),
        ("Access point name=internet", "55"),
    ] {
        let run = run("epdg-to-eutran", &[&format!("edit PDN CONNECTIVITY REQUEST#2/{edit}")]);
        assert_value(&run, "PDN CONNECTIVITY REJECT", "ESM cause", cause);
        assert_tidy(&run);
    }
}

#[test]
fn the_subscription_narrows_the_pdn_type() {
    let only_ipv4 = "edit Update-Location-Answer/APN-Configuration#1/PDN-Type=0";
    let narrowed = run("epdg-to-eutran", &["set pdn-type=ipv4v6", only_ipv4]);
    assert_value(&narrowed, "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", "ESM cause", "50");
    let refused = run("epdg-to-eutran", &["set pdn-type=ipv6", only_ipv4]);
    assert_value(&refused, "PDN CONNECTIVITY REJECT", "ESM cause", "50");
}

#[test]
fn an_unprotected_message_is_discarded_once_security_is_on() {
    let run = attach(&["edit ATTACH COMPLETE/Security header type=0"]);
    assert!(!run.titled("Discarded").is_empty(), "{run}");
    assert_eq!(run.titled("T3450 expires").len(), 1, "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_ue_that_cannot_accept_its_default_bearer_detaches() {
    let run = attach(&[
        "edit ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST/Procedure transaction identity=9",
    ]);
    assert!(run.sent("ATTACH COMPLETE").is_empty());
    assert!(!run.sent("DETACH ACCEPT").is_empty(), "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn after_five_attempts_the_ue_waits_for_t3402() {
    let run = attach(&["drop Authentication-Information-Answer#*"]);
    assert_value(&run, "ATTACH REJECT", "EMM cause", "17");
    assert_eq!(run.between("UE", "eNB", "ATTACH REQUEST").len(), 5, "{run}");
    assert!(run.broken().is_empty(), "{run}");
}
