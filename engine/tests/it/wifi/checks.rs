//! The header and payload checks of IKEv2 and EAP, and the liveness check.

use super::{EPC, FAILED_CP_REQUIRED, INVALID_KE_PAYLOAD, OVER_LTE, TO_N3IWF, column, errors};
use crate::support::run;

/// RFC 7296 2.5, 2.21.4 and 3.1.
#[test]
fn a_message_with_a_wrong_header_is_dropped_and_sent_again() {
    for change in [
        "IKE_AUTH request/Major Version=3",
        "IKE_AUTH response/Major Version=3",
        "IKE_SA_INIT request/IKE SA Responder's SPI=1",
    ] {
        let run = run(EPC, &[&format!("edit {change}")]);
        assert_eq!(run.titled("IKE retransmission timer expires").len(), 1, "{change}\n{run}");
        assert!(run.broken().is_empty(), "{change}\n{run}");
    }
}

/// RFC 7296 2.19.
#[test]
fn only_a_cfg_request_asks_for_an_address_and_only_a_cfg_reply_gives_one() {
    let unasked = run(EPC, &["edit IKE_AUTH request/CFG Type=3"]);
    assert_eq!(errors(&unasked, "ePDG"), [FAILED_CP_REQUIRED], "{unasked}");
    let ungiven = run(EPC, &["edit IKE_AUTH response#3/CFG Type=4"]);
    assert_eq!(ungiven.between("UE", "ePDG", "INFORMATIONAL request").len(), 1, "{ungiven}");
}

/// RFC 3748 4.1 and 4.2.
#[test]
fn an_eap_packet_with_another_identifier_is_discarded() {
    let response = run(EPC, &["edit EAP-Response/AKA-Challenge/Identifier=9"]);
    assert_eq!(response.sent("Diameter-EAP-Request").len(), 1, "{response}");
    assert_eq!(response.downlink("ims", response.end()), OVER_LTE, "{response}");
    for flow in [EPC, TO_N3IWF] {
        let success = run(flow, &["edit EAP-Success/Identifier=99"]);
        assert!(!success.titled("IKE SA not set up").is_empty(), "{success}");
    }
}

/// RFC 7296 2.4.
#[test]
fn a_liveness_check_clears_an_ike_sa_that_the_peer_has_dropped() {
    for (flow, lost) in
        [("wifi-to-epc", "INFORMATIONAL request"), (TO_N3IWF, "CREATE_CHILD_SA response")]
    {
        let run = run(flow, &[&format!("drop {lost}#*")]);
        assert!(!run.titled("IKE liveness timer expires").is_empty(), "{run}");
        assert!(column(&run, "UE", "IKE SAs", "State").is_empty(), "{run}");
    }
}

/// RFC 7296 1.2.
#[test]
fn after_invalid_ke_payload_the_ue_tries_again() {
    let run = run(EPC, &["edit IKE_SA_INIT request/Diffie-Hellman Group Num=14"]);
    assert_eq!(errors(&run, "ePDG"), [INVALID_KE_PAYLOAD], "{run}");
    assert_eq!(run.sent("IKE_SA_INIT request").len(), 2, "{run}");
    assert!(run.broken().is_empty(), "{run}");
}

/// RFC 7296 3.3.6.
#[test]
fn a_response_must_accept_the_proposal_that_was_made() {
    let run = run(EPC, &["edit IKE_AUTH response#3/Proposal Num=2"]);
    assert_eq!(run.between("UE", "ePDG", "INFORMATIONAL request").len(), 1, "{run}");
}
