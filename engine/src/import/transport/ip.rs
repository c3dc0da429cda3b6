//! IP, the tunnels that carry it, and UDP. The ports are IANA's.

use etherparse::{IpNumber, Ipv6ExtensionSlice, LaxIpSlice};
use handover_wire::{Protocol, gtpu, gtpv2, ikev2, pfcp, sip};

use super::fragments::Piece;
use super::{Seen, Sink, Transports, be16, stream, with_ports};
use crate::import::omissions::Reason;

/// Tunnels within tunnels.
const MAX_DEPTH: u8 = 4;

const IKE: u16 = 500;
const GTP_C: u16 = 2123;
const GTP_U: u16 = 2152;
const IKE_BEHIND_NAT: u16 = 4500;
const VXLAN: u16 = 4789;
const PFCP: u16 = 8805;
const SCTP_OVER_UDP: u16 = 9899;

impl Transports {
    pub(super) fn ip(
        &mut self,
        mut seen: Seen,
        packet: &[u8],
        depth: u8,
        sink: &mut dyn Sink,
    ) -> Option<()> {
        let depth = Some(depth + 1).filter(|depth| *depth <= MAX_DEPTH)?;
        let (ip, _) = LaxIpSlice::from_slice(packet).ok()?;
        seen.from.set_ip(ip.source_addr());
        seen.to.set_ip(ip.destination_addr());
        let (number, payload) = (ip.payload().ip_number, ip.payload().payload);
        if !ip.is_fragmenting_payload() {
            return self.transport(number, seen, payload, depth, sink);
        }
        let (id, offset, has_more) = match &ip {
            LaxIpSlice::Ipv4(v4) => {
                let header = v4.header();
                (header.identification().into(), header.fragments_offset(), header.more_fragments())
            }
            LaxIpSlice::Ipv6(v6) => {
                v6.extensions().clone().into_iter().find_map(|extension| match extension {
                    Ipv6ExtensionSlice::Fragment(header) => Some((
                        header.identification(),
                        header.fragment_offset(),
                        header.more_fragments(),
                    )),
                    _ => None,
                })?
            }
        };
        let offset = usize::from(offset.value()) * 8;
        let piece = Piece { id, protocol: number.0, offset, has_more, payload };
        match self.fragments.add(seen, piece, sink) {
            Some(whole) => self.transport(number, seen, &whole, depth, sink),
            None => Some(()),
        }
    }

    fn transport(
        &mut self,
        number: IpNumber,
        seen: Seen,
        payload: &[u8],
        depth: u8,
        sink: &mut dyn Sink,
    ) -> Option<()> {
        match number {
            IpNumber::UDP => {
                self.udp(with_ports(seen, payload)?, payload.get(8..)?, depth, sink)?
            }
            IpNumber::TCP => self.tcp.segment(seen, payload, sink)?,
            IpNumber::SCTP => self.sctp.packet(seen, payload, sink)?,
            IpNumber::IPV4 | IpNumber::IPV6 => self.ip(seen, payload, depth, sink)?,
            IpNumber::GRE => self.gre(seen, payload, depth, sink)?,
            IpNumber::ENCAPSULATING_SECURITY_PAYLOAD => sink.omit(seen, Reason::Esp),
            _ => {}
        }
        Some(())
    }

    /// RFC 2784 and RFC 2890: a checksum, a key and a sequence number may each follow the header.
    fn gre(&mut self, seen: Seen, packet: &[u8], depth: u8, sink: &mut dyn Sink) -> Option<()> {
        const BRIDGED: u16 = 0x6558;
        const ERSPAN: u16 = 0x88be;
        let (flags, kind) = (be16(packet, 0)?, be16(packet, 2)?);
        let payload = packet.get(4 + 4 * (flags & 0xb000).count_ones() as usize..)?;
        match kind {
            // Only with a sequence number does it have a header of its own.
            ERSPAN if flags & 0x1000 != 0 => self.ethernet(seen, payload.get(8..)?, depth, sink),
            BRIDGED | ERSPAN => self.ethernet(seen, payload, depth, sink),
            _ => self.ether_type(kind, seen, payload, depth, sink),
        }
    }

