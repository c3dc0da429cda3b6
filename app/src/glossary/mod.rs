//! Terms that explain themselves. A text only marks them; [`tip`] looks one up when it is asked for.

mod sheet;
mod tip;

pub use sheet::sheet;
pub use tip::{focus_next_term, tip};

use handover_engine::glossary::{self, Entry};
use leptos::prelude::*;

use crate::later;
use crate::widgets::{paragraph, span};

/// A text with the first use of each term marked.
pub fn terms(text: impl AsRef<str>) -> AnyView {
    later::now(|| marked(text.as_ref())).unwrap_or_else(|| plain_at_first(text.as_ref().to_owned()))
}

/// The glossary is not in the first download.
fn plain_at_first(text: String) -> AnyView {
    (move || later::watch(|| marked(&text)).unwrap_or_else(|| text.clone().into_any())).into_any()
}

fn marked(text: &str) -> AnyView {
    let piece = |(text, entry): (&str, Option<&Entry>)| match entry {
        Some(_) => span("term", text),
        None => text.to_owned().into_any(),
    };
    glossary::pieces(text).into_iter().map(piece).collect::<Vec<_>>().into_any()
}

/// The same in a `<p>`, or nothing if there is no text.
pub fn prose(class: &'static str, text: impl AsRef<str>) -> AnyView {
    let text = text.as_ref();
    (!text.is_empty()).then(|| view! { <p class=class>{terms(text)}</p> }).into_any()
}

fn definition(entry: &Entry) -> AnyView {
    view! {
        <div class="definition">
            <p><strong>{entry.names.to_string()}</strong>" "{span("muted", entry.expansion)}</p>
            {paragraph("", entry.meaning)}
            {span("clause", entry.source)}
        </div>
    }
    .into_any()
}
