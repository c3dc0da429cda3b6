//! Errors in GTPv2-C and EPS NAS, and what clears the state that they leave.

use super::{assert_tidy, assert_value, keys, on_lte, value_between};
use crate::support::run;

const FLOW: &str = "wifi-to-epc";
const VOICE: &str = "{ policy: { dnn: ims, install: [voice] } }";
const IDLE: &str = "{ inactivity: eNB }";
const WAKE: &str = "{ send-data: { dnn: ims } }";

/// TS 29.274 7.7.1 and 7.7.2.
#[test]
fn version_not_supported_ends_the_retransmissions() {
    let run = run(FLOW, &["edit Modify Bearer Request/Version=3"]);
    assert_eq!(run.sent("Version Not Supported Indication").len(), 1, "{run}");
    assert_eq!(run.between("MME", "S-GW", "Modify Bearer Request").len(), 1, "{run}");
}

/// TS 29.274 7.7.8 and 8.17.
#[test]
fn a_reserved_rat_type_is_an_incorrect_ie() {
    let run = run(FLOW, &["edit Create Session Request/RAT Type=0"]);
    assert_eq!(value_between(&run, "S-GW", "MME", "Create Session Response", "Cause"), "69");
}

#[test]
fn a_refusal_that_changes_nothing_is_logged() {
    let run = on_lte(IDLE, &["edit Release Access Bearers Response/Cause=72"]);
    assert_eq!(run.titled("Not confirmed").len(), 1, "{run}");
    assert_tidy(&run);
}

/// TS 29.274 14.3.1.
#[test]
fn the_next_modify_bearer_clears_a_bearer_that_the_sgw_lacks() {
    let run = on_lte(&format!("{VOICE}, {IDLE}, {WAKE}"), &["drop Create Bearer Response#*"]);
    assert_value(&run, "DEACTIVATE EPS BEARER CONTEXT REQUEST", "EPS bearer identity", "7");
    assert_tidy(&run);
}

/// TS 23.401 5.3.5 step 6, and TS 29.274 7.6 for the lost command.
#[test]
fn gbr_bearers_outlive_only_a_release_for_inactivity() {
    let stimuli = format!("{VOICE}, {IDLE}, {WAKE}");
    assert_eq!(keys(&on_lte(&stimuli, &[]), "UE", "EPS bearers"), ["5", "6", "7"]);
    let lost = "edit UEContextReleaseRequest/radioNetwork=radio-connection-with-ue-lost";
    for changes in [&[lost][..], &[lost, "drop Delete Bearer Command"]] {
        let run = on_lte(&stimuli, changes);
        for node in ["UE", "MME", "S-GW"] {
            assert_eq!(keys(&run, node, "EPS bearers"), ["5", "6"], "{node}\n{run}");
        }
        assert!(run.broken().is_empty(), "{run}");
    }
}

#[test]
fn an_idle_ue_has_its_downlink_if_paging_would_reach_it() {
    let idle = on_lte(IDLE, &[]);
    assert!(idle.downlink("ims", idle.end()).is_empty() && idle.sent("Paging").is_empty());
    assert!(idle.broken().is_empty(), "{idle}");
    let deaf = on_lte(&format!("{IDLE}, {WAKE}"), &["drop Paging#*"]);
    assert_eq!(deaf.broken(), ["downlink-delivered"], "{deaf}");
}

/// TS 24.301 5.3.5.
#[test]
fn t3412_brings_a_periodic_update() {
    let run = on_lte(&format!("{IDLE}, {{ wait: 3300000 }}"), &[]);
    assert_value(&run, "TRACKING AREA UPDATE REQUEST", "EPS update type", "3");
    assert!(run.broken().is_empty(), "{run}");
    let off = ["edit preamble:ATTACH ACCEPT/T3412 value/Unit=7"];
    let run = on_lte(&format!("{IDLE}, {{ wait: 3300000 }}"), &off);
    assert!(run.sent("TRACKING AREA UPDATE REQUEST").is_empty(), "{run}");
}

