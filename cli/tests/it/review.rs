//! `comment`, `merge`, and the report.

use std::fs;

use crate::{handover, scratch};

/// Runs a command that must succeed, and gives what it says on standard output and standard error.
fn ok(arguments: &[&str]) -> (String, String) {
    let outcome = handover(arguments);
    assert_eq!(outcome.status, 0, "{arguments:?}: {}", outcome.stderr);
    (outcome.stdout, outcome.stderr)
}

fn fixture(name: &str) -> String {
    format!("{}/../engine/tests/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn two_people_comment_merge_and_report() {
    let [one, other, both] = ["one.json", "other.json", "both.json"].map(scratch);
    let place = ["--step", "3", "--ie", "Request type"];
    let first = ["comment", "n3iwf-to-nr", "--text", "Why?", "--author", "A", "-o", &one];
    ok(&[&first[..], &place].concat());
    let listing = ok(&["comment", &one]).0;
    let id = listing.split(' ').next().unwrap();
    assert!(listing.ends_with("Request type\n  question, open, by A\n    Why?\n"), "{listing}");

    ok(&["comment", &one, "--id", id, "--text", "Why not?", "--author", "B", "-o", &other]);
    ok(&["comment", &one, "--id", id, "--kind", "agreed", "--close", "-o", &one]);
    let (merged, told) = ok(&["merge", &one, &other]);
    assert!(told.ends_with("Comments: 1 changed by both, with both versions kept.\n"), "{told}");
    assert_eq!(merged, ok(&["merge", &other, &one, &other]).0);

    fs::write(&both, merged).unwrap();
    let report = ok(&["export", &both, "--to", "report"]).0;
    assert!(report.contains(" of 2 | A | Why? |") && report.contains(" of 2 | A, B | Why not? |"));
    ok(&["comment", &both, "--id", id, "--delete", "-o", &both]);
    assert!(!ok(&["merge", &other, &both, &one]).0.contains("Why"));
}

#[test]
fn a_merge_tells_of_other_edits_and_refuses_another_flow() {
    let file = fixture("fixtures/scenarios/format-1-comments.json");
    let link = ok(&["export", "n3iwf-to-nr", "--drop", "RRCSetup", "--to", "link"]).0;
    let (merged, told) = ok(&["merge", &file, &link]);
    assert!(told.contains("The edits differ") && told.contains("drop RRCSetup"), "{told}");
    assert!(!merged.contains("RRCSetup"));

    let output = scratch("never-written.json");
    let refused = handover(&["merge", &file, "nr-to-n3iwf", "-o", &output]);
    assert_eq!((refused.status, fs::exists(output).unwrap()), (2, false));
    assert!(refused.stderr.contains("flows or test cases differ"), "{}", refused.stderr);
}

#[test]
fn a_test_case_has_a_report_with_its_comments() {
    let source = fs::read_to_string(fixture("it/documents/correct.txt")).unwrap();
    let case = scratch("reported.txt");
    fs::write(&case, source.replace('|', "\t").replace('¶', "\n")).unwrap();
    let comments = fixture("fixtures/scenarios/format-1-test-case-comments.json");
    let report = ok(&["open", &case, "--report", "--comments", &comments]).0;
    assert!(report.contains("| Step 6 | defect | open |  | The RRC message is missing. |"));
    assert!(handover(&["run", &comments]).stderr.contains("it holds comments, and no flow"));
}
