//! The ePDG (TS 23.402): an IPsec tunnel on SWu and a GTP session on S2b for each PDN connection.
//!
//! One Child SA carries all of a connection's bearers, so the ePDG maps uplink packets by their TFTs.

mod authentication;
mod bearers;
mod release;
mod session;

use std::net::IpAddr;

use handover_wire::nas::tft::TftFilter;
use handover_wire::{Message, gtpv2, ikev2};

use super::diameter::Origin;
use super::filter::PacketFilter;
use super::gtp::{self, BearerQos};
use super::held;
use super::ike::{ChildOffer, Ending, Endpoint, Ike, SaId};
use crate::sim::{Audit, Context, Forwarding, Incoming, Node, NodeId, Packet, Stimulus, Via};
use crate::trace::{Direction, Table};

#[derive(Default)]
pub(crate) struct Epdg {
    ike: Ike<Epdg>,
    tunnels: Vec<Tunnel>,
}

struct Tunnel {
    sa: SaId,
    /// The first IKE_AUTH request, which says what the UE wants.
    wish: Message,
    offer: ChildOffer,
    /// The SWm session, and the User-Name in it.
    session_id: String,
    user: String,
    /// The AAA server, once it has answered.
    server: Option<Origin>,
    /// Of the EAP request that the UE has to answer.
    eap_identifier: Option<u64>,
    stage: Stage,
}

enum Stage {
    Authenticating,
    /// With the AAA's last answer. EAP-Success has been sent.
    Authorized(Message),
    Creating {
        default_ebi: u64,
        control_teid: u64,
        /// Modelling choice: requests that overtake a lost Create Session Response wait for it.
        early: Vec<Incoming>,
    },
    Up(Connection),
}

struct Connection {
    apn: String,
    addresses: Vec<IpAddr>,
    /// The Child SA's inbound one.
    spi: u64,
    control_teid: u64,
    pgw: gtp::Endpoint,
    default_ebi: u64,
    bearers: Vec<Bearer>,
}

struct Bearer {
    ebi: u64,
    qos: BearerQos,
    filters: Vec<TftFilter>,
    downlink: gtp::Endpoint,
    uplink: gtp::Endpoint,
}

/// TS 24.007 11.2.3.1.5.
const EBIS: std::ops::RangeInclusive<u64> = 5..=15;

impl Epdg {
    fn on(&mut self, sa: SaId) -> Option<&mut Tunnel> {
        self.tunnels.iter_mut().find(|tunnel| tunnel.sa == sa)
    }

    fn connections(&self) -> impl Iterator<Item = (SaId, &Connection)> {
        self.tunnels.iter().filter_map(|tunnel| match &tunnel.stage {
            Stage::Up(connection) => Some((tunnel.sa, connection)),
            _ => None,
        })
    }

    fn connection(&mut self, sa: SaId) -> Option<&mut Connection> {
        match &mut self.on(sa)?.stage {
            Stage::Up(connection) => Some(connection),
            _ => None,
        }
    }

    /// The ePDG numbers S2b bearers by itself, whatever they were on another access.
    fn free_ebi(&self) -> Option<u64> {
        let is_taken = |ebi| {
            self.tunnels.iter().any(|tunnel| match &tunnel.stage {
                Stage::Creating { default_ebi, .. } => *default_ebi == ebi,
                Stage::Up(connection) => connection.bearers.iter().any(|bearer| bearer.ebi == ebi),
                _ => false,
            })
        };
        EBIS.into_iter().find(|ebi| !is_taken(*ebi))
    }

    fn receive_s2b(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        for tunnel in &mut self.tunnels {
            if let Stage::Creating { control_teid, early, .. } = &mut tunnel.stage
                && incoming.message.get(&gtpv2::TEID) == Some(*control_teid)
            {
                let why =
                    "The request waits for the Create Session Response that it has overtaken.";
                ctx.note("Request held", "", why);
                return early.push(incoming);
            }
        }
        self.serve_s2b(ctx, &incoming);
    }

    fn serve_s2b(&mut self, ctx: &mut Context<Self>, incoming: &Incoming) {
        use gtpv2::*;
        let request = &incoming.message;
        let named =
            self.connections().find(|(_, own)| Some(own.control_teid) == request.get(&TEID));
        let named = named.map(|(sa, connection)| (sa, connection.pgw.teid));
        let served = [&CREATE_BEARER_REQUEST, &UPDATE_BEARER_REQUEST, &DELETE_BEARER_REQUEST];
        if !gtp::admit(ctx, incoming, &served, named.map(|(_, teid)| teid)) {
            return;
        }
        let Some((sa, pgw_teid)) = named else { return gtp::reject_unknown_teid(ctx, incoming) };
        let default_ebi = self.connection(sa).map(|connection| connection.default_ebi);
        if let Some(lbi) = request.get(&LINKED_EBI).filter(|lbi| Some(*lbi) != default_ebi) {
            let why = format!("EBI {lbi} is not the default bearer of this PDN connection.");
            return gtp::reject(
                ctx,
                incoming,
                Some(pgw_teid),
                CAUSE.of(cause::CONTEXT_NOT_FOUND),
                "TS 29.274 8.4",
                why,
            );
        }
        if request.is(&CREATE_BEARER_REQUEST) {
            self.create_bearers(ctx, sa, incoming, pgw_teid);
        } else if request.is(&UPDATE_BEARER_REQUEST) {
            self.update_bearers(ctx, sa, incoming, pgw_teid);
        } else if request.has(&LINKED_EBI) {
            self.delete_connection(ctx, sa, incoming, pgw_teid);
        } else {
            self.delete_bearers(ctx, sa, incoming, pgw_teid);
        }
    }
}

