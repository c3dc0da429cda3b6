//! Setting up a leg's resources in 5GS: EBIs, the accept, and the N3 tunnel.

use handover_wire::sbi::{self, up_cnx_state};
use handover_wire::{Field, Message, ngap};

use super::agenda::Awaited;
use super::fallback::{is_fallback, refused_for_fallback};
use super::leg::LegKind;
use super::n2::{self, qfis_in};
use super::qos::{Arp, DEFAULT_QFI, Flow};
use super::refusal::Refusal;
use super::sm_context::updated;
use super::{Ctx, Session, listed, n1};
use crate::net::gtp::Endpoint;
use crate::net::service;
use crate::sim::NodeId;

/// TS 24.007 11.2.3.1.5, for a UE without support for 15 bearers.
pub(super) const EBIS: std::ops::RangeInclusive<u64> = 5..=15;

impl Session {
    /// TS 23.502 4.11.1.4.1: only over 3GPP access, and only where there is N26.
    pub fn assign_ebis(&mut self, ctx: &mut Ctx) {
        let has_n26 = self.sm_context.as_ref().is_some_and(|context| context.has_n26);
        if self.leg.kind() != LegKind::Nr || !has_n26 {
            return;
        }
        // A flow is asked for once. Modelling choice: one that no single TFT can describe is left out.
        let is_known =
            |flow: &Flow| self.leg.at_ue.flows.iter().any(|(old, _)| old.qfi == flow.qfi);
        let wanting = self.flows.iter().filter(|flow| {
            self.leg.ebi(flow.qfi).is_none()
                && (!is_known(flow) || self.atsss.is_some())
                && self.carries(&self.leg, flow)
                && flow.fits_one_tft()
        });
        let wanting: Vec<(u64, Arp)> = wanting.map(|flow| (flow.qfi, flow.class.arp)).collect();
        let released = self.take_unused_ebis();
        if wanting.is_empty() && released.is_empty() {
            return;
        }
        let qfis = listed(wanting.iter().map(|(qfi, _)| qfi));
        let why =
            format!("The session can move to EPS over N26. QoS flows that need an EBI: {qfis}.");
        ctx.because("TS 23.502 4.11.1.4.1", why);
        let arps = sbi::ARP_LIST.build().and_all(wanting.iter().map(|(_, arp)| arp.json()));
        let lists = [arps, sbi::RELEASED_EBI_LIST.build().and_all(released)];
        let request = sbi::request(&sbi::EBI_ASSIGNMENT_REQUEST, &[&self.identity.supi])
            .with(&sbi::PDU_SESSION_ID, self.id())
            .and_all(lists.into_iter().filter(|list| !list.children.is_empty()));
        self.ask(ctx, NodeId::Amf, request, move |session, ctx, answer| {
            match service::outcome(answer) {
                Ok(answer) => session.take_ebis(&answer, wanting),
                Err(failure) => {
                    let text = format!("The AMF {failure}, so these flows cannot move to EPS.");
                    ctx.note("No EBI", "TS 23.502 4.11.1.4.1", text);
                }
            }
        });
    }

    fn take_ebis(&mut self, answer: &Message, mut wanting: Vec<(u64, Arp)>) {
        for mapping in answer.all(&sbi::EBI_ARP_MAPPING) {
            let is_free = |ebi: &u64| self.leg.bearers.iter().all(|b| b.ebi != Some(*ebi));
            let ebi =
                mapping.get(&sbi::EPS_BEARER_ID).filter(|ebi| EBIS.contains(ebi)).filter(is_free);
            let arp = mapping.find(&sbi::ARP).and_then(Arp::read);
            if let Some(index) = wanting.iter().position(|(_, wanted)| Some(*wanted) == arp) {
                self.leg.bearer_mut(wanting.remove(index).0).ebi = ebi;
            }
            self.sm_context.iter_mut().for_each(|context| context.ebis.extend(ebi));
        }
    }

    /// The EBIs that no flow has any more, to give back to the AMF.
    fn take_unused_ebis(&mut self) -> Vec<Field> {
        let legs = [&self.leg]
            .into_iter()
            .chain(self.other_legs.iter().filter(|leg| leg.is_one_of_two && leg.kind().is_5gs()));
        let used: Vec<u64> =
            legs.flat_map(|leg| self.flows.iter().filter_map(|flow| leg.ebi(flow.qfi))).collect();
        let assigned = self.sm_context.iter_mut().map(|context| &mut context.ebis);
        let unused = assigned.flat_map(|ebis| ebis.extract_if(.., |ebi| !used.contains(ebi)));
        unused.map(|ebi| sbi::EPS_BEARER_ID.of(ebi)).collect()
    }

    /// TS 23.502 4.3.2.2.1, step 11. The request is kept until the access node has answered, since
    /// its failure still means a reject.
    pub fn accept_in_5gs(&mut self, ctx: &mut Ctx) {
        let accept = self.leg.request.as_ref().map(|request| self.establishment_accept(request));
        let setup = self.setup_request();
        self.leg.at_ue = self.ue_view();
        self.sm_context.iter_mut().for_each(|context| context.has_accepted = true);
        let why = format!(
            "The session has the address {} and the QoS flows {}; the UE and the {} are given them all.",
            listed(self.addresses()),
            listed(self.flows.iter().map(|flow| flow.qfi)),
            self.leg.kind(),
        );
        ctx.because("TS 23.502 4.3.2.2.1", why);
        let request = self.n1n2(ctx, accept.as_ref(), Some(setup));
        self.expect_n2(ctx, Awaited::SetupResponse);
        self.transfer(ctx, request);
    }

