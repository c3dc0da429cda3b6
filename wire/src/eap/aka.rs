//! EAP-AKA (RFC 4187). EAP-AKA' (RFC 5448) has the same layout, and is read under its own names.

use std::ops::Range;

use super::*;
use crate::kernel::bits::Writer;
use crate::kernel::tlv::{Frame, Framing};
use crate::tree::BitString;

crate::values! {
    /// RFC 4187 11.
    subtype {
        CHALLENGE = 1 "AKA-Challenge", AUTHENTICATION_REJECT = 2 "AKA-Authentication-Reject",
        SYNCHRONIZATION_FAILURE = 4 "AKA-Synchronization-Failure", IDENTITY = 5 "AKA-Identity",
        NOTIFICATION = 12 "AKA-Notification", _ = 13 "AKA-Reauthentication", CLIENT_ERROR = 14 "AKA-Client-Error",
    }
    /// RFC 4187 10.19.
    notification {
        GENERAL_FAILURE_AFTER_AUTHENTICATION = 0 "General failure after authentication",
        TEMPORARILY_DENIED = 1026 "User has been temporarily denied access",
        NOT_SUBSCRIBED = 1031 "User has not subscribed to the requested service",
        GENERAL_FAILURE = 16384 "General failure", SUCCESS = 32768 "Success",
    }
    /// RFC 4187 10.20.
    client_error { UNABLE_TO_PROCESS = 0 "unable to process packet" }
}

static RESERVED: Ie<u64> = spare(16);
static BLOCK: [Member; 2] = [one(&RESERVED), one(&bytes("Value").size(16, 16))];
static OPAQUE: [Member; 2] = [one(&RESERVED), one(&bytes("Value"))];
static NO_VALUE: [Member; 1] = [one(&RESERVED)];

pub static AT_RAND: Ie<Vec<u8>> = record("AT_RAND", &BLOCK)
    .clause("RFC 4187 10.6")
    .about("The network's random challenge.")
    .read_as();
pub static AT_AUTN: Ie<Vec<u8>> = record("AT_AUTN", &BLOCK)
    .clause("RFC 4187 10.7")
    .about("Lets the USIM check that the challenge is its network's, and fresh.")
    .read_as();
pub static AT_RES: Ie<Vec<u8>> = bytes("AT_RES")
    .size(4, 16)
    .clause("RFC 4187 10.8")
    .about("The USIM's answer to the challenge.");
pub static AT_AUTS: Ie<Vec<u8>> = bytes("AT_AUTS")
    .size(14, 14)
    .clause("RFC 4187 10.9")
    .about("Tells the network the USIM's sequence number.");
pub static AT_MAC: Ie<Vec<u8>> = record("AT_MAC", &BLOCK)
    .clause("RFC 4187 10.15")
    .about("Protects the whole packet, with a key from the challenge.")
    .read_as();
pub static AT_IDENTITY: Ie<String> = text("AT_IDENTITY").clause("RFC 4187 10.5");
pub static AT_NOTIFICATION: Ie<u64> =
    uint("AT_NOTIFICATION", 16).names(notification::NAMES).clause("RFC 4187 10.19");
pub static AT_CLIENT_ERROR_CODE: Ie<u64> =
    uint("AT_CLIENT_ERROR_CODE", 16).names(client_error::NAMES).clause("RFC 4187 10.20");
pub static AT_PERMANENT_ID_REQ: Ie<Parts> =
    record("AT_PERMANENT_ID_REQ", &NO_VALUE).clause("RFC 4187 10.2");
static AT_ANY_ID_REQ: Ie<Parts> = record("AT_ANY_ID_REQ", &NO_VALUE).clause("RFC 4187 10.3");
static AT_FULLAUTH_ID_REQ: Ie<Parts> =
    record("AT_FULLAUTH_ID_REQ", &NO_VALUE).clause("RFC 4187 10.4");
static AT_IV: Ie<Parts> = record("AT_IV", &BLOCK).clause("RFC 4187 10.12");
static AT_ENCR_DATA: Ie<Parts> = record("AT_ENCR_DATA", &OPAQUE).clause("RFC 4187 10.12");
static AT_CHECKCODE: Ie<Parts> = record("AT_CHECKCODE", &OPAQUE).clause("RFC 4187 10.13");
static AT_RESULT_IND: Ie<Parts> = record("AT_RESULT_IND", &NO_VALUE).clause("RFC 4187 10.14");

