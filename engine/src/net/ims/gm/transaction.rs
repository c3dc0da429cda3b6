//! SIP transactions over UDP (RFC 3261 17), with reliable provisional responses (RFC 3262).
//!
//! A transaction is remembered for the rest of the run, so Timers D, I, J and K are not needed.

use handover_wire::sip::*;
use handover_wire::{Fault, Kind, Message};

use super::retransmission::{
    ACCEPTANCE, INVITE_REQUEST, OTHER_REQUEST, REJECTION, RELIABLE_PROVISIONAL, Schedule,
};
use super::{Ends, PRECONDITION, RELIABLE, tag, token};
use crate::sim::{Context, Node, NodeId};

/// A node that uses transactions.
pub(crate) trait Agent: Node {
    fn transactions(&mut self) -> &mut Transactions;

    fn transmit(&mut self, ctx: &mut Context<Self>, ends: Ends, message: &Message);

    /// A new and well-formed request. An ACK is one only if it is for a 2xx.
    fn on_request(&mut self, ctx: &mut Context<Self>, ends: Ends, request: &Message);

    /// A response to one of its requests, or `None` when none has come in time.
    fn on_response(
        &mut self,
        ctx: &mut Context<Self>,
        request: &Message,
        response: Option<&Message>,
    );

    /// No PRACK or ACK has come for this response.
    fn on_unacknowledged(&mut self, ctx: &mut Context<Self>, response: &Message) {
        let text = format!("{} has never been acknowledged.", response.name());
        ctx.note("No answer", "RFC 3261 17.2.1", text);
    }
}

#[derive(Default)]
pub(crate) struct Transactions {
    clients: Vec<Client>,
    servers: Vec<Server>,
}

struct Client {
    id: Id,
    ends: Ends,
    request: Message,
    is_completed: bool,
}

struct Server {
    id: Id,
    /// The latest, to repeat for a repeated request.
    response: Option<Message>,
}

/// The sent-by and the branch of the top Via, and the method in CSeq (RFC 3261 17.1.3, 17.2.3, 18.1.2).
#[derive(PartialEq)]
struct Id(String, String);

impl Id {
    fn of(message: &Message) -> Option<Id> {
        let via = items(message, &VIA).into_iter().next()?;
        let sent_by = via.split(';').next()?.split_whitespace().last()?.to_ascii_lowercase();
        let branch = sent_by + parameter(&via, "branch").unwrap_or_default();
        Some(Id(branch, cseq(message).map(|(_, method)| method).unwrap_or_default()))
    }

    /// That of the INVITE that a response, an ACK or a CANCEL goes with.
    fn of_invite(message: &Message) -> Option<Id> {
        Id::of(message).map(|Id(branch, _)| Id(branch, INVITE.def.name.to_owned()))
    }
}

impl Transactions {
    fn server(&mut self, id: Option<Id>) -> Option<(u64, &mut Server)> {
        (1..).zip(&mut self.servers).find(|(_, server)| Some(&server.id) == id.as_ref())
    }
}

pub(crate) fn status(response: &Message) -> u64 {
    response.get(&STATUS_CODE).unwrap_or_default()
}

/// Whether a CANCEL is for this INVITE (RFC 3261 9.2).
pub(crate) fn cancels(cancel: &Message, invite: &Message) -> bool {
    Id::of_invite(cancel) == Id::of(invite)
}

/// The request with the Via of a new transaction.
pub(crate) fn branched<N: Node>(ctx: &mut Context<N>, ends: Ends, request: Message) -> Message {
    request.and(VIA.of(&format!("SIP/2.0/UDP {};branch=z9hG4bK{}", ends.local, token(ctx))))
}

/// A CANCEL, or the ACK of a rejection: either repeats its INVITE (RFC 3261 9.1, 17.1.1.3).
pub(crate) fn following(invite: &Message, method: &'static Kind) -> Message {
    let repeated = [&VIA.def, &ROUTE.def, &FROM.def, &TO.def, &CALL_ID.def, &CSEQ.def];
    request(method, &invite.get(&REQUEST_URI).unwrap_or_default())
        .and_all(invite.children.iter().filter(|header| repeated.contains(&header.def)).cloned())
        .with(&CSEQ_METHOD, method.def.name)
}

