//! The list of edits and parameters, with undo, redo and reset.

use handover_engine::Edit;
use handover_engine::scenario::Changes;
use leptos::prelude::*;

use crate::state::Explorer;
use crate::widgets::{checkbox, counted, icon, icon_button, icons, paragraph, span};

pub fn edits(explorer: Explorer) -> AnyView {
    let Explorer { changes, history, .. } = explorer;
    let title = move || match changes.with(|own| own.edits.len() + own.parameters.len()) {
        0 => "No edits".to_owned(),
        count => counted(count, "edit"),
    };
    view! {
        <section class="edits" aria-label="Edits">
            <div class="edits-head">
                <h2>{title}</h2>
                <button class="icon-button" aria-label="Undo" title="Undo" disabled=move || history.read().past.is_empty() on:click=move |_| explorer.undo()>
                    {icon(icons::UNDO)}
                </button>
                <button class="icon-button" aria-label="Redo" title="Redo" disabled=move || history.read().future.is_empty() on:click=move |_| explorer.redo()>
                    {icon(icons::REDO)}
                </button>
                <button class="plain small" disabled=move || explorer.mode.read_only || changes.read().is_empty() on:click=move |_| explorer.reset()>
                    "Reset"
                </button>
            </div>
            <fieldset disabled=explorer.mode.read_only><ul>{move || items(explorer, &changes.get())}</ul></fieldset>
        </section>
    }
    .into_any()
}

/// In the words of the command line.
pub fn spelt(edit: &Edit) -> String {
    match edit.verb() {
        "edit" => edit.to_string(),
        verb => format!("{verb} {edit}"),
    }
}

fn items(explorer: Explorer, changes: &Changes) -> Vec<AnyView> {
    let parameters = changes.parameters.iter().map(|(name, value)| {
        let own = name.clone();
        let forget = move || explorer.report(explorer.change(|changes| _ = changes.parameters.remove(&own)));
        view! { <li>{span("parameter", format!("{name} = {value}"))}{icon_button(icons::CLOSE, "Put back the default", forget)}</li> }
            .into_any()
    });
    let trace = explorer.trace.get();
    // The run knows only of those that are on.
    let mut outcomes = trace.edits.iter();
    let edits = changes.edits.iter().enumerate().map(|(place, switched)| {
        let is_on = switched.on;
        let problem = is_on.then(|| outcomes.next()?.problem()).flatten();
        let switch = move |on| {
            explorer.report(explorer.change(|changes| {
                changes.edits.get_mut(place).into_iter().for_each(|edit| edit.on = on);
            }));
        };
        let forget = move || {
            explorer.report(explorer.change(|changes| {
                if place < changes.edits.len() {
                    changes.edits.remove(place);
                }
            }));
        };
        view! {
            <li>
                {checkbox("", spelt(&switched.edit), move || is_on, switch)}
                {icon_button(icons::CLOSE, "Delete this edit", forget)}
                {problem.map(|problem| paragraph("problem", format!("No effect: {problem}")))}
            </li>
        }
        .into_any()
    });
    parameters.chain(edits).collect()
}
