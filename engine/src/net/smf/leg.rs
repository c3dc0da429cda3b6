//! A session's way over one access: its tunnels, and what that side has been told.

use std::fmt;

use handover_wire::nas::eps_qos::BitRates;
use handover_wire::nas::tft::TftFilter;
use handover_wire::nas5gs::Leg as Side;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, sbi};

use super::n1::{Items, UeView};
use super::place::Place;
use super::qos::{DEFAULT_QFI, Qos};
use crate::net::gtp::Endpoint;
use crate::net::steering;
use crate::sim::{Access, NodeId};

/// The number is the hundreds digit of the leg's N4 rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LegKind {
    Nr = 1,
    N3iwf = 2,
    S5 = 3,
    S2b = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Its uplink tunnels have gone to the MME over N26, and no S-GW has spoken yet.
    Prepared,
    /// Being prepared for a handover: it takes uplink, but downlink still goes another way.
    Target,
    Serving,
    /// Handed over from, and being released.
    Source,
}

/// The GTP-C tunnel of an S5 or S2b leg.
#[derive(Clone, Copy, Debug)]
pub(super) struct Control {
    pub own_teid: u64,
    pub peer: Endpoint,
}

pub(super) struct Leg {
    pub role: Role,
    pub place: Place,
    pub control: Option<Control>,
    /// The request that asked for it, until it has been accepted or refused.
    pub request: Option<Field>,
    pub bearers: Vec<Bearer>,
    /// As the access side has it.
    pub ambr: BitRates,
    /// In 5GS, what the UE has been told.
    pub at_ue: UeView,
    /// On S5, the kind of PCO that tells a UE with N1 mode of its QoS in 5GS.
    pub mapped_qos_in: Option<&'static Ie<Parts>>,
    /// In 5GS, the access node has no resources for it, and none are asked for.
    pub is_deactivated: bool,
    /// The QoS flows that the gNB has refused, and that wait for the UE to reach EPS.
    pub deferred: Vec<u64>,
    /// It is a leg of an MA PDU session, so it leaves one on the other access alone.
    pub is_one_of_two: bool,
}

/// A QoS flow on one leg.
#[derive(Clone, Debug, Default)]
pub(super) struct Bearer {
    pub qfi: u64,
    pub ebi: Option<u64>,
    /// In 5GS all flows share the tunnel of the default one.
    pub uplink: Option<Endpoint>,
    pub downlink: Option<Endpoint>,
    /// As the access side has it; `None` while it is not set up there.
    pub qos: Option<Qos>,
    /// The TFT that the access side has.
    pub filters: Vec<TftFilter>,
    /// The QoS rules and the QoS flow description that the UE has been given with it in EPS.
    pub mapped: [Items; 2],
    /// It could not be set up, and the SMF has failed to clear it away.
    pub is_abandoned: bool,
}

impl LegKind {
    pub fn over(access_type: u64) -> LegKind {
        if access_type == sbi::access_type::NON_3GPP_ACCESS { LegKind::N3iwf } else { LegKind::Nr }
    }

    pub fn is_5gs(self) -> bool {
        matches!(self, LegKind::Nr | LegKind::N3iwf)
    }

    pub fn access(self) -> Access {
        match self {
            LegKind::Nr => Access::Nr,
            LegKind::S5 => Access::Eutra,
            LegKind::N3iwf | LegKind::S2b => Access::Wlan,
        }
    }

    pub fn side(self) -> Side {
        if self.access() == Access::Wlan { Side::Non3gpp } else { Side::ThreeGpp }
    }

    pub fn access_type(self) -> u64 {
        steering::access_type(self.side())
    }

    /// The node at the far end of its user-plane tunnels.
    pub fn node(self) -> NodeId {
        match self {
            LegKind::Nr => NodeId::Gnb,
            LegKind::N3iwf => NodeId::N3iwf,
            LegKind::S5 => NodeId::Sgw,
            LegKind::S2b => NodeId::Epdg,
        }
    }

    /// The node that the SMF signals with.
    pub fn control_node(self) -> NodeId {
        if self.is_5gs() { NodeId::Amf } else { self.node() }
    }
}

impl fmt::Display for LegKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.node().name())
    }
}

impl Leg {
    pub fn new(place: Place, request: Field) -> Leg {
        Leg { request: Some(request), ..Leg::unrequested(place) }
    }

    pub fn unrequested(place: Place) -> Leg {
        Leg {
            role: Role::Serving,
            place,
            control: None,
            request: None,
            bearers: Vec::new(),
            ambr: BitRates::default(),
            at_ue: UeView::default(),
            mapped_qos_in: None,
            is_deactivated: false,
            deferred: Vec::new(),
            is_one_of_two: false,
        }
    }

    pub fn kind(&self) -> LegKind {
        self.place.kind
    }

    pub fn bearer(&self, qfi: u64) -> Option<&Bearer> {
        self.bearers.iter().find(|bearer| bearer.qfi == qfi)
    }

    /// The flow's bearer, which is added if the leg has none.
    pub fn bearer_mut(&mut self, qfi: u64) -> &mut Bearer {
        let index = self.bearers.iter().position(|bearer| bearer.qfi == qfi).unwrap_or_else(|| {
            self.bearers.push(Bearer { qfi, ..Bearer::default() });
            self.bearers.len() - 1
        });
        &mut self.bearers[index]
    }

    pub fn ebi(&self, qfi: u64) -> Option<u64> {
        self.bearer(qfi)?.ebi
    }

    /// The flow whose bearer holds the tunnel that this flow takes.
    pub fn tunnel_of(&self, qfi: u64) -> u64 {
        if self.kind().is_5gs() { DEFAULT_QFI } else { qfi }
    }

    pub fn uplink(&self, qfi: u64) -> Option<Endpoint> {
        self.bearer(self.tunnel_of(qfi))?.uplink
    }

    pub fn downlink(&self, qfi: u64) -> Option<Endpoint> {
        self.bearer(self.tunnel_of(qfi))?.downlink
    }

    /// Whether a gNB or N3IWF holds resources for it, or has been asked to.
    pub fn has_n2_resources(&self) -> bool {
        self.kind().is_5gs() && self.bearers.iter().any(|bearer| bearer.qos.is_some())
    }

    pub fn deactivate(&mut self) {
        self.is_deactivated = true;
        for bearer in &mut self.bearers {
            (bearer.downlink, bearer.qos) = (None, None);
        }
    }
}
