use std::net::IpAddr;

use handover_wire::pfcp::*;
use handover_wire::{Content, Fault, Message, Search, dissect, hex_text, parse_hex};

use crate::support::{layout, samples, tshark};

fn address(text: &str) -> IpAddr {
    text.parse().unwrap()
}

fn establishment() -> Message {
    let uplink = CREATE_PDR
        .build()
        .with(&PDR_ID, 1)
        .with(&PRECEDENCE, 255)
        .with(&SOURCE_INTERFACE, source_interface::ACCESS)
        .and(LOCAL_F_TEID.build().with(&CH, true).with(&V4, true).with(&CHOOSE_ID, 5))
        .and(ue_ip_address([address("10.45.0.2"), address("2001:db8:1::")], false))
        .and(SDF_FILTER.of("permit out 17 from 198.51.100.7 5004 to assigned"))
        .with(&SOURCE_INTERFACE_TYPE, interface_type::N3_UNTRUSTED)
        .with(&OUTER_HEADER_REMOVAL, outer_header_removal::GTPU_IPV4)
        .with(&FAR_ID, 1)
        .and(URR_ID.of(3))
        .and(QER_ID.of(4));
    let far = CREATE_FAR.build().with(&FAR_ID, 1).with(&FORW, true);
    let urr = CREATE_URR.build().with(&URR_ID, 3).with(&VOLUM, true).with(&VOLQU, true);
    let qer = CREATE_QER.build().with(&QER_ID, 4).with(&DL_GATE, gate::CLOSED).with(&QFI, 5);
    SESSION_ESTABLISHMENT_REQUEST
        .build()
        .with(&SEID, 0)
        .and(node_id(address("192.0.2.10")))
        .and(endpoint(&CP_F_SEID, 0x11, address("192.0.2.10")))
        .and(uplink)
        .and(far.with(&DESTINATION_INTERFACE, destination_interface::CORE))
        .and(urr.with(&VOLUME_QUOTA, 1_000_000))
        .and(qer.with(&UL_MBR, 128).with(&DL_MBR, 256))
        .with(&PDN_TYPE, pdn_type::IPV4V6)
        .with(&IMSI, "001010123456789")
        .with(&APN_DNN, "ims")
        .with(&RAT_TYPE, rat_type::WLAN)
}

