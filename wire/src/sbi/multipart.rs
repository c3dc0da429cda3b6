//! multipart/related bodies (RFC 2046 5.1.1, RFC 2387).

use std::ops::Range;

use super::{OTHER_HEADER, PART, PART_CONTENT, PART_ID, PART_TYPE};
use crate::diagnostic::Diagnostic;
use crate::kernel::text::{self, bits, find};
use crate::schema::forms;
use crate::tree::{Field, Value};

/// The parts of a body. If it ends without a closing delimiter, also where the unread rest starts.
pub(super) fn read(body: &[u8], boundary: &str) -> (Vec<Field>, Option<usize>) {
    let delimiter = format!("\r\n--{boundary}").into_bytes();
    let after_delimiter = |from| Some(find(body, &delimiter, from)? + delimiter.len());
    let opening = delimiter.get(2..).filter(|opening| body.starts_with(opening));
    let Some(mut at) = opening.map(<[u8]>::len).or_else(|| after_delimiter(0)) else {
        return (Vec::new(), Some(0));
    };
    let mut parts = Vec::new();
    while body.get(at..at + 2) != Some(b"--") {
        let next =
            text::line(body, at).and_then(|line| Some((line.end, after_delimiter(line.end)?)));
        let Some((start, next)) = next else { return (parts, Some(at)) };
        parts.push(read_part(body, start..next - delimiter.len()));
        at = next;
    }
    (parts, None)
}

fn read_part(body: &[u8], range: Range<usize>) -> Field {
    let bytes = body.get(..range.end).unwrap_or_default();
    let mut part = Field::new(&PART.def, Value::None).spanning(bits(range.clone()));
    let mut at = range.start;
    while let Some(line) = text::folded_line(bytes, at) {
        let Some((name, value)) = line.header(bytes) else {
            at = if line.text.is_empty() { line.end } else { at };
            break;
        };
        let known =
            [&PART_TYPE, &PART_ID].into_iter().find(|ie| ie.def.name.eq_ignore_ascii_case(name));
        part.children.push(match known {
            Some(ie) => line.field(&ie.def, bytes, value),
            None => line.field(&OTHER_HEADER.def, bytes, value).labelled(name),
        });
        at = line.end;
    }
    let content = PART_CONTENT.of(bytes.get(at..).unwrap_or_default());
    part.children.push(content.spanning(bits(at..range.end)));
    part
}

/// A Content-Type and a body. The JSON is the first part.
pub(super) fn write(
    json: Option<&[u8]>,
    parts: &[&Field],
) -> Result<(String, Vec<u8>), Diagnostic> {
    let root = json.map(|json| [b"Content-Type: application/json\r\n\r\n", json].concat());
    let parts = root.map(Ok).into_iter().chain(parts.iter().map(|part| write_part(part)));
    let parts: Vec<Vec<u8>> = parts.collect::<Result<_, _>>()?;
    let mut boundary = "Boundary".to_owned();
    for attempt in 1.. {
        if parts.iter().all(|part| find(part, format!("--{boundary}").as_bytes(), 0).is_none()) {
            break;
        }
        boundary = format!("Boundary{attempt}");
    }
    let mut body = Vec::new();
    for part in parts {
        body.extend(format!("--{boundary}\r\n").bytes());
        body.extend(part);
        body.extend(b"\r\n");
    }
    body.extend(format!("--{boundary}--\r\n").bytes());
    Ok((format!("multipart/related; boundary={boundary}; type=\"application/json\""), body))
}

fn write_part(part: &Field) -> Result<Vec<u8>, Diagnostic> {
    if let Value::Bytes(raw) = &part.value {
        return Ok(raw.clone());
    }
    let mut bytes = Vec::new();
    for header in part.children.iter().filter(|child| child.def != &PART_CONTENT.def) {
        let value = forms::TEXT.encode(&header.value).filter(|value| !value.contains(&b'\n'));
        let value = value
            .ok_or_else(|| Diagnostic::unencodable(header.def, "it takes one line of text"))?;
        bytes.extend([header.name().as_bytes(), b": ", &value, b"\r\n"].concat());
    }
    bytes.extend(b"\r\n");
    bytes.extend(part.get(&PART_CONTENT).unwrap_or_default());
    Ok(bytes)
}
