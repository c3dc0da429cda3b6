//! The npm packages of the browser tests, kept in e2e/node_modules.

use std::fs;
use std::path::{self, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{Run, announce, command, find_on_path};

const LOCK_FILE: &str = "e2e/package-lock.json";
/// A copy of the lock file that was last installed.
const STAMP: &str = "e2e/node_modules/.installed-lock.json";

pub fn npm() -> Result<Command> {
    let npm = find_on_path("npm").context("please install Node.js 20.19 or later, with npm")?;
    let mut npm = command(npm);
    npm.args(["--no-audit", "--no-fund"]);
    Ok(npm)
}

/// A program from one of e2e/package.json's packages.
pub fn program(name: &str) -> Result<PathBuf> {
    let wanted = fs::read(LOCK_FILE).with_context(|| format!("cannot read {LOCK_FILE}"))?;
    if fs::read(STAMP).ok().as_ref() != Some(&wanted) {
        announce("Installing Playwright, axe and the script linters into e2e/node_modules");
        npm()?.args(["ci", "--include=dev"]).current_dir("e2e").run()?;
        fs::write(STAMP, wanted)?;
    }
    Ok(path::absolute("e2e/node_modules/.bin")?.join(name))
}
