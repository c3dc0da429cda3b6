//! EPS QoS and APN-AMBR, whose bit rates are spread over up to three octets each.

use super::{Growing, capabilities};
use crate::kernel::bits::Reader;
use crate::kernel::tlv::{Decoder, contents};
use crate::schema::*;
use crate::tree::Field;

pub static QCI: Ie<u64> = uint("QCI", 8)
    .about("The class of service: 1 for voice, 5 for IMS signalling, 9 for best effort.");

macro_rules! rates {
    ($group:literal, $suffix:literal: $($name:literal),*) => {
        record(concat!($group, $suffix), &[$(one(&hex(concat!($name, $suffix), 8))),*])
    };
    (bearer $suffix:literal) => {
        rates!("Bit rates", $suffix: "Maximum bit rate for uplink", "Maximum bit rate for downlink",
            "Guaranteed bit rate for uplink", "Guaranteed bit rate for downlink")
    };
    (apn $suffix:literal) => {
        rates!("Bit rates", $suffix: "APN-AMBR for downlink", "APN-AMBR for uplink")
    };
}

static QOS: [Member; 4] = [
    one(&QCI).principal(),
    optional(&rates!(bearer "")),
    optional(&rates!(bearer " (extended)")),
    optional(&rates!(bearer " (extended-2)")),
];
static AMBR: [Member; 3] =
    capabilities![[rates!(apn "")](rates!(apn " (extended)"))(rates!(apn " (extended-2)"))];

pub static EPS_QOS: Ie<Parts> = eps_qos("EPS QoS");
pub static APN_AMBR: Ie<Parts> = record("APN-AMBR", &AMBR)
    .coded_by(&Growing)
    .clause("TS 24.301 9.9.4.2")
    .about("The bit rate that the APN's bearers without a guaranteed rate share.");

pub const fn eps_qos(name: &'static str) -> Ie<Parts> {
    record(name, &QOS).coded_by(&Growing).clause("TS 24.301 9.9.4.3")
}

pub static EXTENDED_APN_AMBR: Ie<Parts> = record(
    "Extended APN-AMBR",
    &[
        one(&uint("Unit for extended APN-AMBR for downlink", 8)),
        one(&uint("Extended APN-AMBR for downlink", 16)),
        one(&uint("Unit for extended APN-AMBR for uplink", 8)),
        one(&uint("Extended APN-AMBR for uplink", 16)),
    ],
)
.clause("TS 24.301 9.9.4.29");
pub static EXTENDED_EPS_QOS: Ie<Parts> = record(
    "Extended EPS QoS",
    &[
        one(&uint("Unit for maximum bit rate", 8)),
        one(&uint("Maximum bit rate for uplink", 16)),
        one(&uint("Maximum bit rate for downlink", 16)),
        one(&uint("Unit for guaranteed bit rate", 8)),
        one(&uint("Guaranteed bit rate for uplink", 16)),
        one(&uint("Guaranteed bit rate for downlink", 16)),
    ],
)
.clause("TS 24.301 9.9.4.30");

/// In kbit/s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BitRates {
    pub uplink: u64,
    pub downlink: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EpsQos {
    pub qci: u8,
    /// Both pairs are zero on a bearer without a guaranteed rate.
    pub maximum: BitRates,
    pub guaranteed: BitRates,
}

impl EpsQos {
    pub fn read(field: &Field) -> Option<Self> {
        let octets = contents(field).ok()?.octets;
        let (qci, rates) = octets.split_first()?;
        let rate = |index| match spread(rates, index, 4) {
            [base, extended, 0] => kbps(base, extended),
            [_, _, second] => EXTENDED_2.kbps(second),
        };
        Some(EpsQos {
            qci: *qci,
            maximum: BitRates { uplink: rate(0), downlink: rate(1) },
            guaranteed: BitRates { uplink: rate(2), downlink: rate(3) },
        })
    }

