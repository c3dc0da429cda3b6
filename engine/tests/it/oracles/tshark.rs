//! tshark reads the exported captures.

use std::collections::{BTreeMap, BTreeSet};

use handover_engine::export::{pcapng, tshark_options};
use handover_engine::trace::Event;
use handover_oracle::tshark;
use handover_wire::schema::Shape;
use handover_wire::{BitString, Field, Layer, Value, hex_text, ngap, s1ap};

use super::{is_test_control_in_5gs, letters, named_values, traces};
use crate::support::layers;

/// The IEs that a handover turns on, where Wireshark has other words for them. Each must be met.
const FIELDS: &[(&str, &str)] = &[
    ("PDU session ID", "nas_5gs.pdu_session_id"),
    ("PTI", "nas_5gs.proc_trans_id"),
    ("Request type value", "nas_5gs.mm.req_type"),
    ("PDU session type value", "nas_5gs.sm.pdu_session_type"),
    ("5GS registration type value", "nas_5gs.mm.5gs_reg_type"),
    ("Authentication parameter RAND", "gsm_a.dtap.rand"),
    ("Authentication parameter AUTN", "gsm_a.dtap.autn"),
    ("Authentication response parameter", "nas_eps.emm.res"),
    ("IPv4 address", "nas_5gs.sm.pdu_addr_inf_ipv4"),
    ("SST", "nas_5gs.mm.sst"),
    ("QFI", "nas_5gs.sm.qfi"),
    ("IWK N26", "nas_5gs.nw_feat_sup.iwk_n26"),
    ("PDR ID", "pfcp.pdr_id"),
    ("Local F-TEID", "pfcp.f_teid.teid"),
    ("Outer Header Creation", "pfcp.outer_hdr_creation.teid"),
    ("CP F-SEID", "pfcp.seid"),
    ("FORW", "pfcp.apply_action.forw"),
    ("BUFF", "pfcp.apply_action.buff"),
    ("IKE SA Initiator's SPI", "isakmp.ispi"),
    ("SPI", "isakmp.spi"),
    ("SPI", "isakmp.delete.spi"),
    ("Auth Method", "isakmp.auth.method"),
    ("Nonce", "isakmp.nonce"),
    ("Identifier", "eap.id"),
    ("Request type value", "nas_eps.esm_request_type"),
    ("EPS bearer identity", "nas_eps.bearer_id"),
    ("IPv4 address", "nas_eps.esm.pdn_ipv4"),
    ("IPv4 address", "gtpv2.f_teid_ipv4"),
    ("IPv4 address", "gtpv2.pdn_addr_and_prefix.ipv4"),
    ("Cause value", "gtpv2.cause"),
    ("HI (Handover Indication)", "gtpv2.hi"),
    ("Charging Id", "gtpv2.charging_id"),
    ("TEID", "gtpv2.teid"),
    ("CSeq", "sip.CSeq.seq"),
    ("CSeq Method", "sip.CSeq.method"),
    ("Service-Selection", "diameter.Service-Selection"),
];

/// Values that Wireshark does not show as the same number or text.
const SPELT_OTHERWISE: &[(&str, &str)] = &[
    // Bit rates: "100 Mbps" is 100000000 to us.
    ("http2", "downlink"),
    ("http2", "uplink"),
    ("http2", "gbrDl"),
    ("http2", "gbrUl"),
    ("http2", "maxbrDl"),
    ("http2", "maxbrUl"),
    ("http2", "marBwDl"),
    ("http2", "marBwUl"),
    ("http2", "rrBw"),
    ("http2", "rsBw"),
    // That of a Session-AMBR in a PCO, which has the caption of a timer's.
    ("nas-eps", "Unit"),
    // Dates, where we have seconds.
    ("pfcp", "Start Time"),
    ("pfcp", "End Time"),
    // Grouped AVPs that one of their members stands for.
    ("diameter", "APN-Configuration"),
    ("diameter", "MIP-Home-Agent-Host"),
    ("diameter", "Subscription-Id"),
    // Wireshark reads the first octet together with the second.
    ("pfcp", "Outer Header Creation Description"),
];

const CHECKSUMS: [&str; 8] = [
    "-o",
    "ip.check_checksum:TRUE",
    "-o",
    "udp.check_checksum:TRUE",
    "-o",
    "tcp.check_checksum:TRUE",
    "-o",
    "sctp.checksum:CRC-32C",
];
/// Leaves out the frames that only open a connection.
const MESSAGES: &str = "!(tcp.len == 0) && !(http2.type == 4)";

