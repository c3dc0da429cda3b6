//! Every built-in flow is a lesson, each exercise has a solution, and a wrong answer is refused.

use handover_engine::inspect::{Control, Inspection};
use handover_engine::training::{Answer, Kind, Lesson, Level, Puzzle};
use handover_engine::{Edit, Flow};

/// The lessons are shared out among this many tests, which can run side by side.
const SHARES: usize = 5;

#[test]
fn every_flow_has_a_tour_and_each_kind_of_exercise_and_the_path_gets_harder() {
    let path = Lesson::path().unwrap();
    assert_eq!(path.len(), Flow::all().unwrap().len());
    for lesson in &path {
        let id = &lesson.flow.id;
        assert!(!lesson.goal.is_empty() && lesson.tour.len() >= 3, "{id}");
        for kind in [Kind::Predict, Kind::Repair, Kind::Find] {
            assert!(lesson.exercises.iter().any(|own| own.kind == kind), "{id}: {kind:?}");
        }
    }
    assert!(path.is_sorted_by_key(|lesson| lesson.level));
    assert_eq!((path[0].level, path[path.len() - 1].level), (Level::Basic, Level::Advanced));
}

/// An IE of the run's first message, which comes before anything that a lesson is about.
fn innocent_ie(puzzle: &Puzzle) -> Edit {
    let trace = puzzle.run(&[]).unwrap();
    let first = trace.events.iter().position(|event| event.pdu.is_some()).unwrap();
    let tree = &Inspection::of(&trace, first).trees[0];
    tree.remove((0..tree.ies.len()).find(|ie| tree.control(*ie) != Control::None).unwrap()).unwrap()
}

fn wrong_answers(kind: Kind, puzzle: &Puzzle, solution: &Answer) -> Vec<Answer> {
    let next = |message: &String, receiver: &String| Answer::Next {
        message: message.clone(),
        receiver: receiver.clone(),
    };
    match (kind, solution) {
        (_, Answer::Next { message, receiver }) => {
            assert!(puzzle.messages.len() >= 4 && puzzle.messages.contains(message));
            let messages = puzzle.messages.iter().filter(|other| *other != message);
            let receiver_too = puzzle.receivers.iter().find(|other| *other != receiver).unwrap();
            messages
                .map(|other| next(other, receiver))
                .chain([next(message, receiver_too)])
                .collect()
        }
        (Kind::Find, _) => vec![Answer::Fault(innocent_ie(puzzle)), Answer::Repair(Vec::new())],
        _ => vec![Answer::Repair(Vec::new())],
    }
}

fn solve(share: usize) {
    for lesson in Lesson::path().unwrap().iter().skip(share).step_by(SHARES) {
        assert_eq!(lesson.check(), [], "{}", lesson.flow.id);
        for exercise in &lesson.exercises {
            let place = format!("{}/{}", lesson.flow.id, exercise.id);
            let puzzle = lesson.pose(&exercise.id, 1).unwrap();
            let solution = puzzle.solution().unwrap();
            let feedback = puzzle.judge(&solution).unwrap();
            assert!(feedback.is_right && !feedback.chain.is_empty(), "{place}: {feedback:?}");
            for wrong in wrong_answers(exercise.kind, &puzzle, &solution) {
                assert!(!puzzle.judge(&wrong).unwrap().is_right, "{place}: {wrong:?}");
            }
        }
    }
}

macro_rules! shares {
    ($($name:ident: $share:literal),*) => {$(
        #[test]
        fn $name() {
            solve($share);
        }
    )*};
}

shares!(solves_share_1: 0, solves_share_2: 1, solves_share_3: 2, solves_share_4: 3, solves_share_5: 4);