/// TS 24.301 7.5.1 and 9.9.3.10.
#[test]
fn a_reserved_value_in_a_mandatory_ie_gets_cause_96() {
    let run = run(FLOW, &["edit ATTACH ACCEPT/EPS attach result=0"]);
    assert_value(&run, "EMM STATUS", "EMM cause", "96");
    assert!(run.broken().is_empty(), "{run}");
}

/// TS 24.301 4.4.2.1 and 4.4.4.3.
#[test]
fn a_detach_under_another_eksi_cannot_be_verified() {
    let change = "edit DETACH REQUEST/NAS key set identifier=3";
    let run = on_lte(&format!("{IDLE}, switch-off"), &[change]);
    assert_eq!(keys(&run, "MME", "PDN connections"), ["internet", "ims"], "{run}");
}

/// TS 24.301 5.4.2.5.
#[test]
fn a_failed_challenge_is_not_repeated_for_the_same_imsi() {
    let run = on_lte(
        "{ move: { to: wlan } }, { move: { to: eutra } }",
        &[
            "edit ATTACH REQUEST/NAS key set identifier=7",
            "edit AUTHENTICATION RESPONSE/RES=0x0000000000000000",
        ],
    );
    for message in ["AUTHENTICATION REQUEST", "IDENTITY REQUEST", "AUTHENTICATION REJECT"] {
        assert_eq!(run.between("MME", "eNB", message).len(), 1, "{message}\n{run}");
    }
}

/// TS 24.301 6.4.3.4.
#[test]
fn cause_43_in_a_modify_reject_ends_the_bearer() {
    let run = on_lte(
        VOICE,
        &[
            "edit MODIFY EPS BEARER CONTEXT REQUEST/TFT operation code=2",
            "edit MODIFY EPS BEARER CONTEXT REJECT/ESM cause=43",
        ],
    );
    let released = run.titled("Local release");
    assert_eq!(released[0].from, run.lane("MME"), "{run}");
    assert!(run.sent("DEACTIVATE EPS BEARER CONTEXT REQUEST").is_empty(), "{run}");
    assert_tidy(&run);
}

/// TS 24.301 6.7.
#[test]
fn esm_status_97_aborts_the_procedure_at_either_end() {
    for (stimulus, request, timer) in [
        ("{ connect: { dnn: enterprise } }", "PDN CONNECTIVITY REQUEST", "T3482 expires"),
        (VOICE, "ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST", "T3485 expires"),
    ] {
        let run = on_lte(stimulus, &[&format!("edit {request}/Message type=0xff")]);
        assert_value(&run, "ESM STATUS", "ESM cause", "97");
        assert!(run.titled(timer).is_empty(), "{run}");
        assert_tidy(&run);
    }
}

/// TS 24.301 5.3.1.2.1 b.
#[test]
fn t3440_ends_the_connection_of_an_update_that_the_network_does_not_release() {
    let run = on_lte(&format!("{IDLE}, {{ wait: 3300000 }}"), &["drop RRCConnectionRelease#2"]);
    assert_eq!(run.titled("T3440 expires").len(), 1, "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

/// TS 24.301 5.5.1.2.5.
#[test]
fn after_a_severe_network_failure_the_ue_does_not_try_again() {
    let run = run(FLOW, &["drop Update-Location-Answer", "edit ATTACH REJECT/EMM cause=42"]);
    assert_eq!(run.between("eNB", "MME", "ATTACH REQUEST").len(), 1, "{run}");
}

/// TS 23.401 4.7.3 and 5.10.3 step 7. What is left is the 100 Mbit/s of the internet APN.
#[test]
fn the_enb_gets_the_ue_ambr_that_a_disconnection_leaves() {
    let run = on_lte("{ disconnect: { dnn: ims } }", &[]);
    assert_value(&run, "E-RABReleaseCommand", "uEaggregateMaximumBitRateDL", "100000000");
}
