//! The attach in the UE (TS 24.301 5.5.1.2).

use handover_wire::naseps::*;
use handover_wire::{Field, Message, nas};

use super::{EmmState, T3402, T3410, T3411, T3430};
use crate::net::plan;
use crate::net::ue::{Ue, cause_text};
use crate::sim::Context;

const MOST_ATTEMPTS: u8 = 5;

/// The causes after which trying again at once is of no use (TS 24.301 5.5.1.2.6 d, 5.5.3.2.6 d).
pub(super) fn is_protocol_error(reject: &Message) -> bool {
    use emm_cause::*;
    matches!(
        reject.get(&EMM_CAUSE),
        Some(
            SEMANTICALLY_INCORRECT_MESSAGE
                | INVALID_MANDATORY_INFORMATION
                | MESSAGE_TYPE_NON_EXISTENT
                | IE_NON_EXISTENT
                | PROTOCOL_ERROR
        )
    )
}

impl Ue {
    pub(in crate::net::ue) fn eps_capability(&self) -> Field {
        UE_NETWORK_CAPABILITY
            .build()
            .with(&EEA0, true)
            .with(&EEA1, true)
            .with(&EEA2, true)
            .with(&EIA1, true)
            .with(&EIA2, true)
            .with(&EPCO_SUPPORTED, true)
            .with(&N1_MODE, self.config.n1_mode)
    }

    /// The UE has the same algorithms in 5GS: the top three bits are algorithms 0 to 2.
    pub(super) fn capability_in_5gs(&self) -> Option<Field> {
        let capability = UE_ADDITIONAL_SECURITY_CAPABILITY
            .build()
            .with(&ADDITIONAL_CIPHERING, 0xe000)
            .with(&ADDITIONAL_INTEGRITY, 0x6000);
        self.config.n1_mode.then_some(capability)
    }

    pub(super) fn eps_identity(&self) -> Field {
        match self.last_guti() {
            Some(guti) => guti.field(&EPS_MOBILE_IDENTITY),
            None => EPS_MOBILE_IDENTITY.build().with(&IMSI, plan::IMSI),
        }
    }

    /// TS 24.301 5.5.1.2.2.
    pub(super) fn attach(&mut self, ctx: &mut Context<Ue>) {
        let Some(connectivity) = self.request_within_attach(ctx) else { return };
        let has_guti = self.last_guti().is_some();
        // From 5GS it says that it is no longer registered there.
        let status = (has_guti && self.mm.has_left_nr()).then(|| UE_STATUS.build());
        let request = ATTACH_REQUEST
            .build()
            .and(self.eps_key_set())
            .and(self.eps_identity())
            .and(self.eps_capability())
            .with(&ESM_MESSAGE_CONTAINER, &ctx.encode(&connectivity))
            .with(&VOICE_DOMAIN_PREFERENCE, voice_domain::IMS_ONLY)
            .maybe(&OLD_GUTI_TYPE, has_guti.then_some(guti_type::NATIVE))
            .and_all(self.capability_in_5gs())
            .and_all(status);
        self.eps.state = EmmState::RegisteredInitiated;
        self.supervise_registration(ctx);
        self.send_registration(ctx, request);
    }

    /// Starts the timer of the attach or the update that is under way.
    pub(super) fn supervise_registration(&mut self, ctx: &mut Context<Ue>) {
        match self.eps.state {
            EmmState::RegisteredInitiated => ctx.start(&T3410, 0, Ue::eps_drop_connection),
            EmmState::TrackingAreaUpdatingInitiated => {
                ctx.start(&T3430, 0, Ue::eps_drop_connection)
            }
            _ => {}
        }
    }

    /// Stores what the accept of an attach or an update gives.
    pub(super) fn eps_registered(&mut self, ctx: &mut Context<Ue>, accept: &Message) {
        ctx.stop(&T3410, 0);
        ctx.stop(&T3430, 0);
        let kept = self.last_guti().cloned();
        let eps = &mut self.eps;
        (eps.state, eps.must_update, eps.arrival) = (EmmState::Registered, false, None);
        (eps.attach_attempts, eps.update_attempts, eps.service_attempts) = (0, 0, 0);
        eps.guti = accept.find(&GUTI).and_then(Guti::read).or(kept);
        if let Some(list) = accept.find(&TAI_LIST) {
            eps.areas = tracking_areas(list);
        }
        if let Some(period) = accept.find(&T3412_VALUE) {
            eps.update_period_s = nas::timer::seconds(period).filter(|seconds| *seconds > 0);
        }
        eps.has_ims_voice = Some(accept.is_set(&IMS_VOPS));
        self.mm.set_registered_through_eps(true);
    }

