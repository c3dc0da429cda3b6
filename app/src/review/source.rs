//! A flow held against its source: the errata, and the way from each test purpose to its steps.

use handover_engine::report::{self, Link, Listed, Traced};
use leptos::prelude::*;

use super::go_to;
use crate::panel::erratum;
use crate::state::Explorer;
use crate::top_bar::judgement_class;
use crate::widgets::{button, paragraph, span};

fn place(
    explorer: Explorer,
    name: String,
    event: Option<usize>,
    ie: Option<(usize, usize)>,
) -> AnyView {
    match event {
        Some(event) => button("link", name, move || go_to(explorer, event, ie)),
        None => span("place", name),
    }
}

fn or_else(items: Vec<AnyView>, nothing: &str) -> AnyView {
    if items.is_empty() {
        paragraph("muted", nothing)
    } else {
        view! { <div>{items}</div> }.into_any()
    }
}

pub fn errata(explorer: Explorer) -> AnyView {
    let list = explorer.flow.get().map(|flow| report::errata(&flow, &explorer.trace.get()));
    let item = |(listed, number): (Listed, usize)| {
        let name =
            listed.step.map_or("The source as a whole".to_owned(), |id| format!("Step {id}"));
        let name = place(explorer, format!("{number}. {name}"), listed.event, None);
        view! { <div class="item">{name}{erratum(&listed.erratum)}</div> }.into_any()
    };
    let items = list.into_iter().flatten().zip(1..).map(item);
    or_else(items.collect(), "This flow lists no errata for its source.")
}

pub fn purposes(explorer: Explorer) -> AnyView {
    let traced = explorer.flow.get().and_then(|flow| {
        report::purposes(&flow, &explorer.changes.read(), &explorer.trace.get()).ok()
    });
    let item = |Traced { verdict, links, .. }| {
        view! {
            <div class="item">
                <div class="item-head">
                    <strong>{format!("Test purpose {}", verdict.purpose)}</strong>
                    {span(judgement_class(verdict.judgement), verdict.judgement.to_string())}
                </div>
                {paragraph("", verdict.text)}
                <ol class="traced">{links.into_iter().map(|own| link(explorer, own)).collect_view()}</ol>
            </div>
        }
        .into_any()
    };
    let nothing = "This flow has no test purposes. Steps shows how its run went.";
    or_else(traced.into_iter().flatten().map(item).collect(), nothing)
}

fn link(explorer: Explorer, link: Link) -> AnyView {
    let role = if link.is_condition { "condition" } else { "check" };
    let (class, mark) = match link.holds {
        Some(true) => ("checked", "✓ "),
        Some(false) => ("problem", "✗ "),
        None => ("muted", ""),
    };
    view! {
        <li>
            {place(explorer, format!("Step {}, {role}", link.step), link.event, link.ie)}
            {paragraph("", link.expected)}
            {paragraph(class, format!("{mark}{}", link.found))}
        </li>
    }
    .into_any()
}
