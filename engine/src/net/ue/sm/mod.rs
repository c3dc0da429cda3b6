//! 5GSM in the UE (TS 24.501 clause 6): procedure transactions, and the checks of clause 7 on what arrives.

mod establishment;
mod modification;
mod qos;
mod release;

use std::ops::RangeInclusive;

use handover_wire::nas5gs::*;
use handover_wire::{Kind, Message};

use super::session::SESSION_IDS;
use super::{Path, Ue, cause_text};
use crate::sim::{Audit, Context, Timer};
use crate::trace::Table;

/// TS 24.007 11.2.3.1a. Below is "no PTI assigned", and above is reserved.
const PTIS: RangeInclusive<u64> = 1..=254;
const NO_PTI: u64 = 0;
const MOST_RETRANSMISSIONS: u8 = 4;

const TIMERS: &str = "TS 24.501 10.3";
static T3580: Timer = Timer::new("T3580", 16_000, TIMERS);
static T3581: Timer = Timer::new("T3581", 16_000, TIMERS);
static T3582: Timer = Timer::new("T3582", 16_000, TIMERS);

#[derive(Default)]
pub(super) struct Sm {
    transactions: Vec<Transaction>,
    last_pti: u64,
}

/// A request of the UE's that has had no answer yet.
struct Transaction {
    pti: u64,
    id: u64,
    path: Path,
    procedure: Procedure,
    /// The UL NAS TRANSPORT, to send again.
    transport: Message,
    retransmissions: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Procedure {
    Establishment,
    Modification,
    Release,
}

impl Procedure {
    fn timer(self) -> &'static Timer {
        match self {
            Procedure::Establishment => &T3580,
            Procedure::Modification => &T3581,
            Procedure::Release => &T3582,
        }
    }

    fn abnormal_cases(self) -> &'static str {
        match self {
            Procedure::Establishment => "TS 24.501 6.4.1.6",
            Procedure::Modification => "TS 24.501 6.4.2.5",
            Procedure::Release => "TS 24.501 6.4.3.5",
        }
    }

    /// The session's state while it runs (TS 24.501 6.1.3.2).
    fn state(self) -> &'static str {
        match self {
            Procedure::Establishment => "PDU SESSION ACTIVE PENDING",
            Procedure::Modification => "PDU SESSION MODIFICATION PENDING",
            Procedure::Release => "PDU SESSION INACTIVE PENDING",
        }
    }
}

/// A 5GSM message whose header has passed the checks.
struct Received<'a> {
    message: &'a Message,
    path: Path,
    id: u64,
    pti: u64,
}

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

impl Sm {
    pub fn tables(&self) -> Vec<Table> {
        let rows = self.transactions.iter().map(|open| {
            [
                open.pti.to_string(),
                open.id.to_string(),
                open.procedure.state().to_owned(),
                open.path.name().to_owned(),
            ]
        });
        vec![Table::new("5GSM procedures", &["PTI", "Session", "State", "Over"], rows)]
    }

    pub fn audit(&self, audit: &mut Audit) {
        for open in &self.transactions {
            audit.unfinished(format!("session {} is in {}", open.id, open.procedure.state()));
        }
    }

    fn find(&self, is_wanted: impl Fn(&Transaction) -> bool) -> Option<&Transaction> {
        self.transactions.iter().find(|open| is_wanted(open))
    }

    /// Ends a transaction and stops its timer.
    fn close(
        &mut self,
        ctx: &mut Context<Ue>,
        is_wanted: impl Fn(&Transaction) -> bool,
    ) -> Option<Transaction> {
        let closed = self.transactions.remove(self.transactions.iter().position(is_wanted)?);
        ctx.stop(closed.procedure.timer(), closed.pti);
        Some(closed)
    }
}

/// Sending.
impl Ue {
    /// Opens a transaction. `transport` has the routing IEs that the request needs beside it, if any.
    fn open_transaction(
        &mut self,
        ctx: &mut Context<Ue>,
        id: u64,
        path: Path,
        procedure: Procedure,
        request: Message,
        transport: Message,
    ) {
        let pti = self.sm.last_pti % PTIS.end() + 1;
        self.sm.last_pti = pti;
        let transport = carry(ctx, transport, id, pti, request);
        self.sm.transactions.push(Transaction {
            pti,
            id,
            path,
            procedure,
            transport,
            retransmissions: 0,
        });
        self.send_request(ctx, pti);
    }

