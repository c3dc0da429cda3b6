//! The review report: one model, written as Markdown or as HTML to print.
//!
//! ```
//! use handover_engine::report::Report;
//! use handover_engine::{Flow, Scenario};
//!
//! let scenario = Scenario::new(Flow::built_in("n3iwf-to-nr")?.into());
//! let trace = scenario.run()?;
//! assert!(Report::of_run(&scenario, &trace)?.markdown().contains("## Errata"));
//! # Ok::<(), handover_engine::Error>(())
//! ```

mod errata;
mod html;
mod markdown;
mod purposes;
mod sections;
mod step_table;

pub use errata::{Listed, errata};
pub use purposes::{Link, Traced, purposes};

use crate::comments::Comments;
use crate::diagram::View;
use crate::document::TestCase;
use crate::error::Error;
use crate::scenario::Scenario;
use crate::trace::Trace;

pub struct Report<'a> {
    title: String,
    blocks: Vec<Block>,
    /// For the diagram, which comes last.
    trace: &'a Trace,
    view: &'a View,
}

/// All text is plain. Only a writer knows what has to be escaped.
enum Block {
    Heading(&'static str),
    Subheading(String),
    Paragraph(String),
    /// A cell may have several lines. The class picks the widths of the columns on paper.
    Table {
        class: &'static str,
        head: &'static [&'static str],
        rows: Vec<Vec<String>>,
    },
}

impl<'a> Report<'a> {
    /// `trace` is the scenario's run.
    pub fn of_run(scenario: &'a Scenario, trace: &'a Trace) -> Result<Report<'a>, Error> {
        let Scenario { flow, changes, view, comments, .. } = scenario;
        let (comments, errata) = (comments.on(trace), errata(flow, trace));
        let sections = [
            sections::about(flow, trace, &comments),
            sections::verdicts(trace),
            sections::invariants(trace),
            sections::findings(trace),
            sections::edits(changes, trace),
            sections::comments(&comments),
            sections::errata(&errata),
            sections::purposes(&purposes(flow, changes, trace)?),
            step_table::of_run(&flow.table(&changes.parameters)?.1, trace, &comments, &errata),
        ];
        Ok(Report::new(&flow.title, sections.into_iter().flatten().collect(), trace, view))
    }

    /// `trace` is the test case's own, which the caller may have taken out of it.
    pub fn of_test_case(
        case: &TestCase,
        trace: &'a Trace,
        view: &'a View,
        comments: &Comments,
    ) -> Report<'a> {
        let comments = comments.on(trace);
        let sections = [
            sections::about_test_case(case, &comments),
            sections::findings(trace),
            sections::comments(&comments),
            sections::written_purposes(case, trace),
            step_table::of_test_case(case, trace, &comments),
            sections::contents(case),
        ];
        Report::new(&trace.title, sections.into_iter().flatten().collect(), trace, view)
    }

    fn new(title: &str, mut blocks: Vec<Block>, trace: &'a Trace, view: &'a View) -> Report<'a> {
        blocks.push(Block::Heading("Diagram"));
        Report { title: format!("Review: {title}"), blocks, trace, view }
    }
}

/// The parts that are not empty, a line each.
fn lines(parts: &[&str]) -> String {
    let parts = parts.iter().map(|part| part.trim()).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join("\n")
}
