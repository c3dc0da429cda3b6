//! An exercise: its question, hints, and the feedback on an answer.

use std::sync::Arc;

use handover_engine::scenario::Changes;
use handover_engine::training::{Answer, Feedback, Kind, Link, Puzzle, Record};
use handover_engine::{Error, WhatIf};
use leptos::prelude::*;

use super::dock::{Contents, onwards};
use super::{Sitting, answers, go, progress};
use crate::glossary::{prose, terms};
use crate::panel::{self, Tab};
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{button, counted, paragraph, refusal, span};
use crate::{browser, location};

/// The Steps tab has them all.
const MAX_SYMPTOMS: usize = 2;

/// The learner's work on one exercise.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub explorer: Explorer,
    sitting: StoredValue<Arc<Sitting>>,
    hints_taken: RwSignal<usize>,
    /// With whether the learner asked to be shown the answer.
    feedback: RwSignal<Option<(Feedback, bool)>>,
    /// Why an answer could not be judged.
    problem: RwSignal<Option<String>>,
}

impl Attempt {
    fn note(self, change: &dyn Fn(&mut Record)) {
        let sitting = self.sitting.get_value();
        progress::note(self.explorer, &sitting.lesson, &sitting.part, change);
    }

    pub fn submit(self, answer: Answer) {
        self.judge(&|puzzle| puzzle.judge(&answer), false);
    }

    pub fn refuse(self, problem: &str) {
        self.problem.set(Some(problem.to_owned()));
        browser::scroll_to(".lesson .refusal");
    }

    fn judge(self, judge: &dyn Fn(&Puzzle) -> Result<Feedback, Error>, is_shown: bool) {
        let sitting = self.sitting.get_value();
        let Some(judged) = sitting.puzzle().map(judge) else { return };
        self.problem.set(judged.as_ref().err().map(Error::to_string));
        let Ok(feedback) = judged else { return };
        self.note(&|record| match (feedback.is_right, is_shown) {
            (true, true) => record.shown = true,
            (true, false) => record.done = true,
            (false, _) => record.wrong = record.wrong.saturating_add(1),
        });
        if feedback.is_right {
            self.reveal(&sitting, &feedback);
        }
        self.feedback.set(Some((feedback, is_shown)));
        browser::scroll_to(".lesson .judgement");
    }

    /// From here on it is the flow with ordinary edits, the fault among them.
    fn reveal(self, sitting: &Sitting, feedback: &Feedback) {
        let explorer = self.explorer;
        let was_predicting = untrack(|| explorer.training.is_predicting());
        explorer.training.unanswered.set(None);
        explorer.flow.set(Some(sitting.lesson.flow.clone()));
        explorer.report(explorer.impose(Changes::of(&feedback.run)));
        let point = if was_predicting { feedback.chain.last() } else { feedback.chain.first() };
        if let Some(link) = point.filter(|link| link.event != explorer.cursor.get_untracked()) {
            explorer.select(link.event);
        }
        if feedback.ie.is_some() {
            explorer.picked_ie.set(feedback.ie);
        }
        explorer.tab.set(Tab::Message);
        browser::focus(".lesson .onwards");
    }

    fn take_hint(self, count: usize) {
        let taken = count.min(self.hints_taken.get_untracked() + 1);
        self.hints_taken.set(taken);
        self.note(&|record| record.hints = record.hints.max(taken as u32));
        browser::scroll_to(".lesson .hint:not(:has(+ .hint))");
    }
}

