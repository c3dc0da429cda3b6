//! PDU session resources and E-RABs: admission, radio bearers and tunnels.

use super::{BOTH, CONNECT_IMS, LTE, NR, assert_clean};
use crate::support::value;

#[test]
fn admission_control_refuses_the_voice_flow_and_keeps_the_session() {
    for (rat, answer) in
        [(NR, "PDUSessionResourceSetupResponseTransfer"), (LTE, "E-RABSetupResponse")]
    {
        let run = rat.run_with(rat.without_voice, &[CONNECT_IMS], &[]);
        let answers = run.between(rat.station, rat.core, answer);
        let causes = answers.iter().filter_map(|(_, event)| value(event, answer, "radioNetwork"));
        assert_eq!(Vec::from_iter(causes), ["radio-resources-not-available"], "{run}");
        run.assert_passes();
    }
}

#[test]
fn a_session_that_cannot_be_served_fails_and_its_accept_is_held_back() {
    for (change, cause) in [
        ("edit PDUSessionResourceSetupRequestTransfer/fiveQI=200", "not-supported-5QI-value"),
        // A GBR class, without bit rates.
        ("edit PDUSessionResourceSetupRequestTransfer/fiveQI=1", "invalid-qos-combination"),
        (
            "remove PDUSessionResourceSetupRequestTransfer/PDUSessionAggregateMaximumBitRate",
            "invalid-qos-combination",
        ),
        ("edit PDUSessionResourceSetupRequest/sST=2", "slice-not-supported"),
    ] {
        let run = NR.run(&[], &[change]);
        let failure = "PDUSessionResourceSetupUnsuccessfulTransfer";
        assert_eq!(run.value(failure, "radioNetwork"), cause);
        let accepts = run.between("gNB", "UE", "PDU SESSION ESTABLISHMENT ACCEPT");
        assert!(accepts.iter().all(|(index, _)| *index > run.sent(failure)[0].0), "{run}");
        assert_clean(&run);
    }
}

#[test]
fn an_initial_context_needs_a_non_gbr_e_rab() {
    let run = LTE.run(&[], &["edit InitialContextSetupRequest/qCI=200"]);
    assert_eq!(run.value("InitialContextSetupFailure", "radioNetwork"), "not-supported-QCI-value");
    assert_clean(&run);
}

#[test]
fn an_answer_under_another_transaction_identifier_is_no_answer() {
    for (rat, failure) in
        [(NR, "PDUSessionResourceSetupUnsuccessfulTransfer"), (LTE, "InitialContextSetupFailure")]
    {
        let complete = format!("{}Complete", rat.reconfiguration);
        let run = rat.run(&[], &[&format!("edit {complete}/rrc-TransactionIdentifier=0")]);
        assert_eq!(run.titled("RRC guard expires").len(), 1, "{run}");
        let (_, answer) = run.sent(failure)[0];
        let cause = value(answer, failure, "radioNetwork");
        assert_eq!(cause.unwrap(), "failure-in-radio-interface-procedure");
        assert!(!run.sent(rat.release).is_empty(), "{run}");
    }
}

#[test]
fn a_ue_that_cannot_comply_applies_nothing_and_goes_idle() {
    for (rat, change) in [
        (NR, "edit RRCReconfiguration/DRB-ToAddMod/drb-Identity=9"),
        (LTE, "remove RRCConnectionReconfiguration/eps-BearerIdentity"),
    ] {
        let run = rat.run(&[], &[change]);
        assert_eq!(run.titled("Reconfiguration failure").len(), 1, "{run}");
        assert_eq!(run.titled("RRC guard expires").len(), 1, "{run}");
        assert_clean(&run);
    }
}

/// TS 38.331 5.3.5.8.2 and 5.3.7.4.
#[test]
fn a_ue_with_a_drb_that_cannot_comply_reestablishes_and_keeps_the_drb() {
    let run = NR.run(&[CONNECT_IMS], &["edit RRCReconfiguration#2/DRB-ToAddMod#1/drb-Identity=9"]);
    let cause = run.value("RRCReestablishmentRequest", "reestablishmentCause");
    assert_eq!(cause, "reconfigurationFailure");
    assert_eq!(run.sent("RRCReestablishmentComplete").len(), 1, "{run}");
    let cause = run.value("PDUSessionResourceSetupUnsuccessfulTransfer", "radioNetwork");
    assert_eq!(cause, "failure-in-radio-interface-procedure");
    assert!(run.sent("HandoverCancel").is_empty() && run.sent(NR.release).is_empty(), "{run}");
    assert!(run.downlink("internet", run.end()).contains(&"gNB"), "{run}");
    assert_clean(&run);
}

/// TS 38.331 5.3.7.8.
#[test]
fn a_failed_release_of_a_drb_ends_in_a_new_connection() {
    let then = [CONNECT_IMS, "{ disconnect: { dnn: ims } }"];
    let run = NR.run(&then, &["edit CellGroupConfig#4/cellGroupId=1"]);
    let counts = ["RRCReestablishmentRequest", "RRCSetupRequest", "RRCSetupComplete"];
    assert_eq!(counts.map(|message| run.sent(message).len()), [1, 1, 2], "{run}");
    assert!(run.downlink("internet", run.end()).contains(&"gNB"), "{run}");
    assert_clean(&run);
}

#[test]
fn a_drb_for_the_wrong_session_or_bearer_delivers_nothing() {
    for (rat, ie) in [(NR, "pdu-Session"), (LTE, "eps-BearerIdentity")] {
        let run = rat.run(&[], &[&format!("edit {}/{ie}=9", rat.reconfiguration)]);
        assert!(run.broken().contains(&"downlink-delivered"), "{run}");
    }
}

#[test]
fn a_disconnect_releases_that_sessions_drbs_only() {
    for rat in BOTH {
        let run = rat.run(&[CONNECT_IMS, "{ disconnect: { dnn: ims } }"], &[]);
        let (_, last) = *run.sent(rat.reconfiguration).last().unwrap();
        assert!(value(last, rat.reconfiguration, "drb-ToReleaseList").is_some(), "{run}");
        assert!(run.downlink("internet", run.end()).contains(&rat.station), "{run}");
        assert_clean(&run);
    }
}

#[test]
fn a_pushed_rule_gets_a_drb_of_its_own_and_loses_it_again() {
    let install = "{ policy: { dnn: internet, install: [call] } }";
    let remove = "{ policy: { dnn: internet, remove: [call] } }";
    for rat in BOTH {
        let run = rat.run(&[install, remove], &[]);
        run.assert_passes();
        let [_, (_, added), (_, released)] = run.sent(rat.reconfiguration)[..] else {
            panic!("{run}")
        };
        let drb = |event, path| value(event, rat.reconfiguration, path).unwrap();
        assert_eq!(drb(added, "DRB-ToAddMod/drb-Identity"), "2");
        assert_eq!(drb(released, "drb-ToReleaseList/DRB-Identity"), "2");

        let refused = rat.run_with(rat.without_voice, &[install], &[]);
        refused.assert_passes();
        assert_eq!(refused.sent(rat.reconfiguration).len(), 1, "{refused}");
    }
}