#[test]
fn tshark_reads_the_life_of_a_session() {
    let created = CREATED_PDR.build().and(endpoint(&LOCAL_F_TEID, 0x22, address("2001:db8::20")));
    let established = SESSION_ESTABLISHMENT_RESPONSE.build().with(&SEID, 0x11).and(created);
    let switch = UPDATE_FAR.build().and(outer_header(7, address("2001:db8::1")));
    let modification = SESSION_MODIFICATION_REQUEST
        .build()
        .with(&SEID, 2)
        .and(QUERY_URR.of(3))
        .and(switch.with(&SNDEM, true))
        .and(REMOVE_PDR.of(9));
    let usage = USAGE_REPORT.build().with(&TERMR, true).with(&VOLUME_MEASUREMENT, 1400);
    let deleted = SESSION_DELETION_RESPONSE.build().with(&SEID, 0x11).and(usage);
    let waiting = DOWNLINK_DATA_REPORT.build().and(PDR_ID.of(2)).with(&QFI, 5);
    let report = SESSION_REPORT_REQUEST.build().with(&SEID, 0x11).with(&DLDR, true).and(waiting);
    let failed = SESSION_MODIFICATION_RESPONSE
        .build()
        .with(&SEID, 0x11)
        .with(&CAUSE, cause::RULE_CREATION_MODIFICATION_FAILURE)
        .and(FAILED_RULE_ID.build().with(&QER_ID, 4));
    let mar = CREATE_MAR
        .build()
        .with(&STEERING_MODE, steering_mode::LOAD_BALANCING)
        .and(ACTION_3GPP.build().with(&FAR_ID, 2).with(&WEIGHT, 70))
        .and(ACTION_NON_3GPP.build().with(&FAR_ID, 3).with(&WEIGHT, 30));
    let steering = SESSION_MODIFICATION_REQUEST.build().with(&SEID, 2).and(mar);
    #[rustfmt::skip]
    let cases: [(Message, &[(&str, &str)]); 7] = [
        (establishment(), &[
            ("pfcp.seid", "0x0000000000000000,0x0000000000000011"), ("pfcp.f_seid.ipv4", "192.0.2.10"),
            ("pfcp.f_teid_flags.ch", "1"), ("pfcp.f_teid.choose_id", "05"), ("pfcp.f_teid.ipv4_addr", ""),
            ("pfcp.ue_ip_addr_ipv4", "10.45.0.2"), ("pfcp.ue_ip_addr_ipv6", "2001:db8:1::"),
            ("pfcp.flow_desc", "permit out 17 from 198.51.100.7 5004 to assigned"),
            ("pfcp.apply_action.forw", "1"), ("pfcp.dst_interface", "1"), ("pfcp.volume_quota.tovol", "1000000"),
            ("pfcp.gate_status.dlgate", "1"), ("pfcp.ul_mbr", "128"), ("pfcp.dl_mbr", "256"), ("pfcp.pdn_type", "3"),
            ("e212.imsi", "001010123456789"), ("pfcp.apn_dnn", "ims"),
        ]),
        (established, &[("pfcp.cause", "1"), ("pfcp.f_teid.teid", "0x00000022"), ("pfcp.f_teid.ipv6_addr", "2001:db8::20")]),
        (modification, &[
            ("pfcp.ie_type", "15,56,10,108,11,84,49,77,81"), ("pfcp.outer_hdr_desc", "512"),
            ("pfcp.outer_hdr_creation.ipv6", "2001:db8::1"), ("pfcp.smreq_flags.sndem", "1"),
        ]),
        (deleted, &[("pfcp.ie_type", "19,79,81,104,63,66"), ("pfcp.volume_measurement.tovol", "1400")]),
        (report.and(USAGE_REPORT.build()), &[("pfcp.ie_type", "39,83,56,45,80,81,104,63"), ("pfcp.report_type.dldr", "1"), ("pfcp.pdr_id", "2"), ("pfcp.qfi_value", "0x05")]),
        (failed, &[("pfcp.cause", "73"), ("pfcp.failed_rule_id_type", "2"), ("pfcp.qer_id", "4")]),
        (steering, &[("pfcp.steering_mode", "2"), ("pfcp.far_id", "2,3"), ("pfcp.weight", "70,30")]),
    ];
    tshark::assert_reads("pfcp", &cases.map(|(message, read)| (message.encode().unwrap(), read)));
}

#[test]
fn every_field_lies_where_tshark_has_it() {
    let kinds = PFCP.messages.iter();
    let mut messages: Vec<_> =
        kinds.flat_map(|kind| (0..4).map(|seed| samples::full(kind, seed))).collect();
    // Wireshark 4.0 expects the PMF's ports even without an address, and takes V4 and V6 for NV4 and NV6.
    for message in messages.iter_mut().filter(|message| message.has(&PMF_PARAMETERS)) {
        for ipv4 in [&PMF_IPV4, &LINK_IPV4_3GPP, &LINK_IPV4_NON_3GPP] {
            message.set(ipv4, address("192.0.2.20"));
        }
        for ipv6 in [&LINK_IPV6_3GPP, &LINK_IPV6_NON_3GPP] {
            message.set(ipv6, address("2001:db8::20"));
        }
    }
    let exceptions = [
        // Wireshark 4.0 predates these, or spells them otherwise.
        "DLPSI, DL Data Packets Size, DETEID, HRSBOM, IP6PL, TSN, TEBUR",
        // It splits these in two.
        "FAR ID, QER ID, URR ID, Linked URR ID, FAR ID for Quota Action, ToS Traffic Class, Flow Label",
        "GTP-U Extension Header Deletion, C-TAG, S-TAG",
        // It shows these as one number.
        "Outer Header Creation Description, C-TAG flag, S-TAG flag, N6 Indication, N19 Indication",
        "Low Layer SSM and C-TEID",
        // Its masks are not the standard's.
        "QFI value, RAT Type, Rule ID Type, Paging Policy Indication value",
        // It shows these only when other fields are set.
        "Message Priority, SEID, CHOOSE ID",
    ];
    layout::assert_same_fields(&PFCP, &messages, &exceptions);
}

