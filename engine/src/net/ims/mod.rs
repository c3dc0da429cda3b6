//! The IMS as one node: the P-CSCF, the registrar with its share of the HSS, and the far party.

mod authorization;
mod call;
pub(super) mod gm;
mod in_dialog;
mod registrar;

use std::net::{IpAddr, SocketAddr};

use handover_wire::Message;
use handover_wire::sip::{self, *};

use self::call::Call;
use self::gm::transaction::{self, Agent, Transactions, answer, refuse};
use self::gm::{Ends, SIP_PORT};
use super::{held, plan};
use crate::sim::{Audit, Context, Forwarding, Incoming, Node, NodeId, Packet};
use crate::trace::{Direction, Table};

const ALLOWED: &str = "INVITE, ACK, CANCEL, BYE, PRACK, UPDATE, REGISTER";

#[derive(Default)]
pub(crate) struct Ims {
    transactions: Transactions,
    registrar: registrar::Registrar,
    call: Option<Call>,
}

/// Its own address in the family of another, for signalling and for media.
fn address_for(peer: IpAddr) -> IpAddr {
    if peer.is_ipv4() { NodeId::Ims.address() } else { plan::P_CSCF_V6.into() }
}

impl Node for Ims {
    const ID: NodeId = NodeId::Ims;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        let Some(remote) = ctx.source() else { return self.receive_from_pcf(ctx, &incoming) };
        let local = SocketAddr::new(address_for(remote.ip()), SIP_PORT);
        transaction::receive(self, ctx, Ends { local, remote }, &incoming.message);
    }

    fn tables(&self) -> Vec<Table> {
        self.registrar.table().into_iter().chain(self.call.as_ref().map(Call::table)).collect()
    }

    fn forward(&self, packet: &Packet) -> Forwarding {
        if packet.destination == address_for(packet.destination) {
            Forwarding::Arrived
        } else {
            Forwarding::Stop(format!("no P-CSCF has the address {}", packet.destination))
        }
    }

    fn audit(&self, audit: &mut Audit) {
        let Some(call) = &self.call else { return };
        audit.shares(NodeId::Ue, call.dialog.held());
        if let Some(uri) = &call.app_session {
            audit.shares(NodeId::Pcf, held::association(uri));
        }
    }
}

impl Agent for Ims {
    fn transactions(&mut self) -> &mut Transactions {
        &mut self.transactions
    }

    fn transmit(&mut self, ctx: &mut Context<Self>, ends: Ends, message: &Message) {
        ctx.send_in_band(Packet::udp(ends.remote, ends.local, Direction::Downlink), message);
    }

    fn on_request(&mut self, ctx: &mut Context<Self>, ends: Ends, request: &Message) {
        let is_any = |kinds: &[&_]| kinds.iter().any(|kind| request.is(kind));
        if request.is(&ACK) {
            self.take_ack(ctx, request);
        } else if request.get(&MAX_FORWARDS) == Some(0) {
            let why = ("RFC 3261 16.3", "Max-Forwards is 0, so the P-CSCF may not pass it on.");
            refuse(self, ctx, (ends, request), status_code::TOO_MANY_HOPS, why);
        } else if request.is(&REGISTER) {
            let response = self.registrar.register(ctx, ends, request);
            answer(self, ctx, ends, response);
        } else if request.is(&CANCEL) {
            self.take_cancel(ctx, ends, request);
        } else if request.is(&INVITE) && gm::tag(request, &TO).is_none() {
            self.take_invite(ctx, ends, request);
        } else if is_any(&[&INVITE, &PRACK, &UPDATE, &BYE]) {
            self.take_in_dialog(ctx, ends, request);
        } else {
            ctx.because("RFC 3261 8.2.1", format!("The IMS does not serve {}.", request.name()));
            let refusal = sip::response(request, status_code::METHOD_NOT_ALLOWED);
            answer(self, ctx, ends, refusal.with(&ALLOW, ALLOWED));
        }
    }

    /// Its only request is a BYE, and the call is over whatever comes of that (RFC 3261 15.1.1).
    fn on_response(&mut self, ctx: &mut Context<Self>, _: &Message, response: Option<&Message>) {
        if response.is_none() {
            ctx.note("No answer", "RFC 3261 15.1.1", "The IMS gives up on its BYE.");
        }
    }

    fn on_unacknowledged(&mut self, ctx: &mut Context<Self>, response: &Message) {
        let code = transaction::status(response);
        let clause = if code < 200 { "RFC 3262 3" } else { "RFC 3261 13.3.1.4" };
        let why = format!("{} has never been acknowledged.", response.name());
        if code < 300 && self.call_of(response).is_some() {
            self.fail_call(ctx, status_code::SERVER_TIME_OUT, clause, why);
        } else {
            ctx.note("No answer", "RFC 3261 17.2.1", why);
        }
    }
}
