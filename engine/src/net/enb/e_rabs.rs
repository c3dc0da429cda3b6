//! A UE's E-RABs, each an S1-U tunnel and a DRB, and the eNB's decisions on them (TS 36.413).

use handover_wire::s1ap::radio_network_cause::*;
use handover_wire::s1ap::*;
use handover_wire::{Field, Message, lterrc};

use super::{Config, Enb};
use crate::net::held;
use crate::net::ran::{Cause, Plan, Qos, S1, Tunnel, UserPlane, is_repeated, numbers};
use crate::sim::{Audit, Context, Forwarding, NodeId};
use crate::trace::Table;

/// Logical channels 3 to 10 carry DRBs (TS 36.331).
const MAX_DRBS: u64 = 8;

#[derive(Clone, Copy)]
pub(super) struct ERab {
    pub id: u64,
    qos: Qos,
    uplink: Tunnel,
    pub downlink_teid: u64,
    drb: u64,
}

#[derive(Default)]
pub(crate) struct ERabs {
    pub(super) held: Vec<ERab>,
    pub(super) has_srb2: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Procedure {
    ContextSetup,
    Handover,
    Setup,
    Modify,
    Release,
}

pub(crate) struct Change {
    pub(super) procedure: Procedure,
    /// Each as it will be, or as it was if it is to be released.
    pub(super) granted: Vec<ERab>,
    pub(super) refused: Vec<(u64, Cause)>,
}

impl ERabs {
    pub(super) fn plan(
        &self,
        ctx: &mut Context<Enb>,
        config: &Config,
        request: &Message,
    ) -> Option<Plan<Change>> {
        let procedures = [
            (&INITIAL_CONTEXT_SETUP_REQUEST, Procedure::ContextSetup, &CONTEXT_E_RAB_TO_SET_UP),
            (&HANDOVER_REQUEST, Procedure::Handover, &E_RAB_TO_ADMIT),
            (&E_RAB_SETUP_REQUEST, Procedure::Setup, &E_RAB_TO_SET_UP),
            (&E_RAB_MODIFY_REQUEST, Procedure::Modify, &E_RAB_TO_MODIFY),
            (&E_RAB_RELEASE_COMMAND, Procedure::Release, &E_RAB_WITH_CAUSE),
        ];
        let (_, procedure, item) = procedures.into_iter().find(|(kind, ..)| request.is(kind))?;
        let mut change = Change { procedure, granted: Vec::new(), refused: Vec::new() };
        let mut nas =
            Vec::from_iter(request.get(&NAS_PDU).filter(|_| procedure == Procedure::Release));
        let items = request.all(item);
        let ids = numbers(&items, &E_RAB_ID);
        for item in items {
            let Some(id) = item.get(&E_RAB_ID).filter(|id| !change.names(*id)) else { continue };
            let known = self.get(id).ok_or(Cause::s1(UNKNOWN_E_RAB_ID));
            let outcome = match procedure {
                Procedure::Release => known,
                _ if is_repeated(&ids, id) => Err(Cause::s1(MULTIPLE_E_RAB_ID_INSTANCES)),
                Procedure::Modify => {
                    known.and_then(|old| Ok(ERab { qos: config.admit(item)?, ..old }))
                }
                _ if known.is_ok() => Err(Cause::s1(MULTIPLE_E_RAB_ID_INSTANCES)),
                _ => self.new_e_rab(ctx, config, id, item, &change.granted),
            };
            match outcome {
                // The NAS message of an E-RAB that fails is not passed on.
                Ok(e_rab) => {
                    change.granted.push(e_rab);
                    nas.extend(item.get(&NAS_PDU));
                }
                Err(cause) => {
                    let why = format!("The request for E-RAB {id} fails: {cause}.");
                    ctx.note("E-RAB refused", "TS 36.413", why);
                    change.refused.push((id, cause));
                }
            }
        }
        let (refusal, reconfiguration) = (change.refusal(ctx), self.reconfiguration(&change));
        Some(Plan { change, refusal, reconfiguration, nas })
    }