    /// TS 29.502 5.2.2.3.2.2.
    pub fn request_user_plane(&mut self, ctx: &mut Ctx) {
        let Some(owed) = self.agenda.owed.take() else { return };
        self.leg.deactivate();
        let response = updated().with(&sbi::UP_CNX_STATE, up_cnx_state::ACTIVATING);
        let response = n2::attach(ctx, response, None, Some(self.setup_request()));
        ctx.respond(owed.request, response);
        self.expect_n2(ctx, Awaited::SetupResponse);
    }

    /// TS 23.502 4.3.2.2.1, step 15.
    pub fn take_setup_outcome(&mut self, ctx: &mut Ctx, transfer: &Message) {
        let (kind, accepted) = (self.leg.kind(), qfis_in(transfer, &ngap::ASSOCIATED_FLOWS));
        let refused = qfis_in(transfer, &ngap::FLOWS_NOT_SET_UP);
        self.keep_for_fallback(ctx, &refused_for_fallback(transfer, &ngap::FLOWS_NOT_SET_UP));
        let qfis = self.carried_flows().into_iter().map(|flow| flow.qfi);
        let failed: Vec<u64> =
            qfis.filter(|q| refused.contains(q) || !accepted.contains(q)).collect();
        let tunnel = transfer.find(&ngap::DL_TUNNEL_AND_FLOWS).and_then(|tunnel| {
            let address = tunnel.get(&ngap::TRANSPORT_LAYER_ADDRESS)?;
            Some(Endpoint { teid: tunnel.get(&ngap::GTP_TEID)?, address })
        });
        if tunnel.is_none() || failed.contains(&DEFAULT_QFI) {
            return self.setup_failed(ctx, transfer);
        }
        self.leg.request = None;
        self.leg.bearer_mut(DEFAULT_QFI).downlink = tunnel;
        self.fail_flows(ctx, &failed, &format!("The {kind} has not set up every QoS flow"));
        self.leg.bearers.retain(|bearer| !failed.contains(&bearer.qfi));
    }

    fn setup_failed(&mut self, ctx: &mut Ctx, transfer: &Message) {
        let kind = self.leg.kind();
        let is_refused = transfer.is(&ngap::SETUP_UNSUCCESSFUL_TRANSFER);
        let why = if is_refused {
            self.leg.deactivate();
            // TS 23.502 4.13.6.3, step 5.
            self.policy.has_fallback_to_report |= is_fallback(transfer);
            format!("The {kind} has refused the session ({}).", n2_cause(transfer))
        } else {
            format!("The {kind} has not set up the default QoS flow.")
        };
        ctx.note("Setup failed", "TS 23.502 4.3.2.2.1", why);
        let Some(request) = &self.leg.request else {
            // TS 29.502 5.2.2.3.2.2, step 4.
            let cause = transfer.get(&ngap::RADIO_NETWORK_CAUSE).filter(|_| is_refused);
            if cause == Some(ngap::radio_network_cause::RADIO_RESOURCES_NOT_AVAILABLE) {
                self.agenda.answer.push(sbi::SM_CAUSE.of(sbi::sm_cause::INSUFFICIENT_UP_RESOURCES));
            }
            return self.release_n2_unawaited(ctx);
        };
        if !is_refused {
            // The accept has been passed on, so only a release command takes the session from the UE.
            self.leg.request = None;
            return self.release_after_failure();
        }
        // TS 24.501 6.4.1.7, case e.
        let reject = Refusal::NO_RESOURCES.reject(request);
        self.sm_context.iter_mut().for_each(|context| context.has_accepted = false);
        if let Some(owed) = self.agenda.owed.take() {
            let response = n1::attach(ctx, updated(), Some(&reject));
            ctx.respond(owed.request, response);
        }
        self.withdraw_leg(ctx);
    }

    /// Gives up a new leg whose accept has no way to the UE. Whether there was one.
    pub fn withdraw_undelivered_accept(&mut self, ctx: &mut Ctx) -> bool {
        let is_open = self.leg.request.is_some() && self.stop_waiting(ctx, Awaited::SetupResponse);
        if is_open {
            self.leg.deactivate();
            self.withdraw_leg(ctx);
        }
        is_open
    }

    /// Modelling choice: the UE may have had the accept, so the leg stays, without a user plane.
    pub fn abandon_user_plane(&mut self, ctx: &mut Ctx) {
        self.leg.request = None;
        self.release_n2_unawaited(ctx);
    }

    pub fn ebis_to_release(&mut self) -> Option<Field> {
        let unused = sbi::RELEASE_EBI_LIST.build().and_all(self.take_unused_ebis());
        Some(unused).filter(|list| !list.children.is_empty())
    }

    /// Tells the AMF how the user plane stands, now that the UPF has followed.
    pub fn confirm_user_plane(&mut self, ctx: &mut Ctx) {
        let Some(owed) = self.agenda.owed.take() else { return };
        let is_up = self.leg.downlink(DEFAULT_QFI).is_some();
        let state = if is_up { up_cnx_state::ACTIVATED } else { up_cnx_state::DEACTIVATED };
        let unused = self.ebis_to_release();
        let response = updated().with(&sbi::UP_CNX_STATE, state).and_all(unused);
        ctx.respond(owed.request, response.and_all(self.agenda.answer.drain(..)));
    }
}

pub(super) fn n2_cause(holder: &Field) -> String {
    let cause = holder.find(&ngap::CAUSE).and_then(|cause| cause.children.first());
    listed(cause.map(Field::literal))
}
