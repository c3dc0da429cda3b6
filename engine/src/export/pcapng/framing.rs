//! The transport around each message: IP with SCTP, UDP or TCP, or Wireshark's exported PDU.

use std::collections::BTreeMap;
use std::net::{IpAddr, Ipv4Addr};

use etherparse::{IpNumber, PacketBuilder, PacketBuilderStep};
use handover_wire::schema::forms::address_octets;
use handover_wire::{ikev2, sbi};

use crate::trace::{Event, LaneGroup, Pdu, Trace};

/// The port that the N3IWF announces. No port is registered for NAS.
pub(super) const NAS_TCP_PORT: u16 = 20000;
const HTTP_PORT: u16 = 80;
const CLIENT_PORT: u16 = 49152;
const TIME_TO_LIVE: u8 = 64;
const WINDOW: u16 = 65535;
/// RFC 9113 3.4, and an empty SETTINGS frame without and with its ACK flag.
const HTTP2_PREFACE: &[u8] = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
const HTTP2_SETTINGS: &[u8] = &[0, 0, 0, 4, 0, 0, 0, 0, 0];
const HTTP2_SETTINGS_ACK: &[u8] = &[0, 0, 0, 4, 1, 0, 0, 0, 0];

pub(super) enum Frame {
    Ip(Vec<u8>),
    ExportedPdu(Vec<u8>),
}

type Socket = (IpAddr, u16);

pub(super) struct Framer<'a> {
    trace: &'a Trace,
    /// By direction of an association or connection: the next TSN, or the next TCP sequence number.
    sequence: BTreeMap<(Socket, Socket), u32>,
    /// By lane: its address inside the IPsec tunnel, as IKEv2 last gave it.
    inner: BTreeMap<usize, IpAddr>,
    /// The lane of each address that SIP has used.
    in_band: BTreeMap<IpAddr, usize>,
}

impl<'a> Framer<'a> {
    pub fn new(trace: &'a Trace) -> Self {
        let (sequence, inner, in_band) = Default::default();
        Framer { trace, sequence, inner, in_band }
    }

    /// Every address used so far, with its node's name.
    pub fn names(&self) -> impl Iterator<Item = (IpAddr, &'a str)> {
        let outer = (0..self.trace.lanes.len()).map(|lane| (lane, self.address(lane)));
        let of_nodes = outer.chain(self.inner.clone()).map(|(lane, address)| (address, lane));
        let lanes: BTreeMap<_, _> = of_nodes.chain(self.in_band.clone()).collect();
        lanes.into_iter().map(|(address, lane)| (address, self.trace.lane_name(lane)))
    }

    fn address(&self, lane: usize) -> IpAddr {
        let made_up = Ipv4Addr::from_bits(Ipv4Addr::new(10, 255, 0, 1).to_bits() + lane as u32);
        self.trace
            .lanes
            .get(lane)
            .and_then(|lane| lane.address)
            .filter(IpAddr::is_ipv4)
            .unwrap_or(made_up.into())
    }

    /// The event's frame, after those that open its connection. The ports and payload protocol
    /// identifiers are IANA's.
    pub fn frames(&mut self, event: &Event) -> Result<Vec<Frame>, String> {
        let Some(pdu) = &event.pdu else { return Ok(Vec::new()) };
        let (from, to, bytes) =
            (self.address(event.from), self.address(event.to), pdu.bytes.as_slice());
        let udp =
            |port| build(ip(from, to).udp(port, port), |builder, out| builder.write(out, bytes));
        let frame = match pdu.content.protocol().name {
            "ngap" => self.sctp(from, to, 38412, 60, bytes),
            "s1ap" => self.sctp(from, to, 36412, 18, bytes),
            "diameter" => self.sctp(from, to, 3868, 46, bytes),
            "pfcp" => udp(8805),
            "gtpv2" => udp(2123),
            "gtp" => udp(2152),
            "sip" => {
                let (from, to) = event.sockets.unwrap_or(((from, 5060).into(), (to, 5060).into()));
                self.in_band.extend([(from.ip(), event.from), (to.ip(), event.to)]);
                let header = ip(from.ip(), to.ip()).udp(from.port(), to.port());
                build(header, |builder, out| builder.write(out, bytes))
            }
            "ip" => Ok(Frame::Ip(bytes.to_vec())),
            "isakmp" => {
                self.learn_inner_addresses(event, pdu);
                udp(500)
            }
            "http2" => return self.http2(from, to, bytes),
            "nas-5gs" => return self.nas_over_tcp(event, bytes),
            _ => Ok(exported_pdu(pdu.content.protocol().dissector, from, to, bytes)),
        };
        Ok(vec![frame?])
    }