    /// As an IE made by [`eps_qos`]. Rates are rounded up to a step, and stop at 10 Gbit/s.
    pub fn field(&self, ie: &'static Ie<Parts>) -> Field {
        let EpsQos { qci, maximum, guaranteed } = *self;
        let rates = [maximum.uplink, maximum.downlink, guaranteed.uplink, guaranteed.downlink];
        let mut octets = vec![qci];
        if rates != [0; 4] {
            octets.extend(interleave(&rates.map(|rate| {
                let [base, extended] = codes(rate);
                [base, extended, EXTENDED_2.code(rate)]
            })));
        }
        field_of(ie, &octets)
    }
}

/// What each step of an APN-AMBR's third octet adds.
const AMBR_STEP: u64 = 256_000;

impl BitRates {
    pub fn read_apn_ambr(field: &Field) -> Option<Self> {
        let octets = contents(field).ok().filter(|bits| bits.len >= 16)?.octets;
        let rate = |index| {
            let [base, extended, steps] = spread(&octets, index, 2);
            kbps(base, extended) + u64::from(steps % 0xff) * AMBR_STEP
        };
        Some(BitRates { downlink: rate(0), uplink: rate(1) })
    }

    /// Rates are rounded up to a step, and stop at 65280 Mbit/s.
    pub fn apn_ambr(&self) -> Field {
        let rates = [self.downlink, self.uplink].map(|rate| {
            let steps = (rate.saturating_sub(1) / AMBR_STEP).min(0xfe);
            let [base, extended] = codes(rate - steps * AMBR_STEP);
            [base, extended, steps as u8]
        });
        field_of(&APN_AMBR, &interleave(&rates))
    }
}

/// Runs of codes: the last code of each, the rate that it stands for, and the step down from there.
struct Scale {
    /// Rates up to this need no code from this scale.
    above: u64,
    runs: [(u8, u64, u64); 3],
}

const BASE: Scale = Scale { above: 0, runs: [(0x3f, 63, 1), (0x7f, 568, 8), (0xfe, 8640, 64)] };
const EXTENDED: Scale = Scale {
    above: 8640,
    runs: [(0x4a, 16_000, 100), (0xba, 128_000, 1000), (0xfa, 256_000, 2000)],
};
const EXTENDED_2: Scale = Scale {
    above: 256_000,
    runs: [(0x3d, 500_000, 4000), (0xa1, 1_500_000, 10_000), (0xf6, 10_000_000, 100_000)],
};
const ZERO_KBPS: u8 = 0xff;

impl Scale {
    fn kbps(&self, code: u8) -> u64 {
        let run = self.runs.iter().find(|(last, ..)| code <= *last);
        run.map_or(self.runs[2].1, |(last, top, step)| top - u64::from(last - code) * step)
    }

    fn code(&self, kbps: u64) -> u8 {
        if kbps <= self.above {
            return 0;
        }
        (1..=self.runs[2].0).find(|code| self.kbps(*code) >= kbps).unwrap_or(self.runs[2].0)
    }
}

fn kbps(base: u8, extended: u8) -> u64 {
    match (base, extended) {
        (ZERO_KBPS, 0) => 0,
        (_, 0) => BASE.kbps(base),
        _ => EXTENDED.kbps(extended),
    }
}

fn codes(kbps: u64) -> [u8; 2] {
    [if kbps == 0 { ZERO_KBPS } else { BASE.code(kbps) }, EXTENDED.code(kbps)]
}

/// The three octets of one of `count` rates.
fn spread(octets: &[u8], index: usize, count: usize) -> [u8; 3] {
    [0, 1, 2].map(|group| octets.get(group * count + index).copied().unwrap_or(0))
}

/// Every rate's first octet, then the extensions as far as any rate needs them.
fn interleave(rates: &[[u8; 3]]) -> Vec<u8> {
    let last = (0..3).rfind(|group| rates.iter().any(|rate| rate[*group] != 0)).unwrap_or(0);
    (0..=last).flat_map(|group| rates.iter().map(move |rate| rate[group])).collect()
}

fn field_of(ie: &'static Ie<Parts>, octets: &[u8]) -> Field {
    Decoder::default().bounded(&ie.def, Reader::new(octets))
}
