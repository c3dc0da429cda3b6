//! SIP when messages are changed or lost (RFC 3261, 3262, 3310, 3312).

use handover_engine::trace::{Fate, Phase};
use handover_engine::{Flow, WhatIf};

use super::{FLOW, assert_call_completes, gm};
use crate::support::{Run, run, run_flow, what_if};

/// A call on Wi-Fi, which then moves to LTE. The registration is not in the preamble.
const ON_WIFI: &str = "
format: 1
id: call-on-wifi
title: A call on Wi-Fi
source: { document: TS 23.402 }
setup:
  nodes: [UE, eNB, ePDG, MME, S-GW, SMF, UPF, PCF, AAA, UDM, IMS]
  cells:
    - { name: LTE, access: eutra, state: off }
    - { name: WLAN, access: wlan, state: serving }
  ue: { wlan: ePDG, ims-reregistration: on }
  mme: { ims-voice: on }
stimuli:
  - switch-on
  - connect: { dnn: ims }
  - dial
  - cells: { WLAN: off, LTE: serving }
  - hang-up
";

fn on_wifi(changes: &[&str]) -> Run {
    run_flow(&Flow::parse(ON_WIFI).unwrap(), &what_if(changes))
}

fn times_ms(run: &Run, message: &str) -> Vec<u64> {
    let sent = run.0.events.iter().filter(|event| event.carries(message));
    let times: Vec<u64> = sent.map(|event| event.time_ms).collect();
    times.iter().map(|time| time - times[0]).collect()
}

