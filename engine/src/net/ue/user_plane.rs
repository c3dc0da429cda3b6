//! Which session, QoS flow or bearer a packet belongs to, and waking an idle UE for one.

use handover_wire::nas::tft::{FilterComponents, tft_direction};

use super::{Grant, Path, Session, TemporaryId, Ue};
use crate::net::filter::PacketFilter;
use crate::sim::{Context, Forwarding, Packet, Via};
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
            .filter(|session| !session.is_on(Path::Eutra));
        by_bearer.or(moved).map(|session| session.id)
    }

    fn send_up(&self, packet: &Packet) -> Forwarding {
        match self.sessions.with_address(packet.source) {
            Some(session @ Session { multi_access: Some(legs), .. }) if !legs.rules.is_empty() => {
                self.steer(session, &legs.rules, packet)
            }
            Some(session @ Session { path: Some(path), .. }) => {
                self.send_over(session, *path, packet)
            }
            _ => Forwarding::Stop(format!("no session has the address {}", packet.source)),
        }
    }

    pub(super) fn send_over(&self, session: &Session, path: Path, packet: &Packet) -> Forwarding {
        let Session { id, grant, .. } = session;
        let sent = match path {
            Path::Nr => qos_flow(grant, packet).map(|qfi| self.nr_uplink(*id, qfi)),
            Path::N3iwf => qos_flow(grant, packet).map(|qfi| self.nwu_uplink(*id, qfi)),
            Path::Eutra => bearer(grant, packet).map(|ebi| self.lte_uplink(ebi)),
            Path::Epdg => Some(self.swu_uplink(*id, packet)),
        };
        sent.unwrap_or_else(|| Forwarding::Stop("no uplink packet filter matches".to_owned()))
    }

    /// A session has something to send. If its user plane is down, the UE asks for service.
    pub(super) fn need_user_plane(&mut self, ctx: &mut Context<Ue>, id: u64) {
        let Some(session) = self.sessions.get(id) else { return };
        let Some(address) = session.grant.addresses.first() else { return };
        let probe = Packet::probe(*address, Direction::Uplink);
        let is_up = |path| matches!(self.send_over(session, path, &probe), Forwarding::Send(..));
        if session.paths().any(is_up) {
            return;
        }
        match session.paths().find(|path| self.has_cell(ctx, *path)) {
            Some(Path::Eutra) => self.eps_need_user_plane(ctx),
            Some(path) if path.is_5gs() => self.mm_need_user_plane(ctx, path, id),
            _ => {}
        }
    }

    /// The identity by which the UE is paged on this radio, if it is registered there.
    pub(super) fn paging_identity(&self, path: Path) -> Option<TemporaryId> {
        match path {
            Path::Eutra => self.eps_paging_identity(),
            _ => self.mm.guti().filter(|_| self.mm.is_registered(path)).cloned(),
        }
    }

    pub(super) fn paged(&mut self, ctx: &mut Context<Ue>, path: Path) {
        if path == Path::Eutra { self.eps_paged(ctx) } else { self.mm_paged(ctx) }
    }

    /// What the core behind this path has said of IMS voice. An ePDG says nothing, and carries it.
    pub(super) fn has_ims_voice(&self, path: Path) -> bool {
        match path {
            Path::Nr => self.mm.features.has_voice_over_3gpp,
            Path::N3iwf => self.mm.features.has_voice_over_non_3gpp,
            Path::Eutra => self.eps.has_ims_voice == Some(true),
            Path::Epdg => true,
        }
    }

    /// Whether an MO MMTEL voice call is started, which changes how the UE asks for a connection.
    pub(super) fn is_calling(&self) -> bool {
        self.ims.has_call()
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

pub(super) fn matches(direction: u64, components: &FilterComponents, packet: &Packet) -> bool {
    PacketFilter { direction, components: *components }.matches(packet, Direction::Uplink)
}
