//! Requests and responses: Message IDs, checksums, retransmission and duplicates (RFC 7296 2.1 to 2.4).

use handover_wire::Message;
use handover_wire::ikev2::*;

use super::sa::{Sa, State};
use super::{Ending, Endpoint, Ike, SaId};
use crate::sim::{Context, Incoming, Node, Timer};

/// Modelling choice: the RFC asks only that the wait grows exponentially.
pub(super) static RETRANSMISSION: Timer =
    Timer::new("IKE retransmission timer", 2_000, "RFC 7296 2.4");
const RETRANSMISSIONS: u32 = 2;

impl<E: Endpoint> Ike<E> {
    /// `then` runs exactly once: with the response, or with `None` after the IKE SA has ended.
    pub fn request(
        &mut self,
        ctx: &mut Context<E::Node>,
        id: SaId,
        request: Message,
        then: impl FnOnce(&mut E::Node, &mut Context<E::Node>, Option<Message>) + 'static,
    ) {
        let Some(entry) = self.entry(id) else {
            return ctx.after(0, |node, ctx| then(node, ctx, None));
        };
        entry.requests.push_back((request, Box::new(then)));
        if entry.requests.len() == 1 {
            self.send_first(ctx, id);
        }
    }

    /// Answers the peer's open request.
    pub fn respond(&mut self, ctx: &mut Context<E::Node>, id: SaId, response: Message) {
        let Some(sa) = self.get_mut(id).filter(|sa| sa.owes_response()) else { return };
        let bytes = sa.protect(ctx, response, sa.expected_id - 1);
        sa.last_response = Some(bytes.clone());
        ctx.send_bytes(sa.peer, &IKEV2, bytes);
    }

    /// Answers with an error that ends the IKE SA at both ends (RFC 7296 2.21.2).
    pub fn refuse(&mut self, ctx: &mut Context<E::Node>, id: SaId, response: Message) {
        self.respond(ctx, id, response);
        self.forget(ctx, id);
    }

    fn send_first(&mut self, ctx: &mut Context<E::Node>, id: SaId) {
        let Some(entry) = self.entry(id) else { return };
        let Some((request, _)) = entry.requests.front() else { return };
        let bytes = entry.sa.protect(ctx, request.clone(), entry.sa.request_id);
        self.attempt(ctx, id, bytes, 0);
    }

    fn attempt(&mut self, ctx: &mut Context<E::Node>, id: SaId, bytes: Vec<u8>, repeats: u32) {
        let Some(peer) = self.get(id).map(|sa| sa.peer) else { return };
        ctx.send_bytes(peer, &IKEV2, bytes.clone());
        ctx.start_for(&RETRANSMISSION, id, RETRANSMISSION.ms << repeats, move |node, ctx| {
            if repeats < RETRANSMISSIONS {
                ctx.because(
                    "RFC 7296 2.1",
                    "The request has had no response, so it is sent again.",
                );
                return E::ike(node).attempt(ctx, id, bytes, repeats + 1);
            }
            let (own, peer) = (E::Node::ID.name(), peer.name());
            let why = format!("The {peer} does not answer, so the {own} drops the IKE SA.");
            ctx.note("Dead peer", RETRANSMISSION.clause, why);
            Self::close(node, ctx, id, Ending::Failed);
        });
    }

    pub fn receive(node: &mut E::Node, ctx: &mut Context<E::Node>, incoming: Incoming) {
        let ike = E::ike(node);
        // RFC 7296 3.1: only these SPIs start an IKE SA.
        let opens = incoming.message.get(&INITIATOR_SPI) != Some(0)
            && incoming.message.get(&RESPONDER_SPI) == Some(0);
        if E::IS_GATEWAY && opens && incoming.message.is(&IKE_SA_INIT_REQUEST) {
            return ike.accept(ctx, incoming);
        }
        let Incoming { bytes, message, .. } = incoming;
        if message.get(&MAJOR_VERSION) != Some(2) {
            return ctx.note("Discarded", "RFC 7296 2.5", "The major version is not 2.");
        }
        let Some(sa) =
            ike.entries.iter_mut().map(|entry| &mut entry.sa).find(|sa| sa.owns(&message))
        else {
            return ctx.note("Discarded", "RFC 7296 2.21.4", "No IKE SA has this message's SPIs.");
        };
        let id = sa.id();
        if sa.state == State::Connecting && message.is(&IKE_SA_INIT_RESPONSE) {
            // AUTH covers all of it.
            message.read_whole();
            sa.other.sa_init = bytes;
        } else if sa.has_valid_checksum(&bytes) {
            sa.other.learn_identity(&message, !sa.is_initiator);
        } else {
            return ctx.note("Discarded", "RFC 7296 3.14", "The integrity checksum is wrong.");
        }
        if message.is_set(&RESPONSE) {
            Self::take_response(node, ctx, id, message);
        } else if sa.admit_request(ctx, &message) {
            Self::serve(node, ctx, id, &message);
        } else if sa.repeats == RETRANSMISSIONS && sa.state == State::Established {
            // No response has reached the peer, which may now give up in silence.
            Self::check_liveness_later(ctx, id);
        }
    }

