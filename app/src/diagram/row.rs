//! The rows of the diagram that are in view.

use std::ops::Range;
use std::sync::Arc;

use handover_engine::diagram::{Figure, Frame, Label, Row, RowKind};
use handover_engine::inspect::{ChangeKind, Comparison};
use handover_engine::trace::EventKind;
use leptos::prelude::*;
use web_sys::MouseEvent;

use super::label;
use crate::panel::Tab;
use crate::state::{Explorer, Layout};
use crate::widgets::counted;
use crate::{browser, location, reactive};

/// What the layout decides of a row. Making it decodes the row's message.
#[derive(PartialEq)]
struct Drawn {
    row: Row,
    width: f32,
    figure: Figure,
    lifelines: String,
    spoken: String,
}

/// What comes and goes while the layout stays.
#[derive(Default, PartialEq)]
struct State {
    is_current: bool,
    classes: [Option<&'static str>; 3],
    comments: usize,
}

#[derive(PartialEq)]
struct Band {
    /// The layout's serial, and the lanes in view.
    of: (usize, Range<usize>),
    rows: Vec<(usize, Arc<Drawn>)>,
}

pub fn id(index: usize) -> String {
    format!("row-{index}")
}

pub fn rows(explorer: Explorer, in_view: Memo<Range<usize>>, lanes: Memo<Range<usize>>) -> AnyView {
    let band = Memo::new(move |last: Option<&Band>| {
        let layout = explorer.layout.get();
        let of = (layout.serial, lanes.get());
        let known = last.filter(|last| last.of == of).map_or(&[][..], |last| &last.rows);
        let row = |index| {
            let known = known.iter().find(|(own, _)| *own == index).cloned();
            known.or_else(|| Some((index, Arc::new(drawn(&layout, index, lanes.get())?))))
        };
        Band { of, rows: in_view.get().filter_map(row).collect() }
    });
    let items = move || {
        let with_state = |(index, drawn): &(usize, Arc<Drawn>)| {
            let state = drawn.row.event().map(|event| state(explorer, event));
            (*index, (drawn.clone(), state.unwrap_or_default()))
        };
        band.read().rows.iter().map(with_state).collect()
    };
    reactive::kept(items, |index, (drawn, state)| row(*index, drawn, state))
}

fn drawn(
    Layout { diagram, trace, .. }: &Layout,
    index: usize,
    lanes: Range<usize>,
) -> Option<Drawn> {
    let row = diagram.rows.get(index)?;
    let figure = diagram.figure(trace, row);
    let event = row.event().and_then(|event| trace.events.get(event));
    let route = event.map(|event| trace.route(event));
    let spoken: Vec<String> = figure.labels.iter().map(Label::text).chain(route).collect();
    let lanes = diagram.lanes.get(lanes).into_iter().flatten().filter(|_| event.is_some());
    let lifelines = lanes.map(|lane| format!("M{} 0v{}", lane.x + 0.5, row.height)).collect();
    let (row, spoken) = (row.clone(), spoken.join(", "));
    Some(Drawn { row, width: diagram.width, figure, lifelines, spoken })
}

fn state(explorer: Explorer, event: usize) -> State {
    let cursor = explorer.cursor.get();
    let is_lit = explorer.matches.read().binary_search(&event).is_ok()
        || explorer.holders.read().events.binary_search(&event).is_ok();
    let change = explorer.comparison.get().and_then(|comparison| change_at(&comparison, event));
    let change = change.or_else(|| explorer.opened.departs_at(event).then_some("changed"));
    let is_ahead = explorer.playing.get() && event > cursor;
    State {
        is_current: event == cursor,
        classes: [is_lit.then_some("lit"), is_ahead.then_some("ahead"), change],
        comments: explorer.overlay.comments.read().get(&event).copied().unwrap_or(0),
    }
}

fn change_at(Comparison { changes, .. }: &Comparison, event: usize) -> Option<&'static str> {
    let onwards = changes.iter().skip(changes.partition_point(|change| change.event < event));
    onwards.take_while(|change| change.event == event).find_map(|change| match change.kind {
        ChangeKind::Added => Some("added"),
        ChangeKind::Changed => Some("changed"),
        ChangeKind::Gone => None,
    })
}

pub fn on_click(explorer: Explorer, click: &MouseEvent) {
    let diagram = explorer.layout.get_untracked().diagram;
    let id = browser::clicked(click, ".row").map(|row| row.id());
    let row = id.and_then(|id| diagram.rows.get(id.strip_prefix("row-")?.parse::<usize>().ok()?));
    match row.map(|row| &row.kind) {
        Some(&RowKind::Event { event, .. }) => {
            if event != explorer.cursor.get_untracked() {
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
        Some(RowKind::Heading { fold: Some(fold), .. }) => explorer.toggle_fold(fold.clone()),
        _ => {}
    }
}

fn row(index: usize, drawn: &Drawn, state: &State) -> AnyView {
    let Drawn { row, width, figure, lifelines, spoken } = drawn;
    let (kind, chevron) = match &row.kind {
        RowKind::Heading { fold: None, .. } => ("heading", None),
        RowKind::Heading { folded: true, .. } => ("heading fold", Some("m14 11 4 4-4 4")),
        RowKind::Heading { .. } => ("heading fold", Some("m12 13 4 4 4-4")),
        _ if figure.frame.is_some() => ("event framed", None),
        _ => ("event", None),
    };
    let family = figure.family.map_or("none", |family| family.id());
    let classes: Vec<&str> = state.classes.into_iter().flatten().collect();
    let spoken = match state.comments {
        0 => spoken.clone(),
        count => format!("{spoken}, {}", counted(count, "comment")),
    };
    view! {
        <g
            id=id(index)
            class=format!("row {kind} family-{family} {}", classes.join(" "))
            role="option"
            aria-selected=state.is_current.to_string()
            aria-label=spoken
            transform=format!("translate(0 {})", row.y)
        >
            <rect class="band" width=*width height=row.height />
            <rect class="edge" x={width - 4.0} y="2" width="4" height={row.height - 4.0} />
            <path class="lifelines" d=lifelines.clone() />
            {chevron.map(|path| view! { <path class="chevron" d=path /> })}
            <g class="ink">{ink(figure, row.height)}</g>
            {(state.comments > 0).then(bubble)}
        </g>
    }
    .into_any()
}

/// In the corner above the step's number, where no label comes.
fn bubble() -> AnyView {
    view! { <path class="comment-mark" d="M4 1h9q2 0 2 2v3q0 2-2 2H8l-3 3V8H4Q2 8 2 6V3q0-2 2-2z" /> }.into_any()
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
