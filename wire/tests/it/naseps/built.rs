//! Messages as nodes build them, read by Wireshark.

use handover_wire::nas::timer;
use handover_wire::naseps::*;
use handover_wire::{Message, nas5gs};

use crate::support::tshark::assert_reads;

fn protected(message: Message) -> Vec<u8> {
    let message = message.with(&SECURITY_HEADER_TYPE, security_header_type::CIPHERED);
    message
        .with(&MESSAGE_AUTHENTICATION_CODE, 0x0102_0304)
        .with(&SEQUENCE_NUMBER, 9)
        .encode()
        .unwrap()
}

fn guti() -> Guti {
    Guti { plmn: "001-01".into(), mme_group_id: 258, mme_code: 3, m_tmsi: 0xc000_0001 }
}

fn handover_attach() -> Message {
    let options = PCO_UPLINK
        .build()
        .with(&P_CSCF_IPV4_REQUEST, ())
        .with(&PCO_PDU_SESSION_ID, 5)
        .with(&ATSSS_REQUEST, atsss_steering::MPTCP_AND_LL);
    let connectivity = PDN_CONNECTIVITY_REQUEST
        .build()
        .with(&PTI, 1)
        .with(&REQUEST_TYPE, request_type::HANDOVER)
        .with(&PDN_TYPE, pdn_type::IPV4V6)
        .with(&ESM_INFORMATION_TRANSFER_FLAG, true)
        .with(&ACCESS_POINT_NAME, "ims")
        .and(options);
    ATTACH_REQUEST
        .build()
        .with(&NAS_KEY_SET_IDENTIFIER, key_set::NO_KEY)
        .and(EPS_MOBILE_IDENTITY.build().with(&IMSI, "001010123456789"))
        .with(&EEA0, true)
        .with(&EIA2, true)
        .with(&N1_MODE, true)
        .with(&ESM_MESSAGE_CONTAINER, &connectivity.encode().unwrap())
}

fn attach_accept() -> Message {
    let slice =
        PCO_S_NSSAI.build().with(&PCO_SST, 1).with(&PCO_SD, 7).with(&PCO_S_NSSAI_PLMN, "001-01");
    let options = PCO_DOWNLINK
        .build()
        .with(&P_CSCF_IPV4_ADDRESS, "192.0.2.5".parse().unwrap())
        .with(&IPV4_LINK_MTU, 1400)
        .and(slice)
        .and(PCO_QOS_RULES.build().and(nas5gs::QOS_RULE.build().with(&nas5gs::QOS_RULE_ID, 4)));
    let bearer = ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST
        .build()
        .with(&EPS_BEARER_IDENTITY, 5)
        .with(&QCI, 5)
        .with(&ACCESS_POINT_NAME, "ims")
        .and(pdn_address(Some([10, 45, 0, 2].into()), Some(2)))
        .and(BitRates { uplink: 100_000, downlink: 1_000_000 }.apn_ambr())
        .and(options);
    ATTACH_ACCEPT
        .build()
        .and(timer::of(&T3412_VALUE, 54 * 60))
        .and(tai_list("001-01", &[1, 7]))
        .with(&ESM_MESSAGE_CONTAINER, &bearer.encode().unwrap())
        .and(guti().field(&GUTI))
        .with(&IWK_N26, true)
        .with(&IMS_VOPS, true)
}

fn update_from_5gs() -> Message {
    TRACKING_AREA_UPDATE_REQUEST
        .build()
        .with(&ACTIVE_FLAG, true)
        .with(&TSC, context_type::MAPPED)
        .with(&NAS_KEY_SET_IDENTIFIER, 2)
        .and(guti().field(&OLD_GUTI))
        .with(&RADIO_CAPABILITY_UPDATE_NEEDED, true)
        .and(bearer_context_status(&[5, 9]))
        .with(&OLD_GUTI_TYPE, guti_type::NATIVE)
        .with(&N1_MODE_REGISTERED, true)
}

fn voice_bearer() -> Message {
    let components = FilterComponents {
        remote: Some(("198.51.100.0".parse().unwrap(), 24)),
        protocol: Some(17),
        local_ports: Some((50_000, 50_001)),
        remote_ports: Some((40_000, 40_000)),
        ..FilterComponents::default()
    };
    let filter = TftFilter { id: 1, direction: tft_direction::UPLINK, precedence: 10, components };
    let rates = BitRates { uplink: 41, downlink: 64 };
    ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REQUEST
        .build()
        .with(&EPS_BEARER_IDENTITY, 7)
        .with(&LINKED_EPS_BEARER_IDENTITY, 5)
        .and(EpsQos { qci: 1, maximum: rates, guaranteed: rates }.field(&EPS_QOS))
        .and(filter.field())
}

