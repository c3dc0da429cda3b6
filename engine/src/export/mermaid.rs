//! The diagram in Mermaid's language, which GitLab and many wikis draw from a code block.

use std::fmt::Write;

use super::outcome;
use super::sequence::{Item, Sequence, Shape, escape};
use crate::diagram::View;
use crate::trace::Trace;

pub fn mermaid(trace: &Trace, view: &View) -> String {
    let Sequence { lanes, items } = Sequence::new(trace, view);
    let mut out = "sequenceDiagram\n".to_owned();
    for (index, name) in lanes.iter().enumerate() {
        _ = writeln!(out, "  participant n{index} as {}", plain(name));
    }
    let across = match lanes.len() {
        0 | 1 => "Note over n0".to_owned(),
        count => format!("Note over n0,n{}", count - 1),
    };
    // Mermaid's own `title` ends at the first character that has to be escaped.
    let title = Item { shape: Shape::Heading, lines: vec![trace.title.clone(), outcome(trace)] };
    for Item { shape, lines } in [title].into_iter().chain(items) {
        let start = match shape {
            Shape::Arrow { from, to, arrives: true, .. } => format!("n{from}->>n{to}"),
            Shape::Arrow { from, to, arrives: false, .. } => format!("n{from}--xn{to}"),
            Shape::Note { lane } => format!("Note over n{lane}"),
            Shape::Heading => across.clone(),
        };
        let lines: Vec<String> = lines.iter().map(|line| plain(line)).collect();
        _ = writeln!(out, "  {start}: {}", lines.join("<br/>"));
    }
    out
}

fn plain(text: &str) -> String {
    let escaped = escape(text, "-_./=+'", |code| format!("#{code};"));
    match &*escaped {
        "" => "#160;".to_owned(),
        // A colon before a space is harmless, except in the keywords `wrap:` and `nowrap:`.
        text if text.contains("wrap#58;") => escaped,
        text => text.replace("#58; ", ": "),
    }
}
