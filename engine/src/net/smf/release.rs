//! Releasing one leg after a handover, or the whole session (TS 23.502 4.3.4.2).

use std::mem;

use handover_wire::gtpv2::cause;
use handover_wire::nas5gs::{self, sm_cause};
use handover_wire::{Message, ngap, sbi};

use super::agenda::{Awaited, Procedure, Step};
use super::leg::{Leg, LegKind, Role};
use super::n2::{self, Transfer};
use super::session::Session as S;
use super::sm_context::updated;
use super::{Compliance, Ctx, GUIDE, listed, n1, named};
use crate::net::{service, steering};
use crate::sim::{Access, Incoming, Timer};

static T3592: Timer = Timer::new("T3592", 16_000, "TS 24.501 6.3.3.5");
const CLAUSE: &str = "TS 23.502 4.3.4.2";

/// What every release ends with, once the access side has been dealt with.
static CLOSE: Procedure = Procedure {
    name: "session release",
    steps: &[S::notify_released, S::release_charging, S::delete_policy, S::deregister],
};

impl S {
    /// The UPF's session goes first; then `tell` deals with the access side.
    pub fn release(&mut self, tell: Step) {
        self.is_ending = true;
        self.begin(&CLOSE);
        self.insert(&[S::delete_n4, S::release_other_legs, tell]);
    }

    /// Without a word to the UE, where it has no session or has asked for another in its place.
    pub fn release_locally(&mut self) {
        self.release(S::release_leg_unawaited);
    }

    pub fn release_after_failure(&mut self) {
        // Only a leg in 5GS can tell the UE that the whole of an MA PDU session ends.
        if !self.leg.kind().is_5gs() {
            self.turn_to(steering::other(self.leg.kind().side()));
        }
        if self.leg.request.is_some() || !self.leg.kind().is_5gs() {
            return self.release_locally();
        }
        self.release(|session, ctx| {
            let command = session.release_command(sm_cause::NETWORK_FAILURE);
            session.command_release(ctx, Some(command));
        });
    }

    /// A new session cannot have the identity of an old one, so its request waits until that is gone.
    pub fn make_way(&mut self, ctx: &mut Ctx, clause: &'static str, incoming: Incoming) {
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        let text = format!(
            "The request is for a new session, not for a handover, and it collides with PDU session \
             {} ({}). That one is released first.",
            self.id(),
            listed(self.addresses()),
        );
        ctx.note("Session replaced", clause, text);
        // The AMF that asks has replaced its own context, and a notification would hit the new one.
        let uri = incoming.message.get(&sbi::SM_CONTEXT_STATUS_URI);
        self.sm_context.take_if(|context| Some(&context.status_uri) == uri.as_ref());
        self.hold(incoming);
        self.release_locally();
    }

    /// Steps 1a and 3a; TS 24.501 6.4.3.3.
    pub fn release_for_ue(&mut self, ctx: &mut Ctx, incoming: Incoming, request: &Message) {
        if self.awaits(Awaited::ReleaseComplete) {
            ctx.note("Discarded", "TS 24.501 6.3.3.5", "The session is being released already.");
            return ctx.respond(incoming.request, updated());
        }
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        ctx.because(CLAUSE, format!("The UE asks for the release of PDU session {}.", self.id()));
        self.owe(&incoming);
        self.leg.request = Some(request.root.clone());
        self.release(|session, ctx| {
            let (kind, cause) =
                (&nas5gs::PDU_SESSION_RELEASE_COMMAND, sm_cause::REGULAR_DEACTIVATION);
            let command =
                session.leg.request.take().map(|request| n1::answer(kind, &request, cause));
            session.command_release(ctx, command);
        });
    }

