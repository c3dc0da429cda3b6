//! Cell selection, and an RRC connection from its request to its release.

use super::{BOTH, CONNECT_IMS, LTE, NR, Rat, assert_clean};
use crate::support::{Run, value};

/// The cell in which the UE first asks for a connection.
fn first_cell<'a>(rat: &Rat, run: &'a Run) -> &'a str {
    &run.sent(rat.request)[0].1.text
}

#[test]
fn the_ue_connects_in_the_strongest_cell() {
    for rat in BOTH {
        let run = rat.run(&[], &[]);
        run.assert_passes();
        assert_eq!(first_cell(&rat, &run), "Strong");
    }
}

#[test]
fn system_information_can_rule_a_cell_out() {
    for (rat, change) in [
        (NR, "edit SIB1/mcc/MCC-MNC-Digit#1=9"),
        (NR, "edit SIB1/cellReservedForOperatorUse=reserved"),
        (NR, "remove SIB1/trackingAreaCode"),
        (LTE, "edit SystemInformationBlockType1/cellBarred=barred"),
    ] {
        let run = rat.run(&[], &[change]);
        run.assert_passes();
        assert_eq!(first_cell(&rat, &run), "Weak", "{change}");
    }
}

#[test]
fn a_missed_sib1_is_read_in_its_next_period_but_not_for_ever() {
    for rat in BOTH {
        let run = rat.run(&[], &[&format!("drop {}", rat.sib1)]);
        run.assert_passes();
        assert_eq!(first_cell(&rat, &run), "Strong");

        let run = rat.run(&[], &[&format!("drop {}#*", rat.sib1)]);
        assert!(run.sent(rat.request).is_empty() && !run.titled("No suitable cell").is_empty());
        assert_clean(&run);
    }
}

#[test]
fn the_core_learns_the_establishment_cause() {
    for (rat, ie) in [(NR, "RRCEstablishmentCause"), (LTE, "RRC-Establishment-Cause")] {
        assert_eq!(rat.run(&[], &[]).value("InitialUEMessage", ie), "mo-Signalling");
        let run = rat.run(&[], &[&format!("edit {}/establishmentCause=mt-Access", rat.request)]);
        assert_eq!(run.value("InitialUEMessage", ie), "mt-Access");
    }
}

#[test]
fn t300_ends_an_unanswered_request_and_nas_tries_again() {
    let shorter = "edit SystemInformation/t300=ms400";
    for (rat, more, after) in [(NR, None, "after 1 s"), (LTE, Some(shorter), "after 0.4 s")] {
        let drop = format!("drop {}", rat.request);
        let run = rat.run(&[], &Vec::from_iter(more.into_iter().chain([drop.as_str()])));
        assert_eq!(run.titled("T300 expires")[0].text, after);
        run.assert_passes();
    }
}

#[test]
fn a_ue_that_returns_from_idle_is_known_by_its_s_tmsi_and_its_stored_capability() {
    for (rat, accept, given, told) in [
        (NR, "REGISTRATION ACCEPT", "5G-TMSI", "fiveG-TMSI"),
        (LTE, "ATTACH ACCEPT", "M-TMSI", "m-TMSI"),
    ] {
        let run = rat.run(&[&format!("{{ inactivity: {} }}", rat.station), CONNECT_IMS], &[]);
        assert!(run.downlink("ims", run.end()).contains(&rat.station), "{run}");
        assert_clean(&run);
        assert_eq!(run.value("UEContextReleaseRequest", "radioNetwork"), "user-inactivity");
        assert_eq!(run.sent(rat.release).len(), 1);
        let second = run.sent("InitialUEMessage")[1].1;
        assert_eq!(value(second, "InitialUEMessage", told), Some(run.value(accept, given)));
        assert_eq!(run.sent("UECapabilityEnquiry").len(), 1, "{run}");
    }
}

