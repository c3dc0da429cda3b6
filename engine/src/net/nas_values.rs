//! How the receiver of a 5GS NAS message reads the code points that TS 24.501 leaves reserved or unused.

use handover_wire::nas5gs::*;
use handover_wire::{Diagnostic, Fault, Ie, Kind, Message};

use crate::sim::{Context, Node};

/// An IE of a message, its reserved values, and each unused value with the one that it stands for.
type Row = (&'static Kind, &'static Ie<u64>, &'static [u64], &'static [(u64, u64)]);

const AS_IPV4V6: &[(u64, u64)] = &[(0, pdu_session_type::IPV4V6), (6, pdu_session_type::IPV4V6)];

/// Each row is from the table in its IE's clause.
static ROWS: [Row; 11] = [
    (&AUTHENTICATION_REQUEST, &NGKSI, &[key_set::NO_KEY], &[]),
    (&REGISTRATION_ACCEPT, &REGISTRATION_RESULT, &[7], &[(0, 1), (4, 1), (5, 1), (6, 1)]),
    (&DEREGISTRATION_REQUEST_UE_ORIGINATING, &DEREGISTRATION_TYPE, &[0], &[]),
    (&SERVICE_REQUEST, &SERVICE_TYPE, &[12, 13, 14, 15], &[]),
    (&DL_NAS_TRANSPORT, &PAYLOAD_CONTAINER_TYPE, &[0, 13, 14], &[]),
    (&UL_NAS_TRANSPORT, &PAYLOAD_CONTAINER_TYPE, &[0, 13, 14], &[]),
    (&UL_NAS_TRANSPORT, &REQUEST_TYPE, &[7], &[(0, request_type::INITIAL_REQUEST)]),
    (&PDU_SESSION_ESTABLISHMENT_REQUEST, &PDU_SESSION_TYPE, &[7], AS_IPV4V6),
    (&PDU_SESSION_ESTABLISHMENT_REQUEST, &SSC_MODE, &[0, 7], &[(4, 1), (5, 2), (6, 3)]),
    (&PDU_SESSION_ESTABLISHMENT_ACCEPT, &SELECTED_PDU_SESSION_TYPE, &[7], AS_IPV4V6),
    (&PDU_SESSION_ESTABLISHMENT_ACCEPT, &SELECTED_SSC_MODE, &[0, 7], &[]),
];

/// Decodes a message. A reserved value makes its IE syntactically incorrect (TS 24.007 11.4.2): that
/// is a defect if the IE is mandatory, and else the IE counts as absent.
pub(crate) fn read<N: Node>(ctx: &mut Context<N>, bytes: &[u8]) -> Message {
    let mut message = NAS_5GS.decode(bytes);
    let kind = message.kind;
    for (_, ie, reserved, unused) in ROWS.iter().filter(|row| row.0 == kind) {
        let Some(value) = message.get(ie) else { continue };
        let name = ie.def.name;
        if let Some((_, meant)) = unused.iter().find(|(other, _)| *other == value) {
            let meaning = ie.def.name_of(*meant).unwrap_or_default();
            ctx.because(ie.def.clause, format!("{name} {value} is unused, and read as {meaning}."));
            message.set(ie, *meant);
        } else if !reserved.contains(&value) {
        } else if kind.def.member(&ie.def).is_some_and(|member| member.is_mandatory()) {
            let cause = format!("{value} is a reserved value");
            message.diagnostics.push(Diagnostic::new(Fault::Malformed, &ie.def, cause));
        } else {
            let why = format!("{name} {value} is reserved, so the IE counts as absent.");
            ctx.because("TS 24.501 7.7.1", why);
            message.remove(ie);
        }
    }
    message
}
