use handover_wire::diameter::*;
use handover_wire::schema::{Shape, UNKNOWN};
use handover_wire::{
    Content, Diagnostic, Fault, Field, Message, Search, Value, dissect, eap, same_name,
};

use crate::support::{corpus, samples, tshark};

fn bytes(message: &Message) -> Vec<u8> {
    message.encode().unwrap()
}

fn update_location() -> Message {
    request(&UPDATE_LOCATION_REQUEST, application::S6A)
        .with(&HOP_BY_HOP, 7)
        .with(&SESSION_ID, "mme;1")
        .with(&ORIGIN_HOST, "mme")
        .with(&USER_NAME, "001010000000001")
        .with(&RAT_TYPE, rat_type::EUTRAN)
        .with(&INITIAL_ATTACH, true)
        .with(&DUAL_REGISTRATION_5G, true)
        .with(&VISITED_PLMN_ID, "001-01")
}

fn subscription() -> Message {
    let ims = APN_CONFIGURATION
        .of("ims")
        .with(&PDN_TYPE, pdn_type::IPV4V6)
        .with(&QOS_CLASS_IDENTIFIER, 5)
        .with(&MIP_HOME_AGENT_HOST, "pgw.example")
        .with(&MIP_HOME_AGENT_ADDRESS, "2001:db8::1".parse().unwrap())
        .with(&INTERWORKING_5GS_INDICATOR, interworking_5gs::SUBSCRIBED);
    answer(&update_location(), Outcome::SUCCESS)
        .with(&SEPARATION_INDICATION, true)
        .with(&MSISDN, "15551234567")
        .with(&HO_TO_NON_3GPP_NOT_ALLOWED, true)
        .with(&FIVE_GC_NOT_ALLOWED, true)
        .and_all([APN_CONFIGURATION.of("internet"), ims])
}

fn eap_request() -> Message {
    let identity = eap::IDENTITY_RESPONSE.build().with(&eap::IDENTITY, "user");
    request(&DIAMETER_EAP_REQUEST, application::SWM).with(&EAP_PAYLOAD, &bytes(&identity))
}

#[test]
fn tshark_reads_s6a_swm_and_swx() {
    let registration = request(&SERVER_ASSIGNMENT_REQUEST, application::SWX)
        .with(&SERVER_ASSIGNMENT_TYPE, server_assignment_type::PGW_UPDATE);
    let barred = answer(
        &registration,
        Outcome::ThreeGpp(experimental_result::USER_NO_NON_3GPP_SUBSCRIPTION),
    );
    let cancel = request(&CANCEL_LOCATION_REQUEST, application::S6A).with(&REATTACH_REQUIRED, true);
    tshark::assert_reads(
        "diameter",
        &[
            (
                bytes(&update_location()),
                &[
                    ("diameter.flags", "0xc0"),
                    ("diameter.applicationId", "16777251"),
                    ("diameter.Auth-Application-Id", "16777251"),
                    ("diameter.Auth-Session-State", "1"),
                    ("diameter.ULR-Flags", "290"),
                    ("diameter.Visited-PLMN-Id", "00f110"),
                ],
            ),
            (
                bytes(&subscription()),
                &[
                    ("diameter.flags", "0x40"),
                    ("diameter.hopbyhopid", "0x00000007"),
                    ("diameter.Session-Id", "mme;1"),
                    ("diameter.Result-Code", "2001"),
                    ("diameter.ULA-Flags", "1"),
                    ("e164.msisdn", "15551234567"),
                    ("diameter.Access-Restriction-Data", "32"),
                    ("diameter.Core-Network-Restrictions", "2"),
                    ("diameter.Service-Selection", "internet,ims"),
                    ("diameter.Destination-Host", "pgw.example"),
                    ("diameter.MIP-Home-Agent-Address.IPv6", "2001:db8::1"),
                    ("diameter.Interworking-5GS-Indicator", "1"),
                ],
            ),
            (bytes(&cancel), &[("diameter.CLR-Flags", "3")]),
            (
                bytes(&eap_request()),
                &[("diameter.Auth-Application-Id", "16777264"), ("eap.identity", "user")],
            ),
            (
                bytes(&registration),
                &[("diameter.cmd.code", "301"), ("diameter.Server-Assignment-Type", "13")],
            ),
            (
                bytes(&barred),
                &[("diameter.Experimental-Result-Code", "5450"), ("diameter.Result-Code", "")],
            ),
        ],
    );
}

