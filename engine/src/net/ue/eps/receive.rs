//! What the UE checks before it acts on an EPS NAS message (TS 24.301 4.4.4.2 and clause 7).

use handover_wire::nas::test_mode;
use handover_wire::naseps::*;
use handover_wire::{Fault, Kind, Message};

use super::EmmState;
use crate::net::eps_nas;
use crate::net::nas_security::Untrusted;
use crate::net::ue::{Ue, cause_text};
use crate::sim::{Access, Context};

/// Whether the UE may act on it before the secure exchange of NAS messages is established.
fn needs_no_protection(message: &Message) -> bool {
    let is = |kind| message.is(kind);
    let is_reject = is(&ATTACH_REJECT) || is(&TRACKING_AREA_UPDATE_REJECT) || is(&SERVICE_REJECT);
    is(&AUTHENTICATION_REQUEST)
        || is(&AUTHENTICATION_REJECT)
        || is(&DETACH_ACCEPT)
        || is(&IDENTITY_REQUEST) && message.get(&IDENTITY_TYPE) == Some(identity_type::IMSI)
        || is_reject
            && !matches!(message.get(&EMM_CAUSE), Some(emm_cause::NOT_AUTHORIZED_FOR_THIS_CSG | 78))
}

impl Ue {
    pub(in crate::net::ue) fn eps_receive(&mut self, ctx: &mut Context<Ue>, nas: &[u8]) {
        let message = eps_nas::decode(nas);
        let Some(connection) = &mut self.eps.connection else {
            return ctx.note(
                "Discarded",
                "TS 24.301 5.3.1",
                "The UE has no NAS signalling connection.",
            );
        };
        if message.is(&SECURITY_MODE_COMMAND) && message.defect().is_none() {
            return self.eps_security_mode(ctx, &message, nas);
        }
        let verdict = match &mut self.eps.security {
            Some(security) => security.verify(Access::Eutra, nas),
            None if message.has(&SECURITY_HEADER) => Err(Untrusted::WrongMac),
            None => Err(Untrusted::Unprotected),
        };
        match verdict {
            Ok(()) => connection.is_secure = true,
            Err(Untrusted::Unprotected)
                if !connection.is_secure && needs_no_protection(&message) => {}
            Err(why) => {
                return ctx.note(
                    "Discarded",
                    "TS 24.301 4.4.4.2",
                    format!("{} {why}.", message.name()),
                );
            }
        }
        if message.has(&test_mode::DISCRIMINATOR) {
            let reply = self.test_control(ctx, &message);
            reply.into_iter().for_each(|reply| self.eps_send(ctx, reply));
        } else if message.has(&EPS_BEARER_IDENTITY) {
            self.receive_esm(ctx, &message);
        } else {
            self.receive_emm(ctx, &message);
        }
    }

    fn receive_emm(&mut self, ctx: &mut Context<Ue>, message: &Message) {
        use EmmState::*;
        let is = |kind| message.is(kind);
        match self.eps.state {
            _ if is(&EMM_STATUS) => report(ctx, message, cause_text(&EMM_CAUSE, message)),
            _ if message.defect().is_some() => self.send_status(ctx, message),
            _ if is(&IDENTITY_REQUEST) => self.eps_identify(ctx, message),
            _ if is(&AUTHENTICATION_REQUEST) => self.eps_challenged(ctx, message),
            _ if is(&AUTHENTICATION_REJECT) => self.eps_authentication_rejected(ctx),
            _ if is(&DETACH_REQUEST_BY_NETWORK) => self.detached_by_network(ctx, message),
            RegisteredInitiated | Registered if is(&ATTACH_ACCEPT) => {
                self.attach_accepted(ctx, message)
            }
            RegisteredInitiated if is(&ATTACH_REJECT) => self.attach_rejected(ctx, message),
            TrackingAreaUpdatingInitiated | Registered if is(&TRACKING_AREA_UPDATE_ACCEPT) => {
                self.update_accepted(ctx, message)
            }
            TrackingAreaUpdatingInitiated if is(&TRACKING_AREA_UPDATE_REJECT) => {
                self.update_rejected(ctx, message)
            }
            ServiceRequestInitiated if is(&SERVICE_REJECT) => {
                self.eps_service_rejected(ctx, message)
            }
            DeregisteredInitiated if is(&DETACH_ACCEPT) => {
                self.await_release(ctx);
                self.detach_locally(ctx);
            }
            _ => self.send_status(ctx, message),
        }
    }

