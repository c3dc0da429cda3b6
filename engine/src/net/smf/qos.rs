//! QoS flows, the rules that are bound to them, and their parameters.

use std::fmt;

use handover_wire::nas::eps_qos::{BitRates, EpsQos};
use handover_wire::nas::tft::{TftFilter, tft_operation};
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, kernel, nas, sbi};

use super::steering::Steering;
use crate::net::filter::PacketFilter;

pub(super) const DEFAULT_QFI: u64 = 1;
pub(super) const DEFAULT_RULE_ID: u64 = 1;
/// The highest rate that NGAP can state (TS 38.413 9.3.1.4).
const MAX_KBPS: u64 = 4_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arp {
    pub priority: u64,
    pub may_pre_empt: bool,
    pub pre_emptable: bool,
}

/// What a rule is bound by (TS 23.503 6.1.3.2.4). The 5QI is the QCI too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Class {
    pub five_qi: u64,
    pub arp: Arp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Qos {
    pub class: Class,
    /// Both are zero unless the flow has a guaranteed rate.
    pub maximum: BitRates,
    pub guaranteed: BitRates,
}

/// In EPS, a bearer.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Flow {
    pub qfi: u64,
    pub class: Class,
    pub charging_id: u64,
    pub rules: Vec<Rule>,
}

/// A PCC rule, with the QoS rule that stands for it at the UE.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Rule {
    pub id: u64,
    /// The PCF's name for it. The default rule has none unless the PCF provides a rule for all traffic.
    pub name: Option<String>,
    pub precedence: u8,
    /// Empty in the default rule, which matches everything.
    pub filters: Vec<TftFilter>,
    pub maximum: BitRates,
    pub guaranteed: BitRates,
    pub uplink_open: bool,
    pub downlink_open: bool,
    pub rating_group: Option<u64>,
    /// Its rating group needs quota.
    pub is_online: bool,
    /// The PCF wants its filters sent to the UE, even where the UE could do without them.
    pub is_for_ue: bool,
    pub steering: Steering,
}

impl Rule {
    pub fn match_all() -> Rule {
        Rule {
            id: DEFAULT_RULE_ID,
            name: None,
            precedence: u8::MAX,
            filters: Vec::new(),
            maximum: BitRates::default(),
            guaranteed: BitRates::default(),
            uplink_open: true,
            downlink_open: true,
            rating_group: None,
            is_online: false,
            is_for_ue: false,
            steering: Steering::default(),
        }
    }

    pub fn packet_filters(&self) -> impl Iterator<Item = PacketFilter> {
        self.filters.iter().map(PacketFilter::from)
    }
}

impl Flow {
    /// A flow's rates are the sums of its rules' (TS 23.503 6.2.2.4).
    pub fn qos(&self) -> Qos {
        let sum = |rates: fn(&Rule) -> BitRates| BitRates {
            uplink: self.rules.iter().map(|rule| rates(rule).uplink).sum::<u64>().min(MAX_KBPS),
            downlink: self.rules.iter().map(|rule| rates(rule).downlink).sum::<u64>().min(MAX_KBPS),
        };
        let guaranteed = sum(|rule| rule.guaranteed);
        let is_gbr = guaranteed != BitRates::default();
        let maximum = if is_gbr { sum(|rule| rule.maximum) } else { BitRates::default() };
        Qos { class: self.class, maximum, guaranteed }
    }

    /// The filters of its EPS bearer. The default bearer takes what is left, so it needs none.
    pub fn tft_filters(&self) -> Vec<TftFilter> {
        let rules = self.rules.iter().filter(|_| self.qfi != DEFAULT_QFI);
        rules.flat_map(|rule| rule.filters.iter().copied()).collect()
    }

    /// Whether one TFT holds them all: 15 filters and 255 octets (TS 24.008 10.5.6.12).
    pub fn fits_one_tft(&self) -> bool {
        let whole = tft(&nas::tft::TFT, tft_operation::CREATE, &self.tft_filters());
        kernel::tlv::contents(&whole).is_ok_and(|bits| bits.octets.len() <= 255)
    }
}

pub(super) fn tft(ie: &'static Ie<Parts>, operation: u64, filters: &[TftFilter]) -> Field {
    ie.build()
        .with(&nas::tft::TFT_OPERATION, operation)
        .and_all(filters.iter().map(TftFilter::field))
}

impl Qos {
    pub fn is_gbr(&self) -> bool {
        self.guaranteed != BitRates::default()
    }

    pub fn in_eps(&self) -> EpsQos {
        EpsQos { qci: self.class.five_qi as u8, maximum: self.maximum, guaranteed: self.guaranteed }
    }
}

impl Class {
    /// What a JSON object with a 5qi and an arp says, and this class where it is silent.
    pub fn amended(self, object: &Field) -> Class {
        Class {
            five_qi: object.get(&sbi::FIVE_QI).unwrap_or(self.five_qi),
            arp: object.find(&sbi::ARP).and_then(Arp::read).unwrap_or(self.arp),
        }
    }

    pub fn json(&self, ie: &'static Ie<Parts>) -> Field {
        ie.build().with(&sbi::FIVE_QI, self.five_qi).and(self.arp.json())
    }
}

impl Arp {
    pub fn read(arp: &Field) -> Option<Arp> {
        Some(Arp {
            priority: arp.get(&sbi::PRIORITY_LEVEL)?,
            may_pre_empt: arp.get(&sbi::PREEMPT_CAP)? == sbi::preempt_cap::MAY_PREEMPT,
            pre_emptable: arp.get(&sbi::PREEMPT_VULN)? == sbi::preempt_vuln::PREEMPTABLE,
        })
    }

    pub fn json(&self) -> Field {
        sbi::ARP
            .build()
            .with(&sbi::PRIORITY_LEVEL, self.priority)
            .with(&sbi::PREEMPT_CAP, self.may_pre_empt.into())
            .with(&sbi::PREEMPT_VULN, self.pre_emptable.into())
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "5QI {}, ARP {}", self.five_qi, self.arp.priority)
    }
}

/// Two JSON bit rates, rounded up to kbit/s.
pub(super) fn rates_in(object: &Field, up: &'static Ie<u64>, down: &'static Ie<u64>) -> BitRates {
    let kbps = |ie| object.get(ie).map_or(0, |bps: u64| bps.div_ceil(1000).min(MAX_KBPS));
    BitRates { uplink: kbps(up), downlink: kbps(down) }
}

pub(super) fn ambr_in(object: &Field) -> BitRates {
    rates_in(object, &sbi::UPLINK, &sbi::DOWNLINK)
}

pub(super) fn ambr_json(ie: &'static Ie<Parts>, ambr: BitRates) -> Field {
    ie.build().with(&sbi::UPLINK, bps(ambr.uplink)).with(&sbi::DOWNLINK, bps(ambr.downlink))
}

pub(super) fn bps(kbps: u64) -> u64 {
    kbps.min(MAX_KBPS) * 1000
}