    /// One DATA chunk that holds the whole message (RFC 9260 3.1, 3.3.1).
    fn sctp(
        &mut self,
        from: IpAddr,
        to: IpAddr,
        port: u16,
        payload_protocol: u32,
        bytes: &[u8],
    ) -> Result<Frame, String> {
        const WHOLE_DATA_CHUNK: [u8; 2] = [0, 0b11];
        const STREAM: u16 = 1;
        let next = self.sequence.entry(((from, port), (to, port))).or_default();
        let number = std::mem::replace(next, *next + 1);
        let chunk_length = u16::try_from(bytes.len() + 16)
            .map_err(|_| "a message is too long for one SCTP chunk")?;
        // Wireshark tells associations on one port apart by their verification tags.
        let tag =
            [address_octets(to), address_octets(from)].map(|octets| octets[2..4].to_vec()).concat();
        let header = [&port.to_be_bytes()[..], &port.to_be_bytes(), &tag, &[0; 4]].concat();
        let numbers =
            [&number.to_be_bytes()[..], &STREAM.to_be_bytes(), &(number as u16).to_be_bytes()]
                .concat();
        let chunk = [
            &WHOLE_DATA_CHUNK[..],
            &chunk_length.to_be_bytes(),
            &numbers,
            &payload_protocol.to_be_bytes(),
            bytes,
        ];
        let mut packet = [header, chunk.concat()].concat();
        packet.resize(packet.len().next_multiple_of(4), 0);
        let checksum = crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISCSI).checksum(&packet);
        packet[8..12].copy_from_slice(&checksum.to_le_bytes());
        build(ip(from, to), |builder, out| builder.write(out, IpNumber::SCTP, &packet))
    }

    fn http2(&mut self, from: IpAddr, to: IpAddr, bytes: &[u8]) -> Result<Vec<Frame>, String> {
        let is_request = sbi::peek(bytes).is_none_or(|(_, is_request)| is_request);
        let (client, server) = if is_request { (from, to) } else { (to, from) };
        let (client, server) = ((client, CLIENT_PORT), (server, HTTP_PORT));
        let mut frames = self.connect(client, server)?;
        if !frames.is_empty() {
            frames.push(self.segment(client, server, &[HTTP2_PREFACE, HTTP2_SETTINGS].concat())?);
            frames.push(self.segment(
                server,
                client,
                &[HTTP2_SETTINGS, HTTP2_SETTINGS_ACK].concat(),
            )?);
            frames.push(self.segment(client, server, HTTP2_SETTINGS_ACK)?);
        }
        frames.push(if is_request {
            self.segment(client, server, bytes)?
        } else {
            self.segment(server, client, bytes)?
        });
        Ok(frames)
    }

    /// As a capture inside the IPsec tunnel shows it: TCP, each message after its length (TS 24.502).
    fn nas_over_tcp(&mut self, event: &Event, bytes: &[u8]) -> Result<Vec<Frame>, String> {
        let is_uplink =
            self.trace.lanes.get(event.from).is_some_and(|lane| lane.group == LaneGroup::Ue);
        let socket = |lane, is_ue| {
            (
                self.inner.get(&lane).copied().unwrap_or(self.address(lane)),
                if is_ue { CLIENT_PORT } else { NAS_TCP_PORT },
            )
        };
        let (from, to) = (socket(event.from, is_uplink), socket(event.to, !is_uplink));
        let mut frames = if is_uplink { self.connect(from, to)? } else { self.connect(to, from)? };
        let length =
            u16::try_from(bytes.len()).map_err(|_| "a NAS message is too long for its envelope")?;
        frames.push(self.segment(from, to, &[&length.to_be_bytes(), bytes].concat())?);
        Ok(frames)
    }

    fn learn_inner_addresses(&mut self, event: &Event, pdu: &Pdu) {
        let message = pdu.content.decode(&pdu.bytes);
        if let Some(gateway) = message.get(&ikev2::NAS_IP4_ADDRESS) {
            self.inner.insert(event.from, gateway);
            self.inner.extend(message.get(&ikev2::INTERNAL_IP4_ADDRESS).map(|ue| (event.to, ue)));
        }
    }

    /// The handshake, unless the connection is open already.
    fn connect(&mut self, client: Socket, server: Socket) -> Result<Vec<Frame>, String> {
        if self.sequence.insert((client, server), self.next(client, server)).is_some() {
            return Ok(Vec::new());
        }
        let syn = |from: Socket, to: Socket| ip(from.0, to.0).tcp(from.1, to.1, 0, WINDOW).syn();
        let empty = |builder: PacketBuilderStep<etherparse::TcpHeader>| {
            build(builder, |builder, out| builder.write(out, &[]))
        };
        Ok(vec![
            empty(syn(client, server))?,
            empty(syn(server, client).ack(1))?,
            self.segment(client, server, &[])?,
        ])
    }

    /// The SYN took sequence number 0.
    fn next(&self, from: Socket, to: Socket) -> u32 {
        self.sequence.get(&(from, to)).copied().unwrap_or(1)
    }

    fn segment(&mut self, from: Socket, to: Socket, payload: &[u8]) -> Result<Frame, String> {
        let number = self.next(from, to);
        self.sequence.insert((from, to), number.wrapping_add(payload.len() as u32));
        let builder = ip(from.0, to.0).tcp(from.1, to.1, number, WINDOW).ack(self.next(to, from));
        build(if payload.is_empty() { builder } else { builder.psh() }, |builder, out| {
            builder.write(out, payload)
        })
    }
}

