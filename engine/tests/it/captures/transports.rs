//! Fragments, SCTP, TCP, and the two kinds of HTTP.

use etherparse::IpNumber;
use handover_engine::import::Report;
use handover_engine::trace::Mark;
use handover_wire::{diameter, ngap, sbi};

use super::frames::*;
use super::{names, omitted, open};

fn header(report: &Report, event: usize, name: &str) -> Option<String> {
    let message = sbi::SBI.decode(&report.trace.events[event].pdu.as_ref().unwrap().bytes);
    let found = message.children[0].children.iter().find(|field| field.name() == name);
    found.map(|field| field.literal())
}

#[test]
fn joins_ip_fragments_in_any_order() {
    let datagram = &udp(5060, &sip("BYE"))[20..];
    let v4 = |id: u8, start: usize, end: usize| {
        let mut packet = ip(IpNumber::UDP, &datagram[start..end]);
        let offset = (start / 8) as u16 | u16::from(end < datagram.len()) << 13;
        packet[5] = id;
        packet[6..8].copy_from_slice(&offset.to_be_bytes());
        packet
    };
    let v6 = |start: usize, end: usize| {
        let (length, offset) = (end - start + 8, start | usize::from(end < datagram.len()));
        let address = "20010db8 00000000 00000000 0000000";
        let headers =
            format!("60000000 {length:04x} 2c40 {address}1 {address}2 1100 {offset:04x} 00000001");
        [&hex(&headers), &datagram[start..end]].concat()
    };
    let all = datagram.len();
    let frames =
        [v4(1, 96, all), v4(2, 0, 48), v4(1, 0, 56), v4(1, 48, 96), v6(64, all), v6(0, 64)];
    let report = open(&pcap(RAW_IP, &frames));
    assert_eq!(names(&report), [(4, "BYE"), (6, "BYE")]);
    assert_eq!(omitted(&report, "lack a fragment"), 1);
}

#[test]
fn reads_sctp_bundles_and_fragments_and_skips_retransmissions() {
    let chunk = |flags: u8, tsn: u32, data: &[u8]| {
        let header = format!("00{flags:02x} {:04x} {tsn:08x} 0000 0000 0000003c", data.len() + 16);
        let mut chunk = [&hex(&header), data].concat();
        chunk.resize(chunk.len().next_multiple_of(4), 0);
        chunk
    };
    let packet = |chunks: &[Vec<u8>]| {
        ip(IpNumber::SCTP, &[hex("1111 2222 00000007 00000000"), chunks.concat()].concat())
    };
    let [cancel, error] = [&ngap::HANDOVER_CANCEL, &ngap::ERROR_INDICATION]
        .map(|kind| kind.build().encode().unwrap());
    let sack = hex("0300 0010 00000001 0000ffff 00000000");
    let frames = [
        packet(&[sack, chunk(3, u32::MAX - 2, &cancel), chunk(3, u32::MAX - 1, &error)]),
        packet(&[chunk(3, u32::MAX - 1, &error), chunk(2, u32::MAX, &cancel[..5])]),
        packet(&[chunk(1, 1, &cancel[9..])]),
        packet(&[chunk(0, 0, &cancel[5..9])]),
    ];
    let report = open(&pcap(RAW_IP, &frames));
    assert_eq!(
        names(&report),
        [(1, "HandoverCancel"), (1, "ErrorIndication"), (4, "HandoverCancel")]
    );
    assert_eq!(report.trace.events[2].pdu.as_ref().unwrap().bytes, cancel);
    assert_eq!(omitted(&report, "retransmissions"), 1);
}

#[test]
fn reassembles_tcp_out_of_order_repeated_and_across_the_wrap() {
    let stream = [sip("INVITE"), b"\r\n\r\n".into(), sip("BYE")].concat();
    let segment = |start: usize, end: usize| {
        tcp(true, (u32::MAX - 50).wrapping_add(start as u32), &stream[start..end])
    };
    let frames = [segment(0, 3), segment(100, stream.len()), segment(0, 3), segment(2, 110)];
    let report = open(&pcap(RAW_IP, &frames));
    assert_eq!(names(&report), [(4, "INVITE"), (4, "BYE")]);
    assert_eq!(omitted(&report, "retransmissions"), 1);
}

#[test]
fn carries_on_after_a_gap_in_tcp() {
    let message = diameter::DIAMETER.kind(318).unwrap().build().encode().unwrap();
    let length = message.len() as u32;
    let frames = [
        tcp(true, 0, &message),
        tcp(true, length, &message[..30]),
        tcp(true, 2 * length, &message),
    ];
    let report = open(&pcap(RAW_IP, &frames));
    let name = "Authentication-Information-Request";
    assert_eq!(names(&report), [(1, name), (3, name)]);
    assert_eq!(omitted(&report, "gaps in TCP"), 1);
}