impl Connection {
    /// TS 23.402 4.10.5.1: the first uplink filter that matches, or else the bearer that has none.
    fn uplink_bearer(&self, packet: &Packet) -> Option<&Bearer> {
        let matching = self.bearers.iter().flat_map(|bearer| {
            let filters = bearer.filters.iter();
            let filters =
                filters.filter(|own| PacketFilter::from(*own).matches(packet, Direction::Uplink));
            filters.map(move |filter| (filter.precedence, bearer))
        });
        let is_uplink =
            |filter: &TftFilter| PacketFilter::from(filter).applies_to(Direction::Uplink);
        let unfiltered = self.bearers.iter().find(|bearer| !bearer.filters.iter().any(is_uplink));
        matching.min_by_key(|(precedence, _)| *precedence).map(|(_, bearer)| bearer).or(unfiltered)
    }
}

impl Endpoint for Epdg {
    type Node = Epdg;
    const IS_GATEWAY: bool = true;

    fn ike(node: &mut Epdg) -> &mut Ike<Epdg> {
        &mut node.ike
    }

    fn serve(node: &mut Epdg, ctx: &mut Context<Epdg>, sa: SaId, request: &Message) {
        node.authenticate(ctx, sa, request);
    }

    fn closed(node: &mut Epdg, ctx: &mut Context<Epdg>, sa: SaId, ending: Ending) {
        node.lose_ue(ctx, sa, ending);
    }

    fn child_deleted(node: &mut Epdg, ctx: &mut Context<Epdg>, sa: SaId, _: u64) {
        node.ike.delete(ctx, sa, None, |_, _| {});
        node.lose_ue(ctx, sa, Ending::Deleted);
    }
}

impl Node for Epdg {
    const ID: NodeId = NodeId::Epdg;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        let protocol = incoming.message.kind.protocol;
        if protocol == &ikev2::IKEV2 {
            Ike::<Self>::receive(self, ctx, incoming);
        } else if protocol == &gtpv2::GTPV2 {
            self.receive_s2b(ctx, incoming);
        } else {
            ctx.note("Discarded", "", format!("The ePDG takes no {}.", incoming.message.name()));
        }
    }

    fn stimulate(&mut self, ctx: &mut Context<Self>, stimulus: &Stimulus) {
        if let Stimulus::Cells(_) = stimulus {
            self.ike.watch_liveness(ctx);
        }
    }

    fn tables(&self) -> Vec<Table> {
        let sessions = self.tunnels.iter().map(|tunnel| {
            [tunnel.session_id.clone(), tunnel.user.clone(), tunnel.stage.name().to_owned()]
        });
        let connections = self.connections().map(|(_, connection)| {
            [
                connection.apn.clone(),
                Table::cell(&connection.addresses),
                format!("{:#010x}", connection.spi),
                format!("{:#010x}", connection.control_teid),
                connection.pgw.to_string(),
            ]
        });
        let bearers = self.connections().flat_map(|(_, connection)| {
            connection.bearers.iter().map(|bearer| {
                [
                    bearer.ebi.to_string(),
                    connection.apn.clone(),
                    bearer.qos.eps.qci.to_string(),
                    Table::cell(bearer.filters.iter().map(|filter| filter.id)),
                    format!("{:#010x}", bearer.downlink.teid),
                    bearer.uplink.to_string(),
                ]
            })
        });
        let own = vec![
            Table::new("SWm sessions", &["Session-Id", "User-Name", "State"], sessions),
            Table::new(
                "PDN connections",
                &["APN", "Address", "Inbound SPI", "Control TEID", "PGW control TEID"],
                connections,
            ),
            Table::new(
                "S2b bearers",
                &["EBI", "APN", "QCI", "Packet filters", "Downlink TEID", "Uplink TEID"],
                bearers,
            ),
        ];
        [own, self.ike.tables()].concat()
    }

    fn forward(&self, packet: &Packet) -> Forwarding {
        let stop = |why: &str| Forwarding::Stop(why.to_owned());
        let sent = self.connections().find_map(|(sa, connection)| match packet.via {
            Via::Gtp { teid, .. }
                if connection.bearers.iter().any(|own| own.downlink.teid == teid) =>
            {
                let spi = self.ike.outbound_spi(sa, connection.spi)?;
                Some(Forwarding::Send(NodeId::Ue.into(), Via::Esp { spi, qfi: None }))
            }
            Via::Esp { spi, .. } if spi == connection.spi => {
                Some(match connection.uplink_bearer(packet) {
                    _ if !connection.addresses.contains(&packet.source) => {
                        stop("its source is outside the Child SA's traffic selectors")
                    }
                    Some(bearer) => bearer.uplink.forward(),
                    None => stop("no uplink packet filter matches"),
                })
            }
            _ => None,
        });
        sent.unwrap_or_else(|| stop(&format!("the ePDG has no PDN connection on {}", packet.via)))
    }

    fn audit(&self, audit: &mut Audit) {
        self.ike.audit(audit);
        for tunnel in &self.tunnels {
            audit.shares(NodeId::Aaa, held::association(&tunnel.session_id));
            if !matches!(tunnel.stage, Stage::Up(_)) {
                audit.unfinished(format!("a tunnel is still {}", tunnel.stage.name()));
            }
        }
        for (_, connection) in self.connections() {
            for bearer in &connection.bearers {
                audit.shares(NodeId::Smf, held::eps_bearer(&connection.apn, bearer.ebi));
            }
        }
    }
}

impl Stage {
    fn name(&self) -> &'static str {
        match self {
            Stage::Authenticating => "in EAP-AKA",
            Stage::Authorized(_) => "waiting for AUTH",
            Stage::Creating { .. } => "waiting for the PGW",
            Stage::Up(_) => "up",
        }
    }
}
