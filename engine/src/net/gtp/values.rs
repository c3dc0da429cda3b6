//! The IEs that nodes keep, as plain values.

use std::fmt;
use std::net::IpAddr;

use handover_wire::gtpv2::*;
use handover_wire::nas::eps_qos::{BitRates, EpsQos};
use handover_wire::{Field, Ie, Message};

use crate::sim::{Context, Forwarding, Node, Via};

/// One end of a tunnel, for signalling or for user data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Endpoint {
    pub teid: u64,
    pub address: IpAddr,
}

impl Endpoint {
    /// A new one at this node.
    pub fn allocate<N: Node>(ctx: &mut Context<N>) -> Self {
        Endpoint { teid: ctx.allocate(), address: N::ID.address() }
    }

    /// From an F-TEID of a message or bearer context.
    pub fn read(within: &Field, ie: &'static Ie<u64>) -> Option<Self> {
        endpoint_in(within.find(ie)?).map(|(teid, address)| Endpoint { teid, address })
    }

    /// `interface` is one of [`interface_type`].
    pub fn field(self, ie: &'static Ie<u64>, interface: u64) -> Field {
        f_teid(ie, interface, self.teid, self.address)
    }

    /// Sends a packet there.
    pub fn forward(self) -> Forwarding {
        Forwarding::Send(self.address.into(), Via::Gtp { teid: self.teid, qfi: None })
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:#010x} at {}", self.teid, self.address)
    }
}

/// TS 29.274 8.15.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct BearerQos {
    pub eps: EpsQos,
    pub priority: u64,
    pub may_pre_empt: bool,
    pub is_pre_emptable: bool,
}

impl BearerQos {
    /// From a bearer context.
    pub fn read(bearer: &Field) -> Option<Self> {
        let qos = bearer.find(&BEARER_QOS)?;
        let rates = |up, down| Some(BitRates { uplink: qos.get(up)?, downlink: qos.get(down)? });
        Some(BearerQos {
            eps: EpsQos {
                qci: u8::try_from(qos.get(&QCI)?).ok()?,
                maximum: rates(&MBR_UPLINK, &MBR_DOWNLINK)?,
                guaranteed: rates(&GBR_UPLINK, &GBR_DOWNLINK)?,
            },
            priority: qos.get(&PRIORITY_LEVEL)?,
            may_pre_empt: !qos.is_set(&PCI),
            is_pre_emptable: !qos.is_set(&PVI),
        })
    }

    pub fn field(&self) -> Field {
        BEARER_QOS
            .build()
            .with(&PCI, !self.may_pre_empt)
            .with(&PRIORITY_LEVEL, self.priority)
            .with(&PVI, !self.is_pre_emptable)
            .with(&QCI, self.eps.qci.into())
            .with(&MBR_UPLINK, self.eps.maximum.uplink)
            .with(&MBR_DOWNLINK, self.eps.maximum.downlink)
            .with(&GBR_UPLINK, self.eps.guaranteed.uplink)
            .with(&GBR_DOWNLINK, self.eps.guaranteed.downlink)
    }
}

/// The addresses in a message's PAA, IPv4 first. Zeros ask for an address, and are none.
pub(crate) fn allocated_addresses(message: &Field) -> Vec<IpAddr> {
    let addresses = [&PAA_IPV4, &PAA_IPV6].into_iter().filter_map(|ie| message.get(ie));
    addresses.filter(|address| !address.is_unspecified()).collect()
}

/// A PAA of these addresses.
pub(crate) fn address_allocation(addresses: &[IpAddr]) -> Field {
    let of = |family: fn(&IpAddr) -> bool| addresses.iter().copied().find(family);
    paa(of(IpAddr::is_ipv4), of(IpAddr::is_ipv6))
}

pub(crate) fn read_ambr(message: &Field) -> Option<BitRates> {
    Some(BitRates { uplink: message.get(&AMBR_UPLINK)?, downlink: message.get(&AMBR_DOWNLINK)? })
}

pub(crate) fn ambr(rates: BitRates) -> Field {
    APN_AMBR.build().with(&AMBR_UPLINK, rates.uplink).with(&AMBR_DOWNLINK, rates.downlink)
}

/// An IE's contents under another name, as when a PCO passes between NAS and GTPv2-C.
pub(crate) fn relayed<T>(field: &Field, ie: &'static Ie<T>) -> Field {
    Field { def: &ie.def, tag: None, ..field.clone() }
}

/// A Create Session Request that says whether its connection may move to 5GS (TS 29.274 7.2.1).
pub(crate) fn with_5gs_flags(request: Message, is_subscribed: bool, has_n1_mode: bool) -> Message {
    request
        .with(&CORE_5GC_NOT_RESTRICTED_SUPPORT, true)
        .with(&CORE_5GC_NOT_RESTRICTED, is_subscribed)
        .with(&IWK_5GS, is_subscribed && has_n1_mode)
}
