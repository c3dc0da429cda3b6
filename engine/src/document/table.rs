//! The cells of a test case's step tables as they are written, for the review report.

use super::drawing::in_order;
use super::model::{Direction, Named, Written};

/// What a trace's step does not hold of its row.
#[derive(Clone, Debug)]
pub(crate) struct WrittenRow {
    /// The caption of its table.
    pub table: String,
    pub directions: Vec<&'static str>,
    pub messages: Vec<String>,
    pub purposes: Vec<u32>,
    pub verdict: Option<char>,
}

/// One for each step of the trace.
pub(super) fn rows(case: &Written) -> Vec<WrittenRow> {
    let arrow = |direction| match direction {
        Direction::Uplink => "-->",
        Direction::Downlink => "<--",
        Direction::Both => "<-->",
    };
    let message = |Named { layer, name }: &Named| {
        if layer.is_empty() { name.clone() } else { format!("{layer}: {name}") }
    };
    let rows = in_order(case).into_iter().map(|(table, step)| WrittenRow {
        table: match table.table.as_str() {
            "" => "Behaviour".to_owned(),
            number => format!("Table {number}: {}", table.title),
        },
        directions: step.arrows.iter().filter_map(|one| one.direction).map(arrow).collect(),
        messages: step.messages().map(message).collect(),
        purposes: step.purposes.clone(),
        verdict: step.verdict,
    });
    rows.collect()
}
