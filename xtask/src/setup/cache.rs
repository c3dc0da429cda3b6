//! The per-user folder that holds installed tools, shared by every checkout.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::process::announce;

/// The cache's folder `name`, filled by `install` unless it `is_ready`.
pub fn entry(
    name: &str,
    is_ready: impl Fn(&Path) -> bool,
    install: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let root = root()?;
    let folder = root.join(name);
    if is_ready(&folder) {
        return Ok(folder);
    }

    fs::create_dir_all(&root).with_context(|| format!("cannot create {}", root.display()))?;
    let lock = File::create(root.join(format!("{name}.lock")))
        .with_context(|| format!("cannot write to {}", root.display()))?;
    if lock.try_lock().is_err() {
        announce(&format!("Waiting for another checkout to install {name}"));
        lock.lock()?;
    }
    if !is_ready(&folder) {
        announce(&format!("Installing {name} into {} (once)", folder.display()));
        install(&folder)?;
        ensure!(is_ready(&folder), "{name} does not work; remove {} and retry", folder.display());
    }
    Ok(folder)
}

fn root() -> Result<PathBuf> {
    let chosen = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let base = chosen.or_else(|| Some(env::home_dir()?.join(".cache")));
    Ok(base.context("set HOME or XDG_CACHE_HOME: tools are kept there")?.join("handover-explorer"))
}
