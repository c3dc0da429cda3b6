//! What every 5GMM message goes through: integrity (TS 24.501 4.4.4.3), the error handling of clause 7,
//! and retransmission.

use handover_wire::nas5gs::*;
use handover_wire::{Fault, Field, Kind, Message, ngap};

use super::connection::ConnectionState;
use super::registration::Stage;
use super::{Amf, value_name};
use crate::net::nas_security::Untrusted;
use crate::net::nas_values;
use crate::sim::{Context, Timer};
use crate::trace::Table;

pub(super) const INTEGRITY: &str = "TS 24.501 4.4.4.3";
const TIMERS: &str = "TS 24.501 10.2";
pub(super) static T3550: Timer = Timer::new("T3550", 6000, TIMERS);
pub(super) static T3560: Timer = Timer::new("T3560", 6000, TIMERS);
pub(super) static T3570: Timer = Timer::new("T3570", 6000, TIMERS);
const RETRANSMISSIONS: u8 = 4;
/// The messages that open a connection.
static INITIAL: [&Kind; 3] =
    [&REGISTRATION_REQUEST, &SERVICE_REQUEST, &DEREGISTRATION_REQUEST_UE_ORIGINATING];

type Handler = fn(&mut Amf, &mut Context<Amf>, u64, &Message);

/// The stage of the connection's registration, if any, at which a message makes sense.
type Precondition = fn(Option<&Stage>) -> bool;

const ALWAYS: Precondition = |_| true;
const CHALLENGED: Precondition = |stage| matches!(stage, Some(Stage::Challenged(_)));
const COMMANDED: Precondition =
    |stage| matches!(stage, Some(Stage::SecurityMode { .. } | Stage::EpsAlgorithms));
const SETTLED: Precondition = |stage| matches!(stage, None | Some(Stage::Accepted));

/// Each message, whether it may come before the secure exchange is established, and when it makes sense.
static HANDLERS: [(&Kind, bool, Precondition, Handler); 13] = [
    (&REGISTRATION_REQUEST, true, ALWAYS, Amf::registration_requested),
    (&IDENTITY_RESPONSE, true, |stage| matches!(stage, Some(Stage::Identifying)), Amf::identified),
    (&AUTHENTICATION_RESPONSE, true, CHALLENGED, Amf::challenge_answered),
    (&AUTHENTICATION_FAILURE, true, CHALLENGED, Amf::challenge_refused),
    (&SECURITY_MODE_COMPLETE, false, COMMANDED, Amf::security_mode_completed),
    (&SECURITY_MODE_REJECT, true, COMMANDED, Amf::security_mode_rejected),
    (
        &REGISTRATION_COMPLETE,
        false,
        |stage| matches!(stage, Some(Stage::Accepted)),
        Amf::registration_completed,
    ),
    (&DEREGISTRATION_REQUEST_UE_ORIGINATING, true, ALWAYS, Amf::deregistration_requested),
    (&SERVICE_REQUEST, true, SETTLED, Amf::service_requested),
    (&UL_NAS_TRANSPORT, false, SETTLED, Amf::transport_received),
    (&MM_STATUS, false, ALWAYS, Amf::status_received),
    (&ACTIVATE_TEST_MODE_COMPLETE, false, ALWAYS, Amf::test_command_completed),
    (&CLOSE_UE_TEST_LOOP_COMPLETE, false, ALWAYS, Amf::test_command_completed),
];

impl Amf {
    /// The first message of a connection says by its identity and ngKSI which keys protect it.
    pub(super) fn initial_nas_received(&mut self, ctx: &mut Context<Amf>, id: u64, n2: &Message) {
        let bytes = n2.get(&ngap::NAS_PDU).unwrap_or_default();
        let message = nas_values::read(ctx, &bytes);
        if INITIAL.contains(&message.kind) {
            if self.names_current_keys(&message) && self.verify(id, &message, &bytes).is_ok() {
                self.adopt(ctx, id);
            }
            self.dispatch(ctx, id, &message);
        } else {
            ctx.note(
                "Discarded",
                INTEGRITY,
                format!("{} cannot open a connection.", message.name()),
            );
        }
        let is_unused = self.connections.get(&id).is_some_and(|connection| {
            connection.state == ConnectionState::NasOnly
                && connection.registration.is_none()
                && !connection.is_secure
        });
        if is_unused {
            self.release(ctx, id, ngap::nas_cause::UNSPECIFIED);
        }
    }

