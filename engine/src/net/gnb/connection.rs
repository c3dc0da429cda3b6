//! What the gNB tells the AMF of a UE that has connected.

use handover_wire::ngap::*;
use handover_wire::{Diagnostic, Field, Message, nrrrc};

use crate::net::plan;
use crate::net::ran::Association;
use crate::sim::CellId;

pub(super) fn location(cell: CellId) -> Field {
    let cgi = NR_CGI.build().with(&NR_CELL_IDENTITY, plan::nr_cell_identity(cell));
    let tai = TAI.build().with(&TAC, plan::TAC_NR);
    LOCATION_NR.build().and_all([cgi, tai].map(|part| part.with(&PLMN_IDENTITY, plan::PLMN)))
}

/// TS 38.413 8.6.1.2.
pub(super) fn initial_ue_message(
    association: &Association,
    request: &Message,
    complete: &Message,
) -> Message {
    // NGAP numbers the causes as RRC does, and has "notAvailable" where RRC's spare values begin.
    let cause = request.get(&nrrrc::ESTABLISHMENT_CAUSE).unwrap_or(u64::MAX);
    association
        .message(&INITIAL_UE_MESSAGE)
        .with(&RRC_ESTABLISHMENT_CAUSE, cause.min(establishment_cause::NOT_AVAILABLE))
        .and_all(s_tmsi(request, complete))
        .and(UE_CONTEXT_REQUEST.build())
}

/// The request has room for only 39 of the 5G-S-TMSI's 48 bits, so the rest follows in `complete`.
fn s_tmsi(request: &Message, complete: &Message) -> Option<Field> {
    let halves =
        complete.get(&nrrrc::NG_5G_S_TMSI_PART2).zip(request.get(&nrrrc::NG_5G_S_TMSI_PART1));
    let bits = complete.get(&nrrrc::NG_5G_S_TMSI).or(halves.map(|(high, low)| high << 39 | low))?;
    let identity = FIVE_G_S_TMSI
        .build()
        .with(&AMF_SET_ID, bits >> 38)
        .with(&AMF_POINTER, bits >> 32 & 0x3f)
        .with(&FIVE_G_TMSI, bits & 0xffff_ffff);
    Some(identity)
}

/// TS 38.413 9.3.1.74.
pub(super) fn radio_capability(information: &Message) -> Result<Vec<u8>, Diagnostic> {
    let containers = information.all(&nrrrc::UE_CAPABILITY_RAT_CONTAINER).into_iter().cloned();
    let list = nrrrc::UE_CAPABILITY_RAT_CONTAINER_LIST.build().and_all(containers).encode()?;
    let capability = nrrrc::UE_RADIO_ACCESS_CAPABILITY_INFORMATION.build();
    capability.with(&nrrrc::RADIO_ACCESS_CAPABILITY_INFO, &list).encode()
}
