//! A link that opens a lesson, or one part of it, for somebody else.

use handover_engine::Scenario;
use handover_engine::training::{ALL, TOUR};
use leptos::prelude::*;

use super::dock::mistake;
use crate::location;
use crate::sheets::{address_field, copyable};
use crate::state::Explorer;
use crate::widgets::{button, checkbox, paragraph, pressable};

pub fn hand_out(explorer: Explorer) -> AnyView {
    let training = explorer.training;
    let Some(sitting) = training.sitting.get_untracked() else { return ().into_any() };
    let (lesson, flow) = (sitting.lesson.clone(), &sitting.lesson.flow);
    let is_own = !flow.is_built_in();
    let (name, fragment) = match is_own {
        true => (String::new(), format!("#s={}", Scenario::new(flow.clone()).to_link())),
        false => (format!("flow={}&", flow.id), String::new()),
    };
    let here = untrack(|| training.part_query());
    let whole = format!("lesson={ALL}");
    let page = RwSignal::new(location::page_address());
    let (is_whole, is_embedded) = (RwSignal::new(false), RwSignal::new(false));
    let link = Signal::derive(move || {
        let page = page.read();
        let page = page.trim().split(['?', '#']).next().unwrap_or_default().replace(' ', "%20");
        let place = if is_whole.get() { &whole } else { &here };
        let embed = if is_embedded.get() { "embed=1&" } else { "" };
        format!("{page}?{embed}{name}{place}{fragment}")
    });
    let part = if sitting.part == TOUR { "This tour" } else { "This exercise" };
    let about = match is_own {
        true => "The link holds your whole flow file, so nothing needs to be uploaded.",
        false => "Everybody who opens the link gets the same run and the same fault.",
    };
    let checked = RwSignal::new(None);
    let outcome = move || {
        checked.get().map(|errors: Vec<_>| match errors.is_empty() {
            true => paragraph(
                "checked",
                "✓ Every stop is in the run, and every exercise has a solution",
            ),
            false => errors.iter().map(mistake).collect_view().into_any(),
        })
    };
    let check = is_own.then(|| {
        let check = move || checked.set(Some(lesson.check()));
        view! { <div class="controls">{button("plain", "Check the lesson", check)}</div><div role="status">{outcome}</div> }
    });
    let as_frame =
        checkbox("", "For a frame", move || is_embedded.get(), move |on| is_embedded.set(on));
    view! {
        <div class="offer">
            <div class="controls">
                <div class="segments">
                    {pressable(part, move || !is_whole.get(), move || is_whole.set(false))}
                    {pressable("The whole lesson", move || is_whole.get(), move || is_whole.set(true))}
                </div>
                {paragraph("muted", about)}
            </div>
            {address_field(page, as_frame)}
            {copyable(link, None)}
            {check}
        </div>
    }
    .into_any()
}
