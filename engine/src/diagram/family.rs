//! The groups of protocols that share a colour, and that a view hides together.

use serde::{Deserialize, Serialize};

use crate::trace::Event;

/// A protocol, together with its counterpart in the other system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Family {
    Nas,
    Rrc,
    Ike,
    Ran,
    Sbi,
    Gtp,
    Pfcp,
    Diameter,
    Sip,
    Other,
}

impl Family {
    /// By Wireshark's name for the protocol.
    pub fn of_protocol(protocol: &str) -> Family {
        match protocol {
            "nas-5gs" | "nas-eps" => Family::Nas,
            "nr-rrc" | "lte_rrc" => Family::Rrc,
            "isakmp" | "eap" => Family::Ike,
            "ngap" | "s1ap" => Family::Ran,
            "http2" | "http" => Family::Sbi,
            "gtpv2" | "gtp" => Family::Gtp,
            "pfcp" => Family::Pfcp,
            "diameter" => Family::Diameter,
            "sip" => Family::Sip,
            _ => Family::Other,
        }
    }

    /// That of the message which the event is named after. `None` unless it is a message.
    pub fn of(event: &Event) -> Option<Family> {
        event.layers().get(event.lead_layer()).map(|layer| Family::of_protocol(layer.protocol))
    }

    /// A word for a class name or a link.
    pub fn id(self) -> &'static str {
        self.words().0
    }

    pub fn name(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Family::Nas => ("nas", "NAS"),
            Family::Rrc => ("rrc", "RRC"),
            Family::Ike => ("ike", "IKEv2, EAP"),
            Family::Ran => ("ran", "NGAP, S1AP"),
            Family::Sbi => ("sbi", "SBI (HTTP/2)"),
            Family::Gtp => ("gtp", "GTP"),
            Family::Pfcp => ("pfcp", "PFCP"),
            Family::Diameter => ("diameter", "Diameter"),
            Family::Sip => ("sip", "SIP"),
            Family::Other => ("other", "Other"),
        }
    }
}
