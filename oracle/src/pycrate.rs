//! pycrate as an independent decoder of ASN.1: see `oracle/asn1.py`.

use handover_wire::schema::{Notation, Shape};
use handover_wire::{BitString, Field, Kind, Message, Value, hex_text};
use serde_json::json;

use super::python;

/// A component's path, value and constraint.
type Row = [String; 3];

/// The outermost ASN.1 type of a kind's bytes, as pycrate's modules name it. `None` if it is not ASN.1.
pub fn asn1_type(kind: &Kind) -> Option<String> {
    let (name, channel) = (kind.def.name, kind.protocol.dissector.split_once('.'));
    let module = match kind.protocol.name {
        "ngap" | "s1ap" => {
            let file = kind.protocol.name.to_uppercase();
            let part =
                channel.map_or(format!("PDU_Descriptions.{file}-PDU"), |_| format!("IEs.{name}"));
            return Some(format!("{file}.{file}_{part}"));
        }
        "nr-rrc" => "RRCNR.NR_RRC_Definitions",
        "lte_rrc" if name.starts_with("Handover") => "RRCLTE.EUTRA_InterNodeDefinitions",
        "lte_rrc" => "RRCLTE.EUTRA_RRC_Definitions",
        _ => return None,
    };
    Some(match kind.protocol.message_type.and(channel) {
        Some((_, channel)) => {
            format!("{module}.{}-Message", channel.to_uppercase().replace('.', "-"))
        }
        None => format!("{module}.{name}"),
    })
}

/// Asserts that pycrate reads the same components, values, ranges and criticalities from each
/// message's bytes. A root's header stands for the wrappers around the component or type that has
/// the message's name.
pub fn assert_agrees(messages: &[Message]) {
    let request = |message: &Message| {
        let hex = hex_text(&message.encode().unwrap());
        let aligned = matches!(message.kind.protocol.name, "ngap" | "s1ap");
        // The one message whose alternative is not named after it.
        let name = if message.is(&handover_wire::nrrrc::SIB1) {
            "systemInformationBlockType1"
        } else {
            message.name()
        };
        json!({ "type": asn1_type(message.kind), "aligned": aligned, "hex": hex, "message": name })
            .to_string()
            + "\n"
    };
    let answers = python::run("asn1.py", messages.iter().map(request).collect());
    assert_eq!(answers.lines().count(), messages.len());
    let mut differences: Vec<String> = answers
        .lines()
        .zip(messages)
        .filter_map(|(answer, message)| {
            Some(format!("{}: {}", message.name(), difference(message, answer)?))
        })
        .collect();
    differences.dedup();
    differences.truncate(20);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

fn difference(root: &Field, answer: &str) -> Option<String> {
    let Ok(theirs) = serde_json::from_str::<Vec<Row>>(answer) else {
        return Some(answer.to_owned());
    };
    let mut ours = Vec::new();
    flatten("", root, &mut ours);
    let agree = |[path, value, constraint]: &Row, other: &Row| {
        *path == other[0] && (*value == other[1] || other[1] == "?") && *constraint == other[2]
    };
    let differs =
        |index: &usize| !ours.get(*index).zip(theirs.get(*index)).is_some_and(|(a, b)| agree(a, b));
    let index = (0..ours.len().max(theirs.len())).find(differs)?;
    Some(format!("we have {:?}, pycrate {:?}", ours.get(index), theirs.get(index)))
}

fn flatten(path: &str, parent: &Field, rows: &mut Vec<Row>) {
    let header = if let Shape::Record(group) = &parent.def.shape { group.header.len() } else { 0 };
    for field in parent.children.iter().skip(header) {
        let member = parent.def.member(field.def).unwrap();
        let name: String = field.name().to_lowercase().matches(char::is_alphanumeric).collect();
        let path = match (member.tag, &parent.def.shape) {
            (Some(_), _) if member.is_mandatory() => format!("{path}/{name}(mandatory)"),
            (Some(_), _) => format!("{path}/{name}(optional)"),
            (None, Shape::List(_)) => format!("{path}/item"),
            (None, _) => format!("{path}/{name}"),
        };
        let (value, constraint) = value_and_constraint(field);
        rows.push([path.clone(), value, constraint]);
        flatten(&path, field, rows);
    }
}

fn value_and_constraint(field: &Field) -> (String, String) {
    let spelt = |bits: &BitString| {
        (bits.bits().map(|bit| if bit { '1' } else { '0' }).collect(), String::new())
    };
    match (&field.def.shape, &field.value) {
        (Shape::Number(number), Value::Number(value)) => match number.notation {
            Notation::Decimal => (value.to_string(), format!("{}..{}", number.min, number.max)),
            Notation::Boolean => (field.literal(), String::new()),
            Notation::Hex | Notation::Binary => {
                spelt(&BitString::from_number(*value as u64, number.bits.into()))
            }
            Notation::Enumerated => {
                let root = number.names.iter().filter(|(code, _)| i128::from(*code) <= number.max);
                (field.literal(), root.map(|(_, name)| *name).collect::<Vec<_>>().join(" "))
            }
        },
        (_, Value::Bits(bits)) => spelt(bits),
        (Shape::Octets(octets), value) => {
            spelt(&BitString::from_octets(&octets.form.encode(value).unwrap()))
        }
        (Shape::List(list), _) => (String::new(), format!("{}..{}", list.size.min, list.size.max)),
        _ => Default::default(),
    }
}
