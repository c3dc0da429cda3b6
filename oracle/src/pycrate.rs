//! pycrate as an independent decoder of ASN.1: see `oracle/asn1.py`.

use handover_wire::schema::{Notation, Shape};
use handover_wire::{BitString, Field, Message, Value, hex_text};
use serde_json::json;

use super::python;

/// A component's path, value and constraint.
type Row = [String; 3];

/// Asserts that pycrate reads the same components, values, ranges and criticalities from each
/// message's bytes. Each comes with its outermost type, such as "NGAP.NGAP_PDU_Descriptions.NGAP-PDU".
/// A root's header stands for the wrappers around the component or type that has the message's name.
pub fn assert_agrees(aligned: bool, cases: &[(String, Message)]) {
    let request = |(asn1_type, message): &(String, Message)| {
        let hex = hex_text(&message.encode().unwrap());
        json!({ "type": asn1_type, "aligned": aligned, "hex": hex, "message": message.name() })
            .to_string()
            + "\n"
    };
    let answers = python::run("asn1.py", cases.iter().map(request).collect());
    assert_eq!(answers.lines().count(), cases.len());
    let mut differences: Vec<String> = answers
        .lines()
        .zip(cases)
        .filter_map(|(answer, (_, message))| {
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
