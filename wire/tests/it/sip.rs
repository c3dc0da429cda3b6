//! SIP and SDP: a call as nodes build it, odd spellings, bad messages and real captures.

use handover_wire::sip::*;
use handover_wire::{Fault, Field, Message, Search};

use crate::support::{corpus, tshark};

const UNMET: Precondition = Precondition {
    segment: Segment::Local,
    current: Direction::None,
    strength: Strength::Mandatory,
    desired: Direction::SendRecv,
    confirm: None,
};

/// Compact and oddly cased names, odd spacing, folding, an unknown header, and SDP with bare line feeds.
const ODD: &str = "INVITE sip:b@x SIP/2.0\r\nv:SIP/2.0/UDP h;branch=z9hG4bK1 , SIP/2.0/UDP g\r\n\
    TO :\r\n <sip:b@x;lr> ; tag = 7\r\nF: \"A;, \\\"<\" <sip:a@x>\r\n\t;tag=1\r\ncall-id: 1\r\ncseq: 0009\r\n  INVITE\r\n\
    MaX-fOrWaRdS:  70\r\nX-New:\r\nk: 100rel,\r\n precondition\r\nc: application/SDP\r\nl:   047\r\n\r\n\
    v=0\no=x\ns=-\nt=0 0\nz=1\nm=audio 9/2 RTP/AVP 0\na=x";

fn invite() -> Message {
    let audio = media("audio", 50_000, "RTP/AVP", "96 97")
        .with(&BANDWIDTH_AS, 49)
        .and(RTPMAP.of("96 AMR-WB/16000/1"))
        .and_all(UNMET.lines())
        .and(ATTRIBUTE.of("sendrecv"));
    request(&INVITE, "sip:bob@ims.example")
        .with(&VIA, "SIP/2.0/UDP [2001:db8::1];branch=z9hG4bK1")
        .with(&FROM, "<sip:alice@ims.example>;tag=a")
        .with(&TO, "<sip:bob@ims.example>")
        .with(&CALL_ID, "call-1")
        .with(&CSEQ, 7)
        .and(session("2001:db8::1".parse().unwrap(), 1, 2).and(audio))
}

fn text_of(message: &Message) -> String {
    String::from_utf8(message.encode().unwrap()).unwrap()
}

fn edited(text: &str, path: &str, value: &str) -> Message {
    let mut message = SIP.decode(text.as_bytes());
    let place = message.resolve(path, Search::PresentOrAllowed).unwrap();
    message.edit(&place, value).unwrap();
    message
}

#[test]
fn tshark_reads_a_call_with_preconditions() {
    let bytes = invite().encode().unwrap();
    let length = text_of(&invite()).split_once("\r\n\r\n").unwrap().1.len().to_string();
    let progress = response(&SIP.decode(&bytes), 183).with(&REQUIRE, "100rel").with(&RSEQ, 3);
    let mut prack = invite().with(&METHOD, PRACK.code.into()).and(header("X-Note", "kept"));
    prack.remove(&SDP);
    prack.push(
        RACK.build().with(&RACK_RESPONSE, 3).with(&RACK_CSEQ, 7).with(&RACK_METHOD, "INVITE"),
    );
    let attributes =
        "rtpmap:96 AMR-WB/16000/1,curr:qos local none,des:qos mandatory local sendrecv,sendrecv";
    tshark::assert_reads(
        "sip",
        &[
            (
                bytes,
                &[
                    ("sip.Request-Line", "INVITE sip:bob@ims.example SIP/2.0"),
                    ("sip.CSeq", "7 INVITE"),
                    ("sip.Content-Length", &length),
                    ("sdp.owner.version", "2"),
                    ("sdp.connection_info", "IN IP6 2001:db8::1"),
                    ("sdp.media.port", "50000"),
                    ("sdp.bandwidth", "AS:49"),
                    ("sdp.media_attr", attributes),
                ],
            ),
            (
                progress.encode().unwrap(),
                &[
                    ("sip.Status-Line", "SIP/2.0 183 Session Progress"),
                    ("sip.CSeq", "7 INVITE"),
                    ("sip.Via.branch", "z9hG4bK1"),
                    ("sip.from.tag", "a"),
                    ("sip.RSeq", "3"),
                ],
            ),
            (
                prack.encode().unwrap(),
                &[
                    ("sip.CSeq.method", "PRACK"),
                    ("sip.RAck.RSeq.seq", "3"),
                    ("sip.RAck.CSeq.method", "INVITE"),
                    ("sip.Content-Length", "0"),
                ],
            ),
        ],
    );
}

#[test]
fn the_offer_reads_back_and_an_edit_moves_the_length() {
    let changed = edited(&text_of(&invite()), "curr", "qos local sendrecv");
    let received = SIP.decode(&changed.encode().unwrap());
    assert_eq!(received.diagnostics, []);
    let (sdp, audio) = (received.find(&SDP).unwrap(), received.find(&MEDIA).unwrap());
    assert_eq!(media_address(sdp, audio), "2001:db8::1".parse().ok());
    assert_eq!(encoding(audio, "96").unwrap(), "AMR-WB/16000/1");
    let local = Precondition::read(audio, Segment::Local).unwrap();
    assert_eq!(local, Precondition { current: Direction::SendRecv, ..UNMET });
    assert!(local.is_met() && !UNMET.is_met());
    assert_eq!(Precondition::read(audio, Segment::Remote), None);
}

