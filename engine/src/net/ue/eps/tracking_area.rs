//! Tracking area updating in the UE (TS 24.301 5.5.3.2), which is also how it arrives from 5GS.

use handover_wire::Message;
use handover_wire::naseps::*;

use super::{Connection, EmmState, T3402, T3411, T3430};
use crate::net::nas_security::NasSecurity;
use crate::net::ue::{Path, Ue, cause_text};
use crate::sim::{Connect, Context};

const MOST_ATTEMPTS: u8 = 5;

/// What the UE brings from 5GS, until an MME has accepted it or turned it away.
pub(super) struct Arrival {
    /// Mapped from the 5G-GUTI.
    pub guti: Option<Guti>,
    /// In idle mode the request is signed with the 5G context, from which the EPS one then follows.
    pub is_idle: bool,
    /// The sessions that could not be mapped, to open again if it has to attach.
    pub lost: Vec<Connect>,
}

impl Ue {
    /// `security` is the context that a handover has mapped; without one the UE is idle.
    pub(in crate::net::ue) fn update_from_5gs(
        &mut self,
        ctx: &mut Context<Ue>,
        guti: Option<Guti>,
        security: Option<NasSecurity>,
        lost: Vec<Connect>,
    ) {
        self.eps.state = EmmState::Registered;
        self.eps.areas.clear();
        self.eps.arrival = Some(Arrival { guti, is_idle: security.is_none(), lost });
        (self.eps.must_update, self.eps.update_attempts) = (true, 0);
        if let Some(mapped) = security {
            self.eps.take_mapped_into_use(mapped);
            self.eps.connection = Some(Connection { is_secure: false, key_count: u32::MAX });
            self.drop_bearers_without_radio(ctx);
        }
        self.eps_proceed(ctx);
    }

    /// The attach starts with the first request for one of the `lost` sessions.
    pub(in crate::net::ue) fn attach_from_5gs(
        &mut self,
        ctx: &mut Context<Ue>,
        guti: Option<Guti>,
        lost: Vec<Connect>,
    ) {
        self.eps.arrival = Some(Arrival { guti, is_idle: true, lost: Vec::new() });
        lost.into_iter().for_each(|wish| Ue::connect_soon(ctx, wish));
    }

    /// TS 24.301 5.5.3.2.2 a.
    pub(in crate::net::ue) fn eps_camped(&mut self, ctx: &mut Context<Ue>) {
        if self.eps.state == EmmState::Registered && !self.is_in_tai_list() {
            self.eps.must_update = true;
        }
        self.eps_proceed(ctx);
    }

    /// TS 24.301 5.5.3.2.2.
    pub(super) fn update_tracking_area(&mut self, ctx: &mut Context<Ue>) {
        let arrival = self.eps.arrival.as_ref();
        let mapped = arrival.and_then(|arrival| arrival.guti.as_ref());
        let Some(old_guti) = mapped.or(self.eps.guti.as_ref()) else {
            return self.reattach(ctx);
        };
        let is_active = self.eps.connection.is_none()
            && (self.is_calling() || self.eps.transactions.has_unsent());
        let is_periodic = arrival.is_none() && self.is_in_tai_list();
        let why = match arrival {
            None if is_periodic => "T3412 has expired, so the UE says that it is still there.",
            Some(_) => {
                "The UE comes from 5GS, so its old GUTI is mapped from the 5G-GUTI and names the AMF."
            }
            None => "The cell's tracking area is not in the UE's list.",
        };
        ctx.because("TS 24.301 5.5.3.2.2", why);
        if is_active {
            let why = "Signalling is waiting, so the active flag asks for the user plane.";
            ctx.because("TS 24.301 5.5.3.2.2", why);
        }
        let bearers: Vec<u8> = self.eps_bearers().into_iter().map(|ebi| ebi as u8).collect();
        let own_guti = mapped.and(self.eps.guti.as_ref());
        let request = TRACKING_AREA_UPDATE_REQUEST
            .build()
            .with(
                &EPS_UPDATE_TYPE,
                if is_periodic { update_type::PERIODIC } else { update_type::TA },
            )
            .with(&ACTIVE_FLAG, is_active)
            .and(self.eps_key_set())
            .and(old_guti.field(&OLD_GUTI))
            .maybe(&NON_CURRENT_NATIVE_KEY_SET_IDENTIFIER, self.non_current_ksi())
            .and_all(own_guti.map(|guti| guti.field(&ADDITIONAL_GUTI)))
            .and(self.eps_capability())
            .maybe(&RADIO_CAPABILITY_UPDATE_NEEDED, arrival.map(|_| true))
            .and(bearer_context_status(&bearers))
            .with(&VOICE_DOMAIN_PREFERENCE, voice_domain::IMS_ONLY)
            .with(&OLD_GUTI_TYPE, guti_type::NATIVE)
            .and_all(self.capability_in_5gs())
            .maybe(&N1_MODE_REGISTERED, arrival.map(|_| true));
        self.eps.state = EmmState::TrackingAreaUpdatingInitiated;
        self.eps.expects_release = self.eps.connection.is_none() && !is_active;
        self.supervise_registration(ctx);
        self.send_registration(ctx, request);
    }

