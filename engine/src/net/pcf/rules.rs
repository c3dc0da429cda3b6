//! The PCC rules that the PCF makes, and how a policy decision spells them.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use handover_wire::Field;
use handover_wire::nas::tft::FilterComponents;
use handover_wire::sbi::*;

use super::config::Service;
use crate::net::filter::{PacketFilter, host};
use crate::net::plan;
use crate::net::producer::names;
use crate::sim::{FAR_HOST_V4, FAR_HOST_V6};

/// A service with more filters is split into several rules, as when parties join a conference.
const FILTERS_A_RULE: usize = 4;
const DEFAULT_RATING_GROUP: u64 = 10;
/// That of the rule for an access is this, plus the place of its RAT type in the enumeration.
const FIRST_ACCESS_RATING_GROUP: u64 = 100;
const MEDIA_RATING_GROUP: u64 = 30;
const MEDIA_ARP_PRIORITY: u64 = 2;
const TCP: u8 = 6;
const UDP: u8 = 17;
const HTTPS: u16 = 443;
const FIRST_MEDIA_PORT: u16 = 50_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Qos {
    pub five_qi: u64,
    pub arp_priority: u64,
    pub may_preempt: u64,
    pub preemptable: u64,
}

impl Qos {
    pub fn new(five_qi: u64, arp_priority: u64) -> Self {
        let (may_preempt, preemptable) = (preempt_cap::NOT_PREEMPT, preempt_vuln::PREEMPTABLE);
        Qos { five_qi, arp_priority, may_preempt, preemptable }
    }

    pub fn read(profile: &Field) -> Option<Self> {
        Some(Qos {
            five_qi: profile.get(&FIVE_QI)?,
            arp_priority: profile.get(&PRIORITY_LEVEL)?,
            may_preempt: profile.get(&PREEMPT_CAP)?,
            preemptable: profile.get(&PREEMPT_VULN)?,
        })
    }

    pub fn write(&self, into: Field) -> Field {
        into.with(&FIVE_QI, self.five_qi)
            .with(&PRIORITY_LEVEL, self.arp_priority)
            .with(&PREEMPT_CAP, self.may_preempt)
            .with(&PREEMPT_VULN, self.preemptable)
    }
}

/// In kbit/s, uplink and then downlink.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub maximum: [u64; 2],
    /// For a GBR 5QI only.
    pub guaranteed: [u64; 2],
}

/// Why the PCF made a rule.
#[derive(Clone, PartialEq)]
pub(super) enum Purpose {
    /// It catches what no other rule does.
    Default,
    /// The operator's portal is rated by the access that carries it.
    Access,
    /// By its id in the `Config`.
    Service(String),
    /// A flow of this application session.
    Media(u64),
}

#[derive(Clone)]
pub(super) struct Rule {
    pub id: String,
    pub purpose: Purpose,
    pub qos: Qos,
    pub rating_group: u64,
    pub filters: Vec<PacketFilter>,
    precedence: u64,
    rates: Option<Rates>,
    /// The SMF has reported it INACTIVE, with this failure code if any.
    pub failure: Option<String>,
}

impl Rule {
    pub fn default_rule(qos: Qos) -> Self {
        Rule {
            id: "default".to_owned(),
            purpose: Purpose::Default,
            qos,
            rating_group: DEFAULT_RATING_GROUP,
            filters: vec![PacketFilter::bidirectional(FilterComponents::default())],
            precedence: 255,
            rates: None,
            failure: None,
        }
    }

    pub fn for_access(rat_type: u64, qos: Qos, is_ipv4: bool) -> Self {
        Rule {
            id: format!("portal-{}", names(&RAT_TYPE, [rat_type]).to_ascii_lowercase()),
            purpose: Purpose::Access,
            rating_group: FIRST_ACCESS_RATING_GROUP.saturating_add(rat_type),
            filters: vec![filter(far_host(is_ipv4, 79), TCP, HTTPS)],
            precedence: 200,
            ..Rule::default_rule(qos)
        }
    }

