//! The Ims.

use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

#[derive(Default)]
pub(crate) struct Ims {}

impl Node for Ims {
    const ID: NodeId = NodeId::Ims;

    fn receive(&mut self, _ctx: &mut Context<Self>, _incoming: Incoming) {}

    fn tables(&self) -> Vec<Table> {
        Vec::new()
    }

    fn audit(&self, _audit: &mut Audit) {}
}
