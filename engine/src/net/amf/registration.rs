//! Registration over either access (TS 24.501 5.5.1; TS 23.502 4.2.2.2.2, 4.12.2.2).

use handover_wire::nas::timer;
use handover_wire::nas5gs::*;
use handover_wire::{Field, Message, ngap};

use super::authentication::Challenge;
use super::connection::ConnectionState;
use super::context::Slice;
use super::nas::{INTEGRITY, T3550, T3560, T3570, temporary_identity};
use super::{Amf, access_name, security_mode};
use crate::net::nas_security::NasSecurity;
use crate::net::plan;
use crate::net::service::{self, Failure};
use crate::sim::{Access, Context, Peer};
use crate::trace::Table;

const PROCEDURE: &str = "TS 23.502 4.2.2.2.2";
const ABNORMAL: &str = "TS 24.501 5.5.1.2.8";
/// The nearest to the default of 54 minutes (TS 24.501 10.2) that GPRS timer 3 can express.
const PERIODIC_UPDATE_SECONDS: u64 = 50 * 60;

pub(super) struct Registration {
    /// With its non-cleartext IEs, once those can be trusted.
    pub request: Message,
    pub security_capability: Field,
    pub stage: Stage,
    rejected_nssai: Vec<Field>,
}

pub(super) enum Stage {
    Identifying,
    AskingHomeNetwork,
    Challenged(Challenge),
    SecurityMode {
        supi: String,
        security: NasSecurity,
    },
    /// A further security mode control, under the current keys.
    EpsAlgorithms,
    SettingUpContext,
    Accepted,
}

impl Registration {
    /// Any other type counts as initial registration (TS 24.501 9.11.3.7).
    pub fn is_update(&self) -> bool {
        use registration_type::{MOBILITY, PERIODIC};
        matches!(self.request.get(&REGISTRATION_TYPE), Some(MOBILITY | PERIODIC))
    }
}

impl Amf {
    /// A new request takes the place of one that is under way (TS 24.501 5.5.1.2.8).
    pub(super) fn registration_requested(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        sent: &Message,
    ) {
        self.end_registration(ctx, id);
        let Some(connection) = self.connections.get_mut(&id) else { return };
        let (access, is_secure) = (connection.access(), connection.is_secure);
        let request = sent.clone();
        let stored = self.ue.security_capability.as_ref().filter(|_| {
            is_secure && request.get(&REGISTRATION_TYPE) == Some(registration_type::PERIODIC)
        });
        let Some(security_capability) = request.find(&UE_SECURITY_CAPABILITY).or(stored).cloned()
        else {
            ctx.because(ABNORMAL, "The request has no UE security capability.");
            return self.reject_registration(ctx, id, mm_cause::CONDITIONAL_IE_ERROR);
        };
        let stage = Stage::AskingHomeNetwork;
        let registration =
            Registration { request, security_capability, stage, rejected_nssai: Vec::new() };
        let is_update = registration.is_update();
        connection.registrations_begun += 1;
        connection.registration = Some(registration);
        if self.turn_down(ctx, id) {
            return;
        }
        if is_secure && (is_update || !self.config.reauthenticate) {
            ctx.because(
                "TS 24.501 4.4.2.5",
                "The request passes the integrity check, so the current keys stay in use.",
            );
            self.register_authenticated(ctx, id);
        } else if is_secure {
            ctx.because(PROCEDURE, format!("The UE is known by its 5G-GUTI. By its policy the AMF authenticates it anew for {}.", access_name(access)));
            self.authenticate(ctx, id, self.ue.supi.clone());
        } else if self.knows_sender(sent) {
            ctx.because(
                INTEGRITY,
                "The 5G-GUTI is known, but the request does not pass the integrity check.",
            );
            self.authenticate(ctx, id, self.ue.supi.clone());
        } else if let Some(suci) = sent.find(&SUCI) {
            self.authenticate_suci(ctx, id, suci);
        } else {
            self.identify(ctx, id);
        }
    }

