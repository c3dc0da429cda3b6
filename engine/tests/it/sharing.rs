//! Scenario files and share links. The fixtures' links were made with Python's zlib, and must
//! open in every later release.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use handover_engine::diagram::{Family, Fold};
use handover_engine::scenario::Changes;
use handover_engine::{Flow, Scenario};

use crate::support::{run, what_if};

const FILE: &str = include_str!("../fixtures/scenarios/format-1.json");
const LINK: &str = include_str!("../fixtures/scenarios/format-1.link");
pub const OWN_FLOW_FILE: &str = include_str!("../fixtures/scenarios/format-1-own-flow.json");
const OWN_FLOW_LINK: &str = include_str!("../fixtures/scenarios/format-1-own-flow.link");

fn scenario(changes: &[&str]) -> Scenario {
    let mut scenario = Scenario::new(Arc::new(Flow::built_in("n3iwf-to-nr").unwrap()));
    scenario.changes = Changes::of(&what_if(changes));
    scenario
}

/// A link with a good sum around any bytes.
fn link_around(json: &[u8]) -> String {
    let body = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(json, 1));
    let sum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(body.as_bytes());
    format!("1.{body}.{sum:08x}")
}

fn refusal(link: &str) -> String {
    Scenario::from_link(link).unwrap_err().cause
}

#[test]
fn format_1_opens_with_all_that_it_holds() {
    let from_file = Scenario::from_file(FILE).unwrap();
    let again =
        [Scenario::from_link(&from_file.to_link()), Scenario::from_file(&from_file.to_file())];
    for scenario in again.into_iter().chain([Ok(from_file), Scenario::from_link(LINK)]) {
        let Scenario { flow, changes, view, step, .. } = scenario.unwrap();
        assert_eq!((&*flow.id, step.as_deref()), ("n3iwf-to-nr", Some("3")));
        let switched_on = [
            "set pdn-type=ipv4v6",
            "edit UL NAS TRANSPORT/Request type=1",
            "remove UL NAS TRANSPORT/S-NSSAI",
        ];
        assert_eq!(changes.what_if(), what_if(&switched_on));
        assert_eq!((changes.edits[2].edit.verb(), changes.edits[2].on), ("drop", false));
        assert!(view.test_case && view.nas_end_to_end && !view.notes);
        assert_eq!(view.folded, [Fold::Procedure("2".into())].into());
        assert_eq!(view.hidden_lanes, ["UDM+HSS".into()].into());
        assert_eq!(view.hidden_families, [Family::Pfcp].into());
        assert_eq!((view.first_step.as_deref(), view.last_step.as_deref()), (Some("2"), Some("4")));
    }
}

#[test]
fn a_link_with_three_edits_is_short_and_gives_the_same_trace() {
    let changes = [
        "edit UL NAS TRANSPORT/Request type=1",
        "edit PFCP Session Establishment Request/Create FAR#2/Apply Action=0x01",
        "drop PDU SESSION ESTABLISHMENT ACCEPT",
    ];
    let link = scenario(&changes).to_link();
    assert!(link.len() < 300, "{link}");
    let trace = Scenario::from_link(&link).unwrap().run().unwrap();
    assert!(trace.to_json() == run("n3iwf-to-nr", &changes).0.to_json());
}

#[test]
fn a_link_opens_on_one_flow_only_if_nothing_of_it_is_lost() {
    let on = |id: &str, link: &str| Scenario::from_link_to(Flow::built_in(id).unwrap(), link);
    let whole = Scenario::from_link(LINK).unwrap();
    assert_eq!(on(&whole.flow.id, LINK).unwrap().to_file(), whole.to_file());
    assert!(on("round-trip", LINK).is_none());
    let commented = include_str!("../fixtures/scenarios/format-1-comments.link");
    for link in [commented, OWN_FLOW_LINK] {
        let id = Scenario::from_link(link).unwrap().flow.id.clone();
        assert!(on(Flow::built_in(&id).map_or("n3iwf-to-nr", |_| &id), link).is_none());
    }
}

