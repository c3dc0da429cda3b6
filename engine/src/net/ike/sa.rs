//! One end of an IKE SA: its keys, its counters, and what they protect.

use handover_wire::ikev2::*;
use handover_wire::{Field, Message};

use super::SaId;
use crate::crypto::ikev2::{Keys, SenderKeys};
use crate::sim::{Context, Node, NodeId};

pub(super) struct Sa {
    pub peer: NodeId,
    pub is_initiator: bool,
    pub initiator_spi: u64,
    pub responder_spi: u64,
    pub state: State,
    pub keys: Option<Keys>,
    pub own: Signed,
    pub other: Signed,
    /// The Message ID of this end's open request, or else of its next one.
    pub request_id: u64,
    /// The Message ID of the peer's next request.
    pub expected_id: u64,
    /// `None` while the peer's last request is being dealt with.
    pub last_response: Option<Vec<u8>>,
    /// How often that response has been repeated.
    pub repeats: u32,
    pub children: Vec<ChildSa>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Connecting,
    Authenticating,
    Established,
    Deleting,
}

/// What one end has sent that the AUTH payloads cover (RFC 7296 2.15).
#[derive(Default)]
pub(super) struct Signed {
    pub sa_init: Vec<u8>,
    pub nonce: Vec<u8>,
    pub identity: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(super) struct ChildSa {
    pub inbound: u64,
    pub outbound: u64,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            State::Connecting => "connecting",
            State::Authenticating => "authenticating",
            State::Established => "established",
            State::Deleting => "being deleted",
        }
    }
}

impl Sa {
    pub fn new(peer: NodeId, initiator_spi: u64, responder_spi: Option<u64>) -> Sa {
        Sa {
            peer,
            is_initiator: responder_spi.is_none(),
            initiator_spi,
            responder_spi: responder_spi.unwrap_or(0),
            state: State::Connecting,
            keys: None,
            own: Signed::default(),
            other: Signed::default(),
            request_id: 0,
            expected_id: 0,
            last_response: None,
            repeats: 0,
            children: Vec::new(),
        }
    }

    pub fn id(&self) -> SaId {
        if self.is_initiator { self.initiator_spi } else { self.responder_spi }
    }

    /// Whether the peer waits for a response.
    pub fn owes_response(&self) -> bool {
        self.expected_id > 0 && self.last_response.is_none()
    }

    /// This end's AUTH payload, from the key that EAP has yielded (RFC 7296 2.16).
    pub fn auth(&self, key: &[u8]) -> Field {
        AUTH.of(&self.auth_data(self.is_initiator, key).unwrap_or_default())
    }

    /// Whether the peer's AUTH payload proves that it has the same key.
    pub fn is_authentic(&self, message: &Message, key: &[u8]) -> bool {
        let expected = self.auth_data(!self.is_initiator, key);
        message.get(&AUTH_METHOD) == Some(auth_method::SHARED_KEY)
            && expected.is_some_and(|expected| message.get(&AUTH) == Some(expected.to_vec()))
    }

    fn auth_data(&self, of_initiator: bool, key: &[u8]) -> Option<[u8; 32]> {
        let (sender, receiver) = if of_initiator == self.is_initiator {
            (&self.own, &self.other)
        } else {
            (&self.other, &self.own)
        };
        let keys = self.keys_of(of_initiator)?;
        Some(keys.auth(key, &sender.sa_init, &receiver.nonce, &sender.identity))
    }

    fn keys_of(&self, initiator: bool) -> Option<SenderKeys> {
        self.keys.map(|keys| if initiator { keys.initiator } else { keys.responder })
    }

    /// Fills in the header and, once there are keys, the checksum.
    pub fn protect<N: Node>(
        &mut self,
        ctx: &mut Context<N>,
        message: Message,
        message_id: u64,
    ) -> Vec<u8> {
        let message = message
            .with(&INITIATOR_SPI, self.initiator_spi)
            .with(&RESPONDER_SPI, self.responder_spi)
            .with(&INITIATOR, self.is_initiator)
            .with(&MESSAGE_ID, message_id);
        let Some(keys) = self.keys_of(self.is_initiator) else {
            self.own.sa_init = ctx.encode(&message);
            return self.own.sa_init.clone();
        };
        self.own.learn_identity(&message, self.is_initiator);
        ctx.seal(&message, &CHECKSUM, move |bytes| {
            if let Some((covered, checksum)) = bytes.split_last_chunk_mut::<CHECKSUM_OCTETS>() {
                *checksum = keys.checksum(covered);
            }
        })
    }

    pub fn has_valid_checksum(&self, bytes: &[u8]) -> bool {
        let parts = bytes.split_last_chunk::<CHECKSUM_OCTETS>();
        let keys = self.keys_of(!self.is_initiator);
        keys.zip(parts).is_some_and(|(keys, (covered, sum))| keys.checksum(covered) == *sum)
    }
}

impl Signed {
    /// Keeps the body of the sender's own ID payload, the first time that it sends one.
    pub fn learn_identity(&mut self, message: &Message, is_initiator: bool) {
        let payload = message.find(if is_initiator { &IDI } else { &IDR });
        let Some(payload) = payload.filter(|_| self.identity.is_empty()) else { return };
        let text = message.get(if is_initiator { &IDI } else { &IDR }).map(String::into_bytes);
        let data = text.or_else(|| payload.get(&IDENTIFICATION_OCTETS)).unwrap_or_default();
        let id_type = payload.get(&ID_TYPE).unwrap_or(0) as u8;
        self.identity = [&[id_type, 0, 0, 0], &data[..]].concat();
    }
}
