//! A first line, header lines, an empty line and a body (RFC 3261 7).

use super::*;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::text::{self, bits, undecoded};
use crate::schema::{Def, Kind, UNDECODED};
use crate::tree::{Field, Message, Value};

const SDP_TYPE: &str = "application/sdp";

/// How long the message at the start of a TCP stream is, once its headers are whole (RFC 3261 18.3).
pub fn message_length(stream: &[u8]) -> Option<usize> {
    let (message, body) = read_head(stream);
    body?.checked_add(content_length(&message).unwrap_or(0))
}

pub(super) fn decode(bytes: &[u8], _: Option<&'static Kind>) -> Message {
    let (mut message, body) = read_head(bytes);
    if let Some(start) = body {
        check_headers(&mut message);
        read_body(&mut message, bytes, start);
    }
    message
}

fn report(message: &mut Message, fault: Fault, ie: &'static Def, cause: impl Into<String>) {
    let bit = message.find_def(ie).map_or(0, |field| field.bits.start);
    message.diagnostics.push(Diagnostic::new(fault, ie, cause).at(bit));
}

/// The message without its body, and where that starts if the headers could all be read.
fn read_head(bytes: &[u8]) -> (Message, Option<usize>) {
    let root = Field::new(&OTHER.def, Value::None).spanning(bits(0..bytes.len()));
    let mut message = Message { kind: &OTHER, root, diagnostics: Vec::new() };
    let mut at = 0;
    if let Some(line) = text::line(bytes, 0) {
        let def = if bytes.starts_with(b"SIP/") { &STATUS_LINE.def } else { &REQUEST_LINE.def };
        identify(&mut message, line.field(def, bytes, line.text.clone()));
        at = line.end;
    }
    let cause = loop {
        let Some(line) = text::folded_line(bytes, at) else {
            break "no empty line ends the headers";
        };
        if line.text.is_empty() {
            message.tag = line.ending();
            return (message, Some(line.end));
        }
        let Some(header) = text::read_header(&line, bytes, known_header, &OTHER_HEADER.def) else {
            break "a header should start here, with a name and a colon";
        };
        message.children.push(header);
        at = line.end;
    };
    message
        .diagnostics
        .push(Diagnostic::new(Fault::Malformed, &OTHER_HEADER.def, cause).at(at * 8));
    message.children.push(undecoded(bytes, at..bytes.len()));
    (message, None)
}

fn known_header(name: &str) -> Option<&'static Def> {
    let full = headers::MEMBERS.iter().map(|member| (member.def.name, member.def));
    let mut spellings = full.filter(|(_, def)| *def != &SDP.def).chain(COMPACT_FORMS);
    spellings.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, def)| def)
}

fn identify(message: &mut Message, line: Field) {
    let def = line.def;
    let method = line.get(&METHOD).and_then(|code| SIP.kind(code as u32));
    message.kind = if def == &STATUS_LINE.def { &RESPONSE } else { method.unwrap_or(&OTHER) };
    message.def = &message.kind.def;
    message.children.push(line);
    message.label = response_label(message);
    // RFC 3261 7.1: the version is read whatever its case.
    let has_version =
        message.find(&VERSION).is_some_and(|v| v.literal().eq_ignore_ascii_case("SIP/2.0"));
    if !has_version {
        report(message, Fault::Malformed, def, "it should have three parts, one of them SIP/2.0");
    } else if message.is(&RESPONSE) && message.label.is_none() {
        report(message, Fault::Malformed, &STATUS_CODE.def, "it should be 100 to 699");
    } else if message.is(&OTHER) {
        message.label = message.find(&METHOD).map(|method| method.literal().into());
        report(message, Fault::UnknownMessage, &METHOD.def, "SIP has no such method");
    }
}

