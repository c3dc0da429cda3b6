//! The Mme.

use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {}

pub(crate) struct Mme {}

impl Mme {
    pub fn new(_config: &Config) -> Self {
        Mme {}
    }
}

impl Node for Mme {
    const ID: NodeId = NodeId::Mme;

    fn receive(&mut self, _ctx: &mut Context<Self>, _incoming: Incoming) {}

    fn tables(&self) -> Vec<Table> {
        Vec::new()
    }

    fn audit(&self, _audit: &mut Audit) {}
}
