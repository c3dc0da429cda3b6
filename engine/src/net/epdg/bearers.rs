//! Dedicated S2b bearers (TS 29.274 7.2.3, 7.2.15, 7.2.9.2). The UE hears nothing of them.

use handover_wire::gtpv2::*;
use handover_wire::{Field, Message};

use super::{Bearer, Epdg};
use crate::net::gtp::{self, BearerQos, Endpoint, TftError, TftTarget};
use crate::net::ike::SaId;
use crate::sim::{Context, Incoming, NodeId};

/// A cause for one bearer, and why.
type Refusal = (u64, String);

impl Epdg {
    pub(super) fn create_bearers(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        incoming: &Incoming,
        pgw_teid: u64,
    ) {
        let mut contexts = Vec::new();
        for asked in incoming.message.all(&CREATE_BEARER_REQUEST_CONTEXT) {
            // The PGW knows each context of the response by its own F-TEID.
            let context = CREATE_BEARER_RESPONSE_CONTEXT.build().and_all(
                Endpoint::read(asked, &S2BU_PGW_F_TEID)
                    .map(|own| own.field(&S2BU_PGW_F_TEID, interface_type::S2B_PGW_U)),
            );
            contexts.push(match self.create_bearer(ctx, sa, asked) {
                Ok((ebi, downlink)) => context
                    .with(&EBI, ebi)
                    .and(downlink.field(&S2BU_EPDG_F_TEID, interface_type::S2B_EPDG_U)),
                Err(refusal) => refused(ctx, context, "TS 29.274 7.2.4", refusal),
            });
        }
        ctx.respond(incoming.request, response(&incoming.message, pgw_teid, contexts));
    }

    fn create_bearer(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        asked: &Field,
    ) -> Result<(u64, Endpoint), Refusal> {
        let lacks = |cause, what| (cause, format!("The bearer context has no {what}."));
        let uplink = Endpoint::read(asked, &S2BU_PGW_F_TEID)
            .ok_or_else(|| lacks(cause::CONDITIONAL_IE_MISSING, "S2b-U F-TEID"))?;
        let qos = BearerQos::read(asked)
            .ok_or_else(|| lacks(cause::MANDATORY_IE_INCORRECT, "usable QoS"))?;
        let tft = asked.find(&TFT).ok_or_else(|| lacks(cause::MANDATORY_IE_MISSING, "TFT"))?;
        let filters = gtp::apply_tft(tft, TftTarget::NewBearer).map_err(tft_refusal)?;
        let (ebi, connection) = self
            .free_ebi()
            .zip(self.connection(sa))
            .ok_or_else(|| (cause::NO_RESOURCES_AVAILABLE, "Every EBI is in use.".to_owned()))?;
        let (qci, count) = (qos.eps.qci, filters.len());
        ctx.because(
            "TS 23.402 7.10",
            format!(
                "The TFT is sound, so the QCI {qci} bearer gets EBI {ebi}. Packet filters: {count}."
            ),
        );
        let downlink = Endpoint::allocate(ctx);
        connection.bearers.push(Bearer { ebi, qos, filters, downlink, uplink });
        Ok((ebi, downlink))
    }

    pub(super) fn update_bearers(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        incoming: &Incoming,
        pgw_teid: u64,
    ) {
        let Some(connection) = self.connection(sa) else { return };
        let mut contexts = Vec::new();
        for asked in incoming.message.all(&UPDATE_BEARER_REQUEST_CONTEXT) {
            let ebi = asked.get(&EBI).unwrap_or(0);
            let context = UPDATE_BEARER_RESPONSE_CONTEXT.build().with(&EBI, ebi);
            let bearer = connection.bearers.iter_mut().find(|bearer| bearer.ebi == ebi);
            let outcome = bearer
                .ok_or_else(|| unknown(ebi))
                .and_then(|bearer| bearer.update(asked, ebi == connection.default_ebi));
            contexts.push(match outcome {
                Ok(count) => {
                    ctx.because(
                        "TS 29.274 7.2.16",
                        format!("Bearer {ebi} is updated. Packet filters: {count}."),
                    );
                    context
                }
                Err(refusal) => refused(ctx, context, "TS 29.274 7.2.16", refusal),
            });
        }
        ctx.respond(incoming.request, response(&incoming.message, pgw_teid, contexts));
    }

    pub(super) fn delete_bearers(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        incoming: &Incoming,
        pgw_teid: u64,
    ) {
        let Some(connection) = self.connection(sa) else { return };
        let ebis = incoming.message.values(&EBIS_TO_DELETE);
        if ebis.is_empty() {
            return gtp::reject_missing(ctx, incoming, Some(pgw_teid), &LINKED_EBI);
        }
        let mut contexts = Vec::new();
        for ebi in ebis {
            let context = DELETE_BEARER_RESPONSE_CONTEXT.build().with(&EBI, ebi);
            let is_named = |bearer: &mut Bearer| bearer.ebi == ebi && ebi != connection.default_ebi;
            contexts.push(match connection.bearers.extract_if(.., is_named).count() {
                0 => refused(ctx, context, "TS 29.274 7.2.10.2", unknown(ebi)),
                _ => context,
            });
        }
        ctx.respond(incoming.request, response(&incoming.message, pgw_teid, contexts));
    }
}

impl Bearer {
    /// Gives the number of packet filters that it has afterwards.
    fn update(&mut self, asked: &Field, is_default: bool) -> Result<usize, Refusal> {
        if let Some(tft) = asked.find(&TFT) {
            let target = if is_default { TftTarget::Default } else { TftTarget::Dedicated };
            self.filters = gtp::apply_tft(tft, target(&self.filters)).map_err(tft_refusal)?;
        }
        self.qos = BearerQos::read(asked).unwrap_or(self.qos);
        Ok(self.filters.len())
    }
}

fn tft_refusal(error: TftError) -> Refusal {
    (error.gtp_cause, format!("The TFT {}.", error.why))
}

fn unknown(ebi: u64) -> Refusal {
    (cause::CONTEXT_NOT_FOUND, format!("The PDN connection has no such bearer as EBI {ebi}."))
}

fn refused(
    ctx: &mut Context<Epdg>,
    context: Field,
    clause: &'static str,
    (cause, why): Refusal,
) -> Field {
    ctx.because(clause, format!("{why} So the bearer gets {}.", gtp::cause_text(cause)));
    context.with(&CAUSE, cause)
}

/// TS 29.274 8.4: accepted wholly, in part, or else rejected with the first bearer's cause.
fn response(request: &Message, pgw_teid: u64, contexts: Vec<Field>) -> Message {
    let cause = match contexts.iter().find(|context| !gtp::accepts(context)) {
        None => cause::REQUEST_ACCEPTED,
        Some(_) if contexts.iter().any(gtp::accepts) => cause::REQUEST_ACCEPTED_PARTIALLY,
        Some(failed) => failed.get(&CAUSE).unwrap_or(cause::REQUEST_REJECTED),
    };
    answer(request, pgw_teid, cause).and_all(contexts)
}

/// Each answer about bearers says where the UE is (TS 29.274 7.2.4, 7.2.10.2, 7.2.16).
pub(super) fn answer(request: &Message, pgw_teid: u64, cause: u64) -> Message {
    gtp::response(request.kind, pgw_teid, CAUSE.of(cause))
        .with(&UE_LOCAL_IP_ADDRESS, NodeId::Ue.address())
}
