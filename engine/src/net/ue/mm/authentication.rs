//! 5G AKA in the UE (TS 24.501 5.4.1.3).

use handover_wire::Message;
use handover_wire::nas5gs::*;

use super::{T3520, access_name, stop_guard_timer, timer_key};
use crate::crypto::aka::Refusal;
use crate::crypto::fivegs;
use crate::net::nas_security::{NasSecurity, Side};
use crate::net::plan;
use crate::net::ue::{Path, Ue};
use crate::sim::Context;

const ABNORMAL: &str = "TS 24.501 5.4.1.3.7";
const MOST_FAILED_CHALLENGES: u8 = 3;

struct Failure {
    cause: u64,
    auts: Option<[u8; 14]>,
}

impl Ue {
    /// TS 24.501 5.4.1.3.3.
    pub(super) fn answer_challenge(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        request: &Message,
    ) {
        let octets = |ie| <[u8; 16]>::try_from(request.get::<Vec<u8>>(ie)?).ok();
        let (Some(rand), Some(autn)) = (octets(&RAND), octets(&AUTN)) else {
            ctx.because("TS 24.501 7.7.2", "A 5G AKA challenge needs both RAND and AUTN.");
            return self.send_mm_status(ctx, path, mm_cause::CONDITIONAL_IE_ERROR);
        };
        let was_suspended = ctx.stop(&T3520, timer_key(path));
        let res_star = match self.mm.last_answer.filter(|(last, _)| *last == rand) {
            Some((_, res_star)) => {
                ctx.because(
                    "TS 24.501 5.4.1.3.3",
                    "This RAND has just been answered, so the stored RES* is sent again.",
                );
                res_star
            }
            None => match self.run_aka(ctx, path, request, &rand, &autn) {
                Ok(res_star) => res_star,
                Err(failure) => return self.refuse_challenge(ctx, path, failure),
            },
        };
        self.mm.last_answer = Some((rand, res_star));
        self.mm.over_mut(path).failed_challenges = 0;
        if was_suspended {
            self.start_guard_timer(ctx, path);
        }
        self.mm_send(ctx, path, AUTHENTICATION_RESPONSE.build().with(&RES_STAR, &res_star));
    }

    /// RES*, or why the UE refuses (TS 24.501 5.4.1.3.6).
    fn run_aka(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        request: &Message,
        rand: &[u8; 16],
        autn: &[u8; 16],
    ) -> Result<[u8; 16], Failure> {
        let mut failure = |cause, why: &str| {
            ctx.because("TS 24.501 5.4.1.3.6", why);
            Failure { cause, auts: None }
        };
        let ksi = request.get(&NGKSI).unwrap_or(key_set::NO_KEY);
        if self.mm.security.as_ref().is_some_and(|current| current.ksi == ksi) {
            return Err(failure(
                mm_cause::NGKSI_ALREADY_IN_USE,
                &format!("ngKSI {ksi} names the current security context."),
            ));
        }
        let vector = self.usim.authenticate(rand, autn).map_err(|refusal| match refusal {
            Refusal::MacFailure => failure(
                mm_cause::MAC_FAILURE,
                "The MAC in AUTN is not the one that the USIM works out from RAND and its key.",
            ),
            Refusal::SynchFailure { auts } => Failure {
                auts: Some(auts),
                ..failure(
                    mm_cause::SYNCH_FAILURE,
                    "The USIM has seen the sequence number in AUTN before.",
                )
            },
        })?;
        if !vector.is_separated() {
            return Err(failure(
                mm_cause::NON_5G_AUTHENTICATION_UNACCEPTABLE,
                "The separation bit in AUTN is 0.",
            ));
        }
        let network = self.serving_network_name(path);
        let k_seaf = fivegs::k_seaf(&fivegs::k_ausf(&vector, &network), &network);
        let k_amf = fivegs::k_amf(&k_seaf, plan::IMSI, &request.get(&ABBA).unwrap_or_default());
        self.mm.partial_security = Some(NasSecurity::for_5gs(Side::Ue, ksi, k_amf));
        ctx.because(
            "TS 24.501 5.4.1.3.3",
            "AUTN is genuine and fresh, so the UE answers with RES*.",
        );
        Ok(fivegs::res_star(&vector, &network))
    }

    /// TS 24.501 9.12.1, from the PLMN that the cell broadcasts.
    fn serving_network_name(&self, path: Path) -> String {
        let camp = self.nr_camp().filter(|_| path == Path::Nr);
        match camp.and_then(|camp| camp.plmn.split_once('-')) {
            Some((mcc, mnc)) => format!("5G:mnc{mnc:0>3}.mcc{mcc}.3gppnetwork.org"),
            None => plan::SERVING_NETWORK_NAME.to_owned(),
        }
    }

    fn refuse_challenge(&mut self, ctx: &mut Context<Ue>, path: Path, failure: Failure) {
        stop_guard_timer(ctx, path);
        self.mm.last_answer = None;
        let auts = failure.auts.map(|auts| AUTS.of(&auts));
        self.mm_send(
            ctx,
            path,
            AUTHENTICATION_FAILURE.build().with(&MM_CAUSE, failure.cause).and_all(auts),
        );
        let failed = &mut self.mm.over_mut(path).failed_challenges;
        *failed += 1;
        if *failed >= MOST_FAILED_CHALLENGES {
            return self.distrust_network(ctx, path, "Three challenges in a row have failed");
        }
        ctx.start(&T3520, timer_key(path), move |ue, ctx| {
            ue.distrust_network(ctx, path, "No valid challenge has followed the failed one");
        });
    }

    /// Case g. Modelling choice: the whole access is barred, not only the cell.
    fn distrust_network(&mut self, ctx: &mut Context<Ue>, path: Path, why: &str) {
        ctx.note(
            "Network not genuine",
            ABNORMAL,
            format!("{why}, so the UE releases the connection and stays away."),
        );
        self.release_connection(ctx, path);
        self.bar(ctx, path, "the network failed the authentication check");
    }

    /// TS 24.501 5.4.1.3.5. A reject without integrity protection counts only for its own access.
    pub(super) fn authentication_rejected(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        _: &Message,
    ) {
        let is_protected = self.mm.over(path).is_secure;
        let scope = if is_protected { "5GS" } else { access_name(path) };
        let why = format!(
            "The network has rejected the authentication. The UE deletes its 5G-GUTI and keys, and does not use the USIM for {scope} until it is switched off."
        );
        ctx.note("USIM invalid", "TS 24.501 5.4.1.3.5", why);
        if is_protected {
            self.invalidate_usim(ctx);
        } else {
            self.bar(ctx, path, "the USIM is invalid");
        }
        self.expect_release(ctx, path);
    }
}
