//! The side panel: a tab for each question about the current event, and the list of edits.

mod changes;
mod decode;
mod editor;
mod edits;
mod hex;
mod message;
mod nodes;
mod steps;
mod tree;
mod why;

pub use decode::Pasted;
pub use edits::spelt;
pub use message::Inspected;
pub use nodes::table as state_table;
pub use steps::{erratum, show_current_step};

use handover_engine::trace::Origin;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::state::Explorer;
use crate::widgets::span;
use crate::{browser, later, open, review};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Message,
    Nodes,
    Why,
    Changes,
    Capture,
    TestCase,
    Steps,
    Review,
    Decode,
}

type Content = fn(Explorer) -> AnyView;

const TABS: &[(Tab, &str, Content)] = &[
    (Tab::Message, "Message", message::message),
    (Tab::Nodes, "Nodes", nodes::nodes),
    (Tab::Why, "Why", why::why),
    (Tab::Changes, "Changes", changes::changes),
    (Tab::Capture, "Capture", |it| later::view(move || open::capture(it))),
    (Tab::TestCase, "Test case", |it| later::view(move || open::test_case(it))),
    (Tab::Steps, "Steps", steps::steps),
    (Tab::Review, "Review", |it| later::view(move || review::tab(it))),
    (Tab::Decode, "Decode", |it| later::view(move || decode::decode(it))),
];

/// Reads whether a tab has anything to say of what is shown, and follows it.
fn is_offered(explorer: Explorer, tab: Tab) -> bool {
    let origin = explorer.origin.get();
    match tab {
        Tab::Message => origin != Origin::Document,
        Tab::Changes if explorer.training.has_secret() => false,
        Tab::Steps if explorer.training.is_predicting() => false,
        Tab::Nodes | Tab::Why | Tab::Changes => origin == Origin::Run,
        Tab::Capture => origin == Origin::Capture,
        Tab::TestCase => origin == Origin::Document,
        Tab::Steps => origin == Origin::Run || !explorer.trace.read().steps.is_empty(),
        Tab::Review => review::is_offered(explorer),
        Tab::Decode => explorer.tab.get() == tab || !explorer.pasted.is_empty(),
    }
}

pub fn panel(explorer: Explorer) -> AnyView {
    let offered = Memo::new(move |_| {
        TABS.iter()
            .map(|(tab, ..)| *tab)
            .filter(|tab| is_offered(explorer, *tab))
            .collect::<Vec<_>>()
    });
    let current = Memo::new(move |_| {
        let (offered, wanted) = (offered.get(), explorer.tab.get());
        offered.iter().find(|tab| **tab == wanted).or(offered.first()).copied()
    });
    let on_key = move |event: KeyboardEvent| {
        let offered = offered.get_untracked();
        let onwards = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => offered.len().saturating_sub(1),
            _ => return,
        };
        event.prevent_default();
        let mut from_here =
            offered.iter().chain(&offered).skip_while(|tab| Some(**tab) != current.get_untracked());
        if let Some(tab) = from_here.nth(onwards) {
            explorer.tab.set(*tab);
            browser::focus("[role=tab][aria-selected=true]");
        }
    };
    let tabs = TABS.iter().map(|(tab, name, _)| {
        let is_current = move || current.get() == Some(*tab);
        let count = move || {
            let comparison = explorer.comparison.get().filter(|_| *tab == Tab::Changes);
            comparison.map(|comparison| span("count", comparison.changes.len().to_string()))
        };
        let button = move || {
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
        };
        move || offered.read().contains(tab).then(button)
    });
    view! {
        <aside class="panel" aria-label="Details">
            <div class="tabs" role="tablist" on:keydown=on_key>{tabs.collect_view()}</div>
            // Keyed, so that one tab's elements and scroll position are never reused for the next.
            <For
                each=move || TABS.iter().find(|(tab, ..)| Some(*tab) == current.get())
                key=|(_, name, _)| *name
                children=move |(_, name, content)| view! {
                    <div class="tab" role="tabpanel" aria-label=*name tabindex="0">
                        <h2 class="spoken">{*name}</h2>
                        {content(explorer)}
                    </div>
                }
            />
            {move || (explorer.is_run() && !explorer.training.is_predicting()).then(|| edits::edits(explorer))}
        </aside>
    }
    .into_any()
}
