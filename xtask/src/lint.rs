//! Formatters and linters, for every language in the project.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::{Run, announce, command};
use crate::setup::rust::{Toolchain, WASM_TARGET};
use crate::setup::{node, python, system};

const APP: &str = "handover-app";
const DENY_WARNINGS: [&str; 4] = ["--all-targets", "--", "-D", "warnings"];

/// Runs every linter, even after one has failed, so that one run shows all there is to fix.
pub fn all() -> Result<()> {
    let results = [rustfmt(), native(), app(), scripts(), oracles(), shell()];
    let failures: Vec<_> =
        results.into_iter().filter_map(Result::err).map(|error| format!("{error:#}")).collect();
    ensure!(failures.is_empty(), failures.join("\n"));
    Ok(())
}

pub fn app() -> Result<()> {
    let mut clippy = Toolchain::for_wasm()?.cargo_with("clippy", "clippy")?;
    announce("clippy, on the page");
    clippy.args(["--package", APP, "--target", WASM_TARGET]).args(DENY_WARNINGS).run()
}

/// Rewrites the files that `all` would find badly formatted.
pub fn format() -> Result<()> {
    cargo_fmt()?.run()?;
    prettier("--write")?.run()?;
    if has_oracles()? {
        python_module("ruff")?.arg("format").run()?;
    }
    Ok(())
}

fn rustfmt() -> Result<()> {
    announce("rustfmt");
    cargo_fmt()?.arg("--check").run()
}

fn native() -> Result<()> {
    let mut clippy = Toolchain::Default.cargo_with("clippy", "clippy")?;
    announce("clippy, on the native crates");
    clippy.args(["--workspace", "--exclude", APP]).args(DENY_WARNINGS).run()
}

fn scripts() -> Result<()> {
    announce("prettier, tsc and eslint");
    prettier("--check")?.run()?;
    command(node::program("tsc")?).args(["--project", "e2e"]).run()?;
    let mut eslint = command(node::program("eslint")?);
    eslint
        .args([
            "--config",
            "e2e/eslint.config.js",
            "--max-warnings",
            "0",
            "e2e",
            "public",
            "xtask/pack",
        ])
        .run()
}

fn oracles() -> Result<()> {
    if !has_oracles()? {
        return Ok(());
    }
    announce("ruff and mypy");
    python_module("ruff")?.args(["format", "--check"]).run()?;
    python_module("ruff")?.arg("check").run()?;
    python_module("mypy")?.arg(".").run()
}

fn shell() -> Result<()> {
    let mut shellcheck = command(system::shellcheck()?);
    announce("shellcheck");
    let files = [files_in(".ci")?, files_in("tools")?].concat();
    shellcheck.args(files.iter().filter(|file| is_shell_script(file))).run()
}

fn cargo_fmt() -> Result<Command> {
    let mut fmt = Toolchain::Default.cargo_with("rustfmt", "fmt")?;
    fmt.arg("--all");
    Ok(fmt)
}

fn prettier(mode: &str) -> Result<Command> {
    let mut prettier = command(node::program("prettier")?);
    prettier.args([
        mode,
        "--config",
        "e2e/.prettierrc.json",
        "e2e",
        "public/**/*.js",
        "xtask/pack",
    ]);
    Ok(prettier)
}

fn python_module(name: &str) -> Result<Command> {
    let mut python = command(python::interpreter()?);
    python.args(["-m", name]).current_dir("oracle");
    Ok(python)
}

fn has_oracles() -> Result<bool> {
    Ok(files_in("oracle")?.iter().any(|file| file.extension().is_some_and(|it| it == "py")))
}

fn is_shell_script(file: &Path) -> bool {
    let text = fs::read_to_string(file).unwrap_or_default();
    text.lines().next().is_some_and(|line| line.starts_with("#!") && line.ends_with("sh"))
}

fn files_in(folder: &str) -> Result<Vec<PathBuf>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}
