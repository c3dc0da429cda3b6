//! The envelope around every message: which procedure it belongs to, and what part it plays there.

use super::types::*;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::per::{self, Rules};
use crate::tree::{Field, Message};

crate::values! {
    /// TS 38.413 9.3.1.1.
    pdu_type { INITIATING = 0 "initiatingMessage", SUCCESSFUL = 1 "successfulOutcome", UNSUCCESSFUL = 2 "unsuccessfulOutcome" }
}

/// What the first three octets of a message say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub pdu_type: u64,
    pub procedure_code: u64,
    pub criticality: u64,
}

impl Header {
    /// `None` if the message is cut short before the end of its header.
    pub fn of(message: &Field) -> Option<Header> {
        let number = |index| message.at(&[0, index])?.read_whole().value.number();
        Some(Header { pdu_type: number(0)?, procedure_code: number(1)?, criticality: number(2)? })
    }
}

/// A procedure's criticality, and the names of its messages by PDU type.
pub(crate) type Procedure = (u64, &'static [&'static str]);

/// A header for each PDU type and criticality, so that a newly built message starts with the right ones.
pub(crate) type Headers = [[[Member; 1]; 2]; 3];

macro_rules! headers {
    ($code:expr) => {
        [headers!($code, 0), headers!($code, 1), headers!($code, 2)]
    };
    ($code:expr, $pdu_type:literal) => {
        [headers!($code, $pdu_type, 0), headers!($code, $pdu_type, 1)]
    };
    ($code:expr, $pdu_type:literal, $criticality:literal) => {
        [one(&record(
            "Header",
            &[
                // The index of a CHOICE is encoded as an enumeration is.
                one(&open_enum("PDU type", $crate::ap::pdu_type::NAMES).initial($pdu_type)),
                one($code),
                one(&enumerated("criticality", $crate::ap::criticality::NAMES, 3)
                    .initial($criticality)),
            ],
        ))]
    };
}
pub(crate) use headers;

/// A record of protocol IEs.
pub(crate) const fn protocol_ies(name: &'static str, members: &'static [Member]) -> Ie<Parts> {
    record(name, members).asn1(Asn1::ProtocolIes).extensible()
}

/// Everything that tells one of the two protocols from the other.
pub(crate) struct Application {
    pub protocol: &'static Protocol,
    pub headers: &'static Headers,
    /// By procedure code.
    pub procedures: &'static [Procedure],
    /// For a message without a description of its own.
    pub other: &'static Kind,
    /// For a PrivateMessage, whose IEs are not protocol IEs.
    pub private: &'static Kind,
    pub rules: Rules,
}

impl Application {
    pub const fn message(
        &self,
        procedure: u64,
        pdu_type: u64,
        clause: &'static str,
        members: &'static [Member],
    ) -> Kind {
        let (criticality, names) = self.procedures[procedure as usize];
        let header = &self.headers[pdu_type as usize][criticality as usize];
        let def = protocol_ies(names[pdu_type as usize], members).header(header).clause(clause);
        Kind { protocol: self.protocol, code: procedure as u32, def: def.into_def() }
    }

    pub fn decode(&self, bytes: &[u8]) -> Message {
        let name = bytes.first_chunk().and_then(|&[first, code]| {
            self.procedures.get(usize::from(code))?.1.get(usize::from(first >> 5)).copied()
        });
        let mut kinds = self.protocol.messages.iter().copied().chain([self.private]);
        let kind = kinds.find(|kind| Some(kind.def.name) == name).unwrap_or(self.other);
        let mut message = per::decode(kind, bytes, self.rules);
        match name {
            Some(name) if kind == self.other => message.root.label = Some(name.into()),
            None if Header::of(&message).is_some() => {
                let cause = "the standard has no message with this procedure code and PDU type";
                message
                    .diagnostics
                    .insert(0, Diagnostic::new(Fault::UnknownMessage, &kind.def, cause).at(0));
            }
            _ => {}
        }
        message
    }
}

/// The entry for `id` in a list of names that spaces separate, with "-" where an id is unused.
pub(crate) fn nth_name(names: &'static str, id: u32) -> Option<&'static str> {
    names.split_ascii_whitespace().nth(id as usize).filter(|name| *name != "-")
}

/// Decodes something that travels in an octet string and does not name its own type.
pub(crate) fn decode_contained(
    bytes: &[u8],
    kind: Option<&'static Kind>,
    untyped: &'static Kind,
    rules: Rules,
) -> Message {
    let mut message = per::decode(kind.unwrap_or(untyped), bytes, rules);
    if kind.is_none() {
        let cause = "its bytes do not tell its type: decode the message that carries it";
        message.diagnostics.push(Diagnostic::new(Fault::UnknownMessage, &untyped.def, cause).at(0));
    }
    message
}
