//! The tracking area update (TS 24.301 5.5.3.2; TS 23.401 5.3.3.1, whose step numbers are used here),
//! with the context coming from the AMF if need be (TS 23.502 4.11.1.3.2).

use handover_wire::naseps::*;
use handover_wire::{Message, gtpv2, nas};

use super::arrival::{Arrival, delete_at_sgw};
use super::attach::T3412_SECONDS;
use super::handover::TARGET_FAILURE;
use super::nas::Topic;
use super::pdn::Stage;
use super::s1::{self, EnbContext};
use super::{EmmState, Mme};
use crate::net::gtp::n26::names_amf;
use crate::net::gtp::{self, Endpoint};
use crate::net::plan;
use crate::sim::{Context, NodeId};

const CLAUSE: &str = "TS 23.401 5.3.3.1";
const ACCEPTED: &str = "TS 24.301 5.5.3.2.4";
const REJECTED: &str = "TS 24.301 5.5.3.2.5";

pub(super) struct Update {
    request: Message,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    FetchingContext,
    /// The MME has the context. After a handover, the gateways may not have answered yet.
    Identified,
    Registering,
}

impl Mme {
    /// Steps 2 to 4. `bytes` is the request as it came.
    pub(super) fn update_request(
        &mut self,
        ctx: &mut Context<Mme>,
        request: &Message,
        bytes: &[u8],
        is_verified: bool,
    ) {
        if self.update.is_some() && self.question.is_none() {
            return ctx.note(
                "Discarded",
                "TS 24.301 5.5.3.2.7",
                "The MME is still working on an update.",
            );
        }
        self.abandon_emm_procedure(ctx);
        if let Some(defect) = request.defect() {
            ctx.because(
                "TS 24.301 5.5.3.2.7",
                format!("The request cannot be acted on. {defect}."),
            );
            return self.reject_update(ctx, emm_cause::INVALID_MANDATORY_INFORMATION);
        }
        let guti = request.find(&OLD_GUTI).and_then(Guti::read);
        let mapped =
            guti.as_ref().filter(|guti| names_amf(guti) && request.is_set(&N1_MODE_REGISTERED));
        let is_secure = self.link.is_some_and(|link| link.is_secure);
        let has_mapped_keys = self.security.as_ref().is_some_and(|current| current.is_mapped);
        let is_known =
            is_secure || guti.is_some() && guti == self.guti || mapped.is_some() && has_mapped_keys;
        let update = |progress| Some(Update { request: request.clone(), progress });
        let (cause, why) = match mapped {
            _ if is_verified && is_known && self.state == EmmState::Registered => {
                ctx.because("TS 24.301 4.4.4.3", "The request passes the integrity check, so the MME has the UE's context and need not authenticate it.");
                self.establish_secure_exchange();
                self.update = update(Progress::Identified);
                return self.resume_update(ctx);
            }
            Some(guti) if self.config.n26 && ctx.is_deployed(NodeId::Amf) => {
                self.update = update(Progress::FetchingContext);
                return self.request_context(ctx, guti, bytes);
            }
            Some(_) => (
                emm_cause::UE_IDENTITY_CANNOT_BE_DERIVED,
                "The GUTI is mapped from a 5G-GUTI, and the MME has no N26 over which to ask for the context.",
            ),
            None if is_verified && is_known => {
                (emm_cause::IMPLICITLY_DETACHED, "The UE has been detached.")
            }
            None => (
                emm_cause::UE_IDENTITY_CANNOT_BE_DERIVED,
                "The request leads to no context: none here under which it verifies, and no AMF that the UE says it comes from.",
            ),
        };
        ctx.because(REJECTED, why);
        self.reject_update(ctx, cause);
    }

