//! The handover from NR to E-UTRA, and each place at which it can fail.

use super::{
    NO_REDIRECTION, REDIRECT, assert_call_is_on_lte, assert_stays_on_nr, cell_of, fact, is_sent,
};
use crate::support::{Run, run};

const TARGET_OFF: &str = "set eutra-cell-1=off";
const NO_INDICATION: &str = "remove MobilityFromNRCommand/voiceFallbackIndication-r16";

fn handover(changes: &[&str]) -> Run {
    run(REDIRECT, &[&["set voice=handover"], changes].concat())
}

fn assert_redirected(run: &Run) {
    assert!(!is_sent(run, "MobilityFromNRCommand"), "{run}");
    assert_eq!(run.value("RRCRelease", "eutraFrequency"), "300");
    assert_call_is_on_lte(run);
}

/// TS 33.501 8.3.2.
#[test]
fn the_ue_and_the_target_derive_the_same_key_from_what_they_are_sent() {
    let keys = |run: &Run| {
        [fact(run, "UE", "LTE RRC", "AS key"), fact(run, "eNB", "UE context", "AS key")]
    };
    let run = handover(&[]);
    assert_call_is_on_lte(&run);
    let [ue, enb] = keys(&run);
    assert_eq!(ue, enb);
    let [ue, enb] = keys(&handover(&["edit HandoverRequest/nextHopChainingCount=3"]));
    assert_ne!(ue, enb);
}

#[test]
fn the_target_is_the_cell_that_the_container_names() {
    let container = "SourceeNB-ToTargeteNB-TransparentContainer";
    let run = handover(&[&format!("edit {container}/cell-ID=0x103")]);
    assert_eq!(cell_of(&run, "RRCConnectionReconfigurationComplete"), "E-UTRA Cell 2");
    let run = handover(&[&format!("edit {container}/cell-ID=0x109")]);
    assert_eq!(run.value("HandoverFailure", "radioNetwork"), "cell-not-available");
    assert_redirected(&run);
}

#[test]
fn barring_is_for_idle_ues_and_does_not_stop_a_handover() {
    let run = handover(&["edit SystemInformationBlockType1/cellBarred=barred"]);
    assert!(!is_sent(&run, "RRCConnectionRequest"), "{run}");
    assert_call_is_on_lte(&run);
}

#[test]
fn a_ue_that_cannot_be_handed_over_is_redirected() {
    let run = handover(&["remove preamble:UE-NR-Capability/measAndMobParameters"]);
    assert!(!is_sent(&run, "HandoverRequired"), "{run}");
    assert_redirected(&run);
}

#[test]
fn a_failed_preparation_leads_to_redirection_if_the_amf_allows_it() {
    let run = handover(&["set n26=off"]);
    assert!(is_sent(&run, "HandoverPreparationFailure"), "{run}");
    assert_redirected(&run);
    assert_stays_on_nr(&handover(&["set n26=off", NO_REDIRECTION]));
}

/// TS 38.413 8.4.1.3.
#[test]
fn an_unanswered_preparation_is_cancelled() {
    for lost in ["drop HandoverRequired", "drop HandoverCommand"] {
        let run = handover(&[lost]);
        assert_eq!(run.value("HandoverCancel", "radioNetwork"), "tngrelocprep-expiry");
        assert!(!is_sent(&run, "ErrorIndication"), "{run}");
        assert_redirected(&run);
    }
}

/// TS 38.413 8.3.3.
#[test]
fn a_ue_that_never_arrives_is_released_on_both_sides() {
    let run = handover(&["drop MobilityFromNRCommand"]);
    assert_eq!(run.value("UEContextReleaseRequest", "radioNetwork"), "tngrelocoverall-expiry");
    assert_eq!(run.between("eNB", "MME", "UEContextReleaseComplete").len(), 1, "{run}");
    assert!(!run.broken().contains(&"no-stale-state"), "{run}");
}

/// TS 38.331 5.4.3.5.
#[test]
fn after_t304_a_voice_fallback_takes_another_cell() {
    for change in [TARGET_OFF, "edit RRCConnectionReconfiguration/targetPhysCellId=77"] {
        let run = handover(&[change]);
        let ordered_ms = run.sent("MobilityFromNRCommand")[0].1.time_ms;
        assert_eq!(run.titled("T304 expires")[0].time_ms - ordered_ms, 1000);
        assert_eq!(run.value("RRCConnectionRequest", "establishmentCause"), "mo-VoiceCall-v1280");
        assert_call_is_on_lte(&run);
    }
}

#[test]
fn the_ue_goes_back_without_the_indication_a_cell_or_a_command_that_it_can_follow() {
    let cases: [&[&str]; 4] = [
        &[TARGET_OFF, NO_INDICATION],
        &[TARGET_OFF, "remove preamble:UE-NR-Capability/voiceFallbackIndicationEPS-r16"],
        &[TARGET_OFF, "edit SystemInformationBlockType1/cellBarred=barred"],
        &["remove MobilityFromNRCommand/nas-SecurityParamFromNR"],
    ];
    for changes in cases {
        let run = handover(changes);
        assert_eq!(
            run.value("RRCReestablishmentRequest", "reestablishmentCause"),
            "handoverFailure"
        );
        assert!(
            is_sent(&run, "RRCReestablishmentComplete") && is_sent(&run, "HandoverCancel"),
            "{run}"
        );
        assert_eq!(fact(&run, "UE", "NR RRC", "AS key"), fact(&run, "gNB", "UE context", "AS key"));
        assert_stays_on_nr(&run);
    }
}

/// TS 38.331 5.3.7.
#[test]
fn a_wrong_short_mac_i_gets_a_new_connection() {
    let run = handover(&[TARGET_OFF, NO_INDICATION, "edit RRCReestablishmentRequest/shortMAC-I=1"]);
    assert!(!is_sent(&run, "RRCReestablishment") && !is_sent(&run, "RRCSetupRequest"), "{run}");
    assert!(is_sent(&run, "RRCSetupComplete"), "{run}");
    assert_stays_on_nr(&run);
}
