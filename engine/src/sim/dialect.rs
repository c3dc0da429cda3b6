//! How each protocol of requests and responses numbers its messages and waits for answers.
//!
//! The standards leave these timers and counts to the operator. Ours grow outwards from the UPF, so
//! that a node gives up, and says so, before the node that is waiting for it does.

use handover_wire::{Ie, Kind, Message, Protocol, diameter, gtpv2, pfcp, sbi};

use super::{NodeId, Peer, Timer};

/// A message's number, and whether it is a request.
type Identity = (u64, bool);

pub(super) struct Dialect {
    pub protocol: &'static Protocol,
    pub timer: &'static Timer,
    pub retransmissions: u8,
    /// The number of a node's nth request.
    pub id: fn(u64) -> u64,
    /// Writes the number into a message for this peer.
    pub number: fn(&mut Message, u64, Peer),
    pub identify: fn(&Message, &[u8]) -> Option<Identity>,
    /// Whether a message of the second kind can answer a request of the first.
    pub answers: fn(&Kind, &Kind) -> bool,
    /// What names the request's session, which its answer must name too.
    pub session: Option<&'static Ie<String>>,
    /// Messages that are neither a request nor the answer to one.
    pub unpaired: &'static [&'static Kind],
    /// An answer does not say what kind it is: only its request does.
    pub anonymous_answers: bool,
}

impl Dialect {
    /// The AMF, MME and ePDG ask nodes that ask others in turn, so they wait a second longer.
    pub fn patience_ms(&self, asker: NodeId) -> u64 {
        self.timer.ms
            + if matches!(asker, NodeId::Amf | NodeId::Mme | NodeId::Epdg) { 1000 } else { 0 }
    }
}

/// The answer to a PFCP message of another version, be it a request or a response (TS 29.244 7.6.2).
pub(super) fn version_refusal(message: &Message) -> Option<Message> {
    let is_refusable =
        message.kind.protocol == &pfcp::PFCP && !message.is(&pfcp::VERSION_NOT_SUPPORTED_RESPONSE);
    (is_refusable && message.get(&pfcp::VERSION)? != 1)
        .then(|| pfcp::VERSION_NOT_SUPPORTED_RESPONSE.build())
}

pub(super) fn dialect(protocol: &Protocol) -> Option<&'static Dialect> {
    DIALECTS.iter().find(|dialect| dialect.protocol == protocol)
}

static DIALECTS: &[Dialect] = &[
    Dialect {
        protocol: &pfcp::PFCP,
        timer: &Timer::new("T1", 1000, "TS 29.244 6.4"),
        retransmissions: 2,
        id: |count| count,
        number: |message, id, _| message.set(&pfcp::SEQUENCE_NUMBER, id),
        identify: |message, _| {
            Some((message.get(&pfcp::SEQUENCE_NUMBER)?, !is_named_as_answer(message)))
        },
        answers: |request, answer| {
            has_next_type(request, answer) || answer == &pfcp::VERSION_NOT_SUPPORTED_RESPONSE
        },
        session: None,
        unpaired: &[],
        anonymous_answers: false,
    },
    Dialect {
        protocol: &gtpv2::GTPV2,
        timer: &Timer::new("T3-RESPONSE", 3000, "TS 29.274 7.6"),
        retransmissions: 2,
        id: |count| count,
        number: |message, id, _| message.set(&gtpv2::SEQUENCE_NUMBER, id),
        identify: |message, _| {
            Some((message.get(&gtpv2::SEQUENCE_NUMBER)?, !is_named_as_answer(message)))
        },
        // TS 29.274 7.7.1: it is a triggered message, whatever the request.
        answers: |request, answer| {
            has_next_type(request, answer) || answer == &gtpv2::VERSION_NOT_SUPPORTED_INDICATION
        },
        session: None,
        unpaired: &[
            &gtpv2::CONTEXT_ACKNOWLEDGE,
            &gtpv2::DELETE_BEARER_COMMAND,
            &gtpv2::DOWNLINK_DATA_NOTIFICATION_FAILURE_INDICATION,
        ],
        anonymous_answers: false,
    },
    Dialect {
        protocol: &diameter::DIAMETER,
        timer: &Timer::new("Answer timer", 5000, "RFC 6733"),
        // A request is only sent again after a fail-over, and each node has one peer.
        retransmissions: 0,
        id: |count| count,
        number: |message, id, _| {
            message.set(&diameter::HOP_BY_HOP, id);
            if message.is_set(&diameter::REQUEST) {
                message.set(&diameter::END_TO_END, id);
            }
        },
        identify: |message, _| {
            Some((message.get(&diameter::HOP_BY_HOP)?, message.is_set(&diameter::REQUEST)))
        },
        answers: |request, answer| command(request) == command(answer),
        session: Some(&diameter::SESSION_ID),
        unpaired: &[],
        anonymous_answers: false,
    },
    Dialect {
        protocol: &sbi::SBI,
        timer: &Timer::new("Response timer", 5000, "TS 29.500"),
        // TCP does not lose a request, so a dropped one is not sent again.
        retransmissions: 0,
        // A client's streams have odd numbers (RFC 9113 5.1.1).
        id: |count| count * 2 - 1,
        number: number_stream,
        identify: |message, bytes| {
            let (stream, is_request) = sbi::peek(bytes)?;
            Some((message.get(&sbi::STREAM_ID).unwrap_or(stream.into()), is_request))
        },
        // The stream alone pairs them, whatever the server took the request for.
        answers: |_, _| true,
        session: None,
        unpaired: &[],
        anonymous_answers: true,
    },
];

/// PFCP and GTPv2-C have no flag for it: only the message type tells.
fn is_named_as_answer(message: &Message) -> bool {
    ["Response", "Acknowledge", "Indication"].iter().any(|word| message.name().ends_with(word))
}

fn has_next_type(request: &Kind, answer: &Kind) -> bool {
    answer.code == request.code + 1
}

/// "Update-Location" of "Update-Location-Request".
fn command(kind: &Kind) -> &str {
    kind.def.name.trim_end_matches("Request").trim_end_matches("Answer")
}

fn number_stream(message: &mut Message, id: u64, peer: Peer) {
    message.set(&sbi::STREAM_ID, id);
    let is_request = sbi::response_to(message.kind).is_some();
    if let Peer::Node(node) = peer
        && is_request
        && message.get(&sbi::AUTHORITY).is_none_or(|authority| authority.is_empty())
    {
        message.set(&sbi::AUTHORITY, &node.address().to_string());
    }
}
