//! 5GSM in the UE (TS 24.501 clause 6): its procedure transactions and their retransmission.

mod establishment;
mod modification;
mod qos;
mod receive;
mod release;

use std::ops::RangeInclusive;

use handover_wire::Message;
use handover_wire::nas5gs::*;

pub(super) use qos::apply_mapped_qos;

use super::{Path, Ue};
use crate::sim::{Audit, Context, Timer};
use crate::trace::Table;

/// TS 24.007 11.2.3.1a. Below is "no PTI assigned", and above is reserved.
const PTIS: RangeInclusive<u64> = 1..=254;
const MOST_RETRANSMISSIONS: u8 = 4;

const TIMERS: &str = "TS 24.501 10.3";
static T3580: Timer = Timer::new("T3580", 16_000, TIMERS);
static T3581: Timer = Timer::new("T3581", 16_000, TIMERS);
static T3582: Timer = Timer::new("T3582", 16_000, TIMERS);

#[derive(Default)]
pub(super) struct Sm {
    transactions: Vec<Transaction>,
    last_pti: u64,
    /// The PTI of the last command that answered a request of the UE's, with the UE's reply to it.
    last_reply: Option<(u64, Message)>,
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
            return self.request_lost(ctx, pti, &format!("{timer} has expired for the fifth time"));
        }
        open.retransmissions += 1;
        let text = format!(
            "{timer} has expired, so the request is sent again: retransmission {} of 4.",
            open.retransmissions
        );
        ctx.because(open.procedure.abnormal_cases(), text);
        self.send_request(ctx, pti);
    }

    /// The request does not reach the SMF. The network must hear of a release (TS 24.501 6.4.3.5 a, d).
    fn request_lost(&mut self, ctx: &mut Context<Ue>, pti: u64, why: &str) {
        let release = self.sm.find(|open| open.pti == pti && open.procedure == Procedure::Release);
        let path = release.map(|open| open.path);
        self.abort(ctx, |open| open.pti == pti, why);
        path.into_iter().for_each(|path| self.report_sessions(ctx, path));
    }

    /// Aborts a transaction, if there is such a one.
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
        if PTIS.contains(&to.pti) && !message.is(&SM_STATUS) {
            self.sm.last_reply = Some((to.pti, message.clone()));
        }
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