#[test]
fn odd_spellings_are_understood_and_survive_an_edit_elsewhere() {
    let message = SIP.decode(ODD.as_bytes());
    assert_eq!(message.diagnostics, []);
    assert_eq!(text_of(&message), ODD);
    assert_eq!(text_of(&edited(ODD, "Max-Forwards", "0")), ODD.replace(":  70", ":  0"));
    assert_eq!(items(&message, &VIA).len(), 2);
    assert!(lists(&message, &SUPPORTED, "precondition"));
    assert_eq!(cseq(&message), Some((9, "INVITE".to_owned())));
    let (from, to) = (message.get(&FROM).unwrap(), message.get(&TO).unwrap());
    assert_eq!((uri_of(&from), parameter(&from, "tag")), ("sip:a@x", Some("1")));
    assert_eq!(
        (uri_of(&to), parameter(&to, "tag"), parameter(&to, "lr")),
        ("sip:b@x;lr", Some("7"), None)
    );
    assert_eq!(auth_parameter("Digest realm=\"a,b\", nonce=\"bm8=\"", "nonce"), Some("bm8="));
}

#[test]
fn a_bad_message_says_what_is_wrong() {
    let good = text_of(&invite());
    for (from, to, fault, ie) in [
        ("Call-ID", "Call-Me", Fault::Missing, "Call-ID"),
        ("7 INVITE", "7 BYE", Fault::Malformed, "CSeq"),
        ("INVITE", "BECKON", Fault::UnknownMessage, "Method"),
        ("SIP/2.0\r", "SIP/3.0\r", Fault::Malformed, "Request-Line"),
        ("To:", "To", Fault::Malformed, "Header"),
    ] {
        let bad = good.replace(from, to);
        let message = SIP.decode(bad.as_bytes());
        assert_eq!(
            message.defect().map(|defect| (defect.fault, defect.ie.name)),
            Some((fault, ie))
        );
        assert_eq!(text_of(&message), bad);
    }
    let cut = SIP.decode(&good.as_bytes()[..good.len() - 5]);
    assert_eq!(cut.defect().unwrap().ie.name, "Content-Length");
    let injected = invite().with(&TO, "<sip:b@x>\r\nRoute: <sip:c@x>").encode().unwrap_err();
    assert_eq!(injected.to_string(), "To: its value may not hold a line break");
}

#[test]
fn a_stream_is_cut_into_messages_by_their_length() {
    let one = invite().encode().unwrap();
    assert_eq!(message_length(&one.repeat(2)), Some(one.len()));
    assert_eq!(message_length(&one[..one.len() - 5]), Some(one.len()));
    assert_eq!(message_length(&one[..100]), None);
}

#[test]
fn captured_messages_agree_with_tshark_and_keep_their_bytes() {
    for capture in ["volte-open5gs-call-dedicated-bearer.pcapng", "sip-ipv6-fragmented-call.pcap"] {
        let Some(pdus) = corpus::pdus(capture, "sip") else { return };
        let mut arguments = vec!["-Y", "sip", "-T", "fields"];
        let fields = [
            "sip.Method",
            "sip.Status-Code",
            "sip.Call-ID",
            "sip.CSeq.seq",
            "sip.from.tag",
            "sdp.media.port",
        ];
        arguments.extend(fields.iter().flat_map(|field| ["-e", field]));
        let expected = corpus::tshark(capture, &arguments).unwrap();
        assert_eq!(pdus.len(), expected.lines().count());
        for (pdu, line) in pdus.iter().zip(expected.lines()) {
            let message = SIP.decode(&pdu.bytes);
            assert_eq!(message.encode().unwrap(), pdu.bytes, "frame {}", pdu.frame);
            // One TCP segment is only the tail of a message.
            if line.trim().is_empty() {
                assert!(message.defect().is_some(), "frame {}", pdu.frame);
                continue;
            }
            assert_eq!(message.diagnostics, [], "frame {}", pdu.frame);
            let shown = |fields: Vec<&Field>| {
                fields
                    .iter()
                    .map(|f| f.principal().unwrap().literal())
                    .collect::<Vec<_>>()
                    .join(",")
            };
            let tag = parameter(&message.get(&FROM).unwrap(), "tag").unwrap().to_owned();
            let ours = [
                shown(message.all(&METHOD)),
                shown(message.all(&STATUS_CODE)),
                shown(message.all(&CALL_ID)),
                shown(message.all(&CSEQ)),
                tag,
                shown(message.all(&MEDIA_PORT)),
            ];
            assert_eq!(ours.join("\t"), line, "frame {}", pdu.frame);
        }
    }
}