    fn receive_esm(&mut self, ctx: &mut Context<Ue>, message: &Message) {
        let is = |kind| message.is(kind);
        if is(&ESM_STATUS) {
            report(ctx, message, cause_text(&ESM_CAUSE, message));
            self.obey_esm_status(ctx, message);
        } else if is(&DEACTIVATE_EPS_BEARER_CONTEXT_REQUEST) {
            self.deactivate_bearer(ctx, message);
        } else if is(&ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST)
            && self.eps.state == EmmState::Registered
        {
            let answer = self.activate_default_bearer(ctx, message);
            self.eps_send(ctx, answer);
        } else if is(&ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REQUEST) {
            self.activate_dedicated_bearer(ctx, message);
        } else if is(&MODIFY_EPS_BEARER_CONTEXT_REQUEST) {
            self.modify_bearer(ctx, message);
        } else if message.defect().is_some() {
            self.send_status(ctx, message);
        } else if is(&ESM_INFORMATION_REQUEST) {
            self.give_esm_information(ctx, message);
        } else if is(&PDN_CONNECTIVITY_REJECT) || is(&PDN_DISCONNECT_REJECT) {
            self.transaction_rejected(ctx, message);
        } else {
            self.send_status(ctx, message);
        }
    }

    /// TS 24.301 7.4 and 7.5.1. EMM and ESM number these causes alike.
    fn send_status(&mut self, ctx: &mut Context<Ue>, message: &Message) {
        static SOMETIMES_EXPECTED: [&Kind; 7] = [
            &TRACKING_AREA_UPDATE_ACCEPT,
            &TRACKING_AREA_UPDATE_REJECT,
            &ATTACH_ACCEPT,
            &ATTACH_REJECT,
            &SERVICE_REJECT,
            &DETACH_ACCEPT,
            &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST,
        ];
        let name = message.name();
        let (cause, clause, why) = match message.defect() {
            Some(defect) if defect.fault != Fault::UnknownMessage => (
                emm_cause::INVALID_MANDATORY_INFORMATION,
                "TS 24.301 7.5.1",
                format!("{name} cannot be acted on. {defect}."),
            ),
            None if SOMETIMES_EXPECTED.contains(&message.kind) => (
                emm_cause::MESSAGE_TYPE_NOT_COMPATIBLE,
                "TS 24.301 7.4",
                format!("{name} does not fit {}.", self.eps.state.name()),
            ),
            _ => (
                emm_cause::MESSAGE_TYPE_NON_EXISTENT,
                "TS 24.301 7.4",
                format!("The UE has no procedure for this {name}."),
            ),
        };
        ctx.because(clause, why);
        let is_esm = message.has(&EPS_BEARER_IDENTITY);
        let status = if is_esm {
            esm_status(message, cause)
        } else {
            EMM_STATUS.build().with(&EMM_CAUSE, cause)
        };
        self.eps_send(ctx, status);
    }
}

pub(super) fn esm_status(about: &Message, cause: u64) -> Message {
    ESM_STATUS
        .build()
        .maybe(&EPS_BEARER_IDENTITY, about.get(&EPS_BEARER_IDENTITY))
        .maybe(&PTI, about.get(&PTI))
        .with(&ESM_CAUSE, cause)
}

fn report(ctx: &mut Context<Ue>, status: &Message, cause: String) {
    ctx.note(
        "Error reported",
        "TS 24.301 7.1",
        format!("The MME's {} has cause {cause}.", status.name()),
    );
}
