//! The Serving Gateway (TS 23.401 4.4.3.2): a relay between S11 and S5, and between S1-U and S5-U,
//! with TEIDs of its own on each.

mod bearers;
mod buffering;
mod relocation;
mod sessions;

use std::net::IpAddr;

use handover_wire::gtpv2::*;
use handover_wire::{Field, Kind, Message};

use super::gtp::{self, BearerQos, Endpoint, Failure};
use super::held;
use crate::sim::{Audit, Context, Datagram, Forwarding, Incoming, Node, NodeId, Packet, Via};
use crate::trace::Table;

#[derive(Default)]
pub(crate) struct Sgw {
    connections: Vec<Connection>,
}

/// A PDN connection. Those of one UE share their S11 tunnel.
struct Connection {
    imsi: String,
    apn: String,
    default_ebi: u64,
    rat_type: u64,
    addresses: Vec<IpAddr>,
    s11: Endpoint,
    mme: Endpoint,
    s5: Endpoint,
    /// Its TEID is 0 until the PGW has answered.
    pgw: Endpoint,
    bearers: Vec<Bearer>,
    /// Not while a handover is only being prepared.
    is_known_to_pgw: bool,
    /// Downlink packets, each with its EBI.
    buffered: Vec<(u64, Datagram)>,
}

#[derive(Clone, Copy)]
struct Bearer {
    ebi: u64,
    qos: BearerQos,
    s1u: Endpoint,
    enb: Option<Endpoint>,
    s5u: Endpoint,
    pgw: Option<Endpoint>,
}

impl Bearer {
    /// For a bearer context of a request.
    fn allocate(ctx: &mut Context<Sgw>, context: &Field) -> Bearer {
        Bearer {
            ebi: context.get(&EBI).unwrap_or_default(),
            qos: BearerQos::read(context).unwrap_or_default(),
            s1u: Endpoint::allocate(ctx),
            enb: Endpoint::read(context, &S1U_ENODEB_F_TEID),
            s5u: Endpoint::allocate(ctx),
            pgw: Endpoint::read(context, &S5U_PGW_F_TEID),
        }
    }

    fn s1u_field(&self) -> Field {
        self.s1u.field(&S1U_SGW_F_TEID, interface_type::S1U_SGW)
    }

    fn s5u_field(&self) -> Field {
        self.s5u.field(&S5U_SGW_F_TEID, interface_type::S5_SGW_U)
    }
}

impl Connection {
    fn bearer(&mut self, ebi: Option<u64>) -> Option<&mut Bearer> {
        self.bearers.iter_mut().find(|bearer| Some(bearer.ebi) == ebi)
    }

    fn has(&self, ebi: u64) -> bool {
        self.bearers.iter().any(|bearer| bearer.ebi == ebi)
    }
}

static FROM_MME: [&Kind; 5] = [
    &CREATE_SESSION_REQUEST,
    &MODIFY_BEARER_REQUEST,
    &DELETE_SESSION_REQUEST,
    &RELEASE_ACCESS_BEARERS_REQUEST,
    &DELETE_BEARER_COMMAND,
];
static FROM_PGW: [&Kind; 3] =
    [&CREATE_BEARER_REQUEST, &UPDATE_BEARER_REQUEST, &DELETE_BEARER_REQUEST];

impl Sgw {
    fn by_s5(&mut self, teid: u64) -> Option<&mut Connection> {
        self.connections.iter_mut().find(|connection| connection.s5.teid == teid)
    }

    /// The connections of the UE that the header of a message on S11 names.
    fn addressed(&mut self, message: &Message) -> impl Iterator<Item = &mut Connection> {
        let teid = message.get(&TEID);
        self.connections.iter_mut().filter(move |connection| Some(connection.s11.teid) == teid)
    }

    fn remove(&mut self, s5_teid: u64) {
        self.connections.retain(|connection| connection.s5.teid != s5_teid);
    }

    fn receive_on_s11(&mut self, ctx: &mut Context<Sgw>, incoming: Incoming) {
        let asked = &incoming.message;
        if asked.is(&DOWNLINK_DATA_NOTIFICATION_FAILURE_INDICATION) {
            return self.paging_failed(ctx, asked);
        }
        let mme = self.addressed(asked).next().map(|connection| connection.mme.teid);
        if !gtp::admit(ctx, &incoming, &FROM_MME, mme) {
            return;
        }
        let opens = asked.is(&CREATE_SESSION_REQUEST);
        match mme {
            _ if opens && (mme.is_some() || asked.get(&TEID) == Some(0)) => {
                self.create_session(ctx, incoming)
            }
            None => gtp::reject_unknown_teid(ctx, &incoming),
            Some(mme) if asked.is(&MODIFY_BEARER_REQUEST) => self.modify_bearer(ctx, incoming, mme),
            Some(mme) if asked.is(&DELETE_SESSION_REQUEST) => {
                self.delete_session(ctx, incoming, mme)
            }
            Some(_) if asked.is(&DELETE_BEARER_COMMAND) => self.relay_command(ctx, asked),
            Some(mme) => self.release_access_bearers(ctx, &incoming, mme),
        }
    }

