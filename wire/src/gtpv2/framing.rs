//! The header, the framing of IEs, and the answer to a faulty request.

use super::{CAUSE, GTPV2, IMSI, MM_CONTEXT, RECOVERY, cause, cause_about, ie_type, message_type};
use crate::diagnostic::Fault;
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Frame, Framing, length_value};
use crate::schema::*;
use crate::tree::{BitString, Field, Message};
use crate::tunnel_control::{Dialect, Refusal, ies, name_in, refusal};

pub static VERSION: Ie<u64> = uint("Version", 3).initial(2);
pub static TEID: Ie<u64> = hex("TEID", 32)
    .about("Names the UE's context at the receiver; 0 while the sender does not know that name.");
pub static SEQUENCE_NUMBER: Ie<u64> = uint("Sequence Number", 24).about(
    "A response repeats its request's. The top bit is set in a command and what it triggers.",
);
pub(super) static MESSAGE_TYPE: Ie<u64> = uint("Message Type", 8).names(message_type::NAMES);
static LENGTH: Ie<u64> = uint("Message Length", 16).computed();
static T_CLEAR: Ie<bool> = flag("T").about("The header has a TEID.");
static T_SET: Ie<bool> = flag("T").about("The header has a TEID.").initial(1);

/// The two headers differ only in how a new message starts out.
macro_rules! header {
    ($t:ident) => {
        [one(&record(
            "Header",
            &[
                one(&VERSION),
                one(&flag("P").about("Another message is piggybacked on this one.")),
                one(&$t),
                one(&flag("MP").about("The message has a priority.")),
                one(&spare(2)),
                one(&MESSAGE_TYPE),
                one(&LENGTH),
                one(&TEID).when(&$t),
                one(&SEQUENCE_NUMBER),
                one(&uint("Message Priority", 4)),
                one(&spare(4)),
            ],
        )
        .clause("TS 29.274 5.1"))]
    };
}
static PATH_HEADER: [Member; 1] = header!(T_CLEAR);
static TUNNEL_HEADER: [Member; 1] = header!(T_SET);
const LAST_PATH_MESSAGE: u32 = 3;

/// TS 29.274 8.2.1: type, length, four spare bits and the instance.
struct Elements;

fn read_header(reader: &mut Reader) -> Option<Frame> {
    let id = reader.number(8)? as u32;
    let content_bits = reader.number(16)? as usize * 8;
    let flags = reader.number(4)? as u8;
    let scope = reader.number(4)? as u32;
    Some(Frame { tag: Tag { id, scope, flags }, content_bits, padding_bits: 0 })
}

impl Framing for Elements {
    fn read(&self, reader: &mut Reader, _: &'static Def) -> Option<Frame> {
        read_header(reader)
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        _: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        writer.number(tag.id.into(), 8);
        writer.number(length_value(content, 0, 16)?, 16);
        writer.number(tag.flags.into(), 4);
        writer.number(tag.scope.into(), 4);
        writer.bit_string(content);
        Ok(())
    }

    fn label(&self, tag: Tag) -> String {
        let name = name_in(ie_type::NAMES, tag.id.into())
            .map_or_else(|| format!("Unknown IE {}", tag.id), str::to_owned);
        if tag.scope == 0 { name } else { format!("{name}, instance {}", tag.scope) }
    }
}

pub(super) const fn grouped(
    name: &'static str,
    clause: &'static str,
    members: &'static [Member],
) -> Ie<Parts> {
    record(name, members).framed(&Elements).clause(clause)
}

pub(super) const fn message(
    code: u32,
    name: &'static str,
    clause: &'static str,
    members: &'static [Member],
) -> Kind {
    let header = if code > LAST_PATH_MESSAGE { &TUNNEL_HEADER } else { &PATH_HEADER };
    Kind { protocol: &GTPV2, code, def: grouped(name, clause, members).header(header).into_def() }
}

pub(super) static DIALECT: Dialect = Dialect {
    other: &OTHER,
    message_names: message_type::NAMES,
    version: &VERSION,
    message_type: &MESSAGE_TYPE,
    length: &LENGTH,
    cause: &CAUSE,
    follow_on: 0x10,
    following: &container("Piggybacked message", Carries::Always(Content::Any(&GTPV2)))
        .clause("TS 29.274 7.7.0"),
    read_tag: |reader| Some(read_header(reader)?.tag),
};

static OTHER: Kind = message(
    0,
    "GTPv2-C message",
    "TS 29.274 6.1",
    &ies! {
        optional IMSI 1, optional CAUSE 2, optional RECOVERY 3,
    },
);

pub(super) fn decode(bytes: &[u8], _: Option<&'static Kind>) -> Message {
    let mut message = DIALECT.decode(bytes);
    // An MM Context has six types (TS 29.274 8.38). Any will do, though only that of EPS is described.
    if message.children.iter().filter_map(|ie| ie.tag).any(|tag| (103..=108).contains(&tag.id)) {
        message.diagnostics.retain(|d| !(d.fault == Fault::Missing && d.ie == &MM_CONTEXT.def));
    }
    message
}

/// The Cause that answers a faulty request (TS 29.274 7.7.3, 7.7.6, 7.7.7). `None` if it has no
/// [`Message::defect`], or one that gets no such answer (7.7.2, 7.7.4).
pub fn rejection(request: &Message) -> Option<Field> {
    let (refusal, offender) = refusal(request)?;
    let value = match refusal {
        Refusal::MandatoryIeMissing => cause::MANDATORY_IE_MISSING,
        Refusal::ConditionalIeMissing => cause::CONDITIONAL_IE_MISSING,
        Refusal::InvalidLength => cause::INVALID_LENGTH,
    };
    Some(offender.map_or_else(|| CAUSE.of(value), |tag| cause_about(value, tag)))
}