#[test]
fn a_call_from_wifi_survives_the_move_to_lte() {
    let run = on_wifi(&[]);
    let expected = "REGISTER, 401 Unauthorized, REGISTER, 200 OK, INVITE, 100 Trying, \
        183 Session Progress, PRACK, 200 OK, 180 Ringing, 200 OK, ACK, REGISTER, 200 OK, BYE, 200 OK";
    assert_eq!(gm(&run, Phase::Main).join(", "), expected, "{run}");
    assert_eq!(run.value("ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST", "QCI"), "1");
    assert!(run.value("BYE", "P-Access-Network-Info").starts_with("3GPP-E-UTRAN-FDD"));
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn a_new_address_ends_the_call_and_is_registered() {
    let run = on_wifi(&["edit PDN CONNECTIVITY REQUEST/Request type=1"]);
    let ends: Vec<usize> = run.titled("Call failed").iter().map(|note| note.from).collect();
    assert_eq!(ends, [run.lane("IMS"), run.lane("UE")], "{run}");
    assert_eq!(run.sent("401 Unauthorized").len(), 2, "{run}");
}

#[test]
fn a_wrong_digest_or_a_wrong_autn_is_forbidden() {
    let good = on_wifi(&[]);
    let challenge = good.value("401 Unauthorized", "WWW-Authenticate");
    let other_rand = challenge.replacen("nonce=\"", "nonce=\"AAAA", 1);
    let second =
        crate::support::value(good.sent("REGISTER")[1].1, "REGISTER", "Authorization").unwrap();
    let other_count = second.replace("nc=00000001", "nc=00000002");
    for edit in [
        format!("edit REGISTER#2/Authorization={other_count}"),
        format!("edit 401 Unauthorized/WWW-Authenticate={other_rand}"),
    ] {
        let run = on_wifi(&[&edit]);
        assert_eq!(run.titled("Registration failed").len(), 1, "{run}");
        assert!(gm(&run, Phase::Main).ends_with(&["REGISTER", "403 Forbidden"]), "{run}");
    }
}

#[test]
fn a_registration_that_is_too_brief_is_asked_for_again() {
    let run = on_wifi(&["edit REGISTER#2/Expires=5"]);
    assert_eq!(gm(&run, Phase::Main)[3..6], ["423 Interval Too Brief", "REGISTER", "200 OK"]);
}

#[test]
fn a_bad_invite_gets_the_status_that_says_why() {
    for (change, status) in [
        ("remove INVITE/Call-ID", "400 Bad Request"),
        ("edit INVITE/Request-URI=tel:+15550123", "404 Not Found"),
        ("edit INVITE/Require=sec-agree", "420 Bad Extension"),
        ("edit INVITE/Supported=precondition", "421 Extension Required"),
        ("edit INVITE/Max-Forwards=0", "483 Too Many Hops"),
        ("edit INVITE/Media Formats=0", "488 Not Acceptable Here"),
    ] {
        let run = on_wifi(&[change]);
        assert_eq!(run.sent(status).len(), 1, "{change}\n{run}");
        assert!(run.sent("180 Ringing").is_empty());
        assert_eq!(run.broken(), [""; 0], "{change}\n{run}");
    }
}

/// TS 24.229 7.7: T1 is 2 s and T2 is 16 s, and a transaction gives up after 64 times T1.
#[test]
fn requests_are_repeated_at_doubling_intervals() {
    let invite = on_wifi(&["drop INVITE#*"]);
    assert_eq!(times_ms(&invite, "INVITE"), [0, 2000, 6000, 14_000, 30_000, 62_000, 126_000]);
    assert_eq!(invite.titled("Timer B expires").len(), 1);
    let register = on_wifi(&["drop REGISTER#*"]);
    assert_eq!(
        times_ms(&register, "REGISTER")[..7],
        [0, 2000, 6000, 14_000, 30_000, 46_000, 62_000]
    );
}

#[test]
fn any_one_lost_message_only_delays_the_call() {
    for lost in ["INVITE", "183 Session Progress", "PRACK", "200 OK#2", "200 OK#3", "ACK", "BYE"] {
        let run = on_wifi(&[&format!("drop {lost}")]);
        assert!(
            run.titled("Call failed").is_empty() && run.sent("BYE").len() == 1,
            "{lost}\n{run}"
        );
        assert_eq!(run.broken(), [""; 0], "{lost}\n{run}");
    }
    assert_call_completes(&run(FLOW, &["drop UPDATE"]));
}

#[test]
fn a_prack_for_another_response_gets_481_and_the_ue_cancels() {
    let run = on_wifi(&["edit PRACK/Response Number=7"]);
    let end = [
        "481 Call/Transaction Does Not Exist",
        "CANCEL",
        "200 OK",
        "487 Request Terminated",
        "ACK",
    ];
    assert_eq!(gm(&run, Phase::Main)[8..13], end, "{run}");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn the_far_party_does_not_ring_while_the_precondition_is_unmet() {
    let run = run(FLOW, &["edit UPDATE/curr#1=qos local none"]);
    assert!(run.sent("180 Ringing").is_empty() && run.sent("CANCEL").len() == 1, "{run}");
    assert_eq!(run.broken(), [""; 0], "{run}");
}

#[test]
fn without_a_pcf_no_bearer_comes_and_the_ue_cancels() {
    let text = ON_WIFI.replace("PCF, ", "").replace("  - dial\n", "").replace("hang-up", "dial");
    let run = run_flow(&Flow::parse(&text).unwrap(), &WhatIf::default());
    assert_eq!(run.titled("Call failed")[0].text, "No voice bearer has come.");
    assert!(gm(&run, Phase::Main).ends_with(&[
        "CANCEL",
        "200 OK",
        "487 Request Terminated",
        "ACK"
    ]));
}

#[test]
fn sip_is_lost_when_the_user_plane_would_not_carry_it() {
    let run = on_wifi(&["edit Create Session Response/P-CSCF IPv4 Address=192.0.2.1"]);
    let register = run.0.events.iter().find(|event| event.carries("REGISTER")).unwrap();
    assert_eq!(register.fate, Fate::Lost);
    assert!(register.reasons.last().unwrap().text.contains("no P-CSCF has the address 192.0.2.1"));
    assert_eq!(run.titled("Timer F expires").len(), 1);
}

/// RFC 3261 12, 18.1.2 and 8.1.3.3. Its retransmission is sound.
#[test]
fn a_response_for_another_dialog_or_another_sender_is_discarded() {
    let via = on_wifi(&[]).value("183 Session Progress", "Via");
    let branch = via.split_once(';').unwrap().1;
    for change in [
        "Call-ID=other".to_owned(),
        "From=<sip:other@example.org>;tag=1".to_owned(),
        format!("Via=SIP/2.0/UDP 192.0.2.1:5060;{branch}"),
        format!("Via={via}, SIP/2.0/UDP 192.0.2.1"),
    ] {
        let run = on_wifi(&[&format!("edit 183 Session Progress/{change}")]);
        assert!(run.sent("183 Session Progress")[1].0 < run.sent("PRACK")[0].0, "{change}\n{run}");
        assert_eq!(run.broken(), [""; 0], "{change}\n{run}");
    }
}

#[test]
fn a_later_request_gets_the_status_that_says_why() {
    for (change, status) in [
        // RFC 3262 7.2: the UE copies it into RAck.
        ("183 Session Progress/CSeq=7", "481 Call/Transaction Does Not Exist"),
        // RFC 3261 8.2.2.1, 16.3 and 10.3.
        ("PRACK/Request-URI=sip:other@192.0.2.1", "404 Not Found"),
        ("INVITE/Proxy-Require=sec-agree", "420 Bad Extension"),
        ("REGISTER#3/CSeq=1", "500 Server Internal Error"),
    ] {
        let run = on_wifi(&[&format!("edit {change}")]);
        assert_eq!(run.sent(status).len(), 1, "{change}\n{run}");
    }
}

/// RFC 3262 4.
#[test]
fn only_the_next_rseq_is_acknowledged() {
    for (rseq, pracks) in [(1, 1), (2, 2), (3, 1)] {
        let number = format!("edit 180 Ringing/RSeq={rseq}");
        let run = run(FLOW, &["edit 180 Ringing/Require=100rel", &number]);
        assert_eq!(run.sent("PRACK").len(), pracks, "RSeq {rseq}\n{run}");
    }
}

/// RFC 3262 3.
#[test]
fn a_caller_that_requires_it_gets_the_180_reliably() {
    let run = run(FLOW, &["edit INVITE/Require=100rel"]);
    assert_eq!(run.value("180 Ringing", "RSeq"), "2");
    assert_eq!((run.sent("180 Ringing").len(), run.sent("PRACK").len()), (1, 2), "{run}");
    assert_eq!(run.sent("ACK").len(), 1, "{run}");
}

/// TS 29.500 Table 5.2.7.2-1.
#[test]
fn a_notification_for_an_unknown_context_is_a_bad_request() {
    let notify = "Npcf_PolicyAuthorization_Notify (terminate)";
    let changes = [
        "edit Create Bearer Response/Cause=73",
        &format!("edit {notify} Request/resUri=http://x/y"),
    ];
    let run = run(FLOW, &changes);
    assert_eq!(run.value(&format!("{notify} Response"), ":status"), "400");
}
