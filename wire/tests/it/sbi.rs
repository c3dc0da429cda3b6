//! The service-based interfaces: messages as nodes build them, read by tshark inside TCP.

use handover_wire::sbi::*;
use handover_wire::{Content, Fault, Message, Search, dissect, nas5gs, parse_hex};

use crate::support::tshark;

const SUBSCRIBER: &str = "imsi-001010000000001";
/// TS 24.501 8.3.1 and 8.3.3: PDU session 5, PTI 1; the reject has cause #27.
const ESTABLISHMENT_REQUEST: [u8; 6] = [0x2e, 5, 1, 0xc1, 0xff, 0xff];
const ESTABLISHMENT_REJECT: [u8; 5] = [0x2e, 5, 1, 0xc3, 27];

fn create_request() -> Message {
    let mut message = request(&CREATE_SM_CONTEXT_REQUEST, &[])
        .with(&AUTHORITY, "smf.example")
        .with(&SUPI, SUBSCRIBER)
        .with(&AN_TYPE, access_type::NON_3GPP_ACCESS)
        .with(&REQUEST_TYPE, request_type::EXISTING_PDU_SESSION)
        .and(plmn_id(&SERVING_NETWORK, "001-01"));
    attach_n1(&mut message, &ESTABLISHMENT_REQUEST);
    message
}

/// PDUSessionResourceReleaseCommandTransfer with the cause nas: normal-release.
fn release_command() -> Message {
    let mut message =
        request(&N1N2_MESSAGE_TRANSFER_REQUEST, &[SUBSCRIBER]).with(&PDU_SESSION_ID, 5);
    attach_n2(&mut message, n2_sm_info_type::PDU_RES_REL_CMD, &[0x10]);
    message
}

fn reject() -> Message {
    let mut message = problem(&CREATE_SM_CONTEXT_REQUEST, 403, "DNN_NOT_SUPPORTED");
    attach_n1(&mut message, &ESTABLISHMENT_REJECT);
    message
}

fn body_of(message: &Message) -> serde_json::Value {
    let bytes = message.encode().unwrap();
    let range = &message.kind.decode(&bytes).children[2].bits.clone();
    serde_json::from_slice(&bytes[range.start / 8..range.end / 8]).unwrap()
}

