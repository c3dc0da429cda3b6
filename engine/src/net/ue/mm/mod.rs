//! 5GMM (TS 24.501 clause 5).

use super::{Path, Ue};
use crate::crypto::Key256;
use crate::sim::{Audit, Context};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct Mm {}

impl Mm {
    pub fn is_registered(&self, _path: Path) -> bool {
        false
    }

    /// KgNB or KN3IWF.
    pub fn access_key(&self, _path: Path) -> Option<Key256> {
        None
    }

    pub fn tables(&self) -> Vec<Table> {
        Vec::new()
    }

    pub fn audit(&self, _audit: &mut Audit) {}
}

impl Ue {
    /// A NAS message has come over NR or NWu.
    pub(super) fn mm_receive(&mut self, _ctx: &mut Context<Ue>, _path: Path, _nas: &[u8]) {}

    /// The signalling connection is gone, or could not be set up.
    pub(super) fn mm_connection_released(&mut self, _ctx: &mut Context<Ue>, _path: Path) {}

    pub(super) fn register(&mut self, _ctx: &mut Context<Ue>, _path: Path) {}

    pub(super) fn mm_switch_off(&mut self, _ctx: &mut Context<Ue>) {}

    pub(super) fn request_pdu_session(&mut self, _ctx: &mut Context<Ue>, _id: u64, _path: Path) {}

    pub(super) fn release_pdu_session(&mut self, _ctx: &mut Context<Ue>, _id: u64, _path: Path) {}
}
