use std::net::IpAddr;

use handover_wire::gtpv2::*;
use handover_wire::nas::capability::UE_NETWORK_CAPABILITY;
use handover_wire::nas::pco::{P_CSCF_IPV4_ADDRESS, PCO_PDU_SESSION_ID};
use handover_wire::nas::tft::{FilterComponents, TftFilter, tft_direction};
use handover_wire::schema::UNKNOWN;
use handover_wire::{
    Content, Fault, Field, Message, Search, dissect, hex_text, naseps, parse_hex, s1ap,
};

use crate::support::{corpus, layout, samples, tshark};

const NODE: IpAddr = IpAddr::V4(std::net::Ipv4Addr::new(192, 0, 2, 30));

fn handover_to_wifi() -> Message {
    let bearer = BEARER_TO_CREATE
        .build()
        .with(&EBI, 5)
        .and(f_teid(&S2BU_EPDG_F_TEID, interface_type::S2B_EPDG_U, 0x31, NODE))
        .with(&QCI, 5)
        .with(&PRIORITY_LEVEL, 9)
        .with(&PCI, true);
    CREATE_SESSION_REQUEST
        .build()
        .with(&IMSI, "001010123456789")
        .with(&RAT_TYPE, rat_type::WLAN)
        .with(&HI, true)
        .with(&IWK_5GS, true)
        .and(f_teid(&SENDER_F_TEID, interface_type::S2B_EPDG_C, 0x30, NODE))
        .with(&APN, "ims")
        .and(paa("10.45.0.2".parse().ok(), "2001:db8:1::1".parse().ok()))
        .with(&AMBR_DOWNLINK, 2000)
        .and(bearer)
        .and(APCO_UPLINK.build().with(&PCO_PDU_SESSION_ID, 3))
}

fn relocation() -> Message {
    let connection = PDN_CONNECTION
        .build()
        .with(&APN, "ims")
        .with(&LINKED_EBI, 5)
        .and(f_teid(&CONTEXT_PGW_CONTROL, interface_type::S5_PGW_C, 0x50, NODE))
        .and(BEARER_IN_CONTEXT.build().with(&EBI, 5).with(&QCI, 5));
    let context = MM_CONTEXT
        .build()
        .with(&KSI_ASME, 2)
        .with(&NAS_INTEGRITY, nas_integrity::EIA2)
        .with(&NAS_DOWNLINK_COUNT, 7)
        .with(&K_ASME, &[0xaa; 32])
        .with(&NCC, 2)
        .with(&SUBSCRIBED_UE_AMBR_DOWNLINK, 9000)
        .and(UE_NETWORK_CAPABILITY.build())
        .with(&SECURITY_CONTEXT_TYPE, security_context_type::MAPPED);
    let target = TARGET_ENODEB.build().with(&PLMN, "001-01").with(&MACRO_ENODEB_ID, 0x12345);
    FORWARD_RELOCATION_REQUEST
        .build()
        .and(f_teid(&RELOCATION_SENDER_F_TEID, interface_type::N26_AMF, 0x40, NODE))
        .and(connection)
        .and(context)
        .and(target.with(&TAC, 2))
        .with(&S1AP_CAUSE, 16)
}

