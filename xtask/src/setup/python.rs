//! The virtual environment that holds the Python oracles and their linters.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{cache, system};
use crate::process::{Run, command};

const REQUIREMENTS: &str = "oracle/requirements.txt";
const INTERPRETER: &str = "bin/python";
/// Written last, so that an interrupted installation is done again.
const STAMP: &str = "complete";

/// The interpreter of an environment with exactly `REQUIREMENTS` in it.
pub fn interpreter() -> Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    let pins = fs::read(REQUIREMENTS).with_context(|| format!("cannot read {REQUIREMENTS}"))?;
    pins.hash(&mut hasher);
    let name = format!("venv-{:016x}", hasher.finish());
    let is_ready = |venv: &Path| venv.join(STAMP).exists() && venv.join(INTERPRETER).exists();
    Ok(cache::entry(&name, is_ready, create)?.join(INTERPRETER))
}

fn create(venv: &Path) -> Result<()> {
    command(system::python()?).args(["-m", "venv", "--clear"]).arg(venv).run()?;
    command(venv.join(INTERPRETER)).args(["-m", "pip", "install", "-r", REQUIREMENTS]).run()?;
    Ok(fs::write(venv.join(STAMP), "")?)
}
