//! Frames to a tree: the headers choose the kind, and the kind and the status choose the body.

use super::frames::{self, DATA_FRAME, Frame, HEADER_OCTETS, HEADERS_FRAME};
use super::*;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::json;
use crate::kernel::text::{self, bits, undecoded};
use crate::schema::{Def, Kind, UNDECODED, forms};
use crate::tree::{Field, Message, Value};

/// With the four fields of the frame.
const USUAL_HEADERS: usize = 12;

pub(super) fn decode(bytes: &[u8], expected: Option<&'static Kind>) -> Message {
    let root = Field::new(&OTHER_REQUEST.def, Value::None).spanning(bits(0..bytes.len()));
    let mut message = Message { kind: &OTHER_REQUEST, root, diagnostics: Vec::new() };
    let Some(first) = frames::frame(bytes, 0).filter(|frame| frame.frame_type == HEADERS_FRAME)
    else {
        malformed(
            &mut message,
            &HEADERS.def,
            0,
            "the bytes do not start with an HTTP/2 HEADERS frame",
        );
        message.children.push(undecoded(bytes, 0..bytes.len()));
        return message;
    };
    read_headers(&mut message, bytes, &first);
    identify(&mut message, expected);

    let mut last = first.start..first.end;
    let mut data = Vec::new();
    while let Some(frame) = frames::frame(bytes, last.end)
        && (frame.frame_type, frame.stream) == (DATA_FRAME, first.stream)
    {
        last = frame.start..frame.end;
        data.push(frame);
    }
    if last.end > bytes.len() {
        let cause = format!("the frame lacks its last {} octets", last.end - bytes.len());
        let ie = if data.is_empty() { &HEADERS.def } else { &DATA.def };
        malformed(&mut message, ie, last.start, &cause);
    }
    read_data(&mut message, bytes, &data);
    if last.end < bytes.len() {
        malformed(
            &mut message,
            &DATA.def,
            last.end,
            "only DATA frames of its stream may follow a message's HEADERS",
        );
        message.children.push(undecoded(bytes, last.end..bytes.len()));
    }
    message
}

fn malformed(message: &mut Message, ie: &'static Def, octet: usize, cause: &str) {
    message.diagnostics.push(Diagnostic::new(Fault::Malformed, ie, cause).at(octet * 8));
}

fn read_headers(message: &mut Message, bytes: &[u8], frame: &Frame) {
    let is_response = matches!(peek(bytes), Some((_, false)));
    let def = if is_response { &RESPONSE_HEADERS.def } else { &HEADERS.def };
    let mut headers = Field::new(def, Value::None).spanning(bits(0..frame.end.min(bytes.len())));
    headers.children.reserve(USUAL_HEADERS);
    headers.children.extend([
        FRAME_LENGTH.of((frame.end - HEADER_OCTETS) as u64).spanning(0..24),
        FRAME_TYPE.of(frame.frame_type.into()).spanning(24..32),
        FRAME_FLAGS.of(frame.flags.into()).spanning(32..40),
        STREAM_ID.of(frame.stream.into()).spanning(41..72),
    ]);
    let block = bytes.get(..frame.payload.end).unwrap_or_default();
    let mut at = frame.payload.start;
    while at < block.len() {
        match hpack::read(block, at) {
            Ok(header) => {
                at = header.octets.end;
                let field = header_field(def, &header).spanning(bits(header.content));
                headers.children.push(Field { bits: bits(header.octets), ..field });
            }
            Err((fault, cause)) => {
                message.diagnostics.push(Diagnostic::new(fault, def, cause).at(at * 8));
                headers.children.push(undecoded(block, at..block.len()));
                break;
            }
        }
    }
    // RFC 9113 8.3: a message without its pseudo-headers is malformed.
    for member in def.members().filter(|member| member.is_mandatory()) {
        if message.diagnostics.is_empty() && headers.find_def(member.def).is_none() {
            let cause = "the message has no valid pseudo-header of this name";
            message.diagnostics.push(Diagnostic::new(Fault::Missing, member.def, cause).at(0));
        }
    }
    message.children.push(headers);
}

fn header_field(headers: &'static Def, header: &hpack::Header) -> Field {
    let value = forms::TEXT.decode(header.value);
    let status =
        value.text().and_then(|text| text.parse().ok()).filter(|code| (100..600).contains(code));
    let name = String::from_utf8_lossy(header.name);
    let known = headers
        .members()
        .map(|member| member.def)
        .find(|def| def.name == name && *def != &STREAM_ID.def);
    match (known, status) {
        (Some(def), _) if def != &STATUS.def => Field::new(def, value),
        (Some(_), Some(status)) => STATUS.of(status),
        _ => Field::new(&OTHER_HEADER.def, value).labelled(name),
    }
}

