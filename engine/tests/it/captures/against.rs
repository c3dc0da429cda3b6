//! Our own exports, opened again.

use handover_engine::export::pcapng;
use handover_engine::import::{DepartureKind, Report, Selection};
use handover_engine::trace::{Event, Fate, Mark, Phase};
use handover_engine::{Flow, Trace, WhatIf};

use super::{import, open_against};
use crate::support::run;

fn hold(captured: &Trace, reference: &Trace) -> Report {
    open_against(&pcapng(captured).unwrap(), Some(reference))
}

fn signalling(trace: &Trace) -> Vec<&Event> {
    let is_signalling = |event: &&Event| {
        event
            .layers()
            .first()
            .is_some_and(|outer| outer.protocol != "ip" && outer.message != "G-PDU")
    };
    trace.events.iter().filter(is_signalling).collect()
}

#[test]
fn each_flows_export_has_its_lanes_one_subscriber_and_no_divergence() {
    for flow in Flow::all().unwrap() {
        let trace = flow.run(&WhatIf::default()).unwrap();
        let report = hold(&trace, &trace);
        let departures = report.departures.as_ref().unwrap();
        assert_eq!(departures.list, [], "{}", flow.id);
        assert_eq!(departures.matched, signalling(&trace).len(), "{}\n{report}", flow.id);
        for (sent, read) in signalling(&trace).into_iter().zip(signalling(&report.trace)) {
            let told = |trace: &Trace, event: &Event| {
                (trace.route(event), event.interface, event.steps.clone())
            };
            assert_eq!(
                told(&report.trace, read),
                told(&trace, sent),
                "{}: frame {:?}",
                flow.id,
                read.frame
            );
        }
        let [subscriber] = &report.subscribers[..] else { panic!("{}\n{report}", flow.id) };
        assert!(subscriber.name.starts_with("imsi-00101"));
    }
}

#[test]
fn with_a_what_if_the_divergence_is_at_the_edited_message() {
    let mut held = 0;
    for flow in Flow::all().unwrap() {
        let plain = flow.run(&WhatIf::default()).unwrap();
        for preset in
            flow.presets.iter().filter(|preset| preset.what_if.parameters.is_empty()).take(1)
        {
            let changed = flow.run(&preset.what_if).unwrap();
            let Some(edited) =
                signalling(&changed).iter().position(|event| !event.edits.is_empty())
            else {
                continue;
            };
            // The what-if may be in the capture, or in the flow that it is held against.
            for report in [hold(&changed, &plain), hold(&plain, &changed)] {
                let found = report
                    .departures
                    .as_ref()
                    .unwrap()
                    .divergence()
                    .map(|index| report.trace.events[index].frame);
                assert_eq!(
                    found,
                    Some(signalling(&report.trace)[edited].frame),
                    "{} {}\n{report}",
                    flow.id,
                    preset.id
                );
            }
            held += 1;
        }
    }
    assert!(held >= 8, "{held}");
}

const INITIAL_REQUEST: &str = "edit UL NAS TRANSPORT/Request type=1";

/// As another network would have it: other addresses, no comments, and only N2 after the preamble.
fn foreign(mut trace: Trace) -> Trace {
    trace
        .lanes
        .iter_mut()
        .zip(1..)
        .for_each(|(lane, host)| lane.address = Some([192, 0, 2, host].into()));
    trace.events.retain(|event| {
        event.interface == "N2" && event.phase == Phase::Main && event.fate == Fate::Delivered
    });
    trace
}

#[test]
fn another_networks_capture_is_aligned_on_its_own_interfaces() {
    let plain = run("n3iwf-to-nr", &[]).0;
    let other_values =
        run("n3iwf-to-nr", &["edit PDU SESSION ESTABLISHMENT ACCEPT/Session-AMBR=0x060007060007"])
            .0;
    let same = hold(&foreign(other_values), &plain).departures.unwrap();
    assert_eq!((same.interfaces, same.list), (vec!["N2"], vec![]));
    assert_eq!(same.matched, foreign(plain.clone()).events.len());

    let changed =
        hold(&foreign(run("n3iwf-to-nr", &[INITIAL_REQUEST]).0), &plain).departures.unwrap();
    assert_eq!(changed.list[0].kind, DepartureKind::Changed);
    assert!(changed.list[0].text.contains("initial request"), "{}", changed.list[0].text);
}

#[test]
fn a_refusal_is_marked_explained_and_followed_by_what_is_missing() {
    let refused = run("n3iwf-to-nr", &["edit PDU SESSION ESTABLISHMENT REQUEST#*/PTI=0"]).0;
    let report = hold(&foreign(refused), &run("n3iwf-to-nr", &[]).0);
    let list = &report.departures.as_ref().unwrap().list;
    assert_eq!(list[0].kind, DepartureKind::Rejected, "{report}");
    assert!(list[0].text.contains("5GSM cause"), "{report}");
    assert!(matches!(
        report.trace.events[list[0].event.unwrap()].mark,
        Some(Mark::Rejected | Mark::Failure)
    ));
    let mut missing = list.iter().filter(|one| one.kind == DepartureKind::Missing);
    assert!(missing.any(|one| one.message == "PDUSessionResourceSetupRequest"), "{report}");
}

#[test]
fn lanes_can_be_renamed_and_merged() {
    let mut capture = import(&pcapng(&run("n3iwf-to-nr", &[]).0).unwrap()).unwrap();
    capture.merge_lanes("n3iwf", "gNB").unwrap();
    capture.rename_lane("gNB", "Access").unwrap();
    assert!(
        capture.rename_lane("Access", "AMF").is_err()
            && capture.merge_lanes("N3IWF", "AMF").is_err()
    );
    let trace = capture.report(&Selection::default(), None).unwrap().trace;
    let mut routes: Vec<_> = trace
        .events
        .iter()
        .filter(|event| event.interface == "N2")
        .map(|event| trace.route(event))
        .collect();
    routes.sort();
    routes.dedup();
    assert_eq!(routes, ["AMF → Access", "Access → AMF"]);
}
