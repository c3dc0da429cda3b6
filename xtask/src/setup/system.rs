//! Programs that come from the operating system's packages. Only the tests need them.

use std::env;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{Run, announce, command, find_on_path};

const CHROMIUM_NAMES: [&str; 4] = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

pub fn tshark() -> Result<PathBuf> {
    provide("tshark", "tshark, Wireshark's command-line program", || find_on_path("tshark"))
}

pub fn gnu_time() -> Result<PathBuf> {
    provide("time", "GNU time", || find_on_path("gtime").or_else(|| find_on_path("time")))
}

pub fn plantuml() -> Result<PathBuf> {
    provide("plantuml", "PlantUML", || find_on_path("plantuml"))
}

/// The tests of SVG and PNG need one of the fonts that the diagram is measured for.
pub fn font() -> Result<PathBuf> {
    provide("fonts-inter", "the font Inter, Arial or Liberation Sans", || {
        let folders = ["/usr/share/fonts", "/System/Library/Fonts", "/usr/local/share/fonts"];
        let names = ["Inter-Regular*", "Arial.ttf", "LiberationSans-Regular*"];
        let search = |folder, name| command("find").args([folder, "-name", name]).answer();
        let found = folders.into_iter().flat_map(|folder| names.map(|name| search(folder, name)));
        found.flatten().find_map(|paths| paths.lines().next().map(PathBuf::from))
    })
}

pub fn shellcheck() -> Result<PathBuf> {
    provide("shellcheck", "ShellCheck", || find_on_path("shellcheck"))
}

pub fn chromium() -> Result<PathBuf> {
    if let Some(chosen) = env::var_os("HANDOVER_CHROMIUM") {
        return Ok(chosen.into());
    }
    provide("chromium", "Chromium or Chrome (or name one in HANDOVER_CHROMIUM)", || {
        CHROMIUM_NAMES.into_iter().find_map(find_on_path)
    })
}

pub fn python() -> Result<PathBuf> {
    let probe = "import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 10))";
    provide("python3-venv", "Python 3.10 or later, with its venv module", || {
        let mut candidates = ["python3", "/usr/bin/python3"].into_iter().filter_map(find_on_path);
        candidates.find(|python| command(python).args(["-c", probe]).answer().is_some())
    })
}

/// `program` with root's rights, if this is Debian or a derivative and they can be had.
pub fn as_debian_root(program: &str) -> Option<Command> {
    if !Path::new("/etc/debian_version").exists() {
        return None;
    }
    let is_root = command("id").arg("-u").answer().is_some_and(|id| id == "0");
    let mut elevated = command(if is_root { "env" } else { "sudo" });
    if !is_root {
        find_on_path("sudo")?;
        if !stdin().is_terminal() {
            elevated.arg("--non-interactive");
        }
        elevated.arg("env");
    }
    elevated.args(["DEBIAN_FRONTEND=noninteractive", program]);
    Some(elevated)
}

/// What `find` finds, after installing Debian's `package` if at first it finds nothing.
fn provide(package: &str, what: &str, find: impl Fn() -> Option<PathBuf>) -> Result<PathBuf> {
    if let Some(found) = find() {
        return Ok(found);
    }
    let advice =
        || format!("please install {what}. On Debian that is `apt-get install {package}`, as root");
    let apt = || as_debian_root("apt-get").with_context(advice);
    let (mut update, mut install) = (apt()?, apt()?);
    announce(&format!("Installing the system package {package} with apt-get"));
    update.args(["update", "-q"]).run().with_context(advice)?;
    install.args(["install", "-qy", "--no-install-recommends", package]);
    install.run().with_context(advice)?;
    find().with_context(advice)
}
