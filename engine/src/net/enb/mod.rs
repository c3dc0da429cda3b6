//! The Enb.

use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {}

pub(crate) struct Enb {}

impl Enb {
    pub fn new(_config: &Config) -> Self {
        Enb {}
    }
}

impl Node for Enb {
    const ID: NodeId = NodeId::Enb;

    fn receive(&mut self, _ctx: &mut Context<Self>, _incoming: Incoming) {}

    fn tables(&self) -> Vec<Table> {
        Vec::new()
    }

    fn audit(&self, _audit: &mut Audit) {}
}
