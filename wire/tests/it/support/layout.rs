//! Holds a whole protocol's descriptions against Wireshark's, bit by bit.

use std::collections::BTreeSet;
use std::ops::Range;

use handover_wire::schema::{Notation, Shape, UNKNOWN};
use handover_wire::{Field, Message, Protocol, hex_text};

use super::{corpus, tshark};

fn attribute<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    line.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
}

/// The bits that a PDML field covers, counted from the octet `base`, and the letters of its caption.
fn their_field(line: &str, base: usize) -> Option<(Range<usize>, String)> {
    let start = attribute(line, "pos")?.parse::<usize>().ok()?.checked_sub(base)? * 8;
    let size = attribute(line, "size")?.parse::<usize>().ok()? * 8;
    let caption = attribute(line, "showname")?;
    let mask = caption.split_once(" = ").map(|(mask, _)| mask.replace(' ', ""));
    let bits = match mask.filter(|mask| mask.chars().all(|bit| ".01".contains(bit))) {
        Some(mask) => start + mask.find(['0', '1'])?..start + mask.rfind(['0', '1'])? + 1,
        None => start..start + size,
    };
    Some((bits, letters(caption)))
}

/// Asserts that tshark finds nothing malformed, and has a field on the same bits as each of our
/// numbers, flags and addresses; a flag must have the same name too. `exceptions` are lists of
/// the names, with commas between, for which that is known not to hold.
pub fn assert_same_fields(protocol: &Protocol, messages: &[Message], exceptions: &[&str]) {
    let pdus: Vec<_> =
        messages.iter().map(|message| (protocol.dissector, message.encode().unwrap())).collect();
    let pdml = tshark::run(tshark::capture(&pdus), &["-T", "pdml"]);
    let packets: Vec<&str> = pdml.split("<packet>").skip(1).collect();
    assert_eq!(packets.len(), pdus.len());
    let mut unconfirmed = BTreeSet::new();
    for (packet, (_, bytes)) in packets.iter().zip(&pdus) {
        let ours = protocol.decode(bytes);
        assert!(!packet.contains("_ws.malformed"), "{}\n{}", hex_text(bytes), ours.root);
        let (_, own) = packet.split_once(&format!("<proto name=\"{}\"", protocol.name)).unwrap();
        let base = attribute(own, "pos").unwrap().parse().unwrap();
        let theirs: Vec<_> = own.lines().filter_map(|line| their_field(line, base)).collect();
        ours.walk(&mut |_, field| {
            if !is_confirmed(field, &theirs) {
                unconfirmed.insert(field.name().to_owned());
            }
        });
    }
    for name in exceptions.iter().flat_map(|names| names.split(", ")) {
        unconfirmed.remove(name);
    }
    assert!(unconfirmed.is_empty(), "tshark has these elsewhere: {unconfirmed:?}");
}

fn is_confirmed(field: &Field, theirs: &[(Range<usize>, String)]) -> bool {
    let name = match &field.def.shape {
        _ if field.def.spare || field.content.is_empty() => return true,
        Shape::Number(number) if number.notation == Notation::Boolean => {
            letters(field.name().split(' ').next().unwrap())
        }
        Shape::Number(_) | Shape::Octets(_) => String::new(),
        _ => return true,
    };
    theirs.iter().any(|(bits, caption)| *bits == field.content && caption.contains(&name))
}

/// Every message of the captures is sound, has the name that tshark gives it, and encodes back to
/// the same bytes; at least 95% of the top-level IEs are decoded to fields.
pub fn assert_reads_captures(protocol: &Protocol, type_field: &str, captures: &[&str]) {
    let (mut messages, mut ies, mut undescribed) = (0, 0, 0);
    for capture in captures {
        let Some(pdus) = corpus::pdus(capture, protocol.name) else { return };
        let pdml = corpus::tshark(capture, &["-Y", protocol.name, "-T", "pdml"]).unwrap();
        let captions: Vec<_> =
            pdml.lines().filter(|line| attribute(line, "name") == Some(type_field)).collect();
        assert_eq!(captions.len(), pdus.len());
        for (pdu, caption) in pdus.iter().zip(captions) {
            let message = protocol.decode(&pdu.bytes);
            let place = format!("frame {} of {capture}:\n{}", pdu.frame, message.root);
            assert_eq!(message.diagnostics, [], "{place}");
            assert!(letters(caption).contains(&letters(message.name())), "{caption} in {place}");
            assert_eq!(message.encode().as_ref(), Ok(&pdu.bytes), "{place}");
            messages += 1;
            ies += message.children.iter().filter(|ie| ie.tag.is_some()).count();
            undescribed += message.children.iter().filter(|ie| ie.def == &UNKNOWN).count();
        }
    }
    println!("{}: {messages} messages, {undescribed} of {ies} IEs left as bytes", protocol.name);
    assert!(undescribed * 20 <= ies);
}
