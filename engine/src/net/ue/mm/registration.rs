//! Registration (TS 24.501 5.5.1), and the configuration update that amends its result (5.4.4).

use handover_wire::nas::timer;
use handover_wire::nas5gs::*;
use handover_wire::{Field, Message};

use super::identity::guti_in;
use super::{Features, State, T3346, T3502, T3510, T3511, access_name, access_type_of, timer_key};
use crate::net::plan;
use crate::net::ue::{Path, Slice, Ue, cause_text};
use crate::sim::Context;

const MOST_ATTEMPTS: u8 = 5;

impl Ue {
    /// Starts initial registration, unless it is under way or has to wait.
    pub(in crate::net::ue) fn register(&mut self, ctx: &mut Context<Ue>, path: Path) {
        let (access, key) = (self.mm.over(path), timer_key(path));
        let may_start = matches!(access.state, State::Deregistered | State::NoCellAvailable);
        if !may_start || ctx.is_running(&T3511, key) {
            return;
        }
        let back_off = [&T3502, &T3346].into_iter().find(|timer| ctx.is_running(timer, key));
        if let Some(why) =
            access.barred.clone().or(back_off.map(|timer| format!("{} is running", timer.name)))
        {
            ctx.note(
                "No service",
                "TS 24.501 5.5.1.2",
                format!("The UE may not register for {}: {why}.", access_name(path)),
            );
            return self.path_failed(ctx, path);
        }
        if access.state == State::NoCellAvailable && !self.mm.features.is_without_n26 {
            let why = "The way back over N26 is not modelled. The UE registers afresh, which ends its PDN connections.";
            ctx.note("Local detach", "TS 24.501 5.1.4.2", why);
            self.detach_locally(ctx);
        }
        let identity = if self.mm.guti.is_some() { "the 5G-GUTI that it has" } else { "its SUCI" };
        ctx.because(
            "TS 24.501 5.5.1.2.2",
            format!(
                "The UE is not registered for {}, so it registers, with {identity}.",
                access_name(path)
            ),
        );
        self.request_registration(ctx, path, false);
    }

    /// Modelling choice: the follow-on request is always set, since the UE registers in order to have sessions.
    pub(super) fn request_registration(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        is_update: bool,
    ) {
        let kind = if is_update { registration_type::MOBILITY } else { registration_type::INITIAL };
        let cleartext = REGISTRATION_REQUEST
            .build()
            .with(&REGISTRATION_TYPE, kind)
            .with(&FOLLOW_ON_REQUEST, true)
            .with(&NGKSI, self.mm.ngksi())
            .and(MOBILE_IDENTITY.build().and(self.mm.identity()))
            .and(self.security_capability());
        let s1_mode = self.config.s1_mode;
        let s1_capability = Field { def: &S1_UE_NETWORK_CAPABILITY.def, ..self.eps_capability() };
        let last_visited = self.mm.over(path).last_visited.as_ref();
        let whole = cleartext
            .clone()
            .and(
                MM_CAPABILITY
                    .build()
                    .with(&S1_MODE, s1_mode)
                    .with(&HO_ATTACH, s1_mode && self.config.ho_attach),
            )
            .and(
                REQUESTED_NSSAI.build().and_all(self.wanted_slices().into_iter().map(Slice::field)),
            )
            .and_all(
                last_visited
                    .map(|(plmn, tac)| LAST_VISITED_TAI.build().with(&PLMN, plmn).with(&TAC, *tac)),
            )
            .and_all(s1_mode.then_some(s1_capability))
            // TS 24.501 8.2.6.14. A voice centric UE would leave a network that has no IMS voice.
            .with(&USAGE_SETTING, usage_setting::DATA_CENTRIC)
            .and_all(is_update.then(|| self.pdu_session_status(path)));
        self.mm.over_mut(path).state = State::RegisteredInitiated { is_update };
        self.start_guard_timer(ctx, path);
        self.send_initial(ctx, path, cleartext, whole);
    }

    /// The slice that it is configured with, and those of the sessions that it may bring along.
    fn wanted_slices(&self) -> Vec<Slice> {
        let mut slices = vec![Slice { sst: plan::SST, sd: None }];
        for slice in self.sessions.iter().filter_map(|session| session.grant.slice) {
            if !slices.contains(&slice) {
                slices.push(slice);
            }
        }
        slices
    }

    /// TS 24.501 5.5.1.2.4 and 5.5.1.3.4.
    pub(super) fn registration_accepted(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        accept: &Message,
    ) {
        self.store_t3502(accept);
        if !self.obey_result(ctx, path, accept) {
            return self.registration_failed(
                ctx,
                path,
                "The accept's 5GS registration result does not name this access",
            );
        }
        ctx.stop(&T3510, timer_key(path));
        let access = self.mm.over_mut(path);
        (access.state, access.registration_attempts, access.service_attempts) =
            (State::Registered, 0, 0);
        self.store_configuration(path, accept);
        self.mm.over_mut(path).last_visited = self.registered_tai(path).cloned();
        self.mm.features = Features {
            is_without_n26: accept.is_set(&IWK_N26),
            has_atsss: accept.is_set(&ATS_IND),
            has_voice_over_3gpp: accept.is_set(&IMS_VOPS_3GPP),
            has_voice_over_non_3gpp: accept.is_set(&IMS_VOPS_N3GPP),
        };
        if accept.has(&GUTI) {
            ctx.because(
                "TS 24.501 5.5.1.2.4",
                "The accept has a 5G-GUTI, which the UE must acknowledge.",
            );
            self.mm_send(ctx, path, REGISTRATION_COMPLETE.build());
        }
        self.keep_sessions_listed_in(ctx, path, "TS 24.501 5.5.1.3.4", accept);
        self.send_waiting(ctx, path);
        self.pursue(ctx);
    }

