//! The flow picker.

use std::sync::Arc;

use handover_engine::Flow;
use leptos::prelude::*;

use crate::state::Explorer;
use crate::top_bar::citation;
use crate::widgets::{paragraph, section, span};
use crate::{location, open};

pub fn flows(explorer: Explorer) -> AnyView {
    let flows = match Flow::all() {
        Ok(flows) => flows,
        Err(error) => return paragraph("refusal", error.to_string()),
    };
    let mut groups: Vec<(String, Vec<AnyView>)> = Vec::new();
    for flow in flows {
        match groups.iter_mut().find(|(name, _)| *name == flow.group) {
            Some((_, cards)) => cards.push(card(explorer, Arc::new(flow))),
            None => groups.push((flow.group.clone(), vec![card(explorer, Arc::new(flow))])),
        }
    }
    view! {
        {explorer.notice.get_untracked().map(|notice| paragraph("refusal", notice))}
        {open::choose_file(explorer)}
        <div class="flows">{groups.into_iter().map(|(name, cards)| section(name, cards)).collect_view()}</div>
    }
    .into_any()
}

fn card(explorer: Explorer, flow: Arc<Flow>) -> AnyView {
    let is_shown = explorer.flow.get_untracked().is_some_and(|shown| shown.text == flow.text);
    let (title, source, summary) =
        (flow.title.clone(), citation(&flow.source), flow.summary.clone());
    let open = move |_| {
        // Choosing the flow that is open must not throw its edits away.
        if !is_shown {
            location::leave_mark();
            explorer.report(explorer.open_flow(flow.clone()));
        }
        explorer.sheet.set(None);
    };
    view! {
        <button class="card" aria-current=is_shown.to_string() on:click=open>
            <strong>{title}</strong>
            {span("clause", source)}
            {span("muted", summary)}
        </button>
    }
    .into_any()
}
