//! What the UE writes into NR RRC messages, and what it makes of a reconfiguration (TS 38.331).

use handover_wire::nrrrc::*;
use handover_wire::{Field, Message};

use crate::net::plan;
use crate::net::ue::rrc::Drb;
use crate::net::ue::{Establishment, EstablishmentCause, Ue};
use crate::sim::Context;

const BAND: u64 = 78;
/// How many bits of its identity the UE can fit into the request.
const IDENTITY_BITS: u64 = 39;

/// The AMF set and pointer and the 5G-TMSI, if the UE is registered in this tracking area.
fn s_tmsi(establishment: &Establishment) -> Option<u64> {
    let identity = establishment.identity.as_ref().filter(|_| establishment.registered_here)?;
    Some((identity.node & 0xffff) << 32 | identity.tmsi)
}

pub(in crate::net::ue) fn setup_request(establishment: &Establishment, random: u64) -> Message {
    let cause = match establishment.cause {
        EstablishmentCause::MoSignalling => establishment_cause::MO_SIGNALLING,
        EstablishmentCause::MoData => establishment_cause::MO_DATA,
        EstablishmentCause::MoVoiceCall => establishment_cause::MO_VOICE_CALL,
        EstablishmentCause::MtAccess => establishment_cause::MT_ACCESS,
    };
    let (ie, identity) = match s_tmsi(establishment) {
        Some(s_tmsi) => (&NG_5G_S_TMSI_PART1, s_tmsi),
        None => (&RANDOM_VALUE, random),
    };
    let request = RRC_SETUP_REQUEST.build().with(&ESTABLISHMENT_CAUSE, cause);
    request.with(ie, identity % (1 << IDENTITY_BITS))
}

pub(in crate::net::ue) fn sets_up_srb1(setup: &Message) -> bool {
    setup.values(&SRB_IDENTITY).contains(&1) && master_cell_group(setup).is_ok()
}

/// The cell group of a set-up or a reconfiguration, or why the UE cannot comply with it.
fn master_cell_group(command: &Message) -> Result<Option<Message>, String> {
    let Some(bytes) = command.get(&MASTER_CELL_GROUP) else { return Ok(None) };
    let group = CELL_GROUP_CONFIG.decode(&bytes);
    match (group.defect(), group.get(&CELL_GROUP_ID)) {
        (Some(defect), _) => Err(format!("masterCellGroup cannot be read ({defect})")),
        (None, Some(0)) => Ok(Some(group)),
        _ => Err("the master cell group's cellGroupId is not 0".to_owned()),
    }
}

/// After a re-establishment request, which has no part of the 5G-S-TMSI, it has the whole.
pub(in crate::net::ue) fn setup_complete(
    establishment: &Establishment,
    is_unasked: bool,
) -> Message {
    let complete = RRC_SETUP_COMPLETE.build();
    match (s_tmsi(establishment), &establishment.identity) {
        (Some(s_tmsi), _) if is_unasked => complete.with(&NG_5G_S_TMSI, s_tmsi),
        (Some(s_tmsi), _) => complete.with(&NG_5G_S_TMSI_PART2, s_tmsi >> IDENTITY_BITS),
        (None, Some(guti)) => complete
            .with(&AMF_IDENTIFIER, guti.node)
            .and_all((guti.plmn != plan::PLMN).then(|| plmn_identity(&guti.plmn)))
            .with(&GUAMI_TYPE, guami_type::NATIVE),
        (None, None) => complete,
    }
}

pub(in crate::net::ue) fn capability_information(
    ctx: &mut Context<Ue>,
    enquiry: &Message,
    has_eutra: bool,
) -> Message {
    let containers = enquiry.values(&RAT_TYPE).into_iter().filter_map(|rat| {
        let capability = match rat {
            rat_type::NR => nr_capability(BAND),
            rat_type::EUTRA if has_eutra => crate::net::ue::lte_rrc::capability(),
            _ => return None,
        };
        let container = UE_CAPABILITY_RAT_CONTAINER.build().with(&RAT_TYPE, rat);
        Some(container.with(&CAPABILITY, &ctx.encode(&capability)))
    });
    UE_CAPABILITY_INFORMATION.build().and_all(containers)
}

/// The DRBs after a reconfiguration, or why the UE cannot comply. It may release one that it lacks.
pub(in crate::net::ue) fn reconfigured(
    before: &[Drb],
    command: &Message,
) -> Result<Vec<Drb>, String> {
    let cell_group = master_cell_group(command)?;
    let with_rlc = cell_group.map(|group| group.values(&DRB_IDENTITY)).unwrap_or_default();
    let released = command.values(&DRB_TO_RELEASE);
    let mut drbs: Vec<Drb> =
        before.iter().filter(|drb| !released.contains(&drb.id)).cloned().collect();
    for item in command.all(&DRB_TO_ADD_MOD) {
        let id = item.get(&DRB_IDENTITY).unwrap_or_default();
        if drbs.iter().all(|drb| drb.id != id) {
            let serves =
                item.get(&PDU_SESSION).ok_or(format!("new DRB {id} has no sdap-Config"))?;
            if !with_rlc.contains(&id) {
                return Err(format!("no RLC bearer serves new DRB {id}"));
            }
            drbs.push(Drb { id, serves, qfis: Vec::new(), is_default: false });
        }
        if let Some(sdap) = item.find(&SDAP_CONFIG) {
            map_flows(&mut drbs, id, sdap)?;
        }
    }
    match with_rlc.iter().find(|id| drbs.iter().all(|drb| drb.id != **id)) {
        Some(id) => Err(format!("an RLC bearer is to serve DRB {id}, which does not exist")),
        None => Ok(drbs),
    }
}

/// A QoS flow is on one DRB at a time, and a session has at most one default DRB.
fn map_flows(drbs: &mut [Drb], id: u64, sdap: &Field) -> Result<(), String> {
    let (session, is_default) = (sdap.get(&PDU_SESSION), sdap.is_set(&DEFAULT_DRB));
    let (added, released) = (sdap.values(&QFI_TO_ADD), sdap.values(&QFI_TO_RELEASE));
    for drb in drbs {
        match (drb.id == id, Some(drb.serves) == session) {
            (true, false) => return Err(format!("DRB {id} belongs to another PDU session")),
            (true, true) => {
                drb.qfis.retain(|qfi| !added.contains(qfi) && !released.contains(qfi));
                drb.qfis.extend(&added);
                drb.is_default = is_default;
            }
            (false, true) if is_default && drb.is_default => {
                return Err(format!("PDU session {} would have two default DRBs", drb.serves));
            }
            (false, true) => drb.qfis.retain(|qfi| !added.contains(qfi)),
            (false, false) => {}
        }
    }
    Ok(())
}
