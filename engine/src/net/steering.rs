//! Which access of an MA PDU session a packet takes (TS 23.501 5.32.8). The UE decides it for the
//! uplink and the UPF for the downlink, alike.

use handover_wire::nas5gs::{Leg, SteeringMode};
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, sbi};
use serde::de::{self, Deserialize, Deserializer};

use crate::error::Error;

pub(crate) const LEGS: [Leg; 2] = [Leg::ThreeGpp, Leg::Non3gpp];

/// Modelling choice: no round-trip time is measured, and Wi-Fi's is taken to be the smaller.
const FASTER: Leg = Leg::Non3gpp;

/// The access that the UE or the UPF finds congested. How it finds out is left to the implementation
/// (TS 23.501 5.32.8), so here it is configured.
#[derive(Clone, Copy, Default, PartialEq, serde::Deserialize)]
pub(crate) enum Congested {
    #[default]
    #[serde(rename = "none")]
    Neither,
    #[serde(rename = "3gpp")]
    ThreeGpp,
    #[serde(rename = "non-3gpp")]
    Non3gpp,
}

/// Modelling choice: the share of the traffic that stays on a congested access of high priority.
const PERCENT_WHEN_CONGESTED: u8 = 50;

/// `None` if the mode allows no access that is up. Traffic is split flow by flow, by the last digit of
/// the UE's port.
pub(crate) fn choose(
    mode: SteeringMode,
    congested: Congested,
    is_up: impl Fn(Leg) -> bool,
    ue_port: u16,
) -> Option<Leg> {
    let split =
        |leg, percent: u8| if ue_port % 10 * 10 < percent.into() { leg } else { other(leg) };
    let (first, may_switch) = match mode {
        SteeringMode::ActiveStandby { active, has_standby } => (active, has_standby),
        SteeringMode::SmallestDelay => (FASTER, true),
        SteeringMode::Priority { high } => match (high, congested) {
            (Leg::ThreeGpp, Congested::ThreeGpp) | (Leg::Non3gpp, Congested::Non3gpp) => {
                (split(high, PERCENT_WHEN_CONGESTED), true)
            }
            _ => (high, true),
        },
        SteeringMode::LoadBalancing { percent_3gpp } => (split(Leg::ThreeGpp, percent_3gpp), true),
    };
    [Some(first), may_switch.then_some(other(first))].into_iter().flatten().find(|leg| is_up(*leg))
}

pub(crate) fn other(leg: Leg) -> Leg {
    if leg == Leg::ThreeGpp { Leg::Non3gpp } else { Leg::ThreeGpp }
}

/// An operator's choice of steering, in the `Config` of the PCF or the SMF.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Policy {
    mode: ModeName,
    /// The active access, or the one with the high priority.
    prefer: AccessName,
    #[serde(deserialize_with = "tens_of_percent")]
    percent_3gpp: u8,
}

#[derive(Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum ModeName {
    ActiveStandby,
    SmallestDelay,
    LoadBalancing,
    Priority,
}

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
enum AccessName {
    #[serde(rename = "3gpp")]
    ThreeGpp,
    #[serde(rename = "non-3gpp")]
    Non3gpp,
}

impl Default for Policy {
    fn default() -> Self {
        Policy { mode: ModeName::ActiveStandby, prefer: AccessName::ThreeGpp, percent_3gpp: 50 }
    }
}

impl Policy {
    pub fn mode(&self) -> SteeringMode {
        let leg = if self.prefer == AccessName::ThreeGpp { Leg::ThreeGpp } else { Leg::Non3gpp };
        match self.mode {
            ModeName::ActiveStandby => {
                SteeringMode::ActiveStandby { active: leg, has_standby: true }
            }
            ModeName::SmallestDelay => SteeringMode::SmallestDelay,
            ModeName::LoadBalancing => {
                SteeringMode::LoadBalancing { percent_3gpp: self.percent_3gpp }
            }
            ModeName::Priority => SteeringMode::Priority { high: leg },
        }
    }
}

fn tens_of_percent<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
    let value = u64::deserialize(deserializer)?;
    let fitting = u8::try_from(value).ok().filter(|value| *value <= 100 && value % 10 == 0);
    let error =
        || Error::new(format!("an ATSSS rule cannot say {value}%")).hint("use 0, 10, .. 100");
    fitting.ok_or_else(|| de::Error::custom(error()))
}

/// The access type as the service-based interface has it.
pub(crate) fn access_type(leg: Leg) -> u64 {
    match leg {
        Leg::ThreeGpp => sbi::access_type::THREE_GPP_ACCESS,
        Leg::Non3gpp => sbi::access_type::NON_3GPP_ACCESS,
    }
}

/// A SteeringMode of TS 29.512.
pub(crate) fn to_json(ie: &'static Ie<Parts>, mode: SteeringMode) -> Field {
    use sbi::steer_mode_value::*;
    let in_mode = |value| ie.build().with(&sbi::STEER_MODE_VALUE, value);
    match mode {
        SteeringMode::ActiveStandby { active, has_standby } => in_mode(ACTIVE_STANDBY)
            .with(&sbi::ACTIVE, access_type(active))
            .maybe(&sbi::STANDBY, has_standby.then(|| access_type(other(active)))),
        SteeringMode::SmallestDelay => in_mode(SMALLEST_DELAY),
        SteeringMode::LoadBalancing { percent_3gpp } => {
            in_mode(LOAD_BALANCING).with(&sbi::THREE_G_LOAD, percent_3gpp.into())
        }
        SteeringMode::Priority { high } => {
            in_mode(PRIORITY_BASED).with(&sbi::PRIO_ACC, access_type(high))
        }
    }
}

/// `None` if the mode is unknown, or lacks what it needs.
pub(crate) fn from_json(mode: &Field) -> Option<SteeringMode> {
    use sbi::steer_mode_value::*;
    let leg = |ie| LEGS.into_iter().find(|leg| mode.get(ie) == Some(access_type(*leg)));
    Some(match mode.get(&sbi::STEER_MODE_VALUE)? {
        ACTIVE_STANDBY => {
            let active = leg(&sbi::ACTIVE)?;
            SteeringMode::ActiveStandby {
                active,
                has_standby: leg(&sbi::STANDBY) == Some(other(active)),
            }
        }
        SMALLEST_DELAY => SteeringMode::SmallestDelay,
        LOAD_BALANCING => SteeringMode::LoadBalancing {
            percent_3gpp: mode.get(&sbi::THREE_G_LOAD)?.min(100) as u8,
        },
        PRIORITY_BASED => SteeringMode::Priority { high: leg(&sbi::PRIO_ACC)? },
        _ => return None,
    })
}
