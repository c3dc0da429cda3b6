//! The ATSSS container, whose rules tell the UE how to spread its uplink over two accesses.
//!
//! The layout is that of TS 24.193 6.1 in Release 16, as pycrate implements it. What later releases
//! add to a rule (an identifier, thresholds) is unconfirmed and left out.

use std::fmt;

use crate::diagnostic::Diagnostic;
use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Codec, Decoder, PlainTlv, contents, write_member};
use crate::nas::framing::lv_e;
use crate::nas::read_in_order;
use crate::nas::tft::{FilterComponents, RULE_FILTER_CONTENTS};
use crate::schema::*;
use crate::tree::Field;

crate::values! {
    steering_functionality {
        AS_SUPPORTED = 1 "UE's supported steering functionality", MPTCP = 2 "MPTCP functionality",
        ATSSS_LL = 3 "ATSSS-LL functionality",
    }
    steering_mode {
        ACTIVE_STANDBY = 1 "Active-standby", SMALLEST_DELAY = 2 "Smallest delay",
        LOAD_BALANCING = 3 "Load balancing", PRIORITY_BASED = 4 "Priority based",
    }
}

pub static STEERING_FUNCTIONALITY: Ie<u64> = uint("Steering functionality", 8)
    .names(steering_functionality::NAMES)
    .initial(steering_functionality::ATSSS_LL);
pub static STEERING_MODE: Ie<u64> =
    uint("Steering mode", 8).names(steering_mode::NAMES).initial(steering_mode::ACTIVE_STANDBY);
static ACTIVE_ACCESS: Ie<u64> = uint("Active and standby access", 8).initial(2).names(&[
    (1, "Active 3GPP and no standby"),
    (2, "Active 3GPP and non-3GPP standby"),
    (3, "Active non-3GPP and no standby"),
    (4, "Active non-3GPP and 3GPP standby"),
]);
static SHARE: Ie<u64> = uint("Share of 3GPP access", 8).initial(6).names(&[
    (1, "100%"),
    (2, "90%"),
    (3, "80%"),
    (4, "70%"),
    (5, "60%"),
    (6, "50%"),
    (7, "40%"),
    (8, "30%"),
    (9, "20%"),
    (10, "10%"),
    (11, "0%"),
]);
static HIGH_PRIORITY: Ie<u64> =
    uint("High priority access", 8).initial(1).names(&[(1, "3GPP"), (2, "non-3GPP")]);
static DESCRIPTOR_LENGTH: Ie<u64> = uint("Length of access selection descriptor", 8).computed();

static ACCESS_SELECTION: Ie<Parts> = record(
    "Access selection descriptor",
    &[
        one(&DESCRIPTOR_LENGTH),
        one(&STEERING_FUNCTIONALITY),
        one(&STEERING_MODE).principal(),
        one(&ACTIVE_ACCESS).when_is(&STEERING_MODE, &[steering_mode::ACTIVE_STANDBY]),
        one(&SHARE).when_is(&STEERING_MODE, &[steering_mode::LOAD_BALANCING]),
        one(&HIGH_PRIORITY).when_is(&STEERING_MODE, &[steering_mode::PRIORITY_BASED]),
    ],
)
.coded_by(&InclusiveLength);

static PRECEDENCE: Ie<u64> =
    uint("Precedence value of ATSSS rule", 8).about("Rules with lower values are tried first.");
static TRAFFIC_DESCRIPTOR: Ie<Parts> = RULE_FILTER_CONTENTS.renamed("Traffic descriptor");
pub static ATSSS_RULE: Ie<Parts> =
    record("ATSSS rule", &[one(&PRECEDENCE), lv_e(&TRAFFIC_DESCRIPTOR), one(&ACCESS_SELECTION)])
        .clause("TS 24.193 6.1.3");
static ATSSS_RULES: Ie<Parts> = list("ATSSS rules", lv_e(&ATSSS_RULE));

pub static ATSSS_CONTAINER: Ie<Parts> = record(
    "ATSSS container",
    &[
        optional(&ATSSS_RULES).tag(1),
        optional(&bytes("Network steering functionalities information")).tag(2),
        optional(&bytes("Measurement assistance information")).tag(3),
    ],
)
.framed(&PlainTlv { tag_bits: 8, length_bits: 16 })
.clause("TS 24.501 9.11.4.22")
.about("The steering rules of an MA PDU session; its presence tells the UE that it has one.");

/// A record whose first octet is its length, that octet included.
struct InclusiveLength;

impl Codec for InclusiveLength {
    fn decode(&self, decoder: &mut Decoder, reader: &mut Reader, def: &'static Def) -> Vec<Field> {
        read_in_order(decoder, reader, def)
    }

