//! Lessons: the learning path, and a tour or an exercise under the diagram.
//!
//! An exercise hides nothing in the views. While it is unanswered its puzzle makes the runs, and
//! what must not be seen is not in their traces.

mod answers;
mod dock;
mod exercise;
mod hand_out;
mod path;
mod progress;
mod tour;

pub use hand_out::hand_out;
pub use path::path;

use std::sync::Arc;

use handover_engine::scenario::{Changes, Switched};
use handover_engine::training::{ALL, Kind, Lesson, Puzzle, TOUR};
use handover_engine::{Error, Flow, Scenario, Trace, WhatIf};
use leptos::prelude::*;

use crate::panel::Tab;
use crate::state::Explorer;
use crate::widgets::button;
use crate::{browser, later, location};

/// The options of the URL that name a place in a lesson.
pub const OPTIONS: [&str; 3] = ["lesson", "seed", "stop"];
const FIRST_SEED: u32 = 1;

#[derive(Clone, Copy, Default)]
pub struct Training {
    sitting: RwSignal<Option<Arc<Sitting>>>,
    /// The kind of the exercise that is waiting for its answer.
    unanswered: RwSignal<Option<Kind>>,
    /// The tour's current stop.
    stop: RwSignal<usize>,
    /// Changes whenever the stored progress does.
    revision: RwSignal<()>,
}

/// One part of a lesson, as it was opened.
struct Sitting {
    lesson: Arc<Lesson>,
    part: String,
    seed: u32,
    /// `None` on a tour.
    puzzle: Option<Result<Puzzle, Error>>,
}

impl Training {
    /// Reads whether there is something that the learner must not see yet, and follows it.
    pub fn has_secret(self) -> bool {
        self.unanswered.read().is_some()
    }

    /// Reads whether the run is cut short for a prediction, and follows it.
    pub fn is_predicting(self) -> bool {
        self.unanswered.get() == Some(Kind::Predict)
    }

    /// For a link: without the changes of a stop or of an answer, which the lesson makes by itself.
    pub fn learners_own(self, mut scenario: Scenario) -> Scenario {
        if self.sitting.read().is_some() && !self.has_secret() {
            scenario.changes = Changes::default();
        }
        scenario
    }

    /// The run as the learner may see it, if there is a secret.
    pub fn run(self, what_if: &WhatIf) -> Option<Result<Trace, Error>> {
        let sitting = self.unanswered.get_untracked().and(self.sitting.get_untracked())?;
        later::now(|| Some(sitting.puzzle()?.run(&what_if.edits)))?
    }

    /// Whether a lesson was open.
    pub fn close(self) -> bool {
        let was_open = self.sitting.read_untracked().is_some();
        if was_open {
            self.sitting.set(None);
            self.unanswered.set(None);
            self.stop.set(0);
        }
        was_open
    }

    /// Reads the [`OPTIONS`] that name the open part, as a URL's query, and follows them.
    pub fn part_query(self) -> String {
        match self.sitting.get().as_deref() {
            None => String::new(),
            Some(Sitting { part, seed: FIRST_SEED, .. }) => format!("lesson={part}"),
            Some(Sitting { part, seed, .. }) => format!("lesson={part}&seed={seed}"),
        }
    }

    /// The same, with the tour's stop.
    pub fn query(self) -> String {
        match self.stop.get() {
            0 => self.part_query(),
            stop => format!("{}&stop={}", self.part_query(), stop + 1),
        }
    }

    /// Turns to the next stop of a tour, or the one before.
    pub fn turn(self, by: isize) {
        let sitting = self.sitting.get_untracked().filter(|sitting| sitting.part == TOUR);
        let stop = self.stop.get_untracked().checked_add_signed(by);
        if let Some((sitting, stop)) = sitting.zip(stop)
            && stop < sitting.lesson.tour.len()
        {
            self.stop.set(stop);
        }
    }
}

impl Sitting {
    fn puzzle(&self) -> Option<&Puzzle> {
        self.puzzle.as_ref()?.as_ref().ok()
    }
}

/// The open tour or exercise, if there is one.
pub fn dock(explorer: Explorer) -> AnyView {
    let sitting = explorer.training.sitting;
    let draw = move |sitting| later::view(move || dock::dock(explorer, sitting));
    view! { <For each=move || sitting.get() key=|sitting| Arc::as_ptr(sitting) as usize children=draw /> }
        .into_any()
}

