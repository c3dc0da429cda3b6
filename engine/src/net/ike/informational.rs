//! INFORMATIONAL exchanges: deleting SAs (RFC 7296 1.4.1) and checking that the peer is alive (2.4).

use handover_wire::ikev2::*;
use handover_wire::{Field, Message};

use super::sa::State;
use super::{Ending, Endpoint, Ike, SaId};
use crate::sim::{Access, Context, Node, Timer};

/// Modelling choice: the value is the operator's.
pub(super) static LIVENESS: Timer = Timer::new("IKE liveness timer", 120_000, "RFC 7296 2.4");

impl<E: Endpoint> Ike<E> {
    /// Deletes an IKE SA, saying why in `notice`. `then` runs once it is gone, answered or not.
    pub fn delete(
        &mut self,
        ctx: &mut Context<E::Node>,
        id: SaId,
        notice: Option<Field>,
        then: impl FnOnce(&mut E::Node, &mut Context<E::Node>) + 'static,
    ) {
        if let Some(sa) = self.get_mut(id) {
            (sa.state, sa.children) = (State::Deleting, Vec::new());
        }
        let request = INFORMATIONAL_REQUEST.build().and(DELETE.of(protocol_id::IKE));
        self.request(ctx, id, request.and_all(notice), move |node, ctx, _| {
            E::ike(node).forget(ctx, id);
            then(node, ctx);
        });
    }

    /// Deletes the Child SAs that have these inbound SPIs. They are gone at this end at once.
    pub fn delete_children(&mut self, ctx: &mut Context<E::Node>, id: SaId, spis: &[u64]) {
        let Some(sa) = self.get_mut(id).filter(|_| !spis.is_empty()) else { return };
        sa.children.retain(|child| !spis.contains(&child.inbound));
        self.request(ctx, id, INFORMATIONAL_REQUEST.build().and(delete_esp(spis)), |_, _, _| {});
    }

    /// Modelling choice: ESP traffic is taken to show that the peer is alive for as long as there is
    /// a WLAN. So the silence that leads to a liveness check begins when the cells change to none.
    pub fn watch_liveness(&self, ctx: &mut Context<E::Node>) {
        if has_wlan(ctx) {
            return;
        }
        self.sas().for_each(|sa| Self::check_liveness_later(ctx, sa.id()));
    }

    /// For an IKE SA that has fallen silent.
    pub fn check_liveness_later(ctx: &mut Context<E::Node>, id: SaId) {
        ctx.start(&LIVENESS, id, move |node, ctx| {
            ctx.because(
                LIVENESS.clause,
                "Nothing has come from the peer, so it is asked if it is alive.",
            );
            E::ike(node).request(ctx, id, INFORMATIONAL_REQUEST.build(), |_, _, _| {});
        });
    }

    pub(super) fn inform(
        node: &mut E::Node,
        ctx: &mut Context<E::Node>,
        id: SaId,
        request: &Message,
    ) {
        let ike = E::ike(node);
        let response = response_to(request);
        if request.values(&DELETE).contains(&protocol_id::IKE)
            || notified_error(request) == Some(notify_type::AUTHENTICATION_FAILED)
        {
            ctx.because("RFC 7296 1.4.1", "The peer ends the IKE SA, and its Child SAs with it.");
            ike.respond(ctx, id, response);
            return Self::close(node, ctx, id, Ending::Deleted);
        }
        let deletes = request.all(&DELETE).into_iter();
        let named: Vec<u64> = deletes
            .filter(|delete| delete.get(&PROTOCOL_ID) == Some(protocol_id::ESP))
            .flat_map(|delete| delete.values(&SPI))
            .collect();
        let Some(sa) = ike.get_mut(id) else { return };
        let deleted = sa.children.extract_if(.., |child| named.contains(&child.outbound));
        let spis: Vec<u64> = deleted.map(|child| child.inbound).collect();
        if spis.len() < named.len() {
            ctx.because("RFC 7296 1.4.1", "The Delete names an SPI that no Child SA has.");
        }
        ike.respond(ctx, id, response.and_all((!spis.is_empty()).then(|| delete_esp(&spis))));
        for spi in spis {
            E::child_deleted(node, ctx, id, spi);
        }
    }
}

pub(crate) fn has_wlan<N: Node>(ctx: &Context<N>) -> bool {
    ctx.cells().iter().any(|cell| cell.access == Access::Wlan && cell.is_usable())
}

fn delete_esp(spis: &[u64]) -> Field {
    DELETE.of(protocol_id::ESP).and_all(spis.iter().map(|spi| SPI.of(*spi)))
}