#[test]
fn tshark_reads_the_messages_of_a_handover() {
    let created = CREATE_SESSION_RESPONSE
        .build()
        .with(&TEID, 0x30)
        .and(paa(None, "2001:db8:1::1".parse().ok()))
        .and(BEARER_CREATED.build().with(&EBI, 5).with(&CHARGING_ID, 77))
        .and(PCO_DOWNLINK.build().with(&P_CSCF_IPV4_ADDRESS, NODE));
    let components = FilterComponents { protocol: Some(17), ..FilterComponents::default() };
    let filter = TftFilter { id: 1, direction: tft_direction::UPLINK, precedence: 9, components };
    let voice = CREATE_BEARER_REQUEST_CONTEXT.build().and(filter.field()).with(&GBR_UPLINK, 64);
    let dedicated = CREATE_BEARER_REQUEST.build().with(&LINKED_EBI, 5).and(voice);
    let moved = MODIFY_BEARER_REQUEST.build().and(user_location("001-01", 2, 0x123_4501));
    let deleted = DELETE_BEARER_REQUEST
        .build()
        .and(EBIS_TO_DELETE.of(6))
        .with(&CAUSE, cause::ACCESS_CHANGED_FROM_NON_3GPP_TO_3GPP);
    let refused = rejection(&GTPV2.decode(&without("Bearer Level QoS"))).unwrap();
    #[rustfmt::skip]
    let cases: [(Message, &[(&str, &str)]); 8] = [
        (ECHO_REQUEST.build().with(&RECOVERY, 4), &[("gtpv2.t", "0"), ("gtpv2.rec", "4")]),
        (handover_to_wifi(), &[
            ("gtpv2.teid", "0x00000000"), ("e212.imsi", "001010123456789"), ("gtpv2.rat_type", "3"), ("gtpv2.hi", "1"),
            ("gtpv2.5gsiwk", "1"), ("gtpv2.f_teid_interface_type", "30,31"), ("gtpv2.apn", "ims"),
            ("gtpv2.f_teid_gre_key", "0x00000030,0x00000031"), ("gtpv2.pdn_addr_and_prefix.ipv4", "10.45.0.2"),
            ("gtpv2.pdn_ipv6_len", "64"), ("gtpv2.ambr_down", "2000"), ("gtpv2.bearer_qos_pl", "9"),
            ("gtpv2.bearer_qos_pci", "1"), ("gsm_a.gm.sm.pco.pdu_session_id", "3"),
        ]),
        (created, &[("gtpv2.cause", "16,16"), ("gtpv2.pdn_type", "2"), ("gtpv2.charging_id", "77"), ("gsm_a.gm.sm.pco.pcscf.ipv4", "192.0.2.30")]),
        (dedicated, &[("gtpv2.ebi", "5,0"), ("gsm_a.gm.sm.tft.protocol_header", "0x11"), ("gtpv2.bearer_qos_gbr_up", "64")]),
        (moved, &[("gtpv2.tai_tac", "0x0002"), ("gtpv2.ecgi_eci", "19088641")]),
        (deleted, &[("gtpv2.instance", "1,0"), ("gtpv2.cause", "10")]),
        (CREATE_SESSION_RESPONSE.build().and(refused), &[("gtpv2.cause", "70"), ("gtpv2.cause_off_ie_t", "80")]),
        (relocation(), &[
            ("gtpv2.mm_context_ksi_a", "2"), ("gtpv2.mm_context_unipa", "2"), ("gtpv2.mm_context_nas_dl_cnt", "7"),
            ("gtpv2.mm_context_ncc", "2"), ("gtpv2.downlink_subscribed_ue_ambr", "9000"),
            ("gtpv2.macro_enodeb_id", "0x012345"), ("gtpv2.CauseRadioNetwork", "16"),
        ]),
    ];
    tshark::assert_reads("gtpv2", &cases.map(|(message, read)| (message.encode().unwrap(), read)));
}

#[test]
fn every_field_lies_where_tshark_has_it() {
    let kinds = GTPV2.messages.iter();
    let mut messages: Vec<_> =
        kinds.flat_map(|kind| (0..6).map(|seed| samples::full(kind, seed))).collect();
    // What other protocols define is checked with them; here it would be made-up bytes.
    for message in &mut messages {
        remove_foreign(message);
    }
    let exceptions = [
        // Wireshark 4.0 predates these, or has other captions for them.
        "ASI, Vind, S1UN, ETH, MTEDT, PSSET, LAPCOSI, LTEMSAI, SRTPI, UPIPSI, RLOS, NHI_old, PPON/PPEI",
        "ECNA, NBNA, HNNA, ENA, INA, GANA, GENA, UNA",
        // It splits these, or gives them other bounds.
        "MCC-MNC, Serving Network, Target PLMN ID, MS Network Capability, NCC",
        "ECI (E-UTRAN Cell Identifier), Macro eNodeB ID, Extended Macro eNodeB ID, SMeNB",
        // It shows these only when other fields are set.
        "Message Priority, Cause Type",
    ];
    layout::assert_same_fields(&GTPV2, &messages, &exceptions);
}

