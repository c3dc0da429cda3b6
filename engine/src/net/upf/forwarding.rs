//! What becomes of a packet (TS 29.244 5.2.1).

use handover_wire::pfcp::{destination_interface, source_interface};

use super::Upf;
use super::rules::{Action, Far, Pdi, Pdr};
use super::session::Session;
use crate::net::filter::in_network;
use crate::sim::{Forwarding, Packet, Via};
use crate::trace::Direction;

/// The rules that apply to a packet.
pub(super) struct Treatment {
    pub seid: u64,
    pub pdr: u64,
    pub far_id: u64,
    pub far: Far,
    pub qfi: Option<u64>,
}

pub(super) fn direction_of(packet: &Packet) -> Direction {
    if packet.via == Via::DataNetwork { Direction::Downlink } else { Direction::Uplink }
}

impl Upf {
    /// The error says why the packet goes no further.
    pub(super) fn treat(&self, packet: &Packet) -> Result<Treatment, String> {
        let direction = direction_of(packet);
        let pdrs = self.sessions.iter().flat_map(|(seid, session)| {
            session.pdrs.iter().map(move |(id, pdr)| (*seid, session, *id, pdr))
        });
        let (seid, session, id, pdr) = pdrs
            .filter(|(.., pdr)| pdr.pdi.matches(packet, direction))
            .min_by_key(|(.., pdr)| pdr.precedence)
            .ok_or_else(|| self.why_unmatched(packet))?;
        if pdr.pdi.teid.is_some() && !pdr.removes_gtp {
            return Err(format!("PDR {id} does not remove its GTP-U header"));
        }
        let qfi = session.admit(pdr, direction)?;
        let far = match pdr.mar.and_then(|mar| session.mars.get_key_value(&mar)) {
            Some((id, mar)) => {
                Some(session.steer(*id, mar, self.config.congested, packet.destination_port)?)
            }
            None => pdr.far,
        };
        let far = far.and_then(|far| session.fars.get_key_value(&far));
        let (far_id, far) = far.ok_or_else(|| format!("PDR {id} has no FAR"))?;
        Ok(Treatment {
            seid,
            pdr: id,
            far_id: *far_id,
            far: *far,
            qfi: qfi.filter(|_| !far.is_to_eps),
        })
    }

    pub(super) fn route(&self, packet: &Packet) -> Result<Forwarding, String> {
        let Treatment { far_id: id, far, qfi, .. } = self.treat(packet)?;
        let direction = direction_of(packet);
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
