//! Building and serving the page, with Trunk.

use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::process::{Run, announce, command};
use crate::setup::rust::{Toolchain, WASM_TARGET};
use crate::setup::tools;
use crate::single_file;

pub const DIST: &str = "dist";

/// What the page is made from.
const SOURCES: [&str; 6] = ["app", "engine", "flows", "index.html", "public", "wire"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Build {
    Dev,
    Optimised,
}

/// Writes the static site to `DIST`.
pub fn dist(build: Build) -> Result<()> {
    let mut trunk = trunk("build", build)?;
    if build == Build::Optimised {
        // --release is what makes Trunk run wasm-opt.
        trunk.arg("--release").prefer(&tools::wasm_opt()?)?;
    }
    announce(&format!("Building the site into {DIST}/"));
    trunk.args(["--dist", DIST]).run()?;
    if build == Build::Optimised {
        cut_into_pieces()?;
    }
    single_file::write(Path::new(DIST), build)?;
    list_dist()
}

/// Replaces the site's wasm with pieces, of which a visit needs only two to begin.
fn cut_into_pieces() -> Result<()> {
    let target = target_folder();
    let linked = target.join(WASM_TARGET).join("site/handover-app.wasm");
    let bound = target.join("wasm-bindgen/release/handover-app_bg.wasm");
    announce("Cutting the program into pieces");
    command("node").args(["xtask/pack/main.mjs", DIST]).args([linked, bound]).run()
}

pub fn target_folder() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from)
}

/// Serves the page until interrupted. It skips wasm-opt: on loopback, size does not matter.
pub fn serve(port: u16, build: Build) -> Result<()> {
    // Trunk would find this out only after minutes of building.
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("cannot listen on port {port}; choose another with --port"))?;

    let mut trunk = trunk("serve", build)?;
    // Not DIST: what Trunk serves carries an inline script that reloads the page.
    let folder = "target/serve";
    fs::create_dir_all(folder)?;
    trunk.args(["--dist", folder, "--port", &port.to_string()]);
    for source in SOURCES.into_iter().filter(|source| Path::new(source).exists()) {
        trunk.args(["--watch", source]);
    }
    announce(&format!("Building the page, then serving it at http://127.0.0.1:{port}/"));
    trunk.run()
}

fn trunk(subcommand: &str, build: Build) -> Result<Command> {
    let toolchain = Toolchain::for_wasm()?;
    // Trunk runs offline, so that it downloads no tools of its own; its cargo is then offline too.
    command("cargo").arg("fetch").run()?;
    let mut trunk = toolchain.command(tools::trunk()?);
    trunk.arg(subcommand).prefer(&tools::wasm_bindgen()?)?;
    // Trunk refuses the customary NO_COLOR=1.
    if env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
        trunk.env("NO_COLOR", "true");
    }
    if build == Build::Optimised {
        trunk.args(["--cargo-profile", "site"]);
    }
    Ok(trunk)
}

fn list_dist() -> Result<()> {
    let mut entries = fs::read_dir(DIST)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        eprintln!("{:>10} bytes  {}", entry.metadata()?.len(), entry.path().display());
    }
    Ok(())
}
