use std::fs;

use serde_json::json;

use crate::{handover, json, scratch};

const FLOW: &str = "n3iwf-to-nr";
const FLOW_TEXT: &str = include_str!("../../../flows/n3iwf-to-nr.yaml");

#[test]
fn the_exit_status_tells_a_pass_from_a_failure_from_bad_input() {
    let status = |extra: &[&str]| handover(&[&["run", FLOW], extra].concat()).status;
    assert_eq!(status(&[]), 0);
    assert_eq!(status(&["--edit", "UL NAS TRANSPORT/Request type=1"]), 1);
    for bad in [
        ["--edit", "UL NAS TRANSPORT/Request type=8"],
        ["--drop", "No Such Message"],
        ["--set", "user-plane=asleep"],
        ["--remove", "x"],
    ] {
        assert_eq!(status(&bad), 2, "{bad:?}");
    }
}

#[test]
fn the_ladder_shows_steps_arrows_and_the_verdict() {
    let ladder = handover(&["run", FLOW]).stdout;
    let step = ladder.lines().find(|line| line.trim_start().starts_with("3 ")).unwrap();
    assert!(
        step.contains("|---->|")
            && step.ends_with("UL NAS TRANSPORT + PDU SESSION ESTABLISHMENT REQUEST"),
        "{step}"
    );
    assert!(ladder.contains("Purpose 1: pass") && !ladder.contains("IKE_SA_INIT"));
    assert!(handover(&["run", FLOW, "--preamble"]).stdout.contains("IKE_SA_INIT"));
}

#[test]
fn open_draws_a_test_case_and_holds_it_against_a_flow() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("test-case.txt");
    let table = "St\tProcedure\tMessage Sequence\tTP\tVerdict\n\
                 1\tThe UE connects.\t-->\tNR RRC: RRCSetupRequest\t-\t-\n";
    std::fs::write(&file, table).unwrap();
    let file = file.to_str().unwrap();
    assert!(handover(&["open", file]).stdout.contains("as written, not executed"));
    assert_eq!(
        json(&["open", file, "--against", FLOW, "--json"])["steps"][0]["status"],
        "executed"
    );
    assert!(handover(&["open", file, "--before-changes"]).stderr.contains("no tracked changes"));
    assert!(handover(&["open", file, "--heartbeats"]).stderr.contains("are for captures"));
}

#[test]
fn the_ladder_gives_the_cause_of_a_refusal() {
    let edit = "Create Session Request/RAT Type";
    let ladder = handover(&["run", "epc-to-wifi", "--remove", edit]).stdout;
    assert!(ladder.contains("Create Session Response [Cause: Mandatory IE missing]"), "{ladder}");
}

#[test]
fn the_json_has_what_format_1_promises() {
    let trace = json(&["run", FLOW, "--json"]);
    let event = trace["events"]
        .as_array()
        .unwrap()
        .iter()
        .find(|event| event["steps"] == json!(["3"]))
        .unwrap();
    let promised = json!({
        "kind": "message", "phase": "main", "from": "UE", "to": "gNB", "frame": null,
        "protocols": ["nr-rrc", "nas-5gs", "nas-5gs"],
        "messages": ["ULInformationTransfer", "UL NAS TRANSPORT", "PDU SESSION ESTABLISHMENT REQUEST"],
    });
    for (key, value) in promised.as_object().unwrap() {
        assert_eq!(event.get(key), Some(value));
    }
    assert!(event["time_ms"].is_u64());
    assert_eq!([&trace["format"], &trace["findings"]], [&json!(1), &json!([])]);
    assert_eq!([&trace["steps"][2]["id"], &trace["steps"][2]["status"]], ["3", "executed"]);
    assert_eq!(
        [&trace["verdicts"][0]["purpose"], &trace["verdicts"][0]["verdict"]],
        [&json!(1), &json!("pass")]
    );
    assert_eq!(
        [&trace["invariants"][0]["id"], &trace["invariants"][0]["holds"]],
        [&json!("address-kept"), &json!(true)]
    );
}

#[test]
fn list_names_each_flow_and_a_slip_gets_the_nearest() {
    assert!(handover(&["list"]).stdout.contains("--set user-plane=active|idle"));
    assert_eq!(json(&["list", "--json"])["flows"][0]["id"], FLOW);
    assert!(handover(&["run", "n3iwf-to-rn"]).stderr.contains("did you mean \"n3iwf-to-nr\""));
}

#[test]
fn decode_prints_what_it_could_read_and_why_it_stopped() {
    // TS 24.501 8.2.9: REGISTRATION REJECT with 5GMM cause #7.
    let whole = handover(&["decode", "nas-5gs", "7e 00", "0x44", "07"]);
    assert!(
        whole.status == 0 && whole.stdout.contains("5GS services not allowed (7)"),
        "{}",
        whole.stdout
    );
    let cause = &json(&["decode", "nas-5gs", "7e004407", "--json"])["layers"][0]["fields"][1];
    assert_eq!(
        [&cause["name"], &cause["value"], &cause["bits"]],
        [&json!("5GMM cause"), &json!("7"), &json!([24, 32])]
    );

    let cut = handover(&["decode", "nas-5gs", "7e0044"]);
    assert!(
        cut.status == 2 && cut.stdout.contains("5GMM cause at offset 3: it is missing"),
        "{}",
        cut.stdout
    );
    assert!(handover(&["decode", "nas-5gs", "7e0g"]).stderr.contains("character 4"));
    assert!(handover(&["decode", "nas5g", "7e"]).stderr.contains("did you mean \"nas-5gs\""));
}

#[test]
fn check_reports_every_file_with_line_and_column() {
    let [good, bad] = ["good.yaml", "bad.yaml"].map(scratch);
    fs::write(&good, FLOW_TEXT).unwrap();
    fs::write(&bad, FLOW_TEXT.replacen("title:", "titel:", 1)).unwrap();
    let outcome = handover(&["check", &bad, &good]);
    assert_eq!(outcome.status, 2);
    assert!(
        outcome
            .stderr
            .contains("bad.yaml:3:1: unknown key \"titel\"\n  hint: did you mean \"title\"?"),
        "{}",
        outcome.stderr
    );
    assert!(outcome.stdout.contains("good.yaml: ok"));
    assert_eq!(handover(&["run", &good]).status, 0);
}

#[test]
fn export_exits_0_even_when_the_run_fails() {
    let file = scratch("failed.pcapng");
    let outcome = handover(&[
        "export",
        FLOW,
        "--edit",
        "UL NAS TRANSPORT/Request type=1",
        "--to",
        "pcapng",
        "-o",
        &file,
    ]);
    assert!(
        outcome.status == 0 && outcome.stderr.contains("ikev2_decryption_table"),
        "{}",
        outcome.stderr
    );
    assert!(fs::read(file).unwrap().starts_with(b"\n\r\r\n"));
}
