//! The requests of an S-GW or an ePDG on a PDN connection that exists (TS 29.274 7.2).

use handover_wire::gtpv2::*;
use handover_wire::{Field, Kind};

use super::agenda::{Awaited, Owed};
use super::leg::{Leg, LegKind, Role};
use super::procedures::MODIFY_BEARERS;
use super::qos::DEFAULT_QFI;
use super::{Ctx, Session, Smf};
use crate::net::gtp::{self, Endpoint};
use crate::sim::{Incoming, NodeId};

static SERVED: [&Kind; 4] = [
    &CREATE_SESSION_REQUEST,
    &MODIFY_BEARER_REQUEST,
    &DELETE_SESSION_REQUEST,
    &DELETE_BEARER_COMMAND,
];

impl Smf {
    pub(super) fn receive_gtp(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let request = &incoming.message;
        let teid = request.get(&TEID);
        let is_named =
            |leg: &&Leg| leg.control.is_some_and(|control| Some(control.own_teid) == teid);
        let found = self.sessions.iter_mut().find_map(|session| {
            let kind = session.legs().find(is_named)?.kind();
            Some((session, kind))
        });
        let is_prepared = found.as_ref().is_some_and(|(session, _)| {
            session.legs().find(is_named).is_some_and(|leg| leg.role == Role::Prepared)
        });
        let peer_teid = found.as_ref().and_then(|(session, kind)| session.peer_teid(*kind));
        if !gtp::admit(ctx, &incoming, &SERVED, peer_teid) {
            return;
        }
        match found {
            _ if request.is(&CREATE_SESSION_REQUEST) => self.create_session(ctx, incoming),
            None => gtp::reject_unknown_teid(ctx, &incoming),
            Some((session, _)) if is_prepared => session.receive_on_prepared_leg(ctx, incoming),
            Some((session, kind)) => session.receive_on_leg(ctx, incoming, kind),
        }
    }
}

impl Session {
    fn receive_on_leg(&mut self, ctx: &mut Ctx, incoming: Incoming, kind: LegKind) {
        let Some(incoming) = self.when_turned_to(incoming, kind) else { return };
        if incoming.message.is(&MODIFY_BEARER_REQUEST) {
            self.receive_modify_bearer(ctx, incoming, kind);
        } else if incoming.message.is(&DELETE_SESSION_REQUEST) {
            self.receive_delete_session(ctx, incoming, kind);
        } else if kind == self.leg.kind() {
            self.receive_delete_command(ctx, incoming);
        } else {
            ctx.note("Discarded", "TS 23.401 5.4.4.2", "The session is leaving this leg.");
        }
    }

    /// TS 29.274 7.2.7.
    fn receive_modify_bearer(&mut self, ctx: &mut Ctx, incoming: Incoming, kind: LegKind) {
        let Some(incoming) = self.when_listening(incoming) else { return };
        let request = &incoming.message;
        let contexts = request.all(&BEARER_TO_MODIFY);
        let is_known =
            |c: &&Field| self.leg.bearers.iter().any(|b| b.ebi.is_some() && b.ebi == c.get(&EBI));
        if kind != self.leg.kind() || !contexts.is_empty() && !contexts.iter().any(is_known) {
            let why = format!("The request names no bearer that is in use on the {kind}.");
            let cause = CAUSE.of(cause::CONTEXT_NOT_FOUND);
            return gtp::reject(
                ctx,
                &incoming,
                self.peer_teid(kind),
                cause,
                "TS 29.274 7.2.8",
                why,
            );
        }
        if !self.awaits(Awaited::ModifyBearer) && !self.agenda.is_idle() {
            return self.hold(incoming);
        }
        for context in contexts {
            let tunnel = Endpoint::read(context, &S5U_SGW_F_TEID);
            let named =
                self.leg.bearers.iter_mut().filter(|bearer| bearer.ebi == context.get(&EBI));
            named.for_each(|bearer| bearer.downlink = tunnel.or(bearer.downlink));
        }
        let peer = Endpoint::read(request, &SENDER_F_TEID);
        let has_new_sgw = peer.is_some() && peer != self.leg.control.map(|control| control.peer);
        self.leg.control.iter_mut().for_each(|control| control.peer = peer.unwrap_or(control.peer));
        self.leg.place = self.leg.place.clone().with_gtp(request);
        self.owe_modification(&incoming, has_new_sgw);
        if !self.awaits(Awaited::ModifyBearer) {
            self.begin(&MODIFY_BEARERS);
        } else if request.is_set(&HI) {
            self.stop_waiting(ctx, Awaited::ModifyBearer);
        } else {
            let text = "The Modify Bearer Request has no handover indication, so downlink stays where it is.";
            ctx.note("No downlink switch", "TS 23.402 8.2.1.1", text);
            self.confirm_modify_bearer(ctx);
        }
    }

