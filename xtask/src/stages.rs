//! `cargo xtask test`: its stages and its summary.

use std::env;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::process::{Run, announce, command};
use crate::setup::{python, system};
use crate::site::Build;
use crate::{e2e, lint};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Lint,
    Native,
    Browser,
}

impl Stage {
    pub const ALL: [Self; 3] = [Self::Lint, Self::Native, Self::Browser];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lint => "lint",
            Self::Native => "native",
            Self::Browser => "browser",
        }
    }

    fn run(self, build: Build) -> Result<()> {
        match self {
            Self::Lint => lint::all(),
            Self::Native => native_tests(),
            Self::Browser => e2e::build_and_run(build),
        }
    }
}

/// Runs every one of `stages`, even after one has failed.
pub fn run(stages: &[Stage], build: Build) -> Result<()> {
    let outcomes: Vec<_> = stages
        .iter()
        .map(|stage| {
            let start = Instant::now();
            (stage.name(), stage.run(build), start.elapsed().as_secs())
        })
        .collect();

    announce("Summary");
    for (name, result, seconds) in &outcomes {
        match result {
            Ok(()) => eprintln!("{name:8} ok     {seconds:>5} s"),
            Err(error) => eprintln!("{name:8} FAILED {seconds:>5} s\n{error:#}"),
        }
    }
    if env::var_os("HANDOVER_CORPUS").is_none() {
        eprintln!("HANDOVER_CORPUS is not set: tests on real captures and sources are skipped.");
    }
    ensure!(outcomes.iter().all(|(_, result, _)| result.is_ok()), "not every stage passed");
    Ok(())
}

fn native_tests() -> Result<()> {
    system::tshark()?;
    system::plantuml()?;
    system::font()?;
    let mut cargo = command("cargo");
    cargo.env("HANDOVER_PYTHON", python::interpreter()?);
    announce("Native tests");
    cargo.args(["test", "--workspace", "--exclude", "handover-app", "--no-fail-fast"]).run()
}
