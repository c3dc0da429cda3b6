//! Reading and writing a whole NAS message, with or without its security header.
//!
//! A protected message is one message, of the kind of the plain one inside it. So the first member of
//! a kind's header is `optional(&SECURITY_HEADER)`, and only the bytes say whether it is there.

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::Reader;
use crate::kernel::tlv::{self, Decoder, undecoded};
use crate::schema::*;
use crate::tree::{Field, Message, Value};

pub static MESSAGE_AUTHENTICATION_CODE: Ie<u64> = hex("Message authentication code", 32)
    .about("Protects the sequence number and the message after it against change.");
pub static SEQUENCE_NUMBER: Ie<u64> =
    uint("Sequence number", 8).about("The low eight bits of the sender's NAS COUNT.");

/// Reads `bytes` as this kind. Its optional header members are read only if it is `protected`.
pub fn decode(kind: &'static Kind, bytes: &[u8], protected: bool) -> Message {
    let mut decoder = Decoder::default();
    let mut reader = Reader::new(bytes);
    let mut root = Field::new(&kind.def, Value::None).spanning(0..reader.remaining());
    if let Shape::Record(group) = &kind.def.shape {
        let header = group.header.iter().filter(|member| protected || member.presence.mandatory);
        let whole = header
            .chain(group.members.iter().filter(|member| member.tag.is_none()))
            .all(|member| decoder.positional(member, &mut reader, &mut root.children));
        if let Some(framing) = group.framing.filter(|_| whole) {
            decoder.tagged(&kind.def, framing, &mut reader, &mut root.children);
        }
    }
    root.children.extend(undecoded(&mut reader));
    decoder.diagnostics.extend(root.children.iter().filter_map(not_comprehended));
    Message { kind, root, diagnostics: decoder.diagnostics }
}

/// TS 24.007 11.2.5: an IEI whose high half is zero must be understood.
fn not_comprehended(field: &Field) -> Option<Diagnostic> {
    let tag = field.tag.filter(|tag| field.def == &UNKNOWN && tag.id < 0x10)?;
    let cause = format!("IEI 0x{:02X} is unknown and marked \"comprehension required\"", tag.id);
    let diagnostic = Diagnostic::new(Fault::Malformed, field.def, cause).at(field.bits.start);
    Some(Diagnostic { tag: Some(tag), ..diagnostic })
}

/// A security header whose type has been set to 0, "not security protected", is left out.
pub fn encode(message: &Message, header_type: &'static Ie<u64>) -> Result<Vec<u8>, Diagnostic> {
    if message.get(header_type) != Some(0) {
        return tlv::encode(message);
    }
    let mut root = message.root.clone();
    root.children.retain(|child| !child.has(&MESSAGE_AUTHENTICATION_CODE));
    tlv::encode(&root)
}
