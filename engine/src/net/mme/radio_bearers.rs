//! The E-RABs that carry the bearers, as S1AP sets them up, changes and releases them.

use handover_wire::nas::capability::EPS_ALGORITHMS;
use handover_wire::nas::eps_qos::BitRates;
use handover_wire::s1ap::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message, gtpv2};

use super::bearers::{Bearer, Setback, Step};
use super::paging::T3413;
use super::pdn::{Pdn, Stage};
use super::s1::{self, ENB_GUARD, EnbContext};
use super::{EmmState, Mme};
use crate::crypto::eps;
use crate::net::gtp::{BearerQos, Endpoint};
use crate::sim::{Context, NodeId, Timer};

/// What an S1AP BitRate can hold.
const MOST_BITS_PER_SECOND: u64 = 10_000_000_000;
/// The top bit of its sequence number marks a command (TS 29.274 7.6).
const COMMAND: u64 = 1 << 23;
pub(super) static COMMAND_TIMER: Timer =
    Timer::new("T3-RESPONSE of a command", 4000, "TS 29.274 7.6");
const COMMAND_RETRANSMISSIONS: u8 = 2;

fn bits(kbps: u64) -> u64 {
    kbps.saturating_mul(1000).min(MOST_BITS_PER_SECOND)
}

fn qos_parameters(qos: BearerQos) -> Field {
    let (maximum, guaranteed) = (qos.eps.maximum, qos.eps.guaranteed);
    let rates = GBR_QOS_INFORMATION
        .build()
        .with(&MBR_DL, bits(maximum.downlink))
        .with(&MBR_UL, bits(maximum.uplink))
        .with(&GBR_DL, bits(guaranteed.downlink))
        .with(&GBR_UL, bits(guaranteed.uplink));
    QOS_PARAMETERS
        .build()
        .with(&QCI, qos.eps.qci.into())
        .with(&ARP_PRIORITY_LEVEL, qos.priority)
        .with(&PRE_EMPTION_CAPABILITY, qos.may_pre_empt.into())
        .with(&PRE_EMPTION_VULNERABILITY, qos.is_pre_emptable.into())
        .and_all((guaranteed != Default::default()).then_some(rates))
}

pub(super) fn to_set_up(item: &'static Ie<Parts>, bearer: &Bearer) -> Field {
    item.build()
        .with(&E_RAB_ID, bearer.ebi)
        .and(qos_parameters(bearer.qos))
        .with(&TRANSPORT_LAYER_ADDRESS, bearer.sgw.address)
        .with(&GTP_TEID, bearer.sgw.teid)
}

fn ids(message: &Message, item: &'static Ie<Parts>) -> Vec<u64> {
    message.all(item).into_iter().filter_map(|item| item.get(&E_RAB_ID)).collect()
}

/// TS 23.401 4.7.3: the sum of the APN-AMBRs, up to the subscribed UE-AMBR.
pub(super) fn ue_ambr(pdns: &[Pdn], limit: Option<BitRates>) -> Field {
    let rates = || pdns.iter().filter(|pdn| pdn.stage != Stage::Closing).map(|pdn| pdn.ambr);
    let downlink = rates().map(|ambr| ambr.downlink).sum::<u64>();
    let uplink = rates().map(|ambr| ambr.uplink).sum::<u64>();
    UE_AMBR
        .build()
        .with(&UE_AMBR_DL, bits(limit.map_or(downlink, |limit| limit.downlink.min(downlink))))
        .with(&UE_AMBR_UL, bits(limit.map_or(uplink, |limit| limit.uplink.min(uplink))))
}

