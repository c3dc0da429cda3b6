//! The attach (TS 24.301 5.5.1.2; TS 23.401 5.3.2.1, whose step numbers are used here).

use handover_wire::naseps::*;
use handover_wire::{Field, Message, nas};

use super::admission::{Refusal, check_request};
use super::nas::{Topic, esm_answer, ignore};
use super::{EmmState, Mme, s1};
use crate::net::plan;
use crate::sim::Context;

pub(super) const T3412_SECONDS: u64 = 54 * 60;

pub(super) struct Attach {
    /// The PDN CONNECTIVITY REQUEST, to which the ESM information is added.
    connectivity: Message,
    is_combined: bool,
    /// The eKSI that the UE gave.
    pub ksi: u64,
    /// Whether the IMSI comes from the UE itself, and not from its GUTI.
    pub has_own_imsi: bool,
    /// Whether the IMSI that its GUTI led to has failed a challenge.
    pub has_failed: bool,
    /// The UE comes from 5GS, or may have sessions there that it has yet to move.
    pub may_be_in_5gs: bool,
}

impl Mme {
    /// Steps 2 to 5.
    pub(super) fn attach_request(
        &mut self,
        ctx: &mut Context<Mme>,
        request: &Message,
        is_verified: bool,
    ) {
        self.abandon_emm_procedure(ctx);
        if let Err((cause, why)) = check_attach(request) {
            ctx.because("TS 24.301 5.5.1.2.7", why);
            return self.reject_attach(ctx, cause, None);
        }
        let identity = request.find(&EPS_MOBILE_IDENTITY);
        let imsi = identity.and_then(|identity| identity.get(&IMSI));
        let guti = identity.and_then(Guti::read);
        let ksi = request.get(&NAS_KEY_SET_IDENTIFIER).unwrap_or(key_set::NO_KEY);
        self.capability = request.find(&UE_NETWORK_CAPABILITY).cloned();
        self.radio_capability = None;
        let connectivity = NAS_EPS.decode(&request.get(&ESM_MESSAGE_CONTAINER).unwrap_or_default());
        self.attach = Some(Attach {
            may_be_in_5gs: request.is_set(&N1_MODE_REGISTERED)
                || connectivity.get(&REQUEST_TYPE) == Some(request_type::HANDOVER),
            connectivity,
            is_combined: request.get(&EPS_ATTACH_TYPE) == Some(attach_type::COMBINED),
            ksi,
            has_own_imsi: imsi.is_some(),
            has_failed: false,
        });
        if let Some(imsi) = imsi {
            ctx.because(
                "TS 23.401 5.3.2.1",
                format!("The UE gives IMSI {imsi}, which has to be authenticated."),
            );
            self.imsi = Some(imsi);
            self.authenticate(ctx, None);
        } else if guti.is_none() || guti != self.guti {
            ctx.because(
                "TS 23.401 5.3.2.1",
                "The MME does not know this identity, so it asks for the IMSI.",
            );
            self.identify(ctx);
        } else if is_verified {
            let why = "The GUTI is known and the integrity check passes, so no new authentication is needed.";
            ctx.because("TS 23.401 5.3.2.1", why);
            self.establish_secure_exchange();
            self.attach_secured(ctx);
        } else {
            ctx.because(
                "TS 24.301 4.4.4.3",
                "The request cannot be verified, so the UE is authenticated.",
            );
            self.authenticate(ctx, None);
        }
    }

    /// Step 6.
    pub(super) fn attach_secured(&mut self, ctx: &mut Context<Mme>) {
        let Some(Attach { connectivity, .. }) = &self.attach else { return };
        if !connectivity.is(&PDN_CONNECTIVITY_REQUEST) {
            let why = "The ESM message container holds no PDN CONNECTIVITY REQUEST.";
            ctx.because("TS 24.301 5.5.1.2.7", why);
            self.reject_attach(ctx, emm_cause::INVALID_MANDATORY_INFORMATION, None);
        } else if let Err(refusal) = check_request(connectivity) {
            self.refuse_first_connection(ctx, refusal);
        } else if connectivity.is_set(&ESM_INFORMATION_TRANSFER_FLAG) {
            let why = "The ESM information transfer flag is set, and NAS is secure: the MME asks for the APN and options.";
            ctx.because("TS 24.301 6.6.1.2.2", why);
            let request = ESM_INFORMATION_REQUEST.build().maybe(&PTI, connectivity.get(&PTI));
            self.ask(ctx, Topic::EsmInformation, request);
        } else {
            self.register(ctx);
        }
    }

