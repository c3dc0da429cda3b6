//! IKEv2 (RFC 7296) on SWu (TS 24.302) and NWu (TS 24.502).
//!
//! After IKE_SA_INIT every payload lies in [`SK`]. It is read as ENCR_NULL with a checksum of
//! [`CHECKSUM_OCTETS`], which end the message and which the sender fills in after encoding.
//! Anything else stays as bytes, with [`Fault::Ciphered`].
//!
//! ```
//! use handover_wire::ikev2::*;
//!
//! let request = IKE_AUTH_REQUEST.build().with(&INITIATOR, true).with(&MESSAGE_ID, 1);
//! let request = request.with(&IDR, "ims").and(INTERNAL_IP4_ADDRESS.build()).with(&N1_MODE_CAPABILITY, 5);
//! let read = IKEV2.decode(&request.encode().unwrap());
//! assert_eq!(read.get(&IDR).as_deref(), Some("ims"));
//! assert!(read.has(&INTERNAL_IP4_ADDRESS) && read.get(&INTERNAL_IP4_ADDRESS).is_none());
//! ```

mod chain;
mod configuration;
mod notify;
mod payloads;
mod proposals;
mod selectors;

pub use configuration::*;
pub use notify::*;
pub use payloads::*;
pub use proposals::*;
pub use selectors::*;

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::tlv;
use crate::schema::*;
use crate::tree::Message;

pub static IKEV2: Protocol = Protocol {
    name: "isakmp",
    dissector: "isakmp",
    messages: &[
        &IKE_SA_INIT_REQUEST,
        &IKE_SA_INIT_RESPONSE,
        &IKE_AUTH_REQUEST,
        &IKE_AUTH_RESPONSE,
        &CREATE_CHILD_SA_REQUEST,
        &CREATE_CHILD_SA_RESPONSE,
        &INFORMATIONAL_REQUEST,
        &INFORMATIONAL_RESPONSE,
    ],
    message_type: Some(&EXCHANGE_TYPE),
    decoder: decode,
    encoder: encode,
};

crate::values! {
    /// RFC 7296 3.1, and the IANA registry.
    exchange_type {
        IKE_SA_INIT = 34 "IKE_SA_INIT", IKE_AUTH = 35 "IKE_AUTH", CREATE_CHILD_SA = 36 "CREATE_CHILD_SA",
        INFORMATIONAL = 37 "INFORMATIONAL", _ = 38 "IKE_SESSION_RESUME", _ = 39 "GSA_AUTH",
        _ = 40 "GSA_REGISTRATION", _ = 41 "GSA_REKEY", _ = 43 "IKE_INTERMEDIATE", _ = 44 "IKE_FOLLOWUP_KE",
    }
}

pub static INITIATOR_SPI: Ie<u64> = hex("IKE SA Initiator's SPI", 64);
pub static RESPONDER_SPI: Ie<u64> = hex("IKE SA Responder's SPI", 64);
pub static MAJOR_VERSION: Ie<u64> = uint("Major Version", 4).initial(VERSION);
pub static EXCHANGE_TYPE: Ie<u64> = uint("Exchange Type", 8).names(exchange_type::NAMES);
/// Only a response has this handle: ask with `is_set`.
pub static RESPONSE: Ie<bool> = flag("Response").initial(1);
pub static INITIATOR: Ie<bool> =
    flag("Initiator").about("Set in every message from the side that started the IKE SA.");
pub static MESSAGE_ID: Ie<u64> =
    uint("Message ID", 32).about("Counts one side's requests; a response repeats its request's.");

static NOT_RESPONSE: Ie<bool> = flag("Response");
static MINOR_VERSION: Ie<u64> = uint("Minor Version", 4);
static HIGHER_VERSION: Ie<bool> = flag("Version");
static NEXT_PAYLOAD: Ie<u64> = uint("Next Payload", 8).names(payload_type::NAMES).computed();
static LENGTH: Ie<u64> = uint("Length", 32).computed();
static RESERVED_HIGH: Ie<u64> = spare(2);
static RESERVED_LOW: Ie<u64> = spare(3);

const VERSION: u64 = 2;
const HEADER_OCTETS: usize = 28;
const VERSION_OFFSET: usize = 17;
const EXCHANGE_OFFSET: usize = 18;
const FLAGS_OFFSET: usize = 19;
const LENGTH_OFFSET: usize = 24;
const RESPONSE_BIT: u8 = 0x20;

const fn header_fields(response: &'static Ie<bool>) -> [Member; 13] {
    [
        one(&INITIATOR_SPI),
        one(&RESPONDER_SPI),
        one(&NEXT_PAYLOAD),
        one(&MAJOR_VERSION),
        one(&MINOR_VERSION),
        one(&EXCHANGE_TYPE),
        one(&RESERVED_HIGH),
        one(response),
        one(&HIGHER_VERSION),
        one(&INITIATOR),
        one(&RESERVED_LOW),
        one(&MESSAGE_ID),
        one(&LENGTH),
    ]
}

static ASKS: [Member; 1] =
    [one(&record("Header", &header_fields(&NOT_RESPONSE)).clause("RFC 7296 3.1"))];
static ANSWERS: [Member; 1] =
    [one(&record("Header", &header_fields(&RESPONSE)).clause("RFC 7296 3.1"))];

const fn message(
    name: &'static str,
    clause: &'static str,
    exchange: u64,
    header: &'static [Member],
    members: &'static [Member],
) -> Kind {
    let record = record(name, members).header(header).coded_by(&chain::Outer).clause(clause);
    Kind { protocol: &IKEV2, code: exchange as u32, def: record.into_def() }
}

