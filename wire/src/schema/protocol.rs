//! Protocols, their kinds of message, and how one carries another.

use std::fmt;

use super::{Def, Ie};
use crate::diagnostic::Diagnostic;
use crate::tree::{Field, Message};

/// One way of reading bytes. RRC has one a logical channel, since its bytes do not say which.
pub struct Protocol {
    /// Wireshark's name for the protocol: "nr-rrc".
    pub name: &'static str,
    /// Unique, and Wireshark's name for the dissector where it has one: "nr-rrc.dl.dcch".
    pub dissector: &'static str,
    pub messages: &'static [&'static Kind],
    /// The header field that holds a kind's code, if there is one: [`Kind::build`] fills it in.
    pub message_type: Option<&'static Ie<u64>>,
    /// Never fails: what cannot be read is in the message's diagnostics. The second argument is the
    /// kind to expect where the bytes do not tell, as with an NGAP transfer or an HTTP response.
    pub decoder: fn(&[u8], Option<&'static Kind>) -> Message,
    pub encoder: fn(&Message) -> Result<Vec<u8>, Diagnostic>,
}

/// A kind of message. Two are equal only if they are the same `static`.
pub struct Kind {
    pub protocol: &'static Protocol,
    /// The message type, in whatever form its protocol's codec finds handy.
    pub code: u32,
    pub def: Def,
}

/// What some bytes are to be read as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    /// Any message of the protocol.
    Any(&'static Protocol),
    /// This kind, for bytes that do not name their own.
    Only(&'static Kind),
}

/// What a container holds.
#[derive(Clone, Copy)]
pub enum Carries {
    Always(Content),
    /// Decided by other fields; the arguments are the message's root and the container's parent.
    Chosen(fn(&Field, &Field) -> Option<Content>),
}

impl Protocol {
    pub fn decode(&self, bytes: &[u8]) -> Message {
        (self.decoder)(bytes, None).watched(bytes)
    }

    pub fn kind(&self, code: u32) -> Option<&'static Kind> {
        self.messages.iter().copied().find(|kind| kind.code == code)
    }
}

impl Kind {
    /// A message with every mandatory IE at its initial value.
    pub fn build(&'static self) -> Message {
        let mut root = Field::initial(&self.def);
        // An HTTP request has no code, and no place for the status that is a response's.
        if let Some(message_type) = self.protocol.message_type
            && (self.code != 0 || root.has(message_type))
        {
            root.set(message_type, self.code.into());
        }
        Message { kind: self, root, diagnostics: Vec::new() }
    }

    pub fn decode(&'static self, bytes: &[u8]) -> Message {
        (self.protocol.decoder)(bytes, Some(self)).watched(bytes)
    }
}

impl Content {
    pub fn protocol(self) -> &'static Protocol {
        match self {
            Content::Any(protocol) => protocol,
            Content::Only(kind) => kind.protocol,
        }
    }

    pub fn decode(self, bytes: &[u8]) -> Message {
        match self {
            Content::Any(protocol) => protocol.decode(bytes),
            Content::Only(kind) => kind.decode(bytes),
        }
    }
}

impl PartialEq for Protocol {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Debug for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.dissector)
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.def.name)
    }
}
