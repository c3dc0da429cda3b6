//! The programs that turn the `app` crate into a site, and the fuzzer, each at one exact version.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::{cache, node};
use crate::process::{Run, command, find_on_path};

/// Later releases need a newer compiler than the workspace's `rust-version`.
const TRUNK: &str = "0.21.14";
const CARGO_FUZZ: &str = "0.13.2";
const BINARYEN: &str = "132.0.0";

/// The crates in which wasm-bindgen spends its time, on every build of the page.
const BINDGEN_HOT_CRATES: [&str; 5] =
    ["rustc-demangle", "walrus", "wasm-bindgen-cli-support", "wasm-encoder", "wasmparser"];

pub fn trunk() -> Result<PathBuf> {
    provide("trunk", TRUNK, |root| cargo_install("trunk", TRUNK, root).arg("--locked").run())
}

/// The version must be that of the library in Cargo.lock: the two share an unstable format.
pub fn wasm_bindgen() -> Result<PathBuf> {
    let lock_file = fs::read_to_string("Cargo.lock").context("cannot read Cargo.lock")?;
    let version =
        locked_version(&lock_file, "wasm-bindgen").context("Cargo.lock has no wasm-bindgen")?;
    provide("wasm-bindgen", version, |root| {
        // Not --locked: this package does not install with its own lock file.
        let mut install = cargo_install("wasm-bindgen-cli", version, root);
        for name in BINDGEN_HOT_CRATES {
            install.arg("--config").arg(format!("profile.dev.package.{name}.opt-level=1"));
        }
        install.args(["--bin", "wasm-bindgen"]).run()
    })
}

pub fn cargo_fuzz() -> Result<PathBuf> {
    provide("cargo-fuzz", CARGO_FUZZ, |root| {
        cargo_install("cargo-fuzz", CARGO_FUZZ, root).arg("--locked").run()
    })
}

pub fn wasm_opt() -> Result<PathBuf> {
    // wasm-opt calls itself by the first number of its npm package's version.
    let version = BINARYEN.trim_end_matches(".0.0");
    provide("wasm-opt", version, |root| {
        let package = format!("binaryen@{BINARYEN}");
        node::npm()?.args(["install", "--global", &package, "--prefix"]).arg(root).run()
    })
}

/// `program` from PATH if it is at `version`, or else from the cache.
fn provide(
    program: &str,
    version: &str,
    install: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let has_version = |path: &Path| {
        let answer = command(path).arg("--version").answer();
        answer.is_some_and(|text| text.split_whitespace().any(|word| word == version))
    };
    if let Some(path) = find_on_path(program).filter(|path| has_version(path)) {
        return Ok(path);
    }
    let inside = |root: &Path| root.join("bin").join(program);
    let name = format!("{program}-{version}");
    Ok(inside(&cache::entry(&name, |root| has_version(&inside(root)), install)?))
}

/// An unoptimised build, which takes a few minutes where an optimised one takes many.
fn cargo_install(package: &str, version: &str, root: &Path) -> Command {
    let mut cargo = command("cargo");
    cargo.args(["install", "--debug", "--force", package, "--version", version, "--root"]);
    cargo.arg(root).env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo.env("CARGO_PROFILE_DEV_DEBUG_ASSERTIONS", "false");
    cargo
}

fn locked_version<'a>(lock_file: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock_file.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_locked_version_is_that_of_the_exact_name() {
        let lock_file = "[[package]]\nname = \"wasm-bindgen-futures\"\nversion = \"0.4.1\"\n\n\
                         [[package]]\nname = \"wasm-bindgen\"\nversion = \"0.2.7\"\n";
        assert_eq!(locked_version(lock_file, "wasm-bindgen"), Some("0.2.7"));
        assert_eq!(locked_version(lock_file, "wasm"), None);
    }
}