pub fn exercise(explorer: Explorer, sitting: &Arc<Sitting>) -> Contents {
    let Some((exercise, puzzle)) =
        sitting.lesson.exercise(&sitting.part).ok().zip(sitting.puzzle())
    else {
        return Contents { heading: ().into_any(), body: ().into_any(), actions: ().into_any() };
    };
    let attempt = Attempt {
        explorer,
        sitting: StoredValue::new(sitting.clone()),
        hints_taken: RwSignal::new(0),
        feedback: RwSignal::new(None),
        problem: RwSignal::new(None),
    };
    let is_open =
        Memo::new(move |_| !attempt.feedback.read().as_ref().is_some_and(|f| f.0.is_right));
    let (form, check) = answers::form(attempt, exercise.kind, puzzle);
    let (hints, explanation) = (puzzle.hints.clone(), exercise.explanation.clone());
    let hint_count = hints.len();
    let hints = move || {
        let taken = hints.iter().take(if is_open.get() { attempt.hints_taken.get() } else { 0 });
        taken.map(|hint| prose("hint", hint)).collect_view()
    };
    let judgement = move || {
        let (feedback, is_shown) = attempt.feedback.get()?;
        let explanation = feedback.is_right.then(|| prose("lesson-text", &explanation));
        let symptoms = feedback.symptoms.iter().take(MAX_SYMPTOMS);
        let symptoms = symptoms.map(|symptom| paragraph("problem", symptom)).collect_view();
        Some(view! { {judgement(&feedback, is_shown)}{explanation}{symptoms} })
    };
    // The chain takes the form's place once that is done with.
    let causes = move |is_right: bool| {
        move || {
            let (feedback, _) = attempt.feedback.get().filter(|own| own.0.is_right == is_right)?;
            Some(causes(explorer, &feedback))
        }
    };
    let body = view! {
        <div>
            {prose("lesson-text", &exercise.text)}
            {given(&puzzle.given)}
            <div class:gone=move || !is_open.get()>{prose("question", &puzzle.question)}</div>
            <div class="lesson-said" role="status">{hints}{judgement}</div>
            {causes(false)}
        </div>
        <div>
            <div class="answer" class:gone=move || !is_open.get()>{form}{refusal(attempt.problem)}</div>
            {causes(true)}
        </div>
    };
    let no_hint_left = move || (attempt.hints_taken.get() >= hint_count).to_string();
    let show = move || attempt.judge(&|puzzle| puzzle.judge(&puzzle.solution()?), true);
    let (lesson, part) = (sitting.lesson.clone(), sitting.part.clone());
    let (again, seed) = match puzzle.varies {
        true => ("Another fault", sitting.seed.wrapping_add(1).max(1)),
        false => ("Try again", sitting.seed),
    };
    let actions = view! {
        <div class="controls" class:gone=move || !is_open.get()>
            <button class="plain small" aria-disabled=no_hint_left on:click=move |_| attempt.take_hint(hint_count)>"Hint"</button>
            {button("plain small", "Show answer", show)}
            {check}
        </div>
        <div class="controls" class:gone=is_open>
            {button("plain small", again, move || go(explorer, &lesson, &part, seed))}
            {onwards(explorer, sitting)}
        </div>
    };
    let kind = match exercise.kind {
        Kind::Predict => "Predict",
        Kind::Repair => "Repair",
        _ => "Find the fault",
    };
    Contents {
        heading: view! { {span("lesson-kind", kind)}" "{exercise.title.clone()} }.into_any(),
        body: body.into_any(),
        actions: actions.into_any(),
    }
}

fn given(what_if: &WhatIf) -> AnyView {
    let parameters = what_if.parameters.iter().map(|(name, value)| format!("{name} = {value}"));
    let changes: Vec<String> = parameters.chain(what_if.edits.iter().map(panel::spelt)).collect();
    (!changes.is_empty())
        .then(|| paragraph("given", format!("What if: {}", changes.join("; "))))
        .into_any()
}

fn judgement(feedback: &Feedback, is_shown: bool) -> AnyView {
    let (class, word) = match (feedback.is_right, is_shown) {
        (true, false) => ("judgement right", "Right."),
        (true, true) => ("judgement", "The answer."),
        (false, _) => ("judgement wrong", "Not yet."),
    };
    view! { <p class=class><strong>{word}</strong>" "{terms(&feedback.text)}</p> }.into_any()
}

fn causes(explorer: Explorer, feedback: &Feedback) -> AnyView {
    // Further edits make another run, in which the events have other places.
    let edits = feedback.run.edits.clone();
    let is_other_run = Memo::new(move |_| explorer.changes.read().what_if().edits != edits);
    let link = |Link { event, name, route, reasons, skipped, .. }: &Link| {
        let event = *event;
        let go = move |_| {
            location::leave_mark();
            explorer.select(event);
        };
        let reasons = reasons.iter().map(|reason| {
            view! { <p class="reason">{terms(&reason.text)}" "{span("clause", reason.clause)}</p> }
        });
        let later = (*skipped > 0).then(|| format!(", {} later", counted(skipped + 1, "event")));
        view! {
            <li>
                <button class="event-link" disabled=passing(move || is_other_run.get()) on:click=go>
                    <strong>{name.clone()}</strong>" "{span("muted", route.clone() + &later.unwrap_or_default())}
                </button>
                {reasons.collect_view()}
            </li>
        }
    };
    let chain = (!feedback.chain.is_empty()).then(|| {
        view! { <ol class="causes" aria-label="Chain of causes">{feedback.chain.iter().map(link).collect_view()}</ol> }
    });
    chain.into_any()
}
