//! Test mode, and UE test loop mode B, which returns each IP PDU (TS 36.509, TS 38.509).
//!
//! Unconfirmed: not checked against the text of either document.

use std::mem;

use handover_wire::nas::test_mode::{IP_PDU_DELAY, UE_TEST_LOOP_MODE, loop_mode};
use handover_wire::{Kind, Message, nas5gs, naseps};

use super::Ue;
use crate::sim::{Context, Datagram, Forwarding, Timer};
use crate::trace::Table;

const CLAUSE: &str = "TS 36.509";

static DELAY: Timer = Timer::new("T_delay_modeB", 0, CLAUSE);

#[derive(Default)]
pub(super) struct TestLoop {
    is_active: bool,
    /// Set while the loop is closed. It applies once, from the first PDU on, and is 0 after that.
    delay_s: Option<u64>,
    /// On their way back, and waiting for the delay or for a radio bearer.
    held: Vec<Datagram>,
}

impl TestLoop {
    pub fn tables(&self) -> Vec<Table> {
        let closed = self.delay_s.map(|delay| format!("closed in mode B, delay {delay} s"));
        let facts = [
            ("Loop", closed.unwrap_or_else(|| "open".to_owned())),
            ("IP PDUs held", self.held.len().to_string()),
        ];
        self.is_active.then(|| Table::facts("Test mode", facts)).into_iter().collect()
    }
}

impl Ue {
    /// Obeys a test control message of either NAS protocol, and gives the reply.
    pub(super) fn test_control(
        &mut self,
        ctx: &mut Context<Ue>,
        message: &Message,
    ) -> Option<Message> {
        let is = |kinds: [&Kind; 2]| kinds.contains(&message.kind);
        let is_mode_b = message.get(&UE_TEST_LOOP_MODE) == Some(loop_mode::B);
        let test = &mut self.test_loop;
        if is([&nas5gs::ACTIVATE_TEST_MODE, &naseps::ACTIVATE_TEST_MODE]) {
            test.is_active = true;
        } else if is([&nas5gs::DEACTIVATE_TEST_MODE, &naseps::DEACTIVATE_TEST_MODE]) {
            *test = TestLoop::default();
        } else if is([&nas5gs::OPEN_UE_TEST_LOOP, &naseps::OPEN_UE_TEST_LOOP]) {
            *test = TestLoop { is_active: test.is_active, ..TestLoop::default() };
        } else if is([&nas5gs::CLOSE_UE_TEST_LOOP, &naseps::CLOSE_UE_TEST_LOOP])
            && test.is_active
            && is_mode_b
        {
            test.delay_s = Some(message.get(&IP_PDU_DELAY).unwrap_or_default());
        } else {
            let why =
                if test.is_active { "only loop mode B is built in" } else { "test mode is off" };
            ctx.note(
                "Discarded",
                CLAUSE,
                format!("The UE does not obey {}: {why}.", message.name()),
            );
            return None;
        }
        // Each command's COMPLETE has the next message type.
        message.kind.protocol.kind(message.kind.code + 1).map(Kind::build)
    }

    /// Modelling choice: the addresses and ports are swapped, so that a real UPF lets the PDU through.
    pub(super) fn loop_back(
        &mut self,
        ctx: &mut Context<Ue>,
        datagram: &Datagram,
        outcome: &Forwarding,
    ) {
        let (Forwarding::Arrived, Some(delay_s)) = (outcome, self.test_loop.delay_s) else {
            return;
        };
        self.test_loop.held.extend(datagram.looped_back());
        if delay_s > 0 && !ctx.is_running(&DELAY, 0) {
            ctx.start_for(&DELAY, 0, delay_s * 1000, |ue, ctx| {
                ue.test_loop.delay_s = ue.test_loop.delay_s.map(|_| 0);
                ue.return_or_connect(ctx);
            });
        }
        self.return_or_connect(ctx);
    }

    fn return_or_connect(&mut self, ctx: &mut Context<Ue>) {
        self.loop_follow(ctx);
        let waiting = self.test_loop.held.first().filter(|_| !ctx.is_running(&DELAY, 0));
        let session = waiting.and_then(|pdu| self.sessions.with_address(pdu.packet.source));
        if let Some(id) = session.map(|session| session.id) {
            self.need_user_plane(ctx, id);
        }
    }

    /// Sends each held PDU that the uplink rules have a radio bearer for.
    pub(super) fn loop_follow(&mut self, ctx: &mut Context<Ue>) {
        if ctx.is_running(&DELAY, 0) {
            return;
        }
        for datagram in mem::take(&mut self.test_loop.held) {
            match self.forward_packet(&datagram.packet) {
                Forwarding::Send(..) => ctx.emit(datagram),
                _ => self.test_loop.held.push(datagram),
            }
        }
    }
}
