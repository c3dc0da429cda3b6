//! Node state and packet paths as they stood after each event.

use std::fmt::{Display, Write};
use std::net::IpAddr;
use std::sync::Arc;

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
        let mut cell = String::new();
        for (index, value) in values.into_iter().enumerate() {
            append(&mut cell, if index == 0 { "" } else { ", " }, &value);
        }
        cell
    }
}

fn append(text: &mut String, separator: &str, value: &dyn Display) {
    // Writing to a string cannot fail.
    _ = write!(text, "{separator}{value}");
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
    changes: Vec<(Option<usize>, Arc<T>)>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        History { changes: Vec::new() }
    }
}

impl<T: PartialEq> History<T> {
    pub fn record(&mut self, event: Option<usize>, value: T) {
        if self.latest() != Some(&value) {
            self.changes.push((event, Arc::new(value)));
        }
    }

    pub fn latest(&self) -> Option<&T> {
        self.changes.last().map(|(_, value)| &**value)
    }

    /// As it stood before that event.
    pub fn before(&self, event: usize) -> Self {
        let earlier = self.changes.iter().take_while(|(changed, _)| *changed < Some(event));
        History { changes: earlier.cloned().collect() }
    }

    pub fn at(&self, event: Option<usize>) -> Option<&T> {
        let count = self.changes.partition_point(|(changed, _)| *changed <= event);
        self.changes.get(count.checked_sub(1)?).map(|(_, value)| &**value)
    }
}
