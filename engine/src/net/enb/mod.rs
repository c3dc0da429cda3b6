//! The eNB: a [`Station`] with all the E-UTRA cells, on S1 (TS 36.331, TS 36.413).

mod answers;
mod connection;
mod e_rabs;
mod handover;

use handover_wire::{Diagnostic, Field, Message, lterrc};

use super::plan;
use super::ran::{Application, Association, Cause, LTE, Plan, Rat, S1, Station, UeContext, Uu};
use crate::sim::{CellId, Context, NodeId, Timer};

#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    /// The QCIs for which its admission control finds no radio resources.
    refuse_qci: Vec<u64>,
    /// Whether SIB2 has voiceServiceCauseIndication.
    voice_cause: bool,
}

pub(crate) type Enb = Station<Config>;

impl Rat for Config {
    const NODE: NodeId = NodeId::Enb;
    const APPLICATION: &'static Application = &S1;
    const UU: &'static Uu = &LTE;
    type Bearers = e_rabs::ERabs;
    type Change = e_rabs::Change;
    type Mobility = ();
    const OWN_TIMERS: &'static [&'static Timer] = &[&handover::ARRIVAL_GUARD];

    fn system_information(&self, cell: CellId) -> Vec<Message> {
        let sib1 = lterrc::sib1(plan::PLMN, plan::TAC_EUTRA, plan::eutra_cell_identity(cell));
        vec![sib1, lterrc::sib2(self.voice_cause)]
    }

    fn location(cell: CellId) -> Vec<Field> {
        connection::location(cell)
    }

    fn setup() -> Result<Message, Diagnostic> {
        Ok(lterrc::RRC_CONNECTION_SETUP.build().and(lterrc::srb(1)))
    }

    fn initial_ue_message(
        association: &Association,
        request: &Message,
        complete: &Message,
    ) -> Message {
        connection::initial_ue_message(association, request, complete)
    }

    /// Modelling choice: a voice call is not held up for it.
    fn capability_enquiry(&self, request: &Message) -> Option<Message> {
        let cause = request.get(&lterrc::ESTABLISHMENT_CAUSE);
        let enquiry = lterrc::UE_CAPABILITY_ENQUIRY.build();
        (cause != Some(lterrc::establishment_cause::MO_VOICE_CALL))
            .then(|| enquiry.and(lterrc::RAT_TYPE.of(lterrc::rat_type::EUTRA)))
    }

    fn radio_capability(information: &Message) -> Result<Vec<u8>, Diagnostic> {
        connection::radio_capability(information)
    }

    fn plan(
        &self,
        ctx: &mut Context<Enb>,
        ue: &mut UeContext<Self>,
        request: &Message,
    ) -> Option<Plan<Self::Change>> {
        ue.bearers.plan(ctx, self, request)
    }

    fn conclude(
        ctx: &mut Context<Enb>,
        bearers: &mut Self::Bearers,
        association: &Association,
        change: Self::Change,
        failure: Option<Cause>,
    ) {
        ctx.send(S1.core, bearers.conclude(association, change, failure));
    }

    fn release_request(_: &Self::Bearers, association: &Association, cause: Cause) -> Message {
        association.release_request(cause)
    }

    fn release_complete(_: &Self::Bearers, association: &Association) -> Message {
        association.message(S1.release_complete)
    }

    fn release(_: &UeContext<Self>) -> Message {
        LTE.release.build()
    }

    fn page(paging: &Message) -> Result<Message, &'static str> {
        connection::page(paging)
    }

    fn mobility_from_core(
        enb: &mut Enb,
        ctx: &mut Context<Enb>,
        _: Option<u64>,
        message: &Message,
    ) -> bool {
        enb.handover_requested(ctx, message)
    }

    fn mobility_from_ue(
        enb: &mut Enb,
        ctx: &mut Context<Enb>,
        cell: CellId,
        message: &Message,
    ) -> bool {
        enb.handover_completed(ctx, cell, message)
    }
}
