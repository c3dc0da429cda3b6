//! The frame around a tour or an exercise: its heading, and the way to the lesson's other parts.

use std::sync::Arc;

use handover_engine::Error;
use handover_engine::training::TOUR;
use leptos::prelude::*;

use super::{FIRST_SEED, Sitting, exercise, go, progress, tour};
use crate::reactive::passing;
use crate::sheets::Sheet;
use crate::state::Explorer;
use crate::widgets::{button, icon, icon_button, icons, paragraph, span};
use crate::{browser, location};

/// What a tour or an exercise puts in the frame.
pub struct Contents {
    pub heading: AnyView,
    pub body: AnyView,
    pub actions: AnyView,
}

pub fn dock(explorer: Explorer, sitting: Arc<Sitting>) -> AnyView {
    progress::follow_other_tabs(explorer);
    let Contents { heading, body, actions } = match &sitting.puzzle {
        None => tour::tour(explorer, &sitting),
        Some(Ok(_)) => exercise::exercise(explorer, &sitting),
        Some(Err(error)) => Contents {
            heading: "This exercise cannot be set".into_any(),
            body: mistake(error),
            actions: onwards(explorer, &sitting),
        },
    };
    let flow = sitting.lesson.flow.clone();
    let leave = move || {
        location::leave_mark();
        let step = untrack(|| explorer.current_step());
        explorer.report(explorer.open_flow(flow.clone()));
        _ = explorer.go_to(&step);
        browser::focus("#diagram");
    };
    let open = move |sheet| move || explorer.sheet.set(Some(sheet));
    view! {
        <section class="lesson" class:touring=sitting.part == TOUR aria-label="Lesson">
            <div class="lesson-head">
                <h2 id="lesson-title" tabindex="-1">{heading}</h2>
                {icon_button(icons::LEARN, "Learning path", open(Sheet::Learn))}
                {icon_button(icons::LINK, "Hand out", open(Sheet::HandOut))}
                {icon_button(icons::CLOSE, "Leave the lesson", leave)}
            </div>
            <div class="lesson-body" role="group" aria-labelledby="lesson-title" tabindex="0">{body}</div>
            <div class="lesson-foot">
                <nav class="chips" aria-label="Parts of the lesson">{parts(explorer, &sitting)}</nav>
                <div class="controls">{actions}</div>
            </div>
        </section>
    }
    .into_any()
}

/// A mistake of the trainer's, with its place in the flow file.
pub fn mistake(error: &Error) -> AnyView {
    paragraph("refusal", error.to_string())
}

fn parts(explorer: Explorer, sitting: &Sitting) -> Vec<AnyView> {
    let lesson = &sitting.lesson;
    let chip = |part: &str| {
        let number = lesson.exercises.iter().position(|own| own.id == part).map(|at| at + 1);
        let text = number.map_or("Tour".to_owned(), |number| number.to_string());
        let name =
            lesson.exercise(part).map_or(text.clone(), |own| format!("{text}: {}", own.title));
        let own = StoredValue::new((lesson.clone(), part.to_owned()));
        let is_done = Memo::new(move |_| {
            explorer.training.revision.track();
            own.with_value(|(lesson, part)| progress::load().of(lesson, part).done)
        });
        let title = name.clone();
        let open = move |_| {
            let (lesson, part) = own.get_value();
            go(explorer, &lesson, &part, FIRST_SEED);
        };
        view! {
            {(number == Some(1)).then(|| span("muted", "Exercises"))}
            <button
                class:done=is_done
                title=title
                aria-label=move || format!("{name}{}", if is_done.get() { ", done" } else { "" })
                aria-current=(part == sitting.part).then_some("step")
                on:click=open
            >
                {text}{passing(move || is_done.get().then(|| icon(icons::TICK)))}
            </button>
        }
        .into_any()
    };
    lesson.parts().map(chip).collect()
}

/// What follows this part: the next one, or the learning path.
pub fn what_follows(sitting: &Sitting) -> &'static str {
    match next_part(sitting) {
        Some(_) if sitting.part == TOUR => "To the exercises",
        Some(_) => "Next exercise",
        None => "Finish",
    }
}

fn next_part(sitting: &Sitting) -> Option<&str> {
    sitting.lesson.parts().skip_while(|part| *part != sitting.part).nth(1)
}

pub fn go_on(explorer: Explorer, sitting: &Sitting) {
    match next_part(sitting) {
        Some(part) => go(explorer, &sitting.lesson, part, FIRST_SEED),
        None => explorer.sheet.set(Some(Sheet::Learn)),
    }
}

pub fn onwards(explorer: Explorer, sitting: &Arc<Sitting>) -> AnyView {
    let own = sitting.clone();
    button("primary small onwards", what_follows(sitting), move || go_on(explorer, &own))
}