    fn knows_sender(&self, request: &Message) -> bool {
        temporary_identity(request).is_some_and(|guti| self.ue.is_known_as(guti))
    }

    /// Rejects the request if there is an objection to it. Whether there is.
    pub(super) fn turn_down(&mut self, ctx: &mut Context<Amf>, id: u64) -> bool {
        let Some((cause, clause, why)) = self.objection(id) else { return false };
        ctx.because(clause, why);
        self.reject_registration(ctx, id, cause);
        true
    }

    /// A 5GMM cause, a clause and a reason, if the request cannot be granted to anybody who sends it.
    fn objection(&self, id: u64) -> Option<(u64, &'static str, String)> {
        use mm_cause::*;
        let connection = self.connections.get(&id)?;
        let registration = connection.registration.as_ref()?;
        let (access, (plmn, _)) = (connection.access(), connection.tai());
        Some(if let Some(defect) = registration.request.defect() {
            (INVALID_MANDATORY_INFORMATION, ABNORMAL, format!("The request is faulty: {defect}."))
        } else if !security_mode::is_acceptable(&registration.security_capability) {
            let why = "The UE does not offer 5G-EA0 and 128-5G-IA2, which this network uses.";
            (UE_SECURITY_CAPABILITIES_MISMATCH, ABNORMAL, why.into())
        } else if plmn != plan::PLMN {
            let why = format!(
                "The UE is in a tracking area of PLMN {plmn}, which the AMF does not serve."
            );
            (PLMN_NOT_ALLOWED, "TS 24.501 5.5.1.2.5", why)
        } else if registration.request.get(&REGISTRATION_TYPE) == Some(registration_type::EMERGENCY)
        {
            // Modelling choice of cause: one after which the UE may try again.
            let why = "This network does not offer emergency services.";
            (PROTOCOL_ERROR_UNSPECIFIED, "TS 24.501 5.5.1.2.6", why.into())
        } else if registration.is_update() && !self.knows_sender(&registration.request) {
            let why = "The UE updates a registration under an identity that the AMF does not know.";
            (UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK, "TS 24.501 5.5.1.3.5", why.into())
        } else if registration.is_update() && !self.ue.over(access).is_registered {
            let why = format!("The UE has no registration for {} to update.", access_name(access));
            (IMPLICITLY_DE_REGISTERED, "TS 24.501 5.5.1.3.5", why)
        } else {
            return None;
        })
    }

    /// The UE is genuine, so its request may change its context.
    pub(super) fn register_authenticated(&mut self, ctx: &mut Context<Amf>, id: u64) {
        let Some(connection) = self.connections.get(&id) else { return };
        let Some(registration) = &connection.registration else { return };
        let access = connection.access();
        self.ue.security_capability = Some(registration.security_capability.clone());
        if let Some(supports_s1_mode) = registration.request.get(&S1_MODE) {
            self.ue.supports_s1_mode = supports_s1_mode;
        }
        let (request, is_update) = (registration.request.clone(), registration.is_update());
        if let Some(capability) = request.find(&S1_UE_NETWORK_CAPABILITY) {
            self.ue.s1_capability = Some(capability.clone());
        }
        if self.command_eps_algorithms(ctx, id) {
            return;
        }
        self.send_test_commands(ctx);
        if is_update {
            self.keep_sessions_listed_in(ctx, access, &request);
            return self.admit(ctx, id);
        }
        if self.ue.over(access).is_registered {
            ctx.because(
                ABNORMAL,
                format!(
                    "The UE registers afresh for {}, so what it had there is deleted.",
                    access_name(access)
                ),
            );
            self.deregister(ctx, access);
        }
        self.ue.radio_capability.take_if(|_| access == Access::Nr);
        self.register_with_udm(ctx, id);
    }

