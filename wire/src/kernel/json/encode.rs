//! A tree to JSON text, without white space.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::parse::is_number;
use super::*;
use crate::diagnostic::Diagnostic;
use crate::tree::{Field, Value, hex_text};

static PLAIN: [&Def; 6] =
    [&OBJECT.def, &ARRAY.def, &STRING.def, &NUMBER.def, &BOOLEAN.def, &NULL.def];

/// A required member may be absent: JSON can say that, and the receiver has an answer to it.
pub fn encode(field: &Field) -> Result<Vec<u8>, Diagnostic> {
    let mut out = Vec::new();
    write(field, &mut out)?;
    Ok(out)
}

fn write(field: &Field, out: &mut Vec<u8>) -> Result<(), Diagnostic> {
    let def = field.def;
    let misfit = || {
        Diagnostic::unencodable(def, format!("it takes {}, not {}", def.takes(), field.literal()))
    };
    match (&def.shape, &field.value) {
        (Shape::Octets(_), Value::Text(number)) if def == &NUMBER.def => {
            if !is_number(number) {
                return Err(Diagnostic::unencodable(def, format!("{number} is not a JSON number")));
            }
            out.extend(number.bytes());
        }
        (_, Value::Text(text)) => write_string(text, out),
        (Shape::Octets(octets), value) => {
            write_string(&octets_text(octets, value).ok_or_else(misfit)?, out)
        }
        (_, Value::Bytes(raw)) => out.extend(raw),
        (Shape::Number(number), Value::Number(value)) if number.admits(*value) => {
            out.extend(number_text(number, *value).bytes())
        }
        (Shape::Empty, _) => out.extend(b"null"),
        (Shape::List(List { keyed: false, .. }), _) => write_group(field, *b"[]", out)?,
        (Shape::List(_) | Shape::Record(_), _) => write_group(field, *b"{}", out)?,
        _ => return Err(misfit()),
    }
    Ok(())
}

fn write_group(group: &Field, [open, close]: [u8; 2], out: &mut Vec<u8>) -> Result<(), Diagnostic> {
    out.push(open);
    for (index, child) in group.children.iter().enumerate() {
        if group.def.member(child.def).is_none() && !PLAIN.contains(&child.def) {
            let cause = format!("it has no place in {}", group.name());
            return Err(Diagnostic::unencodable(child.def, cause));
        }
        if index > 0 {
            out.push(b',');
        }
        if open == b'{' {
            write_string(child.name(), out);
            out.push(b':');
        }
        write(child, out)?;
    }
    out.push(close);
    Ok(())
}

fn octets_text(octets: &Octets, value: &Value) -> Option<String> {
    let bytes = octets.form.encode(value).filter(|bytes| octets.size.admits(bytes.len()))?;
    match value {
        Value::Address(address) => Some(address.to_string()),
        _ if has_form(octets, &BASE64) => Some(STANDARD.encode(bytes)),
        _ => has_form(octets, &forms::BYTES).then(|| hex_text(&bytes)),
    }
}

fn number_text(number: &Number, mut value: i128) -> String {
    match number.notation {
        Notation::Boolean => (value != 0).to_string(),
        Notation::Enumerated => format!("\"{}\"", number.name_of(value).unwrap_or_default()),
        Notation::Hex | Notation::Binary => {
            format!("\"{value:00$x}\"", usize::from(number.bits).div_ceil(4))
        }
        Notation::Decimal if number.unit == BIT_RATE_UNIT => {
            let [mut suffix, larger @ ..] = BIT_RATE_SUFFIXES;
            for next in larger {
                if value != 0 && value % 1000 == 0 {
                    (value, suffix) = (value / 1000, next);
                }
            }
            format!("\"{value} {suffix}\"")
        }
        Notation::Decimal => value.to_string(),
    }
}

fn write_string(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    for octet in text.bytes() {
        match octet {
            b'"' | b'\\' => out.extend([b'\\', octet]),
            ..b' ' => out.extend(format!("\\u{octet:04x}").bytes()),
            _ => out.push(octet),
        }
    }
    out.push(b'"');
}
