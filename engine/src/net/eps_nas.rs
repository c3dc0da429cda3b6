//! Reading EPS NAS, at the UE and the MME alike.

use std::ops::RangeInclusive;

use handover_wire::naseps::*;
use handover_wire::{Diagnostic, Fault, Ie, Message};

/// The values of mandatory IEs that TS 24.301 9.9.3 calls reserved.
static RESERVED: [(&Ie<u64>, RangeInclusive<u64>); 7] = [
    (&EPS_ATTACH_RESULT, 0..=0),
    (&EPS_ATTACH_RESULT, 3..=7),
    (&EPS_UPDATE_RESULT, 2..=3),
    (&EPS_UPDATE_RESULT, 6..=7),
    (&EPS_UPDATE_TYPE, 7..=7),
    (&UE_DETACH_TYPE, 6..=7),
    (&NETWORK_DETACH_TYPE, 6..=7),
];

/// A reserved value makes its IE syntactically incorrect (TS 24.007 11.4.2, whose text is unconfirmed),
/// and so is a [`Message::defect`].
pub(crate) fn decode(bytes: &[u8]) -> Message {
    let mut message = NAS_EPS.decode(bytes);
    let is_reserved = |(ie, values): &&(&'static Ie<u64>, RangeInclusive<u64>)| {
        let own = message.kind.def.member(&ie.def).and_then(|_| message.get(ie));
        own.is_some_and(|value| values.contains(&value))
    };
    if let Some((ie, _)) = RESERVED.iter().find(is_reserved) {
        message.diagnostics.push(Diagnostic::new(
            Fault::Malformed,
            &ie.def,
            "its value is reserved",
        ));
    }
    message
}
