//! IEs with one bit for each PDU session or EPS bearer.

use super::{MM_CAUSE, PDU_SESSION_ID};
use crate::schema::*;
use crate::tree::{Field, Value};

/// Two octets, each with its highest identity first.
macro_rules! bitmap {
    ($prefix:literal) => { bitmap!($prefix: 7 6 5 4 3 2 1 0 15 14 13 12 11 10 9 8) };
    ($prefix:literal: $($id:literal)*) => { [$(one(&flag(concat!($prefix, "(", $id, ")")))),*] };
}

static SESSIONS: [Member; 16] = bitmap!("PSI");
static BEARERS: [Member; 16] = bitmap!("EBI");

pub static PDU_SESSION_STATUS: Ie<Parts> =
    record("PDU session status", &SESSIONS).clause("TS 24.501 9.11.3.44").about(
        "The sessions that the sender holds over this access; the receiver releases the others.",
    );
pub static UPLINK_DATA_STATUS: Ie<Parts> = record("Uplink data status", &SESSIONS)
    .clause("TS 24.501 9.11.3.57")
    .about("The sessions for which the UE wants user-plane resources.");
pub static ALLOWED_PDU_SESSION_STATUS: Ie<Parts> = record("Allowed PDU session status", &SESSIONS)
    .clause("TS 24.501 9.11.3.13")
    .about("The non-3GPP sessions that may be brought up over 3GPP access.");
pub static PDU_SESSION_REACTIVATION_RESULT: Ie<Parts> =
    record("PDU session reactivation result", &SESSIONS)
        .clause("TS 24.501 9.11.3.42")
        .about("A set bit means that the session's user plane could not be brought up.");
pub static EPS_BEARER_CONTEXT_STATUS: Ie<Parts> = record("EPS bearer context status", &BEARERS)
    .clause("TS 24.501 9.11.3.23A")
    .about("The EPS bearers that are active.");

pub static REACTIVATION_ERROR: Ie<Parts> =
    record("Reactivation error", &[one(&PDU_SESSION_ID), one(&MM_CAUSE)]);
pub static PDU_SESSION_REACTIVATION_RESULT_ERROR_CAUSE: Ie<Parts> =
    list("PDU session reactivation result error cause", one(&REACTIVATION_ERROR))
        .size(1, 256)
        .clause("TS 24.501 9.11.3.43");

/// Turns an identity into the index of its bit, and back.
fn mirrored(index: u64) -> u64 {
    index ^ 7
}

/// One of these IEs, with the bits of `identities` set. An identity above 15 has no bit.
pub fn status_of(ie: &'static Ie<Parts>, identities: impl IntoIterator<Item = u64>) -> Field {
    let mut status = ie.build();
    for index in identities.into_iter().filter_map(|id| usize::try_from(mirrored(id)).ok()) {
        if let Some(bit) = status.children.get_mut(index) {
            bit.value = Value::Number(1);
        }
    }
    status
}

/// The identities whose bits are set in one of these IEs, lowest first.
pub fn identities_in(status: &Field) -> Vec<u64> {
    let bit = |id| status.children.get(mirrored(id) as usize)?.read_whole().value.number();
    (0..16).filter(|id| bit(*id) == Some(1)).collect()
}
