//! AVPs on the wire (RFC 6733 4), the dictionary that names them, and the forms that they are declared in.

use std::net::IpAddr;

use super::{FAILED_AVP, VENDOR_3GPP, access, base, policy, subscription};
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{self, Codec, Decoder};
use crate::schema::*;
use crate::tree::{Field, Value};

const VENDOR_SPECIFIC: u8 = 0x80;
const MANDATORY: u8 = 0x40;

/// An IETF AVP with the M bit.
pub(super) const fn m(code: u32) -> Tag {
    Tag { id: code, scope: 0, flags: MANDATORY }
}

/// An IETF AVP that a receiver may ignore.
pub(super) const fn plain(code: u32) -> Tag {
    Tag { id: code, scope: 0, flags: 0 }
}

/// A 3GPP AVP with the M bit.
pub(super) const fn mv(code: u32) -> Tag {
    Tag { flags: VENDOR_SPECIFIC | MANDATORY, ..v(code) }
}

/// A 3GPP AVP that a receiver may ignore.
pub(super) const fn v(code: u32) -> Tag {
    Tag { id: code, scope: VENDOR_3GPP as u32, flags: VENDOR_SPECIFIC }
}

pub(super) const fn unsigned(name: &'static str) -> Ie<u64> {
    uint(name, 32)
}

pub(super) const fn bit_rate(name: &'static str) -> Ie<u64> {
    unsigned(name).unit("bit/s")
}

pub(super) const fn grouped(name: &'static str, members: &'static [Member]) -> Ie<Parts> {
    record(name, members).coded_by(&Avps)
}

/// RFC 6733 4.3.1: the address family, then the address.
static ADDRESS: Form = Form {
    takes: "an IP address",
    read: |bytes| (forms::ADDRESS.read)(bytes.get(2..)?),
    write: |value| {
        let address = (forms::ADDRESS.write)(value)?;
        Some([vec![0, if address.len() == 4 { 1 } else { 2 }], address].concat())
    },
};

pub(super) const fn address(name: &'static str) -> Ie<IpAddr> {
    octets(name, &ADDRESS)
}

/// Every described AVP, with its code, its vendor and the flags that it is sent with.
pub fn dictionary() -> impl Iterator<Item = (Tag, &'static Def)> {
    [base::AVPS, subscription::AVPS, access::AVPS, policy::AVPS].into_iter().flatten().copied()
}

pub(super) fn def_of(tag: Tag) -> Option<&'static Def> {
    dictionary().find(|(own, _)| (own.id, own.scope) == (tag.id, tag.scope)).map(|(_, def)| def)
}

fn tag_of(def: &Def) -> Option<Tag> {
    dictionary().find(|(_, own)| *own == def).map(|(tag, _)| tag)
}

pub(super) fn missing(def: &'static Def, bit: usize) -> Diagnostic {
    let missing = Diagnostic::new(Fault::Missing, def, "this mandatory AVP is missing").at(bit);
    Diagnostic { tag: tag_of(def), ..missing }
}

fn header_octets(tag: Tag) -> usize {
    if tag.flags & VENDOR_SPECIFIC == 0 { 8 } else { 12 }
}

/// The AVPs of a Grouped AVP, or of a message after its header.
pub(super) struct Avps;

impl Codec for Avps {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        let mut children = Vec::new();
        let reported = decoder.diagnostics.len();
        if let Shape::Record(Group { header: [header], .. }) = &def.shape {
            decoder.positional(header, reader, &mut children);
            if decoder.diagnostics.len() > reported {
                return children;
            }
        }
        while !reader.is_empty() {
            let Some(avp) = read_avp(decoder, reader) else {
                decoder.report(
                    Fault::Malformed,
                    def,
                    reader.position(),
                    "an AVP's length is impossible",
                );
                break;
            };
            children.push(avp);
        }
        let wanted = def.members().filter(|member| member.is_mandatory());
        let absent = wanted.filter(|member| children.iter().all(|child| child.def != member.def));
        decoder.diagnostics.extend(absent.map(|member| missing(member.def, reader.position())));
        if def == &FAILED_AVP.def {
            // What it quotes is wrong by definition.
            decoder.diagnostics.truncate(reported);
        }
        children
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        for child in &field.children {
            match child.tag.or_else(|| tag_of(child.def)) {
                Some(tag) => write_avp(writer, tag, child)?,
                None => tlv::write_member(writer, field, child)?,
            }
        }
        Ok(())
    }
}

fn read_avp(decoder: &mut Decoder, reader: &mut Reader) -> Option<Field> {
    let mut ahead = reader.clone();
    let mut tag = Tag { id: ahead.number(32)? as u32, flags: ahead.number(8)? as u8, scope: 0 };
    let length = ahead.number(24)? as usize;
    if tag.flags & VENDOR_SPECIFIC != 0 {
        tag.scope = ahead.number(32)? as u32;
    }
    let data = ahead.take(length.checked_sub(header_octets(tag))? * 8)?;
    ahead.take((length.next_multiple_of(4) - length) * 8)?;

    let (start, reported) = (reader.position(), decoder.diagnostics.len());
    let mut avp = match def_of(tag) {
        Some(def) => read_data(decoder, def, data),
        None => {
            let label = match tag.scope {
                0 => format!("AVP {}", tag.id),
                vendor => format!("AVP {} of vendor {vendor}", tag.id),
            };
            if tag.flags & MANDATORY != 0 {
                // RFC 6733 4.1.
                decoder.report(
                    Fault::Undescribed,
                    &UNKNOWN,
                    start,
                    format!("{label} is not described, and has the M bit"),
                );
            }
            decoder.bounded(&UNKNOWN, data).labelled(label)
        }
    };
    for diagnostic in decoder.diagnostics.iter_mut().skip(reported) {
        diagnostic.tag.get_or_insert(tag);
        // Nothing in an AVP without the M bit has to be understood.
        diagnostic.mandatory &= tag.flags & MANDATORY != 0;
    }
    avp.tag = Some(tag);
    avp.bits = start..ahead.position();
    *reader = ahead;
    Some(avp)
}

fn read_data(decoder: &mut Decoder, def: &'static Def, mut data: Reader) -> Field {
    let (span, reported) =
        (data.position()..data.position() + data.remaining(), decoder.diagnostics.len());
    let avp = decoder.bounded(def, data.clone());
    let is_grouped = matches!(def.shape, Shape::Record(Group { codec: Some(_), .. }));
    let fits = decoder.diagnostics.len() == reported
        && avp.children.last().is_none_or(|last| last.def != &UNDECODED);
    if is_grouped || fits {
        return avp;
    }
    decoder.diagnostics.truncate(reported);
    decoder.report(
        Fault::Malformed,
        def,
        span.start,
        format!("it cannot be {} octets long", span.len() / 8),
    );
    Field::new(def, Value::Bytes(data.rest().octets)).spanning(span)
}

fn write_avp(writer: &mut Writer, tag: Tag, avp: &Field) -> Result<(), Diagnostic> {
    let data = tlv::contents(avp)?;
    let length = tlv::length_value(&data, header_octets(tag), 24)
        .map_err(|cause| Diagnostic::unencodable(avp.def, cause))?;
    writer.number(tag.id.into(), 32);
    writer.number(tag.flags.into(), 8);
    writer.number(length, 24);
    if tag.flags & VENDOR_SPECIFIC != 0 {
        writer.number(tag.scope.into(), 32);
    }
    writer.bit_string(&data);
    writer.number(0, (length.next_multiple_of(4) - length) as usize * 8);
    Ok(())
}