    /// Steps 1c and 3c, or 1f and 3d.
    pub fn release_for_amf(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        let is_update = incoming.message.is(&sbi::UPDATE_SM_CONTEXT_REQUEST);
        let cause = incoming.message.get(&sbi::SM_CAUSE);
        let is_duplicate = cause == Some(sbi::sm_cause::REL_DUE_TO_DUPLICATE_SESSION_ID);
        let cause = listed(cause.map(|cause| named(&sbi::SM_CAUSE, cause)));
        if self
            .second_leg()
            .is_some_and(|second| second.kind().is_5gs() != self.leg.kind().is_5gs())
            && !is_update
        {
            // The leg in EPS is not the AMF's to release.
            if !self.leg.kind().is_5gs() {
                self.turn(ctx);
            }
            self.sm_context = None;
            self.leg.deactivate();
            self.release_one_leg(ctx);
            return ctx.respond(incoming.request, acknowledgement(incoming.message.kind));
        }
        if !self.leg.kind().is_5gs() {
            let why =
                format!("The session is on the {}, so only its SM context goes.", self.leg.kind());
            ctx.because(CLAUSE, why);
            ctx.respond(incoming.request, acknowledgement(incoming.message.kind));
            self.sm_context.take_if(|_| !is_update);
            return self
                .begin(&Procedure { name: "SM context release", steps: &[S::notify_released] });
        }
        ctx.because(
            CLAUSE,
            format!("The AMF has PDU session {} released (cause: {cause}).", self.id()),
        );
        self.owe(&incoming);
        self.release(match (is_update, is_duplicate) {
            (true, true) => |session, ctx| session.command_release(ctx, None),
            (true, false) => |session, ctx| {
                let command = session.release_command(sm_cause::REGULAR_DEACTIVATION);
                session.command_release(ctx, Some(command));
            },
            (false, _) => |session, ctx| {
                session.sm_context = None;
                if let Some(owed) = session.agenda.owed.take() {
                    ctx.respond(owed.request, acknowledgement(owed.kind));
                }
            },
        });
    }

    fn release_command(&self, cause: u64) -> Message {
        let command = nas5gs::PDU_SESSION_RELEASE_COMMAND.build();
        command.with(&nas5gs::PDU_SESSION_ID, self.id()).with(&nas5gs::SM_CAUSE, cause)
    }

    /// Step 3: in the answer that the AMF is owed, or else in a request of the SMF's own.
    fn command_release(&mut self, ctx: &mut Ctx, command: Option<Message>) {
        let cause = ngap::NAS_CAUSE.of(ngap::nas_cause::NORMAL_RELEASE);
        let transfer = self.leg.has_n2_resources().then(|| Transfer::release(cause));
        if transfer.is_some() {
            self.expect_n2(ctx, Awaited::ReleaseResponse);
        }
        if let Some(owed) = self.agenda.owed.take() {
            let response = n2::attach(ctx, updated(), command.as_ref(), transfer);
            ctx.respond(owed.request, response);
        } else {
            let request = self.n1n2(ctx, command.as_ref(), transfer);
            self.transfer(ctx, request);
        }
        if let Some(command) = command {
            self.supervise(ctx, Awaited::ReleaseComplete, &T3592, command, 0);
        }
    }

    pub fn release_leg_unawaited(&mut self, ctx: &mut Ctx) {
        self.release_n2_unawaited(ctx);
        if let Some((to, request)) = self.leg.deletion_request(None) {
            ctx.request(to, request, |_, _, _| {});
        }
    }

    fn release_other_legs(&mut self, ctx: &mut Ctx) {
        for mut leg in mem::take(&mut self.other_legs) {
            mem::swap(&mut self.leg, &mut leg);
            self.release_leg_unawaited(ctx);
            self.leg = leg;
        }
    }

    /// The new leg has come to nothing, and its requester knows.
    pub fn withdraw_leg(&mut self, ctx: &mut Ctx) {
        if self.leg.role == Role::Target {
            self.cancel_handover()
        } else if !self.release_one_leg(ctx) {
            self.release_locally()
        }
    }

    /// Goes back to the leg that the handover started from.
    pub fn release_target(&mut self, ctx: &mut Ctx) {
        let Some(source) = self.other_legs.pop() else { return };
        let (from, to) = (source.kind(), self.leg.kind());
        let text = format!("The leg on the {to} is given up, and the session stays on the {from}.");
        ctx.note("Handover cancelled", "", text);
        self.release_leg_unawaited(ctx);
        self.leg = source;
        self.charging.cancel_detection(self.leg.place.clone());
        if to.is_5gs() && !self.legs().any(|leg| leg.kind().is_5gs()) {
            self.notify_status(ctx, Some(sbi::sm_cause::PDU_SESSION_HAND_OVER_FAILURE));
        }
    }

