//! NR RRC and LTE RRC as two spellings of one protocol, for the base stations and the UE.

use handover_wire::nrrrc::RlcMode;
use handover_wire::{Ie, Kind, lterrc, nrrrc};

use super::Qos;
use crate::sim::{Access, NodeId};

/// The one carrier of all E-UTRA cells, in band 1, and that of all NR cells, in band n78.
pub(crate) const EARFCN: u64 = 300;
pub(crate) const NR_ARFCN: u64 = 632_640;
/// Random access is not modelled, so the one UE has this C-RNTI in every cell.
pub(crate) const C_RNTI: u64 = 0x4601;

pub(crate) struct Uu {
    pub access: Access,
    pub station: NodeId,
    pub document: &'static str,

    pub sib1: &'static Kind,
    pub paging: &'static Kind,
    pub setup_request: &'static Kind,
    pub setup: &'static Kind,
    pub reject: &'static Kind,
    pub setup_complete: &'static Kind,
    pub downlink_transfer: &'static Kind,
    pub uplink_transfer: &'static Kind,
    pub security_command: &'static Kind,
    pub security_complete: &'static Kind,
    pub security_failure: &'static Kind,
    pub capability_enquiry: &'static Kind,
    pub capability_information: &'static Kind,
    pub reconfiguration: &'static Kind,
    pub reconfiguration_complete: &'static Kind,
    pub release: &'static Kind,

    pub nas: &'static Ie<Vec<u8>>,
    pub tracking_area_code: &'static Ie<u64>,
    pub cell_identity: &'static Ie<u64>,
    pub q_rx_lev_min: &'static Ie<i64>,
    pub selected_plmn: &'static Ie<u64>,
    pub ciphering: &'static Ie<u64>,
    pub integrity: &'static Ie<u64>,
}

pub(crate) static NR: Uu = Uu {
    access: Access::Nr,
    station: NodeId::Gnb,
    document: "TS 38.331",
    sib1: &nrrrc::SIB1,
    paging: &nrrrc::PAGING,
    setup_request: &nrrrc::RRC_SETUP_REQUEST,
    setup: &nrrrc::RRC_SETUP,
    reject: &nrrrc::RRC_REJECT,
    setup_complete: &nrrrc::RRC_SETUP_COMPLETE,
    downlink_transfer: &nrrrc::DL_INFORMATION_TRANSFER,
    uplink_transfer: &nrrrc::UL_INFORMATION_TRANSFER,
    security_command: &nrrrc::SECURITY_MODE_COMMAND,
    security_complete: &nrrrc::SECURITY_MODE_COMPLETE,
    security_failure: &nrrrc::SECURITY_MODE_FAILURE,
    capability_enquiry: &nrrrc::UE_CAPABILITY_ENQUIRY,
    capability_information: &nrrrc::UE_CAPABILITY_INFORMATION,
    reconfiguration: &nrrrc::RRC_RECONFIGURATION,
    reconfiguration_complete: &nrrrc::RRC_RECONFIGURATION_COMPLETE,
    release: &nrrrc::RRC_RELEASE,
    nas: &nrrrc::DEDICATED_NAS_MESSAGE,
    tracking_area_code: &nrrrc::TRACKING_AREA_CODE,
    cell_identity: &nrrrc::CELL_IDENTITY,
    q_rx_lev_min: &nrrrc::Q_RX_LEV_MIN,
    selected_plmn: &nrrrc::SELECTED_PLMN_IDENTITY,
    ciphering: &nrrrc::CIPHERING_ALGORITHM,
    integrity: &nrrrc::INTEGRITY_PROT_ALGORITHM,
};

pub(crate) static LTE: Uu = Uu {
    access: Access::Eutra,
    station: NodeId::Enb,
    document: "TS 36.331",
    sib1: &lterrc::SIB1,
    paging: &lterrc::PAGING,
    setup_request: &lterrc::RRC_CONNECTION_REQUEST,
    setup: &lterrc::RRC_CONNECTION_SETUP,
    reject: &lterrc::RRC_CONNECTION_REJECT,
    setup_complete: &lterrc::RRC_CONNECTION_SETUP_COMPLETE,
    downlink_transfer: &lterrc::DL_INFORMATION_TRANSFER,
    uplink_transfer: &lterrc::UL_INFORMATION_TRANSFER,
    security_command: &lterrc::SECURITY_MODE_COMMAND,
    security_complete: &lterrc::SECURITY_MODE_COMPLETE,
    security_failure: &lterrc::SECURITY_MODE_FAILURE,
    capability_enquiry: &lterrc::UE_CAPABILITY_ENQUIRY,
    capability_information: &lterrc::UE_CAPABILITY_INFORMATION,
    reconfiguration: &lterrc::RRC_CONNECTION_RECONFIGURATION,
    reconfiguration_complete: &lterrc::RRC_CONNECTION_RECONFIGURATION_COMPLETE,
    release: &lterrc::RRC_CONNECTION_RELEASE,
    nas: &lterrc::DEDICATED_INFO_NAS,
    tracking_area_code: &lterrc::TRACKING_AREA_CODE,
    cell_identity: &lterrc::CELL_IDENTITY,
    q_rx_lev_min: &lterrc::Q_RX_LEV_MIN,
    selected_plmn: &lterrc::SELECTED_PLMN_IDENTITY,
    ciphering: &lterrc::CIPHERING_ALGORITHM,
    integrity: &lterrc::INTEGRITY_PROT_ALGORITHM,
};

impl Uu {
    /// The one pair that is modelled, numbered alike in both: null ciphering, and AES for integrity.
    pub const CIPHERING: u64 = nrrrc::ciphering_algorithm::NEA0;
    pub const INTEGRITY: u64 = nrrrc::integrity_algorithm::NIA2;

    /// That pair, as the IEs spell it.
    pub fn algorithms(&self) -> String {
        let (ciphering, integrity) =
            (self.ciphering.of(Uu::CIPHERING), self.integrity.of(Uu::INTEGRITY));
        format!("{} and {}", ciphering.literal(), integrity.literal())
    }
}

impl Qos {
    /// Modelling choice: what has a guaranteed rate is real-time traffic, not worth sending again.
    pub fn rlc_mode(&self) -> RlcMode {
        if self.is_gbr() { RlcMode::Unacknowledged } else { RlcMode::Acknowledged }
    }
}
