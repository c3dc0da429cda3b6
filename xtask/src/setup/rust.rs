//! Rust toolchains. Native builds use the default one; wasm builds use one that has the target.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::system;
use crate::process::{Run, announce, command};

pub const WASM_TARGET: &str = "wasm32-unknown-unknown";

const DEBIAN_SCRIPT: &str = "tools/wasm-target-from-debian";
/// Behind some firewalls rustup neither downloads nor fails.
const RUSTUP_LIMIT: Duration = Duration::from_secs(120);

#[derive(Clone, Copy)]
pub enum Toolchain {
    Default,
    /// Debian's compiler, as `DEBIAN_SCRIPT` leaves it.
    Debian,
}

impl Toolchain {
    /// A toolchain that can build for `WASM_TARGET`.
    pub fn for_wasm() -> Result<Self> {
        if let Some(found) = [Self::Default, Self::Debian].into_iter().find(|it| it.has_wasm()) {
            return Ok(found);
        }

        announce(&format!("Installing the {WASM_TARGET} target with rustup"));
        if Self::Default.rustup_adds("target", WASM_TARGET) {
            return Ok(Self::Default);
        }

        let advice = format!(
            "Rust's {WASM_TARGET} target is missing. Run `rustup target add {WASM_TARGET}`, \
             or on Debian 12 `sudo {DEBIAN_SCRIPT} && rustup toolchain link debian /usr`"
        );
        let mut script = system::as_debian_root("bash").context(advice.clone())?;
        announce("rustup could not. Installing Debian's compiler and building the target for it");
        script.arg(DEBIAN_SCRIPT).run().context(advice.clone())?;
        if !Self::Debian.has_wasm() {
            // Under sudo the script cannot reach this user's rustup.
            let mut link = command("rustup");
            link.args(["toolchain", "link", "debian", "/usr"]).run().context(advice.clone())?;
        }
        ensure!(Self::Debian.has_wasm(), advice);
        Ok(Self::Debian)
    }

    /// A command whose `cargo` and `rustc`, and those of its children, are this toolchain's.
    pub fn command(self, program: impl AsRef<OsStr>) -> Command {
        let mut command = command(program);
        if matches!(self, Self::Debian) {
            command.env("RUSTUP_TOOLCHAIN", "debian");
        }
        command
    }

    /// `cargo SUBCOMMAND`, where that comes from a rustup component which may be missing.
    pub fn cargo_with(self, component: &str, subcommand: &str) -> Result<Command> {
        if self.command("cargo").args([subcommand, "--version"]).answer().is_none() {
            announce(&format!("Installing {component} with rustup"));
            ensure!(
                self.rustup_adds("component", component),
                "`cargo {subcommand}` is missing: install {component} for your Rust toolchain"
            );
        }
        let mut cargo = self.command("cargo");
        cargo.arg(subcommand);
        Ok(cargo)
    }

    fn rustup_adds(self, kind: &str, name: &str) -> bool {
        let mut rustup = self.command("rustup");
        // A backtrace would bury rustup's reason, and the fallback that follows.
        rustup.args([kind, "add", name]).env("RUST_BACKTRACE", "0").succeeds_within(RUSTUP_LIMIT)
    }

    fn has_wasm(self) -> bool {
        let ask = |args: &[&str]| self.command("rustc").args(args).answer();
        let Some(libraries) = ask(&["--print", "target-libdir", "--target", WASM_TARGET]) else {
            return false;
        };
        let libraries = Path::new(&libraries);
        match fs::read_to_string(libraries.join("built-by")) {
            // An upgrade of Debian's compiler leaves the library of the old one behind.
            Ok(builder) => ask(&["-V"]).is_some_and(|version| version == builder.trim()),
            Err(_) => fs::read_dir(libraries).is_ok_and(|mut files| files.next().is_some()),
        }
    }
}
