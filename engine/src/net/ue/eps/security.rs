//! EPS AKA, the security mode control and identification in the UE (TS 24.301 5.4.2 to 5.4.4).

use handover_wire::naseps::*;
use handover_wire::schema::forms;
use handover_wire::{Field, Message, Value};

use super::{T3410, T3418, T3420, T3430, context_type_of};
use crate::crypto::aka::Refusal;
use crate::crypto::eps;
use crate::net::nas_security::{NasSecurity, Side};
use crate::net::plan;
use crate::net::ue::Ue;
use crate::sim::{Access, Context};

const MOST_FAILED_CHALLENGES: u8 = 3;

#[derive(Default)]
pub(super) struct Authentication {
    /// RAND and RES, for a retransmitted challenge.
    last_answer: Option<([u8; 16], [u8; 8])>,
    /// What the challenge has yielded, until a SECURITY MODE COMMAND takes it into use.
    partial: Option<NasSecurity>,
    failures: u8,
}

impl Ue {
    /// TS 24.301 5.4.4.3.
    pub(super) fn eps_identify(&mut self, ctx: &mut Context<Ue>, request: &Message) {
        let identity = MOBILE_IDENTITY.build();
        let identity = match request.get(&IDENTITY_TYPE) {
            // The last digit of an IMEI is sent as 0 (TS 23.003 6.2.1).
            Some(identity_type::IMEI) => identity.with(&IMEI, &format!("{:.14}0", plan::IMEISV)),
            Some(identity_type::IMEISV) => identity.with(&IMEISV_DIGITS, plan::IMEISV),
            _ => identity.with(&IMSI, plan::IMSI),
        };
        self.eps_send(ctx, IDENTITY_RESPONSE.build().and(identity));
    }

    /// TS 24.301 5.4.2.3.
    pub(super) fn eps_challenged(&mut self, ctx: &mut Context<Ue>, request: &Message) {
        let octets = |ie| {
            request.get::<Vec<u8>>(ie).and_then(|bytes| bytes.try_into().ok()).unwrap_or([0; 16])
        };
        let (rand, autn) = (octets(&RAND), octets(&AUTN));
        let was_suspended = ctx.stop(&T3418, 0) | ctx.stop(&T3420, 0);
        let stored = self.eps.authentication.last_answer.filter(|(last, _)| *last == rand);
        let ksi = request.get(&NAS_KEY_SET_IDENTIFIER).unwrap_or(key_set::NO_KEY);
        let res = match stored
            .map_or_else(|| self.run_eps_aka(ctx, ksi, &rand, &autn), |(_, res)| Ok(res))
        {
            Ok(res) => res,
            Err(failure) => return self.refuse_eps_challenge(ctx, *failure),
        };
        self.eps.authentication.last_answer = Some((rand, res));
        self.eps.authentication.failures = 0;
        if was_suspended {
            self.supervise_registration(ctx);
        }
        self.eps_send(ctx, AUTHENTICATION_RESPONSE.build().with(&RES, &res));
    }

    /// RES, or the AUTHENTICATION FAILURE to send (TS 24.301 5.4.2.6).
    fn run_eps_aka(
        &mut self,
        ctx: &mut Context<Ue>,
        ksi: u64,
        rand: &[u8; 16],
        autn: &[u8; 16],
    ) -> Result<[u8; 8], Box<Message>> {
        let (cause, auts, why) = match self.usim.authenticate(rand, autn) {
            Ok(vector) if vector.is_separated() => {
                let plmn = self.lte_camp().map_or(plan::PLMN, |camp| &camp.plmn);
                let octets = forms::PLMN.encode(&Value::Text(plmn.to_owned()));
                let plmn = octets.and_then(|octets| octets.try_into().ok()).unwrap_or_default();
                self.eps.authentication.partial =
                    Some(NasSecurity::for_eps(Side::Ue, ksi, eps::k_asme(&vector, &plmn)));
                ctx.because(
                    "TS 24.301 5.4.2.3",
                    "AUTN is genuine and fresh, so the UE answers with RES.",
                );
                return Ok(vector.res);
            }
            Ok(_) => (
                emm_cause::NON_EPS_AUTHENTICATION_UNACCEPTABLE,
                None,
                "The separation bit in AUTN is 0.",
            ),
            Err(Refusal::MacFailure) => (
                emm_cause::MAC_FAILURE,
                None,
                "The MAC in AUTN does not fit RAND and the USIM's key.",
            ),
            Err(Refusal::SynchFailure { auts }) => {
                (emm_cause::SYNCH_FAILURE, Some(auts), "The sequence number in AUTN is not fresh.")
            }
        };
        ctx.because("TS 24.301 5.4.2.6", why);
        Err(Box::new(
            AUTHENTICATION_FAILURE
                .build()
                .with(&EMM_CAUSE, cause)
                .maybe(&AUTS, auts.as_ref().map(|auts| &auts[..])),
        ))
    }

