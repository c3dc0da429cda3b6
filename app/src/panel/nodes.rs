//! The Nodes tab: a node's tables just after the current event, with what that event changed.

use handover_engine::inspect::{self, Cell, Piece, RowChange, StateRow, StateTable};
use leptos::prelude::*;

use crate::location;
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{button, counted, icon_button, icons, paragraph, span};

/// In characters. A wider table would not fit the panel, so each row becomes a record of its own.
const WIDEST_TABLE: usize = 62;

pub fn nodes(explorer: Explorer) -> AnyView {
    let Explorer { trace, cursor, pinned_lane, .. } = explorer;
    let shown = Memo::new(move |_| {
        pinned_lane.get().or_else(|| explorer.with_event(|_, event| event.to)).unwrap_or(0)
    });
    let chip = move |(lane, name): (usize, String)| {
        let pin =
            move |_| pinned_lane.update(|pinned| *pinned = (*pinned != Some(lane)).then_some(lane));
        view! {
            <button
                aria-pressed=passing(move || (shown.get() == lane).to_string())
                class:changed=passing(move || inspect::state_changed(&trace.get(), lane, cursor.get()))
                class:lit=passing(move || explorer.holders.read().lanes.iter().any(|(at, _)| *at == lane))
                on:click=pin
            >
                {name}
            </button>
        }
    };
    let chips = move || {
        trace.get().lanes.iter().map(|lane| lane.name.clone()).enumerate().map(chip).collect_view()
    };
    let following = move || match pinned_lane.get() {
        Some(_) => button("link", "Follow the receiver", move || pinned_lane.set(None)),
        None => span("muted", "Following the receiver. Pick a node to stay on it."),
    };
    let tables = move || match inspect::state(&trace.get(), shown.get(), cursor.get()) {
        tables if tables.is_empty() => paragraph("muted", "This node holds nothing at this point."),
        tables => tables.iter().map(|own| table(explorer, own)).collect_view().into_any(),
    };
    view! {
        <div class="padded">
            <div class="chips" role="group" aria-label="Node">{chips}</div>
            <p class="following">{following}</p>
            {move || explorer.lit_value.get().map(|value| lit_value(explorer, value))}
            {tables}
        </div>
    }
    .into_any()
}

fn lit_value(explorer: Explorer, value: String) -> AnyView {
    let holders = explorer.holders.get();
    let text = format!(
        "is in {} and {}",
        counted(holders.events.len(), "message"),
        counted(holders.lanes.len(), "node")
    );
    let origin = holders.set_at().map(|event| {
        button("link", "Go to where it was set", move || {
            location::leave_mark();
            explorer.select(event);
        })
    });
    view! {
        <div class="lit-value" role="status">
            <p>{span("mono", value)}" "{text}". "{origin}</p>
            {icon_button(icons::CLOSE, "Stop lighting this value", move || explorer.lit_value.set(None))}
        </div>
    }
    .into_any()
}

pub fn table(explorer: Explorer, table: &StateTable) -> AnyView {
    let head = (!table.columns.is_empty()).then(|| {
        let columns = table.columns.iter().map(|column| view! { <th scope="col">{*column}</th> });
        view! { <thead><tr>{columns.collect_view()}</tr></thead> }
    });
    let row = |row: &StateRow| {
        let class = match row.change {
            RowChange::Kept => "",
            RowChange::Added => "added",
            RowChange::Removed => "removed",
        };
        let heading = |column: usize| table.columns.get(column).copied();
        let cells =
            row.cells.iter().enumerate().map(|(column, own)| cell(explorer, own, heading(column)));
        view! { <tr class=class>{cells.collect_view()}</tr> }
    };
    let is_wide = table.width() > WIDEST_TABLE;
    view! {
        <h3>{table.title}</h3>
        <div class="table" role="group" aria-label=table.title tabindex="0">
            <table class:facts=table.columns.is_empty() class:records=is_wide>
                {head}
                <tbody>{table.rows.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn cell(explorer: Explorer, cell: &Cell, heading: Option<&'static str>) -> AnyView {
    let piece = |piece: Piece| match piece {
        Piece::Words(words) => words.to_owned().into_any(),
        Piece::Value(value) => {
            let (own, lit) = (StoredValue::new(Some(value.to_owned())), explorer.lit_value);
            view! {
                <button class="held" class:lit=passing(move || lit.get() == own.get_value()) on:click=move |_| lit.set(own.get_value())>
                    {value.to_owned()}
                </button>
            }
            .into_any()
        }
    };
    let before = cell.before.clone().filter(|before| !before.is_empty());
    view! {
        <td class:changed=cell.before.is_some() data-heading=heading>
            {before.map(|before| view! { <del>{before}</del> })}
            {cell.pieces().into_iter().map(piece).collect_view()}
        </td>
    }
    .into_any()
}
