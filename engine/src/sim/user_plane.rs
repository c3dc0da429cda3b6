//! Packets, and probes that follow the nodes' own forwarding tables without changing them.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use super::radio::link_is_up;
use super::{HeldSession, NodeId, Peer, World};
use crate::trace::{Direction, Hop, Probe};

/// The host in the data network that probes come from and go to.
pub(crate) const FAR_HOST_V4: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 1);
pub(crate) const FAR_HOST_V6: Ipv6Addr = Ipv6Addr::new(0x2001, 0xdb8, 0xffff, 0, 0, 0, 0, 1);
const UDP: u8 = 17;
const FAR_PORT: u16 = 7;
const UE_PORT: u16 = 49152;
/// An address that is steered is probed from this many ports, so that a split shows both paths.
const STEERED_FLOWS: u16 = 10;
/// Edited tunnel addresses can make a loop.
const MAX_HOPS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Packet {
    pub source: IpAddr,
    pub destination: IpAddr,
    pub protocol: u8,
    pub source_port: u16,
    pub destination_port: u16,
    /// How it reached the node that is looking at it.
    pub via: Via,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Via {
    /// N6 or SGi, at the UPF.
    DataNetwork,
    /// At the UE, on the way up.
    Application,
    Gtp {
        teid: u64,
        qfi: Option<u64>,
    },
    Radio {
        drb: u64,
        qfi: Option<u64>,
    },
    /// A child SA, by the SPI that its receiver chose.
    Esp {
        spi: u64,
        qfi: Option<u64>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Forwarding {
    Send(Peer, Via),
    /// It has reached the UE's application, or left for the data network.
    Arrived,
    /// Why it goes no further: "no PDR matches", "FAR 2 buffers it".
    Stop(String),
}

impl fmt::Display for Via {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Via::DataNetwork => f.write_str("data network"),
            Via::Application => f.write_str("application"),
            Via::Gtp { teid, .. } => write!(f, "TEID {teid:#010x}"),
            Via::Radio { drb, .. } => write!(f, "DRB {drb}"),
            Via::Esp { spi, .. } => write!(f, "SPI {spi:#010x}"),
        }
    }
}

impl Packet {
    /// A UDP packet between the UE's address and the far host.
    pub fn probe(ue: IpAddr, direction: Direction) -> Packet {
        Packet::test_flow(ue, UE_PORT, direction)
    }

    fn test_flow(ue: IpAddr, port: u16, direction: Direction) -> Packet {
        let far = if ue.is_ipv4() { FAR_HOST_V4.into() } else { FAR_HOST_V6.into() };
        Packet::udp((ue, port).into(), SocketAddr::new(far, FAR_PORT), direction)
    }

    /// A UDP packet as it starts out, from the UE or towards it.
    pub fn udp(ue: SocketAddr, far: SocketAddr, direction: Direction) -> Packet {
        let (from, to, via) = match direction {
            Direction::Downlink => (far, ue, Via::DataNetwork),
            Direction::Uplink => (ue, far, Via::Application),
        };
        let (source_port, destination_port) = (from.port(), to.port());
        Packet {
            source: from.ip(),
            destination: to.ip(),
            protocol: UDP,
            source_port,
            destination_port,
            via,
        }
    }

    /// Its source and its destination.
    pub(super) fn sockets(&self) -> (SocketAddr, SocketAddr) {
        ((self.source, self.source_port).into(), (self.destination, self.destination_port).into())
    }
}

impl World {
    pub(super) fn probe_all(&self, sessions: &[HeldSession], steered: &[IpAddr]) -> Vec<Probe> {
        let mut probes = Vec::new();
        let addresses = sessions
            .iter()
            .flat_map(|session| session.addresses.iter().map(move |address| (session, *address)));
        for (session, address) in addresses {
            let flows = if steered.contains(&address) { STEERED_FLOWS } else { 1 };
            for direction in [Direction::Downlink, Direction::Uplink] {
                for port in UE_PORT..UE_PORT + flows {
                    let (hops, stopped) = self.follow(Packet::test_flow(address, port, direction));
                    let probe =
                        Probe { dnn: session.dnn.clone(), address, direction, hops, stopped };
                    if !probes.contains(&probe) {
                        probes.push(probe);
                    }
                }
            }
        }
        probes
    }

    /// Why a packet between the UE and the IMS would not arrive now.
    pub(super) fn obstacle(&self, packet: &Packet) -> Option<String> {
        let (hops, stopped) = self.follow(packet.clone());
        if let Some(why) = stopped {
            let at = hops.last().map_or("network's edge", |hop| self.lane_name(hop.lane));
            return Some(format!("Its packet stops at the {at}: {why}."));
        }
        let ims = self.actor(NodeId::Ims).filter(|_| packet.via == Via::Application)?;
        let Forwarding::Stop(why) = ims.1.forward(packet) else { return None };
        Some(format!("Its packet reaches the data network, but {why}."))
    }

    /// The nodes that a packet passes, and why it stops short if it does.
    fn follow(&self, mut packet: Packet) -> (Vec<Hop>, Option<String>) {
        let mut node = if packet.via == Via::Application { NodeId::Ue } else { NodeId::Upf };
        let mut hops = Vec::new();
        let stopped = loop {
            let Some((lane, actor)) = self.actor(node) else {
                break format!("there is no {}", node.name());
            };
            hops.push(Hop { lane, via: packet.via.to_string() });
            let (peer, via) = match actor.forward(&packet) {
                Forwarding::Arrived => return (hops, None),
                Forwarding::Stop(why) => break why,
                Forwarding::Send(..) if hops.len() == MAX_HOPS => {
                    break "it goes round in a loop".to_owned();
                }
                Forwarding::Send(peer, via) => (peer, via),
            };
            match self.resolve(node, peer) {
                Ok((next, cell)) if link_is_up(&self.cells, node, next, cell) => {
                    (node, packet.via) = (next, via)
                }
                Ok((next, _)) => {
                    break format!(
                        "the link from the {} to the {} is down",
                        node.name(),
                        next.name()
                    );
                }
                Err(why) => break why,
            }
        };
        (hops, Some(stopped))
    }
}
