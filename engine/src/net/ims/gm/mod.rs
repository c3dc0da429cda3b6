//! What the two ends of Gm share: transactions, dialogs, AKA digests and the audio stream's SDP.
//!
//! Unconfirmed: the procedures were not checked against the text of TS 24.229.

mod audio;
pub(crate) mod digest;
mod retransmission;
pub(crate) mod transaction;

use std::net::SocketAddr;

use handover_wire::sip::*;
use handover_wire::{Ie, Kind, Message};

pub(crate) use self::audio::{Audio, CODECS, precondition};
pub(crate) use self::retransmission::TRANSACTION_MS;
use crate::net::plan;
use crate::sim::{Context, Node};

pub(crate) const SIP_PORT: u16 = 5060;
/// The one party that can be called.
pub(crate) const FAR_PARTY: &str = "tel:+15550199";
pub(crate) const RELIABLE: &str = "100rel";
pub(crate) const PRECONDITION: &str = "precondition";
/// The communication service of a voice call, and the same as a feature tag (TS 24.173).
pub(crate) const MMTEL: &str = "urn:urn-7:3gpp-service.ims.icsi.mmtel";
pub(crate) const MMTEL_TAG: &str = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel\"";

/// The two ends of a message's way, as one of them sees it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ends {
    pub local: SocketAddr,
    pub remote: SocketAddr,
}

/// RFC 3261 12.
pub(crate) struct Dialog {
    pub ends: Ends,
    pub call_id: String,
    /// The From and To of a request that this end sends.
    pub local: String,
    pub remote: String,
    pub target: String,
    pub routes: Vec<String>,
    pub cseq: u64,
}

impl Dialog {
    /// RFC 3261 12.2.1.1. Its Via comes from the transaction.
    pub fn request(&mut self, method: &'static Kind) -> Message {
        self.cseq += 1;
        self.numbered(method, self.cseq)
    }

    pub fn numbered(&self, method: &'static Kind, cseq: u64) -> Message {
        request(method, &self.target)
            .and_all(self.routes.iter().map(|route| ROUTE.of(route)))
            .with(&FROM, &self.local)
            .with(&TO, &self.remote)
            .with(&CALL_ID, &self.call_id)
            .with(&CSEQ, cseq)
            .with(&CSEQ_METHOD, method.def.name)
    }

    /// Whether a received request is within it (RFC 3261 12.2.2).
    pub fn holds(&self, request: &Message) -> bool {
        let is_tagged =
            |header, own: &str| tag(request, header).as_deref() == parameter(own, "tag");
        self.is_call_of(request) && is_tagged(&TO, &self.local) && is_tagged(&FROM, &self.remote)
    }

    pub fn is_call_of(&self, message: &Message) -> bool {
        message.get(&CALL_ID).is_some_and(|id| id == self.call_id)
    }

    /// The words in which both ends declare it.
    pub fn held(&self) -> String {
        format!("the call {}", self.call_id)
    }
}

/// The private identity that is derived from the IMSI (TS 23.003 13.3).
pub(crate) fn private_identity() -> String {
    format!("{}@{}", plan::IMSI, plan::IMS_DOMAIN)
}

/// The tag of From or To.
pub(crate) fn tag(message: &Message, header: &'static Ie<String>) -> Option<String> {
    parameter(&message.get(header)?, "tag").map(str::to_owned)
}

pub(crate) fn contact_uri(message: &Message) -> Option<String> {
    items(message, &CONTACT).first().map(|contact| uri_of(contact).to_owned())
}

/// A new tag, branch or Call-ID.
pub(crate) fn token<N: Node>(ctx: &mut Context<N>) -> String {
    handover_wire::hex_text(&ctx.random::<6>())
}

/// How long a registration is to last: the contact's own parameter comes first (RFC 3261 10.2.4).
pub(crate) fn expiry_s(message: &Message) -> Option<u64> {
    let contacts = items(message, &CONTACT);
    let own = contacts.first().and_then(|contact| parameter(contact, "expires")?.parse().ok());
    own.map(|seconds: u32| seconds.into()).or(message.get(&EXPIRES))
}
