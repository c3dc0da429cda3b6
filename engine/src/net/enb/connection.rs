//! What the eNB translates between RRC and S1AP around a connection (TS 36.413).

use handover_wire::s1ap::*;
use handover_wire::{Diagnostic, Field, Message, lterrc};

use crate::net::plan;
use crate::net::ran::Association;
use crate::sim::CellId;

pub(super) fn location(cell: CellId) -> Vec<Field> {
    let cgi = EUTRAN_CGI.build().with(&CELL_ID, plan::eutra_cell_identity(cell));
    let tai = TAI.build().with(&TAC, plan::TAC_EUTRA);
    [cgi, tai].map(|part| part.with(&PLMN_IDENTITY, plan::PLMN)).into()
}

pub(super) fn initial_ue_message(
    association: &Association,
    request: &Message,
    complete: &Message,
) -> Message {
    // S1AP numbers the causes as RRC does. Modelling choice: RRC's spare value counts as mo-Data.
    let cause = request.get(&lterrc::ESTABLISHMENT_CAUSE);
    let cause = cause.filter(|cause| *cause <= establishment_cause::MO_VOICE_CALL);
    let s_tmsi = request.get(&lterrc::MMEC).zip(request.get(&lterrc::M_TMSI));
    let mapped = complete.has(&lterrc::GUMMEI_FROM_5G).then_some(gummei_type::MAPPED_FROM_5G);
    association
        .message(&INITIAL_UE_MESSAGE)
        .with(&RRC_ESTABLISHMENT_CAUSE, cause.unwrap_or(establishment_cause::MO_DATA))
        .and_all(s_tmsi.map(|(code, tmsi)| S_TMSI.build().with(&MMEC, code).with(&M_TMSI, tmsi)))
        .and_all(complete.find(&lterrc::REGISTERED_MME).map(gummei))
        .maybe(&GUMMEI_TYPE, mapped.or(complete.get(&lterrc::GUMMEI_TYPE)))
}

pub(super) fn page(paging: &Message) -> Result<Message, &'static str> {
    let is_own = |tai: &&Field| {
        tai.get(&TAC) == Some(plan::TAC_EUTRA)
            && tai.get(&PLMN_IDENTITY).as_deref() == Some(plan::PLMN)
    };
    paging.all(&TAI).into_iter().find(is_own).ok_or("lists no tracking area of the eNB's")?;
    let (code, tmsi) = paging.get(&MMEC).zip(paging.get(&M_TMSI)).ok_or("has no S-TMSI")?;
    let record = lterrc::PAGING_RECORD
        .build()
        .with(&lterrc::MMEC, code)
        .with(&lterrc::M_TMSI, tmsi)
        .maybe(&lterrc::CN_DOMAIN, paging.get(&CN_DOMAIN));
    Ok(lterrc::PAGING.build().and(record))
}

/// The UE leaves the PLMN out if it is the one that it has selected.
fn gummei(registered: &Field) -> Field {
    GUMMEI
        .build()
        .with(&PLMN_IDENTITY, lterrc::plmn_of(registered).as_deref().unwrap_or(plan::PLMN))
        .maybe(&MME_GROUP_ID, registered.get(&lterrc::MMEGI))
        .maybe(&MME_CODE, registered.get(&lterrc::MMEC))
}

pub(super) fn radio_capability(information: &Message) -> Result<Vec<u8>, Diagnostic> {
    let transaction = &lterrc::RRC_TRANSACTION_IDENTIFIER;
    let bare = lterrc::BARE_UE_CAPABILITY_INFORMATION
        .build()
        .maybe(transaction, information.get(transaction))
        .and_all(information.all(&lterrc::UE_CAPABILITY_RAT_CONTAINER).into_iter().cloned());
    let capability = lterrc::UE_RADIO_ACCESS_CAPABILITY_INFORMATION.build();
    capability.with(&lterrc::RADIO_ACCESS_CAPABILITY_INFO, &bare.encode()?).encode()
}
