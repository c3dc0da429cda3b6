//! The side panel: a tab for each question about the current event, and the list of edits.

mod changes;
mod editor;
mod edits;
mod hex;
mod message;
mod nodes;
mod steps;
mod tree;
mod why;

pub use steps::show_current_step;

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::browser;
use crate::state::Explorer;
use crate::widgets::span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Message,
    Nodes,
    Why,
    Changes,
    Steps,
}

type Content = fn(Explorer) -> AnyView;

const TABS: &[(Tab, &str, Content)] = &[
    (Tab::Message, "Message", message::message),
    (Tab::Nodes, "Nodes", nodes::nodes),
    (Tab::Why, "Why", why::why),
    (Tab::Changes, "Changes", changes::changes),
    (Tab::Steps, "Steps", steps::steps),
];

pub fn panel(explorer: Explorer) -> AnyView {
    let current = Memo::new(move |_| {
        TABS.iter().position(|(tab, ..)| *tab == explorer.tab.get()).unwrap_or(0)
    });
    let on_key = move |event: KeyboardEvent| {
        let onwards = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => TABS.len() - 1,
            _ => return,
        };
        event.prevent_default();
        if let Some((tab, ..)) = TABS.get((current.get_untracked() + onwards) % TABS.len()) {
            explorer.tab.set(*tab);
            browser::focus("[role=tab][aria-selected=true]");
        }
    };
    let tabs = TABS.iter().enumerate().map(|(place, (tab, name, _))| {
        let is_current = move || current.get() == place;
        let count = move || {
            let comparison = explorer.comparison.get().filter(|_| *tab == Tab::Changes);
            comparison.map(|comparison| span("count", comparison.changes.len().to_string()))
        };
        view! {
            <button
                role="tab"
                aria-selected=move || is_current().to_string()
                tabindex=move || if is_current() { 0 } else { -1 }
                on:click=move |_| explorer.tab.set(*tab)
            >
                {*name}{count}
            </button>
        }
    });
    view! {
        <aside class="panel" aria-label="Details">
            <div class="tabs" role="tablist" on:keydown=on_key>{tabs.collect_view()}</div>
            // Keyed, so that one tab's elements and scroll position are never reused for the next.
            <For
                each=move || TABS.get(current.get())
                key=|(_, name, _)| *name
                children=move |(_, name, content)| view! {
                    <div class="tab" role="tabpanel" aria-label=*name tabindex="0">
                        <h2 class="spoken">{*name}</h2>
                        {content(explorer)}
                    </div>
                }
            />
            {edits::edits(explorer)}
        </aside>
    }
    .into_any()
}
