//! What the nodes on the service-based interface do alike (TS 29.500).

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use handover_wire::{Kind, Message, sbi};

use super::service_checks;
use crate::sim::{Context, Incoming, Node, NodeId, Peer};

/// The NF instance ID, a version 4 UUID (TS 29.571 5.3.2). It ends as the node's address does.
pub(crate) fn instance_id(node: NodeId) -> String {
    format!("00101000-0000-4000-8000-{:012}", node as u8 + 1)
}

/// The node with this NF instance ID, as the NRF would find it.
pub(crate) fn instance(id: &str) -> Option<NodeId> {
    NodeId::ALL.into_iter().find(|node| instance_id(*node).eq_ignore_ascii_case(id))
}

/// The URI of one of a node's resources or callbacks. `path` starts with a slash.
pub(crate) fn uri(node: NodeId, path: &str) -> String {
    format!("http://{}{path}", node.address())
}

/// Where a request for this URI goes. There is no DNS, so a host name leads nowhere.
pub(crate) fn peer_of(uri: &str) -> Peer {
    let (authority, _) = sbi::split_uri(uri);
    let address =
        authority.parse::<IpAddr>().or(authority.parse::<SocketAddr>().map(|socket| socket.ip()));
    Peer::Address(address.unwrap_or(Ipv4Addr::UNSPECIFIED.into()))
}

/// A request on the resource at `uri`, as a location header gave it. What the operation appends, such
/// as "/modify", is added. Send it to [`peer_of`] the URI.
pub(crate) fn on_resource(kind: &'static Kind, uri: &str) -> Message {
    let request = sbi::request(kind, &[]);
    let template = request.get(&sbi::PATH).unwrap_or_default();
    let operation = template.rsplit_once('}').map_or("", |(_, operation)| operation);
    let (authority, path) = sbi::split_uri(uri);
    request.with(&sbi::AUTHORITY, authority).with(&sbi::PATH, &format!("{path}{operation}"))
}

/// Refuses a request that is misdirected or breaks its schema. Whether it did, so that the node has no
/// more to do.
pub(crate) fn refuse_defective<N: Node>(ctx: &mut Context<N>, incoming: &Incoming) -> bool {
    let is_request = sbi::response_to(incoming.message.kind).is_some();
    let refusal = is_request.then(|| service_checks::refusal(&incoming.message));
    let Some((response, why)) = refusal.flatten() else { return false };
    ctx.because("TS 29.500 5.2.7.2", why);
    ctx.respond(incoming.request, response);
    true
}

/// Answers a request for something that this node does not serve.
pub(crate) fn refuse_unknown<N: Node>(ctx: &mut Context<N>, incoming: &Incoming) {
    let request = &incoming.message;
    let Some(response) = sbi::response_to(request.kind) else {
        let why = format!("The {} has no use for a {}.", N::ID.name(), request.name());
        return ctx.note("Discarded", "TS 29.500", why);
    };
    let [method, path] = [&sbi::METHOD, &sbi::PATH].map(|ie| request.get(ie).unwrap_or_default());
    ctx.because(
        "TS 29.500 5.2.7.2",
        format!("The {} does not serve {method} {path}.", N::ID.name()),
    );
    ctx.respond(incoming.request, sbi::problem(response, sbi::status::BAD_REQUEST, "INVALID_API"));
}

/// Answers a request with an error status and its application error.
pub(crate) fn reject<N: Node>(ctx: &mut Context<N>, incoming: &Incoming, status: u64, cause: &str) {
    ctx.respond(incoming.request, sbi::problem(incoming.message.kind, status, cause));
}

/// Names the member at fault in an error response, by its JSON pointer (TS 29.500 Table 5.2.7.2-1).
pub(super) fn naming(mut problem: Message, pointer: Option<&str>) -> Message {
    if let (Some(body), Some(pointer)) = (problem.children.last_mut(), pointer) {
        body.set(&sbi::PARAM, pointer);
    }
    problem
}

/// Answers with 400, for this member.
pub(crate) fn reject_member<N: Node>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    cause: &str,
    pointer: &str,
) {
    let problem = sbi::problem(incoming.message.kind, sbi::status::BAD_REQUEST, cause);
    ctx.respond(incoming.request, naming(problem, Some(pointer)));
}

/// Why a request did not succeed.
pub(crate) enum Failure {
    NoAnswer,
    /// A status other than 2xx. It may carry N1 and N2 parts all the same.
    Problem(Box<Message>),
    /// A success whose body has this defect.
    Unreadable(String),
}

/// Reads what a continuation is given: `Ok` is a 2xx answer without a defect.
pub(crate) fn outcome(answer: Option<Message>) -> Result<Message, Failure> {
    let answer = answer.ok_or(Failure::NoAnswer)?;
    if !matches!(answer.get(&sbi::STATUS), Some(200..=299)) {
        Err(Failure::Problem(Box::new(answer)))
    } else if let Some(defect) = answer.defect() {
        Err(Failure::Unreadable(defect.to_string()))
    } else {
        Ok(answer)
    }
}

impl Failure {
    pub fn answer(&self) -> Option<&Message> {
        if let Failure::Problem(answer) = self { Some(answer) } else { None }
    }

    pub fn status(&self) -> Option<u64> {
        self.answer()?.get(&sbi::STATUS)
    }

    /// The application error, such as "CONTEXT_NOT_FOUND"; empty if there is none.
    pub fn cause(&self) -> String {
        self.answer().and_then(|answer| answer.get(&sbi::PROBLEM_CAUSE)).unwrap_or_default()
    }
}

/// Completes "The UDM …".
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::NoAnswer => f.write_str("does not answer"),
            Failure::Unreadable(defect) => write!(f, "gives an unreadable answer ({defect})"),
            Failure::Problem(_) => {
                let problem = format!("{} {}", self.status().unwrap_or_default(), self.cause());
                write!(f, "answers {}", problem.trim_end())
            }
        }
    }
}
