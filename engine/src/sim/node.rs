//! What a network function is to the simulator.

use std::net::IpAddr;

use handover_wire::{Message, Protocol};

use super::{Audit, CellId, Context, Datagram, Forwarding, NodeId, Packet, Stimulus};
use crate::trace::Table;

pub(crate) trait Node: Sized + 'static {
    const ID: NodeId;

    /// A message has arrived. The answer to a [`Context::request`] goes to its continuation instead.
    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming);

    fn stimulate(&mut self, _ctx: &mut Context<Self>, _stimulus: &Stimulus) {}

    /// A UE has started to listen to one of this node's cells: send its system information.
    fn broadcast(&mut self, _ctx: &mut Context<Self>, _cell: CellId) {}

    /// Its state, as an engineer would tabulate it. Empty tables are left out, and running timers added.
    fn tables(&self) -> Vec<Table>;

    /// What its user plane would do with a packet now.
    fn forward(&self, _packet: &Packet) -> Forwarding {
        Forwarding::Stop(format!("the {} has no user plane", Self::ID.name()))
    }

    /// A real packet has reached it, and has been sent on, taken or stopped as [`Node::forward`] said.
    fn carry(&mut self, _ctx: &mut Context<Self>, _datagram: Datagram, _outcome: &Forwarding) {}

    /// Declares what it holds, for the invariants.
    fn audit(&self, audit: &mut Audit);
}

pub(crate) struct Incoming {
    pub from: NodeId,
    /// Set on the radio.
    pub cell: Option<CellId>,
    pub bytes: Vec<u8>,
    /// The outermost message only. The node decodes what that carries, if it is the one to read it.
    pub message: Message,
    /// What [`Context::respond`] needs, in a protocol of requests and responses.
    pub request: Request,
}

/// A request that is owed an answer. It may be kept until the answer is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    pub from: NodeId,
    pub(super) protocol: &'static Protocol,
    pub(super) id: u64,
}

/// Where a message or a packet is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Peer {
    Node(NodeId),
    /// As learnt from an IE, so it may be nobody's.
    Address(IpAddr),
    /// The other end of the radio link in this cell.
    Cell(CellId),
}

impl From<NodeId> for Peer {
    fn from(node: NodeId) -> Peer {
        Peer::Node(node)
    }
}

impl From<IpAddr> for Peer {
    fn from(address: IpAddr) -> Peer {
        Peer::Address(address)
    }
}
