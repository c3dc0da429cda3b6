//! Setting up an RRC connection, sending NAS on it, and its end.

use handover_wire::Message;
use handover_wire::nrrrc::RRC_TRANSACTION_IDENTIFIER;

use super::leaving::{Handover, T304};
use super::reestablishment::T301;
use super::{Rrc, Ue};
use crate::net::ran::Uu;
use crate::net::ue::{Establishment, lte_rrc, nr_rrc};
use crate::sim::{Access, Context, Peer, Timer};

/// E-UTRA cells broadcast their own value.
static NR_T300: Timer = Timer::new("T300", 1_000, "TS 38.331 5.3.3.7");
static LTE_T300: Timer = Timer::new("T300", 1_000, "TS 36.331");

#[derive(Default)]
pub(super) enum State {
    #[default]
    Idle,
    /// NAS has asked for a connection, and may have sent more since.
    Establishing {
        establishment: Establishment,
        later: Vec<Vec<u8>>,
    },
    Connected,
    /// RRC_CONNECTED on NR with no bearer in use. NAS messages wait in `later`.
    Suspended {
        phase: Phase,
        later: Vec<Vec<u8>>,
    },
}

pub(super) enum Phase {
    /// T304 runs.
    HandingOver(Box<Handover>),
    /// The handover of a voice call has failed, and the UE looks for another E-UTRA cell.
    Searching,
    /// T301 runs.
    Reestablishing,
    /// SRB1 is back, and the other bearers wait for a reconfiguration.
    Resuming,
}

impl State {
    pub fn is_suspended(&self) -> bool {
        matches!(self, State::Suspended { .. })
    }

    /// Moves to a phase of [`State::Suspended`], keeping what NAS has sent.
    pub fn suspend(&mut self, next: Phase) {
        match self {
            State::Suspended { phase, .. } => *phase = next,
            _ => *self = State::Suspended { phase: next, later: Vec::new() },
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            State::Idle => "RRC_IDLE",
            State::Establishing { .. } => "RRC_IDLE, asking for a connection",
            State::Connected => "RRC_CONNECTED",
            State::Suspended { phase: Phase::HandingOver(_) | Phase::Searching, .. } => {
                "RRC_CONNECTED, leaving for E-UTRA"
            }
            State::Suspended { .. } => "RRC_CONNECTED, re-establishing",
        }
    }
}

fn t300(uu: &Uu) -> &'static Timer {
    if uu.access == Access::Nr { &NR_T300 } else { &LTE_T300 }
}

impl Rrc {
    pub(super) fn send(&self, ctx: &mut Context<Ue>, message: Message) {
        if let Some(cell) = self.selection.cell() {
            ctx.send(Peer::Cell(cell), message);
        }
    }

    /// Sends the answer to a command, under the command's transaction identifier.
    pub(super) fn answer(&self, ctx: &mut Context<Ue>, command: &Message, answer: Message) {
        let transaction = command.get(&RRC_TRANSACTION_IDENTIFIER);
        self.send(ctx, answer.maybe(&RRC_TRANSACTION_IDENTIFIER, transaction));
    }
}

impl Ue {
    /// Sets up a signalling connection, in place of any that there is, and sends the initial NAS message.
    pub(in crate::net::ue) fn rrc_connect(
        &mut self,
        ctx: &mut Context<Ue>,
        uu: &'static Uu,
        establishment: Establishment,
    ) {
        self.rrc_release_locally(ctx, uu);
        let rrc = self.rrc(uu);
        if rrc.selection.cell().is_none() {
            let why = format!("The UE camps on no {} cell.", uu.access.name());
            ctx.note("No connection", uu.document, why);
            // NAS is in the middle of this call.
            return ctx.after(0, move |ue, ctx| ue.report_release(ctx, uu));
        }
        rrc.state = State::Establishing { establishment, later: Vec::new() };
        match rrc.unasked_setup.clone() {
            Some(setup) => self.request_answered(ctx, uu, &setup),
            None => self.request_connection(ctx, uu),
        }
    }

