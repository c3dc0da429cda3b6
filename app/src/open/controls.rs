//! Controls that captures, test cases and pasted hex share.

use handover_engine::Flow;
use handover_engine::import::Importer;
use leptos::prelude::*;

use super::{OWN_RUN, choose};
use crate::state::Explorer;

/// A labelled list. Each option is a value and its text.
pub fn choice(
    label: &'static str,
    options: Vec<(String, String)>,
    current: &str,
    set: impl Fn(String) + 'static,
) -> AnyView {
    let options = options.into_iter().map(|(value, text)| {
        let is_current = value == current;
        view! { <option value=value prop:selected=is_current>{text}</option> }
    });
    view! {
        <label class="field">
            <span>{label}</span>
            <select on:change:target=move |event| set(event.target().value())>{options.collect_view()}</select>
        </label>
    }
    .into_any()
}

pub fn same(name: &str) -> (String, String) {
    (name.to_owned(), name.to_owned())
}

pub fn protocols() -> impl Iterator<Item = (String, String)> {
    Importer::protocols().map(same)
}

/// The choice of a flow to hold the file against. `then` follows a change.
pub fn against(explorer: Explorer, then: fn(Explorer)) -> AnyView {
    let opened = explorer.opened;
    let own = opened.own_run.get_value();
    let own = own.map(|run| (OWN_RUN.to_owned(), format!("{}, as you left it", run.title)));
    let flows = Flow::titles().into_iter().map(|(id, title)| (id.to_owned(), title.to_owned()));
    let none = (String::new(), "No flow".to_owned());
    let options: Vec<_> = [none].into_iter().chain(own).chain(flows).collect();
    let set = move |id| {
        choose(explorer, |choices| choices.against = id);
        then(explorer);
    };
    (move || choice("Hold against", options.clone(), &opened.choices.get().against, set)).into_any()
}
