//! Taking on a PDN connection that exists at its PGW: in a tracking area update (TS 23.401 5.3.3.1) or a
//! handover (5.5.1.2.2).

use handover_wire::Message;
use handover_wire::gtpv2::*;

use super::{Connection, Sgw, failed};
use crate::net::gtp;
use crate::sim::{Context, Incoming};

impl Sgw {
    /// Only the Operation Indication has the PGW told now. In a handover that waits for Modify Bearer.
    pub(super) fn relocate(
        &mut self,
        ctx: &mut Context<Sgw>,
        incoming: &Incoming,
        mut connection: Connection,
    ) {
        let (asked, request) = (&incoming.message, incoming.request);
        let (s5, mme, pgw) = (connection.s5.teid, connection.mme.teid, connection.pgw);
        connection.bearers.retain(|bearer| bearer.pgw.is_some());
        if !connection.has(connection.default_ebi) {
            return gtp::reject_missing(ctx, incoming, Some(mme), &S5U_PGW_F_TEID);
        }
        connection.addresses = gtp::allocated_addresses(asked);
        connection.is_known_to_pgw = asked.is_set(&OI);
        let created = connection
            .bearers
            .iter()
            .map(|bearer| BEARER_CREATED.build().with(&EBI, bearer.ebi).and(bearer.s1u_field()));
        let response = gtp::response(asked.kind, mme, CAUSE.of(cause::REQUEST_ACCEPTED))
            .and(connection.s11.field(&SENDER_F_TEID, interface_type::S11_SGW))
            .and_all(created);
        let introduction = connection.introduction(asked);
        self.connections.push(connection);
        if !asked.is_set(&OI) {
            ctx.because("TS 23.401 5.5.1.2.2", "The request names tunnels that the PGW has already, so the S-GW only makes ready for the uplink.");
            return ctx.respond(request, response);
        }
        ctx.because("TS 23.401 5.3.3.1", "The connection exists and the Operation Indication is set, so the PGW gets the S-GW's tunnels.");
        ctx.request(pgw.address, introduction, move |sgw, ctx, answer| {
            let restricted =
                |answer: Message| response.and_all(answer.find(&APN_RESTRICTION).cloned());
            let response = gtp::outcome(answer).map(restricted).unwrap_or_else(|failure| {
                sgw.remove(s5);
                failed(ctx, &CREATE_SESSION_REQUEST, mme, "PGW", &failure)
            });
            ctx.respond(request, response);
        });
    }
}

impl Connection {
    /// The Modify Bearer Request that gives the PGW this S-GW's tunnels, with what the MME has said of the UE.
    pub(super) fn introduction(&self, from_mme: &Message) -> Message {
        let contexts = self
            .bearers
            .iter()
            .map(|bearer| BEARER_TO_MODIFY.build().with(&EBI, bearer.ebi).and(bearer.s5u_field()));
        MODIFY_BEARER_REQUEST
            .build()
            .with(&TEID, self.pgw.teid)
            .and_all(from_mme.find(&ULI).cloned())
            .and_all(from_mme.find(&SERVING_NETWORK).cloned())
            .with(&RAT_TYPE, self.rat_type)
            .and(self.s5.field(&SENDER_F_TEID, interface_type::S5_SGW_C))
            .and_all(contexts)
            .and_all(from_mme.all(&BEARER_TO_REMOVE).into_iter().cloned())
    }
}
