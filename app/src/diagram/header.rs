//! The names of the lanes, which stay in view over the rows.

use std::ops::Range;

use handover_engine::diagram::{GroupBox, LaneBox};
use handover_engine::inspect;
use leptos::prelude::*;
use web_sys::MouseEvent;

use super::label;
use crate::panel::Tab;
use crate::state::Explorer;
use crate::{browser, reactive};

#[derive(PartialEq)]
struct Head {
    lane: LaneBox,
    is_involved: bool,
    has_changed: bool,
    is_lit: bool,
}

pub fn header(explorer: Explorer, in_view: Memo<Range<usize>>) -> AnyView {
    let groups = Memo::new(move |_| explorer.layout.get().diagram.groups.clone());
    let heads = move || {
        let diagram = explorer.layout.get().diagram;
        let head = |place| Some((place, head(explorer, diagram.lanes.get(place)?)));
        in_view.get().filter_map(head).collect()
    };
    view! {
        {move || groups.read().iter().map(group).collect_view()}
        {reactive::kept(heads, |_, head| lane_box(head))}
    }
    .into_any()
}

fn group(group: &GroupBox) -> AnyView {
    let rule = format!("M{} {}h{}", group.x, group.y, group.width);
    view! { <path class="group-rule" d=rule />{label(&group.label)} }.into_any()
}

fn head(explorer: Explorer, lane: &LaneBox) -> Head {
    let (trace, cursor) = (explorer.trace.get(), explorer.cursor.get());
    let is = |test: &dyn Fn(usize) -> bool| lane.lane.is_some_and(test);
    let event = trace.events.get(cursor);
    Head {
        is_involved: is(&|lane| event.is_some_and(|event| lane == event.from || lane == event.to)),
        has_changed: is(&|lane| inspect::state_changed(&trace, lane, cursor)),
        is_lit: is(&|lane| explorer.holders.read().lanes.iter().any(|(at, _)| *at == lane)),
        lane: lane.clone(),
    }
}

fn lane_box(Head { lane, is_involved, has_changed, is_lit }: &Head) -> AnyView {
    view! {
        <g class="lane" class:involved=*is_involved class:changed=*has_changed class:lit=*is_lit data-lane=lane.lane>
            <rect x={lane.x - lane.width / 2.0} y=lane.y width=lane.width height=lane.height rx="6" />
            <circle cx={lane.x + lane.width / 2.0 - 2.0} cy={lane.y + 2.0} r="3.5" />
            {lane.labels.iter().map(label).collect_view()}
        </g>
    }
    .into_any()
}

/// Shows the state of the node that was clicked.
pub fn on_click(explorer: Explorer, click: &MouseEvent) {
    let Some(head) = browser::clicked(click, ".lane") else { return };
    explorer.pinned_lane.set(head.get_attribute("data-lane").and_then(|lane| lane.parse().ok()));
    explorer.open_tab(if untrack(|| explorer.is_run()) { Tab::Nodes } else { Tab::Capture });
}
