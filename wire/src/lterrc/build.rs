//! Radio configuration that a message needs and no procedure looks at. Its values are a plausible
//! choice, and not the defaults of TS 36.508.

use super::*;
use crate::rrc::common::PRIORITY;
use crate::tree::{Field, Message};

/// Logical channels 1 and 2 belong to the SRBs.
const LAST_SRB: u64 = 2;

/// SRB1 or SRB2 in its default configuration.
pub fn srb(id: u64) -> Field {
    SRB_TO_ADD_MOD
        .build()
        .with(&SRB_IDENTITY, id)
        .and(SRB_RLC_CONFIG.build())
        .and(SRB_CHANNEL_CONFIG.build())
}

/// A data radio bearer to set up. `id` is from 1 to 8, since it also gives the logical channel.
pub fn drb(id: u64, eps_bearer: u64, mode: RlcMode) -> Field {
    let pdcp_and_rlc = match mode {
        RlcMode::Acknowledged => [&PDCP_OVER_AM, &AM],
        RlcMode::Unacknowledged => [&PDCP_OVER_UM, &UM],
    };
    DRB_TO_ADD_MOD
        .build()
        .with(&EPS_BEARER_IDENTITY, eps_bearer)
        .with(&DRB_IDENTITY, id)
        .and(DISCARD_TIMER.build())
        .and_all(pdcp_and_rlc.map(|ie| ie.build()))
        .with(&LOGICAL_CHANNEL_IDENTITY, id.saturating_add(LAST_SRB))
        .with(&PRIORITY, mode.priority())
}

/// The SIB1 of a cell with one PLMN, written "001-01", that broadcasts SIB2 and no other.
pub fn sib1(plmn: &str, tracking_area_code: u64, cell_identity: u64) -> Message {
    SIB1.build()
        .and(plmn_identity(plmn))
        .with(&TRACKING_AREA_CODE, tracking_area_code)
        .with(&CELL_IDENTITY, cell_identity)
        .and(SCHEDULING_INFO.build())
}

/// A SystemInformation message with SIB2.
pub fn sib2(voice_service_cause: bool) -> Message {
    SYSTEM_INFORMATION
        .build()
        .and(SIB2.build())
        .and_all(voice_service_cause.then(|| VOICE_SERVICE_CAUSE_INDICATION.build()))
}

/// The UE-EUTRA-Capability of a UE with one band.
pub fn eutra_capability(band: u64) -> Message {
    UE_EUTRA_CAPABILITY.build().with(&BAND_EUTRA, band).and(INTER_FREQ_BAND_INFO.build())
}

/// What the target eNB decides for a handover from NR to EPC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HandoverFromNr {
    pub phys_cell_id: u64,
    pub earfcn: u64,
    pub c_rnti: u64,
    pub ciphering: u64,
    pub integrity: u64,
    pub next_hop_chaining_count: u64,
}

impl HandoverFromNr {
    /// The RRCConnectionReconfiguration, with both SRBs. The caller adds each [`drb`].
    /// fullConfig-r9 is mandatory from NR to EPC (TS 36.331 6.2.2, condition HO-Reestab).
    pub fn reconfiguration(&self) -> Message {
        let mobility = MOBILITY_CONTROL_INFO
            .build()
            .with(&TARGET_PHYS_CELL_ID, self.phys_cell_id)
            .with(&DL_CARRIER_FREQ, self.earfcn)
            .and(CARRIER_BANDWIDTH.build())
            .and(ADDITIONAL_SPECTRUM_EMISSION.build())
            .with(&NEW_UE_IDENTITY, self.c_rnti)
            .and_all(OPTIONAL_IN_A_HANDOVER.map(|ie| ie.build()));
        let security = SECURITY_CONFIG_HO
            .build()
            .with(&CIPHERING_ALGORITHM, self.ciphering)
            .with(&INTEGRITY_PROT_ALGORITHM, self.integrity)
            .with(&NEXT_HOP_CHAINING_COUNT, self.next_hop_chaining_count);
        RRC_CONNECTION_RECONFIGURATION
            .build()
            .and_all([mobility, srb(1), srb(2), security])
            .and_all([
                MAC_MAIN_CONFIG.build(),
                PHYSICAL_CONFIG_DEDICATED.build(),
                FULL_CONFIG.build(),
            ])
    }
}