    /// Step 4.
    fn request_context(&mut self, ctx: &mut Context<Mme>, guti: &Guti, bytes: &[u8]) {
        let (own, link) = (Endpoint::allocate(ctx), self.link);
        let identity = gtpv2::GUTI
            .build()
            .with(&gtpv2::PLMN, &guti.plmn)
            .with(&gtpv2::MME_GROUP_ID, guti.mme_group_id.into())
            .with(&gtpv2::MME_CODE, guti.mme_code.into())
            .with(&gtpv2::M_TMSI, guti.m_tmsi.into());
        let request = gtpv2::CONTEXT_REQUEST
            .build()
            .and(identity)
            .with(&gtpv2::COMPLETE_TAU_REQUEST, bytes)
            .and(own.field(&gtpv2::N26_F_TEID, gtpv2::interface_type::N26_MME))
            .with(&gtpv2::RAT_TYPE, gtpv2::rat_type::EUTRAN)
            .with(&gtpv2::TARGET_PLMN_ID, plan::PLMN);
        ctx.because("TS 23.502 4.11.1.3.2", "The UE comes from 5GS and its GUTI names the AMF, which alone can check the request and has the context.");
        ctx.request(NodeId::Amf, request, move |mme, ctx, answer| {
            let is_wanted = mme.is_on(link) && mme.update.is_some();
            // TS 29.274 Table C.5.
            let cause = match answer.as_ref().and_then(|response| response.get(&gtpv2::CAUSE)) {
                Some(gtpv2::cause::TARGET_ACCESS_RESTRICTED_FOR_THE_SUBSCRIBER) => {
                    emm_cause::NO_SUITABLE_CELLS_IN_TRACKING_AREA
                }
                _ => emm_cause::UE_IDENTITY_CANNOT_BE_DERIVED,
            };
            let taken = match gtp::outcome(answer) {
                Ok(response) => mme.take_context(ctx, &response, own, is_wanted),
                Err(failure) => Err(format!("The AMF {failure}.")),
            };
            match taken {
                Ok(()) => mme.create_sessions(ctx, Mme::context_arrived),
                Err(why) if is_wanted => {
                    ctx.because(REJECTED, why);
                    mme.reject_update(ctx, cause);
                }
                Err(_) => ctx.note(
                    "Discarded",
                    CLAUSE,
                    "The update that asked for the context has ended.",
                ),
            }
        });
    }

    /// Steps 5 and 7. The acknowledgement repeats the sequence number (TS 29.274 7.6).
    fn take_context(
        &mut self,
        ctx: &mut Context<Mme>,
        response: &Message,
        own: Endpoint,
        is_wanted: bool,
    ) -> Result<(), String> {
        let lacks = |what| format!("The Context Response has no {what}.");
        let amf = Endpoint::read(response, &gtpv2::SENDER_F_TEID)
            .ok_or_else(|| lacks("Sender F-TEID"))?;
        let arrival = Arrival::read(ctx, response, own, amf)
            .and_then(|arrival| is_wanted.then_some(arrival).ok_or("UE that waits for it"));
        let cause = if arrival.is_ok() {
            gtpv2::cause::REQUEST_ACCEPTED
        } else {
            gtpv2::cause::REQUEST_REJECTED
        };
        let acknowledge = gtp::response(response.kind, amf.teid, gtpv2::CAUSE.of(cause))
            .maybe(&gtpv2::SEQUENCE_NUMBER, response.get(&gtpv2::SEQUENCE_NUMBER))
            .maybe(&gtpv2::SGWCI, arrival.is_ok().then_some(true));
        ctx.send(amf.address, acknowledge);
        let arrival = arrival.map_err(lacks)?;
        self.discard_arrival(ctx, TARGET_FAILURE);
        self.arrival = Some(arrival);
        Ok(())
    }

    /// The PGW has switched, so the context is kept even if the UE's connection has ended meanwhile.
    fn context_arrived(&mut self, ctx: &mut Context<Mme>) {
        let Some(arrival) = self.arrival.take() else { return };
        self.adopt(ctx, arrival);
        match &mut self.update {
            Some(update) => {
                update.progress = Progress::Identified;
                self.establish_secure_exchange();
                self.resume_update(ctx);
            }
            None => self.serve_orders(ctx),
        }
    }

    /// Step 12, once nothing is awaited from the gateways.
    pub(super) fn resume_update(&mut self, ctx: &mut Context<Mme>) {
        let is_settled = self.pdns.iter().all(|pdn| pdn.stage != Stage::Relocating);
        let is_due = |update: &&mut Update| is_settled && update.progress == Progress::Identified;
        let Some(update) = self.update.as_mut().filter(is_due) else { return };
        update.progress = Progress::Registering;
        if let Some(active) = update.request.find(&EPS_BEARER_CONTEXT_STATUS).map(active_bearers) {
            self.keep_bearers(ctx, &active);
        }
        if self.pdns.is_empty() {
            ctx.because(REJECTED, "The UE is left with no PDN connection.");
            self.state = EmmState::Deregistered;
            self.reject_update(ctx, emm_cause::NO_EPS_BEARER_CONTEXT_ACTIVATED);
        } else if self.subscription.is_none() {
            ctx.because(CLAUSE, "The UE is new to this MME, which registers for it at the HSS.");
            self.update_location(ctx, Mme::accept_update);
        } else {
            self.accept_update(ctx);
        }
    }

