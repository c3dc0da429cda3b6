//! The UE context (TS 23.502 5.2.2.2.2): what outlives a signalling connection.

use std::collections::BTreeMap;
use std::fmt;

use handover_wire::{Field, Kind, Message, nas5gs, ngap, sbi};

use super::departure::Departure;
use super::paging::StoredTransfer;
use super::routing::Uplink;
use super::subscription::Subscription;
use crate::net::nas_security::NasSecurity;
use crate::net::plan;
use crate::sim::{Access, NodeId};

#[derive(Default)]
pub(super) struct UeContext {
    /// Empty until the UE has been authenticated.
    pub supi: String,
    pub pei: Option<String>,
    /// The latest is last. Earlier ones stay valid until the UE has acknowledged it (TS 24.501 5.5.1.2.8).
    pub tmsis: Vec<u64>,
    /// The current 5G NAS security context, which both accesses share.
    pub security: Option<NasSecurity>,
    pub security_capability: Option<Field>,
    pub radio_capability: Option<Vec<u8>>,
    pub supports_s1_mode: bool,
    pub s1_capability: Option<Field>,
    /// The UE has been given the EPS NAS algorithms for the current security context.
    pub has_eps_algorithms: bool,
    pub departure: Option<Departure>,
    pub stored: Vec<StoredTransfer>,
    /// Those that have yet to be sent.
    pub test_commands: Vec<Message>,
    pub unconfirmed_test_commands: Vec<&'static Kind>,
    pub subscription: Option<Subscription>,
    /// By PDU session ID.
    pub routes: BTreeMap<u64, Route>,
    pub routes_created: u64,
    over_3gpp: AccessContext,
    over_non_3gpp: AccessContext,
}

#[derive(Default)]
pub(super) struct AccessContext {
    /// RM-REGISTERED.
    pub is_registered: bool,
    /// The AMF UE NGAP ID, in CM-CONNECTED.
    pub connection: Option<u64>,
    pub allowed_nssai: Vec<Slice>,
    /// The registration area.
    pub tac: Option<u64>,
}

/// A PDU session routing context (TS 24.501 5.4.5.2.3).
pub(super) struct Route {
    /// Tells it from an earlier one with the same PDU session ID.
    pub serial: u64,
    pub smf: NodeId,
    /// The URI of the SM context, once the SMF has created it.
    pub sm_context: Option<String>,
    pub dnn: String,
    pub slice: Slice,
    pub access: Access,
    /// Where the UE has asked to move it, until that succeeds or fails.
    pub target: Option<Access>,
    /// The SMF has accepted it as an MA PDU session.
    pub is_multi_access: bool,
    /// The other access of an MA PDU session, once it has had resources there.
    pub second_access: Option<Access>,
    /// Each EBI with its ARP priority level.
    pub ebis: BTreeMap<u64, u64>,
    /// A request for a new session under this ID, which waits for this one's release.
    pub successor: Option<Uplink>,
}

/// An S-NSSAI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slice {
    pub sst: u64,
    pub sd: Option<u64>,
}

impl UeContext {
    pub fn over(&self, access: Access) -> &AccessContext {
        if access == Access::Wlan { &self.over_non_3gpp } else { &self.over_3gpp }
    }

    pub fn over_mut(&mut self, access: Access) -> &mut AccessContext {
        if access == Access::Wlan { &mut self.over_non_3gpp } else { &mut self.over_3gpp }
    }

    pub fn sessions_over(&self, access: Access) -> Vec<u64> {
        let routes = self.routes.iter().filter(|(_, route)| route.is_over(access));
        routes.map(|(session, _)| *session).collect()
    }

    /// Whether a 5G-GUTI or 5G-S-TMSI is one that this AMF has given the UE.
    pub fn is_known_as(&self, identity: &Field) -> bool {
        identity.get(&nas5gs::PLMN).is_none_or(|plmn| plmn == plan::PLMN)
            && identity.get(&nas5gs::AMF_REGION_ID).is_none_or(|id| id == plan::AMF_REGION_ID)
            && identity.get(&nas5gs::AMF_SET_ID) == Some(plan::AMF_SET_ID)
            && identity.get(&nas5gs::AMF_POINTER) == Some(plan::AMF_POINTER)
            && identity.get(&nas5gs::TMSI).is_some_and(|tmsi| self.tmsis.contains(&tmsi))
    }
}

impl Route {
    pub fn is_over(&self, access: Access) -> bool {
        self.access == access || self.second_access == Some(access)
    }

    /// Gives up an access if the session has another. Whether it had.
    pub fn leave(&mut self, access: Access) -> bool {
        let Some(second) = self.second_access.take() else { return false };
        if self.access == access {
            self.access = second;
        }
        true
    }
}

impl Slice {
    /// TS 23.003 28.4.2: this SD means that there is none.
    const NO_SD: u64 = 0xff_ffff;

    pub fn new(sst: u64, sd: Option<u64>) -> Slice {
        Slice { sst, sd: sd.filter(|sd| *sd != Slice::NO_SD) }
    }

    pub fn from_nas(field: &Field) -> Option<Slice> {
        Some(Slice::new(field.get(&nas5gs::SST)?, field.get(&nas5gs::SD)))
    }

    pub fn from_sbi(field: &Field) -> Option<Slice> {
        Some(Slice::new(field.get(&sbi::SST)?, field.get(&sbi::SD)))
    }

    /// From a map's key: "1", or "1-0000ab" (TS 29.571 5.4.4.2).
    pub fn from_key(key: &str) -> Option<Slice> {
        let (sst, sd) = match key.split_once('-') {
            Some((sst, sd)) => (sst, Some(u64::from_str_radix(sd, 16).ok()?)),
            None => (key, None),
        };
        Some(Slice::new(sst.parse().ok()?, sd))
    }

    pub fn nas(self) -> Field {
        nas5gs::S_NSSAI.build().with(&nas5gs::SST, self.sst).maybe(&nas5gs::SD, self.sd)
    }

    pub fn ngap(self) -> Field {
        ngap::S_NSSAI.build().with(&ngap::SST, self.sst).maybe(&ngap::SD, self.sd)
    }

    pub fn sbi(self) -> Field {
        sbi::SNSSAI.build().with(&sbi::SST, self.sst).maybe(&sbi::SD, self.sd)
    }
}

impl fmt::Display for Slice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "SST {}", self.sst)?;
        self.sd.map_or(Ok(()), |sd| write!(f, " SD {sd:#08x}"))
    }
}

/// The AMF's own GUAMI, as the service-based interface writes it.
pub(super) fn guami() -> Field {
    let amf_id = plan::AMF_REGION_ID << 16 | plan::AMF_SET_ID << 6 | plan::AMF_POINTER;
    sbi::GUAMI.build().and(sbi::plmn_id(&sbi::PLMN_ID, plan::PLMN)).with(&sbi::AMF_ID, amf_id)
}

pub(super) fn access_type(access: Access) -> u64 {
    use sbi::access_type::*;
    if access == Access::Wlan { NON_3GPP_ACCESS } else { THREE_GPP_ACCESS }
}
