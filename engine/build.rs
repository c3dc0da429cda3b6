//! Builds every file of flows/ into the engine, so that adding a flow takes no Rust.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn table(name: &str, folder: &Path) -> io::Result<String> {
    let mut files = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<PathBuf>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "yaml"));
    files.sort();
    let rows = files.iter().map(|file| {
        format!("({:?}, include_str!({file:?})),", file.file_stem().unwrap_or_default())
    });
    Ok(format!(
        "/// Each file's id and text.\npub(super) static {name}: &[(&str, &str)] = &[{}];\n",
        rows.collect::<String>()
    ))
}

fn main() -> io::Result<()> {
    let variable = |name| {
        env::var_os(name)
            .map(PathBuf::from)
            .ok_or_else(|| io::Error::other(format!("{name} is not set")))
    };
    let flows = variable("CARGO_MANIFEST_DIR")?.join("../flows");
    println!("cargo::rerun-if-changed=../flows");
    let code = table("FLOWS", &flows)? + &table("PROCEDURES", &flows.join("procedures"))?;
    fs::write(variable("OUT_DIR")?.join("library.rs"), code)
}