/// One field of tshark's PDML.
struct Theirs<'a> {
    name: &'a str,
    caption: String,
    show: String,
    hex: &'a str,
}

fn attribute<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    line.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

fn fields_of(packet: &str) -> Vec<Theirs<'_>> {
    let mut key = String::new();
    let mut read = |line| {
        let (name, showname) = (attribute(line, "name")?, attribute(line, "showname")?);
        let show = attribute(line, "show")?
            .replace("&quot;", "\"")
            .replace("&amp;", "&")
            .replace("&lt;", "<")
            .replace("&gt;", ">");
        let unmasked = showname
            .split_once(" = ")
            .filter(|(mask, _)| mask.chars().all(|bit| ".01 ".contains(bit)));
        let caption = letters(unmasked.map_or(showname, |(_, rest)| rest).split(':').next()?);
        if name == "json.member" {
            key = letters(&show);
        }
        let caption = if name.starts_with("json.value") { key.clone() } else { caption };
        Some(Theirs { name, caption, show, hex: attribute(line, "value").unwrap_or_default() })
    };
    packet.lines().filter_map(&mut read).filter(|field| !field.show.is_empty()).collect()
}

fn belongs_to(field: &str, protocol: &str) -> bool {
    let borrowed: &[&str] = match protocol {
        "http2" => &["json.value", "mime_multipart"],
        "nas-5gs" | "nas-eps" | "gtpv2" | "pfcp" => &["gsm_a", "e212", "nas_"],
        "sip" => &["sdp"],
        "ip" => &["ipv6", "udp"],
        _ => &[],
    };
    field.split('.').next().is_some_and(|own| letters(own) == letters(protocol))
        || borrowed.iter().any(|prefix| field.starts_with(prefix))
}

fn agrees(ours: &Field, theirs: &Theirs) -> bool {
    let octets = match (&ours.value, &ours.def.shape) {
        (Value::Number(value), _) => {
            let shown = theirs
                .show
                .strip_prefix("0x")
                .map_or(theirs.show.parse().ok(), |hex| i128::from_str_radix(hex, 16).ok());
            if shown == Some(*value) {
                return true;
            }
            // Wireshark shows a bit string as octets, padded at the end.
            BitString::from_number(*value as u64, ours.content.len()).octets
        }
        (Value::Bits(bits), _) => bits.octets.clone(),
        (value, Shape::Octets(octets)) => octets.form.encode(value).unwrap(),
        _ => Vec::new(),
    };
    let as_octets = theirs.show.replace(':', "") == hex_text(&octets)
        || ours.value.number().is_none() && theirs.hex == hex_text(&octets);
    as_octets || theirs.show.eq_ignore_ascii_case(ours.literal().trim_start_matches("0x"))
}

#[derive(Default)]
struct Comparison {
    problems: BTreeSet<String>,
    /// By protocol.
    compared: BTreeMap<&'static str, usize>,
    met: BTreeSet<&'static str>,
}

impl Comparison {
    fn packet(&mut self, place: &str, packet: &str, layers: &[&Layer]) {
        let is_excused = layers.iter().any(|layer| is_test_control_in_5gs(layer));
        let complaints = packet.lines().filter(|line| {
            if is_excused && line.contains("Not a NAS 5GS PD 15") {
                return false;
            }
            let is_grave = line.contains("\"_ws.expert\"")
                && (line.contains("(Error/") || line.contains("(Warning/"));
            is_grave || line.contains("_ws.malformed")
        });
        for line in complaints {
            let message = layers.last().unwrap().message.name();
            self.problems.insert(format!(
                "{message}: {} ({place})",
                attribute(line, "showname").unwrap_or(line)
            ));
        }
        let theirs = fields_of(packet);
        for layer in layers.iter().filter(|layer| !is_test_control_in_5gs(layer)) {
            let protocol = layer.message.kind.protocol.name;
            let theirs: Vec<_> =
                theirs.iter().filter(|field| belongs_to(field.name, protocol)).collect();
            // Wireshark 4.0 opens every transfer in a multipart but this one, which is empty.
            if theirs.is_empty() && !layer.message.is(&ngap::RELEASE_RESPONSE_TRANSFER) {
                self.problems.insert(format!(
                    "tshark does not see the {protocol} of {} ({place})",
                    layer.message.name()
                ));
            }
            for (name, ours) in named_values(&layer.message) {
                self.value(protocol, name, ours, &theirs);
            }
        }
    }

