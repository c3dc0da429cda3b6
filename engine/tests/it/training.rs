//! Tours and exercises: the rules, on a trainer's own file, and then every built-in lesson.

mod built_in;
mod mistakes;

use std::sync::Arc;

use handover_engine::inspect::{Inspection, search};
use handover_engine::training::{Answer, Feedback, Lesson, Progress, Puzzle, TOUR};
use handover_engine::{Edit, Flow, WhatIf};

use crate::support::what_if;

const LESSON: &str = include_str!("../fixtures/training/lesson.yaml");
const PROGRESS: &str = include_str!("../fixtures/training/progress-format-1.json");

fn read(text: &str) -> Lesson {
    Lesson::of(Arc::new(Flow::parse(text).unwrap())).unwrap().unwrap()
}

fn pose(id: &str, seed: u32) -> Puzzle {
    read(LESSON).pose(id, seed).unwrap()
}

fn predict(puzzle: &Puzzle, message: &str, receiver: &str) -> Feedback {
    puzzle.judge(&Answer::Next { message: message.into(), receiver: receiver.into() }).unwrap()
}

fn repair(puzzle: &Puzzle, changes: &[&str]) -> Feedback {
    puzzle.judge(&Answer::Repair(what_if(changes).edits)).unwrap()
}

fn name(puzzle: &Puzzle, ie: &str) -> Feedback {
    puzzle.judge(&Answer::Fault(Edit::remove(ie).unwrap())).unwrap()
}

fn clauses(feedback: &Feedback) -> Vec<&str> {
    feedback.chain.iter().flat_map(|link| &link.reasons).map(|reason| reason.clause).collect()
}

#[test]
fn a_stop_points_at_its_event_its_ie_and_its_table() {
    let lesson = read(LESSON);
    let trace = lesson.flow.run(&WhatIf::default()).unwrap();
    let picked = |stop: usize| {
        let sight = lesson.tour[stop].find(&trace).unwrap();
        let (tree, ie) = sight.ie.unwrap();
        let ie = Inspection::of(&trace, sight.event).trees[tree].ies[ie].name.clone();
        (trace.route(&trace.events[sight.event]), ie, sight)
    };
    let (route, ie, _) = picked(1);
    assert_eq!((&*route, &*ie), ("UE → gNB", "DNN"));
    let (route, ie, sight) = picked(2);
    assert_eq!((&*route, &*ie), ("SMF+PGW-C → UPF+PGW-U", "Outer Header Creation"));
    assert_eq!(trace.lanes[sight.lane.unwrap()].name, "UPF+PGW-U");
    assert_eq!(sight.tables.iter().map(|table| table.title).collect::<Vec<_>>(), ["FARs"]);
}

#[test]
fn a_prediction_shows_nothing_of_what_follows() {
    let puzzle = pose("route", 1);
    let shown = puzzle.run(&[]).unwrap();
    let last = shown.events.last().unwrap();
    assert!(last.carries("UL NAS TRANSPORT") && shown.lanes[last.to].name == "AMF");
    assert!(shown.steps.is_empty() && shown.verdicts.is_empty() && shown.invariants.is_empty());
    assert!(search(&shown, "PDUSessionResourceReleaseCommand").is_empty());
    let end = Some(usize::MAX);
    assert_eq!(shown.state(last.to, end), shown.state(last.to, Some(puzzle.start - 1)));
    assert_eq!(shown.probes(usize::MAX), shown.probes(puzzle.start - 1));
    assert!(puzzle.run(&what_if(&["drop UL NAS TRANSPORT"]).edits).is_err());
}

/// TS 24.501 5.4.1.3.7: a UE that finds the MAC wrong sends AUTHENTICATION FAILURE.
#[test]
fn a_prediction_after_a_what_if_takes_only_the_message_and_receiver_of_the_run() {
    let puzzle = pose("forged", 1);
    for offered in ["AUTHENTICATION FAILURE", "AUTHENTICATION RESPONSE", "AUTHENTICATION REJECT"] {
        assert!(puzzle.messages.iter().any(|choice| choice == offered), "{:?}", puzzle.messages);
    }
    assert!(puzzle.messages.is_sorted_by_key(|choice| choice.to_lowercase()));
    let right = predict(&puzzle, "AUTHENTICATION FAILURE", "gNB");
    assert!(right.is_right);
    assert_eq!(right.chain[0].name, "AUTHENTICATION REQUEST");
    assert!(clauses(&right).iter().any(|clause| clause.contains("TS 24.501")), "{right:?}");
    for (message, receiver) in
        [("AUTHENTICATION FAILURE", "UDM"), ("AUTHENTICATION RESPONSE", "gNB")]
    {
        let wrong = predict(&puzzle, message, receiver);
        assert!(!wrong.is_right && !wrong.chain.is_empty());
        assert!(wrong.chain.iter().all(|link| link.event <= puzzle.start));
    }
}

