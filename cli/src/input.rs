//! Turning files and arguments into a run.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use handover_engine::comments::Review;
use handover_engine::{Edit, Error, Flow, Scenario, Trace, WhatIf, read_text};

use crate::arguments::RunArguments;

/// Enough for the biggest text that the engine takes, in UTF-16.
const MAX_TEXT_BYTES: u64 = 8 << 20;

/// Puts the file's name in front, as `flow.yaml:12:5:`, which editors follow.
pub fn in_file(path: &Path, error: &Error) -> String {
    let position =
        error.position.map(|at| format!(":{}:{}", at.line, at.column)).unwrap_or_default();
    let hint = error.hint.as_ref().map(|hint| format!("\n  hint: {hint}")).unwrap_or_default();
    format!("{}{position}: {}{hint}", path.display(), error.cause)
}

/// Stops at the limit, so that a device or a huge file is refused at once.
pub fn read_bounded(source: impl Read, name: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    source
        .take(MAX_TEXT_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| format!("{}: {error}", name.display()))?;
    if bytes.len() as u64 > MAX_TEXT_BYTES {
        return Err(format!(
            "{}: it is too big\n  hint: text is read up to {} MiB",
            name.display(),
            MAX_TEXT_BYTES >> 20
        ));
    }
    read_text(&bytes).map_err(|error| in_file(name, &error))
}

pub fn text_file(path: &Path) -> Result<String, String> {
    read_bounded(File::open(path).map_err(|error| format!("{}: {error}", path.display()))?, path)
}

pub fn flow_file(path: &Path) -> Result<Flow, String> {
    Flow::parse(&text_file(path)?).map_err(|error| in_file(path, &error))
}

fn scenario_or_flow_file(path: &Path) -> Result<Scenario, String> {
    let text = text_file(path)?;
    if Review::is_file(&text) {
        let hint =
            "give it to `handover merge`, or to `handover open TEST-CASE --report --comments`";
        return Err(format!("{}: it holds comments, and no flow\n  hint: {hint}", path.display()));
    }
    Scenario::read(&text).map_err(|error| in_file(path, &error))
}

/// A scenario file, a file of comments, or a link.
pub fn review(name: &str) -> Result<Review, String> {
    let path = Path::new(name);
    if !path.exists() {
        return named(name).map(Review::from);
    }
    Review::read(&text_file(path)?).map_err(|error| in_file(path, &error))
}

pub fn named(name: &str) -> Result<Scenario, String> {
    let path = Path::new(name);
    let scenario = match Flow::built_in(name) {
        Ok(flow) => Ok(Scenario::new(Arc::new(flow))),
        Err(_) if Scenario::is_link(name) && !path.exists() => Scenario::from_link(name),
        Err(_) if path.exists() || name.contains(['/', '\\', '.']) => {
            return scenario_or_flow_file(path);
        }
        Err(unknown) => Err(unknown),
    };
    scenario.map_err(|error| error.to_string())
}

fn what_if(flow: &Flow, arguments: &RunArguments) -> Result<WhatIf, String> {
    let mut what_if = match &arguments.preset {
        Some(id) => flow.preset(id).map_err(|error| error.to_string())?.what_if.clone(),
        None => WhatIf::default(),
    };
    for setting in &arguments.set {
        let (name, value) = setting
            .split_once('=')
            .ok_or(format!("--set {setting}: it has no value\n  hint: write NAME=VALUE"))?;
        what_if.parameters.insert(name.trim().to_owned(), value.to_owned());
    }
    let edits = arguments.edit.iter().map(|text| Edit::set(text));
    let edits = edits
        .chain(arguments.remove.iter().map(|text| Edit::remove(text)))
        .chain(arguments.drop.iter().map(|text| Edit::drop(text)));
    for edit in edits {
        what_if.edits.push(edit.map_err(|error| error.to_string())?);
    }
    Ok(what_if)
}

/// What FLOW names, with the what-ifs of the command line after its own.
pub fn scenario(arguments: &RunArguments) -> Result<Scenario, String> {
    let mut scenario = named(&arguments.flow)?;
    scenario.changes.extend(&what_if(&scenario.flow, arguments)?);
    Ok(scenario)
}

/// An edit that matches nothing, or does not fit, is bad input.
pub fn run_scenario(scenario: &Scenario) -> Result<Trace, String> {
    let trace = scenario.run().map_err(|error| error.to_string())?;
    let edits = scenario.changes.what_if().edits;
    let problems = trace.edits.iter().zip(&edits).filter_map(|(outcome, edit)| {
        Some(format!("--{} '{edit}': {}", edit.verb(), outcome.problem()?))
    });
    problems.reduce(|all, next| format!("{all}\nerror: {next}")).map_or(Ok(trace), Err)
}

pub fn run(arguments: &RunArguments) -> Result<Trace, String> {
    run_scenario(&scenario(arguments)?)
}
