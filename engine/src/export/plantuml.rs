//! The diagram in PlantUML's language.

use std::fmt::Write;

use super::outcome;
use super::picture::family_colour;
use super::sequence::{Item, Sequence, Shape, escape};
use crate::diagram::View;
use crate::trace::Trace;

pub fn plantuml(trace: &Trace, view: &View) -> String {
    let Sequence { lanes, items } = Sequence::new(trace, view);
    let mut out = "@startuml\nskinparam shadowing false\n".to_owned();
    _ = writeln!(out, "title {}", joined(&[trace.title.clone(), outcome(trace)]));
    for (index, name) in lanes.iter().enumerate() {
        _ = writeln!(out, "participant \"{}\" as n{index}", plain(name));
    }
    for Item { shape, lines } in items {
        let text = joined(&lines);
        _ = match shape {
            Shape::Arrow { from, to, family, arrives } => {
                let head = if arrives { ">" } else { "->x" };
                writeln!(out, "n{from} -[{}]{head} n{to} : {text}", family_colour(family))
            }
            Shape::Note { lane } => writeln!(out, "note over n{lane} : {text}"),
            Shape::Heading => writeln!(out, "== {text} =="),
        };
    }
    out + "@enduml\n"
}

fn joined(lines: &[String]) -> String {
    lines.iter().map(|line| plain(line)).collect::<Vec<_>>().join("\\n")
}

fn plain(text: &str) -> String {
    // Not `&#…;`, on which PlantUML 1.2020 fails for `$` and `\`.
    let code = |code: u32| format!("<U+{code:04X}>");
    let escaped = escape(text, "-_./=+:", code);
    if escaped.is_empty() { code(0xa0) } else { escaped }
}