    /// TS 29.274 7.2.8 and 14.3.1: each bearer that is named gets its cause, and only a new S-GW is
    /// given what it needs for charging.
    pub fn owe_modification(&mut self, incoming: &Incoming, has_new_sgw: bool) {
        self.owe(incoming);
        let mut ies = Vec::new();
        let named = incoming.message.all(&BEARER_TO_MODIFY);
        for ebi in named.into_iter().filter_map(|context| context.get(&EBI)) {
            let context = BEARER_MODIFIED.build().with(&EBI, ebi);
            match self.flows.iter().find(|flow| self.leg.ebi(flow.qfi) == Some(ebi)) {
                Some(flow) => {
                    ies.push(context.maybe(&CHARGING_ID, has_new_sgw.then_some(flow.charging_id)))
                }
                None => ies.extend([
                    context.with(&CAUSE, cause::CONTEXT_NOT_FOUND),
                    CAUSE.of(cause::REQUEST_ACCEPTED_PARTIALLY),
                ]),
            }
        }
        if has_new_sgw {
            let msisdn = self.identity.gpsi.as_ref().and_then(|gpsi| gpsi.strip_prefix("msisdn-"));
            ies.extend(msisdn.map(|digits| MSISDN.of(digits)));
            ies.extend(self.charging_gateway());
        }
        self.agenda.answer = ies;
    }

    pub fn confirm_modify_bearer(&mut self, ctx: &mut Ctx) {
        let Some(owed) = self.agenda.owed.take() else { return };
        let response = MODIFY_BEARER_RESPONSE.build().maybe(&TEID, self.peer_teid(self.leg.kind()));
        ctx.respond(owed.request, response.and_all(self.agenda.answer.drain(..)));
    }

    /// Only an S-GW is told of it (TS 29.274 7.2.2).
    pub fn charging_gateway(&self) -> Option<Field> {
        (self.charging.uri.is_some() && self.leg.kind() == LegKind::S5)
            .then(|| CHARGING_GATEWAY_ADDRESS.of(NodeId::Chf.address()))
    }

    /// TS 29.274 7.2.9.1. On a leg that a handover is leaving or entering, it ends only that leg.
    fn receive_delete_session(&mut self, ctx: &mut Ctx, incoming: Incoming, kind: LegKind) {
        let Some(incoming) = self.when_listening(incoming) else { return };
        let peer_teid = self.peer_teid(kind);
        let leg = self.legs().find(|leg| leg.kind() == kind);
        let sender = Endpoint::read(&incoming.message, &SENDER_F_TEID);
        if sender.is_some() && sender != leg.and_then(|leg| Some(leg.control?.peer)) {
            let why = format!("The Sender F-TEID is not the one that the {kind} gave last.");
            let cause = CAUSE.of(cause::INVALID_PEER);
            return gtp::reject(ctx, &incoming, None, cause, "TS 29.274 7.2.9.1", why);
        }
        let default = leg.and_then(|leg| leg.ebi(DEFAULT_QFI));
        if let Some(linked) = incoming.message.get(&LINKED_EBI).filter(|ebi| Some(*ebi) != default)
        {
            let why = format!("EPS bearer {linked} is not the default bearer of this connection.");
            let cause = CAUSE.of(cause::CONTEXT_NOT_FOUND);
            return gtp::reject(ctx, &incoming, peer_teid, cause, "TS 29.274 7.2.10.1", why);
        }
        if kind != self.leg.kind() {
            ctx.because(
                "TS 29.274 7.2.9.1",
                format!("The session is leaving the {kind}, so it goes on."),
            );
            self.other_legs.retain(|leg| leg.kind() != kind);
            self.leg.role = Role::Serving;
        } else if self.leg.role == Role::Target {
            self.leg.control = None;
            self.give_up_all(ctx);
            self.cancel_handover();
        } else if self.second_leg().is_some() {
            let Some(incoming) = self.interrupt(ctx, incoming) else { return };
            self.leg.control = None;
            self.release_one_leg(ctx);
            return ctx.respond(
                incoming.request,
                DELETE_SESSION_RESPONSE.build().maybe(&TEID, peer_teid),
            );
        } else {
            let Some(incoming) = self.interrupt(ctx, incoming) else { return };
            self.owe(&incoming);
            return self.release(|session, ctx| {
                let teid = session.peer_teid(session.leg.kind());
                if let Some(owed) = session.agenda.owed.take() {
                    ctx.respond(owed.request, DELETE_SESSION_RESPONSE.build().maybe(&TEID, teid));
                }
            });
        }
        ctx.respond(incoming.request, DELETE_SESSION_RESPONSE.build().maybe(&TEID, peer_teid));
    }

    fn peer_teid(&self, kind: LegKind) -> Option<u64> {
        Some(
            self.legs()
                .find(|leg| leg.kind() == kind && leg.role != Role::Prepared)?
                .control?
                .peer
                .teid,
        )
    }

    pub fn refuse_gtp(&self, ctx: &mut Ctx, owed: Owed, cause: u64) {
        let teid = self.peer_teid(self.leg.kind()).unwrap_or(0);
        ctx.respond(owed.request, gtp::response(owed.kind, teid, CAUSE.of(cause)));
    }
}
