//! The 5GS key hierarchy (TS 33.501, Annex A).
//!
//! `network` is the serving network name, such as `5G:mnc001.mcc001.3gppnetwork.org`.

use sha2::{Digest, Sha256};

use super::aka::Vector;
use super::kdf::{self, derive, truncate};
use super::{Key128, Key256};

/// A.2.
pub(crate) fn k_ausf(vector: &Vector, network: &str) -> Key256 {
    derive(&vector.ck_ik(), 0x6a, &[network.as_bytes(), &vector.sqn_xor_ak()])
}

/// RES* and XRES* (A.4).
pub(crate) fn res_star(vector: &Vector, network: &str) -> [u8; 16] {
    truncate(&derive(&vector.ck_ik(), 0x6b, &[network.as_bytes(), &vector.rand, &vector.res]))
}

/// HRES* and HXRES* (A.5).
pub(crate) fn hres_star(rand: &[u8; 16], res_star: &[u8]) -> [u8; 16] {
    truncate(&Sha256::new().chain_update(rand).chain_update(res_star).finalize().into())
}

/// A.6.
pub(crate) fn k_seaf(k_ausf: &Key256, network: &str) -> Key256 {
    derive(k_ausf, 0x6c, &[network.as_bytes()])
}

/// A.7. `imsi` is the digits of the SUPI, without `imsi-`.
pub(crate) fn k_amf(k_seaf: &Key256, imsi: &str, abba: &[u8]) -> Key256 {
    derive(k_seaf, 0x6d, &[imsi.as_bytes(), abba])
}

/// KNASint (A.8). `algorithm` is 2 for 128-NIA2.
pub(crate) fn k_nas_int(k_amf: &Key256, algorithm: u8) -> Key128 {
    kdf::nas_integrity_key(k_amf, 0x69, algorithm)
}

/// A.9, for 3GPP access.
pub(crate) fn k_gnb(k_amf: &Key256, uplink_count: u32) -> Key256 {
    derive(k_amf, 0x6e, &[&uplink_count.to_be_bytes(), &[1]])
}

/// A.9, for non-3GPP access.
pub(crate) fn k_n3iwf(k_amf: &Key256, uplink_count: u32) -> Key256 {
    derive(k_amf, 0x6e, &[&uplink_count.to_be_bytes(), &[2]])
}

/// KASME' for idle mode mobility to EPS (A.14.1).
pub(crate) fn k_asme_for_idle_mobility(k_amf: &Key256, uplink_count: u32) -> Key256 {
    derive(k_amf, 0x73, &[&uplink_count.to_be_bytes()])
}

/// KASME' for a handover to EPS (A.14.2).
pub(crate) fn k_asme_for_handover(k_amf: &Key256, downlink_count: u32) -> Key256 {
    derive(k_amf, 0x74, &[&downlink_count.to_be_bytes()])
}
