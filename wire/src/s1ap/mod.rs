//! S1AP (TS 36.413): S1-MME, between the MME and an eNB.
//!
//! A message is its header, then its protocol IEs. Each item of an E-RAB list is a protocol IE too.
//!
//! ```
//! use handover_wire::s1ap::*;
//!
//! let bearer = E_RAB_WITH_CAUSE.build().with(&E_RAB_ID, 6);
//! let command = E_RAB_RELEASE_COMMAND
//!     .build()
//!     .with(&MME_UE_S1AP_ID, 1)
//!     .with(&ENB_UE_S1AP_ID, 2)
//!     .and(bearer.with(&NAS_CAUSE, nas_cause::NORMAL_RELEASE));
//!
//! let read = S1AP.decode(&command.encode()?);
//! assert_eq!(read.all(&E_RAB_WITH_CAUSE)[0].get(&E_RAB_ID), Some(6));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod bearers;
mod cause;
mod containers;
mod context;
mod handover;
mod identities;
mod interface;
mod nas_transport;
mod numbers;

pub use crate::ap::*;
pub use bearers::*;
pub use cause::*;
pub use containers::*;
pub use context::*;
pub use handover::*;
pub use identities::*;
pub use interface::*;
pub use nas_transport::*;
pub use numbers::procedure;

use crate::ap::envelope::{Application, Headers, headers, nth_name, protocol_ies};
use crate::ap::types::*;
use crate::kernel::per::{self, Rules};

pub static S1AP: Protocol = Protocol {
    name: "s1ap",
    dissector: "s1ap",
    messages: &[
        &E_RAB_SETUP_REQUEST,
        &E_RAB_SETUP_RESPONSE,
        &E_RAB_MODIFY_REQUEST,
        &E_RAB_MODIFY_RESPONSE,
        &E_RAB_RELEASE_COMMAND,
        &E_RAB_RELEASE_RESPONSE,
        &E_RAB_RELEASE_INDICATION,
        &INITIAL_CONTEXT_SETUP_REQUEST,
        &INITIAL_CONTEXT_SETUP_RESPONSE,
        &INITIAL_CONTEXT_SETUP_FAILURE,
        &UE_CAPABILITY_INFO_INDICATION,
        &UE_CONTEXT_RELEASE_REQUEST,
        &UE_CONTEXT_RELEASE_COMMAND,
        &UE_CONTEXT_RELEASE_COMPLETE,
        &HANDOVER_REQUIRED,
        &HANDOVER_COMMAND,
        &HANDOVER_PREPARATION_FAILURE,
        &HANDOVER_CANCEL,
        &HANDOVER_CANCEL_ACKNOWLEDGE,
        &HANDOVER_REQUEST,
        &HANDOVER_REQUEST_ACKNOWLEDGE,
        &HANDOVER_FAILURE,
        &HANDOVER_NOTIFY,
        &ENB_STATUS_TRANSFER,
        &MME_STATUS_TRANSFER,
        &PATH_SWITCH_REQUEST,
        &PATH_SWITCH_REQUEST_ACKNOWLEDGE,
        &PATH_SWITCH_REQUEST_FAILURE,
        &S1_SETUP_REQUEST,
        &S1_SETUP_RESPONSE,
        &S1_SETUP_FAILURE,
        &ERROR_INDICATION,
        &RESET,
        &RESET_ACKNOWLEDGE,
        &PAGING,
        &INITIAL_UE_MESSAGE,
        &DOWNLINK_NAS_TRANSPORT,
        &UPLINK_NAS_TRANSPORT,
        &NAS_NON_DELIVERY_INDICATION,
    ],
    message_type: Some(&PROCEDURE_CODE),
    decoder: |bytes, _| APPLICATION.decode(bytes),
    encoder: |message| per::encode(message, RULES),
};

const RULES: Rules = Rules { aligned: true, ie_name: |id| nth_name(numbers::IE_NAMES, id) };

static APPLICATION: Application = Application {
    protocol: &S1AP,
    headers: &HEADERS,
    procedures: numbers::PROCEDURES,
    other: &OTHER,
    private: &PRIVATE,
    rules: RULES,
};

static PROCEDURE_CODE: Ie<u64> =
    integer("procedureCode", 0, 255).names(procedure::NAMES).clause("TS 36.413");
static HEADERS: Headers = headers!(&PROCEDURE_CODE);

/// The IEs that tell whom any message is about, and why it was sent.
static OTHER: Kind = unlisted(protocol_ies(
    "S1AP message",
    &[
        may(&MME_UE_S1AP_ID, reject(0)),
        may(&ENB_UE_S1AP_ID, reject(8)),
        may(&CAUSE, ignore(2)),
        may(&NAS_PDU, reject(26)),
        DIAGNOSTICS,
    ],
));
static PRIVATE: Kind = unlisted(record("PrivateMessage", &[one(&bytes("privateIEs"))]));

const fn unlisted(body: Ie<Parts>) -> Kind {
    Kind {
        protocol: &S1AP,
        code: 0,
        def: body.header(&HEADERS[0][0]).clause("TS 36.413").into_def(),
    }
}

// A request is refused if it lacks the UE's ids; an answer is not.
const MME_ID: Member = must(&MME_UE_S1AP_ID, reject(0));
const ENB_ID: Member = must(&ENB_UE_S1AP_ID, reject(8));
const MME_ID_IN_ANSWER: Member = must(&MME_UE_S1AP_ID, ignore(0));
const ENB_ID_IN_ANSWER: Member = must(&ENB_UE_S1AP_ID, ignore(8));
const WHY: Member = must(&CAUSE, ignore(2));
const DIAGNOSTICS: Member = may(&CRITICALITY_DIAGNOSTICS, ignore(58));
const LOCATION: Member = may(&USER_LOCATION_INFORMATION, ignore(189));

const fn initiating(procedure: u64, clause: &'static str, members: &'static [Member]) -> Kind {
    APPLICATION.message(procedure, pdu_type::INITIATING, clause, members)
}

const fn successful(procedure: u64, clause: &'static str, members: &'static [Member]) -> Kind {
    APPLICATION.message(procedure, pdu_type::SUCCESSFUL, clause, members)
}

const fn unsuccessful(procedure: u64, clause: &'static str, members: &'static [Member]) -> Kind {
    APPLICATION.message(procedure, pdu_type::UNSUCCESSFUL, clause, members)
}

/// A list whose items are each a protocol IE.
const fn ie_list(name: &'static str, item: &'static Ie<Parts>, tag: Tag) -> Ie<Parts> {
    list(name, must(item, tag)).size(1, 256).clause("TS 36.413")
}
