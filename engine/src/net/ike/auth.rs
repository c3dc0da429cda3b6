//! The last IKE_AUTH exchange, in which each end proves that it has the key from EAP (RFC 7296 2.16).

use handover_wire::ikev2::*;
use handover_wire::{Field, Message, eap};

use super::{ChildOffer, Endpoint, Ike, SaId, notify_name};
use crate::sim::{Context, Node};

impl<E: Endpoint> Ike<E> {
    /// A message with this end's AUTH payload.
    pub fn prove(&self, id: SaId, message: Message, key: &[u8]) -> Message {
        message.and_all(self.get(id).map(|sa| sa.auth(key)))
    }

    pub fn refuse_opening(&mut self, ctx: &mut Context<E::Node>, id: SaId, error: u64) {
        let why = format!("The first IKE_AUTH request cannot be served: {}.", notify_name(error));
        ctx.because("RFC 7296 2.21.2", why);
        self.refuse(ctx, id, refusal(error));
    }

    /// The gateway's check of the UE. If it fails, the request is refused and the IKE SA is gone.
    pub fn verify(
        &mut self,
        ctx: &mut Context<E::Node>,
        id: SaId,
        request: &Message,
        key: &[u8],
    ) -> bool {
        let is_authentic = self.get(id).is_some_and(|sa| sa.is_authentic(request, key));
        if !is_authentic {
            ctx.because(
                "RFC 7296 2.16",
                "The UE's AUTH payload is not the one that the key gives.",
            );
            self.refuse(ctx, id, refusal(notify_type::AUTHENTICATION_FAILED));
        }
        is_authentic
    }

    /// The UE's check of the gateway's last response, whose Child SA has the `inbound` SPI. `read` takes
    /// what else is needed from it. With `None`, the IKE SA is gone or being deleted.
    pub fn complete<T>(
        &mut self,
        ctx: &mut Context<E::Node>,
        (id, inbound): (SaId, u64),
        response: &Message,
        key: &[u8],
        read: impl FnOnce(&ChildOffer) -> Result<T, String>,
    ) -> Option<T> {
        let sa = self.get(id)?;
        let peer = sa.peer.name();
        let refused = |error| format!("The {peer} gives no Child SA: {}.", notify_name(error));
        if let Some(error) = notified_error(response).filter(|_| !response.has(&AUTH)) {
            self.abandon(ctx, id, refused(error));
            return None;
        }
        if !sa.is_authentic(response, key) {
            ctx.because(
                "RFC 7296 2.21.2",
                format!("The {peer}'s AUTH payload is not the one that the key gives."),
            );
            self.delete(ctx, id, Some(NOTIFY.of(notify_type::AUTHENTICATION_FAILED)), |_, _| {});
            return None;
        }
        let offer = ChildOffer::accepted(response).map_err(refused).and_then(|offer| {
            configuration(response, cfg_type::REPLY).ok_or("The response has no CFG_REPLY.")?;
            Ok(offer)
        });
        match offer.and_then(|offer| Ok((offer.spi, read(&offer)?))) {
            Ok((outbound, value)) => {
                self.add_child(id, inbound, outbound);
                self.establish(ctx, id);
                Some(value)
            }
            Err(why) => {
                ctx.because("RFC 7296 2.21.2", format!("{why} So the IKE SA is of no use."));
                self.delete(ctx, id, None, |_, _| {});
                None
            }
        }
    }

    /// Gives up an IKE SA whose peer is not authenticated, and so cannot be sent a Delete.
    pub fn abandon(&mut self, ctx: &mut Context<E::Node>, id: SaId, why: String) {
        ctx.note("IKE SA not set up", "RFC 7296 2.21.2", why);
        self.forget(ctx, id);
    }
}

/// An IKE_AUTH response with this error.
pub(crate) fn refusal(error: u64) -> Message {
    IKE_AUTH_RESPONSE.build().and(NOTIFY.of(error))
}

/// The EAP packet in an IKE_AUTH message, or why there is none to act on.
pub(crate) fn eap_packet(message: &Message) -> Result<Message, String> {
    if let Some(error) = notified_error(message) {
        return Err(format!("The {} says {}.", message.name(), notify_name(error)));
    }
    let bytes =
        message.get(&EAP).ok_or_else(|| format!("The {} has no EAP payload.", message.name()))?;
    Ok(eap::EAP.decode(&bytes))
}

pub(crate) fn eap_identifier(message: &Message) -> Option<u64> {
    eap::EAP.decode(&message.get(&EAP)?).get(&eap::IDENTIFIER)
}

/// [`eap_packet`] at the UE, whose last EAP response had the identifier `sent` (RFC 3748 4.2).
pub(crate) fn eap_reply(response: &Message, sent: Option<u64>) -> Result<Message, String> {
    let packet = eap_packet(response)?;
    if packet.is(&eap::SUCCESS) && packet.get(&eap::IDENTIFIER) != sent {
        return Err("EAP-Success does not repeat the identifier of the UE's response.".to_owned());
    }
    Ok(packet)
}

/// Whether a gateway is to act on the UE's EAP response. If not, it has been discarded.
pub(crate) fn repeats_eap_identifier<N: Node>(
    ctx: &mut Context<N>,
    request: &Message,
    asked: Option<u64>,
) -> bool {
    let differs = eap_identifier(request).is_some_and(|given| Some(given) != asked);
    if differs {
        let why = "The EAP response does not repeat the request's identifier.";
        ctx.note("Discarded", "RFC 3748 4.1", why);
    }
    !differs
}

/// The Configuration payload, if it is of this [`cfg_type`] (RFC 7296 2.19).
pub(crate) fn configuration(message: &Message, kind: u64) -> Option<&Field> {
    message.find(&CP).filter(|_| message.get(&CP) == Some(kind))
}

/// The Child SA that a first IKE_AUTH request offers, or the error that refuses the request. A gateway
/// takes no AUTH payload in place of EAP.
pub(crate) fn opening_offer(request: &Message) -> Result<ChildOffer, u64> {
    match (request.has(&IDI), request.has(&AUTH)) {
        (false, _) => Err(notify_type::INVALID_SYNTAX),
        (_, true) => Err(notify_type::AUTHENTICATION_FAILED),
        _ => ChildOffer::read(request),
    }
}
