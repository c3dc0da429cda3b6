//! Security mode control in the UE (TS 24.501 5.4.2).

use handover_wire::nas::capability::EPS_ALGORITHMS;
use handover_wire::nas5gs::*;
use handover_wire::{Field, Message};

use super::PATHS;
use crate::net::nas_security::NasSecurity;
use crate::net::plan;
use crate::net::ue::{Path, Ue};
use crate::sim::Context;

/// The leftmost bit is algorithm 0. The UE claims only what it implements.
const ONLY_EA0: u64 = 0x80 >> ciphering::EA0;
const ONLY_IA2: u64 = 0x80 >> integrity::IA2;
const IMEISV_REQUESTED: u64 = 1;

impl Ue {
    pub(super) fn security_capability(&self) -> Field {
        let eps =
            self.eps_capability().find(&EPS_ALGORITHMS).filter(|_| self.config.s1_mode).cloned();
        UE_SECURITY_CAPABILITY
            .build()
            .with(&ENCRYPTION_ALGORITHMS, ONLY_EA0)
            .with(&INTEGRITY_ALGORITHMS, ONLY_IA2)
            .and_all(eps)
    }

    /// TS 24.501 5.4.2.3 and 5.4.2.5.
    pub(super) fn security_mode_commanded(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        command: &Message,
        nas: &[u8],
    ) {
        // TS 24.501 5.4.1.3.3.
        self.mm.last_answer = None;
        let security = match self.check_command(path, command, nas) {
            Ok(security) => security,
            Err((cause, why)) => {
                ctx.because("TS 24.501 5.4.2.5", why);
                return self.mm_send(
                    ctx,
                    path,
                    SECURITY_MODE_REJECT.build().with(&MM_CAUSE, cause),
                );
            }
        };
        ctx.because(
            "TS 24.501 5.4.2.3",
            format!("The command's MAC is right under ngKSI {}, and the UE's capabilities have come back unchanged.", security.ksi),
        );
        let eps_algorithms =
            command.get(&EPS_CIPHERING_ALGORITHM).zip(command.get(&EPS_INTEGRITY_ALGORITHM));
        // A second command, only to give the EPS algorithms, finds the whole initial message sent.
        let is_second = self.mm.over(path).is_secure && eps_algorithms.is_some();
        self.mm.eps_algorithms = eps_algorithms.or(self.mm.eps_algorithms);
        self.take_into_use(path, security);
        let access = self.mm.over(path);
        let is_wanted = access.was_cut && !is_second || command.is_set(&RINMR);
        let repeated = access.initial_message.as_ref().filter(|_| is_wanted);
        let complete = SECURITY_MODE_COMPLETE
            .build()
            .maybe(
                &IMEISV,
                (command.get(&IMEISV_REQUEST) == Some(IMEISV_REQUESTED)).then_some(plan::IMEISV),
            )
            .maybe(&NAS_MESSAGE_CONTAINER, repeated.map(|message| ctx.encode(message)).as_deref());
        self.mm_send_as(ctx, path, security_header_type::CIPHERED_NEW_CONTEXT, complete);
    }

    /// The context that the command names, with the command counted; or a 5GMM cause and the reason.
    fn check_command(
        &self,
        path: Path,
        command: &Message,
        nas: &[u8],
    ) -> Result<NasSecurity, (u64, String)> {
        let unspecified = |why| (mm_cause::SECURITY_MODE_REJECTED_UNSPECIFIED, why);
        let ksi = command.get(&NGKSI).unwrap_or(key_set::NO_KEY);
        let mut known = self.mm.partial_security.iter().chain(&self.mm.security);
        let named =
            known.find(|known| known.ksi == ksi && command.get(&TSC) == Some(context_type::NATIVE));
        let mut security = named
            .ok_or_else(|| {
                unspecified(format!(
                    "The UE has no security context of this type under ngKSI {ksi}."
                ))
            })?
            .clone();
        let algorithms = (command.get(&CIPHERING_ALGORITHM), command.get(&INTEGRITY_ALGORITHM));
        if algorithms != (Some(ciphering::EA0), Some(integrity::IA2)) {
            return Err(unspecified("The UE has offered only 5G-EA0 and 128-5G-IA2.".to_owned()));
        }
        if command.is_set(&HDP) {
            return Err(unspecified(
                "HDP asks for a new KAMF, but the command's MAC is not made with one.".to_owned(),
            ));
        }
        security
            .verify(path.access(), nas)
            .map_err(|why| unspecified(format!("The command {why}.")))?;
        let replayed = command.find(&REPLAYED_UE_SECURITY_CAPABILITIES);
        // The replayed S1 UE security capabilities are to be ignored (TS 24.501 5.4.2.3).
        if replayed.is_none_or(|replayed| replayed.children != self.security_capability().children)
        {
            let why = "The replayed security capabilities are not those that the UE sent, which may be a bidding-down attack.";
            return Err((mm_cause::UE_SECURITY_CAPABILITIES_MISMATCH, why.to_owned()));
        }
        Ok(security)
    }

    /// A connection over the other access keeps its context until it gets a command of its own.
    fn take_into_use(&mut self, path: Path, security: NasSecurity) {
        let is_new =
            self.mm.partial_security.take_if(|partial| partial.ksi == security.ksi).is_some();
        let old = self.mm.security.replace(security).filter(|_| is_new);
        for other in PATHS {
            let access = self.mm.over_mut(other);
            if other == path {
                (access.is_secure, access.old_security) = (true, None);
            } else if access.is_connected && access.old_security.is_none() {
                access.old_security = old.clone();
            }
        }
    }
}