/// What follows `label` on each line that starts with it, up to a parenthesis, without Wireshark's prefix.
fn names_after<'a>(output: &'a str, label: &str) -> Vec<&'a str> {
    let rests = output.lines().filter_map(|line| line.trim().strip_prefix(label));
    rests.map(|rest| rest.split('(').next().unwrap().trim().trim_start_matches("3GPP-")).collect()
}

#[test]
fn every_avp_and_value_has_wiresharks_name() {
    // The specifications' own spelling, and codes that Wireshark 4.0 predates.
    let differ = [
        ("RAT-Type", 1006),
        ("Experimental-Result-Code", 5455),
        ("Experimental-Result-Code", 5456),
    ];
    let mut cases: Vec<(Field, Option<&str>)> = Vec::new();
    for (_, def) in dictionary() {
        cases.push((Field::initial(def), None));
        let Shape::Number(number) = &def.shape else { continue };
        let named = number.names.iter().filter(|(value, _)| {
            !differ.contains(&(def.name, *value)) && !def.name.ends_with("-Id")
        });
        cases.extend(
            named.map(|(value, name)| {
                (Field::new(def, Value::Number((*value).into())), Some(*name))
            }),
        );
    }
    let first = |avp: &Field| {
        let mut message = DEVICE_WATCHDOG_REQUEST.build();
        message.children.insert(1, avp.clone());
        ("diameter", bytes(&message))
    };
    let pdus: Vec<_> = cases.iter().map(|(avp, _)| first(avp)).collect();
    let output = tshark::run(tshark::capture(&pdus), &["-O", "diameter"]);
    let frames: Vec<&str> = output.split("\nDiameter Protocol").skip(1).collect();
    assert_eq!(frames.len(), cases.len());
    let mut disagreements = Vec::new();
    for (frame, (avp, value)) in frames.iter().zip(&cases) {
        let name = names_after(frame, "AVP: ")[0].trim_start_matches("Cx-");
        let mut pairs = vec![(avp.name().trim_start_matches("3GPP-"), name)];
        let read = || frame.split(" val=").nth(1).unwrap().split(" (").next().unwrap();
        pairs.extend(value.map(|value| (value, read())));
        disagreements.extend(pairs.into_iter().filter(|(ours, theirs)| !same_name(ours, theirs)));
        assert!(!frame.contains("Bad "), "{frame}");
    }
    assert_eq!(disagreements, []);
}

#[test]
fn every_command_has_wiresharks_name() {
    let by_code = command::NAMES
        .iter()
        .map(|(code, _)| DEVICE_WATCHDOG_REQUEST.build().with(&COMMAND_CODE, *code));
    let messages = DIAMETER.messages.iter().map(|kind| samples::full(kind, 1)).chain(by_code);
    let pdus: Vec<_> = messages.map(|message| ("diameter", bytes(&message))).collect();
    let output = tshark::run(tshark::capture(&pdus), &["-O", "diameter"]);
    let commands = names_after(&output, "Command Code: ");
    assert_eq!(commands.len(), pdus.len());
    for ((_, bytes), command) in pdus.iter().zip(commands) {
        let role = if bytes[4] & 0x80 == 0 { "Answer" } else { "Request" };
        assert_eq!(DIAMETER.decode(bytes).name(), format!("{command}-{role}"));
    }
}

