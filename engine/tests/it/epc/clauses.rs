//! Single sentences of the specifications, each under its clause.

use super::bearers::INSTALL;
use super::{assert_value, keys, on_lte, value_between};
use crate::support::{run, value};

const CONNECT: &str = "{ connect: { dnn: enterprise } }";
const DEFAULT_BEARER_FAILS: &str = "edit Modify Bearer Response/Bearer Contexts modified/Cause=73";

/// TS 24.301 6.4.1.2, TS 23.003 9.1.2.
#[test]
fn the_ue_is_given_the_apn_with_its_operator_identifier() {
    let (run, request) = (on_lte(CONNECT, &[]), "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST");
    assert_value(&run, request, "Access point name", "enterprise.mnc001.mcc001.gprs");
}

/// TS 29.274 Table 7.2.1-1.
#[test]
fn the_pgw_is_told_whether_5gc_is_restricted() {
    let restriction = "edit Update-Location-Answer/5GC not allowed=1";
    for (changes, is_allowed) in [(&[][..], "true"), (&[restriction], "false")] {
        let run = run("wifi-to-epc", changes);
        let flag = |name| value_between(&run, "S-GW", "SMF", "Create Session Request", name);
        assert_eq!(["5GCNRS", "5GCNRI", "5GSIWKI"].map(flag), ["true", is_allowed, is_allowed]);
    }
}

/// TS 23.502 4.11.2.4.1, step 25.
#[test]
fn without_n26_the_hss_is_told_of_the_pgw_even_if_wifi_is_barred() {
    let barred = "edit Update-Location-Answer/HO-To-Non-3GPP-Access Not Allowed=1";
    let stimuli = format!("switch-off, switch-on, {CONNECT}");
    let told = |changes: &[&str]| {
        let run = on_lte(&stimuli, changes);
        let notices = run.sent("Notify-Request");
        notices.iter().any(|(_, event)| {
            value(event, "Notify-Request", "Service-Selection").as_deref() == Some("enterprise")
        })
    };
    assert!(told(&[barred, "set n26=off"]) && !told(&[barred, "set n26=on"]));
}

/// TS 23.401 5.4.3.
#[test]
fn an_update_with_nothing_for_the_ue_does_not_reach_it() {
    let run =
        on_lte(INSTALL, &["remove Update Bearer Request/TFT", "remove Update Bearer Request/PCO"]);
    assert!(run.sent("MODIFY EPS BEARER CONTEXT REQUEST").is_empty(), "{run}");
    assert_value(&run, "Update Bearer Response", "Cause", "16");
}

/// TS 23.401 5.11.2.
#[test]
fn an_update_of_the_radio_capability_deletes_the_stored_one() {
    for is_needed in [0, 1] {
        let request = "edit TRACKING AREA UPDATE REQUEST";
        let flag = format!("{request}/UE radio capability information update needed={is_needed}");
        let changes = [&format!("{request}/Active flag=1"), flag.as_str()];
        let run = on_lte("{ inactivity: eNB }, { wait: 3300000 }", &changes);
        let setup = run.sent("InitialContextSetupRequest")[0].1;
        let capability = value(setup, "InitialContextSetupRequest", "UERadioCapability");
        assert_eq!(capability.is_none(), is_needed == 1, "{run}");
    }
}

/// TS 29.274 7.2.1.
#[test]
fn a_collision_with_a_dedicated_bearer_under_teid_0_drops_its_connection() {
    let changes = ["edit Create Session Request/TEID=0", "edit Create Session Request/EBI=7"];
    let run = on_lte(&format!("{INSTALL}, {CONNECT}"), &changes);
    let bearers = keys(&run, "S-GW", "EPS bearers");
    assert!(bearers.contains(&"5".into()) && !bearers.contains(&"6".into()), "{run}");
}

