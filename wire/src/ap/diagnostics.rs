//! CriticalityDiagnostics, with which a receiver says what it could not accept.

use super::types::*;
use super::{Header, criticality};
use crate::diagnostic::Fault;
use crate::tree::{Field, Message};

crate::values! {
    /// TS 38.413 9.3.1.3.
    type_of_error { NOT_UNDERSTOOD = 0 "not-understood", MISSING = 1 "missing" }
}

pub static DIAGNOSED_PROCEDURE: Ie<u64> = integer("procedureCode", 0, 255);
pub static TRIGGERING_MESSAGE: Ie<u64> = enumerated(
    "triggeringMessage",
    &numbered(["initiating-message", "successful-outcome", "unsuccessful-outcome"]),
    3,
);
static PROCEDURE_CRITICALITY: Ie<u64> = enumerated("procedureCriticality", criticality::NAMES, 3);
static IE_CRITICALITY: Ie<u64> = enumerated("iECriticality", criticality::NAMES, 3);
pub static DIAGNOSED_IE_ID: Ie<u64> = integer("iE-ID", 0, 65535);
pub static TYPE_OF_ERROR: Ie<u64> = open_enum("typeOfError", type_of_error::NAMES);
static DIAGNOSED_IE: Ie<Parts> = sequence!(
    "CriticalityDiagnostics-IE-Item",
    one(&IE_CRITICALITY),
    one(&DIAGNOSED_IE_ID),
    one(&TYPE_OF_ERROR)
);

pub static CRITICALITY_DIAGNOSTICS: Ie<Parts> = sequence!(
    "CriticalityDiagnostics",
    optional(&DIAGNOSED_PROCEDURE),
    optional(&TRIGGERING_MESSAGE),
    optional(&PROCEDURE_CRITICALITY),
    optional(&list_of("iEsCriticalityDiagnostics", &DIAGNOSED_IE, 256)),
)
.clause("TS 38.413 9.3.1.3, TS 36.413")
.about("Names the message and the IEs that were missing or not understood.");

/// For the failure message of a refused request: the IEs that were missing or not comprehended.
pub fn diagnostics_for_failure(refused: &Message) -> Field {
    let offenders = refused.diagnostics.iter().filter_map(|diagnostic| {
        let error = match diagnostic.fault {
            Fault::Missing => type_of_error::MISSING,
            Fault::Undescribed => type_of_error::NOT_UNDERSTOOD,
            _ => return None,
        };
        // An IE whose criticality is "ignore" is never reported.
        let tag = diagnostic.tag.filter(|tag| u64::from(tag.flags) != criticality::IGNORE)?;
        let item = DIAGNOSED_IE.build().with(&IE_CRITICALITY, tag.flags.into());
        Some(item.with(&DIAGNOSED_IE_ID, tag.id.into()).with(&TYPE_OF_ERROR, error))
    });
    CRITICALITY_DIAGNOSTICS.build().and_all(offenders.take(256))
}

/// For an ErrorIndication, which also has to say which message it is about.
pub fn diagnostics_for_error_indication(refused: &Message) -> Field {
    let header = Header::of(refused);
    diagnostics_for_failure(refused)
        .maybe(&DIAGNOSED_PROCEDURE, header.map(|header| header.procedure_code))
        .maybe(
            &TRIGGERING_MESSAGE,
            header.map(|header| header.pdu_type).filter(|pdu_type| *pdu_type < 3),
        )
        .maybe(&PROCEDURE_CRITICALITY, header.map(|header| header.criticality))
}
