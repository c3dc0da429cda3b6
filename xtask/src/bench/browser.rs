//! The benches in e2e/bench/, which Playwright runs on the site as it was last built.

use std::path;
use std::{env, fs};

use anyhow::{Context, Result, bail};

use super::{Figure, Target};
use crate::e2e;
use crate::process::Run;

const UNITS: [&str; 3] = ["ms", "KB", "nodes"];

pub fn figures(name: &str) -> Result<Vec<Figure>> {
    let file =
        path::absolute(env::temp_dir())?.join(format!("handover-{}.tsv", std::process::id()));
    fs::write(&file, "")?;
    let mut playwright = e2e::playwright()?;
    playwright.args(["--config", "bench/playwright.config.ts", &format!("{name}.bench")]);
    let ran = playwright.env("HANDOVER_FIGURES", &file).run();
    let lines = fs::read_to_string(&file)?;
    fs::remove_file(&file)?;
    ran?;
    lines.lines().map(|line| parse(line).with_context(|| format!("in `{line}`"))).collect()
}

/// A line as `report` in e2e/bench/measure.ts writes it.
fn parse(line: &str) -> Result<Figure> {
    let cells: Vec<&str> = line.split('\t').collect();
    let [what, unit, ours, peer, theirs, kind, times] = cells[..] else {
        bail!("a figure has seven cells")
    };
    Ok(Figure {
        what: what.to_owned(),
        unit: UNITS.into_iter().find(|known| *known == unit).context("an unknown unit")?,
        ours: ours.parse()?,
        peer: peer.to_owned(),
        theirs: theirs.parse()?,
        target: match kind {
            "times less" => Target::TimesLess(times.parse()?),
            "at most times" => Target::AtMostTimes(times.parse()?),
            "" => Target::None,
            _ => bail!("an unknown target"),
        },
    })
}