    /// `place` keeps the precedences and ports of a data network's services apart.
    pub fn for_service(place: u64, service: &Service, is_ipv4: bool) -> Vec<Self> {
        let qos = Qos::new(service.five_qi, service.arp);
        let port = FIRST_MEDIA_PORT.saturating_add(place.saturating_mul(2) as u16);
        let parties = (0..service.filters as u8).map(|party| far_host(is_ipv4, 10 + party));
        let filters: Vec<_> = parties.map(|party| filter(party, UDP, port)).collect();
        let rule = |(part, filters): (u64, &[PacketFilter])| Rule {
            id: if part == 1 { service.id.clone() } else { format!("{}-{part}", service.id) },
            purpose: Purpose::Service(service.id.clone()),
            qos,
            rating_group: service.rating_group,
            filters: filters.to_vec(),
            precedence: 10 + place * 4 + part,
            rates: Some(Rates {
                maximum: [service.mbr_kbps; 2],
                guaranteed: [service.gbr_kbps; 2],
            }),
            failure: None,
        };
        (1..).zip(filters.chunks(FILTERS_A_RULE)).map(rule).collect()
    }

    /// `place` counts the session's flows from 1. Their precedences come before every service's.
    pub fn for_media(
        session: u64,
        place: u64,
        five_qi: u64,
        rates: Rates,
        filters: Vec<PacketFilter>,
    ) -> Self {
        let qos = Qos::new(five_qi, MEDIA_ARP_PRIORITY);
        Rule {
            id: format!("voice-{session}-{place}"),
            purpose: Purpose::Media(session),
            qos,
            rating_group: MEDIA_RATING_GROUP,
            filters,
            precedence: place,
            rates: Some(rates),
            failure: None,
        }
    }

    /// Adds the rule to a decision, with the QoS and charging data that it refers to.
    pub fn install(&self, decision: Field) -> Field {
        let (qos_id, charging_id) = (self.qos_id(), self.charging_id());
        let is_dedicated = matches!(self.purpose, Purpose::Service(_) | Purpose::Media(_));
        // The UE needs a filter only to pick a QoS flow, so the access rule's is not sent to it.
        let is_for_ue = self.purpose != Purpose::Access;
        let flow =
            |filter: &PacketFilter| filter.flow_information().with(&PACKET_FILTER_USAGE, is_for_ue);
        let rule = PCC_RULE
            .build()
            .labelled(self.id.as_str())
            .with(&PCC_RULE_ID, &self.id)
            .and_all(self.filters.iter().map(flow))
            .with(&PRECEDENCE, self.precedence)
            .and(QOS_ID.of(&qos_id))
            .and(CHG_ID.of(&charging_id));
        let rates = self.rates.into_iter().flat_map(|Rates { maximum, guaranteed }| {
            let ies = [&MAXBR_UL, &MAXBR_DL, &GBR_UL, &GBR_DL];
            let guaranteed =
                guaranteed.into_iter().filter(|_| plan::is_guaranteed(self.qos.five_qi));
            maximum.into_iter().chain(guaranteed).zip(ies).map(|(kbps, ie)| ie.of(kbps * 1000))
        });
        let qos = (self.qos.write(QOS_DATA.build().labelled(qos_id.as_str())))
            .with(&QOS_ID, &qos_id)
            .and_all(rates)
            .maybe(&DEF_QOS_FLOW_INDICATION, (!is_dedicated).then_some(true));
        let charging = CHARGING_DATA
            .build()
            .labelled(charging_id.as_str())
            .with(&CHG_ID, &charging_id)
            .with(&METERING_METHOD, metering_method::VOLUME)
            .with(&ONLINE, true)
            .with(&RATING_GROUP, self.rating_group);
        decision.and(rule).and(qos).and(charging)
    }

    /// Adds nulls for the rule and its data to a decision.
    pub fn withdraw(&self, mut decision: Field) -> Field {
        let keys = [self.id.clone(), self.qos_id(), self.charging_id()];
        for (ie, key) in [&PCC_RULES, &QOS_DECS, &CHG_DECS].into_iter().zip(keys) {
            let map = decision.find(ie).cloned().unwrap_or_else(|| ie.build());
            decision.push(map.and(removal(&key)));
        }
        decision
    }

    fn qos_id(&self) -> String {
        format!("qos-{}", self.id)
    }

    fn charging_id(&self) -> String {
        format!("chg-{}", self.id)
    }
}

/// A neighbour of the host that probes come from, so that probes stay on the default flow.
fn far_host(is_ipv4: bool, offset: u8) -> IpAddr {
    if is_ipv4 {
        Ipv4Addr::from_bits(FAR_HOST_V4.to_bits() + u32::from(offset)).into()
    } else {
        Ipv6Addr::from_bits(FAR_HOST_V6.to_bits() + u128::from(offset)).into()
    }
}

fn filter(remote: IpAddr, protocol: u8, port: u16) -> PacketFilter {
    PacketFilter::bidirectional(FilterComponents {
        remote: Some(host(remote)),
        protocol: Some(protocol),
        remote_ports: Some((port, port)),
        ..FilterComponents::default()
    })
}
