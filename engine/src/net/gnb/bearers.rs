//! Admission control, and the mapping of QoS flows to DRBs (TS 38.300 12.1).
//!
//! Modelling choice: each QoS flow has a DRB of its own, and a session's first non-GBR one is its default.

use handover_wire::Message;
use handover_wire::ngap::radio_network_cause::RADIO_RESOURCES_NOT_AVAILABLE;
use handover_wire::nrrrc::{self, Drb, RRC_RECONFIGURATION};

use super::{Config, Gnb};
use crate::net::held;
use crate::net::ran::{
    Association, Cause, N2, Plan, QosFlow, SessionChange, SessionResource, SessionResources,
    UserPlane,
};
use crate::sim::{Audit, Context, Forwarding, NodeId, Timer};
use crate::trace::Table;

/// maxDRB of TS 38.331.
const MAX_DRBS: u64 = 29;
/// Conversational voice (TS 23.501 Table 5.7.4-1).
const VOICE_5QI: u64 = 1;

/// Modelling choice: how long a connection outlives its last session, so that NAS can finish on it.
/// It allows for one retransmission by 5GSM.
pub(super) static LAST_DRB_GUARD: Timer = Timer::new("Inactivity timer", 20_000, "");

#[derive(Default)]
pub(crate) struct Bearers {
    pub(super) sessions: SessionResources,
    pub(super) drbs: Vec<Drb>,
    /// DRBs that serve no session, and that the UE keeps until it gets another or is released.
    unused: Vec<u64>,
    has_srb2: bool,
}

pub(crate) struct Change {
    sessions: SessionChange,
    added: Vec<Drb>,
    pub(super) refuses_voice: bool,
}

impl Bearers {
    pub(super) fn plan(
        &self,
        ctx: &mut Context<Gnb>,
        config: &Config,
        voice_refusal: Option<Cause>,
        request: &Message,
    ) -> Option<Plan<Change>> {
        let mut free = self.free_ids().count();
        let mut refuses_voice = false;
        let mut admit = |flow: &QosFlow| {
            if let Some(cause) = voice_refusal.filter(|_| flow.qos.class == Some(VOICE_5QI)) {
                refuses_voice = true;
                return Err(cause);
            }
            let no_room = Cause::ng(RADIO_RESOURCES_NOT_AVAILABLE);
            if flow.qos.class.is_some_and(|class| config.refuse_5qi.contains(&class)) {
                return Err(no_room);
            }
            free = free.checked_sub(1).ok_or(no_room)?;
            Ok(())
        };
        let sessions = self.sessions.plan(ctx, request, &mut admit)?;
        let radio = self.radio_change(ctx, &sessions);
        let reconfiguration = (radio != nrrrc::Bearers::default())
            .then(|| radio.add_to(RRC_RECONFIGURATION.build()))
            .transpose();
        Some(Plan {
            nas: sessions.nas(),
            refusal: reconfiguration.is_err().then(|| N2.semantic_error()),
            reconfiguration: reconfiguration.unwrap_or_default(),
            change: Change { sessions, added: radio.drbs, refuses_voice },
        })
    }

    fn free_ids(&self) -> impl Iterator<Item = u64> {
        (1..=MAX_DRBS).filter(|id| self.ids().all(|used| used != *id))
    }

    /// Of all the DRBs that the UE has.
    fn ids(&self) -> impl Iterator<Item = u64> {
        self.drbs.iter().map(|drb| drb.id).chain(self.unused.iter().copied())
    }

