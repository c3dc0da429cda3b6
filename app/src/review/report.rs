//! The review report, as Markdown to take away and on paper.

use handover_engine::report::Report;
use leptos::prelude::*;

use super::{Part, merge};
use crate::panel::Tab;
use crate::reactive::passing;
use crate::sheets;
use crate::state::Explorer;
use crate::widgets::{button, paragraph};

/// Reads the report on what is shown, and follows it.
fn written(explorer: Explorer, write: fn(&Report) -> String) -> Option<String> {
    let (trace, view) = (explorer.trace.get(), explorer.view.get());
    if let Some(case) = explorer.opened.test_case() {
        return Some(write(&Report::of_test_case(
            &case,
            &trace,
            &view,
            &explorer.review.comments(),
        )));
    }
    // Its flow has run with these parameters, so its table can be read with them.
    Report::of_run(&explorer.scenario()?, &trace).ok().map(|report| write(&report))
}

/// The report as HTML, if it is what the user is looking at and so means to print.
pub fn printed(explorer: Explorer) -> Option<String> {
    untrack(|| {
        let is_shown = explorer.panel_shown.get() && explorer.tab.get() == Tab::Review;
        let is_meant =
            is_shown && super::is_offered(explorer) && explorer.review.part.get() == Part::Report;
        is_meant.then(|| written(explorer, |report| report.html())).flatten()
    })
}

pub fn report(explorer: Explorer) -> AnyView {
    let markdown = move || {
        let subject = explorer.review.subject.get()?;
        let markdown = written(explorer, |report| report.markdown())?;
        Some(sheets::offer_file(markdown, merge::file_name(&subject), "review.md"))
    };
    view! {
        {paragraph("muted", "The outcome, the comments, the step table and the diagram as you have set its view.")}
        <div class="controls">{button("primary", "Print the report", || _ = window().print())}</div>
        <section class="offer"><h3>"As Markdown"</h3>{passing(markdown)}</section>
    }
    .into_any()
}
