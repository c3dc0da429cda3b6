//! The fallback flows are one script: only the set-up tells them apart.

use handover_engine::{Flow, WhatIf};

use super::{REDIRECT, is_sent};
use crate::support::{Run, run, run_flow};

const HANDOVER: &str = "eps-fallback-handover";
const NO_N26: &str = "eps-fallback-no-n26";
const FAILURE: &str = "eps-fallback-handover-failure";

/// The lines of a top-level key in a built-in flow.
fn section(flow: &str, key: &str) -> String {
    let text = Flow::built_in(flow).unwrap().text;
    let mut lines = text.lines().skip_while(|line| *line != format!("{key}:"));
    let head = lines.next().unwrap_or_else(|| panic!("{flow} has no {key}"));
    let body = lines.take_while(|line| line.is_empty() || line.starts_with(' '));
    let body = body.filter(|line| !line.is_empty() && !line.trim_start().starts_with('#'));
    [head].into_iter().chain(body).map(|line| format!("{line}\n")).collect()
}

/// The test case, with some words of its set-up replaced.
fn test_case_with(replacements: &[(&str, &str)]) -> Run {
    let set_up = replacements.iter().fold(section(FAILURE, "setup"), |set_up, (old, new)| {
        assert!(set_up.contains(old), "{old}");
        set_up.replace(old, new)
    });
    let head = "format: 1\nid: changed\ntitle: Changed\nsource: { document: none }\n";
    let script = ["parameters", "preamble", "stimuli"].map(|key| section(FAILURE, key)).concat();
    run_flow(&Flow::parse(&[head, &set_up, &script].concat()).unwrap(), &WhatIf::default())
}

/// The messages that tell the four ways apart, in the order in which they first appear.
fn milestones(run: &Run) -> Vec<&'static str> {
    let mut seen = vec![
        "Forward Relocation Request",
        "MobilityFromNRCommand",
        "HandoverNotify",
        "RRCRelease",
        "RRCConnectionRequest",
        "TRACKING AREA UPDATE REQUEST",
        "Context Request",
        "ATTACH REQUEST",
        "ACK",
    ];
    seen.retain(|message| is_sent(run, message));
    seen.sort_by_key(|message| run.sent(message)[0].0);
    seen
}

#[test]
fn the_three_flows_of_ts_23_502_have_the_same_script() {
    for flow in [HANDOVER, NO_N26] {
        for key in ["preamble", "stimuli"] {
            assert_eq!(section(flow, key), section(REDIRECT, key), "{flow}");
        }
    }
}

/// Each way is taken by its own flow, and by another flow's script once the set-up is changed. The
/// test case's script adds an EPS registration, paging and a test loop to the call.
#[test]
fn the_set_up_alone_chooses_among_the_four_ways() {
    let (prepared, ordered) = ("Forward Relocation Request", "MobilityFromNRCommand");
    let (connected, updated) = ("RRCConnectionRequest", "TRACKING AREA UPDATE REQUEST");
    let redirects = ("voice: handover", "voice: redirection");
    assert_way(
        [run(REDIRECT, &[]), test_case_with(&[redirects])],
        &["RRCRelease", connected, updated, "Context Request", "ACK"],
    );
    assert_way(
        [
            run(NO_N26, &[]),
            run(REDIRECT, &["set n26=off"]),
            test_case_with(&[redirects, ("n26: on", "n26: off")]),
        ],
        &["RRCRelease", connected, "ATTACH REQUEST", "ACK"],
    );
    assert_way(
        [
            run(HANDOVER, &[]),
            run(REDIRECT, &["set voice=handover"]),
            test_case_with(&[("neighbour: E-UTRA Cell 1", "neighbour: E-UTRA Cell 2")]),
        ],
        &[prepared, ordered, "HandoverNotify", updated, "ACK"],
    );
    assert_way(
        [run(FAILURE, &[]), run(REDIRECT, &["set voice=handover", "set eutra-cell-1=off"])],
        &[prepared, ordered, connected, updated, "Context Request", "ACK"],
    );
}

fn assert_way(runs: impl IntoIterator<Item = Run>, expected: &[&str]) {
    for run in runs {
        assert_eq!(milestones(&run), expected, "{run}");
        assert_eq!(run.broken(), [""; 0], "{run}");
    }
}
