//! A PDU session, which is a PDN connection too: all that a handover keeps.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use handover_wire::nas::eps_qos::BitRates;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, sbi};

use super::agenda::Agenda;
use super::leg::{Leg, Role};
use super::modification::Offer;
use super::multi_access::Atsss;
use super::n4::N4Session;
use super::policy::Policy;
use super::qos::{Arp, Class, DEFAULT_QFI, Flow, Rule};
use super::sm_context::SmContext;
use super::usage::Charging;
use super::{Config, Ctx, Smf};
use crate::net::plan::DataNetwork;
use crate::sim::PdnType;

const IPV4_POOL: Ipv4Addr = Ipv4Addr::new(10, 45, 0, 0);

pub(super) struct Session {
    /// The SMF's own name for it, in the URIs that it gives out.
    pub number: u16,
    pub config: Config,
    pub identity: Identity,
    pub pdn_type: PdnType,
    pub ambr: BitRates,
    /// The default QoS flow first.
    pub flows: Vec<Flow>,
    /// The leg that procedures work on: during a handover, the new one.
    pub leg: Leg,
    pub other_legs: Vec<Leg>,
    pub sm_context: Option<SmContext>,
    /// Set in an MA PDU session.
    pub atsss: Option<Atsss>,
    /// The QoS flow for which the UPF has last reported buffered data.
    pub waiting_qfi: Option<u64>,
    pub is_registered: bool,
    pub n4: N4Session,
    pub policy: Policy,
    pub charging: Charging,
    pub agenda: Agenda,
    pub offer: Offer,
    /// It goes once its procedure has ended.
    pub is_ending: bool,
}

pub(super) struct Identity {
    pub supi: String,
    pub gpsi: Option<String>,
    pub pei: Option<String>,
    pub pdu_session_id: u64,
    pub dnn: &'static str,
    pub sst: u64,
    pub sd: Option<u64>,
}

impl Smf {
    /// A new session with the data network's local policy, which subscription and PCF then amend.
    pub(super) fn new_session(
        &mut self,
        ctx: &mut Ctx,
        identity: Identity,
        network: &DataNetwork,
        leg: Leg,
    ) -> Session {
        self.created = self.created.saturating_add(1);
        let arp = Arp { priority: network.arp_priority, may_pre_empt: false, pre_emptable: true };
        let default_flow = Flow {
            qfi: DEFAULT_QFI,
            class: Class { five_qi: network.default_5qi, arp },
            charging_id: ctx.allocate(),
            rules: vec![Rule::match_all()],
        };
        Session {
            number: self.created,
            config: self.config.clone(),
            identity,
            pdn_type: PdnType::Ipv4,
            ambr: BitRates { uplink: network.ambr_kbps, downlink: network.ambr_kbps },
            flows: vec![default_flow],
            policy: Policy::new(leg.place.clone()),
            charging: Charging::new(leg.place.clone()),
            leg,
            other_legs: Vec::new(),
            sm_context: None,
            atsss: None,
            waiting_qfi: None,
            is_registered: false,
            n4: N4Session::new(ctx.allocate()),
            agenda: Agenda::default(),
            offer: Offer::default(),
            is_ending: false,
        }
    }
}

impl Session {
    pub fn id(&self) -> u64 {
        self.identity.pdu_session_id
    }

    pub fn is(&self, supi: &str, pdu_session_id: u64) -> bool {
        self.identity.supi == supi && self.id() == pdu_session_id
    }

    pub fn ipv4(&self) -> Option<IpAddr> {
        let address = Ipv4Addr::from_bits(IPV4_POOL.to_bits() + u32::from(self.number));
        (self.pdn_type != PdnType::Ipv6).then_some(address.into())
    }

    /// Modelling choice: there are no router advertisements, so the /64 is numbered after the
    /// interface identifier, which is all that NAS tells the UE.
    pub fn ipv6(&self) -> Option<IpAddr> {
        self.ipv6_with(self.number)
    }

    pub fn ipv6_prefix(&self) -> Option<IpAddr> {
        self.ipv6_with(0)
    }

    fn ipv6_with(&self, identifier: u16) -> Option<IpAddr> {
        let address = Ipv6Addr::new(0x2001, 0xdb8, 0, self.number, 0, 0, 0, identifier);
        (self.pdn_type != PdnType::Ipv4).then_some(address.into())
    }

    pub fn addresses(&self) -> impl Iterator<Item = IpAddr> + use<> {
        self.ipv4().into_iter().chain(self.ipv6())
    }

    /// Its PDN type, from a protocol's values for IPv4, IPv6 and IPv4v6.
    pub fn type_among<T>(&self, [ipv4, ipv6, ipv4v6]: [T; 3]) -> T {
        match self.pdn_type {
            PdnType::Ipv4 => ipv4,
            PdnType::Ipv6 => ipv6,
            PdnType::Ipv4v6 => ipv4v6,
        }
    }

    pub fn slice(&self, ie: &'static Ie<Parts>) -> Field {
        ie.build().with(&sbi::SST, self.identity.sst).maybe(&sbi::SD, self.identity.sd)
    }

    pub fn flow(&self, qfi: u64) -> Option<&Flow> {
        self.flows.iter().find(|flow| flow.qfi == qfi)
    }

    pub fn default_class(&self) -> Option<Class> {
        Some(self.flows.first()?.class)
    }

    pub fn amend_default_class(&mut self, amend: impl FnOnce(Class) -> Class) {
        if let Some(flow) = self.flows.first_mut() {
            flow.class = amend(flow.class);
        }
    }

    pub fn charging_id(&self) -> Option<u64> {
        Some(self.flows.first()?.charging_id)
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.flows.iter().flat_map(|flow| &flow.rules)
    }

    pub fn legs(&self) -> impl Iterator<Item = &Leg> {
        self.other_legs.iter().chain([&self.leg])
    }

    pub fn is_handing_over(&self) -> bool {
        self.legs().any(|leg| matches!(leg.role, Role::Target | Role::Source))
    }
}

/// The reverse of [`Session::type_among`].
pub(super) fn pdn_type_of(value: u64, values: [u64; 3]) -> Option<PdnType> {
    let types = [PdnType::Ipv4, PdnType::Ipv6, PdnType::Ipv4v6];
    values.into_iter().zip(types).find(|(other, _)| *other == value).map(|(_, pdn_type)| pdn_type)
}

pub(super) const SBI_TYPES: [u64; 3] =
    [sbi::pdu_session_type::IPV4, sbi::pdu_session_type::IPV6, sbi::pdu_session_type::IPV4V6];