fn ip(from: IpAddr, to: IpAddr) -> PacketBuilderStep<etherparse::IpHeaders> {
    let v6 = |address: IpAddr| match address {
        IpAddr::V4(v4) => v4.to_ipv6_mapped().octets(),
        IpAddr::V6(v6) => v6.octets(),
    };
    match (from, to) {
        (IpAddr::V4(from), IpAddr::V4(to)) => {
            PacketBuilder::ipv4(from.octets(), to.octets(), TIME_TO_LIVE)
        }
        _ => PacketBuilder::ipv6(v6(from), v6(to), TIME_TO_LIVE),
    }
}

fn build<B, E: ToString>(
    builder: B,
    write: impl FnOnce(B, &mut Vec<u8>) -> Result<(), E>,
) -> Result<Frame, String> {
    let mut packet = Vec::new();
    write(builder, &mut packet).map_err(|error| error.to_string())?;
    Ok(Frame::Ip(packet))
}

/// Link type 252: tags that name the dissector and the two ends, then the message.
fn exported_pdu(dissector: &str, from: IpAddr, to: IpAddr, bytes: &[u8]) -> Frame {
    const DISSECTOR_NAME: u16 = 12;
    const IPV4_SOURCE: u16 = 20;
    const IPV4_DESTINATION: u16 = 21;
    const END: u16 = 0;
    let tags = [
        (DISSECTOR_NAME, dissector.into()),
        (IPV4_SOURCE, address_octets(from)),
        (IPV4_DESTINATION, address_octets(to)),
        (END, Vec::new()),
    ];
    let mut frame = Vec::new();
    for (tag, mut value) in tags {
        value.resize(value.len().next_multiple_of(4), 0);
        frame
            .extend([&tag.to_be_bytes()[..], &(value.len() as u16).to_be_bytes(), &value].concat());
    }
    frame.extend_from_slice(bytes);
    Frame::ExportedPdu(frame)
}