#[test]
fn a_flow_of_one_s_own_travels_whole_even_under_a_built_in_id() {
    let from_link = Scenario::from_link(OWN_FLOW_LINK).unwrap();
    assert_eq!(from_link.flow.text, Scenario::from_file(OWN_FLOW_FILE).unwrap().flow.text);
    assert!(from_link.flow.title.starts_with("<b>Bold</b>"));

    let text = format!("# Mine\t\u{1f4e1}\r\n{}", Flow::built_in("n3iwf-to-nr").unwrap().text);
    let link = Scenario::new(Arc::new(Flow::parse(&text).unwrap())).to_link();
    assert_eq!(Scenario::from_link(&link).unwrap().flow.text, text);
}

#[test]
fn every_cut_and_every_changed_character_is_told() {
    let link = scenario(&["drop RRCSetup"]).to_link();
    for at in 0..link.len() {
        assert_eq!(refusal(&link[..at]), "the link is cut short", "{at}");
        let other = if &link[at..=at] == "a" { "b" } else { "a" };
        let cause = refusal(&format!("{}{other}{}", &link[..at], &link[at + 1..]));
        assert!(cause.starts_with("the link is "), "{at}: {cause}");
    }
    assert_eq!(refusal(&link.replacen("1.", "2.", 1)), "unknown scenario format 2");
}

#[test]
fn a_link_outlives_mail_and_prose() {
    let link = scenario(&["drop RRCSetup"]).to_link();
    let (start, end) = link.split_at(30);
    for address in [
        format!("https://wiki.example/?embed=1&s={link}&theme=dark"),
        format!("<https://wiki.example/#s={start}\r\n {end}>"),
        format!("(see page.html#s={link})."),
    ] {
        assert_eq!(Scenario::from_link(&address).unwrap().changes.edits.len(), 1, "{address}");
    }
}

#[test]
fn a_link_that_inflates_past_the_limit_is_refused() {
    let padded = |spaces| {
        link_around(format!("{{\"flow\":\"n3iwf-to-nr\"{}}}", " ".repeat(spaces)).as_bytes())
    };
    assert!(Scenario::from_link(&padded(1000)).is_ok());
    let error = Scenario::from_link(&padded(4 << 20)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the link inflates past the limit\n  hint: a scenario holds at most 4 MiB"
    );
}

#[test]
fn a_mistake_in_a_file_is_named() {
    for (right, wrong, message) in [
        ("\"edits\"", "\"edit\"", "line 6, column 8: unknown field `edit`"),
        ("\"format\": 1", "\"format\": 2, \"new\": 0", "unknown scenario format 2"),
        ("n3iwf-to-nr", "n3iwf-to-n", "did you mean \"n3iwf-to-nr\"?"),
        ("\"flow\": \"n3iwf-to-nr\",", "", "needs exactly one flow"),
        ("\"flow\": \"n3iwf-to-nr\"", "\"flow-text\": [\"format: 9\"]", "line 1 of its flow"),
        ("\"off\": true", "\"edit\": \"A/B=1\"", "exactly one thing"),
        ("Request type=1", "Request type", "it has no value"),
        ("\"3\"\n}", "", "it is cut short"),
    ] {
        let text = FILE.replacen(right, wrong, 1);
        assert!(Scenario::is_file(&text));
        let error = Scenario::from_file(&text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(!Scenario::is_file("{ \"format\": 1, \"id\": \"scenario\" }"));
}

#[test]
fn what_no_longer_applies_is_reported_and_kept() {
    let mut stale = scenario(&["drop RRCSetup", "edit ATTACH REQUEST/EPS attach type=1"]);
    stale.changes.edits[0].on = false;
    stale.step = Some("99".into());
    let opened = Scenario::from_link(&stale.to_link()).unwrap();
    let problems = opened.problems(&opened.run().unwrap());
    assert!(problems[0].starts_with("edit 'ATTACH REQUEST/EPS attach type=1' has no effect"));
    assert_eq!(problems[1..], ["this run has no step 99"]);
    assert_eq!(opened.changes, stale.changes);
}

#[test]
fn every_event_has_a_name_that_finds_it() {
    let trace = scenario(&[]).run().unwrap();
    for event in 0..trace.events.len() {
        assert_eq!(trace.event_at(&trace.step_at(event)), Some(event));
    }
    assert!(trace.events[trace.event_at("3").unwrap()].carries("UL NAS TRANSPORT"));
    assert_eq!(["", "event-0", "event-9999"].map(|step| trace.event_at(step)), [None; 3]);
}
