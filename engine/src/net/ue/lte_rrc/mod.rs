//! LTE RRC in the UE (TS 36.331): its own messages and bearers. Its procedures are in [`super::rrc`].

mod messages;

pub(super) use messages::*;

use super::{Camp, Establishment, Ue};
use crate::net::ran::LTE;
use crate::sim::{Context, Forwarding};
use crate::trace::Table;

impl Ue {
    pub(super) fn lte_camp(&self) -> Option<&Camp> {
        self.lte_rrc.camp()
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