/// A newcomer's way into the lesson of the flow that is shown. It follows whether there is one.
pub fn invitation(explorer: Explorer) -> Option<AnyView> {
    let begin = move || {
        later::run(explorer, move || match shown_lesson(explorer) {
            Ok(lesson) => go(explorer, &lesson, lesson.parts().next().unwrap_or(TOUR), FIRST_SEED),
            Err(problem) => explorer.notice.set(Some(problem)),
        });
    };
    let is_wanted = explorer.flow.get()?.has_lesson() && explorer.training.sitting.read().is_none();
    is_wanted.then(|| button("plain learn", "New to this flow? Start its lesson", begin))
}

/// Opens what the [`OPTIONS`] name in the flow that is shown. With `has_edits`, that flow's edits
/// are the learner's own from before a reload.
pub fn follow_link(
    explorer: Explorer,
    [part, seed, stop]: [Option<String>; 3],
    has_edits: bool,
) -> Result<(), String> {
    let number = |name: &str, text: Option<String>| {
        let text = text.unwrap_or_else(|| "1".to_owned());
        let number = text.parse::<u32>().ok().filter(|number| *number > 0);
        number.ok_or(format!("the option {name} takes a whole number from 1, not {text}"))
    };
    let (seed, stop) = (number("seed", seed)?, number("stop", stop)? as usize - 1);
    let lesson = shown_lesson(explorer)?;
    let part = part.filter(|part| part != ALL).unwrap_or_else(|| first_to_do(&lesson));
    if lesson.parts().all(|known| known != part) {
        lesson.exercise(&part).map_err(|error| error.to_string())?;
    }
    let sitting = explorer.training.sitting.get_untracked();
    if sitting.is_none_or(|open| open.part != part || open.seed != seed) {
        let own = has_edits.then(|| std::mem::take(&mut *explorer.changes.write()));
        open(explorer, &lesson, &part, seed, own.unwrap_or_default().edits);
    }
    if part == TOUR && stop >= lesson.tour.len() {
        return Err(format!("this tour has no stop {}", stop + 1));
    }
    explorer.training.stop.set(if part == TOUR { stop } else { 0 });
    Ok(())
}

fn shown_lesson(explorer: Explorer) -> Result<Arc<Lesson>, String> {
    if let Some(sitting) = explorer.training.sitting.get_untracked() {
        return Ok(sitting.lesson.clone());
    }
    let lesson = explorer.flow.get_untracked().map(Lesson::of).transpose();
    let lesson = lesson.map_err(|error| error.to_string())?.flatten();
    lesson.map(Arc::new).ok_or_else(|| "this flow has no lesson".to_owned())
}

fn first_to_do(lesson: &Lesson) -> String {
    let progress = progress::load();
    let undone = lesson.parts().find(|part| !progress.of(lesson, part).done);
    undone.or(lesson.parts().next()).unwrap_or(TOUR).to_owned()
}

fn resume(explorer: Explorer, lesson: &Arc<Lesson>) {
    go(explorer, lesson, &first_to_do(lesson), FIRST_SEED);
}

/// Opens a part at the learner's wish: Back returns from it, and the keyboard is in it.
fn go(explorer: Explorer, lesson: &Arc<Lesson>, part: &str, seed: u32) {
    location::leave_mark();
    explorer.sheet.set(None);
    open(explorer, lesson, part, seed, Vec::new());
    browser::focus("#lesson-title");
}

fn open(explorer: Explorer, lesson: &Arc<Lesson>, part: &str, seed: u32, edits: Vec<Switched>) {
    let puzzle = (part != TOUR).then(|| lesson.pose(part, seed));
    let sitting = Arc::new(Sitting { lesson: lesson.clone(), part: part.to_owned(), seed, puzzle });
    let (trace, flow) = match sitting.puzzle() {
        Some(puzzle) => (puzzle.run(&[]), without_spoilers(&lesson.flow)),
        None => (lesson.flow.run(&WhatIf::default()), lesson.flow.clone()),
    };
    match trace {
        Ok(trace) => explorer.show(trace, Some(flow)),
        Err(error) => return explorer.report(Err(error)),
    }
    let training = explorer.training;
    let kind = sitting.puzzle().and(lesson.exercise(part).ok()).map(|exercise| exercise.kind);
    training.unanswered.set(kind);
    training.sitting.set(Some(sitting.clone()));
    explorer.query.set(String::new());
    explorer.tab.set(Tab::Message);
    let Some(puzzle) = sitting.puzzle() else { return };
    explorer.select(puzzle.start);
    if kind != Some(Kind::Predict) {
        explorer.open_tab(Tab::Message);
        if !edits.is_empty() {
            let mut changes = Changes::default();
            changes.edits = edits;
            explorer.report(explorer.impose(changes));
        }
    }
}

/// Its summary and its presets tell what happens, and what can go wrong.
fn without_spoilers(flow: &Flow) -> Arc<Flow> {
    let mut flow = flow.clone();
    flow.summary.clear();
    flow.presets.clear();
    Arc::new(flow)
}
