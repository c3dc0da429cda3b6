//! Handing a result over. A host can block a download without a word, so the result is always in
//! the page as well, to select or to drag.

use handover_engine::export::{self, Picture};
use handover_engine::{Scenario, Trace};
use leptos::html::Textarea;
use leptos::prelude::*;

use crate::widgets::{button, paragraph};
use crate::{files, host};

/// Laying out more than this in a text area takes a noticeable time, so it waits to be asked.
const MAX_SHOWN_AT_ONCE: usize = 200_000;

/// Text to copy or to select, with a button that saves it if there is one.
pub fn text(text: Signal<String>, save: Option<AnyView>) -> AnyView {
    let (area, status) = (NodeRef::<Textarea>::new(), RwSignal::new(""));
    let is_shown = RwSignal::new(text.read_untracked().len() <= MAX_SHOWN_AT_ONCE);
    let select = move || {
        is_shown.try_set(true);
        request_animation_frame(move || {
            if let Some(area) = area.try_get_untracked().flatten() {
                _ = area.focus();
                area.select();
            }
        });
    };
    let copy = move || {
        host::copy(&text.read_untracked(), move |is_copied| {
            if is_copied {
                status.try_set("Copied.");
            } else {
                status
                    .try_set("The clipboard is blocked here. The text is selected: press Ctrl+C.");
                select();
            }
        });
    };
    Effect::new(move || {
        text.track();
        status.set("");
    });
    let blocked = save.is_some().then(|| {
        paragraph("muted", "If nothing downloads, this host blocks it: copy the text into a file.")
    });
    view! {
        {move || is_shown.get().then(|| view! {
            <textarea readonly aria-label="Text to copy" spellcheck="false" node_ref=area prop:value=text />
        })}
        <div class="controls">
            {button("primary", "Copy", copy)}
            {button("plain", "Select the text", select)}
            {save}
            <span class="muted" role="status">{status}</span>
        </div>
        {blocked}
    }
    .into_any()
}

fn download(bytes: Vec<u8>, name: &str, extension: &str) -> Option<AnyView> {
    let name = format!("{name}.{extension}");
    Some(files::save("Download", move || name.clone(), move || bytes.clone()))
}

pub fn file(content: String, name: &str, extension: &str) -> AnyView {
    let save = download(content.clone().into_bytes(), name, extension);
    text(Signal::stored(content), save)
}

pub fn capture(trace: &Trace, name: &str) -> AnyView {
    let bytes = match export::pcapng(trace) {
        Ok(bytes) => bytes,
        Err(error) => return paragraph("refusal", error.to_string()),
    };
    let octets: String = bytes.iter().copied().map(char::from).collect();
    let base64 = window().btoa(&octets).unwrap_or_default();
    view! {
        {text(Signal::stored(base64), download(bytes, name, "pcapng"))}
        {paragraph("muted", "The text is the file in base64: base64 -d or certutil -decode turns it back.")}
    }
    .into_any()
}

/// Shows `done` once the script has answered.
fn awaited(
    ask: impl FnOnce(Box<dyn FnOnce(Option<String>)>),
    refusal: &'static str,
    done: impl Fn(String) -> AnyView + Send + 'static,
) -> AnyView {
    let answer = RwSignal::new(None);
    ask(Box::new(move |result| _ = answer.try_set(Some(result))));
    let content = move || match answer.get() {
        None => paragraph("muted", "One moment…"),
        Some(None) => paragraph("refusal", refusal),
        Some(Some(result)) => done(result),
    };
    content.into_any()
}

pub fn html(scenario: Scenario, name: &str) -> AnyView {
    let name = name.to_owned();
    let refusal = "handover-explorer.html could not be read from beside this page.";
    awaited(host::single_file, refusal, move |app| match export::html(&app, &scenario) {
        Ok(html) => file(html, &name, "html"),
        Err(_) => paragraph("refusal", refusal),
    })
}

pub fn pages(pages: Vec<Picture>, name: &str) -> AnyView {
    let page = |(page, number): (Picture, usize)| {
        let file = if number == 1 { format!("{name}.png") } else { format!("{name}-{number}.png") };
        let refusal = "This host does not let the page draw a picture. Export an SVG instead.";
        awaited(
            |then| host::png(&page.svg, then),
            refusal,
            move |address| {
                let source = address.clone();
                view! {
                    <a href=address download=file.clone()>
                        <img src=source alt="" />
                        {format!("Download page {number}")}
                    </a>
                }
                .into_any()
            },
        )
    };
    view! {
        <div class="pages">{pages.into_iter().zip(1..).map(page).collect_view()}</div>
        {paragraph("muted", "If nothing downloads, this host blocks it: right-click a picture to copy or save it.")}
    }
    .into_any()
}
