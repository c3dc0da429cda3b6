//! The headers of EPS NAS messages, and how they tell which message follows.

use std::ops::Range;

use super::{DETACH_REQUEST_BY_NETWORK, DETACH_REQUEST_BY_UE, NAS_EPS, SERVICE_REQUEST};
use crate::diagnostic::{Diagnostic, Fault};
use crate::nas::framing::FRAMING_EPS;
use crate::nas::{MESSAGE_AUTHENTICATION_CODE, SEQUENCE_NUMBER, message, test_mode};
use crate::schema::*;
use crate::tree::Message;

crate::values! {
    /// TS 24.301 9.3.1.
    security_header_type {
        PLAIN = 0 "Plain NAS message, not security protected",
        INTEGRITY = 1 "Integrity protected",
        CIPHERED = 2 "Integrity protected and ciphered",
        INTEGRITY_NEW_CONTEXT = 3 "Integrity protected with new EPS security context",
        CIPHERED_NEW_CONTEXT = 4 "Integrity protected and ciphered with new EPS security context",
        PARTIALLY_CIPHERED = 5 "Integrity protected and partially ciphered NAS message",
        EMM_TRANSPORT = 11 "Security header for the EMM TRANSPORT message",
        SERVICE_REQUEST = 12 "Security header for the SERVICE REQUEST message",
    }
    /// TS 24.007 11.2.3.1.
    protocol_discriminator {
        ESM = 2 "EPS session management messages",
        EMM = 7 "EPS mobility management messages",
    }
}

/// TS 24.301 9.8, and TS 36.509 from 0x80.
const MESSAGE_TYPES: Names = &[
    (0x41, "ATTACH REQUEST"),
    (0x42, "ATTACH ACCEPT"),
    (0x43, "ATTACH COMPLETE"),
    (0x44, "ATTACH REJECT"),
    (0x45, "DETACH REQUEST"),
    (0x46, "DETACH ACCEPT"),
    (0x48, "TRACKING AREA UPDATE REQUEST"),
    (0x49, "TRACKING AREA UPDATE ACCEPT"),
    (0x4a, "TRACKING AREA UPDATE COMPLETE"),
    (0x4b, "TRACKING AREA UPDATE REJECT"),
    (0x4c, "EXTENDED SERVICE REQUEST"),
    (0x4d, "CONTROL PLANE SERVICE REQUEST"),
    (0x4e, "SERVICE REJECT"),
    (0x4f, "SERVICE ACCEPT"),
    (0x50, "GUTI REALLOCATION COMMAND"),
    (0x51, "GUTI REALLOCATION COMPLETE"),
    (0x52, "AUTHENTICATION REQUEST"),
    (0x53, "AUTHENTICATION RESPONSE"),
    (0x54, "AUTHENTICATION REJECT"),
    (0x55, "IDENTITY REQUEST"),
    (0x56, "IDENTITY RESPONSE"),
    (0x5c, "AUTHENTICATION FAILURE"),
    (0x5d, "SECURITY MODE COMMAND"),
    (0x5e, "SECURITY MODE COMPLETE"),
    (0x5f, "SECURITY MODE REJECT"),
    (0x60, "EMM STATUS"),
    (0x61, "EMM INFORMATION"),
    (0x62, "DOWNLINK NAS TRANSPORT"),
    (0x63, "UPLINK NAS TRANSPORT"),
    (0x64, "CS SERVICE NOTIFICATION"),
    (0x68, "DOWNLINK GENERIC NAS TRANSPORT"),
    (0x69, "UPLINK GENERIC NAS TRANSPORT"),
    (0x80, "CLOSE UE TEST LOOP"),
    (0x81, "CLOSE UE TEST LOOP COMPLETE"),
    (0x82, "OPEN UE TEST LOOP"),
    (0x83, "OPEN UE TEST LOOP COMPLETE"),
    (0x84, "ACTIVATE TEST MODE"),
    (0x85, "ACTIVATE TEST MODE COMPLETE"),
    (0x86, "DEACTIVATE TEST MODE"),
    (0x87, "DEACTIVATE TEST MODE COMPLETE"),
    (0xc1, "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST"),
    (0xc2, "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT"),
    (0xc3, "ACTIVATE DEFAULT EPS BEARER CONTEXT REJECT"),
    (0xc5, "ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST"),
    (0xc6, "ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT"),
    (0xc7, "ACTIVATE DEDICATED EPS BEARER CONTEXT REJECT"),
    (0xc9, "MODIFY EPS BEARER CONTEXT REQUEST"),
    (0xca, "MODIFY EPS BEARER CONTEXT ACCEPT"),
    (0xcb, "MODIFY EPS BEARER CONTEXT REJECT"),
    (0xcd, "DEACTIVATE EPS BEARER CONTEXT REQUEST"),
    (0xce, "DEACTIVATE EPS BEARER CONTEXT ACCEPT"),
    (0xd0, "PDN CONNECTIVITY REQUEST"),
    (0xd1, "PDN CONNECTIVITY REJECT"),
    (0xd2, "PDN DISCONNECT REQUEST"),
    (0xd3, "PDN DISCONNECT REJECT"),
    (0xd4, "BEARER RESOURCE ALLOCATION REQUEST"),
    (0xd5, "BEARER RESOURCE ALLOCATION REJECT"),
    (0xd6, "BEARER RESOURCE MODIFICATION REQUEST"),
    (0xd7, "BEARER RESOURCE MODIFICATION REJECT"),
    (0xd9, "ESM INFORMATION REQUEST"),
    (0xda, "ESM INFORMATION RESPONSE"),
    (0xdb, "NOTIFICATION"),
    (0xdc, "ESM DUMMY MESSAGE"),
    (0xe8, "ESM STATUS"),
    (0xe9, "REMOTE UE REPORT"),
    (0xea, "REMOTE UE REPORT RESPONSE"),
    (0xeb, "ESM DATA TRANSPORT"),
];