/// TS 29.274 7.2.8: the connection cannot do without its default bearer.
#[test]
fn a_default_bearer_that_is_not_modified_ends_its_connection() {
    let run = on_lte(CONNECT, &[DEFAULT_BEARER_FAILS]);
    assert_value(&run, "Modify Bearer Response", "Cause", "16");
    assert_value(&run, "DEACTIVATE EPS BEARER CONTEXT REQUEST", "EPS bearer identity", "7");
    for node in ["UE", "MME", "S-GW"] {
        assert_eq!(keys(&run, node, "EPS bearers"), ["5", "6"], "{node}\n{run}");
    }
}

/// TS 29.272 5.2.1.2.2.
#[test]
fn cancel_location_for_an_initial_attach_leaves_the_subscription_data() {
    for (kind, is_kept) in [(0, false), (4, true)] {
        let run =
            run("round-trip", &[&format!("edit Cancel-Location-Request/Cancellation-Type={kind}")]);
        assert_value(&run, "Cancel-Location-Answer", "Result-Code", "2001");
        let tables = run.0.state(run.lane("MME"), Some(run.sent("Cancel-Location-Answer")[0].0));
        let has_data = tables.iter().any(|t| t.title == "Subscribed APNs" && !t.rows.is_empty());
        assert_eq!(has_data, is_kept, "{run}");
    }
}

/// TS 24.301 5.5.2.3.2: with #2 the UE "is still attached for EPS services".
#[test]
fn a_detach_with_cause_2_leaves_the_ue_its_bearers() {
    let stimuli =
        "{ disconnect: { dnn: ims } }, { inactivity: eNB }, { send-data: { dnn: internet } }";
    for (cause, bearers) in [(2, &["5"][..]), (7, &[])] {
        let edit = format!("edit DETACH REQUEST/EMM cause={cause}");
        let run = on_lte(stimuli, &[DEFAULT_BEARER_FAILS, &edit]);
        assert_eq!(run.between("UE", "eNB", "DETACH ACCEPT").len(), 1, "{run}");
        assert_eq!(keys(&run, "UE", "EPS bearers"), bearers, "{run}");
    }
}

/// TS 24.301 5.5.2.2.2 and 5.5.2.2.3.
#[test]
fn an_imsi_detach_at_switch_off_is_not_answered_and_ends_no_bearer() {
    let run = on_lte("switch-off", &["edit DETACH REQUEST/Type of detach=2"]);
    assert!(run.sent("DETACH ACCEPT").is_empty(), "{run}");
    assert_eq!(keys(&run, "MME", "EPS bearers"), ["5", "6"], "{run}");
}

/// TS 24.301 5.3.1.2.1.
#[test]
fn after_detach_accept_the_ue_waits_t3440_for_the_release() {
    let stimuli = "{ disconnect: { dnn: ims } }, { disconnect: { dnn: internet } }";
    let run = on_lte(stimuli, &["drop UEContextReleaseCommand#*"]);
    let accepted = run.between("eNB", "UE", "DETACH ACCEPT")[0].1.time_ms;
    let expiries = run.titled("T3440 expires");
    assert_eq!(expiries.first().map(|event| (event.time_ms - accepted) / 1000), Some(10), "{run}");
}

/// TS 24.301 6.7.
#[test]
fn the_ue_acts_on_the_cause_of_esm_status() {
    let unknown = "edit PDN CONNECTIVITY REQUEST/Message type=255";
    let aborted = on_lte(CONNECT, &[unknown]);
    assert_value(&aborted, "ESM STATUS", "ESM cause", "97");
    assert!(aborted.titled("T3482 expires").is_empty(), "{aborted}");
    assert_eq!(keys(&aborted, "UE", "EPS bearers"), ["5", "6"], "{aborted}");

    let invalid = ["edit ESM STATUS/ESM cause=43", "edit ESM STATUS/EPS bearer identity=6"];
    let released = on_lte(CONNECT, &[unknown, invalid[0], invalid[1]]);
    assert!(!keys(&released, "UE", "EPS bearers").contains(&"6".into()), "{released}");

    let other = on_lte(CONNECT, &[unknown, "edit ESM STATUS/ESM cause=111"]);
    assert_eq!(other.titled("T3482 expires").len(), 1, "{other}");
}
