//! Security mode control (TS 24.501 5.4.2): taking the keys of an authentication into use.

use handover_wire::nas::capability::EPS_ALGORITHMS;
use handover_wire::nas5gs::*;
use handover_wire::naseps::{ciphering_algorithm::EEA0, integrity_algorithm::EIA2};
use handover_wire::{Field, Message, ngap};

use super::Amf;
use super::nas::{T3560, cause_text, contained};
use super::registration::Stage;
use crate::net::nas_security::NasSecurity;
use crate::sim::{Access, Context, NodeId};

const IMEISV_REQUESTED: u64 = 1;

/// Whether a UE security capability has the only algorithms that this network runs. The leftmost
/// bit is algorithm 0.
pub(super) fn is_acceptable(capability: &Field) -> bool {
    let has = |ie, algorithm: u64| {
        capability.get::<u64>(ie).is_some_and(|bits| bits & 0x80 >> algorithm != 0)
    };
    has(&ENCRYPTION_ALGORITHMS, ciphering::EA0) && has(&INTEGRITY_ALGORITHMS, integrity::IA2)
}

fn command_for(ksi: u64, capability: &Field) -> Message {
    let replayed = Field {
        children: capability.children.clone(),
        ..REPLAYED_UE_SECURITY_CAPABILITIES.build()
    };
    SECURITY_MODE_COMMAND
        .build()
        .with(&CIPHERING_ALGORITHM, ciphering::EA0)
        .with(&INTEGRITY_ALGORITHM, integrity::IA2)
        .with(&NGKSI, ksi)
        .and(replayed)
}

impl Amf {
    /// TS 24.501 5.4.2.2.
    pub(super) fn command_security_mode(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        supi: String,
        security: NasSecurity,
    ) {
        let Some(connection) = self.connections.get(&id) else { return };
        let Some(registration) = &connection.registration else { return };

        let failed_check = !connection.is_secure && registration.request.has(&SECURITY_HEADER);
        let command = command_for(security.ksi, &registration.security_capability)
            .maybe(&IMEISV_REQUEST, self.ue.pei.is_none().then_some(IMEISV_REQUESTED))
            .maybe(&RINMR, failed_check.then_some(true));
        self.advance(id, Stage::SecurityMode { supi, security });
        self.send_guarded(ctx, id, &T3560, command);
    }

    /// TS 24.501 5.4.2.2: the algorithms for after a move over N26. They take a command of their own,
    /// since the UE tells its S1 capabilities only under the keys of the first. Whether one was sent.
    pub(super) fn command_eps_algorithms(&mut self, ctx: &mut Context<Amf>, id: u64) -> bool {
        let is_due = self.config.n26
            && ctx.is_deployed(NodeId::Mme)
            && self.access_of(id) == Some(Access::Nr)
            && self.ue.supports_s1_mode
            && !self.ue.has_eps_algorithms;
        let algorithms = self.ue.s1_capability.as_ref().and_then(|ie| ie.find(&EPS_ALGORITHMS));
        let (true, Some(algorithms), Some(security), Some(capability)) =
            (is_due, algorithms, &self.ue.security, &self.ue.security_capability)
        else {
            return false;
        };
        let command = command_for(security.ksi, capability)
            .with(&EPS_CIPHERING_ALGORITHM, EEA0)
            .with(&EPS_INTEGRITY_ALGORITHM, EIA2)
            .and(REPLAYED_S1_UE_SECURITY_CAPABILITIES.build().and(algorithms.clone()));
        ctx.because("TS 24.501 5.4.2.2", "The UE has S1 mode and the AMF has N26, so the UE is told its EPS NAS algorithms in advance.");
        self.advance(id, Stage::EpsAlgorithms);
        self.send_guarded(ctx, id, &T3560, command);
        true
    }

    /// TS 24.501 5.4.2.4.
    pub(super) fn security_mode_completed(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        complete: &Message,
    ) {
        ctx.stop(&T3560, id);
        let Some(registration) = self.registration_mut(id) else { return };
        let stage = std::mem::replace(&mut registration.stage, Stage::AskingHomeNetwork);
        let Stage::SecurityMode { supi, security } = stage else {
            self.ue.has_eps_algorithms = true;
            return self.register_authenticated(ctx, id);
        };
        if let Some(whole) = contained(ctx, complete, &registration.request) {
            registration.request = whole;
        }
        ctx.because(
            "TS 24.501 5.4.2.4",
            format!("The UE has taken ngKSI {} into use.", security.ksi),
        );
        self.ue.supi = supi;
        self.ue.pei =
            complete.get(&IMEISV).map(|digits| format!("imeisv-{digits}")).or(self.ue.pei.take());
        self.take_into_use(id, security);
        self.adopt(ctx, id);
        if !self.turn_down(ctx, id) {
            self.register_authenticated(ctx, id);
        }
    }

    /// A connection over the other access changes keys only by a command of its own (TS 24.501 5.4.2.2).
    /// Modelling choice: it gets none, and keeps the old keys until it ends.
    fn take_into_use(&mut self, id: u64, security: NasSecurity) {
        let old = self.ue.security.replace(security);
        self.ue.has_eps_algorithms = false;
        for (other, connection) in &mut self.connections {
            if *other == id {
                connection.old_security = None;
            } else if connection.is_secure && connection.old_security.is_none() {
                connection.old_security = old.clone();
            }
        }
    }

    /// TS 24.501 5.4.2.5.
    pub(super) fn security_mode_rejected(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        reject: &Message,
    ) {
        ctx.note(
            "Procedure aborted",
            "TS 24.501 5.4.2.5",
            format!(
                "The UE rejects the new keys with {}, so the registration ends.",
                cause_text(reject)
            ),
        );
        self.release(ctx, id, ngap::nas_cause::UNSPECIFIED);
    }
}
