//! The header, the framing of IEs, and the answer to a faulty request.

use super::{
    CAUSE, NODE_ID, OFFENDING_IE, PFCP, RECOVERY_TIME_STAMP, cause, ie_type, message_type,
};
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Frame, Framing, PlainTlv};
use crate::schema::*;
use crate::tree::{BitString, Field, Message};
use crate::tunnel_control::{Dialect, Refusal, ies, name_in, refusal};

pub static VERSION: Ie<u64> = uint("Version", 3).initial(1);
pub static SEID: Ie<u64> = hex("SEID", 64)
    .about("Names the session at the receiver; 0 while the sender does not know that name.");
pub static SEQUENCE_NUMBER: Ie<u64> =
    uint("Sequence Number", 24).about("Pairs a response, or a retransmission, with its request.");
pub(super) static MESSAGE_TYPE: Ie<u64> = uint("Message Type", 8).names(message_type::NAMES);
static LENGTH: Ie<u64> = uint("Message Length", 16).computed();
static S_CLEAR: Ie<bool> = flag("S").about("The header has an SEID.");
static S_SET: Ie<bool> = flag("S").about("The header has an SEID.").initial(1);

/// The two headers differ only in how a new message starts out.
macro_rules! header {
    ($s:ident) => {
        [one(&record(
            "Header",
            &[
                one(&VERSION),
                one(&spare(2)),
                one(&flag("FO").about("Another message follows in the datagram.")),
                one(&flag("MP").about("The message has a priority.")),
                one(&$s),
                one(&MESSAGE_TYPE),
                one(&LENGTH),
                one(&SEID).when(&$s),
                one(&SEQUENCE_NUMBER),
                one(&uint("Message Priority", 4)),
                one(&spare(4)),
            ],
        )
        .clause("TS 29.244 7.2.2"))]
    };
}
static NODE_HEADER: [Member; 1] = header!(S_CLEAR);
static SESSION_HEADER: [Member; 1] = header!(S_SET);
const FIRST_SESSION_MESSAGE: u32 = 50;

struct Elements;

/// TS 29.244 8.1.1. A vendor's IE keeps its Enterprise ID among its bytes.
const TLV: PlainTlv = PlainTlv { tag_bits: 16, length_bits: 16 };
const FIRST_VENDOR_TYPE: u32 = 0x8000;

impl Framing for Elements {
    fn read(&self, reader: &mut Reader, record: &'static Def) -> Option<Frame> {
        TLV.read(reader, record)
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        member: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        TLV.write(writer, tag, member, content)
    }

    fn label(&self, tag: Tag) -> String {
        match name_in(ie_type::NAMES, tag.id.into()) {
            Some(name) => name.to_owned(),
            None if tag.id >= FIRST_VENDOR_TYPE => format!("Vendor-specific IE {}", tag.id),
            None => TLV.label(tag),
        }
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
    let header = if code < FIRST_SESSION_MESSAGE { &NODE_HEADER } else { &SESSION_HEADER };
    Kind { protocol: &PFCP, code, def: grouped(name, clause, members).header(header).into_def() }
}

pub(super) static DIALECT: Dialect = Dialect {
    other: &OTHER,
    message_names: message_type::NAMES,
    version: &VERSION,
    message_type: &MESSAGE_TYPE,
    length: &LENGTH,
    cause: &CAUSE,
    follow_on: 0x04,
    following: &container("Bundled message", Carries::Always(Content::Any(&PFCP)))
        .clause("TS 29.244 6.5"),
    read_tag: |reader| Some(Tag { id: reader.number(16)? as u32, ..Tag::default() }),
};

static OTHER: Kind = message(
    0,
    "PFCP message",
    "TS 29.244 7.3",
    &ies! {
        optional NODE_ID 60, optional CAUSE 19, optional OFFENDING_IE 40, optional RECOVERY_TIME_STAMP 96,
    },
);

/// The Cause and Offending IE that answer a faulty request (TS 29.244 7.6.3, 7.6.6, 7.6.7). `None`
/// if it has no [`Message::defect`], or one that gets no such answer (7.6.2, 7.6.4).
pub fn rejection(request: &Message) -> Option<Vec<Field>> {
    let (refusal, offender) = refusal(request)?;
    let cause = CAUSE.of(match refusal {
        Refusal::MandatoryIeMissing => cause::MANDATORY_IE_MISSING,
        Refusal::ConditionalIeMissing => cause::CONDITIONAL_IE_MISSING,
        Refusal::InvalidLength => cause::INVALID_LENGTH,
    });
    Some([cause].into_iter().chain(offender.map(|tag| OFFENDING_IE.of(tag.id.into()))).collect())
}
