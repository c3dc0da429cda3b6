//! The N3iwf.

use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

#[derive(Default)]
pub(crate) struct N3iwf {}

impl Node for N3iwf {
    const ID: NodeId = NodeId::N3iwf;

    fn receive(&mut self, _ctx: &mut Context<Self>, _incoming: Incoming) {}

    fn tables(&self) -> Vec<Table> {
        Vec::new()
    }

    fn audit(&self, _audit: &mut Audit) {}
}
