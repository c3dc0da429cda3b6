//! The UE's end of SWu (TS 24.302): a tunnel to the ePDG for each PDN connection.
//!
//! Each request ends in `session_established`, `session_failed` or `session_unknown`, and the end of a
//! tunnel calls `session_released`. EAP-AKA uses `usim.authenticate`.

use super::Ue;
use crate::sim::{Audit, Context, Forwarding, Incoming, Packet};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct Swu {}

impl Ue {
    pub(super) fn swu_receive(&mut self, _ctx: &mut Context<Ue>, _incoming: Incoming) {}

    /// The cells have new states: drop whatever has lost its cell.
    pub(super) fn swu_cells_changed(&mut self, _ctx: &mut Context<Ue>) {}

    /// Sets up a tunnel for the session: as a handover, with its addresses, if it has a path.
    pub(super) fn swu_request_session(&mut self, _ctx: &mut Context<Ue>, _id: u64) {}

    pub(super) fn swu_release_session(&mut self, _ctx: &mut Context<Ue>, _id: u64) {}

    /// The session has moved to another path, or has been forgotten.
    pub(super) fn swu_session_left(&mut self, _ctx: &mut Context<Ue>, _id: u64) {}

    pub(super) fn swu_uplink(&self, _id: u64, _packet: &Packet) -> Forwarding {
        Forwarding::Stop("the UE has no connection".to_owned())
    }

    /// The session that a child SA serves.
    pub(super) fn swu_downlink(&self, _spi: u64) -> Option<u64> {
        None
    }

    pub(super) fn swu_tables(&self) -> Vec<Table> {
        Vec::new()
    }

    pub(super) fn swu_audit(&self, _audit: &mut Audit) {}
}
