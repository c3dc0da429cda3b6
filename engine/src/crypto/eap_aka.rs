//! The keys and the message authentication code of EAP-AKA (RFC 4187).

use hmac::Hmac;
use sha1::{Digest, Sha1};

use super::{Key128, join, part};

const SHA1_INITIAL_STATE: [u32; 5] =
    [0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476, 0xc3d2_e1f0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Keys {
    pub(crate) k_aut: Key128,
    /// The shared key of the AUTH payloads that end IKE_AUTH.
    pub(crate) msk: [u8; 64],
}

impl Keys {
    /// Section 7. `identity` is the NAI that the peer last sent.
    pub(crate) fn derive(identity: &[u8], ck: &Key128, ik: &Key128) -> Self {
        Self::expand(master_key(identity, ck, ik))
    }

    /// The generator's output is K_encr, K_aut, MSK and EMSK, in this order.
    pub(super) fn expand(master_key: [u8; 20]) -> Self {
        let mut xkey = master_key;
        let output: Vec<u8> = (0..5).flat_map(|_| fips_186_2_step(&mut xkey)).collect();
        Self { k_aut: part(&output, 16), msk: part(&output, 32) }
    }

    /// The value of AT_MAC, over a whole EAP packet in which that value is zeros.
    pub(crate) fn mac(&self, packet: &[u8]) -> [u8; 16] {
        super::hmac::<Hmac<Sha1>, 16>(&self.k_aut, &[packet])
    }
}

fn master_key(identity: &[u8], ck: &Key128, ik: &Key128) -> [u8; 20] {
    Sha1::new().chain_update(identity).chain_update(ik).chain_update(ck).finalize().into()
}

/// w = G(t, XKEY), then XKEY = (1 + XKEY + w) mod 2^160 (Appendix A). G is SHA-1 without its padding.
fn fips_186_2_step(xkey: &mut [u8; 20]) -> [u8; 20] {
    let mut state = SHA1_INITIAL_STATE;
    let block: [u8; 64] = join(&[xkey, &[0; 44]]);
    sha1::compress(&mut state, &[block.into()]);
    let w: [u8; 20] = join(&[state.map(u32::to_be_bytes).as_flattened()]);
    let mut carry = 1_u8;
    for (octet, added) in xkey.iter_mut().zip(w).rev() {
        [carry, *octet] = (u16::from(*octet) + u16::from(added) + u16::from(carry)).to_be_bytes();
    }
    w
}
