//! IKEv2 (RFC 7296) for the UE, the N3IWF and the ePDG alike.
//!
//! [`Ike`] sets IKE SAs up, numbers, protects and repeats their messages, and serves deletes and
//! liveness checks. What IKE_AUTH and CREATE_CHILD_SA carry is left to its [`Endpoint`].
//! A gateway's certificate is not modelled: only the last AUTH payloads authenticate it.

mod auth;
mod child;
pub(crate) mod eap_aka;
mod exchange;
mod informational;
mod init;
mod sa;

use std::collections::VecDeque;

use handover_wire::Message;
use handover_wire::ikev2::notify_type;

pub(crate) use auth::{
    configuration, eap_identifier, eap_packet, eap_reply, opening_offer, refusal,
    repeats_eap_identifier,
};
pub(crate) use child::{ChildOffer, TCP, admits, any_address, child_proposal, selectors};
pub(crate) use informational::has_wlan;
use sa::Sa;

use super::held;
use crate::sim::{Audit, Context, Node};
use crate::trace::Table;

/// An IKE SA, by the SPI that this end chose.
pub(crate) type SaId = u64;

/// The part of a node that uses IKE.
pub(crate) trait Endpoint: Sized + 'static {
    type Node: Node;
    /// Whether it answers IKE_SA_INIT.
    const IS_GATEWAY: bool;

    fn ike(node: &mut Self::Node) -> &mut Ike<Self>;

    /// A request that is authentic, in sequence and well formed. It is owed an [`Ike::respond`].
    fn serve(node: &mut Self::Node, ctx: &mut Context<Self::Node>, sa: SaId, request: &Message);

    /// The IKE SA has ended with all its Child SAs, though not at this end's wish.
    fn closed(node: &mut Self::Node, ctx: &mut Context<Self::Node>, sa: SaId, ending: Ending);

    /// The peer has deleted the Child SA that had this inbound SPI.
    fn child_deleted(node: &mut Self::Node, ctx: &mut Context<Self::Node>, sa: SaId, spi: u64);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Deleted,
    /// The peer has stopped answering, or one end has met a fatal error.
    Failed,
}

type OnResponse<N> = Box<dyn FnOnce(&mut N, &mut Context<N>, Option<Message>)>;

pub(crate) struct Ike<E: Endpoint> {
    entries: Vec<Entry<E::Node>>,
}

struct Entry<N> {
    sa: Sa,
    /// The window is one (RFC 7296 2.3): the first has been sent, and the others wait.
    requests: VecDeque<(Message, OnResponse<N>)>,
}

impl<E: Endpoint> Default for Ike<E> {
    fn default() -> Self {
        Ike { entries: Vec::new() }
    }
}

impl<E: Endpoint> Ike<E> {
    fn get(&self, id: SaId) -> Option<&Sa> {
        self.sas().find(|sa| sa.id() == id)
    }

    fn get_mut(&mut self, id: SaId) -> Option<&mut Sa> {
        self.entry(id).map(|entry| &mut entry.sa)
    }

    fn entry(&mut self, id: SaId) -> Option<&mut Entry<E::Node>> {
        self.entries.iter_mut().find(|entry| entry.sa.id() == id)
    }

    fn sas(&self) -> impl Iterator<Item = &Sa> {
        self.entries.iter().map(|entry| &entry.sa)
    }

    /// Whether the peer waits for a response.
    pub fn owes_response(&self, id: SaId) -> bool {
        self.get(id).is_some_and(Sa::owes_response)
    }

    pub fn add_child(&mut self, id: SaId, inbound: u64, outbound: u64) {
        if let Some(sa) = self.get_mut(id) {
            sa.children.push(sa::ChildSa { inbound, outbound });
        }
    }

    /// The SPI for packets to the peer, on the Child SA that has this inbound one.
    pub fn outbound_spi(&self, id: SaId, inbound: u64) -> Option<u64> {
        let mut children = self.get(id)?.children.iter();
        children.find(|child| child.inbound == inbound).map(|child| child.outbound)
    }

    /// Drops an IKE SA without signalling. Its open requests end with `None`.
    pub fn forget(&mut self, ctx: &mut Context<E::Node>, id: SaId) {
        for timer in [&exchange::RETRANSMISSION, &init::HALF_OPEN, &informational::LIVENESS] {
            ctx.stop(timer, id);
        }
        for entry in self.entries.extract_if(.., |entry| entry.sa.id() == id) {
            for (_, then) in entry.requests {
                ctx.after(0, |node, ctx| then(node, ctx, None));
            }
        }
    }

    fn close(node: &mut E::Node, ctx: &mut Context<E::Node>, id: SaId, ending: Ending) {
        E::ike(node).forget(ctx, id);
        E::closed(node, ctx, id, ending);
    }

    pub fn tables(&self) -> Vec<Table> {
        let sas = self.sas().map(|sa| {
            [
                format!("{:#018x}", sa.initiator_spi),
                format!("{:#018x}", sa.responder_spi),
                sa.peer.name().to_owned(),
                sa.state.name().to_owned(),
            ]
        });
        let children = self.sas().flat_map(|sa| {
            sa.children.iter().map(|child| {
                [
                    format!("{:#010x}", child.inbound),
                    format!("{:#010x}", child.outbound),
                    format!("{:#018x}", sa.initiator_spi),
                ]
            })
        });
        vec![
            Table::new("IKE SAs", &["Initiator's SPI", "Responder's SPI", "Peer", "State"], sas),
            Table::new("Child SAs", &["Inbound SPI", "Outbound SPI", "IKE SA"], children),
        ]
    }

    pub fn audit(&self, audit: &mut Audit) {
        for sa in self.sas() {
            let name = held::ike_sa(sa.initiator_spi);
            if sa.state != sa::State::Established {
                audit.unfinished(format!("{name} is still {}", sa.state.name()));
            }
            audit.shares(sa.peer, name);
            for child in &sa.children {
                let ue_spi = if E::IS_GATEWAY { child.outbound } else { child.inbound };
                audit.shares(sa.peer, held::child_sa(ue_spi));
            }
        }
    }
}

/// A notification's name, for an explanation.
pub(crate) fn notify_name(code: u64) -> String {
    let known = notify_type::NAMES.iter().find(|(value, _)| *value == code);
    known.map_or_else(|| format!("error {code}"), |(_, name)| (*name).to_owned())
}
