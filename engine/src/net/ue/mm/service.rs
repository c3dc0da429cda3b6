//! The service request (TS 24.501 5.6.1), and NAS transport (5.4.5), which may need one first.

use handover_wire::nas5gs::*;
use handover_wire::{Field, Message};

use super::{State, T3346, T3517, T3525, T3540, timer_key};
use crate::net::nas_values;
use crate::net::ue::{EstablishmentCause, Path, Ue, cause_text};
use crate::sim::Context;

const MOST_ATTEMPTS: u8 = 5;

/// Why the UE asks for service (TS 24.501 5.6.1.1).
#[derive(Clone, Copy)]
enum Need {
    Signalling,
    Data { session: u64 },
    Paged,
}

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
        let backs_off = [&T3346, &T3525].iter().any(|timer| ctx.is_running(timer, timer_key(path)));
        if backs_off || !self.has_cell(ctx, path) {
            self.service_request_failed(ctx, path, "The UE has no cell, or has to back off");
        } else {
            self.request_service(ctx, path, Need::Signalling);
        }
    }

    /// Asks once on each connection, and not while another procedure runs or the UE backs off.
    pub(in crate::net::ue) fn mm_need_user_plane(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        session: u64,
    ) {
        let access = self.mm.over(path);
        let must_wait =
            [&T3346, &T3525, &T3540].iter().any(|timer| ctx.is_running(timer, timer_key(path)));
        if access.state == State::Registered && !must_wait && !access.woken.contains(&session) {
            self.request_service(ctx, path, Need::Data { session });
            self.mm.over_mut(path).woken.push(session);
        }
    }

    /// TS 24.501 5.6.2.2.1.
    pub(in crate::net::ue) fn mm_paged(&mut self, ctx: &mut Context<Ue>) {
        let state = self.mm.over(Path::Nr).state;
        if state != State::Registered {
            let why = format!("The UE is paged while it is in {}.", state.name());
            return ctx.note("Discarded", "TS 24.501 5.6.2.2.1", why);
        }
        ctx.stop(&T3346, timer_key(Path::Nr));
        self.request_service(ctx, Path::Nr, Need::Paged);
    }

    /// TS 24.501 4.5.6 and 4.7.2.2, by rules 1, 5, 9 and 8 of Table 4.5.2.2. A call that comes over from
    /// Wi-Fi ranks with paging, and every other service request counts as data, whatever its type.
    pub(super) fn establishment_cause(&self, path: Path, initial: &Message) -> EstablishmentCause {
        match initial.get(&SERVICE_TYPE) {
            Some(service_type::MOBILE_TERMINATED) => EstablishmentCause::MtAccess,
            _ if self.is_calling() && path == Path::Nr && self.ims_is_leaving_wlan() => {
                EstablishmentCause::MtAccess
            }
            _ if self.is_calling() => EstablishmentCause::MoVoiceCall,
            Some(_) => EstablishmentCause::MoData,
            None => EstablishmentCause::MoSignalling,
        }
    }

    pub(super) fn send_waiting(&mut self, ctx: &mut Context<Ue>, path: Path) {
        for transport in std::mem::take(&mut self.mm.over_mut(path).waiting) {
            self.mm_send(ctx, path, transport);
        }
    }

    /// TS 24.501 5.6.1.2.1.
    fn request_service(&mut self, ctx: &mut Context<Ue>, path: Path, need: Need) {
        let Some(s_tmsi) = self.mm.s_tmsi().filter(|_| self.is_in_registration_area(path)) else {
            let why = "The cell's tracking area is not one that the UE is registered in.";
            ctx.because("TS 24.501 5.5.1.3.2", why);
            return self.request_registration(ctx, path, true);
        };
        let (kind, with_data, why) = match need {
            Need::Signalling => {
                (service_type::SIGNALLING, None, "is in 5GMM-IDLE and has signalling to send")
            }
            Need::Data { session } => {
                (service_type::DATA, Some(session), "has data for a session without a user plane")
            }
            Need::Paged => (service_type::MOBILE_TERMINATED, None, "has been paged"),
        };
        ctx.because("TS 24.501 5.6.1.1", format!("The UE {why}."));
        let cleartext = SERVICE_REQUEST
            .build()
            .with(&SERVICE_TYPE, kind)
            .with(&NGKSI, self.mm.ngksi())
            .and(s_tmsi);
        let whole = cleartext
            .clone()
            .and_all(with_data.map(|session| status_of(&UPLINK_DATA_STATUS, [session])))
            .and(self.pdu_session_status(path));
        let access = self.mm.over_mut(path);
        (access.state, access.asked_while_connected) =
            (State::ServiceRequestInitiated, access.is_secure);
        self.start_guard_timer(ctx, path);
        self.send_initial(ctx, path, cleartext, whole);
    }

    /// TS 24.501 5.6.1.4.1.
    pub(super) fn service_accepted(&mut self, ctx: &mut Context<Ue>, path: Path, accept: &Message) {
        ctx.stop(&T3517, timer_key(path));
        let access = self.mm.over_mut(path);
        (access.state, access.service_attempts) = (State::Registered, 0);
        self.keep_sessions_listed_in(ctx, path, "TS 24.501 5.6.1.4.1", accept);
        for id in accept.find(&PDU_SESSION_REACTIVATION_RESULT).into_iter().flat_map(identities_in)
        {
            let why = format!("The network could not bring up the user plane of session {id}.");
            ctx.note("No user plane", "TS 24.501 5.6.1.4.1", why);
        }
        self.send_waiting(ctx, path);
    }

    /// TS 24.501 5.6.1.5.
    pub(super) fn service_rejected(&mut self, ctx: &mut Context<Ue>, path: Path, reject: &Message) {
        self.service_request_failed(
            ctx,
            path,
            &format!("The AMF has rejected it with {}", cause_text(&MM_CAUSE, reject)),
        );
        let is_treated = self.obey_cause(ctx, path, "TS 24.501 5.6.1.5", reject);
        if is_treated || !self.mm.over(path).asked_while_connected {
            self.expect_release(ctx, path);
        }
    }

    /// TS 24.501 5.6.1.7 a. Only a request from 5GMM-IDLE ends the connection, and one that answers
    /// paging is not counted.
    pub(super) fn service_request_timed_out(&mut self, ctx: &mut Context<Ue>, path: Path) {
        let access = self.mm.over_mut(path);
        if !access.asked_while_connected {
            let kind = access.initial_message.as_ref().and_then(|sent| sent.get(&SERVICE_TYPE));
            if kind != Some(service_type::MOBILE_TERMINATED) {
                access.service_attempts = access.service_attempts.saturating_add(1);
            }
            if access.service_attempts >= MOST_ATTEMPTS {
                ctx.start(&T3525, timer_key(path), |_, _| {});
            }
            self.release_connection(ctx, path);
        }
        self.service_request_failed(ctx, path, "T3517 has expired without an answer");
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
        clause: &'static str,
        accept: &Message,
    ) {
        let Some(active) = accept.find(&PDU_SESSION_STATUS).map(identities_in) else { return };
        for id in self.sessions.ids_on(path).into_iter().filter(|id| !active.contains(id)) {
            ctx.note(
                "Local release",
                clause,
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
        let payload = nas_values::read(ctx, &transport.get(&PAYLOAD_CONTAINER).unwrap_or_default());
        if transport.has(&MM_CAUSE) {
            self.sm_not_forwarded(ctx, &payload, &cause_text(&MM_CAUSE, transport));
        } else {
            self.sm_receive(ctx, path, &payload);
        }
    }
}
