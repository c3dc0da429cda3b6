//! What the gNB translates between RRC and NGAP around a connection.

use handover_wire::ngap::*;
use handover_wire::{Diagnostic, Field, Message, nrrrc};

use crate::net::plan;
use crate::net::ran::Association;
use crate::sim::CellId;

pub(super) fn location(cell: CellId) -> Field {
    let tai = TAI.build().with(&PLMN_IDENTITY, plan::PLMN).with(&TAC, plan::TAC_NR);
    LOCATION_NR.build().and_all([cgi(cell), tai])
}

pub(super) fn cgi(cell: CellId) -> Field {
    let cgi = NR_CGI.build().with(&PLMN_IDENTITY, plan::PLMN);
    cgi.with(&NR_CELL_IDENTITY, plan::nr_cell_identity(cell))
}

/// TS 38.413 8.5.1.2.
pub(super) fn page(paging: &Message) -> Result<Message, &'static str> {
    let is_own = |tai: &&Field| {
        tai.get(&TAC) == Some(plan::TAC_NR)
            && tai.get(&PLMN_IDENTITY).as_deref() == Some(plan::PLMN)
    };
    paging.all(&TAI).into_iter().find(is_own).ok_or("lists no tracking area of the gNB's")?;
    let (Some(set), Some(pointer), Some(tmsi)) =
        (paging.get(&AMF_SET_ID), paging.get(&AMF_POINTER), paging.get(&FIVE_G_TMSI))
    else {
        return Err("has no 5G-S-TMSI");
    };
    let record = nrrrc::PAGING_RECORD
        .build()
        .with(&nrrrc::NG_5G_S_TMSI, set << 38 | pointer << 32 | tmsi)
        .and_all(paging.has(&PAGING_ORIGIN).then(|| nrrrc::PAGING_ACCESS_TYPE.build()));
    Ok(nrrrc::PAGING.build().and(record))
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
