//! The old node's side of idle mode mobility to EPS (TS 23.502 4.11.1.3.2, whose step numbers are used here).

use handover_wire::Message;
use handover_wire::gtpv2::*;
use handover_wire::naseps::{Guti, NAS_EPS, NAS_KEY_SET_IDENTIFIER};

use super::Amf;
use super::departure::Stage;
use crate::net::gtp::n26::names_amf;
use crate::net::gtp::{self, Endpoint};
use crate::net::nas_security::NasSecurity;
use crate::sim::{Access, Context, Incoming, Request};

const CLAUSE: &str = "TS 23.502 4.11.1.3.2";

fn read_guti(request: &Message) -> Option<Guti> {
    let guti = request.find(&GUTI)?;
    Some(Guti {
        plmn: guti.get(&PLMN)?,
        mme_group_id: guti.get(&MME_GROUP_ID)? as u16,
        mme_code: guti.get(&MME_CODE)? as u8,
        m_tmsi: guti.get(&M_TMSI)? as u32,
    })
}

impl Amf {
    /// Step 5a.
    pub(super) fn context_requested(&mut self, ctx: &mut Context<Amf>, incoming: &Incoming) {
        let Some(mme) = Endpoint::read(&incoming.message, &N26_F_TEID) else {
            return gtp::reject_missing(ctx, incoming, None, &N26_F_TEID);
        };
        let Some(guti) = read_guti(&incoming.message) else {
            return gtp::reject_missing(ctx, incoming, Some(mme.teid), &GUTI);
        };
        let security = match self.check_update(&guti, &incoming.message) {
            Ok(security) => security,
            Err((cause, why)) => {
                return gtp::reject(ctx, incoming, Some(mme.teid), CAUSE.of(cause), CLAUSE, why);
            }
        };
        let why = format!(
            "The TAU request passes the integrity check under the 5G keys. K'ASME comes from KAMF and its uplink NAS COUNT, {}.",
            security.last_uplink_count(Access::Eutra)
        );
        ctx.note("Security context mapped", CLAUSE, why);
        // The SMF is not told of the cancellation: this transfer needs the tunnels that it has made ready.
        if let Some(failed) =
            self.take_departure(ctx).filter(|own| own.handover_connection().is_some())
        {
            failed.cancel_at_mme(ctx, &self.ue.supi, |_, _| {});
        }
        if let Some(id) = self.ue.over(Access::Nr).connection {
            ctx.because(
                "TS 23.502 4.2.6",
                "The UE is on E-UTRAN, so its N2 connection is of no more use.",
            );
            self.release_abandoned(ctx, id);
        }
        self.give_up_paging(ctx);
        let (teid, request) =
            (self.begin_departure(ctx, mme, Stage::Transferring), incoming.request);
        self.collect_connections(ctx, teid, 0, move |amf, ctx| {
            amf.give_context(ctx, request, teid, mme, security);
        });
    }

    /// The mapped EPS security context; or a cause of TS 29.274 7.3.6, and the reason.
    fn check_update(
        &mut self,
        guti: &Guti,
        request: &Message,
    ) -> Result<NasSecurity, (u64, String)> {
        let is_known = names_amf(guti)
            && self.ue.tmsis.contains(&guti.m_tmsi.into())
            && self.ue.over(Access::Nr).is_registered;
        let connection = self.ue.over(Access::Nr).connection;
        let current = match connection {
            Some(id) => self.security_of(id),
            None => self.ue.security.as_mut(),
        };
        let Some(current) = current.filter(|_| is_known) else {
            let why = "The GUTI maps to no 5G-GUTI that is registered here for 3GPP access.";
            return Err((cause::IMSI_IMEI_NOT_KNOWN, why.to_owned()));
        };
        let update = request.get(&COMPLETE_TAU_REQUEST).unwrap_or_default();
        // The eKSI says which 5G context is to verify it (TS 33.501 8.5.2).
        let named = NAS_EPS.decode(&update).get(&NAS_KEY_SET_IDENTIFIER);
        if let Some(ksi) = named.filter(|ksi| *ksi != current.ksi) {
            let why = format!(
                "The TAU request has eKSI {ksi}, and the UE's 5G keys are ngKSI {}.",
                current.ksi
            );
            return Err((cause::USER_AUTHENTICATION_FAILED, why));
        }
        match current.verify_eps(&update) {
            Ok(()) => Ok(current.mapped_for_idle_mobility()),
            Err(why) => Err((cause::USER_AUTHENTICATION_FAILED, format!("The TAU request {why}."))),
        }
    }

    /// Step 6.
    fn give_context(
        &mut self,
        ctx: &mut Context<Amf>,
        request: Request,
        teid: u64,
        mme: Endpoint,
        security: NasSecurity,
    ) {
        let response = |cause| gtp::response(&CONTEXT_REQUEST, mme.teid, CAUSE.of(cause));
        let departure = self.departure_numbered(teid);
        let Some(own) = departure.filter(|own| !own.connections.is_empty()).map(|own| own.own)
        else {
            ctx.because(
                "TS 29.274 7.3.6",
                "No PDU session can move, and the MME takes no UE without a PDN connection.",
            );
            self.ue.departure.take_if(|departure| departure.own.teid == teid);
            return ctx.respond(request, response(cause::REQUEST_REJECTED));
        };
        let accepted = response(cause::REQUEST_ACCEPTED)
            .and(own.field(&SENDER_F_TEID, interface_type::N26_AMF))
            .with(&RAT_TYPE, rat_type::NR);
        ctx.respond(request, self.with_ue_context(accepted, security, None));
        self.await_in(ctx, Stage::Transferring);
    }

    /// TS 23.401 5.3.3.1, step 7. `stage` is that of the departure which the TEID names.
    pub(super) fn context_acknowledged(
        &mut self,
        ctx: &mut Context<Amf>,
        acknowledge: &Message,
        stage: Option<Stage>,
    ) {
        if stage != Some(Stage::Transferring) {
            ctx.note("Discarded", "TS 29.274 7.3.7", "The TEID names no context that awaits this.");
        } else if gtp::accepts(acknowledge) {
            self.await_in(ctx, Stage::Moved);
        } else {
            let why = "The MME has not taken the context, so the AMF carries on as if it had never been asked.";
            ctx.note("Procedure aborted", "TS 23.401 5.3.3.1", why);
            self.take_departure(ctx);
        }
    }
}