    /// TS 24.301 5.5.1.2.4. A repeated accept is answered again.
    pub(super) fn attach_accepted(&mut self, ctx: &mut Context<Ue>, accept: &Message) {
        self.eps_registered(ctx, accept);
        let activation = NAS_EPS.decode(&accept.get(&ESM_MESSAGE_CONTAINER).unwrap_or_default());
        let answer = activation
            .is(&ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST)
            .then(|| self.activate_default_bearer(ctx, &activation))
            .filter(|answer| answer.is(&ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_ACCEPT));
        let Some(answer) = answer else {
            ctx.because(
                "TS 24.301 5.5.1.2.6",
                "The UE cannot accept the default bearer, so it detaches.",
            );
            self.abandon_transactions(ctx);
            return self.eps_detach(ctx, 0);
        };
        let complete = ATTACH_COMPLETE.build().with(&ESM_MESSAGE_CONTAINER, &ctx.encode(&answer));
        self.eps_send(ctx, complete);
        self.eps_proceed(ctx);
    }

    /// TS 24.301 5.5.1.2.5, and 5.5.1.2.6 d for the causes that it does not treat.
    pub(super) fn attach_rejected(&mut self, ctx: &mut Context<Ue>, reject: &Message) {
        use emm_cause::*;
        ctx.stop(&T3410, 0);
        self.await_release(ctx);
        if self.obey_bar(ctx, reject, "TS 24.301 5.5.1.2.5") {
            return;
        }
        let esm = reject.get(&ESM_MESSAGE_CONTAINER).map(|bytes| NAS_EPS.decode(&bytes));
        let esm = esm
            .filter(|esm| esm.is(&PDN_CONNECTIVITY_REJECT) && self.eps.transactions.expects(esm));
        match (reject.get(&EMM_CAUSE), esm) {
            // Modelling choice: the UE does not ask for that APN again, and is free to attach with another.
            (Some(ESM_FAILURE), Some(esm)) => {
                self.eps.state = EmmState::Deregistered;
                return self.transaction_rejected(ctx, &esm);
            }
            _ if is_protocol_error(reject) => self.eps.attach_attempts = MOST_ATTEMPTS,
            _ => {}
        }
        self.attach_failed(
            ctx,
            &format!("The MME has rejected it with cause {}", cause_text(&EMM_CAUSE, reject)),
        );
    }

    /// Acts on an EMM cause that forbids the USIM, the PLMN or the tracking area. There is one of each,
    /// so all come to the same.
    pub(super) fn obey_bar(
        &mut self,
        ctx: &mut Context<Ue>,
        message: &Message,
        clause: &'static str,
    ) -> bool {
        let is_barred = matches!(message.get(&EMM_CAUSE), Some(3 | 6..=8 | 11..=15 | 35 | 42));
        if is_barred {
            self.bar_eps(
                ctx,
                clause,
                format!("{} had cause {}", message.name(), cause_text(&EMM_CAUSE, message)),
            );
        }
        is_barred
    }

    pub(super) fn bar_eps(&mut self, ctx: &mut Context<Ue>, clause: &'static str, why: String) {
        ctx.note(
            "EPS barred",
            clause,
            format!("The UE deletes its GUTI and keys, and stays away from EPS: {why}."),
        );
        self.eps.barred = Some(why);
        self.abandon_transactions(ctx);
        self.detach_locally(ctx);
        self.forget_eps_identity();
    }

    pub(super) fn forget_eps_identity(&mut self) {
        (self.eps.guti, self.eps.security) = (None, None);
        (self.eps.non_current_security, self.eps.arrival) = (None, None);
        self.eps.areas.clear();
    }

    /// TS 24.301 5.5.1.2.6.
    pub(super) fn attach_failed(&mut self, ctx: &mut Context<Ue>, why: &str) {
        ctx.stop(&T3410, 0);
        self.eps.state = EmmState::Deregistered;
        self.eps.transactions.mark_unsent(ctx);
        self.eps.attach_attempts = MOST_ATTEMPTS.min(self.eps.attach_attempts + 1);
        if self.eps.attach_attempts < MOST_ATTEMPTS {
            ctx.note(
                "Attach failed",
                "TS 24.301 5.5.1.2.6",
                format!("{why}. The UE tries again after T3411."),
            );
            return ctx.start(&T3411, 0, Ue::eps_proceed);
        }
        let why = format!("{why}. The attempt counter is at 5, so the UE waits for T3402.");
        ctx.note("Attach failed", "TS 24.301 5.5.1.2.6", why);
        self.forget_eps_identity();
        self.abandon_transactions(ctx);
        ctx.start(&T3402, 0, |ue, _| ue.eps.attach_attempts = 0);
    }
}
