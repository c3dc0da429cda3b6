//! The radio side of EPS fallback: cells, the gNB's decision, and the ways out of NR.

mod cells;
mod handover;
mod set_up;

use crate::support::{Run, preset, run};

const REDIRECT: &str = "eps-fallback-redirect";
const FROM_WIFI: &str = "wifi-to-5gs-eps-fallback";
const TRIGGERED: &str = "ims-voice-eps-fallback-or-rat-fallback-triggered";
const NO_REDIRECTION: &str =
    "edit preamble:InitialContextSetupRequest/RedirectionVoiceFallback=not-possible";

fn is_sent(run: &Run, message: &str) -> bool {
    !run.sent(message).is_empty()
}

/// The cell in which a message first crosses the radio after the preamble.
fn cell_of<'a>(run: &'a Run, message: &str) -> &'a str {
    let on_radio = run.sent(message).into_iter().find(|(_, event)| event.text.contains("Cell"));
    &on_radio.unwrap_or_else(|| panic!("{message} is not sent\n{run}")).1.text
}

/// A value in one of a node's tables of facts, at the end of the run.
fn fact(run: &Run, node: &str, table: &str, name: &str) -> String {
    row(run, node, table, name)[1].clone()
}

fn row<'a>(run: &'a Run, node: &str, table: &str, key: &str) -> &'a [String] {
    let tables = run.0.state(run.lane(node), Some(run.end())).iter();
    let mut rows = tables.filter(|own| own.title == table).flat_map(|table| &table.rows);
    rows.find(|row| row[0] == key).unwrap_or_else(|| panic!("no {key} in {table}\n{run}"))
}

fn assert_call_is_on_lte(run: &Run) {
    assert!(is_sent(run, "ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT"), "{run}");
    assert!(run.titled("Call failed").is_empty(), "{run}");
    assert!(run.downlink("ims", run.end()).contains(&"eNB"), "{run}");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

fn assert_stays_on_nr(run: &Run) {
    assert!(!is_sent(run, "RRCConnectionRequest") && !is_sent(run, "HandoverNotify"), "{run}");
    assert!(run.downlink("internet", run.end()).contains(&"gNB"), "{run}");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn a_redirection_prepares_nothing_and_ends_in_a_tracking_area_update() {
    let run = run(REDIRECT, &[]);
    assert!(!is_sent(&run, "HandoverRequired") && !is_sent(&run, "ATTACH REQUEST"), "{run}");
    assert_eq!(run.value("InitialUEMessage", "RRC-Establishment-Cause"), "mo-VoiceCall");
    assert_eq!(run.value("InitialUEMessage", "GUMMEIType"), "mappedFrom5G");
    assert_call_is_on_lte(&run);
}

/// TS 23.502 4.13.6.1, the note to step 3.
#[test]
fn there_is_no_redirection_that_the_amf_has_ruled_out() {
    let run = preset(REDIRECT, "no-redirection");
    assert_ne!(
        run.value("PDUSessionResourceModifyUnsuccessfulTransfer", "radioNetwork"),
        TRIGGERED
    );
    assert!(!run.titled("Call failed").is_empty(), "{run}");
    assert_stays_on_nr(&run);
}

#[test]
fn a_ue_without_eutra_or_barred_from_the_epc_is_not_sent_there() {
    for change in [
        "remove preamble:UECapabilityEnquiry/UE-CapabilityRAT-Request#2",
        "edit preamble:InitialContextSetupRequest/CNTypeRestrictionsForServing=epc-forbidden",
    ] {
        let run = run(REDIRECT, &[change]);
        assert_eq!(run.titled("No EPS fallback").len(), 1, "{run}");
        assert_stays_on_nr(&run);
    }
}

#[test]
fn a_gnb_that_carries_voice_admits_the_flow() {
    let run = run(REDIRECT, &["set voice=nr"]);
    assert!(is_sent(&run, "PDU SESSION MODIFICATION COMPLETE") && is_sent(&run, "ACK"), "{run}");
    assert_stays_on_nr(&run);
}

#[test]
fn mo_voice_call_needs_sib2_to_allow_it() {
    let run = preset(REDIRECT, "no-voice-cause");
    assert_ne!(run.value("RRCConnectionRequest", "establishmentCause"), "mo-VoiceCall-v1280");
    assert_call_is_on_lte(&run);
}

/// TS 38.304 5.2.6.
#[test]
fn the_ue_goes_by_the_carrier_in_the_release() {
    assert_call_is_on_lte(&run(REDIRECT, &["edit RRCRelease/eutraFrequency=1850"]));
    let run = preset(REDIRECT, "no-carrier");
    assert!(!is_sent(&run, "SystemInformationBlockType1"), "{run}");
    assert!(!run.titled("Call failed").is_empty(), "{run}");
}

/// TS 38.413 8.2.1.2.
#[test]
fn a_call_from_wifi_is_refused_at_session_set_up_and_survives() {
    for method in ["handover", "redirection"] {
        let run = run(FROM_WIFI, &[&format!("set voice={method}")]);
        run.assert_passes();
        assert_eq!(run.value("PDUSessionResourceSetupResponseTransfer", "radioNetwork"), TRIGGERED);
        assert_eq!(is_sent(&run, "HandoverNotify"), method == "handover");
        assert!(!is_sent(&run, "BYE"), "{run}");
        assert_call_is_on_lte(&run);
    }
}

#[test]
fn an_ordinary_cause_loses_the_call_from_wifi() {
    let run = preset(FROM_WIFI, "ordinary-cause");
    assert!(!is_sent(&run, "Create Bearer Request"), "{run}");
    assert!(!run.titled("Call failed").is_empty(), "{run}");
}
