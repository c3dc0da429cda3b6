//! The gNB: a [`Station`] with NR cells on N2 (TS 38.331, TS 38.413).

mod bearers;
mod connection;

use handover_wire::{Diagnostic, Field, Message, nrrrc};

use super::plan;
use super::ran::{Application, Association, Cause, N2, NR, Plan, Rat, Station, Uu};
use crate::sim::{CellId, Context, NodeId};

#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    /// The 5QIs for which its admission control finds no radio resources.
    refuse_5qi: Vec<u64>,
}

pub(crate) type Gnb = Station<Config>;

impl Gnb {
    pub fn new(config: &Config) -> Self {
        Station::serving(config.clone())
    }
}

impl Rat for Config {
    const NODE: NodeId = NodeId::Gnb;
    const APPLICATION: &'static Application = &N2;
    const UU: &'static Uu = &NR;
    type Bearers = bearers::Bearers;
    type Change = bearers::Change;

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

    fn capability_enquiry() -> Message {
        let request = nrrrc::UE_CAPABILITY_RAT_REQUEST.build();
        nrrrc::UE_CAPABILITY_ENQUIRY
            .build()
            .and(request.with(&nrrrc::RAT_TYPE, nrrrc::rat_type::NR))
    }

    fn radio_capability(information: &Message) -> Result<Vec<u8>, Diagnostic> {
        connection::radio_capability(information)
    }

    fn plan(
        &self,
        ctx: &mut Context<Gnb>,
        bearers: &Self::Bearers,
        request: &Message,
    ) -> Option<Plan<Self::Change>> {
        bearers.plan(ctx, self, request)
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
}