    fn new_e_rab(
        &self,
        ctx: &mut Context<Enb>,
        config: &Config,
        id: u64,
        item: &Field,
        granted: &[ERab],
    ) -> Result<ERab, Cause> {
        let qos = config.admit(item)?;
        let uplink = Tunnel::read(item, &TRANSPORT_LAYER_ADDRESS, &GTP_TEID);
        let uplink = uplink.filter(|_| id <= 15).ok_or(S1.semantic_error())?;
        let drb = (1..=MAX_DRBS)
            .find(|drb| self.held.iter().chain(granted).all(|other| other.drb != *drb))
            .ok_or(Cause::s1(RADIO_RESOURCES_NOT_AVAILABLE))?;
        ctx.because("TS 36.413", format!("E-RAB {id} is admitted, on DRB {drb}."));
        Ok(ERab { id, qos, uplink, downlink_teid: ctx.allocate(), drb })
    }

    fn reconfiguration(&self, change: &Change) -> Option<Message> {
        let drbs = change.granted.iter().map(|e_rab| match change.procedure {
            Procedure::Release => lterrc::DRB_TO_RELEASE.of(e_rab.drb),
            Procedure::Modify => {
                lterrc::DRB_TO_ADD_MOD.build().with(&lterrc::DRB_IDENTITY, e_rab.drb)
            }
            _ => lterrc::drb(e_rab.drb, e_rab.id, e_rab.qos.rlc_mode()),
        });
        let message = lterrc::RRC_CONNECTION_RECONFIGURATION.build().and_all(drbs);
        // SRB2 comes with the first DRB.
        let message = message.and_all((!self.has_srb2).then(|| lterrc::srb(2)));
        (!change.granted.is_empty()).then_some(message)
    }

    fn get(&self, id: u64) -> Option<ERab> {
        self.held.iter().find(|e_rab| e_rab.id == id).copied()
    }
}

impl Change {
    fn names(&self, id: u64) -> bool {
        self.granted.iter().any(|e_rab| e_rab.id == id)
            || self.refused.iter().any(|(refused, _)| *refused == id)
    }

    /// An initial context setup or a handover fails unless it gives the UE at least one non-GBR bearer.
    fn refusal(&self, ctx: &mut Context<Enb>) -> Option<Cause> {
        let has_non_gbr = self.granted.iter().any(|e_rab| !e_rab.qos.is_gbr());
        if !matches!(self.procedure, Procedure::ContextSetup | Procedure::Handover) || has_non_gbr {
            return None;
        }
        ctx.because("TS 36.413", "Not even one non-GBR E-RAB can be set up.");
        Some(self.refused.first().map_or(Cause::s1(INVALID_QOS_COMBINATION), |(_, cause)| *cause))
    }
}

impl Config {
    fn admit(&self, item: &Field) -> Result<Qos, Cause> {
        let qos = Qos::of_e_rab(item);
        qos.check(Cause::s1(NOT_SUPPORTED_QCI_VALUE), Cause::s1(INVALID_QOS_COMBINATION))?;
        if qos.class.is_some_and(|class| self.refuse_qci.contains(&class)) {
            return Err(Cause::s1(RADIO_RESOURCES_NOT_AVAILABLE));
        }
        Ok(qos)
    }
}

impl UserPlane for ERabs {
    fn downlink(&self, teid: u64, _qfi: Option<u64>) -> Option<u64> {
        Some(self.held.iter().find(|e_rab| e_rab.downlink_teid == teid)?.drb)
    }

    fn uplink(&self, drb: u64, _qfi: Option<u64>) -> Option<Forwarding> {
        Some(self.held.iter().find(|e_rab| e_rab.drb == drb)?.uplink.send(None))
    }

    fn tables(&self) -> Vec<Table> {
        let rows = self.held.iter().map(|e_rab| {
            let [class, arp, rates] = e_rab.qos.cells();
            let [id, drb] = [e_rab.id, e_rab.drb].map(|number| number.to_string());
            let downlink = format!("{:#010x}", e_rab.downlink_teid);
            [id, drb, class, arp, rates, downlink, e_rab.uplink.to_string()]
        });
        let columns =
            &["E-RAB", "DRB", "QCI", "ARP", "GBR down / up", "Downlink TEID", "Uplink TEID"];
        vec![Table::new("E-RABs", columns, rows)]
    }

    fn audit(&self, audit: &mut Audit) {
        for e_rab in &self.held {
            audit.shares(NodeId::Sgw, held::access_tunnel(e_rab.downlink_teid));
            audit.shares(NodeId::Ue, held::radio_bearer(e_rab.drb));
        }
    }
}
