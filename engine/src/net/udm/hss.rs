//! What S6a and SWx share: the subscriber's APNs, and the PGW that serves each.

use std::fmt;
use std::net::IpAddr;

use handover_wire::diameter::*;
use handover_wire::{Field, Kind, Message};

use super::Udm;
use crate::net::diameter;
use crate::net::plan::{self, DataNetwork};
use crate::sim::{Context, Incoming, NodeId};

static SERVED: [(u64, &[&Kind]); 2] = [
    (
        application::S6A,
        &[
            &AUTHENTICATION_INFORMATION_REQUEST,
            &UPDATE_LOCATION_REQUEST,
            &NOTIFY_REQUEST,
            &PURGE_UE_REQUEST,
        ],
    ),
    (application::SWX, &[&MULTIMEDIA_AUTH_REQUEST, &SERVER_ASSIGNMENT_REQUEST]),
];

/// The HSS may give fewer vectors than are asked for (TS 29.272 5.2.3.1.3).
pub(super) const MAX_VECTORS: u64 = 5;

/// The AVPs of a successful answer; or the error, the reason for it, and any AVPs that go with it.
pub(super) type Avps = Result<Vec<Field>, Rejection>;

pub(super) struct Rejection {
    pub outcome: Outcome,
    pub why: String,
    pub avps: Vec<Field>,
}

impl Rejection {
    pub fn base(code: u64, why: String) -> Self {
        Rejection { outcome: Outcome::Base(code), why, avps: Vec::new() }
    }

    pub fn three_gpp(code: u64, why: String) -> Self {
        Rejection { outcome: Outcome::ThreeGpp(code), why, avps: Vec::new() }
    }
}

/// A PDN GW identity (TS 29.272 7.3.45).
#[derive(Clone, PartialEq)]
pub(super) enum Gateway {
    Fqdn(String),
    Address(IpAddr),
}

impl fmt::Display for Gateway {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Gateway::Fqdn(fqdn) => fqdn.fmt(f),
            Gateway::Address(address) => address.fmt(f),
        }
    }
}

impl Gateway {
    fn read(info: &Field) -> Option<Self> {
        let fqdn = info.get(&MIP_HOME_AGENT_HOST).map(Gateway::Fqdn);
        fqdn.or(info.get(&MIP_HOME_AGENT_ADDRESS).map(Gateway::Address))
    }

    fn field(&self) -> Field {
        MIP6_AGENT_INFO.build().and(match self {
            Gateway::Fqdn(fqdn) => {
                MIP_HOME_AGENT_HOST.of(fqdn).with(&DESTINATION_REALM, plan::EPC_REALM)
            }
            Gateway::Address(address) => MIP_HOME_AGENT_ADDRESS.of(*address),
        })
    }
}

impl Udm {
    pub(super) fn serve_diameter(&mut self, ctx: &mut Context<Self>, incoming: &Incoming) {
        if !diameter::admit(ctx, incoming, &SERVED) {
            return;
        }
        let request = &incoming.message;
        type Procedure = fn(&mut Udm, &mut Context<Udm>, &Message) -> Avps;
        let (clause, procedure): (_, Procedure) = match request.kind {
            kind if kind == &AUTHENTICATION_INFORMATION_REQUEST => {
                ("TS 29.272 5.2.3.1.3", Udm::eps_vectors)
            }
            kind if kind == &UPDATE_LOCATION_REQUEST => {
                ("TS 29.272 5.2.1.1.3", Udm::update_location)
            }
            kind if kind == &NOTIFY_REQUEST => ("TS 29.272 5.2.5.1.3", Udm::take_notification),
            kind if kind == &PURGE_UE_REQUEST => ("TS 29.272 5.2.1.3.3", Udm::purge),
            kind if kind == &MULTIMEDIA_AUTH_REQUEST => ("TS 29.273 8.1.2.1.2", Udm::eap_vectors),
            _ => ("TS 29.273 8.1.2.2.2.2", Udm::assign_server),
        };
        let imsi = request.get(&USER_NAME).unwrap_or_default();
        let result = if imsi == plan::IMSI {
            procedure(self, ctx, request)
        } else {
            let why = format!("No subscriber has the IMSI \"{imsi}\".");
            Err(Rejection::three_gpp(experimental_result::USER_UNKNOWN, why))
        };
        let (outcome, avps) = match result {
            Ok(avps) => (Outcome::SUCCESS, avps),
            Err(rejection) => {
                ctx.because(clause, rejection.why);
                (rejection.outcome, rejection.avps)
            }
        };
        ctx.respond(
            incoming.request,
            diameter::answer(NodeId::Udm, request, outcome).and_all(avps),
        );
        if outcome == Outcome::SUCCESS && request.is(&UPDATE_LOCATION_REQUEST) {
            self.cancel_amf(ctx, request);
        }
    }