#[test]
fn wireshark_reads_what_was_set() {
    let deletion = TFT.build().and(TFT_DELETED_FILTER.of(3)).and(TFT_DELETED_FILTER.of(4));
    let command = SECURITY_MODE_COMMAND
        .build()
        .with(&INTEGRITY_ALGORITHM, integrity_algorithm::EIA2)
        .with(&NAS_KEY_SET_IDENTIFIER, 3)
        .with(&EIA2, true)
        .with(&IMEISV_REQUEST, 1);
    let service = SERVICE_REQUEST
        .build()
        .with(&KSI, 2)
        .with(&SHORT_SEQUENCE_NUMBER, 17)
        .with(&SHORT_MAC, 0xbeef);
    let response = EPCO_DOWNLINK.build().with(&ATSSS_RESPONSE, &[0]).with(&IPV4_LINK_MTU, 1300);
    assert_reads(
        "nas-eps",
        &[
            (
                handover_attach().encode().unwrap(),
                &[
                    ("nas_eps.emm.nas_key_set_id", "7"),
                    ("nas_eps.emm.eps_att_type", "1"),
                    ("e212.imsi", "001010123456789"),
                    ("nas_eps.emm.128eia2", "1"),
                    ("nas_eps.emm.n1mode_cap", "1"),
                    ("nas_eps.emm.dcnr_cap", "0"),
                    ("nas_eps.esm_request_type", "2"),
                    ("nas_eps.esm_pdn_type", "3"),
                    ("nas_eps.esm.eit", "1"),
                    ("gsm_a.gm.sm.apn", "ims"),
                    ("gsm_a.gm.sm.pco_pid", "0x000c,0x001a,0x0030"),
                ],
            ),
            (
                protected(attach_accept()),
                &[
                    ("nas_eps.msg_auth_code", "0x01020304"),
                    ("nas_eps.seq_no", "9"),
                    ("nas_eps.emm.tai_tac", "1,7"),
                    ("nas_eps.emm.mme_grp_id", "258"),
                    ("nas_eps.emm.iwkn26", "1"),
                    ("nas_eps.emm.ims_vops", "1"),
                    ("nas_eps.bearer_id", "5"),
                    ("nas_eps.esm.pdn_ipv4", "10.45.0.2"),
                    ("nas_eps.esm.apn_ambr_dl_total", "1000000"),
                    ("nas_eps.esm.apn_ambr_ul_total", "100000"),
                    ("gsm_a.gm.sm.pco.pcscf.ipv4", "192.0.2.5"),
                    ("nas_5gs.mm.mm_sd", "7"),
                    ("nas_5gs.sm.qos_rule_id", "4"),
                ],
            ),
            (
                protected(update_from_5gs()),
                &[
                    ("nas_eps.emm.active_flg", "1"),
                    ("nas_eps.emm.tsc", "1"),
                    ("nas_eps.emm.m_tmsi", "3221225473"),
                    ("nas_eps.emm.ue_ra_cap_inf_upd_need_flg", "1"),
                    ("nas_eps.emm.ebi5", "1"),
                    ("nas_eps.emm.ebi6", "0"),
                    ("nas_eps.emm.ebi9", "1"),
                    ("nas_eps.emm.guti_type", "0"),
                    ("nas_5gs.mm.n1_mode_reg_b1", "1"),
                ],
            ),
            (
                protected(voice_bearer()),
                &[
                    ("nas_eps.esm.linked_bearer_id", "5"),
                    ("nas_eps.esm.qci", "1"),
                    ("nas_eps.esm.gbr_ul", "41"),
                    ("gsm_a.gm.sm.tft.pkt_flt_dir", "2"),
                    ("gsm_a.gm.sm.ip4_mask", "255.255.255.0"),
                    ("gsm_a.gm.sm.tft.port_high", "50001"),
                    ("gsm_a.gm.sm.tft.port", "40000"),
                ],
            ),
            (
                protected(MODIFY_EPS_BEARER_CONTEXT_REQUEST.build().and(deletion).and(response)),
                &[
                    ("gsm_a.gm.sm.tft.op_code", "5"),
                    ("gsm_a.gm.sm.tft.pkt_flt", "2"),
                    ("gsm_a.gm.sm.pco_pid", "0x0010,0x0030"),
                ],
            ),
            (
                protected(command),
                &[
                    ("nas_eps.emm.toi", "2"),
                    ("nas_eps.emm.toc", "0"),
                    ("nas_eps.emm.nas_key_set_id", "3"),
                ],
            ),
            (
                protected(SECURITY_MODE_COMPLETE.build().with(&IMEISV_DIGITS, "3534900698733101")),
                &[("gsm_a.imeisv", "3534900698733101")],
            ),
            (
                service.encode().unwrap(),
                &[("nas_eps.seq_no_short", "17"), ("nas_eps.emm.short_mac", "0xbeef")],
            ),
            (
                protected(
                    PDN_CONNECTIVITY_REJECT
                        .build()
                        .with(&ESM_CAUSE, esm_cause::PDN_CONNECTION_DOES_NOT_EXIST),
                ),
                &[("nas_eps.esm.cause", "54")],
            ),
            (
                protected(CLOSE_UE_TEST_LOOP.build().with(&IP_PDU_DELAY, 4)),
                &[("gsm_a.dtap.epc.ue_tl_mode", "1")],
            ),
        ],
    );
}
