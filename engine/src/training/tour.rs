//! The stops of a guided tour, and what each points at in a run.

use handover_wire::{Search, same_name};
use serde::Deserialize;
use serde::de::value::StrDeserializer;

use super::place::{Found, Place};
use super::site::rank;
use crate::edit::split_path;
use crate::error::Error;
use crate::flow::{Located, WhatIf};
use crate::inspect::{self, RowChange, StateTable};
use crate::sim::{NodeId, locate};
use crate::trace::Trace;

#[derive(Debug)]
#[non_exhaustive]
pub struct Stop {
    pub title: String,
    pub text: String,
    /// The run that it is in.
    pub what_if: WhatIf,
    pub(super) place: Located<Place>,
    pub(super) ie: Option<Located<String>>,
    pub(super) watch: Option<Located<String>>,
}

/// What a stop points at.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sight {
    pub event: usize,
    /// A tree of the event's [`Inspection`](inspect::Inspection), and one of its IEs.
    pub ie: Option<(usize, usize)>,
    /// The node to watch.
    pub lane: Option<usize>,
    /// The table of it that was named. If none was, those that the event changed.
    pub tables: Vec<StateTable>,
}

impl Stop {
    /// `trace` is the run of its [`Stop::what_if`].
    pub fn find(&self, trace: &Trace) -> Result<Sight, Error> {
        let found = self.place.value.find(trace).map_err(|error| error.at(self.place.position))?;
        let mut sight = Sight { event: found.0, ..Sight::default() };
        if let Some(Located { value, position }) = &self.ie {
            sight.ie = Some(find_ie(trace, found, value).map_err(|error| error.at(*position))?);
        }
        if let Some(Located { value, position }) = &self.watch {
            watch(trace, value, &mut sight).map_err(|error| error.at(*position))?;
        }
        Ok(sight)
    }
}

fn find_ie(trace: &Trace, (event, named): Found, path: &str) -> Result<(usize, usize), Error> {
    let pdu = trace.events.get(event).and_then(|event| event.pdu.as_ref());
    let no_message = || Error::new("this event has no IEs").hint("name a `message` of the step");
    let layers = pdu.ok_or_else(no_message)?.dissect();
    let by_name = split_path(path).and_then(|(message, ie)| {
        Some((layers.iter().position(|layer| same_name(layer.message.name(), message))?, ie))
    });
    let (first, ie) = by_name.unwrap_or((named, path));
    let (tree, layer, place) = locate(&layers, first, ie, Search::Present)
        .or_else(|problem| match by_name {
            Some(_) => Err(problem),
            None => locate(&layers, 0, ie, Search::Present).map_err(|_| problem),
        })
        .map_err(|problem| Error::new("this does not name one IE of the message").hint(problem))?;
    Ok((tree, rank(layer, &place)))
}

fn watch(trace: &Trace, text: &str, sight: &mut Sight) -> Result<(), Error> {
    let (node, title) = text.split_once('/').map_or((text, None), |(n, title)| (n, Some(title)));
    let node = NodeId::deserialize(StrDeserializer::<Error>::new(node.trim()))?;
    let lane = lane_of(trace, node)?;
    let mut tables = inspect::state(trace, lane, sight.event);
    if tables.is_empty() {
        let cause = format!("the {} holds nothing at this point", node.name());
        return Err(Error::new(cause).hint("watch it at a later event"));
    }
    if let Some(title) = title {
        let known: Vec<&str> = tables.iter().map(|table| table.title).collect();
        tables.retain(|table| same_name(table.title, title));
        if tables.is_empty() {
            let cause = format!("the {} has no table \"{title}\" at this point", node.name());
            return Err(Error::new(cause).hint(format!("it has: {}", known.join(", "))));
        }
    } else {
        tables.retain(has_changed);
    }
    (sight.lane, sight.tables) = (Some(lane), tables);
    Ok(())
}

fn has_changed(table: &StateTable) -> bool {
    table.rows.iter().any(|row| {
        row.change != RowChange::Kept || row.cells.iter().any(|cell| cell.before.is_some())
    })
}

pub(super) fn lane_of(trace: &Trace, node: NodeId) -> Result<usize, Error> {
    trace.lanes.iter().position(|lane| lane.name == node.name()).ok_or_else(|| {
        Error::new(format!("the set-up has no {}", node.name())).hint("name one of its `nodes`")
    })
}
