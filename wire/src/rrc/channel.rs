//! A logical channel: the choice of message type that its messages start with.

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::Reader;
use crate::kernel::per;
use crate::schema::{Ie, Kind, Member, Parts, Protocol, bytes};
use crate::tree::{Field, Message, Value};

/// All of a message whose type has no description.
pub(crate) static CONTENTS: Ie<Vec<u8>> = bytes("Contents");

/// Where the name of an alternative starts with one of these, that of its type has it in capitals.
const ACRONYMS: [&str; 12] =
    ["csfb", "dl", "iab", "mbms", "mcg", "pur", "rn", "rrc", "scg", "ue", "ul", "wlan"];

pub(crate) struct Channel {
    pub protocol: &'static Protocol,
    pub header: &'static [Member],
    /// The alternatives of c1, c2 and so on, parted by spaces. Each class has a power of two.
    pub classes: &'static [&'static str],
    pub clause: &'static str,
    pub undescribed: &'static Kind,
}

/// Declares a channel's `Protocol`, and the `Channel` that its messages are made with.
macro_rules! channel {
    ($protocol:ident, $channel:ident: $dissector:literal, $messages:expr, $c1:literal $(, $class:literal)*) => {
        pub static $protocol: Protocol = Protocol {
            name: FAMILY.name,
            dissector: $dissector,
            messages: $messages,
            message_type: Some(&$channel::C1),
            decoder: |bytes, _| $channel::CHANNEL.decode(bytes),
            encoder: crate::rrc::channel::encode,
        };

        pub(super) mod $channel {
            use crate::rrc::prelude::*;

            pub(super) static C1: Ie<u64> = one_of!("c1", $c1).about("The message type.");
            pub(crate) static CHANNEL: Channel = Channel {
                protocol: &super::$protocol,
                header: &[one(&crate::rrc::channel::CLASS), one(&C1)],
                classes: &[$c1 $(, $class)*],
                clause: super::FAMILY.messages_clause,
                undescribed: &UNDESCRIBED,
            };
            static UNDESCRIBED: Kind = Kind {
                protocol: &super::$protocol,
                code: u32::MAX,
                def: record("Unknown message", &[one(&crate::rrc::channel::CONTENTS)]).into_def(),
            };
        }
    };
}

/// Declares a type that is encoded by itself, in an octet string, with a `Protocol` of its own.
macro_rules! standalone {
    ($protocol:ident, $kind:ident: $dissector:literal, $record:expr) => {
        pub static $protocol: Protocol = Protocol {
            name: FAMILY.name,
            dissector: $dissector,
            messages: &[&$kind],
            message_type: None,
            decoder: |bytes, _| crate::rrc::channel::decode_as(&$kind, bytes),
            encoder: crate::rrc::channel::encode,
        };
        pub static $kind: Kind = Kind { protocol: &$protocol, code: 0, def: $record.into_def() };
    };
}

pub(crate) use {channel, standalone};

/// NR or LTE.
pub(crate) struct Family {
    /// Wireshark's name for the protocol.
    pub name: &'static str,
    pub messages_clause: &'static str,
}

pub(crate) static CLASS: Ie<u64> = super::shorthand::one_of!("message", "c1 messageClassExtension");

impl Channel {
    /// `code` is the message's index in c1.
    pub const fn message(&self, code: u32, record: Ie<Parts>) -> Kind {
        let def = record.header(self.header).clause(self.clause).into_def();
        Kind { protocol: self.protocol, code, def }
    }

    pub fn decode(&self, bytes: &[u8]) -> Message {
        let alternative = self.alternative(bytes);
        if let Some((0, code, _)) = alternative
            && let Some(kind) = self.protocol.kind(code)
        {
            return decode_as(kind, bytes);
        }
        let (kind, bits) = (self.undescribed, 0..bytes.len() * 8);
        let mut root = Field::new(&kind.def, Value::None).spanning(bits.clone());
        root.children.push(Field::new(&CONTENTS.def, Value::Bytes(bytes.to_vec())).spanning(bits));
        root.label = alternative.map(|(_, _, name)| type_name(name).into());
        let fault = match alternative {
            Some(_) => None,
            None if bytes.is_empty() => Some((Fault::Missing, "there are no bytes")),
            None => Some((Fault::UnknownMessage, "Release 16 has no such type on this channel")),
        };
        let diagnostics =
            fault.map(|(fault, cause)| Diagnostic::new(fault, &CLASS.def, cause).at(0));
        Message { kind, root, diagnostics: diagnostics.into_iter().collect() }
    }

    /// The class, the index in it and the name of a message's type, unless it is spare.
    fn alternative(&self, bytes: &[u8]) -> Option<(usize, u32, &'static str)> {
        let mut reader = Reader::new(bytes);
        let (class, names) =
            self.classes.iter().enumerate().find(|_| reader.number(1) == Some(0))?;
        let index = reader.number(names.split(' ').count().ilog2() as usize)?;
        let name =
            names.split(' ').nth(index as usize).filter(|name| !name.starts_with("spare"))?;
        Some((class, index as u32, name))
    }
}

/// "RRCResume" for "rrcResume".
fn type_name(alternative: &str) -> String {
    let acronym = ACRONYMS.iter().find(|acronym| alternative.starts_with(**acronym));
    let (head, tail) = alternative
        .split_at_checked(acronym.map_or(1, |acronym| acronym.len()))
        .unwrap_or_default();
    head.to_ascii_uppercase() + tail
}

pub(crate) fn decode_as(kind: &'static Kind, bytes: &[u8]) -> Message {
    let mut message = per::decode(kind, bytes, per::UNALIGNED);
    // It is the last thing in a message, and a receiver that does not comprehend it ignores it.
    for diagnostic in &mut message.diagnostics {
        diagnostic.mandatory &= diagnostic.ie != &super::common::LATER_EXTENSION.def;
    }
    message
}

pub(crate) fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    if message.def.member(&CONTENTS.def).is_some() {
        return Ok(message.get(&CONTENTS).unwrap_or_default());
    }
    per::encode(message, per::UNALIGNED)
}
