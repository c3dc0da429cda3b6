//! What every 5GSM message goes through: the error handling of TS 24.501 clause 7.

use handover_wire::nas5gs::*;
use handover_wire::{Kind, Message};

use super::{PTIS, Procedure, Received};
use crate::net::ue::session::SESSION_IDS;
use crate::net::ue::{Path, Ue, cause_text};
use crate::sim::Context;

const NO_PTI: u64 = 0;

type Handler = fn(&mut Ue, &mut Context<Ue>, &Received);

/// Whether a message only ever answers the UE, or may also come unasked.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Answer,
    Command,
}

static HANDLERS: [(&Kind, Procedure, Role, Handler); 6] = [
    (
        &PDU_SESSION_ESTABLISHMENT_ACCEPT,
        Procedure::Establishment,
        Role::Answer,
        Ue::establishment_accepted,
    ),
    (
        &PDU_SESSION_ESTABLISHMENT_REJECT,
        Procedure::Establishment,
        Role::Answer,
        Ue::establishment_rejected,
    ),
    (
        &PDU_SESSION_MODIFICATION_COMMAND,
        Procedure::Modification,
        Role::Command,
        Ue::modification_commanded,
    ),
    (&PDU_SESSION_MODIFICATION_REJECT, Procedure::Modification, Role::Answer, Ue::request_rejected),
    (&PDU_SESSION_RELEASE_COMMAND, Procedure::Release, Role::Command, Ue::release_commanded),
    (&PDU_SESSION_RELEASE_REJECT, Procedure::Release, Role::Answer, Ue::request_rejected),
];

impl Ue {
    /// The checks come in the order of their clauses, as TS 24.501 7.1 asks.
    pub(in crate::net::ue) fn sm_receive(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        message: &Message,
    ) {
        let name = message.name();
        let (Some(id), Some(pti), true) =
            (message.get(&PDU_SESSION_ID), message.get(&PTI), message.has(&MESSAGE_TYPE))
        else {
            return ctx.note(
                "Discarded",
                "TS 24.501 7.2.1",
                "The payload has no whole 5GSM header.",
            );
        };
        let received = Received { message, path, id, pti };
        let handler = HANDLERS.iter().find(|(kind, ..)| message.is(kind));
        let is_answer = handler.is_some_and(|(_, _, role, _)| *role == Role::Answer);
        let open = self.sm.find(|open| open.pti == pti).map(|open| (open.id, open.procedure));
        let is_active =
            self.sessions.get(id).is_some_and(|session| session.paths().any(Path::is_5gs));
        let replied =
            self.sm.last_reply.as_ref().filter(|(last, _)| *last == pti && open.is_none());
        if let (Some((_, reply)), Some((_, _, Role::Command, _))) = (replied, handler) {
            ctx.because("TS 24.501 7.3.1", "The command is a retransmission, so the reply is too.");
            return self.reply(ctx, &received, reply.clone());
        }
        let (clause, why, cause) = match handler {
            _ if pti > *PTIS.end() || pti == NO_PTI && is_answer => {
                return ctx.note(
                    "Discarded",
                    "TS 24.501 7.3.1",
                    format!("{name} cannot have PTI {pti}."),
                );
            }
            Some(_) if pti != NO_PTI && open.is_none() => (
                "TS 24.501 7.3.1",
                format!("No request of the UE's has PTI {pti}."),
                sm_cause::PTI_MISMATCH,
            ),
            _ if !SESSION_IDS.contains(&id) => {
                return ctx.note(
                    "Discarded",
                    "TS 24.501 7.3.2",
                    format!("PDU session ID {id} is unassigned or reserved."),
                );
            }
            // Never answered, so that two peers cannot trade status messages for ever.
            _ if message.is(&SM_STATUS) => return self.sm_status_received(ctx, &received),
            _ if !is_active && self.sm.find(|open| open.id == id).is_none() => (
                "TS 24.501 7.3.2",
                format!("{name} is about PDU session {id}, which the UE does not have."),
                sm_cause::INVALID_PDU_SESSION_IDENTITY,
            ),
            None => (
                "TS 24.501 7.4",
                format!("The UE does not implement {name} in this direction."),
                sm_cause::MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED,
            ),
            Some((_, procedure, ..)) if open.is_some_and(|open| open != (id, *procedure)) => (
                "TS 24.501 7.4",
                format!("{name} for session {id} does not answer the request with PTI {pti}."),
                sm_cause::MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE,
            ),
            Some((.., handle)) => match message.defect() {
                // TS 24.501 7.5.3 gives two messages answers of their own.
                Some(defect)
                    if !message.is(&PDU_SESSION_ESTABLISHMENT_ACCEPT)
                        && !message.is(&PDU_SESSION_RELEASE_COMMAND) =>
                {
                    (
                        "TS 24.501 7.5.1",
                        format!("{name} has a bad mandatory IE: {defect}."),
                        sm_cause::INVALID_MANDATORY_INFORMATION,
                    )
                }
                _ => return handle(self, ctx, &received),
            },
        };
        ctx.because(clause, why);
        self.send_sm_status(ctx, &received, cause);
    }

    /// The AMF has sent one of the UE's own messages back.
    pub(in crate::net::ue) fn sm_not_forwarded(
        &mut self,
        ctx: &mut Context<Ue>,
        returned: &Message,
        cause: &str,
    ) {
        let header = (returned.get(&PDU_SESSION_ID), returned.get(&PTI));
        let why = format!("The AMF has returned the {} with {cause}", returned.name());
        match self.sm.find(|open| header == (Some(open.id), Some(open.pti))) {
            Some(open) if !returned.is(&SM_STATUS) => self.request_lost(ctx, open.pti, &why),
            _ => ctx.note(
                "Discarded",
                "TS 24.501 5.4.5.3.3",
                format!("{why}, but it is not a request that the UE has open."),
            ),
        }
    }

    /// TS 24.501 6.5.2.
    fn sm_status_received(&mut self, ctx: &mut Context<Ue>, status: &Received) {
        let why = format!("The SMF reports {}", cause_text(&SM_CAUSE, status.message));
        let has_aborted = match status.message.get(&SM_CAUSE) {
            Some(sm_cause::PTI_MISMATCH | sm_cause::INVALID_PTI_VALUE) => {
                self.abort(ctx, |open| open.pti == status.pti, &why)
            }
            Some(sm_cause::MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED) => {
                self.abort(ctx, |open| open.pti == status.pti || open.id == status.id, &why)
            }
            _ => false,
        };
        if !has_aborted {
            ctx.note("Status noted", "TS 24.501 6.5.2", format!("{why}. That changes no state."));
        }
    }

    /// A modification or a release has been refused (TS 24.501 6.4.2.4, 6.4.3.4).
    fn request_rejected(&mut self, ctx: &mut Context<Ue>, reject: &Received) {
        self.sm.close(ctx, |open| open.pti == reject.pti);
        let (id, cause) = (reject.id, cause_text(&SM_CAUSE, reject.message));
        let is_release = reject.message.is(&PDU_SESSION_RELEASE_REJECT);
        if is_release
            || reject.message.get(&SM_CAUSE) == Some(sm_cause::INVALID_PDU_SESSION_IDENTITY)
        {
            ctx.note(
                "Local release",
                if is_release { "TS 24.501 6.4.3.4" } else { "TS 24.501 6.4.2.5" },
                format!("After {cause} the UE forgets session {id}."),
            );
            self.session_released(ctx, id, reject.path);
        } else {
            ctx.note(
                "Request rejected",
                "TS 24.501 6.4.2.4",
                format!("After {cause} session {id} stays as it is."),
            );
        }
    }
}
