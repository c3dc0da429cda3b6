//! The page inside another: a compact bar, and the conversation with the host.

use std::sync::Arc;

use handover_engine::diagram::Diagram;
use handover_engine::{Flow, Scenario};
use leptos::prelude::*;

use crate::sheets::Sheet;
use crate::state::{Explorer, toggle};
use crate::widgets::{icon, icon_button, icons};
use crate::{host, later, location, top_bar};

/// The side panel is of no use in less.
const LEAST_BESIDE_PANEL: f32 = 380.0;

pub fn bar(explorer: Explorer) -> AnyView {
    let page = location::page_address();
    let has_address = !page.is_empty();
    let full_page = move || {
        let mut scenario = explorer.training.learners_own(explorer.scenario()?);
        scenario.view.set_steps("..");
        scenario.step = Some(explorer.current_step());
        let lesson = explorer.training.query();
        let mark = if lesson.is_empty() { "" } else { "?" };
        Some(format!("{page}{mark}{lesson}#s={}", scenario.to_link()))
    };
    let name = "Open in the full page";
    view! {
        <header class="top-bar">
            <h1 title=move || explorer.trace.get().title.clone()>{move || explorer.trace.get().title.clone()}</h1>
            <div class="outcome" role="group" aria-label="Outcome">
                {move || top_bar::outcome(explorer, &explorer.trace.get())}
            </div>
            <div class="actions">
                {icon_button(icons::PANEL, "Side panel", move || toggle(explorer.panel_shown))}
                {icon_button(icons::SHARE, "Share", move || explorer.sheet.set(Some(Sheet::Share)))}
                {has_address.then(|| view! {
                    <a class="button icon-button" href=full_page target="_blank" rel="noopener" aria-label=name title=name>
                        {icon(icons::OUTSIDE)}
                    </a>
                })}
            </div>
        </header>
    }
    .into_any()
}

pub fn serve_host(explorer: Explorer) {
    let load = move |order: &str, value: &str| {
        let scenario = match order {
            "flow" => Flow::built_in(value).map(Arc::new).map(Scenario::new),
            _ => Scenario::from_link(value),
        };
        scenario.and_then(|own| explorer.open_scenario(own)).map_err(|error| error.to_string())
    };
    host::listen(move |order, value| match order {
        "step" => explorer.go_to(value),
        // The script holds such an order back until the program is whole.
        _ => later::now(|| load(order, value)).ok_or("the page has not finished loading")?,
    });
    Effect::new(move || {
        let name = explorer.with_event(|_, event| event.name().to_owned());
        host::tell_step(&explorer.current_step(), &name.unwrap_or_default());
    });
    Effect::new(move || {
        let diagram = explorer.layout.get().diagram.height + Diagram::HEADER_HEIGHT;
        let least = if explorer.panel_shown.get() { LEAST_BESIDE_PANEL } else { 0.0 };
        explorer.notice.track();
        host::tell_height((diagram * explorer.scale.get()).max(least));
    });
}
