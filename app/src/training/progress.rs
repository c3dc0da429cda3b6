//! Keeping progress in the browser.
//!
//! The storage is read before each write, so two tabs add to one record. It holds two copies, and
//! text that cannot be read is set aside before it is written over. Where storage is refused,
//! progress lasts as long as the page.

use std::cell::RefCell;

use gloo::events::EventListener;
use handover_engine::training::{Lesson, Progress, Record};
use leptos::prelude::*;

use crate::browser;
use crate::sheets::copyable;
use crate::state::Explorer;
use crate::widgets::{button, paragraph, refusal};
use crate::{files, reactive};

const COPIES: [&str; 2] = ["progress", "progress-copy"];
const UNREAD: &str = "progress-unread";
const FILE_NAME: &str = "handover-progress.json";

thread_local! {
    static UNSTORED: RefCell<Option<Progress>> = const { RefCell::new(None) };
}

fn copies() -> impl Iterator<Item = String> {
    COPIES.into_iter().filter_map(browser::stored)
}

pub fn load() -> Progress {
    let mut progress = UNSTORED.with_borrow(Clone::clone).unwrap_or_default();
    copies().filter_map(|text| Progress::from_file(&text).ok()).for_each(|own| progress.merge(own));
    progress
}

/// All that was ever stored and could not be read.
fn unread() -> String {
    let mut unread = browser::stored(UNREAD).unwrap_or_default();
    for text in copies().filter(|text| Progress::from_file(text).is_err()) {
        if !unread.contains(&text) {
            unread += &(text + "\n");
        }
    }
    unread
}

fn store(explorer: Explorer, progress: Progress) {
    let (unread, text) = (unread(), progress.to_file());
    let is_safe = unread.is_empty() || browser::store(UNREAD, &unread);
    let is_stored = is_safe && COPIES.iter().all(|key| browser::store(key, &text));
    UNSTORED.set((!is_stored).then_some(progress));
    explorer.training.revision.notify();
}

pub fn note(explorer: Explorer, lesson: &Lesson, part: &str, change: &dyn Fn(&mut Record)) {
    let mut progress = load();
    change(progress.record(lesson, part));
    store(explorer, progress);
}

/// For as long as the view that calls it.
pub fn follow_other_tabs(explorer: Explorer) {
    let revision = explorer.training.revision;
    StoredValue::new_local(EventListener::new(&window(), "storage", move |_| revision.notify()));
}

/// Export, import and starting afresh.
pub fn controls(explorer: Explorer) -> AnyView {
    let revision = explorer.training.revision;
    let text = Memo::new(move |_| {
        revision.track();
        load().to_file()
    });
    let (problem, status) = (RwSignal::new(None), RwSignal::new(""));
    let import = move |text: String| {
        status.set("");
        let mut progress = Progress::from_file(&text)?;
        progress.merge(load());
        store(explorer, progress);
        status.set("Added to your progress.");
        Ok(())
    };
    let is_asking = RwSignal::new(false);
    let forget = move |_| {
        if is_asking.get_untracked() {
            store(explorer, Progress::default());
            status.set("Your progress is forgotten.");
        }
        is_asking.update(|is_asking| *is_asking = !*is_asking);
    };
    let warnings = move || {
        revision.track();
        let is_refused = UNSTORED.with_borrow(Option::is_some) || !browser::has_storage();
        let refused = "This browser keeps no progress for this page. Export it before you leave.";
        view! { {is_refused.then(|| paragraph("given", refused))}{set_aside(unread())} }
    };
    let keep =
        move || is_asking.get().then(|| button("plain", "Keep it", move || is_asking.set(false)));
    view! {
        <section class="keeping">
            <h3>"Your progress"</h3>
            {reactive::passing(warnings)}
            <div class="controls">
                {files::save("Export", || FILE_NAME.to_owned(), move || text.get().into_bytes())}
                {files::open_text("Import…", ".json", problem, import)}
                <button class="plain" on:click=forget>
                    {move || if is_asking.get() { "Yes, forget it all" } else { "Start afresh…" }}
                </button>
                {keep}
                <span class="muted" role="status">{status}</span>
            </div>
            {refusal(problem)}
            <details class="offer">
                <summary>"If nothing downloads, copy it as text"</summary>
                {copyable(text.into(), None)}
            </details>
        </section>
    }
    .into_any()
}

fn set_aside(unread: String) -> Option<AnyView> {
    let told = "Some stored progress could not be read. It is set aside, and the rest is shown.";
    let name = || "handover-progress-unread.txt".to_owned();
    (!unread.is_empty()).then(|| {
        let save =
            files::save("Save what was set aside", name, move || unread.clone().into_bytes());
        view! { <div class="controls">{paragraph("given", told)}{save}</div> }.into_any()
    })
}