#[test]
fn a_bad_request_is_refused_with_the_avp_at_fault() {
    let refuse = |bytes: &[u8]| {
        let asked = DIAMETER.decode(bytes);
        let refusal = DIAMETER.decode(&refusal(&asked, asked.defect().unwrap()).encode().unwrap());
        assert_eq!((refusal.defect(), refusal.get(&HOP_BY_HOP)), (None, Some(7)));
        let failed = refusal.find(&FAILED_AVP).map(|failed| failed.children[0].name().to_owned());
        (refusal.get(&RESULT_CODE).unwrap(), refusal.is_set(&ERROR), failed.unwrap_or_default())
    };
    let good = bytes(&update_location());
    let changed = |offset: usize, value: u8| {
        let mut bytes = good.clone();
        bytes[offset] = value;
        bytes
    };
    let mut without_user = update_location();
    without_user.remove(&USER_NAME);
    let long_rat = update_location().and(Field::new(&RAT_TYPE.def, Value::Bytes(vec![0; 5])));
    let last_avp = good.len() - 16;

    assert_eq!(DIAMETER.decode(&good).diagnostics, []);
    assert_eq!(refuse(&bytes(&without_user)), (5005, false, "User-Name".to_owned()));
    assert_eq!(refuse(&bytes(&long_rat)), (5014, false, "RAT-Type".to_owned()));
    assert_eq!(
        refuse(&changed(last_avp + 2, 0x77)),
        (5001, false, "AVP 30591 of vendor 10415".to_owned())
    );
    assert_eq!(refuse(&changed(last_avp + 7, 200)), (5014, false, String::new()));
    assert_eq!(refuse(&changed(6, 0x77)), (3001, true, String::new()));
    assert_eq!(refuse(&changed(0, 2)), (5011, false, String::new()));
    assert_eq!(refuse(&good[..good.len() - 4]), (5015, false, String::new()));
}

#[test]
fn an_answer_needs_a_result() {
    let mut message = subscription();
    message.remove(&RESULT_CODE);
    let read = DIAMETER.decode(&bytes(&message));
    assert_eq!(
        read.defect().map(|defect| (defect.fault, defect.ie.name)),
        Some((Fault::Missing, "Result-Code"))
    );
}

#[test]
fn an_avp_that_the_command_does_not_list_is_read() {
    let read = DIAMETER.decode(&bytes(&update_location().with(&ROUTE_RECORD, "relay.example")));
    assert_eq!((read.defect(), read.get(&ROUTE_RECORD).as_deref()), (None, Some("relay.example")));
}

#[test]
fn an_edit_names_the_pgw() {
    let mut message = DIAMETER.decode(&bytes(&subscription()));
    let place = message
        .resolve("APN-Configuration#2/MIP-Home-Agent-Host", Search::PresentOrAllowed)
        .unwrap();
    message.edit(&place, "another-pgw.example").unwrap();
    let read = DIAMETER.decode(&bytes(&message));
    let pgws: Vec<_> =
        read.all(&APN_CONFIGURATION).iter().map(|apn| apn.get(&MIP_HOME_AGENT_HOST)).collect();
    assert_eq!(pgws, [None, Some("another-pgw.example".to_owned())]);
}

#[test]
fn an_eap_payload_is_a_layer() {
    let layers = dissect(Content::Any(&DIAMETER), &bytes(&eap_request()));
    assert_eq!(layers[1].message.name(), "EAP-Response/Identity");
}

#[test]
fn real_captures_are_read_whole_and_come_back_the_same() {
    for capture in [
        "lte-open5gs-attach-s1-x2-handover-cups.pcapng",
        "volte-open5gs-call-dedicated-bearer.pcapng",
        "lte-magma-s8-roaming-attach-service-request.pcapng",
    ] {
        let Some(pdus) = corpus::pdus(capture, "diameter") else { return };
        let output = corpus::tshark(capture, &["-Y", "diameter", "-O", "diameter"]).unwrap();
        let (mut commands, mut avps) = (Vec::new(), Vec::new());
        for pdu in &pdus {
            let message = DIAMETER.decode(&pdu.bytes);
            // Open5GS leaves Vendor-Id out of Supported-Features on Gx.
            let expected = |fault: &&Diagnostic| fault.ie == &VENDOR_ID.def && !fault.mandatory;
            assert_eq!(
                message.diagnostics.iter().find(|fault| !expected(fault)),
                None,
                "{capture} frame {}",
                pdu.frame
            );
            assert_eq!(bytes(&message), pdu.bytes, "{capture} frame {}", pdu.frame);
            commands.push(message.name().rsplit_once('-').unwrap().0.to_owned());
            message.walk(&mut |_, field| {
                assert_ne!(field.def, &UNKNOWN, "{} in {capture}", field.name());
                avps.extend(field.tag.map(|_| field.def.name.trim_start_matches("3GPP-")));
            });
        }
        assert_eq!(commands, names_after(&output, "Command Code: "), "{capture}");
        assert_eq!(avps, names_after(&output, "AVP: "), "{capture}");
    }
}
