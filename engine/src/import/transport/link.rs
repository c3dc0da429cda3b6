//! Link layers, by their numbers in the tcpdump registry.

use std::net::IpAddr;

use handover_wire::{Protocol, diameter, gtpv2, nas5gs, naseps, ngap, pfcp, s1ap, sip};

use super::{Seen, Sink, Transports, be16};
use crate::import::omissions::{Reason, USER_LINKS};

const BSD_LOOPBACK: u32 = 0;
const ETHERNET: u32 = 1;
/// Raw IP under its portable number, under those of the BSDs, and as IPv4 or IPv6 alone.
const RAW_IP: [u32; 5] = [101, 12, 14, 228, 229];
const OPENBSD_LOOPBACK: u32 = 108;
const LINUX_SLL: u32 = 113;
const BARE_SCTP: u32 = 248;
const EXPORTED_PDU: u32 = 252;
const LINUX_SLL2: u32 = 276;

/// What a user link type is tried as, the strictest first.
static GUESSES: [&Protocol; 8] = [
    &ngap::NGAP,
    &s1ap::S1AP,
    &diameter::DIAMETER,
    &gtpv2::GTPV2,
    &pfcp::PFCP,
    &sip::SIP,
    &nas5gs::NAS_5GS,
    &naseps::NAS_EPS,
];

impl Transports {
    pub fn frame(&mut self, link: u32, seen: Seen, data: &[u8], sink: &mut dyn Sink) {
        if self.link(link, seen, data, sink).is_none() {
            sink.omit(seen, Reason::BadHeader);
        }
    }

    /// Here and in the layers above, `None` means that a header is damaged.
    fn link(&mut self, link: u32, seen: Seen, data: &[u8], sink: &mut dyn Sink) -> Option<()> {
        match link {
            ETHERNET => self.ethernet(seen, data, 0, sink),
            LINUX_SLL => self.ether_type(be16(data, 14)?, seen, data.get(16..)?, 0, sink),
            LINUX_SLL2 => self.ether_type(be16(data, 0)?, seen, data.get(20..)?, 0, sink),
            // The address family differs between systems, and the packet tells its own version.
            BSD_LOOPBACK | OPENBSD_LOOPBACK => self.ip(seen, data.get(4..)?, 0, sink),
            BARE_SCTP => self.sctp.packet(seen, data, sink),
            EXPORTED_PDU => self.exported_pdu(seen, data, sink),
            _ if RAW_IP.contains(&link) => self.ip(seen, data, 0, sink),
            _ => {
                match USER_LINKS.contains(&link).then(|| self.user_protocol(data)).flatten() {
                    Some(protocol) => sink.message(seen, protocol, data),
                    None => sink.omit(seen, Reason::Link(link)),
                }
                Some(())
            }
        }
    }

    fn user_protocol(&mut self, data: &[u8]) -> Option<&'static Protocol> {
        let reads = |protocol: &&Protocol| {
            let message = protocol.decode(data);
            message.diagnostics.is_empty() && protocol.messages.contains(&message.kind)
        };
        self.user_protocol = self.user_protocol.or_else(|| GUESSES.into_iter().find(reads));
        self.user_protocol
    }

    pub(super) fn ethernet(
        &mut self,
        seen: Seen,
        frame: &[u8],
        depth: u8,
        sink: &mut dyn Sink,
    ) -> Option<()> {
        self.ether_type(be16(frame, 12)?, seen, frame.get(14..)?, depth, sink)
    }

    pub(super) fn ether_type(
        &mut self,
        mut kind: u16,
        seen: Seen,
        mut payload: &[u8],
        depth: u8,
        sink: &mut dyn Sink,
    ) -> Option<()> {
        const VLAN_TAGS: [u16; 3] = [0x8100, 0x88a8, 0x9100];
        const IP: [u16; 2] = [0x0800, 0x86dd];
        const MPLS: u16 = 0x8847;
        while VLAN_TAGS.contains(&kind) {
            (kind, payload) = (be16(payload, 2)?, payload.get(4..)?);
        }
        if kind == MPLS {
            let bottom = payload.as_chunks::<4>().0.iter().position(|label| label[2] & 1 == 1)?;
            return self.ip(seen, payload.get(4 * (bottom + 1)..)?, depth, sink);
        }
        if IP.contains(&kind) { self.ip(seen, payload, depth, sink) } else { Some(()) }
    }

    /// Tags that name a dissector and the two ends, then the message.
    fn exported_pdu(&mut self, mut seen: Seen, mut data: &[u8], sink: &mut dyn Sink) -> Option<()> {
        let address = |octets: &[u8]| {
            let v4 = <[u8; 4]>::try_from(octets).map(IpAddr::from);
            v4.or_else(|_| <[u8; 16]>::try_from(octets).map(IpAddr::from)).ok()
        };
        let mut name = "";
        loop {
            let tag = be16(data, 0)?;
            let (value, rest) = data.get(4..)?.split_at_checked(be16(data, 2)?.into())?;
            data = rest;
            match tag {
                0 => break,
                12..=14 => name = str::from_utf8(value).ok()?.trim_end_matches('\0'),
                20 | 22 => seen.from.set_ip(address(value)?),
                21 | 23 => seen.to.set_ip(address(value)?),
                25 => seen.from.set_port(be16(value, 2)?),
                26 => seen.to.set_port(be16(value, 2)?),
                _ => {}
            }
        }
        match (name, handover_wire::protocol(name.trim_end_matches("_plain"))) {
            ("ip" | "ipv6", _) => self.ip(seen, data, 0, sink)?,
            ("eth" | "eth_withoutfcs" | "eth_maybefcs", _) => self.ethernet(seen, data, 0, sink)?,
            ("http" | "http2" | "http-over-tls", _) => self.tcp.in_order(seen, data, sink),
            (_, Some(protocol)) => sink.message(seen, protocol, data),
            (_, None) => sink.omit(seen, Reason::Dissector(name.chars().take(40).collect())),
        }
        Some(())
    }
}
