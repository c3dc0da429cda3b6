//! Node state and packet paths as they stood after each event.

use std::fmt::Display;
use std::net::IpAddr;

use serde::Serialize;

/// Part of a node's state. The first cell of a row identifies the row from one event to the next.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Table {
    pub title: &'static str,
    /// Empty for a table of names and values.
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new<const N: usize>(
        title: &'static str,
        columns: &'static [&'static str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        Table { title, columns, rows: rows.into_iter().map(Vec::from).collect() }
    }

    /// Names and values. One whose value is empty is left out.
    pub(crate) fn facts<'a>(
        title: &'static str,
        facts: impl IntoIterator<Item = (&'a str, String)>,
    ) -> Self {
        let known = facts.into_iter().filter(|(_, value)| !value.is_empty());
        Table {
            title,
            columns: &[],
            rows: known.map(|(name, value)| vec![name.to_owned(), value]).collect(),
        }
    }

    /// A cell for an `Option` or a collection: empty, or the values with commas between.
    pub(crate) fn cell<T: Display>(values: impl IntoIterator<Item = T>) -> String {
        values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(", ")
    }
}

/// The way that one packet of a session would take.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Probe {
    pub dnn: String,
    /// The UE's.
    pub address: IpAddr,
    pub direction: Direction,
    /// The nodes that it passes, from where it enters the network.
    pub hops: Vec<Hop>,
    /// Why it went no further; `None` if it arrived.
    pub stopped: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    Downlink,
    Uplink,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Hop {
    pub lane: usize,
    /// What brought the packet here, such as "TEID 0x02000001" or "DRB 1".
    pub via: String,
}

/// A value that changes at some events.
#[derive(Clone, Debug)]
pub(crate) struct History<T> {
    changes: Vec<(Option<usize>, T)>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        History { changes: Vec::new() }
    }
}

impl<T: PartialEq> History<T> {
    pub fn record(&mut self, event: Option<usize>, value: T) {
        if self.changes.last().is_none_or(|(_, last)| *last != value) {
            self.changes.push((event, value));
        }
    }

    pub fn forget_from(&mut self, event: usize) {
        self.changes.retain(|(changed, _)| *changed < Some(event));
    }

    pub fn at(&self, event: Option<usize>) -> Option<&T> {
        let count = self.changes.partition_point(|(changed, _)| *changed <= event);
        self.changes.get(count.checked_sub(1)?).map(|(_, value)| value)
    }
}