#[test]
fn the_captures_come_back_byte_for_byte() {
    let captures = [
        "5g-free5gc-registration-pdu-sbi-pfcp.pcapng",
        "lte-open5gs-attach-s1-x2-handover-cups.pcapng",
        "5g-open5gs-registration-test-suite.pcapng",
        "wifi-n3iwf-ikev2-registration-pdu.pcapng",
    ];
    layout::assert_reads_captures(&PFCP, "pfcp.msg_type", &captures);
}

/// The values of the Cause and the Offending IE that answer these bytes.
fn answer_to(bytes: &[u8]) -> Option<Vec<u64>> {
    Some(rejection(&PFCP.decode(bytes))?.iter().filter_map(|ie| ie.value.number()).collect())
}

fn without(mut message: Message, path: &str) -> Vec<u8> {
    let place = message.resolve(path, Search::Present).unwrap();
    message.remove_at(&place.indexes).unwrap();
    message.encode().unwrap()
}

#[test]
fn a_faulty_request_gets_the_cause_of_clause_7_6() {
    let sound = establishment().encode().unwrap();
    assert_eq!(answer_to(&sound), None);
    assert_eq!(answer_to(&without(establishment(), "Node ID")), Some(vec![66, 60]));
    assert_eq!(answer_to(&without(establishment(), "Source Interface")), Some(vec![66, 20]));
    assert_eq!(answer_to(&without(establishment(), "Gate Status")), Some(vec![67, 25]));
    assert_eq!(answer_to(&[&sound[..], &[0]].concat()), Some(vec![68]));
    for (hex, answer) in [
        // The Node ID lacks its address; then it runs past the end.
        ("2009 0009 000001 00 003c 0001 00", Some(vec![68, 60])),
        ("2005 000d 000001 00 003c 0009 00c0000201", Some(vec![68, 60])),
        // Discarded: a header cut short, an unknown type, another version.
        ("2136 0004 0000", None),
        ("2063 0004 000001 00", None),
        ("4001 0004 000001 00", None),
    ] {
        let bytes = parse_hex(hex).unwrap();
        assert!(PFCP.decode(&bytes).defect().is_some(), "{hex}");
        assert_eq!(answer_to(&bytes), answer, "{hex}");
    }
}

#[test]
fn a_rejection_needs_only_its_cause() {
    let response = |cause| ASSOCIATION_SETUP_RESPONSE.build().with(&CAUSE, cause);
    let rejected = PFCP.decode(&without(response(cause::SYSTEM_FAILURE), "Recovery Time Stamp"));
    let accepted = PFCP.decode(&without(response(cause::REQUEST_ACCEPTED), "Recovery Time Stamp"));
    assert_eq!(rejected.defect(), None);
    assert_eq!(accepted.defect().map(|defect| defect.fault), Some(Fault::Missing));
}

#[test]
fn what_is_not_described_is_named_and_kept() {
    // A Node Report Request: a Cause with a tail, a Node Report Type and a vendor's IE.
    let hex = "200c00160000010000130002017700650001018001000328af01";
    let message = PFCP.decode(&parse_hex(hex).unwrap());
    let names: Vec<_> = message.children.iter().map(|ie| ie.name()).collect();
    assert_eq!(message.name(), "PFCP Node Report Request");
    assert_eq!(names, ["Header", "Cause", "Node Report Type", "Vendor-specific IE 32769"]);
    assert_eq!((message.get(&CAUSE), message.defect()), (Some(1), None));
    assert_eq!(hex_text(&message.encode().unwrap()), hex);
}

#[test]
fn a_bundled_message_is_a_layer_of_its_own() {
    let bytes = parse_hex("2536000c000000000000000100000100 2136000c000000000000000200000200");
    let bytes = bytes.unwrap();
    let layers = dissect(Content::Any(&PFCP), &bytes);
    let read: Vec<_> =
        layers.iter().map(|layer| (layer.message.get(&SEID), layer.message.defect())).collect();
    assert_eq!(read, [(Some(1), None), (Some(2), None)]);
    assert_eq!(layers[0].message.encode(), Ok(bytes));
}

#[test]
fn a_message_too_long_for_its_length_field_is_refused() {
    let many = (0..7000).map(|id| REMOVE_PDR.of(id));
    let mut request = SESSION_MODIFICATION_REQUEST.build();
    request.children.extend(many);
    assert_eq!(
        request.encode().unwrap_err().to_string(),
        "Message Length: 70012 octets follow it; it holds at most 65535"
    );
}
