//! A comment stays with its step, its event and its IE.

use handover_engine::Trace;
use handover_engine::comments::{Comment, Comments, Place, Review};
use handover_engine::document::{Options, TestCase};
use handover_engine::inspect::Inspection;

use super::{ON_TEST_CASE, remark};
use crate::documents::forms::{CORRECT, tab_separated};
use crate::support::{preset, run};

const FLOW: &str = "n3iwf-to-nr";

fn found(place: &Place, trace: &Trace) -> Comment {
    let mut comments = Comments::default();
    comments.add(remark(place.clone(), "x"), 0).unwrap();
    comments.on(trace).remove(0)
}

#[test]
fn every_event_has_a_place_that_finds_it() {
    for trace in [run("eps-fallback-handover-failure", &[]).0, preset(FLOW, "lost-request").0] {
        for event in 0..trace.events.len() {
            let comment = found(&Place::of_event(&trace, event, None), &trace);
            assert_eq!((comment.event, comment.caveat), (Some(event), None), "{}", comment.label);
        }
    }
}

#[test]
fn every_ie_has_a_place_that_finds_it() {
    let run = run(FLOW, &[]);
    for message in ["PDU SESSION ESTABLISHMENT ACCEPT", "PFCP Session Modification Request"] {
        let event = run.sent(message)[0].0;
        for (number, tree) in Inspection::of(&run.0, event).trees.iter().enumerate() {
            for spot in (0..tree.ies.len()).map(|ie| Some((number, ie))) {
                assert_eq!(found(&Place::of_event(&run.0, event, spot), &run.0).ie, spot);
            }
        }
    }
}

#[test]
fn it_follows_its_step_and_ie_when_an_edit_moves_them() {
    let plain = run(FLOW, &[]);
    let place = Place::named(&plain.0, "3", Some("DNN")).unwrap();
    // Step 3 becomes the retransmission, and an IE before the DNN is gone.
    let edited = run(
        FLOW,
        &["drop PDU SESSION ESTABLISHMENT REQUEST", "remove UL NAS TRANSPORT#2/Request type"],
    );
    let (before, after) = (found(&place, &plain.0), found(&place, &edited.0));
    assert_eq!(after.event, Some(edited.between("UE", "gNB", "UL NAS TRANSPORT")[0].0));
    assert!(after.event != before.event && after.ie != before.ie && after.caveat.is_none());
    let (tree, ie) = after.ie.unwrap();
    assert_eq!(Inspection::of(&edited.0, after.event.unwrap()).trees[tree].ies[ie].name, "DNN");
}

#[test]
fn an_event_without_a_step_is_not_taken_for_a_namesake_that_an_edit_puts_before_it() {
    let (flow, name) = ("eps-fallback-handover", "PFCP Session Modification Request");
    // The first one is lost, and sent again.
    let (plain, edited) = (run(flow, &[]), run(flow, &[&format!("drop {name}")]));
    let last = |run: &crate::support::Run| run.sent(name).last().unwrap().0;
    let comment = found(&Place::of_event(&plain.0, last(&plain), None), &edited.0);
    assert!(comment.label.starts_with("After step "), "{}", comment.label);
    assert_eq!(comment.event, Some(last(&edited)));
}

#[test]
fn what_no_longer_happens_is_kept_and_said() {
    let plain = run(FLOW, &[]);
    let caveat = |place: &Place, trace: &Trace| found(place, trace).caveat.unwrap_or_default();
    let failed = preset(FLOW, "wrong-res").0;
    let on_step = Place::named(&plain.0, "4", None).unwrap();
    assert_eq!(caveat(&on_step, &failed), "This step does not happen in this run.");
    assert_eq!(found(&on_step, &failed).event, None);

    let pfcp = plain.sent("PFCP Session Modification Request")[0].0;
    let on_event = Place::of_event(&plain.0, pfcp, None);
    assert_eq!(caveat(&on_event, &failed), "This event does not happen in this run.");

    let on_ie = Place::named(&plain.0, "3", Some("DNN")).unwrap();
    let without = run(FLOW, &["remove UL NAS TRANSPORT/DNN"]).0;
    assert_eq!(caveat(&on_ie, &without), "The message has no such IE in this run.");
    assert_eq!(found(&on_ie, &without).event, without.event_at("3"));
}

#[test]
fn a_place_that_is_not_there_is_refused() {
    let trace = run(FLOW, &[]).0;
    let refusal = |step, ie| Place::named(&trace, step, ie).unwrap_err().to_string();
    assert!(refusal("99", None).starts_with("unknown step \"99\""));
    assert!(refusal("3", Some("Request tpye")).contains("Did you mean \"Request type\"?"));
}

#[test]
fn in_a_test_case_it_follows_the_words_of_its_step() {
    let review = Review::read(ON_TEST_CASE).unwrap();
    let on = |source: &str| {
        let text = tab_separated(source);
        let case = TestCase::read(text.as_bytes(), &Options::default(), None).unwrap();
        assert_eq!(Review::subject_of(None, &case.trace).unwrap(), review.subject());
        let Comment { label, caveat, event, .. } = review.comments.on(&case.trace).remove(0);
        (label, caveat.unwrap_or_default(), event.map(|at| case.trace.events[at].text.clone()))
    };
    let accepts = Some("The SS accepts.".to_owned());
    assert_eq!(on(CORRECT), ("Step 6".into(), String::new(), accepts.clone()));
    let inserted = CORRECT.replace("6|The SS", "6|The SS waits.|-|-|-|-\n6A|The SS");
    assert_eq!(
        on(&inserted),
        ("Step 6A".into(), "It was step 6 when this was written.".into(), accepts)
    );
    assert_eq!(on(&inserted.replace("ACCEPT", "REJECT")).0, "Step 6A");
    assert!(on(&CORRECT.replace("SS accepts", "SS agrees")).1.contains("had other words"));
    let without: Vec<&str> = CORRECT.lines().filter(|line| !line.starts_with("6|")).collect();
    assert!(
        matches!(on(&without.join("\n")), (_, caveat, None) if caveat.contains("no such step"))
    );
}
