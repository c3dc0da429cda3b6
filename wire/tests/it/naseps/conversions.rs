//! Values that take arithmetic, against the tables of TS 24.301 and TS 24.008.

use handover_wire::kernel::tlv;
use handover_wire::naseps::*;
use handover_wire::{Field, hex_text};

use super::decode;

fn hex(field: &Field) -> String {
    hex_text(&tlv::encode(field).unwrap())
}

#[test]
fn bearer_rates_meet_the_ends_of_each_range() {
    let ends = [
        (1, "01"),
        (63, "3f"),
        (64, "40"),
        (568, "7f"),
        (576, "80"),
        (8640, "fe"),
        (8700, "fe01"),
        (16_000, "fe4a"),
        (17_000, "fe4b"),
        (128_000, "feba"),
        (130_000, "febb"),
        (256_000, "fefa"),
        (260_000, "fefa01"),
        (500_000, "fefa3d"),
        (510_000, "fefa3e"),
        (1_500_000, "fefaa1"),
        (1_600_000, "fefaa2"),
        (10_000_000, "fefaf6"),
    ];
    for (kbps, codes) in ends {
        let qos =
            EpsQos { qci: 1, maximum: BitRates { uplink: kbps, downlink: 0 }, ..EpsQos::default() };
        let field = qos.field(&EPS_QOS);
        let uplink: Vec<u8> = tlv::encode(&field).unwrap().into_iter().skip(1).step_by(4).collect();
        assert_eq!(hex_text(&uplink), codes);
        assert_eq!(EpsQos::read(&field), Some(qos));
    }
    assert_eq!(hex(&EpsQos { qci: 9, ..EpsQos::default() }.field(&EPS_QOS)), "09");
}

#[test]
fn an_apn_ambr_is_rounded_up_and_capped() {
    let field = BitRates { downlink: u64::MAX, uplink: 65 }.apn_ambr();
    assert_eq!(hex(&field), "fe41fa00fe00");
    assert_eq!(
        BitRates::read_apn_ambr(&field),
        Some(BitRates { downlink: 65_280_000, uplink: 72 })
    );
}

#[test]
fn a_late_capability_brings_the_octets_before_it() {
    assert_eq!(hex(&UE_NETWORK_CAPABILITY.build().with(&N1_MODE, true)), "00000000000020");
}

#[test]
fn a_filter_reads_back_and_an_empty_rule_matches_all() {
    let components = FilterComponents {
        remote: Some(("2001:db8::".parse().unwrap(), 32)),
        local: Some(("10.0.0.1".parse().unwrap(), 32)),
        remote_ports: Some((1, 2)),
        ..FilterComponents::default()
    };
    let filter = TftFilter { id: 2, direction: tft_direction::DOWNLINK, precedence: 7, components };
    let bytes = MODIFY_EPS_BEARER_CONTEXT_REQUEST.build().and(filter.field()).encode().unwrap();
    assert_eq!(TftFilter::read_all(NAS_EPS.decode(&bytes).find(&TFT).unwrap()), [filter]);
    assert_eq!(hex(&FilterComponents::default().field(&RULE_FILTER_CONTENTS)), "01");
}

#[test]
fn a_tai_list_has_three_forms() {
    let accept =
        decode("074900 5419 0100f11000010007 2100f1100010 4100f110002000f2200030 5702 2002");
    let areas = tracking_areas(accept.find(&TAI_LIST).unwrap());
    let areas: Vec<_> = areas.iter().map(|(plmn, tac)| format!("{plmn}:{tac}")).collect();
    assert_eq!(areas, ["001-01:1", "001-01:7", "001-01:16", "001-01:17", "001-01:32", "002-02:48"]);
    assert_eq!(active_bearers(accept.find(&EPS_BEARER_CONTEXT_STATUS).unwrap()), [5, 9]);
}

#[test]
fn the_atsss_container_has_a_longer_length_downlink() {
    assert_eq!(hex(&PCO_UPLINK.build().with(&ATSSS_REQUEST, 3)), "8000300103");
    assert_eq!(hex(&EPCO_DOWNLINK.build().with(&ATSSS_RESPONSE, &[0])), "800030000100");
}
