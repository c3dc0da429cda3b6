//! Every description of NR RRC and LTE RRC, held against pycrate's compiled ASN.1.

use handover_wire::PROTOCOLS;

use crate::support::{pycrate, samples};

const SEEDS: u64 = 8;

fn assert_agrees(protocol: &str) {
    let kinds = PROTOCOLS
        .iter()
        .filter(|candidate| candidate.name == protocol)
        .flat_map(|protocol| protocol.messages);
    let messages: Vec<_> =
        kinds.flat_map(|kind| (0..SEEDS).map(|seed| samples::full(kind, seed))).collect();
    assert!(!messages.is_empty());
    pycrate::assert_agrees(&messages);
}

#[test]
fn pycrate_reads_nr_rrc_as_we_do() {
    assert_agrees("nr-rrc");
}

#[test]
fn pycrate_reads_lte_rrc_as_we_do() {
    assert_agrees("lte_rrc");
}
