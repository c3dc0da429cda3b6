//! LTE RRC in the UE (TS 36.331).
//!
//! It calls back `camped` or `path_failed` after cell selection, `eps_receive` with each NAS message, and
//! `eps_connection_released` when a connection ends or cannot be set up. KeNB is `eps_access_key`.

use super::{Camp, Establishment, Ue};
use crate::sim::{Audit, Context, Forwarding, Incoming};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct LteRrc {}

impl Ue {
    pub(super) fn lte_receive(&mut self, _ctx: &mut Context<Ue>, _incoming: Incoming) {}

    /// The cells have new states: drop whatever has lost its cell.
    pub(super) fn lte_cells_changed(&mut self, _ctx: &mut Context<Ue>) {}

    /// Listens to the best usable cell, unless it is doing so already.
    pub(super) fn lte_select_cell(&mut self, _ctx: &mut Context<Ue>) {}

    pub(super) fn lte_camp(&self) -> Option<&Camp> {
        None
    }

    /// The radio turns to the other RAT: stops camping, and reports the end of any connection.
    pub(super) fn lte_leave(&mut self, _ctx: &mut Context<Ue>) {}

    /// Sets up a signalling connection, in place of any that there is, and sends the initial NAS message.
    pub(super) fn lte_connect(&mut self, _ctx: &mut Context<Ue>, _establishment: Establishment) {}

    /// Sends a NAS message on the connection.
    pub(super) fn lte_send_nas(&mut self, _ctx: &mut Context<Ue>, _nas: Vec<u8>) {}

    /// Drops the connection without signalling, and without calling back.
    pub(super) fn lte_release_locally(&mut self, _ctx: &mut Context<Ue>) {}

    pub(super) fn lte_uplink(&self, _ebi: u64) -> Forwarding {
        Forwarding::Stop("the UE has no connection".to_owned())
    }

    /// The EPS bearer that a DRB serves.
    pub(super) fn lte_downlink(&self, _drb: u64) -> Option<u64> {
        None
    }

    pub(super) fn lte_tables(&self) -> Vec<Table> {
        Vec::new()
    }

    pub(super) fn lte_audit(&self, _audit: &mut Audit) {}
}
