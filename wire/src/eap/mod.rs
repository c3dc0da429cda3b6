//! EAP (RFC 3748), with the methods EAP-AKA (RFC 4187) and EAP-5G (TS 24.502 9.3.2).
//!
//! ```
//! use handover_wire::eap::*;
//!
//! let challenge = AKA_CHALLENGE_REQUEST.build().with(&IDENTIFIER, 7).with(&AT_RAND, &[1; 16]);
//! let bytes = challenge.encode().unwrap();
//! let read = EAP.decode(&bytes);
//! assert_eq!(read.get(&AT_RAND), Some(vec![1; 16]));
//! assert_eq!(mac_octets(&read), Some(bytes.len() - 16..bytes.len()));
//! ```

/// A kind whose header is the code, the identifier, the length, and then these fields.
/// `$key` is what [`key`] gives for its bytes.
macro_rules! packet {
    ($name:expr, $clause:expr, $key:expr, [$($field:expr),*], $members:expr $(, $framing:expr)?) => {
        Kind {
            protocol: &EAP,
            code: $key,
            def: record($name, $members)
                .header(&[
                    one(&uint("Code", 8).names(code::NAMES).initial(($key >> 16) as u64)),
                    one(&IDENTIFIER),
                    one(&LENGTH),
                    $(one($field)),*
                ])
                $(.framed($framing))?
                .clause($clause)
                .into_def(),
        }
    };
}

mod aka;
mod five_g;

pub use aka::*;
pub use five_g::*;

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::Reader;
use crate::kernel::tlv;
use crate::schema::*;
use crate::tree::Message;

pub static EAP: Protocol = Protocol {
    name: "eap",
    dissector: "eap",
    messages: &[
        &SUCCESS,
        &FAILURE,
        &IDENTITY_REQUEST,
        &IDENTITY_RESPONSE,
        &NAK,
        &AKA_CHALLENGE_REQUEST,
        &AKA_CHALLENGE_RESPONSE,
        &AKA_AUTHENTICATION_REJECT,
        &AKA_SYNCHRONIZATION_FAILURE,
        &AKA_IDENTITY_REQUEST,
        &AKA_IDENTITY_RESPONSE,
        &AKA_NOTIFICATION_REQUEST,
        &AKA_NOTIFICATION_RESPONSE,
        &AKA_CLIENT_ERROR,
        &FIVE_G_START,
        &FIVE_G_NAS_REQUEST,
        &FIVE_G_NAS_RESPONSE,
        &FIVE_G_STOP,
    ],
    message_type: None,
    decoder: decode,
    encoder: encode,
};

crate::values! {
    /// RFC 3748 4; the last two are from RFC 6696.
    code { REQUEST = 1 "Request", RESPONSE = 2 "Response", SUCCESS = 3 "Success", FAILURE = 4 "Failure", _ = 5 "Initiate", _ = 6 "Finish" }
    /// RFC 3748 5, and the IANA registry.
    method {
        IDENTITY = 1 "Identity", _ = 2 "Notification", NAK = 3 "Nak", _ = 4 "MD5-Challenge", _ = 13 "TLS", _ = 18 "SIM",
        _ = 21 "TTLS", AKA = 23 "AKA", _ = 25 "PEAP", AKA_PRIME = 50 "AKA'", EXPANDED = 254 "Expanded",
    }
}

use code::{REQUEST, RESPONSE};

pub static IDENTIFIER: Ie<u64> = uint("Identifier", 8).about("A response repeats its request's.");
pub static IDENTITY: Ie<String> = text("Identity").clause("RFC 3748 5.1");
pub static DESIRED_TYPE: Ie<u64> = uint("Desired Type", 8).names(method::NAMES);
static LENGTH: Ie<u64> = uint("Length", 16).computed();
static ANY_TYPE: Ie<u64> = type_field(0);

const HEADER_OCTETS: usize = 4;

const fn type_field(method: u64) -> Ie<u64> {
    uint("Type", 8).names(method::NAMES).initial(method)
}

/// The code, the method and the method's own message type, which together decide the kind.
const fn key(code: u64, method: u64, subtype: u64) -> u32 {
    (code << 16 | method << 8 | subtype) as u32
}

pub static SUCCESS: Kind =
    packet!("EAP-Success", "RFC 3748 4.2", key(code::SUCCESS, 0, 0), [], &[]);
