//! The SMF+PGW-C: one session model for every access.
//!
//! A [`Session`] has a leg over each access that carries it. A procedure is a list of steps
//! (`procedures`), which the session's agenda runs one after another. Steps change the session; what
//! the UPF, the UE and the access side should then hold is derived from it, and only the difference
//! is sent.

mod agenda;
mod bearers;
mod binding;
mod capabilities;
mod charging;
mod create_session;
mod fallback;
mod from_ue;
mod leg;
mod modification;
mod multi_access;
mod n1;
mod n2;
mod n26;
mod n4;
mod n4_rules;
mod options;
mod paging;
mod pdn_connection;
mod place;
mod policy;
mod procedures;
mod qos;
mod refusal;
mod release;
mod session;
mod sm_context;
mod state;
mod steering;
mod subscription;
mod usage;
mod user_plane;

use std::collections::BTreeMap;

use handover_wire::{Ie, gtpv2, pfcp, sbi};

use self::capabilities::DnnPolicy;
use self::session::Session;
use super::{plan, service};
use crate::error::Error;
use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

type Ctx = Context<Smf>;

/// What is cited for behaviour that comes from the vendor and not from 3GPP.
const GUIDE: &str = "Cisco SMF guide, Wi-Fi Handovers";

#[derive(Clone, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    compliance: Compliance,
    /// Off, a handover has the defect that the guide describes under "TFT Handling".
    tft_split: bool,
    multi_access: BTreeMap<Dnn, DnnPolicy>,
}

/// One of the network's data networks.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize)]
#[serde(try_from = "String")]
struct Dnn(String);

impl TryFrom<String> for Dnn {
    type Error = Error;

    fn try_from(name: String) -> Result<Self, Error> {
        let known = plan::DATA_NETWORKS.iter().map(|network| network.name);
        let network =
            plan::data_network(&name).ok_or_else(|| Error::unknown("DNN", &name, known))?;
        Ok(Dnn(network.name.to_owned()))
    }
}

impl Default for Config {
    fn default() -> Self {
        Config {
            compliance: Compliance::December2018,
            tft_split: true,
            multi_access: BTreeMap::new(),
        }
    }
}

/// The version of TS 23.502 that the SMF follows.
#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
enum Compliance {
    #[serde(rename = "15.4.0")]
    December2018,
    #[serde(rename = "15.6.0")]
    June2019,
}

pub(crate) struct Smf {
    config: Config,
    sessions: Vec<Session>,
    /// How many sessions there have been. Nothing that is numbered after it is ever used twice.
    created: u16,
}

impl Smf {
    pub fn new(config: &Config) -> Self {
        Smf { config: config.clone(), sessions: Vec::new(), created: 0 }
    }

    fn find(&mut self, wanted: impl Fn(&Session) -> bool) -> Option<&mut Session> {
        self.sessions.iter_mut().find(|session| wanted(session))
    }

    /// The session whose callback URI a notification is sent to. `None` once it has been refused.
    fn notified(&mut self, ctx: &mut Ctx, incoming: &Incoming) -> Option<&mut Session> {
        let number = sbi::path_parameters(&incoming.message).pop().unwrap_or_default();
        let session = self.find(|session| session.number.to_string() == number);
        if session.is_none() {
            ctx.because("TS 29.500 5.2.7.2", "The notification's URI belongs to no session.");
            service::reject(ctx, incoming, sbi::status::NOT_FOUND, "SUBSCRIPTION_NOT_FOUND");
        }
        session
    }

    fn receive_service_request(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let request = &incoming.message;
        if service::refuse_defective(ctx, &incoming) {
        } else if request.is(&sbi::CREATE_SM_CONTEXT_REQUEST) {
            self.create_sm_context(ctx, incoming);
        } else if request.is(&sbi::UPDATE_SM_CONTEXT_REQUEST)
            || request.is(&sbi::RELEASE_SM_CONTEXT_REQUEST)
            || request.is(&sbi::RETRIEVE_SM_CONTEXT_REQUEST)
        {
            self.receive_on_sm_context(ctx, incoming);
        } else if request.is(&sbi::SM_POLICY_UPDATE_NOTIFY_REQUEST) {
            self.receive_policy(ctx, incoming);
        } else if request.is(&sbi::N1N2_TRANSFER_FAILURE_REQUEST) {
            self.receive_transfer_failure(ctx, incoming);
        } else {
            service::refuse_unknown(ctx, &incoming);
        }
    }
}

impl Node for Smf {
    const ID: NodeId = NodeId::Smf;

    fn receive(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let protocol = incoming.message.kind.protocol;
        if protocol == &sbi::SBI {
            self.receive_service_request(ctx, incoming);
        } else if protocol == &gtpv2::GTPV2 {
            self.receive_gtp(ctx, incoming);
        } else if incoming.message.is(&pfcp::SESSION_REPORT_REQUEST) {
            self.receive_report(ctx, incoming);
        } else {
            let why = format!("The SMF has no use for a {}.", incoming.message.name());
            ctx.note("Discarded", "", why);
        }
        self.advance(ctx);
    }

    fn tables(&self) -> Vec<Table> {
        state::tables(&self.sessions)
    }

    fn audit(&self, audit: &mut Audit) {
        self.sessions.iter().for_each(|session| session.audit(audit));
    }
}

/// A value as its IE spells it.
fn named<T>(ie: &'static Ie<T>, value: u64) -> String {
    ie.def.name_of(value).map_or_else(|| value.to_string(), str::to_owned)
}

/// Values for a sentence.
fn listed<T: std::fmt::Display>(values: impl IntoIterator<Item = T>) -> String {
    Some(Table::cell(values)).filter(|text| !text.is_empty()).unwrap_or_else(|| "none".to_owned())
}
