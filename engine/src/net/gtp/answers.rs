//! Answering a request that cannot be served, and reading a response (TS 29.274 7.7).

use std::fmt;

use handover_wire::gtpv2::*;
use handover_wire::{Def, Field, Ie, Kind, Message};

use super::Endpoint;
use crate::sim::{Context, Incoming, Node};

/// TS 29.274 8.17.
const RESERVED_RAT_TYPE: u64 = 0;

/// Whether the node is to act on a request. If not, it has been answered or discarded. `served` lists
/// what the node takes from this sender; `peer_teid` is the sender's TEID, if the node knows the context.
pub(crate) fn admit<N: Node>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    served: &[&Kind],
    peer_teid: Option<u64>,
) -> bool {
    let asked = &incoming.message;
    let name = N::ID.name();
    match asked.get(&VERSION) {
        Some(2) => {}
        Some(version @ 3..) => {
            ctx.because("TS 29.274 7.7.2", format!("The {name} has no GTP version {version}."));
            ctx.respond(incoming.request, VERSION_NOT_SUPPORTED_INDICATION.build());
            return false;
        }
        _ => {
            ctx.note("Discarded", "TS 29.274 7.7.2", "The message is of an older GTP version.");
            return false;
        }
    }
    if !served.contains(&asked.kind) {
        let why =
            format!("The {name} takes no {} from the {}.", asked.name(), incoming.from.name());
        ctx.note("Discarded", "TS 29.274 7.7.5", why);
        return false;
    }
    let Some(defect) = asked.defect() else {
        // Elsewhere the IE is not mandatory.
        let is_reserved =
            asked.is(&CREATE_SESSION_REQUEST) && asked.get(&RAT_TYPE) == Some(RESERVED_RAT_TYPE);
        if is_reserved {
            reject_incorrect(ctx, incoming, peer_teid, &RAT_TYPE, "RAT Type 0 is reserved.");
        }
        return !is_reserved;
    };
    let why = format!("The {name} cannot act on this request: {defect}.");
    match rejection(asked) {
        Some(cause) => reject(ctx, incoming, peer_teid, cause, "TS 29.274 7.7", why),
        None => ctx.note("Discarded", "TS 29.274 7.7", why),
    }
    false
}

/// The response to a request, with this Cause, for the sender's TEID.
pub(crate) fn response(asked: &Kind, peer_teid: u64, cause: Field) -> Message {
    // Table 6.1-1 numbers each response one above its request.
    let kind = GTPV2.kind(asked.code + 1).unwrap_or(&VERSION_NOT_SUPPORTED_INDICATION);
    kind.build().with(&TEID, peer_teid).and(cause)
}

/// Answers with nothing but a Cause (TS 29.274 6.1.1), and says why.
pub(crate) fn reject<N: Node>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    peer_teid: Option<u64>,
    cause: Field,
    clause: &'static str,
    why: impl Into<String>,
) {
    let asked = &incoming.message;
    let teid = peer_teid.or(asked.get(&SENDER_F_TEID)).unwrap_or(0);
    ctx.because(clause, why);
    ctx.respond(incoming.request, response(asked.kind, teid, cause));
}

/// Answers a request whose header has a TEID that names nothing at this node.
pub(crate) fn reject_unknown_teid<N: Node>(ctx: &mut Context<N>, incoming: &Incoming) {
    let teid = incoming.message.get(&TEID).unwrap_or(0);
    let why = format!("The {} has no context with TEID {teid:#010x}.", N::ID.name());
    reject(ctx, incoming, Some(0), CAUSE.of(cause::CONTEXT_NOT_FOUND), "TS 29.274 5.5.2", why);
}

/// Answers a request that lacks a conditional IE whose condition is met.
pub(crate) fn reject_missing<N: Node, T>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    peer_teid: Option<u64>,
    ie: &'static Ie<T>,
) {
    let cause = blaming(cause::CONDITIONAL_IE_MISSING, incoming.message.kind, ie);
    let why = format!("The request has no usable {}, which it needs here.", ie.def.name);
    reject(ctx, incoming, peer_teid, cause, "TS 29.274 7.7.6", why);
}

