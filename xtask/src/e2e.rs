//! The browser tests.

use std::path::{self, Path};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::{Run, announce, command};
use crate::setup::{node, system};
use crate::site::{self, Build, DIST};

/// Builds the site and the CLI, and runs every browser test on them.
pub fn build_and_run(build: Build) -> Result<()> {
    site::dist(build)?;
    announce("Building the handover command");
    command("cargo").args(["build", "--package", "handover-cli"]).run()?;
    run(&[])
}

/// Runs Playwright on the site and the CLI as they were last built.
pub fn run(playwright_args: &[String]) -> Result<()> {
    let mut playwright = playwright()?;
    announce("Browser tests");
    playwright.args(playwright_args).run()
}

/// `playwright test`, told where the browser and the CLI are.
pub fn playwright() -> Result<Command> {
    ensure!(
        Path::new(DIST).join("index.html").exists(),
        "{DIST}/ holds no site: build one with `cargo xtask dist --dev`"
    );
    let mut playwright = command(node::program("playwright")?);
    playwright.env("HANDOVER_CHROMIUM", system::chromium()?);
    playwright.env("HANDOVER_CLI", path::absolute(site::target_folder())?.join("debug/handover"));
    playwright.arg("test").current_dir("e2e");
    Ok(playwright)
}
