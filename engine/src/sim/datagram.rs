//! Real packets: IP PDUs that cross the user plane hop by hop, each hop an event.

use std::net::IpAddr;

use handover_wire::gtpu::{self, ip};
use handover_wire::{Content, Message};

use super::{NodeId, Packet, Via};
use crate::trace::Direction;

/// An IP PDU at a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Datagram {
    /// What its headers say, and how it came.
    pub packet: Packet,
    pub bytes: Vec<u8>,
}

const TEST_DATA: &[u8] = b"Handover Explorer test data";

impl Datagram {
    /// A packet from the far host, with a probe's ports.
    pub(super) fn for_ue(address: IpAddr) -> Option<Datagram> {
        let message = ip::IP_PDU.build().with(&ip::DATA, TEST_DATA);
        Datagram::write(message, Packet::probe(address, Direction::Downlink))
    }

    /// The same data on its way back from the UE, with addresses and ports swapped.
    pub fn looped_back(&self) -> Option<Datagram> {
        let Packet { source, destination, source_port, destination_port, protocol, .. } =
            self.packet;
        let packet = Packet {
            source: destination,
            destination: source,
            source_port: destination_port,
            destination_port: source_port,
            protocol,
            via: Via::Application,
        };
        Datagram::write(ip::IP.decode(&self.bytes), packet)
    }

    fn write(message: Message, packet: Packet) -> Option<Datagram> {
        let mut message = ip::between(message, packet.source, packet.destination);
        if message.has(&ip::SOURCE_PORT) {
            message.set(&ip::SOURCE_PORT, packet.source_port.into());
            message.set(&ip::DESTINATION_PORT, packet.destination_port.into());
        }
        Some(Datagram { bytes: message.encode().ok()?, packet })
    }

    /// What goes on the link. Below IP, only GTP-U is modelled.
    pub(super) fn on_link(&self, via: Via, to: NodeId) -> Option<(Content, Vec<u8>)> {
        let Via::Gtp { teid, qfi } = via else {
            return Some((Content::Any(&ip::IP), self.bytes.clone()));
        };
        let direction =
            if to == NodeId::Upf { gtpu::pdu_type::UPLINK } else { gtpu::pdu_type::DOWNLINK };
        let message = gtpu::G_PDU
            .build()
            .with(&gtpu::TEID, teid)
            .maybe(&gtpu::PDU_TYPE, qfi.map(|_| direction))
            .maybe(&gtpu::QFI, qfi)
            .with(&gtpu::T_PDU, &self.bytes);
        Some((Content::Any(&gtpu::GTPU), message.encode().ok()?))
    }

    /// Reads what came off a link. A tunnel is the one that the bytes name, whichever the sender meant.
    pub(super) fn from_link(bytes: Vec<u8>, via: Via) -> Option<Datagram> {
        let (bytes, via) = if let Via::Gtp { .. } = via {
            let message = gtpu::GTPU.decode(&bytes);
            let via = Via::Gtp { teid: message.get(&gtpu::TEID)?, qfi: message.get(&gtpu::QFI) };
            (message.get(&gtpu::T_PDU)?, via)
        } else {
            (bytes, via)
        };
        let message = ip::IP.decode(&bytes);
        let (source, destination) = ip::addresses(&message)?;
        let port = |ie| message.get(ie).map_or(0, |port: u64| port as u16);
        let packet = Packet {
            source,
            destination,
            protocol: message.get(&ip::PROTOCOL)? as u8,
            source_port: port(&ip::SOURCE_PORT),
            destination_port: port(&ip::DESTINATION_PORT),
            via,
        };
        Some(Datagram { packet, bytes })
    }
}
