//! The ways in for a file, and the bars over the diagram while it is read.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::file::File;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, FileList};

use super::controls::{choice, protocols};
use super::reading::{self, Status};
use crate::later;
use crate::state::Explorer;
use crate::widgets::{button, counted, icon_button, icons, paragraph, span};

const TAKES: &str = "A capture (pcap, pcapng, gzipped too), a test case (.docx, text), a flow or a \
                     scenario. It stays in this browser.";

fn open_first(explorer: Explorer, files: Option<FileList>) {
    if let Some(file) = files.and_then(|files| files.get(0)) {
        later::run(explorer, move || reading::open(explorer, File::from(file)));
    }
}

pub fn choose_file(explorer: Explorer) -> AnyView {
    view! {
        <div class="controls">
            <label class="button primary">
                "Open a file…"
                <input class="spoken" type="file" on:change:target=move |event| open_first(explorer, event.target().files()) />
            </label>
            {paragraph("muted", format!("Or drop it anywhere. {TAKES}"))}
        </div>
    }
    .into_any()
}

/// Takes a file that is dropped anywhere on the page. Dragged text is left to the browser.
pub fn drop_target(explorer: Explorer) -> AnyView {
    // The pointer enters the next element before it leaves the last.
    let depth = RwSignal::new(0_u32);
    for kind in ["dragenter", "dragover", "dragleave", "drop"] {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), kind, options, move |event| {
            let dragged = event.dyn_ref().and_then(DragEvent::data_transfer);
            let Some(dragged) = dragged.filter(|own| own.types().includes(&"Files".into(), 0))
            else {
                return;
            };
            event.prevent_default();
            match kind {
                "dragenter" => depth.update(|depth| *depth += 1),
                "dragleave" => depth.update(|depth| *depth = depth.saturating_sub(1)),
                "drop" => {
                    depth.set(0);
                    open_first(explorer, dragged.files());
                }
                _ => {}
            }
        })
        .forget();
    }
    let veil = || view! { <div class="drop-veil"><strong>"Drop to open"</strong>{paragraph("", TAKES)}</div> };
    (move || (depth.get() > 0).then(veil)).into_any()
}

pub fn bars(explorer: Explorer) -> AnyView {
    let is_reading = Memo::new(move |_| explorer.opened.progress.read().is_some());
    view! {
        {move || is_reading.get().then(|| later::view(move || progress(explorer)))}
        {move || explorer.opened.user_links.get().map(|(file, protocol)| later::view(move || user_links(explorer, file, protocol)))}
    }
    .into_any()
}

fn progress(explorer: Explorer) -> AnyView {
    let status = explorer.opened.progress;
    let share =
        move || status.get().map_or(0.0, |own| own.progress.bytes as f64 / own.size.max(1) as f64);
    let words = |Status { name, progress, .. }| {
        let found =
            [counted(progress.frames as usize, "frame"), counted(progress.messages, "message")];
        view! { <strong>{name}</strong>{span("muted", found.join(", "))} }
    };
    view! {
        <div class="file-bar">
            <progress aria-label="Reading the capture" value=share />
            {move || status.get().map(words)}
            {button("plain small", "Cancel", move || explorer.opened.cancel())}
        </div>
    }
    .into_any()
}

fn user_links(explorer: Explorer, file: File, protocol: String) -> AnyView {
    let guess = (String::new(), "Guess".to_owned());
    let options = [guess].into_iter().chain(protocols()).collect();
    let read_as = move |protocol| reading::open_as(explorer, file.clone(), protocol);
    view! {
        <div class="file-bar">
            {choice("Protocol of the user link type", options, &protocol, read_as)}
            {icon_button(icons::CLOSE, "Hide the choice of protocol", move || explorer.opened.user_links.set(None))}
        </div>
    }
    .into_any()
}
