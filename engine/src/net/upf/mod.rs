//! The Upf.

use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

#[derive(Default)]
pub(crate) struct Upf {}

impl Node for Upf {
    const ID: NodeId = NodeId::Upf;

    fn receive(&mut self, _ctx: &mut Context<Self>, _incoming: Incoming) {}

    fn tables(&self) -> Vec<Table> {
        Vec::new()
    }

    fn audit(&self, _audit: &mut Audit) {}
}