    /// Works out the allowed NSSAI (TS 23.501 5.15.5.2.1), then secures the access.
    pub(super) fn admit(&mut self, ctx: &mut Context<Amf>, id: u64) {
        let Some(connection) = self.connections.get_mut(&id) else { return };
        let (access, state) = (connection.access(), connection.state);
        let (Some(registration), Some(subscription)) =
            (&mut connection.registration, &self.ue.subscription)
        else {
            return;
        };
        let supported = if access == Access::Wlan {
            &self.config.slices_on_wlan
        } else {
            &self.config.slices_on_nr
        };
        let requested =
            registration.request.find(&REQUESTED_NSSAI).map(|nssai| nssai.all(&S_NSSAI));
        let requested: Vec<Slice> =
            requested.into_iter().flatten().filter_map(Slice::from_nas).collect();
        let (allowed, rejected) = subscription.select_slices(&requested, supported.as_deref());
        registration.stage = Stage::SettingUpContext;
        registration.rejected_nssai = rejected;
        if allowed.is_empty() {
            ctx.because(
                "TS 24.501 5.5.1.2.5",
                format!(
                    "No requested or default slice is both subscribed and supported over {}.",
                    access_name(access)
                ),
            );
            return self.reject_registration(ctx, id, mm_cause::NO_NETWORK_SLICES_AVAILABLE);
        }
        ctx.because(
            "TS 23.501 5.15.5.2.1",
            format!("The allowed NSSAI for {} is {}.", access_name(access), Table::cell(&allowed)),
        );
        self.ue.over_mut(access).allowed_nssai = allowed;
        match state {
            ConnectionState::NasOnly => self.set_up_context(ctx, id, None, Vec::new()),
            ConnectionState::ContextSetUp => self.resume_registration(ctx, id),
            ConnectionState::SettingUpContext | ConnectionState::Releasing => {}
        }
    }

    /// Accepts the registration, if one has been waiting for the access to be secured (TS 24.501 5.5.1.2.4).
    pub(super) fn resume_registration(&mut self, ctx: &mut Context<Amf>, id: u64) {
        let Some(connection) = self.connections.get_mut(&id) else { return };
        let (access, (plmn, tac)) = (connection.access(), connection.tai());
        let waiting = connection.registration.as_mut();
        let Some(registration) = waiting.filter(|own| matches!(own.stage, Stage::SettingUpContext))
        else {
            return;
        };
        registration.stage = Stage::Accepted;
        let tmsi = u32::from_be_bytes(ctx.random()).into();
        self.ue.tmsis.push(tmsi);
        let context = self.ue.over_mut(access);
        (context.is_registered, context.tac) = (true, Some(tac));
        let allowed =
            ALLOWED_NSSAI.build().and_all(context.allowed_nssai.iter().map(|slice| slice.nas()));
        let result = match access {
            Access::Wlan => access_type::NON_3GPP,
            _ => access_type::THREE_GPP,
        };
        let is_on_both =
            [Access::Nr, Access::Wlan].iter().all(|access| self.ue.over(*access).is_registered);
        let status = registration.request.has(&PDU_SESSION_STATUS);
        let features = NETWORK_FEATURE_SUPPORT
            .build()
            .with(&IMS_VOPS_3GPP, self.config.ims_voice)
            .with(&IMS_VOPS_N3GPP, self.config.ims_voice)
            .with(&IWK_N26, self.ue.supports_s1_mode && !self.config.n26)
            .maybe(&ATS_IND, self.config.atsss.then_some(true));
        let accept = REGISTRATION_ACCEPT
            .build()
            .with(&REGISTRATION_RESULT, if is_on_both { access_type::BOTH } else { result })
            .and(guti(tmsi))
            .and(tai_list(&plmn, &[tac]))
            .and(allowed)
            .and_all(std::mem::take(&mut registration.rejected_nssai))
            .and(features)
            .maybe(&NEGOTIATED_DRX_PARAMETERS, registration.request.get(&REQUESTED_DRX_PARAMETERS))
            .and_all(status.then(|| status_of(&PDU_SESSION_STATUS, self.ue.sessions_over(access))))
            .and_all(
                (access == Access::Nr).then(|| timer::of(&T3512_VALUE, PERIODIC_UPDATE_SECONDS)),
            );
        ctx.because(
            "TS 24.501 5.5.1.2.4",
            format!(
                "The access is secured, so the UE is registered for {}, with 5G-TMSI {tmsi:#010x}.",
                access_name(access)
            ),
        );
        self.send_guarded(ctx, id, &T3550, accept);
    }

