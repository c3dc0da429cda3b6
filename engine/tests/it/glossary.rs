//! The glossary has all that the built-in flows say and send, and finds it in a text.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use handover_engine::glossary::{pieces, search};
use handover_engine::inspect::Inspection;
use handover_engine::training::Lesson;
use handover_engine::{Flow, Trace, WhatIf};
use handover_wire::PROTOCOLS;

use crate::support::preset;

/// Of every flow and every preset.
static RUNS: LazyLock<Vec<Trace>> = LazyLock::new(|| {
    let mut runs = Vec::new();
    for flow in Flow::all().unwrap() {
        runs.push(flow.run(&WhatIf::default()).unwrap());
        runs.extend(flow.presets.iter().map(|preset| flow.run(&preset.what_if).unwrap()));
    }
    runs
});

/// What a reader of Wireshark needs no help with, and the misprints that errata quote.
const NO_TERMS: &str = "3GPP 2G 3G 4G 5G TS TR RFC ID IP IPv4 IPv6 TCP UDP DNS URI HTTP JSON WiFi \
    SUCCESS INACTIVE RELEASED TBD NGC";

fn terms(text: &str) -> Vec<&str> {
    pieces(text).into_iter().filter_map(|(piece, entry)| entry.map(|_| piece)).collect()
}

#[test]
fn the_first_use_of_a_term_is_found_as_a_whole_word_and_at_its_longest() {
    let text = "The S-GW’s F-TEIDs → the “MME”, on S1-MME; MMEs, SAFE, IKE_AUTH, N11, other. É N1";
    assert_eq!(terms(text), ["S-GW", "F-TEIDs", "MME", "S1-MME", "IKE_AUTH", "N11", "N1"]);
    assert_eq!(pieces(text).into_iter().map(|(piece, _)| piece).collect::<String>(), text);
    assert_eq!(pieces(""), []);
}

#[test]
fn each_entry_is_whole_and_no_two_share_a_name() {
    let mut names = BTreeSet::new();
    for entry in search("") {
        assert!(entry.meaning.ends_with('.') && !entry.source.is_empty(), "{entry:?}");
        for name in entry.names.split(", ") {
            assert!(names.insert(name.to_owned()), "{name} has two entries");
        }
    }
}

#[test]
fn a_search_gives_what_it_names_first_and_finds_a_cause_by_its_number() {
    assert_eq!(search("far")[0].expansion, "Forwarding Action Rule");
    let found = search("5gsm #54");
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].expansion, "PDU session does not exist");
    assert_eq!(search("gNB banana"), []);
}

#[test]
fn each_node_and_interface_has_an_entry() {
    for run in RUNS.iter() {
        let nodes = run.lanes.iter().flat_map(|lane| lane.name.split('+'));
        let interfaces = run.events.iter().map(|event| event.interface);
        for name in nodes.chain(interfaces).filter(|name| !name.is_empty()) {
            assert_eq!(terms(name), [name]);
        }
    }
}

/// A word of mostly capitals and digits, such as "eNB", "QoS" and "N26", but not a step's number.
fn is_acronym(word: &str) -> bool {
    let count = |test: fn(&u8) -> bool| word.bytes().filter(test).count();
    let is_numbered = word.starts_with(['N', 'S', 'T']) && count(u8::is_ascii_digit) > 0;
    (count(u8::is_ascii_uppercase) > 1 || is_numbered && word.len() > 1 && word != "T0")
        && count(u8::is_ascii_lowercase) <= 2
        && !word.contains('_')
}

