//! The Test case tab: what is wrong with a document, and what it says beside its steps.

use handover_engine::Trace;
use handover_engine::document::{Alignment, Contents, Purpose, TestCase};
use handover_engine::trace::Finding;
use leptos::prelude::*;

use super::choose;
use super::controls::{against, choice, same};
use crate::state::Explorer;
use crate::widgets::{button, checkbox, paragraph, section, span};

pub fn test_case(explorer: Explorer) -> AnyView {
    let part = move |draw: fn(Explorer, &TestCase) -> AnyView| {
        move || explorer.opened.test_case().map(|case| draw(explorer, &case))
    };
    view! {
        <div class="padded file">
            {paragraph("caveat", "As written, not executed: it has no bytes, times or verdicts.")}
            {part(options)}
            {against(explorer, |_| ())}
            {part(review)}
        </div>
    }
    .into_any()
}

fn options(explorer: Explorer, case: &TestCase) -> AnyView {
    let cases = (case.cases.len() > 1).then(|| {
        let open = move |number| choose(explorer, |own| own.options.case = Some(number));
        choice("Clause", case.cases.iter().map(|number| same(number)).collect(), &case.case, open)
    });
    let before = case.has_tracked_changes.then(|| {
        let is_on = move || explorer.opened.choices.read().options.before_changes;
        let set = move |on| choose(explorer, |own| own.options.before_changes = on);
        checkbox("", "Before the tracked changes", is_on, set)
    });
    view! { {cases}{before} }.into_any()
}

fn review(explorer: Explorer, case: &TestCase) -> AnyView {
    let trace = explorer.trace.get();
    let findings = trace.findings.iter().map(|own| finding(explorer, &trace, own));
    let none = trace.findings.is_empty().then(|| paragraph("checked", "No findings."));
    let unchecked = (!case.unchecked.is_empty()).then(|| {
        paragraph("muted", format!("Not described, so not checked: {}.", case.unchecked.join(", ")))
    });
    let held = case.against.as_ref().map(|Alignment { pairs, .. }| {
        let found = pairs.iter().filter(|pair| pair.run_event.is_some()).count();
        paragraph(
            "",
            format!("{found} of {} messages are in the run. Steps has each.", pairs.len()),
        )
    });
    view! {
        {held}
        {section("Findings", findings.chain(none).chain(unchecked).collect())}
        {section("Test purposes", case.purposes.iter().map(purpose).collect())}
        {section("Message contents", case.contents.iter().map(contents).collect())}
    }
    .into_any()
}

fn finding(explorer: Explorer, trace: &Trace, finding: &Finding) -> AnyView {
    let place = finding.step.as_ref().map(|step| match trace.event_at(step) {
        Some(event) => button("link", format!("Step {step}"), move || explorer.select(event)),
        None => span("", format!("Step {step}")),
    });
    view! { <div class="item">{place}{paragraph("problem", &finding.text)}</div> }.into_any()
}

fn purpose(purpose: &Purpose) -> AnyView {
    paragraph("item", format!("({}) {}", purpose.id, purpose.text))
}

fn contents(table: &Contents) -> AnyView {
    let rows = table.rows.iter().map(|row| {
        let remarks = [&row.comment, &row.condition].map(|text| paragraph("muted", text));
        view! {
            <tr>
                <td style:padding-left=format!("{}px", 5 + 4 * row.indent.min(20))>{row.ie.clone()}</td>
                <td>{row.value.clone()}{remarks}</td>
            </tr>
        }
    });
    view! {
        <details class="contents">
            <summary>{format!("Table {}: {}", table.table, table.title)}</summary>
            {paragraph("muted", &table.derivation)}
            <table class="facts"><tbody>{rows.collect_view()}</tbody></table>
        </details>
    }
    .into_any()
}
