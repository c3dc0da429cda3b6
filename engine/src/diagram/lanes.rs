//! The lanes, and their header.

use super::{Anchor, Label, MARGIN, Span, Style, View};
use crate::trace::{LaneGroup, Trace};

/// Room for the longest message name and its marks, however few the lanes.
const LEAST_ROOM: f32 = 500.0;
const NAME_ROOM: f32 = 120.0;
const BOX_PADDING: f32 = 5.0;
const BOX_GAP: f32 = 5.0;
const WIDEST_BOX: f32 = 104.0;
const BOX_TOP: f32 = 21.0;
const BOX_HEIGHT: f32 = 32.0;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LaneBox {
    pub name: String,
    /// The trace's lane. `None` for the system simulator, which stands for several.
    pub lane: Option<usize>,
    /// The lifeline, which is the middle of the box.
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
    pub labels: Vec<Label>,
}

/// A rule over the lanes of one group, with its name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupBox {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub label: Label,
}

pub(super) struct Placed {
    pub groups: Vec<GroupBox>,
    pub lanes: Vec<LaneBox>,
    pub lane_x: Vec<Option<f32>>,
}

struct Column<'a> {
    name: &'a str,
    group: &'static str,
    /// The trace's lanes that it shows.
    members: Vec<usize>,
}

impl Column<'_> {
    /// A combined node has its second name on a line of its own.
    fn lines(&self) -> Vec<Span> {
        let split = self.name.find('+').map(|plus| self.name.split_at(plus));
        match split {
            Some((first, second)) => vec![
                Span::new(first, Style::Lane, NAME_ROOM),
                Span::new(second, Style::Aside, NAME_ROOM),
            ],
            None => vec![Span::new(self.name, Style::Lane, NAME_ROOM)],
        }
    }

    fn least_pitch(&self) -> f32 {
        let widths = self.lines().into_iter().map(|line| line.style.width(&line.text));
        (widths.fold(Style::Group.width(self.group), f32::max) + 2.0 * BOX_PADDING + BOX_GAP).ceil()
    }
}

const SIMULATOR: &str = "SS";

fn columns<'a>(trace: &'a Trace, view: &View) -> Vec<Column<'a>> {
    let mut columns = Vec::new();
    let mut network = Vec::new();
    for (index, lane) in trace.lanes.iter().enumerate() {
        let group = match lane.group {
            LaneGroup::Ue => "UE",
            LaneGroup::Access => "Access",
            LaneGroup::Core => "Core",
            LaneGroup::Ims => "IMS",
        };
        if view.test_case && lane.group != LaneGroup::Ue {
            network.push(index);
        } else if view.test_case || !view.hidden_lanes.contains(&lane.name) {
            columns.push(Column { name: &lane.name, group, members: vec![index] });
        }
    }
    if !network.is_empty() {
        columns.push(Column { name: SIMULATOR, group: "Network", members: network });
    }
    columns
}

pub(super) fn least_width(trace: &Trace, view: &View, gutter: f32) -> f32 {
    let lanes: f32 = columns(trace, view).iter().map(Column::least_pitch).sum();
    gutter + lanes.max(LEAST_ROOM) + MARGIN
}

pub(super) fn place(trace: &Trace, view: &View, gutter: f32, width: f32) -> Placed {
    let columns = columns(trace, view);
    let pitches = pitches(&columns, width - gutter - MARGIN);
    let mut placed =
        Placed { groups: Vec::new(), lanes: Vec::new(), lane_x: vec![None; trace.lanes.len()] };
    let mut left = gutter;
    for (column, pitch) in columns.iter().zip(pitches) {
        let x = (left + pitch / 2.0).round();
        left += pitch;
        for member in &column.members {
            if let Some(slot) = placed.lane_x.get_mut(*member) {
                *slot = Some(x);
            }
        }
        let width = pitch.min(WIDEST_BOX.max(column.least_pitch())) - BOX_GAP;
        let lines = column.lines();
        let baselines: &[f32] = if lines.len() == 1 { &[20.0] } else { &[13.5, 27.0] };
        let label =
            |(line, y): (Span, &f32)| Label::new(x, BOX_TOP + y, Anchor::Middle, vec![line]);
        placed.lanes.push(LaneBox {
            name: column.name.to_owned(),
            lane: column.members.first().copied().filter(|_| column.name != SIMULATOR),
            x,
            y: BOX_TOP,
            width,
            height: BOX_HEIGHT,
            labels: lines.into_iter().zip(baselines).map(label).collect(),
        });
        extend_group(&mut placed.groups, column.group, x - width / 2.0, width);
    }
    placed
}

/// Equal, except that a lane never gets less than its name needs.
fn pitches(columns: &[Column], room: f32) -> Vec<f32> {
    let least: Vec<f32> = columns.iter().map(Column::least_pitch).collect();
    let mut widest_first = least.clone();
    widest_first.sort_by(|a, b| b.total_cmp(a));
    let (mut room, mut sharers) = (room, least.len());
    for pitch in widest_first {
        if pitch * sharers as f32 > room {
            (room, sharers) = (room - pitch, sharers - 1);
        }
    }
    let share = room / sharers.max(1) as f32;
    least.into_iter().map(|pitch| pitch.max(share)).collect()
}

fn extend_group(groups: &mut Vec<GroupBox>, name: &str, x: f32, width: f32) {
    match groups.last_mut().filter(|group| group.label.text() == name) {
        Some(group) => {
            group.width = x + width - group.x;
            group.label.x = (group.x + group.width / 2.0).round();
        }
        None => {
            let spans = vec![Span::whole(name, Style::Group)];
            let label = Label::new(x + width / 2.0, 13.0, Anchor::Middle, spans);
            groups.push(GroupBox { x, y: BOX_TOP - 4.0, width, label });
        }
    }
}
