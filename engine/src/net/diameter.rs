//! What every Diameter node does alike (RFC 6733): it names itself and its sessions, and checks
//! that a request is sound and meant for it.

use handover_wire::diameter::{self, *};
use handover_wire::{Kind, Message};

use super::plan::EPC_REALM;
use crate::sim::{Context, Incoming, Node, NodeId};

/// A node's DiameterIdentity.
pub(crate) fn host(node: NodeId) -> String {
    let name = node.name().rsplit('+').next().unwrap_or_default();
    format!("{}.{EPC_REALM}", name.to_ascii_lowercase())
}

/// A Session-Id that no other session has (RFC 6733 8.8). On S6a and SWx each request has its own.
pub(crate) fn new_session<N: Node>(ctx: &mut Context<N>) -> String {
    format!("{};1;{}", host(N::ID), u32::from_be_bytes(ctx.random()))
}

/// A request from this node, for [`Context::request`].
pub(crate) fn request(
    from: NodeId,
    kind: &'static Kind,
    application: u64,
    session_id: &str,
) -> Message {
    signed(from, diameter::request(kind, application))
        .with(&SESSION_ID, session_id)
        .with(&DESTINATION_REALM, EPC_REALM)
}

/// This node's answer, for [`Context::respond`].
pub(crate) fn answer(from: NodeId, asked: &Message, outcome: Outcome) -> Message {
    signed(from, diameter::answer(asked, outcome))
}

fn signed(from: NodeId, message: Message) -> Message {
    message.with(&ORIGIN_HOST, &host(from)).with(&ORIGIN_REALM, EPC_REALM)
}

/// Answers a request with an error, and says why.
pub(crate) fn refuse<N: Node>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    outcome: Outcome,
    clause: &'static str,
    why: impl Into<String>,
) {
    ctx.because(clause, why);
    ctx.respond(incoming.request, answer(N::ID, &incoming.message, outcome));
}

/// Whether the node is to act on a request. If not, it has been answered. `served` lists each
/// application of the node, with the requests that it takes there.
pub(crate) fn admit<N: Node>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    served: &[(u64, &[&Kind])],
) -> bool {
    let asked = &incoming.message;
    let name = N::ID.name();
    if let Some(defect) = asked.defect() {
        ctx.because("RFC 6733 7.1", format!("The {name} cannot act on this request: {defect}."));
        ctx.respond(incoming.request, signed(N::ID, refusal(asked, defect)));
        return false;
    }
    let application = asked.get(&APPLICATION_ID).unwrap_or_default();
    let commands = served.iter().find(|(own, _)| *own == application).map(|(_, kinds)| kinds);
    let other = |avp, own: &str| asked.get(avp).filter(|to: &String| !to.eq_ignore_ascii_case(own));
    let (result, why) = if let Some(realm) = other(&DESTINATION_REALM, EPC_REALM) {
        (result_code::REALM_NOT_SERVED, format!("The {name} does not serve realm \"{realm}\"."))
    } else if let Some(host) = other(&DESTINATION_HOST, &host(N::ID)) {
        (result_code::UNABLE_TO_DELIVER, format!("The {name} is not \"{host}\", nor a relay."))
    } else if commands.is_none() {
        let why = format!("The {name} does not have application {application}.");
        (result_code::APPLICATION_UNSUPPORTED, why)
    } else if commands.is_some_and(|kinds| !kinds.contains(&asked.kind)) {
        let why = format!("The {name} takes no {} in application {application}.", asked.name());
        (result_code::COMMAND_UNSUPPORTED, why)
    } else {
        return true;
    };
    refuse(ctx, incoming, Outcome::Base(result), "RFC 6733 7.1.3", why);
    false
}

/// How a request went. `None` if it had no answer, or one that cannot be acted on.
pub(crate) fn result(answer: Option<&Message>) -> Option<Outcome> {
    outcome(answer.filter(|answer| answer.defect().is_none())?)
}

/// A [`result`] in words, for a reason: "DIAMETER_ERROR_USER_UNKNOWN (5001)".
pub(crate) fn result_text(result: Option<Outcome>) -> String {
    let (code, name) = match result {
        None => return "no usable answer".to_owned(),
        Some(Outcome::Base(code)) => (code, RESULT_CODE.def.name_of(code)),
        Some(Outcome::ThreeGpp(code)) => (code, EXPERIMENTAL_RESULT_CODE.def.name_of(code)),
    };
    name.map_or(format!("result {code}"), |name| format!("{name} ({code})"))
}
