//! How a service producer that answers at once, as the UDM, PCF and CHF do, ends a request.

use handover_wire::Message;

use crate::net::service;
use crate::sim::{Context, Incoming, Node};

/// An error response, and the reason for it.
pub(crate) struct Refusal {
    status: u64,
    cause: &'static str,
    clause: &'static str,
    why: String,
}

pub(crate) type Answer = Result<Message, Refusal>;

impl Refusal {
    pub fn new(status: u64, cause: &'static str, clause: &'static str, why: String) -> Self {
        Refusal { status, cause, clause, why }
    }
}

/// `None` stands for an operation that the node does not serve.
pub(crate) fn reply<N: Node>(ctx: &mut Context<N>, incoming: &Incoming, answer: Option<Answer>) {
    match answer {
        None => service::refuse_unknown(ctx, incoming),
        Some(Ok(response)) => ctx.respond(incoming.request, response),
        Some(Err(refusal)) => {
            ctx.because(refusal.clause, refusal.why);
            service::reject(ctx, incoming, refusal.status, refusal.cause);
        }
    }
}