/// Where the MAC lies in a protected message. It covers all that follows it.
pub const MAC_OCTETS: Range<usize> = 1..5;
/// Where the short MAC lies in a SERVICE REQUEST. It covers all that precedes it.
pub const SHORT_MAC_OCTETS: Range<usize> = 2..4;
pub const SECURITY_HEADER_OCTETS: usize = 6;

const fn header_type(name: &'static str) -> Ie<u64> {
    uint(name, 4).names(security_header_type::NAMES).clause("TS 24.301 9.3.1")
}

const fn discriminator(protocol: u64) -> Ie<u64> {
    uint("Protocol discriminator", 4)
        .names(protocol_discriminator::NAMES)
        .initial(protocol)
        .clause("TS 24.301 9.2")
}

/// Setting it adds the security header. SERVICE REQUEST has a header of its own instead.
pub static SECURITY_HEADER_TYPE: Ie<u64> = header_type("Security header type");
pub static MESSAGE_TYPE: Ie<u64> =
    hex("Message type", 8).names(MESSAGE_TYPES).clause("TS 24.301 9.8");
pub static EPS_BEARER_IDENTITY: Ie<u64> = uint("EPS bearer identity", 4)
    .clause("TS 24.301 9.3.2")
    .about("The bearer that the message is about; 0 while none is assigned.");
pub static PTI: Ie<u64> = uint("Procedure transaction identity", 8)
    .clause("TS 24.301 9.4")
    .about("Ties the network's answer to the UE's request; 0 when the network acts unasked.");

static EMM_DISCRIMINATOR: Ie<u64> = discriminator(protocol_discriminator::EMM);
pub static SECURITY_HEADER: Ie<Parts> = record(
    "Security header",
    &[
        one(&SECURITY_HEADER_TYPE).principal(),
        one(&EMM_DISCRIMINATOR),
        one(&MESSAGE_AUTHENTICATION_CODE),
        one(&SEQUENCE_NUMBER),
    ],
)
.clause("TS 24.301 9.1");

