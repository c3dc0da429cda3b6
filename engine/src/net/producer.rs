//! What the nodes that only serve requests share: the UPF, the UDM, the PCF and the CHF.

use handover_wire::schema::Names;
use handover_wire::{Ie, Message, same_name, sbi};
use serde::de::{self, Deserialize, Deserializer};

use super::service;
use crate::error::Error;
use crate::sim::{Context, Incoming, Node};
use crate::trace::Table;

/// An error response, and the reason for it.
pub(crate) struct Refusal {
    status: u64,
    cause: &'static str,
    clause: &'static str,
    why: String,
    /// The JSON pointer of the member at fault.
    member: Option<&'static str>,
}

pub(crate) type Answer = Result<Message, Refusal>;

impl Refusal {
    pub fn new(status: u64, cause: &'static str, clause: &'static str, why: String) -> Self {
        Refusal { status, cause, clause, why, member: None }
    }

    pub fn about(self, member: &'static str) -> Self {
        Refusal { member: Some(member), ..self }
    }
}

/// `None` stands for an operation that the node does not serve.
pub(crate) fn reply<N: Node>(ctx: &mut Context<N>, incoming: &Incoming, answer: Option<Answer>) {
    match answer {
        None => service::refuse_unknown(ctx, incoming),
        Some(Ok(response)) => ctx.respond(incoming.request, response),
        Some(Err(refusal)) => {
            ctx.because(refusal.clause, refusal.why);
            let problem = sbi::problem(incoming.message.kind, refusal.status, refusal.cause);
            ctx.respond(incoming.request, service::naming(problem, refusal.member));
        }
    }
}

/// Reads a list of trigger names in a `Config`.
pub(crate) fn triggers<'de, D: Deserializer<'de>>(
    deserializer: D,
    names: Names,
) -> Result<Vec<u64>, D::Error> {
    let value = |name: String| {
        let known = names.iter().find(|(_, known)| same_name(known, &name));
        let unknown = || Error::unknown("trigger", &name, names.iter().map(|(_, known)| *known));
        known.map(|(value, _)| *value).ok_or_else(|| de::Error::custom(unknown()))
    };
    Vec::<String>::deserialize(deserializer)?.into_iter().map(value).collect()
}

/// The names of an IE's values, for a table or a reason.
pub(crate) fn names(ie: &'static Ie<u64>, values: impl IntoIterator<Item = u64>) -> String {
    let name = |value| ie.def.name_of(value).map_or(value.to_string(), str::to_owned);
    Table::cell(values.into_iter().map(name))
}