#[test]
fn each_acronym_in_the_flows_texts_and_the_nodes_reasons_has_an_entry() {
    let (flows, lessons) = (Flow::all().unwrap(), Lesson::path().unwrap());
    let mut texts: BTreeSet<&str> = BTreeSet::new();
    for lesson in &lessons {
        texts.extend(lesson.tour.iter().map(|stop| stop.text.as_str()));
        texts.extend(lesson.exercises.iter().flat_map(|own| [&*own.text, &*own.explanation]));
    }
    for flow in &flows {
        texts.insert(&flow.summary);
        texts.extend(flow.presets.iter().map(|preset| preset.text.as_str()));
    }
    for run in RUNS.iter() {
        texts.extend(run.verdicts.iter().map(|verdict| verdict.text.as_str()));
        texts.extend(run.events.iter().flat_map(|e| &e.reasons).map(|why| why.text.as_str()));
        for step in &run.steps {
            texts.insert(&step.text);
            texts.extend(step.rows.iter().map(|row| row.text.as_str()));
            texts.extend(step.errata.iter().flat_map(|own| [&*own.modelled, &*own.why]));
        }
    }
    // The names of NAS messages and SIP methods are English, in capitals.
    let messages = PROTOCOLS.iter().flat_map(|protocol| protocol.messages);
    let plain = messages.flat_map(|kind| kind.def.name.split(' '));
    let plain: BTreeSet<&str> = plain.chain(NO_TERMS.split(' ')).chain(["OK"]).collect();
    let mut missing = BTreeSet::new();
    for text in texts {
        for (piece, _) in pieces(text).into_iter().filter(|(_, entry)| entry.is_none()) {
            let words = piece.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
            for word in words.filter(|word| terms(word).is_empty()) {
                let is_plain = |part: &str| plain.contains(part.trim_end_matches('s'));
                missing.extend(word.split('-').filter(|part| is_acronym(part) && !is_plain(part)));
            }
        }
    }
    assert!(missing.is_empty(), "add {missing:?} to engine/src/glossary/terms.txt");
}

#[test]
fn each_cause_that_is_sent_has_a_meaning() {
    const ALSO: [&str; 5] =
        ["Result-Code", "Experimental-Result-Code", "Status-Code", ":status", "failureCode"];
    let (mut seen, mut missing, mut explained) = (BTreeSet::new(), BTreeSet::new(), 0);
    for run in RUNS.iter() {
        for (index, event) in run.events.iter().enumerate() {
            if !event.pdu.as_ref().is_some_and(|pdu| seen.insert(&pdu.bytes)) {
                continue;
            }
            for tree in Inspection::of(run, index).trees {
                for (place, ie) in tree.ies.iter().enumerate() {
                    // RFC 7296 3.10.1: the types below 16384 are errors.
                    let code = ie.summary.rsplit('(').next().unwrap().trim_end_matches(')');
                    let is_error = ie.name == "Notify Message Type"
                        && code.parse().is_ok_and(|code: u16| code < 16_384);
                    let is_cause = ie.name.to_lowercase().ends_with("cause")
                        || ALSO.contains(&ie.name.as_str())
                        || is_error;
                    if is_cause && tree.meaning(place).is_some() {
                        explained += 1;
                    } else if is_cause && !ie.summary.is_empty() {
                        missing.insert(format!("{} {}: {}", tree.protocol, ie.name, ie.summary));
                    }
                }
            }
        }
    }
    assert!(missing.is_empty(), "add {missing:#?} to engine/src/glossary/");
    assert!(explained > 100, "{explained}");
}

/// The meanings of all the IEs in the first sending of a message.
fn meanings(flow: &str, id: &str, message: &str) -> Vec<&'static str> {
    let run = preset(flow, id);
    let trees = Inspection::of(&run.0, run.sent(message)[0].0).trees;
    trees.iter().flat_map(|tree| (0..tree.ies.len()).filter_map(|ie| tree.meaning(ie))).collect()
}

#[test]
fn a_number_means_what_its_own_protocol_says() {
    // 90 is "Payload was not forwarded" in TS 24.501, and "Unable to page UE" in TS 29.274.
    let returned = meanings("n3iwf-to-nr", "unknown-session-without-dnn", "DL NAS TRANSPORT");
    assert!(matches!(returned[..], [only] if only.contains("payload")), "{returned:?}");
    // N26 has only the number of the S1AP cause: 11 is unknown-targetID in TS 36.413.
    let relayed =
        meanings("eps-fallback-handover", "unknown-target", "Forward Relocation Response");
    assert!(relayed.iter().any(|text| text.contains("target's identity")), "{relayed:?}");
}
