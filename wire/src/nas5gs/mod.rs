//! 5GS NAS (TS 24.501): mobility management (5GMM) and session management (5GSM) between UE and core.
//!
//! A security protected message is one message, named after the plain one inside it. Setting
//! [`SECURITY_HEADER_TYPE`] adds the header; its MAC lies at [`MAC_OCTETS`] of the encoded bytes.
//!
//! ```
//! use handover_wire::nas5gs::*;
//!
//! let request = PDU_SESSION_ESTABLISHMENT_REQUEST.build().with(&PDU_SESSION_ID, 5).with(&PTI, 1);
//! let transport = UL_NAS_TRANSPORT
//!     .build()
//!     .with(&SECURITY_HEADER_TYPE, security_header_type::CIPHERED)
//!     .with(&PAYLOAD_CONTAINER, &request.encode()?)
//!     .with(&REQUEST_TYPE, request_type::EXISTING_PDU_SESSION);
//!
//! let received = NAS_5GS.decode(&transport.encode()?);
//! assert!(received.is(&UL_NAS_TRANSPORT) && received.defect().is_none());
//! assert_eq!(received.get(&REQUEST_TYPE), Some(2));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod area;
mod atsss;
mod cause;
mod header;
mod identity;
mod messages;
mod mobility;
mod qos;
mod security;
mod session;
mod status;

pub use area::*;
pub use atsss::*;
pub use cause::*;
pub use header::*;
pub use identity::*;
pub use messages::*;
pub use mobility::*;
pub use qos::*;
pub use security::*;
pub use session::*;
pub use status::*;

pub use crate::nas::pco::{EPCO_DOWNLINK, EPCO_UPLINK};
pub use crate::nas::test_mode::{IP_PDU_DELAY, UE_TEST_LOOP_MODE, loop_mode};
pub use crate::nas::{MESSAGE_AUTHENTICATION_CODE, SEQUENCE_NUMBER};

use crate::diagnostic::{Diagnostic, Fault};
use crate::nas::{message, test_mode};
use crate::schema::{Kind, Protocol};
use crate::tree::Message;

pub static NAS_5GS: Protocol = Protocol {
    name: "nas-5gs",
    dissector: "nas-5gs",
    messages: &[
        &AUTHENTICATION_REQUEST,
        &AUTHENTICATION_RESPONSE,
        &AUTHENTICATION_RESULT,
        &AUTHENTICATION_FAILURE,
        &AUTHENTICATION_REJECT,
        &REGISTRATION_REQUEST,
        &REGISTRATION_ACCEPT,
        &REGISTRATION_COMPLETE,
        &REGISTRATION_REJECT,
        &UL_NAS_TRANSPORT,
        &DL_NAS_TRANSPORT,
        &DEREGISTRATION_REQUEST_UE_ORIGINATING,
        &DEREGISTRATION_ACCEPT_UE_ORIGINATING,
        &DEREGISTRATION_REQUEST_UE_TERMINATED,
        &DEREGISTRATION_ACCEPT_UE_TERMINATED,
        &SERVICE_REQUEST,
        &SERVICE_ACCEPT,
        &SERVICE_REJECT,
        &CONFIGURATION_UPDATE_COMMAND,
        &CONFIGURATION_UPDATE_COMPLETE,
        &IDENTITY_REQUEST,
        &IDENTITY_RESPONSE,
        &NOTIFICATION,
        &NOTIFICATION_RESPONSE,
        &SECURITY_MODE_COMMAND,
        &SECURITY_MODE_COMPLETE,
        &SECURITY_MODE_REJECT,
        &MM_STATUS,
        &PDU_SESSION_ESTABLISHMENT_REQUEST,
        &PDU_SESSION_ESTABLISHMENT_ACCEPT,
        &PDU_SESSION_ESTABLISHMENT_REJECT,
        &PDU_SESSION_AUTHENTICATION_COMMAND,
        &PDU_SESSION_AUTHENTICATION_COMPLETE,
        &PDU_SESSION_AUTHENTICATION_RESULT,
        &PDU_SESSION_MODIFICATION_REQUEST,
        &PDU_SESSION_MODIFICATION_REJECT,
        &PDU_SESSION_MODIFICATION_COMMAND,
        &PDU_SESSION_MODIFICATION_COMPLETE,
        &PDU_SESSION_MODIFICATION_COMMAND_REJECT,
        &PDU_SESSION_RELEASE_REQUEST,
        &PDU_SESSION_RELEASE_REJECT,
        &PDU_SESSION_RELEASE_COMMAND,
        &PDU_SESSION_RELEASE_COMPLETE,
        &SM_STATUS,
        &CLOSE_UE_TEST_LOOP,
        &CLOSE_UE_TEST_LOOP_COMPLETE,
        &OPEN_UE_TEST_LOOP,
        &OPEN_UE_TEST_LOOP_COMPLETE,
        &ACTIVATE_TEST_MODE,
        &ACTIVATE_TEST_MODE_COMPLETE,
        &DEACTIVATE_TEST_MODE,
        &DEACTIVATE_TEST_MODE_COMPLETE,
    ],
    message_type: Some(&MESSAGE_TYPE),
    decoder: decode,
    encoder: |message| message::encode(message, &SECURITY_HEADER_TYPE),
};

