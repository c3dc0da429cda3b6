//! pycrate reads each message that the flows send.

use std::collections::{BTreeMap, BTreeSet};

use handover_oracle::{pycrate, python};
use handover_wire::{Layer, Value, hex_text};

use super::{is_test_control_in_5gs, letters, named_values, traces};
use crate::support::layers;

/// The IEs that a handover turns on: protocol, our name, and pycrate's. Each must be met.
const FIELDS: &[(&str, &str, &str)] = &[
    ("nas-5gs", "PDU session ID", "PDUSessID"),
    ("nas-5gs", "Request type", "RequestType"),
    ("nas-5gs", "PTI", "PTI"),
    ("nas-5gs", "Selected PDU session type", "PDUSessType"),
    ("nas-5gs", "Authentication parameter RAND", "RAND"),
    ("nas-5gs", "Authentication response parameter", "RES"),
    ("nas-5gs", "5G-TMSI", "5GTMSI"),
    ("nas-5gs", "5GSM cause", "5GSMCause"),
    ("nas-5gs", "5GMM cause", "5GMMCause"),
    ("nas-5gs", "QFI", "QFI"),
    ("pfcp", "PDR ID", "PDRID"),
    ("pfcp", "Local F-TEID", "FTEID/Data/TEID"),
    ("pfcp", "Outer Header Creation", "OuterHeaderCreation/Data/TEID"),
    ("pfcp", "Cause", "Cause"),
    ("isakmp", "Message ID", "Header/MID"),
    ("eap", "Identifier", "Id"),
    ("nas-eps", "Request type", "RequestType"),
    ("nas-eps", "ESM cause", "ESMCause"),
    ("nas-eps", "EPS bearer identity", "EPSBearerId"),
    ("gtpv2", "Cause", "Cause"),
    ("gtpv2", "RAT Type", "RATType"),
    ("gtpv2", "Charging Id", "ChargingID"),
    ("gtpv2", "HI (Handover Indication)", "Octet1/HI"),
    ("diameter", "Command Code", "Cmd"),
];

/// Each different message once, and whether the UE wrote it.
fn messages() -> Vec<(Layer, bool)> {
    let mut seen = BTreeSet::new();
    let mut found = Vec::new();
    for (_, trace) in traces() {
        for event in &trace.events {
            let new = layers(event)
                .into_iter()
                .filter(|layer| seen.insert(layer.bytes.clone()) && event.edits.is_empty());
            found.extend(new.map(|layer| (layer, event.from == 0)));
        }
    }
    found
}

#[test]
fn pycrate_reads_the_same_components_from_rrc_ngap_and_s1ap() {
    let messages = messages().into_iter().map(|(layer, _)| layer.message);
    let asn1: Vec<_> =
        messages.filter(|message| pycrate::asn1_type(message.kind).is_some()).collect();
    println!("{} ASN.1 messages compared with pycrate", asn1.len());
    assert!(!asn1.is_empty());
    pycrate::assert_agrees(&asn1);
}

#[test]
fn pycrate_reads_the_same_values_from_the_other_binary_protocols() {
    let protocol = |layer: &Layer| layer.message.kind.protocol.name;
    let mut messages = messages();
    messages.retain(|(layer, _)| {
        ["nas-5gs", "nas-eps", "pfcp", "gtpv2", "diameter", "isakmp", "eap"]
            .contains(&protocol(layer))
            && !is_test_control_in_5gs(layer)
    });
    let request = |(layer, is_uplink): &(Layer, bool)| {
        format!(
            "{} {} {}\n",
            protocol(layer),
            if *is_uplink { "up" } else { "down" },
            hex_text(&layer.bytes)
        )
    };
    let answers = python::run("values.py", messages.iter().map(request).collect());
    assert_eq!(answers.lines().count(), messages.len());
    let (mut problems, mut met, mut compared) =
        (BTreeSet::new(), BTreeSet::new(), BTreeMap::<_, usize>::new());
    for (answer, (layer, _)) in answers.lines().zip(&messages) {
        let Ok(theirs) = serde_json::from_str::<Vec<(String, usize, usize, String)>>(answer) else {
            problems.insert(format!("{}: {answer}", layer.message.name()));
            continue;
        };
        for (name, ours) in named_values(&layer.message) {
            let value = match &ours.value {
                Value::Number(number) => number.to_string(),
                Value::Address(std::net::IpAddr::V4(address)) => address.to_bits().to_string(),
                Value::Bytes(bytes) if bytes.len() <= 16 => {
                    u128::from_str_radix(&hex_text(bytes), 16).unwrap().to_string()
                }
                _ => continue,
            };
            // An IE that we name must be there under pycrate's name; any other, wherever pycrate has a field on its bits.
            let known = FIELDS
                .iter()
                .find(|(own_protocol, own, _)| (*own_protocol, *own) == (protocol(layer), name));
            let on_its_bits =
                theirs.iter().find(|(_, start, end, _)| (*start..*end) == ours.content);
            let agrees = match (known, on_its_bits) {
                (Some((.., their_name)), _) => theirs.iter().any(|(path, .., read)| {
                    letters(path).contains(&letters(their_name)) && *read == value
                }),
                (None, Some((.., read))) => *read == value,
                (None, None) => continue,
            };
            if !agrees {
                problems.insert(format!(
                    "{name} of {} is {value}; pycrate has {on_its_bits:?}",
                    layer.message.name()
                ));
            }
            met.extend(known);
            *compared.entry(protocol(layer)).or_default() += 1;
        }
    }
    println!("values compared with pycrate: {compared:?}");
    assert!(problems.is_empty(), "{problems:#?}");
    assert_eq!(met, FIELDS.iter().collect());
}
