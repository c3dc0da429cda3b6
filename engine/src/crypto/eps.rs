//! The EPS key hierarchy (TS 33.401, Annex A).

use super::aka::Vector;
use super::kdf::{self, derive};
use super::{Key128, Key256};

/// A.2. `plmn` is the serving network's PLMN identity as NAS encodes it.
pub(crate) fn k_asme(vector: &Vector, plmn: &[u8; 3]) -> Key256 {
    derive(&vector.ck_ik(), 0x10, &[plmn, &vector.sqn_xor_ak()])
}

/// A.3. A handover from 5GS uses the count `u32::MAX` (TS 33.501 8.3.2).
pub(crate) fn k_enb(k_asme: &Key256, uplink_count: u32) -> Key256 {
    derive(k_asme, 0x11, &[&uplink_count.to_be_bytes()])
}

/// NH (A.4). `previous` is the initial KeNB for the first hop, and then the last NH.
pub(crate) fn next_hop(k_asme: &Key256, previous: &Key256) -> Key256 {
    derive(k_asme, 0x12, &[previous])
}

/// KNASint (A.7). `algorithm` is 2 for 128-EIA2.
pub(crate) fn k_nas_int(k_asme: &Key256, algorithm: u8) -> Key128 {
    kdf::nas_integrity_key(k_asme, 0x15, algorithm)
}