fn remove_foreign(group: &mut Field) {
    let foreign = [
        "Configuration Options",
        "TFT",
        "Transparent Container",
        "Complete TAU",
        "UE network capability",
        "Later fields",
    ];
    group.children.retain(|ie| foreign.iter().all(|name| !ie.name().contains(name)));
    group.children.iter_mut().for_each(remove_foreign);
}

#[test]
fn the_captures_come_back_byte_for_byte() {
    let captures = [
        "lte-open5gs-attach-s1-x2-handover-cups.pcapng",
        "volte-open5gs-call-dedicated-bearer.pcapng",
    ];
    layout::assert_reads_captures(&GTPV2, "gtpv2.message_type", &captures);
}

/// Its PGW answers a Delete Session Request with the UE's own PCO, whose options are requests.
#[test]
fn a_peers_faulty_options_are_reported_and_are_no_defect() {
    let capture = "lte-magma-s8-roaming-attach-service-request.pcapng";
    let Some(pdus) = corpus::pdus(capture, "gtpv2") else { return };
    let mut read = Vec::new();
    for pdu in pdus {
        let message = GTPV2.decode(&pdu.bytes);
        assert_eq!((message.defect(), message.encode()), (None, Ok(pdu.bytes)));
        assert!(message.children.iter().all(|ie| ie.def != &UNKNOWN), "{}", message.root);
        read.push((message.kind, message.diagnostics.is_empty()));
    }
    let expected = [
        (&CREATE_SESSION_REQUEST, true),
        (&CREATE_SESSION_RESPONSE, true),
        (&DELETE_SESSION_REQUEST, true),
        (&DELETE_SESSION_RESPONSE, false),
    ];
    assert_eq!(read, expected);
}

fn without(path: &str) -> Vec<u8> {
    let mut request = handover_to_wifi();
    let place = request.resolve(path, Search::Present).unwrap();
    request.remove_at(&place.indexes).unwrap();
    request.encode().unwrap()
}

/// The bytes after an edit, from the first IE on.
fn edited(hex: &str, path: &str, value: &str) -> String {
    let mut message = GTPV2.decode(&parse_hex(hex).unwrap());
    let place = message.resolve(path, Search::PresentOrAllowed).unwrap();
    message.edit(&place, value).unwrap();
    hex_text(&message.encode().unwrap()[12..])
}

#[test]
fn an_edit_of_the_cause_changes_that_of_the_message() {
    let response = "4860001d 00000001 00000100 020002001000 5d000b00 4900010006 020002001000";
    assert_eq!(edited(response, "Cause", "73"), "0200020049005d000b004900010006020002001000");
    assert_eq!(
        edited(response, "Bearer Contexts/Cause", "UE refuses"),
        "0200020010005d000b004900010006020002005800"
    );
}

#[test]
fn an_indication_is_as_long_as_its_last_flag_needs() {
    let request = "4822000e 00000001 00000100 4d000200 2000";
    assert_eq!(edited(request, "HI", "0"), "4d0002000000");
    assert_eq!(edited(request, "Handover Indication", "false"), "4d0002000000");
    assert_eq!(edited(request, "5GSIWKI", "1"), "4d00070020000000000020");
    let longer_than_known = "48220017 00000001 00000100 4d000b00 20000000000000000000 ff";
    assert_eq!(edited(longer_than_known, "OI", "1"), "4d000b0028000000000000000000ff");
}

