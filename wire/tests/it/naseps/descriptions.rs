//! Every description against both independent decoders.

use handover_wire::naseps::*;
use handover_wire::{Kind, Message, Value, hex_text, same_name};

use crate::support::{python, samples, tshark};

/// Each EMM and ESM message with all its IEs, as decoded from its bytes.
fn full_messages(left_out: &[&str]) -> Vec<(Message, Vec<u8>)> {
    let inner = ESM_DUMMY_MESSAGE.build().encode().unwrap();
    let sample = |kind: &'static Kind, seed| {
        let mut message = samples::full(kind, seed);
        if message.has(&ESM_MESSAGE_CONTAINER) {
            message.set(&ESM_MESSAGE_CONTAINER, &inner);
        }
        if message.has(&REPLAYED_NAS_MESSAGE_CONTAINER) {
            message.set(&REPLAYED_NAS_MESSAGE_CONTAINER, &DETACH_ACCEPT.build().encode().unwrap());
        }
        // Wireshark tells the direction of a detach by its length, which a short made-up IMSI upsets.
        if message.has(&EPS_MOBILE_IDENTITY) && message.has(&IMSI) {
            message.set(&IMSI, "001010123456789");
        }
        message.children.retain(|ie| !left_out.contains(&ie.name()));
        // Made-up contents would not parse where we keep an IE as bytes and the other decoder does not.
        for ie in
            message.children.iter_mut().filter(|ie| ie.name() == "Extended emergency number list")
        {
            ie.value = Value::Bytes(vec![0, 1, 0x21, 0]);
        }
        let bytes = message.encode().unwrap();
        (NAS_EPS.decode(&bytes), bytes)
    };
    let kinds = NAS_EPS.messages.iter().filter(|kind| kind.def.clause.starts_with("TS 24.301"));
    kinds.flat_map(|kind| (0..3).map(|seed| sample(kind, seed))).collect()
}

#[test]
fn wireshark_names_each_message_alike_and_reads_it_to_the_end() {
    // A made-up count of spare bits does not suit a made-up name.
    let messages = full_messages(&["Full name for network", "Short name for network"]);
    let pdus: Vec<_> = messages.iter().map(|(_, bytes)| ("nas-eps_plain", bytes.clone())).collect();
    let fields = ["_ws.col.Info", "_ws.malformed", "nas_eps.extraneous_data"];
    let arguments: Vec<_> =
        ["-T", "fields"].into_iter().chain(fields.iter().flat_map(|name| ["-e", name])).collect();
    let output = tshark::run(tshark::capture(&pdus), &arguments);
    assert_eq!(output.lines().count(), messages.len());
    for (index, (line, (message, _))) in output.lines().zip(&messages).enumerate() {
        let (info, complaints) = line.split_once('\t').unwrap();
        let name = info.split([',', '(']).next().unwrap();
        assert!(
            same_name(name, message.name()) && complaints.trim().is_empty(),
            "{line}\n{}\n{}",
            message.root,
            tshark::run(tshark::capture(&pdus[index..=index]), &["-V"])
        );
    }
}

#[test]
fn pycrate_finds_the_same_optional_ies() {
    // pycrate lets the first swallow what follows, and has IEI 5C for the second in SERVICE REJECT.
    let messages = full_messages(&["Additional information requested", "T3346 value"]);
    let input: String = messages.iter().map(|(_, bytes)| hex_text(bytes) + "\n").collect();
    let output = python::run("nas_eps.py", input);
    assert_eq!(output.lines().count(), messages.len());
    for (line, (message, bytes)) in output.lines().zip(&messages) {
        let tagged = message.children.iter().filter(|ie| ie.tag.is_some());
        let mut ours: Vec<_> =
            tagged.map(|ie| hex_text(&bytes[ie.bits.start / 8..ie.bits.end / 8])).collect();
        ours.sort_unstable();
        assert_ne!(line, "unreadable", "{}\n{}", hex_text(bytes), message.root);
        assert_eq!(line.split(' ').skip(1).collect::<Vec<_>>(), ours, "{}", message.root);
    }
}
