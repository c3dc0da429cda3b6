//! Taking back a UE that has failed to leave or to reconfigure (TS 38.300 9.2.3.3; TS 38.331 5.3.7).

use handover_wire::Message;
use handover_wire::ngap::radio_network_cause::HANDOVER_CANCELLED;
use handover_wire::nrrrc::*;

use super::handover::TNGRELOC_OVERALL;
use super::{Config, Gnb};
use crate::crypto::Key256;
use crate::crypto::radio::{k_ng_ran_star, short_mac_i};
use crate::net::plan;
use crate::net::ran::{self, Cause, Link, N2, NR_ARFCN, RRC_GUARD, UeContext};
use crate::sim::{CellId, Context};

const CLAUSE: &str = "TS 38.331 5.3.7";

impl Gnb {
    /// Whether the message belongs to a re-establishment.
    pub(super) fn reestablishment(
        &mut self,
        ctx: &mut Context<Gnb>,
        cell: CellId,
        message: &Message,
    ) -> bool {
        if message.is(&RRC_REESTABLISHMENT_REQUEST) {
            self.reestablishment_requested(ctx, cell, message);
            return true;
        }
        let answered = self.ues.iter_mut().find(
            |ue| matches!(ue.link, Link::Reestablishing(kind) if ue.is_answered_by(message, kind)),
        );
        let Some(ue) = answered else { return false };
        let id = ue.association.ran_id;
        ctx.stop(&RRC_GUARD, id);
        if message.is(&RRC_REESTABLISHMENT_COMPLETE)
            && let Ok(resumption) = resumption(&ue.bearers.drbs)
        {
            ctx.because(CLAUSE, "SRB2 and the DRBs are suspended until a reconfiguration.");
            ue.link = Link::Reestablishing(&RRC_RECONFIGURATION_COMPLETE);
            ue.command(ctx, resumption);
        } else {
            ue.link = Link::Connected;
            self.serve_queue(ctx, id);
        }
        true
    }

    fn reestablishment_requested(
        &mut self,
        ctx: &mut Context<Gnb>,
        cell: CellId,
        request: &Message,
    ) {
        let known = self.ues.iter_mut().find_map(|ue| Some((ue.verified_key(cell, request)?, ue)));
        let Some((key, ue)) = known else {
            let why =
                "No context fits the C-RNTI, the cell and the shortMAC-I, so the UE starts anew.";
            ctx.because(CLAUSE, why);
            return self.connection_requested(ctx, cell, request.clone());
        };
        ctx.because(CLAUSE, "The shortMAC-I is right: the UE is back, with its old configuration.");
        if matches!(ue.link, Link::Left) {
            ctx.stop(&TNGRELOC_OVERALL, ue.association.ran_id);
            ue.cancel_handover(ctx, Cause::ng(HANDOVER_CANCELLED));
        }
        let drbs = ue.bearers.drbs.len();
        ue.fail_request(ctx, N2.radio_failure);
        if ue.bearers.drbs.len() < drbs {
            // Modelling choice: the gNB could also release it in the next reconfiguration.
            ctx.because(CLAUSE, "The UE has kept a DRB that the gNB has not, so it starts anew.");
            return self.connection_requested(ctx, cell, request.clone());
        }
        ue.key = Some(k_ng_ran_star(&key, plan::physical_cell_id(cell), NR_ARFCN).to_vec());
        (ue.cell, ue.link) = (cell, Link::Reestablishing(&RRC_REESTABLISHMENT_COMPLETE));
        ue.command(ctx, RRC_REESTABLISHMENT.build());
    }
}

impl UeContext<Config> {
    /// The UE's key, if the request shows that it comes from this UE.
    fn verified_key(&self, cell: CellId, request: &Message) -> Option<Key256> {
        let key: Key256 = self.key.as_deref()?.try_into().ok()?;
        let pci = plan::physical_cell_id(self.cell);
        let code = short_mac_i(&key, pci, plan::nr_cell_identity(cell), ran::C_RNTI);
        let stated = [&C_RNTI, &PHYS_CELL_ID, &SHORT_MAC_I].map(|ie| request.get(ie));
        let is_kept =
            matches!(self.link, Link::Left | Link::Connected) && self.release_asked.is_none();
        (is_kept && stated == [ran::C_RNTI, pci, code].map(Some)).then_some(key)
    }
}
