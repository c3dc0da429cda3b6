//! Taking in another person's comments, and handing over one's own.

use handover_engine::Error;
use handover_engine::comments::Review;
use leptos::prelude::*;
use web_sys::SubmitEvent;

use super::{Part, keeping};
use crate::panel::Tab;
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{button, paragraph, refusal, section};
use crate::{files, sheets};

/// Reads the user's review, with its scenario if it is on a flow, and follows it.
fn own(explorer: Explorer) -> Review {
    let subject = explorer.review.subject.get().unwrap_or_default();
    explorer
        .scenario()
        .map_or_else(|| Review::new(&subject, explorer.review.comments()), Review::from)
}

/// Merges a scenario file, a file of comments or a link, and shows what came of it.
pub fn merge_text(explorer: Explorer, text: &str) -> Result<(), Error> {
    let theirs = Review::read(text)?;
    let mut review = untrack(|| own(explorer));
    let notes = review.merge(theirs)?;
    keeping::change(explorer, &|comments| comments.merge(&review.comments))?;
    explorer.review.merged.set(notes);
    explorer.review.filter.set((None, None));
    explorer.review.part.set(Part::Comments);
    explorer.open_tab(Tab::Review);
    Ok(())
}

/// What the last merge brought, and whether the comments are at risk.
pub fn notes(explorer: Explorer) -> AnyView {
    let review = explorer.review;
    let unkept = move || match (review.is_stored.get(), explorer.is_run()) {
        (true, _) => "",
        (false, true) => {
            "This browser does not keep the comments. They are in the page's address, and Merge has them as a file."
        }
        (false, false) => {
            "This browser does not keep the comments. Save them as a file, under Merge."
        }
    };
    let merged = move || {
        let notes: Vec<AnyView> =
            review.merged.read().iter().map(|note| paragraph("", note)).collect();
        let dismiss = button("link", "Dismiss", move || review.merged.set(Vec::new()));
        (!notes.is_empty())
            .then(|| view! { <div class="merged" role="status">{notes}{dismiss}</div> })
    };
    view! { {passing(merged)}{passing(move || paragraph("caveat", unkept()))} }.into_any()
}

pub fn merge(explorer: Explorer) -> AnyView {
    let (link, problem) = (RwSignal::new(String::new()), RwSignal::new(None));
    let merge_link = move |event: SubmitEvent| {
        event.prevent_default();
        let text = link.get_untracked();
        let merged = handover_engine::Scenario::from_link(&text)
            .and_then(|scenario| merge_text(explorer, &scenario.to_file()));
        problem.try_set(merged.err().map(|error| error.to_string()));
    };
    let by_link = move || {
        explorer.is_run().then(|| view! {
            <form class="controls" on:submit=merge_link>
                <input type="text" aria-label="Their link" placeholder="Or paste their link" on:input:target=move |event| link.set(event.target().value()) />
                <button class="plain small">"Merge the link"</button>
            </form>
        })
    };
    let theirs = vec![
        paragraph("muted", "Their comments join yours. Your flow and edits stay as they are."),
        files::open_text("Merge a file…", ".json,.txt", problem, move |text| {
            merge_text(explorer, &text)
        }),
        passing(by_link).into_any(),
        refusal(problem),
    ];
    let file = move || {
        let review = own(explorer);
        let (about, extension) = match explorer.is_run() {
            true => (
                "The scenario with your comments. A link from Share holds them too.",
                "scenario.json",
            ),
            false => (
                "The comments without the test case: send the document with them. A link needs a flow.",
                "comments.json",
            ),
        };
        let file = sheets::offer_file(review.to_file(), file_name(review.subject()), extension);
        view! { <div class="offer">{paragraph("muted", about)}{file}</div> }
    };
    view! {
        {section("From someone else", theirs)}
        {section("For someone else", vec![passing(file).into_any()])}
        {section("Start afresh", vec![forget(explorer)])}
    }
    .into_any()
}

/// A flow's id, or a test case's number.
pub fn file_name(subject: &str) -> &str {
    subject.split(' ').next().unwrap_or(subject)
}

fn forget(explorer: Explorer) -> AnyView {
    let is_asked = RwSignal::new(false);
    let act = move || {
        if is_asked.get_untracked() {
            keeping::forget(explorer);
            explorer.review.part.set(Part::Comments);
        }
        is_asked.try_set(true);
    };
    let words =
        move || if is_asked.get() { "Yes, forget them all" } else { "Forget these comments…" };
    view! {
        {paragraph("muted", "Takes these comments out of this browser. Files and links keep theirs.")}
        <button class="plain small" on:click=move |_| act()>{words}</button>
    }
    .into_any()
}
