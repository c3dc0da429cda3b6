//! The Milenage functions f1 to f5* (TS 35.206), with the default constants.

use aes::Aes128Enc;
use aes::cipher::{BlockEncrypt, KeyInit};

use super::{Key128, join, part, xor};

/// The functions for one subscriber and one RAND.
pub(super) struct Milenage {
    cipher: Aes128Enc,
    opc: u128,
    temp: u128,
}

impl Milenage {
    pub(super) fn new(k: &Key128, opc: &Key128, rand: &[u8; 16]) -> Self {
        let cipher = Aes128Enc::new(k.into());
        let temp = encrypt(&cipher, u128::from_be_bytes(xor(*rand, *opc)));
        Self { cipher, opc: u128::from_be_bytes(*opc), temp }
    }

    /// MAC-A.
    pub(super) fn f1(&self, sqn: [u8; 6], amf: [u8; 2]) -> [u8; 8] {
        part(&self.out1(sqn, amf), 0)
    }

    /// MAC-S.
    pub(super) fn f1_star(&self, sqn: [u8; 6], amf: [u8; 2]) -> [u8; 8] {
        part(&self.out1(sqn, amf), 8)
    }

    /// RES.
    pub(super) fn f2(&self) -> [u8; 8] {
        part(&self.out(0, 1), 8)
    }

    /// CK.
    pub(super) fn f3(&self) -> Key128 {
        self.out(32, 2)
    }

    /// IK.
    pub(super) fn f4(&self) -> Key128 {
        self.out(64, 4)
    }

    /// AK.
    pub(super) fn f5(&self) -> [u8; 6] {
        part(&self.out(0, 1), 0)
    }

    /// AK for re-synchronisation.
    pub(super) fn f5_star(&self) -> [u8; 6] {
        part(&self.out(96, 8), 0)
    }

    fn out1(&self, sqn: [u8; 6], amf: [u8; 2]) -> [u8; 16] {
        let in1 = u128::from_be_bytes(join(&[&sqn, &amf, &sqn, &amf]));
        self.finish(self.temp ^ (in1 ^ self.opc).rotate_left(64))
    }

    fn out(&self, rotation: u32, constant: u128) -> [u8; 16] {
        self.finish((self.temp ^ self.opc).rotate_left(rotation) ^ constant)
    }

    fn finish(&self, block: u128) -> [u8; 16] {
        (encrypt(&self.cipher, block) ^ self.opc).to_be_bytes()
    }
}

fn encrypt(cipher: &Aes128Enc, block: u128) -> u128 {
    let mut block = block.to_be_bytes().into();
    cipher.encrypt_block(&mut block);
    u128::from_be_bytes(block.into())
}
