//! The diagram or the review report on paper.
//! The screen holds only the rows in view, so a print has its own pages.

use gloo::events::EventListener;
use handover_engine::export;
use leptos::html::Div;
use leptos::prelude::*;

use crate::state::Explorer;
use crate::{later, review};

const NOT_YET: &str =
    "The part of Handover Explorer that prints has not been downloaded. Try again.";

pub fn pages(explorer: Explorer) -> AnyView {
    let holder = NodeRef::<Div>::new();
    // Not through a signal: the browser lays the pages out as soon as the listener returns.
    let fill = move |markup: &str| holder.get_untracked().map(|div| div.set_inner_html(markup));
    EventListener::new(&window(), "beforeprint", move |_| {
        let pages = later::now(|| {
            let (trace, view) = (explorer.trace.get_untracked(), explorer.view.get_untracked());
            review::printed(explorer).unwrap_or_else(|| {
                export::svg_pages(&trace, &view).into_iter().map(|page| page.svg).collect()
            })
        });
        fill(pages.as_deref().unwrap_or(NOT_YET));
    })
    .forget();
    EventListener::new(&window(), "afterprint", move |_| _ = fill("")).forget();
    view! { <div class="printed" node_ref=holder /> }.into_any()
}
