//! The command as a user or a script meets it.
#![cfg(test)]

mod commands;
mod export;
mod lesson;
mod limits;
mod open;
mod review;

use std::path::PathBuf;
use std::process::Command;

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn handover(arguments: &[&str]) -> Outcome {
    let output = Command::new(env!("CARGO_BIN_EXE_handover")).args(arguments).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

pub fn json(arguments: &[&str]) -> serde_json::Value {
    serde_json::from_str(&handover(arguments).stdout).unwrap()
}

/// A path for a test's own file.
pub fn scratch(name: &str) -> String {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name).to_string_lossy().into_owned()
}