#[test]
fn both_ends_notice_a_cell_that_goes_off_and_the_ue_goes_on_in_another() {
    for rat in BOTH {
        let run = rat.run(&["{ cells: { Strong: non-suitable } }", CONNECT_IMS], &[]);
        assert!(run.downlink("ims", run.end()).contains(&rat.station), "{run}");
        assert_clean(&run);
        let cause = run.value("UEContextReleaseRequest", "radioNetwork");
        assert_eq!(cause, "radio-connection-with-ue-lost");
        assert_eq!(run.titled("Radio link failure").len(), 1);
        assert!(run.0.events.iter().all(|event| !event.carries(rat.release)), "{run}");
        assert_eq!(run.sent(rat.request)[1].1.text, "Weak");
    }
}

#[test]
fn the_context_is_not_set_up_without_security() {
    let no_common = "encryption-and-or-integrity-protection-algorithms-not-supported";
    let refused = "failure-in-radio-interface-procedure";
    for (rat, edit, cause) in [
        (NR, "InitialContextSetupRequest/nRintegrityProtectionAlgorithms=0x8000", no_common),
        (LTE, "InitialContextSetupRequest/integrityProtectionAlgorithms=0x8000", no_common),
        (NR, "SecurityModeCommand#3/integrityProtAlgorithm=nia0", refused),
        (LTE, "SecurityModeCommand#2/integrityProtAlgorithm=eia1", refused),
    ] {
        let run = rat.run(&[], &[&format!("edit {edit}")]);
        assert_eq!(run.value("InitialContextSetupFailure", "radioNetwork"), cause);
        assert_clean(&run);
    }
}

/// TS 38.331 5.3.8.3.
#[test]
fn a_redirection_counts_only_under_security() {
    let redirect = "edit RRCRelease/eutraFrequency=300";
    let secured = NR.run(&["{ inactivity: gNB }"], &[redirect]);
    assert_eq!(secured.titled("Redirection").len(), 1, "{secured}");
    let open = NR.run(&[], &["edit SecurityModeCommand#3/integrityProtAlgorithm=nia0", redirect]);
    assert_eq!(open.value("RRCRelease", "eutraFrequency"), "300");
    assert!(open.titled("Redirection").is_empty(), "{open}");
}

#[test]
fn a_missing_key_is_named_in_the_failure() {
    // The ids of SecurityKey in TS 38.413 and TS 36.413.
    for (rat, id) in [(NR, "94"), (LTE, "73")] {
        let run = rat.run(&[], &["remove InitialContextSetupRequest/SecurityKey"]);
        let failure = |ie| run.value("InitialContextSetupFailure", ie);
        assert_eq!([failure("protocol"), failure("iE-ID")], ["abstract-syntax-error-reject", id]);
        assert_clean(&run);
    }
}

#[test]
fn a_wrong_ue_id_gets_an_error_indication_and_both_ends_let_go() {
    for (rat, cause) in [(NR, "unknown-local-UE-NGAP-ID"), (LTE, "unknown-enb-ue-s1ap-id")] {
        let run = rat.run(&[], &[&format!("edit DownlinkNASTransport#2/{}=77", rat.ran_id)]);
        let (_, error) = run.between(rat.station, rat.core, "ErrorIndication")[0];
        assert_eq!(value(error, "ErrorIndication", "radioNetwork").unwrap(), cause);
        assert_eq!(value(error, "ErrorIndication", rat.ran_id).unwrap(), "77");
        assert!(!run.sent(rat.release).is_empty(), "{run}");
        assert_clean(&run);
    }
}

#[test]
fn a_station_asks_twice_for_a_release_and_then_lets_go_by_itself() {
    for rat in BOTH {
        let inactivity = format!("{{ inactivity: {} }}", rat.station);
        let run = rat.run(&[&inactivity], &["drop UEContextReleaseRequest"]);
        assert_eq!(run.sent("UEContextReleaseComplete").len(), 1, "{run}");
        assert_clean(&run);

        let run = rat.run(&[&inactivity], &["drop UEContextReleaseRequest#*"]);
        assert_eq!(run.titled("Release guard expires").len(), 2, "{run}");
        assert_eq!(run.sent(rat.release).len(), 1, "{run}");
        assert!(run.broken().contains(&"no-stale-state"), "the core was never told\n{run}");
    }
}