#[test]
fn a_faulty_request_gets_the_cause_of_clause_7_7() {
    let answer = |bytes: &[u8]| {
        let cause = rejection(&GTPV2.decode(bytes))?;
        Some((cause.principal()?.value.number()?, cause.get(&OFFENDING_TYPE)))
    };
    let sound = handover_to_wifi().encode().unwrap();
    assert_eq!(answer(&sound), None);
    assert_eq!(answer(&without("IMSI")), None);
    assert_eq!(answer(&without("APN")), Some((70, Some(71))));
    assert_eq!(answer(&sound[..7]), None);
    assert_eq!(answer(&sound[..sound.len() - 1]), Some((67, None)));
    let no_bearer_id = parse_hex("4822000c 00000001 00000100 5d000000").unwrap();
    assert_eq!(answer(&no_bearer_id), Some((103, Some(73))));
    let overrun = parse_hex("4822000d 00000001 00000100 52000200 06").unwrap();
    assert_eq!(answer(&overrun), Some((67, Some(82))));
}

#[test]
fn only_an_acceptance_needs_its_bearer_contexts() {
    let defect = |cause| {
        let response = CREATE_SESSION_RESPONSE.build().with(&CAUSE, cause).encode().unwrap();
        GTPV2.decode(&response).defect().map(|defect| defect.fault)
    };
    assert_eq!(defect(cause::MISSING_OR_UNKNOWN_APN), None);
    assert_eq!(defect(cause::REQUEST_ACCEPTED), Some(Fault::Missing));
}

#[test]
fn what_is_not_described_is_named_and_kept() {
    // A Suspend Notification: an EBI of instance 2, and a type that the standard leaves spare.
    let hex = "48a20012000000010000010049000102 05 f0000100 ab".replace(' ', "");
    let message = GTPV2.decode(&parse_hex(&hex).unwrap());
    let names: Vec<_> = message.children.iter().map(|ie| ie.name()).collect();
    assert_eq!((message.name(), message.defect()), ("Suspend Notification", None));
    assert_eq!(names, ["Header", "EPS Bearer ID (EBI), instance 2", "Unknown IE 240"]);
    assert_eq!(hex_text(&message.encode().unwrap()), hex);
}

#[test]
fn an_mm_context_of_another_type_is_no_defect() {
    let mut bytes = FORWARD_RELOCATION_REQUEST.build().encode().unwrap();
    let start = GTPV2.decode(&bytes).find(&MM_CONTEXT).unwrap().bits.start / 8;
    bytes[start] = 108;
    assert_eq!(GTPV2.decode(&bytes).defect(), None);
    bytes[start] = 240;
    assert_eq!(GTPV2.decode(&bytes).defect().map(|defect| defect.ie), Some(&MM_CONTEXT.def));
}

#[test]
fn the_request_inside_a_context_request_is_a_layer() {
    let update = naseps::TRACKING_AREA_UPDATE_REQUEST.build().encode().unwrap();
    let request = CONTEXT_REQUEST.build().with(&COMPLETE_TAU_REQUEST, &update).encode().unwrap();
    let layers = dissect(Content::Any(&GTPV2), &request);
    let kinds: Vec<_> = layers.iter().map(|layer| layer.message.kind).collect();
    assert_eq!(kinds, [&CONTEXT_REQUEST, &naseps::TRACKING_AREA_UPDATE_REQUEST]);
}

#[test]
fn the_container_for_an_enb_is_read_as_s1ap() {
    let inner_kind = |message: Message| {
        let bytes = message.with(&E_UTRAN_TRANSPARENT_CONTAINER, &[0, 0]).encode().unwrap();
        dissect(Content::Any(&GTPV2), &bytes).get(1).map(|layer| layer.message.kind)
    };
    let response = |sender| {
        FORWARD_RELOCATION_RESPONSE.build().and(f_teid(&RELOCATION_SENDER_F_TEID, sender, 1, NODE))
    };
    assert_eq!(inner_kind(relocation()), Some(&s1ap::SOURCE_ENB_TO_TARGET_ENB));
    assert_eq!(inner_kind(relocation().and(TARGET_GNODEB.build())), None);
    assert_eq!(
        inner_kind(response(interface_type::N26_MME)),
        Some(&s1ap::TARGET_ENB_TO_SOURCE_ENB)
    );
    assert_eq!(inner_kind(response(interface_type::N26_AMF)), None);
}
