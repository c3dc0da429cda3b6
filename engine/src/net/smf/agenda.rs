//! Running a session's procedure step by step, and holding back the requests that would cross it.

use std::collections::VecDeque;
use std::mem;

use handover_wire::{Field, Kind, Message};

use super::{Ctx, Session, Smf};
use crate::sim::{Incoming, Node, Peer, Request, Timer};

pub(super) type Step = fn(&mut Session, &mut Ctx);

pub(super) struct Procedure {
    pub name: &'static str,
    pub steps: &'static [Step],
}

/// Modelling choice: the standard has no timer for N2 SM information. It is shorter than T3580, so
/// that the SMF is ready when the UE tries again.
static N2_GUARD: Timer = Timer::new("N2 guard timer", 10_000, "TS 23.502");

/// A message that the procedure needs, and that comes as a request of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Awaited {
    SetupResponse,
    /// The same, from a UE that may have to be paged first.
    PagingResponse,
    ModifyResponse,
    ReleaseResponse,
    ModificationComplete,
    ReleaseComplete,
    ModifyBearer,
}

impl Awaited {
    pub fn name(self) -> &'static str {
        match self {
            Awaited::SetupResponse | Awaited::PagingResponse => "PDU_RES_SETUP_RSP",
            Awaited::ModifyResponse => "PDU_RES_MOD_RSP",
            Awaited::ReleaseResponse => "PDU_RES_REL_RSP",
            Awaited::ModificationComplete => "PDU SESSION MODIFICATION COMPLETE",
            Awaited::ReleaseComplete => "PDU SESSION RELEASE COMPLETE",
            Awaited::ModifyBearer => "Modify Bearer Request with the handover indication",
        }
    }
}

/// A request whose answer a later step gives.
#[derive(Clone, Copy)]
pub(super) struct Owed {
    pub request: Request,
    pub kind: &'static Kind,
}

#[derive(Default)]
pub(super) struct Agenda {
    pub procedure: &'static str,
    pub owed: Option<Owed>,
    /// IEs of the answer that is owed, which are known before the step that gives it.
    pub answer: Vec<Field>,
    pub awaited: Vec<(Awaited, Option<&'static Timer>)>,
    steps: VecDeque<Step>,
    /// One of the SMF's own requests is open. Until it is answered nothing else touches the session.
    asking: bool,
    held: Vec<Incoming>,
    /// What the SMF has to do of its own accord once the session is free.
    queued: VecDeque<&'static Procedure>,
    /// The procedure has moved since the held requests were last looked at.
    has_moved: bool,
}

impl Agenda {
    pub fn is_idle(&self) -> bool {
        !self.asking && self.awaited.is_empty() && self.steps.is_empty()
    }

    pub fn holds_requests(&self) -> bool {
        !self.held.is_empty()
    }

    fn next_step(&mut self) -> Option<Step> {
        if self.is_idle()
            && self.held.is_empty()
            && let Some(next) = self.queued.pop_front()
        {
            self.procedure = next.name;
            self.steps.extend(next.steps);
        }
        (!self.asking && self.awaited.is_empty()).then(|| self.steps.pop_front())?
    }
}

impl Smf {
    /// Runs every step that can run, then looks again at the requests that were held back.
    pub(super) fn advance(&mut self, ctx: &mut Ctx) {
        let mut held = Vec::new();
        for session in &mut self.sessions {
            while let Some(step) = session.agenda.next_step() {
                session.agenda.has_moved = true;
                step(session, ctx);
                if session.is_ending {
                    session.agenda.queued.clear();
                }
            }
            session.review_wait_for_eps(ctx);
            if !session.agenda.asking && mem::take(&mut session.agenda.has_moved) {
                held.append(&mut session.agenda.held);
            }
        }
        self.sessions.retain(|session| !(session.is_ending && session.agenda.is_idle()));
        held.into_iter().for_each(|incoming| self.receive(ctx, incoming));
    }

    pub(super) fn resume(
        &mut self,
        ctx: &mut Ctx,
        number: u16,
        then: impl FnOnce(&mut Session, &mut Ctx),
    ) {
        if let Some(session) = self.find(|session| session.number == number) {
            session.agenda.has_moved = true;
            then(session, ctx);
        }
        self.advance(ctx);
    }
}

impl Session {
    /// Puts a procedure in the place of whatever steps are left.
    pub fn begin(&mut self, procedure: &Procedure) {
        self.agenda.procedure = procedure.name;
        self.agenda.steps = procedure.steps.iter().copied().collect();
    }