/// A lesson of one exercise on the fixture's flow.
fn pose_own(exercise: &str) -> Puzzle {
    let flow = LESSON.split("lesson:").next().unwrap();
    let text = format!("{flow}lesson:\n  exercises: {{ id: x, title: t, {exercise} }}\n");
    read(&text).pose("x", 1).unwrap()
}

#[test]
fn a_choice_names_the_message_inside_only_where_that_is_the_point() {
    let bare = pose("route", 1);
    assert!(bare.messages.iter().all(|choice| !choice.contains(" with ")), "{:?}", bare.messages);
    assert!(predict(&bare, "Nsmf_PDUSession_UpdateSMContext Request", "SMF+PGW-C").is_right);
    let long = pose_own(
        "kind: predict, remove: PDUSessionResourceSetupRequest/pDUSessionNAS-PDU, \
         after: { message: PDUSessionResourceSetupRequest }",
    );
    let usual = "RRCReconfiguration with PDU SESSION ESTABLISHMENT ACCEPT";
    assert!(long.messages.iter().any(|choice| choice == usual), "{:?}", long.messages);
    assert!(predict(&long, "RRCReconfiguration", "UE").is_right);
    assert!(!predict(&long, usual, "UE").is_right);
}

/// TS 38.413 9.3.1.116: the gNB keeps the IE, and goes by it when a call is to fall back.
#[test]
fn the_chain_reaches_a_decision_made_long_after_the_fault() {
    let flow = Flow::built_in("eps-fallback-redirect").unwrap().text;
    let fault = "preamble:InitialContextSetupRequest/RedirectionVoiceFallback";
    let exercise = format!("{{ id: x, kind: find, title: t, faults: '{fault}=not-possible' }}");
    let flow = flow.split("\nlesson:").next().unwrap();
    let puzzle = read(&format!("{flow}\nlesson:\n  exercises: {exercise}\n")).pose("x", 1).unwrap();
    let Feedback { chain, ie, .. } = name(&puzzle, fault);
    let (tree, ie) = ie.unwrap();
    let inspection = Inspection::of(&puzzle.run(&[]).unwrap(), chain[0].event);
    assert_eq!(inspection.trees[tree].ies[ie].name, "RedirectionVoiceFallback");
    assert!(chain.iter().any(|link| link.name == "QoS flow refused"), "{chain:?}");
}

#[test]
fn any_edits_that_make_the_run_work_repair_it() {
    let puzzle = pose("keep-address", 1);
    let right = "edit UL NAS TRANSPORT/Request type=existing PDU session";
    let afresh = ["remove UL NAS TRANSPORT/Request type", right];
    let with_more = [right, "edit RRCSetupRequest/establishmentCause=mo-Data"];
    for changes in [&[right][..], &afresh, &with_more] {
        assert!(repair(&puzzle, changes).is_right, "{changes:?}");
    }
    for changes in [&[][..], &["edit UL NAS TRANSPORT/Request type=3"], &[right, "drop RRCSetup#*"]]
    {
        let wrong = repair(&puzzle, changes);
        assert!(!wrong.is_right && !wrong.symptoms.is_empty(), "{changes:?}");
        assert!(!wrong.chain.is_empty(), "{changes:?}");
    }
    assert!(puzzle.judge(&Answer::Fault(Edit::remove("UL NAS TRANSPORT/DNN").unwrap())).is_err());
}

#[test]
fn losing_the_faulty_message_is_no_repair() {
    let puzzle = pose("keep-address", 1);
    let lose_it = ["drop UL NAS TRANSPORT"];
    assert!(puzzle.run(&what_if(&lose_it).edits).unwrap().passed());
    let feedback = repair(&puzzle, &lose_it);
    assert!(!feedback.is_right && feedback.text.contains("sent again"), "{feedback:?}");
}

