//! Captures from real cores, held against Wireshark.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use handover_engine::import::Selection;
use handover_engine::trace::{Event, LaneGroup};
use handover_oracle::corpus;
use handover_wire::schema::Shape;
use handover_wire::{Content, Fault, Field, Layer, dissect, ngap, sbi, sip};

use super::{import, open};
use crate::support;

const FREE5GC: &str = "5g-free5gc-registration-pdu-sbi-pfcp.pcapng";
const TEST_SUITE: &str = "5g-open5gs-registration-test-suite.pcapng";
const CUPS: &str = "lte-open5gs-attach-s1-x2-handover-cups.pcapng";
const VOLTE: &str = "volte-open5gs-call-dedicated-bearer.pcapng";
const SAMPLES: [&str; 8] = [
    FREE5GC,
    TEST_SUITE,
    "5g-srsran-ngap-user-dlt152.pcap",
    "lte-magma-s8-roaming-attach-service-request.pcapng",
    CUPS,
    "sip-ipv6-fragmented-call.pcap",
    VOLTE,
    "wifi-n3iwf-ikev2-registration-pdu.pcapng",
];

/// Wireshark's fields that tell the type of a message, each with its protocol.
const TYPE_FIELDS: [(&str, &str); 16] = [
    ("ngap", "ngap.procedureCode"),
    ("ngap", "ngap.NGAP_PDU"),
    ("s1ap", "s1ap.procedureCode"),
    ("s1ap", "s1ap.S1AP_PDU"),
    ("nas-5gs", "nas_5gs.mm.message_type"),
    ("nas-5gs", "nas_5gs.sm.message_type"),
    ("nas-eps", "nas_eps.nas_msg_emm_type"),
    ("nas-eps", "nas_eps.nas_msg_esm_type"),
    ("gtpv2", "gtpv2.message_type"),
    ("pfcp", "pfcp.msg_type"),
    ("diameter", "diameter.cmd.code"),
    ("diameter", "diameter.flags.request"),
    ("isakmp", "isakmp.exchangetype"),
    ("isakmp", "isakmp.flag_r"),
    ("sip", "sip.CSeq.method"),
    ("sip", "sip.Status-Code"),
];

/// Where we differ: the sample, the frames, the protocol, and why.
const EXCEPTIONS: &[(&str, &[u64], &str, &str)] = &[
    (TEST_SUITE, &[26], "pfcp", "an ICMP error quotes the message of an earlier frame"),
    (CUPS, &[2, 4], "pfcp", "an ICMP error quotes the message of an earlier frame"),
    (VOLTE, &[24], "sip", "the tail of a message whose start was not captured has no type"),
];

/// Without the corpus: `None`, and a notice that the test harness does not hide.
fn file(sample: &str) -> Option<Vec<u8>> {
    let folder = std::env::var_os("HANDOVER_CORPUS");
    if folder.is_none() {
        _ = writeln!(std::io::stderr(), "skipped: {sample} needs HANDOVER_CORPUS");
    }
    Some(std::fs::read(Path::new(&folder?).join("captures").join(sample)).unwrap())
}

fn layers(event: &Event) -> Vec<Layer> {
    let pdu = event.pdu.as_ref().unwrap();
    if pdu.layers[0].protocol != "http" {
        return support::layers(event);
    }
    let kind = sbi::SBI.messages.iter().find(|kind| kind.def.name == pdu.layers[0].message);
    dissect(kind.map_or(Content::Any(&sbi::SBI), |kind| Content::Only(kind)), &pdu.bytes)
}

