//! A flow as a lesson: a guided tour, and exercises whose answers come from running it.
//!
//! ```no_run
//! use handover_engine::training::Lesson;
//!
//! for lesson in Lesson::path()? {
//!     for exercise in &lesson.exercises {
//!         let puzzle = lesson.pose(&exercise.id, 1)?;
//!         assert!(puzzle.judge(&puzzle.solution()?)?.is_right);
//!     }
//! }
//! # Ok::<(), handover_engine::Error>(())
//! ```

mod chain;
mod fault;
mod mutation;
mod place;
mod predict;
mod progress;
mod puzzle;
mod site;
mod spec;
mod symptoms;
mod tour;

pub use chain::Link;
pub use progress::{Progress, Record};
pub use puzzle::{Answer, Feedback, Puzzle};
pub use tour::{Sight, Stop};

use std::sync::{Arc, OnceLock};

use serde::Deserialize;

use crate::error::{Error, Position};
use crate::flow::{Flow, WhatIf};
use crate::trace::Trace;
use spec::Task;

/// What stands for the tour where an exercise's id would: in a link, and in [`Progress`].
pub const TOUR: &str = "tour";
/// What stands for the whole lesson in a link.
pub const ALL: &str = "all";

#[derive(Debug)]
#[non_exhaustive]
pub struct Lesson {
    pub flow: Arc<Flow>,
    pub level: Level,
    /// What it teaches.
    pub goal: String,
    pub tour: Vec<Stop>,
    pub exercises: Vec<Exercise>,
    order: u32,
    /// The run of the flow as it comes, which most stops and exercises start from.
    plain: OnceLock<Arc<Trace>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Level {
    #[default]
    Basic,
    Intermediate,
    Advanced,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Exercise {
    pub id: String,
    pub kind: Kind,
    pub title: String,
    /// The situation.
    pub text: String,
    /// For when it has been answered.
    pub explanation: String,
    hints: Vec<String>,
    task: Task,
    position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// Say which message a node sends next, and to whom.
    Predict,
    /// Edit a broken run until it works.
    Repair,
    /// Name a hidden edit from its symptoms, or repair it.
    Find,
}

impl Level {
    pub fn word(self) -> &'static str {
        match self {
            Level::Basic => "basic",
            Level::Intermediate => "intermediate",
            Level::Advanced => "advanced",
        }
    }
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Kind::Predict => "predict",
            Kind::Repair => "repair",
            Kind::Find => "find",
        }
    }
}

impl Lesson {
    /// Reads a flow's lesson, if it has one. Nothing is run: see [`Lesson::check`].
    pub fn of(flow: Arc<Flow>) -> Result<Option<Lesson>, Error> {
        flow.lesson.as_ref().map(|yaml| spec::read(yaml, &flow)).transpose()
    }

    /// The lessons of the built-in flows, from easy to hard.
    pub fn path() -> Result<Vec<Lesson>, Error> {
        let mut lessons = Vec::new();
        for flow in Flow::all()? {
            let Some(lesson) = Lesson::of(Arc::new(flow))? else { continue };
            let rank = |lesson: &Lesson| (lesson.level, lesson.order);
            lessons.insert(lessons.partition_point(|other| rank(other) <= rank(&lesson)), lesson);
        }
        Ok(lessons)
    }

    /// [`TOUR`] if it has one, then the ids of its exercises.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        let exercises = self.exercises.iter().map(|exercise| exercise.id.as_str());
        (!self.tour.is_empty()).then_some(TOUR).into_iter().chain(exercises)
    }

    pub fn exercise(&self, id: &str) -> Result<&Exercise, Error> {
        let unknown = || Error::unknown("exercise", id, self.parts());
        self.exercises.iter().find(|exercise| exercise.id == id).ok_or_else(unknown)
    }

    /// Sets an exercise. The seed chooses the fault of a [`Kind::Find`]: 1 is the first in its list.
    pub fn pose(&self, id: &str, seed: u32) -> Result<Puzzle, Error> {
        let exercise = self.exercise(id)?;
        let puzzle = match &exercise.task {
            Task::Predict(task) => predict::pose(self, task),
            Task::Mend(task) => fault::pose(self, task, exercise.kind, seed),
        };
        let mut puzzle = puzzle.map_err(|error| error.at(exercise.position))?;
        puzzle.hints = [exercise.hints.clone(), puzzle.hints].concat();
        Ok(puzzle)
    }

    /// Finds each stop in its run and solves each exercise, with each of its faults.
    pub fn check(&self) -> Vec<Error> {
        let stops = self.tour.iter().map(|stop| {
            let trace = self.run(&stop.what_if)?;
            stop.find(&trace).map(drop)
        });
        let exercises = self.exercises.iter().flat_map(|exercise| {
            (1..=exercise.task.variants()).map(|seed| {
                let solution = self.pose(&exercise.id, seed)?.solution();
                solution.map(drop).map_err(|error| error.at(exercise.position))
            })
        });
        let mut errors: Vec<Error> = stops.chain(exercises).filter_map(Result::err).collect();
        errors.dedup();
        errors
    }

    fn run(&self, what_if: &WhatIf) -> Result<Arc<Trace>, Error> {
        let is_plain = *what_if == WhatIf::default();
        if let Some(trace) = self.plain.get().filter(|_| is_plain) {
            return Ok(trace.clone());
        }
        let trace = Arc::new(self.flow.run(what_if)?);
        Ok(if is_plain { self.plain.get_or_init(|| trace).clone() } else { trace })
    }
}