/// RFC 3261 8.1.1. A receiver can do without Max-Forwards (16.3).
fn check_headers(message: &mut Message) {
    for member in headers::MEMBERS.iter().filter(|member| member.is_mandatory()) {
        if message.find_def(member.def).is_none() {
            report(message, Fault::Missing, member.def, "every message needs this header");
        }
    }
    let method = message.find(&METHOD).map(Field::literal);
    match (cseq(message), method) {
        (None, _) if message.has(&CSEQ) => {
            report(message, Fault::Malformed, &CSEQ.def, "it should be a number and a method")
        }
        (Some((_, named)), Some(method)) if named != method => report(
            message,
            Fault::Malformed,
            &CSEQ.def,
            format!("it names {named}, but the method is {method}"),
        ),
        _ => {}
    }
}

fn content_length(message: &Field) -> Option<usize> {
    message.find(&CONTENT_LENGTH)?.literal().trim().parse().ok()
}

/// RFC 3261 18.3: a body that is too short is an error, and what follows a whole one is ignored.
fn read_body(message: &mut Message, bytes: &[u8], start: usize) {
    let available = bytes.len() - start;
    let length = content_length(message);
    if message.has(&CONTENT_LENGTH) && length.is_none_or(|length| length > available) {
        report(
            message,
            Fault::Malformed,
            &CONTENT_LENGTH.def,
            format!("the body has {available} octets"),
        );
    }
    let end = start + length.unwrap_or(available).min(available);
    if start < end {
        let is_sdp = message.get(&CONTENT_TYPE).is_some_and(|t| text::media_type(&t) == SDP_TYPE);
        let body = match is_sdp {
            true => sdp::decode(&bytes[..end], start, &mut message.diagnostics),
            false => BODY.of(&bytes[start..end]).spanning(bits(start..end)),
        };
        message.children.push(body);
    }
    if end < bytes.len() {
        message.children.push(undecoded(bytes, end..bytes.len()));
    }
}

pub(super) fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    if let Value::Bytes(raw) = &message.value {
        return Ok(raw.clone());
    }
    let mut root = message.root.clone();
    let sdp = root.find(&SDP).map(sdp::encode).transpose()?;
    if sdp.is_some() && !root.has(&CONTENT_TYPE) {
        root.set(&CONTENT_TYPE, SDP_TYPE);
    }
    let body = sdp.or_else(|| {
        root.children.iter().find(|f| f.def == &BODY.def)?.value.bytes().map(<[u8]>::to_vec)
    });
    let body = body.unwrap_or_default();
    let rest =
        root.children.iter().find(|field| field.def == &UNDECODED).map(|rest| match &rest.value {
            Value::Bits(rest) => rest.octets.clone(),
            _ => Vec::new(),
        });
    // Reading stopped among the headers: the empty line and the body are in the rest.
    let is_cut = rest.is_some() && message.diagnostics.iter().any(|d| d.ie == &OTHER_HEADER.def);
    if !is_cut && root.has(&CONTENT_LENGTH) && content_length(&root) != Some(body.len()) {
        root.set(&CONTENT_LENGTH, body.len() as u64);
    }
    if let Some(method) = root.find(&METHOD).map(Field::literal)
        && root.get(&CSEQ_METHOD).is_some_and(|named| named.is_empty())
    {
        root.set(&CSEQ_METHOD, &method);
    }

    let mut out = Vec::new();
    for field in
        root.children.iter().filter(|field| ![&SDP.def, &BODY.def, &UNDECODED].contains(&field.def))
    {
        if field.def == &REQUEST_LINE.def || field.def == &STATUS_LINE.def {
            out.extend(text::write(field)?);
            out.extend(text::ending_of(field));
        } else if root.def.member(field.def).is_some()
            || (field.def == &OTHER_HEADER.def && text::is_token(field.name()))
        {
            let compact = COMPACT_FORMS.iter().find(|(_, def)| *def == field.def);
            text::write_header(field, compact.map(|(letter, _)| *letter), &mut out)?;
        } else {
            return Err(Diagnostic::unencodable(
                field.def,
                format!("{} is not a header", field.name()),
            ));
        }
    }
    if !is_cut {
        out.extend(text::ending_of(&root));
    }
    out.extend(body.into_iter().chain(rest.unwrap_or_default()));
    Ok(out)
}
