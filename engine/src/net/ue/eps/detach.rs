//! The detach in the UE (TS 24.301 5.5.2).

use handover_wire::Message;
use handover_wire::naseps::*;

use super::{EmmState, Eps, T3402, T3410, T3411, T3412, T3417, T3418, T3420, T3421, T3430};
use crate::net::ue::{Path, Ue};
use crate::sim::Context;

const MOST_EXPIRIES: u8 = 5;
/// It ends only the attach for non-EPS services.
const IMSI_UNKNOWN_IN_HSS: u64 = 2;

impl Ue {
    fn detach_request(&self) -> Message {
        DETACH_REQUEST_BY_UE.build().and(self.eps_key_set()).and(self.eps_identity())
    }

    /// TS 24.301 5.5.2.2.1 and 5.5.2.2.4.
    pub(super) fn eps_detach(&mut self, ctx: &mut Context<Ue>, expiries: u8) {
        if expiries == MOST_EXPIRIES || self.lte_camp().is_none() {
            ctx.note(
                "Local detach",
                "TS 24.301 5.5.2.2.4",
                "The UE cannot reach the MME, and detaches by itself.",
            );
            return self.detach_locally(ctx);
        }
        self.eps.state = EmmState::DeregisteredInitiated;
        ctx.start(&T3421, 0, move |ue, ctx| ue.eps_detach(ctx, expiries + 1));
        self.eps_send(ctx, self.detach_request());
    }

    /// The GUTI and the security context stay on the USIM.
    pub(in crate::net::ue) fn eps_switch_off(&mut self, ctx: &mut Context<Ue>) {
        if self.eps.state != EmmState::Deregistered && self.lte_camp().is_some() {
            ctx.because("TS 24.301 5.5.2.2.1", "The UE is switched off, and waits for no answer.");
            self.eps_send(ctx, self.detach_request().with(&SWITCH_OFF, true));
        }
        self.abandon_transactions(ctx);
        self.detach_locally(ctx);
        ctx.stop(&T3402, 0);
        self.eps = Eps { barred: None, attach_attempts: 0, ..std::mem::take(&mut self.eps) };
    }

    /// TS 24.301 5.5.2.3.2.
    pub(super) fn detached_by_network(&mut self, ctx: &mut Context<Ue>, request: &Message) {
        self.eps_send(ctx, DETACH_ACCEPT.build());
        match request.get(&NETWORK_DETACH_TYPE) {
            Some(network_detach_type::IMSI) => {}
            Some(network_detach_type::REATTACH_REQUIRED) => self.reattach(ctx),
            _ if request.get(&EMM_CAUSE) == Some(IMSI_UNKNOWN_IN_HSS) => {}
            _ => {
                self.abandon_transactions(ctx);
                if !self.obey_bar(ctx, request, "TS 24.301 5.5.2.3.2") {
                    self.detach_locally(ctx);
                }
            }
        }
    }

    /// Enters EMM-DEREGISTERED with no bearers. A request that is still open needs a new attach.
    pub(in crate::net::ue) fn detach_locally(&mut self, ctx: &mut Context<Ue>) {
        let eps = &mut self.eps;
        (eps.state, eps.must_update, eps.arrival) = (EmmState::Deregistered, false, None);
        // TS 24.301 4.4.2.1: a mapped context ends with the registration.
        if eps.security.as_ref().is_some_and(|security| security.is_mapped) {
            eps.security = eps.non_current_security.take();
        }
        self.mm.set_registered_through_eps(false);
        for timer in [&T3410, &T3411, &T3412, &T3417, &T3418, &T3420, &T3421, &T3430] {
            ctx.stop(timer, 0);
        }
        for id in self.sessions.ids_on(Path::Eutra) {
            self.eps.transactions.close_for(ctx, id);
            self.session_released(ctx, id, Path::Eutra);
        }
        self.eps.transactions.mark_unsent(ctx);
        self.eps_proceed(ctx);
    }

    /// Attaches anew, and asks for the PDN connections that it had.
    pub(super) fn reattach(&mut self, ctx: &mut Context<Ue>) {
        for id in self.sessions.ids_on(Path::Eutra) {
            self.reopen_soon(ctx, id);
        }
        for wish in self.eps.arrival.take().into_iter().flat_map(|arrival| arrival.lost) {
            Ue::connect_soon(ctx, wish);
        }
        self.detach_locally(ctx);
    }

    /// Asks again for a connection that is about to be released.
    pub(super) fn reopen_soon(&self, ctx: &mut Context<Ue>, id: u64) {
        if let Some(session) = self.sessions.get(id).filter(|session| session.paths().count() == 1)
        {
            Ue::connect_soon(ctx, session.again(Path::Eutra));
        }
    }

    /// The session has moved to another path, or has been forgotten. Its bearers are gone from the store.
    pub(in crate::net::ue) fn eps_session_left(&mut self, ctx: &mut Context<Ue>, id: u64) {
        self.eps.transactions.close_for(ctx, id);
        if self.eps.state != EmmState::Deregistered
            && self.sessions.on(Path::Eutra).next().is_none()
        {
            let why = "No PDN connection is left over E-UTRA, so the UE is no longer attached.";
            ctx.note("Local detach", "TS 24.301 6.4.4.6", why);
            self.detach_locally(ctx);
        }
    }
}
