//! Which session, QoS flow or bearer a packet belongs to.

use handover_wire::nas::tft::{FilterComponents, tft_direction};

use super::{Grant, Path, Session, Ue};
use crate::net::filter::PacketFilter;
use crate::sim::{Forwarding, Packet, Via};
use crate::trace::Direction;

impl Ue {
    pub(super) fn forward_packet(&self, packet: &Packet) -> Forwarding {
        let id = match packet.via {
            Via::Application => return self.send_up(packet),
            Via::Radio { drb, .. } => {
                self.nr_rrc.downlink(drb).or_else(|| self.session_on_lte(drb, packet))
            }
            Via::Esp { spi, .. } => self.nwu_downlink(spi).or_else(|| self.swu_downlink(spi)),
            Via::DataNetwork | Via::Gtp { .. } => None,
        };
        match id.and_then(|id| self.sessions.get(id)) {
            Some(session) if session.grant.addresses.contains(&packet.destination) => {
                Forwarding::Arrived
            }
            Some(session) => Forwarding::Stop(format!(
                "{} belongs to session {}, which has another address",
                packet.via, session.id
            )),
            None => Forwarding::Stop(format!("the UE has no session on {}", packet.via)),
        }
    }

    /// A session that has just moved has no EPS bearers, but receives until its DRB is released.
    fn session_on_lte(&self, drb: u64, packet: &Packet) -> Option<u64> {
        let by_bearer = self.sessions.with_bearer(self.lte_rrc.downlink(drb)?);
        let moved = self
            .sessions
            .with_address(packet.destination)
            .filter(|session| session.path != Some(Path::Eutra));
        by_bearer.or(moved).map(|session| session.id)
    }

    fn send_up(&self, packet: &Packet) -> Forwarding {
        let session = self.sessions.with_address(packet.source);
        let Some(Session { id, path: Some(path), grant, .. }) = session else {
            return Forwarding::Stop(format!("no session has the address {}", packet.source));
        };
        let sent = match path {
            Path::Nr => qos_flow(grant, packet).map(|qfi| self.nr_uplink(*id, qfi)),
            Path::N3iwf => qos_flow(grant, packet).map(|qfi| self.nwu_uplink(*id, qfi)),
            Path::Eutra => bearer(grant, packet).map(|ebi| self.lte_uplink(ebi)),
            Path::Epdg => Some(self.swu_uplink(*id, packet)),
        };
        sent.unwrap_or_else(|| Forwarding::Stop("no uplink packet filter matches".to_owned()))
    }
}

/// TS 23.501 5.7.1.5: the first QoS rule that matches, by precedence. Without one the packet is discarded.
fn qos_flow(grant: &Grant, packet: &Packet) -> Option<u64> {
    let rules = grant.rules.iter().filter(|rule| {
        rule.filters.iter().any(|filter| matches(filter.direction, &filter.components, packet))
    });
    rules.min_by_key(|rule| rule.precedence).map(|rule| rule.qfi)
}

/// TS 23.401 4.7.2: the first uplink filter that matches, or else the bearer that has none.
fn bearer(grant: &Grant, packet: &Packet) -> Option<u64> {
    let matching = grant.bearers.iter().flat_map(|bearer| {
        let filters = bearer.filters.iter().filter(|f| matches(f.direction, &f.components, packet));
        filters.map(|filter| (filter.precedence, bearer.ebi))
    });
    let unfiltered =
        grant.bearers.iter().find(|b| !b.filters.iter().any(|f| is_uplink(f.direction)));
    matching.min().map(|(_, ebi)| ebi).or(unfiltered.map(|bearer| bearer.ebi))
}

/// TFTs and QoS rules number their directions alike.
fn is_uplink(direction: u64) -> bool {
    matches!(direction, tft_direction::UPLINK | tft_direction::BIDIRECTIONAL)
}

fn matches(direction: u64, components: &FilterComponents, packet: &Packet) -> bool {
    PacketFilter { direction, components: *components }.matches(packet, Direction::Uplink)
}
