//! The Why tab: from the current event back through its causes, with what each node decided.

use handover_engine::Trace;
use handover_engine::diagram::Family;
use handover_engine::inspect;
use handover_engine::trace::{Event, EventKind};
use leptos::prelude::*;

use crate::glossary::terms;
use crate::location;
use crate::state::Explorer;
use crate::widgets::{paragraph, span};

pub fn why(explorer: Explorer) -> AnyView {
    let chain = move || {
        let trace = explorer.trace.get();
        let causes = inspect::causes(&trace, explorer.cursor.get());
        causes.into_iter().filter_map(|event| link(explorer, &trace, event)).collect_view()
    };
    view! {
        <div class="padded">
            {paragraph("muted", "Each event happened because of the one below it.")}
            <ol class="causes">{chain}</ol>
        </div>
    }
    .into_any()
}

fn link(explorer: Explorer, trace: &Trace, index: usize) -> Option<AnyView> {
    let event = trace.events.get(index)?;
    let what_if = explorer.changes.read().what_if();
    let edits = event.edits.iter().filter_map(|edit| what_if.edits.get(*edit));
    let edits = edits
        .map(|edit| paragraph("your-edit", format!("Your edit: {}", super::edits::spelt(edit))));
    let stimulus = (event.kind == EventKind::Stimulus)
        .then(|| paragraph("", format!("Stimulus: {}", event.text)));
    let link = view! {
        <li class=format!("family-{}", Family::of(event).map_or("none", Family::id))>
            {event_link(explorer, index, event.name(), &trace.route(event))}
            {edits.collect_view()}
            {stimulus}
            {reasons(event)}
        </li>
    };
    Some(link.into_any())
}

/// A button that goes to an event.
pub fn event_link(explorer: Explorer, event: usize, name: &str, route: &str) -> AnyView {
    let go = move |_| {
        location::leave_mark();
        explorer.select(event);
    };
    view! { <button class="event-link" on:click=go><strong>{name.to_owned()}</strong>" "{span("muted", route)}</button> }
        .into_any()
}

pub fn reasons(event: &Event) -> AnyView {
    let reasons = event.reasons.iter().map(|reason| {
        view! { <p class="reason">{terms(&reason.text)}" "{span("clause", reason.clause)}</p> }
    });
    reasons.collect_view().into_any()
}
