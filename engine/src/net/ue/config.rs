//! The `ue:` section of a flow's set-up.

use serde::Deserialize;

use crate::net::steering::Congested;
use crate::sim::Access;

#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    /// How it reaches the core over a WLAN. By default, through the N3IWF if there is one.
    pub(super) wlan: Option<Gateway>,
    /// The accesses that it chooses by itself, best first.
    pub(super) prefer: Vec<Access>,
    /// Whether it can use EPS.
    pub(super) s1_mode: bool,
    /// Whether it can use 5GS. If so, its PDN connections have PDU session IDs too.
    pub(super) n1_mode: bool,
    /// Whether it registers in the IMS again after a change of access.
    pub(super) ims_reregistration: bool,
    /// The DNNs that it hands over, in this order. By default all, oldest first.
    pub(super) hand_over: Option<Vec<String>>,
    /// The DNN that it attaches to EPS with. By default, the first that it needs there.
    pub(super) attach_dnn: Option<String>,
    /// Whether it can attach with request type "handover" when it leaves a 5GS that has no N26.
    pub(super) ho_attach: bool,
    /// How it can steer the traffic of an MA PDU session.
    pub(super) atsss: SteeringCapability,
    pub(super) congested: Congested,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub(super) enum Gateway {
    #[serde(rename = "N3IWF")]
    N3iwf,
    #[serde(rename = "ePDG")]
    Epdg,
}

/// A value of ATSSS-ST (TS 24.501 9.11.4.1).
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "u64")]
pub(super) struct SteeringCapability(pub u64);

impl TryFrom<u64> for SteeringCapability {
    type Error = String;

    fn try_from(value: u64) -> Result<Self, String> {
        match value {
            1..=7 => Ok(SteeringCapability(value)),
            _ => Err(format!("ATSSS-ST is 1 to 7, not {value}")),
        }
    }
}

impl Default for Config {
    fn default() -> Self {
        Config {
            wlan: None,
            prefer: vec![Access::Nr, Access::Eutra, Access::Wlan],
            s1_mode: true,
            n1_mode: true,
            ims_reregistration: false,
            hand_over: None,
            attach_dnn: None,
            ho_attach: true,
            atsss: SteeringCapability(1),
            congested: Congested::Neither,
        }
    }
}