    fn send_request(&mut self, ctx: &mut Context<Ue>, pti: u64) {
        let Some(open) = self.sm.find(|open| open.pti == pti) else { return };
        ctx.start(open.procedure.timer(), pti, move |ue, ctx| ue.request_timed_out(ctx, pti));
        self.transport(ctx, open.path, open.transport.clone());
    }

    fn request_timed_out(&mut self, ctx: &mut Context<Ue>, pti: u64) {
        let Some(open) = self.sm.transactions.iter_mut().find(|open| open.pti == pti) else {
            return;
        };
        let timer = open.procedure.timer().name;
        if open.retransmissions == MOST_RETRANSMISSIONS {
            self.abort(
                ctx,
                |open| open.pti == pti,
                &format!("{timer} has expired for the fifth time"),
            );
            return;
        }
        open.retransmissions += 1;
        let text = format!(
            "{timer} has expired, so the request is sent again: retransmission {} of 4.",
            open.retransmissions
        );
        ctx.because(open.procedure.abnormal_cases(), text);
        self.send_request(ctx, pti);
    }

    /// Gives up a transaction, if there is such a one.
    fn abort(
        &mut self,
        ctx: &mut Context<Ue>,
        is_wanted: impl Fn(&Transaction) -> bool,
        why: &str,
    ) -> bool {
        let Some(Transaction { id, path, procedure, .. }) = self.sm.close(ctx, is_wanted) else {
            return false;
        };
        let outcome = match (procedure, self.sessions.get(id).and_then(|session| session.path)) {
            (Procedure::Release, _) => "is released locally".to_owned(),
            (_, Some(source)) => format!("stays as it is, on {}", source.name()),
            (_, None) => "is not set up".to_owned(),
        };
        ctx.note(
            "Request abandoned",
            procedure.abnormal_cases(),
            format!("{why}. Session {id} {outcome}."),
        );
        match procedure {
            Procedure::Establishment => self.session_failed(ctx, id),
            Procedure::Release => self.session_released(ctx, id, path),
            Procedure::Modification => {}
        }
        true
    }

    pub(super) fn abort_transactions(&mut self, ctx: &mut Context<Ue>, path: Path) {
        while self.abort(ctx, |open| open.path == path, "The UE can no longer use this access") {}
    }

    fn reply(&mut self, ctx: &mut Context<Ue>, to: &Received, message: Message) {
        let transport = carry(ctx, UL_NAS_TRANSPORT.build(), to.id, to.pti, message);
        self.transport(ctx, to.path, transport);
    }

    fn send_sm_status(&mut self, ctx: &mut Context<Ue>, to: &Received, cause: u64) {
        self.reply(ctx, to, SM_STATUS.build().with(&SM_CAUSE, cause));
    }
}

fn carry(
    ctx: &mut Context<Ue>,
    transport: Message,
    id: u64,
    pti: u64,
    message: Message,
) -> Message {
    let payload = ctx.encode(&message.with(&PDU_SESSION_ID, id).with(&PTI, pti));
    transport.with(&PAYLOAD_CONTAINER, &payload).with(&PDU_SESSION_ID, id)
}

/// Receiving.
impl Ue {
    /// The checks come in the order of their clauses, as TS 24.501 7.1 asks.
    pub(super) fn sm_receive(&mut self, ctx: &mut Context<Ue>, path: Path, message: &Message) {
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
            self.sessions.get(id).and_then(|session| session.path).is_some_and(Path::is_5gs);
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
    pub(super) fn sm_not_forwarded(
        &mut self,
        ctx: &mut Context<Ue>,
        returned: &Message,
        cause: &str,
    ) {
        let header = (returned.get(&PDU_SESSION_ID), returned.get(&PTI));
        let why = format!("The AMF has returned the {} with {cause}", returned.name());
        if returned.is(&SM_STATUS)
            || !self.abort(ctx, |open| header == (Some(open.id), Some(open.pti)), &why)
        {
            ctx.note(
                "Discarded",
                "TS 24.501 5.4.5.3.3",
                format!("{why}, but it is not a request that the UE has open."),
            );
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
        let clause = if reject.message.is(&PDU_SESSION_RELEASE_REJECT) {
            "TS 24.501 6.4.3.4"
        } else {
            "TS 24.501 6.4.2.4"
        };
        if reject.message.get(&SM_CAUSE) == Some(sm_cause::INVALID_PDU_SESSION_IDENTITY) {
            ctx.note(
                "Local release",
                clause,
                format!("After {cause} the UE forgets session {id}."),
            );
            self.session_released(ctx, id, reject.path);
        } else {
            ctx.note(
                "Request rejected",
                clause,
                format!("After {cause} session {id} stays as it is."),
            );
        }
    }
}
