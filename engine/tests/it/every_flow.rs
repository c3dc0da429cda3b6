//! What must hold for each built-in flow, whichever they are.

use handover_engine::trace::Judgement::{Fail, Pass};
use handover_engine::{Flow, WhatIf};

use crate::support::{preset, run, run_flow, what_if};

#[test]
fn each_file_is_valid_and_named_after_its_id() {
    for flow in Flow::all().unwrap() {
        Flow::parse(&flow.text).unwrap_or_else(|error| panic!("{}: {error}", flow.id));
        assert_eq!(Flow::built_in(&flow.id).unwrap().text, flow.text);
    }
}

#[test]
fn each_passes_with_every_step_accounted_for_and_each_pdn_type() {
    for flow in Flow::all().unwrap() {
        let pdn_types = flow.parameters.iter().filter(|parameter| parameter.name == "pdn-type");
        let others = pdn_types.flat_map(|parameter| {
            parameter.values.iter().filter(|value| **value != parameter.default)
        });
        for what_if in [WhatIf::default()]
            .into_iter()
            .chain(others.map(|value| what_if(&[&format!("set pdn-type={value}")])))
        {
            let run = run_flow(&flow, &what_if);
            assert!(
                run.0.passed() && run.0.findings.is_empty(),
                "{} with {what_if:?}\n{run}",
                flow.id
            );
            assert!(
                run.0.events.iter().all(|event| event.title != "Cannot encode"),
                "{}\n{run}",
                flow.id
            );
        }
    }
}

/// TS 38.331 5.3.1.1: the DRBs may not all be released while the connection stays.
#[test]
fn the_last_drb_goes_only_with_the_connection() {
    let mut releases = 0;
    for flow in Flow::all().unwrap() {
        let trace = run_flow(&flow, &WhatIf::default()).0;
        let ue = trace.lanes.iter().position(|lane| lane.name == "UE").unwrap();
        let has_drbs = |at: usize| {
            let tables = trace.state(ue, Some(at));
            tables.iter().any(|table| table.title == "NR DRBs" && !table.rows.is_empty())
        };
        for (at, event) in trace.events.iter().enumerate().skip(1) {
            if has_drbs(at - 1) && !has_drbs(at) {
                assert!(!event.carries("RRCReconfiguration"), "{}, event {at}", flow.id);
                releases += usize::from(event.carries("RRCRelease"));
            }
        }
    }
    assert!(releases >= 3);
}

#[test]
fn each_has_a_test_purpose() {
    for flow in Flow::all().unwrap() {
        assert!(flow.text.contains("\npurposes:"), "{}", flow.id);
    }
}

#[test]
fn a_lost_call_or_a_failed_handover_fails_though_every_invariant_holds() {
    for (run, verdicts) in [
        (preset("eps-fallback-redirect", "no-redirection"), &[Fail][..]),
        (preset("wifi-to-5gs-eps-fallback", "ordinary-cause"), &[Fail]),
        (run("eps-fallback-no-n26", &["edit Create Bearer Response/Cause=73"]), &[Fail, Pass]),
        // The call goes through by redirection.
        (preset("eps-fallback-handover", "unknown-target"), &[Pass, Fail]),
        (preset("lte-to-wifi-tft", "update-fails"), &[Fail]),
    ] {
        assert_eq!(run.verdicts(), verdicts, "{run}");
        assert!(run.broken().is_empty(), "{run}");
    }
}

#[test]
fn each_preset_applies_and_changes_the_run() {
    for flow in Flow::all().unwrap() {
        let baseline = flow.run(&WhatIf::default()).unwrap().to_json();
        for preset in &flow.presets {
            assert!(
                run_flow(&flow, &preset.what_if).0.to_json() != baseline,
                "{} of {} changes nothing",
                preset.id,
                flow.id
            );
        }
    }
}

#[test]
fn a_second_run_gives_the_same_trace() {
    for flow in Flow::all().unwrap() {
        let run = || flow.run(&WhatIf::default()).unwrap().to_json();
        assert!(run() == run(), "{}", flow.id);
    }
}
