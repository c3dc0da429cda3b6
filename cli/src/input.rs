//! Turning files and arguments into a run.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use handover_engine::{Edit, Error, Flow, Trace, WhatIf, read_text};

use crate::arguments::RunArguments;

/// Enough for the biggest text that the engine takes, in UTF-16.
const MAX_TEXT_BYTES: u64 = 8 << 20;

/// Puts the file's name in front, as `flow.yaml:12:5:`, which editors follow.
fn in_file(path: &Path, error: &Error) -> String {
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

pub fn flow_file(path: &Path) -> Result<Flow, String> {
    let file = File::open(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Flow::parse(&read_bounded(file, path)?).map_err(|error| in_file(path, &error))
}

fn flow(name: &str) -> Result<Flow, String> {
    let path = Path::new(name);
    Flow::built_in(name).or_else(|unknown| {
        let is_path = path.exists() || name.contains(['/', '\\', '.']);
        if is_path { flow_file(path) } else { Err(unknown.to_string()) }
    })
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

/// An edit that matches nothing, or does not fit, is bad input.
pub fn run(arguments: &RunArguments) -> Result<Trace, String> {
    let flow = flow(&arguments.flow)?;
    let what_if = what_if(&flow, arguments)?;
    let trace = flow.run(&what_if).map_err(|error| error.to_string())?;
    let problems = trace.edits.iter().zip(&what_if.edits).filter_map(|(outcome, edit)| {
        Some(format!("--{} '{edit}': {}", edit.verb(), outcome.problem()?))
    });
    problems.reduce(|all, next| format!("{all}\nerror: {next}")).map_or(Ok(trace), Err)
}
