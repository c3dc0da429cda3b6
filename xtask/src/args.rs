//! The command line. Parsed by hand, because xtask is compiled before anything else can happen.

use anyhow::{Context, Result, bail};

use crate::bench;
use crate::site::Build;
use crate::stages::Stage;

pub const USAGE: &str = "\
Usage: cargo xtask TASK

  serve [--port N] [--dev]  build the page, serve it on 127.0.0.1 (port 8080), rebuild on change
  test [STAGE...] [--dev]   run the stages lint, native and browser, or those named
  dist [--dev]              write the static site and the single file to dist/
  check-app                 run clippy on the page, for the wasm target
  e2e [ARG...]              run Playwright with these arguments on the dist/ already built
  bench [NAME...]           measure the dist/ already built, and the command, beside their peers
  fuzz [--seconds N] [TARGET...]
                            fuzz the parsers, or those named, for 300 s each
  fmt                       format Rust, TypeScript, JavaScript and Python

--dev builds the page without optimisation, which is quicker.
Each task installs the tools that it needs, and says so.";

const DEFAULT_PORT: u16 = 8080;

#[derive(Debug, PartialEq)]
pub enum Task {
    Serve { port: u16, build: Build },
    Test { stages: Vec<Stage>, build: Build },
    Dist { build: Build },
    CheckApp,
    E2e { playwright_args: Vec<String> },
    Bench { names: Vec<&'static str> },
    Fuzz { targets: Vec<String>, seconds: u32 },
    Format,
    Help,
}

pub fn parse(words: &[String]) -> Result<Task> {
    let Some((task, rest)) = words.split_first() else { return Ok(Task::Help) };
    let build = if rest.iter().any(|word| word == "--dev") { Build::Dev } else { Build::Optimised };
    let others: Vec<&str> =
        rest.iter().map(String::as_str).filter(|word| *word != "--dev").collect();

    Ok(match (task.as_str(), others.as_slice()) {
        ("e2e", _) => Task::E2e { playwright_args: rest.to_vec() },
        ("help" | "--help" | "-h", _) | (_, ["--help" | "-h"]) => Task::Help,
        ("serve", []) => Task::Serve { port: DEFAULT_PORT, build },
        ("serve", ["--port", port]) => Task::Serve { port: parse_port(port)?, build },
        ("test", []) => Task::Test { stages: Stage::ALL.to_vec(), build },
        ("test", names) => {
            let stages = names.iter().map(|name| parse_stage(name)).collect::<Result<_>>()?;
            Task::Test { stages, build }
        }
        ("dist", []) => Task::Dist { build },
        ("check-app", []) => Task::CheckApp,
        ("bench", names) => Task::Bench { names: bench::named(names)? },
        ("fuzz", ["--seconds", seconds, targets @ ..]) => fuzz(targets, seconds)?,
        ("fuzz", targets) => fuzz(targets, "300")?,
        ("fmt", []) => Task::Format,
        ("serve" | "dist" | "check-app" | "fmt", _) => {
            bail!("`{task}` does not take `{}`", others.join(" "))
        }
        _ => bail!("there is no task `{task}`"),
    })
}

fn fuzz(targets: &[&str], seconds: &str) -> Result<Task> {
    let number = seconds.parse().ok().filter(|number| *number != 0);
    let seconds = number.with_context(|| format!("--seconds takes a count, not `{seconds}`"))?;
    Ok(Task::Fuzz { targets: targets.iter().map(|name| name.to_string()).collect(), seconds })
}

fn parse_port(text: &str) -> Result<u16> {
    let port = text.parse().ok().filter(|port| *port != 0);
    port.with_context(|| format!("--port takes a number from 1 to 65535, not `{text}`"))
}

fn parse_stage(name: &str) -> Result<Stage> {
    let stage = Stage::ALL.into_iter().find(|stage| stage.name() == name);
    stage.with_context(|| format!("there is no stage `{name}`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse_line(line: &str) -> Result<Task> {
        parse(&line.split_whitespace().map(String::from).collect::<Vec<_>>())
    }

    #[test]
    fn test_without_a_stage_runs_them_all_on_the_optimised_site() {
        let stages = vec![Stage::Lint, Stage::Native, Stage::Browser];
        assert_eq!(parse_line("test").unwrap(), Task::Test { stages, build: Build::Optimised });
    }

    #[test]
    fn dev_may_stand_anywhere() {
        for line in ["serve --dev --port 9000", "serve --port 9000 --dev"] {
            assert_eq!(parse_line(line).unwrap(), Task::Serve { port: 9000, build: Build::Dev });
        }
    }

    #[test]
    fn playwright_gets_its_arguments_untouched() {
        let playwright_args = vec!["--help".to_owned()];
        assert_eq!(parse_line("e2e --help").unwrap(), Task::E2e { playwright_args });
    }

    #[test]
    fn a_mistake_is_named() {
        for (line, message) in [
            ("serve --port 70000", "--port takes a number from 1 to 65535, not `70000`"),
            ("test lint brwoser", "there is no stage `brwoser`"),
            ("dist --release", "`dist` does not take `--release`"),
            ("fuzz --seconds 0", "--seconds takes a count, not `0`"),
            ("build", "there is no task `build`"),
        ] {
            assert_eq!(parse_line(line).unwrap_err().to_string(), message);
        }
    }
}
