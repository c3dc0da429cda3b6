//! The MME (TS 23.401, TS 24.301). It holds the context of one UE.

mod admission;
mod arrival;
mod attach;
mod authentication;
mod bearers;
mod causes;
mod detach;
mod handover;
mod hss;
mod nas;
mod orders;
mod paging;
mod pdn;
mod radio_bearers;
mod s1;
mod service;
mod state;
mod tracking_area;

use handover_wire::naseps::Guti;
use handover_wire::{Field, gtpv2, s1ap};

use self::bearers::Bearer;
use self::pdn::Pdn;
use super::diameter::Origin;
use super::gtp::Endpoint;
use super::nas_security::NasSecurity;
use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

#[derive(Clone, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    /// Whether it tells the UE and the HSS that IMS voice works over E-UTRA.
    ims_voice: bool,
    /// Whether it has N26 to the AMF. Without it, UEs are told to move their connections themselves.
    n26: bool,
}

impl Default for Config {
    fn default() -> Self {
        Config { ims_voice: true, n26: true }
    }
}

#[derive(Default)]
pub(crate) struct Mme {
    config: Config,
    state: EmmState,
    imsi: Option<String>,
    imeisv: Option<String>,
    guti: Option<Guti>,
    /// The UE network capability.
    capability: Option<Field>,
    radio_capability: Option<Vec<u8>>,
    location: Location,
    security: Option<NasSecurity>,
    subscription: Option<hss::Subscription>,
    /// The HSS that has last answered for the UE.
    hss: Option<Origin>,

    /// There is one in ECM-CONNECTED.
    link: Option<s1::Link>,
    /// Those whose release the eNB has yet to confirm.
    closing_links: Vec<s1::Link>,
    links_opened: u64,
    attach: Option<attach::Attach>,
    update: Option<tracking_area::Update>,
    arrival: Option<arrival::Arrival>,
    /// The S-GW has packets for the UE, which has no E-RABs.
    has_downlink_data: bool,
    question: Option<nas::Question>,

    s11: Option<S11>,
    pdns: Vec<Pdn>,
    bearers: Vec<Bearer>,
    orders: orders::Orders,
}

/// TS 24.301 5.1.3.4.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum EmmState {
    #[default]
    Deregistered,
    Registered,
    DeregisteredInitiated,
}

#[derive(Clone, Default)]
struct Location {
    plmn: String,
    tac: u64,
    cell: u64,
}

/// The UE's one signalling tunnel to the S-GW.
#[derive(Clone, Copy)]
struct S11 {
    own: Endpoint,
    /// Its TEID is 0 until the S-GW has answered.
    sgw: Endpoint,
}

impl Location {
    fn update(&mut self, message: &Field) {
        if let Some(tai) = message.find(&s1ap::TAI) {
            self.plmn = tai.get(&s1ap::PLMN_IDENTITY).unwrap_or_default();
            self.tac = tai.get(&s1ap::TAC).unwrap_or_default();
        }
        self.cell = message.get(&s1ap::CELL_ID).unwrap_or(self.cell);
    }

    fn field(&self) -> Field {
        gtpv2::user_location(&self.plmn, self.tac, self.cell)
    }
}

impl Mme {
    pub fn new(config: &Config) -> Self {
        Mme { config: config.clone(), ..Mme::default() }
    }
}

impl Node for Mme {
    const ID: NodeId = NodeId::Mme;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        match incoming.from {
            NodeId::Enb => self.receive_on_s1(ctx, &incoming.message),
            NodeId::Sgw => self.receive_on_s11(ctx, incoming),
            NodeId::Amf => self.receive_on_n26(ctx, &incoming),
            NodeId::Udm => self.receive_on_s6a(ctx, &incoming),
            other => {
                ctx.note("Discarded", "", format!("The MME has no link to the {}.", other.name()))
            }
        }
    }

    fn tables(&self) -> Vec<Table> {
        self.tabulate()
    }

    fn audit(&self, audit: &mut Audit) {
        self.declare(audit);
    }
}
