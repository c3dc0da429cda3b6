//! The source of a handover to EPS (TS 38.413 8.4.1 and 8.4.5; TS 23.502 4.11.1.2.1).

use handover_wire::ngap::radio_network_cause::*;
use handover_wire::ngap::*;
use handover_wire::{Diagnostic, Message, lterrc, nrrrc, s1ap};

use super::fallback::TRIGGERED;
use super::{Config, Gnb, connection};
use crate::net::plan;
use crate::net::ran::{Cause, Link, N2, UeContext};
use crate::sim::{CellId, Context, Timer};

/// Modelling choice: the standard leaves both values to the operator.
pub(super) static TNGRELOC_PREP: Timer = Timer::new("TNGRELOCprep", 2_000, "TS 38.413 8.4.1.3");
pub(super) static TNGRELOC_OVERALL: Timer =
    Timer::new("TNGRELOCoverall", 5_000, "TS 38.413 8.4.1.2");
/// A cancellation counts as done even if it is not acknowledged.
pub(super) static CANCEL_GUARD: Timer =
    Timer::new("Handover cancel guard", 1_000, "TS 38.413 8.4.5.4");
const MAX_TIME_IN_CELL_S: u64 = 4095;

impl UeContext<Config> {
    pub(super) fn prepare_handover(&mut self, ctx: &mut Context<Gnb>, target: CellId) {
        let id = self.association.ran_id;
        let name = ctx.cells().get(target).map_or("", |cell| &cell.name);
        let why = format!("The gNB is set up to hand a voice call over to {name}, unmeasured.");
        ctx.because("TS 23.502 4.13.6.1", why);
        let target_id = TARGET_ENB_ID
            .build()
            .and(
                GLOBAL_ENB_ID
                    .build()
                    .with(&PLMN_IDENTITY, plan::PLMN)
                    .with(&MACRO_NG_ENB_ID, plan::ENB_ID),
            )
            .and(
                SELECTED_EPS_TAI
                    .build()
                    .with(&PLMN_IDENTITY, plan::PLMN)
                    .with(&EPS_TAC, plan::TAC_EUTRA),
            );
        let transfer = ctx.encode(&HANDOVER_REQUIRED_TRANSFER.build());
        let sessions = self.bearers.sessions.iter().map(|session| {
            let item = SESSION_TO_HAND_OVER.build().with(&PDU_SESSION_ID, session.id);
            item.with(&HANDOVER_REQUIRED_OCTETS, &transfer)
        });
        let container = self.source_to_target(ctx, target);
        let required = self
            .association
            .message(&HANDOVER_REQUIRED)
            .with(&HANDOVER_TYPE, handover_type::FIVEGS_TO_EPS)
            .and_all([TRIGGERED.field(), target_id])
            .and_all(sessions)
            .with(&SOURCE_TO_TARGET_CONTAINER, &container);
        ctx.send(N2.core, required);
        self.handing_over = Some(Cause::ng(NG_INTER_SYSTEM_HANDOVER_TRIGGERED));
        ctx.start(&TNGRELOC_PREP, id, move |gnb, ctx| {
            gnb.abandon_handover(ctx, id, Cause::ng(TNGRELOCPREP_EXPIRY))
        });
    }

    /// In the target's format (TS 38.413 8.4.1.2). No data forwarding is proposed.
    fn source_to_target(&self, ctx: &mut Context<Gnb>, target: CellId) -> Vec<u8> {
        let rats = [
            (nrrrc::rat_type::EUTRA, lterrc::rat_type::EUTRA),
            (nrrrc::rat_type::NR, lterrc::rat_type::NR),
        ];
        let capabilities = rats.into_iter().filter_map(|(in_nr, in_lte)| {
            let container =
                lterrc::UE_CAPABILITY_RAT_CONTAINER.build().with(&lterrc::RAT_TYPE, in_lte);
            Some(container.with(&lterrc::CAPABILITY, &self.capability(in_nr)?))
        });
        let rrc =
            ctx.encode(&lterrc::HANDOVER_PREPARATION_INFORMATION.build().and_all(capabilities));
        let seconds = ctx.now_ms().saturating_sub(self.connected_at_ms) / 1000;
        let visited = LAST_VISITED_NG_RAN_CELL
            .build()
            .and(connection::cgi(self.cell))
            .with(&CELL_SIZE, s1ap::cell_size::MEDIUM)
            .with(&TIME_IN_CELL, seconds.min(MAX_TIME_IN_CELL_S));
        let visited =
            s1ap::LAST_VISITED_CELL.build().with(&s1ap::VISITED_NG_RAN_CELL, &ctx.encode(&visited));
        let cell = s1ap::TARGET_CELL_ID
            .build()
            .with(&s1ap::PLMN_IDENTITY, plan::PLMN)
            .with(&s1ap::CELL_ID, plan::eutra_cell_identity(target));
        let container = s1ap::SOURCE_ENB_TO_TARGET_ENB
            .build()
            .with(&s1ap::RRC_CONTAINER_TO_TARGET, &rrc)
            .and_all([cell, visited, s1ap::IMS_VOICE_EPS_FALLBACK.build()]);
        ctx.encode(&container)
    }

    /// TS 38.413 8.4.5.
    pub(super) fn cancel_handover(&mut self, ctx: &mut Context<Gnb>, cause: Cause) {
        self.handing_over = None;
        ctx.send(N2.core, self.association.message(&HANDOVER_CANCEL).and(cause.field()));
    }
}

