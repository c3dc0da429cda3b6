//! Session descriptions (RFC 4566): a field for each line, and a group for each stream.

use std::net::IpAddr;

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::text::{self, Line, bits};
use crate::schema::*;
use crate::tree::{Field, Value};

const UINT32: u64 = 0xffff_ffff;

/// "IN IP4 192.0.2.1". Anything else, such as a host's name, stays text.
static NETWORK_ADDRESS: Form = Form {
    takes: "an IP address",
    read: |bytes| {
        let text = str::from_utf8(bytes).ok()?;
        let address = text
            .rsplit(' ')
            .next()?
            .parse()
            .ok()
            .filter(|address| network_address(*address) == text);
        Some(address.map_or_else(|| Value::Text(text.to_owned()), Value::Address))
    },
    write: |value| match value {
        Value::Address(address) => Some(network_address(*address).into_bytes()),
        value => forms::TEXT.encode(value),
    },
};

fn network_address(address: IpAddr) -> String {
    format!("IN IP{} {address}", if address.is_ipv4() { 4 } else { 6 })
}

pub static MEDIA_TYPE: Ie<String> = text("Media Type");
pub static MEDIA_PORT: Ie<u64> =
    integer("Media Port", 0, 65_535).about("Where the stream is received; 0 declines it.");
pub static MEDIA_PROTOCOL: Ie<String> = text("Media Protocol");
/// Payload types, with spaces between them.
pub static MEDIA_FORMATS: Ie<String> = text("Media Formats");

macro_rules! lines {
    ($($start:literal $handle:ident: $type:ty = $ie:expr, $clause:literal;)*) => {
        $(pub static $handle: Ie<$type> = $ie.clause($clause);)*
        /// How each line starts. The first that fits is taken.
        static LINES: &[(&str, &Def)] = &[$(($start, &$handle.def)),*];
    };
}

lines! {
    "v=" SDP_VERSION: u64 = integer("Protocol Version", 0, 0), "RFC 4566 5.1";
    "o=" ORIGIN: String = text("Origin").about("Its version number rises with each change to the description."), "RFC 4566 5.2";
    "s=" SESSION_NAME: String = text("Session Name"), "RFC 4566 5.3";
    "i=" INFORMATION: String = text("Information"), "RFC 4566 5.4";
    "c=" CONNECTION: IpAddr = octets("Connection Address", &NETWORK_ADDRESS).about("Where media is to be sent."), "RFC 4566 5.7";
    "b=AS:" BANDWIDTH_AS: u64 = integer("Bandwidth AS", 0, UINT32).unit("kbit/s").about("The most that the stream needs; the bearer's rate comes from it."), "RFC 4566 5.8";
    "b=RS:" BANDWIDTH_RS: u64 = integer("Bandwidth RS", 0, UINT32).unit("bit/s"), "RFC 3556";
    "b=RR:" BANDWIDTH_RR: u64 = integer("Bandwidth RR", 0, UINT32).unit("bit/s"), "RFC 3556";
    "b=" BANDWIDTH: String = text("Bandwidth"), "RFC 4566 5.8";
    "t=" TIMING: String = text("Timing"), "RFC 4566 5.9";
    "m=" MEDIA_LINE: Parts = record("Media Line", &[one(&MEDIA_TYPE), one(&MEDIA_PORT), one(&MEDIA_PROTOCOL), one(&MEDIA_FORMATS)]), "RFC 4566 5.14";
    "a=rtpmap:" RTPMAP: String = text("rtpmap"), "RFC 4566 6";
    "a=fmtp:" FMTP: String = text("fmtp"), "RFC 4566 6";
    "a=ptime:" PTIME: u64 = integer("ptime", 0, UINT32).unit("ms"), "RFC 4566 6";
    "a=maxptime:" MAXPTIME: u64 = integer("maxptime", 0, UINT32).unit("ms"), "RFC 4566 6";
    "a=curr:" CURRENT_STATUS: String = text("curr").about("In which directions resources are reserved."), "RFC 3312 4";
    "a=des:" DESIRED_STATUS: String = text("des").about("What must be reserved before the callee is alerted."), "RFC 3312 4";
    "a=conf:" CONFIRM_STATUS: String = text("conf").about("Asks to be told when this is reserved."), "RFC 3312 4";
    "a=" ATTRIBUTE: String = text("Attribute"), "RFC 4566 5.13";
    "" OTHER_LINE: String = text("Line"), "RFC 4566 5";
}

pub static MEDIA: Ie<Parts> = record(
    "Media Description",
    &[
        one(&MEDIA_LINE),
        optional(&INFORMATION),
        optional(&CONNECTION),
        optional(&BANDWIDTH_AS),
        optional(&BANDWIDTH_RS),
        optional(&BANDWIDTH_RR),
        many(&BANDWIDTH),
        many(&RTPMAP),
        many(&FMTP),
        optional(&PTIME),
        optional(&MAXPTIME),
        many(&CURRENT_STATUS),
        many(&DESIRED_STATUS),
        many(&CONFIRM_STATUS),
        many(&ATTRIBUTE),
    ],
)
.clause("RFC 4566 5.14");

