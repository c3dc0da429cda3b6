//! Finding the single-file page. `cargo install` cannot build it, since that takes a wasm toolchain.

use std::path::{Path, PathBuf};
use std::{env, fs};

use handover_engine::{Scenario, export};

const APP: &str = "handover-explorer.html";

pub fn html(scenario: &Scenario, chosen: Option<&Path>) -> Result<String, String> {
    let path = chosen.map(Path::to_owned).or_else(find).ok_or(format!(
        "--to html needs {APP}, the page in one file, which is not part of this program\n  \
         hint: `cargo xtask dist` builds it in dist/, and every site serves it beside index.html. \
         Name it with --app, or put it beside this program"
    ))?;
    let in_file = |problem: String| format!("{}: {problem}", path.display());
    // A device or a pipe might never end.
    if !path.is_file() {
        return Err(in_file("there is no such file".to_owned()));
    }
    let app = fs::read(&path).map_err(|error| in_file(error.to_string()))?;
    export::html(&String::from_utf8_lossy(&app), scenario)
        .map_err(|error| in_file(error.to_string()))
}

/// Beside this program, or else in the checkout that it was built from.
fn find() -> Option<PathBuf> {
    let beside = env::current_exe().ok().map(|program| program.with_file_name(APP));
    let built = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("dist").join(APP);
    beside.into_iter().chain([built]).find(|path| path.is_file())
}
