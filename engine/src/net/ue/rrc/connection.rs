//! Setting up an RRC connection, sending NAS on it, and its end.

use handover_wire::Message;
use handover_wire::nrrrc::RRC_TRANSACTION_IDENTIFIER;

use super::{Rrc, Ue};
use crate::net::ran::Uu;
use crate::net::ue::{Establishment, lte_rrc, nr_rrc};
use crate::sim::{Access, Context, Peer, Timer};

/// E-UTRA cells broadcast their own value.
static NR_T300: Timer = Timer::new("T300", 1_000, "TS 38.331");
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
}

impl State {
    pub fn name(&self) -> &'static str {
        match self {
            State::Idle => "RRC_IDLE",
            State::Establishing { .. } => "RRC_IDLE, asking for a connection",
            State::Connected => "RRC_CONNECTED",
        }
    }
}

fn t300(uu: &Uu) -> &'static Timer {
    if uu.access == Access::Nr { &NR_T300 } else { &LTE_T300 }
}

impl Rrc {
    fn send(&self, ctx: &mut Context<Ue>, message: Message) {
        if let Some(camp) = self.camp() {
            ctx.send(Peer::Cell(camp.cell), message);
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
        self.request_connection(ctx, uu);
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
            _ => lte_rrc::setup_request(establishment, random),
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
        let complete = match uu.access {
            Access::Nr => nr_rrc::setup_complete(&establishment),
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
            State::Establishing { later, .. } => later.push(nas),
            State::Idle => {
                ctx.note("Not sent", uu.document, "There is no RRC connection for a NAS message.")
            }
        }
    }

    /// Drops the connection without signalling, and without calling back.
    pub(in crate::net::ue) fn rrc_release_locally(&mut self, ctx: &mut Context<Ue>, uu: &Uu) {
        let rrc = self.rrc(uu);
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