pub static FAILURE: Kind =
    packet!("EAP-Failure", "RFC 3748 4.2", key(code::FAILURE, 0, 0), [], &[]);
pub static IDENTITY_REQUEST: Kind = packet!(
    "EAP-Request/Identity",
    "RFC 3748 5.1",
    key(REQUEST, method::IDENTITY, 0),
    [&type_field(method::IDENTITY)],
    &[optional(&text("Prompt"))]
);
pub static IDENTITY_RESPONSE: Kind = packet!(
    "EAP-Response/Identity",
    "RFC 3748 5.1",
    key(RESPONSE, method::IDENTITY, 0),
    [&type_field(method::IDENTITY)],
    &[one(&IDENTITY)]
);
pub static NAK: Kind = packet!(
    "EAP-Response/Nak",
    "RFC 3748 5.3.1",
    key(RESPONSE, method::NAK, 0),
    [&type_field(method::NAK)],
    &[one(&DESIRED_TYPE).repeated()]
);
static OTHER: Kind =
    packet!("EAP packet", "RFC 3748 4", 0u32, [&ANY_TYPE], &[optional(&bytes("Type-Data"))]);

fn decode(bytes: &[u8], _: Option<&'static Kind>) -> Message {
    let octet = |offset: usize| bytes.get(offset).copied().map_or(0, u64::from);
    let length = (octet(2) << 8 | octet(3)) as usize;
    // RFC 3748 4: what lies beyond the length is padding.
    let packet = bytes.get(..length).filter(|_| length >= HEADER_OCTETS).unwrap_or(bytes);
    let code = octet(0);
    let method = if matches!(code, REQUEST | RESPONSE) { octet(4) } else { 0 };
    let is_aka = matches!(method, method::AKA | method::AKA_PRIME);
    let subtype = if is_aka {
        octet(5)
    } else {
        five_g::message_id(packet).filter(|_| method != 0).unwrap_or(0)
    };
    let known = EAP.kind(key(code, method, subtype));
    let mut message =
        tlv::decode(known.unwrap_or(if is_aka { &aka::OTHER_AKA } else { &OTHER }), packet);
    if known.is_none() {
        name_undescribed(&mut message, code, method, is_aka.then_some(subtype));
    }
    if is_aka {
        aka::refuse_unskippable(&mut message);
    }
    if packet.len() != length && packet.len() >= HEADER_OCTETS {
        let cause = format!("it says {length} octets, and the packet has {}", packet.len());
        message.diagnostics.insert(0, Diagnostic::new(Fault::Malformed, &LENGTH.def, cause).at(16));
    }
    let mut padding = Reader::new(bytes);
    padding.take(packet.len() * 8);
    message.children.extend(tlv::undecoded(&mut padding).map(|rest| rest.labelled(PADDING)));
    message.bits.end = bytes.len() * 8;
    message
}

const PADDING: &str = "Padding";

fn name_undescribed(message: &mut Message, code: u64, method: u64, aka_subtype: Option<u64>) {
    let name =
        |names: Names, value| names.iter().find(|(own, _)| *own == value).map(|(_, name)| *name);
    let label = match (name(code::NAMES, code), name(method::NAMES, method), aka_subtype) {
        (Some(code), Some(method), Some(subtype)) => name(aka::subtype::NAMES, subtype)
            .map(|subtype| format!("EAP-{code}/{method}{}", subtype.trim_start_matches("AKA"))),
        (Some(code), Some(method), None) => Some(format!("EAP-{code}/{method}")),
        (Some(code), None, _) => Some(format!("EAP-{code}")),
        (None, ..) => None,
    };
    if label.is_none() {
        let unknown = Diagnostic::new(
            Fault::UnknownMessage,
            &message.kind.def,
            "EAP has no such code or subtype",
        );
        message.diagnostics.insert(0, unknown.at(0));
    }
    message.label = label.map(Into::into);
}

fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    let mut root = message.root.clone();
    root.children.retain(|child| child.label.as_deref() != Some(PADDING));
    let length = tlv::length_value(&tlv::contents(&root)?, 0, 16)
        .map_err(|cause| Diagnostic::unencodable(root.def, cause))?;
    tlv::encode(&message.root.clone().with(&LENGTH, length))
}
