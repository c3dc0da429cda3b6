//! `handover export`.

mod html;
mod png;

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use handover_engine::diagram::Fold;
use handover_engine::report::Report;
use handover_engine::{Scenario, Trace, export};

use crate::arguments::RunArguments;
use crate::{input, output};

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    run: RunArguments,
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Every node, or the UE and one system simulator
    #[arg(long)]
    view: Option<Lanes>,
    /// Unfold the preamble
    #[arg(long)]
    preamble: bool,
    /// Draw only these steps
    #[arg(long, value_name = "FIRST..LAST")]
    steps: Option<String>,
    /// The step at which a link, a scenario or the HTML file opens
    #[arg(long)]
    step: Option<String>,
    /// For link: the address of the page
    #[arg(long, value_name = "URL", env = "HANDOVER_SITE")]
    site: Option<String>,
    /// For html: handover-explorer.html, unless it is beside this program
    #[arg(long, value_name = "FILE", env = "HANDOVER_APP")]
    app: Option<PathBuf>,
    /// For png: a folder of fonts to use in place of the system's
    #[arg(long, value_name = "FOLDER", env = "HANDOVER_FONTS")]
    fonts: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// One picture, with its labels as text
    Svg,
    /// Pages: FILE, then FILE-2 and so on. Standard output gets one tall picture
    Png,
    /// A Mermaid sequence diagram
    Mermaid,
    /// A PlantUML sequence diagram
    Plantuml,
    /// A capture for Wireshark
    Pcapng,
    /// The trace, as `run --json` prints it
    Json,
    /// The whole page in one file, which opens on this run
    Html,
    /// A share link
    Link,
    /// A file that this command and the page open
    Scenario,
    /// The review report, in Markdown
    Report,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Lanes {
    Network,
    TestCase,
}

pub fn export(arguments: &Arguments) -> Result<(), String> {
    let scenario = scenario(arguments)?;
    let trace = input::run_scenario(&scenario)?;
    if let Some(problem) = scenario.problems(&trace).into_iter().next() {
        return Err(format!("{problem}\n  hint: `handover run` prints the steps"));
    }
    let file = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let view = &scenario.view;
    let text = match arguments.to {
        Format::Png => return png::save(&trace, view, arguments.fonts.as_deref(), file),
        Format::Pcapng => return pcapng(&trace, file),
        Format::Svg => export::svg(&trace, view).svg,
        Format::Mermaid => export::mermaid(&trace, view),
        Format::Plantuml => export::plantuml(&trace, view),
        Format::Json => trace.to_json() + "\n",
        Format::Html => html::html(&scenario, arguments.app.as_deref())?,
        Format::Link => link(&scenario, arguments.site.as_deref()),
        Format::Scenario => scenario.to_file(),
        Format::Report => {
            Report::of_run(&scenario, &trace).map_err(|error| error.to_string())?.markdown()
        }
    };
    output::save(text.as_bytes(), file)
}

fn scenario(arguments: &Arguments) -> Result<Scenario, String> {
    let mut scenario = input::scenario(&arguments.run)?;
    if let Some(lanes) = arguments.view {
        scenario.view.test_case = lanes == Lanes::TestCase;
    }
    if arguments.preamble {
        scenario.view.folded.remove(&Fold::Preamble);
    }
    if let Some(range) = &arguments.steps {
        scenario.view.set_steps(range);
    }
    scenario.step = arguments.step.clone().or(scenario.step);
    Ok(scenario)
}

fn link(scenario: &Scenario, site: Option<&str>) -> String {
    if site.is_none() {
        eprintln!("Put the page's address in front of this, or give it with --site.");
    }
    let page = site.and_then(|site| site.split('#').next()).unwrap_or_default();
    format!("{page}#s={}\n", scenario.to_link())
}

fn pcapng(trace: &Trace, file: Option<&Path>) -> Result<(), String> {
    output::save(&export::pcapng(trace).map_err(|error| error.to_string())?, file)?;
    let name = file.map_or("-".into(), Path::to_string_lossy);
    let words = ["-r", &name].map(str::to_owned).into_iter().chain(export::tshark_options(trace));
    let words: Vec<String> = words.map(|word| shell_word(&word)).collect();
    eprintln!("Read it with:\n  tshark {}", words.join(" "));
    Ok(())
}

fn shell_word(word: &str) -> String {
    let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,:=/".contains(c));
    if plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
