//! What 5GMM hands to EMM at a change to S1 mode (TS 24.501 4.4.2.4, 5.1.4).

use handover_wire::Message;
use handover_wire::naseps::{
    SECURITY_HEADER_TYPE, ciphering_algorithm, integrity_algorithm, security_header_type,
};

use super::{Mm, State, T3511, stop_guard_timer, timer_key};
use crate::net::nas_security::NasSecurity;
use crate::net::ue::{Path, Ue};
use crate::sim::Context;

impl Mm {
    /// The EPS context for a handover. The AMF must have selected EPS algorithms that are modelled.
    pub fn mapped_by_command(&self, sequence: u64) -> Option<NasSecurity> {
        let modelled = (ciphering_algorithm::EEA0, integrity_algorithm::EIA2);
        let security = self.security.as_ref().filter(|_| self.eps_algorithms == Some(modelled))?;
        Some(security.clone().mapped_by_command(sequence as u8))
    }

    /// The ngKSI, if there is a context to sign an EPS message with.
    pub fn ksi_for_eps(&self) -> Option<u64> {
        Some(self.security.as_ref()?.ksi)
    }

    /// An EPS message under the 5G context, and the EPS context that follows from it.
    pub fn protect_for_eps(
        &mut self,
        ctx: &mut Context<Ue>,
        message: &Message,
    ) -> Option<(Vec<u8>, NasSecurity)> {
        let security = self.security.as_mut()?;
        let message = message.clone().with(&SECURITY_HEADER_TYPE, security_header_type::INTEGRITY);
        Some((security.protect_eps(ctx, message), security.mapped_for_idle_mobility()))
    }

    /// Whether the UE has been registered over NR, and has left it without de-registering.
    pub fn has_left_nr(&self) -> bool {
        !self.is_registered(Path::Nr) && !self.over_3gpp.tais.is_empty()
    }

    /// In single-registration mode 5GMM follows EMM, for a UE that has come from NR.
    pub fn set_registered_through_eps(&mut self, is_registered: bool) {
        if self.has_left_nr() {
            self.over_3gpp.state =
                if is_registered { State::NoCellAvailable } else { State::Deregistered };
        }
    }
}

impl Ue {
    /// Ends all that was under way over NR. The sessions stay, to be mapped or moved.
    pub(in crate::net::ue) fn mm_leave_nr(&mut self, ctx: &mut Context<Ue>) {
        stop_guard_timer(ctx, Path::Nr);
        ctx.stop(&T3511, timer_key(Path::Nr));
        self.mm.over_3gpp.must_register = false;
        self.enter_idle(ctx, Path::Nr);
        self.mm.over_3gpp.state = State::NoCellAvailable;
        self.mm.over_3gpp.waiting.clear();
        self.abort_transactions(ctx, Path::Nr);
        self.path_failed(ctx, Path::Nr);
    }
}
