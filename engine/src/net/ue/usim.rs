//! The USIM, which answers the challenges of 5G AKA, EPS AKA and EAP-AKA alike.

use crate::crypto::aka::{Refusal, Vector};
use crate::net::plan;

#[derive(Default)]
pub(super) struct Usim {
    highest_sqn: u64,
}

impl Usim {
    /// TS 33.102 6.3.3. A challenge passes only once, so the caller keeps its answer for a retransmission.
    pub fn authenticate(&mut self, rand: &[u8; 16], autn: &[u8; 16]) -> Result<Vector, Refusal> {
        let vector = plan::CREDENTIALS.check(rand, autn, self.highest_sqn)?;
        self.highest_sqn = vector.sqn;
        Ok(vector)
    }
}
