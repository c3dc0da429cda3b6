//! Going back to the NR cell after a failed handover or reconfiguration (TS 38.331 5.3.7).

use handover_wire::Message;
use handover_wire::nrrrc::*;

use super::{Phase, State, Ue};
use crate::crypto::radio::{k_ng_ran_star, short_mac_i};
use crate::net::plan;
use crate::net::ran::{self, NR, NR_ARFCN, Uu};
use crate::sim::{Cell, Context, Timer};

const CLAUSE: &str = "TS 38.331 5.3.7";
pub(super) static T301: Timer = Timer::new("T301", 1_000, CLAUSE);

impl Ue {
    /// Modelling choice: the UE tries the cell that it came from, and no other.
    pub(super) fn reestablish(&mut self, ctx: &mut Context<Ue>, cause: u64) {
        let rrc = &mut self.nr_rrc;
        let cell =
            rrc.selection.cell().filter(|cell| ctx.cells().get(*cell).is_some_and(Cell::is_usable));
        let (Some(cell), Some(key)) = (cell, rrc.key) else {
            ctx.because(
                CLAUSE,
                "The UE has no cell and key to go back to, so it goes to RRC_IDLE.",
            );
            self.rrc_leave(ctx, &NR);
            return self.rrc_select_cell(ctx, &NR);
        };
        let pci = plan::physical_cell_id(cell);
        let request = RRC_REESTABLISHMENT_REQUEST
            .build()
            .with(&C_RNTI, ran::C_RNTI)
            .with(&PHYS_CELL_ID, pci)
            .with(&SHORT_MAC_I, short_mac_i(&key, pci, rrc.cell_identity, ran::C_RNTI))
            .with(&REESTABLISHMENT_CAUSE, cause);
        rrc.state.suspend(Phase::Reestablishing);
        rrc.send(ctx, request);
        ctx.start(&T301, 0, Ue::reestablishment_failed);
    }

    pub(super) fn reestablishment_answered(&mut self, ctx: &mut Context<Ue>, answer: &Message) {
        let rrc = &mut self.nr_rrc;
        if answer.is(&RRC_SETUP) {
            ctx.because(CLAUSE, "The gNB offers a new connection, so the old one is over.");
            rrc.unasked_setup = Some(answer.clone());
            self.reestablishment_failed(ctx);
            self.nr_rrc.unasked_setup = None;
        } else if !answer.is(&RRC_REESTABLISHMENT) {
            let why = format!("{} does not answer the re-establishment request.", answer.name());
            ctx.note("Discarded", CLAUSE, why);
        } else if answer.get(&NEXT_HOP_CHAINING_COUNT) != Some(0) {
            // There has been no handover within NR, so the gNB's key is of hop 0.
            let why = "The key of that nextHopChainingCount is not the gNB's, so the integrity check fails.";
            ctx.note("Re-establishment failure", CLAUSE, why);
            self.reestablishment_failed(ctx);
        } else {
            let pci = rrc.selection.cell().map_or(0, plan::physical_cell_id);
            rrc.key = rrc.key.map(|key| k_ng_ran_star(&key, pci, NR_ARFCN));
            rrc.state.suspend(Phase::Resuming);
            ctx.stop(&T301, 0);
            rrc.answer(ctx, answer, RRC_REESTABLISHMENT_COMPLETE.build());
        }
    }

    /// A reconfiguration puts suspended bearers back into use.
    pub(super) fn resume(&mut self, ctx: &mut Context<Ue>, uu: &Uu) {
        let state = &mut self.rrc(uu).state;
        if let State::Suspended { later, .. } = std::mem::replace(state, State::Connected) {
            later.into_iter().for_each(|nas| self.rrc_send_nas(ctx, uu, nas));
        }
    }

    /// NAS recovers the connection with a service request.
    fn reestablishment_failed(&mut self, ctx: &mut Context<Ue>) {
        let sessions: Vec<u64> = self.nr_rrc.drbs.iter().map(|drb| drb.serves).collect();
        self.end_connection(ctx, &NR);
        sessions.into_iter().for_each(|id| self.need_user_plane(ctx, id));
    }
}