impl Gnb {
    /// Whether the message belongs to a handover.
    pub(super) fn handover_answered(
        &mut self,
        ctx: &mut Context<Gnb>,
        id: u64,
        answer: &Message,
    ) -> bool {
        if answer.is(&HANDOVER_CANCEL_ACKNOWLEDGE) {
            if ctx.stop(&CANCEL_GUARD, id) {
                self.handover_abandoned(ctx, id);
            }
        } else if !answer.is(&HANDOVER_COMMAND) && !answer.is(&HANDOVER_PREPARATION_FAILURE) {
            return false;
        } else if !ctx.stop(&TNGRELOC_PREP, id) {
            let why = format!("{} comes when no handover is being prepared.", answer.name());
            ctx.note("Discarded", "TS 38.413 8.4.1.3", why);
        } else if answer.is(&HANDOVER_COMMAND) {
            self.execute_handover(ctx, id, answer);
        } else if let Some(ue) = self.ue(id) {
            ue.handing_over = None;
            // Modelling choice: the standard does not say what the gNB tries next.
            ctx.because(
                "TS 38.413 8.4.1.3",
                "The handover cannot be prepared, which leaves redirection.",
            );
            self.redirect(ctx, id);
        }
        true
    }

    /// TS 23.502 4.11.1.2.1, step 11.
    fn execute_handover(&mut self, ctx: &mut Context<Gnb>, id: u64, command: &Message) {
        if let Some(defect) = command.defect() {
            ctx.because("TS 38.413 10.3.5", format!("The command cannot be acted on. {defect}."));
            return self.abandon_handover(ctx, id, N2.syntax_error(defect));
        }
        let for_ue = match target_message(command) {
            _ if command.get(&HANDOVER_TYPE) != Some(handover_type::FIVEGS_TO_EPS) => {
                ctx.because("TS 38.413 10.4", "The command is for another type of handover.");
                return self.abandon_handover(ctx, id, N2.semantic_error());
            }
            _ if !command.has(&NAS_SECURITY_PARAMETERS_FROM_NG_RAN) => {
                let why =
                    "The command lacks the NAS security parameters, which one to EPS must have.";
                ctx.because("TS 38.413 10.3.5", why);
                let cause = Cause(&PROTOCOL_CAUSE, protocol_cause::ABSTRACT_SYNTAX_ERROR_REJECT);
                return self.abandon_handover(ctx, id, cause);
            }
            Ok(message) => message,
            Err(defect) => {
                ctx.because(
                    "TS 38.413 10.3",
                    format!("The target's container cannot be read. {defect}."),
                );
                return self.abandon_handover(ctx, id, N2.syntax_error(&defect));
            }
        };
        let Some(ue) = self.ue(id) else { return };
        let order = nrrrc::MOBILITY_FROM_NR_COMMAND
            .build()
            .with(&nrrrc::TARGET_RAT_TYPE, nrrrc::target_rat_type::EUTRA)
            .with(&nrrrc::TARGET_RAT_MESSAGE_CONTAINER, &for_ue)
            .maybe(
                &nrrrc::NAS_SECURITY_PARAM_FROM_NR,
                command.get(&NAS_SECURITY_PARAMETERS_FROM_NG_RAN).as_deref(),
            )
            .and_all(ue.voice_fallback_indication());
        ctx.because("TS 38.413 8.4.1.2", "The target is ready, so the UE is sent its command.");
        ue.next_transaction();
        ue.tell(ctx, order);
        ue.link = Link::Left;
        ctx.start(&TNGRELOC_OVERALL, id, move |gnb, ctx| {
            // Modelling choice: the command may never have reached the UE, so it gets an RRCRelease.
            if let Some(ue) = gnb.ue(id) {
                ue.link = Link::Connected;
            }
            gnb.give_up(ctx, id, Cause::ng(TNGRELOCOVERALL_EXPIRY))
        });
    }

    fn abandon_handover(&mut self, ctx: &mut Context<Gnb>, id: u64, cause: Cause) {
        let Some(ue) = self.ue(id) else { return };
        ue.cancel_handover(ctx, cause);
        ctx.start(&CANCEL_GUARD, id, move |gnb, ctx| gnb.handover_abandoned(ctx, id));
    }

    fn handover_abandoned(&mut self, ctx: &mut Context<Gnb>, id: u64) {
        ctx.because("", "The handover is given up, which leaves redirection.");
        self.redirect(ctx, id);
    }
}

/// The target eNB's RRC message, from under its two wrappings.
fn target_message(command: &Message) -> Result<Vec<u8>, Diagnostic> {
    let layers = [
        (&s1ap::TARGET_ENB_TO_SOURCE_ENB, &s1ap::RRC_CONTAINER_TO_SOURCE),
        (&lterrc::HANDOVER_COMMAND, &lterrc::HANDOVER_COMMAND_MESSAGE),
    ];
    let outer = command.get(&TARGET_TO_SOURCE_CONTAINER).unwrap_or_default();
    layers.into_iter().try_fold(outer, |bytes, (kind, inner)| {
        let layer = kind.decode(&bytes);
        layer.defect().cloned().map_or_else(|| Ok(layer.get(inner).unwrap_or_default()), Err)
    })
}
