//! The value on a line.

use std::ops::Range;

use super::bits;
use crate::diagnostic::Diagnostic;
use crate::schema::{Def, Notation, Number, Shape, forms};
use crate::tree::{Field, Value};

/// A number that would not be written the same way stays text. A record with too few words stays bytes;
/// its last member takes any that are left over.
pub fn read(def: &'static Def, bytes: &[u8], range: Range<usize>) -> Field {
    let text = bytes.get(range.clone()).unwrap_or_default();
    let mut field = Field::new(def, Value::None).spanning(bits(range.clone()));
    let count = def.members().count();
    match &def.shape {
        Shape::Octets(octets) => field.value = octets.form.decode(text),
        Shape::Number(number) => {
            field.value =
                read_number(number, text).map_or_else(|| forms::TEXT.decode(text), Value::Number)
        }
        _ if text.split(|c| *c == b' ').count() < count => {
            field.value = Value::Bytes(text.to_vec())
        }
        _ => {
            let mut at = range.start;
            for (member, word) in def.members().zip(text.splitn(count, |c| *c == b' ')) {
                field.children.push(read(member.def, bytes, at..at + word.len()));
                at += word.len() + 1;
            }
        }
    }
    field
}

fn read_number(number: &Number, text: &[u8]) -> Option<i128> {
    let text = str::from_utf8(text).ok()?;
    let value = match number.notation {
        Notation::Enumerated => number.names.iter().find(|(_, name)| *name == text)?.0.into(),
        _ => text.parse().ok()?,
    };
    (number_text(number, value)? == text).then_some(value)
}

fn number_text(number: &Number, value: i128) -> Option<String> {
    match number.notation {
        Notation::Enumerated => number.name_of(value).map(str::to_owned),
        _ => number.admits(value).then(|| value.to_string()),
    }
}

/// Refuses a value that would end its line, since the rest would be read as another line.
pub fn write(field: &Field) -> Result<Vec<u8>, Diagnostic> {
    let bytes = spell(field)?;
    if bytes.split(|c| *c == b'\n').skip(1).any(|next| !matches!(next, [b' ' | b'\t', ..])) {
        return Err(Diagnostic::unencodable(field.def, "its value may not hold a line break"));
    }
    Ok(bytes)
}

fn spell(field: &Field) -> Result<Vec<u8>, Diagnostic> {
    let bytes = match (&field.def.shape, &field.value) {
        (Shape::Octets(octets), value) => octets.form.encode(value),
        (Shape::Number(number), Value::Number(value)) => {
            number_text(number, *value).map(String::into_bytes)
        }
        (_, Value::None) => {
            Some(field.children.iter().map(spell).collect::<Result<Vec<_>, _>>()?.join(&b' '))
        }
        (_, value) => forms::TEXT.encode(value),
    };
    bytes.ok_or_else(|| {
        Diagnostic::unencodable(field.def, format!("it takes {}", field.def.takes()))
    })
}
