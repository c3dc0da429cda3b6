//! Authentication and key derivation: pure functions that never panic.
//!
//! Ciphering is the null algorithm on every link, so nothing here encrypts. The keys protect test
//! credentials only, and comparisons are not constant-time.

pub(crate) mod aka;
pub(crate) mod eap_aka;
pub(crate) mod eps;
pub(crate) mod fivegs;
pub(crate) mod ikev2;
pub(crate) mod integrity;
mod kdf;
mod milenage;
pub(crate) mod radio;
#[cfg(test)]
mod tests;

pub(crate) type Key128 = [u8; 16];
pub(crate) type Key256 = [u8; 32];

/// The first `N` octets of the parts, joined. Every caller supplies at least `N`.
fn join<const N: usize>(parts: &[&[u8]]) -> [u8; N] {
    let mut octets = parts.iter().copied().flatten();
    std::array::from_fn(|_| octets.next().copied().unwrap_or_default())
}

/// The `N` octets from `start` on.
fn part<const N: usize>(octets: &[u8], start: usize) -> [u8; N] {
    join(&[octets.get(start..).unwrap_or_default()])
}

fn xor<const N: usize>(mut left: [u8; N], right: [u8; N]) -> [u8; N] {
    left.iter_mut().zip(right).for_each(|(octet, other)| *octet ^= other);
    left
}

/// The HMAC of the parts, joined, cut to `N` octets.
fn hmac<M: hmac::Mac + hmac::digest::KeyInit, const N: usize>(
    key: &[u8],
    parts: &[&[u8]],
) -> [u8; N] {
    // HMAC takes a key of any length, so the error cannot occur.
    <M as hmac::Mac>::new_from_slice(key).map_or([0; N], |mut mac| {
        parts.iter().for_each(|part| mac.update(part));
        join(&[&mac.finalize().into_bytes()])
    })
}

fn hmac_sha256<const N: usize>(key: &[u8], parts: &[&[u8]]) -> [u8; N] {
    hmac::<hmac::Hmac<sha2::Sha256>, N>(key, parts)
}
