//! Negotiating a Child SA: its proposal (RFC 7296 2.7) and its traffic selectors (2.9).

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use handover_wire::ikev2::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message};

/// As a traffic selector's IP Protocol ID.
pub(crate) const TCP: u64 = 6;

/// The one suite that every node has.
static SUITE: [(&Ie<u64>, u64); 3] =
    [(&ENCR, encryption::NULL), (&INTEG, integrity::HMAC_SHA2_256_128), (&ESN, esn::NO)];

/// The peer's half of a Child SA, from a request or a response.
#[derive(Clone)]
pub(crate) struct ChildOffer {
    /// For packets to the peer.
    pub spi: u64,
    proposal_number: u64,
    pub tsi: Field,
    pub tsr: Field,
}

impl ChildOffer {
    /// The error is the notification that the message holds, or else the one that it deserves.
    pub fn read(message: &Message) -> Result<ChildOffer, u64> {
        if let Some(error) = notified_error(message) {
            return Err(error);
        }
        let mut proposals = message.all(&PROPOSAL).into_iter();
        let (spi, proposal_number) = proposals
            .find(|proposal| offers(proposal, protocol_id::ESP, &SUITE))
            .and_then(|proposal| proposal.get(&SPI).zip(proposal.get(&PROPOSAL_NUM)))
            .ok_or(notify_type::NO_PROPOSAL_CHOSEN)?;
        let (tsi, tsr) =
            message.find(&TSI).zip(message.find(&TSR)).ok_or(notify_type::TS_UNACCEPTABLE)?;
        Ok(ChildOffer { spi, proposal_number, tsi: tsi.clone(), tsr: tsr.clone() })
    }

    /// From a response, which must accept the one proposal that was made (RFC 7296 3.3.6).
    pub fn accepted(response: &Message) -> Result<ChildOffer, u64> {
        let offer = Some(ChildOffer::read(response)?).filter(|offer| offer.proposal_number == 1);
        offer.ok_or(notify_type::NO_PROPOSAL_CHOSEN)
    }

    /// The SA payload that accepts it.
    pub fn accept(&self, inbound_spi: u64) -> Field {
        child_proposal(inbound_spi).with(&PROPOSAL_NUM, self.proposal_number)
    }
}

/// The SA payload that offers a Child SA.
pub(crate) fn child_proposal(inbound_spi: u64) -> Field {
    SA.build().and(proposal(protocol_id::ESP, &SUITE).and(SPI.of(inbound_spi)))
}

pub(super) fn offers(proposal: &Field, protocol: u64, suite: &[(&'static Ie<u64>, u64)]) -> bool {
    proposal.get(&PROTOCOL_ID) == Some(protocol)
        && suite.iter().all(|(transform, id)| proposal.values(transform).contains(id))
}

/// A TSi or TSr payload for exactly these addresses.
pub(crate) fn selectors(payload: &'static Ie<Parts>, addresses: &[IpAddr]) -> Field {
    payload.build().and_all(addresses.iter().map(|address| traffic_selector(*address, *address)))
}

/// A TSi or TSr payload for every address of the families of `like`.
pub(crate) fn any_address(payload: &'static Ie<Parts>, like: &[IpAddr]) -> Field {
    payload.build().and_all(like.iter().map(|address| match address {
        IpAddr::V4(_) => traffic_selector(Ipv4Addr::UNSPECIFIED.into(), Ipv4Addr::BROADCAST.into()),
        IpAddr::V6(_) => {
            traffic_selector(Ipv6Addr::UNSPECIFIED.into(), Ipv6Addr::from_bits(u128::MAX).into())
        }
    }))
}

/// Whether a TSi or TSr payload covers an address, and a protocol and port if they are given.
pub(crate) fn admits(payload: &Field, address: IpAddr, service: Option<(u64, u64)>) -> bool {
    let covers = |selector: &Field| {
        let addresses = selector.get(&STARTING_ADDRESS)?..=selector.get(&ENDING_ADDRESS)?;
        let ports = selector.get(&START_PORT)?..=selector.get(&END_PORT)?;
        let protocol = selector.get(&IP_PROTOCOL_ID)?;
        let serves =
            |(wanted, port)| (protocol == 0 || protocol == wanted) && ports.contains(&port);
        Some(addresses.contains(&address) && service.is_none_or(serves))
    };
    payload.all(&TRAFFIC_SELECTOR).into_iter().any(|selector| covers(selector) == Some(true))
}
