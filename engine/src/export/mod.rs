//! A trace in other programs' formats.

mod html;
mod ladder;
mod mermaid;
mod pcapng;
mod picture;
mod plantuml;
mod sequence;

pub use html::html;
pub use ladder::ladder;
pub use mermaid::mermaid;
pub use pcapng::{pcapng, tshark_options};
pub use picture::{Picture, svg, svg_pages};
pub use plantuml::plantuml;

use crate::trace::Trace;

/// How the run came out, in a line to go under a title.
fn outcome(trace: &Trace) -> String {
    let verdicts = trace.verdicts.iter();
    let verdicts = verdicts.map(|verdict| format!("TP{} {}", verdict.purpose, verdict.judgement));
    let broken = trace.invariants.iter().filter(|invariant| !invariant.holds);
    let mut invariants: Vec<String> =
        broken.map(|broken| format!("{} broken", broken.id)).collect();
    if invariants.is_empty() && !trace.invariants.is_empty() {
        invariants.push("invariants hold".to_owned());
    }
    verdicts.chain(invariants).collect::<Vec<_>>().join(" · ")
}