    fn encode(&self, writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
        let mut bits = 0;
        for child in &field.children {
            bits += contents(child)?.len;
        }
        let mut field = field.clone();
        if field.has(&DESCRIPTOR_LENGTH) {
            field.set(&DESCRIPTOR_LENGTH, bits as u64 / 8);
        }
        field.children.iter().try_for_each(|child| write_member(writer, &field, child))
    }
}

/// One of the two accesses of an MA PDU session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leg {
    ThreeGpp,
    Non3gpp,
}

/// TS 23.501 5.32.8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SteeringMode {
    ActiveStandby {
        active: Leg,
        has_standby: bool,
    },
    SmallestDelay,
    /// A rule carries it in steps of ten.
    LoadBalancing {
        percent_3gpp: u8,
    },
    Priority {
        high: Leg,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AtsssRule {
    pub precedence: u64,
    pub traffic: FilterComponents,
    /// One of [`steering_functionality`].
    pub functionality: u64,
    pub mode: SteeringMode,
}

/// An [`ATSSS_CONTAINER`] with these rules. Without any it is empty, which changes none.
pub fn atsss_container(rules: &[AtsssRule]) -> Field {
    ATSSS_CONTAINER.build().and_all(rules.iter().map(AtsssRule::field))
}

impl AtsssRule {
    /// The rules of an [`ATSSS_CONTAINER`], but for those with a mode that is not defined.
    pub fn read_all(container: &Field) -> Vec<Self> {
        let read = |rule: &Field| {
            Some(AtsssRule {
                precedence: rule.get(&PRECEDENCE)?,
                traffic: FilterComponents::read(rule.find(&TRAFFIC_DESCRIPTOR)?),
                functionality: rule.get(&STEERING_FUNCTIONALITY)?,
                mode: SteeringMode::read(rule)?,
            })
        };
        container.all(&ATSSS_RULE).into_iter().filter_map(read).collect()
    }

    pub fn field(&self) -> Field {
        let traffic = self.traffic.field(&RULE_FILTER_CONTENTS);
        let rule = ATSSS_RULE
            .build()
            .with(&PRECEDENCE, self.precedence)
            .and(Field { def: &TRAFFIC_DESCRIPTOR.def, ..traffic })
            .with(&STEERING_FUNCTIONALITY, self.functionality);
        let in_mode = |mode| rule.with(&STEERING_MODE, mode);
        match self.mode {
            SteeringMode::ActiveStandby { active, has_standby } => {
                let code = if active == Leg::ThreeGpp { 1 } else { 3 } + u64::from(has_standby);
                in_mode(steering_mode::ACTIVE_STANDBY).with(&ACTIVE_ACCESS, code)
            }
            SteeringMode::SmallestDelay => in_mode(steering_mode::SMALLEST_DELAY),
            SteeringMode::LoadBalancing { percent_3gpp } => {
                let tenths = (u64::from(percent_3gpp.min(100)) + 5) / 10;
                in_mode(steering_mode::LOAD_BALANCING).with(&SHARE, 11 - tenths)
            }
            SteeringMode::Priority { high } => in_mode(steering_mode::PRIORITY_BASED)
                .with(&HIGH_PRIORITY, if high == Leg::ThreeGpp { 1 } else { 2 }),
        }
    }
}

impl SteeringMode {
    fn read(rule: &Field) -> Option<Self> {
        let leg = |is_3gpp| if is_3gpp { Leg::ThreeGpp } else { Leg::Non3gpp };
        let named = |ie: &'static Ie<u64>| rule.get(ie).filter(|v| ie.def.name_of(*v).is_some());
        match rule.get(&STEERING_MODE)? {
            steering_mode::ACTIVE_STANDBY => named(&ACTIVE_ACCESS).map(|code| {
                SteeringMode::ActiveStandby { active: leg(code <= 2), has_standby: code % 2 == 0 }
            }),
            steering_mode::SMALLEST_DELAY => Some(SteeringMode::SmallestDelay),
            steering_mode::LOAD_BALANCING => named(&SHARE)
                .map(|code| SteeringMode::LoadBalancing { percent_3gpp: (11 - code as u8) * 10 }),
            steering_mode::PRIORITY_BASED => {
                named(&HIGH_PRIORITY).map(|code| SteeringMode::Priority { high: leg(code == 1) })
            }
            _ => None,
        }
    }
}

impl fmt::Display for Leg {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if *self == Leg::ThreeGpp { "3GPP" } else { "non-3GPP" })
    }
}

impl fmt::Display for SteeringMode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            SteeringMode::ActiveStandby { active, has_standby } => {
                let standby = if *has_standby { "" } else { ", no standby" };
                write!(f, "active-standby, {active} active{standby}")
            }
            SteeringMode::SmallestDelay => f.write_str("smallest delay"),
            SteeringMode::LoadBalancing { percent_3gpp } => {
                write!(f, "load balancing, {percent_3gpp}% over 3GPP")
            }
            SteeringMode::Priority { high } => write!(f, "priority based, {high} first"),
        }
    }
}
