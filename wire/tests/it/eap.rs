use handover_wire::eap::*;
use handover_wire::{Fault, Message, hex_text, parse_hex};

use crate::support::{samples, tshark};

fn bytes(message: Message) -> Vec<u8> {
    message.encode().unwrap()
}

fn decode(hex: &str) -> Message {
    EAP.decode(&parse_hex(hex).unwrap())
}

#[test]
fn tshark_reads_the_base_packets_and_aka() {
    let (attributes, subtype) = ("eap.aka.subtype.type", "eap.aka.subtype");
    let full = |kind| bytes(samples::full(kind, 0));
    tshark::assert_reads(
        "eap",
        &[
            (
                bytes(SUCCESS.build().with(&IDENTIFIER, 9)),
                &[("eap.code", "3"), ("eap.id", "9"), ("eap.len", "4")],
            ),
            (bytes(FAILURE.build()), &[("eap.code", "4")]),
            (
                bytes(IDENTITY_RESPONSE.build().with(&IDENTITY, "user")),
                &[("eap.code", "2"), ("eap.identity", "user")],
            ),
            (bytes(NAK.build().with(&DESIRED_TYPE, method::AKA)), &[("eap.desired_type", "23")]),
            (
                full(&AKA_CHALLENGE_REQUEST),
                &[
                    ("eap.code", "1"),
                    ("eap.type", "23"),
                    (subtype, "1"),
                    (attributes, "1,2,129,130,134,135,11"),
                ],
            ),
            (
                bytes(AKA_CHALLENGE_RESPONSE.build().with(&AT_RES, &[0xaa; 5])),
                &[
                    (attributes, "3,11"),
                    ("eap.aka.subtype.value", &format!("0028aaaaaaaaaa000000,{}", "00".repeat(18))),
                ],
            ),
            (full(&AKA_AUTHENTICATION_REJECT), &[(subtype, "2")]),
            (
                full(&AKA_SYNCHRONIZATION_FAILURE),
                &[(subtype, "4"), (attributes, "4"), ("eap.aka.subtype.len", "4")],
            ),
            (full(&AKA_IDENTITY_REQUEST), &[(subtype, "5"), (attributes, "10,13,17")]),
            (full(&AKA_IDENTITY_RESPONSE), &[(attributes, "14"), ("eap.identity.actual_len", "9")]),
            (
                bytes(
                    AKA_NOTIFICATION_REQUEST
                        .build()
                        .with(&AT_NOTIFICATION, notification::NOT_SUBSCRIBED),
                ),
                &[(subtype, "12"), ("eap.aka.notification_type", "1031")],
            ),
            (full(&AKA_CLIENT_ERROR), &[(subtype, "14"), ("eap.aka.error_code", "0")]),
            (
                full(&FIVE_G_START),
                &[
                    ("eap.type", "254"),
                    ("eap.ext.vendor_id", "0x28af"),
                    ("eap.ext.vendor_type", "0x03"),
                ],
            ),
        ],
    );
}

/// Wireshark 4.0 stops at the Vendor-Type, so these are laid out from TS 24.502 9.3.2.2.
#[test]
fn eap_5g_has_the_layout_of_its_specification() {
    let registration_complete = [0x7e, 0x00, 0x43];
    let response = FIVE_G_NAS_RESPONSE
        .build()
        .with(&IDENTIFIER, 1)
        .and(
            GUAMI
                .build()
                .with(&GUAMI_PLMN, "001-01")
                .with(&AMF_REGION_ID, 2)
                .with(&AMF_SET_ID, 1)
                .with(&AMF_POINTER, 3),
        )
        .with(&SELECTED_PLMN_ID, "001-01")
        .with(&ESTABLISHMENT_CAUSE, establishment_cause::MO_SIGNALLING)
        .with(&NAS_PDU, &registration_complete);
    let cases = [
        (FIVE_G_START.build(), "0100000e fe0028af00000003 0100"),
        (FIVE_G_STOP.build(), "0200000e fe0028af00000003 0400"),
        (
            FIVE_G_NAS_REQUEST.build().with(&NAS_PDU, &registration_complete),
            "01000013 fe0028af00000003 0200 00037e0043",
        ),
        (
            response,
            "02010025 fe0028af00000003 0200 0010 010600f110020043 020300f110 040103 00037e0043",
        ),
    ];
    for (message, expected) in cases {
        assert_eq!(decode(expected).kind, message.kind);
        assert_eq!(hex_text(&bytes(message)), expected.replace(' ', ""));
    }
}

#[test]
fn a_receiver_is_told_what_it_must_refuse() {
    let defect = |hex: &str| decode(hex).defect().map(|defect| (defect.fault, defect.ie.name));
    assert_eq!(defect("02010008 17010000"), Some((Fault::Missing, "AT_RES")));
    assert_eq!(defect("0201000c 17020000 7f010000"), Some((Fault::Malformed, "Unknown")));
    assert_eq!(defect("0201000c 17020000 f0010000"), None);
    assert_eq!(defect("03010009"), Some((Fault::Malformed, "Length")));
    assert_eq!(defect("09010004"), Some((Fault::UnknownMessage, "EAP packet")));
}

#[test]
fn undescribed_packets_are_named_and_survive() {
    for (hex, name) in [
        ("0101000c3201000018010001", "EAP-Request/AKA'-Challenge"),
        ("010100060d20", "EAP-Request/TLS"),
        ("030100040000", "EAP-Success"),
    ] {
        let message = decode(hex);
        assert_eq!((message.name(), message.defect()), (name, None));
        assert_eq!(hex_text(&bytes(message)), hex);
    }
}
