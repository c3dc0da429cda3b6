use std::net::IpAddr;

use handover_wire::ikev2::*;
use handover_wire::nas::eps_qos;
use handover_wire::{Content, Fault, Field, Message, Search, dissect, eap, hex_text, nas5gs};

use crate::support::{corpus, samples, tshark};

/// The two SPIs, no cipher keys, and integrity keys that nothing here is signed with.
fn decryption_option() -> String {
    let key = "00".repeat(32);
    format!(
        r#"uat:ikev2_decryption_table:0000000000000001,0000000000000002,,,"NULL [RFC2410]",{key},{key},"HMAC_SHA2_256_128 [RFC4868]""#
    )
}

fn in_the_sa(message: Message) -> Message {
    message.with(&INITIATOR_SPI, 1).with(&RESPONDER_SPI, 2)
}

fn address(text: &str) -> IpAddr {
    text.parse().unwrap()
}

fn child_proposal() -> Field {
    let transforms =
        [(&ENCR, encryption::NULL), (&INTEG, integrity::HMAC_SHA2_256_128), (&ESN, esn::NO)];
    proposal(protocol_id::ESP, &transforms).with(&SPI, 0x0102_0304)
}

fn sa_init() -> Message {
    let offer =
        proposal(protocol_id::IKE, &[(&PRF, prf::HMAC_SHA2_256), (&DH, dh_group::CURVE25519)])
            .and(TRANSFORM.build().with(&ENCR, encryption::AES_CBC).with(&KEY_LENGTH, 256));
    IKE_SA_INIT_REQUEST
        .build()
        .with(&INITIATOR, true)
        .and(offer.clone())
        .and(offer.with(&PROPOSAL_NUM, 2))
        .with(&KE, &[7; 32])
        .with(&DH_GROUP_NUM, dh_group::CURVE25519)
        .with(&NONCE, &[9; 16])
}

fn handover_request() -> Message {
    let everything = traffic_selector(address("0.0.0.0"), address("255.255.255.255"));
    in_the_sa(IKE_AUTH_REQUEST.build())
        .with(&INITIATOR, true)
        .and(IDI.of("0001010000000001@nai.example").with(&ID_TYPE, id_type::RFC822_ADDR))
        .with(&IDR, "ims")
        .with(&INTERNAL_IP4_ADDRESS, address("10.45.0.2"))
        .with(&INTERNAL_IP6_ADDRESS, address("2001:db8::2"))
        .and(P_CSCF_IP4_ADDRESS.build())
        .and(child_proposal())
        .and(TSI.build().and(everything.clone()))
        .and(
            TSR.build()
                .and(everything)
                .and(traffic_selector(address("::"), address("2001:db8::9"))),
        )
        .with(&N1_MODE_CAPABILITY, 5)
}

#[test]
fn tshark_reads_each_payload() {
    let success = eap::SUCCESS.build().encode().unwrap();
    let refusal = response_to(&handover_request())
        .with(&EAP, &success)
        .with(&AUTH, &[0xab; 4])
        .and(NOTIFY.of(notify_type::PDN_CONNECTION_REJECTION));
    let delete = DELETE.of(protocol_id::ESP).and(SPI.of(1)).and(SPI.of(2));
    let cases: [(Message, &[(&str, &str)]); 5] = [
        (
            sa_init(),
            &[
                ("flags", "0x08"),
                ("prop.number", "1,2"),
                ("prop.transforms", "3,3"),
                ("tf.id.dh", "31,31"),
                ("tf.id.prf", "5,5"),
                ("ike2.attr.key_length", "256,256"),
                ("key_exchange.dh_group", "31"),
            ],
        ),
        (
            handover_request(),
            &[
                ("id.data.user_fqdn", "0001010000000001@nai.example"),
                ("id.data.fqdn", "ims"),
                ("cfg.attr.type", "1,8,20"),
                ("cfg.attr.length", "4,17,0"),
                ("cfg.attr.internal_ip4_address", "10.45.0.2"),
                ("cfg.attr.internal_ip6_address", "2001:db8::2"),
                ("spi", "01020304"),
                ("tf.id.encr", "11"),
                ("tf.id.integ", "12"),
                ("ts.type", "7,7,8"),
                ("ts.end_ipv6", "2001:db8::9"),
                ("notify.msgtype", "51015"),
                ("notify.data", "0105"),
            ],
        ),
        (
            refusal,
            &[
                ("flags", "0x20"),
                ("typepayload", "46,39,48,41"),
                ("auth.method", "2"),
                ("notify.msgtype", "8192"),
            ],
        ),
        (
            in_the_sa(INFORMATIONAL_REQUEST.build()).and(delete),
            &[("exchangetype", "37"), ("delete.spi", "00000001,00000002")],
        ),
        (in_the_sa(INFORMATIONAL_RESPONSE.build()), &[("typepayload", "46"), ("length", "49")]),
    ];
    let mut names: Vec<String> = cases
        .iter()
        .flat_map(|(_, fields)| *fields)
        .map(|(name, _)| format!("isakmp.{name}"))
        .collect();
    names.push("_ws.malformed".to_owned());
    names.sort();
    names.dedup();
    let option = decryption_option();
    let mut arguments = vec!["-o", &option, "-T", "fields"];
    arguments.extend(names.iter().flat_map(|name| ["-e", name]));
    let pdus: Vec<_> =
        cases.iter().map(|(message, _)| ("isakmp", message.encode().unwrap())).collect();
    let output = tshark::run(tshark::capture(&pdus), &arguments);
    assert_eq!(output.lines().count(), cases.len());
    for (line, (message, expected)) in output.lines().zip(&cases) {
        let read = |name: &str| {
            line.split('\t').nth(names.iter().position(|own| own == name).unwrap()).unwrap()
        };
        assert_eq!(read("_ws.malformed"), "", "in\n{}", message.root);
        for (name, value) in *expected {
            assert_eq!(read(&format!("isakmp.{name}")), *value, "{name} in\n{}", message.root);
        }
    }
}

