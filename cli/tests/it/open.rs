//! `handover open`.

use handover_engine::import::MAX_BYTES;

use crate::{handover, json, scratch};

const FLOW: &str = "n3iwf-to-nr";
const EDIT: &str = "UL NAS TRANSPORT/Request type=1";

fn exported(name: &str, what_if: &[&str]) -> String {
    let file = scratch(name);
    let outcome = handover(&[&["export", FLOW, "--to", "pcapng", "-o", &file], what_if].concat());
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    file
}

#[test]
fn lists_a_capture_and_takes_changes_to_its_lanes() {
    let file = exported("open-plain.pcapng", &[]);
    let listing = handover(&["open", &file, "--merge", "N3IWF=gNB", "--rename", "AMF=core-1"]);
    assert_eq!(listing.status, 0, "{}", listing.stderr);
    assert!(listing.stdout.contains("InitialUEMessage + REGISTRATION REQUEST"));
    assert!(listing.stdout.contains("core-1") && !listing.stdout.contains("N3IWF"));

    let unknown = handover(&["open", &file, "--subscriber", "262019999999999"]);
    assert_eq!(unknown.status, 2);
    assert!(unknown.stderr.contains("imsi-00101"), "{}", unknown.stderr);
    assert_eq!(handover(&["open", &file, "--edit", EDIT]).status, 2);
}

#[test]
fn finds_the_edited_message_unless_the_flow_has_the_same_edit() {
    let file = exported("open-edited.pcapng", &["--edit", EDIT]);
    let report = json(&["open", &file, "--against", FLOW, "--json"]);
    let first = &report["against"]["departures"][0];
    let event = &report["events"][first["event"].as_u64().unwrap() as usize];
    assert_eq!((&first["kind"], &first["frame"]), (&"changed".into(), &event["frame"]));
    assert_eq!(event["messages"][1], "UL NAS TRANSPORT");
    assert_eq!(report["findings"][0]["text"], first["text"]);

    let same = handover(&["open", &file, "--against", FLOW, "--edit", EDIT]);
    assert!(same.status == 0 && same.stdout.contains("No divergence."), "{}", same.stdout);
}

#[test]
fn refuses_a_file_past_the_limit_without_reading_it() {
    let path = scratch("open-huge.pcap");
    std::fs::write(&path, [0xd4, 0xc3, 0xb2, 0xa1]).unwrap();
    std::fs::File::options().write(true).open(&path).unwrap().set_len(MAX_BYTES + 1).unwrap();
    let outcome = handover(&["open", &path]);
    std::fs::remove_file(&path).unwrap();
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("512 MiB") && outcome.stderr.contains("hint: filter"));
}