fn schedule_of(request: &Message) -> &'static Schedule {
    if request.is(&INVITE) { &INVITE_REQUEST } else { &OTHER_REQUEST }
}

/// Starts a client transaction. A request without a Via gets one.
pub(crate) fn ask<N: Agent>(node: &mut N, ctx: &mut Context<N>, ends: Ends, request: Message) {
    let request = if request.has(&VIA) { request } else { branched(ctx, ends, request) };
    let Some(id) = Id::of(&request) else { return };
    let clients = &mut node.transactions().clients;
    let index = clients.len();
    clients.push(Client { id, ends, request: request.clone(), is_completed: false });
    let way = (index as u64 + 1, ends);
    schedule_of(&request).send(node, ctx, way, request.clone(), move |node, ctx| {
        if let Some(client) = node.transactions().clients.get_mut(index) {
            client.is_completed = true;
        }
        node.on_response(ctx, &request, None);
    });
}

/// Sends a response. One that ends an INVITE, or has an RSeq, is repeated until it is acknowledged.
pub(crate) fn answer<N: Agent>(
    node: &mut N,
    ctx: &mut Context<N>,
    ends: Ends,
    mut response: Message,
) {
    let code = status(&response);
    if code != status_code::TRYING && tag(&response, &TO).is_none() {
        let to = response.get(&TO).unwrap_or_default();
        response.set(&TO, &format!("{to};tag={}", token(ctx)));
    }
    let is_for_invite = Id::of(&response) == Id::of_invite(&response);
    let Some((key, server)) = node.transactions().server(Id::of(&response)) else { return };
    server.response = Some(response.clone());
    let schedule = match code {
        300.. if is_for_invite => &REJECTION,
        200.. if is_for_invite => &ACCEPTANCE,
        _ if response.has(&RSEQ) => &RELIABLE_PROVISIONAL,
        _ => return node.transmit(ctx, ends, &response),
    };
    RELIABLE_PROVISIONAL.stop(ctx, key);
    schedule.send(node, ctx, (key, ends), response.clone(), move |node, ctx| {
        node.on_unacknowledged(ctx, &response);
    });
}

