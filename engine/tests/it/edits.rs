//! The tap: which message an edit reaches, and what is recomputed.

use handover_engine::Flow;
use handover_engine::trace::{EditOutcome, Fate};

use crate::support::{run, value, what_if};

const FLOW: &str = "n3iwf-to-nr";
const REQUEST: &str = "PDU SESSION ESTABLISHMENT REQUEST";

fn outcomes(changes: &[&str]) -> Vec<EditOutcome> {
    Flow::built_in(FLOW).unwrap().run(&what_if(changes)).unwrap().edits
}

#[test]
fn a_changed_nas_message_counts_once_and_travels_on_changed() {
    let run = run(FLOW, &["edit pdu_session-establishment request/PTI=77"]);
    let hops = run.sent(REQUEST);
    let values: Vec<_> =
        hops.iter().map(|(_, event)| value(event, REQUEST, "PTI").unwrap()).collect();
    assert_eq!(values[..3], ["77", "77", "77"]);
    assert_eq!(hops[..3].iter().map(|(_, event)| event.edits.len()).collect::<Vec<_>>(), [1, 0, 0]);
    let [EditOutcome::Unmatched(why)] = &outcomes(&[&format!("drop {REQUEST}#2")])[..] else {
        panic!()
    };
    assert!(why.contains("sent only once"), "{why}");
}

#[test]
fn integrity_codes_are_recomputed_unless_they_are_what_was_edited() {
    let reaches_the_smf =
        |change: &str| run(FLOW, &[change]).between("AMF", "SMF", REQUEST)[0].1.time_ms;
    let at_once = reaches_the_smf("edit UL NAS TRANSPORT/DNN=INTERNET");
    // The AMF discards the first try, and T3580 is 16 s (TS 24.501 10.3).
    assert_eq!(
        reaches_the_smf("edit UL NAS TRANSPORT/Message authentication code=0x00000001"),
        at_once + 16_000
    );
}

#[test]
fn an_edit_inside_the_ike_sa_keeps_its_checksum_valid() {
    let run = run(FLOW, &["edit preamble:REGISTRATION REQUEST/FOR=0"]);
    assert!(run.0.events.iter().all(|event| event.title != "Discarded"), "{run}");
    assert!(run.0.events.iter().any(|event| event.carries("AUTHENTICATION RESPONSE")));
}

#[test]
fn a_refused_edit_gives_the_range_and_leaves_the_others_standing() {
    let outcomes =
        outcomes(&["edit UL NAS TRANSPORT/Request type=8", "drop REGISTRATION COMPLETE"]);
    assert!(
        matches!(&outcomes[0], EditOutcome::Refused(why) if why.contains("0 to 7")),
        "{outcomes:?}"
    );
    assert_eq!(outcomes[1], EditOutcome::Applied);
}

#[test]
fn an_edit_that_matches_nothing_says_what_would() {
    let problem = |change| outcomes(&[change])[0].problem().unwrap().to_owned();
    assert!(problem("drop UL NAS TRANSPROT").contains("Did you mean \"UL NAS TRANSPORT\""));
    assert!(problem("drop IKE_SA_INIT request").contains("write preamble:IKE_SA_INIT request"));
    assert!(
        problem("edit UL NAS TRANSPORT/Requst type=1").contains("Did you mean \"Request type\"")
    );
}

#[test]
fn every_sending_can_be_dropped_and_each_is_still_an_event() {
    let run = run(FLOW, &[&format!("drop {REQUEST}#*")]);
    // The first try and four retransmissions (TS 24.501 6.4.1.6).
    assert_eq!(run.0.events.iter().filter(|event| event.fate == Fate::Dropped).count(), 5, "{run}");
}

#[test]
fn a_protocol_prefix_tells_namesakes_apart() {
    let run = run(FLOW, &["drop nr-rrc:SecurityModeCommand"]);
    let (index, dropped) =
        run.0.events.iter().enumerate().find(|(_, event)| event.fate == Fate::Dropped).unwrap();
    assert_eq!(dropped.layers().len(), 1);
    assert_eq!(run.0.selector(index, 0).unwrap(), "nr-rrc:SecurityModeCommand");
}

#[test]
fn the_parameters_of_authentication_go_by_their_short_names() {
    let zeros = "00".repeat(16);
    for ie in [
        "AUTHENTICATION REQUEST/RAND",
        "AUTHENTICATION REQUEST/AUTN",
        "AUTHENTICATION RESPONSE/RES*",
    ] {
        let run = run(FLOW, &[&format!("edit {ie}=0x{zeros}")]);
        assert_eq!(run.between("gNB", "UE", "AUTHENTICATION REJECT").len(), 1, "{run}");
    }
}

#[test]
fn a_slash_in_a_message_name_may_be_written_or_left_out() {
    for name in ["EAP-Response/5G-NAS#2", "EAP-Response 5G-NAS#2"] {
        assert_eq!(
            outcomes(&[&format!("edit preamble:{name}/Identifier=9")]),
            [EditOutcome::Applied]
        );
        assert_eq!(outcomes(&[&format!("drop preamble:{name}")]), [EditOutcome::Applied]);
    }
}

#[test]
fn an_edit_that_makes_nodes_loop_ends_at_the_event_bound() {
    // Each end answers an unknown message type with 5GMM STATUS (TS 24.501 7.4), which is garbled too.
    let garble = |message| format!("edit {message}/Message type=0x7f");
    let run = run(FLOW, &[&garble("REGISTRATION ACCEPT"), &garble("5GMM STATUS#*")]);
    assert!(run.0.findings[0].text.contains("stopped at 4000 events"));
    assert!(run.broken().contains(&"procedure-complete"));
}
