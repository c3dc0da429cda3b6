//! What the AMF and the MME must write and read alike on N26.

use handover_wire::Field;
use handover_wire::gtpv2::*;
use handover_wire::nas::capability::UE_NETWORK_CAPABILITY;
use handover_wire::nas::eps_qos::BitRates;
use handover_wire::naseps::Guti;
use handover_wire::ngap::radio_network_cause as ng;
use handover_wire::s1ap::radio_network_cause as s1;

use crate::crypto::Key256;
use crate::net::nas_security::{Counts, NasSecurity, Side};
use crate::net::plan;
use crate::sim::Access;

/// The mobility management context of a UE, in EPS terms (TS 29.274 8.38).
pub(crate) struct MmContext {
    pub security: NasSecurity,
    /// NH and its NCC, in a handover.
    pub next_hop: Option<(Key256, u64)>,
    /// The UE network capability.
    pub capability: Option<Field>,
    pub imeisv: Option<String>,
    pub subscribed_ambr: Option<BitRates>,
}

impl MmContext {
    pub fn field(&self) -> Field {
        let security = &self.security;
        MM_CONTEXT
            .build()
            .with(&KSI_ASME, security.ksi)
            .with(&NAS_INTEGRITY, nas_integrity::EIA2)
            .with(&NAS_CIPHER, nas_cipher::NONE)
            .with(&NAS_DOWNLINK_COUNT, security.counts(Access::Eutra).downlink.into())
            .with(&NAS_UPLINK_COUNT, security.last_uplink_count(Access::Eutra).into())
            .with(&K_ASME, &security.key)
            .maybe(&NH, self.next_hop.as_ref().map(|(key, _)| key.as_slice()))
            .maybe(&NCC, self.next_hop.map(|(_, count)| count))
            .maybe(&SUBSCRIBED_UE_AMBR_UPLINK, self.subscribed_ambr.map(|ambr| ambr.uplink))
            .maybe(&SUBSCRIBED_UE_AMBR_DOWNLINK, self.subscribed_ambr.map(|ambr| ambr.downlink))
            .and_all(self.capability.as_ref().map(|ie| super::relayed(ie, &UE_NETWORK_CAPABILITY)))
            .maybe(&CONTEXT_MEI, self.imeisv.as_deref())
            .with(&SECURITY_CONTEXT_TYPE, security_context_type::MAPPED)
    }

    /// From a message. `None` unless it has one whose algorithms are those that this network runs.
    pub fn read(message: &Field) -> Option<Self> {
        let ie = message.find(&MM_CONTEXT).filter(|ie| {
            ie.get(&NAS_INTEGRITY) == Some(nas_integrity::EIA2)
                && ie.get(&NAS_CIPHER) == Some(nas_cipher::NONE)
        })?;
        let key = |part| Key256::try_from(ie.get::<Vec<u8>>(part)?).ok();
        let counts = Counts {
            uplink: ie.get(&NAS_UPLINK_COUNT)? as u32 + 1,
            downlink: ie.get(&NAS_DOWNLINK_COUNT)? as u32,
        };
        let ambr = ie.get(&SUBSCRIBED_UE_AMBR_UPLINK).zip(ie.get(&SUBSCRIBED_UE_AMBR_DOWNLINK));
        Some(MmContext {
            security: NasSecurity::mapped(Side::Network, ie.get(&KSI_ASME)?, key(&K_ASME)?, counts),
            next_hop: key(&NH).zip(ie.get(&NCC)),
            capability: ie.find(&UE_NETWORK_CAPABILITY).cloned(),
            imeisv: ie.get(&CONTEXT_MEI).filter(|digits| !digits.is_empty()),
            subscribed_ambr: ambr.map(|(uplink, downlink)| BitRates { uplink, downlink }),
        })
    }
}

/// Whether a GUTI is mapped from a 5G-GUTI of the AMF, whose ID then fills the MME group ID and the
/// MME code (TS 23.003 2.10.2).
pub(crate) fn names_amf(guti: &Guti) -> bool {
    let mme_id = u64::from(guti.mme_group_id) << 8 | u64::from(guti.mme_code);
    guti.plmn == plan::PLMN
        && mme_id == plan::AMF_REGION_ID << 16 | plan::AMF_SET_ID << 6 | plan::AMF_POINTER
}

/// The S1AP cause of a handover to EPS, from the gNB's radio network cause (TS 29.010 Table 7.2.3).
pub(crate) fn handover_cause(at_source: Option<u64>) -> u64 {
    match at_source {
        Some(ng::HANDOVER_DESIRABLE_FOR_RADIO_REASON) => s1::HANDOVER_DESIRABLE_FOR_RADIO_REASON,
        Some(ng::TIME_CRITICAL_HANDOVER) => s1::TIME_CRITICAL_HANDOVER,
        Some(ng::REDUCE_LOAD_IN_SERVING_CELL) => s1::REDUCE_LOAD_IN_SERVING_CELL,
        // The table says "Resource Optimized Relocation", which S1AP has only under this name.
        _ => s1::RESOURCE_OPTIMISATION_HANDOVER,
    }
}

/// The NGAP cause of a failed preparation, from the target's radio network cause (TS 29.010 Table 7.2.4).
pub(crate) fn failure_cause(at_target: Option<u64>) -> u64 {
    match at_target {
        Some(s1::NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL) => {
            ng::NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL
        }
        Some(s1::ENCRYPTION_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED) => {
            ng::ENCRYPTION_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED
        }
        Some(s1::INSUFFICIENT_UE_CAPABILITIES) => ng::INSUFFICIENT_UE_CAPABILITIES,
        _ => ng::HO_FAILURE_IN_TARGET_5GC_NGRAN_NODE_OR_TARGET_SYSTEM,
    }
}
