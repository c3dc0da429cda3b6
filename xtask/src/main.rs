//! `cargo xtask`: the project's chores. Each one installs what it needs first.

mod args;
mod bench;
mod e2e;
mod fuzz;
mod lint;
mod process;
mod setup;
mod single_file;
mod site;
mod stages;

use std::env;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};

use args::Task;

fn main() -> ExitCode {
    let words: Vec<String> =
        env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let task = match args::parse(&words) {
        Ok(task) => task,
        Err(error) => {
            eprintln!("error: {error}\n\n{}", args::USAGE);
            return ExitCode::from(2);
        }
    };
    match enter_checkout().and_then(|()| perform(task)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn perform(task: Task) -> Result<()> {
    match task {
        Task::Serve { port, build } => site::serve(port, build),
        Task::Test { stages, build } => stages::run(&stages, build),
        Task::Dist { build } => site::dist(build),
        Task::CheckApp => lint::app(),
        Task::E2e { playwright_args } => e2e::run(&playwright_args),
        Task::Bench { names } => bench::run(&names),
        Task::Fuzz { targets, seconds } => fuzz::run(&targets, seconds),
        Task::Format => lint::format(),
        Task::Help => {
            println!("{}", args::USAGE);
            Ok(())
        }
    }
}

/// Makes every relative path in this program start at the root of the checkout.
fn enter_checkout() -> Result<()> {
    // Read at run time: the compiled-in value is wrong once a checkout is moved or copied.
    let xtask = env::var_os("CARGO_MANIFEST_DIR").context("start this program as `cargo xtask`")?;
    let root = Path::new(&xtask).join("..");
    env::set_current_dir(&root).with_context(|| format!("cannot enter {}", root.display()))
}