    /// Without a follow-on request, a connection over 3GPP access has done its job (TS 23.502 4.2.2.2.2).
    pub(super) fn registration_completed(&mut self, ctx: &mut Context<Amf>, id: u64, _: &Message) {
        self.ue.tmsis = self.ue.tmsis.pop().into_iter().collect();
        let has_more =
            self.registration_mut(id).is_some_and(|own| own.request.is_set(&FOLLOW_ON_REQUEST))
                || !self.ue.stored.is_empty();
        self.end_registration(ctx, id);
        self.deliver_stored(ctx);
        let is_unused =
            |own: &super::Connection| own.access() == Access::Nr && own.sessions.is_empty();
        if !has_more && self.connections.get(&id).is_some_and(is_unused) {
            ctx.because(
                PROCEDURE,
                "The UE has made no follow-on request, so its connection is released.",
            );
            self.release(ctx, id, ngap::nas_cause::NORMAL_RELEASE);
        }
    }

    /// TS 24.501 5.5.1.2.5.
    pub(super) fn reject_registration(&mut self, ctx: &mut Context<Amf>, id: u64, cause: u64) {
        let rejected = self.registration_mut(id).map(|own| std::mem::take(&mut own.rejected_nssai));
        let reject = REGISTRATION_REJECT.build().with(&MM_CAUSE, cause);
        self.send_nas(ctx, id, reject.and_all(rejected.into_iter().flatten()));
        self.release(ctx, id, ngap::nas_cause::NORMAL_RELEASE);
    }

    pub(super) fn end_registration(&mut self, ctx: &mut Context<Amf>, id: u64) {
        for timer in [&T3550, &T3560, &T3570] {
            ctx.stop(timer, id);
        }
        let ended = self.connections.get_mut(&id).and_then(|own| own.registration.take());
        if let Some(Registration { stage: Stage::Challenged(challenge), .. }) = ended {
            challenge.abandon(ctx);
        }
    }

    /// A request to the AUSF or the UDM. `then` runs only if the same registration is still under way.
    pub(super) fn ask_home_network(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        to: Peer,
        request: Message,
        then: impl FnOnce(&mut Amf, &mut Context<Amf>, Result<Message, Failure>) + 'static,
    ) {
        self.advance(id, Stage::AskingHomeNetwork);
        let asker = self.registration_number(id);
        ctx.request(to, request, move |amf, ctx, answer| {
            if amf.registration_number(id) == asker {
                then(amf, ctx, service::outcome(answer));
            } else if answer.is_some() {
                ctx.note(
                    "Discarded",
                    PROCEDURE,
                    "The registration that this answer is for has ended.",
                );
            }
        });
    }

    fn registration_number(&self, id: u64) -> Option<u64> {
        let connection = self.connections.get(&id)?;
        connection.registration.is_some().then_some(connection.registrations_begun)
    }

    pub(super) fn registration_mut(&mut self, id: u64) -> Option<&mut Registration> {
        self.connections.get_mut(&id)?.registration.as_mut()
    }

    pub(super) fn stage_mut(&mut self, id: u64) -> Option<&mut Stage> {
        self.registration_mut(id).map(|registration| &mut registration.stage)
    }

    pub(super) fn advance(&mut self, id: u64, next: Stage) {
        if let Some(stage) = self.stage_mut(id) {
            *stage = next;
        }
    }
}

fn guti(tmsi: u64) -> Field {
    GUTI.build()
        .with(&PLMN, plan::PLMN)
        .with(&AMF_REGION_ID, plan::AMF_REGION_ID)
        .with(&AMF_SET_ID, plan::AMF_SET_ID)
        .with(&AMF_POINTER, plan::AMF_POINTER)
        .with(&TMSI, tmsi)
}
