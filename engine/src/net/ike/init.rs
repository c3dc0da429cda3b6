//! IKE_SA_INIT (RFC 7296 1.2), and the wait for IKE_AUTH to end.

use handover_wire::ikev2::*;
use handover_wire::{Field, Ie, Message};

use super::child::offers;
use super::sa::{Sa, State};
use super::{Ending, Endpoint, Entry, Ike, SaId, notify_name};
use crate::crypto::Key256;
use crate::crypto::ikev2::{Keys, public_key, shared_secret};
use crate::sim::{Context, Incoming, NodeId, Timer};

/// Modelling choice: the RFC gives no value.
pub(super) static HALF_OPEN: Timer = Timer::new("IKE half-open timer", 60_000, "RFC 7296 2.4");

/// The one suite that every node has.
static SUITE: [(&Ie<u64>, u64); 4] = [
    (&ENCR, encryption::NULL),
    (&PRF, prf::HMAC_SHA2_256),
    (&INTEG, integrity::HMAC_SHA2_256_128),
    (&DH, dh_group::CURVE25519),
];

/// As INVALID_KE_PAYLOAD names it.
const GROUP: [u8; 2] = (dh_group::CURVE25519 as u16).to_be_bytes();

type Keyed<N> = fn(&mut N, &mut Context<N>, SaId);

impl<E: Endpoint> Ike<E> {
    /// Starts an IKE SA. `keyed` runs when IKE_AUTH can begin; if it never can, [`Endpoint::closed`] does.
    pub fn initiate(
        &mut self,
        ctx: &mut Context<E::Node>,
        peer: NodeId,
        keyed: Keyed<E::Node>,
    ) -> SaId {
        let (id, private) = (u64::from_be_bytes(ctx.random()), ctx.random());
        let mut sa = Sa::new(peer, id, None);
        sa.own.nonce = ctx.random::<32>().to_vec();
        self.entries.push(Entry { sa, requests: Default::default() });
        self.propose(ctx, id, private, keyed, true);
        id
    }

    fn propose(
        &mut self,
        ctx: &mut Context<E::Node>,
        id: SaId,
        private: Key256,
        keyed: Keyed<E::Node>,
        may_retry: bool,
    ) {
        let Some(sa) = self.get(id) else { return };
        let peer = sa.peer;
        let request = contribute(IKE_SA_INIT_REQUEST.build(), 1, &private, &sa.own.nonce);
        self.request(ctx, id, request, move |node, ctx, response| {
            let (Some(response), Some(sa)) = (response, E::ike(node).get_mut(id)) else { return };
            let names_own_group = notified_error(&response)
                == Some(notify_type::INVALID_KE_PAYLOAD)
                && response.get(&NOTIFICATION_DATA).is_some_and(|data| data == GROUP);
            if may_retry && names_own_group {
                ctx.because("RFC 7296 1.2", "The UE tries again, with the group that is named.");
                sa.request_id = 0;
                return E::ike(node).propose(ctx, id, private, keyed, false);
            }
            sa.responder_spi = response.get(&RESPONDER_SPI).unwrap_or(0);
            let agreed = match notified_error(&response) {
                Some(error) => Err(format!("The {} answers {}.", peer.name(), notify_name(error))),
                None => sa.agree(&response, &private).map_err(|(_, why)| why),
            };
            match agreed {
                Ok(()) => keyed(node, ctx, id),
                Err(why) => {
                    ctx.note("IKE SA not set up", "RFC 7296 2.21.1", why);
                    Self::close(node, ctx, id, Ending::Failed);
                }
            }
        });
    }

