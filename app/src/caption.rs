//! Under the diagram: what the current event is for.

use handover_engine::Trace;
use handover_engine::trace::{Event, Origin};
use leptos::prelude::*;

use crate::glossary::prose;
use crate::panel::{Tab, show_current_step};
use crate::state::Explorer;
use crate::widgets::{button, good_or_bad, span};

pub fn caption(explorer: Explorer) -> AnyView {
    let content = move || explorer.with_event(|trace, event| explain(explorer, trace, event));
    view! { <section class="caption" aria-label="Current step" aria-live="polite" tabindex="0">{content}</section> }
        .into_any()
}

fn explain(explorer: Explorer, trace: &Trace, event: &Event) -> AnyView {
    let steps = trace.steps.iter().filter(|step| event.steps.contains(&step.id));
    let step = steps.min_by_key(|step| step.thread.is_some());
    let cursor = explorer.cursor.get();
    let row = step.and_then(|step| step.rows.iter().find(|row| row.event == Some(cursor)));
    let written = row.map(|row| &row.text).filter(|text| !text.is_empty());
    let decided = event.reasons.last().map(|reason| &reason.text);
    let marked = event.mark.and(decided);
    let text =
        marked.or(written).or(step.map(|step| &step.text)).or(decided).cloned().unwrap_or_default();
    let open_steps = move || {
        explorer.open_tab(Tab::Steps);
        show_current_step();
    };
    let checks = row.map(|row| &row.checks).filter(|checks| !checks.is_empty()).map(|checks| {
        let held = checks.iter().filter(|check| check.holds).count();
        let text = format!("{held} of {} checks hold", checks.len());
        button(good_or_bad(held == checks.len()), text, open_steps)
    });
    let time = (trace.origin != Origin::Document).then(|| seconds(event.time_ms));
    let frame = event.frame.map(|frame| format!("frame {frame}"));
    let place: Vec<String> =
        [frame, Some(trace.route(event)), time].into_iter().flatten().collect();
    let erratum = step.filter(|step| !step.errata.is_empty());
    view! {
        <div class="caption-head">
            {step.map(|_| span("step-number", format!("Step {}", event.step_label)))}
            <strong>{event.name().to_owned()}</strong>
            {span("muted", place.join(" · "))}
            {checks}
            {erratum.map(|_| button("badge erratum", "Erratum", open_steps))}
        </div>
        {prose("", text)}
    }
    .into_any()
}

fn seconds(time_ms: u64) -> String {
    format!("{}.{:03} s", time_ms / 1000, time_ms % 1000)
}