    /// Runs a procedure after the present one, and after the requests that wait for that.
    pub fn queue(&mut self, procedure: &'static Procedure) {
        if !self.is_ending {
            self.agenda.queued.push_back(procedure);
        }
    }

    /// Puts steps before those that are left.
    pub fn insert(&mut self, steps: &[Step]) {
        steps.iter().rev().for_each(|step| self.agenda.steps.push_front(*step));
    }

    pub fn owe(&mut self, incoming: &Incoming) {
        self.agenda.owed = Some(Owed { request: incoming.request, kind: incoming.message.kind });
        self.agenda.answer.clear();
    }

    /// Sends a request. The next step waits until `then` has dealt with the answer.
    pub fn ask(
        &mut self,
        ctx: &mut Ctx,
        to: impl Into<Peer>,
        request: Message,
        then: impl FnOnce(&mut Session, &mut Ctx, Option<Message>) + 'static,
    ) {
        let number = self.number;
        self.agenda.asking = true;
        ctx.request(to, request, move |smf, ctx, answer| {
            smf.resume(ctx, number, |session, ctx| {
                session.agenda.asking = false;
                then(session, ctx, answer);
            })
        });
    }

    /// The next step waits for a message, for ever if the standard has no timer and none is needed.
    pub fn expect(&mut self, awaited: Awaited) {
        self.agenda.awaited.push((awaited, None));
    }

    pub fn expect_within(
        &mut self,
        ctx: &mut Ctx,
        awaited: Awaited,
        timer: &'static Timer,
        expired: impl FnOnce(&mut Session, &mut Ctx) + 'static,
    ) {
        let number = self.number;
        self.agenda.awaited.retain(|(other, _)| *other != awaited);
        self.agenda.awaited.push((awaited, Some(timer)));
        ctx.start(timer, number.into(), move |smf, ctx| smf.resume(ctx, number, expired));
    }

    pub fn expect_n2(&mut self, ctx: &mut Ctx, awaited: Awaited) {
        self.expect_within(ctx, awaited, &N2_GUARD, move |session, ctx| {
            let why = format!("No {} has come, so the SMF goes on without it.", awaited.name());
            ctx.note("No answer", N2_GUARD.clause, why);
            session.give_up(ctx, awaited);
        });
    }

    pub fn awaits(&self, awaited: Awaited) -> bool {
        self.agenda.awaited.iter().any(|(other, _)| *other == awaited)
    }

    /// Whether the message was awaited.
    pub fn stop_waiting(&mut self, ctx: &mut Ctx, awaited: Awaited) -> bool {
        let index = self.agenda.awaited.iter().position(|(other, _)| *other == awaited);
        if let Some((_, Some(timer))) = index.map(|index| self.agenda.awaited.remove(index)) {
            ctx.stop(timer, self.number.into());
        }
        self.agenda.has_moved |= index.is_some();
        index.is_some()
    }

    pub fn give_up(&mut self, ctx: &mut Ctx, awaited: Awaited) {
        if self.stop_waiting(ctx, awaited) {
            self.do_without(ctx, awaited);
        }
    }

    pub fn give_up_all(&mut self, ctx: &mut Ctx) {
        for (awaited, _) in self.agenda.awaited.clone() {
            self.give_up(ctx, awaited);
        }
    }

    /// Keeps a request until the procedure has moved on.
    pub fn hold(&mut self, incoming: Incoming) {
        self.agenda.held.push(incoming);
    }

    /// Gives the request back if the procedure can listen to it now.
    pub fn when_listening(&mut self, incoming: Incoming) -> Option<Incoming> {
        self.admit(incoming, !self.agenda.asking)
    }

    /// Gives the request back if no procedure runs.
    pub fn when_idle(&mut self, incoming: Incoming) -> Option<Incoming> {
        self.admit(incoming, self.agenda.is_idle())
    }

    /// [`Session::when_idle`], for a request which shows that what is awaited will not come.
    pub fn interrupt(&mut self, ctx: &mut Ctx, incoming: Incoming) -> Option<Incoming> {
        if !self.agenda.asking && !self.agenda.awaited.is_empty() {
            let awaited = super::listed(self.agenda.awaited.iter().map(|(what, _)| what.name()));
            let why = format!("A new request has come, so the SMF stops waiting for {awaited}.");
            ctx.note("Procedure overtaken", "", why);
            self.give_up_all(ctx);
            return self.admit(incoming, false);
        }
        self.when_idle(incoming)
    }

    fn admit(&mut self, incoming: Incoming, now: bool) -> Option<Incoming> {
        if now {
            return Some(incoming);
        }
        self.hold(incoming);
        None
    }
}