    fn take_response(node: &mut E::Node, ctx: &mut Context<E::Node>, id: SaId, response: Message) {
        let ike = E::ike(node);
        let Some(entry) = ike.entry(id) else { return };
        let is_awaited = response.get(&MESSAGE_ID) == Some(entry.sa.request_id)
            && entry.requests.front().is_some_and(|(open, _)| open.kind.code == response.kind.code);
        let Some((_, then)) = is_awaited.then(|| entry.requests.pop_front()).flatten() else {
            let why = "No open request has this response's Message ID and exchange type.";
            return ctx.note("Discarded", "RFC 7296 2.2", why);
        };
        entry.sa.request_id += 1;
        ctx.stop(&RETRANSMISSION, id);
        if let Some((clause, why)) = entry.sa.fatal_flaw(&response) {
            ctx.note("IKE SA dropped", clause, why);
            Self::close(node, ctx, id, Ending::Failed);
            return then(node, ctx, None);
        }
        ike.send_first(ctx, id);
        then(node, ctx, Some(response));
    }

    fn serve(node: &mut E::Node, ctx: &mut Context<E::Node>, id: SaId, request: &Message) {
        let is_authenticating =
            E::ike(node).get(id).is_some_and(|sa| sa.state == State::Authenticating);
        let problem = match request.defect() {
            Some(defect) => defect.to_string(),
            None if request.is(&INFORMATIONAL_REQUEST) => {
                return Self::inform(node, ctx, id, request);
            }
            None if request.is(&CREATE_CHILD_SA_REQUEST)
                && !(E::IS_GATEWAY && is_authenticating) =>
            {
                return E::serve(node, ctx, id, request);
            }
            None if request.is(&IKE_AUTH_REQUEST) && E::IS_GATEWAY && is_authenticating => {
                return E::serve(node, ctx, id, request);
            }
            None => "it has no place in this state of the IKE SA".to_owned(),
        };
        ctx.because("RFC 7296 2.21.3", format!("{} cannot be used: {problem}.", request.name()));
        let response = response_to(request).and(NOTIFY.of(notify_type::INVALID_SYNTAX));
        E::ike(node).respond(ctx, id, response);
        Self::close(node, ctx, id, Ending::Failed);
    }
}

impl Sa {
    fn owns(&self, message: &Message) -> bool {
        message.get(&INITIATOR_SPI) == Some(self.initiator_spi)
            && message.is_set(&INITIATOR) != self.is_initiator
            && (self.state == State::Connecting
                || message.get(&RESPONDER_SPI) == Some(self.responder_spi))
    }

    /// Why a response ends the IKE SA, and the clause for that.
    fn fatal_flaw(&self, response: &Message) -> Option<(&'static str, &'static str)> {
        match notified_error(response) {
            Some(notify_type::INVALID_SYNTAX) if self.keys.is_some() => Some((
                "RFC 7296 2.21.3",
                "INVALID_SYNTAX is fatal: the IKE SA ends without a Delete.",
            )),
            None if response.is(&IKE_AUTH_RESPONSE) && self.other.identity.is_empty() => {
                Some(("RFC 7296 1.2", "The responder has not named itself in IDr."))
            }
            _ => None,
        }
    }

    /// Whether a request is the next in sequence. A duplicate is dealt with here.
    fn admit_request<N: Node>(&mut self, ctx: &mut Context<N>, request: &Message) -> bool {
        let number = request.get(&MESSAGE_ID).unwrap_or(0);
        if number == self.expected_id && !self.owes_response() {
            (self.expected_id, self.last_response, self.repeats) = (number + 1, None, 0);
            return true;
        }
        match (number + 1 == self.expected_id, &self.last_response) {
            (true, Some(response)) => {
                let why = format!("Message ID {number} has been answered before, and so is again.");
                ctx.because("RFC 7296 2.1", why);
                ctx.send_bytes(self.peer, &IKEV2, response.clone());
                self.repeats += 1;
            }
            (true, None) => {
                let why =
                    format!("Message ID {number} is a repeat of the request that is in hand.");
                ctx.note("Discarded", "RFC 7296 2.1", why);
            }
            (false, _) => {
                let why = format!("Message ID {number} is outside the window.");
                ctx.note("Discarded", "RFC 7296 2.3", why);
            }
        }
        false
    }
}