/// Algorithms 1 to 3 of each kind, from the top bit down. NAS has a bit for algorithm 0 before them.
pub(super) fn security_capabilities(capability: Option<&Field>) -> Field {
    let flags = capability.and_then(|ie| ie.find(&EPS_ALGORITHMS)).map(Field::read_whole);
    let bitmap = |first: usize| {
        let is_set =
            |n: usize| flags.and_then(|flags| flags.at(&[first + n])?.value.number()) == Some(1);
        (1..=3).filter(|n| is_set(*n)).map(|n| 0x1_0000 >> n).sum()
    };
    UE_SECURITY_CAPABILITIES
        .build()
        .with(&ENCRYPTION_ALGORITHMS, bitmap(0))
        .with(&INTEGRITY_ALGORITHMS, bitmap(8))
}

/// The eNB's end of an E-RAB, among the items of an answer.
pub(super) fn tunnel_in(items: &[&Field], ebi: u64) -> Option<Endpoint> {
    let item = items.iter().find(|item| item.get(&E_RAB_ID) == Some(ebi))?;
    Some(Endpoint { teid: item.get(&GTP_TEID)?, address: item.get(&TRANSPORT_LAYER_ADDRESS)? })
}

impl Mme {
    /// The NAS message of a bearer's task.
    fn task_nas(&mut self, ctx: &mut Context<Mme>, ebi: u64) -> Option<Vec<u8>> {
        let message = self.task_mut(ebi)?.nas.clone();
        Some(self.protect(ctx, message))
    }

    /// Sends the eNB its part of these bearers' tasks, with their NAS messages inside.
    pub(super) fn instruct_enb(&mut self, ctx: &mut Context<Mme>, ebis: &[u64]) {
        let Some(link) = self.link.filter(|_| !ebis.is_empty()) else { return };
        if link.context != EnbContext::Established {
            return self.set_up_context(ctx);
        }
        let mut setup = link.message(&E_RAB_SETUP_REQUEST);
        let mut modify = link.message(&E_RAB_MODIFY_REQUEST);
        for ebi in ebis.iter().copied() {
            let (Some(nas), Some(bearer)) = (self.task_nas(ctx, ebi), self.bearer(ebi)) else {
                continue;
            };
            match bearer.task.as_ref().map(|task| task.step) {
                Some(Step::Modify(qos)) => {
                    let item = E_RAB_TO_MODIFY.build().with(&E_RAB_ID, ebi).with(&NAS_PDU, &nas);
                    modify.push(item.and(qos_parameters(qos.unwrap_or(bearer.qos))));
                }
                Some(Step::Deactivate) => self.release_radio_bearers(ctx, ebi, Some(&nas)),
                step => {
                    setup.push(to_set_up(&E_RAB_TO_SET_UP, bearer).with(&NAS_PDU, &nas));
                    if step == Some(Step::ActivateDefault) {
                        setup.push(self.ue_ambr());
                    }
                }
            }
        }
        for request in [setup, modify].into_iter().filter(|request| request.has(&E_RAB_ID)) {
            ctx.send(NodeId::Enb, request);
        }
    }

    /// TS 23.401 5.3.2.1 step 17, 5.3.4.1 step 4.
    pub(super) fn set_up_context(&mut self, ctx: &mut Context<Mme>) {
        let (Some(link), Some(security)) = (&mut self.link, &self.security) else { return };
        link.context = EnbContext::Requested;
        self.has_downlink_data = false;
        ctx.stop(&T3413, 0);
        let mut request = link
            .message(&INITIAL_CONTEXT_SETUP_REQUEST)
            .with(&SECURITY_KEY, &eps::k_enb(&security.key, link.key_count))
            .and(self.ue_ambr())
            .and(security_capabilities(self.capability.as_ref()))
            .maybe(&UE_RADIO_CAPABILITY, self.radio_capability.as_deref());
        let items: Vec<(u64, Field)> = self
            .bearers
            .iter()
            .map(|bearer| (bearer.ebi, to_set_up(&CONTEXT_E_RAB_TO_SET_UP, bearer)))
            .collect();
        for (ebi, item) in items {
            request.push(item.maybe(&NAS_PDU, self.task_nas(ctx, ebi).as_deref()));
        }
        ctx.send(NodeId::Enb, request);
        if self.attach.is_none() {
            ctx.start(&ENB_GUARD, 0, |mme, ctx| mme.release_link(ctx, s1::UNSPECIFIED));
        }
    }