use exchange_type::{CREATE_CHILD_SA, IKE_AUTH, IKE_SA_INIT, INFORMATIONAL};

static PROTECTED: [Member; 1] = [one(&SK)];

pub static IKE_SA_INIT_REQUEST: Kind = message(
    "IKE_SA_INIT request",
    "RFC 7296 1.2",
    IKE_SA_INIT,
    &ASKS,
    &[one(&SA), one(&KE), one(&NONCE), many(&NOTIFY), many(&VENDOR_ID)],
);
/// A refusal holds nothing but a Notify.
pub static IKE_SA_INIT_RESPONSE: Kind = message(
    "IKE_SA_INIT response",
    "RFC 7296 1.2",
    IKE_SA_INIT,
    &ANSWERS,
    &[
        optional(&SA),
        optional(&KE),
        optional(&NONCE),
        many(&CERTREQ),
        many(&NOTIFY),
        many(&VENDOR_ID),
    ],
);
pub static IKE_AUTH_REQUEST: Kind =
    message("IKE_AUTH request", "RFC 7296 1.2", IKE_AUTH, &ASKS, &PROTECTED);
pub static IKE_AUTH_RESPONSE: Kind =
    message("IKE_AUTH response", "RFC 7296 1.2", IKE_AUTH, &ANSWERS, &PROTECTED);
pub static CREATE_CHILD_SA_REQUEST: Kind =
    message("CREATE_CHILD_SA request", "RFC 7296 1.3", CREATE_CHILD_SA, &ASKS, &PROTECTED);
pub static CREATE_CHILD_SA_RESPONSE: Kind =
    message("CREATE_CHILD_SA response", "RFC 7296 1.3", CREATE_CHILD_SA, &ANSWERS, &PROTECTED);
pub static INFORMATIONAL_REQUEST: Kind =
    message("INFORMATIONAL request", "RFC 7296 1.4", INFORMATIONAL, &ASKS, &PROTECTED);
pub static INFORMATIONAL_RESPONSE: Kind =
    message("INFORMATIONAL response", "RFC 7296 1.4", INFORMATIONAL, &ANSWERS, &PROTECTED);
static OTHER_REQUEST: Kind = message("IKE request", "RFC 7296 3.1", 0, &ASKS, &[]);
static OTHER_RESPONSE: Kind = message("IKE response", "RFC 7296 3.1", 0, &ANSWERS, &[]);

/// The empty response to a request: the same exchange, SPIs and Message ID, from the other side.
pub fn response_to(request: &Message) -> Message {
    kind(request.kind.code, true)
        .unwrap_or(&INFORMATIONAL_RESPONSE)
        .build()
        .maybe(&INITIATOR_SPI, request.get(&INITIATOR_SPI))
        .maybe(&RESPONDER_SPI, request.get(&RESPONDER_SPI))
        .maybe(&MESSAGE_ID, request.get(&MESSAGE_ID))
        .with(&INITIATOR, !request.is_set(&INITIATOR))
}

fn kind(exchange: u32, response: bool) -> Option<&'static Kind> {
    // Each request is listed before its response.
    IKEV2.messages.iter().copied().filter(|kind| kind.code == exchange).nth(response.into())
}

fn decode(bytes: &[u8], _: Option<&'static Kind>) -> Message {
    let octet = |offset: usize| bytes.get(offset).copied().unwrap_or(0);
    let response = octet(FLAGS_OFFSET) & RESPONSE_BIT != 0;
    let (other, role) =
        if response { (&OTHER_RESPONSE, "response") } else { (&OTHER_REQUEST, "request") };
    let known = kind(octet(EXCHANGE_OFFSET).into(), response);
    let mut message = tlv::decode(known.unwrap_or(other), bytes);
    if bytes.len() < HEADER_OCTETS {
        return message;
    }
    let name = EXCHANGE_TYPE.def.name_of(octet(EXCHANGE_OFFSET).into());
    if let (None, Some(name)) = (known, name) {
        message.root.label = Some(format!("{name} {role}").into());
    }
    let length = message.get(&LENGTH).unwrap_or(0);
    let header_fault = if message.get(&MAJOR_VERSION) != Some(VERSION) {
        Some((
            Fault::Undescribed,
            &MAJOR_VERSION,
            VERSION_OFFSET,
            "only version 2 is read".to_owned(),
        ))
    } else if name.is_none() {
        Some((
            Fault::UnknownMessage,
            &EXCHANGE_TYPE,
            EXCHANGE_OFFSET,
            "IKEv2 has no such exchange".to_owned(),
        ))
    } else if length != bytes.len() as u64 {
        let cause = format!("it says {length} octets, and the message has {}", bytes.len());
        Some((Fault::Malformed, &LENGTH, LENGTH_OFFSET, cause))
    } else {
        None
    };
    if let Some((fault, ie, offset, cause)) = header_fault {
        message.diagnostics.insert(0, Diagnostic::new(fault, &ie.def, cause).at(offset * 8));
    }
    if message.is(&CREATE_CHILD_SA_REQUEST) && message.defect().is_none() {
        let absent = [&SA.def, &NONCE.def].into_iter().find(|def| message.find_def(def).is_none());
        message.diagnostics.extend(absent.map(|def| chain::missing(def, bytes.len() * 8)));
    }
    message
}

fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    let mut root = message.root.clone();
    root.set(&NEXT_PAYLOAD, chain::first_type(&message.root).into());
    root.set(&LENGTH, tlv::encode(&root)?.len() as u64);
    tlv::encode(&root)
}
