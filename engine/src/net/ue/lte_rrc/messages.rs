//! What the UE writes into LTE RRC messages, and what it makes of a reconfiguration (TS 36.331).

use handover_wire::Message;
use handover_wire::lterrc::*;

use crate::net::plan;
use crate::net::ue::rrc::Drb;
use crate::net::ue::{Establishment, EstablishmentCause, Ue};
use crate::sim::Context;

const BAND: u64 = 1;
const RANDOM_BITS: u64 = 40;

pub(in crate::net::ue) fn setup_request(
    establishment: &Establishment,
    as_voice_call: bool,
    random: u64,
) -> Message {
    let cause = match establishment.cause {
        EstablishmentCause::MtAccess => establishment_cause::MT_ACCESS,
        _ if as_voice_call => establishment_cause::MO_VOICE_CALL,
        EstablishmentCause::MoSignalling => establishment_cause::MO_SIGNALLING,
        EstablishmentCause::MoData | EstablishmentCause::MoVoiceCall => {
            establishment_cause::MO_DATA
        }
    };
    let request = RRC_CONNECTION_REQUEST.build().with(&ESTABLISHMENT_CAUSE, cause);
    match establishment.identity.as_ref().filter(|_| establishment.registered_here) {
        Some(guti) => request.with(&MMEC, guti.node & 0xff).with(&M_TMSI, guti.tmsi),
        None => request.with(&RANDOM_VALUE, random % (1 << RANDOM_BITS)),
    }
}

pub(in crate::net::ue) fn sets_up_srb1(setup: &Message) -> bool {
    setup.values(&SRB_IDENTITY).contains(&1)
}

pub(in crate::net::ue) fn setup_complete(establishment: &Establishment) -> Message {
    let complete = RRC_CONNECTION_SETUP_COMPLETE.build();
    let Some(guti) = establishment.identity.as_ref().filter(|_| !establishment.registered_here)
    else {
        return complete;
    };
    complete
        .with(&MMEGI, guti.node >> 8)
        .with(&MMEC, guti.node & 0xff)
        .and_all((guti.plmn != plan::PLMN).then(|| plmn_identity(&guti.plmn)))
        .with(&GUMMEI_TYPE, gummei_type::NATIVE)
        // One that is mapped from 5GS is called native as well (TS 24.301 5.3.1.1).
        .and_all(guti.is_mapped_from_5gs.then(|| GUMMEI_FROM_5G.build()))
}

pub(in crate::net::ue) fn capability() -> Message {
    eutra_capability(BAND)
}

pub(in crate::net::ue) fn capability_information(
    ctx: &mut Context<Ue>,
    enquiry: &Message,
) -> Message {
    let container = enquiry.values(&RAT_TYPE).contains(&rat_type::EUTRA).then(|| {
        let container = UE_CAPABILITY_RAT_CONTAINER.build().with(&RAT_TYPE, rat_type::EUTRA);
        container.with(&CAPABILITY, &ctx.encode(&capability()))
    });
    UE_CAPABILITY_INFORMATION.build().and_all(container)
}

/// The DRBs after a reconfiguration, or why the UE cannot comply. It may release one that it lacks.
pub(in crate::net::ue) fn reconfigured(
    before: &[Drb],
    command: &Message,
) -> Result<Vec<Drb>, String> {
    let released = command.values(&DRB_TO_RELEASE);
    let mut drbs: Vec<Drb> =
        before.iter().filter(|drb| !released.contains(&drb.id)).cloned().collect();
    for item in command.all(&DRB_TO_ADD_MOD) {
        let id = item.get(&DRB_IDENTITY).unwrap_or_default();
        let ebi = item.get(&EPS_BEARER_IDENTITY);
        match (drbs.iter().find(|drb| drb.id == id), ebi) {
            (Some(drb), _) if ebi.is_none_or(|ebi| ebi == drb.serves) => {}
            (Some(_), _) => return Err(format!("DRB {id} belongs to another EPS bearer")),
            (None, Some(ebi)) if drbs.iter().any(|drb| drb.serves == ebi) => {
                return Err(format!("EPS bearer {ebi} would have two DRBs"));
            }
            (None, Some(serves)) if item.has(&LOGICAL_CHANNEL_IDENTITY) => {
                drbs.push(Drb { id, serves, qfis: Vec::new(), is_default: false });
            }
            (None, _) => {
                return Err(format!("new DRB {id} lacks its EPS bearer or logical channel"));
            }
        }
    }
    Ok(drbs)
}