#[test]
fn finds_sip_inside_gtp_u_behind_an_extension_header() {
    let tunnelled = |inner: Vec<u8>| {
        let header = format!("34ff {:04x} 00000001 0000 00 85 01 1001 00", inner.len() + 8);
        udp(2152, &[hex(&header), inner].concat())
    };
    let frames = [udp(5062, &sip("INVITE")), udp(40_000, &[0x80; 20]), tcp(true, 1, &sip("BYE"))];
    let report = open(&pcap(RAW_IP, &frames.map(tunnelled)));
    assert_eq!(names(&report), [(1, "INVITE"), (3, "BYE")]);
    assert_eq!(omitted(&report, "GTP-U user packets"), 1);
}

fn frame(kind: u8, flags: u8, stream: u32, payload: &[u8]) -> Vec<u8> {
    [&hex(&format!("{:06x} {kind:02x} {flags:02x} {stream:08x}", payload.len())), payload].concat()
}

/// The three requests of RFC 7541 C.4, which use Huffman coding and the dynamic table.
const REQUESTS: [&str; 3] = [
    "828684418cf1e3c2e5f23a6ba0ab90f4ff",
    "828684be5886a8eb10649cbf",
    "828785bf408825a849e95ba97d7f8925a849e95bb8e8b4bf",
];

#[test]
fn reads_hpack_with_huffman_coding_the_dynamic_table_padding_and_continuation() {
    let [first, second, third] = REQUESTS.map(hex);
    let padded = [&[2], &[0; 5][..], &second, &[0; 2]].concat();
    let split = [frame(1, 0x01, 5, &third[..9]), frame(9, 0x04, 5, &third[9..])].concat();
    let report = open(&conversation(&[
        (true, b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"),
        (
            true,
            &[frame(4, 0, 0, &[]), frame(1, 0x05, 1, &first), frame(1, 0x2d, 3, &padded)].concat(),
        ),
        (true, &split[..12]),
        (true, &split[12..]),
    ]));
    assert_eq!(names(&report), [(2, "GET /"), (2, "GET /"), (4, "GET /index.html")]);
    assert_eq!(header(&report, 1, "cache-control").unwrap(), "no-cache");
    assert_eq!(header(&report, 2, ":authority").unwrap(), "www.example.com");
    assert_eq!(header(&report, 2, "custom-key").unwrap(), "custom-value");
    assert_eq!(report.marks().len(), 0);
}

#[test]
fn joins_http2_in_the_middle_of_a_connection_and_of_a_frame() {
    let path = b"/nudm-sdm/v2/imsi-001010000000001/am-data";
    // Index 70 was made before the capture; index 62 is the path that the first request adds.
    let first = [&[0x82, 0x86, 0xc6, 0x44, path.len() as u8], &path[..]].concat();
    let report = open(&conversation(&[
        (true, &[&br#"of an earlier body"}"#[..], &frame(1, 0x05, 41, &first)].concat()),
        (false, &[frame(1, 0x04, 41, &[0xc0]), frame(0, 0x01, 41, b"{}")].concat()),
        (true, &frame(1, 0x05, 43, &[0x82, 0x86, 0xbe])),
    ]));
    let (request, response) = ("Nudm_SDM_Get (am-data) Request", "Nudm_SDM_Get (am-data) Response");
    assert_eq!(names(&report), [(1, request), (2, response), (3, request)]);
    let marks: Vec<_> = report.trace.events.iter().map(|event| event.mark).collect();
    assert_eq!(marks, [Some(Mark::Unreadable), Some(Mark::Unreadable), None]);
    assert_eq!(report.trace.route(&report.trace.events[1]), "UDM+HSS → AMF");
    assert_eq!(
        (&*report.subscribers[0].name, report.subscribers[0].messages),
        ("imsi-001010000000001", 3)
    );
}

#[test]
fn reads_sbi_over_http1_with_chunks_and_explains_a_refusal() {
    let report = open(&conversation(&[
        (true, b"GET /index.html HTTP/1.1\r\nHost: a\r\n\r\n"),
        (false, b"HTTP/1.1 204 No Content\r\n\r\n"),
        (true, b"POST /nausf-auth/v1/ue-authentications HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\n{"),
        (true, b"}"),
        (false, b"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 404 Not Found\r\nTransfer-Encoding: chunked\r\n"),
        (false, b"Content-Type: application/problem+json\r\n\r\n9\r\n{\"cause\":\r\n"),
        (false, b"11\r\n\"USER_NOT_FOUND\"}\r\n0\r\n\r\n"),
    ]));
    let name = "Nausf_UEAuthentication_Authenticate";
    assert_eq!(
        names(&report),
        [(4, &*format!("{name} Request")), (7, &format!("{name} Response"))]
    );
    let refusal = &report.trace.events[1];
    assert_eq!((refusal.mark, refusal.layers()[0].protocol), (Some(Mark::Rejected), "http"));
    assert!(refusal.reasons[1].text.contains("USER_NOT_FOUND"), "{report}");
    assert_eq!(omitted(&report, "not SBI"), 2);
}

#[test]
fn a_capture_joined_to_its_own_end_is_not_taken_for_retransmissions() {
    let filler = udp(53, &[]);
    let once = pcap(RAW_IP, &[tcp(true, 1, &sip("BYE")), filler.clone(), filler]);
    let report = open(&[&once[..], &once[24..]].concat());
    assert_eq!(names(&report), [(1, "BYE"), (4, "BYE")]);
}
