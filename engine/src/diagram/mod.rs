//! The one layout of a sequence diagram, for the screen and for pictures. Lengths are in CSS pixels.
//!
//! [`Diagram::new`] places the lanes and gives each row its height without decoding a message, so
//! it stays quick on a long trace. [`Diagram::figure`] then draws one row at a time. A row holds
//! one event, so its labels may run past the arrow without meeting another's.

mod family;
mod figure;
mod lanes;
mod map;
mod rows;
mod text;
mod view;

pub use family::Family;
pub use figure::{Arrow, Figure, Frame};
pub use lanes::{GroupBox, LaneBox};
pub use map::{Map, MapLink, MapNode};
pub use rows::{Row, RowKind};
pub use text::{Anchor, FONT_FAMILY, Label, Span, Style};
pub use view::{Fold, View};

use std::ops::Range;

use crate::trace::Trace;

const MARGIN: f32 = 10.0;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagram {
    pub width: f32,
    /// Of the rows. The header comes on top of it.
    pub height: f32,
    pub groups: Vec<GroupBox>,
    pub lanes: Vec<LaneBox>,
    pub rows: Vec<Row>,
    /// Left of the lanes, for the step number and the interface.
    gutter: f32,
    /// By the trace's lane: where its events are drawn, unless it is hidden.
    lane_x: Vec<Option<f32>>,
    /// By event.
    row_of: Vec<Option<usize>>,
}

impl Diagram {
    pub const HEADER_HEIGHT: f32 = 58.0;

    /// Spreads the lanes over `width`, or over [`Diagram::least_width`] if that is more.
    pub fn new(trace: &Trace, view: &View, width: f32) -> Diagram {
        let gutter = figure::gutter(trace);
        let width = width.max(lanes::least_width(trace, view, gutter)).floor();
        let lanes::Placed { groups, lanes, lane_x } = lanes::place(trace, view, gutter, width);
        let rows = rows::place(trace, view, &lane_x);
        let mut row_of = vec![None; trace.events.len()];
        for (index, row) in rows.iter().enumerate() {
            if let Some(slot) = row.event().and_then(|event| row_of.get_mut(event)) {
                *slot = Some(index);
            }
        }
        let height = rows.last().map_or(0.0, |row| row.y + row.height) + MARGIN;
        Diagram { width, height, groups, lanes, rows, gutter, lane_x, row_of }
    }

    pub fn least_width(trace: &Trace, view: &View) -> f32 {
        lanes::least_width(trace, view, figure::gutter(trace))
    }

    /// The row that shows an event, unless it is folded away or hidden.
    pub fn row_of(&self, event: usize) -> Option<usize> {
        *self.row_of.get(event)?
    }

    /// The rows that reach into the band from `top` to `bottom`.
    pub fn rows_between(&self, top: f32, bottom: f32) -> Range<usize> {
        let first = self.rows.partition_point(|row| row.y + row.height <= top);
        first..self.rows.partition_point(|row| row.y < bottom).max(first)
    }

    /// The lanes whose lifelines lie from `left` to `right`.
    pub fn lanes_between(&self, left: f32, right: f32) -> Range<usize> {
        let first = self.lanes.partition_point(|lane| lane.x < left);
        first..self.lanes.partition_point(|lane| lane.x <= right).max(first)
    }

    /// The leftmost lifeline that a row's event touches.
    pub fn left_end(&self, row: &Row) -> Option<f32> {
        let RowKind::Event { lanes: (from, to), .. } = row.kind else { return None };
        *self.lane_x.get(from.min(to))?
    }

    /// The first event shown after this one.
    pub fn next(&self, event: usize) -> Option<usize> {
        (event.saturating_add(1)..self.row_of.len()).find(|event| self.row_of(*event).is_some())
    }

    /// The last event shown before this one.
    pub fn previous(&self, event: usize) -> Option<usize> {
        (0..event.min(self.row_of.len())).rev().find(|event| self.row_of(*event).is_some())
    }

    /// The events shown, in order.
    pub fn events(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.rows.iter().filter_map(Row::event)
    }
}
