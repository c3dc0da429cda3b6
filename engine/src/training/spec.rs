//! The `lesson` of a flow file, and the mistakes in it that need no run to show.
//! docs/training.md is its manual.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use serde::Deserialize;

use super::place::Place;
use super::{ALL, Exercise, Kind, Lesson, Level, Stop, TOUR};
use crate::edit::{Action, Edit};
use crate::error::{Error, Position};
use crate::flow::{Flow, Located, WhatIf, Yaml, kinds_named};
use crate::sim::NodeId;
use crate::trace::Trace;

/// Checking a lesson runs the flow a few times for each exercise and fault.
const MAX_STOPS: usize = 100;
const MAX_EXERCISES: usize = 50;
const MAX_ITEMS: usize = 20;

type Text = Located<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonSpec {
    #[serde(default)]
    level: Level,
    #[serde(default)]
    order: u32,
    #[serde(default)]
    goal: String,
    #[serde(default)]
    tour: Vec<Located<StopSpec>>,
    #[serde(default)]
    exercises: Vec<ExerciseSpec>,
}

/// Serde cannot both flatten a [`Place`] into this and name an unknown key.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StopSpec {
    step: Option<Text>,
    message: Option<Text>,
    note: Option<Text>,
    timer: Option<Text>,
    stimulus: Option<Text>,
    from: Option<NodeId>,
    to: Option<NodeId>,
    #[serde(default)]
    title: String,
    text: String,
    ie: Option<Text>,
    watch: Option<Text>,
    preset: Option<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ExerciseSpec {
    id: Text,
    kind: Kind,
    title: String,
    #[serde(default)]
    text: String,
    #[serde(default)]
    hints: Vec<String>,
    #[serde(default)]
    explain: String,
    preset: Option<Text>,
    #[serde(default)]
    set: BTreeMap<String, String>,
    #[serde(default)]
    edit: Vec<Text>,
    #[serde(default)]
    remove: Vec<Text>,
    #[serde(default)]
    drop: Vec<Text>,
    after: Option<Located<Place>>,
    by: Option<NodeId>,
    #[serde(default)]
    choices: Vec<Text>,
    #[serde(default)]
    faults: Vec<Vec<Text>>,
}

#[derive(Debug)]
pub(super) enum Task {
    Predict(Box<PredictTask>),
    Mend(MendTask),
}

#[derive(Debug)]
pub(super) struct PredictTask {
    pub given: Given,
    pub after: Located<Place>,
    pub by: Option<NodeId>,
    pub choices: Vec<Text>,
}

#[derive(Debug)]
pub(super) struct MendTask {
    /// Each with the same parameters. If there is none, the engine finds one.
    pub faults: Vec<Given>,
    /// The run without any of them.
    pub sound: WhatIf,
}

/// A what-if, and where each of its edits is written.
#[derive(Clone, Debug, Default)]
pub(super) struct Given {
    pub what_if: WhatIf,
    pub positions: Vec<Position>,
}

impl Task {
    /// How many seeds it takes to meet every fault that is listed.
    pub fn variants(&self) -> u32 {
        match self {
            Task::Predict(_) => 1,
            Task::Mend(task) => task.faults.len().max(1) as u32,
        }
    }
}

impl Given {
    fn push(&mut self, edit: Result<Edit, Error>, position: Position) -> Result<(), Error> {
        self.what_if.edits.push(edit.map_err(|error| error.at(position))?);
        self.positions.push(position);
        Ok(())
    }

    /// Each edit must have had its effect in this run.
    pub fn check_applied(&self, trace: &Trace) -> Result<(), Error> {
        let mut outcomes = trace.edits.iter().zip(&self.positions);
        let refusal = outcomes.find_map(|(outcome, position)| {
            Some(Error::new("this edit has no effect").at(*position).hint(outcome.problem()?))
        });
        refusal.map_or(Ok(()), Err)
    }
}

pub(super) fn read(yaml: &Yaml, flow: &Arc<Flow>) -> Result<Lesson, Error> {
    let spec: LessonSpec = yaml.read()?;
    limit(spec.tour.len(), MAX_STOPS, "stops", yaml.position)?;
    limit(spec.exercises.len(), MAX_EXERCISES, "exercises", yaml.position)?;
    if spec.tour.is_empty() && spec.exercises.is_empty() {
        let hint = "give it a `tour` or `exercises`";
        return Err(Error::new("the lesson is empty").at(yaml.position).hint(hint));
    }
    let mut lesson = Lesson {
        flow: flow.clone(),
        level: spec.level,
        goal: spec.goal,
        tour: Vec::new(),
        exercises: Vec::new(),
        order: spec.order,
        plain: OnceLock::new(),
    };
    for stop in spec.tour {
        lesson.tour.push(stop.value.into_stop(stop.position, flow)?);
    }
    for exercise in spec.exercises {
        check_id(&exercise.id, &lesson)?;
        lesson.exercises.push(exercise.into_exercise(flow)?);
    }
    Ok(lesson)
}

fn limit(count: usize, most: usize, what: &str, position: Position) -> Result<(), Error> {
    if count <= most {
        return Ok(());
    }
    Err(Error::new(format!("there are too many {what}"))
        .at(position)
        .hint(format!("give at most {most}")))
}