/// Answers with an error, and says why.
pub(crate) fn refuse<N: Agent>(
    node: &mut N,
    ctx: &mut Context<N>,
    (ends, request): (Ends, &Message),
    code: u64,
    (clause, why): (&'static str, &str),
) {
    ctx.because(clause, why);
    answer(node, ctx, ends, response(request, code));
}

/// Stops repeating the reliable provisional response, or the 2xx, to this INVITE.
pub(crate) fn settle<N: Agent>(node: &mut N, ctx: &mut Context<N>, invite: &Message) {
    if let Some((key, _)) = node.transactions().server(Id::of(invite)) {
        RELIABLE_PROVISIONAL.stop(ctx, key);
        ACCEPTANCE.stop(ctx, key);
    }
}

/// Ends every transaction at once, as when the node has lost its address.
pub(crate) fn abandon<N: Agent>(node: &mut N, ctx: &mut Context<N>) {
    let Transactions { clients, servers } = std::mem::take(node.transactions());
    for (key, client) in (1..).zip(clients) {
        schedule_of(&client.request).stop(ctx, key);
    }
    for key in 1..=servers.len() as u64 {
        REJECTION.stop(ctx, key);
    }
}

pub(crate) fn receive<N: Agent>(node: &mut N, ctx: &mut Context<N>, ends: Ends, message: &Message) {
    let Some(id) = Id::of(message) else {
        let text = format!("Without a Via, this {} belongs to no transaction.", message.name());
        return ctx.note("Discarded", "RFC 3261 17", text);
    };
    match message.defect() {
        Some(defect) if message.is(&RESPONSE) || message.is(&ACK) => {
            ctx.note("Discarded", "RFC 3261 18.3", format!("{}: {defect}.", message.name()));
        }
        _ if message.is(&RESPONSE) && items(message, &VIA).len() > 1 => {
            ctx.note("Discarded", "RFC 3261 8.1.3.3", "The response has more than one Via.");
        }
        _ if message.is(&RESPONSE) => take_response(node, ctx, &id, message),
        _ if message.is(&ACK) => {
            let invite = node.transactions().server(Id::of_invite(message));
            let rejected = invite
                .filter(|(_, server)| server.response.as_ref().is_some_and(|r| status(r) >= 300));
            match rejected {
                Some((key, _)) => _ = REJECTION.stop(ctx, key),
                None => node.on_request(ctx, ends, message),
            }
        }
        _ => take_request(node, ctx, ends, id, message),
    }
}

fn take_response<N: Agent>(node: &mut N, ctx: &mut Context<N>, id: &Id, response: &Message) {
    let mut clients = (1..).zip(&mut node.transactions().clients);
    let Some((key, client)) = clients.find(|(_, client)| client.id == *id) else {
        let text = format!("No request has the Via and the method of this {}.", response.name());
        return ctx.note("Discarded", "RFC 3261 17.1.3", text);
    };
    let (request, ends, code) = (client.request.clone(), client.ends, status(response));
    let was_completed = client.is_completed;
    client.is_completed |= code >= 200;
    if request.is(&INVITE) || code >= 200 {
        schedule_of(&request).stop(ctx, key);
    }
    if request.is(&INVITE) && code >= 300 {
        let ack = following(&request, &ACK).maybe(&TO, response.get(&TO).as_deref());
        node.transmit(ctx, ends, &ack);
    }
    // Each 2xx to an INVITE needs an ACK from the user agent itself (RFC 3261 13.2.2.4).
    if !was_completed || request.is(&INVITE) && (200..300).contains(&code) {
        node.on_response(ctx, &request, Some(response));
    } else if !request.is(&INVITE) || code < 300 {
        ctx.note("Discarded", "RFC 3261 17.1", format!("The {} is over.", request.name()));
    }
}

/// What every server checks, in the order of RFC 3261 8.2.
fn take_request<N: Agent>(
    node: &mut N,
    ctx: &mut Context<N>,
    ends: Ends,
    id: Id,
    request: &Message,
) {
    let servers = &mut node.transactions().servers;
    if let Some(server) = servers.iter().find(|server| server.id == id) {
        let Some(response) = server.response.clone() else { return };
        ctx.because("RFC 3261 17.2", "The request has come before, so it gets the same response.");
        return node.transmit(ctx, ends, &response);
    }
    servers.push(Server { id, response: None });
    let mut unknown = items(request, &REQUIRE);
    // RFC 3261 16.3.
    if N::ID == NodeId::Ims {
        unknown.extend(items(request, &PROXY_REQUIRE));
    }
    unknown.retain(|tag| ![RELIABLE, PRECONDITION].iter().any(|own| tag.eq_ignore_ascii_case(own)));
    if let Some(defect) = request.defect() {
        let is_unknown = defect.fault == Fault::UnknownMessage;
        let code = if is_unknown { status_code::NOT_IMPLEMENTED } else { status_code::BAD_REQUEST };
        let why = format!("The request cannot be acted on: {defect}.");
        refuse(node, ctx, (ends, request), code, ("RFC 3261 8.2", &why));
    } else if !unknown.is_empty() && !request.is(&CANCEL) {
        let unknown = unknown.join(", ");
        ctx.because(
            "RFC 3261 8.2.2.3",
            format!("The request requires what is not known: {unknown}."),
        );
        let refusal = response(request, status_code::BAD_EXTENSION).with(&UNSUPPORTED, &unknown);
        answer(node, ctx, ends, refusal);
    } else {
        node.on_request(ctx, ends, request);
    }
}
