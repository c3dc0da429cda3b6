//! What a trainer gets wrong is reported at its place, with a hint.

use handover_engine::{Error, Flow};

use super::{LESSON, read};

/// The flow of the fixture with a lesson of one stop or one exercise, which ends the file.
fn errors(key: &str, item: &str) -> (String, Vec<Error>) {
    let text =
        format!("{}lesson:\n  {key}:\n    - {item}\n", LESSON.split("lesson:").next().unwrap());
    let errors = Flow::parse(&text).map_or_else(|error| vec![error], |_| read(&text).check());
    (text, errors)
}

/// Each case: the item, the text that the error points at, and a part of the cause or the hint.
fn assert_reported(key: &str, cases: &[(&str, &str, &str)]) {
    for (item, culprit, words) in cases {
        let (text, errors) = errors(key, item);
        let [error] = &errors[..] else { panic!("{item}: {errors:?}") };
        let position = error.position.unwrap();
        let line = text.lines().nth(position.line - 1).unwrap();
        assert!(line[position.column - 1..].starts_with(culprit), "{item}: {error}");
        assert!(error.hint.is_some() && error.to_string().contains(words), "{item}: {error}");
    }
}

#[test]
fn a_stop_must_be_in_the_run() {
    assert_reported(
        "tour",
        &[
            ("{ text: t }", "{", "which event"),
            ("{ step: 9, text: t }", "9", "unknown step"),
            ("{ message: UL NAS TRANSPORTS, text: t }", "UL", "did you mean \"UL NAS TRANSPORT\""),
            ("{ message: RRCSetup#2, text: t }", "RRCSetup", "last sending is #1"),
            ("{ message: RRCSetup, to: AMF, text: t }", "{", "gNB → UE"),
            ("{ step: 2, ie: Request typo, text: t }", "Request", "Request type"),
            ("{ step: 1, ie: DNN, text: t }", "DNN", "no IEs"),
            ("{ step: 2, watch: UPF/FAQs, text: t }", "UPF", "FARs"),
            ("{ step: 2, watch: MME, text: t }", "MME", "no MME"),
            ("{ step: 2, preset: forget, text: t }", "forget", "forged"),
        ],
    );
}

#[test]
fn an_exercise_must_be_well_formed() {
    assert_reported(
        "exercises",
        &[
            ("{ id: tour, kind: find, title: t }", "tour", "taken"),
            ("{ id: a b, kind: find, title: t }", "a b", "letters"),
            ("{ id: x, kind: predict, title: t }", "x", "\"after\" is missing"),
            ("{ id: x, kind: repair, title: t }", "x", "nothing to repair"),
            ("{ id: x, kind: repair, title: t, drop: RRCSetup }", "RRCSetup", "not in one IE"),
            ("{ id: x, kind: repair, title: t, faults: A/B }", "x", "kind: find"),
            ("{ id: x, kind: find, title: t, hint: h }", "hint", "hints"),
        ],
    );
}

#[test]
fn an_exercise_must_have_a_fault_and_a_solution() {
    assert_reported(
        "exercises",
        &[
            (
                "{ id: x, kind: find, title: t, faults: RRCSetupRequest/establishmentCause=mo-Data }",
                "RRC",
                "breaks nothing",
            ),
            (
                "{ id: x, kind: repair, title: t, edit: UL NAS TRANSPORT/Request type=99 }",
                "UL",
                "no effect",
            ),
            (
                "{ id: x, kind: predict, title: t, after: { message: UEContextReleaseComplete } }",
                "{ message",
                "sends nothing",
            ),
            (
                "{ id: x, kind: predict, title: t, after: { message: RRCSetupRequest }, choices: RRCSetup }",
                "RRCSetup }",
                "is right",
            ),
        ],
    );
}
