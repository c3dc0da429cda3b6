//! Made-up frames and files.

use etherparse::{IpNumber, PacketBuilder};
use handover_wire::parse_hex;

pub const RAW_IP: u32 = 101;
pub const CLIENT: [u8; 4] = [192, 0, 2, 1];
pub const SERVER: [u8; 4] = [192, 0, 2, 2];

pub fn hex(text: &str) -> Vec<u8> {
    parse_hex(text).unwrap()
}

/// TS 29.244 7.4.2.1.
pub fn pfcp_heartbeat() -> Vec<u8> {
    hex("2001 000c 00000100 0060 0004 e0000000")
}

pub fn sip(method: &str) -> Vec<u8> {
    let headers = "Via: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n\
                   From: <sip:a@example.org>;tag=1\r\nTo: <sip:b@example.org>\r\nCall-ID: 1\r\n";
    format!("{method} sip:b@example.org SIP/2.0\r\n{headers}CSeq: 1 {method}\r\nContent-Length: 0\r\n\r\n").into()
}

pub fn udp(port: u16, payload: &[u8]) -> Vec<u8> {
    let mut packet = Vec::new();
    PacketBuilder::ipv4(CLIENT, SERVER, 64).udp(port, port).write(&mut packet, payload).unwrap();
    packet
}

pub fn ip(protocol: IpNumber, payload: &[u8]) -> Vec<u8> {
    let mut packet = Vec::new();
    PacketBuilder::ipv4(CLIENT, SERVER, 64).write(&mut packet, protocol, payload).unwrap();
    packet
}

/// A segment of a connection to port 7777.
pub fn tcp(is_from_client: bool, sequence: u32, payload: &[u8]) -> Vec<u8> {
    let (client, server) = ((CLIENT, 50_000), (SERVER, 7777));
    let (from, to) = if is_from_client { (client, server) } else { (server, client) };
    let mut packet = Vec::new();
    let builder = PacketBuilder::ipv4(from.0, to.0, 64).tcp(from.1, to.1, sequence, 1000);
    builder.write(&mut packet, payload).unwrap();
    packet
}

/// Segments in order, each from the client (`true`) or the server.
pub fn conversation(segments: &[(bool, &[u8])]) -> Vec<u8> {
    let mut next = [1000, 2000];
    let frames = segments.iter().map(|(is_from_client, payload)| {
        let next = &mut next[usize::from(*is_from_client)];
        *next += payload.len() as u32;
        tcp(*is_from_client, *next - payload.len() as u32, payload)
    });
    pcap(RAW_IP, &frames.collect::<Vec<_>>())
}

pub fn pcap(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    pcap_as(u32::to_le_bytes, [0xa1b2_c3d4, 0x0004_0002], link, frames)
}

/// Frame N comes N seconds in. `start` is the magic and the version.
pub fn pcap_as(
    order: fn(u32) -> [u8; 4],
    start: [u32; 2],
    link: u32,
    frames: &[Vec<u8>],
) -> Vec<u8> {
    let mut file = [start[0], start[1], 0, 0, 65_535, link].map(order).concat();
    for (second, frame) in (0..).zip(frames) {
        file.extend([second, 0, frame.len() as u32, frame.len() as u32].map(order).concat());
        file.extend(frame);
    }
    file
}
