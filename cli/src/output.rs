//! Writing results to a file or to standard output.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), String> {
    let mut stdout = io::stdout().lock();
    printed(stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()))
}

/// What came of writing to standard output.
pub fn printed(result: io::Result<()>) -> Result<(), String> {
    match result {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("standard output: {error}"))
        }
        _ => Ok(()),
    }
}

pub fn save(bytes: &[u8], file: Option<&Path>) -> Result<(), String> {
    match file.filter(|path| *path != Path::new("-")) {
        Some(path) => {
            std::fs::write(path, bytes).map_err(|error| format!("{}: {error}", path.display()))
        }
        None if io::stdout().is_terminal() && str::from_utf8(bytes).is_err() => {
            Err("this format is not text\n  hint: name a file with -o, or pipe the output"
                .to_owned())
        }
        None => print(bytes),
    }
}
