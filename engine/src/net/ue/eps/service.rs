//! The service request in the UE (TS 24.301 5.6.1).

use handover_wire::Message;
use handover_wire::naseps::*;

use super::{EmmState, T3417};
use crate::net::ue::{EstablishmentCause, Path, Ue, cause_text};
use crate::sim::{Context, Forwarding};

impl Ue {
    pub(super) fn eps_request_service(&mut self, ctx: &mut Context<Ue>) {
        let Some(security) = &mut self.eps.security else { return self.detach_locally(ctx) };
        ctx.because("TS 24.301 5.6.1.1", "The UE is idle and has signalling to send.");
        let nas = security.protect_service_request(ctx);
        self.eps.state = EmmState::ServiceRequestInitiated;
        ctx.start(&T3417, 0, Ue::eps_drop_connection);
        self.eps_connect(ctx, EstablishmentCause::MoData, nas);
    }

    /// TS 24.301 5.6.1.4.1: radio bearers are the only answer, and a bearer without one is gone.
    pub(in crate::net::ue) fn eps_user_plane_up(&mut self, ctx: &mut Context<Ue>) {
        let is_awaited = self.eps.state == EmmState::ServiceRequestInitiated;
        let Some(connection) = self.eps.connection.as_mut().filter(|_| is_awaited) else { return };
        connection.is_secure = true;
        ctx.stop(&T3417, 0);
        self.eps.state = EmmState::Registered;
        ctx.after(0, |ue, ctx| {
            let bearers = ue.sessions.on(Path::Eutra).flat_map(|session| &session.grant.bearers);
            let lost = bearers
                .map(|b| b.ebi)
                .filter(|ebi| matches!(ue.lte_uplink(*ebi), Forwarding::Stop(_)));
            for ebi in lost.collect::<Vec<_>>() {
                ue.eps_radio_bearer_released(ctx, ebi);
            }
            ue.eps_proceed(ctx);
        });
    }

    /// TS 24.301 5.6.1.5.
    pub(super) fn eps_service_rejected(&mut self, ctx: &mut Context<Ue>, reject: &Message) {
        use emm_cause::*;
        self.await_release(ctx);
        if self.obey_bar(ctx, reject, "TS 24.301 5.6.1.5") {
            return;
        }
        let cause = reject.get(&EMM_CAUSE);
        if !matches!(
            cause,
            Some(
                UE_IDENTITY_CANNOT_BE_DERIVED
                    | IMPLICITLY_DETACHED
                    | NO_EPS_BEARER_CONTEXT_ACTIVATED
            )
        ) {
            return self.eps_service_failed(ctx);
        }
        let why =
            format!("After cause {} the UE has to attach anew.", cause_text(&EMM_CAUSE, reject));
        ctx.note("Local detach", "TS 24.301 5.6.1.5", why);
        if cause == Some(UE_IDENTITY_CANNOT_BE_DERIVED) {
            self.forget_eps_identity();
        }
        self.reattach(ctx);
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
        self.abandon_transactions(ctx);
    }
}