const RES: u32 = 3;
const MAC: u32 = 11;
const CLAIMED_IDENTITY: u32 = 14;
const KDF_INPUT: u32 = 23;
/// RFC 4187 8.1: a receiver may ignore an unknown attribute only from this type on.
const FIRST_SKIPPABLE: u32 = 128;

macro_rules! aka {
    ($name:literal, $clause:literal, $code:expr, $subtype:expr, $members:expr) => {
        packet!(
            $name,
            $clause,
            key($code, method::AKA, $subtype),
            [&type_field(method::AKA), &subtype_field($subtype), &RESERVED],
            $members,
            &Attributes
        )
    };
}

const fn subtype_field(subtype: u64) -> Ie<u64> {
    uint("Subtype", 8).names(subtype::NAMES).initial(subtype)
}

pub static AKA_CHALLENGE_REQUEST: Kind = aka!(
    "EAP-Request/AKA-Challenge",
    "RFC 4187 9.3",
    REQUEST,
    subtype::CHALLENGE,
    &[
        one(&AT_RAND).tag(1),
        one(&AT_AUTN).tag(2),
        optional(&AT_IV).tag(129),
        optional(&AT_ENCR_DATA).tag(130),
        optional(&AT_CHECKCODE).tag(134),
        optional(&AT_RESULT_IND).tag(135),
        one(&AT_MAC).tag(MAC),
    ]
);
pub static AKA_CHALLENGE_RESPONSE: Kind = aka!(
    "EAP-Response/AKA-Challenge",
    "RFC 4187 9.4",
    RESPONSE,
    subtype::CHALLENGE,
    &[
        one(&AT_RES).tag(RES),
        optional(&AT_CHECKCODE).tag(134),
        optional(&AT_RESULT_IND).tag(135),
        one(&AT_MAC).tag(MAC),
    ]
);
pub static AKA_AUTHENTICATION_REJECT: Kind = aka!(
    "EAP-Response/AKA-Authentication-Reject",
    "RFC 4187 9.5",
    RESPONSE,
    subtype::AUTHENTICATION_REJECT,
    &[]
);
pub static AKA_SYNCHRONIZATION_FAILURE: Kind = aka!(
    "EAP-Response/AKA-Synchronization-Failure",
    "RFC 4187 9.6",
    RESPONSE,
    subtype::SYNCHRONIZATION_FAILURE,
    &[one(&AT_AUTS).tag(4)]
);
pub static AKA_IDENTITY_REQUEST: Kind = aka!(
    "EAP-Request/AKA-Identity",
    "RFC 4187 9.1",
    REQUEST,
    subtype::IDENTITY,
    &[
        optional(&AT_PERMANENT_ID_REQ).tag(10),
        optional(&AT_ANY_ID_REQ).tag(13),
        optional(&AT_FULLAUTH_ID_REQ).tag(17),
    ]
);
pub static AKA_IDENTITY_RESPONSE: Kind = aka!(
    "EAP-Response/AKA-Identity",
    "RFC 4187 9.2",
    RESPONSE,
    subtype::IDENTITY,
    &[one(&AT_IDENTITY).tag(CLAIMED_IDENTITY)]
);
pub static AKA_NOTIFICATION_REQUEST: Kind = aka!(
    "EAP-Request/AKA-Notification",
    "RFC 4187 9.10",
    REQUEST,
    subtype::NOTIFICATION,
    &[one(&AT_NOTIFICATION).tag(12), optional(&AT_MAC).tag(MAC),]
);
pub static AKA_NOTIFICATION_RESPONSE: Kind = aka!(
    "EAP-Response/AKA-Notification",
    "RFC 4187 9.11",
    RESPONSE,
    subtype::NOTIFICATION,
    &[optional(&AT_MAC).tag(MAC)]
);
pub static AKA_CLIENT_ERROR: Kind = aka!(
    "EAP-Response/AKA-Client-Error",
    "RFC 4187 9.9",
    RESPONSE,
    subtype::CLIENT_ERROR,
    &[one(&AT_CLIENT_ERROR_CODE).tag(22)]
);

