//! The sequence diagram. The engine lays it out; only the rows in view are in the page.

mod map;
mod row;

pub use map::map;

use handover_engine::diagram::{Diagram, FONT_FAMILY, Label, LaneBox, Span};
use handover_engine::inspect;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::HtmlDivElement;

use crate::browser;
use crate::panel::Tab;
use crate::state::Explorer;

/// Drawn beyond each edge of the pane, so that scrolling shows no gap.
const OVERSCAN: f32 = 240.0;
/// Kept in sight beyond the current row.
const LOOK_AHEAD: f32 = 72.0;

pub fn diagram(explorer: Explorer) -> AnyView {
    let Explorer { layout, scale, cursor, .. } = explorer;
    let pane = NodeRef::<Div>::new();
    let (size, scrolled) = (browser::size_of(pane), RwSignal::new(0.0));
    Effect::new(move || explorer.pane_width.set(size.get().0));
    let in_view = Memo::new(move |_| {
        let (top, height) = (scrolled.get() / scale.get(), size.get().1 / scale.get());
        let layout = layout.get();
        (layout.serial, layout.diagram.rows_between(top - OVERSCAN, top + height + OVERSCAN))
    });
    Effect::new(move || {
        let (diagram, cursor, scale) = (layout.get_untracked().diagram, cursor.get(), scale.get());
        explorer.trace.track();
        size.track();
        // The picture must have its new height before the pane can scroll there.
        request_animation_frame(move || {
            if let Some(pane) = pane.try_get_untracked().flatten() {
                keep_in_sight(&pane, &diagram, cursor, scale);
            }
        });
    });
    let width = move || (layout.get().diagram.width * scale.get()).floor();
    let view_box = move |height: f32| format!("0 0 {} {height}", layout.get().diagram.width);
    let active = move || {
        let row = layout.get().diagram.row_of(cursor.get());
        row.filter(|row| in_view.get().1.contains(row)).map(|row| format!("row-{row}"))
    };
    view! {
        <div class="pane" node_ref=pane on:scroll:target=move |event| scrolled.set(event.target().scroll_top() as f32)>
            <svg
                class="lanes"
                role="group"
                aria-label="Nodes"
                font-family=FONT_FAMILY
                width=width
                height=move || Diagram::HEADER_HEIGHT * scale.get()
                viewBox=move || view_box(Diagram::HEADER_HEIGHT)
            >
                {move || header(explorer, &layout.get().diagram)}
            </svg>
            <div id="diagram" role="listbox" tabindex="0" aria-label="Sequence diagram" aria-activedescendant=active>
                <svg
                    class="rows"
                    class:playing=explorer.playing
                    role="presentation"
                    font-family=FONT_FAMILY
                    preserveAspectRatio="xMinYMin slice"
                    width=width
                    height=move || layout.get().diagram.height * scale.get()
                    viewBox=move || view_box(layout.get().diagram.height)
                >
                    <For
                        each=move || {
                            let (serial, rows) = in_view.get();
                            rows.map(move |row| (serial, row))
                        }
                        key=|key| *key
                        children=move |(_, index)| row::row(explorer, &layout.get_untracked(), index)
                    />
                </svg>
            </div>
        </div>
    }
    .into_any()
}

fn keep_in_sight(pane: &HtmlDivElement, diagram: &Diagram, event: usize, scale: f32) {
    let Some(row) = diagram.row_of(event).and_then(|row| diagram.rows.get(row)) else { return };
    let room = pane.client_height() as f32 / scale - Diagram::HEADER_HEIGHT;
    let ahead = LOOK_AHEAD.min((room - row.height) / 2.0).max(0.0);
    let top = pane.scroll_top() as f32 / scale;
    let nearest = top.max(row.y + row.height + ahead - room).min(row.y - ahead);
    // After a jump, what follows the row matters more than what came before it.
    let wanted = if (nearest - top).abs() > room / 2.0 { row.y - room / 4.0 } else { nearest };
    pane.set_scroll_top((wanted * scale).round() as i32);
    if let Some(x) = diagram.left_end(row) {
        let (left, width) = (pane.scroll_left() as f32, pane.client_width() as f32);
        if !(left..left + width / 2.0).contains(&(x * scale)) {
            pane.set_scroll_left((x * scale - width / 4.0) as i32);
        }
    }
}

fn header(explorer: Explorer, diagram: &Diagram) -> AnyView {
    let groups = diagram.groups.iter().map(|group| {
        let rule = format!("M{} {}h{}", group.x, group.y, group.width);
        view! { <path class="group-rule" d=rule />{label(&group.label)} }
    });
    let lanes = diagram.lanes.iter().map(|lane| lane_box(explorer, lane));
    view! { {groups.collect_view()}{lanes.collect_view()} }.into_any()
}

fn lane_box(explorer: Explorer, lane: &LaneBox) -> AnyView {
    let index = lane.lane;
    let is = move |test: &dyn Fn(usize) -> bool| index.is_some_and(test);
    let involved = move || {
        explorer.with_event(|_, event| is(&|lane| lane == event.from || lane == event.to))
            == Some(true)
    };
    let changed = move || {
        is(&|lane| inspect::state_changed(&explorer.trace.get(), lane, explorer.cursor.get()))
    };
    let holds = move || is(&|lane| explorer.holders.read().lanes.iter().any(|(at, _)| *at == lane));
    let show_state = move |_| {
        explorer.pinned_lane.set(index);
        explorer.open_tab(if untrack(|| explorer.is_run()) { Tab::Nodes } else { Tab::Capture });
    };
    view! {
        <g class="lane" class:involved=involved class:changed=changed class:lit=holds on:click=show_state>
            <rect x={lane.x - lane.width / 2.0} y=lane.y width=lane.width height=lane.height rx="6" />
            <circle cx={lane.x + lane.width / 2.0 - 2.0} cy={lane.y + 2.0} r="3.5" />
            {lane.labels.iter().map(label).collect_view()}
        </g>
    }
    .into_any()
}

fn label(label: &Label) -> AnyView {
    let spans = label.spans.iter().enumerate().map(|(place, span)| {
        view! {
            <tspan
                class=format!("text-{}", span.style.id())
                dx={if place == 0 { 0.0 } else { Span::GAP }}
                font-size=span.style.size()
                font-weight=span.style.weight()
            >
                {span.text.clone()}
            </tspan>
        }
    });
    view! { <text x=label.x y=label.y text-anchor=label.anchor.id()>{spans.collect_view()}</text> }
        .into_any()
}
