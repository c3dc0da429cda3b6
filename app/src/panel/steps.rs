//! The Steps tab: verdicts, invariants, and the source's step table held against the run.

use handover_engine::Trace;
use handover_engine::trace::{CheckResult, Erratum, Finding, Invariant, Step, StepStatus, Verdict};
use leptos::prelude::*;

use crate::glossary::{prose, terms};
use crate::reactive::passing;
use crate::state::Explorer;
use crate::top_bar::judgement_class;
use crate::widgets::{button, good_or_bad, paragraph, section, span};
use crate::{browser, location};

pub fn steps(explorer: Explorer) -> AnyView {
    // The tab opens on the verdicts, and follows the cursor once that moves.
    Effect::new(move |last: Option<usize>| {
        let cursor = explorer.cursor.get();
        if last.is_some_and(|last| last != cursor) {
            show_current_step();
        }
        cursor
    });
    view! { <div class="padded">{move || report(explorer, &explorer.trace.get())}</div> }.into_any()
}

pub fn show_current_step() {
    browser::scroll_to(".step.current");
}

fn report(explorer: Explorer, trace: &Trace) -> AnyView {
    // A file's findings are in its own tab.
    let findings = trace.findings.iter().filter(|_| explorer.is_run()).map(
        |Finding { step, text, .. }| {
            let place = step.as_ref().map(|step| format!("Step {step}: ")).unwrap_or_default();
            paragraph("item problem", place + text)
        },
    );
    let errata = explorer.flow.get().map(|flow| flow.errata.iter().map(erratum).collect());
    view! {
        {section("Verdicts", trace.verdicts.iter().map(verdict).collect())}
        {section("Invariants", trace.invariants.iter().map(invariant).collect())}
        {section("Findings", findings.collect())}
        {section("Steps", trace.steps.iter().map(|own| step(explorer, own)).collect())}
        {section("Other errata", errata.unwrap_or_default())}
    }
    .into_any()
}

fn judged(name: String, badge: AnyView, text: &str, problems: Vec<String>) -> AnyView {
    view! {
        <div class="item">
            <div class="item-head"><strong>{name}</strong>{badge}</div>
            {prose("muted", text)}
            {problems.into_iter().map(|problem| paragraph("problem", problem)).collect_view()}
        </div>
    }
    .into_any()
}

fn verdict(verdict: &Verdict) -> AnyView {
    let badge = span(judgement_class(verdict.judgement), verdict.judgement.to_string());
    let why = verdict.step.iter().map(|step| format!("Step {step}: {}", verdict.reason));
    judged(format!("Test purpose {}", verdict.purpose), badge, &verdict.text, why.collect())
}

fn invariant(invariant: &Invariant) -> AnyView {
    let badge =
        span(good_or_bad(invariant.holds), if invariant.holds { "holds" } else { "broken" });
    judged(invariant.id.to_owned(), badge, invariant.text, invariant.breaches.clone())
}

fn step(explorer: Explorer, step: &Step) -> AnyView {
    let id = step.id.clone();
    let is_current =
        move || explorer.with_event(|_, event| event.steps.contains(&id)) == Some(true);
    let name = format!("Step {}", step.id);
    let name = match step.rows.iter().find_map(|row| row.event) {
        Some(event) => button("link", name, move || {
            location::leave_mark();
            explorer.select(event);
        }),
        None => view! { <strong>{name}</strong> }.into_any(),
    };
    let status = match step.status {
        StepStatus::Executed => "muted",
        StepStatus::Missed | StepStatus::Partial => "badge bad",
        _ => "badge",
    };
    let aside = |lead: &str, text: &Option<String>| {
        text.as_ref().map(|text| paragraph("muted", format!("{lead}{text}")))
    };
    view! {
        <div class="item step" class:current=passing(is_current)>
            <div class="item-head">
                {name}
                {step.purpose.map(|purpose| span("muted", format!("purpose {purpose} ·")))}
                {span(status, step.status.to_string())}
            </div>
            {prose("", &step.text)}
            {aside("", &step.procedure)}
            {aside("In parallel: ", &step.thread)}
            {aside("Why: ", &step.reason)}
            {aside("Unconfirmed: ", &step.unconfirmed)}
            {step.rows.iter().flat_map(|row| &row.checks).map(check).collect_view()}
            {step.errata.iter().map(erratum).collect_view()}
        </div>
    }
    .into_any()
}

fn check(check: &CheckResult) -> AnyView {
    match check {
        CheckResult { holds: true, ie, found, .. } => {
            paragraph("checked", format!("✓ {ie}: {found}"))
        }
        CheckResult { ie, found, expected, .. } => {
            paragraph("checked problem", format!("✗ {ie} is {found}; it should be {expected}"))
        }
    }
}

pub fn erratum(erratum: &Erratum) -> AnyView {
    view! {
        <dl class="erratum-card">
            <dt>"The source"</dt><dd>{erratum.says.clone()}</dd>
            <dt>"Modelled"</dt><dd>{terms(&erratum.modelled)}</dd>
            <dt>"Why"</dt><dd>{terms(&erratum.why)}</dd>
        </dl>
    }
    .into_any()
}
