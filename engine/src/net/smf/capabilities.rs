//! What an MA PDU session is capable of, by the UE's capabilities and the DNN's configuration.
//!
//! The cases are lettered as in the text of TS 23.501 5.32.2 that TS 38.523-1 10.5.1.2 quotes.

use std::fmt;

use handover_wire::nas::pco::atsss_steering::*;
use handover_wire::nas5gs::{Leg, SteeringMode};
use handover_wire::sbi::atsss_capab;

use crate::net::steering;

/// What the operator allows for MA PDU sessions to one DNN.
#[derive(Clone, Copy, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct DnnPolicy {
    multipath: Multipath,
    low_layer: LowLayer,
    /// For traffic that the PCF gives no steering for.
    pub steering: steering::Policy,
}

/// The steering functionalities above IP.
#[derive(Clone, Copy, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Multipath {
    Neither,
    Mptcp,
    Mpquic,
    #[default]
    Both,
}

/// The steering modes of ATSSS-LL.
#[derive(Clone, Copy, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum LowLayer {
    ActiveStandby,
    #[default]
    AnyMode,
    /// The round-trip time can be measured without the PMF protocol too.
    AnyModeWithRtt,
}

#[derive(Clone, Copy)]
pub(super) struct Capabilities {
    /// As the UE has numbered its own.
    pub of_ue: u64,
    /// `None` where the DNN allows less than any case supposes.
    pub case: Option<(char, &'static str)>,
    pub uplink: Ability,
    pub downlink: Ability,
}

/// What the session can do in one direction.
#[derive(Clone, Copy)]
pub(super) struct Ability {
    multipath: Multipath,
    has_any_mode: bool,
    has_rtt: bool,
}

impl Capabilities {
    /// `None` if the UE's value is not one of 1 to 7.
    pub fn derive(of_ue: u64, dnn: &DnnPolicy) -> Option<Capabilities> {
        let (letter, offered, ue_has_any_mode) = match of_ue {
            MPTCP_AND_STANDBY_LL => ('a', Multipath::Mptcp, false),
            MPQUIC_AND_STANDBY_LL => ('b', Multipath::Mpquic, false),
            MPQUIC_AND_LL => ('c', Multipath::Mpquic, true),
            LL => ('d', Multipath::Neither, true),
            MPTCP_AND_LL => ('e', Multipath::Mptcp, true),
            MPTCP_MPQUIC_AND_LL => ('f', Multipath::Both, true),
            MPTCP_MPQUIC_AND_STANDBY_LL => ('g', Multipath::Both, false),
            _ => return None,
        };
        let multipath = match (offered, dnn.multipath) {
            (Multipath::Both, common) | (common, Multipath::Both) => common,
            (one, other) if one == other => one,
            _ => Multipath::Neither,
        };
        let item = match (ue_has_any_mode, dnn.low_layer) {
            (true, LowLayer::ActiveStandby) => None,
            (true, _) => Some(""),
            (false, LowLayer::AnyModeWithRtt) => Some(" i)"),
            (false, LowLayer::AnyMode) => Some(" ii)"),
            (false, LowLayer::ActiveStandby) => Some(" iii)"),
        };
        // Outside the cases the session has what both sides allow (modelling choice). A UE with only
        // active-standby and no multipath left has it both ways, as later versions add under iv).
        let is_allowed = dnn.low_layer != LowLayer::ActiveStandby;
        let uplink =
            Ability { multipath, has_any_mode: is_allowed && ue_has_any_mode, has_rtt: true };
        let downlink = Ability {
            multipath,
            has_any_mode: is_allowed && (ue_has_any_mode || multipath != Multipath::Neither),
            has_rtt: ue_has_any_mode || dnn.low_layer == LowLayer::AnyModeWithRtt,
        };
        let case = item.filter(|_| multipath == offered).map(|item| (letter, item));
        Some(Capabilities { of_ue, case, uplink, downlink })
    }

    pub fn case_name(&self) -> String {
        self.case.map_or("no case".to_owned(), |(letter, item)| format!("case {letter}){item}"))
    }

    /// For the PCF. The Release 17 enumeration of TS 29.512 has no MPQUIC, which so goes unsaid.
    pub fn for_pcf(&self) -> Option<u64> {
        let has_mptcp = matches!(self.uplink.multipath, Multipath::Mptcp | Multipath::Both);
        Some(match (has_mptcp, self.uplink.has_any_mode, self.downlink) {
            (false, true, _) => atsss_capab::ATSSS_LL,
            (false, false, _) => return None,
            (true, true, _) => atsss_capab::MPTCP_ATSSS_LL,
            (.., Ability { has_any_mode: false, .. }) => {
                atsss_capab::MPTCP_ATSSS_LL_WITH_ASMODE_DLUL
            }
            (.., Ability { has_rtt: true, .. }) => atsss_capab::MPTCP_ATSSS_LL_WITH_ASMODE_UL,
            _ => atsss_capab::MPTCP_ATSSS_LL_WITH_EXSDMODE_DL_ASMODE_UL,
        })
    }
}

impl Ability {
    /// The mode that is wanted, or else active-standby on the access that it favours. Smallest delay
    /// needs a round-trip time (NOTE 3).
    pub fn limit(&self, wanted: SteeringMode) -> SteeringMode {
        let active = match wanted {
            SteeringMode::ActiveStandby { .. } => return wanted,
            SteeringMode::SmallestDelay if !self.has_rtt => Leg::ThreeGpp,
            _ if self.has_any_mode => return wanted,
            SteeringMode::Priority { high } => high,
            SteeringMode::LoadBalancing { percent_3gpp: ..50 } => Leg::Non3gpp,
            _ => Leg::ThreeGpp,
        };
        SteeringMode::ActiveStandby { active, has_standby: true }
    }
}

impl fmt::Display for Ability {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let multipath = match self.multipath {
            Multipath::Neither => "",
            Multipath::Mptcp => "MPTCP and ",
            Multipath::Mpquic => "MPQUIC and ",
            Multipath::Both => "MPTCP, MPQUIC and ",
        };
        let modes = if self.has_any_mode { "any steering mode" } else { "active-standby" };
        write!(f, "{multipath}ATSSS-LL with {modes}")
    }
}
