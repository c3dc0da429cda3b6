//! The service request in the UE (TS 24.301 5.6.1).

use handover_wire::Message;
use handover_wire::naseps::*;

use super::{EmmState, T3325, T3417, T3440, temporary_id};
use crate::net::ue::{EstablishmentCause, TemporaryId, Ue, cause_text};
use crate::sim::Context;

const MOST_ATTEMPTS: u8 = 5;

impl Ue {
    /// With a connection the radio bearers are the MME's to set up.
    pub(in crate::net::ue) fn eps_need_user_plane(&mut self, ctx: &mut Context<Ue>) {
        if self.may_request_service() && !ctx.is_running(&T3325, 0) {
            self.eps_request_service(ctx, EstablishmentCause::MoData, "has data to send");
        }
    }

    pub(in crate::net::ue) fn eps_paging_identity(&self) -> Option<TemporaryId> {
        let guti = self.eps.guti.as_ref().filter(|_| self.eps.state != EmmState::Deregistered)?;
        Some(temporary_id(guti, false))
    }

    /// TS 24.301 5.6.2.2.1.
    pub(in crate::net::ue) fn eps_paged(&mut self, ctx: &mut Context<Ue>) {
        if self.may_request_service() {
            self.eps_request_service(ctx, EstablishmentCause::MtAccess, "has been paged");
        } else {
            let why = "The UE is paged while another EMM procedure is under way or due.";
            ctx.note("Discarded", "TS 24.301 5.6.2.2.1", why);
        }
    }

    fn may_request_service(&self) -> bool {
        let eps = &self.eps;
        eps.state == EmmState::Registered && eps.connection.is_none() && !eps.must_update
    }

    /// `cause` is that of TS 24.301 Annex D.
    pub(super) fn eps_request_service(
        &mut self,
        ctx: &mut Context<Ue>,
        cause: EstablishmentCause,
        why: &str,
    ) {
        let Some(security) = &mut self.eps.security else { return self.detach_locally(ctx) };
        ctx.because("TS 24.301 5.6.1.1", format!("The UE is idle and {why}."));
        let nas = security.protect_service_request(ctx);
        self.eps.state = EmmState::ServiceRequestInitiated;
        ctx.start(&T3417, 0, Ue::eps_drop_connection);
        self.eps_connect(ctx, cause, nas);
    }

    /// TS 24.301 5.6.1.4.1: radio bearers are the only answer, and a bearer without one is gone.
    pub(in crate::net::ue) fn eps_user_plane_up(&mut self, ctx: &mut Context<Ue>) {
        // TS 24.301 5.3.1.2.1.
        ctx.stop(&T3440, 0);
        let is_awaited = self.eps.state == EmmState::ServiceRequestInitiated;
        let Some(connection) = self.eps.connection.as_mut().filter(|_| is_awaited) else { return };
        connection.is_secure = true;
        ctx.stop(&T3417, 0);
        (self.eps.state, self.eps.service_attempts) = (EmmState::Registered, 0);
        ctx.after(0, |ue, ctx| {
            ue.drop_bearers_without_radio(ctx);
            ue.eps_proceed(ctx);
        });
    }

    /// TS 24.301 5.6.1.5.
    pub(super) fn eps_service_rejected(&mut self, ctx: &mut Context<Ue>, reject: &Message) {
        self.await_release(ctx);
        if !self.obey_cause_in_eps(ctx, reject, "TS 24.301 5.6.1.5") {
            self.eps_service_failed(ctx);
        }
    }

    /// Acts on the causes that a service request and an update treat alike. False for any other.
    pub(super) fn obey_cause_in_eps(
        &mut self,
        ctx: &mut Context<Ue>,
        reject: &Message,
        clause: &'static str,
    ) -> bool {
        use emm_cause::*;
        let Some(
            cause @ (UE_IDENTITY_CANNOT_BE_DERIVED
            | IMPLICITLY_DETACHED
            | NO_EPS_BEARER_CONTEXT_ACTIVATED),
        ) = reject.get(&EMM_CAUSE)
        else {
            return self.obey_bar(ctx, reject, clause);
        };
        let why =
            format!("After cause {} the UE has to attach anew.", cause_text(&EMM_CAUSE, reject));
        ctx.note("Local detach", clause, why);
        self.reattach(ctx);
        if cause == UE_IDENTITY_CANNOT_BE_DERIVED {
            self.forget_eps_identity();
            self.forget_identity_unless_in_use();
        }
        true
    }

    /// TS 24.301 5.6.1.6. Modelling choice: what was waiting to be sent is given up.
    pub(super) fn eps_service_failed(&mut self, ctx: &mut Context<Ue>) {
        ctx.stop(&T3417, 0);
        ctx.note(
            "Service request failed",
            "TS 24.301 5.6.1.6",
            "The UE has not been given its radio bearers.",
        );
        self.eps.state = EmmState::Registered;
        self.eps.service_attempts = self.eps.service_attempts.saturating_add(1);
        if self.eps.service_attempts >= MOST_ATTEMPTS {
            ctx.start(&T3325, 0, |_, _| {});
        }
        self.abandon_transactions(ctx);
    }
}
