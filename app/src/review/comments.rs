//! The list of comments, and its filter.

use handover_engine::comments::{Comment, Kind, Remark};
use leptos::prelude::*;

use super::{form, go_to, keeping, merge, takes_comments};
use crate::browser;
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{button, counted, paragraph, pressable, span};

/// The list as a view of its own sees it.
#[derive(Clone, Copy)]
struct List {
    explorer: Explorer,
    /// The comment that was deleted last, until something else is done.
    deleted: RwSignal<Option<Comment>>,
}

pub fn comments(explorer: Explorer) -> AnyView {
    let review = explorer.review;
    let list = List { explorer, deleted: RwSignal::new(None) };
    Effect::new(passing(move || {
        review.subject.track();
        list.deleted.set(None);
    }));
    Effect::new(passing(move || {
        explorer.cursor.track();
        browser::scroll_to(".review:not(:has(#new-comment:focus)) .comment.current");
    }));
    let has_any = Memo::new(move |_| !review.listed.read().is_empty());
    let shown = move || {
        let (listed, (kind, is_open)) = (review.listed.get(), review.filter.get());
        let passes = |comment: &&Comment| {
            kind.is_none_or(|kind| comment.versions.iter().any(|version| version.kind == kind))
                && is_open.is_none_or(|is_open| is_open == comment.is_open())
        };
        let shown: Vec<Comment> = listed.iter().filter(passes).cloned().collect();
        let count = match (shown.len(), listed.len()) {
            (_, 0) => "No comments.".to_owned(),
            (shown, all) if shown == all => counted(all, "comment"),
            (shown, all) => format!("{shown} of {}", counted(all, "comment")),
        };
        let cards = shown.into_iter().map(|comment| card(list, comment)).collect_view();
        view! { {paragraph("muted", count)}{cards} }
    };
    view! {
        {takes_comments(explorer).then(|| form::new_comment(explorer))}
        {merge::notes(explorer)}
        {move || has_any.get().then(|| filter(explorer))}
        {move || list.deleted.get().map(|comment| undo(list, comment))}
        <section id="comments" aria-label="Comments" tabindex="-1">{passing(shown)}</section>
    }
    .into_any()
}

/// A chip that is down shows only its own kind or state.
fn filter(explorer: Explorer) -> AnyView {
    let filter = explorer.review.filter;
    let kinds = Kind::ALL.iter().map(|kind| {
        let is_on = move || filter.get().0 == Some(*kind);
        pressable(kind.word(), is_on, move || {
            filter.update(|(own, _)| *own = Some(*kind).filter(|kind| *own != Some(*kind)));
        })
    });
    let states = [("open", true), ("closed", false)].map(|(word, state)| {
        let is_on = move || filter.get().1 == Some(state);
        pressable(word, is_on, move || {
            filter.update(|(_, own)| *own = Some(state).filter(|state| *own != Some(*state)));
        })
    });
    let chips: Vec<AnyView> = kinds.chain(states).collect();
    view! { <div class="chips" role="group" aria-label="Show only">{span("muted", "Only")}{chips}</div> }
        .into_any()
}

impl List {
    /// Replaces every version of a comment; `None` deletes it.
    fn replace(self, id: &str, remark: Option<&Remark>) {
        self.deleted.set(None);
        self.explorer.report(keeping::change(self.explorer, &|comments| match remark {
            Some(remark) => comments.revise(id, remark.clone()),
            None => comments.delete(id),
        }));
    }

    fn action(self, text: &'static str, comment: &Comment, remark: Remark) -> AnyView {
        let id = comment.id.clone();
        button("link", text, move || self.replace(&id, Some(&remark)))
    }
}

fn undo(list: List, comment: Comment) -> AnyView {
    let undo = list.action("Bring it back", &comment, comment.joined());
    view! { <p class="deleted" role="status">"The comment is deleted. "{undo}</p> }.into_any()
}

fn card(list: List, comment: Comment) -> AnyView {
    let explorer = list.explorer;
    let (event, ie) = (comment.event, comment.ie);
    let place = match event {
        Some(event) => button("link", &comment.label, move || go_to(explorer, event, ie)),
        None => span("place", &comment.label),
    };
    let dispute = match comment.versions.len() {
        _ if comment.is_deleted => {
            "One person deleted this, and another changed it. It stays deleted unless you restore it."
        }
        1 => "",
        _ => "More than one person changed this. Every version is kept until you choose.",
    };
    let body = match explorer.review.editing.read().as_ref() == Some(&comment.id) {
        true => form::changed_comment(explorer, comment.clone()),
        false => {
            let versions = comment.versions.iter().map(|own| version(list, &comment, own));
            let actions = takes_comments(explorer).then(|| actions(list, &comment));
            view! { {versions.collect_view()}{actions} }.into_any()
        }
    };
    view! {
        <article class="comment" class:current=passing(move || event == Some(explorer.cursor.get()))>
            {place}
            {paragraph("caveat", comment.caveat.clone().unwrap_or_default())}
            {paragraph("caveat", dispute)}
            {body}
        </article>
    }
    .into_any()
}

fn version(list: List, comment: &Comment, remark: &Remark) -> AnyView {
    let kind = match remark.kind {
        Kind::Defect => "badge bad",
        Kind::Agreed => "badge good",
        _ => "badge unsure",
    };
    let state = match remark.closed {
        _ if comment.is_deleted => "deleted",
        true => "closed",
        false => "open",
    };
    let is_rival = comment.versions.len() > 1 && takes_comments(list.explorer);
    view! {
        <div class="version" class:closed=state != "open">
            <div class="controls">
                {span(kind, remark.kind.word())}
                {span("badge", state)}
                {span("muted", &remark.author)}
                {is_rival.then(|| list.action("Keep only this", comment, remark.clone()))}
            </div>
            {paragraph("words", &remark.text)}
        </div>
    }
    .into_any()
}

fn actions(list: List, comment: &Comment) -> AnyView {
    let mut joined = comment.joined();
    joined.closed ^= !comment.is_disputed();
    let first = match joined.closed {
        _ if comment.is_deleted => "Restore",
        _ if comment.is_disputed() => "Keep all the text",
        true => "Close",
        false => "Reopen",
    };
    let (edited, deleted) = (comment.clone(), comment.clone());
    let delete = move || {
        list.replace(&deleted.id, None);
        list.deleted.set(Some(deleted.clone()));
        browser::focus(".review .deleted button");
    };
    view! {
        <div class="comment-actions">
            {list.action(first, comment, joined)}
            {(!comment.is_deleted).then(|| button("link", "Edit", move || form::start_editing(list.explorer, &edited)))}
            {button("link", "Delete", delete)}
        </div>
    }
    .into_any()
}