    /// Whether the result names this access. If it names only this one, the UE is not registered for the other.
    fn obey_result(&mut self, ctx: &mut Context<Ue>, path: Path, accept: &Message) -> bool {
        let result = accept.get(&REGISTRATION_RESULT).unwrap_or_default();
        let other = if path == Path::Nr { Path::N3iwf } else { Path::Nr };
        if result == access_type_of(path) && self.mm.over(other).state == State::Registered {
            let text = format!(
                "The 5GS registration result leaves out {}, so the UE is no longer registered there.",
                access_name(other)
            );
            ctx.note("Deregistered", "TS 24.501 5.5.1.2.4", text);
            self.mm.over_mut(other).state = State::Deregistered;
        }
        result != access_type_of(other)
    }

    fn store_t3502(&mut self, message: &Message) {
        self.mm.t3502_seconds = message.find(&T3502_VALUE).and_then(timer::seconds);
    }

    /// TS 24.501 5.4.4.3.
    pub(super) fn update_configuration(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        command: &Message,
    ) {
        self.store_configuration(path, command);
        if command.is_set(&ACKNOWLEDGEMENT_REQUESTED) {
            self.mm_send(ctx, path, CONFIGURATION_UPDATE_COMPLETE.build());
        }
    }

    fn store_configuration(&mut self, path: Path, message: &Message) {
        self.mm.guti = guti_in(message).or(self.mm.guti.take());
        let access = self.mm.over_mut(path);
        if let Some(list) = message.find(&TAI_LIST) {
            access.tais = tais(list);
        }
        if let Some(allowed) = message.find(&ALLOWED_NSSAI) {
            access.allowed_nssai =
                allowed.all(&S_NSSAI).into_iter().filter_map(Slice::read).collect();
        }
    }

    /// TS 24.501 5.5.1.2.5, and 5.5.1.2.7 d for the causes that it does not treat.
    pub(super) fn registration_rejected(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        reject: &Message,
    ) {
        use mm_cause::*;
        ctx.stop(&T3510, timer_key(path));
        self.store_t3502(reject);
        self.expect_release(ctx, path);
        let is_update = self.mm.is_registered(path);
        let clause = if is_update { "TS 24.501 5.5.1.3.5" } else { "TS 24.501 5.5.1.2.5" };
        if self.obey_cause(ctx, path, clause, reject) {
            return;
        }
        if let Some(
            SEMANTICALLY_INCORRECT_MESSAGE
            | INVALID_MANDATORY_INFORMATION
            | MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED
            | INFORMATION_ELEMENT_NON_EXISTENT_OR_NOT_IMPLEMENTED
            | PROTOCOL_ERROR_UNSPECIFIED,
        ) = reject.get(&MM_CAUSE)
        {
            self.mm.over_mut(path).registration_attempts = MOST_ATTEMPTS;
        }
        self.registration_failed(
            ctx,
            path,
            &format!("The AMF has rejected it with {}", cause_text(&MM_CAUSE, reject)),
        );
    }

    /// TS 24.501 5.5.1.2.7. A failed update is tried again when there is something to send.
    pub(super) fn registration_failed(&mut self, ctx: &mut Context<Ue>, path: Path, why: &str) {
        const CLAUSE: &str = "TS 24.501 5.5.1.2.7";
        let key = timer_key(path);
        ctx.stop(&T3510, key);
        let access = self.mm.over_mut(path);
        if access.state == (State::RegisteredInitiated { is_update: true }) {
            access.state = State::Registered;
            access.waiting.clear();
            return ctx.note("Registration failed", "TS 24.501 5.5.1.3.7", format!("{why}."));
        }
        access.state = State::Deregistered;
        access.registration_attempts = MOST_ATTEMPTS.min(access.registration_attempts + 1);
        let attempts = access.registration_attempts;
        if attempts < MOST_ATTEMPTS {
            ctx.note(
                "Registration failed",
                CLAUSE,
                format!(
                    "{why}. That was attempt {attempts} of 5, so the UE tries again after T3511."
                ),
            );
            return ctx.start(&T3511, key, move |ue, ctx| ue.may_register(ctx, path));
        }
        ctx.note(
            "Registration failed",
            CLAUSE,
            format!("{why}. The attempt counter is at 5, so the UE waits for T3502."),
        );
        self.mm.over_mut(path).last_visited = None;
        self.forget_identity_unless_in_use();
        let wait_ms = self.mm.t3502_seconds.map_or(T3502.ms, |seconds| seconds * 1000);
        ctx.start_for(&T3502, key, wait_ms, move |ue, ctx| {
            ue.mm.over_mut(path).registration_attempts = 0;
            ue.may_register(ctx, path);
        });
        self.path_failed(ctx, path);
    }

    /// Congestion, if the message says for how long.
    pub(super) fn back_off(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        message: &Message,
    ) -> bool {
        let seconds =
            message.find(&T3346_VALUE).and_then(timer::seconds).filter(|seconds| *seconds > 0);
        let Some(seconds) = seconds else { return false };
        ctx.start_for(&T3346, timer_key(path), seconds * 1000, move |ue, ctx| {
            ue.may_register(ctx, path)
        });
        true
    }
}

impl Slice {
    pub(in crate::net::ue) fn read(s_nssai: &Field) -> Option<Slice> {
        Some(Slice { sst: s_nssai.get(&SST)?, sd: s_nssai.get(&SD) })
    }

    pub(in crate::net::ue) fn field(self) -> Field {
        S_NSSAI.build().with(&SST, self.sst).maybe(&SD, self.sd)
    }
}
