//! LTE, Wi-Fi, 5G, Wi-Fi, LTE.

use super::assert_clean;
use crate::support::{Run, preset, run};

/// The access nodes that deliver a DNN's downlink, one after the other, from the first stimulus on.
fn itinerary<'a>(run: &'a Run, dnn: &str) -> Vec<&'a str> {
    let start = run.0.events.iter().position(|event| event.title == "Move").unwrap();
    let paths = (start..=run.end()).map(|event| run.downlink(dnn, event));
    let mut nodes: Vec<&str> = paths.filter_map(|path| path.into_iter().nth_back(1)).collect();
    nodes.dedup();
    nodes
}

const WHOLE_TRIP: [&str; 5] = ["eNB", "ePDG", "gNB", "ePDG", "eNB"];

#[test]
fn every_connection_makes_the_trip_without_a_timeout_or_a_discard() {
    let run = run("round-trip", &[]);
    run.assert_passes();
    assert_eq!([itinerary(&run, "internet"), itinerary(&run, "ims")], [WHOLE_TRIP; 2]);
    let mishap = |title: &str| {
        title == "Discarded" || title.ends_with("expires") && !title.starts_with("Inactivity")
    };
    assert!(run.0.events.iter().all(|event| !mishap(&event.title)), "{run}");
}

#[test]
fn a_connection_can_stay_behind() {
    let run = preset("round-trip", "some-move");
    run.assert_passes();
    assert_eq!(itinerary(&run, "ims"), WHOLE_TRIP);
    assert_eq!(itinerary(&run, "internet"), ["ePDG"]);
}

#[test]
fn the_voice_bearer_comes_back_unless_an_access_on_the_way_refuses_it() {
    let voice_bearers =
        |run: &Run| run.between("eNB", "UE", "ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST").len();
    assert_eq!(voice_bearers(&run("round-trip", &[])), 1);
    let refused = preset("round-trip", "no-voice-on-nr");
    refused.assert_only_voice_is_lost();
    assert_eq!(voice_bearers(&refused), 0, "{refused}");
}

#[test]
fn an_initial_request_at_the_end_loses_the_address() {
    let run = preset("round-trip", "attach-anew");
    assert_eq!(run.broken(), ["address-kept"], "{run}");
    assert_clean(&run);
}
