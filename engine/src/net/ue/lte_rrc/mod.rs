//! LTE RRC in the UE (TS 36.331): its own messages and bearers. Its procedures are in [`super::rrc`].

mod messages;

pub(super) use messages::*;

use super::{Camp, Establishment, Ue};
use crate::net::ran::LTE;
use crate::sim::{Audit, Context, Forwarding, Incoming};
use crate::trace::Table;

pub(super) type LteRrc = super::rrc::Rrc;

impl Ue {
    pub(super) fn lte_receive(&mut self, ctx: &mut Context<Ue>, incoming: Incoming) {
        self.rrc_receive(ctx, &LTE, incoming);
    }

    pub(super) fn lte_cells_changed(&mut self, ctx: &mut Context<Ue>) {
        self.rrc_cells_changed(ctx, &LTE);
    }

    pub(super) fn lte_select_cell(&mut self, ctx: &mut Context<Ue>) {
        self.rrc_select_cell(ctx, &LTE);
    }

    pub(super) fn lte_camp(&self) -> Option<&Camp> {
        self.lte_rrc.camp()
    }

    pub(super) fn lte_leave(&mut self, ctx: &mut Context<Ue>) {
        self.rrc_leave(ctx, &LTE);
    }

    pub(super) fn lte_connect(&mut self, ctx: &mut Context<Ue>, establishment: Establishment) {
        self.rrc_connect(ctx, &LTE, establishment);
    }

    pub(super) fn lte_send_nas(&mut self, ctx: &mut Context<Ue>, nas: Vec<u8>) {
        self.rrc_send_nas(ctx, &LTE, nas);
    }

    pub(super) fn lte_release_locally(&mut self, ctx: &mut Context<Ue>) {
        self.rrc_release_locally(ctx, &LTE);
    }

    pub(super) fn lte_downlink(&self, drb: u64) -> Option<u64> {
        self.lte_rrc.downlink(drb)
    }

    pub(super) fn lte_audit(&self, audit: &mut Audit) {
        self.lte_rrc.audit(&LTE, audit);
    }

    pub(super) fn lte_uplink(&self, ebi: u64) -> Forwarding {
        self.lte_rrc.uplink(self.lte_rrc.drbs.iter().find(|drb| drb.serves == ebi), None)
    }

    pub(super) fn lte_tables(&self) -> Vec<Table> {
        let drbs = self.lte_rrc.drbs.iter().map(|drb| [drb.id, drb.serves].map(|n| n.to_string()));
        vec![
            self.lte_rrc.facts("LTE RRC", &LTE),
            Table::new("LTE DRBs", &["DRB", "EPS bearer"], drbs),
        ]
    }
}