pub static SDP: Ie<Parts> = record(
    "SDP",
    &[
        one(&SDP_VERSION),
        one(&ORIGIN),
        one(&SESSION_NAME),
        optional(&INFORMATION),
        optional(&CONNECTION),
        optional(&BANDWIDTH_AS),
        optional(&BANDWIDTH_RS),
        optional(&BANDWIDTH_RR),
        many(&BANDWIDTH),
        one(&TIMING),
        many(&ATTRIBUTE),
        many(&MEDIA),
    ],
)
.clause("RFC 4566 5");

/// A description without streams.
pub fn session(address: IpAddr, id: u64, version: u64) -> Field {
    SDP.build()
        .with(&ORIGIN, &format!("- {id} {version} {}", network_address(address)))
        .with(&SESSION_NAME, "-")
        .with(&CONNECTION, address)
        .with(&TIMING, "0 0")
}

/// A stream, to add to a [`session`].
pub fn media(media_type: &str, port: u64, protocol: &str, formats: &str) -> Field {
    MEDIA
        .build()
        .with(&MEDIA_TYPE, media_type)
        .with(&MEDIA_PORT, port)
        .with(&MEDIA_PROTOCOL, protocol)
        .with(&MEDIA_FORMATS, formats)
}

/// Where a stream is to be sent: its own address, or else the session's.
pub fn media_address(sdp: &Field, media: &Field) -> Option<IpAddr> {
    if media.has(&CONNECTION) { media.get(&CONNECTION) } else { sdp.get(&CONNECTION) }
}

/// The encoding of a payload type, such as "AMR-WB/16000/1".
pub fn encoding(media: &Field, payload_type: &str) -> Option<String> {
    media
        .values(&RTPMAP)
        .iter()
        .find_map(|map| Some(map.strip_prefix(payload_type)?.strip_prefix(' ')?.to_owned()))
}

/// What is wrong with a description does not stop SIP: the application decides how to answer it.
pub(super) fn decode(bytes: &[u8], start: usize, diagnostics: &mut Vec<Diagnostic>) -> Field {
    let mut report = |fault, ie, cause: &str, bit| {
        diagnostics
            .push(Diagnostic { mandatory: false, ..Diagnostic::new(fault, ie, cause).at(bit) })
    };
    let mut sdp = Field::new(&SDP.def, Value::None).spanning(bits(start..bytes.len()));
    let mut at = start;
    while let Some(rest @ [_, ..]) = bytes.get(at..) {
        let line =
            text::line(bytes, at).unwrap_or(Line { text: at..bytes.len(), end: bytes.len() });
        let known = LINES.iter().find(|(start, _)| rest.starts_with(start.as_bytes()));
        let (start, def) = known.copied().unwrap_or(("", &OTHER_LINE.def));
        let field = line.field(def, bytes, at + start.len()..line.text.end);
        if def == &MEDIA_LINE.def {
            if field.children.is_empty() {
                report(
                    Fault::Malformed,
                    def,
                    "it needs a type, a port, a protocol and a format",
                    at * 8,
                );
            }
            sdp.children.push(Field::new(&MEDIA.def, Value::None).spanning(field.bits.clone()));
        }
        match sdp.children.last_mut().filter(|last| last.def == &MEDIA.def) {
            Some(media) => {
                (media.bits.end, media.content.end) = (field.bits.end, field.bits.end);
                media.children.push(field);
            }
            None => sdp.children.push(field),
        }
        at = line.end;
    }
    for member in SDP.def.members().filter(|member| member.is_mandatory()) {
        if sdp.find_def(member.def).is_none() {
            report(Fault::Missing, member.def, "every description needs this line", start * 8);
        }
    }
    sdp
}

pub(super) fn encode(group: &Field) -> Result<Vec<u8>, Diagnostic> {
    if let Value::Bytes(raw) = &group.value {
        return Ok(raw.clone());
    }
    let mut out = Vec::new();
    for field in &group.children {
        // The line before was the last when it was read, and had no ending.
        if out.last().is_some_and(|last| *last != b'\n') {
            out.extend(b"\r\n");
        }
        match LINES.iter().find(|(_, def)| *def == field.def) {
            Some((start, _)) => out
                .extend([start.as_bytes(), &text::write(field)?, text::ending_of(field)].concat()),
            None if field.def == &MEDIA.def => out.extend(encode(field)?),
            None => return Err(Diagnostic::unencodable(field.def, "it is not a line of SDP")),
        }
    }
    Ok(out)
}
