//! Mistakes in a flow file, and what it may say.

use handover_engine::trace::StepStatus;
use handover_engine::{Error, Flow, Position, read_text};

use crate::support::{run_flow, what_if};

const FLOW: &str = "\
format: 1
id: small
title: A small flow
source: { document: TS 23.502 }
parameters:
  data: { about: Whether the UE connects., values: [on, off], default: on }
setup:
  nodes: [UE, gNB, AMF, SMF, UPF, UDM]
  cells:
    - { name: NR Cell 1, access: nr, state: serving }
stimuli:
  - switch-on
  - { when: data=on, connect: { dnn: { $data: { on: ims, else: internet } } } }
steps:
  - id: 1
    text: The UE registers.
    expect: { from: UE, to: gNB, message: RRCSetupRequest }
  - id: 2
    when: data=on
    text: It connects.
    expect: { message: UL NAS TRANSPORT, check: { DNN: ims, Request type: 1 } }
";

fn mistake(right: &str, wrong: &str) -> Error {
    assert!(FLOW.contains(right));
    Flow::parse(&FLOW.replacen(right, wrong, 1)).unwrap_err()
}

#[test]
fn a_mistake_has_its_line_column_and_a_hint() {
    let cases = [
        ("title:", "titel:", (3, 1), "did you mean \"title\"?"),
        ("format: 1", "format: 2", (1, 9), "this release reads format 1"),
        ("AMF, SMF", "AFM, SMF", (8, 20), "did you mean \"AMF\"?"),
        ("state: serving", "state: on", (10, 45), "write off, non-suitable"),
        ("- switch-on", "- wait: soon", (12, 11), "write a whole number"),
        ("- switch-on", "- cells: { NR Cell 2: off }", (12, 5), "did you mean \"NR Cell 1\"?"),
        ("when: data=on,", "when: date=on,", (13, 13), "did you mean \"data\"?"),
        ("default: on", "default: maybe", (6, 72), "it takes one of: on, off"),
        ("RRCSetupRequest", "RRCSetupReqest", (17, 43), "did you mean \"RRCSetupRequest\"?"),
        ("to: gNB", "to: eNB", (17, 43), "add it to `setup: nodes:`"),
        ("Request type: 1", "Request type: 9", (21, 24), "0 to 7"),
        ("DNN: ims", "DNM: ims", (21, 24), "Did you mean \"DNN\"?"),
        ("id: 2", "id: 1", (18, 9), "give each step its own id"),
        ("id: small", "id: small\nid: again", (3, 1), "it is on line 2 too"),
        ("text: It connects.", "text: It: connects.", (20, 13), "in double quotes"),
    ];
    for (right, wrong, (line, column), hint) in cases {
        let error = mistake(right, wrong);
        assert_eq!(error.position, Some(Position { line, column }), "{error}");
        assert!(error.hint.as_ref().unwrap().contains(hint), "{error}");
    }
}

#[test]
fn a_step_must_be_accounted_for() {
    let error = mistake("    expect: { from: UE, to: gNB, message: RRCSetupRequest }\n", "");
    assert_eq!(error.cause, "step 1 is not accounted for");
}

#[test]
fn a_parameter_decides_stimuli_and_steps() {
    let flow = Flow::parse(FLOW).unwrap();
    let statuses = |change: &str| {
        run_flow(&flow, &what_if(&[change]))
            .0
            .steps
            .iter()
            .map(|step| step.status)
            .collect::<Vec<_>>()
    };
    assert_eq!(statuses("set data=on"), [StepStatus::Executed, StepStatus::Executed]);
    assert_eq!(statuses("set data=off"), [StepStatus::Executed, StepStatus::Skipped]);
    assert_eq!(run_flow(&flow, &what_if(&[])).value("UL NAS TRANSPORT", "DNN"), "ims");
}

#[test]
fn a_file_that_would_grow_or_nest_without_end_is_refused() {
    let aliases =
        (1..30).map(|level| format!("a{level}: &a{level} [*a{0}, *a{0}, *a{0}]\n", level - 1));
    let bomb = format!("a0: &a0 x\n{}", aliases.collect::<String>());
    for text in [bomb, "- ".repeat(1000), "#".repeat(2 << 20)] {
        assert!(Flow::parse(&text).unwrap_err().cause.contains("too big"));
    }
}

#[test]
fn a_run_that_would_not_end_stops_at_the_event_bound() {
    let again = "  - cells: { NR Cell 1: off }\n".repeat(5000);
    let run =
        run_flow(&Flow::parse(&FLOW.replace("  - switch-on\n", &again)).unwrap(), &what_if(&[]));
    assert_eq!(run.0.events.len(), 4000);
    assert!(run.0.findings[0].text.contains("stopped at 4000 events"));
    assert!(run.broken().contains(&"procedure-complete"));
}

#[test]
fn text_is_read_however_it_was_saved() {
    let text = "title: café – “x”\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        "\u{feff}title: café – “x”\r\n".encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let saved = [
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        utf16(u16::to_le_bytes)[2..].to_vec(),
        b"title: caf\xe9 \x96 \x93x\x94\r".to_vec(),
    ];
    for bytes in saved {
        assert_eq!(read_text(&bytes).unwrap(), text);
    }
    assert_eq!(read_text(b"PK\x03\x04\0\0\0").unwrap_err().cause, "this is not a text file");
}
