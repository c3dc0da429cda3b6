//! Carrying 5GSM: NAS transport (TS 24.501 5.4.5), and the service request that it may need first (5.6.1).

use handover_wire::nas5gs::*;
use handover_wire::{Field, Message};

use super::{State, T3346, T3517, timer_key};
use crate::net::ue::{Path, Ue, cause_text};
use crate::sim::Context;

impl Ue {
    /// Sends an UL NAS TRANSPORT, once there is a connection and no other procedure is under way.
    pub(in crate::net::ue) fn transport(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        transport: Message,
    ) {
        let access = self.mm.over_mut(path);
        if access.state == State::Registered && access.is_secure {
            return self.mm_send(ctx, path, transport);
        }
        if access.waiting.iter().all(|waiting| waiting.root != transport.root) {
            access.waiting.push(transport);
        }
        if access.state != State::Registered {
            return;
        }
        if !self.has_cell(ctx, path) || ctx.is_running(&T3346, timer_key(path)) {
            self.service_request_failed(ctx, path, "The UE has no cell, or has to back off");
        } else if let Some(s_tmsi) = self.mm.s_tmsi().filter(|_| self.is_in_registration_area(path))
        {
            self.request_service(ctx, path, s_tmsi);
        } else {
            ctx.because(
                "TS 24.501 5.5.1.3.2",
                "The cell's tracking area is not one that the UE is registered in.",
            );
            self.request_registration(ctx, path, true);
        }
    }

    pub(super) fn send_waiting(&mut self, ctx: &mut Context<Ue>, path: Path) {
        for transport in std::mem::take(&mut self.mm.over_mut(path).waiting) {
            self.mm_send(ctx, path, transport);
        }
    }

    fn request_service(&mut self, ctx: &mut Context<Ue>, path: Path, s_tmsi: Field) {
        ctx.because("TS 24.501 5.6.1.1", "The UE is in 5GMM-IDLE and has signalling to send.");
        let cleartext = SERVICE_REQUEST
            .build()
            .with(&SERVICE_TYPE, service_type::SIGNALLING)
            .with(&NGKSI, self.mm.ngksi())
            .and(s_tmsi);
        let whole = cleartext.clone().and(self.pdu_session_status(path));
        self.mm.over_mut(path).state = State::ServiceRequestInitiated;
        self.start_guard_timer(ctx, path);
        self.send_initial(ctx, path, cleartext, whole);
    }

    /// TS 24.501 5.6.1.4.1.
    pub(super) fn service_accepted(&mut self, ctx: &mut Context<Ue>, path: Path, accept: &Message) {
        ctx.stop(&T3517, timer_key(path));
        self.mm.over_mut(path).state = State::Registered;
        self.keep_sessions_listed_in(ctx, path, accept);
        self.send_waiting(ctx, path);
    }

    /// TS 24.501 5.6.1.5.
    pub(super) fn service_rejected(&mut self, ctx: &mut Context<Ue>, path: Path, reject: &Message) {
        self.service_request_failed(
            ctx,
            path,
            &format!("The AMF has rejected it with {}", cause_text(&MM_CAUSE, reject)),
        );
        if self.obey_cause(ctx, path, "TS 24.501 5.6.1.5", reject) {
            self.expect_release(ctx, path);
        }
    }

    /// What waited is dropped: 5GSM's own timers send it again.
    pub(super) fn service_request_failed(&mut self, ctx: &mut Context<Ue>, path: Path, why: &str) {
        ctx.stop(&T3517, timer_key(path));
        let access = self.mm.over_mut(path);
        access.state = State::Registered;
        access.waiting.clear();
        ctx.note("Service request failed", "TS 24.501 5.6.1.7", format!("{why}."));
    }

    /// Tells the network of a local release, through a registration update.
    pub(in crate::net::ue) fn report_sessions(&mut self, ctx: &mut Context<Ue>, path: Path) {
        if self.mm.over(path).state == State::Registered && self.has_cell(ctx, path) {
            self.request_registration(ctx, path, true);
        }
    }

    pub(super) fn pdu_session_status(&self, path: Path) -> Field {
        status_of(&PDU_SESSION_STATUS, self.sessions.ids_on(path))
    }

    pub(super) fn keep_sessions_listed_in(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        accept: &Message,
    ) {
        let Some(active) = accept.find(&PDU_SESSION_STATUS).map(identities_in) else { return };
        for id in self.sessions.ids_on(path).into_iter().filter(|id| !active.contains(id)) {
            ctx.note(
                "Local release",
                "TS 24.501 5.6.1.4.1",
                format!("The network's PDU session status does not have session {id}."),
            );
            self.session_released(ctx, id, path);
        }
    }

    /// TS 24.501 5.4.5.3.3.
    pub(super) fn transport_received(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        transport: &Message,
    ) {
        if transport.get(&PAYLOAD_CONTAINER_TYPE) != Some(payload_container_type::N1_SM_INFORMATION)
        {
            return ctx.note("Discarded", "TS 24.501 5.4.5.3.3", "The payload is not N1 SM information, and the UE has no application for any other.");
        }
        if !transport.has(&PDU_SESSION_ID) {
            ctx.because("TS 24.501 7.7.2", "N1 SM information needs a PDU session ID beside it.");
            return self.send_mm_status(ctx, path, mm_cause::CONDITIONAL_IE_ERROR);
        }
        let payload = NAS_5GS.decode(&transport.get(&PAYLOAD_CONTAINER).unwrap_or_default());
        if transport.has(&MM_CAUSE) {
            self.sm_not_forwarded(ctx, &payload, &cause_text(&MM_CAUSE, transport));
        } else {
            self.sm_receive(ctx, path, &payload);
        }
    }
}
