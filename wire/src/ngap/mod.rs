//! NGAP (TS 38.413): N2, between the AMF and a gNB or an N3IWF.
//!
//! A message is its header, then its protocol IEs. What the SMF and the RAN tell each other is a
//! transfer: a message of its own, which NGAP and the SBI carry as bytes.
//!
//! ```
//! use handover_wire::ngap::*;
//!
//! let transfer = RELEASE_COMMAND_TRANSFER.build().with(&NAS_CAUSE, nas_cause::NORMAL_RELEASE);
//! let session = SESSION_TO_RELEASE.build().with(&PDU_SESSION_ID, 5);
//! let command = PDU_SESSION_RESOURCE_RELEASE_COMMAND
//!     .build()
//!     .with(&AMF_UE_NGAP_ID, 1)
//!     .with(&RAN_UE_NGAP_ID, 2)
//!     .and(session.with(&RELEASE_COMMAND_OCTETS, &transfer.encode()?));
//!
//! let read = NGAP.decode(&command.encode()?);
//! assert_eq!(read.all(&SESSION_TO_RELEASE)[0].get(&PDU_SESSION_ID), Some(5));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod cause;
mod context;
mod handover;
mod identities;
mod interface;
mod nas_transport;
mod numbers;
mod qos;
mod sessions;
mod transfers;

pub use crate::ap::*;
pub use cause::*;
pub use context::*;
pub use handover::*;
pub use identities::*;
pub use interface::*;
pub use nas_transport::*;
pub use numbers::procedure;
pub use qos::*;
pub use sessions::*;
pub use transfers::*;

use crate::ap::envelope::{Application, Headers, headers, nth_name, protocol_ies};
use crate::ap::types::*;
use crate::kernel::per::{self, Rules};

pub static NGAP: Protocol = Protocol {
    name: "ngap",
    dissector: "ngap",
    messages: &[
        &INITIAL_CONTEXT_SETUP_REQUEST,
        &INITIAL_CONTEXT_SETUP_RESPONSE,
        &INITIAL_CONTEXT_SETUP_FAILURE,
        &UE_RADIO_CAPABILITY_INFO_INDICATION,
        &UE_CONTEXT_RELEASE_REQUEST,
        &UE_CONTEXT_RELEASE_COMMAND,
        &UE_CONTEXT_RELEASE_COMPLETE,
        &HANDOVER_REQUIRED,
        &HANDOVER_COMMAND,
        &HANDOVER_PREPARATION_FAILURE,
        &HANDOVER_CANCEL,
        &HANDOVER_CANCEL_ACKNOWLEDGE,
        &NG_SETUP_REQUEST,
        &NG_SETUP_RESPONSE,
        &NG_SETUP_FAILURE,
        &ERROR_INDICATION,
        &PAGING,
        &INITIAL_UE_MESSAGE,
        &DOWNLINK_NAS_TRANSPORT,
        &UPLINK_NAS_TRANSPORT,
        &NAS_NON_DELIVERY_INDICATION,
        &PDU_SESSION_RESOURCE_SETUP_REQUEST,
        &PDU_SESSION_RESOURCE_SETUP_RESPONSE,
        &PDU_SESSION_RESOURCE_RELEASE_COMMAND,
        &PDU_SESSION_RESOURCE_RELEASE_RESPONSE,
        &PDU_SESSION_RESOURCE_MODIFY_REQUEST,
        &PDU_SESSION_RESOURCE_MODIFY_RESPONSE,
        &PDU_SESSION_RESOURCE_NOTIFY,
    ],
    message_type: Some(&PROCEDURE_CODE),
    decoder: |bytes, _| APPLICATION.decode(bytes),
    encoder: |message| per::encode(message, RULES),
};

const RULES: Rules = Rules { aligned: true, ie_name: |id| nth_name(numbers::IE_NAMES, id) };

static APPLICATION: Application = Application {
    protocol: &NGAP,
    headers: &HEADERS,
    procedures: numbers::PROCEDURES,
    other: &OTHER,
    private: &PRIVATE,
    rules: RULES,
};

static PROCEDURE_CODE: Ie<u64> =
    integer("procedureCode", 0, 255).names(procedure::NAMES).clause("TS 38.413 9.3.1.1");
static HEADERS: Headers = headers!(&PROCEDURE_CODE);

/// The IEs that tell whom any message is about, and why it was sent.
static OTHER: Kind = unlisted(protocol_ies(
    "NGAP message",
    &[
        may(&AMF_UE_NGAP_ID, reject(10)),
        may(&RAN_UE_NGAP_ID, reject(85)),
        may(&AMF_UE_NGAP_ID.renamed("SourceAMF-UE-NGAP-ID"), reject(100)),
        may(&CAUSE, ignore(15)),
        may(&NAS_PDU, reject(38)),
        may(&USER_LOCATION_INFORMATION, ignore(121)),
        DIAGNOSTICS,
    ],
));
static PRIVATE: Kind = unlisted(record("PrivateMessage", &[one(&bytes("privateIEs"))]));

const fn unlisted(body: Ie<Parts>) -> Kind {
    Kind {
        protocol: &NGAP,
        code: 0,
        def: body.header(&HEADERS[0][0]).clause("TS 38.413").into_def(),
    }
}

// A request is refused if it lacks the UE's ids; an answer is not.
const AMF_ID: Member = must(&AMF_UE_NGAP_ID, reject(10));
const RAN_ID: Member = must(&RAN_UE_NGAP_ID, reject(85));
const AMF_ID_IN_ANSWER: Member = must(&AMF_UE_NGAP_ID, ignore(10));
const RAN_ID_IN_ANSWER: Member = must(&RAN_UE_NGAP_ID, ignore(85));
const WHY: Member = must(&CAUSE, ignore(15));
const DIAGNOSTICS: Member = may(&CRITICALITY_DIAGNOSTICS, ignore(19));
const LOCATION: Member = may(&USER_LOCATION_INFORMATION, ignore(121));

const fn initiating(procedure: u64, clause: &'static str, members: &'static [Member]) -> Kind {
    APPLICATION.message(procedure, pdu_type::INITIATING, clause, members)
}

const fn successful(procedure: u64, clause: &'static str, members: &'static [Member]) -> Kind {
    APPLICATION.message(procedure, pdu_type::SUCCESSFUL, clause, members)
}

const fn unsuccessful(procedure: u64, clause: &'static str, members: &'static [Member]) -> Kind {
    APPLICATION.message(procedure, pdu_type::UNSUCCESSFUL, clause, members)
}
