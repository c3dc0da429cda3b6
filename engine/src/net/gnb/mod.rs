//! The gNB: a [`Station`] with NR cells on N2 (TS 38.331, TS 38.413).

mod bearers;
mod connection;
mod fallback;
mod handover;
mod reestablishment;

use handover_wire::{Diagnostic, Field, Message, nrrrc};

use super::plan;
use super::ran::{Application, Association, Cause, N2, NR, Plan, Rat, Station, UeContext, Uu};
use crate::error::Error;
use crate::sim::{Access, Cell, CellId, Context, NodeId, Timer};
use fallback::Voice;

#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    /// The 5QIs for which its admission control finds no radio resources.
    refuse_5qi: Vec<u64>,
    voice: Voice,
    /// The name of the E-UTRA cell that it hands over to, without measuring it.
    neighbour: Option<String>,
}

impl Config {
    pub fn validate(&self, cells: &[Cell]) -> Result<(), Error> {
        let eutra = cells.iter().filter(|cell| cell.access == Access::Eutra);
        match &self.neighbour {
            Some(name) if self.neighbour(cells).is_none() => {
                Err(Error::unknown("E-UTRA cell", name, eutra.map(|cell| cell.name.as_str())))
            }
            None if self.voice == Voice::Handover => {
                Err(Error::new("the gNB has no cell to hand over to")
                    .hint("add `neighbour:` to `gnb`"))
            }
            _ => Ok(()),
        }
    }

    fn neighbour(&self, cells: &[Cell]) -> Option<CellId> {
        let name = self.neighbour.as_ref()?;
        cells.iter().position(|cell| cell.access == Access::Eutra && cell.name == *name)
    }
}

pub(crate) type Gnb = Station<Config>;

impl Rat for Config {
    const NODE: NodeId = NodeId::Gnb;
    const APPLICATION: &'static Application = &N2;
    const UU: &'static Uu = &NR;
    type Bearers = bearers::Bearers;
    type Change = bearers::Change;
    type Mobility = fallback::Fallback;
    const OWN_TIMERS: &'static [&'static Timer] = &[
        &handover::TNGRELOC_PREP,
        &handover::TNGRELOC_OVERALL,
        &handover::CANCEL_GUARD,
        &bearers::LAST_DRB_GUARD,
    ];

    fn system_information(&self, cell: CellId) -> Vec<Message> {
        vec![nrrrc::sib1(plan::PLMN, plan::TAC_NR, plan::nr_cell_identity(cell))]
    }

    fn location(cell: CellId) -> Vec<Field> {
        vec![connection::location(cell)]
    }

    fn setup() -> Result<Message, Diagnostic> {
        nrrrc::Bearers { srbs: vec![1], ..Default::default() }.add_to(nrrrc::RRC_SETUP.build())
    }

    fn initial_ue_message(
        association: &Association,
        request: &Message,
        complete: &Message,
    ) -> Message {
        connection::initial_ue_message(association, request, complete)
    }

    /// A gNB that falls back needs the E-UTRA capabilities too.
    fn capability_enquiry(&self, _: &Message) -> Option<Message> {
        let eutra = (self.voice != Voice::Nr).then_some(nrrrc::rat_type::EUTRA);
        let rats = [nrrrc::rat_type::NR].into_iter().chain(eutra);
        let requests =
            rats.map(|rat| nrrrc::UE_CAPABILITY_RAT_REQUEST.build().with(&nrrrc::RAT_TYPE, rat));
        Some(nrrrc::UE_CAPABILITY_ENQUIRY.build().and_all(requests))
    }

    fn radio_capability(information: &Message) -> Result<Vec<u8>, Diagnostic> {
        connection::radio_capability(information)
    }

    fn plan(
        &self,
        ctx: &mut Context<Gnb>,
        ue: &mut UeContext<Self>,
        request: &Message,
    ) -> Option<Plan<Self::Change>> {
        let verdict = ue.judge_voice(self);
        let voice_refusal = verdict.as_ref().map(|verdict| verdict.cause);
        let plan = ue.bearers.plan(ctx, self, voice_refusal, request)?;
        if let Some(verdict) = verdict.filter(|_| plan.change.refuses_voice) {
            ue.voice_refused(ctx, verdict);
        }
        Some(plan)
    }

    fn conclude(
        ctx: &mut Context<Gnb>,
        bearers: &mut Self::Bearers,
        association: &Association,
        change: Self::Change,
        failure: Option<Cause>,
    ) {
        bearers.conclude(ctx, association, change, failure);
    }

    fn release_request(
        bearers: &Self::Bearers,
        association: &Association,
        cause: Cause,
    ) -> Message {
        bearers.sessions.release_request(association, cause)
    }

    fn release_complete(bearers: &Self::Bearers, association: &Association) -> Message {
        bearers.sessions.release_complete(association)
    }

    fn release(ue: &UeContext<Self>) -> Message {
        ue.rrc_release()
    }

    fn page(paging: &Message) -> Result<Message, &'static str> {
        connection::page(paging)
    }

    fn mobility_from_core(
        gnb: &mut Gnb,
        ctx: &mut Context<Gnb>,
        ran_id: Option<u64>,
        message: &Message,
    ) -> bool {
        let Some(id) = ran_id else { return false };
        if let Some(ue) = gnb.ue(id) {
            ue.learn_limits(message);
        }
        gnb.handover_answered(ctx, id, message)
    }

    fn mobility_from_ue(
        gnb: &mut Gnb,
        ctx: &mut Context<Gnb>,
        cell: CellId,
        message: &Message,
    ) -> bool {
        gnb.reestablishment(ctx, cell, message)
    }
}
