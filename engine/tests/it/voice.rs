//! TS 38.523-1 11.1.8, and the IMS call and the packets that it rests on.

mod packets;
mod sip;

use handover_engine::trace::{Event, Fate, Judgement, Phase, StepStatus};

use crate::support::{Run, preset, run, value};

const FLOW: &str = "eps-fallback-handover-failure";

/// What arrives on Gm in a phase, in order.
fn gm(run: &Run, phase: Phase) -> Vec<&str> {
    let arrives = |event: &&Event| {
        event.interface == "Gm" && event.phase == phase && event.fate == Fate::Delivered
    };
    run.0.events.iter().filter(arrives).map(|event| &*event.layers()[0].message).collect()
}

fn status(run: &Run, step: &str) -> StepStatus {
    run.0.steps.iter().find(|own| own.id == step).unwrap().status
}

fn assert_call_completes(run: &Run) {
    let end = ["180 Ringing", "200 OK", "ACK", "BYE", "200 OK"];
    assert!(gm(run, Phase::Main).ends_with(&end), "{run}");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn the_ue_completes_the_call_on_the_other_cell() {
    let run = run(FLOW, &[]);
    run.assert_passes();
    assert_call_completes(&run);
    let (command, request) =
        (run.sent("MobilityFromNRCommand")[0], run.sent("RRCConnectionRequest")[0]);
    assert_eq!(request.1.text, "E-UTRA Cell 2");
    assert!(run.0.events[command.0..request.0].iter().any(|event| event.title == "T304 expires"));
    assert_eq!(run.value("RRCConnectionRequest", "establishmentCause"), "mo-VoiceCall-v1280");
    assert!(run.sent("AUTHENTICATION REQUEST").is_empty() && run.sent("ATTACH REQUEST").is_empty());
    assert_eq!(run.value("ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST", "QCI"), "1");
    assert!(
        run.sent("ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT")[0].0 < run.sent("UPDATE")[0].0
    );
}

/// The source's two tables, with the rows of the procedures that they cite.
#[test]
fn what_the_ue_sends_and_receives_is_the_table_row_for_row() {
    let up_to_the_bearer =
        "2 3 4 5 6 7 8 9 10 10 11 12 14 15 16 17 18 21 22 23 24 26 27 30 31 32 33 34 35 36";
    let release = "38 39 40.2 40.3 40.4 40.5 40.5";
    for (branch, parallel) in
        [("on", "1a1 1a2 1a3 1a4 1a5 1a6 1a7"), ("off", "1b1 1b2 1b3 1b4 1b5")]
    {
        let run = run(FLOW, &[&format!("set ims-reregistration={branch}")]);
        run.assert_passes();
        let ue = run.lane("UE");
        let is_row = |event: &&Event| {
            let is_broadcast = |name: &str| name == "SIB1" || name.starts_with("SystemInformation");
            event.phase == Phase::Main
                && [event.from, event.to].contains(&ue)
                && event.layers().first().is_some_and(|layer| !is_broadcast(&layer.message))
        };
        let labels: Vec<&str> =
            run.0.events.iter().filter(is_row).map(|event| &*event.step_label).collect();
        assert_eq!(labels.join(" "), format!("{up_to_the_bearer} {parallel} {release}"), "{run}");
        let mut in_parallel = run
            .0
            .steps
            .iter()
            .filter(|step| step.id.starts_with("1a") || step.id.starts_with("1b"));
        assert!(in_parallel.all(|step| step.thread.is_some()));
    }
}

#[test]
fn the_fr2_levels_give_the_same_verdict() {
    let run = run(FLOW, &["set frequency-range=FR2"]);
    run.assert_passes();
    assert!(run.titled("Cells")[0].text.contains("-82"), "{run}");
}

#[test]
fn without_the_indication_the_ue_returns_to_nr() {
    let run = preset(FLOW, "no-indication");
    assert_eq!(run.between("UE", "gNB", "RRCReestablishmentRequest").len(), 1, "{run}");
    assert_eq!(run.verdicts(), [Judgement::Inconclusive]);
    assert_eq!(status(&run, "22"), StepStatus::Missed, "{run}");
}

#[test]
fn with_cause_mo_data_the_call_completes_and_step_22_fails() {
    let run = preset(FLOW, "mo-data");
    assert_call_completes(&run);
    assert_eq!(run.verdicts(), [Judgement::Fail]);
    assert_eq!(run.0.verdicts[0].step.as_deref(), Some("22"));
}

#[test]
fn with_cell_1_on_the_handover_succeeds() {
    let run = preset(FLOW, "cell-1-on");
    assert_eq!(run.sent("HandoverNotify").len(), 1, "{run}");
    assert!(run.sent("RRCConnectionRequest").is_empty() && run.titled("T304 expires").is_empty());
    assert_eq!(run.between("UE", "eNB", "TRACKING AREA UPDATE REQUEST")[0].1.text, "E-UTRA Cell 1");
    assert_call_completes(&run);
    assert_eq!(run.verdicts(), [Judgement::Inconclusive]);
}

#[test]
fn the_rules_follow_the_sdp_and_go_at_hang_up() {
    let run = run(FLOW, &["edit INVITE/Media Description/Bandwidth AS=80"]);
    let pushes = run.sent("Npcf_SMPolicyControl_UpdateNotify Request");
    let text =
        |event: &Event| String::from_utf8_lossy(&event.pdu.as_ref().unwrap().bytes).into_owned();
    let port = run.value("183 Session Progress", "Media Port");
    assert!(
        text(pushes[0].1).contains(&format!("permit out 17 from 10.0.0.15 {port} to assigned"))
    );
    let rate = value(pushes[0].1, "Npcf_SMPolicyControl_UpdateNotify Request", "gbrDl");
    assert_eq!(rate.as_deref(), Some("80000"));
    assert!(pushes[1].0 > run.sent("BYE")[0].0 && text(pushes[1].1).contains("\"voice-1-1\":null"));
    assert_eq!(run.value("Npcf_PolicyAuthorization_Notify Request", "event"), "EPS_FALLBACK");
    assert_call_completes(&run);
}

#[test]
fn a_refused_bearer_fails_the_call_and_leaves_nothing() {
    let run = preset(FLOW, "no-bearer");
    let terminate = "Npcf_PolicyAuthorization_Notify (terminate) Request";
    assert_eq!(run.value(terminate, "termCause"), "ALL_SDF_DEACTIVATION");
    assert_eq!(run.sent("503 Service Unavailable").len(), 1, "{run}");
    assert!(run.sent("180 Ringing").is_empty());
    assert_eq!(run.verdicts(), [Judgement::Fail]);
}

#[test]
fn the_pcf_refuses_an_address_that_no_session_has() {
    let run = run(FLOW, &["edit Npcf_PolicyAuthorization_Create Request/ueIpv4=192.0.2.9"]);
    assert_eq!(
        run.value("Npcf_PolicyAuthorization_Create Response", "cause"),
        "PDU_SESSION_NOT_AVAILABLE"
    );
    assert_eq!(gm(&run, Phase::Main), ["INVITE", "100 Trying", "503 Service Unavailable", "ACK"]);
    assert_eq!(run.broken(), [""; 0], "{run}");
}
