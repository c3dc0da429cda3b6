//! The page as a whole.

use std::time::Duration;

use gloo::events::{EventListener, EventListenerOptions};
use handover_engine::diagram::Diagram;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use crate::state::Explorer;
use crate::widgets::{icon_button, icons};
use crate::{
    caption, diagram, embed, glossary, keys, location, open, panel, print, review, sheets, toolbar,
    top_bar, training,
};

const PLAY_PACE: Duration = Duration::from_millis(900);

pub fn page() -> AnyView {
    let explorer = Explorer::new(location::mode());
    location::follow(explorer);
    review::follow(explorer);
    let embedded = explorer.mode.embedded;
    if embedded {
        embed::serve_host(explorer);
    }
    play(explorer);
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window(), "keydown", options, move |event| {
        event.dyn_ref().into_iter().for_each(|event| keys::handle(explorer, event));
    })
    .forget();
    view! {
        <div class="explorer" class:embedded=embedded class:presenting=explorer.presenting data-theme=explorer.theme>
            {if embedded { embed::bar(explorer) } else { top_bar::top_bar(explorer) }}
            <main class="stage">
                {move || explorer.notice.get().map(|text| notice(explorer, text))}
                {open::bars(explorer)}
                {toolbar::toolbar(explorer)}
                {diagram::diagram(explorer)}
                {caption::caption(explorer)}
                {training::dock(explorer)}
                {move || (explorer.map_shown.get() && explorer.is_run()).then(|| diagram::map(explorer))}
                {glossary::tip(explorer)}
            </main>
            {move || explorer.panel_shown.get().then(|| panel::panel(explorer))}
            {sheets::sheet(explorer)}
            {(!embedded).then(|| open::drop_target(explorer))}
        </div>
        {print::pages(explorer)}
    }
    .into_any()
}

fn notice(explorer: Explorer, text: String) -> AnyView {
    view! {
        <div class="notice" role="alert">
            <p>{text}</p>
            {icon_button(icons::CLOSE, "Dismiss", move || explorer.notice.set(None))}
        </div>
    }
    .into_any()
}

fn play(explorer: Explorer) {
    let advance = move || {
        if !explorer.step(Diagram::next) {
            explorer.playing.set(false);
        }
    };
    Effect::new(move |running: Option<Option<IntervalHandle>>| {
        running.flatten().into_iter().for_each(|interval| interval.clear());
        explorer.playing.get().then(|| set_interval_with_handle(advance, PLAY_PACE).ok()).flatten()
    });
}
