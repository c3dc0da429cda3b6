//! tshark reads the exported captures.

use std::collections::{BTreeMap, BTreeSet};

use handover_engine::export::{pcapng, tshark_options};
use handover_engine::trace::Event;
use handover_oracle::tshark;
use handover_wire::{Field, Layer, Value, hex_text};

use super::{letters, named_values, traces};
use crate::support::layers;

/// The IEs that a handover turns on, where Wireshark has other words for them. Each must be met.
const FIELDS: &[(&str, &str)] = &[];

/// Names that mean one thing to us and another to Wireshark.
const HOMONYMS: &[(&str, &str)] = &[];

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

fn agrees(ours: &Field, theirs: &Theirs) -> bool {
    let number = |text: &str| {
        text.strip_prefix("0x").map_or(text.parse().ok(), |hex| i128::from_str_radix(hex, 16).ok())
    };
    let padded =
        |value: i128| value << (ours.content.len().next_multiple_of(8) - ours.content.len());
    theirs.show.eq_ignore_ascii_case(&ours.literal())
        || match &ours.value {
            Value::Number(value)
                if theirs.show.contains(':')
                    || number(&theirs.show).is_none()
                    || theirs.show.len() == 2 && theirs.show == theirs.hex =>
            {
                let read = i128::from_str_radix(theirs.hex, 16).ok();
                number(&theirs.show) == Some(*value)
                    || read == Some(*value)
                    || read == Some(padded(*value))
            }
            Value::Number(value) => number(&theirs.show) == Some(*value),
            Value::Bytes(bytes) => {
                theirs.show.replace(':', "") == hex_text(bytes) || theirs.hex == hex_text(bytes)
            }
            Value::Bits(bits) => theirs.hex == hex_text(&bits.octets),
            value => match &ours.def.shape {
                handover_wire::schema::Shape::Octets(octets) => {
                    octets.form.encode(value).is_some_and(|bytes| hex_text(&bytes) == theirs.hex)
                }
                _ => false,
            },
        }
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
        let complaints = packet.lines().filter(|line| {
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
        for layer in layers {
            let protocol = layer.message.kind.protocol.name;
            let prefix = protocol.replace(['-', '_'], "");
            if !theirs.iter().any(|field| field.name.replace(['-', '_'], "").starts_with(&prefix)) {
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

    fn value(&mut self, protocol: &'static str, name: &str, ours: &Field, theirs: &[Theirs]) {
        let caption = letters(name);
        let aliases: Vec<&str> =
            FIELDS.iter().filter(|(own, _)| *own == name).map(|(_, field)| *field).collect();
        let is_lower_layer = |field: &Theirs| {
            ["frame.", "ip.", "udp.", "tcp.", "sctp.", "exported_pdu."]
                .iter()
                .any(|p| field.name.starts_with(p))
        };
        let namesakes: Vec<_> = theirs
            .iter()
            .filter(|field| {
                aliases.contains(&field.name) || field.caption == caption && !is_lower_layer(field)
            })
            .collect();
        if namesakes.is_empty() || HOMONYMS.contains(&(protocol, name)) {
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
    for (place, trace) in traces() {
        let events: Vec<&Event> = trace.events.iter().filter(|event| event.pdu.is_some()).collect();
        // A preset's own edit may well be malformed, and need not be read if all else has been.
        let is_new = |event: &&Event| {
            event.edits.is_empty()
                && seen.insert(
                    event
                        .layers()
                        .iter()
                        .map(|layer| layer.message.to_string())
                        .collect::<Vec<_>>(),
                )
        };
        if events.iter().copied().filter(is_new).count() == 0 && place.contains(' ') {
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
        for (packet, event) in
            packets.into_iter().zip(events).filter(|(_, event)| event.edits.is_empty())
        {
            assert!(
                event.step_label.is_empty()
                    || packet.contains(&format!("Step {}", event.step_label)),
                "{place}"
            );
            assert!(
                packet.contains(&format!("show=\"{}\"", trace.lanes[event.from].name)),
                "{place}: no node name in {packet}"
            );
            let layers = layers(event);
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
    for protocol in traces()
        .iter()
        .flat_map(|(_, trace)| &trace.events)
        .flat_map(Event::layers)
        .map(|layer| layer.protocol)
    {
        assert!(comparison.compared.contains_key(protocol), "no value of {protocol} was compared");
    }
}
