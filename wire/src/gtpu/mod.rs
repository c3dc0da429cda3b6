//! GTP-U (TS 29.281): the user plane on N3, S1-U, S5-U and S2b-U.

pub mod ip;

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::tlv;
use crate::schema::*;
use crate::tree::Message;

pub static GTPU: Protocol = Protocol {
    name: "gtp",
    dissector: "gtp",
    messages: &[&G_PDU, &END_MARKER],
    message_type: Some(&MESSAGE_TYPE),
    decoder: decode,
    encoder: encode,
};

crate::values! {
    /// TS 29.281 Table 6.1-1.
    message_type { _ = 1 "Echo Request", _ = 2 "Echo Response", _ = 26 "Error Indication", _ = 254 "End Marker", _ = 255 "G-PDU" }
    /// TS 29.281 5.2.1.
    extension_type { NONE = 0 "no more extension headers", PDU_SESSION_CONTAINER = 0x85 "PDU Session Container" }
    /// TS 38.415.
    pdu_type { DOWNLINK = 0 "DL PDU SESSION INFORMATION", UPLINK = 1 "UL PDU SESSION INFORMATION" }
}

pub static TEID: Ie<u64> = hex("TEID", 32).about("Names the tunnel at its receiving end.");
pub static PDU_TYPE: Ie<u64> = uint("PDU Type", 4).names(pdu_type::NAMES);
pub static QFI: Ie<u64> = uint("QoS Flow Identifier", 6);
pub static T_PDU: Ie<Vec<u8>> =
    container("T-PDU", Carries::Always(Content::Any(&ip::IP))).about("The user's packet.");

static MESSAGE_TYPE: Ie<u64> = uint("Message Type", 8).names(message_type::NAMES);
static LENGTH: Ie<u64> = uint("Length", 16).computed();
static EXTENSION_FLAG: Ie<bool> = flag("Extension Header flag");
static NEXT_EXTENSION: Ie<u64> = hex("Next Extension Header Type", 8)
    .names(extension_type::NAMES)
    .initial(extension_type::PDU_SESSION_CONTAINER);

/// The shortest container, which holds only the QFI.
static PDU_SESSION_CONTAINER: Ie<Parts> = record(
    "PDU Session Container",
    &[
        one(&uint("Extension Header Length", 8).initial(1).computed()),
        one(&PDU_TYPE),
        one(&spare(6)),
        one(&QFI),
        one(&hex("Next Extension Header Type", 8).names(extension_type::NAMES)),
    ],
)
.clause("TS 29.281 5.2.2.7");

static OPTIONAL_FIELDS: Ie<Parts> = record(
    "Optional fields",
    &[
        one(&uint("Sequence Number", 16)),
        one(&uint("N-PDU Number", 8)),
        one(&NEXT_EXTENSION),
        one(&PDU_SESSION_CONTAINER)
            .when_is(&NEXT_EXTENSION, &[extension_type::PDU_SESSION_CONTAINER]),
    ],
);

static HEADER: [Member; 1] = [one(&record(
    "Header",
    &[
        one(&uint("Version", 3).initial(1)),
        one(&flag("Protocol Type").initial(1)),
        one(&spare(1)),
        one(&EXTENSION_FLAG),
        one(&flag("Sequence number flag")),
        one(&flag("N-PDU Number flag")),
        one(&MESSAGE_TYPE),
        one(&LENGTH),
        one(&TEID),
        one(&OPTIONAL_FIELDS).when(&EXTENSION_FLAG),
    ],
)
.clause("TS 29.281 5.1"))];

/// What the length field leaves out.
const FIXED_HEADER_OCTETS: usize = 8;

const fn message(
    name: &'static str,
    clause: &'static str,
    code: u32,
    members: &'static [Member],
) -> Kind {
    Kind {
        protocol: &GTPU,
        code,
        def: record(name, members).header(&HEADER).clause(clause).into_def(),
    }
}

pub static G_PDU: Kind = message("G-PDU", "TS 29.281 7.1", 255, &[one(&T_PDU)]);
pub static END_MARKER: Kind = message("End Marker", "TS 29.281 7.3.2", 254, &[]);
static OTHER: Kind = message("GTP-U message", "TS 29.281 6.1", 0, &[]);

fn decode(bytes: &[u8], _: Option<&'static Kind>) -> Message {
    let known = bytes.get(1).and_then(|code| GTPU.kind((*code).into()));
    let mut message = tlv::decode(known.unwrap_or(&OTHER), bytes);
    let name = message.get(&MESSAGE_TYPE).and_then(|code| MESSAGE_TYPE.def.name_of(code));
    if known.is_none() && name.is_some() {
        message.label = name.map(Into::into);
    } else if known.is_none() {
        message.diagnostics.push(
            Diagnostic::new(Fault::UnknownMessage, &MESSAGE_TYPE.def, "it is not described").at(8),
        );
    }
    message
}

fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    let mut root = message.root.clone();
    let length = tlv::encode(&root)?.len().saturating_sub(FIXED_HEADER_OCTETS);
    root.set(&LENGTH, length as u64);
    tlv::encode(&root)
}
