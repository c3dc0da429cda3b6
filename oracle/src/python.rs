//! The scripts in oracle/, which put Python libraries to use as independent decoders.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// What a script prints for this input. `HANDOVER_PYTHON` names the interpreter.
pub fn run(script: &str, input: String) -> String {
    let python = std::env::var_os("HANDOVER_PYTHON").unwrap_or_else(|| "python3".into());
    let mut child = Command::new(python)
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join(script))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("Python is needed: `cargo xtask test` sets it up");
    let mut stdin = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    writer.join().unwrap().unwrap();
    String::from_utf8_lossy(&output.stdout).into_owned()
}
