//! Messages built as a node would build them, and read by tshark.

use handover_wire::nas::eps_qos::{EPS_QOS, QCI};
use handover_wire::nas::tft::{FilterComponents, RULE_FILTER_CONTENTS};
use handover_wire::nas::timer;
use handover_wire::nas5gs::*;
use handover_wire::{Content, Field, Message, dissect, parse_hex};

use crate::support::tshark;

/// Each expectation is "field=value", with Wireshark's prefix for this protocol as a leading dot.
fn assert_reads(dissector: &str, cases: &[(Message, &str)]) {
    let texts: Vec<String> =
        cases.iter().map(|(_, text)| format!(" {text}").replace(" .", " nas_5gs.")).collect();
    let expected: Vec<Vec<_>> = texts
        .iter()
        .map(|text| text.split_whitespace().map(|pair| pair.split_once('=').unwrap()).collect())
        .collect();
    let cases: Vec<_> = cases
        .iter()
        .zip(&expected)
        .map(|((message, _), expected)| (message.encode().unwrap(), &expected[..]))
        .collect();
    tshark::assert_reads(dissector, &cases);
}

fn guti() -> Field {
    GUTI.build()
        .with(&PLMN, "001-01")
        .with(&AMF_REGION_ID, 2)
        .with(&AMF_SET_ID, 513)
        .with(&AMF_POINTER, 33)
        .with(&TMSI, 123_456)
}

fn registration_request() -> Message {
    REGISTRATION_REQUEST
        .build()
        .with(&REGISTRATION_TYPE, registration_type::INITIAL)
        .with(&FOLLOW_ON_REQUEST, true)
        .with(&NGKSI, key_set::NO_KEY)
        .and(
            SUCI.build()
                .with(&PLMN, "001-01")
                .with(&ROUTING_INDICATOR, "7")
                .with(&MSIN, "012345678"),
        )
        .with(&S1_MODE, true)
        .with(&ENCRYPTION_ALGORITHMS, 0x80)
        .with(&INTEGRITY_ALGORITHMS, 0x20)
        .and(REQUESTED_NSSAI.build().and(S_NSSAI.build().with(&SST, 2).with(&SD, 9)))
        .and(status_of(&PDU_SESSION_STATUS, [5, 9]))
        .with(&S1_MODE_REG, true)
        .with(&USAGE_SETTING, usage_setting::DATA_CENTRIC)
}