/// Answers a request in which an IE that it needs has a value that makes no sense.
pub(crate) fn reject_incorrect<N: Node, T>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    peer_teid: Option<u64>,
    ie: &'static Ie<T>,
    why: impl Into<String>,
) {
    let cause = blaming(cause::MANDATORY_IE_INCORRECT, incoming.message.kind, ie);
    reject(ctx, incoming, peer_teid, cause, "TS 29.274 7.7.8", why);
}

/// A Cause that names an IE of the request, or of one of its bearer contexts.
fn blaming<T>(value: u64, asked: &Kind, ie: &'static Ie<T>) -> Field {
    let tag_in = |def: &Def| def.member(&ie.def)?.tag;
    let in_bearer = || asked.def.members().find_map(|member| tag_in(member.def));
    match (tag_in(&asked.def), in_bearer()) {
        (Some(tag), _) => cause_about(value, tag),
        (None, Some(tag)) => cause_about(value, tag).with(&BCE, true),
        (None, None) => CAUSE.of(value),
    }
}

/// Whether the Cause of a response, or of a bearer context in one, is an acceptance (TS 29.274 8.4).
pub(crate) fn accepts(response: &Field) -> bool {
    response.get(&CAUSE).is_some_and(|cause| (cause::REQUEST_ACCEPTED..64).contains(&cause))
}

/// "Context Not Found (64)".
pub(crate) fn cause_text(value: u64) -> String {
    CAUSE.def.name_of(value).map_or(format!("cause {value}"), |name| format!("{name} ({value})"))
}

/// Why a request has not been accepted. It prints as what the peer does: "answers Context Not Found (64)".
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    NoAnswer,
    Invalid(String),
    Rejected(Box<Message>),
}

/// The response, if it accepts the request wholly or in part and can be acted on.
pub(crate) fn outcome(answer: Option<Message>) -> Result<Message, Failure> {
    let answer = answer.ok_or(Failure::NoAnswer)?;
    match (answer.get(&CAUSE), answer.defect()) {
        _ if answer.is(&VERSION_NOT_SUPPORTED_INDICATION) => {
            Err(Failure::Invalid(answer.name().to_owned()))
        }
        // A rejection need have no other IE (TS 29.274 6.1.1).
        (Some(64..), _) => Err(Failure::Rejected(Box::new(answer))),
        (_, Some(defect)) => Err(Failure::Invalid(defect.to_string())),
        _ if accepts(&answer) => Ok(answer),
        _ => Err(Failure::Invalid("it has no Cause that a response may have".to_owned())),
    }
}

/// Sends a request after which the node goes on alike, whatever the answer. A failure is only logged.
pub(crate) fn tell<N: Node>(
    ctx: &mut Context<N>,
    to: Endpoint,
    request: Message,
    then: impl FnOnce(&mut N, &mut Context<N>) + 'static,
) {
    let name = request.kind.def.name;
    ctx.request(to.address, request, move |node, ctx, answer| {
        if let Err(failure @ (Failure::Invalid(_) | Failure::Rejected(_))) = outcome(answer) {
            let why = format!("To {name} the peer {failure}. Nothing is undone.");
            ctx.note("Not confirmed", "TS 29.274 7.7.1", why);
        }
        then(node, ctx);
    });
}

impl Failure {
    /// The cause that was given, or else the one that a relay gives for it (TS 29.274 7.7.6, 8.4).
    pub fn cause(&self) -> u64 {
        match self {
            Failure::NoAnswer => cause::REMOTE_PEER_NOT_RESPONDING,
            Failure::Invalid(_) => cause::INVALID_REPLY_FROM_REMOTE_PEER,
            Failure::Rejected(answer) => answer.get(&CAUSE).unwrap_or(cause::REQUEST_REJECTED),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::NoAnswer => f.write_str("does not answer"),
            Failure::Invalid(why) => write!(f, "gives an unusable answer ({why})"),
            Failure::Rejected(_) => write!(f, "answers {}", cause_text(self.cause())),
        }
    }
}