    /// TS 24.301 6.6.1.2.4, 7.3.1 e and 7.3.2 e.
    pub(super) fn esm_information(&mut self, ctx: &mut Context<Mme>, response: &Message) {
        let is_asked =
            self.question.as_ref().is_some_and(|q| matches!(q.topic, Topic::EsmInformation));
        let pti = response.get(&PTI).filter(|pti| (1..=254).contains(pti));
        let is_sound = pti.is_some() && response.get(&EPS_BEARER_IDENTITY) == Some(0);
        let Some(attach) = self.attach.as_mut().filter(|_| is_asked && is_sound) else {
            return ignore(ctx, response);
        };
        if pti != attach.connectivity.get(&PTI) {
            ctx.because("TS 24.301 7.3.1", "The PTI is not that of the PDN CONNECTIVITY REQUEST.");
            return self
                .send_nas(ctx, esm_answer(&ESM_STATUS, response, esm_cause::INVALID_PTI_VALUE));
        }
        let given = [
            response.find(&ACCESS_POINT_NAME),
            response.find(&PCO_UPLINK),
            response.find(&EPCO_UPLINK),
        ];
        given.into_iter().flatten().for_each(|ie| attach.connectivity.push(ie.clone()));
        self.close_question(ctx);
        self.register(ctx);
    }

    pub(super) fn esm_information_missing(&mut self, ctx: &mut Context<Mme>) {
        let why = "The UE has not sent the ESM information that it announced.";
        let refusal =
            Refusal::new(esm_cause::ESM_INFORMATION_NOT_RECEIVED, "TS 24.301 6.5.1.6", why);
        self.refuse_first_connection(ctx, refusal);
    }

    /// Steps 7 to 12.
    fn register(&mut self, ctx: &mut Context<Mme>) {
        if !self.pdns.is_empty() {
            ctx.because(
                "TS 24.301 5.5.1.2.7",
                "The UE attaches anew, so its old bearers are deleted.",
            );
        }
        self.state = EmmState::Deregistered;
        let link = self.link;
        self.delete_all_sessions(ctx, move |mme, ctx| {
            if mme.is_on(link) {
                mme.update_location(ctx, Mme::open_first_connection);
            }
        });
    }

    fn open_first_connection(&mut self, ctx: &mut Context<Mme>) {
        let Some(request) = self.attach.as_ref().map(|attach| attach.connectivity.clone()) else {
            return;
        };
        if let Err(refusal) = self.open_connection(ctx, &request) {
            self.refuse_first_connection(ctx, refusal);
        }
    }

    /// Step 17: the ATTACH ACCEPT around the activation of the default bearer.
    pub(super) fn attach_accept(
        &mut self,
        ctx: &mut Context<Mme>,
        activation: &Message,
    ) -> Message {
        let is_combined = self.attach.as_ref().is_some_and(|attach| attach.is_combined);
        ATTACH_ACCEPT
            .build()
            .and(nas::timer::of(&T3412_VALUE, T3412_SECONDS))
            .and(tai_list(&self.location.plmn, &[self.location.tac as u16]))
            .with(&ESM_MESSAGE_CONTAINER, &ctx.encode(activation))
            .and(self.allocate_guti(ctx))
            // TS 24.301 5.5.1.3.4.3: there is no MSC, so a combined attach succeeds for EPS only.
            .maybe(&EMM_CAUSE, is_combined.then_some(emm_cause::CS_DOMAIN_NOT_AVAILABLE))
            .and(self.features())
    }