    fn value(&mut self, protocol: &'static str, name: &str, ours: &Field, theirs: &[&Theirs]) {
        let caption = letters(name);
        let aliases: Vec<&str> =
            FIELDS.iter().filter(|(own, _)| *own == name).map(|(_, field)| *field).collect();
        let namesakes: Vec<_> = theirs
            .iter()
            .filter(|field| aliases.contains(&field.name) || field.caption == caption)
            .collect();
        if namesakes.is_empty() || SPELT_OTHERWISE.contains(&(protocol, name)) {
            return;
        }
        match namesakes.iter().find(|field| agrees(ours, field)) {
            Some(field) => {
                *self.compared.entry(protocol).or_default() += 1;
                self.met.extend(
                    FIELDS.iter().map(|(_, known)| *known).filter(|known| *known == field.name),
                );
            }
            None => {
                let (literal, field) = (ours.literal(), namesakes[0]);
                self.problems.insert(format!(
                    "{protocol} {name} is {literal:.40}; {} is {:.40}",
                    field.name, field.show
                ));
            }
        }
    }
}

/// Wireshark 4.0 stops at the header of EAP-5G, so the NAS inside is given to it on its own.
fn is_hidden(layers: &[Layer], layer: &Layer) -> bool {
    layer.carrier.as_ref().map(|carrier| &layers[carrier.layer]).is_some_and(|around| {
        around.message.kind.protocol.name == "eap" || is_hidden(layers, around)
    })
}

#[test]
fn tshark_finds_nothing_malformed_and_reads_the_same_values() {
    let (mut comparison, mut seen, mut hidden) =
        (Comparison::default(), BTreeSet::new(), Vec::new());
    let mut protocols = BTreeSet::new();
    for (place, trace) in traces() {
        protocols.extend(trace.events.iter().flat_map(Event::layers).map(|layer| layer.protocol));
        let events: Vec<&Event> = trace.events.iter().filter(|event| event.pdu.is_some()).collect();
        // A preset's own edit may well be malformed. Of the rest, only its new kinds of message are read.
        let is_preset = place.contains(' ');
        let kind = |event: &Event| {
            event.layers().iter().map(|layer| layer.message.to_string()).collect::<Vec<_>>()
        };
        let wanted: Vec<bool> = events
            .iter()
            .map(|event| event.edits.is_empty() && (seen.insert(kind(event)) || !is_preset))
            .collect();
        if !wanted.contains(&true) {
            continue;
        }
        let options = tshark_options(&trace);
        let options: Vec<&str> = options
            .iter()
            .map(String::as_str)
            .chain(CHECKSUMS)
            .chain(["-Y", MESSAGES, "-T", "pdml"])
            .collect();
        let pdml = tshark::run(pcapng(&trace).unwrap(), &options);
        let packets: Vec<&str> = pdml.split("<packet>").skip(1).collect();
        assert_eq!(packets.len(), events.len(), "{place}");
        for ((packet, event), _) in
            packets.into_iter().zip(events).zip(wanted).filter(|(_, wanted)| *wanted)
        {
            assert!(
                event.step_label.is_empty()
                    || packet.contains(&format!("Step {}", event.step_label)),
                "{place}"
            );
            // A bare IP PDU has the addresses of its two hosts, whichever link it is on.
            assert!(
                event.layers()[0].protocol == "ip"
                    || packet
                        .contains(&format!("Source Address: {} (", trace.lanes[event.from].name)),
                "{place}: no node name"
            );
            let mut layers = layers(event);
            // No HandoverType tells Wireshark what its container is. The next message relays it, and is read.
            if layers[0].message.is(&s1ap::HANDOVER_REQUEST_ACKNOWLEDGE) {
                layers.truncate(1);
            }
            comparison.packet(
                &place,
                packet,
                &layers.iter().filter(|layer| !is_hidden(&layers, layer)).collect::<Vec<_>>(),
            );
            hidden.extend(layers.iter().filter(|layer| is_hidden(&layers, layer)).cloned());
        }
    }
    let pdus: Vec<_> = hidden.iter().map(|layer| ("nas-5gs", layer.bytes.clone())).collect();
    for (packet, layer) in
        tshark::run(tshark::capture(&pdus), &["-T", "pdml"]).split("<packet>").skip(1).zip(&hidden)
    {
        comparison.packet("inside EAP-5G", packet, &[layer]);
    }
    println!("values compared with tshark: {:?}", comparison.compared);
    assert!(comparison.problems.is_empty(), "{:#?}", comparison.problems);
    let unmet: Vec<_> =
        FIELDS.iter().filter(|(_, field)| !comparison.met.contains(field)).collect();
    assert!(unmet.is_empty(), "never compared: {unmet:?}");
    for protocol in protocols {
        assert!(comparison.compared.contains_key(protocol), "no value of {protocol} was compared");
    }
}
