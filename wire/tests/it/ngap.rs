use handover_wire::ngap::*;
use handover_wire::{Content, Fault, Field, Message, Search, dissect, lterrc, parse_hex, s1ap};

use crate::support::{ap, tshark};

/// REGISTRATION COMPLETE, without security.
const NAS: &[u8] = &[0x7e, 0x00, 0x43];

fn for_ue(kind: &'static handover_wire::Kind) -> Message {
    kind.build().with(&AMF_UE_NGAP_ID, 0x01_0000_0001).with(&RAN_UE_NGAP_ID, 7)
}

fn uplink(location: Field) -> Message {
    for_ue(&UPLINK_NAS_TRANSPORT).with(&NAS_PDU, NAS).and(location)
}

fn in_nr_cell(plmn: &str) -> Field {
    LOCATION_NR
        .build()
        .and(NR_CGI.build().with(&PLMN_IDENTITY, plmn).with(&NR_CELL_IDENTITY, 0x1_2345_6789))
        .and(TAI.build().with(&PLMN_IDENTITY, plmn).with(&TAC, 1))
}

fn setup_transfer() -> Message {
    let flow = FLOW_TO_SET_UP.build().with(&QFI, 1).with(&FIVE_QI, 5).with(&ARP_PRIORITY_LEVEL, 8);
    SETUP_REQUEST_TRANSFER
        .build()
        .with(&SESSION_AMBR_DL, 1_000_000_000)
        .with(&TRANSPORT_LAYER_ADDRESS, [192, 0, 2, 8].into())
        .with(&GTP_TEID, 0x0102_0304)
        .with(&PDU_SESSION_TYPE, pdu_session_type::IPV4V6)
        .and(flow.with(&E_RAB_ID, 5))
}

fn setup_request() -> Message {
    let session = SESSION_TO_SET_UP.build().with(&PDU_SESSION_ID, 5).with(&SST, 1);
    for_ue(&PDU_SESSION_RESOURCE_SETUP_REQUEST)
        .and(session.with(&SETUP_REQUEST_OCTETS, &setup_transfer().encode().unwrap()))
}

fn voice_flow_refused() -> Message {
    let flow = FLOW_WITH_CAUSE.build().with(&QFI, 2).with(
        &RADIO_NETWORK_CAUSE,
        radio_network_cause::IMS_VOICE_EPS_FALLBACK_OR_RAT_FALLBACK_TRIGGERED,
    );
    let transfer = MODIFY_RESPONSE_TRANSFER.build().and(flow).encode().unwrap();
    for_ue(&PDU_SESSION_RESOURCE_MODIFY_RESPONSE).and(
        SESSION_MODIFIED.build().with(&PDU_SESSION_ID, 5).with(&MODIFY_RESPONSE_OCTETS, &transfer),
    )
}

fn handover_required() -> Message {
    let cell = LAST_VISITED_NG_RAN_CELL.build().with(&NR_CELL_IDENTITY, 16).encode().unwrap();
    let container = s1ap::SOURCE_ENB_TO_TARGET_ENB
        .build()
        .with(&s1ap::RRC_CONTAINER_TO_TARGET, ap::RRC_PREPARATION)
        .with(&s1ap::VISITED_NG_RAN_CELL, &cell);
    let transfer = HANDOVER_REQUIRED_TRANSFER.build().encode().unwrap();
    for_ue(&HANDOVER_REQUIRED)
        .with(&HANDOVER_TYPE, handover_type::FIVEGS_TO_EPS)
        .and(GLOBAL_ENB_ID.build().with(&PLMN_IDENTITY, "001-01").with(&MACRO_NG_ENB_ID, 0x12345))
        .and(SELECTED_EPS_TAI.build().with(&PLMN_IDENTITY, "001-01").with(&EPS_TAC, 2))
        .and(SESSION_TO_HAND_OVER.build().with(&HANDOVER_REQUIRED_OCTETS, &transfer))
        .with(&SOURCE_TO_TARGET_CONTAINER, &container.encode().unwrap())
}

fn again(message: &Message) -> Message {
    message.kind.decode(&message.encode().unwrap())
}

#[test]
fn tshark_reads_built_messages() {
    let wifi = LOCATION_N3IWF
        .build()
        .with(&UE_IP_ADDRESS, "2001:db8::1".parse().unwrap())
        .with(&UE_PORT_NUMBER, 4500);
    let bytes = |message: Message| message.encode().unwrap();
    tshark::assert_reads(
        "ngap",
        &[
            (
                bytes(uplink(in_nr_cell("310-410"))),
                &[
                    ("ngap.AMF_UE_NGAP_ID", "4294967297"),
                    ("e212.nrcgi.mcc", "310"),
                    ("e212.nrcgi.mnc", "410"),
                    ("nas_5gs.mm.message_type", "0x43"),
                ],
            ),
            (
                bytes(uplink(wifi)),
                &[("ngap.TransportLayerAddressIPv6", "2001:db8::1"), ("ngap.portNumber", "4500")],
            ),
            (
                bytes(setup_request()),
                &[
                    ("ngap.TransportLayerAddressIPv4", "192.0.2.8"),
                    ("ngap.gTP_TEID", "01020304"),
                    ("ngap.fiveQI", "5"),
                    ("ngap.e_RAB_ID", "5"),
                    ("ngap.pDUSessionAggregateMaximumBitRateDL", "1000000000"),
                ],
            ),
            (
                bytes(voice_flow_refused()),
                &[("ngap.qosFlowIdentifier", "2"), ("ngap.radioNetwork", "36")],
            ),
            (
                bytes(handover_required()),
                &[("ngap.HandoverType", "1"), ("ngap.ePS_TAC", "2"), ("ngap.cellSize", "0")],
            ),
        ],
    );
}

