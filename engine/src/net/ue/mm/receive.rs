//! What every 5GMM message goes through: the integrity check, and the error handling of TS 24.501 clause 7.

use handover_wire::nas::test_mode;
use handover_wire::nas5gs::*;
use handover_wire::{Fault, Kind, Message};

use super::State;
use crate::net::nas_security::Untrusted;
use crate::net::nas_values;
use crate::net::ue::{Path, Ue, cause_text};
use crate::sim::Context;

type Handler = fn(&mut Ue, &mut Context<Ue>, Path, &Message);

/// The states in which a message makes sense.
type Precondition = fn(State) -> bool;

const ALWAYS: Precondition = |_| true;
const REGISTERING: Precondition = |state| matches!(state, State::RegisteredInitiated { .. });
const REQUESTING_SERVICE: Precondition = |state| state == State::ServiceRequestInitiated;
const REGISTERED: Precondition = State::is_registered;

static HANDLERS: [(&Kind, Precondition, Handler); 11] = [
    (&AUTHENTICATION_REQUEST, ALWAYS, Ue::answer_challenge),
    (&AUTHENTICATION_REJECT, ALWAYS, Ue::authentication_rejected),
    (&IDENTITY_REQUEST, ALWAYS, Ue::identify),
    // It may come again, if REGISTRATION COMPLETE is lost.
    (
        &REGISTRATION_ACCEPT,
        |state| REGISTERING(state) || state == State::Registered,
        Ue::registration_accepted,
    ),
    (&REGISTRATION_REJECT, REGISTERING, Ue::registration_rejected),
    (&SERVICE_ACCEPT, REQUESTING_SERVICE, Ue::service_accepted),
    (&SERVICE_REJECT, REQUESTING_SERVICE, Ue::service_rejected),
    (&CONFIGURATION_UPDATE_COMMAND, REGISTERED, Ue::update_configuration),
    (&DEREGISTRATION_REQUEST_UE_TERMINATED, ALWAYS, Ue::deregistered_by_network),
    (&DL_NAS_TRANSPORT, REGISTERED, Ue::transport_received),
    (&MM_STATUS, ALWAYS, Ue::mm_status_received),
];

impl Ue {
    /// A NAS message has come over NR or NWu.
    pub(in crate::net::ue) fn mm_receive(&mut self, ctx: &mut Context<Ue>, path: Path, nas: &[u8]) {
        let message = nas_values::read(ctx, nas);
        let name = message.name();
        if !message.has(&MESSAGE_TYPE) {
            return ctx.note(
                "Discarded",
                "TS 24.501 7.2.1",
                "The NAS message has no message type that can be read.",
            );
        }
        if message.is(&SECURITY_MODE_COMMAND) && message.defect().is_none() {
            return self.security_mode_commanded(ctx, path, &message, nas);
        }
        match self.verify(path, nas) {
            Ok(()) if !is_ciphered(&message) && self.needs_security(path, &message) => {
                let why = format!("{name} is not ciphered, and has to be.");
                return ctx.note("Discarded", "TS 24.501 4.4.5", why);
            }
            Ok(()) => self.mm.over_mut(path).is_secure = true,
            Err(_) if !self.needs_security(path, &message) => {}
            Err(why) => {
                return ctx.note("Discarded", "TS 24.501 4.4.4.2", format!("{name} {why}."));
            }
        }
        if message.has(&test_mode::DISCRIMINATOR) {
            let reply = self.test_control(ctx, &message);
            return reply.into_iter().for_each(|reply| self.mm_send(ctx, path, reply));
        }
        let state = self.mm.over(path).state;
        let handler = HANDLERS.iter().find(|(kind, ..)| message.is(kind));
        let is_known = handler.is_some() || message.is(&SECURITY_MODE_COMMAND);
        let cause = match (handler, message.defect()) {
            _ if !is_known || message.has_fault(Fault::UnknownMessage) => {
                ctx.because(
                    "TS 24.501 7.4",
                    format!("The UE does not implement {name} in this direction."),
                );
                mm_cause::MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED
            }
            (Some((_, fits, handle)), None) if fits(state) => {
                return handle(self, ctx, path, &message);
            }
            (_, Some(defect)) if handler.is_none_or(|(_, fits, _)| fits(state)) => {
                ctx.because("TS 24.501 7.5.1", format!("{name} has a bad mandatory IE: {defect}."));
                mm_cause::INVALID_MANDATORY_INFORMATION
            }
            _ => {
                ctx.because("TS 24.501 7.4", format!("{name} makes no sense in {}.", state.name()));
                mm_cause::MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE
            }
        };
        self.send_mm_status(ctx, path, cause);
    }

    pub(super) fn send_mm_status(&mut self, ctx: &mut Context<Ue>, path: Path, cause: u64) {
        self.mm_send(ctx, path, MM_STATUS.build().with(&MM_CAUSE, cause));
    }

    fn needs_security(&self, path: Path, message: &Message) -> bool {
        self.mm.over(path).is_secure || !may_precede_security(message)
    }

    fn verify(&mut self, path: Path, nas: &[u8]) -> Result<(), Untrusted> {
        self.mm.security_over_mut(path).ok_or(Untrusted::Unprotected)?.verify(path.access(), nas)
    }

    fn mm_status_received(&mut self, ctx: &mut Context<Ue>, _: Path, status: &Message) {
        let cause = cause_text(&MM_CAUSE, status);
        ctx.note(
            "Status noted",
            "TS 24.501 5.4.6.2",
            format!("The AMF reports {cause}. That changes no state."),
        );
    }
}

/// Under the null algorithm it is the header that counts.
fn is_ciphered(message: &Message) -> bool {
    use security_header_type::{CIPHERED, CIPHERED_NEW_CONTEXT};
    matches!(message.get(&SECURITY_HEADER_TYPE), Some(CIPHERED | CIPHERED_NEW_CONTEXT))
}

/// TS 24.501 4.4.4.2, which excepts the rejects with these causes.
fn may_precede_security(message: &Message) -> bool {
    message.is(&AUTHENTICATION_REQUEST)
        || message.is(&AUTHENTICATION_REJECT)
        || message.is(&REGISTRATION_REJECT)
            && !matches!(message.get(&MM_CAUSE), Some(76 | 78 | 81 | 82))
        || message.is(&SERVICE_REJECT) && !matches!(message.get(&MM_CAUSE), Some(76 | 78))
        || message.is(&IDENTITY_REQUEST) && message.get(&IDENTITY_TYPE) == Some(identity_type::SUCI)
}
