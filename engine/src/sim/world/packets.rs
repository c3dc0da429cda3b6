//! How the world moves real packets from node to node.

use std::net::IpAddr;

use super::{Carriage, InFlight, LATENCY_MS, Until, World};
use crate::sim::host::Input;
use crate::sim::{Datagram, Forwarding, NodeId, Peer, Via};
use crate::trace::{Direction, Probe, Reason, Trace};

impl World {
    /// The far host sends one packet to the UE's first address in a data network.
    pub(super) fn send_data(&mut self, dnn: &str, cause: usize) {
        let session = self.sessions.iter().find(|session| session.dnn.eq_ignore_ascii_case(dnn));
        let address = session.and_then(|session| session.addresses.first().copied());
        let Some(datagram) = address.and_then(Datagram::for_ue) else {
            return self.stop_packet(NodeId::Upf, Some(cause), &format!("{dnn} has no session"));
        };
        if self.has_lane_behind_n6(&datagram) {
            self.hop(NodeId::Ims, NodeId::Upf.into(), Via::DataNetwork, &datagram, Some(cause));
        } else {
            self.route(NodeId::Upf, datagram, Some(cause));
        }
    }

    /// After the run, and off its record, sends a real packet to each address whose downlink stops.
    /// Gives those whose downlink is open when the nodes have done with it.
    pub(super) fn page(&mut self, ended: &Trace) -> Vec<IpAddr> {
        let is_stopped =
            |probe: &&Probe| probe.direction == Direction::Downlink && probe.stopped.is_some();
        let mut reached = Vec::new();
        for address in
            ended.probes(ended.events.len()).iter().filter(is_stopped).map(|probe| probe.address)
        {
            let Some(datagram) = Datagram::for_ue(address) else { continue };
            self.route(NodeId::Upf, datagram, None);
            self.advance(Until::Quiet);
            let mut probes = self.probe_all(&self.sessions, &self.steered);
            probes.retain(|probe| probe.address == address);
            if !probes.is_empty() && !probes.iter().any(|probe| is_stopped(&probe)) {
                reached.push(address);
            }
        }
        reached
    }

    /// Of the data networks, only the IMS has a lane.
    fn has_lane_behind_n6(&self, datagram: &Datagram) -> bool {
        let ends = [datagram.packet.source, datagram.packet.destination];
        let mut ims =
            self.sessions.iter().filter(|session| session.dnn.eq_ignore_ascii_case("ims"));
        self.actor(NodeId::Ims).is_some()
            && ims.any(|session| ends.iter().any(|end| session.addresses.contains(end)))
    }

    pub(super) fn take_packet(&mut self, node: NodeId, bytes: Vec<u8>, via: Via, event: usize) {
        match Datagram::from_link(bytes, via) {
            Some(_) if node == NodeId::Ims => {}
            Some(datagram) => self.route(node, datagram, Some(event)),
            None => self.stop_packet(node, Some(event), "its headers cannot be read"),
        }
    }

    /// Does with a packet what the node's tables say, and then tells the node.
    pub(super) fn route(&mut self, node: NodeId, datagram: Datagram, cause: Option<usize>) {
        let Some((lane, actor)) = self.actor(node).filter(|_| !self.hit_bound()) else { return };
        let outcome = actor.forward(&datagram.packet);
        match &outcome {
            Forwarding::Send(peer, via) => self.hop(node, *peer, *via, &datagram, cause),
            Forwarding::Stop(why) => self.stop_packet(node, cause, why),
            Forwarding::Arrived if node == NodeId::Ue => {}
            Forwarding::Arrived if self.has_lane_behind_n6(&datagram) => {
                self.hop(node, NodeId::Ims.into(), Via::DataNetwork, &datagram, cause);
            }
            Forwarding::Arrived => {
                let text = format!("The IP PDU leaves for {}.", datagram.packet.destination);
                self.note(node, cause, "To the data network".into(), Reason { clause: "", text });
            }
        }
        self.activate(lane, cause, Input::Packet(datagram, outcome));
    }

    fn hop(
        &mut self,
        from: NodeId,
        peer: Peer,
        via: Via,
        datagram: &Datagram,
        cause: Option<usize>,
    ) {
        let (to, cell) = match self.resolve(from, peer) {
            Ok(next) => next,
            Err(why) => return self.stop_packet(from, cause, &why),
        };
        let Some((content, bytes)) = datagram.on_link(via, to) else {
            return self.stop_packet(from, cause, &format!("it does not fit a G-PDU with {via}"));
        };
        self.in_flight.push_back(InFlight {
            due_ms: self.now_ms + LATENCY_MS,
            from,
            to,
            cell,
            content,
            bytes,
            carriage: Carriage::Hop(via),
            cause,
            reasons: Vec::new(),
        });
    }

    fn stop_packet(&mut self, node: NodeId, cause: Option<usize>, why: &str) {
        let text = format!("The IP PDU goes no further: {why}.");
        self.note(node, cause, "Packet stopped".into(), Reason { clause: "", text });
    }
}
