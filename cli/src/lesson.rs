//! `handover lesson`, and the part of `handover check` that solves the exercises.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use handover_engine::inspect::Inspection;
use handover_engine::training::{Answer, Exercise, Lesson, Link, Progress, Record, Stop};
use handover_engine::{Edit, Error, Flow};
use serde_json::{Value, json};

use crate::input;
use crate::output::print;

const JSON_FORMAT: u32 = 1;

#[derive(clap::Args)]
pub struct Arguments {
    /// A built-in id, a flow file or a link. Without it, every built-in lesson is listed
    flow: Option<String>,
    /// Which fault to hide in a "find" exercise: 1 is the first in its list
    #[arg(long, default_value_t = 1, requires = "flow")]
    seed: u32,
    /// List how a learner did, from the file that the page exports
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "json"])]
    progress: Option<PathBuf>,
    #[arg(long, requires = "flow")]
    json: bool,
}

/// What to add to the line that says a file is sound.
pub fn check(flow: Flow, file: &Path) -> Result<String, String> {
    let lesson = Lesson::of(Arc::new(flow)).map_err(|error| input::in_file(file, &error))?;
    let Some(lesson) = lesson else { return Ok(String::new()) };
    let errors: Vec<String> = lesson.check().iter().map(|e| input::in_file(file, e)).collect();
    if !errors.is_empty() {
        return Err(errors.join("\nerror: "));
    }
    Ok(format!(
        "; stops found: {}, exercises solved: {}",
        lesson.tour.len(),
        lesson.exercises.len()
    ))
}

pub fn show(arguments: &Arguments) -> Result<(), String> {
    let progress = arguments.progress.as_deref().map(read_progress).transpose()?;
    let Some(name) = &arguments.flow else {
        let lessons = Lesson::path().map_err(|error| error.to_string())?;
        return print(listing(&lessons, progress.as_ref()));
    };
    let located = |error: Error| input::in_file(Path::new(name), &error);
    let lesson = Lesson::of(input::named(name)?.flow).map_err(located)?;
    let lesson =
        lesson.ok_or(format!("{name} has no lesson\n  hint: add `lesson:` to its file"))?;
    if progress.is_some() {
        return print(listing(&[lesson], progress.as_ref()));
    }
    let key = answer_key(&lesson, arguments.seed).map_err(located)?;
    print(if arguments.json { format!("{key:#}\n") } else { text(&key) })
}

fn read_progress(file: &Path) -> Result<Progress, String> {
    Progress::from_file(&input::text_file(file)?).map_err(|error| input::in_file(file, &error))
}

fn listing(lessons: &[Lesson], progress: Option<&Progress>) -> String {
    let mut text = String::new();
    for lesson in lessons {
        _ = writeln!(text, "{}: {} ({})", lesson.flow.id, lesson.flow.title, lesson.level.word());
        for part in lesson.parts() {
            let about = match (progress, lesson.exercise(part)) {
                (Some(progress), _) => standing(progress.of(lesson, part)),
                (None, Ok(exercise)) => format!("{} ({})", exercise.title, exercise.kind.word()),
                (None, Err(_)) => format!("{} stops", lesson.tour.len()),
            };
            _ = writeln!(text, "  {part}: {about}");
        }
    }
    text
}