    /// TS 24.301 5.4.2.7 c to e.
    fn refuse_eps_challenge(&mut self, ctx: &mut Context<Ue>, failure: Message) {
        ctx.stop(&T3410, 0);
        ctx.stop(&T3430, 0);
        let timer = if failure.has(&AUTS) { &T3420 } else { &T3418 };
        self.eps_send(ctx, failure);
        self.eps.authentication.last_answer = None;
        self.eps.authentication.failures += 1;
        if self.eps.authentication.failures < MOST_FAILED_CHALLENGES {
            ctx.start(timer, 0, Ue::distrust_mme);
        } else {
            self.distrust_mme(ctx);
        }
    }

    /// Case f. Modelling choice: all of EPS is barred, not only the cell.
    fn distrust_mme(&mut self, ctx: &mut Context<Ue>) {
        self.bar_eps(
            ctx,
            "TS 24.301 5.4.2.7",
            "the network failed the authentication check".to_owned(),
        );
        self.eps_drop_connection(ctx);
    }

    /// TS 24.301 5.4.2.5.
    pub(super) fn eps_authentication_rejected(&mut self, ctx: &mut Context<Ue>) {
        self.bar_eps(
            ctx,
            "TS 24.301 5.4.2.5",
            "the network rejected the authentication".to_owned(),
        );
        self.await_release(ctx);
    }

    /// TS 24.301 5.4.3.3 and 5.4.3.5.
    pub(super) fn eps_security_mode(
        &mut self,
        ctx: &mut Context<Ue>,
        command: &Message,
        bytes: &[u8],
    ) {
        match self.check_security_mode(command, bytes) {
            Ok(security) => {
                self.eps.non_current_security.take_if(|_| !security.is_mapped);
                self.eps.security = Some(security);
                self.eps.authentication = Default::default();
                if let Some(connection) = &mut self.eps.connection {
                    connection.is_secure = true;
                }
                let imeisv = IMEISV.build().with(&IMEISV_DIGITS, plan::IMEISV);
                let is_asked = command.get(&IMEISV_REQUEST) == Some(1);
                self.eps_send(
                    ctx,
                    SECURITY_MODE_COMPLETE.build().and_all(is_asked.then_some(imeisv)),
                );
                self.eps.mark_key_count();
            }
            Err((cause, why)) => {
                ctx.because("TS 24.301 5.4.3.5", why);
                self.eps_send(ctx, SECURITY_MODE_REJECT.build().with(&EMM_CAUSE, cause));
            }
        }
    }

    fn check_security_mode(
        &self,
        command: &Message,
        bytes: &[u8],
    ) -> Result<NasSecurity, (u64, String)> {
        let unspecified = |why: String| (emm_cause::SECURITY_MODE_REJECTED, why);
        let ksi = command.get(&NAS_KEY_SET_IDENTIFIER).unwrap_or(key_set::NO_KEY);
        let mut held = self
            .eps
            .authentication
            .partial
            .iter()
            .chain(&self.eps.security)
            .chain(&self.eps.non_current_security);
        let mut security = held
            .find(|security| {
                security.ksi == ksi
                    && command.get(&TSC) == Some(context_type_of(security.is_mapped))
            })
            .cloned()
            .ok_or_else(|| {
                unspecified(format!("The UE has no security context with eKSI {ksi}."))
            })?;
        let algorithms = command.get(&CIPHERING_ALGORITHM).zip(command.get(&INTEGRITY_ALGORITHM));
        if algorithms != Some((ciphering_algorithm::EEA0, integrity_algorithm::EIA2)) {
            return Err(unspecified("This model runs only EEA0 and 128-EIA2.".to_owned()));
        }
        security
            .verify(Access::Eutra, bytes)
            .map_err(|why| unspecified(format!("The command {why}.")))?;
        let listed = |ie: &Field| {
            let umts = [&UMTS_CIPHERING, &UMTS_INTEGRITY].map(|bits| ie.get(bits).unwrap_or(0));
            (ie.find(&EPS_ALGORITHMS).cloned(), umts)
        };
        if command.find(&REPLAYED_UE_SECURITY_CAPABILITIES).map(listed)
            != Some(listed(&self.eps_capability()))
        {
            let why = "The replayed security capabilities are not the ones that the UE has.";
            return Err((emm_cause::UE_SECURITY_CAPABILITIES_MISMATCH, why.to_owned()));
        }
        Ok(security)
    }
}