fn identify(message: &mut Message, expected: Option<&'static Kind>) {
    let Some(headers) = message.children.first() else { return };
    let (kind, label) = if headers.def == &RESPONSE_HEADERS.def {
        let kind = expected.map(|kind| response_to(kind).unwrap_or(kind));
        let label = headers.get(&STATUS).map(|code| {
            format!("{code} {}", STATUS.def.name_of(code).unwrap_or(OTHER_RESPONSE.def.name))
        });
        (kind.unwrap_or(&OTHER_RESPONSE), label)
    } else {
        let (method, path) = (headers.get(&METHOD), headers.get(&PATH));
        let line = method.as_deref().zip(path.as_deref().map(uri::without_query));
        let kind = line
            .and_then(|(method, path)| recognise(method, path, headers.get(&CALLBACK).as_deref()));
        (kind.unwrap_or(&OTHER_REQUEST), line.map(|(method, path)| format!("{method} {path}")))
    };
    message.kind = kind;
    message.def = &kind.def;
    message.label =
        label.filter(|_| kind == &OTHER_REQUEST || kind == &OTHER_RESPONSE).map(Into::into);
}

/// Reads the body as one piece, then moves each place to where its frame lies.
fn read_data(message: &mut Message, bytes: &[u8], frames: &[Frame]) {
    let mut body = Vec::new();
    let mut pieces = Vec::new();
    for frame in frames {
        pieces.push((body.len() * 8, frame.payload.start * 8));
        body.extend(bytes.get(frame.payload.clone()).unwrap_or_default());
    }
    let mut diagnostics = Vec::new();
    let mut fields = read_body(message, &body, &mut diagnostics);
    if let Some(first) = frames.first() {
        let header = first.start..first.start + HEADER_OCTETS;
        message
            .children
            .push(DATA.of(bytes.get(header.clone()).unwrap_or_default()).spanning(bits(header)));
    }
    let place = |bit: usize| {
        let index = pieces.partition_point(|(start, _)| *start <= bit).saturating_sub(1);
        pieces.get(index).map_or(bytes.len() * 8, |(start, offset)| bit - start + offset)
    };
    fields.iter_mut().for_each(|field| relocate(field, &place));
    message.children.extend(fields);
    message
        .diagnostics
        .extend(diagnostics.into_iter().map(|d| Diagnostic { bit: d.bit.map(place), ..d }));
}

fn relocate(field: &mut Field, place: &dyn Fn(usize) -> usize) {
    for range in [&mut field.bits, &mut field.content] {
        *range = place(range.start)..place(range.end);
    }
    field.children.iter_mut().for_each(|child| relocate(child, place));
}

fn read_body(message: &Message, body: &[u8], diagnostics: &mut Vec<Diagnostic>) -> Vec<Field> {
    let content_type = message.get(&CONTENT_TYPE).unwrap_or_default();
    let media_type = text::media_type(&content_type);
    let member = body_member(message, media_type == PROBLEM_JSON);
    let read_json = |bytes: &[u8], start: usize, diagnostics: &mut Vec<Diagnostic>| {
        let mut fields = json::decode(member.map(|member| member.def), bytes, start, diagnostics);
        if fields.first().is_some_and(nausf::has_null_res_star) {
            diagnostics.retain(|diagnostic| diagnostic.ie != &RES_STAR.def);
        }
        if let Some(value) = fields.first_mut()
            && value.def != &UNDECODED
            && member.is_none_or(|member| member.def != value.def)
        {
            value.label = Some(OTHER_BODY.def.name.into());
        }
        fields
    };
    let mut fields = Vec::new();
    let mut has_json = false;
    if let Some(boundary) = text::parameter(&content_type, "boundary").filter(|_| !body.is_empty())
    {
        let (parts, unread) = multipart::read(body, boundary);
        for part in parts {
            let is_json =
                part.get(&PART_TYPE).is_some_and(|t| text::media_type(&t).ends_with("json"));
            match part.find(&PART_CONTENT).filter(|_| is_json && !has_json) {
                Some(content) => {
                    has_json = true;
                    let bytes = body.get(..content.bits.end / 8).unwrap_or_default();
                    fields.extend(read_json(bytes, content.bits.start / 8, diagnostics));
                }
                None => fields.push(part),
            }
        }
        if let Some(at) = unread {
            let cause = "the multipart body has no closing boundary";
            diagnostics.push(Diagnostic::new(Fault::Malformed, &PART.def, cause).at(at * 8));
            fields.push(undecoded(body, at..body.len()));
        }
    } else if looks_like_json(&media_type, body) {
        has_json = true;
        fields = read_json(body, 0, diagnostics);
    } else if !body.is_empty() {
        fields.push(OTHER_BODY.of(body).spanning(bits(0..body.len())));
    }
    if let Some(member) = member.filter(|member| member.presence.mandatory && !has_json) {
        diagnostics.push(
            Diagnostic::new(Fault::Missing, member.def, "the message has no JSON body").at(0),
        );
    }
    fields
}

/// A capture that starts in the middle of a connection may not tell the media type.
fn looks_like_json(media_type: &str, body: &[u8]) -> bool {
    match body.first() {
        Some(first) if media_type.is_empty() => b"{[".contains(first),
        first => first.is_some() && media_type.ends_with("json"),
    }
}
