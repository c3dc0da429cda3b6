//! The 5GSM messages that the UE sends, and what is done about faulty ones (TS 24.501 7).

use handover_wire::nas5gs::*;
use handover_wire::{Kind, Message};

use super::agenda::Awaited;
use super::refusal::Refusal;
use super::sm_context::updated;
use super::{Ctx, Session, listed, n1, named};
use crate::sim::Incoming;

/// TS 24.007 11.2.3.1a.
const UNASSIGNED_PTI: u64 = 0;
const RESERVED_PTI: u64 = 255;

/// A refusal, its clause, and the reason for it.
pub(super) type Objection = (Refusal, &'static str, String);

/// A message that is not acted on.
struct Fault {
    /// The message that says so, and its cause; `None` if the fault is ignored.
    answer: Option<(&'static Kind, u64)>,
    clause: &'static str,
    why: &'static str,
}

impl Session {
    pub fn receive_n1(&mut self, ctx: &mut Ctx, incoming: Incoming, nas: Message) {
        if nas.is(&PDU_SESSION_ESTABLISHMENT_REQUEST) {
            return match check_establishment(&nas, self.id()) {
                Ok(()) => self.move_to_5gs(ctx, incoming, nas),
                Err(objection) => object(ctx, &incoming, &nas, objection),
            };
        }
        let mut answer = None;
        if let Some(fault) = self.fault_in(&nas) {
            let why = format!("The {} {}.", nas.name(), fault.why);
            answer = fault.answer.map(|(kind, cause)| n1::answer(kind, &nas, cause));
            match answer {
                Some(_) => ctx.because(fault.clause, why),
                None => ctx.note("Discarded", fault.clause, why),
            }
        } else if nas.is(&SM_STATUS) {
            return self.receive_status(ctx, incoming, &nas);
        } else if nas.is(&PDU_SESSION_RELEASE_REQUEST) {
            return self.release_for_ue(ctx, incoming, &nas);
        } else if nas.is(&PDU_SESSION_MODIFICATION_COMMAND_REJECT) {
            self.give_up(ctx, Awaited::ModificationComplete);
        } else if let Some(awaited) = answered_by(&nas) {
            self.stop_waiting(ctx, awaited);
        }
        let response = n1::attach(ctx, updated(), answer.as_ref());
        ctx.respond(incoming.request, response);
    }

    /// In the order of TS 24.501 7.1.
    fn fault_in(&self, nas: &Message) -> Option<Fault> {
        use sm_cause::*;
        let fault = |answer, clause, why| Some(Fault { answer, clause, why });
        let status = |cause| Some((&SM_STATUS, cause)).filter(|_| !nas.is(&SM_STATUS));
        let reject = [
            (&PDU_SESSION_RELEASE_REQUEST, &PDU_SESSION_RELEASE_REJECT),
            (&PDU_SESSION_MODIFICATION_REQUEST, &PDU_SESSION_MODIFICATION_REJECT),
        ];
        let reject = reject.into_iter().find(|(kind, _)| nas.is(kind)).map(|(_, reject)| reject);
        let (pti, awaited) = (nas.get(&PTI), answered_by(nas));
        let is_in_use = |awaited| self.awaits(awaited) && pti == self.offer.pti;
        if pti == Some(RESERVED_PTI) {
            fault(None, "TS 24.501 7.3.1", "has a reserved PTI")
        } else if reject.is_some() && pti == Some(UNASSIGNED_PTI) {
            fault(status(INVALID_PTI_VALUE), "TS 24.501 7.3.1", "has no assigned PTI")
        } else if awaited.is_some_and(|awaited| !is_in_use(awaited)) {
            fault(status(PTI_MISMATCH), "TS 24.501 7.3.1", "matches no command that is open")
        } else if nas.get(&PDU_SESSION_ID) != Some(self.id()) || !self.leg.kind().is_5gs() {
            let answer = reject.map(|reject| (reject, INVALID_PDU_SESSION_IDENTITY));
            fault(answer, "TS 24.501 7.3.2", "names no session that this SM context has in 5GS")
        } else if reject.is_none() && awaited.is_none() && !nas.is(&SM_STATUS) {
            let answer = status(MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED);
            fault(answer, "TS 24.501 7.4", "is of a type that the SMF does not take")
        } else if nas.defect().is_some() {
            let cause = INVALID_MANDATORY_INFORMATION;
            let answer = reject.map(|reject| (reject, cause)).or(status(cause));
            fault(answer, "TS 24.501 7.5", "lacks a mandatory IE, or has a faulty one")
        } else if nas.is(&PDU_SESSION_MODIFICATION_REQUEST) {
            if self.awaits(Awaited::ReleaseComplete) {
                return fault(None, "TS 24.501 6.3.3.5", "crosses a release command");
            } else if self.awaits(Awaited::ModificationComplete) {
                return fault(None, "TS 24.501 6.3.2.5", "crosses a modification command");
            }
            // Modelling choice.
            let answer = reject.map(|reject| (reject, SERVICE_OPTION_NOT_SUPPORTED));
            fault(answer, "TS 24.501 6.4.2.4", "asks for a change that only the network makes here")
        } else {
            None
        }
    }

    /// TS 24.501 6.5.3.
    fn receive_status(&mut self, ctx: &mut Ctx, incoming: Incoming, status: &Message) {
        let cause = status.get(&SM_CAUSE);
        let commands = [Awaited::ModificationComplete, Awaited::ReleaseComplete];
        let is_about_accept = !commands.iter().any(|command| self.awaits(*command))
            && self.sm_context.as_ref().is_some_and(|context| context.has_accepted);
        let is_fatal = cause == Some(sm_cause::INVALID_PDU_SESSION_IDENTITY)
            || cause == Some(sm_cause::PTI_MISMATCH) && is_about_accept;
        commands.into_iter().for_each(|command| self.give_up(ctx, command));
        let Some(incoming) = (if is_fatal { self.when_idle(incoming) } else { Some(incoming) })
        else {
            return;
        };
        let outcome = if is_fatal {
            "so the session is released locally"
        } else {
            "which ends any open command"
        };
        let cause = listed(cause.map(|cause| named(&SM_CAUSE, cause)));
        ctx.note(
            "5GSM STATUS",
            "TS 24.501 6.5.3",
            format!("The UE reports \"{cause}\", {outcome}."),
        );
        ctx.respond(incoming.request, updated());
        if is_fatal {
            self.release_locally();
        }
    }
}

/// The wait that a message ends, if it is the answer to a command.
fn answered_by(nas: &Message) -> Option<Awaited> {
    let answers = [
        (&PDU_SESSION_MODIFICATION_COMPLETE, Awaited::ModificationComplete),
        (&PDU_SESSION_MODIFICATION_COMMAND_REJECT, Awaited::ModificationComplete),
        (&PDU_SESSION_RELEASE_COMPLETE, Awaited::ReleaseComplete),
    ];
    answers.into_iter().find(|(kind, _)| nas.is(kind)).map(|(_, awaited)| awaited)
}

pub(super) fn check_establishment(nas: &Message, id: u64) -> Result<(), Objection> {
    let own_id = nas.get(&PDU_SESSION_ID);
    if !nas.is(&PDU_SESSION_ESTABLISHMENT_REQUEST) {
        let why = format!("A {} cannot create an SM context.", nas.name());
        Err((Refusal::INVALID_MESSAGE, "TS 29.502 6.1.7.3", why))
    } else if let Some(pti @ (UNASSIGNED_PTI | RESERVED_PTI)) = nas.get(&PTI) {
        Err((
            Refusal::INVALID_PTI,
            "TS 24.501 7.3.1",
            format!("{pti} is no PTI that a UE may assign."),
        ))
    } else if own_id != Some(id) {
        // Modelling choice: the standard does not say what follows if the two differ.
        let why =
            format!("The UE's message names PDU session {}, and the AMF {id}.", listed(own_id));
        Err((Refusal::INVALID_IDENTITY, "TS 24.501 7.3.2", why))
    } else if let Some(defect) = nas.defect() {
        let why = format!("The request cannot be acted on: {defect}.");
        Err((Refusal::INVALID_MESSAGE, "TS 24.501 7.5", why))
    } else {
        Ok(())
    }
}

/// Refuses the AMF's request, and with it the UE's if that asks for a session.
pub(super) fn object(
    ctx: &mut Ctx,
    incoming: &Incoming,
    nas: &Message,
    (refusal, clause, why): Objection,
) {
    ctx.because(clause, why);
    let answer = match nas.get(&PTI) {
        _ if !nas.is(&PDU_SESSION_ESTABLISHMENT_REQUEST) => None,
        Some(RESERVED_PTI) => None,
        Some(UNASSIGNED_PTI) => Some(n1::answer(&SM_STATUS, nas, sm_cause::INVALID_PTI_VALUE)),
        _ => Some(refusal.reject(nas)),
    };
    let response = n1::attach(ctx, refusal.problem(incoming.message.kind), answer.as_ref());
    ctx.respond(incoming.request, response);
}
