//! Dedicated bearers (TS 23.401 5.4, TS 24.301 6.4).

use super::{assert_value, keys, on_lte, value_between};
use crate::support::{preset, run};

pub(super) const INSTALL: &str = "{ policy: { dnn: ims, install: [voice] } }";

#[test]
fn a_bearer_is_activated_modified_and_deactivated() {
    let installed = on_lte(INSTALL, &[]);
    assert!(installed.broken().is_empty(), "{installed}");
    assert!(!installed.sent("MODIFY EPS BEARER CONTEXT ACCEPT").is_empty(), "{installed}");
    let removed = on_lte(&format!("{INSTALL}, {{ policy: {{ dnn: ims, remove: [voice] }} }}"), &[]);
    assert_value(&removed, "DEACTIVATE EPS BEARER CONTEXT REQUEST", "ESM cause", "36");
    assert!(removed.broken().is_empty(), "{removed}");
    for node in ["UE", "MME", "S-GW"] {
        assert_eq!(keys(&installed, node, "EPS bearers"), ["5", "6", "7"], "{node}");
        assert_eq!(keys(&removed, node, "EPS bearers"), ["5", "6"], "{node}");
    }
}

#[test]
fn the_ue_checks_the_tft_and_the_pgw_hears_why() {
    let request = "edit ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST";
    for (run, esm, gtp) in [
        (preset("wifi-to-epc", "bad-tft"), "41", "74"),
        (run("wifi-to-epc", &[&format!("{request}/Packet filter direction=1")]), "44", "76"),
        (run("wifi-to-epc", &[&format!("{request}/Linked EPS bearer identity=9")]), "43", "64"),
    ] {
        assert_value(&run, "ACTIVATE DEDICATED EPS BEARER CONTEXT REJECT", "ESM cause", esm);
        assert_eq!(value_between(&run, "S-GW", "SMF", "Create Bearer Response", "Cause"), gtp);
        assert_eq!(keys(&run, "UE", "EPS bearers"), ["5"]);
        assert!(run.broken().is_empty(), "{run}");
    }
}

#[test]
fn the_tft_of_a_dedicated_bearer_cannot_be_deleted() {
    let run = on_lte(INSTALL, &["edit MODIFY EPS BEARER CONTEXT REQUEST/TFT operation code=2"]);
    assert_value(&run, "MODIFY EPS BEARER CONTEXT REJECT", "ESM cause", "41");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_bearer_that_is_reported_as_failed_is_taken_back() {
    let run = run("wifi-to-epc", &["edit Create Bearer Response/Cause=73"]);
    assert_eq!(keys(&run, "MME", "EPS bearers"), ["5"], "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn a_bearer_of_a_new_connection_waits_for_the_default_one() {
    let run = run("wifi-to-epc", &["edit Create Session Request/HI=0"]);
    let first = |from, to, message| run.between(from, to, message)[0].0;
    assert!(first("S-GW", "MME", "Create Bearer Request") < first("eNB", "MME", "ATTACH COMPLETE"));
    assert!(first("eNB", "MME", "ATTACH COMPLETE") < first("MME", "eNB", "E-RABSetupRequest"));
    assert_eq!(run.broken(), ["address-kept"], "{run}");
}