    pub(super) fn accept(&mut self, ctx: &mut Context<E::Node>, incoming: Incoming) {
        let Incoming { from, bytes, message: request, .. } = incoming;
        if let Some(sa) = self.sas().find(|sa| sa.other.sa_init == bytes) {
            ctx.because("RFC 7296 2.1", "This request has been answered before, and so is again.");
            return ctx.send_bytes(from, &IKEV2, sa.own.sa_init.clone());
        }
        let (id, private) = (u64::from_be_bytes(ctx.random()), ctx.random());
        let mut sa = Sa::new(from, request.get(&INITIATOR_SPI).unwrap_or(0), Some(id));
        sa.own.nonce = ctx.random::<32>().to_vec();
        if let Err((error, why)) = sa.agree(&request, &private) {
            ctx.because("RFC 7296 2.21.1", why);

            let data = (error == notify_type::INVALID_KE_PAYLOAD).then_some(&GROUP[..]);
            let notify = NOTIFY.of(error).maybe(&NOTIFICATION_DATA, data);
            return ctx.send(from, response_to(&request).and(notify));
        }
        let number = chosen(&request).and_then(|proposal| proposal.get(&PROPOSAL_NUM));
        let response = response_to(&request).with(&RESPONDER_SPI, id);
        sa.own.sa_init =
            ctx.encode(&contribute(response, number.unwrap_or(1), &private, &sa.own.nonce));
        ctx.send_bytes(from, &IKEV2, sa.own.sa_init.clone());
        // AUTH covers all of it.
        request.read_whole();
        sa.other.sa_init = bytes;
        sa.expected_id = 1;
        sa.last_response = Some(sa.own.sa_init.clone());
        self.entries.push(Entry { sa, requests: Default::default() });
        ctx.start(&HALF_OPEN, id, move |node, ctx| {
            ctx.note("IKE SA abandoned", HALF_OPEN.clause, "The UE has not completed IKE_AUTH.");
            Self::close(node, ctx, id, Ending::Failed);
        });
    }

    /// Both ends are authenticated.
    pub fn establish(&mut self, ctx: &mut Context<E::Node>, id: SaId) {
        ctx.stop(&HALF_OPEN, id);
        if let Some(sa) = self.get_mut(id) {
            sa.state = State::Established;
        }
    }
}

fn contribute(message: Message, proposal_number: u64, private: &Key256, nonce: &[u8]) -> Message {
    message
        .and(
            SA.build().and(proposal(protocol_id::IKE, &SUITE).with(&PROPOSAL_NUM, proposal_number)),
        )
        .and(KE.of(&public_key(private)).with(&DH_GROUP_NUM, dh_group::CURVE25519))
        .with(&NONCE, nonce)
}

fn chosen(message: &Message) -> Option<&Field> {
    message.all(&PROPOSAL).into_iter().find(|proposal| offers(proposal, protocol_id::IKE, &SUITE))
}

impl Sa {
    /// Derives the keys from the peer's IKE_SA_INIT message, or gives the error for it and the reason.
    fn agree(&mut self, message: &Message, private: &Key256) -> Result<(), (u64, String)> {
        let syntax = |why: String| (notify_type::INVALID_SYNTAX, why);
        if message.get(&MAJOR_VERSION) != Some(2) {
            let why = "The major version is not 2.".to_owned();
            return Err((notify_type::INVALID_MAJOR_VERSION, why));
        }
        if let Some(defect) = message.defect() {
            return Err(syntax(format!("{} cannot be used: {defect}.", message.name())));
        }
        if chosen(message).is_none() {
            let why =
                "No proposal has ENCR_NULL, HMAC-SHA2-256 and Curve25519, the only suite here.";
            return Err((notify_type::NO_PROPOSAL_CHOSEN, why.to_owned()));
        }
        if message.get(&DH_GROUP_NUM) != Some(dh_group::CURVE25519) {
            let why = "The KE payload is not for the chosen group, 31.".to_owned();
            return Err((notify_type::INVALID_KE_PAYLOAD, why));
        }
        let secret = message.get(&KE).and_then(|public| shared_secret(private, &public));
        let (Some(secret), Some(nonce)) = (secret, message.get(&NONCE)) else {
            return Err(syntax("The nonce or the Curve25519 value cannot be used.".to_owned()));
        };
        self.other.nonce = nonce;
        let (initiator, responder) =
            if self.is_initiator { (&self.own, &self.other) } else { (&self.other, &self.own) };
        let (spi_i, spi_r) = (self.initiator_spi, self.responder_spi);
        self.keys = Some(Keys::derive(&secret, &initiator.nonce, &responder.nonce, spi_i, spi_r));
        self.state = State::Authenticating;
        Ok(())
    }
}
