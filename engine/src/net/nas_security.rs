//! A NAS security context, as the UE, the AMF and the MME each hold one (TS 24.501 4.4, TS 24.301 4.4).
//!
//! Integrity is 128-NIA2 or 128-EIA2, and ciphering is the null algorithm.

use std::fmt;

use handover_wire::Message;
use handover_wire::nas::{MESSAGE_AUTHENTICATION_CODE, SEQUENCE_NUMBER};
use handover_wire::naseps::{KSI, SERVICE_REQUEST, SHORT_MAC, SHORT_SEQUENCE_NUMBER};

use crate::crypto::integrity::{Direction, mac};
use crate::crypto::{Key128, Key256, eps, fivegs};
use crate::sim::{Access, Context, Node};

/// 128-NIA2 and 128-EIA2, as the selected NAS security algorithms number them.
pub(crate) const INTEGRITY_ALGORITHM: u8 = 2;
const MAC_LENGTH: usize = 4;
/// The part of the NAS COUNT that a SERVICE REQUEST of EPS carries.
const SHORT_SEQUENCE: u32 = 0x1f;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Ue,
    Network,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum System {
    FiveGs,
    Eps,
}

/// Why a received message cannot be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Untrusted {
    Unprotected,
    WrongMac,
    Replayed,
}

/// The NAS COUNT of the next message in each direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub uplink: u32,
    pub downlink: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct NasSecurity {
    /// ngKSI or eKSI.
    pub ksi: u64,
    /// KAMF or KASME.
    pub key: Key256,
    /// Whether it is an EPS context that was made from a 5G one.
    pub is_mapped: bool,
    system: System,
    side: Side,
    integrity_key: Key128,
    over_3gpp: Counts,
    over_non_3gpp: Counts,
}

impl NasSecurity {
    pub fn for_5gs(side: Side, ksi: u64, k_amf: Key256) -> Self {
        Self::new(System::FiveGs, side, ksi, k_amf, fivegs::k_nas_int(&k_amf, INTEGRITY_ALGORITHM))
    }

    pub fn for_eps(side: Side, ksi: u64, k_asme: Key256) -> Self {
        Self::new(System::Eps, side, ksi, k_asme, eps::k_nas_int(&k_asme, INTEGRITY_ALGORITHM))
    }

    fn new(system: System, side: Side, ksi: u64, key: Key256, integrity_key: Key128) -> Self {
        let (over_3gpp, over_non_3gpp) = Default::default();
        let is_mapped = false;
        NasSecurity { ksi, key, is_mapped, system, side, integrity_key, over_3gpp, over_non_3gpp }
    }

    /// The EPS context for K'ASME. It goes on from the NAS COUNTs of 5GS (TS 24.501 4.4.2.4).
    pub fn mapped(side: Side, ksi: u64, k_asme: Key256, counts: Counts) -> Self {
        NasSecurity { is_mapped: true, over_3gpp: counts, ..Self::for_eps(side, ksi, k_asme) }
    }

    /// In the AMF: the context for a handover, and the downlink COUNT that it has used up.
    pub fn mapped_for_handover(&mut self) -> (Self, u32) {
        let count = self.over_3gpp.downlink;
        self.over_3gpp.downlink = count.wrapping_add(1);
        (self.with_k_asme(fivegs::k_asme_for_handover(&self.key, count)), count)
    }

    /// In the UE: the same, from that COUNT's sequence number in the handover command.
    pub fn mapped_by_command(&mut self, sequence: u8) -> Self {
        self.over_3gpp.downlink = estimate(self.over_3gpp.downlink, sequence, 0xff);
        self.mapped_for_handover().0
    }

    /// The context that follows from the TAU request just sent or verified (TS 24.301 4.4.2.3).
    pub fn mapped_for_idle_mobility(&self) -> Self {
        let count = self.last_uplink_count(Access::Nr);
        self.with_k_asme(fivegs::k_asme_for_idle_mobility(&self.key, count))
    }

    fn with_k_asme(&self, k_asme: Key256) -> Self {
        Self::mapped(self.side, self.ksi, k_asme, self.over_3gpp)
    }

    /// 5GS keeps a pair for each access (TS 33.501 6.4.2.2).
    pub fn counts(&self, access: Access) -> Counts {
        if access == Access::Wlan { self.over_non_3gpp } else { self.over_3gpp }
    }

    /// The COUNT of the latest uplink message, which KgNB, KN3IWF and KeNB are derived from.
    pub fn last_uplink_count(&self, access: Access) -> u32 {
        self.counts(access).uplink.saturating_sub(1)
    }

    /// Numbers, encodes and signs a message whose security header type the caller has set.
    pub fn protect<N: Node>(
        &mut self,
        ctx: &mut Context<N>,
        access: Access,
        message: Message,
    ) -> Vec<u8> {
        self.sign(ctx, self.system, access, message)
    }

