//! Every description against pycrate's and Wireshark's: the same IEs, and the same fields inside them.

use std::ops::Range;

use handover_wire::nas::eps_qos::{APN_AMBR, EPS_QOS};
use handover_wire::nas::tft::{FilterComponents, RULE_FILTER_CONTENTS, TFT};
use handover_wire::nas5gs::*;
use handover_wire::schema::{Shape, Size};
use handover_wire::{Field, Message, hex_text};
use serde_json::Value;

use crate::support::{layout, python, samples};

/// Where pycrate 0.8.1 departs from the tables of TS 24.501, or is older than they are. Wireshark
/// confirms the re-attempt indicator and the flow label.
const PYCRATE_DIFFERS: [&str; 8] = [
    "REGISTRATION REQUEST: N5GC indication",
    "REGISTRATION REQUEST: Requested NB-N1 mode DRX parameters",
    "REGISTRATION ACCEPT: Extended rejected NSSAI",
    "DEREGISTRATION REQUEST: NAS message container",
    "ESTABLISHMENT REJECT: ATSSS container",
    "ESTABLISHMENT REJECT: Re-attempt indicator",
    "MODIFICATION REJECT: Re-attempt indicator",
    ": Label at",
];

fn span(element: &Value) -> Range<usize> {
    element["start"].as_u64().unwrap() as usize..element["end"].as_u64().unwrap() as usize
}

fn disagreements(message: &Message, theirs: &Value) -> Vec<String> {
    let Some(fields) = theirs["fields"].as_array() else { return vec![theirs.to_string()] };
    let ies = theirs["ies"].as_array().unwrap();
    let mut found = Vec::new();
    for ie in message.children.iter().filter(|ie| ie.tag.is_some()) {
        let same = ies.iter().find(|other| span(other) == ie.bits);
        // pycrate calls an IE that it does not know "_T_" and its IEI.
        if same.is_none_or(|other| other["name"].as_str().unwrap().starts_with('_')) {
            found.push(format!("{} is not an IE there", ie.name()));
        }
    }
    let cuts_a_field = |bit: usize| {
        let cut = |other: &&Value| span(other).start < bit && bit < span(other).end;
        fields.iter().filter(|other| other["unread"] == false).find(cut)
    };
    message.walk(&mut |_, field: &Field| {
        if matches!(field.def.shape, Shape::Number(_)) && !field.def.spare {
            let Range { start, end } = field.content;
            if let Some(other) = cuts_a_field(start).or(cuts_a_field(end)) {
                found.push(format!("{} at {start}..{end} cuts {other}", field.name()));
            }
        }
    });
    found
}

#[test]
fn pycrate_finds_every_ie_and_field_in_the_same_place() {
    // pycrate reads test control messages only as EPS NAS.
    let kinds = NAS_5GS.messages.iter().filter(|kind| !(0x80..=0x87).contains(&kind.code));
    let encoded: Vec<Vec<u8>> = kinds
        .flat_map(|kind| (0..2).map(|seed| samples::full(kind, seed).encode().unwrap()))
        .collect();
    let input: String = encoded.iter().map(|bytes| hex_text(bytes) + "\n").collect();
    let output = python::run("nas5gs_layout.py", input);
    assert_eq!(output.lines().count(), encoded.len());
    let mut found = Vec::new();
    for (bytes, line) in encoded.iter().zip(output.lines()) {
        let message = NAS_5GS.decode(bytes);
        let problems = disagreements(&message, &serde_json::from_str(line).unwrap());
        found.extend(problems.iter().map(|problem| format!("{}: {problem}", message.name())));
    }
    found.retain(|problem| !PYCRATE_DIFFERS.iter().any(|known| problem.contains(known)));
    assert!(found.is_empty(), "{}", found.join("\n"));
}

/// Wireshark looks into opaque IEs and stops at a QoS rule that makes no sense, so made-up ones go.
/// So do the IEs that the tests of EPS NAS and of ATSSS check.
fn make_plausible(field: &mut Field) {
    let shared = [
        &ATSSS_CONTAINER,
        &EPCO_UPLINK,
        &EPCO_DOWNLINK,
        &TFT,
        &EPS_QOS,
        &APN_AMBR,
        &S1_UE_NETWORK_CAPABILITY,
        &REPLAYED_S1_UE_SECURITY_CAPABILITIES,
    ];
    let def = field.def;
    field.children.retain(|child| {
        let tagged = def.member(child.def).is_some_and(|member| member.tag.is_some());
        let opaque = matches!(&child.def.shape, Shape::Octets(octets) if octets.size == Size::ANY);
        !(tagged && opaque && child.value.bytes().is_some()
            || shared.iter().any(|ie| &ie.def == child.def))
    });
    if def == &QOS_RULE.def && field.has(&PACKET_FILTER) {
        field.set(&RULE_OPERATION, rule_operation::CREATE);
        field.push(FilterComponents::default().field(&RULE_FILTER_CONTENTS));
    }
    field.children.iter_mut().for_each(make_plausible);
}

#[test]
fn tshark_finds_every_field_in_the_same_place() {
    const EAP_SUCCESS: [u8; 4] = [3, 1, 0, 4];
    let mut messages = Vec::new();
    for kind in NAS_5GS.messages.iter().filter(|kind| !(0x80..=0x87).contains(&kind.code)) {
        for seed in 0..4 {
            let mut message = samples::full(kind, seed);
            make_plausible(&mut message);
            if message.has(&EAP_MESSAGE) {
                message.set(&EAP_MESSAGE, &EAP_SUCCESS);
            }
            if message.has(&PAYLOAD_CONTAINER) {
                message.set(&PAYLOAD_CONTAINER_TYPE, payload_container_type::N1_SM_INFORMATION);
                message.set(&PAYLOAD_CONTAINER, &SM_STATUS.build().encode().unwrap());
            }
            messages.push(message);
        }
    }
    let exceptions = [
        // Newer than Wireshark 4.0, or not taken apart by it.
        "APMQF, ATSSS-LL, MPQUIC-IP, MPQUIC-UDP, MPTCP, RTPMMII, SDNAEPC, EPT-S1, NAPS, EPS-UPIP",
        "NCR, PIV, PR, RPR, UN-PER, Disaster roaming registration result value, Segregation",
        // Named otherwise there.
        "APSI, APSR, IMS-VoPS-3GPP, PSI(0), RED, SSC1, SSC2, SSC3",
        // One field here; several there, or fewer bits.
        "5GS encryption algorithms, 5GS integrity algorithms, PLMN identity, Payload container",
        "Service type, Flags, Address, Further octets, Additional configuration indication",
        "Control plane only indication, N5GC indication, NSSAI inclusion mode, SMS indication",
        "Non-3GPP NW policies, Release assistance indication",
        "UE radio capability ID deletion indication",
    ];
    layout::assert_same_fields(&NAS_5GS, &messages, &exceptions);
}
