//! The diagram's rows without their geometry, for the languages that do their own layout.

use crate::diagram::{Diagram, Family, Label, Row, RowKind, Style, View};
use crate::trace::Trace;

/// Wide enough that a label keeps its key IE.
const WIDTH: f32 = 1200.0;

pub(super) struct Sequence {
    pub lanes: Vec<String>,
    pub items: Vec<Item>,
}

pub(super) struct Item {
    pub shape: Shape,
    /// Never empty.
    pub lines: Vec<String>,
}

/// Lanes are indexes into [`Sequence::lanes`].
pub(super) enum Shape {
    Arrow { from: usize, to: usize, family: Family, arrives: bool },
    Note { lane: usize },
    Heading,
}

impl Sequence {
    pub fn new(trace: &Trace, view: &View) -> Sequence {
        let diagram = Diagram::new(trace, view, WIDTH);
        let mut lanes: Vec<String> = diagram.lanes.iter().map(|lane| lane.name.clone()).collect();
        if lanes.is_empty() {
            // Neither language draws a diagram without a participant.
            lanes.push("No node is shown".to_owned());
        }
        let items = diagram.rows.iter().filter_map(|row| item(&diagram, trace, row));
        Sequence { lanes, items: items.collect() }
    }
}

fn item(diagram: &Diagram, trace: &Trace, row: &Row) -> Option<Item> {
    let figure = diagram.figure(trace, row);
    let column = |lane: usize| {
        let is = |wanted| diagram.lanes.iter().position(|own| own.lane == wanted);
        is(Some(lane)).or_else(|| is(None))
    };
    let shape = match (&row.kind, figure.arrow.zip(figure.family)) {
        (RowKind::Event { lanes: (from, to), .. }, Some((arrow, family))) => {
            Shape::Arrow { from: column(*from)?, to: column(*to)?, family, arrives: arrow.arrives }
        }
        (RowKind::Event { lanes: (lane, _), .. }, None) => Shape::Note { lane: column(*lane)? },
        (RowKind::Heading { .. }, _) => Shape::Heading,
    };
    let (gutter, body): (Vec<&Label>, Vec<&Label>) = figure.labels.iter().partition(|label| {
        label.spans.iter().all(|span| matches!(span.style, Style::Step | Style::Interface))
    });
    let mut lines: Vec<String> = body.into_iter().map(line).collect();
    let first = lines.first_mut()?;
    for span in gutter.iter().flat_map(|label| &label.spans) {
        *first = match span.style {
            Style::Step => format!("({}) {first}", span.text),
            _ => format!("{first} · {}", span.text),
        };
    }
    Some(Item { shape, lines })
}

fn line(label: &Label) -> String {
    label.spans.iter().map(|span| span.text.as_str()).collect::<Vec<_>>().join(" · ")
}

/// Writes as `code` every character that could mean something to a diagram language. Punctuation
/// among `harmless` stays readable, unless it is doubled or first, which is how markup looks.
pub(super) fn escape(text: &str, harmless: &str, code: fn(u32) -> String) -> String {
    let blank =
        |c: char| c.is_control() || c.is_whitespace() || matches!(c, '\u{fffe}'..='\u{ffff}');
    let text = text.replace(blank, " ");
    let mut escaped = String::new();
    let mut previous = None;
    for c in text.trim().chars() {
        let is_single = previous.is_some_and(|previous| previous != c);
        if c.is_alphanumeric() || " (),·›…✓✗".contains(c) || (harmless.contains(c) && is_single)
        {
            escaped.push(c);
        } else {
            escaped += &code(c.into());
        }
        previous = Some(c);
    }
    escaped
}
