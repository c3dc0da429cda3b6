//! The UPF+PGW-U: it keeps the rules that the SMF gives it over N4, and forwards packets by them.

mod forwarding;
mod multi_access;
mod n4;
mod rules;
mod session;
mod tables;
mod traffic;

use std::collections::BTreeMap;

use handover_wire::pfcp::PFCP;

use self::session::Session;
use super::held;
use super::steering::Congested;
use crate::sim::{Audit, Context, Datagram, Forwarding, Incoming, Node, NodeId, Packet};
use crate::trace::Table;

#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    congested: Congested,
}

pub(crate) struct Upf {
    config: Config,
    /// By the SEID that the UPF chose.
    sessions: BTreeMap<u64, Session>,
}

impl Upf {
    pub fn new(config: &Config) -> Self {
        Upf { config: config.clone(), sessions: BTreeMap::new() }
    }
}

impl Node for Upf {
    const ID: NodeId = NodeId::Upf;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        if incoming.message.kind.protocol == &PFCP {
            self.serve(ctx, &incoming);
        } else {
            let name = incoming.message.name();
            ctx.note("Discarded", "", format!("The UPF has no procedure that starts with {name}."));
        }
    }

    fn tables(&self) -> Vec<Table> {
        self.tabulate()
    }

    fn forward(&self, packet: &Packet) -> Forwarding {
        self.route(packet).unwrap_or_else(Forwarding::Stop)
    }

    fn carry(&mut self, ctx: &mut Context<Self>, datagram: Datagram, outcome: &Forwarding) {
        match outcome {
            Forwarding::Stop(_) => self.buffer(ctx, datagram),
            _ => self.count(ctx, &datagram),
        }
    }

    fn audit(&self, audit: &mut Audit) {
        for session in self.sessions.values() {
            for (kind, id) in session.rule_ids() {
                audit.shares(NodeId::Smf, held::n4_rule(kind, id, session.cp_seid));
            }
            for (id, _) in session.pdrs.iter().filter(|(_, pdr)| pdr.far.or(pdr.mar).is_none()) {
                audit.orphan(format!("{} has no FAR", held::n4_rule("PDR", *id, session.cp_seid)));
            }
        }
    }
}
