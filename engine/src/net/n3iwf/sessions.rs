//! The AMF's requests for a context and for PDU session resources (TS 23.502 4.12.5 to 4.12.7).

use handover_wire::ikev2::*;
use handover_wire::nas5gs::NAS_5GS;
use handover_wire::{Message, ngap};

use super::{N3iwf, SessionSa, Stage, UP_ADDRESS};
use crate::net::ike::{self, ChildOffer, SaId, notify_name};
use crate::net::ran::N2;
use crate::sim::{Context, NodeId};

impl N3iwf {
    pub(super) fn begin_change(&mut self, ctx: &mut Context<Self>, sa: SaId, request: &Message) {
        let Some(ue) = self.on(sa) else { return };
        // Untrusted access reserves nothing, so every sound QoS flow is admitted.
        let Some(mut change) = ue.sessions.plan(ctx, request, &mut |_| Ok(())) else {
            return N2.unexpected(ctx, request);
        };
        let is_up = ue.stage == Stage::Up;
        let key = request.get(&ngap::SECURITY_KEY);
        let can_go_on = is_up || key.is_some_and(|key| self.succeed_eap(ctx, sa, key));
        let Some(ue) = self.on(sa) else { return };
        if can_go_on {
            ue.change = Some(change);
            return self.continue_change(ctx, sa);
        }
        ctx.because(
            "TS 23.502 4.12.2.2",
            "The UE has no signalling SA, and cannot be given one now.",
        );
        change.fail(N2.wrong_state());
        ue.sessions.conclude(ctx, &ue.association, change);
    }

    /// Gives the next new session its Child SA. When all have one, NAS goes on and the AMF is answered.
    /// A modified session needs no exchange: its default Child SA takes every QoS flow.
    pub(super) fn continue_change(&mut self, ctx: &mut Context<Self>, sa: SaId) {
        let Some(ue) = self.ues.iter_mut().find(|ue| ue.sa == sa && ue.stage == Stage::Up) else {
            return;
        };
        let Some(change) = ue.change.take() else { return };
        let has_child = |id| ue.children.iter().any(|child| child.session_id == id);
        let next = change.granted().find(|session| !has_child(session.id));
        if let Some((id, qfis)) =
            next.map(|next| (next.id, next.flows.iter().map(|flow| flow.qfi).collect()))
        {
            ue.change = Some(change);
            return self.create_child(ctx, sa, id, qfis);
        }
        let released =
            ue.children.extract_if(.., |child| change.released.contains(&child.session_id));
        let spis: Vec<u64> = released.map(|child| child.spi).collect();
        if !spis.is_empty() {
            let why = "The session's Child SA is deleted. The UE may be gone, so N2 is answered without waiting.";
            ctx.because("TS 23.502 4.12.7", why);
        }
        self.ike.delete_children(ctx, sa, &spis);
        for nas in change.nas() {
            ctx.send_bytes(NodeId::Ue, &NAS_5GS, nas);
        }
        ue.sessions.conclude(ctx, &ue.association, change);
    }

    /// TS 23.502 4.12.5 step 4a. The N3IWF starts this exchange, so TSi is its own end.
    fn create_child(&mut self, ctx: &mut Context<Self>, sa: SaId, session_id: u64, qfis: Vec<u64>) {
        let Some(inner_address) = self.on(sa).map(|ue| ue.inner_address) else { return };
        let child = SessionSa { session_id, spi: ctx.allocate() };
        let info = (FIVE_G_QOS_INFO.build().with(&PDU_SESSION_ID, session_id))
            .and_all(qfis.into_iter().map(|qfi| QFI.of(qfi)))
            .with(&DCSI, true);
        let request = CREATE_CHILD_SA_REQUEST
            .build()
            .and(ike::child_proposal(child.spi))
            .with(&NONCE, &ctx.random::<32>())
            .and(ike::selectors(&TSI, &[UP_ADDRESS]))
            .and(ike::selectors(&TSR, &[inner_address]))
            .and(info)
            .with(&UP_IP4_ADDRESS, UP_ADDRESS);
        ctx.because(
            "TS 23.502 4.12.5",
            format!("One Child SA is to carry all QoS flows of PDU session {session_id}."),
        );
        self.ike.request(ctx, sa, request, move |node, ctx, response| {
            if let Some(response) = response {
                node.child_answered(ctx, sa, child, &response);
            }
        });
    }

    fn child_answered(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        child: SessionSa,
        response: &Message,
    ) {
        let Some(ue) = self.on(sa) else { return };
        let Some(change) = &mut ue.change else { return };
        match ChildOffer::accepted(response) {
            Ok(offer) => {
                ue.children.push(child);
                self.ike.add_child(sa, child.spi, offer.spi);
            }
            Err(error) => {
                let why = format!(
                    "PDU session {} gets no Child SA: {}.",
                    child.session_id,
                    notify_name(error)
                );
                ctx.because("TS 23.502 4.12.5", why);
                change.fail_session(child.session_id, N2.radio_failure);
                if response.has(&SA) {
                    // The UE has made its half.
                    self.ike.delete_children(ctx, sa, &[child.spi]);
                }
            }
        }
        self.continue_change(ctx, sa);
        self.work_off_backlog(ctx, sa);
    }
}