/// One TCP connection on which each message is a segment, and each has a stream of its own.
fn tshark_fields(messages: &[Message], fields: &[&str]) -> Vec<String> {
    let mut sent = [1u32, 1];
    let packets = messages.iter().zip(0..).map(|(message, index)| {
        let bytes = message.clone().with(&STREAM_ID, 2 * index + 1).encode().unwrap();
        let side = usize::from(message.has(&STATUS));
        let ends =
            [["c0000201", "c0000202", "c000", "1f40"], ["c0000202", "c0000201", "1f40", "c000"]]
                [side]
                .concat();
        let length = 40 + bytes.len();
        let headers = format!(
            "4500{length:04x}0000400040060000{ends}{:08x}{:08x}5018ffff00000000",
            sent[side],
            sent[1 - side]
        );
        sent[side] += bytes.len() as u32;
        ("ip", [parse_hex(&headers).unwrap(), bytes].concat())
    });
    let mut arguments = vec!["-d", "tcp.port==8000,http2", "-T", "fields", "-E", "separator=|"];
    arguments.extend(fields.iter().flat_map(|field| ["-e", field]));
    tshark::run(tshark::capture(&packets.collect::<Vec<_>>()), &arguments)
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
fn tshark_reads_the_headers_the_json_and_the_binary_parts() {
    let messages = [
        create_request(),
        reject(),
        release_command(),
        with_query(request(&GET_SM_DATA_REQUEST, &[SUBSCRIBER]), "dnn", "a b"),
        UPDATE_SM_CONTEXT_RESPONSE.build().with(&HO_STATE, ho_state::PREPARED),
        request(&SM_POLICY_DELETE_REQUEST, &["9"]).with(&UE_TIME_ZONE, &"x".repeat(20_000)),
    ];
    let fields = [
        "_ws.malformed",
        "http2.streamid",
        "http2.headers.method",
        "http2.headers.path",
        "http2.headers.status",
        "json.key",
        "nas_5gs.sm.message_type",
        "ngap.nas",
    ];
    assert_eq!(
        tshark_fields(&messages, &fields),
        [
            "|1,1|POST|/nsmf-pdusession/v1/sm-contexts||servingNfId,mcc,mnc,servingNetwork,anType,smContextStatusUri,supi,requestType,contentId,n1SmMsg|0xc1|",
            "|3,3|||403|status,cause,error,contentId,n1SmMsg|0xc3|",
            "|5,5|POST|/namf-comm/v1/ue-contexts/imsi-001010000000001/n1-n2-messages||n2InformationClass,pduSessionId,contentId,ngapData,ngapIeType,n2InfoContent,smInfo,n2InfoContainer,pduSessionId||0",
            "|7|GET|/nudm-sdm/v2/imsi-001010000000001/sm-data?dnn=a%20b||||",
            "|9,9|||200|hoState||",
            "|11,11,11|POST|/npcf-smpolicycontrol/v1/sm-policies/9/delete||ueTimeZone||",
        ]
    );
}

#[test]
fn the_parts_are_found_through_their_references_and_dissected() {
    let layers = dissect(Content::Any(&SBI), &create_request().encode().unwrap());
    assert_eq!(layers[0].message.name(), "Nsmf_PDUSession_CreateSMContext Request");
    assert_eq!(n1(&layers[0].message).unwrap(), ESTABLISHMENT_REQUEST);
    assert!(layers[1].message.is(&nas5gs::PDU_SESSION_ESTABLISHMENT_REQUEST));

    let layers = dissect(Content::Any(&SBI), &release_command().encode().unwrap());
    assert_eq!(n2(&layers[0].message), Some((n2_sm_info_type::PDU_RES_REL_CMD, vec![0x10])));
    assert_eq!(layers[1].message.name(), "PDUSessionResourceReleaseCommandTransfer");

    let dangling = create_request().with(&CONTENT_ID, "elsewhere");
    assert_eq!(n1(&SBI.decode(&dangling.encode().unwrap())), None);
}

#[test]
fn a_part_may_hold_the_boundary() {
    let mut message = create_request();
    attach_n1(&mut message, b"\r\n--Boundary--\r\n");
    assert_eq!(n1(&SBI.decode(&message.encode().unwrap())).unwrap(), b"\r\n--Boundary--\r\n");
}

#[test]
fn a_response_has_the_kind_expected_and_the_body_of_its_status() {
    let bytes = reject().with(&STREAM_ID, 9).encode().unwrap();
    assert_eq!(peek(&bytes), Some((9, false)));
    assert_eq!(SBI.decode(&bytes).name(), "403 Forbidden");
    let response = response_to(&CREATE_SM_CONTEXT_REQUEST).unwrap().decode(&bytes);
    assert!(response.has(&SM_CONTEXT_CREATE_ERROR));
    assert_eq!(response.get(&PROBLEM_CAUSE).unwrap(), "DNN_NOT_SUPPORTED");
    assert_eq!(n1(&response).unwrap(), ESTABLISHMENT_REJECT);
    assert_eq!(response_to(response.kind), None);

    let plain = GET_SM_DATA_RESPONSE
        .decode(&problem(&GET_SM_DATA_RESPONSE, 404, "USER_NOT_FOUND").encode().unwrap());
    assert_eq!(plain.get(&CONTENT_TYPE).unwrap(), "application/problem+json");
    assert_eq!(body_of(&plain), serde_json::json!({"status": 404, "cause": "USER_NOT_FOUND"}));
    assert_eq!(CREATE_SM_CONTEXT_RESPONSE.build().get(&STATUS), Some(201));
}

#[test]
fn a_removed_required_member_travels_and_is_refused() {
    let mut message = SBI.decode(&create_request().encode().unwrap());
    let place = message.resolve("an type", Search::Present).unwrap();
    message.remove_at(&place.indexes).unwrap();
    let received = SBI.decode(&message.encode().unwrap());
    let answer = refusal(&received, received.defect().unwrap());
    assert_eq!(answer.get(&STATUS), Some(400));
    assert_eq!(body_of(&answer)["error"]["cause"], "MANDATORY_IE_MISSING");
}

#[test]
fn path_parameters_queries_and_callbacks_read_back() {
    let sent = with_query(request(&SMF_DEREGISTRATION_REQUEST, &["nai-a/b@é", "5"]), "x", "1&2");
    let received = SBI.decode(&sent.encode().unwrap());
    assert!(received.is(&SMF_DEREGISTRATION_REQUEST));
    assert_eq!(path_parameters(&received), ["nai-a/b@é", "5"]);
    assert_eq!(query(&received, "x").unwrap(), "1&2");

    let decision = PCC_RULES
        .build()
        .and(PCC_RULE.build().labelled("new").with(&PCC_RULE_ID, "new"))
        .and(removal("old"));
    let sent =
        callback(&SM_POLICY_UPDATE_NOTIFY_REQUEST, "http://smf.example/policies/7").and(decision);
    assert_eq!(
        body_of(&sent),
        serde_json::json!({"smPolicyDecision": {"pccRules": {"new": {"pccRuleId": "new"}, "old": null}}})
    );
    let received = SBI.decode(&sent.encode().unwrap());
    assert!(received.is(&SM_POLICY_UPDATE_NOTIFY_REQUEST) && received.diagnostics.is_empty());
    assert_eq!(received.get(&AUTHORITY).unwrap(), "smf.example");
    assert_eq!(received.get(&PATH).unwrap(), "/policies/7/update");
    assert_eq!(path_parameters(&received), ["policies", "7"]);
    assert_eq!(removals(received.find(&PCC_RULES).unwrap()).collect::<Vec<_>>(), ["old"]);
}

#[test]
fn an_unknown_operation_is_named_by_its_method_and_path_and_kept() {
    let headers = [
        (":method", "PUT"),
        (":scheme", "http"),
        (":path", "/nnrf-nfm/v1/nf-instances/1?a=b"),
        ("x-y", "z"),
        ("content-type", "application/json"),
    ];
    let bytes = assemble(3, &headers, br#"{"nfType":"SMF"}"#).unwrap();
    assert_eq!(peek(&bytes), Some((3, true)));
    let message = SBI.decode(&bytes);
    assert_eq!(message.name(), "PUT /nnrf-nfm/v1/nf-instances/1");
    let place = message.resolve("nfType", Search::Present).unwrap();
    assert_eq!(message.at(&place.indexes).unwrap().literal(), "SMF");
    assert_eq!(message.encode().unwrap(), bytes);
}

#[test]
fn what_cannot_be_read_or_written_says_why() {
    let bytes = create_request().encode().unwrap();
    let cut = SBI.decode(&bytes[..bytes.len() - 20]);
    assert!(cut.defect().unwrap().cause.contains("lacks its last 20 octets"));
    assert_eq!(cut.get(&SUPI).unwrap(), SUBSCRIBER);
    // Index 62 is the first of the dynamic table.
    assert!(
        SBI.decode(&parse_hex("000001 01 05 00000001 be").unwrap()).has_fault(Fault::Undescribed)
    );
    let stray = create_request().with(&RATING_GROUP, 1).encode().unwrap_err();
    assert_eq!(
        stray.to_string(),
        "ratingGroup: it has no place in Nsmf_PDUSession_CreateSMContext Request"
    );
}

#[test]
fn dates_follow_the_calendar() {
    assert_eq!(date_time(0), "1970-01-01T00:00:00.000Z");
    assert_eq!(date_time(1_709_251_199_250), "2024-02-29T23:59:59.250Z");
}
