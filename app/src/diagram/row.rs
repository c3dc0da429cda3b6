//! One row of the diagram.

use handover_engine::diagram::{Figure, Frame, Label, RowKind};
use handover_engine::inspect::ChangeKind;
use handover_engine::trace::EventKind;
use leptos::prelude::*;

use super::label;
use crate::location;
use crate::panel::Tab;
use crate::state::{Explorer, Layout};

pub fn row(explorer: Explorer, layout: &Layout, index: usize) -> AnyView {
    let Layout { diagram, trace, .. } = layout;
    let Some(row) = diagram.rows.get(index) else { return ().into_any() };
    let (figure, event) = (diagram.figure(trace, row), row.event());
    let (fold, folded) = match &row.kind {
        RowKind::Heading { fold, folded, .. } => (fold.clone(), *folded),
        _ => (None, false),
    };
    let route = event.and_then(|event| trace.events.get(event)).map(|event| trace.route(event));
    let spoken: Vec<String> = figure.labels.iter().map(Label::text).chain(route).collect();
    let lifelines = diagram.lanes.iter().filter(|_| event.is_some());
    let lifelines: String =
        lifelines.map(|lane| format!("M{} 0v{}", lane.x + 0.5, row.height)).collect();
    let chevron = fold.as_ref().map(|_| {
        view! { <path class="chevron" d={if folded { "m14 11 4 4-4 4" } else { "m12 13 4 4 4-4" }} /> }
    });
    let kind = match (event, &fold) {
        (Some(_), _) => "event",
        (None, Some(_)) => "heading fold",
        (None, None) => "heading",
    };
    let family = figure.family.map_or("none", |family| family.id());
    let is_current = Memo::new(move |_| event == Some(explorer.cursor.get()));
    let class = move || {
        format!(
            "row {kind} family-{family} {}",
            event.map(|e| state(explorer, e)).unwrap_or_default()
        )
    };
    let on_click = move |_| match (event, fold.clone()) {
        (Some(event), _) => {
            if !is_current.get_untracked() {
                location::leave_mark();
                explorer.select(event);
            }
            if explorer.tab.get_untracked() == Tab::Capture {
                explorer.tab.set(Tab::Message);
            }
            // An embedded page starts without its panel.
            if explorer.mode.embedded {
                explorer.panel_shown.set(true);
            }
        }
        (None, Some(fold)) => explorer.toggle_fold(fold),
        _ => {}
    };
    view! {
        <g
            id=format!("row-{index}")
            class=class
            role="option"
            aria-selected=move || is_current.get().to_string()
            aria-label=spoken.join(", ")
            transform=format!("translate(0 {})", row.y)
            on:click=on_click
        >
            <rect class="band" width=diagram.width height=row.height />
            <rect class="edge" x={diagram.width - 4.0} y="2" width="4" height={row.height - 4.0} />
            <path class="lifelines" d=lifelines />
            {chevron}
            <g class="ink">{ink(&figure, row.height)}</g>
        </g>
    }
    .into_any()
}

/// The classes that come and go while the row stays.
fn state(explorer: Explorer, event: usize) -> String {
    let is_lit = explorer.matches.read().binary_search(&event).is_ok()
        || explorer.holders.read().events.binary_search(&event).is_ok();
    let change = explorer.comparison.get().and_then(|comparison| {
        let mut here = comparison.changes.iter().filter(|change| change.event == event);
        here.find_map(|change| match change.kind {
            ChangeKind::Added => Some("added"),
            ChangeKind::Changed => Some("changed"),
            ChangeKind::Gone => None,
        })
    });
    let change = change.or_else(|| explorer.opened.departs_at(event).then_some("changed"));
    let is_ahead = explorer.playing.get() && event > explorer.cursor.get();
    let classes = [is_lit.then_some("lit"), is_ahead.then_some("ahead"), change];
    classes.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// The arrow comes last, since a label clears what lies under it.
fn ink(figure: &Figure, height: f32) -> AnyView {
    let rail =
        figure.rail.map(|x| view! { <path class="rail" d=format!("M{x} 0v{height}m3 0V0") /> });
    let arrow = figure.arrow.map(|arrow| {
        view! {
            <g class="arrow" class:cut=!arrow.arrives>
                <circle cx=arrow.from cy=arrow.y r="2.5" />
                <path class="shaft" d=arrow.shaft() pathLength="100" />
                <path class="head" d=arrow.head() />
            </g>
        }
    });
    let labels = figure.labels.iter().map(label).collect_view();
    view! { {rail}{figure.frame.map(frame)}{labels}{arrow} }.into_any()
}

fn frame(frame: Frame) -> AnyView {
    let class = match frame.kind {
        EventKind::Stimulus => "frame stimulus",
        EventKind::Timer => "frame timer",
        _ => "frame",
    };
    view! {
        <g class=class>
            <rect x=frame.x y=frame.y width=frame.width height=frame.height rx="5" />
            <circle cx={frame.lane_x + 0.5} cy=frame.y r="3" />
        </g>
    }
    .into_any()
}