#[test]
fn pycrate_agrees_with_every_description() {
    ap::assert_pycrate_agrees(&NGAP, &NGAP_TRANSFER);
}

#[test]
fn every_message_has_the_name_that_tshark_gives_it() {
    ap::assert_messages_are_named_as_in_tshark(&NGAP);
}

#[test]
fn the_captures_decode_and_come_back_the_same() {
    ap::assert_reads_captures(
        &NGAP,
        &[
            "5g-free5gc-registration-pdu-sbi-pfcp.pcapng",
            "5g-open5gs-registration-test-suite.pcapng",
            "5g-srsran-ngap-user-dlt152.pcap",
            "wifi-n3iwf-ikev2-registration-pdu.pcapng",
        ],
    );
}

#[test]
fn a_handover_to_eps_unfolds_into_the_containers_of_s1ap() {
    let layers = dissect(Content::Any(&NGAP), &handover_required().encode().unwrap());
    let kinds: Vec<_> = layers.iter().map(|layer| layer.message.kind).collect();
    assert_eq!(
        kinds,
        [
            &HANDOVER_REQUIRED,
            &HANDOVER_REQUIRED_TRANSFER,
            &s1ap::SOURCE_ENB_TO_TARGET_ENB,
            &lterrc::HANDOVER_PREPARATION_INFORMATION,
            &LAST_VISITED_NG_RAN_CELL
        ]
    );
}

#[test]
fn a_missing_ie_stops_the_receiver_only_if_its_criticality_is_reject() {
    let mut message = uplink(in_nr_cell("001-01"));
    message.remove(&USER_LOCATION_INFORMATION);
    assert!(again(&message).has_fault(Fault::Missing));
    assert_eq!(again(&message).defect(), None);

    message.remove(&NAS_PDU);
    let refused = again(&message);
    assert_eq!(refused.defect().map(|defect| defect.ie), Some(&NAS_PDU.def));
    let diagnostics = diagnostics_for_error_indication(&refused);
    assert_eq!(diagnostics.get(&DIAGNOSED_PROCEDURE), Some(46));
    assert_eq!(diagnostics.values(&DIAGNOSED_IE_ID), [38]);
    assert_eq!(diagnostics.values(&TYPE_OF_ERROR), [type_of_error::MISSING]);
}

#[test]
fn an_unknown_ie_is_kept_and_stops_the_receiver_only_if_its_criticality_is_reject() {
    for (criticality, stops) in [("40", false), ("00", true)] {
        // An ErrorIndication with IE 999.
        let bytes = parse_hex(&format!("00 09 40 09 00 0001 03e7 {criticality} 02 abcd")).unwrap();
        let message = NGAP.decode(&bytes);
        assert_eq!(message.children[1].name(), "Unknown IE 999");
        assert_eq!(message.defect().is_some(), stops);
        assert_eq!(message.encode(), Ok(bytes));
    }
}

#[test]
fn a_malformed_ie_stays_as_bytes_and_the_next_is_read() {
    // An ErrorIndication whose Cause picks alternative 7 of 6, then a RAN-UE-NGAP-ID.
    let bytes = parse_hex("00 09 40 0e 00 0002 000f 40 01 e0 0055 40 02 0007").unwrap();
    let message = NGAP.decode(&bytes);
    assert_eq!(
        message.defect().map(|defect| (defect.fault, defect.bit)),
        Some((Fault::Malformed, Some(88)))
    );
    assert_eq!(message.get(&RAN_UE_NGAP_ID), Some(7));
    assert_eq!(message.encode(), Ok(bytes));
}

#[test]
fn a_cut_message_shows_the_ies_before_the_cut() {
    let bytes = uplink(in_nr_cell("001-01")).encode().unwrap();
    let message = NGAP.decode(&bytes[..bytes.len() - 3]);
    assert_eq!(message.get(&NAS_PDU).as_deref(), Some(NAS));
    assert_eq!(message.defect().map(|defect| defect.fault), Some(Fault::Malformed));
}

#[test]
fn an_edit_takes_an_address_and_cannot_leave_a_component_out() {
    let mut transfer = again(&setup_transfer());
    let address = transfer.resolve("transportLayerAddress", Search::Present).unwrap();
    transfer.edit(&address, "2001:db8::2").unwrap();
    assert_eq!(again(&transfer).get(&TRANSPORT_LAYER_ADDRESS), "2001:db8::2".parse().ok());
    transfer.remove_at(&address.indexes).unwrap();
    assert_eq!(
        transfer.encode().unwrap_err().to_string(),
        "transportLayerAddress: PER has no way to leave it out of gTPTunnel"
    );
}

#[test]
fn contents_of_16k_and_more_travel_in_fragments() {
    let capability: Vec<u8> = (0..40_000u32).map(|index| (index % 251) as u8).collect();
    let message =
        for_ue(&UE_RADIO_CAPABILITY_INFO_INDICATION).with(&UE_RADIO_CAPABILITY, &capability);
    let read = again(&message);
    assert_eq!((&read.root, &read.diagnostics), (&message.root, &Vec::new()));
    crate::support::pycrate::assert_agrees(&[message]);
}
