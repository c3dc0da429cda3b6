//! The EPS NAS of real cores.

use handover_wire::naseps::*;
use handover_wire::schema::{UNDECODED, UNKNOWN};
use handover_wire::{Content, Value, dissect};

use crate::support::corpus;

fn check(capture: &str) {
    let Some(pdus) = corpus::pdus(capture, "nas-eps") else { return };
    let fields = ["-e", "nas_eps.nas_msg_emm_type", "-e", "nas_eps.nas_msg_esm_type"];
    let types =
        corpus::tshark(capture, &[&["-Y", "nas-eps", "-T", "fields"], &fields[..]].concat())
            .unwrap();
    let mut expected: Vec<_> =
        types.split([',', '\t', '\n']).filter(|code| !code.is_empty()).collect();
    let (mut found, mut ies, mut opaque) = (Vec::new(), 0, Vec::new());
    for pdu in &pdus {
        for layer in dissect(Content::Any(&NAS_EPS), &pdu.bytes) {
            let message = layer.message;
            assert_eq!(message.diagnostics, [], "frame {}:\n{}", pdu.frame, message.root);
            assert_eq!(message.encode(), Ok(layer.bytes), "frame {}", pdu.frame);
            found.extend(message.get(&MESSAGE_TYPE).map(|code| format!("0x{code:02x}")));
            for ie in message.children.iter().filter(|ie| {
                ie.bits.start >= message.find(&MESSAGE_TYPE).map_or(0, |last| last.bits.end)
                    && !ie.def.spare
            }) {
                let is_octets = [&RAND, &AUTN, &RES, &AUTS, &ESM_MESSAGE_CONTAINER]
                    .iter()
                    .any(|own| own.def == *ie.def);
                let unread =
                    ie.def == &UNKNOWN || ie.children.iter().any(|part| part.def == &UNDECODED);
                ies += 1;
                if unread || matches!(ie.value, Value::Bytes(_)) && !is_octets {
                    opaque.push(ie.name().to_owned());
                }
            }
        }
    }
    expected.sort_unstable();
    found.sort_unstable();
    assert_eq!(found, expected);
    println!("{capture}: {} PDUs, {ies} IEs, as bytes: {opaque:?}", pdus.len());
    assert!(opaque.len() * 20 <= ies, "of {ies} IEs, these are bytes: {opaque:?}");
}

#[test]
fn magma_roaming() {
    check("lte-magma-s8-roaming-attach-service-request.pcapng");
}

#[test]
fn open5gs_handovers() {
    check("lte-open5gs-attach-s1-x2-handover-cups.pcapng");
}

#[test]
fn open5gs_volte() {
    check("volte-open5gs-call-dedicated-bearer.pcapng");
}
