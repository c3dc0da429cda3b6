//! The keys that a UE takes with it to a new cell. Unconfirmed: the inputs of KeNB* are recalled
//! from Annex A of TS 33.401.

use super::Key256;
use super::integrity::{Direction, mac};
use super::kdf::{derive, truncate};

/// KeNB*, for the E-UTRA cell with this physical identity and carrier.
pub(crate) fn k_enb_star(key: &Key256, pci: u64, earfcn: u64) -> Key256 {
    derive(key, 0x13, &[&(pci as u16).to_be_bytes(), &(earfcn as u16).to_be_bytes()])
}

/// KNG-RAN*, for the NR cell with this physical identity and carrier (TS 33.501 A.11).
pub(crate) fn k_ng_ran_star(key: &Key256, pci: u64, arfcn: u64) -> Key256 {
    let [.., high, middle, low] = arfcn.to_be_bytes();
    derive(key, 0x70, &[&(pci as u16).to_be_bytes(), &[high, middle, low]])
}

/// shortMAC-I (TS 38.331 5.3.7.4): the low 16 bits of NIA2 over VarShortMAC-Input under KRRCint, with
/// COUNT, BEARER and DIRECTION all ones.
pub(crate) fn short_mac_i(k_gnb: &Key256, source_pci: u64, target_cell: u64, c_rnti: u64) -> u64 {
    const RRC_INTEGRITY: u8 = 4;
    const NIA2: u8 = 2;
    let key = truncate(&derive(k_gnb, 0x69, &[&[RRC_INTEGRITY], &[NIA2]]));
    // Fields of 10, 36 and 16 bits, padded to whole octets.
    let input = source_pci << 54 | target_cell << 18 | c_rnti << 2;
    let [.., high, low] = mac(&key, u32::MAX, 0x1f, Direction::Downlink, &input.to_be_bytes());
    u16::from_be_bytes([high, low]).into()
}