#[test]
fn tshark_reads_mobility_management() {
    let accept = REGISTRATION_ACCEPT
        .build()
        .with(&REGISTRATION_RESULT, access_type::NON_3GPP)
        .and(guti())
        .and(tai_list("001-01", &[1, 7]))
        .with(&IWK_N26, true)
        .with(&IMS_VOPS_3GPP, true)
        .with(&ATS_IND, true)
        .and(timer::of(&T3512_VALUE, 3600));
    let command = SECURITY_MODE_COMMAND
        .build()
        .with(&SECURITY_HEADER_TYPE, security_header_type::INTEGRITY_NEW_CONTEXT)
        .with(&MESSAGE_AUTHENTICATION_CODE, 0x0a0b_0c0d)
        .with(&SEQUENCE_NUMBER, 9)
        .with(&INTEGRITY_ALGORITHM, integrity::IA2)
        .with(&NGKSI, 3)
        .with(&IMEISV_REQUEST, 1)
        .with(&EPS_INTEGRITY_ALGORITHM, 2)
        .with(&RINMR, true);
    assert_eq!(command.encode().unwrap()[MAC_OCTETS], [0x0a, 0x0b, 0x0c, 0x0d]);
    let complete = SECURITY_MODE_COMPLETE
        .build()
        .with(&IMEISV, "1234567890123456")
        .with(&NAS_MESSAGE_CONTAINER, &registration_request().encode().unwrap());
    let service = SERVICE_REQUEST
        .build()
        .with(&SERVICE_TYPE, service_type::DATA)
        .with(&NGKSI, 3)
        .with(&TMSI, 77)
        .and(status_of(&UPLINK_DATA_STATUS, [1]));
    let deregistration = DEREGISTRATION_REQUEST_UE_ORIGINATING
        .build()
        .with(&SWITCH_OFF, true)
        .with(&DEREGISTRATION_TYPE, access_type::BOTH)
        .with(&NGKSI, 2)
        .and(guti());
    let rejected =
        REJECTED_S_NSSAI.build().with(&SLICE_REJECTION, slice_rejection::NOT_IN_AREA).with(&SD, 5);
    assert_reads("nas-5gs", &[
        (registration_request(), ".mm.5gs_reg_type=1 .mm.for=1 .mm.nas_key_set_id.h1=7 e212.mcc=1 .mm.suci.routing_indicator=7 .mm.suci.msin=012345678
          .mm.s1_mode_b0=1 .mm.ho_attach_b1=0 .mm.5g_ea0=1 .mm.5g_128_ia2=1 .mm.sst=2 .mm.mm_sd=9 .pdu_ses_sts_psi_5_b5=1
          .pdu_ses_sts_psi_9_b1=1 .pdu_ses_sts_psi_1_b1=0 .mm.s1_mode_reg_b0=1 .mm.ue_usage_setting=1"),
        (accept, ".mm.reg_res.res=2 .amf_region_id=2 .amf_set_id=513 .amf_pointer=33 .5g_tmsi=123456 .tac=1,7 .nw_feat_sup.iwk_n26=1
          .nw_feat_sup.vops_3gpp=1 .nw_feat_sup.vops_n3gpp=0 .nw_feat_sup.ats_ind=1 gsm_a.gm.gmm.gprs_timer3_unit=0 gsm_a.gm.gmm.gprs_timer3_value=6"),
        (command, ".security_header_type=3,0 .msg_auth_code=0x0a0b0c0d .seq_no=9 .mm.nas_sec_algo_enc=0 .mm.nas_sec_algo_ip=2
          .mm.nas_key_set_id=3 nas_eps.emm.imeisv_req=1 nas_eps.emm.toi=2 .mm.rinmr=1 .mm.hdp=0"),
        (complete, ".mm.message_type=0x5e,0x41 .mm.imeisv=1234567890123456 .mm.odd_even=0"),
        (IDENTITY_REQUEST.build().with(&IDENTITY_TYPE, identity_type::IMEI), ".mm.type_id=3"),
        (IDENTITY_RESPONSE.build().with(&IMEI, "123456789012345"), ".mm.imei=123456789012345 .mm.odd_even=1"),
        (service, ".mm.serv_type=1 .mm.nas_key_set_id=3 .mm.type_id=4 .5g_tmsi=77 .ul_data_sts_psi_1_b1=1"),
        (deregistration, ".mm.switch_off=1 .mm.re_reg_req=0 .mm.acc_type=3 .mm.nas_key_set_id.h1=2 .mm.type_id=2"),
        (AUTHENTICATION_REQUEST.build().with(&NGKSI, 1).with(&RAND, &[1; 16]).with(&AUTN, &[2; 16]),
          ".mm.abba_contents=0000 gsm_a.dtap.rand=01010101010101010101010101010101 gsm_a.dtap.autn.amf=0202"),
        (AUTHENTICATION_RESPONSE.build().with(&RES_STAR, &[3; 16]), "nas_eps.emm.res=03030303030303030303030303030303"),
        (AUTHENTICATION_FAILURE.build().with(&MM_CAUSE, mm_cause::SYNCH_FAILURE).with(&AUTS, &[4; 14]), ".mm.5gmm_cause=21 gsm_a.dtap.auts.mac_s=0404040404040404"),
        (REGISTRATION_REJECT.build().with(&MM_CAUSE, mm_cause::NO_NETWORK_SLICES_AVAILABLE).and(rejected), ".mm.5gmm_cause=62 .mm.rej_s_nssai.cause=1 .mm.mm_sd=5"),
    ]);
}

fn rule(id: u64, qfi: u64, components: FilterComponents) -> Field {
    let filter =
        PACKET_FILTER.build().with(&FILTER_ID, id).and(components.field(&RULE_FILTER_CONTENTS));
    QOS_RULE
        .build()
        .with(&QOS_RULE_ID, id)
        .with(&DQR, id == 1)
        .and(filter)
        .with(&RULE_PRECEDENCE, 256 - id)
        .with(&QFI, qfi)
}

#[test]
fn tshark_reads_session_management() {
    let atsss_rule = AtsssRule {
        precedence: 255,
        traffic: FilterComponents::default(),
        functionality: steering_functionality::ATSSS_LL,
        mode: SteeringMode::SmallestDelay,
    };
    let request = PDU_SESSION_ESTABLISHMENT_REQUEST
        .build()
        .with(&PDU_SESSION_ID, 5)
        .with(&PTI, 7)
        .with(&PDU_SESSION_TYPE, pdu_session_type::IPV4V6)
        .with(&SSC_MODE, ssc_mode::ONE)
        .with(&ATSSS_ST, atsss_st::MPTCP_AND_LL_ANY)
        .with(&MAXIMUM_NUMBER_OF_SUPPORTED_PACKET_FILTERS, 64);
    let transport = UL_NAS_TRANSPORT
        .build()
        .with(&SECURITY_HEADER_TYPE, security_header_type::CIPHERED)
        .with(&PAYLOAD_CONTAINER, &request.encode().unwrap())
        .with(&PDU_SESSION_ID, 5)
        .with(&REQUEST_TYPE, request_type::MA_PDU_REQUEST)
        .with(&DNN, "ims.example");
    let layers = dissect(Content::Any(&NAS_5GS), &transport.encode().unwrap());
    let names: Vec<_> = layers.iter().map(|layer| layer.message.name()).collect();
    assert_eq!(names, ["UL NAS TRANSPORT", "PDU SESSION ESTABLISHMENT REQUEST"]);

    let voice = FilterComponents {
        protocol: Some(17),
        remote_ports: Some((5004, 5004)),
        ..Default::default()
    };
    let flow = QOS_FLOW_DESCRIPTION
        .build()
        .with(&QFI, 2)
        .with(&FIVE_QI, 1)
        .and(rate_of(&GFBR_UPLINK, 64))
        .and(rate_of(&MFBR_DOWNLINK, 70_001))
        .with(&EPS_BEARER_IDENTITY, 6);
    let bearer = MAPPED_EPS_BEARER_CONTEXT
        .build()
        .with(&EPS_BEARER_IDENTITY, 6)
        .and(EPS_QOS.build().with(&QCI, 1));
    let accept = PDU_SESSION_ESTABLISHMENT_ACCEPT
        .build()
        .with(&SELECTED_PDU_SESSION_TYPE, pdu_session_type::IPV4V6)
        .and(rule(1, 1, FilterComponents::default()))
        .and(rule(2, 2, voice))
        .and(rate_of(&AMBR_DOWNLINK, 200_000))
        .and(rate_of(&AMBR_UPLINK, 1_000_000))
        .and(pdu_address("10.45.0.2".parse().ok(), Some(9)))
        .and(bearer)
        .and(flow)
        .and(ATSSS_CONTAINER.build().and(atsss_rule.field()));
    let deletion = PDU_SESSION_MODIFICATION_COMMAND
        .build()
        .and(QOS_RULE.build().with(&QOS_RULE_ID, 2).with(&RULE_OPERATION, rule_operation::DELETE))
        .and(QOS_RULE.build().with(&QOS_RULE_ID, 3).and(DELETED_FILTER.of(4)))
        .and(
            QOS_FLOW_DESCRIPTION
                .build()
                .with(&QFI, 2)
                .with(&FLOW_OPERATION, flow_operation::DELETE)
                .with(&E_BIT, false),
        );
    let release = PDU_SESSION_RELEASE_COMMAND
        .build()
        .with(&SM_CAUSE, sm_cause::REGULAR_DEACTIVATION)
        .with(&ACCESS_TYPE, access_type::NON_3GPP);
    let returned = DL_NAS_TRANSPORT
        .build()
        .with(&PAYLOAD_CONTAINER, &request.encode().unwrap())
        .with(&MM_CAUSE, mm_cause::PAYLOAD_WAS_NOT_FORWARDED);
    assert_reads("nas-5gs", &[
        (transport, ".pdu_session_id=5,5 .proc_trans_id=7 .mm.req_type=6 .cmn.dnn=ims.example .sm.pdu_session_type=3 .sm.sc_mode=1
          .sm.atsss_st=3 .sm.max_nb_sup_pkt_flt.nb=64 .sm.int_prot_max_data_rate_ul=255"),
        (accept, ".sm.sel_sc_mode=1 .sm.pdu_session_type=3 .sm.qos_rule_id=1,2 .sm.dqr=1,0 .sm.pf_type=1,48,80 .single_port_number=5004
          .sm.qos_rule_precedence=255,254 .sm.qfi=1,2,2 .sm.unit_for_session_ambr_dl=6 .sm.session_ambr_dl=200
          .sm.unit_for_session_ambr_ul=11 .sm.session_ambr_ul=1 .sm.pdu_addr_inf_ipv4=10.45.0.2 .sm.pdu_addr_inf_ipv6=0000000000000009
          .sm.mapd_eps_b_cont_id=6 .sm.mapd_eps_b_cont_opt_code=1 nas_eps.esm.qci=1 .sm.nof_params=4 .sm.5qi=1 .sm.gfbr_ul=64
          .sm.unit_for_mfbr_dl=2 .sm.mfbr_dl=17501 .sm.eps_bearer_id=6 .sm.atsss_cont=0100090007ff000101030302"),
        (deletion, ".sm.rop=2,5 .sm.nof_pkt_filters=0,1 .sm.pkt_flt_id=4 .sm.hf_nas_5gs_sm_qos_des_flow_opt_code=2 .sm.e=0"),
        (PDU_SESSION_ESTABLISHMENT_REJECT.build().with(&SM_CAUSE, sm_cause::PDU_SESSION_DOES_NOT_EXIST), ".sm.5gsm_cause=54"),
        (release, ".sm.5gsm_cause=36 .cmn.acc_type=2"),
        (returned, ".mm.5gmm_cause=90 .sm.message_type=0xc1"),
    ]);
}

/// Wireshark 4.0 reads these with its DTAP dissector, and not behind a 5GS security header.
#[test]
fn tshark_reads_test_control_messages() {
    let close =
        CLOSE_UE_TEST_LOOP.build().with(&UE_TEST_LOOP_MODE, loop_mode::B).with(&IP_PDU_DELAY, 5);
    let protected = close.clone().with(&SECURITY_HEADER_TYPE, security_header_type::CIPHERED);
    assert_eq!(NAS_5GS.decode(&protected.encode().unwrap()).root, protected.root);
    assert_reads(
        "gsm_a_dtap",
        &[
            (
                ACTIVATE_TEST_MODE.build().with(&UE_TEST_LOOP_MODE, loop_mode::B),
                "gsm_a.dtap.msg_tp_type=0x84 gsm_a.dtap.epc.ue_tl_mode=1",
            ),
            (close, "gsm_a.dtap.msg_tp_type=0x80 gsm_a.dtap.epc.ue_tl_b_ip_pdu_delay=5"),
        ],
    );
}

#[test]
fn every_message_type_and_cause_has_the_name_that_wireshark_gives_it() {
    let listing = std::process::Command::new("tshark").args(["-G", "values"]).output().unwrap();
    let listing = String::from_utf8_lossy(&listing.stdout);
    let mut differences = Vec::new();
    let mut compared = 0;
    for (field, ie) in [
        ("nas_5gs.mm.message_type", &MESSAGE_TYPE),
        ("nas_5gs.sm.message_type", &MESSAGE_TYPE),
        ("gsm_a.dtap.msg_tp_type", &MESSAGE_TYPE),
        ("nas_5gs.mm.5gmm_cause", &MM_CAUSE),
        ("nas_5gs.sm.5gsm_cause", &SM_CAUSE),
    ] {
        let prefix = format!("V\t{field}\t");
        for (code, name) in
            listing.lines().filter_map(|line| line.strip_prefix(&prefix)?.split_once('\t'))
        {
            let code = code
                .strip_prefix("0x")
                .map_or_else(|| code.parse(), |hex| u64::from_str_radix(hex, 16))
                .unwrap();
            if name.starts_with("Not used")
                || field.starts_with("gsm") && !(0x80..=0x87).contains(&code)
            {
                continue;
            }
            // Wireshark keeps 5GSM cause #34, which TS 24.501 Table 9.11.4.2.1 does not have.
            if (field, code) == ("nas_5gs.sm.5gsm_cause", 34) {
                continue;
            }
            compared += 1;
            let ours = ie.def.name_of(code).unwrap_or_default();
            if !handover_wire::same_name(ours, name.split(" (UE").next().unwrap()) {
                differences.push(format!("{field} {code}: {ours} / {name}"));
            }
        }
    }
    assert!(compared > 100 && differences.is_empty(), "{compared} compared: {differences:#?}");
}

#[test]
fn conversions_read_what_the_standard_says() {
    // The three types of partial TAI list, PSI 5 and 9, and T3512 as two units of an hour.
    let lists = "01 00f110 000001 000007  21 00f110 000010  41 00f110 000002 00f220 000003";
    let accept =
        NAS_5GS.decode(&parse_hex(&format!("7e0042 0101 541e {lists} 50022002 5e0122")).unwrap());
    let expected = [
        ("001-01", 1),
        ("001-01", 7),
        ("001-01", 16),
        ("001-01", 17),
        ("001-01", 2),
        ("002-02", 3),
    ];
    assert_eq!(
        tais(accept.find(&TAI_LIST).unwrap()),
        expected.map(|(plmn, tac)| (plmn.to_owned(), tac))
    );
    assert_eq!(identities_in(accept.find(&PDU_SESSION_STATUS).unwrap()), [5, 9]);
    assert_eq!(timer::seconds(accept.find(&T3512_VALUE).unwrap()), Some(7200));

    // 3 units of 16 Mbps down, and 2 of 256 Kbps up.
    let command = NAS_5GS.decode(&parse_hex("2e0500cb 2a06 080003 050002").unwrap());
    let rates = [&AMBR_DOWNLINK, &AMBR_UPLINK].map(|ie| kbps_in(command.find(ie).unwrap()));
    assert_eq!(rates, [Some(48_000), Some(512)]);
}
