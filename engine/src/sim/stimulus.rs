//! What can happen to the network from outside. Every node is told, and those concerned act.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Access, CellState, NodeId};
use crate::trace::Table;

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", rename_all_fields = "kebab-case")]
pub(crate) enum Stimulus {
    /// New states for the named cells.
    Cells(BTreeMap<String, CellState>),
    SwitchOn,
    SwitchOff,
    /// An application on the UE wants a data network.
    Connect(Connect),
    Disconnect {
        dnn: String,
    },
    /// The UE's policy moves sessions to another access while their own may still be up. No DNN means all.
    Move {
        to: Access,
        #[serde(default)]
        dnns: Vec<String>,
    },
    /// This access node finds the UE inactive, and releases its connection.
    Inactivity(NodeId),
    /// The PCF pushes a change of policy: rules of its configuration, by their ids.
    Policy {
        dnn: String,
        #[serde(default)]
        install: Vec<String>,
        #[serde(default)]
        remove: Vec<String>,
    },
    /// The user starts a voice call.
    Dial,
    HangUp,
    /// The AMF, as a system simulator would, activates the UE's test mode.
    TestMode,
    /// The AMF closes the UE's test loop in mode B, so that it sends back each packet after a delay.
    CloseLoop {
        delay_s: u8,
    },
    /// One IP PDU for the UE comes from this data network.
    SendData {
        dnn: String,
    },
    /// Lets this many milliseconds pass.
    Wait(u32),
    /// The next stimulus comes as soon as this message has arrived, not once the network is quiet.
    After(String),
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Connect {
    pub dnn: String,
    #[serde(default)]
    pub pdn_type: PdnType,
    /// Without it, the UE takes the access that it prefers.
    pub access: Option<Access>,
    /// An MA PDU session, or a further leg of one.
    #[serde(default)]
    pub multi_access: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum PdnType {
    #[default]
    Ipv4,
    Ipv6,
    Ipv4v6,
}

impl PdnType {
    pub fn name(self) -> &'static str {
        match self {
            PdnType::Ipv4 => "IPv4",
            PdnType::Ipv6 => "IPv6",
            PdnType::Ipv4v6 => "IPv4v6",
        }
    }
}

impl Stimulus {
    /// The lane that shows it, its title, and its details. `None` if it only paces the others.
    pub(super) fn describe(&self) -> Option<(NodeId, &'static str, String)> {
        Some(match self {
            Stimulus::Cells(states) => (
                NodeId::Ue,
                "Cells",
                Table::cell(states.iter().map(|(cell, state)| format!("{cell} {}", state.name()))),
            ),
            Stimulus::SwitchOn => (NodeId::Ue, "Switch on", String::new()),
            Stimulus::SwitchOff => (NodeId::Ue, "Switch off", String::new()),
            Stimulus::Connect(connect) => {
                let kind = if connect.multi_access { ", multi-access" } else { "" };
                (
                    NodeId::Ue,
                    "Connect",
                    format!("{}, {}{kind}", connect.dnn, connect.pdn_type.name()),
                )
            }
            Stimulus::Disconnect { dnn } => (NodeId::Ue, "Disconnect", dnn.clone()),
            Stimulus::Move { to, dnns } => {
                let sessions =
                    if dnns.is_empty() { "every session".to_owned() } else { dnns.join(", ") };
                (NodeId::Ue, "Move", format!("{sessions} to {}", to.name()))
            }
            Stimulus::Inactivity(node) => {
                (*node, "Inactivity", "no traffic from the UE".to_owned())
            }
            Stimulus::Policy { dnn, install, remove } => {
                let changes = install
                    .iter()
                    .map(|rule| format!("install {rule}"))
                    .chain(remove.iter().map(|rule| format!("remove {rule}")));
                (NodeId::Pcf, "Policy push", format!("{dnn}: {}", Table::cell(changes)))
            }
            Stimulus::Dial => (NodeId::Ue, "Dial", "a voice call".to_owned()),
            Stimulus::HangUp => (NodeId::Ue, "Hang up", String::new()),
            Stimulus::TestMode => (NodeId::Amf, "Test mode", "loop mode B".to_owned()),
            Stimulus::CloseLoop { delay_s } => {
                (NodeId::Amf, "Close loop", format!("mode B, delay {delay_s} s"))
            }
            Stimulus::SendData { dnn } => {
                (NodeId::Upf, "Send data", format!("one IP PDU from {dnn}"))
            }
            Stimulus::Wait(ms) => (NodeId::Ue, "Wait", format!("{ms} ms")),
            Stimulus::After(_) => return None,
        })
    }
}