    /// The PGW of an APN, and who stored it. An SMF's registration counts first (TS 23.632 5.3.4).
    pub(super) fn gateway(&self, network: &DataNetwork) -> Option<(Gateway, &'static str)> {
        let mut registrations = self.smfs.values().filter(|smf| smf.dnn == network.name);
        match registrations.find_map(|smf| smf.pgw_fqdn.clone()) {
            Some(fqdn) => Some((Gateway::Fqdn(fqdn), "SMF registration")),
            None => Some((self.gateways.get(network.name)?.clone(), "MME or AAA")),
        }
    }

    /// The PGW of each subscribed APN.
    pub(super) fn anchors(&self) -> Vec<Option<Gateway>> {
        self.networks.iter().map(|network| Some(self.gateway(network)?.0)).collect()
    }

    /// Stores the PGW that a request or an Active-APN reports for an APN; without one, forgets it.
    pub(super) fn store_gateway(&mut self, report: &Field) -> Result<(), Rejection> {
        let network = match report.get(&SERVICE_SELECTION) {
            Some(apn) => self.network(&apn),
            None => self
                .contexts()
                .find(|(id, _)| Some(*id) == report.get(&CONTEXT_IDENTIFIER))
                .map(|(_, network)| network),
        };
        let Some(network) = network else {
            let why = "The PGW is reported for an APN that is not subscribed.".to_owned();
            return Err(Rejection::base(result_code::UNABLE_TO_COMPLY, why));
        };
        match report.find(&MIP6_AGENT_INFO).and_then(Gateway::read) {
            Some(gateway) => self.gateways.insert(network.name, gateway),
            None => self.gateways.remove(network.name),
        };
        Ok(())
    }

    /// The Context-Identifier of the default APN, then an APN-Configuration for each that is wanted.
    pub(super) fn apn_configurations(
        &self,
        ctx: &mut Context<Self>,
        only: Option<&str>,
    ) -> Vec<Field> {
        let mut avps = vec![CONTEXT_IDENTIFIER.of(1)];
        for (id, network) in self.contexts().filter(|(_, n)| only.is_none_or(|apn| apn == n.name)) {
            let mut apn = apn_configuration(id, network);
            if let Some((gateway, source)) = self.gateway(network) {
                let name = network.name;
                let why = format!("APN \"{name}\" is served by {gateway} (stored by: {source}).");
                ctx.because("TS 23.632 5.3.4", why);
                apn = apn
                    .and(gateway.field())
                    .with(&PDN_GW_ALLOCATION_TYPE, allocation_type::DYNAMIC);
            }
            avps.push(apn);
        }
        avps
    }

    /// Each subscribed APN with its Context-Identifier.
    fn contexts(&self) -> impl Iterator<Item = (u64, &'static DataNetwork)> {
        (1..).zip(self.networks.iter().copied())
    }
}

fn apn_configuration(id: u64, network: &DataNetwork) -> Field {
    let qos = EPS_SUBSCRIBED_QOS_PROFILE
        .build()
        .with(&QOS_CLASS_IDENTIFIER, network.default_5qi)
        .with(&PRIORITY_LEVEL, network.arp_priority)
        .with(&PRE_EMPTION_CAPABILITY, pre_emption_capability::DISABLED)
        .with(&PRE_EMPTION_VULNERABILITY, pre_emption_vulnerability::ENABLED);
    APN_CONFIGURATION
        .of(network.name)
        .with(&CONTEXT_IDENTIFIER, id)
        .with(&PDN_TYPE, pdn_type::IPV4V6)
        .and(qos)
        .and(ambr(network.ambr_kbps))
        .with(&INTERWORKING_5GS_INDICATOR, interworking_5gs::SUBSCRIBED)
}

pub(super) fn ambr(kbps: u64) -> Field {
    AMBR.build()
        .with(&MAX_REQUESTED_BANDWIDTH_UL, kbps * 1000)
        .with(&MAX_REQUESTED_BANDWIDTH_DL, kbps * 1000)
}

pub(super) fn origin(request: &Message) -> String {
    diameter::Origin::of(request).host
}
