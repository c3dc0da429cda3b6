//! Running other programs, and telling the user about it.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// Prints a heading that stands out from the output of the programs that follow.
pub fn announce(step: &str) {
    eprintln!("\n==> {step}");
}

/// A command without the variables by which `cargo run` describes xtask itself. Left in, they
/// would name the wrong cargo to a wasm build and make build scripts run again.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text == "CARGO" || text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_")
        {
            command.env_remove(&name);
        }
    }
    command
}

/// The first file of this name on PATH.
pub fn find_on_path(program: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(program))
        .find(|path| path.is_file())
}

pub trait Run {
    /// Runs with its output on the terminal. Any status but 0 is an error.
    fn run(&mut self) -> Result<()>;

    /// Whether it succeeds within `limit`. It is ended there.
    fn succeeds_within(&mut self, limit: Duration) -> bool;

    /// What it prints, if it starts and succeeds.
    fn answer(&mut self) -> Option<String>;

    /// Lets it find this program ahead of any other of the same name.
    fn prefer(&mut self, program: &Path) -> Result<()>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let line = command_line(self);
        let status = self.status().with_context(|| format!("cannot start `{line}`"))?;
        ensure!(status.success(), "`{line}` failed ({status})");
        Ok(())
    }

    fn succeeds_within(&mut self, limit: Duration) -> bool {
        let Ok(mut child) = self.spawn() else { return false };
        let start = Instant::now();
        while matches!(child.try_wait(), Ok(None)) && start.elapsed() < limit {
            sleep(Duration::from_millis(100));
        }
        // Killing a child that has already exited changes nothing.
        child.kill().and_then(|()| child.wait()).is_ok_and(|status| status.success())
    }

    fn answer(&mut self) -> Option<String> {
        let output = self.stderr(Stdio::null()).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn prefer(&mut self, program: &Path) -> Result<()> {
        let own = self.get_envs().find(|(name, _)| *name == "PATH").and_then(|(_, path)| path);
        let path = own.map(OsStr::to_owned).or_else(|| env::var_os("PATH")).unwrap_or_default();
        let mut folders: Vec<_> = env::split_paths(&path).collect();
        // Moving a folder that is already on PATH to the front could shadow rustup's cargo.
        if let Some(new) = program.parent().filter(|new| !folders.iter().any(|old| old == new)) {
            folders.insert(0, new.to_owned());
        }
        self.env("PATH", env::join_paths(folders)?);
        Ok(())
    }
}

fn command_line(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words = [program].into_iter().chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_names_the_command_and_its_status() {
        let error = command("sh").args(["-c", "exit 3"]).run().unwrap_err();
        assert_eq!(error.to_string(), "`sh -c exit 3` failed (exit status: 3)");
    }

    #[test]
    fn a_program_is_ended_at_its_limit() {
        assert!(!command("sleep").arg("600").succeeds_within(Duration::ZERO));
        assert!(command("true").succeeds_within(Duration::from_secs(600)));
    }

    #[test]
    fn children_do_not_learn_of_xtask_s_own_package() {
        let script = "echo \"$CARGO$CARGO_PKG_NAME$CARGO_MANIFEST_DIR\"";
        assert_eq!(command("sh").args(["-c", script]).answer().as_deref(), Some(""));
    }
}
