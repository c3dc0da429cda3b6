//! NR RRC in the UE (TS 38.331): its own messages and bearers. Its procedures are in [`super::rrc`].

mod messages;

pub(super) use messages::*;

use super::{Camp, Establishment, Ue};
use crate::net::ran::NR;
use crate::sim::{Context, Forwarding};
use crate::trace::Table;

impl Ue {
    pub(super) fn nr_camp(&self) -> Option<&Camp> {
        self.nr_rrc.camp()
    }

    pub(super) fn nr_connect(&mut self, ctx: &mut Context<Ue>, establishment: Establishment) {
        self.rrc_connect(ctx, &NR, establishment);
    }

    pub(super) fn nr_send_nas(&mut self, ctx: &mut Context<Ue>, nas: Vec<u8>) {
        self.rrc_send_nas(ctx, &NR, nas);
    }

    pub(super) fn nr_release_locally(&mut self, ctx: &mut Context<Ue>) {
        self.rrc_release_locally(ctx, &NR);
    }

    /// A QoS flow that is mapped to no DRB takes its session's default one (TS 38.300 12.1).
    pub(super) fn nr_uplink(&self, session_id: u64, qfi: u64) -> Forwarding {
        let mut drbs = self.nr_rrc.drbs.iter().filter(|drb| drb.serves == session_id);
        let mapped = drbs.clone().find(|drb| drb.qfis.contains(&qfi));
        self.nr_rrc.uplink(mapped.or_else(|| drbs.find(|drb| drb.is_default)), Some(qfi))
    }

    pub(super) fn nr_tables(&self) -> Vec<Table> {
        let drbs = self.nr_rrc.drbs.iter().map(|drb| {
            let [id, session] = [drb.id, drb.serves].map(|number| number.to_string());
            [id, session, Table::cell(&drb.qfis), drb.is_default.to_string()]
        });
        vec![
            self.cell_table(),
            self.nr_rrc.facts("NR RRC", &NR),
            Table::new("NR DRBs", &["DRB", "PDU session", "QFIs", "Default"], drbs),
        ]
    }
}