    fn ue_ambr(&self) -> Field {
        ue_ambr(&self.pdns, self.subscription.as_ref().and_then(|subscription| subscription.ambr))
    }

    fn release_radio_bearers(&self, ctx: &mut Context<Mme>, ebi: u64, nas: Option<&[u8]>) {
        let Some(link) = self.link.filter(|_| self.bearer(ebi).is_some()) else { return };
        let items = self.bearers_of(ebi).map(|bearer| {
            E_RAB_WITH_CAUSE.build().with(&E_RAB_ID, bearer.ebi).and(s1::NORMAL_RELEASE.field())
        });
        // TS 23.401 5.10.3 step 7.
        let ambr = self.pdn(ebi).filter(|pdn| pdn.stage == Stage::Closing).map(|_| self.ue_ambr());
        let command = link.message(&E_RAB_RELEASE_COMMAND).and_all(ambr).and_all(items);
        ctx.send(NodeId::Enb, command.maybe(&NAS_PDU, nas));
    }

    /// Takes back the E-RAB of an activation that has failed, if the eNB may have it.
    pub(super) fn withdraw_radio_bearer(&self, ctx: &mut Context<Mme>, ebi: u64, setback: Setback) {
        if setback != Setback::EnbRefuses {
            self.release_radio_bearers(ctx, ebi, None);
        }
    }

    /// InitialContextSetupResponse or E-RABSetupResponse.
    pub(super) fn radio_bearers_set_up(&mut self, ctx: &mut Context<Mme>, response: &Message) {
        let is_initial = response.is(&INITIAL_CONTEXT_SETUP_RESPONSE);
        let items = response.all(if is_initial { &CONTEXT_E_RAB_SET_UP } else { &E_RAB_SET_UP });

        if let Some(link) = self.link.as_mut().filter(|_| is_initial) {
            link.context = EnbContext::Established;
            ctx.stop(&ENB_GUARD, 0);
        }
        let refused = ids(response, &E_RAB_WITH_CAUSE);
        let mut outcomes = Vec::new();
        for bearer in self.bearers.iter_mut().filter(|bearer| bearer.enb.is_none()) {
            bearer.enb = tunnel_in(&items, bearer.ebi);
            if bearer.enb.is_some() || is_initial || refused.contains(&bearer.ebi) {
                outcomes.push((bearer.ebi, bearer.enb.is_some(), bearer.task.is_some()));
            }
        }
        if outcomes.is_empty() {
            ctx.note(
                "Discarded",
                "TS 36.413",
                "The response names no E-RAB that the MME is waiting for.",
            );
        }
        for (ebi, is_set_up, has_task) in outcomes {
            match (is_set_up, has_task) {
                (true, true) => self.enb_confirmed(ctx, ebi),
                (false, true) => self.end_task(ctx, ebi, Some(Setback::EnbRefuses)),
                (true, false) => self.modify_bearers(ctx, ebi),
                (false, false) => self.radio_bearer_lost(ctx, ebi),
            }
        }
        self.serve_orders(ctx);
    }

    /// E-RABModifyResponse or E-RABReleaseResponse. An E-RAB that cannot be released is not there.
    pub(super) fn radio_bearers_changed(&mut self, ctx: &mut Context<Mme>, response: &Message) {
        let is_release = response.is(&E_RAB_RELEASE_RESPONSE);
        let done = ids(response, if is_release { &E_RAB_RELEASED } else { &E_RAB_MODIFIED });
        for ebi in [done.as_slice(), &ids(response, &E_RAB_WITH_CAUSE)].concat() {
            match self.task_mut(ebi).map(|task| task.step) {
                Some(Step::Deactivate) if is_release => self.enb_confirmed(ctx, ebi),
                Some(Step::Modify(_)) if done.contains(&ebi) && !is_release => {
                    self.enb_confirmed(ctx, ebi)
                }
                Some(Step::Modify(_)) => self.end_task(ctx, ebi, Some(Setback::EnbRefuses)),
                _ => {}
            }
        }
    }