/// By frame and protocol: the values of the type fields, sorted.
type Types = BTreeMap<(u64, &'static str), Vec<String>>;

fn sorted(mut types: Types) -> Types {
    types.values_mut().for_each(|values| values.sort());
    types
}

fn tsharks(sample: &str) -> Option<Types> {
    let mut arguments = vec!["-T", "fields", "-e", "frame.number", "-e", "frame.protocols"];
    arguments.extend(TYPE_FIELDS.iter().flat_map(|(_, field)| ["-e", field]));
    let mut types = Types::new();
    for line in corpus::tshark(sample, &arguments)?.lines() {
        let columns: Vec<&str> = line.split('\t').collect();
        for ((protocol, _), values) in TYPE_FIELDS.iter().zip(&columns[2..]) {
            if columns[1].split(':').any(|own| own == *protocol) {
                let values = values.split(',').filter(|value| !value.is_empty()).map(|value| {
                    value.strip_prefix("0x").map_or(value.to_owned(), |hex| {
                        u64::from_str_radix(hex, 16).unwrap().to_string()
                    })
                });
                types.entry((columns[0].parse().unwrap(), protocol)).or_default().extend(values);
            }
        }
    }
    Some(sorted(types))
}

/// The values of the type fields, once it is clear that the message has the name of that type.
fn type_of(layer: &Layer) -> Vec<String> {
    let (message, protocol) = (&layer.message, layer.content.protocol());
    if protocol.name == "sip" {
        let status = message.get(&sip::STATUS_CODE).map(|code| code.to_string());
        let method = sip::cseq(message).unwrap().1;
        assert!(message.name().starts_with(status.as_ref().unwrap_or(&method)));
        return status.into_iter().chain([method]).collect();
    }
    let Some((field, code)) =
        protocol.message_type.and_then(|field| Some((field, message.get(field)?)))
    else {
        return Vec::new();
    };
    let role = match protocol.name {
        "ngap" | "s1ap" => Some(ngap::Header::of(message).unwrap().pdu_type),
        "diameter" => Some(message.name().ends_with("Request").into()),
        "isakmp" => Some(message.name().ends_with("response").into()),
        _ => None,
    };
    let is_named = match protocol.name {
        "ngap" | "s1ap" => !message.name().ends_with(" message"),
        _ => message.name().contains(field.def.name_of(code).unwrap()),
    };
    assert!(is_named, "{} is type {code}", message.name());
    role.into_iter().chain([code]).map(|value| value.to_string()).collect()
}

fn ours(file: &[u8]) -> Types {
    let mut types = Types::new();
    for event in &open(file).trace.events {
        let layers = layers(event);
        let names: Vec<&str> = event.layers().iter().map(|layer| &*layer.message).collect();
        assert_eq!(names, layers.iter().map(|layer| layer.message.name()).collect::<Vec<_>>());
        for layer in &layers {
            let protocol = layer.content.protocol().name;
            if TYPE_FIELDS.iter().any(|(own, _)| *own == protocol) {
                types.entry((event.frame.unwrap(), protocol)).or_default().extend(type_of(layer));
            }
        }
    }
    sorted(types)
}

#[test]
fn each_sample_has_the_frames_and_message_types_that_tshark_finds() {
    let mut problems = Vec::new();
    for sample in SAMPLES {
        let Some((file, theirs)) = file(sample).zip(tsharks(sample)) else { return };
        let ours = ours(&file);
        assert!(!theirs.is_empty());
        for key @ (frame, protocol) in ours.keys().chain(theirs.keys()).collect::<BTreeSet<_>>() {
            let is_excepted = EXCEPTIONS.iter().any(|(own, frames, of, _)| {
                *own == sample && frames.contains(frame) && of == protocol
            });
            if (ours.get(key) != theirs.get(key)) != is_excepted {
                problems.push(format!(
                    "{sample} {key:?}: {:?}, and tshark {:?}",
                    ours.get(key),
                    theirs.get(key)
                ));
            }
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

/// IEs that the standards define as octets with no inner structure.
const OPAQUE: [&str; 4] =
    ["Authentication parameter RAND", "Authentication response parameter", "ABBA", "Nonce"];

/// An IE that is shown as bytes is not decoded, unless bytes are all it is, or it carries a message.
fn is_decoded(ie: &Field) -> bool {
    let carries = matches!(ie.def.shape, Shape::Octets(octets) if octets.carries.is_some());
    ie.value.bytes().is_none() || carries || OPAQUE.contains(&ie.name())
}

#[test]
fn each_readable_message_encodes_back_and_most_ies_are_decoded() {
    // By protocol: messages, top-level IEs, and those of them that are decoded.
    let mut counts: BTreeMap<&str, [usize; 3]> =
        ["nas-5gs", "nas-eps", "gtpv2", "pfcp", "diameter"].map(|name| (name, [0; 3])).into();
    let mut left = BTreeSet::new();
    for sample in SAMPLES {
        let Some(file) = file(sample) else { return };
        for event in &open(&file).trace.events {
            for Layer { message, bytes, .. } in
                layers(event).iter().filter(|layer| !layer.message.has_fault(Fault::Ciphered))
            {
                let Some([messages, ies, decoded]) = counts.get_mut(message.kind.protocol.name)
                else {
                    continue;
                };
                assert_eq!(
                    message.encode().as_ref(),
                    Ok(bytes),
                    "{sample}, frame {:?}",
                    event.frame
                );
                let Shape::Record(layout) = &message.def.shape else {
                    panic!("a message is a record")
                };
                let is_ie = |field: &&Field| {
                    !field.def.spare && layout.header.iter().all(|part| part.def != field.def)
                };
                *messages += 1;
                left.extend(
                    message
                        .children
                        .iter()
                        .filter(is_ie)
                        .filter(|ie| !is_decoded(ie))
                        .map(|ie| ie.name().to_owned()),
                );
                *ies += message.children.iter().filter(is_ie).count();
                *decoded +=
                    message.children.iter().filter(is_ie).filter(|ie| is_decoded(ie)).count();
            }
        }
    }
    println!("left as bytes: {left:?}");
    for (protocol, [messages, ies, decoded]) in counts {
        println!("{protocol}: {messages} messages, {decoded} of {ies} top-level IEs decoded");
        assert!(messages > 0 && decoded * 100 >= ies * 95, "{protocol}: {decoded} of {ies}");
    }
}

#[test]
fn each_core_function_gets_one_lane() {
    let expected: [(&str, &[&str]); 2] = [
        (CUPS, &["MME", "S-GW", "SGW-U", "SMF+PGW-C", "UPF+PGW-U", "PCRF", "UDM+HSS"]),
        (FREE5GC, &["AMF", "SMF+PGW-C", "UPF+PGW-U", "PCF", "AUSF", "UDM+HSS", "UDR"]),
    ];
    for (sample, names) in expected {
        let Some(file) = file(sample) else { return };
        let capture = import(&file).unwrap();
        let core = capture.lanes().iter().filter(|lane| lane.group == LaneGroup::Core);
        let known = core.map(|lane| &lane.name).filter(|name| !name.starts_with("Node"));
        assert_eq!(known.collect::<Vec<_>>(), names);
    }
}

/// Wireshark lists the IMSIs, and a subscriber has each frame that names it, on every interface.
#[test]
fn a_subscriber_is_followed_across_interfaces() {
    let arguments = [
        "-Y",
        "e212.imsi",
        "-T",
        "fields",
        "-E",
        "occurrence=f",
        "-e",
        "frame.number",
        "-e",
        "e212.imsi",
    ];
    let Some((file, listed)) = file(CUPS).zip(corpus::tshark(CUPS, &arguments)) else { return };
    let mut frames: BTreeMap<&str, Vec<u64>> = BTreeMap::new();
    for (frame, imsi) in listed.lines().filter_map(|line| line.split_once('\t')) {
        frames.entry(imsi).or_default().push(frame.parse().unwrap());
    }
    let capture = import(&file).unwrap();
    let named = capture.subscribers().iter().filter(|one| one.name.starts_with("imsi-"));
    assert_eq!(named.count(), frames.len(), "{:?}", capture.subscribers());
    let mut with_sessions = 0;
    for (imsi, own) in &frames {
        let mut selection = Selection::default();
        selection.subscriber = Some((*imsi).to_owned());
        let events = capture.report(&selection, None).unwrap().trace.events;
        let shown: BTreeSet<u64> = events.iter().filter_map(|event| event.frame).collect();
        for (other, theirs) in &frames {
            assert!(
                theirs.iter().all(|frame| shown.contains(frame) == (other == imsi)),
                "{imsi}: {own:?}"
            );
        }
        let interfaces: BTreeSet<&str> = events.iter().map(|event| event.interface).collect();
        // PFCP has no IMSI here, so only its tunnels and addresses lead to the subscriber.
        let has_session = interfaces.contains("S11");
        let mut others = ["S1-MME", "S5", "Sxa", "N4", "Gx"].into_iter();
        assert!(
            !has_session || others.all(|one| interfaces.contains(one)),
            "{imsi}: {interfaces:?}"
        );
        with_sessions += usize::from(has_session);
    }
    assert!(with_sessions > 1);
}