    fn radio_change(&self, ctx: &mut Context<Gnb>, change: &SessionChange) -> nrrrc::Bearers {
        let (kept, released): (Vec<&Drb>, Vec<&Drb>) = self.drbs.iter().partition(|drb| {
            let changed = change.granted().find(|session| session.id == drb.pdu_session);
            !change.released.contains(&drb.pdu_session) && changed.is_none_or(|s| serves(drb, s))
        });
        let flows = change.granted().flat_map(|s| s.flows.iter().map(move |flow| (s.id, flow)));
        let new = flows.filter(|(session, flow)| self.drb(*session, flow.qfi).is_none());
        let mut drbs: Vec<Drb> = Vec::new();
        for ((pdu_session, flow), id) in new.zip(self.free_ids()) {
            let mut others = kept.iter().copied().chain(&drbs);
            let has_default = others.any(|drb| drb.pdu_session == pdu_session && drb.is_default);
            let (qfi, mode) = (flow.qfi, flow.qos.rlc_mode());
            let why = format!("QFI {qfi} of PDU session {pdu_session} is admitted, on DRB {id}.");
            ctx.because("TS 38.413 8.2", why);
            let is_default = !has_default && !flow.qos.is_gbr();
            drbs.push(Drb { id, pdu_session, is_default, qfis: vec![qfi], mode });
        }
        if kept.is_empty() && drbs.is_empty() {
            if !released.is_empty() {
                let why =
                    "The last DRB may go only with the RRC connection, so the UE keeps it for now.";
                ctx.because("TS 38.331 5.3.1.1", why);
            }
            return nrrrc::Bearers::default();
        }
        nrrrc::Bearers {
            // SRB2 comes with the first DRB.
            srbs: if self.has_srb2 || drbs.is_empty() { Vec::new() } else { vec![2] },
            drbs,
            released_drbs: released.iter().map(|drb| drb.id).chain(self.unused.clone()).collect(),
        }
    }

    pub(super) fn conclude(
        &mut self,
        ctx: &mut Context<Gnb>,
        association: &Association,
        mut change: Change,
        failure: Option<Cause>,
    ) {
        match failure {
            Some(cause) => change.sessions.fail(cause),
            None => self.drbs.extend(change.added),
        }
        self.has_srb2 |= !self.drbs.is_empty();
        self.sessions.conclude(ctx, association, change.sessions);
        let configured: Vec<u64> = self.ids().collect();
        self.drbs.retain(|drb| self.sessions.get(drb.pdu_session).is_some_and(|s| serves(drb, s)));
        self.unused = if self.drbs.is_empty() { configured } else { Vec::new() };
        let id = association.ran_id;
        if self.unused.is_empty() {
            ctx.stop(&LAST_DRB_GUARD, id);
        } else {
            ctx.start(&LAST_DRB_GUARD, id, move |gnb, ctx| gnb.release_if_idle(ctx, id));
        }
    }

    fn drb(&self, session: u64, qfi: u64) -> Option<&Drb> {
        self.drbs.iter().find(|drb| drb.pdu_session == session && drb.qfis.contains(&qfi))
    }
}

fn serves(drb: &Drb, session: &SessionResource) -> bool {
    session.flows.iter().any(|flow| drb.qfis.contains(&flow.qfi))
}

impl UserPlane for Bearers {
    fn downlink(&self, teid: u64, qfi: Option<u64>) -> Option<u64> {
        Some(self.drb(self.sessions.with_downlink_teid(teid)?.id, qfi?)?.id)
    }

    fn uplink(&self, drb: u64, qfi: Option<u64>) -> Option<Forwarding> {
        let drb = self.drbs.iter().find(|own| own.id == drb)?;
        Some(self.sessions.get(drb.pdu_session)?.uplink.send(qfi))
    }

    fn tables(&self) -> Vec<Table> {
        let drbs = self.drbs.iter().map(|drb| {
            let [id, session] = [drb.id, drb.pdu_session].map(|number| number.to_string());
            [id, session, Table::cell(&drb.qfis), drb.is_default.to_string()]
        });
        let none = || Table::cell(None::<u64>);
        let unused = self.unused.iter().map(|id| [id.to_string(), none(), none(), none()]);
        let drbs = drbs.chain(unused);
        let drbs = Table::new("DRBs", &["DRB", "PDU session", "QFIs", "Default"], drbs);
        [self.sessions.tables(), vec![drbs]].concat()
    }

    fn audit(&self, audit: &mut Audit) {
        self.sessions.audit(audit);
        self.ids().for_each(|id| audit.shares(NodeId::Ue, held::radio_bearer(id)));
    }
}
