//! TS 23.502 4.11.1.3.2.

use super::*;

fn redirected(changes: &[&str]) -> Run {
    variant(&[("voice: handover", "voice: redirection")], changes)
}

#[test]
fn the_context_is_fetched_and_the_pgw_told_before_the_update_is_accepted() {
    let run = redirected(&[]);
    let order = [
        "Context Request",
        "Context Response",
        "Context Acknowledge",
        "Modify Bearer Request",
        NOTIFICATION,
        "TRACKING AREA UPDATE ACCEPT",
        "InitialContextSetupRequest",
    ];
    assert!(order.map(|message| first(&run, message)).is_sorted(), "{run}");
    assert_eq!(
        run.value("Context Acknowledge", "Sequence Number"),
        run.value("Context Request", "Sequence Number")
    );
    assert_eq!(values(&run, "MME", "S-GW", "Create Session Request", "OI"), ["true"; 2]);
    assert!(
        run.titled("Discarded").is_empty() && run.sent("AUTHENTICATION REQUEST").is_empty(),
        "{run}"
    );
    assert_call_in_eps(&run);
}

#[test]
fn an_update_in_another_cell_cancels_the_handover_that_failed() {
    let run = variant(&[("state: -85", "state: \"Off\"")], &[]);
    let order =
        ["HandoverCommand", "Context Request", "Relocation Cancel Request", "Context Response"];
    assert!(order.map(|message| first(&run, message)).is_sorted(), "{run}");
    assert_call_in_eps(&run);
}

/// TS 29.274 Tables 7.3.1-1 and 7.3.6-1.
#[test]
fn only_a_handover_has_an_s_gw_address_and_both_moves_have_the_msisdn() {
    let sgw = "SGW S11/S4 IP Address and TEID for Control Plane";
    for (run, message, addresses) in [
        (redirected(&[]), "Context Response", 0),
        (variant(&[], &[]), "Forward Relocation Request", 1),
    ] {
        let (_, event) = run.sent(message)[0];
        let children = &crate::support::layers(event)[0].message.root.children;
        assert_eq!(children.iter().filter(|ie| ie.name() == sgw).count(), addresses);
        assert_eq!(run.value(message, "MSISDN"), "15550100");
    }
}

#[test]
fn a_context_that_the_amf_does_not_give_means_cause_9_and_an_attach() {
    for (edit, cause) in [
        ("edit Context Request/M-TMSI=1", "96"),
        ("edit TRACKING AREA UPDATE REQUEST/Message authentication code=1", "92"),
        // TS 33.501 8.5.2, step 4.
        ("edit TRACKING AREA UPDATE REQUEST/NAS key set identifier=5", "92"),
    ] {
        let run = redirected(&[edit]);
        assert_eq!(run.value("Context Response", "Cause"), cause);
        assert_eq!(run.value("TRACKING AREA UPDATE REJECT", "EMM cause"), "9");
        assert_eq!(
            run.value(NOTIFICATION, "deregReason"),
            "5GS_TO_EPS_MOBILITY_UE_INITIAL_REGISTRATION"
        );
        assert_eq!(run.sent(RELEASE).len(), 2);
        assert_eq!(run.broken(), ["address-kept"], "{run}");
    }
}

#[test]
fn an_mme_without_n26_rejects_a_mapped_guti() {
    let run = variant(
        &[("voice: handover", "voice: redirection"), ("  enb:", "  mme: { n26: off }\n  enb:")],
        &[],
    );
    assert!(run.sent("Context Request").is_empty());
    assert_eq!(run.value("TRACKING AREA UPDATE REJECT", "EMM cause"), "9");
    assert_eq!(run.value("ATTACH ACCEPT", "IWK N26"), "true");
}

#[test]
fn a_bearer_that_the_ue_does_not_list_is_deleted() {
    let run = redirected(&["edit TRACKING AREA UPDATE REQUEST/EBI(5)=0"]);
    assert_eq!(values(&run, "S-GW", "SMF", "Delete Session Request", "LBI"), ["5"]);
    assert_eq!(run.value("TRACKING AREA UPDATE ACCEPT", "EBI(5)"), "false");
    assert_eq!(run.broken(), ["address-kept"], "{run}");
}

#[test]
fn a_waiting_bearer_request_does_what_the_active_flag_would() {
    let run = redirected(&["edit TRACKING AREA UPDATE REQUEST/Active flag=0"]);
    assert!(run.sent("Paging").is_empty());
    assert_call_in_eps(&run);
}

#[test]
fn sessions_that_no_s_gw_takes_up_do_not_linger_in_the_smf() {
    let run = redirected(&["drop Create Session Request#*"]);
    assert!(run.sent("TRACKING AREA UPDATE ACCEPT").is_empty());
    assert_eq!(run.sent(RELEASE).len(), 2);
    assert!(!run.broken().contains(&"no-stale-state"), "{run}");
}

/// TS 29.274 Table C.5.
#[test]
fn a_target_access_that_is_restricted_means_cause_15() {
    let run = redirected(&["edit Context Response/Cause=117"]);
    assert_eq!(run.value("TRACKING AREA UPDATE REJECT", "EMM cause"), "15");
}

/// TS 23.401 5.3.3.1 step 17.
#[test]
fn an_update_that_the_hss_refuses_is_undone_at_the_sgw_alone() {
    let run = redirected(&["edit Update-Location-Answer/Result-Code=5012"]);
    let again = run.sent("ATTACH REQUEST").first().map_or(usize::MAX, |sent| sent.0);
    let count = |from, to| {
        run.between(from, to, "Delete Session Request").iter().filter(|e| e.0 < again).count()
    };
    assert_eq!([count("MME", "S-GW"), count("S-GW", "SMF")], [2, 0], "{run}");
}

/// TS 29.274 Table 7.2.8-1.
#[test]
fn the_sgw_forwards_the_apn_restriction() {
    let edit = ["edit Modify Bearer Response/APN Restriction=2"];
    for (run, response) in [
        (redirected(&edit), "Create Session Response"),
        (variant(&[], &edit), "Modify Bearer Response"),
    ] {
        assert_eq!(values(&run, "S-GW", "MME", response, "APN Restriction")[0], "2", "{run}");
    }
}
