//! The CHF.

use super::{column, problem, run, stops, values, variant};
use crate::support::Run;

const UPDATE: &str = "Nchf_ConvergedCharging_Update Request";
const ANSWER: &str = "Nchf_ConvergedCharging_Update Response";

fn with_chf(config: &str) -> Run {
    variant(&[("  pcf:", &format!("  chf: {{ {config} }}\n  pcf:"))], &[])
}

#[test]
fn reported_usage_is_taken_from_the_balance() {
    let run = run(&["edit PFCP Session Modification Response#2/Usage Report#1/Total Volume=5000"]);
    assert_eq!(column(&run, run.end(), "CHF", "Rating groups", "Used (octets)")[0], "5000");
    let account = &run.0.state(run.lane("CHF"), Some(run.end()))[0];
    assert_eq!(account.rows[0], ["Balance (octets)", "999995000"]);
}

#[test]
fn the_last_grant_is_final_and_then_there_is_none() {
    let run = with_chf("balance-mb: 15");
    let (created, _) = run.sent(UPDATE)[0];
    assert_eq!(
        column(&run, created - 1, "CHF", "Rating groups", "Quota (octets)"),
        ["10000000", "5000000"]
    );
    assert_eq!(
        values(&run, "Nchf_ConvergedCharging_Create Response", "finalUnitAction"),
        ["TERMINATE"]
    );
    assert_eq!(run.value(ANSWER, "resultCode"), "QUOTA_LIMIT_REACHED");
}

#[test]
fn a_quota_of_nothing_stops_the_traffic() {
    let run = with_chf("quota-mb: 0");
    let stops = stops(&run);
    assert!(stops.len() == 2 && stops.iter().all(|why| why.contains("has no quota")), "{stops:?}");
}

#[test]
fn without_triggers_no_usage_is_reported() {
    let run = with_chf("armed: off");
    run.assert_passes();
    assert_eq!(column(&run, run.end(), "CHF", "Rating groups", "Reports"), ["0", "0", "0"]);
}

#[test]
fn another_charging_id_is_refused() {
    let run = run(&[&format!("edit {UPDATE}/chargingId=1")]);
    assert_eq!(problem(&run, ANSWER), "400 CHARGING_FAILED");
}
