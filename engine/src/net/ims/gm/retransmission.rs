//! Sending a message again until it is acknowledged, since UDP does not.

use handover_wire::Message;

use super::Ends;
use super::transaction::Agent;
use crate::sim::{Context, Timer};

/// TS 24.229 lengthens RFC 3261's 500 ms and 4 s for the radio link.
const T1_MS: u64 = 2000;
const T2_MS: u64 = 16_000;
pub(crate) const TRANSACTION_MS: u64 = 64 * T1_MS;

/// An interval that doubles from T1 up to `longest_ms`, and a time to give up.
pub(super) struct Schedule {
    interval: Timer,
    deadline: Timer,
    longest_ms: u64,
}

const fn schedule(names: [&'static str; 2], longest_ms: u64, clause: &'static str) -> Schedule {
    let [interval, deadline] = names;
    Schedule {
        interval: Timer::new(interval, T1_MS, clause),
        deadline: Timer::new(deadline, TRANSACTION_MS, clause),
        longest_ms,
    }
}

pub(super) static INVITE_REQUEST: Schedule =
    schedule(["Timer A", "Timer B"], TRANSACTION_MS, "RFC 3261 17.1.1.2");
pub(super) static OTHER_REQUEST: Schedule =
    schedule(["Timer E", "Timer F"], T2_MS, "RFC 3261 17.1.2.2");
pub(super) static REJECTION: Schedule = schedule(["Timer G", "Timer H"], T2_MS, "RFC 3261 17.2.1");
pub(super) static ACCEPTANCE: Schedule =
    schedule(["2xx retransmission timer", "ACK timer"], T2_MS, "RFC 3261 13.3.1.4");
pub(super) static RELIABLE_PROVISIONAL: Schedule =
    schedule(["1xx retransmission timer", "PRACK timer"], TRANSACTION_MS, "RFC 3262 3");

impl Schedule {
    /// Sends the message, and again until [`Schedule::stop`].
    pub fn send<N: Agent>(
        &'static self,
        node: &mut N,
        ctx: &mut Context<N>,
        (key, ends): (u64, Ends),
        message: Message,
        give_up: impl FnOnce(&mut N, &mut Context<N>) + 'static,
    ) {
        ctx.start(&self.deadline, key, move |node, ctx| {
            self.stop(ctx, key);
            give_up(node, ctx);
        });
        self.repeat(node, ctx, (key, ends), message, T1_MS);
    }

    fn repeat<N: Agent>(
        &'static self,
        node: &mut N,
        ctx: &mut Context<N>,
        (key, ends): (u64, Ends),
        message: Message,
        interval_ms: u64,
    ) {
        node.transmit(ctx, ends, &message);
        ctx.start_for(&self.interval, key, interval_ms, move |node, ctx| {
            let why = format!("{} is unanswered, so it is sent again.", message.name());
            ctx.because(self.interval.clause, why);
            self.repeat(node, ctx, (key, ends), message, (interval_ms * 2).min(self.longest_ms));
        });
    }

    /// Whether it was still sending.
    pub fn stop<N: Agent>(&'static self, ctx: &mut Context<N>, key: u64) -> bool {
        ctx.stop(&self.interval, key);
        ctx.stop(&self.deadline, key)
    }
}
