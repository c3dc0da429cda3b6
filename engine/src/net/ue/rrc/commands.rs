//! What a connected UE does with each command of its base station.

use handover_wire::{Message, lterrc, nrrrc};

use super::{Path, Ue, path_of};
use crate::net::ran::Uu;
use crate::net::ue::{lte_rrc, nr_rrc};
use crate::sim::{Access, Context};

impl Ue {
    pub(super) fn obey(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu, command: &Message) {
        if command.is(uu.downlink_transfer) {
            match command.get(uu.nas) {
                Some(nas) => self.pass_up(ctx, uu, &nas),
                None => ctx.note("Discarded", uu.document, "The transfer holds no NAS message."),
            }
        } else if command.is(uu.security_command) {
            self.start_security(ctx, uu, command);
        } else if command.is(uu.capability_enquiry) {
            let information = match uu.access {
                Access::Nr => nr_rrc::capability_information(ctx, command, self.config.s1_mode),
                _ => lte_rrc::capability_information(ctx, command),
            };
            self.rrc(uu).answer(ctx, command, information);
        } else if command.is(uu.reconfiguration) {
            self.reconfigure(ctx, uu, command);
        } else if command.is(&nrrrc::MOBILITY_FROM_NR_COMMAND) {
            self.mobility_from_nr(ctx, command);
        } else if command.is(&nrrrc::RRC_RELEASE) && command.has(&nrrrc::EUTRA_FREQUENCY) {
            self.redirected(ctx, command);
        } else if command.is(uu.release) {
            self.end_connection(ctx, uu);
        } else {
            let why = format!("The UE has no procedure for {}.", command.name());
            ctx.note("Discarded", uu.document, why);
        }
    }

    /// PDCP is not modelled, so other algorithms stand in for a command that fails its integrity check.
    fn start_security(&mut self, ctx: &mut Context<Ue>, uu: &Uu, command: &Message) {
        let key = match path_of(uu) {
            Path::Nr => self.mm.access_key(Path::Nr),
            _ => self.eps_access_key(),
        };
        let algorithms = (command.get(uu.ciphering), command.get(uu.integrity));
        let rrc = self.rrc(uu);
        let why = if algorithms != (Some(Uu::CIPHERING), Some(Uu::INTEGRITY)) {
            format!(
                "The command does not select {}, which are all that are modelled.",
                uu.algorithms()
            )
        } else if key.is_none() {
            "The UE has no NAS security context from which to derive the key.".to_owned()
        } else {
            rrc.key = key;
            return rrc.answer(ctx, command, uu.security_complete.build());
        };
        ctx.because(uu.document, why);
        rrc.answer(ctx, command, uu.security_failure.build());
    }

    /// The UE applies all of a reconfiguration or none of it.
    fn reconfigure(&mut self, ctx: &mut Context<Ue>, uu: &Uu, command: &Message) {
        let rrc = self.rrc(uu);
        let drbs = match uu.access {
            _ if rrc.key.is_none() => Err("security is not on".to_owned()),
            Access::Nr => nr_rrc::reconfigured(&rrc.drbs, command),
            _ if command.has(&lterrc::MOBILITY_CONTROL_INFO) => {
                Err("handover between E-UTRA cells is not modelled".to_owned())
            }
            _ => lte_rrc::reconfigured(&rrc.drbs, command),
        };
        let before = match drbs {
            Ok(drbs) => std::mem::replace(&mut rrc.drbs, drbs),
            // A DRB implies security and SRB2.
            Err(why)
                if uu.access == Access::Nr && !rrc.drbs.is_empty() && !rrc.state.is_suspended() =>
            {
                let why = format!("The UE cannot comply, since {why}. It keeps its configuration.");
                ctx.note("Reconfiguration failure", "TS 38.331 5.3.5.8.2", why);
                return self
                    .reestablish(ctx, nrrrc::reestablishment_cause::RECONFIGURATION_FAILURE);
            }
            Err(why) => {
                // Modelling choice: there is no re-establishment on E-UTRA, nor a second in a row.
                let why = format!("The UE cannot comply, since {why}. It goes to RRC_IDLE.");
                ctx.note("Reconfiguration failure", uu.document, why);
                return self.end_connection(ctx, uu);
            }
        };
        rrc.answer(ctx, command, uu.reconfiguration_complete.build());
        let after = rrc.drbs.clone();
        self.resume(ctx, uu);
        let has_new = after.iter().any(|drb| before.iter().all(|old| old.id != drb.id));
        if uu.access == Access::Eutra && has_new {
            self.eps_user_plane_up(ctx);
        }
        for nas in command.values(uu.nas) {
            self.pass_up(ctx, uu, &nas);
        }
        // After NAS, which may have deactivated these bearers by signalling.
        let released = before.iter().filter(|old| after.iter().all(|drb| drb.serves != old.serves));
        for drb in released.filter(|_| uu.access == Access::Eutra) {
            self.eps_radio_bearer_released(ctx, drb.serves);
        }
    }
}
