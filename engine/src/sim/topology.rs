//! The network functions, their addresses, and the reference points between them.

use std::net::{IpAddr, Ipv4Addr};

use handover_wire::same_name;
use serde::Deserialize;

use crate::trace::{Lane, LaneGroup};

/// In the order of the diagram's lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NodeId {
    Ue,
    Gnb,
    Enb,
    N3iwf,
    Epdg,
    Amf,
    Mme,
    Sgw,
    Smf,
    Upf,
    Pcf,
    Chf,
    Aaa,
    Udm,
    Ims,
}

use NodeId::*;

impl NodeId {
    pub const ALL: [NodeId; 15] =
        [Ue, Gnb, Enb, N3iwf, Epdg, Amf, Mme, Sgw, Smf, Upf, Pcf, Chf, Aaa, Udm, Ims];

    pub fn name(self) -> &'static str {
        match self {
            Ue => "UE",
            Gnb => "gNB",
            Enb => "eNB",
            N3iwf => "N3IWF",
            Epdg => "ePDG",
            Amf => "AMF",
            Mme => "MME",
            Sgw => "S-GW",
            Smf => "SMF+PGW-C",
            Upf => "UPF+PGW-U",
            Pcf => "PCF",
            Chf => "CHF",
            Aaa => "AAA",
            Udm => "UDM+HSS",
            Ims => "IMS",
        }
    }

    /// By its whole name or by either half: "SMF" and "PGW-C" are one node.
    pub fn named(name: &str) -> Option<NodeId> {
        let answers = |node: &NodeId| {
            same_name(node.name(), name) || node.name().split('+').any(|half| same_name(half, name))
        };
        NodeId::ALL.into_iter().find(answers)
    }

    /// One address a node, for signalling and user plane alike. The UE's is its local one on the WLAN.
    pub fn address(self) -> IpAddr {
        match self {
            Ue => Ipv4Addr::new(192, 168, 1, 100).into(),
            node => Ipv4Addr::new(10, 0, 0, node as u8 + 1).into(),
        }
    }

    pub fn at(address: IpAddr) -> Option<NodeId> {
        NodeId::ALL.into_iter().find(|node| node.address() == address)
    }

    pub fn lane(self) -> Lane {
        let group = match self {
            Ue => LaneGroup::Ue,
            Gnb | Enb | N3iwf | Epdg => LaneGroup::Access,
            Ims => LaneGroup::Ims,
            _ => LaneGroup::Core,
        };
        Lane { name: self.name().to_owned(), group, address: Some(self.address()) }
    }

    /// The reference point between two nodes (TS 23.501 4.2.7, 4.3; TS 23.402 4.2).
    pub fn interface(self, other: NodeId, message: &str) -> &'static str {
        match (self.min(other), self.max(other)) {
            (Ue, Gnb | Enb) => "Uu",
            (Ue, N3iwf) => "NWu",
            (Ue, Epdg) => "SWu",
            (Ue, Ims) => "Gm",
            (Gnb | N3iwf, Amf) => "N2",
            (Gnb | N3iwf, Upf) => "N3",
            (Enb, Mme) => "S1-MME",
            (Enb, Sgw) => "S1-U",
            (Epdg, Smf) => "S2b",
            (Epdg, Upf) => "S2b-U",
            (Epdg, Aaa) => "SWm",
            (Amf, Mme) => "N26",
            (Amf, Smf) => "N11",
            // The AUSF shares the UDM's lane.
            (Amf, Udm) if message.starts_with("Nausf") => "N12",
            (Amf, Udm) => "N8",
            (Mme, Sgw) => "S11",
            (Mme, Udm) => "S6a",
            (Sgw, Smf) => "S5",
            (Sgw, Upf) => "S5-U",
            (Smf, Upf) => "N4",
            (Smf, Pcf) => "N7",
            (Smf, Chf) => "N40",
            (Smf, Udm) => "N10",
            (Upf, Ims) => "N6",
            (Pcf, Ims) => "N5",
            (Aaa, Udm) => "SWx",
            _ => "",
        }
    }
}

impl<'de> Deserialize<'de> for NodeId {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const NAMES: &[&str] = &[
            "UE", "gNB", "eNB", "N3IWF", "ePDG", "AMF", "MME", "S-GW", "SMF", "UPF", "PCF", "CHF",
            "AAA", "UDM", "IMS",
        ];
        let name = String::deserialize(deserializer)?;
        NodeId::named(&name).ok_or_else(|| serde::de::Error::unknown_variant(&name, NAMES))
    }
}
