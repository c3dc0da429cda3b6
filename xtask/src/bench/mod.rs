//! `cargo xtask bench`: each figure of docs/performance.md beside its peer's, from one run.

mod browser;
mod capture;
mod figure;

use anyhow::{Context, Result, ensure};

use crate::process::announce;
use figure::{Figure, Target};

type Measure = fn() -> Result<Vec<Figure>>;

const BENCHES: &[(&str, Measure)] = &[
    ("edit", || browser::figures("edit")),
    ("step", || browser::figures("step")),
    ("first-screen", || browser::figures("first-screen")),
    ("capture", capture::figures),
    ("memory", || browser::figures("memory")),
    ("download", || browser::figures("download")),
];

/// The benches of these names, or all if there are none.
pub fn named(names: &[&str]) -> Result<Vec<&'static str>> {
    let all = || BENCHES.iter().map(|(name, _)| *name);
    let known = |name: &&str| {
        all().find(|own| own == name).with_context(|| {
            format!("there is no bench `{name}`, only {}", all().collect::<Vec<_>>().join(", "))
        })
    };
    if names.is_empty() { Ok(all().collect()) } else { names.iter().map(known).collect() }
}

/// A missed target is a result. Only a bench that cannot measure is an error.
pub fn run(names: &[&str]) -> Result<()> {
    let (mut figures, mut failures) = (Vec::new(), Vec::new());
    for (name, measure) in BENCHES.iter().filter(|(name, _)| names.contains(name)) {
        announce(&format!("Measuring: {name}"));
        match measure() {
            Ok(own) => figures.extend(own),
            Err(error) => failures.push(format!("{name}: {error:#}")),
        }
    }
    println!("\n{}", figure::HEADING);
    figures.iter().for_each(|figure| println!("{figure}"));
    ensure!(failures.is_empty(), failures.join("\n"));
    Ok(())
}
