//! Every description of NR RRC and LTE RRC, held against pycrate's compiled ASN.1.

use handover_wire::{Kind, PROTOCOLS, nrrrc};

use crate::support::{pycrate, samples};

const SEEDS: u64 = 8;

/// The outermost ASN.1 type of a kind's bytes.
fn asn1_type(kind: &Kind) -> String {
    let module = match kind.protocol.name {
        "nr-rrc" => "RRCNR.NR_RRC_Definitions",
        _ if kind.def.name.starts_with("Handover") => "RRCLTE.EUTRA_InterNodeDefinitions",
        _ => "RRCLTE.EUTRA_RRC_Definitions",
    };
    match kind.protocol.message_type.and(kind.protocol.dissector.split_once('.')) {
        Some((_, channel)) => {
            format!("{module}.{}-Message", channel.to_uppercase().replace('.', "-"))
        }
        None => format!("{module}.{}", kind.def.name),
    }
}

fn assert_agrees(protocol: &str) {
    let protocols = PROTOCOLS.iter().filter(|candidate| candidate.name == protocol);
    let mut cases = Vec::new();
    for kind in protocols.flat_map(|protocol| protocol.messages) {
        for seed in 0..SEEDS {
            let mut message = samples::full(kind, seed);
            if message.is(&nrrrc::SIB1) {
                // The one message whose alternative in c1 is not named after it.
                message.label = Some("systemInformationBlockType1".into());
            }
            cases.push((asn1_type(kind), message));
        }
    }
    assert!(!cases.is_empty());
    pycrate::assert_agrees(false, &cases);
}

#[test]
fn pycrate_reads_nr_rrc_as_we_do() {
    assert_agrees("nr-rrc");
}

#[test]
fn pycrate_reads_lte_rrc_as_we_do() {
    assert_agrees("lte_rrc");
}
