//! 5G AKA, with the AMF as the SEAF (TS 33.501 6.1.3.2, TS 24.501 5.4.1.3).

use handover_wire::nas5gs::*;
use handover_wire::{Field, Message, ngap, sbi};

use super::Amf;
use super::nas::{T3560, cause_text};
use super::registration::Stage;
use crate::crypto::{Key256, fivegs};
use crate::net::nas_security::{NasSecurity, Side};
use crate::net::plan;
use crate::net::service::{self, Failure};
use crate::sim::{Context, NodeId};

const AKA: &str = "TS 33.501 6.1.3.2";
const ABNORMAL: &str = "TS 24.501 5.4.1.3.7";
/// The only value defined (TS 33.501 A.7.1).
const INITIAL_ABBA: [u8; 2] = [0, 0];

#[derive(Clone)]
pub(super) struct Challenge {
    /// The SUCI or SUPI that the AUSF was given.
    identity: String,
    ksi: u64,
    rand: [u8; 16],
    autn: Vec<u8>,
    hxres_star: Vec<u8>,
    confirmation_uri: String,
    /// The UE has refused the challenge before this one.
    is_second: bool,
}

impl Amf {
    pub(super) fn authenticate(&mut self, ctx: &mut Context<Amf>, id: u64, identity: String) {
        self.request_vector(ctx, id, identity, None);
    }

    fn request_vector(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        identity: String,
        resynchronisation: Option<Field>,
    ) {
        let is_second = resynchronisation.is_some();
        let request = sbi::request(&sbi::AUTHENTICATE_REQUEST, &[])
            .with(&sbi::SUPI_OR_SUCI, &identity)
            .with(&sbi::SERVING_NETWORK_NAME, plan::SERVING_NETWORK_NAME)
            .and_all(resynchronisation);
        self.ask_home_network(ctx, id, NodeId::Udm.into(), request, move |amf, ctx, answer| {
            let ksi = amf.unused_ksi(id, None);
            match answer.and_then(|answer| Challenge::read(&answer, identity, ksi, is_second)) {
                Ok(challenge) => amf.challenge(ctx, id, challenge),
                Err(failure) => amf.ausf_failed(ctx, id, &failure),
            }
        });
    }

    /// One that neither side has in use (TS 24.501 5.4.1.3.2).
    fn unused_ksi(&mut self, id: u64, refused: Option<u64>) -> u64 {
        let claimed = self.registration_mut(id).and_then(|own| own.request.get(&NGKSI));
        let current = self.ue.security.as_ref().map(|security| security.ksi);
        let first = current.map_or(0, |ksi| ksi + 1);
        let mut candidates = (first..).map(|ksi| ksi % key_set::NO_KEY);
        candidates
            .find(|ksi| ![claimed, current, refused].contains(&Some(*ksi)))
            .unwrap_or_default()
    }

    fn challenge(&mut self, ctx: &mut Context<Amf>, id: u64, challenge: Challenge) {
        ctx.because(
            "TS 24.501 5.4.1.3.2",
            format!("The AMF passes on the AUSF's challenge. The keys that come of it will be ngKSI {}.", challenge.ksi),
        );
        let request = AUTHENTICATION_REQUEST
            .build()
            .with(&NGKSI, challenge.ksi)
            .with(&ABBA, &INITIAL_ABBA)
            .with(&RAND, &challenge.rand)
            .with(&AUTN, &challenge.autn);
        self.advance(id, Stage::Challenged(challenge));
        self.send_guarded(ctx, id, &T3560, request);
    }

    fn answered_challenge(&mut self, ctx: &mut Context<Amf>, id: u64) -> Option<Challenge> {
        ctx.stop(&T3560, id);
        match self.stage_mut(id)? {
            Stage::Challenged(challenge) => Some(challenge.clone()),
            _ => None,
        }
    }

    /// The AMF waits for the AUSF even when its own check has failed.
    pub(super) fn challenge_answered(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        response: &Message,
    ) {
        let Some(challenge) = self.answered_challenge(ctx, id) else { return };
        let Some(res_star) = response.get(&RES_STAR) else {
            ctx.because("TS 24.501 5.4.1.3.5", "The response has no valid RES*.");
            return self.reject_authentication(ctx, id);
        };
        let is_expected = challenge.hxres_star == fivegs::hres_star(&challenge.rand, &res_star);
        let request = if is_expected {
            ctx.because(AKA, "The hash of RES* equals HXRES*. The AUSF checks RES* itself.");
            challenge.confirmation().with(&sbi::RES_STAR, &res_star)
        } else {
            ctx.because(AKA, "The hash of RES* differs from HXRES*.");
            challenge.failure(ctx)
        };
        let ausf = service::peer_of(&challenge.confirmation_uri);
        self.ask_home_network(ctx, id, ausf, request, move |amf, ctx, answer| match answer {
            _ if !is_expected => amf.refuse_response(ctx, id, "AMF"),
            Ok(answer) => amf.confirmed(ctx, id, &challenge, &answer),
            Err(failure) => amf.ausf_failed(ctx, id, &failure),
        });
    }

    fn refuse_response(&mut self, ctx: &mut Context<Amf>, id: u64, checker: &str) {
        ctx.because("TS 24.501 5.4.1.3.5", format!("The {checker} has found RES* wrong."));
        self.reject_authentication(ctx, id);
    }

