//! A map of the user plane, with the way that one session's packets take.

use std::collections::BTreeSet;
use std::net::IpAddr;

use super::{Anchor, Label, Span, Style};
use crate::trace::{Direction, LaneGroup, Phase, Probe, Trace};

const NODE_HEIGHT: f32 = 26.0;
const PITCH: f32 = 38.0;
const LEAST_GAP: f32 = 150.0;
const PADDING: f32 = 12.0;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Map {
    pub width: f32,
    pub height: f32,
    pub nodes: Vec<MapNode>,
    /// Every link that a packet takes at some time in the trace; those in use come last.
    pub links: Vec<MapLink>,
    pairs: BTreeSet<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapNode {
    pub lane: usize,
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
    pub label: Label,
    pub on_path: bool,
    /// A downlink packet gets this far and no further.
    pub stops: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapLink {
    /// SVG path data, in the downlink direction.
    pub path: String,
    pub downlink: bool,
    pub uplink: bool,
    /// The tunnel or bearer, for each direction in use.
    pub labels: Vec<Label>,
}

impl Map {
    /// The address whose way is most worth watching: the first that ends on another than it began.
    pub fn moved_address(trace: &Trace) -> Option<IpAddr> {
        let start = trace.events.iter().rposition(|event| event.phase == Phase::Preamble)?;
        let lanes = |probe: &Probe| probe.hops.iter().map(|hop| hop.lane).collect::<Vec<_>>();
        let (before, after) = (trace.probes(start), trace.probes(trace.events.len() - 1));
        let stayed = |now: &Probe| {
            before.iter().any(|then| then.address == now.address && lanes(then) == lanes(now))
        };
        after.iter().find(|now| !stayed(now)).map(|probe| probe.address)
    }

    /// The same map just after `event`, with the way of the session that has this address.
    pub fn at(&self, trace: &Trace, event: usize, address: Option<IpAddr>) -> Map {
        let probe = |direction| {
            let mut probes = trace.probes(event).iter();
            probes.find(|probe| Some(probe.address) == address && probe.direction == direction)
        };
        let (down, up) = (probe(Direction::Downlink), probe(Direction::Uplink));
        let mut map = self.clone();
        for node in &mut map.nodes {
            let mut hops = down.into_iter().chain(up).flat_map(|probe| &probe.hops);
            node.on_path = hops.any(|hop| hop.lane == node.lane);
            node.stops = down
                .filter(|probe| probe.stopped.is_some())
                .and_then(|probe| probe.hops.last())
                .is_some_and(|hop| hop.lane == node.lane);
        }
        let node = |lane: usize| map.nodes.iter().find(|node| node.lane == lane);
        let links = self.pairs.iter().filter_map(|(near, far)| {
            let vias = (via(down, *far, *near), via(up, *near, *far));
            let at_access = trace.lanes.get(*near)?.group == LaneGroup::Ue;
            Some(link(node(*near)?, node(*far)?, vias, at_access))
        });
        map.links = links.collect();
        map.links.sort_by_key(|link| link.downlink || link.uplink);
        map
    }

    /// Places the UE, the access nodes one above another, and a column for each core node.
    /// It has no links until [`Map::at`] gives it an event.
    pub fn new(trace: &Trace, width: f32) -> Map {
        let pairs = pairs(trace);
        let mut columns: Vec<Vec<(usize, Span)>> = Vec::new();
        let mut last_group = None;
        for (index, lane) in trace.lanes.iter().enumerate() {
            let is_linked = pairs.iter().any(|(near, far)| index == *near || index == *far);
            if !is_linked && lane.group > LaneGroup::Access {
                continue;
            }
            let entry = (index, Span::new(&lane.name, Style::Lane, 100.0));
            match columns.last_mut() {
                Some(column)
                    if lane.group == LaneGroup::Access && last_group == Some(lane.group) =>
                {
                    column.push(entry);
                }
                _ => columns.push(vec![entry]),
            }
            last_group = Some(lane.group);
        }
        let width_of = |column: &Vec<(usize, Span)>| {
            let names = column.iter().map(|(_, name)| name.style.width(&name.text));
            (names.fold(24.0, f32::max) + 2.0 * PADDING).round()
        };
        let (boxes, gaps) = (columns.iter().map(width_of).sum::<f32>(), columns.len().max(2) - 1);
        let width = width.max(boxes + gaps as f32 * LEAST_GAP + 2.0 * PADDING);
        let gap = ((width - boxes - 2.0 * PADDING) / gaps as f32).floor();
        let height = columns.iter().map(Vec::len).max().unwrap_or(1) as f32 * PITCH + 8.0;
        let (mut nodes, mut x) = (Vec::new(), PADDING);
        for column in columns {
            let (node_width, top) =
                (width_of(&column), (height - column.len() as f32 * PITCH) / 2.0);
            for (place, (lane, name)) in column.into_iter().enumerate() {
                let y = top + place as f32 * PITCH + (PITCH - NODE_HEIGHT) / 2.0;
                nodes.push(MapNode {
                    lane,
                    x,
                    y,
                    width: node_width,
                    height: NODE_HEIGHT,
                    label: Label::new(x + node_width / 2.0, y + 17.0, Anchor::Middle, vec![name]),
                    on_path: false,
                    stops: false,
                });
            }
            x += node_width + gap;
        }
        Map { width, height, nodes, links: Vec::new(), pairs }
    }
}

/// Each pair of lanes that a packet ever passes between, the one nearer the UE first.
fn pairs(trace: &Trace) -> BTreeSet<(usize, usize)> {
    let probes = (0..trace.events.len()).flat_map(|event| trace.probes(event));
    let steps = probes.flat_map(|probe| probe.hops.iter().zip(probe.hops.iter().skip(1)));
    steps.map(|(a, b)| (a.lane.min(b.lane), a.lane.max(b.lane))).collect()
}

/// What takes the packet from one lane to the other, if it goes that way.
fn via(probe: Option<&Probe>, from: usize, to: usize) -> Option<&str> {
    let hops = &probe?.hops;
    let mut steps = hops.iter().zip(hops.iter().skip(1));
    steps.find(|(a, b)| (a.lane, b.lane) == (from, to)).map(|(_, hop)| hop.via.as_str())
}

/// A link runs level beside its access node, where the labels go, and bends near its other end.
fn link(
    near: &MapNode,
    far: &MapNode,
    (down, up): (Option<&str>, Option<&str>),
    level_at_far: bool,
) -> MapLink {
    const BEND: f32 = 28.0;
    let (left, left_y) = (near.x + near.width, near.y + near.height / 2.0);
    let (right, right_y) = (far.x, far.y + far.height / 2.0);
    let start = if level_at_far { left + BEND } else { right };
    let (middle, end) = (start - BEND / 2.0, start - BEND);
    let path = format!(
        "M{right} {right_y}H{start}C{middle} {right_y} {middle} {left_y} {end} {left_y}H{left}"
    );
    let (x, y, anchor) = if level_at_far {
        (right - 8.0, right_y, Anchor::End)
    } else {
        (left + 8.0, left_y, Anchor::Start)
    };
    let label = |via: Option<&str>, way: &str, y: f32| {
        let span = Span::new(&format!("{way} {}", via?), Style::Aside, LEAST_GAP - 16.0);
        Some(Label::new(x, y, anchor, vec![span]))
    };
    let labels = [label(down, "DL", y - 6.0), label(up, "UL", y + 14.0)];
    MapLink {
        path,
        downlink: down.is_some(),
        uplink: up.is_some(),
        labels: labels.into_iter().flatten().collect(),
    }
}
