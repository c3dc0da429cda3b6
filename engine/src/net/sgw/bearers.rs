//! What the PGW asks of the MME through the S-GW (TS 23.401 5.4.1, 5.4.2.1, 5.4.4.1).

use handover_wire::gtpv2::*;
use handover_wire::{Field, Message};

use super::sessions::reject_unknown_bearer;
use super::{Bearer, Connection, Sgw, failed, readdressed};
use crate::net::gtp::{self, Endpoint, Failure};
use crate::sim::{Context, Incoming};

impl Connection {
    pub(super) fn relay_to_mme(&self, ctx: &mut Context<Sgw>, incoming: Incoming) {
        let asked = &incoming.message;
        let linked = asked.get(&LINKED_EBI);
        let updated = asked.all(&UPDATE_BEARER_REQUEST_CONTEXT);
        let deleted = asked.values(&EBIS_TO_DELETE);
        let mut named = deleted.iter().copied().chain(updated.iter().filter_map(|c| c.get(&EBI)));
        if asked.is(&DELETE_BEARER_REQUEST) && linked.is_none() && deleted.is_empty() {
            return gtp::reject_missing(ctx, &incoming, Some(self.pgw.teid), &LINKED_EBI);
        }
        if !linked.map_or_else(|| named.any(|ebi| self.has(ebi)), |ebi| ebi == self.default_ebi) {
            return reject_unknown_bearer(ctx, &incoming, self.pgw.teid);
        }
        if asked.is(&CREATE_BEARER_REQUEST) {
            return self.create_bearers(ctx, incoming);
        }
        let (s5, pgw, kind, request) = (self.s5.teid, self.pgw.teid, asked.kind, incoming.request);
        let ends_connection = linked.is_some() || deleted.contains(&self.default_ebi);
        ctx.request(
            self.mme.address,
            readdressed(asked, self.mme.teid),
            move |sgw, ctx, answer| {
                // The PGW has given the bearers up, whatever the MME says.
                if ends_connection {
                    sgw.remove(s5);
                } else if let Some(connection) = sgw.by_s5(s5) {
                    connection.bearers.retain(|bearer| !deleted.contains(&bearer.ebi));
                }
                let response = match gtp::outcome(answer) {
                    Ok(answer) => readdressed(&answer, pgw),
                    Err(Failure::Rejected(answer)) => readdressed(&answer, pgw).with(&CS, true),
                    Err(failure) => failed(ctx, kind, pgw, "MME", &failure),
                };
                ctx.respond(request, response);
            },
        );
    }

    /// TS 23.401 5.4.1 steps 3 and 11.
    fn create_bearers(&self, ctx: &mut Context<Sgw>, incoming: Incoming) {
        let asked = &incoming.message;
        let mut onward = readdressed(asked, self.mme.teid);
        onward.remove(&CREATE_BEARER_REQUEST_CONTEXT);
        let mut offered = Vec::new();
        for context in asked.all(&CREATE_BEARER_REQUEST_CONTEXT) {
            let bearer = Bearer::allocate(ctx, context);
            if bearer.pgw.is_none() {
                return gtp::reject_missing(ctx, &incoming, Some(self.pgw.teid), &S5U_PGW_F_TEID);
            }
            let mut context = context.clone().and(bearer.s1u_field());
            context.remove(&CHARGING_ID);
            onward.push(context);
            offered.push(bearer);
        }
        let (s5, pgw, request) = (self.s5.teid, self.pgw.teid, incoming.request);
        ctx.request(self.mme.address, onward, move |sgw, ctx, answer| {
            let outcome = gtp::outcome(answer);
            let (mut response, answer) = match &outcome {
                Ok(answer) => (readdressed(answer, pgw), Some(answer)),
                Err(failure) => {
                    let answer = if let Failure::Rejected(answer) = failure {
                        Some(&**answer)
                    } else {
                        None
                    };
                    (failed(ctx, &CREATE_BEARER_REQUEST, pgw, "MME", failure), answer)
                }
            };
            response.remove(&CREATE_BEARER_RESPONSE_CONTEXT);
            let refusal = outcome.as_ref().err().map(Failure::cause);
            for bearer in offered {
                let result = answer.and_then(|answer| result_for(answer, &bearer));
                response.push(sgw.settle(s5, bearer, result, refusal));
            }
            ctx.respond(request, response);
        });
    }
}

/// A new bearer has no EBI yet, so the MME names it by the S-GW's TEID (TS 29.274 7.2.4).
fn result_for<'a>(answer: &'a Message, bearer: &Bearer) -> Option<&'a Field> {
    let mut contexts = answer.all(&CREATE_BEARER_RESPONSE_CONTEXT).into_iter();
    contexts.find(|context| context.get(&S1U_SGW_F_TEID) == Some(bearer.s1u.teid))
}

impl Sgw {
    /// Keeps an offered bearer if the MME has accepted it, and gives its context for the PGW.
    fn settle(
        &mut self,
        s5: u64,
        offered: Bearer,
        result: Option<&Field>,
        refusal: Option<u64>,
    ) -> Field {
        let ebi = result.and_then(|context| context.get(&EBI)).unwrap_or(0);
        let own = result.filter(|context| !gtp::accepts(context)).and_then(|c| c.get(&CAUSE));
        let context = CREATE_BEARER_RESPONSE_CONTEXT
            .build()
            .with(&EBI, ebi)
            .and_all(offered.pgw.map(|pgw| pgw.field(&S5U_PGW_F_TEID, interface_type::S5_PGW_U)));
        match (own.or(refusal.filter(|_| result.is_none())), result, self.by_s5(s5)) {
            (Some(value), ..) => context.with(&CAUSE, value),
            (None, _, None) => context.with(&CAUSE, cause::CONTEXT_NOT_FOUND),
            (None, Some(result), Some(connection)) if ebi != 0 && !connection.has(ebi) => {
                let enb = Endpoint::read(result, &S1U_ENODEB_F_TEID);
                connection.bearers.push(Bearer { ebi, enb, ..offered });
                context.and(offered.s5u_field())
            }
            _ => context.with(&CAUSE, cause::INVALID_REPLY_FROM_REMOTE_PEER),
        }
    }
}
