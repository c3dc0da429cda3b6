//! Keeping comments: in memory, in the browser's storage, and as marks on the diagram.
//!
//! Whatever comes from storage or a link is merged with what is here, and never replaces it. So a
//! second tab, an old link and the Back button lose nothing and bring back nothing deleted.

use std::collections::BTreeMap;

use handover_engine::Error;
use handover_engine::comments::{Comments, Review};
use leptos::prelude::*;

use super::takes_comments;
use crate::state::Explorer;
use crate::{browser, later};

fn key(subject: &str) -> String {
    format!("comments.{subject}")
}

pub fn follow(explorer: Explorer) {
    let review = explorer.review;
    Effect::new(move || {
        let subject = review.subject.get().filter(|_| takes_comments(explorer));
        review.editing.set(None);
        if let Some(subject) = subject.filter(|subject| browser::stored(&key(subject)).is_some()) {
            later::run(explorer, move || keep(explorer, &subject, None));
        }
    });
    Effect::new(move || {
        // A mark could give away the answer to an exercise.
        let comments =
            if explorer.training.has_secret() { Comments::default() } else { review.comments() };
        let trace = explorer.trace.get();
        if comments.is_empty() && review.listed.read_untracked().is_empty() {
            return;
        }
        let listed = later::now(|| comments.on(&trace)).unwrap_or_default();
        let mut marks = BTreeMap::new();
        for event in listed.iter().filter(|own| !own.is_deleted).filter_map(|own| own.event) {
            *marks.entry(event).or_default() += 1;
        }
        explorer.overlay.comments.set(marks);
        review.listed.set(listed);
    });
}

/// Merges what the browser holds into `comments`, or into those in memory, and stores the result.
fn keep(explorer: Explorer, subject: &str, comments: Option<Comments>) {
    let review = explorer.review;
    let in_memory = || review.by_subject.read_untracked().get(subject).cloned();
    let mut own = Review::new(subject, comments.or_else(in_memory).unwrap_or_default());
    // What this release cannot read, or cannot take in, is not written over.
    let is_merged = browser::stored(&key(subject)).is_none_or(|text| {
        Review::read(&text).and_then(|stored| own.comments.merge(&stored.comments)).is_ok()
    });
    review.is_stored.set(is_merged && browser::store(&key(subject), &own.to_file()));
    review.by_subject.write().insert(subject.to_owned(), own.comments);
}

/// Changes the comments on what is shown. A refusal leaves them as they were.
pub fn change(
    explorer: Explorer,
    change: &dyn Fn(&mut Comments) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut comments = untrack(|| explorer.review.comments());
    change(&mut comments)?;
    if let Some(subject) = explorer.review.subject.get_untracked() {
        keep(explorer, &subject, Some(comments));
    }
    Ok(())
}

/// Drops them from this browser without marking them deleted, so a file can bring them back.
pub fn forget(explorer: Explorer) {
    if let Some(subject) = explorer.review.subject.get_untracked() {
        browser::forget(&key(&subject));
        explorer.review.by_subject.write().remove(&subject);
        explorer.review.merged.set(Vec::new());
    }
}

impl Explorer {
    /// Takes in the comments of a scenario that has just been opened.
    pub fn open_comments(self, comments: Comments) -> Result<(), String> {
        let Some(subject) = self.review.subject.get_untracked() else { return Ok(()) };
        self.review.merged.set(Vec::new());
        if !takes_comments(self) {
            self.review.by_subject.write().insert(subject, comments);
        } else if !comments.is_empty() {
            let merged = later::now(|| change(self, &|own| own.merge(&comments)));
            merged.ok_or("the page has not finished loading")?.map_err(|error| error.cause)?;
            if untrack(|| self.review.comments()) != comments {
                let note =
                    "The comments that you opened are merged with those that this browser had.";
                self.review.merged.set(vec![note.to_owned()]);
            }
        }
        Ok(())
    }
}
