//! A node's tables after an event, with what that event changed.

use super::find::is_traceable;
use crate::trace::{Table, Trace};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StateTable {
    pub title: &'static str,
    /// Empty for a table of names and values.
    pub columns: &'static [&'static str],
    /// Those that the event removed come last.
    pub rows: Vec<StateRow>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StateRow {
    pub change: RowChange,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowChange {
    Kept,
    Added,
    Removed,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    pub text: String,
    /// What it said before the event, if that differs.
    pub before: Option<String>,
}

/// A stretch of a cell's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Words(&'a str),
    /// An identifier or an address, worth asking [`holders`](super::holders) about.
    Value(&'a str),
}

impl StateTable {
    /// How many characters wide it would be with no cell wrapped.
    pub fn width(&self) -> usize {
        let longest = |(column, heading): (usize, &&str)| {
            let cells = self.rows.iter().filter_map(|row| row.cells.get(column));
            cells.map(|cell| cell.text.len()).fold(heading.len(), usize::max) + 1
        };
        self.columns.iter().enumerate().map(longest).sum()
    }
}

impl Cell {
    pub fn pieces(&self) -> Vec<Piece<'_>> {
        let (mut pieces, mut rest) = (Vec::new(), self.text.as_str());
        for value in super::find::words(&self.text).filter(|word| is_traceable(word)) {
            let Some((before, after)) = rest.split_once(value) else { break };
            pieces.extend([Piece::Words(before), Piece::Value(value)]);
            rest = after;
        }
        pieces.push(Piece::Words(rest));
        pieces.retain(|piece| *piece != Piece::Words(""));
        pieces
    }
}

pub fn state_changed(trace: &Trace, lane: usize, event: usize) -> bool {
    trace.state(lane, event.checked_sub(1)) != trace.state(lane, Some(event))
}

/// The tables that have something in them, or had just before.
pub fn state(trace: &Trace, lane: usize, event: usize) -> Vec<StateTable> {
    let (before, after) = (trace.state(lane, event.checked_sub(1)), trace.state(lane, Some(event)));
    let gone = before.iter().filter(|old| after.iter().all(|new| new.title != old.title));
    let tables = after.iter().chain(gone).map(|table| StateTable {
        title: table.title,
        columns: table.columns,
        rows: compare_rows(rows_of(before, table.title), rows_of(after, table.title)),
    });
    tables.filter(|table| !table.rows.is_empty()).collect()
}

fn rows_of<'a>(tables: &'a [Table], title: &str) -> &'a [Vec<String>] {
    tables.iter().find(|table| table.title == title).map_or(&[], |table| &table.rows)
}

fn compare_rows(before: &[Vec<String>], after: &[Vec<String>]) -> Vec<StateRow> {
    let mut unpaired: Vec<&Vec<String>> = before.iter().collect();
    let row = |change, cells: &[String], old: &[String]| {
        let cell = |(index, text): (usize, &String)| Cell {
            text: text.clone(),
            before: old.get(index).filter(|old| *old != text).cloned(),
        };
        StateRow { change, cells: cells.iter().enumerate().map(cell).collect() }
    };
    let mut rows = Vec::new();
    for cells in after {
        let same = unpaired.iter().position(|old| *old == cells);
        rows.push(
            match same.or_else(|| unpaired.iter().position(|old| old.first() == cells.first())) {
                Some(index) => row(RowChange::Kept, cells, unpaired.remove(index)),
                None => row(RowChange::Added, cells, &[]),
            },
        );
    }
    rows.extend(unpaired.into_iter().map(|cells| row(RowChange::Removed, cells, &[])));
    rows
}