fn check_id(Located { value: id, position }: &Text, lesson: &Lesson) -> Result<(), Error> {
    let fits_a_link = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let (cause, hint) = if id.is_empty() || !id.chars().all(fits_a_link) {
        ("cannot be an id", "links hold it: use letters, digits, - and _")
    } else if [TOUR, ALL].contains(&&**id) || lesson.parts().any(|other| other == id) {
        ("is taken", "give each exercise its own id, other than tour and all")
    } else {
        return Ok(());
    };
    Err(Error::new(format!("\"{id}\" {cause}")).at(*position).hint(hint))
}

fn preset(id: Option<&Text>, flow: &Flow) -> Result<Given, Error> {
    let Some(id) = id else { return Ok(Given::default()) };
    let what_if = flow.preset(&id.value).map_err(|error| error.at(id.position))?.what_if.clone();
    Ok(Given { positions: vec![id.position; what_if.edits.len()], what_if })
}

impl StopSpec {
    fn into_stop(self, position: Position, flow: &Flow) -> Result<Stop, Error> {
        let StopSpec { step, message, note, timer, stimulus, from, to, .. } = self;
        let place = Place { step, message, note, timer, stimulus, from, to };
        place.check().map_err(|error| error.at(position))?;
        Ok(Stop {
            title: self.title,
            text: self.text,
            what_if: preset(self.preset.as_ref(), flow)?.what_if,
            place: Located { value: place, position },
            ie: self.ie,
            watch: self.watch,
        })
    }
}

impl ExerciseSpec {
    fn into_exercise(self, flow: &Flow) -> Result<Exercise, Error> {
        let position = self.id.position;
        let task = self.task(flow).map_err(|error| error.at(position))?;
        Ok(Exercise {
            id: self.id.value,
            kind: self.kind,
            title: self.title,
            text: self.text,
            explanation: self.explain,
            hints: self.hints,
            task,
            position,
        })
    }

    fn task(&self, flow: &Flow) -> Result<Task, Error> {
        self.check_keys()?;
        let mut given = preset(self.preset.as_ref(), flow)?;
        given.what_if.parameters.extend(self.set.clone());
        self.edit.iter().try_for_each(|text| given.push(Edit::set(&text.value), text.position))?;
        (self.remove.iter())
            .try_for_each(|text| given.push(Edit::remove(&text.value), text.position))?;
        self.drop.iter().try_for_each(|text| given.push(Edit::drop(&text.value), text.position))?;
        match self.kind {
            Kind::Predict => self.predict_task(given),
            Kind::Repair | Kind::Find => self.mend_task(given),
        }
    }

    fn check_keys(&self) -> Result<(), Error> {
        let of_one_kind = [
            ("after", self.after.is_some(), Kind::Predict),
            ("by", self.by.is_some(), Kind::Predict),
            ("choices", !self.choices.is_empty(), Kind::Predict),
            ("faults", !self.faults.is_empty(), Kind::Find),
        ];
        for (key, is_given, kind) in of_one_kind {
            if is_given && kind != self.kind {
                return Err(Error::new(format!("`{key}` does not fit this kind of exercise"))
                    .hint(format!("take it out, or write `kind: {}`", kind.word())));
            }
        }
        limit(self.hints.len(), MAX_ITEMS, "hints", self.id.position)?;
        limit(self.choices.len(), MAX_ITEMS, "choices", self.id.position)?;
        limit(self.faults.len(), MAX_ITEMS, "faults", self.id.position)
    }

    fn predict_task(&self, given: Given) -> Result<Task, Error> {
        let after = self.after.clone().ok_or_else(|| {
            Error::new("\"after\" is missing")
                .hint("name the last event to show, as in `after: { step: 3 }`")
        })?;
        after.value.check().map_err(|error| error.at(after.position))?;
        for choice in &self.choices {
            kinds_named(&choice.value, choice.position)?;
        }
        let task = PredictTask { given, after, by: self.by, choices: self.choices.clone() };
        Ok(Task::Predict(Box::new(task)))
    }

    fn mend_task(&self, given: Given) -> Result<Task, Error> {
        let sound = WhatIf { parameters: given.what_if.parameters.clone(), edits: Vec::new() };
        let mut faults = vec![given];
        for texts in &self.faults {
            let mut fault = Given { what_if: sound.clone(), positions: Vec::new() };
            for Located { value, position } in texts {
                let parse = if value.contains('=') { Edit::set } else { Edit::remove };
                fault.push(parse(value), *position)?;
            }
            faults.push(fault);
        }
        faults.retain(|fault| !fault.positions.is_empty());
        if faults.is_empty() && self.kind == Kind::Repair {
            return Err(Error::new("there is nothing to repair")
                .hint("break the run with `edit`, `remove` or a `preset` that has them"));
        }
        faults.iter().try_for_each(check_fault)?;
        Ok(Task::Mend(MendTask { faults, sound }))
    }
}

fn check_fault(fault: &Given) -> Result<(), Error> {
    for (edit, position) in fault.what_if.edits.iter().zip(&fault.positions) {
        limit(fault.positions.len(), MAX_ITEMS, "edits in one fault", *position)?;
        if matches!(edit.action, Action::Drop | Action::Replace(_)) {
            return Err(Error::new(format!("'{edit}' cannot be a fault: it is not in one IE"))
                .at(*position)
                .hint("change or remove an IE, or use this in an exercise of `kind: predict`"));
        }
    }
    Ok(())
}