    pub(super) fn nas_received(&mut self, ctx: &mut Context<Amf>, id: u64, n2: &Message) {
        let bytes = n2.get(&ngap::NAS_PDU).unwrap_or_default();
        let message = nas_values::read(ctx, &bytes);
        let name = message.name();
        let Some(connection) = self.connections.get(&id) else { return };
        if connection.state == ConnectionState::Releasing {
            let why = format!("{name} has come over a connection that is being released.");
            return ctx.note("Discarded", "TS 23.502 4.2.6", why);
        }
        let is_exempt = !connection.is_secure
            && HANDLERS.iter().any(|(kind, is_exempt, ..)| *is_exempt && message.is(kind));
        match self.verify(id, &message, &bytes) {
            Err(why) if !is_exempt => ctx.note("Discarded", INTEGRITY, format!("{name} {why}.")),
            _ => self.dispatch(ctx, id, &message),
        }
    }

    fn names_current_keys(&self, message: &Message) -> bool {
        temporary_identity(message).is_some_and(|identity| self.ue.is_known_as(identity))
            && message.get(&TSC) == Some(context_type::NATIVE)
            && self.ue.security.as_ref().map(|security| security.ksi) == message.get(&NGKSI)
    }

    /// SECURITY MODE COMPLETE comes under the keys that the command names.
    fn verify(&mut self, id: u64, message: &Message, bytes: &[u8]) -> Result<(), Untrusted> {
        let access = self.access_of(id).ok_or(Untrusted::Unprotected)?;
        if message.is(&SECURITY_MODE_COMPLETE)
            && let Some(Stage::SecurityMode { security, .. }) = self.stage_mut(id)
        {
            return security.verify(access, bytes);
        }
        self.security_of(id).ok_or(Untrusted::Unprotected)?.verify(access, bytes)
    }

    fn dispatch(&mut self, ctx: &mut Context<Amf>, id: u64, message: &Message) {
        let name = message.name();
        if !message.has(&MESSAGE_TYPE) {
            let why = "The NAS message has no message type that can be read.";
            return ctx.note("Discarded", "TS 24.501 7.2.1", why);
        }
        let handler = HANDLERS.iter().find(|(kind, ..)| message.is(kind));
        let handler = handler.filter(|_| !message.has_fault(Fault::UnknownMessage));
        let Some((_, _, fits, handle)) = handler else {
            ctx.because("TS 24.501 7.4", format!("The AMF does not implement {name} from a UE."));
            return self.send_status(
                ctx,
                id,
                mm_cause::MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED,
            );
        };
        if !fits(self.stage_mut(id).as_deref()) {
            // The network's reaction is left to the implementation.
            let why = format!("{name} fits no procedure that is under way.");
            return ctx.note("Discarded", "TS 24.501 7.4", why);
        }
        let may_hold_itself = INITIAL.contains(&message.kind)
            && self.connections.get(&id).is_some_and(|own| own.is_secure);
        let whole = may_hold_itself.then(|| contained(ctx, message, message)).flatten();
        let message = whole.as_ref().unwrap_or(message);
        let Some(defect) = message.defect() else { return handle(self, ctx, id, message) };
        let (why, cause) = (
            format!("{name} has a bad mandatory IE: {defect}."),
            mm_cause::INVALID_MANDATORY_INFORMATION,
        );
        if message.is(&REGISTRATION_REQUEST) {
            ctx.because("TS 24.501 5.5.1.2.8", why);
            self.reject_registration(ctx, id, cause);
        } else if message.is(&SERVICE_REQUEST) {
            ctx.because("TS 24.501 5.6.1.8", why);
            self.reject_service(ctx, id, message, cause);
        } else {
            ctx.because("TS 24.501 7.5.1", why);
            self.send_status(ctx, id, cause);
        }
    }

    fn status_received(&mut self, ctx: &mut Context<Amf>, _: u64, status: &Message) {
        let why = format!("The UE reports {}. That changes no state.", cause_text(status));
        ctx.note("Status noted", "TS 24.501 5.4.6.3", why);
    }

    pub(super) fn send_status(&mut self, ctx: &mut Context<Amf>, id: u64, cause: u64) {
        self.send_nas(ctx, id, MM_STATUS.build().with(&MM_CAUSE, cause));
    }

