//! What a node holds, declared so that the invariants can be worked out.

use std::net::IpAddr;

use super::NodeId;

#[derive(Clone, Debug, Default)]
pub(crate) struct Audit {
    pub shared: Vec<(NodeId, String)>,
    pub orphans: Vec<String>,
    pub unfinished: Vec<String>,
    /// The UE's.
    pub sessions: Vec<HeldSession>,
    /// Those of its addresses whose packets are steered between two accesses.
    pub steered: Vec<IpAddr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HeldSession {
    pub dnn: String,
    pub addresses: Vec<IpAddr>,
}

impl Audit {
    /// State that `peer` must hold too, and declare in the same words: "PDR 3 of SEID 0x0a000001".
    pub fn shares(&mut self, peer: NodeId, what: String) {
        self.shared.push((peer, what));
    }

    /// State that has lost its purpose within the node, such as a rule whose bearer is gone.
    pub fn orphan(&mut self, what: String) {
        self.orphans.push(what);
    }

    /// A procedure that has begun and not ended.
    pub fn unfinished(&mut self, what: String) {
        self.unfinished.push(what);
    }
}
