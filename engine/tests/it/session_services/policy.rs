//! The PCF.

use handover_engine::Flow;

use super::{column, problem, rewritten, run, values, variant};
use crate::support::Run;

const VOICE: &str = "{ id: voice, dnn: ims }";
const MOVE: &str = "  - move: { to: wlan }";
const NOTIFY: &str = "Npcf_SMPolicyControl_UpdateNotify Request";

fn rules(run: &Run) -> Vec<String> {
    let keys = column(run, run.end(), "PCF", "PCC rules", "Rule");
    keys.iter().map(|key| key.split(' ').next().unwrap().to_owned()).collect()
}

#[test]
fn filters_come_four_to_a_rule() {
    let run = variant(&[(VOICE, "{ id: voice, dnn: ims, filters: 9 }")], &[]);
    run.assert_passes();
    assert_eq!(rules(&run), ["default", "voice", "voice-2", "voice-3", "portal-wlan"]);
    assert_eq!(column(&run, run.end(), "PCF", "PCC rules", "Filters"), ["1", "4", "4", "1", "1"]);
}

#[test]
fn a_push_adds_a_bearer_and_removes_another() {
    let services = format!("{VOICE}\n      - {{ id: video, dnn: ims, 5qi: 2, on-push: on }}");
    let push = format!("{MOVE}\n  - policy: {{ dnn: ims, install: [video], remove: [voice] }}");
    let run = variant(&[(VOICE, &services), (MOVE, &push)], &[]);
    run.assert_passes();
    assert_eq!(rules(&run), ["default", "portal-wlan", "video"]);
    assert_eq!(run.sent("Create Bearer Request").len(), 2, "{run}");
    assert_eq!(run.sent("Delete Bearer Request").len(), 1, "{run}");
}

#[test]
fn a_push_that_is_lost_is_undone() {
    let push = format!("{MOVE}\n  - policy: {{ dnn: ims, remove: [voice] }}");
    let run = variant(&[(MOVE, &push)], &[&format!("drop {NOTIFY}")]);
    run.assert_passes();
    assert_eq!(run.titled("Push failed").len(), 1, "{run}");
    assert!(rules(&run).contains(&"voice".to_owned()));
}

#[test]
fn what_is_subscribed_is_what_is_authorised() {
    let run = run(&["edit preamble:Npcf_SMPolicyControl_Create Request/subsDefQos/5qi=7"]);
    assert_eq!(values(&run, "Npcf_SMPolicyControl_Create Response", "authDefQos/5qi"), ["7"]);
}

#[test]
fn bad_requests_are_refused() {
    for (change, operation, expected) in [
        (
            "edit preamble:Npcf_SMPolicyControl_Create Request/supi=imsi-1",
            "Create",
            "400 USER_UNKNOWN",
        ),
        (
            "edit preamble:Npcf_SMPolicyControl_Create Request/dnn=x",
            "Create",
            "403 POLICY_CONTEXT_DENIED",
        ),
        (
            "remove preamble:Npcf_SMPolicyControl_Create Request/dnn",
            "Create",
            "400 MANDATORY_IE_MISSING",
        ),
        ("remove Npcf_SMPolicyControl_Update Request/ratType", "Update", "400 ERROR_TRIGGER_EVENT"),
    ] {
        let response = format!("Npcf_SMPolicyControl_{operation} Response");
        assert_eq!(problem(&run(&[change]), &response), expected);
    }
}

#[test]
fn a_mistake_in_the_set_up_is_reported_on_its_line() {
    for (old, new, hint) in [
        (VOICE, "{ id: voice, dnn: ims, filters: 17 }", "use 1 to 16"),
        (VOICE, "{ id: voice, dnn: imss }", "did you mean \"ims\"?"),
        ("armed: $policy-triggers", "triggers: [RAT_TY_C]", "did you mean \"RAT_TY_CH\"?"),
    ] {
        let text = rewritten(&[(old, new)]);
        let error = Flow::parse(&text).expect_err(new).to_string();
        let line = text.lines().position(|line| line.contains(new)).unwrap() + 1;
        assert!(error.contains(hint) && error.starts_with(&format!("line {line},")), "{error}");
    }
}
