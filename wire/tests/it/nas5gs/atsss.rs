//! The ATSSS container. The expected octets are what pycrate's TS 24.193 module reads as these rules.

use handover_wire::nas::tft::FilterComponents;
use handover_wire::nas5gs::*;
use handover_wire::parse_hex;

fn rule(precedence: u64, protocol: Option<u8>, mode: SteeringMode) -> AtsssRule {
    let traffic = FilterComponents { protocol, ..Default::default() };
    AtsssRule { precedence, traffic, functionality: steering_functionality::ATSSS_LL, mode }
}

#[test]
fn rules_have_the_layout_of_release_16() {
    let standby = SteeringMode::ActiveStandby { active: Leg::Non3gpp, has_standby: true };
    let cases = [
        (vec![], "770000"),
        (
            vec![rule(255, None, SteeringMode::LoadBalancing { percent_3gpp: 30 })],
            "77000d01000a0008ff00010104030308",
        ),
        (
            vec![rule(10, Some(17), SteeringMode::SmallestDelay), rule(255, None, standby)],
            "77001701001400080a000230110303020008ff00010104030104",
        ),
        (
            vec![rule(1, None, SteeringMode::Priority { high: Leg::Non3gpp })],
            "77000d01000a00080100010104030402",
        ),
    ];
    for (rules, octets) in cases {
        let bytes = PDU_SESSION_MODIFICATION_COMMAND.build().and(atsss_container(&rules)).encode();
        let bytes = bytes.unwrap();
        assert_eq!(bytes[4..], parse_hex(octets).unwrap());
        assert_eq!(
            AtsssRule::read_all(NAS_5GS.decode(&bytes).find(&ATSSS_CONTAINER).unwrap()),
            rules
        );
    }
}
