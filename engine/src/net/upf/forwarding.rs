//! What becomes of a packet (TS 29.244 5.2.1).

use handover_wire::pfcp::{destination_interface, source_interface};

use super::Upf;
use super::rules::{Action, Pdi, Pdr};
use super::session::Session;
use crate::net::filter::in_network;
use crate::sim::{Forwarding, Packet, Via};
use crate::trace::Direction;

impl Upf {
    /// The error says why the packet goes no further.
    pub(super) fn route(&self, packet: &Packet) -> Result<Forwarding, String> {
        let direction =
            if packet.via == Via::DataNetwork { Direction::Downlink } else { Direction::Uplink };
        let pdrs = self
            .sessions
            .values()
            .flat_map(|session| session.pdrs.iter().map(move |(id, pdr)| (session, *id, pdr)));
        let (session, id, pdr) = pdrs
            .filter(|(.., pdr)| pdr.pdi.matches(packet, direction))
            .min_by_key(|(.., pdr)| pdr.precedence)
            .ok_or_else(|| self.why_unmatched(packet))?;
        if pdr.pdi.teid.is_some() && !pdr.removes_gtp {
            return Err(format!("PDR {id} does not remove its GTP-U header"));
        }
        let qfi = session.admit(pdr, direction)?;
        let far = pdr.far.and_then(|far| session.fars.get_key_value(&far));
        let (id, far) = far.ok_or_else(|| format!("PDR {id} has no FAR"))?;
        let to_network = matches!(
            far.destination_interface,
            Some(destination_interface::CORE | destination_interface::N6_LAN)
        );
        match (far.action, far.tunnel) {
            (Action::Drop, _) => Err(format!("FAR {id} drops it")),
            (Action::Buffer, _) => Err(format!("FAR {id} buffers it")),
            (Action::Forward, Some((teid, address))) => {
                Ok(Forwarding::Send(address.into(), Via::Gtp { teid, qfi }))
            }
            (Action::Forward, None) if !to_network => Err(format!("FAR {id} has no tunnel")),
            (Action::Forward, None) if direction == Direction::Uplink => Ok(Forwarding::Arrived),
            (Action::Forward, None) => Err(format!("FAR {id} sends it back to the data network")),
        }
    }

    fn why_unmatched(&self, packet: &Packet) -> String {
        match packet.via {
            Via::Gtp { teid, .. }
                if self.sessions.values().flat_map(Session::teids).all(|own| own != teid) =>
            {
                format!("the UPF has no tunnel with {}", packet.via)
            }
            _ => "no PDR matches".to_owned(),
        }
    }
}

impl Session {
    /// Applies a PDR's gates and quotas, and gives the QFI that the packet is marked with.
    fn admit(&self, pdr: &Pdr, direction: Direction) -> Result<Option<u64>, String> {
        let mut qfi = None;
        for (id, qer) in pdr.qers.iter().filter_map(|id| self.qers.get_key_value(id)) {
            let (uplink, downlink) = qer.closed;
            let is_closed = if direction == Direction::Uplink { uplink } else { downlink };
            if is_closed {
                return Err(format!("the gate of QER {id} is closed"));
            }
            qfi = qfi.or(qer.qfi);
        }
        // TS 29.244 5.2.2.2.1: forwarding stops when a quota is used up.
        match pdr.urrs.iter().find(|id| self.urrs.get(id).is_some_and(|urr| urr.is_exhausted())) {
            Some(id) => Err(format!("URR {id} has no quota")),
            None => Ok(qfi),
        }
    }
}

impl Pdi {
    fn matches(&self, packet: &Packet, direction: Direction) -> bool {
        let (interface, teid, qfi) = match packet.via {
            Via::DataNetwork => (source_interface::CORE, None, None),
            Via::Gtp { teid, qfi } => (source_interface::ACCESS, Some(teid), qfi),
            _ => return false,
        };
        let is_ue = self.ue_addresses.iter().any(|ue| {
            in_network(
                ue.network,
                if ue.is_destination { packet.destination } else { packet.source },
            )
        });
        let is_in_flow = self.filters.iter().any(|filter| filter.matches(packet, direction));
        self.source_interface == interface
            && self.teid == teid
            && (self.ue_addresses.is_empty() || is_ue)
            && (self.filters.is_empty() || is_in_flow)
            && (self.qfis.is_empty() || qfi.is_some_and(|qfi| self.qfis.contains(&qfi)))
    }
}
