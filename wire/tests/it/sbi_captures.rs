//! The service-based interfaces of a real core, as Wireshark takes them apart.

use std::collections::BTreeMap;

use handover_wire::sbi::{self, SBI};
use handover_wire::{Content, dissect, parse_hex};

use crate::support::corpus;

#[derive(Default)]
struct Captured {
    headers: Vec<(Vec<u8>, Vec<u8>)>,
    body: Vec<u8>,
}

/// By connection, stream, and whether it is the response.
fn messages(pdml: &str) -> BTreeMap<(u32, u32, bool), Captured> {
    let mut messages = BTreeMap::<_, Captured>::new();
    let (mut connection, mut stream, mut is_response, mut name) = (0, 0, false, Vec::new());
    for line in pdml.lines() {
        let attribute = |name: &str| line.split_once(&format!(" {name}=\""))?.1.split('"').next();
        let shown = || attribute("show").unwrap();
        let bytes = || parse_hex(attribute("value").unwrap_or_default()).unwrap();
        match attribute("name").unwrap_or_default() {
            "tcp.srcport" => is_response = shown().starts_with("295"),
            "tcp.stream" => connection = shown().parse().unwrap(),
            "http2.streamid" => stream = shown().parse().unwrap(),
            "http2.header.name" => name = bytes(),
            "http2.header.value" => messages
                .entry((connection, stream, is_response))
                .or_default()
                .headers
                .push((name.clone(), bytes())),
            // A reassembled body comes whole with its last frame.
            "http2.data.data" => {
                let body = &mut messages.entry((connection, stream, is_response)).or_default().body;
                let data = bytes();
                if data.len() > body.len() {
                    *body = data;
                }
            }
            _ => {}
        }
    }
    messages
}

#[test]
fn a_registration_and_a_pdu_session_are_recognised() {
    let capture = "5g-free5gc-registration-pdu-sbi-pfcp.pcapng";
    let Some(pdml) = corpus::tshark(capture, &["-Y", "http2", "-T", "pdml"]) else { return };
    let (mut expected, mut names, mut faults) = (None, Vec::new(), Vec::new());
    for ((_, stream, is_response), captured) in messages(&pdml) {
        let bytes = sbi::assemble(stream, &captured.headers, &captured.body).unwrap();
        let content = expected.filter(|_| is_response).map_or(Content::Any(&SBI), Content::Only);
        let layers = dissect(content, &bytes);
        expected = sbi::response_to(layers[0].message.kind);
        for message in layers.iter().map(|layer| &layer.message) {
            names.push(message.name().to_owned());
            faults.extend(message.diagnostics.iter().map(|diagnostic| diagnostic.ie.name));
        }
    }
    for name in [
        "Nausf_UEAuthentication_Authenticate Response",
        "Nudm_SDM_Get (sm-data) Response",
        "Npcf_SMPolicyControl_Create Response",
        "Nsmf_PDUSession_CreateSMContext Request",
        "PDU SESSION ESTABLISHMENT REQUEST",
        "PDU SESSION ESTABLISHMENT ACCEPT",
        "PDUSessionResourceSetupRequestTransfer",
        "PDUSessionResourceSetupResponseTransfer",
        "POST /npcf-am-policy-control/v1/policies",
    ] {
        assert!(names.iter().any(|found| found == name), "no {name} among {names:?}");
    }
    // This core sends null for the required list in its subscription, and echoes it.
    assert_eq!(faults, ["monitoredResourceUris"; 2]);
}
