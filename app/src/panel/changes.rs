//! The Changes tab: the run against its baseline.

use handover_engine::inspect::{Change, ChangeKind, Comparison, IeChange, Moved};
use leptos::prelude::*;

use super::why::{event_link, reasons};
use crate::sheets::presets;
use crate::state::Explorer;
use crate::widgets::{button, good_or_bad, paragraph, section, span};

/// A run may differ by thousands of events, of which the first tell all. The rest wait to be asked for.
const FIRST_CHANGES: usize = 30;
const MORE_CHANGES: usize = 300;
const MAX_IES: usize = 5;

pub fn changes(explorer: Explorer) -> AnyView {
    let wanted = RwSignal::new(FIRST_CHANGES);
    let content = move || {
        match explorer.comparison.get() {
        None => view! {
            {paragraph("muted", "Edit an IE or set a parameter, and this shows how the run differs.")}
            {presets(explorer, "Try a what-if")}
        }
        .into_any(),
        Some(comparison) if comparison.changes.is_empty() && comparison.moved.is_empty() => {
            paragraph("muted", "The run is the same as its baseline.")
        }
        Some(comparison) => report(explorer, &comparison, wanted),
    }
    };
    view! { <div class="padded">{content}</div> }.into_any()
}

fn report(explorer: Explorer, comparison: &Comparison, wanted: RwSignal<usize>) -> AnyView {
    let what_if = explorer.changes.read().what_if();
    let preset = explorer
        .flow
        .get()
        .and_then(|flow| flow.presets.iter().find(|preset| preset.what_if == what_if).cloned());
    let mut outcome: Vec<AnyView> = comparison.moved.iter().map(moved).collect();
    if outcome.is_empty() {
        outcome.push(paragraph("muted", "No verdict or invariant has moved."));
    }
    let mut changes = comparison.changes.iter().take(wanted.get()).map(|own| change(explorer, own));
    let more = comparison.changes.len().saturating_sub(wanted.get());
    let show_more = move || *wanted.write() += MORE_CHANGES;
    view! {
        {preset.map(|preset| section(preset.title, vec![paragraph("", preset.text)]))}
        {section("Outcome", outcome)}
        {section("First divergence", changes.next().into_iter().collect())}
        {section("What followed", changes.collect())}
        {(more > 0).then(|| button("plain small", format!("Show {} more", more.min(MORE_CHANGES)), show_more))}
    }
    .into_any()
}

fn moved(moved: &Moved) -> AnyView {
    view! {
        <div class="item">
            <div class="item-head">
                <strong>{moved.name.clone()}</strong>
                {span("muted", format!("{} →", moved.before))}
                {span(good_or_bad(moved.is_good), &moved.after)}
            </div>
            {moved.reasons.iter().map(|reason| paragraph("", reason)).collect_view()}
        </div>
    }
    .into_any()
}

fn change(explorer: Explorer, change: &Change) -> AnyView {
    let (class, word) = match change.kind {
        ChangeKind::Added => ("change added", "added"),
        ChangeKind::Gone => ("change gone", "gone"),
        ChangeKind::Changed => ("change changed", "changed"),
    };
    let trace = explorer.trace.get();
    let decided =
        trace.events.get(change.event).filter(|_| change.kind == ChangeKind::Added).map(reasons);
    let (first, rest) = change.ies.split_at(change.ies.len().min(MAX_IES));
    let rest = (!rest.is_empty()).then(|| {
        let summary = format!("{} more", rest.len());
        view! { <details><summary>{summary}</summary>{rest.iter().map(ie_change).collect_view()}</details> }
    });
    view! {
        <div class=class>
            {span("kind", word)}
            <div>
                {event_link(explorer, change.event, &change.name, &change.route)}
                {decided}
                {first.iter().map(ie_change).collect_view()}
                {rest}
            </div>
        </div>
    }
    .into_any()
}

fn ie_change(change: &IeChange) -> AnyView {
    let sign = match (&change.before, &change.after) {
        (None, _) => "+ ",
        (_, None) => "− ",
        _ => "",
    };
    view! {
        <p class="ie-change">
            {span("muted", format!("{sign}{} ", change.name))}
            {change.before.clone().map(|before| view! { <del>{before}</del> })}
            {sign.is_empty().then_some(" → ")}
            {change.after.clone().map(|after| view! { <ins>{after}</ins> })}
        </p>
    }
    .into_any()
}