    /// Signs an EPS message with this 5G context, as for 3GPP access (TS 24.301 4.4.2.3).
    pub fn protect_eps<N: Node>(&mut self, ctx: &mut Context<N>, message: Message) -> Vec<u8> {
        self.sign(ctx, System::Eps, Access::Nr, message)
    }

    /// `system` is the message's, which says where the MAC lies.
    fn sign<N: Node>(
        &mut self,
        ctx: &mut Context<N>,
        system: System,
        access: Access,
        message: Message,
    ) -> Vec<u8> {
        let direction = self.side.sends();
        let count = self.take_count(access);
        let (key, bearer) = (self.integrity_key, self.bearer(access));
        let message = message.with(&SEQUENCE_NUMBER, (count & 0xff).into());
        ctx.seal(&message, &MESSAGE_AUTHENTICATION_CODE, move |bytes| {
            // An edit may have changed the sequence number, or taken the header away.
            let Some((_, covered @ [sequence, ..])) = system.split(bytes) else { return };
            let code = mac(&key, count & !0xff | u32::from(*sequence), bearer, direction, covered);
            bytes.iter_mut().skip(system.mac_start()).zip(code).for_each(|(to, from)| *to = from);
        })
    }

    /// Checks the bytes of a received message, and counts it if it passes. A sequence number below
    /// the expected one means that it has wrapped round (TS 24.501 4.4.3.1), so none passes twice.
    pub fn verify(&mut self, access: Access, bytes: &[u8]) -> Result<(), Untrusted> {
        self.check(self.system, access, bytes)
    }

    /// The counterpart of [`NasSecurity::protect_eps`].
    pub fn verify_eps(&mut self, bytes: &[u8]) -> Result<(), Untrusted> {
        self.check(System::Eps, Access::Nr, bytes)
    }

    fn check(&mut self, system: System, access: Access, bytes: &[u8]) -> Result<(), Untrusted> {
        let Some((code, covered @ [sequence, ..])) = system.split(bytes) else {
            return Err(Untrusted::Unprotected);
        };
        let direction = self.side.receives();
        let (key, bearer) = (self.integrity_key, self.bearer(access));
        let fits = |count: u32| mac(&key, count, bearer, direction, covered) == code;
        self.count_received(access, *sequence, 0xff, fits)
    }

    /// A SERVICE REQUEST of EPS, which has a header and a MAC of its own (TS 24.301 9.9.3.28).
    pub fn protect_service_request<N: Node>(&mut self, ctx: &mut Context<N>) -> Vec<u8> {
        let (key, count) = (self.integrity_key, self.take_count(Access::Eutra));
        let request = SERVICE_REQUEST
            .build()
            .with(&KSI, self.ksi)
            .with(&SHORT_SEQUENCE_NUMBER, (count & SHORT_SEQUENCE).into());
        ctx.seal(&request, &SHORT_MAC, move |bytes| {
            let [header, sequence, high, low, ..] = bytes else { return };
            let count = count & !SHORT_SEQUENCE | u32::from(*sequence) & SHORT_SEQUENCE;
            [*high, *low] = short_mac(&key, count, [*header, *sequence]);
        })
    }

    pub fn verify_service_request(&mut self, bytes: &[u8]) -> Result<(), Untrusted> {
        let &[header, sequence, high, low, ..] = bytes else { return Err(Untrusted::Unprotected) };
        let key = self.integrity_key;
        let fits = |count| short_mac(&key, count, [header, sequence]) == [high, low];
        self.count_received(Access::Eutra, sequence, SHORT_SEQUENCE, fits)
    }

    fn take_count(&mut self, access: Access) -> u32 {
        let next = self.next(access, self.side.sends());
        std::mem::replace(next, next.wrapping_add(1))
    }

    /// Estimates the COUNT from its bits under `mask`, and keeps it if the MAC `fits` it.
    fn count_received(
        &mut self,
        access: Access,
        sequence: u8,
        mask: u32,
        fits: impl Fn(u32) -> bool,
    ) -> Result<(), Untrusted> {
        let next = self.next(access, self.side.receives());
        let count = estimate(*next, sequence, mask);
        if fits(count) {
            *next = count.wrapping_add(1);
            Ok(())
        } else if count.checked_sub(mask + 1).is_some_and(fits) {
            Err(Untrusted::Replayed)
        } else {
            Err(Untrusted::WrongMac)
        }
    }

    fn next(&mut self, access: Access, direction: Direction) -> &mut u32 {
        let counts =
            if access == Access::Wlan { &mut self.over_non_3gpp } else { &mut self.over_3gpp };
        match direction {
            Direction::Uplink => &mut counts.uplink,
            Direction::Downlink => &mut counts.downlink,
        }
    }