const MM: u8 = discriminator::MM as u8;
const SM: u8 = discriminator::SM as u8;

fn decode(bytes: &[u8], _: Option<&'static Kind>) -> Message {
    let header_type = match bytes {
        [MM, second, ..] => u64::from(second & 0xf),
        _ => security_header_type::PLAIN,
    };
    let protected = header_type != security_header_type::PLAIN;
    let start = if protected { SECURITY_HEADER_OCTETS } else { 0 };
    let plain = bytes.get(start..).unwrap_or_default();
    let (generic, codes, offset) = match plain {
        // Some cores repeat the security header type in the plain message.
        [MM, second, ..] if second & 0xf == 0 || u64::from(*second) == header_type => {
            (&OTHER_MM_MESSAGE, 0x40..=0x7f, 2)
        }
        // 5GSM is protected by the 5GMM message that carries it.
        [SM, ..] if !protected => (&OTHER_SM_MESSAGE, 0xc0..=0xff, 3),
        [test_mode::FIRST_OCTET, 0x80..=0x87, ..] => (&UNREADABLE_MESSAGE, 0x80..=0x87, 1),
        _ => return unreadable(bytes, header_type, start),
    };
    let code = plain.get(offset).copied();
    let defined = code.filter(|code| codes.contains(code));
    let kind = defined.and_then(|code| NAS_5GS.kind(code.into()));
    let mut message = message::decode(kind.unwrap_or(generic), bytes, protected);
    if let (None, Some(code)) = (kind, code) {
        match defined.and_then(|code| MESSAGE_TYPE.def.name_of(code.into())) {
            Some(name) => message.root.label = Some(name.into()),
            None => {
                let cause = format!("0x{code:02X} is not a type of {}", generic.def.name);
                let unknown = Diagnostic::new(Fault::UnknownMessage, &MESSAGE_TYPE.def, cause);
                message.diagnostics.push(unknown.at((start + offset) * 8));
            }
        }
    }
    if SECURITY_HEADER_TYPE.def.name_of(header_type).is_none() {
        let cause = format!("{header_type} is a reserved value");
        let reserved = Diagnostic::new(Fault::Malformed, &SECURITY_HEADER_TYPE.def, cause);
        message.diagnostics.push(reserved.at(12));
    }
    message
}

/// For bytes in which no plain message begins at `start`.
fn unreadable(bytes: &[u8], header_type: u64, start: usize) -> Message {
    use security_header_type::{CIPHERED, CIPHERED_NEW_CONTEXT, PLAIN};
    let (kind, fault, cause) = match header_type {
        _ if bytes.len() < start + 2 => (&UNREADABLE_MESSAGE, Fault::Missing, "it is cut short"),
        CIPHERED | CIPHERED_NEW_CONTEXT => (&CIPHERED_MESSAGE, Fault::Ciphered, "it is ciphered"),
        _ => (&UNREADABLE_MESSAGE, Fault::UnknownMessage, "no 5GS NAS header starts here"),
    };
    let mut message = message::decode(kind, bytes, header_type != PLAIN);
    message
        .diagnostics
        .push(Diagnostic::new(fault, &kind.def, cause).at(start.min(bytes.len()) * 8));
    message
}
