//! The learning path: every lesson from easy to hard, and how far the learner has come.

use std::sync::Arc;

use handover_engine::training::{Lesson, Level, Progress};
use leptos::prelude::*;

use super::{dock, progress, resume, shown_lesson};
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{button, icon, icons, paragraph, section, span};

const INTRODUCTION: &str = "Each lesson is a guided tour of one handover, then exercises on the running \
    network: predict a message, repair a run, find a hidden fault.";
const LEVELS: [(Level, &str); 3] =
    [(Level::Basic, "Basic"), (Level::Intermediate, "Intermediate"), (Level::Advanced, "Advanced")];

pub fn path(explorer: Explorer) -> AnyView {
    let lessons: Vec<Arc<Lesson>> = match Lesson::path() {
        Ok(lessons) => lessons.into_iter().map(Arc::new).collect(),
        Err(error) => return dock::mistake(&error),
    };
    progress::follow_other_tabs(explorer);
    let own = shown_lesson(explorer).ok().filter(|lesson| !lesson.flow.is_built_in());
    let cards = move || {
        explorer.training.revision.track();
        cards(explorer, own.as_ref(), &lessons, &progress::load())
    };
    view! { {passing(cards)}{progress::controls(explorer)} }.into_any()
}

fn parts_done(lesson: &Lesson, progress: &Progress) -> Vec<bool> {
    lesson.parts().map(|part| progress.of(lesson, part).done).collect()
}

fn cards(
    explorer: Explorer,
    own: Option<&Arc<Lesson>>,
    lessons: &[Arc<Lesson>],
    progress: &Progress,
) -> AnyView {
    let is_done = |lesson: &&Arc<Lesson>| !parts_done(lesson, progress).contains(&false);
    let has_begun =
        own.into_iter().chain(lessons).any(|lesson| parts_done(lesson, progress).contains(&true));
    let next = own.into_iter().chain(lessons).find(|lesson| !is_done(lesson));
    let start = next.cloned().map(|lesson| {
        let verb = if has_begun { "Continue" } else { "Start" };
        let text = format!("{verb}: {}", lesson.flow.title);
        button("primary", text, move || resume(explorer, &lesson))
    });
    let count =
        format!("{} of {} lessons done", lessons.iter().filter(is_done).count(), lessons.len());
    let card = |lesson: &Arc<Lesson>, number: Option<usize>| {
        let is_next = next.is_some_and(|next| Arc::ptr_eq(next, lesson));
        card(explorer, lesson, number, &parts_done(lesson, progress), is_next)
    };
    let levels = LEVELS.map(|(level, title)| {
        let numbered = lessons.iter().zip(1..).filter(|(lesson, _)| lesson.level == level);
        section(title, numbered.map(|(lesson, number)| card(lesson, Some(number))).collect())
    });
    view! {
        <div class="path-head">{paragraph("", INTRODUCTION)}{span("muted", count)}{start}</div>
        <div class="flows path">
            {section("In the open flow file", own.map(|own| card(own, None)).into_iter().collect())}
            {levels.into_iter().collect_view()}
        </div>
    }
    .into_any()
}

fn card(
    explorer: Explorer,
    lesson: &Arc<Lesson>,
    number: Option<usize>,
    parts: &[bool],
    is_next: bool,
) -> AnyView {
    let done = parts.iter().filter(|is_done| **is_done).count();
    let mark = match done == parts.len() {
        true => icon(icons::TICK),
        false => number.map_or_else(|| icon(icons::LEARN), |number| number.to_string().into_any()),
    };
    let notches = parts.iter().map(|is_done| view! { <i class:done=*is_done /> });
    let own = lesson.clone();
    view! {
        <button class="card" aria-current=is_next.to_string() on:click=move |_| resume(explorer, &own)>
            <span class="path-number" class:done=done == parts.len()>{mark}</span>
            <strong>{lesson.flow.title.clone()}</strong>
            {span("muted", &lesson.goal)}
            <span class="notches">{notches.collect_view()}{span("clause", format!("{done} of {} done", parts.len()))}</span>
        </button>
    }
    .into_any()
}