    /// The allowed NSSAI travels beside REGISTRATION ACCEPT (TS 23.502 4.2.2.2.2, step 21).
    pub(super) fn send_nas(&mut self, ctx: &mut Context<Amf>, id: u64, message: Message) {
        let accepted = self.access_of(id).filter(|_| message.is(&REGISTRATION_ACCEPT));
        let nas = self.protect(ctx, id, message);
        let transport = ngap::DOWNLINK_NAS_TRANSPORT.build().with(&ngap::NAS_PDU, &nas);
        self.send_n2(ctx, id, transport.and_all(accepted.map(|access| self.allowed_nssai(access))));
    }

    /// A message's bytes: plain until the secure exchange is established (TS 24.501 4.4.2.5).
    pub(super) fn protect(&mut self, ctx: &mut Context<Amf>, id: u64, message: Message) -> Vec<u8> {
        use security_header_type::{CIPHERED, INTEGRITY_NEW_CONTEXT};
        let Some(connection) = self.connections.get(&id) else { return Vec::new() };
        let (access, is_secure) = (connection.access(), connection.is_secure);
        let is_command = message.is(&SECURITY_MODE_COMMAND);
        let header = if is_command { INTEGRITY_NEW_CONTEXT } else { CIPHERED };
        if is_command && let Some(Stage::SecurityMode { security, .. }) = self.stage_mut(id) {
            return security.protect(ctx, access, message.with(&SECURITY_HEADER_TYPE, header));
        }
        match self.security_of(id).filter(|_| is_secure) {
            Some(security) => {
                security.protect(ctx, access, message.with(&SECURITY_HEADER_TYPE, header))
            }
            None => ctx.encode(&message),
        }
    }

    /// Sends a message until `timer` is stopped, five times at most.
    pub(super) fn send_guarded(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        timer: &'static Timer,
        message: Message,
    ) {
        self.attempt(ctx, id, timer, message, RETRANSMISSIONS);
    }

    fn attempt(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        timer: &'static Timer,
        message: Message,
        retransmissions_left: u8,
    ) {
        self.send_nas(ctx, id, message.clone());
        ctx.start(timer, id, move |amf, ctx| {
            let name = message.name();
            if let Some(left) = retransmissions_left.checked_sub(1) {
                ctx.because(TIMERS, format!("{name} has had no answer, so it is sent again."));
                return amf.attempt(ctx, id, timer, message, left);
            }
            ctx.note(
                "Procedure aborted",
                TIMERS,
                format!("{name} has gone unanswered five times."),
            );
            // After REGISTRATION ACCEPT the UE counts as registered all the same (TS 24.501 5.5.1.2.8).
            if message.is(&REGISTRATION_ACCEPT) {
                amf.end_registration(ctx, id);
            } else {
                amf.release(ctx, id, ngap::nas_cause::UNSPECIFIED);
            }
        });
    }
}

/// The 5G-GUTI or 5G-S-TMSI by which an initial message names its sender.
pub(super) fn temporary_identity(message: &Message) -> Option<&Field> {
    message.find(&GUTI).or_else(|| message.find(&S_TMSI))
}

/// The whole initial message in `carrier`'s container, which takes the place of the `cleartext` one.
pub(super) fn contained(
    ctx: &mut Context<Amf>,
    carrier: &Message,
    cleartext: &Message,
) -> Option<Message> {
    let whole = nas_values::read(ctx, &carrier.get(&NAS_MESSAGE_CONTAINER)?);
    if !whole.is(cleartext.kind) {
        return None;
    }
    let wrapping = [&SECURITY_HEADER.def, &NAS_MESSAGE_CONTAINER.def];
    let differing = cleartext
        .children
        .iter()
        .filter(|ie| !wrapping.contains(&ie.def) && !whole.children.contains(ie));
    let names = Table::cell(differing.map(Field::name));
    if !names.is_empty() {
        let why = format!(
            "The AMF acts on the {} in the NAS message container, not on the cleartext one. They differ in: {names}.",
            whole.name()
        );
        ctx.note("Container prevails", "TS 24.501 4.4.6", why);
    }
    Some(whole)
}

pub(super) fn cause_text(message: &Message) -> String {
    let cause = message.get(&MM_CAUSE).unwrap_or(mm_cause::PROTOCOL_ERROR_UNSPECIFIED);
    format!("#{cause} \"{}\"", value_name(&MM_CAUSE, cause))
}
