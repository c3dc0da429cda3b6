//! The review report. e2e/tests/review.spec.ts reads its Markdown with another parser.

use handover_engine::comments::Review;
use handover_engine::diagram::View;
use handover_engine::document::{Options, TestCase};
use handover_engine::inspect::Inspection;
use handover_engine::report::{Report, errata, purposes};
use handover_engine::scenario::Changes;
use handover_engine::{Flow, Scenario};

use crate::comments::{FILE, ON_TEST_CASE};
use crate::documents::forms::{CORRECT, tab_separated};
use crate::support::what_if;

fn scenario(changes: &[&str]) -> Scenario {
    let mut scenario = Scenario::from_file(FILE).unwrap();
    scenario.changes = Changes::of(&what_if(changes));
    scenario
}

fn markdown(scenario: &Scenario) -> String {
    Report::of_run(scenario, &scenario.run().unwrap()).unwrap().markdown()
}

/// The cells after Procedure in the row of a step.
fn step_row(markdown: &str, step: &str) -> String {
    let (_, table) =
        markdown.split_once("| St | Procedure | U - S | Message | TP | Verdict |").unwrap();
    let row = table.lines().find(|line| line.starts_with(&format!("| {step} |"))).unwrap();
    row.splitn(4, '|').last().unwrap().replace('\\', "")
}

#[test]
fn the_step_table_has_the_cells_of_test_case_11_8_2() {
    let report = markdown(&scenario(&[]));
    assert_eq!(step_row(&report, "1"), " - | - | - | - |");
    assert_eq!(step_row(&report, "2"), " - | - | - | - |");
    assert_eq!(
        step_row(&report, "3"),
        " --> | 5GMM: UL NAS TRANSPORT<br>5GSM: PDU SESSION ESTABLISHMENT REQUEST | 1 | P |"
    );
    assert!(
        step_row(&report, "4").starts_with(" <-- | NR RRC: RRCReconfiguration<br>5GMM: DL NAS")
    );
}

#[test]
fn the_verdict_column_and_the_edits_follow_the_run() {
    let failed = markdown(&scenario(&["edit UL NAS TRANSPORT/Request type=1"]));
    assert!(step_row(&failed, "3").ends_with("| 1 | F |"));
    assert!(failed.contains("| edit UL NAS TRANSPORT/Request type=1 | applied |"));
    assert!(failed.contains("✗ Request type is initial request (1); it should be existing PDU"));

    let mut stopped = scenario(&["drop RRCSetupRequest#*", "drop RRCRelease", "drop Paging"]);
    stopped.changes.edits[1].on = false;
    let stopped = markdown(&stopped);
    assert!(step_row(&stopped, "3").ends_with("| 1 | I |"));
    assert!(
        stopped.contains("| drop RRCRelease (off) | switched off |\n| drop Paging | no effect: ")
    );
    assert!(
        stopped
            .contains("Request type<br>This step does not happen in this run. | defect | open |")
    );
}

#[test]
fn a_purpose_leads_to_its_conditions_and_to_each_checked_ie() {
    let traced = |changes| {
        let scenario = scenario(changes);
        let trace = scenario.run().unwrap();
        (purposes(&scenario.flow, &scenario.changes, &trace).unwrap().remove(0).links, trace)
    };
    let (links, trace) = traced(&["edit UL NAS TRANSPORT/Request type=1"]);
    let steps: Vec<_> = links.iter().map(|link| (&*link.step, link.is_condition)).collect();
    assert_eq!(steps[..3], [("1", true), ("2", true), ("3", false)]);
    let broken: Vec<_> = links.iter().filter(|link| link.holds != Some(true)).collect();
    let (tree, ie) = broken[0].ie.unwrap();
    let name = &Inspection::of(&trace, broken[0].event.unwrap()).trees[tree].ies[ie].name;
    assert_eq!((broken.len(), &**name), (1, "Request type"));

    let (unreached, _) = traced(&["drop RRCSetupRequest#*"]);
    assert_eq!(unreached.len(), links.len());
    assert!(unreached.iter().any(|link| {
        (&*link.expected, link.holds) == ("Request type is existing PDU session", None)
    }));
}

#[test]
fn every_flow_lists_each_erratum_of_its_file_and_traces_each_purpose() {
    for flow in Flow::all().unwrap() {
        let scenario = Scenario::new(flow.into());
        let (flow, trace) = (&scenario.flow, scenario.run().unwrap());
        let list = errata(flow, &trace);
        assert!(list.len() >= flow.text.matches("says:").count(), "{}", flow.id);
        for traced in purposes(flow, &scenario.changes, &trace).unwrap() {
            assert!(traced.links.iter().any(|link| !link.is_condition && link.holds == Some(true)));
            assert!(traced.links.iter().all(|link| link.holds != Some(false)), "{}", flow.id);
        }
        let html = Report::of_run(&scenario, &trace).unwrap().html();
        assert!(trace.steps.iter().all(|step| html.contains(&format!("<tr><td>{}</td>", step.id))));
    }
}

#[test]
fn a_test_case_is_reported_as_written() {
    let text = tab_separated(&CORRECT.replace("|1|P", "|1|F"));
    let case = TestCase::read(text.as_bytes(), &Options::default(), None).unwrap();
    let comments = Review::read(ON_TEST_CASE).unwrap().comments;
    let report = Report::of_test_case(&case, &case.trace, &View::default(), &comments).markdown();
    assert_eq!(
        step_row(&report, "5"),
        " --> | 5GMM: UL NAS TRANSPORT<br>5GSM: PDU SESSION ESTABLISHMENT REQUEST | 1 | F |"
    );
    for part in [
        "| 6 | The SS accepts.<br>(Comments: 1) |",
        "| 1 | Step 6 | defect | open |  | The RRC message is missing. |",
        "| Step 5: Check: Does the UE ask for its session? |",
        "### Table 9.9.1.3.2-2: Parallel behaviour",
        "| Request type | '010'B | existing PDU session |",
    ] {
        assert!(report.contains(part), "{part}\n{report}");
    }
}
