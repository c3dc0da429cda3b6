//! The controls over the diagram: stepping, search, and the ways into the view and the what-ifs.

use handover_engine::diagram::Diagram;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::sheets::Sheet;
use crate::state::Explorer;
use crate::widgets::{button, icon, icon_button, icons};

pub fn toolbar(explorer: Explorer) -> AnyView {
    let open = move |sheet| move || explorer.sheet.set(Some(sheet));
    let playing = explorer.playing;
    view! {
        <div class="toolbar">
            <div class="transport">
                {icon_button(icons::FIRST, "First event", move || explorer.first())}
                {icon_button(icons::PREVIOUS, "Previous event", move || _ = explorer.step(Diagram::previous))}
                <button
                    class="icon-button play"
                    aria-label=move || if playing.get() { "Pause" } else { "Play" }
                    on:click=move |_| explorer.toggle_play()
                >
                    {move || icon(if playing.get() { icons::PAUSE } else { icons::PLAY })}
                </button>
                {icon_button(icons::NEXT, "Next event", move || _ = explorer.step(Diagram::next))}
                {icon_button(icons::LAST, "Last event", move || explorer.last())}
            </div>
            {scrubber(explorer)}
            {search(explorer)}
            {button("plain", "View", open(Sheet::View))}
            {move || explorer.may_vary().then(|| button("primary", "What if…", open(Sheet::WhatIf)))}
        </div>
    }
    .into_any()
}

fn scrubber(explorer: Explorer) -> AnyView {
    let shown = Memo::new(move |_| explorer.layout.get().diagram.events().collect::<Vec<_>>());
    let place = move || shown.read().partition_point(|event| *event < explorer.cursor.get()) + 1;
    let scrub = move |text: String| {
        explorer.step(|_, _| {
            shown.read_untracked().get(text.parse::<usize>().ok()?.checked_sub(1)?).copied()
        });
    };
    view! {
        <input
            class="scrubber"
            type="range"
            aria-label="Position"
            min="1"
            max=move || shown.read().len()
            prop:value=place
            on:input:target=move |event| scrub(event.target().value())
        />
        <span class="position">{move || format!("{} / {}", place().min(shown.read().len()), shown.read().len())}</span>
    }
    .into_any()
}

fn search(explorer: Explorer) -> AnyView {
    let count = move || {
        let found = explorer.matches.read();
        match found.binary_search(&explorer.cursor.get()) {
            _ if explorer.query.read().trim().is_empty() => String::new(),
            Ok(place) => format!("{} of {}", place + 1, found.len()),
            Err(_) => format!("{} found", found.len()),
        }
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            explorer.next_match(!event.shift_key());
        }
    };
    view! {
        <div class="search">
            <input
                id="search"
                type="search"
                aria-label="Search by message, IE or value"
                placeholder="Message, IE or value"
                autocomplete="off"
                prop:value=explorer.query
                on:input:target=move |event| explorer.query.set(event.target().value())
                on:keydown=on_key
            />
            <output for="search">{count}</output>
        </div>
    }
    .into_any()
}
