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