    fn bearer(&self, access: Access) -> u8 {
        match (self.system, access) {
            (System::Eps, _) => 0,
            (System::FiveGs, Access::Wlan) => 2,
            (System::FiveGs, _) => 1,
        }
    }
}

/// The first COUNT from `next` on whose bits under `mask` are `sequence`.
fn estimate(next: u32, sequence: u8, mask: u32) -> u32 {
    next.wrapping_add(u32::from(sequence).wrapping_sub(next) & mask)
}

fn short_mac(key: &Key128, count: u32, covered: [u8; 2]) -> [u8; 2] {
    let [.., high, low] = mac(key, count, 0, Direction::Uplink, &covered);
    [high, low]
}

impl Side {
    fn sends(self) -> Direction {
        if self == Side::Ue { Direction::Uplink } else { Direction::Downlink }
    }

    fn receives(self) -> Direction {
        if self == Side::Ue { Direction::Downlink } else { Direction::Uplink }
    }
}

impl System {
    fn mac_start(self) -> usize {
        if self == System::FiveGs { 2 } else { 1 }
    }

    /// The MAC of a protected message and the octets that it covers, from the sequence number on.
    fn split(self, bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        let is_protected = match (self, bytes) {
            (System::FiveGs, [0x7e, second, ..]) => second & 0xf != 0,
            (System::Eps, [first, ..]) => first & 0xf == 7 && (1..=5).contains(&(first >> 4)),
            _ => false,
        };
        bytes.get(self.mac_start()..).filter(|_| is_protected)?.split_at_checked(MAC_LENGTH)
    }
}

/// Completes "The message …".
impl fmt::Display for Untrusted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Untrusted::Unprotected => "is not integrity protected",
            Untrusted::WrongMac => "fails the integrity check",
            Untrusted::Replayed => "has a NAS COUNT that has been used before",
        })
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "uplink {}, downlink {}", self.uplink, self.downlink)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A REGISTRATION COMPLETE under this COUNT, laid out as in TS 24.501 9.1.
    fn uplink(security: &NasSecurity, count: u32, bearer: u8) -> Vec<u8> {
        let covered = [count as u8, 0x7e, 0x00, 0x43];
        let code = mac(&security.integrity_key, count, bearer, Direction::Uplink, &covered);
        [[0x7e, 0x02].as_slice(), &code, &covered].concat()
    }

    #[test]
    fn a_count_may_skip_and_wrap_round_but_passes_only_once() {
        let mut amf = NasSecurity::for_5gs(Side::Network, 0, [7; 32]);
        for count in [0, 200, 255, 256, 300] {
            let bytes = uplink(&amf, count, 1);
            assert_eq!(amf.verify(Access::Nr, &bytes), Ok(()));
            assert_eq!(amf.last_uplink_count(Access::Nr), count);
            assert_eq!(amf.verify(Access::Nr, &bytes), Err(Untrusted::Replayed));
        }
    }

    #[test]
    fn each_access_has_its_own_counts_and_macs() {
        let mut amf = NasSecurity::for_5gs(Side::Network, 0, [7; 32]);
        let (over_nr, over_wlan) = (uplink(&amf, 0, 1), uplink(&amf, 0, 2));
        assert_eq!(amf.verify(Access::Wlan, &over_nr), Err(Untrusted::WrongMac));
        assert_eq!(amf.verify(Access::Nr, &over_nr), Ok(()));
        assert_eq!(amf.verify(Access::Wlan, &over_wlan), Ok(()));
    }

    #[test]
    fn both_ends_of_a_handover_map_the_same_context_though_messages_were_lost() {
        let [mut amf, mut ue] =
            [Side::Network, Side::Ue].map(|side| NasSecurity::for_5gs(side, 3, [7; 32]));
        (amf.over_3gpp.downlink, ue.over_3gpp.downlink) = (258, 250);
        let (at_mme, count) = amf.mapped_for_handover();
        let at_ue = ue.mapped_by_command(count as u8);
        assert_eq!(at_mme.key, fivegs::k_asme_for_handover(&[7; 32], 258));
        assert_eq!((at_ue.key, at_ue.ksi, at_ue.is_mapped), (at_mme.key, 3, true));
        assert_eq!(at_ue.counts(Access::Eutra).downlink, 259);
    }

    #[test]
    fn a_plain_or_cut_message_is_unprotected() {
        let mut amf = NasSecurity::for_5gs(Side::Network, 0, [7; 32]);
        for bytes in [&[0x7e, 0, 0x43, 0, 0, 0, 0][..], &[0x7e, 2, 0, 0, 0, 0], &[]] {
            assert_eq!(amf.verify(Access::Nr, bytes), Err(Untrusted::Unprotected));
        }
    }
}
