//! Authentication and key agreement (TS 33.102), which 5G AKA, EPS AKA and EAP-AKA all build on.

use super::milenage::Milenage;
use super::{Key128, Key256, join, part, xor};

/// The AMF of a vector for EPS or 5GS: its separation bit is set (TS 33.401, TS 33.501).
pub(crate) const AMF_SEPARATED: [u8; 2] = [0x80, 0];

/// MAC-S is computed over an AMF of zeros, so that AUTS need not carry one.
const AMF_OF_AUTS: [u8; 2] = [0, 0];

/// What the USIM and the home network share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Credentials {
    pub(crate) k: Key128,
    pub(crate) opc: Key128,
}

/// One run of AKA. The home network makes it, and a USIM that accepts the challenge arrives at the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vector {
    pub(crate) rand: [u8; 16],
    pub(crate) autn: [u8; 16],
    /// XRES in the network, RES in the USIM.
    pub(crate) res: [u8; 8],
    pub(crate) ck: Key128,
    pub(crate) ik: Key128,
    pub(crate) sqn: u64,
}

/// Why a USIM refuses a challenge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    MacFailure,
    SynchFailure { auts: [u8; 14] },
}

impl Credentials {
    /// The home network's side. SQN has 48 bits; higher ones are dropped.
    pub(crate) fn vector(&self, rand: &[u8; 16], sqn: u64, amf: [u8; 2]) -> Vector {
        let milenage = self.milenage(rand);
        let sqn = sqn_octets(sqn);
        Vector {
            rand: *rand,
            autn: join(&[&xor(sqn, milenage.f5()), &amf, &milenage.f1(sqn, amf)]),
            res: milenage.f2(),
            ck: milenage.f3(),
            ik: milenage.f4(),
            sqn: sqn_number(sqn),
        }
    }

    /// The USIM's side. An SQN is fresh if it is above `highest_sqn`, the last that was accepted.
    pub(crate) fn check(
        &self,
        rand: &[u8; 16],
        autn: &[u8; 16],
        highest_sqn: u64,
    ) -> Result<Vector, Refusal> {
        let milenage = self.milenage(rand);
        let sqn = sqn_number(xor(part(autn, 0), milenage.f5()));
        let expected = self.vector(rand, sqn, part(autn, 6));
        if expected.autn != *autn {
            return Err(Refusal::MacFailure);
        }
        if sqn <= highest_sqn {
            return Err(Refusal::SynchFailure { auts: auts(&milenage, sqn_octets(highest_sqn)) });
        }
        Ok(expected)
    }

    /// The highest SQN that the USIM has accepted, or `None` if the MAC-S of AUTS is wrong.
    pub(crate) fn resynchronise(&self, rand: &[u8; 16], received: &[u8; 14]) -> Option<u64> {
        let milenage = self.milenage(rand);
        let sqn = xor(part(received, 0), milenage.f5_star());
        (auts(&milenage, sqn) == *received).then(|| sqn_number(sqn))
    }

    fn milenage(&self, rand: &[u8; 16]) -> Milenage {
        Milenage::new(&self.k, &self.opc, rand)
    }
}

impl Vector {
    /// Whether the separation bit is set. A UE refuses EPS AKA and 5G AKA without it.
    pub(crate) fn is_separated(&self) -> bool {
        self.autn[6] & AMF_SEPARATED[0] != 0
    }

    pub(super) fn ck_ik(&self) -> Key256 {
        join(&[&self.ck, &self.ik])
    }

    pub(super) fn sqn_xor_ak(&self) -> [u8; 6] {
        part(&self.autn, 0)
    }
}

fn auts(milenage: &Milenage, sqn: [u8; 6]) -> [u8; 14] {
    join(&[&xor(sqn, milenage.f5_star()), &milenage.f1_star(sqn, AMF_OF_AUTS)])
}

fn sqn_octets(sqn: u64) -> [u8; 6] {
    part(&sqn.to_be_bytes(), 2)
}

fn sqn_number(sqn: [u8; 6]) -> u64 {
    u64::from_be_bytes(join(&[&[0, 0], &sqn]))
}
