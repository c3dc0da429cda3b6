//! `handover lesson`, and `handover check` on a flow with a lesson.

use std::fs;

use crate::{handover, json, scratch};

const LESSON: &str = "../engine/tests/fixtures/training/lesson.yaml";
const PROGRESS: &str = "../engine/tests/fixtures/training/progress-format-1.json";

#[test]
fn the_answer_key_has_a_fault_and_a_repair_that_run_takes() {
    let key = json(&["lesson", LESSON, "--json"]);
    assert_eq!(key["exercises"][1]["prediction"]["message"], "AUTHENTICATION FAILURE");
    let edit = |member: &str| {
        let flag = key["exercises"][2][member][0].as_str().unwrap();
        flag.strip_prefix("--edit ").unwrap().trim_matches('\'')
    };
    let broken = ["run", LESSON, "--edit", edit("edits")];
    assert_eq!(handover(&broken).status, 1);
    assert_eq!(handover(&[&broken[..], &["--edit", edit("repair")]].concat()).status, 0);
}

#[test]
fn the_seed_chooses_the_fault() {
    let text = handover(&["lesson", LESSON, "--seed", "2"]).stdout;
    assert!(text.contains("answer   UL NAS TRANSPORT was sent without Request type."), "{text}");
}

#[test]
fn a_learners_progress_is_listed_by_part() {
    let text = handover(&["lesson", LESSON, "--progress", PROGRESS]).stdout;
    assert!(
        text.contains("  route: done, wrong answers: 2, hints: 1\n  forged: not done\n"),
        "{text}"
    );
}

#[test]
fn check_reports_each_mistake_of_a_lesson_at_its_line() {
    let file = scratch("lesson.yaml");
    let text = fs::read_to_string(LESSON).unwrap();
    fs::write(&file, text.replace("ie: DNN", "ie: APN").replace("TEID=7", "TEID=0x02000001"))
        .unwrap();
    let outcome = handover(&["check", &file]);
    assert_eq!(outcome.status, 2);
    let line = |part: &str| text.lines().position(|line| line.contains(part)).unwrap() + 1;
    for (part, cause) in
        [("ie: DNN", "22: this does not name"), ("TEID=7", "11: this fault breaks nothing")]
    {
        let error = format!("lesson.yaml:{}:{cause}", line(part));
        assert!(outcome.stderr.contains(&error), "{}", outcome.stderr);
    }
}
