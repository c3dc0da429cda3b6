//! IKEv2 keys (RFC 7296) for one suite: Curve25519 (group 31), PRF_HMAC_SHA2_256,
//! AUTH_HMAC_SHA2_256_128 and ENCR_NULL.

use x25519_dalek::{X25519_BASEPOINT_BYTES, x25519};

use super::{Key256, hmac_sha256};

/// The key exchange data for a private key, which may be any 32 octets.
pub(crate) fn public_key(private: &Key256) -> [u8; 32] {
    x25519(*private, X25519_BASEPOINT_BYTES)
}

/// g^ir, or `None` if the peer's key exchange data is not 32 octets or is a point of small order.
pub(crate) fn shared_secret(private: &Key256, peer: &[u8]) -> Option<Key256> {
    Some(x25519(*private, peer.try_into().ok()?)).filter(|secret| *secret != [0; 32])
}

/// The keys of an IKE SA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Keys {
    pub(crate) initiator: SenderKeys,
    pub(crate) responder: SenderKeys,
}

/// The keys for what one end sends. The other end checks with the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SenderKeys {
    pub(crate) sk_a: Key256,
    pub(crate) sk_p: Key256,
}

impl Keys {
    /// Section 2.14. SK_ei and SK_er are empty with ENCR_NULL, and no child SA needs keys from SK_d.
    pub(crate) fn derive(
        secret: &Key256,
        nonce_i: &[u8],
        nonce_r: &[u8],
        spi_i: u64,
        spi_r: u64,
    ) -> Self {
        let nonces = [nonce_i, nonce_r].concat();
        let skeyseed: Key256 = hmac_sha256(&nonces, &[secret]);
        let seed = [&nonces[..], &spi_i.to_be_bytes(), &spi_r.to_be_bytes()].concat();
        let [_sk_d, sk_ai, sk_ar, sk_pi, sk_pr] = prf_plus(&skeyseed, &seed);
        Self {
            initiator: SenderKeys { sk_a: sk_ai, sk_p: sk_pi },
            responder: SenderKeys { sk_a: sk_ar, sk_p: sk_pr },
        }
    }
}

impl SenderKeys {
    /// The integrity checksum of a message, from its header to the end of the pad length.
    pub(crate) fn checksum(&self, message: &[u8]) -> [u8; 16] {
        hmac_sha256(&self.sk_a, &[message])
    }

    /// The data of an AUTH payload for a shared key, such as the MSK or KN3IWF (section 2.15).
    /// `sa_init` is the IKE_SA_INIT message that this end sent, and `identity` is its ID payload
    /// without the generic header.
    pub(crate) fn auth(
        &self,
        shared_key: &[u8],
        sa_init: &[u8],
        peer_nonce: &[u8],
        identity: &[u8],
    ) -> [u8; 32] {
        let key: Key256 = hmac_sha256(shared_key, &[b"Key Pad for IKEv2"]);
        let maced_identity: Key256 = hmac_sha256(&self.sk_p, &[identity]);
        hmac_sha256(&key, &[sa_init, peer_nonce, &maced_identity])
    }
}

/// The first five blocks of prf+ (section 2.13).
fn prf_plus(key: &Key256, seed: &[u8]) -> [Key256; 5] {
    let mut previous = Vec::new();
    [1, 2, 3, 4, 5].map(|counter| {
        let block: Key256 = hmac_sha256(key, &[&previous, seed, &[counter]]);
        previous = block.to_vec();
        block
    })
}