#[test]
fn notifications_and_attributes_have_wiresharks_names() {
    // Wireshark 4.0 predates it.
    let newer = ["N1_MODE_S_NSSAI_PLMN_ID"];
    let every_type = notify_type::NAMES
        .iter()
        .map(|(code, _)| IKE_SA_INIT_RESPONSE.build().and(NOTIFY.of(*code)));
    let full = samples::full(&IKE_AUTH_RESPONSE, 0);
    let payloads = &full.find(&SK).unwrap().children;
    // One to a message, since Wireshark stops at a made-up certificate.
    let every_payload =
        payloads.iter().map(|payload| in_the_sa(IKE_AUTH_RESPONSE.build()).and(payload.clone()));
    let pdus: Vec<_> = every_type
        .chain(every_payload)
        .map(|message| ("isakmp", message.encode().unwrap()))
        .collect();
    let output = tshark::run(tshark::capture(&pdus), &["-o", &decryption_option(), "-V"]);
    let mut expected: Vec<(u64, &str)> = notify_type::NAMES.to_vec();
    for payload in payloads {
        let notify_type =
            payload.children.iter().find(|field| field.name() == "Notify Message Type");
        expected.extend(
            notify_type
                .filter(|field| field.def.computed)
                .map(|field| (field.value.number().unwrap(), payload.name())),
        );
    }
    expected.extend(
        CP.def.members().filter_map(|member| Some((member.tag?.id.into(), member.def.name))),
    );
    for (code, name) in expected.into_iter().filter(|(_, name)| !newer.contains(name)) {
        assert!(output.contains(&format!("{name} ({code})")), "tshark has no {name} ({code})");
    }
}

/// Wireshark shows these as bytes. The layouts are those of Android's IKE library and of free5GC.
#[test]
fn notifications_of_3gpp_have_the_expected_bytes() {
    let body = |message: Message| {
        let bytes = message.encode().unwrap();
        hex_text(&bytes[36..bytes.len() - 1 - CHECKSUM_OCTETS])
    };
    let empty = || INFORMATIONAL_REQUEST.build();
    let flows = FIVE_G_QOS_INFO
        .build()
        .with(&PDU_SESSION_ID, 5)
        .and(QFI.of(1))
        .and(QFI.of(2))
        .with(&DCSI, true);
    assert_eq!(body(empty().and(flows)), "0000d8cd050502010202");
    assert_eq!(body(empty().with(&NAS_TCP_PORT, 20000)), "0000d8d24e20");
    assert_eq!(body(empty().with(&UP_IP4_ADDRESS, address("10.0.0.1"))), "0000d8d00a000001");
    assert_eq!(
        body(empty().and(N1_MODE_INFORMATION.of(1).with(&nas5gs::SD, 2))),
        "0000c7ab0401000002"
    );
    assert_eq!(body(empty().and(eps_qos::EPS_QOS.build().with(&eps_qos::QCI, 5))), "0000a41e0105");
    let modified =
        MODIFIED_BEARER.build().with(&PROTOCOL_ID, protocol_id::ESP).with(&SPI, 0x0102_0304);
    assert_eq!(body(empty().and(modified)), "0304a42401020304");
}