    /// TS 24.301 5.5.3.2.4. A repeated accept is answered again.
    pub(super) fn update_accepted(&mut self, ctx: &mut Context<Ue>, accept: &Message) {
        const CLAUSE: &str = "TS 24.301 5.5.3.2.4";
        self.eps_registered(ctx, accept);
        if std::mem::take(&mut self.eps.expects_release) {
            self.await_release(ctx);
        }
        if accept.has(&GUTI) {
            ctx.because(CLAUSE, "The accept has a GUTI, which the UE must acknowledge.");
            self.eps_send(ctx, TRACKING_AREA_UPDATE_COMPLETE.build());
        }
        if let Some(active) = accept.find(&EPS_BEARER_CONTEXT_STATUS).map(active_bearers) {
            for ebi in self.eps_bearers().into_iter().filter(|ebi| !active.contains(&(*ebi as u8)))
            {
                self.deactivate_locally(ctx, ebi, CLAUSE, "is inactive in the MME");
            }
        }
        self.eps_proceed(ctx);
    }

    /// TS 24.301 5.5.3.2.5, and 5.5.3.2.6 d for the causes that it does not treat.
    pub(super) fn update_rejected(&mut self, ctx: &mut Context<Ue>, reject: &Message) {
        ctx.stop(&T3430, 0);
        self.await_release(ctx);
        if !self.obey_cause_in_eps(ctx, reject, "TS 24.301 5.5.3.2.5") {
            if super::attach::is_protocol_error(reject) {
                self.eps.update_attempts = MOST_ATTEMPTS;
            }
            let why =
                format!("The MME has rejected it with cause {}", cause_text(&EMM_CAUSE, reject));
            self.update_failed(ctx, &why);
        }
    }

    /// TS 24.301 5.5.3.2.6.
    pub(super) fn update_failed(&mut self, ctx: &mut Context<Ue>, why: &str) {
        ctx.stop(&T3430, 0);
        self.eps.state = EmmState::Registered;
        let attempts = MOST_ATTEMPTS.min(self.eps.update_attempts + 1);
        self.eps.update_attempts = attempts;
        let timer = if attempts < MOST_ATTEMPTS { &T3411 } else { &T3402 };
        let text = format!(
            "{why}. The attempt counter is at {attempts}, so the UE tries again after {}.",
            timer.name
        );
        ctx.note("Update failed", "TS 24.301 5.5.3.2.6", text);
        ctx.start(timer, 0, move |ue, ctx| {
            ue.eps.update_attempts %= MOST_ATTEMPTS;
            ue.eps_proceed(ctx);
        });
    }

    pub(super) fn eps_bearers(&self) -> Vec<u64> {
        let bearers = self.sessions.on(Path::Eutra).flat_map(|session| &session.grant.bearers);
        bearers.map(|bearer| bearer.ebi).collect()
    }

    /// The native context that a mapped one has set aside, or is about to.
    fn non_current_ksi(&self) -> Option<u64> {
        self.eps.arrival.as_ref()?;
        let mut held = self.eps.security.iter().chain(&self.eps.non_current_security);
        held.find(|security| !security.is_mapped).map(|security| security.ksi)
    }
}
