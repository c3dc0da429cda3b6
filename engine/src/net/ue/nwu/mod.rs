//! The UE's end of NWu (TS 24.502): NAS transport and child SAs towards the N3IWF.
//!
//! It calls back `mm_receive` with each NAS message, and `mm_connection_released` when the IKE SA ends
//! or cannot be set up. KN3IWF is `mm.access_key`. NAS that is sent between EAP-Success and the
//! signalling SA waits here.

use super::{Establishment, Ue};
use crate::sim::{Audit, Context, Forwarding, Incoming};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct Nwu {}

impl Ue {
    pub(super) fn nwu_receive(&mut self, _ctx: &mut Context<Ue>, _incoming: Incoming) {}

    /// The cells have new states: drop whatever has lost its cell.
    pub(super) fn nwu_cells_changed(&mut self, _ctx: &mut Context<Ue>) {}

    /// Sets up a signalling connection, in place of any that there is, and sends the initial NAS message.
    pub(super) fn nwu_connect(&mut self, _ctx: &mut Context<Ue>, _establishment: Establishment) {}

    /// Sends a NAS message on the connection.
    pub(super) fn nwu_send_nas(&mut self, _ctx: &mut Context<Ue>, _nas: Vec<u8>) {}

    /// Drops the connection without signalling, and without calling back.
    pub(super) fn nwu_release_locally(&mut self, _ctx: &mut Context<Ue>) {}

    pub(super) fn nwu_uplink(&self, _session_id: u64, _qfi: u64) -> Forwarding {
        Forwarding::Stop("the UE has no connection".to_owned())
    }

    /// The PDU session that a child SA serves.
    pub(super) fn nwu_downlink(&self, _spi: u64) -> Option<u64> {
        None
    }

    pub(super) fn nwu_tables(&self) -> Vec<Table> {
        Vec::new()
    }

    pub(super) fn nwu_audit(&self, _audit: &mut Audit) {}
}
