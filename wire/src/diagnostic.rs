//! What went wrong in reading or writing a message, and where.

use std::fmt;

use crate::schema::{Def, Tag};

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub fault: Fault,
    /// The IE at fault.
    pub ie: &'static Def,
    /// The tag of that IE or of the nearest one around it, for an answer that names the offender.
    pub tag: Option<Tag>,
    /// False if the IE, or one around it, is optional: a receiver may then carry on without it.
    pub mandatory: bool,
    /// Offset in the message, when decoding.
    pub bit: Option<usize>,
    pub cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Missing,
    Malformed,
    UnknownMessage,
    /// Perhaps valid, but beyond what this crate describes.
    Undescribed,
    Ciphered,
    Unencodable,
}

impl Diagnostic {
    pub fn new(fault: Fault, ie: &'static Def, cause: impl Into<String>) -> Self {
        Diagnostic { fault, ie, tag: None, mandatory: true, bit: None, cause: cause.into() }
    }

    pub fn unencodable(ie: &'static Def, cause: impl Into<String>) -> Self {
        Diagnostic::new(Fault::Unencodable, ie, cause)
    }

    pub fn at(mut self, bit: usize) -> Self {
        self.bit = Some(bit);
        self
    }

    pub fn hint(&self) -> &'static str {
        match self.fault {
            Fault::Missing => "the message is cut short, or its sender left the IE out",
            Fault::Malformed => "check the protocol, and that the bytes are whole",
            Fault::UnknownMessage => {
                "check the protocol, and that the bytes start at the message's header"
            }
            Fault::Undescribed => "the message may be valid; Wireshark can read the rest",
            Fault::Ciphered => "only null ciphering can be read",
            Fault::Unencodable => "change the value, or edit the raw bytes",
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.ie.name)?;
        match self.bit {
            Some(bit) if bit % 8 == 0 => write!(f, " at offset {}", bit / 8)?,
            Some(bit) => write!(f, " at bit {bit}")?,
            None => {}
        }
        write!(f, ": {}", self.cause)
    }
}

impl std::error::Error for Diagnostic {}
