//! `handover`: files and arguments in, engine calls, text out.

mod arguments;
mod document;
mod export;
mod input;
mod lesson;
mod list;
mod open;
mod output;
mod review;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use handover_engine::export::ladder;
use handover_engine::{Flow, WhatIf};

use arguments::{Arguments, Command};
use output::print;

/// The threads that read a capture free each other's memory, which the system's allocator does slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status, worst last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Passed = 0,
    Failed = 1,
    BadInput = 2,
}

fn main() -> ExitCode {
    ExitCode::from(execute(Arguments::parse().command).unwrap_or_else(refuse) as u8)
}

fn refuse(problem: String) -> Status {
    eprintln!("error: {problem}");
    Status::BadInput
}

fn execute(command: Command) -> Result<Status, String> {
    match command {
        Command::List { json } => {
            let flows = Flow::all().map_err(|error| error.to_string())?;
            print(if json { list::json(&flows) } else { list::text(&flows) })?;
            Ok(Status::Passed)
        }
        Command::Run { run, preamble, json } => {
            let trace = input::run(&run)?;
            print(if json { trace.to_json() + "\n" } else { ladder(&trace, preamble) })?;
            Ok(if trace.passed() { Status::Passed } else { Status::Failed })
        }
        Command::Export(arguments) => export::export(&arguments).map(|()| Status::Passed),
        Command::Open(arguments) => open::open(arguments).map(|()| Status::Passed),
        Command::Comment(arguments) => review::comment(&arguments).map(|()| Status::Passed),
        Command::Merge(arguments) => review::merge(&arguments).map(|()| Status::Passed),
        Command::Decode { protocol, hex, json } => decode(&protocol, &hex, json),
        Command::Lesson(arguments) => lesson::show(&arguments).map(|()| Status::Passed),
        Command::Check { files } => Ok(check_all(&files)),
    }
}

fn decode(protocol: &str, hex: &[String], json: bool) -> Result<Status, String> {
    let hex = if hex == ["-"] {
        input::read_bounded(std::io::stdin(), Path::new("standard input"))?
    } else {
        hex.join(" ")
    };
    let decoded = handover_engine::decode(protocol, &hex).map_err(|error| error.to_string())?;
    print(if json { decoded.to_json() + "\n" } else { decoded.to_string() })?;
    Ok(if decoded.is_sound() { Status::Passed } else { Status::BadInput })
}

/// One bad file does not hide what is wrong with the next.
fn check_all(files: &[PathBuf]) -> Status {
    files.iter().map(|file| check(file).unwrap_or_else(refuse)).max().unwrap_or(Status::Passed)
}

fn check(file: &Path) -> Result<Status, String> {
    let name = file.display();
    let flow = input::flow_file(file)?;
    let trace = flow.run(&WhatIf::default()).map_err(|error| format!("{name}: {error}"))?;
    let passed = trace.passed() && trace.findings.is_empty();
    if passed {
        let lesson = lesson::check(flow, file)?;
        print(format!("{name}: ok, {} steps accounted for{lesson}\n", trace.steps.len()))?;
    } else {
        print(format!(
            "{name}: valid, but its run does not go as it expects\n  hint: see `handover run {name}`\n"
        ))?;
    }
    Ok(if passed { Status::Passed } else { Status::Failed })
}
