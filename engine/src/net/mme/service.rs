//! The service request (TS 24.301 5.6.1, TS 23.401 5.3.4.1).

use handover_wire::naseps::*;

use super::{EmmState, Mme, s1};
use crate::sim::Context;

impl Mme {
    /// The message names no UE: the eNB adds the MME code and M-TMSI that RRC gave it.
    pub(super) fn service_request(
        &mut self,
        ctx: &mut Context<Mme>,
        bytes: &[u8],
        s_tmsi: Option<(u64, u64)>,
    ) {
        let own = self.guti.as_ref().map(|guti| (guti.mme_code.into(), guti.m_tmsi.into()));
        let security = self.security.as_mut().filter(|_| own.is_some() && own == s_tmsi);
        let (cause, why) = match security.map(|security| security.verify_service_request(bytes)) {
            None => (
                emm_cause::UE_IDENTITY_CANNOT_BE_DERIVED,
                "The S-TMSI names no UE that the MME knows.".to_owned(),
            ),
            Some(Err(why)) => {
                (emm_cause::UE_IDENTITY_CANNOT_BE_DERIVED, format!("SERVICE REQUEST {why}."))
            }
            Some(Ok(())) if self.state != EmmState::Registered => {
                self.establish_secure_exchange();
                (emm_cause::IMPLICITLY_DETACHED, "The UE has been detached.".to_owned())
            }
            Some(Ok(())) => {
                ctx.because(
                    "TS 23.401 5.3.4.1",
                    "The short MAC is right, so the UE's bearers get their E-RABs back.",
                );
                self.establish_secure_exchange();
                return self.set_up_context(ctx);
            }
        };
        ctx.because("TS 24.301 5.6.1.5", why);
        self.send_nas(ctx, SERVICE_REJECT.build().with(&EMM_CAUSE, cause));
        self.release_link(ctx, s1::NORMAL_RELEASE);
    }
}
