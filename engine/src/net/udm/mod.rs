//! The UDM+HSS, with the AUSF: one subscriber's record, served over Nausf, Nudm, S6a and SWx.

mod ausf;
mod cancellation;
mod hss;
mod s6a;
mod sdm;
mod swx;
mod uecm;

use std::collections::BTreeMap;

use handover_wire::diameter::DIAMETER;
use handover_wire::{Kind, Message, sbi};

use self::ausf::Authentication;
use self::hss::Gateway;
use self::uecm::{AmfRegistration, SmfRegistration};
use super::plan::{self, CREDENTIALS, DATA_NETWORKS, DataNetwork};
use super::producer::{self, Answer, Refusal};
use super::service;
use crate::crypto::aka::Vector;
use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

/// SQN is SEQ above five bits of IND (TS 33.102 Annex C). Only SEQ counts up here.
const SQN_STEP: u64 = 1 << 5;

#[derive(Clone, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    /// Data networks that are left out of the subscription.
    unsubscribed: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Udm {
    /// The first is the default.
    networks: Vec<&'static DataNetwork>,
    /// Of the last vector, whichever access it was for.
    sqn: u64,
    authentication: Option<Authentication>,
    /// By the name of the resource: one for each access.
    amfs: BTreeMap<&'static str, AmfRegistration>,
    /// By PDU session ID.
    smfs: BTreeMap<u64, SmfRegistration>,
    sdm_subscriptions: Vec<String>,
    mme: Option<s6a::Mme>,
    aaa: Option<swx::Aaa>,
    /// What an MME or the AAA server has reported, by APN.
    gateways: BTreeMap<&'static str, Gateway>,
}

/// A Nudm operation on the known subscriber.
type Operation = (&'static Kind, fn(&mut Udm, &mut Context<Udm>, &Message) -> Answer);

impl Udm {
    pub fn new(config: &Config) -> Self {
        let is_subscribed = |network: &&DataNetwork| {
            !config.unsubscribed.iter().any(|name| name.eq_ignore_ascii_case(network.name))
        };
        Udm { networks: DATA_NETWORKS.iter().filter(is_subscribed).collect(), ..Udm::default() }
    }

    fn network(&self, name: &str) -> Option<&'static DataNetwork> {
        plan::data_network(name).filter(|n| self.networks.iter().any(|own| own.name == n.name))
    }

    fn vector(&mut self, ctx: &mut Context<Self>, amf: [u8; 2]) -> Vector {
        let vector = CREDENTIALS.vector(&ctx.random(), self.sqn + SQN_STEP, amf);
        self.sqn = vector.sqn;
        vector
    }

    /// TS 33.102 6.3.5: a true AUTS resets the counter, and new vectors are sent either way.
    fn resynchronise(&mut self, ctx: &mut Context<Self>, rand_and_auts: &[u8]) {
        let parts = rand_and_auts.split_first_chunk();
        let sqn =
            parts.and_then(|(rand, auts)| CREDENTIALS.resynchronise(rand, auts.try_into().ok()?));
        let text = match sqn {
            Some(sqn) => {
                format!("AUTS says that the USIM is at SQN {sqn}, so vectors go on from there.")
            }
            None => format!("AUTS does not verify, so SQN stays at {}.", self.sqn),
        };
        self.sqn = sqn.unwrap_or(self.sqn);
        ctx.note("Resynchronisation", "TS 33.102 6.3.5", text);
    }

    /// `None` for an operation of another node.
    fn serve(&mut self, ctx: &mut Context<Self>, request: &Message) -> Option<Answer> {
        if request.is(&sbi::AUTHENTICATE_REQUEST) {
            return Some(self.authenticate(ctx, request));
        } else if request.is(&sbi::AKA_CONFIRMATION_REQUEST) {
            return Some(self.confirm(ctx, request));
        }
        let mut operations = uecm::OPERATIONS.iter().chain(&sdm::OPERATIONS);
        let (_, operation) = operations.find(|(kind, _)| request.is(kind))?;
        let identity = sbi::path_parameters(request).into_iter().next().unwrap_or_default();
        Some(if identity == plan::SUPI {
            operation(self, ctx, request)
        } else {
            Err(unknown_user(&identity, "TS 29.503"))
        })
    }

    fn subscriber_table(&self) -> Table {
        let challenge = self.authentication.as_ref().map(|open| open.id.as_str());
        Table::facts(
            "Subscriber",
            [
                ("SUPI", plan::SUPI.to_owned()),
                ("Data networks", Table::cell(self.networks.iter().map(|network| network.name))),
                ("SQN", self.sqn.to_string()),
                ("5G AKA awaiting confirmation", Table::cell(challenge)),
                ("SDM subscriptions", Table::cell(&self.sdm_subscriptions)),
            ],
        )
    }
}

impl Node for Udm {
    const ID: NodeId = NodeId::Udm;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        let anchors = self.anchors();
        if incoming.message.kind.protocol == &DIAMETER {
            self.serve_diameter(ctx, &incoming);
        } else if !service::refuse_defective(ctx, &incoming) {
            let answer = self.serve(ctx, &incoming.message);
            let is_granted = matches!(answer, Some(Ok(_)));
            producer::reply(ctx, &incoming, answer);
            if is_granted && incoming.message.is(&sbi::AMF_3GPP_REGISTRATION_REQUEST) {
                self.cancel_mme(ctx, &incoming.message);
            }
        }
        if incoming.from != NodeId::Mme {
            self.update_mme(ctx, &anchors);
        }
    }

    fn tables(&self) -> Vec<Table> {
        let amfs = self.amfs.iter().map(|(resource, amf)| amf.row(resource));
        let nodes = amfs
            .chain(self.mme.as_ref().map(s6a::Mme::row))
            .chain(self.aaa.as_ref().map(swx::Aaa::row));
        let gateways = self.networks.iter().filter_map(|network| {
            let (gateway, source) = self.gateway(network)?;
            Some([network.name.to_owned(), gateway.to_string(), source.to_owned()])
        });
        vec![
            self.subscriber_table(),
            Table::new("Serving nodes", &["Registration", "Node", "State"], nodes),
            Table::new(
                "SMF registrations",
                &["PDU session ID", "DNN", "SMF", "PGW-C FQDN"],
                self.smfs.iter().map(|(id, smf)| smf.row(*id)),
            ),
            Table::new("PGW-C by APN", &["APN", "PGW-C", "Stored by"], gateways),
        ]
    }

    /// Registrations outlive the UE's presence by design, so none of them counts as stale.
    fn audit(&self, _audit: &mut Audit) {}
}

fn unknown_user(identity: &str, clause: &'static str) -> Refusal {
    let why = format!("No subscriber has the identity \"{identity}\".");
    Refusal::new(sbi::status::NOT_FOUND, "USER_NOT_FOUND", clause, why)
}
