//! The target of a handover from 5GS (TS 36.413; TS 23.502 4.11.1.2.1, steps 6, 7 and 12).

use handover_wire::s1ap::radio_network_cause::*;
use handover_wire::s1ap::*;
use handover_wire::{Kind, Message, lterrc};

use super::{Config, Enb, connection};
use crate::crypto::radio::k_enb_star;
use crate::net::plan;
use crate::net::ran::{C_RNTI, Cause, EARFCN, Link, S1, UeContext, Uu};
use crate::sim::{Access, CellId, Context, Timer};

const DOCUMENT: &str = "TS 36.413";
/// Modelling choice: how long it keeps resources for a UE that does not come. It outlasts the source's wait.
pub(super) static ARRIVAL_GUARD: Timer = Timer::new("Handover arrival guard", 8_000, "");

impl Enb {
    /// Whether the message is a Handover Request that can be answered.
    pub(super) fn handover_requested(&mut self, ctx: &mut Context<Enb>, request: &Message) -> bool {
        let Some(core_id) = request.get(&MME_UE_S1AP_ID).filter(|_| request.is(&HANDOVER_REQUEST))
        else {
            return false;
        };
        let answer = self.admit(ctx, request).unwrap_or_else(|cause| {
            HANDOVER_FAILURE.build().with(&MME_UE_S1AP_ID, core_id).and(cause.field())
        });
        ctx.send(S1.core, answer);
        true
    }

    fn admit(&mut self, ctx: &mut Context<Enb>, request: &Message) -> Result<Message, Cause> {
        check(ctx, request)?;
        if request.get(&HANDOVER_TYPE) != Some(handover_type::FIVEGS_TO_EPS) {
            ctx.because("", "Only a handover from 5GS is modelled.");
            return Err(Cause::s1(HO_TARGET_NOT_ALLOWED));
        }
        let source =
            open(ctx, request.get(&SOURCE_TO_TARGET_CONTAINER), &SOURCE_ENB_TO_TARGET_ENB)?;
        let rrc = open(
            ctx,
            source.get(&RRC_CONTAINER_TO_TARGET),
            &lterrc::HANDOVER_PREPARATION_INFORMATION,
        )?;
        if !rrc.values(&lterrc::RAT_TYPE).contains(&lterrc::rat_type::EUTRA) {
            ctx.because(DOCUMENT, "The source has passed on no E-UTRA capability of the UE.");
            return Err(Cause::s1(INSUFFICIENT_UE_CAPABILITIES));
        }
        let cell = target_cell(ctx, &source)?;
        let mut ue = self.new_context(ctx, cell, Link::Expected);
        ue.association.core_id = request.get(&MME_UE_S1AP_ID);
        ue.take_context(ctx, request)?;
        ue.radio_capability = connection::radio_capability(&rrc).ok();
        let plan = ue.bearers.plan(ctx, &self.rat, request).ok_or(S1.semantic_error())?;
        plan.refusal.map_or(Ok(()), Err)?;
        let container = ue.target_to_source(ctx, request, plan.reconfiguration);
        let acknowledge = ue.bearers.conclude(&ue.association, plan.change, None);
        let id = ue.association.ran_id;
        self.ues.push(ue);
        ctx.start(&ARRIVAL_GUARD, id, move |enb, ctx| {
            enb.give_up(ctx, id, Cause::s1(HO_FAILURE_IN_TARGET_EPC_ENB_OR_TARGET_SYSTEM))
        });
        Ok(acknowledge.with(&TARGET_TO_SOURCE_CONTAINER, &container))
    }

    /// Whether the message is that of a UE that arrives as prepared.
    pub(super) fn handover_completed(
        &mut self,
        ctx: &mut Context<Enb>,
        cell: CellId,
        message: &Message,
    ) -> bool {
        let expected = self.ues.iter_mut().find(|ue| {
            matches!(ue.link, Link::Expected)
                && ue.cell == cell
                && ue.is_answered_by(message, &lterrc::RRC_CONNECTION_RECONFIGURATION_COMPLETE)
                && ue.release_asked.is_none()
        });
        let Some(ue) = expected else { return false };
        ctx.stop(&ARRIVAL_GUARD, ue.association.ran_id);
        ue.link = Link::Connected;
        ctx.because(DOCUMENT, "The UE has arrived in the cell that was prepared for it.");
        ctx.send(
            S1.core,
            ue.association.message(&HANDOVER_NOTIFY).and_all(connection::location(cell)),
        );
        true
    }
}

impl UeContext<Config> {
    /// Takes the key from the MME's NH (TS 33.501 8.3.2), and writes the UE's command around the DRBs.
    fn target_to_source(
        &mut self,
        ctx: &mut Context<Enb>,
        request: &Message,
        bearers: Option<Message>,
    ) -> Vec<u8> {
        let phys_cell_id = plan::physical_cell_id(self.cell);
        let next_hop = request.get(&NEXT_HOP_PARAMETER).and_then(|key| key.try_into().ok());
        self.key = next_hop.map(|key| k_enb_star(&key, phys_cell_id, EARFCN).to_vec());
        self.is_secured = true;
        let handover = lterrc::HandoverFromNr {
            phys_cell_id,
            earfcn: EARFCN,
            c_rnti: C_RNTI,
            ciphering: Uu::CIPHERING,
            integrity: Uu::INTEGRITY,
            next_hop_chaining_count: request.get(&NEXT_HOP_CHAINING_COUNT).unwrap_or(0),
        };
        let drbs = bearers.iter().flat_map(|message| message.all(&lterrc::DRB_TO_ADD_MOD)).cloned();
        let for_ue = handover.reconfiguration().and_all(drbs);
        let for_ue =
            ctx.encode(&for_ue.with(&lterrc::RRC_TRANSACTION_IDENTIFIER, self.next_transaction()));
        let command = ctx.encode(
            &lterrc::HANDOVER_COMMAND.build().with(&lterrc::HANDOVER_COMMAND_MESSAGE, &for_ue),
        );
        ctx.encode(&TARGET_ENB_TO_SOURCE_ENB.build().with(&RRC_CONTAINER_TO_SOURCE, &command))
    }
}

/// A cell's state is what the UE receives of it, so the eNB cannot tell that the UE will not find it.
fn target_cell(ctx: &mut Context<Enb>, source: &Message) -> Result<CellId, Cause> {
    let named = source.find(&TARGET_CELL_ID);
    let named = named.filter(|cgi| cgi.get(&PLMN_IDENTITY).as_deref() == Some(plan::PLMN));
    let identity = named.and_then(|cgi| cgi.get(&CELL_ID));
    let own = ctx.cells().iter().enumerate().position(|(id, cell)| {
        cell.access == Access::Eutra && Some(plan::eutra_cell_identity(id)) == identity
    });
    own.ok_or_else(|| {
        ctx.because(DOCUMENT, "targetCell-ID names none of the eNB's cells.");
        Cause::s1(CELL_NOT_AVAILABLE)
    })
}

fn open(
    ctx: &mut Context<Enb>,
    bytes: Option<Vec<u8>>,
    kind: &'static Kind,
) -> Result<Message, Cause> {
    let message = kind.decode(&bytes.unwrap_or_default());
    check(ctx, &message).map(|()| message)
}

fn check(ctx: &mut Context<Enb>, message: &Message) -> Result<(), Cause> {
    let Some(defect) = message.defect() else { return Ok(()) };
    ctx.because(DOCUMENT, format!("{} cannot be acted on. {defect}.", message.name()));
    Err(S1.syntax_error(defect))
}