static EMM_HEADER: [Member; 4] = [
    optional(&SECURITY_HEADER),
    one(&header_type("Security header type of the plain message")),
    one(&EMM_DISCRIMINATOR),
    one(&MESSAGE_TYPE),
];
static ESM_HEADER: [Member; 5] = [
    optional(&SECURITY_HEADER),
    one(&EPS_BEARER_IDENTITY),
    one(&discriminator(protocol_discriminator::ESM)),
    one(&PTI),
    one(&MESSAGE_TYPE),
];
pub(super) static TEST_HEADER: [Member; 3] =
    [optional(&SECURITY_HEADER), one(&test_mode::DISCRIMINATOR), one(&MESSAGE_TYPE)];
pub(super) static SERVICE_REQUEST_HEADER: [Member; 2] = [
    one(&header_type("Security header type").initial(security_header_type::SERVICE_REQUEST)),
    one(&EMM_DISCRIMINATOR),
];

/// The code of a kind that has no message type.
pub(super) const UNTYPED: u32 = 0;

/// The message of this type, which also gives its name and its header.
pub(super) const fn kind(code: u32, clause: &'static str, members: &'static [Member]) -> Kind {
    let mut index = 0;
    while MESSAGE_TYPES[index].0 != code as u64 {
        index += 1;
    }
    let header: &[Member] = if code < 0xc0 { &EMM_HEADER } else { &ESM_HEADER };
    let def = record(MESSAGE_TYPES[index].1, members).header(header).framed(&FRAMING_EPS);
    Kind { protocol: &NAS_EPS, code, def: def.clause(clause).into_def() }
}

static CONTENTS: [Member; 1] = [optional(&bytes("Contents"))];

const fn opaque(name: &'static str, clause: &'static str, header: &'static [Member]) -> Kind {
    let def = record(name, &CONTENTS).header(header).clause(clause).into_def();
    Kind { protocol: &NAS_EPS, code: UNTYPED, def }
}

static OTHER_EMM: Kind = opaque("EMM message", "TS 24.301 8.2", &EMM_HEADER);
static OTHER_ESM: Kind = opaque("ESM message", "TS 24.301 8.3", &ESM_HEADER);
static OTHER_TEST: Kind = opaque("Test control message", "TS 36.509", &TEST_HEADER);
static OTHER: Kind = opaque("EPS NAS message", "TS 24.301 9.1", &[optional(&SECURITY_HEADER)]);
static PROTECTED: Kind =
    opaque("SECURITY PROTECTED NAS MESSAGE", "TS 24.301 8.2.23", &[one(&SECURITY_HEADER)]);
static EMM_TRANSPORT: Kind = opaque("EMM TRANSPORT", "TS 24.301 8.2.35", &[one(&SECURITY_HEADER)]);

pub(super) fn decode(bytes: &[u8], expected: Option<&'static Kind>) -> Message {
    use security_header_type::{CIPHERED, CIPHERED_NEW_CONTEXT, PARTIALLY_CIPHERED, PLAIN};
    let first = u64::from(bytes.first().copied().unwrap_or(0));
    let header_type = if first & 0xf == protocol_discriminator::EMM { first >> 4 } else { PLAIN };
    match header_type {
        PLAIN => decode_plain(bytes, 0, expected),
        security_header_type::SERVICE_REQUEST.. => message::decode(&SERVICE_REQUEST, bytes, false),
        security_header_type::EMM_TRANSPORT => message::decode(&EMM_TRANSPORT, bytes, true),
        _ if header_type > PARTIALLY_CIPHERED => {
            let cause = format!("{header_type} is reserved");
            unreadable(
                bytes,
                Diagnostic::new(Fault::UnknownMessage, &SECURITY_HEADER_TYPE.def, cause).at(0),
            )
        }
        _ => {
            let message = decode_plain(bytes, SECURITY_HEADER_OCTETS, expected);
            if !matches!(header_type, CIPHERED | CIPHERED_NEW_CONTEXT)
                || bytes.len() <= SECURITY_HEADER_OCTETS
                || looks_plain(&message)
            {
                return message;
            }
            let ciphered = Diagnostic::new(Fault::Ciphered, &PROTECTED.def, "it is ciphered");
            unreadable(bytes, ciphered.at(SECURITY_HEADER_OCTETS * 8))
        }
    }
}