    /// TS 24.301 5.5.3.2.4: bearers that the UE does not list end without NAS signalling.
    fn keep_bearers(&mut self, ctx: &mut Context<Mme>, active: &[u8]) {
        let is_listed = |ebi: u64| active.iter().any(|own| u64::from(*own) == ebi);
        let unlisted = self.bearers.iter().filter(|bearer| {
            !is_listed(bearer.ebi)
                && (bearer.ebi == bearer.linked_ebi || is_listed(bearer.linked_ebi))
        });
        for ebi in unlisted.map(|bearer| bearer.ebi).collect::<Vec<_>>() {
            self.release_locally(ctx, ebi, ACCEPTED);
        }
    }

    /// Step 20.
    fn accept_update(&mut self, ctx: &mut Context<Mme>) {
        use update_type::{COMBINED, COMBINED_WITH_IMSI_ATTACH};
        let Some(Update { request, .. }) = &self.update else { return };
        let is_combined =
            matches!(request.get(&EPS_UPDATE_TYPE), Some(COMBINED | COMBINED_WITH_IMSI_ATTACH));
        let active: Vec<u8> = self.bearers.iter().map(|bearer| bearer.ebi as u8).collect();
        let status =
            request.has(&EPS_BEARER_CONTEXT_STATUS).then(|| bearer_context_status(&active));
        if let Some(capability) = request.find(&UE_NETWORK_CAPABILITY) {
            self.capability = Some(capability.clone());
        }
        // TS 23.401 5.11.2.
        self.radio_capability.take_if(|_| request.is_set(&RADIO_CAPABILITY_UPDATE_NEEDED));
        let accept = TRACKING_AREA_UPDATE_ACCEPT
            .build()
            .with(&EPS_UPDATE_RESULT, update_result::TA)
            .and(nas::timer::of(&T3412_VALUE, T3412_SECONDS))
            .and(self.allocate_guti(ctx))
            .and(tai_list(&self.location.plmn, &[self.location.tac as u16]))
            .and_all(status)
            .maybe(&EMM_CAUSE, is_combined.then_some(emm_cause::CS_DOMAIN_NOT_AVAILABLE))
            .and(self.features());
        ctx.because(
            ACCEPTED,
            "The UE is registered here, with a GUTI of this MME, which it has to acknowledge.",
        );
        self.ask(ctx, Topic::Update, accept);
    }

    /// Step 21. Modelling choice: radio bearers follow the TAU COMPLETE, as in TS 38.523-1 11.1.8.
    pub(super) fn update_completed(&mut self, ctx: &mut Context<Mme>) {
        self.close_question(ctx);
        let is_active =
            self.update.take().is_some_and(|update| update.request.is_set(&ACTIVE_FLAG));
        if self.link.is_some_and(|link| link.context == EnbContext::None) {
            if is_active {
                ctx.because(ACCEPTED, "The active flag is set, so the bearers get their E-RABs.");
                self.set_up_context(ctx);
            } else if self.has_downlink_data || self.orders.names().next().is_some() {
                ctx.because(CLAUSE, "The active flag is clear, but data or signalling waits for the UE, so the bearers get their E-RABs.");
                self.set_up_context(ctx);
            } else {
                ctx.because(CLAUSE, "The active flag is clear and nothing waits for the UE, so its connection is released.");
                self.release_link(ctx, s1::NORMAL_RELEASE);
            }
        }
        self.serve_orders(ctx);
    }

    /// Step 17: a context that the HSS has not granted is given up, without a word to the PGW.
    pub(super) fn reject_update(&mut self, ctx: &mut Context<Mme>, cause: u64) {
        self.send_nas(ctx, TRACKING_AREA_UPDATE_REJECT.build().with(&EMM_CAUSE, cause));
        if self.update.take().is_some_and(|update| update.progress == Progress::Registering) {
            self.state = EmmState::Deregistered;
            while let (Some(s11), Some(pdn)) = (self.s11, self.pdns.first()) {
                delete_at_sgw(ctx, s11.sgw, pdn.default_ebi);
                self.forget_bearer(ctx, pdn.default_ebi);
            }
        }
        self.release_link(ctx, s1::NORMAL_RELEASE);
    }
}
