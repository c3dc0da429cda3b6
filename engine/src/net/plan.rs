//! The one network and the one subscriber that every flow shares. Each node is configured from here,
//! as an operator would configure real ones. What varies by flow is in [`super::Setup`].

use std::net::{Ipv4Addr, Ipv6Addr};

use crate::crypto::aka::Credentials;
use crate::sim::CellId;

/// The test PLMN, as `plmn` IEs write it.
pub(crate) const PLMN: &str = "001-01";
pub(crate) const MCC: &str = "001";
pub(crate) const MNC: &str = "01";
/// TS 24.501 9.12.1.
pub(crate) const SERVING_NETWORK_NAME: &str = "5G:mnc001.mcc001.3gppnetwork.org";
/// TS 23.003 19.2.
pub(crate) const EPC_REALM: &str = "epc.mnc001.mcc001.3gppnetwork.org";
/// TS 23.003 13.2.
pub(crate) const IMS_DOMAIN: &str = "ims.mnc001.mcc001.3gppnetwork.org";
/// The name under which the SMF+PGW-C registers, and by which an MME or ePDG finds it again.
pub(crate) const PGW_FQDN: &str = "topon.s5s8.pgw1.node.epc.mnc001.mcc001.3gppnetwork.org";

/// Tracking area codes.
pub(crate) const TAC_NR: u64 = 1;
pub(crate) const TAC_EUTRA: u64 = 2;
pub(crate) const TAC_NON_3GPP: u64 = 3;

pub(crate) const AMF_REGION_ID: u64 = 2;
pub(crate) const AMF_SET_ID: u64 = 1;
pub(crate) const AMF_POINTER: u64 = 1;
/// Its top bit is set, which tells an MME's own GUTI from one mapped from a LAI (TS 23.003 2.8.2.2.2).
pub(crate) const MME_GROUP_ID: u64 = 0x8001;
pub(crate) const MME_CODE: u64 = 1;
pub(crate) const GNB_ID: u64 = 1;
pub(crate) const ENB_ID: u64 = 1;

/// The slice that every data network is in: eMBB (TS 23.501 5.15.2.2).
pub(crate) const SST: u64 = 1;

/// What the PCO and IKEv2's configuration payload hand out.
pub(crate) const DNS_V4: Ipv4Addr = Ipv4Addr::new(198, 51, 100, 53);
pub(crate) const DNS_V6: Ipv6Addr = Ipv6Addr::new(0x2001, 0xdb8, 0xfffe, 0, 0, 0, 0, 0x53);
pub(crate) const P_CSCF_V6: Ipv6Addr = Ipv6Addr::new(0x2001, 0xdb8, 0xfffe, 0, 0, 0, 0, 0x5060);

pub(crate) const IMSI: &str = "001010123456789";
pub(crate) const MSIN: &str = "0123456789";
pub(crate) const SUPI: &str = "imsi-001010123456789";
pub(crate) const MSISDN: &str = "15550100";
pub(crate) const IMEISV: &str = "0010100000000101";
/// K and OPc of TS 35.208's first test set, on the USIM and in the UDM.
pub(crate) const CREDENTIALS: Credentials = Credentials {
    k: 0x465b_5ce8_b199_b49f_aa5f_0a2e_e238_a6bc_u128.to_be_bytes(),
    opc: 0xcd63_cb71_954a_9f4e_48a5_994e_37a0_2baf_u128.to_be_bytes(),
};

/// A data network that the subscriber may use. Its DNN is its APN too.
pub(crate) struct DataNetwork {
    pub name: &'static str,
    /// The 5QI, and the QCI, of its default flow.
    pub default_5qi: u64,
    pub arp_priority: u64,
    pub ambr_kbps: u64,
}

/// The first is the default.
pub(crate) static DATA_NETWORKS: [DataNetwork; 3] = [
    DataNetwork { name: "internet", default_5qi: 9, arp_priority: 8, ambr_kbps: 100_000 },
    DataNetwork { name: "ims", default_5qi: 5, arp_priority: 7, ambr_kbps: 2_000 },
    DataNetwork { name: "enterprise", default_5qi: 8, arp_priority: 8, ambr_kbps: 50_000 },
];
pub(crate) const UE_AMBR_KBPS: u64 = 200_000;

pub(crate) fn data_network(name: &str) -> Option<&'static DataNetwork> {
    DATA_NETWORKS.iter().find(|network| network.name.eq_ignore_ascii_case(name))
}

/// Whether a standardised 5QI or QCI has a guaranteed bit rate (TS 23.501 Table 5.7.4-1).
pub(crate) fn is_guaranteed(class: u64) -> bool {
    matches!(class, 1..=4 | 65..=67 | 71..=76 | 82..=90)
}

/// The 36-bit NR cell identity: a 24-bit gNB ID, then the cell's number.
pub(crate) fn nr_cell_identity(cell: CellId) -> u64 {
    GNB_ID << 12 | physical_cell_id(cell)
}

/// The 28-bit E-UTRA cell identity: a 20-bit eNB ID, then the cell's number.
pub(crate) fn eutra_cell_identity(cell: CellId) -> u64 {
    ENB_ID << 8 | physical_cell_id(cell)
}

pub(crate) fn physical_cell_id(cell: CellId) -> u64 {
    cell as u64 + 1
}