fn unreadable(bytes: &[u8], why: Diagnostic) -> Message {
    let mut message = message::decode(&PROTECTED, bytes, true);
    message.diagnostics.push(why);
    message
}

/// Whether ciphering left the message as it was. The header alone must say so where it can, since
/// a receiver has to answer a null-ciphered message that is damaged. One ciphered message in 16
/// has the discriminator of ESM, so that takes more evidence.
fn looks_plain(message: &Message) -> bool {
    match message.get(&EPS_BEARER_IDENTITY) {
        None => !message.is(&OTHER),
        Some(bearer) => {
            bearer == 0
                || message.get(&PTI) == Some(0)
                || message.diagnostics.is_empty()
                || message.is(&super::ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST)
        }
    }
}

/// Reads a message whose plain part begins at octet `start`.
fn decode_plain(bytes: &[u8], start: usize, expected: Option<&'static Kind>) -> Message {
    let plain = bytes.get(start..).unwrap_or_default();
    let (other, type_offset, types) = match plain.first().copied().map(u64::from) {
        Some(protocol_discriminator::EMM) => (&OTHER_EMM, 1, 0x40..=0x7f),
        Some(first) if first & 0xf == protocol_discriminator::ESM => (&OTHER_ESM, 2, 0xc0..=0xff),
        Some(first) if first == test_mode::FIRST_OCTET.into() => (&OTHER_TEST, 1, 0x80..=0xbf),
        first => {
            let mut message = message::decode(&OTHER, bytes, start > 0);
            let (fault, cause) = match first {
                Some(first) => (Fault::UnknownMessage, format!("none begins with 0x{first:02x}")),
                None => (Fault::Missing, "it is missing".to_owned()),
            };
            let bit = start.min(bytes.len()) * 8;
            message.diagnostics.push(Diagnostic::new(fault, &OTHER.def, cause).at(bit));
            return message;
        }
    };
    let code = plain.get(type_offset).copied();
    let own = code.filter(|code| types.contains(code));
    let kind = own.and_then(|code| {
        let expected = expected.filter(|kind| kind.code == code.into());
        expected.or_else(|| kind_of(code.into(), plain))
    });
    let mut message = message::decode(kind.unwrap_or(other), bytes, start > 0);
    if let (None, Some(code)) = (kind, code) {
        match own.and_then(|code| MESSAGE_TYPE.def.name_of(code.into())) {
            Some(name) => message.root.label = Some(name.into()),
            None => {
                let cause = format!("no {} of type 0x{code:02x} is known", other.def.name);
                let unknown = Diagnostic::new(Fault::UnknownMessage, &MESSAGE_TYPE.def, cause);
                message.diagnostics.push(unknown.at((start + type_offset) * 8));
            }
        }
    }
    message
}

fn kind_of(code: u32, plain: &[u8]) -> Option<&'static Kind> {
    if code != DETACH_REQUEST_BY_UE.code {
        return NAS_EPS.kind(code);
    }
    // After the detach type the UE puts the length of its identity, which is below any IEI of the network's.
    let by_ue = plain.get(3).is_some_and(|octet| *octet < 0x10);
    Some(if by_ue { &DETACH_REQUEST_BY_UE } else { &DETACH_REQUEST_BY_NETWORK })
}

pub(super) fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    message::encode(message, &SECURITY_HEADER_TYPE)
}
