//! The key derivation function of TS 33.220, Annex B.

use super::{Key128, Key256, hmac_sha256, part};

/// The algorithm type distinguisher of a NAS integrity key, the same in EPS and 5GS.
const NAS_INTEGRITY: u8 = 2;

/// HMAC-SHA-256 over FC, then each parameter followed by its length.
pub(super) fn derive(key: &Key256, fc: u8, parameters: &[&[u8]]) -> Key256 {
    let mut input = vec![fc];
    for parameter in parameters {
        input.extend_from_slice(parameter);
        input.extend(u16::try_from(parameter.len()).unwrap_or(u16::MAX).to_be_bytes());
    }
    hmac_sha256(key, &[&input])
}

/// The 128 least significant bits.
pub(super) fn truncate(output: &Key256) -> Key128 {
    part(output, 16)
}

pub(super) fn nas_integrity_key(key: &Key256, fc: u8, algorithm: u8) -> Key128 {
    truncate(&derive(key, fc, &[&[NAS_INTEGRITY], &[algorithm]]))
}
