//! The detach, and the end of PDN connections (TS 24.301 5.5.2, 6.5.2; TS 23.401 5.3.8, 5.10.3).

use handover_wire::naseps::*;
use handover_wire::{Message, gtpv2};

use super::admission::{Refusal, check_request};
use super::nas::{Topic, esm_answer};
use super::pdn::Stage;
use super::{EmmState, Mme, S11, s1};
use crate::net::gtp;
use crate::sim::Context;

impl Mme {
    /// TS 24.301 5.5.2.2.2.
    pub(super) fn detach_request(
        &mut self,
        ctx: &mut Context<Mme>,
        request: &Message,
        is_verified: bool,
    ) {
        if is_verified {
            self.establish_secure_exchange();
        }
        let wants_answer = !request.is_set(&SWITCH_OFF);
        if request.get(&UE_DETACH_TYPE) == Some(ue_detach_type::IMSI) {
            ctx.because("TS 24.301 5.5.2.2.3", "An IMSI detach leaves the UE attached for EPS.");
            if wants_answer {
                self.send_nas(ctx, DETACH_ACCEPT.build());
            }
            return;
        }
        ctx.because("TS 24.301 5.5.2.2.2", "The UE detaches, so all its PDN connections end.");
        self.abandon_emm_procedure(ctx);
        self.state = EmmState::Deregistered;
        let link = self.link;
        self.delete_all_sessions(ctx, move |mme, ctx| {
            if mme.is_on(link) {
                if wants_answer {
                    mme.send_nas(ctx, DETACH_ACCEPT.build());
                }
                mme.release_link(ctx, s1::DETACHED);
            }
        });
    }

    /// TS 24.301 5.5.2.3.1. An idle UE is not paged: it finds out at its next service request.
    pub(super) fn detach(&mut self, ctx: &mut Context<Mme>, must_reattach: bool) {
        use network_detach_type::{REATTACH_NOT_REQUIRED, REATTACH_REQUIRED};
        self.abandon_emm_procedure(ctx);
        self.state = EmmState::Deregistered;
        if self.link.is_some() {
            self.state = EmmState::DeregisteredInitiated;
            let kind = if must_reattach { REATTACH_REQUIRED } else { REATTACH_NOT_REQUIRED };
            self.ask(
                ctx,
                Topic::Detach,
                DETACH_REQUEST_BY_NETWORK.build().with(&NETWORK_DETACH_TYPE, kind),
            );
        } else {
            ctx.note(
                "Implicit detach",
                "TS 23.401 5.3.8.3",
                "The idle UE is detached without being told.",
            );
        }
        self.delete_all_sessions(ctx, |_, _| {});
    }

    /// TS 24.301 6.5.2.3 and 6.5.2.4.
    pub(super) fn disconnect_request(&mut self, ctx: &mut Context<Mme>, request: &Message) {
        let linked = request.get(&LINKED_EPS_BEARER_IDENTITY).unwrap_or(0);
        let refuse = |cause, why: &str| Err(Refusal::new(cause, "TS 24.301 6.5.2.4", why));
        let checked = check_request(request).and_then(|pti| match self.pdn(linked) {
            None => refuse(
                esm_cause::INVALID_EPS_BEARER_IDENTITY,
                "The linked EBI names no default bearer.",
            ),
            Some(pdn) if pdn.stage == Stage::Closing => Ok(None),
            Some(_) if self.is_last(linked) => refuse(
                esm_cause::LAST_PDN_DISCONNECTION_NOT_ALLOWED,
                "It is the UE's last PDN connection.",
            ),
            Some(_) => Ok(Some(pti)),
        });
        match checked {
            Ok(Some(pti)) => self.disconnect(ctx, linked, esm_cause::REGULAR_DEACTIVATION, pti),
            Ok(None) => ctx.note(
                "Discarded",
                "TS 24.301 6.4.4.5",
                "The PDN connection is being released already.",
            ),
            Err(refusal) => {
                ctx.because(refusal.clause, refusal.why);
                self.send_nas(ctx, esm_answer(&PDN_DISCONNECT_REJECT, request, refusal.cause));
            }
        }
    }

    pub(super) fn is_last(&self, default_ebi: u64) -> bool {
        self.pdns.iter().all(|pdn| pdn.default_ebi == default_ebi || pdn.stage == Stage::Closing)
    }

    /// TS 23.401 5.10.3: first the gateways, then the UE. Losing the last connection detaches it.
    pub(super) fn disconnect(
        &mut self,
        ctx: &mut Context<Mme>,
        default_ebi: u64,
        cause: u64,
        pti: u64,
    ) {
        if self.is_last(default_ebi) {
            ctx.because(
                "TS 23.401 5.10.3",
                "It is the last PDN connection, so the UE is detached.",
            );
            return self.detach(ctx, false);
        }
        let (Some(s11), Some(pdn)) = (self.s11, self.pdn_mut(default_ebi)) else { return };
        pdn.stage = Stage::Closing;
        self.delete_at_gateways(ctx, s11, default_ebi, move |mme, ctx| {
            if mme.pdn(default_ebi).is_some_and(|pdn| pdn.stage == Stage::Closing) {
                mme.deactivate(ctx, &[default_ebi], cause, pti);
            }
        });
    }

    /// Ends a connection without telling the UE.
    pub(super) fn delete_session(
        &mut self,
        ctx: &mut Context<Mme>,
        default_ebi: u64,
        then: impl FnOnce(&mut Mme, &mut Context<Mme>) + 'static,
    ) {
        // One that is still being created is deleted when its response arrives.
        let is_at_gateways = self
            .pdn(default_ebi)
            .is_some_and(|pdn| !matches!(pdn.stage, Stage::Creating | Stage::Closing));
        let s11 = self.s11.filter(|_| is_at_gateways);
        self.forget_bearer(ctx, default_ebi);
        match s11 {
            Some(s11) => self.delete_at_gateways(ctx, s11, default_ebi, then),
            None => then(self, ctx),
        }
    }

    /// Carries on when the gateways have answered for the last of them.
    pub(super) fn delete_all_sessions(
        &mut self,
        ctx: &mut Context<Mme>,
        then: impl FnOnce(&mut Mme, &mut Context<Mme>) + 'static,
    ) {
        let mut ebis: Vec<u64> = self.pdns.iter().map(|pdn| pdn.default_ebi).collect();
        let last = ebis.pop().unwrap_or(0);
        for ebi in ebis {
            self.delete_session(ctx, ebi, |_, _| {});
        }
        self.delete_session(ctx, last, then);
    }

    /// Whatever the answer, the MME has done with the connection.
    pub(super) fn delete_at_gateways(
        &mut self,
        ctx: &mut Context<Mme>,
        s11: S11,
        default_ebi: u64,
        then: impl FnOnce(&mut Mme, &mut Context<Mme>) + 'static,
    ) {
        let request = gtpv2::DELETE_SESSION_REQUEST
            .build()
            .with(&gtpv2::TEID, s11.sgw.teid)
            .with(&gtpv2::LINKED_EBI, default_ebi)
            .and(self.location.field())
            .with(&gtpv2::OI, true);
        gtp::tell(ctx, s11.sgw, request, then);
    }
}
