//! 128-EIA2 (TS 33.401, Annex B), which 5GS calls 128-NIA2.

use aes::Aes128Enc;
use cmac::{Cmac, Mac};

use super::{Key128, part};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Uplink = 0,
    Downlink = 1,
}

/// The MAC of a message. For NAS, `message` starts at the sequence number, and `bearer` is 0 in EPS,
/// 1 on 3GPP access to 5GS and 2 on non-3GPP access.
pub(crate) fn mac(
    key: &Key128,
    count: u32,
    bearer: u8,
    direction: Direction,
    message: &[u8],
) -> [u8; 4] {
    let mac = Cmac::<Aes128Enc>::new(key.into())
        .chain_update(count.to_be_bytes())
        .chain_update([bearer << 3 | (direction as u8) << 2, 0, 0, 0])
        .chain_update(message);
    part(&mac.finalize().into_bytes(), 0)
}
