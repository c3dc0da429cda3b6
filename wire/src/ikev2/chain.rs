//! The chain of payloads (RFC 7296 3.2), in which each one's header gives the type of the next.
//!
//! A payload's tag holds its type as `id` and its critical bit and reserved bits as `flags`. On SK and
//! SKF, `scope` is the type of the first payload inside.

use super::notify::described_notification;
use super::payloads::*;
use super::{NEXT_PAYLOAD, NOTIFY};
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{self, Codec, Decoder};
use crate::schema::{Def, Tag, UNDECODED, UNKNOWN};
use crate::tree::{BitString, Field, Value};

const NO_NEXT_PAYLOAD: u32 = 0;
const ENCRYPTED: u32 = payload_type::SK as u32;
const FRAGMENT: u32 = payload_type::SKF as u32;
const CRITICAL: u8 = 0x80;
const PAYLOAD_HEADER_OCTETS: usize = 4;
/// ENCR_NULL needs no padding. Allowing little keeps ciphertext from passing for an empty chain.
const MOST_PADDING: usize = 3;

/// A message: the header, then the chain.
pub(super) struct Outer;

impl Codec for Outer {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let mut children = Vec::new();
        if let Some(header) = def.members().next() {
            decoder.positional(header, reader, &mut children);
        }
        if decoder.diagnostics.is_empty() {
            let first = children.first().and_then(|header| header.get(&NEXT_PAYLOAD));
            children.extend(read_chain(decoder, reader, first.unwrap_or(0) as u32));
            let wanted = def.members().filter(|member| member.is_mandatory());
            let absent =
                wanted.filter(|member| children.iter().all(|child| child.def != member.def));
            decoder.diagnostics.extend(absent.map(|member| missing(member.def, reader.position())));
        }
        children
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        write_chain(writer, field)
    }
}

pub(super) fn missing(def: &'static Def, bit: usize) -> Diagnostic {
    Diagnostic::new(Fault::Missing, def, "this mandatory payload is missing").at(bit)
}

/// A generic payload header's next type and flags, and the body after it.
fn split_payload<'a>(reader: &mut Reader<'a>) -> Option<(u32, u8, Reader<'a>)> {
    let mut ahead = reader.clone();
    let (next, flags, length) = (ahead.number(8)?, ahead.number(8)?, ahead.number(16)?);
    let body = ahead.take((length as usize).checked_sub(PAYLOAD_HEADER_OCTETS)? * 8)?;
    *reader = ahead;
    Some((next as u32, flags as u8, body))
}

fn read_chain(decoder: &mut Decoder, reader: &mut Reader, mut id: u32) -> Vec<Field> {
    let mut payloads = Vec::new();
    while id != NO_NEXT_PAYLOAD {
        let start = reader.position();
        let Some((next, flags, body)) = split_payload(reader) else { break };
        let encloses = matches!(id, ENCRYPTED | FRAGMENT);
        let tag = Tag { id, scope: if encloses { next } else { 0 }, flags };
        let reported = decoder.diagnostics.len();
        let mut payload = if encloses {
            read_enclosing(decoder, tag, body)
        } else {
            read_payload(decoder, tag, body)
        };
        for diagnostic in decoder.diagnostics.iter_mut().skip(reported) {
            diagnostic.tag.get_or_insert(tag);
        }
        payload.tag = Some(tag);
        payload.bits = start..reader.position();
        payloads.push(payload);
        id = if encloses { NO_NEXT_PAYLOAD } else { next };
    }
    if id != NO_NEXT_PAYLOAD || !reader.is_empty() {
        let cause = if id == NO_NEXT_PAYLOAD {
            "octets follow the last payload"
        } else {
            "the payload that it announces runs past the end"
        };
        decoder.report(Fault::Malformed, &NEXT_PAYLOAD.def, reader.position(), cause);
        let tag = Some(Tag { id, ..Tag::default() });
        payloads.extend(tlv::undecoded(reader).map(|rest| Field { tag, ..rest }));
    }
    payloads
}

fn read_payload(decoder: &mut Decoder, tag: Tag, body: Reader) -> Field {
    let def = if u64::from(tag.id) == payload_type::NOTIFY {
        // The type follows the protocol and the SPI's size.
        let notification = body.peek(32).and_then(|start| described_notification(start & 0xffff));
        Some(notification.unwrap_or(&NOTIFY.def))
    } else {
        SK.def.members().find(|member| member.answers_to(tag)).map(|member| member.def)
    };
    if let Some(def) = def {
        return decoder.bounded(def, body);
    }
    if tag.flags & CRITICAL != 0 {
        // RFC 7296 2.5.
        let cause = format!("payload type {} is unknown, and marked critical", tag.id);
        decoder.report(Fault::Undescribed, &UNKNOWN, body.position(), cause);
    }
    decoder.bounded(&UNKNOWN, body).labelled(format!("Unknown payload {}", tag.id))
}