    /// Releases the leg that the session has left. Its address, policy and charging all stay.
    pub fn release_source(&mut self, ctx: &mut Ctx) {
        let Some(source) = self.other_legs.iter().find(|leg| leg.role == Role::Source) else {
            return;
        };
        let (from, to) = (source.kind(), self.leg.kind());
        let clause = match (from, to) {
            (LegKind::N3iwf, LegKind::Nr) => "TS 23.502 4.9.2.1",
            (LegKind::Nr, LegKind::N3iwf) => "TS 23.502 4.9.2.2",
            (LegKind::Nr | LegKind::N3iwf, LegKind::S2b) => "TS 23.502 4.11.4.2",
            (LegKind::Nr, LegKind::S5) => "TS 23.502 4.11.2.2",
            (LegKind::S2b, _) => "TS 23.402 7.9.2",
            (LegKind::S5, LegKind::S2b) => "TS 23.402 8.6.2.1",
            (LegKind::S5, LegKind::Nr) => "TS 23.502 4.11.2.3",
            (LegKind::S5, _) => "TS 23.502 4.11.3.1",
            _ => "TS 23.502 4.11.3.2",
        };
        if let Some((peer, request)) = source.deletion_request(deletion_cause(source, &self.leg)) {
            ctx.because(
                clause,
                format!("The session is on the {to}, so its bearers at the {from} go."),
            );
            self.ask(ctx, peer, request, |_, _, _| {});
        } else if source.has_n2_resources() {
            let why = format!(
                "The user plane on the {from} is still up, so its resources are released over N2. \
                 The session goes on, so the UE is sent no release command."
            );
            ctx.because(clause, why);
            let cause = ngap::radio_network_cause::RELEASE_DUE_TO_CN_DETECTED_MOBILITY;
            let request =
                self.n2_release(ctx, from, Transfer::release(ngap::RADIO_NETWORK_CAUSE.of(cause)));
            self.expect_n2(ctx, Awaited::ReleaseResponse);
            self.transfer(ctx, request);
        } else {
            let text =
                format!("The user plane on the {from} is down, so there is nothing to release.");
            ctx.note("Source release skipped", clause, text);
        }
        self.insert(&[S::forget_source]);
    }

    fn forget_source(&mut self, ctx: &mut Ctx) {
        let source = self.other_legs.extract_if(.., |leg| leg.role == Role::Source).next();
        // An MA PDU session that is handed over as a whole leaves two legs.
        self.insert(&[S::release_source]);
        if !source.is_some_and(|leg| leg.kind().is_5gs())
            || self.legs().any(|leg| leg.kind().is_5gs())
        {
            return;
        }
        if self.leg.kind() == LegKind::S2b && self.config.compliance == Compliance::December2018 {
            let text = "The compliance profile is 15.4.0, which has no notification for a session \
                        that has left 5GS. So the AMF keeps its SM context.";
            return ctx.note("No status notification", GUIDE, text);
        }
        ctx.because(
            if self.leg.kind() == LegKind::S5 {
                "TS 23.502 4.11.2.2"
            } else {
                "TS 23.502 4.11.4.2"
            },
            "The session has left 5GS, so the AMF's SM context goes.",
        );
        self.notify_status(ctx, Some(sbi::sm_cause::PDU_SESSION_HANDED_OVER));
    }

    /// Step 11.
    pub fn notify_released(&mut self, ctx: &mut Ctx) {
        self.notify_status(ctx, None);
    }

    /// TS 29.502 5.2.2.5.
    fn notify_status(&mut self, ctx: &mut Ctx, cause: Option<u64>) {
        let Some(context) = self.sm_context.take().filter(|context| context.is_created) else {
            return;
        };
        let request = sbi::callback(&sbi::SM_CONTEXT_STATUS_NOTIFY_REQUEST, &context.status_uri)
            .with(&sbi::RESOURCE_STATUS, sbi::resource_status::RELEASED)
            .maybe(&sbi::SM_CAUSE, cause);
        self.ask(ctx, service::peer_of(&context.status_uri), request, |_, _, _| {});
    }
}

fn acknowledgement(request: &handover_wire::Kind) -> Message {
    sbi::response_to(request).map_or_else(updated, |kind| kind.build())
}

/// TS 29.274 Table 7.2.9.2-1.
fn deletion_cause(source: &Leg, target: &Leg) -> Option<u64> {
    match [source, target].map(|leg| leg.kind().access() == Access::Wlan) {
        [false, true] => Some(cause::RAT_CHANGED_FROM_3GPP_TO_NON_3GPP),
        [true, false] => Some(cause::ACCESS_CHANGED_FROM_NON_3GPP_TO_3GPP),
        [false, false] => Some(cause::EPS_TO_5GS_MOBILITY),
        [true, true] => None,
    }
}