    /// Sends the request, once the UE camps on a cell and NAS wants a connection.
    pub(super) fn request_connection(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        let rrc = self.rrc(uu);
        let (State::Establishing { establishment, .. }, Some(_)) = (&rrc.state, rrc.camp()) else {
            return;
        };
        let random = u64::from_be_bytes(ctx.random());
        let request = match uu.access {
            Access::Nr => nr_rrc::setup_request(establishment, random),
            _ => {
                let is_voice = establishment.is_voice_call || rrc.is_voice_fallback;
                if is_voice {
                    let (has, can) =
                        if rrc.wants_voice_cause { ("has", "is") } else { ("lacks", "cannot be") };
                    let why = format!(
                        "This is for a voice call and SIB2 {has} voiceServiceCauseIndication, so the cause {can} mo-VoiceCall."
                    );
                    ctx.because(uu.document, why);
                }
                lte_rrc::setup_request(establishment, is_voice && rrc.wants_voice_cause, random)
            }
        };
        rrc.send(ctx, request);
        let ms = rrc.t300_ms.unwrap_or(t300(uu).ms);
        ctx.start_for(t300(uu), 0, ms, move |ue, ctx| ue.end_connection(ctx, uu));
    }

    pub(super) fn request_answered(
        &mut self,
        ctx: &mut Context<Ue>,
        uu: &'static Uu,
        answer: &Message,
    ) {
        if answer.is(uu.reject) {
            ctx.because(uu.document, "The cell has refused the connection.");
            return self.end_connection(ctx, uu);
        }
        let has_srb1 = match uu.access {
            Access::Nr => nr_rrc::sets_up_srb1(answer),
            _ => lte_rrc::sets_up_srb1(answer),
        };
        if !answer.is(uu.setup) || !has_srb1 {
            let why = format!("{} gives the UE no SRB1 to answer on.", answer.name());
            return ctx.note("Discarded", uu.document, why);
        }
        let rrc = self.rrc(uu);
        let State::Establishing { establishment, later } =
            std::mem::replace(&mut rrc.state, State::Connected)
        else {
            return;
        };
        ctx.stop(t300(uu), 0);
        rrc.is_voice_fallback = false;
        let complete = match uu.access {
            Access::Nr => {
                nr_rrc::setup_complete(&establishment, rrc.unasked_setup.take().is_some())
            }
            _ => lte_rrc::setup_complete(&establishment),
        };
        rrc.answer(ctx, answer, complete.with(uu.nas, &establishment.nas));
        later.into_iter().for_each(|nas| self.rrc_send_nas(ctx, uu, nas));
    }

    pub(in crate::net::ue) fn rrc_send_nas(
        &mut self,
        ctx: &mut Context<Ue>,
        uu: &Uu,
        nas: Vec<u8>,
    ) {
        let rrc = self.rrc(uu);
        match &mut rrc.state {
            State::Connected => rrc.send(ctx, uu.uplink_transfer.build().with(uu.nas, &nas)),
            State::Establishing { later, .. } | State::Suspended { later, .. } => later.push(nas),
            State::Idle => {
                ctx.note("Not sent", uu.document, "There is no RRC connection for a NAS message.")
            }
        }
    }

    /// Drops the connection without signalling, and without calling back.
    pub(in crate::net::ue) fn rrc_release_locally(&mut self, ctx: &mut Context<Ue>, uu: &Uu) {
        let rrc = self.rrc(uu);
        if rrc.state.is_suspended() {
            ctx.stop(&T304, 0);
            ctx.stop(&T301, 0);
        }
        (rrc.state, rrc.key, rrc.drbs) = (State::Idle, None, Vec::new());
        ctx.stop(t300(uu), 0);
    }

    /// Goes to RRC_IDLE, and tells NAS if that is news.
    pub(super) fn end_connection(&mut self, ctx: &mut Context<Ue>, uu: &Uu) {
        if !matches!(self.rrc(uu).state, State::Idle) {
            self.rrc_release_locally(ctx, uu);
            self.report_release(ctx, uu);
        }
    }
}
