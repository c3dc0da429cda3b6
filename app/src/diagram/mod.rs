//! The sequence diagram. The engine lays it out; only the rows and lanes in view are in the page.

mod header;
mod map;
mod overlay;
mod row;

pub use map::map;
pub use overlay::Overlay;

use handover_engine::diagram::{Diagram, FONT_FAMILY, Label, Span};
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::HtmlDivElement;

use crate::browser;
use crate::state::Explorer;

/// Drawn beyond each edge of the pane, so that scrolling shows no gap.
const OVERSCAN: f32 = 240.0;
/// The same for each side: a capture may have a lane for each of a thousand UEs.
const STRETCH: f32 = 2000.0;
/// Kept in sight beyond the current row.
const LOOK_AHEAD: f32 = 72.0;

pub fn diagram(explorer: Explorer) -> AnyView {
    let Explorer { layout, scale, cursor, .. } = explorer;
    let pane = NodeRef::<Div>::new();
    let size = browser::size_of(pane);
    let (scrolled, scrolled_across) = (RwSignal::new(0.0), RwSignal::new(0.0));
    let on_scroll = move |pane: HtmlDivElement| {
        scrolled.set(pane.scroll_top() as f32);
        scrolled_across.set(pane.scroll_left() as f32);
    };
    Effect::new(move || explorer.pane_width.set(size.get().0));
    let in_view = Memo::new(move |_| {
        let (top, height) = (scrolled.get() / scale.get(), size.get().1 / scale.get());
        layout.get().diagram.rows_between(top - OVERSCAN, top + height + OVERSCAN)
    });
    // An edit seldom changes it, and then nothing is laid out again on its account.
    let extent = Memo::new(move |_| layout.with(|own| (own.diagram.width, own.diagram.height)));
    let lanes_in_view = Memo::new(move |_| {
        // By whole stretches, since every row has to be drawn again when these change.
        let stretch = (scrolled_across.get() / scale.get() / STRETCH).floor() * STRETCH;
        let right = stretch + size.get().0 / scale.get() + 2.0 * STRETCH;
        layout.get().diagram.lanes_between(stretch - STRETCH, right)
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
    let width = move || (extent.get().0 * scale.get()).floor();
    let view_box = move |height: f32| format!("0 0 {} {height}", extent.get().0);
    let active = move || {
        let row = layout.get().diagram.row_of(cursor.get());
        row.filter(|row| in_view.get().contains(row)).map(row::id)
    };
    view! {
        <div class="pane" node_ref=pane on:scroll:target=move |event| on_scroll(event.target())>
            <svg
                class="lanes"
                role="group"
                aria-label="Nodes"
                font-family=FONT_FAMILY
                width=width
                height=move || Diagram::HEADER_HEIGHT * scale.get()
                viewBox=move || view_box(Diagram::HEADER_HEIGHT)
                on:click=move |click| header::on_click(explorer, &click)
            >
                {header::header(explorer, lanes_in_view)}
            </svg>
            <div id="diagram" role="listbox" tabindex="0" aria-label="Sequence diagram" aria-activedescendant=active>
                <svg
                    class="rows"
                    class:playing=explorer.playing
                    role="presentation"
                    font-family=FONT_FAMILY
                    preserveAspectRatio="xMinYMin slice"
                    width=width
                    height=move || extent.get().1 * scale.get()
                    viewBox=move || view_box(extent.get().1)
                    on:click=move |click| row::on_click(explorer, &click)
                >
                    {row::rows(explorer, in_view, lanes_in_view)}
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
