//! The Review tab: comments, errata, the trace of each test purpose, merging, and the report.

mod comments;
mod form;
mod keeping;
mod merge;
mod report;
mod source;

pub use keeping::follow;
pub use merge::merge_text;
pub use report::printed;

use std::collections::BTreeMap;
use std::sync::Arc;

use handover_engine::comments::{Comment, Comments, Kind, Review};
use handover_engine::{Flow, Trace};
use leptos::prelude::*;

use crate::browser;
use crate::panel::Tab;
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::pressable;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Comments,
    Errata,
    Purposes,
    Merge,
    Report,
}

/// Comments are no part of a flow's changes, so undo, reset and another flow leave them alone.
#[derive(Clone, Copy)]
pub struct Reviewing {
    /// What the comments that are shown go by. A capture has none.
    subject: Memo<Option<String>>,
    by_subject: RwSignal<BTreeMap<String, Comments>>,
    /// Those that are shown, each with its place in the trace.
    listed: RwSignal<Vec<Comment>>,
    /// Whether the browser took them the last time.
    is_stored: RwSignal<bool>,
    /// What the last merge brought, a sentence each.
    merged: RwSignal<Vec<String>>,
    part: RwSignal<Part>,
    /// The kind and the state to show, where it is not all.
    filter: RwSignal<(Option<Kind>, Option<bool>)>,
    /// What is being typed outlives the tab.
    new: form::Draft,
    changed: form::Draft,
    /// The id of the comment that `changed` is for.
    editing: RwSignal<Option<String>>,
    author: RwSignal<String>,
}

impl Reviewing {
    pub fn new(flow: RwSignal<Option<Arc<Flow>>>, trace: RwSignal<Arc<Trace>>) -> Reviewing {
        Reviewing {
            subject: Memo::new(move |_| Review::subject_of(flow.get().as_deref(), &trace.get())),
            by_subject: RwSignal::default(),
            listed: RwSignal::default(),
            is_stored: RwSignal::new(true),
            merged: RwSignal::default(),
            part: RwSignal::new(Part::Comments),
            filter: RwSignal::default(),
            new: form::Draft::default(),
            changed: form::Draft::default(),
            editing: RwSignal::default(),
            author: RwSignal::new(browser::stored(form::AUTHOR).unwrap_or_default()),
        }
    }

    /// Reads the comments on what is shown, and follows them.
    pub fn comments(self) -> Comments {
        let by_subject = self.by_subject.read();
        self.subject.get().and_then(|subject| by_subject.get(&subject).cloned()).unwrap_or_default()
    }

    /// Reads the IEs of an event that have comments, each as its tree and its index, and follows them.
    pub fn commented_ies(self, event: usize) -> Vec<(usize, usize)> {
        let listed = self.listed.read();
        let here = listed.iter().filter(|own| own.event == Some(event) && !own.is_deleted);
        here.filter_map(|comment| comment.ie).collect()
    }
}

/// A frame and a read-only page show the comments of their link, and neither take nor keep any.
pub fn takes_comments(explorer: Explorer) -> bool {
    !explorer.mode.embedded && !explorer.mode.read_only
}

/// Reads whether the tab has anything to offer, and follows it.
pub fn is_offered(explorer: Explorer) -> bool {
    let review = explorer.review;
    review.subject.read().is_some()
        && !explorer.training.has_secret()
        && (!explorer.mode.embedded || !review.listed.read().is_empty())
}

/// Goes to the form for a comment on the current event, or on the IE that is picked in it.
pub fn start_comment(explorer: Explorer) {
    if untrack(|| is_offered(explorer)) {
        explorer.review.part.set(Part::Comments);
        explorer.open_tab(Tab::Review);
        browser::focus("#new-comment");
    }
}

pub fn tab(explorer: Explorer) -> AnyView {
    let parts = move || {
        let (has_flow, takes) = (explorer.is_run(), takes_comments(explorer));
        let all = [
            (Part::Comments, "Comments", true),
            (Part::Errata, "Errata", has_flow),
            (Part::Purposes, "Test purposes", has_flow),
            (Part::Merge, "Merge", takes),
            (Part::Report, "Report", true),
        ];
        all.into_iter().filter(|(.., is_offered)| *is_offered)
    };
    let part = explorer.review.part;
    Effect::new(passing(move || {
        if parts().all(|(offered, ..)| offered != part.get_untracked()) {
            part.set(Part::Comments);
        }
    }));
    let chip =
        move |(own, name, _)| pressable(name, move || part.get() == own, move || part.set(own));
    let contents = move |part| match part {
        Part::Comments => comments::comments(explorer),
        Part::Errata => passing(move || source::errata(explorer)).into_any(),
        Part::Purposes => passing(move || source::purposes(explorer)).into_any(),
        Part::Merge => merge::merge(explorer),
        Part::Report => report::report(explorer),
    };
    view! {
        <div class="padded review">
            <div class="chips" role="group" aria-label="Parts of the review">
                {passing(move || parts().map(chip).collect_view())}
            </div>
            <For each=move || [part.get()] key=|part| *part children=contents />
        </div>
    }
    .into_any()
}

/// Shows an event, with one of its IEs in the Message tab if that is what is meant.
fn go_to(explorer: Explorer, event: usize, ie: Option<(usize, usize)>) {
    crate::location::leave_mark();
    explorer.select(event);
    explorer.picked_ie.set(ie);
    if ie.is_some() {
        explorer.open_tab(Tab::Message);
    }
}