fn read_enclosing(decoder: &mut Decoder, tag: Tag, mut body: Reader) -> Field {
    let span = body.position()..body.position() + body.remaining();
    let def = if tag.id == ENCRYPTED { &SK.def } else { &SKF.def };
    let Some(mut plain) = plaintext(body.clone(), tag.scope).filter(|_| tag.id == ENCRYPTED) else {
        decoder.report(
            Fault::Ciphered,
            def,
            span.start,
            "its contents are ciphered, or are not a chain of payloads",
        );
        return Field::new(def, Value::Bytes(body.rest().octets)).spanning(span);
    };
    body.take(plain.remaining());
    let mut field = Field::new(def, Value::None).spanning(span);
    field.children = read_chain(decoder, &mut plain, tag.scope);
    let padding = body.remaining() / 8 - 1 - CHECKSUM_OCTETS;
    for (def, octets) in
        [(&PADDING.def, padding), (&PAD_LENGTH.def, 1), (&CHECKSUM.def, CHECKSUM_OCTETS)]
    {
        let part = body.take(octets * 8).filter(|part| !part.is_empty());
        field.children.extend(part.map(|part| decoder.bounded(def, part)));
    }
    field
}

/// The payloads inside SK, if they are in the clear: only then do their lengths add up exactly.
fn plaintext(mut body: Reader, mut id: u32) -> Option<Reader> {
    let mut padded = body.take(body.remaining().checked_sub((1 + CHECKSUM_OCTETS) * 8)?)?;
    let padding = Some(body.number(8)? as usize).filter(|padding| *padding <= MOST_PADDING)?;
    let plain = padded.take(padded.remaining().checked_sub(padding * 8)?)?;
    let mut rest = plain.clone();
    while id != NO_NEXT_PAYLOAD {
        // Never nested, which bounds the recursion.
        if matches!(id, ENCRYPTED | FRAGMENT) {
            return None;
        }
        id = split_payload(&mut rest)?.0;
    }
    rest.is_empty().then_some(plain)
}

/// `None` for what is not a link of the chain: the header, and the end of SK.
fn type_of(field: &Field) -> Option<u32> {
    if field.def == &SK.def {
        return Some(ENCRYPTED);
    }
    SK.def.member(field.def).and_then(|member| member.tag).or(field.tag).map(|tag| tag.id)
}

fn first_among(fields: &[Field]) -> u32 {
    fields.iter().find_map(type_of).unwrap_or(NO_NEXT_PAYLOAD)
}

/// The type of the first payload in a message or in SK.
pub(super) fn first_type(parent: &Field) -> u32 {
    match parent.value {
        Value::None => first_among(&parent.children),
        _ => parent.tag.map_or(NO_NEXT_PAYLOAD, |tag| tag.scope),
    }
}

fn write_chain(writer: &mut Writer, parent: &Field) -> Result<(), Diagnostic> {
    let mut rest = parent.children.as_slice();
    while let [child, later @ ..] = rest {
        rest = later;
        let Some(id) = type_of(child).filter(|_| child.def != &UNDECODED) else {
            tlv::write_member(writer, parent, &Field { tag: None, ..child.clone() })?;
            continue;
        };
        let next =
            if matches!(id, ENCRYPTED | FRAGMENT) { first_type(child) } else { first_among(later) };
        let body = if id == ENCRYPTED && child.value == Value::None {
            let mut inner = Writer::default();
            write_chain(&mut inner, child)?;
            inner.into_bits()
        } else {
            tlv::contents(child)?
        };
        write_link(writer, child, next, &body)?;
    }
    Ok(())
}

/// Payloads, proposals and transforms all start with what comes next, an octet of flags, and their length.
pub(super) fn write_link(
    writer: &mut Writer,
    field: &Field,
    next: u32,
    body: &BitString,
) -> Result<(), Diagnostic> {
    let length = tlv::length_value(body, PAYLOAD_HEADER_OCTETS, 16)
        .map_err(|cause| Diagnostic::unencodable(field.def, cause))?;
    writer.number(next.into(), 8);
    writer.number(field.tag.map_or(0, |tag| tag.flags).into(), 8);
    writer.number(length, 16);
    writer.bit_string(body);
    Ok(())
}

/// A record that ends in proposals or transforms (RFC 7296 3.3.1, 3.3.2).
pub(super) struct Substructures {
    /// "Last Substruc" in all but the last.
    pub more: u32,
}

impl Codec for Substructures {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let mut children = Vec::new();
        for member in def.members() {
            if !member.presence.repeated {
                if decoder.positional(member, reader, &mut children) {
                    continue;
                }
                break;
            }
            while !reader.is_empty() {
                let start = reader.position();
                let Some((next, flags, body)) = split_payload(reader) else {
                    decoder.report(Fault::Malformed, member.def, start, "it runs past the end");
                    break;
                };
                if next != if reader.is_empty() { 0 } else { self.more } {
                    decoder.report(
                        Fault::Malformed,
                        member.def,
                        start,
                        "it is wrong about being the last",
                    );
                }
                let mut child = decoder.bounded(member.def, body);
                child.tag = Some(Tag { flags, ..Tag::default() });
                child.bits.start = start;
                children.push(child);
            }
        }
        children
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        for (index, child) in field.children.iter().enumerate() {
            if field.def.member(child.def).is_some_and(|member| member.presence.repeated) {
                let next = if index + 1 < field.children.len() { self.more } else { 0 };
                write_link(writer, child, next, &tlv::contents(child)?)?;
            } else {
                tlv::write_member(writer, field, child)?;
            }
        }
        Ok(())
    }
}
