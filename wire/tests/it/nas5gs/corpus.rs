//! Every NAS message of the real captures.

use handover_wire::nas5gs::*;
use handover_wire::schema::{UNDECODED, UNKNOWN};
use handover_wire::{Content, dissect, hex_text};

use crate::support::corpus;

/// Asserts that each message, nested ones too, is read whole, encodes back to the same bytes, and has
/// the type that tshark gives it.
fn assert_round_trips(capture: &str) {
    let Some(pdus) = corpus::pdus(capture, "nas-5gs") else { return };
    let mut types = Vec::new();
    for pdu in &pdus {
        let layers = dissect(Content::Any(&NAS_5GS), &pdu.bytes);
        for layer in layers.iter().filter(|layer| layer.content == Content::Any(&NAS_5GS)) {
            let message = &layer.message;
            let place = format!("frame {} {}\n{}", pdu.frame, hex_text(&layer.bytes), message.root);
            assert_eq!(message.encode().as_ref(), Ok(&layer.bytes), "{place}");
            assert_eq!(message.diagnostics, [], "{place}");
            for ie in &message.children {
                assert!(ie.def != &UNKNOWN && ie.def != &UNDECODED, "{place}");
            }
            types.push((pdu.frame, u64::from(message.kind.code)));
        }
    }
    let fields = "-Y nas-5gs -T fields -e frame.number -e nas_5gs.mm.message_type -e nas_5gs.sm.message_type";
    let listing = corpus::tshark(capture, &fields.split(' ').collect::<Vec<_>>()).unwrap();
    let mut expected = Vec::new();
    for (frame, codes) in listing.lines().map(|line| line.split_once('\t').unwrap()) {
        let codes = codes.split(['\t', ',']).filter_map(|code| code.strip_prefix("0x"));
        expected.extend(
            codes.map(|code| (frame.parse().unwrap(), u64::from_str_radix(code, 16).unwrap())),
        );
    }
    println!("{capture}: tshark names {} messages", expected.len());
    // Wireshark lists some nested messages as PDUs of their own, so they are met twice here.
    for list in [&mut types, &mut expected] {
        list.sort_unstable();
        list.dedup();
    }
    assert_eq!(types, expected);
}

#[test]
fn free5gc_with_its_sbi_multiparts() {
    assert_round_trips("5g-free5gc-registration-pdu-sbi-pfcp.pcapng");
}

#[test]
fn open5gs_test_suite() {
    assert_round_trips("5g-open5gs-registration-test-suite.pcapng");
}

#[test]
fn srsran() {
    assert_round_trips("5g-srsran-ngap-user-dlt152.pcap");
}

#[test]
fn n3iwf() {
    assert_round_trips("wifi-n3iwf-ikev2-registration-pdu.pcapng");
}
