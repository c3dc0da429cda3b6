//! Diameter (RFC 6733) on S6a (TS 29.272), SWm and SWx (TS 29.273), and the Gx, Rx and Cx of captures.
//!
//! A command is one kind in every application that uses it, and requires only the AVPs that all of them
//! require. Any AVP of the dictionary is read and written wherever it stands.
//!
//! ```
//! use handover_wire::diameter::*;
//!
//! let air = request(&AUTHENTICATION_INFORMATION_REQUEST, application::S6A)
//!     .with(&SESSION_ID, "mme;1")
//!     .with(&USER_NAME, "001010000000001")
//!     .with(&VISITED_PLMN_ID, "001-01");
//! let received = DIAMETER.decode(&air.encode().unwrap());
//! let aia = answer(&received, Outcome::ThreeGpp(experimental_result::USER_UNKNOWN));
//! assert_eq!(aia.name(), "Authentication-Information-Answer");
//! assert_eq!(outcome(&aia), Some(Outcome::ThreeGpp(5001)));
//! ```

/// Declares AVPs, and the file's part of the dictionary.
macro_rules! avps {
    ($($(#[$doc:meta])* $handle:ident: $type:ty = $tag:expr, $ie:expr;)*) => {
        $($(#[$doc])* pub static $handle: Ie<$type> = $ie;)*
        pub(super) static AVPS: &[(Tag, &Def)] = &[$(($tag, &$handle.def)),*];
    };
}

mod access;
mod avp;
mod base;
mod commands;
mod exchange;
mod policy;
mod results;
mod subscription;

pub use access::*;
pub use avp::dictionary;
pub use base::*;
pub use commands::*;
pub use exchange::*;
pub use policy::*;
pub use results::*;
pub use subscription::*;

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::Reader;
use crate::kernel::tlv;
use crate::schema::*;
use crate::tree::Message;

pub static DIAMETER: Protocol = Protocol {
    name: "diameter",
    dissector: "diameter",
    messages: COMMANDS,
    message_type: Some(&COMMAND_CODE),
    decoder: decode,
    encoder: encode,
};

pub const VENDOR_3GPP: u64 = 10415;

crate::values! {
    /// The IANA registry.
    application {
        COMMON = 0 "Diameter common messages", _ = 3 "Diameter base accounting", _ = 4 "Diameter Credit Control",
        CX = 16777216 "3GPP Cx", _ = 16777217 "3GPP Sh", RX = 16777236 "3GPP Rx", GX = 16777238 "3GPP Gx",
        _ = 16777250 "3GPP STa", S6A = 16777251 "3GPP S6a", _ = 16777252 "3GPP S13", SWM = 16777264 "3GPP SWm",
        SWX = 16777265 "3GPP SWx", S6B = 16777272 "3GPP S6b", _ = 4294967295 "Relay",
    }
}

/// Only a request has this handle: ask with `is_set`.
pub static REQUEST: Ie<bool> = flag("Request").initial(1);
pub static PROXIABLE: Ie<bool> = flag("Proxiable");
pub static ERROR: Ie<bool> = flag("Error")
    .about("The answer reports a protocol error, and need not hold its command's AVPs.");
pub static RETRANSMITTED: Ie<bool> = flag("Potentially retransmitted");
pub static COMMAND_CODE: Ie<u64> = uint("Command Code", 24).names(command::NAMES);
pub static APPLICATION_ID: Ie<u64> = uint("Application-ID", 32).names(application::NAMES);
pub static HOP_BY_HOP: Ie<u64> =
    hex("Hop-by-Hop Identifier", 32).about("Matches an answer to its request.");
pub static END_TO_END: Ie<u64> =
    hex("End-to-End Identifier", 32).about("Lets the receiver recognise a repeated request.");

static VERSION: Ie<u64> = uint("Version", 8).initial(1);
static MESSAGE_LENGTH: Ie<u64> = uint("Message Length", 24).computed();
static NOT_REQUEST: Ie<bool> = flag("Request");
static RESERVED: Ie<u64> = spare(4);

const HEADER_OCTETS: usize = 20;
/// The Request flag and the Command Code, in the header's first eight octets.
const REQUEST_BIT: u64 = 1 << 31;
const CODE_BITS: u64 = 0xff_ffff;

const fn header_fields(request: &'static Ie<bool>) -> [Member; 11] {
    [
        one(&VERSION),
        one(&MESSAGE_LENGTH),
        one(request),
        one(&PROXIABLE),
        one(&ERROR),
        one(&RETRANSMITTED),
        one(&RESERVED),
        one(&COMMAND_CODE),
        one(&APPLICATION_ID),
        one(&HOP_BY_HOP),
        one(&END_TO_END),
    ]
}

static ASKS: [Member; 1] = [one(&record("Header", &header_fields(&REQUEST)).clause("RFC 6733 3"))];
static ANSWERS: [Member; 1] =
    [one(&record("Header", &header_fields(&NOT_REQUEST)).clause("RFC 6733 3"))];

/// Gives a command that has no description its name.
fn named(mut message: Message, code: u64) -> Message {
    if message.is(&OTHER_REQUEST) || message.is(&OTHER_ANSWER) {
        let role = if message.is(&OTHER_REQUEST) { "Request" } else { "Answer" };
        message.label = COMMAND_CODE.def.name_of(code).map(|name| format!("{name}-{role}").into());
    }
    message
}

fn kind(code: u64, request: bool) -> &'static Kind {
    // Each request is listed before its answer.
    let mut pair = COMMANDS.iter().copied().filter(|kind| u64::from(kind.code) == code);
    pair.nth((!request).into()).unwrap_or(if request { &OTHER_REQUEST } else { &OTHER_ANSWER })
}

fn decode(bytes: &[u8], _: Option<&'static Kind>) -> Message {
    let start = Reader::new(bytes).number(64).unwrap_or(0);
    let (code, is_request) = (start & CODE_BITS, start & REQUEST_BIT != 0);
    let mut message = named(tlv::decode(kind(code, is_request), bytes), code);
    if bytes.len() < HEADER_OCTETS {
        return message;
    }
    if !is_request && message.is_set(&ERROR) {
        // RFC 6733 7.2: such an answer has a grammar of its own.
        message.diagnostics.retain(|diagnostic| diagnostic.fault != Fault::Missing);
    }
    if !is_request && outcome(&message).is_none() {
        message.diagnostics.push(avp::missing(&RESULT_CODE.def, bytes.len() * 8));
    }
    let length = message.get(&MESSAGE_LENGTH).unwrap_or(0);
    let header_fault = if message.get(&VERSION) != Some(1) {
        Diagnostic::new(Fault::Malformed, &VERSION.def, "only version 1 exists").at(0)
    } else if length != bytes.len() as u64 {
        let cause = format!("it says {length} octets, and the message has {}", bytes.len());
        Diagnostic::new(Fault::Malformed, &MESSAGE_LENGTH.def, cause).at(8)
    } else if COMMAND_CODE.def.name_of(code).is_none() && (is_request || !message.is_set(&ERROR)) {
        Diagnostic::new(
            Fault::UnknownMessage,
            &COMMAND_CODE.def,
            format!("command {code} is unknown"),
        )
        .at(40)
    } else {
        return message;
    };
    message.diagnostics.insert(0, header_fault);
    message
}

fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    let length = tlv::encode(&message.root)?.len();
    tlv::encode(&message.root.clone().with(&MESSAGE_LENGTH, length as u64))
}