    pub(super) fn radio_bearers_released(&mut self, ctx: &mut Context<Mme>, indication: &Message) {
        for ebi in ids(indication, &E_RAB_WITH_CAUSE) {
            self.radio_bearer_lost(ctx, ebi);
        }
    }

    /// TS 23.401 5.4.4.2, and 5.10.3 for a default bearer.
    pub(super) fn radio_bearer_lost(&mut self, ctx: &mut Context<Mme>, ebi: u64) {
        let (Some(s11), Some(bearer)) = (self.s11, self.bearer_mut(ebi)) else { return };
        bearer.enb = None;
        let linked = bearer.linked_ebi;
        if self.pdn(linked).is_none_or(|pdn| pdn.stage == Stage::Closing) {
            return;
        }
        ctx.because(
            "TS 23.401 5.4.4.2",
            format!("The eNB has no E-RAB for bearer {ebi}, so the bearer is released."),
        );
        if ebi == linked {
            return self.disconnect(
                ctx,
                ebi,
                handover_wire::naseps::esm_cause::INSUFFICIENT_RESOURCES,
                0,
            );
        }
        let command = gtpv2::DELETE_BEARER_COMMAND
            .build()
            .with(&gtpv2::TEID, s11.sgw.teid)
            .with(&gtpv2::SEQUENCE_NUMBER, COMMAND | ctx.allocate() & (COMMAND - 1))
            .and(gtpv2::DELETE_BEARER_COMMAND_CONTEXT.build().with(&gtpv2::EBI, ebi))
            .and(self.location.field());
        self.send_command(ctx, ebi, command, 0);
    }

    /// Its answer is the Delete Bearer Request, which ends the bearer.
    fn send_command(&mut self, ctx: &mut Context<Mme>, ebi: u64, command: Message, repeats: u8) {
        let Some(s11) = self.s11 else { return };
        if repeats > COMMAND_RETRANSMISSIONS {
            let why = format!("No Delete Bearer Request has come, so the MME drops bearer {ebi}.");
            ctx.note("Local release", COMMAND_TIMER.clause, why);
            return self.forget_bearer(ctx, ebi);
        }
        ctx.send(s11.sgw.address, command.clone());
        ctx.start(&COMMAND_TIMER, ebi, move |mme, ctx| {
            mme.send_command(ctx, ebi, command, repeats + 1)
        });
    }

    /// TS 23.401 5.3.5 step 6: they outlive an S1 release only for inactivity or a redirection.
    pub(super) fn release_gbr_bearers(&mut self, ctx: &mut Context<Mme>) {
        let gbr = self.bearers.iter().filter(|own| {
            own.ebi != own.linked_ebi && own.qos.eps.guaranteed != Default::default()
        });
        for ebi in gbr.map(|bearer| bearer.ebi).collect::<Vec<_>>() {
            self.radio_bearer_lost(ctx, ebi);
        }
    }

    /// Ends a bearer that the UE does not have, without NAS signalling.
    pub(super) fn release_locally(
        &mut self,
        ctx: &mut Context<Mme>,
        ebi: u64,
        clause: &'static str,
    ) {
        let Some(has_e_rab) = self.bearer(ebi).map(|bearer| bearer.enb.is_some()) else { return };
        let why = format!("The UE has no bearer {ebi}, so the MME releases it.");
        ctx.note("Local release", clause, why);
        if has_e_rab {
            self.release_radio_bearers(ctx, ebi, None);
        }
        if self.pdn(ebi).is_some() {
            self.delete_session(ctx, ebi, |_, _| {});
        } else {
            self.radio_bearer_lost(ctx, ebi);
        }
        if self.pdns.is_empty() {
            self.state = EmmState::Deregistered;
        }
    }
}