fn standing(Record { done, shown, wrong, hints, .. }: Record) -> String {
    let facts = [
        Some(if done { "done" } else { "not done" }.to_owned()),
        (wrong > 0).then(|| format!("wrong answers: {wrong}")),
        (hints > 0).then(|| format!("hints: {hints}")),
        shown.then(|| "answer shown".to_owned()),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn answer_key(lesson: &Lesson, seed: u32) -> Result<Value, Error> {
    let tour = lesson.tour.iter().map(|own| stop(&lesson.flow, own));
    let exercises = lesson.exercises.iter().map(|own| exercise(lesson, own, seed));
    Ok(json!({
        "format": JSON_FORMAT,
        "flow": lesson.flow.id,
        "title": lesson.flow.title,
        "level": lesson.level.word(),
        "goal": lesson.goal,
        "tour": tour.collect::<Result<Vec<_>, _>>()?,
        "exercises": exercises.collect::<Result<Vec<_>, _>>()?,
    }))
}

fn stop(flow: &Flow, stop: &Stop) -> Result<Value, Error> {
    let trace = flow.run(&stop.what_if)?;
    let sight = stop.find(&trace)?;
    let event = trace.events.get(sight.event);
    let ie = sight.ie.and_then(|(tree, ie)| {
        let inspection = Inspection::of(&trace, sight.event);
        let ie = inspection.trees.get(tree)?.ies.get(ie)?;
        Some(format!("{}: {}", ie.name, ie.summary))
    });
    let node = sight.lane.and_then(|lane| trace.lanes.get(lane)).map_or("", |lane| &lane.name);
    let watch = sight.tables.iter().map(|table| format!("{node}/{}", table.title));
    let whole = (sight.tables.is_empty() && !node.is_empty()).then(|| node.to_owned());
    Ok(json!({
        "title": stop.title,
        "text": stop.text,
        "event": event.map(|event| format!("{} ({})", event.name(), trace.route(event))),
        "ie": ie,
        "watch": watch.chain(whole).collect::<Vec<_>>(),
    }))
}

fn exercise(lesson: &Lesson, exercise: &Exercise, seed: u32) -> Result<Value, Error> {
    let puzzle = lesson.pose(&exercise.id, seed)?;
    let solution = puzzle.solution()?;
    let feedback = puzzle.judge(&solution)?;
    let flag = |edit: &Edit| format!("--{} '{edit}'", edit.verb());
    let (prediction, repair) = match &solution {
        Answer::Next { message, receiver } => {
            (json!({ "message": message, "receiver": receiver }), &[][..])
        }
        Answer::Repair(edits) => (Value::Null, &edits[..]),
        _ => (Value::Null, &[][..]),
    };
    let given = feedback.run.edits.iter().take(feedback.run.edits.len() - repair.len());
    Ok(json!({
        "id": exercise.id,
        "kind": exercise.kind.word(),
        "title": exercise.title,
        "text": exercise.text,
        "edits": given.map(flag).collect::<Vec<_>>(),
        "question": puzzle.question,
        "choices": puzzle.messages,
        "hints": puzzle.hints,
        "answer": feedback.text,
        "prediction": prediction,
        "repair": repair.iter().map(flag).collect::<Vec<_>>(),
        "chain": feedback.chain.iter().map(link).collect::<Vec<_>>(),
        "symptoms": feedback.symptoms,
        "explain": exercise.explanation,
    }))
}

fn link(Link { name, route, reasons, .. }: &Link) -> String {
    let mut text = format!("{name} ({route})");
    for reason in reasons {
        _ = write!(text, ": {}", reason.text);
        if !reason.clause.is_empty() {
            _ = write!(text, " [{}]", reason.clause);
        }
    }
    text
}

/// The answer key for a reader: each member that says something, a line for each of its items.
fn text(key: &Value) -> String {
    const STOP: &[&str] = &["title", "text", "ie", "watch"];
    const EXERCISE: &[&str] = &[
        "text", "edits", "question", "choices", "hints", "answer", "repair", "chain", "symptoms",
        "explain",
    ];
    fn items(value: &Value) -> &[Value] {
        value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
    }
    fn word(value: &Value) -> &str {
        value.as_str().unwrap_or_default()
    }
    let members = |of: &Value, names: &[&str]| {
        let mut text = String::new();
        for name in names {
            let lines = items(&of[*name]).iter().map(word).filter(|line| !line.is_empty());
            for (line, label) in lines.zip(std::iter::once(*name).chain(std::iter::repeat(""))) {
                _ = writeln!(text, "  {label:<9}{line}");
            }
        }
        text
    };
    let mut text = format!("{} ({})\n", word(&key["title"]), word(&key["level"]));
    text += &members(key, &["goal"]);
    for (stop, number) in items(&key["tour"]).iter().zip(1..) {
        _ = write!(text, "\nStop {number}: {}\n{}", word(&stop["event"]), members(stop, STOP));
    }
    for own in items(&key["exercises"]) {
        let [id, kind, title] = ["id", "kind", "title"].map(|name| word(&own[name]));
        _ = write!(text, "\nExercise {id} ({kind}): {title}\n{}", members(own, EXERCISE));
    }
    text
}