#[test]
fn an_edit_names_an_attribute_or_a_notification() {
    let mut message = IKEV2.decode(&handover_request().encode().unwrap());
    for (path, value) in [
        ("INTERNAL_IP4_ADDRESS", ""),
        ("N1_MODE_CAPABILITY", "9"),
        ("Notify", "USER_UNKNOWN"),
        ("IDr", "internet"),
    ] {
        let place = message.resolve(path, Search::PresentOrAllowed).unwrap();
        message.edit(&place, value).unwrap();
    }
    let read = IKEV2.decode(&message.encode().unwrap());
    assert_eq!(read.diagnostics, []);
    assert!(read.has(&INTERNAL_IP4_ADDRESS));
    assert_eq!(read.get(&INTERNAL_IP4_ADDRESS), None);
    assert_eq!(read.get(&N1_MODE_CAPABILITY), Some(9));
    assert_eq!(notified_error(&read), Some(9001));
    assert_eq!(read.get(&IDR).as_deref(), Some("internet"));
    assert_eq!(read.find(&PROPOSAL).unwrap().values(&ENCR), [encryption::NULL]);
}

#[test]
fn an_eap_payload_is_a_layer() {
    let message =
        IKE_AUTH_RESPONSE.build().with(&EAP, &eap::FIVE_G_START.build().encode().unwrap());
    let layers = dissect(Content::Any(&IKEV2), &message.encode().unwrap());
    let names: Vec<&str> = layers.iter().map(|layer| layer.message.name()).collect();
    assert_eq!(names, ["IKE_AUTH response", "EAP-Request/5G-Start"]);
}

#[test]
fn a_receiver_is_told_what_it_must_refuse() {
    let defect =
        |bytes: &[u8]| IKEV2.decode(bytes).defect().map(|defect| (defect.fault, defect.ie.name));
    let good = sa_init().encode().unwrap();
    let changed = |changes: &[(usize, u8)]| {
        let mut bytes = good.clone();
        changes.iter().for_each(|(offset, value)| bytes[*offset] = *value);
        assert_eq!(IKEV2.decode(&bytes).encode().unwrap(), bytes);
        defect(&bytes)
    };
    assert_eq!(defect(&good), None);
    assert_eq!(defect(&good[..good.len() - 1]), Some((Fault::Malformed, "Length")));
    assert_eq!(changed(&[(17, 0x10)]), Some((Fault::Undescribed, "Major Version")));
    assert_eq!(changed(&[(18, 99)]), Some((Fault::UnknownMessage, "Exchange Type")));
    assert_eq!(changed(&[(16, 200)]), Some((Fault::Missing, "SA")));
    assert_eq!(changed(&[(16, 200), (29, 0x80)]), Some((Fault::Undescribed, "Unknown")));
    assert_eq!(changed(&[(30, 0xff)]), Some((Fault::Malformed, "Next Payload")));
    let without_nonce = CREATE_CHILD_SA_REQUEST.build().and(child_proposal());
    assert_eq!(defect(&without_nonce.encode().unwrap()), Some((Fault::Missing, "Nonce")));
}

#[test]
fn a_real_capture_is_named_and_its_ciphertext_survives() {
    let Some(pdus) = corpus::pdus("wifi-n3iwf-ikev2-registration-pdu.pcapng", "isakmp") else {
        return;
    };
    let mut exchanges = vec!["IKE_SA_INIT"];
    exchanges.extend(["IKE_AUTH"; 5]);
    exchanges.push("CREATE_CHILD_SA");
    let names =
        exchanges.iter().flat_map(|name| [format!("{name} request"), format!("{name} response")]);
    assert_eq!(pdus.len(), 14);
    for (pdu, name) in pdus.iter().zip(names) {
        let message = IKEV2.decode(&pdu.bytes);
        assert_eq!(message.name(), name);
        let faults: Vec<Fault> =
            message.diagnostics.iter().map(|diagnostic| diagnostic.fault).collect();
        assert_eq!(
            faults,
            message.has(&SK).then_some(Fault::Ciphered).as_slice(),
            "frame {}",
            pdu.frame
        );
        assert_eq!(message.encode().unwrap(), pdu.bytes, "frame {}", pdu.frame);
    }
}