    fn udp(&mut self, seen: Seen, data: &[u8], depth: u8, sink: &mut dyn Sink) -> Option<()> {
        let first = data.first().copied().unwrap_or(0);
        let fills_datagram = be16(data, 2).is_some_and(|rest| usize::from(rest) + 4 == data.len());
        if seen.has_port(GTP_U) {
            self.gtp_u(seen, data, depth, sink)?;
        } else if seen.has_port(GTP_C) && first >> 5 == 1 {
            sink.omit(seen, Reason::GtpV1);
        } else if seen.has_port(GTP_C) {
            chained(seen, &gtpv2::GTPV2, 0x10, data, sink);
        } else if seen.has_port(PFCP) {
            chained(seen, &pfcp::PFCP, 0x04, data, sink);
        } else if stream::is_sip(data) {
            sink.message(seen, &sip::SIP, data);
        } else if seen.has_port(IKE_BEHIND_NAT) {
            // RFC 3948 2: four zero octets mark IKE, and a single octet keeps the NAT open.
            match data {
                [0, 0, 0, 0, message @ ..] => sink.message(seen, &ikev2::IKEV2, message),
                [] | [_] => {}
                _ => sink.omit(seen, Reason::Esp),
            }
        } else if seen.has_port(IKE) {
            sink.message(seen, &ikev2::IKEV2, data);
        } else if seen.to.port() == VXLAN {
            self.ethernet(seen, data.get(8..)?, depth, sink)?;
        } else if seen.has_port(SCTP_OVER_UDP) {
            self.sctp.packet(seen, data, sink)?;
        } else if fills_datagram {
            // On another port, a message must prove its protocol by being faultless.
            let reads = |protocol: &&Protocol| protocol.decode(data).diagnostics.is_empty();
            if let Some(protocol) = [&gtpv2::GTPV2, &pfcp::PFCP].into_iter().find(reads) {
                sink.message(seen, protocol, data);
            }
        }
        Some(())
    }

    /// TS 29.281 5.1 and 5.2.
    fn gtp_u(&mut self, seen: Seen, data: &[u8], depth: u8, sink: &mut dyn Sink) -> Option<()> {
        const G_PDU: u8 = 255;
        const HAS_EXTENSION: u8 = 0x04;
        const HAS_OPTIONAL_FIELDS: u8 = 0x07;
        let &[flags, kind] = data.first_chunk()?;
        if kind != G_PDU {
            sink.message(seen, &gtpu::GTPU, data);
            return Some(());
        }
        let mut start = if flags & HAS_OPTIONAL_FIELDS == 0 { 8 } else { 12 };
        while flags & HAS_EXTENSION != 0 && *data.get(start - 1)? != 0 {
            start += 4 * usize::from(*data.get(start).filter(|words| **words > 0)?);
        }
        let mut tunnel = Tunnel { sink, found: false };
        // A session may carry something other than IP, which is no damage.
        _ = self.ip(seen, data.get(start..)?, depth, &mut tunnel);
        if !tunnel.found {
            sink.omit(seen, Reason::UserPlane);
        }
        Some(())
    }
}

/// Notes whether a tunnelled packet came to anything.
struct Tunnel<'a> {
    sink: &'a mut dyn Sink,
    found: bool,
}

impl Sink for Tunnel<'_> {
    fn message(&mut self, seen: Seen, protocol: &'static Protocol, bytes: &[u8]) {
        self.found = true;
        self.sink.message(seen, protocol, bytes);
    }

    /// A subscriber's web traffic is not the core's.
    fn http(&mut self, _: Seen, _: super::Http) {}

    fn omit(&mut self, seen: Seen, reason: Reason) {
        self.found = true;
        self.sink.omit(seen, reason);
    }
}

/// A flag in the first octet says that another message follows (TS 29.274 5.5, TS 29.244 7.2).
fn chained(
    seen: Seen,
    protocol: &'static Protocol,
    flag: u8,
    mut data: &[u8],
    sink: &mut dyn Sink,
) {
    while let Some(first) = data.first() {
        let length = be16(data, 2).filter(|_| first & flag != 0);
        let split = length.and_then(|length| data.split_at_checked(usize::from(length) + 4));
        let (message, rest) = split.unwrap_or((data, &[]));
        sink.message(seen, protocol, message);
        data = rest;
    }
}
