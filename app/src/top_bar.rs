//! The bar across the top: what is shown, and how it came out.

use handover_engine::trace::{Judgement, Origin};
use handover_engine::{Source, Trace};
use leptos::prelude::*;

use crate::panel::Tab;
use crate::sheets::Sheet;
use crate::state::{Explorer, toggle};
use crate::widgets::{button, counted, good_or_bad, icon, icon_button, icons, span};
use crate::{later, open};

pub fn top_bar(explorer: Explorer) -> AnyView {
    let open = move |sheet| move || explorer.sheet.set(Some(sheet));
    view! {
        <header class="top-bar">
            <h1>
                <svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
                    <rect width="32" height="32" rx="8" />
                    <path d="M7 11h17m-4-4 4 4-4 4M25 21H8m4-4-4 4 4 4" />
                </svg>
                <span>"Handover Explorer"</span>
            </h1>
            <button class="flow-button" aria-haspopup="dialog" title="Choose a flow" on:click=move |_| open(Sheet::Flows)()>
                <strong>{move || explorer.trace.get().title.clone()}</strong>
                {move || explorer.flow.get().map(|flow| span("source", citation(&flow.source)))}
                {icon(icons::DOWN)}
            </button>
            <button class="plain small learn" aria-haspopup="dialog" on:click=move |_| open(Sheet::Learn)()>
                {icon(icons::LEARN)}"Learn"
            </button>
            <div class="outcome" role="group" aria-label="Outcome">
                {move || outcome(explorer, &explorer.trace.get())}
            </div>
            <div class="actions">
                {icon_button(icons::SHARE, "Share", open(Sheet::Share))}
                {icon_button(icons::HEX, "Decode hex", move || explorer.open_decoder())}
                {move || explorer.may_vary().then(|| icon_button(icons::CODE, "Edit the flow file", open(Sheet::FlowEditor)))}
                {icon_button(icons::PRESENT, "Presentation mode", move || explorer.toggle_presentation())}
                {icon_button(icons::PANEL, "Side panel", move || toggle(explorer.panel_shown))}
                {icon_button(icons::HELP, "Help", open(Sheet::Help))}
            </div>
        </header>
    }
    .into_any()
}

pub fn citation(source: &Source) -> String {
    let after = if source.composed { "after " } else { "" };
    format!("{after}{} {}", source.document, source.clause).trim_end().to_owned()
}

pub fn judgement_class(judgement: Judgement) -> &'static str {
    match judgement {
        Judgement::Inconclusive => "badge unsure",
        judged => good_or_bad(judged == Judgement::Pass),
    }
}

/// One badge for the verdicts, which is the worst of them, one for the invariants, one for findings.
pub fn outcome(explorer: Explorer, trace: &Trace) -> Vec<AnyView> {
    let tab = match trace.origin {
        Origin::Capture => return later::now(|| open::badges(explorer)).unwrap_or_default(),
        Origin::Document => Tab::TestCase,
        _ => Tab::Steps,
    };
    let has =
        |wanted: &Judgement| trace.verdicts.iter().any(|verdict| verdict.judgement == *wanted);
    let worst = [Judgement::Fail, Judgement::Inconclusive, Judgement::Pass].into_iter().find(has);
    let verdict = worst.map(|worst| (judgement_class(worst), format!("Verdict: {worst}")));
    let broken: Vec<_> = trace.invariants.iter().filter(|invariant| !invariant.holds).collect();
    let invariants = (!trace.invariants.is_empty()).then(|| {
        let text = match broken.as_slice() {
            [] => "Invariants hold".to_owned(),
            [only] => format!("{} broken", only.id),
            several => format!("{} invariants broken", several.len()),
        };
        (good_or_bad(broken.is_empty()), text)
    });
    // A verdict that is not a pass speaks for the findings at its steps.
    let is_explained = worst.is_some_and(|worst| worst != Judgement::Pass);
    let findings = trace.findings.iter().filter(|finding| !is_explained || finding.step.is_none());
    let findings = Some(findings.count()).filter(|count| *count > 0);
    let findings = findings.map(|number| ("badge unsure", counted(number, "finding")));
    let badge = |(class, text)| button(class, text, move || explorer.open_tab(tab));
    verdict.into_iter().chain(invariants).chain(findings).map(badge).collect()
}