#[test]
fn a_hidden_fault_shows_only_its_symptoms() {
    let puzzle = pose("hidden", 1);
    let shown = puzzle.run(&[]).unwrap();
    assert!(!shown.passed() && shown.edits.is_empty());
    assert!(shown.events.iter().all(|event| event.edits.is_empty()));
    let review =
        format!("{:?}{:?}{:?}{}", shown.steps, shown.verdicts, shown.findings, puzzle.question);
    assert!(!review.contains("Request type"), "{review}");
    assert!(!format!("{:?}", repair(&puzzle, &[]).symptoms).contains("Request type"));
    let edited = puzzle.run(&what_if(&["edit RRCSetupRequest/establishmentCause=mo-Data"]).edits);
    let marked = edited.unwrap().events.into_iter().filter(|event| !event.edits.is_empty());
    assert_eq!(
        marked.map(|event| (event.name().to_owned(), event.edits)).collect::<Vec<_>>(),
        [("RRCSetupRequest".to_owned(), vec![0])]
    );
}

#[test]
fn a_fault_is_named_by_its_message_and_its_ie() {
    for seed in [1, 2] {
        let puzzle = pose("hidden", seed);
        assert!(name(&puzzle, "UL NAS TRANSPORT/Request type").is_right);
        for other in ["UL NAS TRANSPORT/DNN", "REGISTRATION REQUEST/5GS registration type", "X/Y"] {
            assert!(!name(&puzzle, other).is_right, "{other}");
        }
    }
    let puzzle = pose("hidden", 3);
    let right = name(&puzzle, "PFCP Session Modification Request#2/Outer Header Creation/TEID");
    assert!(right.is_right && right.symptoms[0].starts_with("downlink-delivered"), "{right:?}");
    assert!(name(&puzzle, "PFCP Session Modification Request#2/Outer Header Creation").is_right);
    let wide = name(&puzzle, "PFCP Session Modification Request#2/Create FAR");
    assert!(!wide.is_right && wide.text.contains("inside"), "{wide:?}");
    assert!(!name(&puzzle, "UL NAS TRANSPORT/Request type").is_right);
}

#[test]
fn naming_a_symptom_is_wrong_and_leads_back_towards_the_fault() {
    let puzzle = pose("hidden", 1);
    let symptom = name(&puzzle, "PDU SESSION ESTABLISHMENT ACCEPT/PDU address");
    assert!(!symptom.is_right && symptom.text.contains("as a result"), "{symptom:?}");
    assert!(symptom.chain.len() > 1);
    let right = name(&puzzle, "UL NAS TRANSPORT/Request type");
    assert_eq!(right.chain[0].route, "UE → gNB");
    assert!(clauses(&right).iter().any(|clause| clause.contains("TS 24.501")), "{right:?}");
}

#[test]
fn without_a_list_the_seed_finds_a_fault_that_breaks_the_run() {
    let lesson = read(LESSON);
    let fault = |seed| {
        let puzzle = lesson.pose("any", seed).unwrap();
        let feedback = puzzle.judge(&puzzle.solution().unwrap()).unwrap();
        assert!(feedback.is_right && !puzzle.run(&[]).unwrap().passed());
        feedback.run
    };
    let first = fault(1);
    assert_eq!(first, fault(1));
    assert_ne!(first, fault(2));
}

#[test]
fn progress_of_format_1_reads_and_writes_back_the_same() {
    let (progress, lesson) = (Progress::from_file(PROGRESS).unwrap(), read(LESSON));
    let route = progress.of(&lesson, "route");
    assert_eq!((route.done, route.shown, route.wrong, route.hints), (true, false, 2, 1));
    assert!(progress.of(&lesson, TOUR).done && !progress.of(&lesson, "hidden").done);
    assert_eq!(progress.to_file(), PROGRESS);
}

#[test]
fn merging_progress_loses_nothing_in_either_order() {
    let (stored, lesson) = (Progress::from_file(PROGRESS).unwrap(), read(LESSON));
    let mut other = Progress::default();
    other.record(&lesson, "route").wrong = 5;
    other.record(&lesson, "hidden").shown = true;
    let (mut one, mut two) = (stored.clone(), other.clone());
    one.merge(other);
    two.merge(stored);
    assert_eq!(one, two);
    let route = one.of(&lesson, "route");
    assert!(route.done && route.wrong == 5 && one.of(&lesson, "hidden").shown);
}

#[test]
fn a_file_that_is_not_progress_is_refused_with_its_cause() {
    let refusal = |text: &str| Progress::from_file(text).unwrap_err().to_string();
    assert!(refusal(&PROGRESS[..100]).contains("cut short"));
    assert!(refusal(&PROGRESS.replace("\"format\": 1", "\"format\": 2")).contains("format 2"));
    assert!(refusal(&PROGRESS.replace("\"progress\"", "\"scenario\"")).contains("not a progress"));
    assert!(refusal(&PROGRESS.replace("\"wrong\": 2", "\"wrong\": -2")).starts_with("line 8"));
    assert!(refusal(&" ".repeat(2 << 20)).contains("too big"));
}
