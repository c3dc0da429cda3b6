//! The checks that NGAP and S1AP have in common.

use handover_wire::schema::{UNDECODED, UNKNOWN};
use handover_wire::{Content, Fault, Message, Protocol, dissect, hex_text, same_name};

use super::{corpus, pycrate, samples, tshark};

const SEEDS: u64 = 8;

/// The shortest HandoverPreparationInformation of TS 36.331: no capabilities, nothing optional.
pub const RRC_PREPARATION: &[u8] = &[0, 0];

/// Holds every description against pycrate's compiled ASN.1. `contained` is the protocol's second one.
pub fn assert_pycrate_agrees(protocol: &Protocol, contained: &Protocol) {
    let kinds = protocol.messages.iter().chain(contained.messages);
    let samples = kinds.flat_map(|kind| (0..SEEDS).map(|seed| samples::full(kind, seed.pow(7))));
    pycrate::assert_agrees(&samples.collect::<Vec<Message>>());
}

/// Sends every procedure code with every PDU type, and compares the names that tshark knows.
pub fn assert_messages_are_named_as_in_tshark(protocol: &Protocol) {
    let empty = |index: u16| vec![(index % 3) as u8 * 0x20, (index / 3) as u8, 0, 3, 0, 0, 0];
    let pdus: Vec<_> = (0..3 * 90).map(|index| (protocol.dissector, empty(index))).collect();
    let names = tshark::run(tshark::capture(&pdus), &["-T", "fields", "-e", "_ws.col.Info"]);
    let mut compared = 0;
    for ((_, bytes), name) in pdus.iter().zip(names.lines()) {
        let name = name.split(['[', ' ']).next().unwrap();
        let message = protocol.decode(bytes);
        if !name.is_empty() {
            assert!(same_name(message.name(), name), "{} is {name} to tshark", message.name());
            assert!(!message.has_fault(Fault::UnknownMessage));
            compared += 1;
        }
    }
    assert!(compared > 90, "tshark named only {compared}");
    assert!(protocol.decode(&empty(3 * 200)).has_fault(Fault::UnknownMessage));
}

/// Every PDU in the captures, and all of this protocol inside it, decodes and encodes again.
pub fn assert_reads_captures(protocol: &'static Protocol, captures: &[&str]) {
    let (mut messages, mut ies, mut as_bytes, mut shortened) = (0, 0, 0, 0);
    for capture in captures {
        let Some(pdus) = corpus::pdus(capture, protocol.name) else { return };
        // Wireshark also calls a bare transfer in an SBI body "ngap".
        let filter = format!("{}.procedureCode", protocol.name);
        let frames = corpus::tshark(
            capture,
            &["-Y", &filter, "-T", "fields", "-e", "frame.number", "-e", "_ws.col.Info"],
        )
        .unwrap();
        for (frame, info) in frames.lines().filter_map(|line| line.split_once('\t')) {
            for pdu in pdus.iter().filter(|pdu| Ok(pdu.frame) == frame.parse()) {
                let layers = dissect(Content::Any(protocol), &pdu.bytes);
                let outermost = &layers[0].message;
                let place = format!("{capture}, frame {frame}:\n{}", outermost.root);
                assert!(
                    info.replace('-', "").contains(&outermost.name().replace('-', "")),
                    "{info} in {place}"
                );
                messages += 1;
                ies += outermost.children.len() - 1;
                as_bytes += outermost
                    .children
                    .iter()
                    .filter(|ie| ie.def == &UNKNOWN || ie.def == &UNDECODED)
                    .count();
                for layer in
                    layers.iter().filter(|layer| layer.content.protocol().name == protocol.name)
                {
                    assert_eq!(layer.message.defect(), None, "{place}");
                    let again = layer.message.encode().unwrap();
                    if again != layer.bytes {
                        // Some senders give an integer more octets than it needs; we write the fewest.
                        assert!(
                            again.len() < layer.bytes.len(),
                            "{} from {place}",
                            hex_text(&again)
                        );
                        assert_eq!(
                            layer.content.decode(&again).root,
                            layer.message.root,
                            "{place}"
                        );
                        shortened += 1;
                    }
                }
            }
        }
    }
    println!(
        "{}: {messages} messages, {shortened} shortened, {as_bytes} of {ies} top-level IEs left as bytes",
        protocol.name
    );
    assert!(ies > 0 && as_bytes * 20 <= ies);
}