    fn receive_on_s5(&mut self, ctx: &mut Context<Sgw>, incoming: Incoming) {
        let connection = incoming.message.get(&TEID).and_then(|teid| self.by_s5(teid));
        if !gtp::admit(ctx, &incoming, &FROM_PGW, connection.as_ref().map(|c| c.pgw.teid)) {
            return;
        }
        match connection {
            None => gtp::reject_unknown_teid(ctx, &incoming),
            Some(connection) => connection.relay_to_mme(ctx, incoming),
        }
    }

    fn bearers(&self) -> impl Iterator<Item = (&Connection, &Bearer)> {
        self.connections.iter().flat_map(|c| c.bearers.iter().map(move |bearer| (c, bearer)))
    }
}

/// A received message, to be sent on to the peer with this TEID.
fn readdressed(message: &Message, teid: u64) -> Message {
    let mut message = message.clone().with(&TEID, teid);
    message.remove(&RECOVERY);
    message
}

/// The response that passes a failure on. The CS flag marks a cause that is not the S-GW's own (TS 29.274 8.4).
fn failed(
    ctx: &mut Context<Sgw>,
    asked: &Kind,
    teid: u64,
    peer: &str,
    failure: &Failure,
) -> Message {
    ctx.because("TS 29.274 8.4", format!("The {peer} {failure}, and the S-GW reports that."));
    match failure {
        Failure::Rejected(answer) => {
            let cause = answer.find(&CAUSE).cloned().unwrap_or_else(|| CAUSE.of(failure.cause()));
            gtp::response(asked, teid, cause.with(&CS, true))
        }
        _ => gtp::response(asked, teid, CAUSE.of(failure.cause())),
    }
}

impl Node for Sgw {
    const ID: NodeId = NodeId::Sgw;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        match incoming.from {
            NodeId::Mme => self.receive_on_s11(ctx, incoming),
            NodeId::Smf => self.receive_on_s5(ctx, incoming),
            other => ctx.note(
                "Discarded",
                "TS 29.274 7.7.5",
                format!("The S-GW has no signalling with the {}.", other.name()),
            ),
        }
    }

    fn tables(&self) -> Vec<Table> {
        let teid = |own: Endpoint| format!("{:#010x}", own.teid);
        let connections = self.connections.iter().map(|c| {
            [
                c.apn.clone(),
                c.imsi.clone(),
                Table::cell(&c.addresses),
                Table::cell(RAT_TYPE.def.name_of(c.rat_type)),
                teid(c.s11),
                c.mme.to_string(),
                teid(c.s5),
                c.pgw.to_string(),
            ]
        });
        let bearers = self.bearers().map(|(connection, bearer)| {
            [
                bearer.ebi.to_string(),
                connection.apn.clone(),
                teid(bearer.s1u),
                Table::cell(bearer.enb),
                teid(bearer.s5u),
                Table::cell(bearer.pgw),
                connection
                    .buffered
                    .iter()
                    .filter(|(ebi, _)| *ebi == bearer.ebi)
                    .count()
                    .to_string(),
            ]
        });
        vec![
            Table::new(
                "PDN connections",
                &["APN", "IMSI", "Address", "RAT", "S11 TEID", "MME", "S5 TEID", "PGW-C"],
                connections,
            ),
            Table::new(
                "EPS bearers",
                &["EBI", "APN", "S1-U TEID", "eNB", "S5-U TEID", "PGW-U", "Buffered packets"],
                bearers,
            ),
        ]
    }

    fn forward(&self, packet: &Packet) -> Forwarding {
        let onward = |(_, bearer): (&Connection, &Bearer)| match packet.via {
            Via::Gtp { teid, .. } if teid == bearer.s1u.teid => {
                Some((bearer.ebi, bearer.pgw, "PGW"))
            }
            Via::Gtp { teid, .. } if teid == bearer.s5u.teid => {
                Some((bearer.ebi, bearer.enb, "eNB"))
            }
            _ => None,
        };
        match self.bearers().find_map(onward) {
            Some((_, Some(next), _)) => next.forward(),
            Some((ebi, None, peer)) => Forwarding::Stop(format!(
                "the S-GW buffers it: bearer {ebi} has no tunnel to the {peer}"
            )),
            None => Forwarding::Stop(format!("the S-GW has no bearer with {}", packet.via)),
        }
    }

    fn carry(&mut self, ctx: &mut Context<Self>, datagram: Datagram, outcome: &Forwarding) {
        if matches!(outcome, Forwarding::Stop(_)) {
            self.buffer(ctx, datagram);
        }
    }

    fn audit(&self, audit: &mut Audit) {
        for (connection, bearer) in self.bearers() {
            for peer in [NodeId::Mme, NodeId::Smf] {
                audit.shares(peer, held::eps_bearer(&connection.apn, bearer.ebi));
            }
            if let Some(enb) = bearer.enb {
                audit.shares(NodeId::Enb, held::access_tunnel(enb.teid));
            }
        }
    }
}
