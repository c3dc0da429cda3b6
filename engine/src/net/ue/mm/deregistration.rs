//! The ways out of 5GS: de-registration (TS 24.501 5.5.2), and the causes that turn a UE away.

use handover_wire::Message;
use handover_wire::nas5gs::*;

use super::{
    PATHS, State, T3346, T3502, T3511, T3520, T3540, access_name, access_type_of, stop_guard_timer,
    timer_key,
};
use crate::net::ue::{Path, Ue, cause_text};
use crate::sim::Context;

impl Ue {
    /// TS 24.501 5.5.2.2.1. After a switch-off there is no answer to wait for.
    pub(in crate::net::ue) fn mm_switch_off(&mut self, ctx: &mut Context<Ue>) {
        for path in PATHS {
            let is_reachable = self.mm.over(path).is_connected || self.has_cell(ctx, path);
            if self.mm.is_registered(path) && is_reachable {
                let request = DEREGISTRATION_REQUEST_UE_ORIGINATING
                    .build()
                    .with(&DEREGISTRATION_TYPE, access_type_of(path))
                    .with(&SWITCH_OFF, true)
                    .with(&NGKSI, self.mm.ngksi())
                    .and(MOBILE_IDENTITY.build().and(self.mm.identity()));
                self.send_initial(ctx, path, request.clone(), request);
            }
            self.deregister_locally(ctx, path);
            for timer in [&T3346, &T3502, &T3511] {
                ctx.stop(timer, timer_key(path));
            }
            let access = self.mm.over_mut(path);
            (access.barred, access.registration_attempts) = (None, 0);
        }
    }

    /// TS 24.501 5.5.2.3.2.
    pub(super) fn deregistered_by_network(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        request: &Message,
    ) {
        const CLAUSE: &str = "TS 24.501 5.5.2.3.2";
        let named = request.get(&DEREGISTRATION_TYPE).unwrap_or_default();
        self.mm_send(ctx, path, DEREGISTRATION_ACCEPT_UE_TERMINATED.build());
        for path in PATHS {
            if named & access_type_of(path) == 0 || !self.mm.is_registered(path) {
                continue;
            }
            ctx.note(
                "Deregistered",
                CLAUSE,
                format!(
                    "The network has ended the registration for {}, and its sessions.",
                    access_name(path)
                ),
            );
            self.deregister_locally(ctx, path);
            if request.is_set(&RE_REGISTRATION_REQUIRED) {
                self.register_again(ctx, path);
            } else {
                self.obey_cause(ctx, path, CLAUSE, request);
            }
        }
    }

    /// Acts on the 5GMM causes that the rejects and de-registration treat alike. False for any other.
    pub(super) fn obey_cause(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        clause: &'static str,
        message: &Message,
    ) -> bool {
        use mm_cause::*;
        let (cause, access) = (cause_text(&MM_CAUSE, message), access_name(path));
        let was_registered = self.mm.is_registered(path);
        match message.get(&MM_CAUSE).unwrap_or(PROTOCOL_ERROR_UNSPECIFIED) {
            ILLEGAL_UE | ILLEGAL_ME | SERVICES_NOT_ALLOWED => {
                ctx.note("USIM invalid", clause, format!("After {cause} the UE does not use the USIM for 5GS until it is switched off."));
                self.invalidate_usim(ctx);
            }
            // There is one PLMN, with one tracking area for each access, so none is left to try.
            PLMN_NOT_ALLOWED
            | TRACKING_AREA_NOT_ALLOWED
            | ROAMING_NOT_ALLOWED_IN_THIS_TRACKING_AREA
            | NO_SUITABLE_CELLS_IN_TRACKING_AREA
            | N1_MODE_NOT_ALLOWED
            | NO_NETWORK_SLICES_AVAILABLE
            | SERVING_NETWORK_NOT_AUTHORIZED => {
                ctx.note(
                    "Access barred",
                    clause,
                    format!("After {cause} the UE does not try {access} again."),
                );
                self.bar(ctx, path, &cause);
            }
            NON_3GPP_ACCESS_TO_5GCN_NOT_ALLOWED if path == Path::N3iwf => {
                ctx.note(
                    "Access barred",
                    clause,
                    format!("After {cause} the UE does not try {access} again."),
                );
                self.bar(ctx, path, &cause);
            }
            code @ (UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK | IMPLICITLY_DE_REGISTERED)
                if was_registered =>
            {
                ctx.note(
                    "Deregistered",
                    clause,
                    format!("After {cause} the UE registers afresh for {access}."),
                );
                if code == UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK {
                    self.mm.forget_identity();
                }
                self.deregister_locally(ctx, path);
                self.register_again(ctx, path);
            }
            CONGESTION if self.back_off(ctx, path, message) => {
                ctx.note("Backing off", clause, format!("After {cause} the UE waits for T3346."));
                self.mm.over_mut(path).state =
                    if was_registered { State::Registered } else { State::Deregistered };
                self.abort_transactions(ctx, path);
                self.path_failed(ctx, path);
            }
            _ => return false,
        }
        true
    }

    pub(super) fn invalidate_usim(&mut self, ctx: &mut Context<Ue>) {
        for path in PATHS {
            self.bar(ctx, path, "the USIM is invalid");
        }
    }

    pub(super) fn bar(&mut self, ctx: &mut Context<Ue>, path: Path, why: &str) {
        let access = self.mm.over_mut(path);
        (access.barred, access.last_visited) = (Some(why.to_owned()), None);
        self.deregister_locally(ctx, path);
        self.forget_identity_unless_in_use();
        self.path_failed(ctx, path);
    }

    /// The 5G-GUTI and the keys serve both accesses.
    pub(in crate::net::ue) fn forget_identity_unless_in_use(&mut self) {
        if !PATHS.into_iter().any(|path| self.mm.is_registered(path)) {
            self.mm.forget_identity();
        }
    }

    /// As soon as the connection is released, by the network or after T3540 (TS 24.501 5.3.1.3).
    fn register_again(&mut self, ctx: &mut Context<Ue>, path: Path) {
        let access = self.mm.over_mut(path);
        access.must_register = true;
        if access.is_connected {
            ctx.start(&T3540, timer_key(path), move |ue, ctx| ue.release_connection(ctx, path));
        } else {
            self.enter_idle(ctx, path);
        }
    }

    fn deregister_locally(&mut self, ctx: &mut Context<Ue>, path: Path) {
        stop_guard_timer(ctx, path);
        ctx.stop(&T3520, timer_key(path));
        let access = self.mm.over_mut(path);
        (access.state, access.service_attempts) = (State::Deregistered, 0);
        access.waiting.clear();
        access.tais.clear();
        self.abort_transactions(ctx, path);
        for id in self.sessions.ids_on(path) {
            self.session_released(ctx, id, path);
        }
    }
}