/// Re-authentication, and all of EAP-AKA'.
pub(super) static OTHER_AKA: Kind = aka!(
    "EAP-AKA packet",
    "RFC 4187 8.1",
    0,
    0,
    &[
        optional(&AT_RAND).tag(1),
        optional(&AT_AUTN).tag(2),
        optional(&AT_RES).tag(RES),
        optional(&AT_AUTS).tag(4),
        optional(&AT_PERMANENT_ID_REQ).tag(10),
        optional(&AT_NOTIFICATION).tag(12),
        optional(&AT_ANY_ID_REQ).tag(13),
        optional(&AT_IDENTITY).tag(CLAIMED_IDENTITY),
        optional(&AT_FULLAUTH_ID_REQ).tag(17),
        optional(&AT_CLIENT_ERROR_CODE).tag(22),
        optional(&text("AT_KDF_INPUT").clause("RFC 5448 3.1")).tag(KDF_INPUT),
        many(&uint("AT_KDF", 16).clause("RFC 5448 3.2")).tag(24),
        optional(&AT_IV).tag(129),
        optional(&AT_ENCR_DATA).tag(130),
        optional(&AT_CHECKCODE).tag(134),
        optional(&AT_RESULT_IND).tag(135),
        optional(&AT_MAC).tag(MAC),
    ]
);

/// Where the 16 octets of the MAC lie in a decoded packet. They count as zeros when it is calculated.
pub fn mac_octets(decoded: &Message) -> Option<Range<usize>> {
    let bits = &decoded.find(&AT_MAC)?.principal()?.content;
    Some(bits.start / 8..bits.end / 8).filter(|octets| !octets.is_empty())
}

pub(super) fn refuse_unskippable(message: &mut Message) {
    for field in message.root.children.iter().filter(|field| field.def == &UNKNOWN) {
        if let Some(tag) = field.tag.filter(|tag| tag.id < FIRST_SKIPPABLE) {
            let cause = format!("attribute {} has no place here, and may not be skipped", tag.id);
            message
                .diagnostics
                .push(Diagnostic::new(Fault::Malformed, &UNKNOWN, cause).at(field.bits.start));
        }
    }
}

/// RFC 4187 8.1: a type, then the whole attribute's length in words of four octets.
struct Attributes;

/// Some values are padded to a word, and so start with their own length. This is its unit, in bits.
fn inner_length_unit(id: u32) -> Option<usize> {
    match id {
        RES => Some(1),
        CLAIMED_IDENTITY | KDF_INPUT => Some(8),
        _ => None,
    }
}

impl Framing for Attributes {
    fn read(&self, reader: &mut Reader, _: &'static Def) -> Option<Frame> {
        let tag = Tag { id: reader.number(8)? as u32, ..Tag::default() };
        let room = (reader.number(8)? as usize * 32).checked_sub(16)?;
        let Some(unit) = inner_length_unit(tag.id) else {
            return Some(Frame { tag, content_bits: room, padding_bits: 0 });
        };
        let content_bits =
            Some(reader.number(16)? as usize * unit).filter(|bits| bits.is_multiple_of(8))?;
        Some(Frame { tag, content_bits, padding_bits: room.checked_sub(16 + content_bits)? })
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        _: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        let unit = inner_length_unit(tag.id);
        let octets = content.octets.len() + if unit.is_some() { 4 } else { 2 };
        let words = u8::try_from(octets.div_ceil(4)).map_err(|_| {
            format!("it is {octets} octets long, and an attribute holds at most 1020")
        })?;
        writer.number(tag.id.into(), 8);
        writer.number(words.into(), 8);
        if let Some(unit) = unit {
            writer.number((content.octets.len() * 8 / unit) as u64, 16);
        }
        writer.octets(&content.octets);
        writer.number(0, (usize::from(words) * 4 - octets) * 8);
        Ok(())
    }

    fn label(&self, tag: Tag) -> String {
        format!("Unknown attribute {}", tag.id)
    }
}
