//! A tree to frames. The body decides the content type.

use super::*;
use crate::diagnostic::Diagnostic;
use crate::kernel::json;
use crate::schema::{Def, UNDECODED, forms};
use crate::tree::{Field, Message, Value};

pub(super) fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    if let Value::Bytes(raw) = &message.value {
        return Ok(raw.clone());
    }
    if message.diagnostics.iter().any(|diagnostic| diagnostic.mandatory) {
        refuse_undecoded(message)?;
    }
    let headers = message.children.iter().find(|child| is_headers(child.def));
    let mut headers = headers
        .filter(|headers| headers.value == Value::None)
        .ok_or_else(|| {
            Diagnostic::unencodable(&HEADERS.def, "a message needs its headers, field by field")
        })?
        .clone();
    let (content_type, body) = write_body(message)?;
    match content_type {
        Some(content_type) => headers.set(&CONTENT_TYPE, &content_type),
        None => headers.remove(&CONTENT_TYPE),
    }
    if headers.has(&CONTENT_LENGTH) {
        headers.set(&CONTENT_LENGTH, &body.len().to_string());
    }
    if let Some(operation) = operation(message.kind) {
        operation.complete(&mut headers);
    }
    let stream = headers.get(&STREAM_ID).and_then(|stream| u32::try_from(stream).ok());
    let stream = stream
        .ok_or_else(|| Diagnostic::unencodable(&STREAM_ID.def, "a frame needs one of 31 bits"))?;
    let framing = [&FRAME_LENGTH.def, &FRAME_TYPE.def, &FRAME_FLAGS.def, &STREAM_ID.def];
    let fields = headers.children.iter().filter(|field| !framing.contains(&field.def));
    let mut list = fields.map(header).collect::<Result<Vec<_>, _>>()?;
    // RFC 9113 8.3.
    list.sort_by_key(|(name, _)| !name.starts_with(':'));
    assemble(stream, &list, &body)
}

fn is_headers(def: &Def) -> bool {
    def == &HEADERS.def || def == &RESPONSE_HEADERS.def
}

fn refuse_undecoded(field: &Field) -> Result<(), Diagnostic> {
    if field.def == &UNDECODED {
        return Err(Diagnostic::unencodable(
            &UNDECODED,
            "a message that could not be read cannot be rewritten",
        ));
    }
    field.children.iter().try_for_each(refuse_undecoded)
}

fn header(field: &Field) -> Result<(&str, Vec<u8>), Diagnostic> {
    let value = match &field.value {
        Value::Number(status) => Some(status.to_string().into_bytes()),
        value => forms::TEXT.encode(value),
    };
    // RFC 9113 8.2.1.
    let value = value.filter(|value| !value.iter().any(|c| b"\0\r\n".contains(c)));
    Ok((
        field.name(),
        value.ok_or_else(|| Diagnostic::unencodable(field.def, "it takes one line of text"))?,
    ))
}

/// The field that holds a message's JSON, or its body of another type.
pub(super) fn is_body(field: &Field) -> bool {
    !is_headers(field.def) && field.def != &DATA.def && field.def != &PART.def
}

fn write_body(message: &Message) -> Result<(Option<String>, Vec<u8>), Diagnostic> {
    let is_described = |field: &Field| message.def.member(field.def).is_some();
    let bodies: Vec<&Field> = message.children.iter().filter(|child| is_body(child)).collect();
    let is_stray = |body: &&&Field| !is_described(body) && body.name() != OTHER_BODY.def.name;
    if let Some(stray) = bodies.iter().find(is_stray) {
        return Err(Diagnostic::unencodable(
            stray.def,
            format!("it has no place in {}", message.name()),
        ));
    }
    if let [first, second, ..] = bodies[..] {
        let cause =
            format!("a message has one body, not both {} and {}", first.name(), second.name());
        return Err(Diagnostic::unencodable(second.def, cause));
    }
    let body = bodies.first().copied();
    let bytes = body.map(|body| match &body.value {
        Value::Bytes(raw) => Ok(raw.clone()),
        _ => json::encode(body),
    });
    let bytes = bytes.transpose()?;
    let parts: Vec<&Field> =
        message.children.iter().filter(|child| child.def == &PART.def).collect();
    if !parts.is_empty() {
        return multipart::write(bytes.as_deref(), &parts).map(|(media, body)| (Some(media), body));
    }
    let content_type = body.and_then(|body| match body.def {
        _ if !is_described(body) => message.get(&CONTENT_TYPE),
        def if def == &PROBLEM_DETAILS.def => Some(PROBLEM_JSON.to_owned()),
        def if def == &UE_AUTHENTICATION_CTX.def => Some("application/3gppHal+json".to_owned()),
        def if def == &AMF_REGISTRATION_MODIFICATION.def => {
            Some("application/merge-patch+json".to_owned())
        }
        _ => Some("application/json".to_owned()),
    });
    Ok((content_type, bytes.unwrap_or_default()))
}
