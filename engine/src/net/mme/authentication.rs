//! Identification, EPS AKA and the security mode control in the MME (TS 24.301 5.4.2 to 5.4.4).

use handover_wire::naseps::*;
use handover_wire::{Field, Message, s1ap};

use super::nas::Topic;
use super::{EmmState, Mme, s1};
use crate::crypto::Key256;
use crate::net::nas_security::{NasSecurity, Side};
use crate::net::ran::Cause;
use crate::sim::Context;

/// An EPS authentication vector that is in use.
pub(super) struct Challenge {
    pub rand: Vec<u8>,
    pub autn: Vec<u8>,
    pub xres: Vec<u8>,
    pub k_asme: Key256,
    /// Whether it follows a synch failure.
    pub is_second: bool,
}

impl Mme {
    pub(super) fn identify(&mut self, ctx: &mut Context<Mme>) {
        self.ask(
            ctx,
            Topic::Identity,
            IDENTITY_REQUEST.build().with(&IDENTITY_TYPE, identity_type::IMSI),
        );
    }

    /// TS 24.301 5.4.4.4.
    pub(super) fn identified(&mut self, ctx: &mut Context<Mme>, response: &Message) {
        self.close_question(ctx);
        let (Some(imsi), Some(attach)) = (response.get(&IMSI), &mut self.attach) else {
            ctx.because(
                "TS 24.301 5.4.4.4",
                "The UE has not given the IMSI that it was asked for.",
            );
            return self.reject_attach(ctx, emm_cause::INVALID_MANDATORY_INFORMATION, None);
        };
        attach.has_own_imsi = true;
        if attach.has_failed && self.imsi.as_ref() == Some(&imsi) {
            ctx.because("TS 24.301 5.4.2.5", "The GUTI had led to the right IMSI.");
            return self.reject_authentication(ctx);
        }
        self.imsi = Some(imsi);
        self.authenticate(ctx, None);
    }

    /// TS 24.301 5.4.2.2.
    pub(super) fn challenge(&mut self, ctx: &mut Context<Mme>, challenge: Challenge) {
        let request = AUTHENTICATION_REQUEST
            .build()
            .with(&NAS_KEY_SET_IDENTIFIER, self.fresh_ksi())
            .with(&RAND, &challenge.rand)
            .with(&AUTN, &challenge.autn);
        self.ask(ctx, Topic::Authentication(challenge), request);
    }

    /// It differs from the one that the UE has given.
    fn fresh_ksi(&self) -> u64 {
        let given =
            self.attach.as_ref().map(|attach| attach.ksi).filter(|ksi| *ksi < key_set::NO_KEY);
        given.map_or(0, |ksi| (ksi + 1) % key_set::NO_KEY)
    }

    /// TS 24.301 5.4.2.4, 5.4.2.5 and 5.4.2.7 c to e.
    pub(super) fn challenge_answered(&mut self, ctx: &mut Context<Mme>, answer: &Message) {
        let Some(Topic::Authentication(challenge)) = self.close_question(ctx) else { return };
        let cause = answer.get(&EMM_CAUSE);
        let auts = answer.get(&AUTS).filter(|_| cause == Some(emm_cause::SYNCH_FAILURE));
        if answer.get(&RES).is_some_and(|res| res == challenge.xres) {
            ctx.because("TS 24.301 5.4.2.4", "RES equals XRES, so the UE is genuine.");
            return self.command_security_mode(ctx, challenge.k_asme);
        }
        if let (Some(auts), false) = (auts, challenge.is_second) {
            ctx.because(
                "TS 24.301 5.4.2.7",
                "The USIM reports a synch failure, so the HSS gets its AUTS.",
            );
            return self.authenticate(ctx, Some([challenge.rand, auts].concat()));
        }
        match cause {
            Some(cause) => ctx.because(
                "TS 24.301 5.4.2.7",
                format!("The UE refuses the challenge with cause #{cause}."),
            ),
            None => {
                ctx.because("TS 24.301 5.4.2.5", "RES differs from the XRES that the HSS gave.")
            }
        }
        if let Some(attach) = self.attach.as_mut().filter(|attach| !attach.has_own_imsi) {
            attach.has_failed = true;
            ctx.because(
                "TS 24.301 5.4.2.5",
                "The GUTI may have led to the wrong IMSI, so the MME asks for it.",
            );
            return self.identify(ctx);
        }
        self.reject_authentication(ctx);
    }

    fn reject_authentication(&mut self, ctx: &mut Context<Mme>) {
        self.send_nas(ctx, AUTHENTICATION_REJECT.build());
        self.release_link(ctx, Cause(&s1ap::NAS_CAUSE, s1ap::nas_cause::AUTHENTICATION_FAILURE));
        if self.state == EmmState::Deregistered {
            self.security = None;
        }
    }

    /// TS 24.301 5.4.3.2.
    fn command_security_mode(&mut self, ctx: &mut Context<Mme>, k_asme: Key256) {
        let ksi = self.fresh_ksi();
        let command = SECURITY_MODE_COMMAND
            .build()
            .with(&CIPHERING_ALGORITHM, ciphering_algorithm::EEA0)
            .with(&INTEGRITY_ALGORITHM, integrity_algorithm::EIA2)
            .with(&NAS_KEY_SET_IDENTIFIER, ksi)
            .and_all(self.capability.as_ref().map(replayed))
            .with(&IMEISV_REQUEST, 1);
        self.ask(
            ctx,
            Topic::SecurityMode(NasSecurity::for_eps(Side::Network, ksi, k_asme)),
            command,
        );
    }

    /// TS 24.301 5.4.3.4 and 5.4.3.5.
    pub(super) fn security_mode_answered(&mut self, ctx: &mut Context<Mme>, answer: &Message) {
        let Some(Topic::SecurityMode(security)) = self.close_question(ctx) else { return };
        if let Some(cause) = answer.get(&EMM_CAUSE) {
            let why = format!(
                "The UE rejects the security mode with cause #{cause}, so the attach is aborted."
            );
            ctx.because("TS 24.301 5.4.3.5", why);
            return self.release_link(ctx, s1::UNSPECIFIED);
        }
        self.security = Some(security);
        self.imeisv = answer.get(&IMEISV_DIGITS);
        self.establish_secure_exchange();
        self.attach_secured(ctx);
    }
}

/// The algorithms of a UE network capability, as UE security capabilities (TS 24.301 9.9.3.36).
fn replayed(capability: &Field) -> Field {
    let umts =
        [&UMTS_CIPHERING, &UMTS_INTEGRITY].map(|bits| bits.of(capability.get(bits).unwrap_or(0)));
    let has_umts = umts.iter().any(|bits| bits.value.number() != Some(0));
    REPLAYED_UE_SECURITY_CAPABILITIES
        .build()
        .and_all(capability.find(&EPS_ALGORITHMS).cloned())
        .and_all(umts.into_iter().filter(|_| has_umts))
}