    pub(super) fn allocate_guti(&mut self, ctx: &mut Context<Mme>) -> Field {
        let guti = Guti {
            plmn: plan::PLMN.to_owned(),
            mme_group_id: plan::MME_GROUP_ID as u16,
            mme_code: plan::MME_CODE as u8,
            m_tmsi: u32::from_be_bytes(ctx.random()),
        };
        self.guti.insert(guti).field(&GUTI)
    }

    /// TS 24.301 5.5.1.2.4: IWK N26 is for a UE that has N1 mode.
    pub(super) fn features(&self) -> Field {
        let has_n1_mode = self.capability.as_ref().is_some_and(|ie| ie.is_set(&N1_MODE));
        EPS_NETWORK_FEATURE_SUPPORT
            .build()
            .with(&IMS_VOPS, self.config.ims_voice)
            .with(&IWK_N26, has_n1_mode && !self.config.n26)
            .with(&EPCO_FEATURE, true)
    }

    /// Rejects whichever has asked the HSS.
    pub(super) fn reject_registration(&mut self, ctx: &mut Context<Mme>, cause: u64) {
        if self.update.is_some() {
            self.reject_update(ctx, cause);
        } else {
            self.reject_attach(ctx, cause, None);
        }
    }

    /// TS 24.301 5.5.1.2.5: an attach cannot succeed without its default bearer.
    pub(super) fn refuse_first_connection(&mut self, ctx: &mut Context<Mme>, refusal: Refusal) {
        let Some(attach) = &self.attach else { return };
        ctx.because(refusal.clause, refusal.why);
        ctx.because("TS 24.301 5.5.1.2.5", "Without a default bearer the attach fails.");
        let reject = esm_answer(&PDN_CONNECTIVITY_REJECT, &attach.connectivity, refusal.cause);
        self.reject_attach(ctx, emm_cause::ESM_FAILURE, Some(reject));
    }

    pub(super) fn reject_attach(
        &mut self,
        ctx: &mut Context<Mme>,
        cause: u64,
        esm: Option<Message>,
    ) {
        let esm = esm.map(|message| ctx.encode(&message));
        let reject = ATTACH_REJECT
            .build()
            .with(&EMM_CAUSE, cause)
            .maybe(&ESM_MESSAGE_CONTAINER, esm.as_deref());
        self.send_nas(ctx, reject);
        self.release_link(ctx, s1::NORMAL_RELEASE);
    }

    /// TS 24.301 5.5.1.2.7 a, 5.5.2.3.5 b: what was going on in EMM cannot be completed.
    pub(super) fn abandon_emm_procedure(&mut self, ctx: &mut Context<Mme>) {
        self.close_question(ctx);
        self.update = None;
        if self.state == EmmState::DeregisteredInitiated {
            self.state = EmmState::Deregistered;
        }
        if self.attach.take().is_some()
            && self.state == EmmState::Deregistered
            && !self.pdns.is_empty()
        {
            ctx.because(
                "TS 24.301 5.5.1.2.7",
                "The attach is aborted, so its PDN connection is deleted.",
            );
            self.delete_all_sessions(ctx, |_, _| {});
        }
    }
}

/// TS 24.301 5.5.1.2.7 b and j. The causes for the last two are modelling choices.
fn check_attach(request: &Message) -> Result<(), (u64, String)> {
    let has =
        |algorithm| request.find(&UE_NETWORK_CAPABILITY).is_some_and(|ie| ie.is_set(algorithm));
    if let Some(defect) = request.defect() {
        Err((
            emm_cause::INVALID_MANDATORY_INFORMATION,
            format!("The request cannot be acted on. {defect}."),
        ))
    } else if !has(&EEA0) || !has(&EIA2) {
        let why = "The UE lacks EEA0 or 128-EIA2, which every UE must have.";
        Err((emm_cause::UE_SECURITY_CAPABILITIES_MISMATCH, why.to_owned()))
    } else if request.get(&EPS_ATTACH_TYPE) == Some(attach_type::EMERGENCY) {
        let why = "This MME has no emergency bearer services.";
        Err((emm_cause::NO_SUITABLE_CELLS_IN_TRACKING_AREA, why.to_owned()))
    } else {
        Ok(())
    }
}