    fn confirmed(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        challenge: &Challenge,
        answer: &Message,
    ) {
        if answer.get(&sbi::AUTH_RESULT) != Some(sbi::auth_result::AUTHENTICATION_SUCCESS) {
            return self.refuse_response(ctx, id, "AUSF");
        }
        let supi = answer.get(&sbi::SUPI).unwrap_or_else(|| challenge.identity.clone());
        let k_seaf = answer.get(&sbi::KSEAF).and_then(|key| Key256::try_from(key).ok());
        let (Some(imsi), Some(k_seaf)) = (supi.strip_prefix("imsi-"), k_seaf) else {
            return self.ausf_failed(ctx, id, &Failure::Unreadable("no SUPI, or no KSEAF".into()));
        };
        ctx.because(
            AKA,
            format!("The AUSF confirms {supi}, and gives KSEAF, from which the AMF derives KAMF."),
        );
        let k_amf = fivegs::k_amf(&k_seaf, imsi, &INITIAL_ABBA);
        let security = NasSecurity::for_5gs(Side::Network, challenge.ksi, k_amf);
        self.command_security_mode(ctx, id, supi, security);
    }

    /// Cases c to f. The AMF tries once more where that can help, and else ends the procedure.
    pub(super) fn challenge_refused(&mut self, ctx: &mut Context<Amf>, id: u64, failure: &Message) {
        let Some(challenge) = self.answered_challenge(ctx, id) else { return };
        let refusal = format!("The UE refuses the challenge with {}", cause_text(failure));
        match (failure.get(&MM_CAUSE), failure.get(&AUTS)) {
            (Some(mm_cause::SYNCH_FAILURE), Some(auts)) if !challenge.is_second => {
                ctx.because(
                    ABNORMAL,
                    format!("{refusal}, so the home network gets AUTS to resynchronise with."),
                );
                let info = sbi::RESYNCHRONIZATION_INFO
                    .build()
                    .with(&sbi::RAND, &challenge.rand)
                    .with(&sbi::AUTS, &auts);
                challenge.abandon(ctx);
                self.request_vector(ctx, id, challenge.identity, Some(info));
            }
            (Some(mm_cause::NGKSI_ALREADY_IN_USE), _) if !challenge.is_second => {
                ctx.because(
                    ABNORMAL,
                    format!("{refusal}, so it gets the same one under another ngKSI."),
                );
                let ksi = self.unused_ksi(id, Some(challenge.ksi));
                self.challenge(ctx, id, Challenge { ksi, is_second: true, ..challenge });
            }
            _ => {
                ctx.because(ABNORMAL, format!("{refusal}, and the AMF ends the authentication."));
                self.reject_authentication(ctx, id);
            }
        }
    }

    /// TS 29.524 4.2.2.2. Modelling choice: an AUSF that is silent or unreadable says nothing about the
    /// subscriber, so the UE is left free to try again.
    fn ausf_failed(&mut self, ctx: &mut Context<Amf>, id: u64, failure: &Failure) {
        ctx.because("TS 29.524 4.2.2.2", format!("The AUSF {failure}."));
        match failure.status() {
            _ if failure.cause() == "SERVING_NETWORK_NOT_AUTHORIZED" => {
                self.reject_registration(ctx, id, mm_cause::SERVING_NETWORK_NOT_AUTHORIZED);
            }
            Some(403 | 404 | 500 | 501 | 504) => self.reject_authentication(ctx, id),
            _ => self.reject_registration(ctx, id, mm_cause::PROTOCOL_ERROR_UNSPECIFIED),
        }
    }

    /// TS 24.501 5.4.1.3.5 lets the AMF do so without first asking a UE that gave a 5G-GUTI for its SUCI.
    /// The UE context stays, since the sender may be an impostor.
    fn reject_authentication(&mut self, ctx: &mut Context<Amf>, id: u64) {
        self.send_nas(ctx, id, AUTHENTICATION_REJECT.build());
        self.release(ctx, id, ngap::nas_cause::AUTHENTICATION_FAILURE);
    }
}

impl Challenge {
    fn confirmation(&self) -> Message {
        let (authority, path) = sbi::split_uri(&self.confirmation_uri);
        sbi::AKA_CONFIRMATION_REQUEST
            .build()
            .with(&sbi::AUTHORITY, authority)
            .with(&sbi::PATH, path)
    }

    fn failure(&self, ctx: &mut Context<Amf>) -> Message {
        ctx.because(
            "TS 29.509 5.2.2.2.2",
            "A null RES* tells the AUSF that its challenge has failed.",
        );
        self.confirmation().and(sbi::failed_confirmation())
    }

    /// For a challenge that the UE has refused, or never answered. No answer changes anything.
    pub fn abandon(&self, ctx: &mut Context<Amf>) {
        let request = self.failure(ctx);
        ctx.request(service::peer_of(&self.confirmation_uri), request, |_, _, _| {});
    }

    fn read(
        answer: &Message,
        identity: String,
        ksi: u64,
        is_second: bool,
    ) -> Result<Self, Failure> {
        let read = || {
            answer.get(&sbi::AUTH_TYPE).filter(|method| *method == sbi::auth_type::FIVE_G_AKA)?;
            let link = answer.all(&sbi::LINK).into_iter().find(|link| link.name() == "5g-aka")?;
            Some(Challenge {
                identity,
                ksi,
                rand: answer.get(&sbi::RAND)?.try_into().ok()?,
                autn: answer.get(&sbi::AUTN)?,
                hxres_star: answer.get(&sbi::HXRES_STAR)?,
                confirmation_uri: link.get(&sbi::HREF)?,
                is_second,
            })
        };
        read().ok_or_else(|| Failure::Unreadable("no 5G AKA challenge with its link".into()))
    }
}
