//! EMM and ESM in the UE (TS 24.301), over `lte_connect` and `lte_send_nas`.
//!
//! Each request ends in `session_established`, `session_failed` or `session_unknown`, and the end of a PDN
//! connection calls `session_released`. Its bearers are in the session's `grant`.

use super::Ue;
use crate::sim::{Audit, Context};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct Eps {}

impl Ue {
    pub(super) fn eps_receive(&mut self, _ctx: &mut Context<Ue>, _nas: &[u8]) {}

    /// The RRC connection is gone, or could not be set up.
    pub(super) fn eps_connection_released(&mut self, _ctx: &mut Context<Ue>) {}

    /// Asks for a PDN connection, inside an attach if need be: as a handover if the session has a path.
    /// The UE camps on an E-UTRA cell.
    pub(super) fn eps_request_session(&mut self, _ctx: &mut Context<Ue>, _id: u64) {}

    pub(super) fn eps_release_session(&mut self, _ctx: &mut Context<Ue>, _id: u64) {}

    /// The session has moved to another path, or has been forgotten. Its bearers are gone from the store.
    pub(super) fn eps_session_left(&mut self, _ctx: &mut Context<Ue>, _id: u64) {}

    pub(super) fn eps_switch_off(&mut self, _ctx: &mut Context<Ue>) {}

    pub(super) fn eps_user_plane_up(&mut self, _ctx: &mut Context<Ue>) {}

    pub(super) fn eps_radio_bearer_released(&mut self, _ctx: &mut Context<Ue>, _ebi: u64) {}

    /// KeNB.
    pub(super) fn eps_access_key(&self) -> Option<crate::crypto::Key256> {
        None
    }

    pub(super) fn eps_tables(&self) -> Vec<Table> {
        Vec::new()
    }

    pub(super) fn eps_audit(&self, _audit: &mut Audit) {}
}
