use handover_wire::gtpu::*;

use crate::support::tshark;

#[test]
fn tshark_reads_the_tunnel_and_the_qos_flow() {
    let with_flow =
        END_MARKER.build().with(&TEID, 0x0102_0304).with(&PDU_TYPE, pdu_type::UPLINK).with(&QFI, 9);
    let plain = END_MARKER.build().with(&TEID, 7);
    tshark::assert_reads(
        "gtp",
        &[
            (
                with_flow.encode().unwrap(),
                &[
                    ("gtp.teid", "0x01020304"),
                    ("gtp.length", "8"),
                    ("gtp.ext_hdr.pdu_ses_con.pdu_type", "1"),
                    ("gtp.ext_hdr.pdu_ses_con.qos_flow_id", "9"),
                ],
            ),
            (
                plain.encode().unwrap(),
                &[("gtp.message", "0xfe"), ("gtp.length", "0"), ("gtp.flags.e", "0")],
            ),
        ],
    );
}

#[test]
fn tshark_reads_the_packet_inside_and_accepts_its_checksums() {
    for (source, destination, address_field) in
        [("192.0.2.1", "10.45.0.7", "ip.dst"), ("2001:db8::1", "2001:db8:0:7::7", "ipv6.dst")]
    {
        let udp = ip::IP_PDU.build().with(&ip::DESTINATION_PORT, 9).with(&ip::DATA, b"odd");
        let packet = ip::between(udp, source.parse().unwrap(), destination.parse().unwrap());
        let packet = packet.encode().unwrap();
        let read = ip::addresses(&ip::IP.decode(&packet)).unwrap();
        assert_eq!(read.1.to_string(), destination);
        let capture =
            tshark::capture(&[("gtp", G_PDU.build().with(&T_PDU, &packet).encode().unwrap())]);
        let options = format!(
            "-o ip.check_checksum:TRUE -o udp.check_checksum:TRUE -Y !_ws.expert -T fields \
             -e {address_field} -e udp.length -e udp.checksum.status"
        );
        let shown = tshark::run(capture, &options.split(' ').collect::<Vec<_>>());
        assert_eq!(shown.trim(), format!("{destination}\t11\t1"));
    }
}
