//! The whole glossary, with a search.

use handover_engine::glossary;
use leptos::prelude::*;

use super::definition;
use crate::browser;
use crate::widgets::{paragraph, section};

pub fn sheet() -> AnyView {
    let query = RwSignal::new(String::new());
    let found = move || {
        let mut groups: Vec<(&str, Vec<AnyView>)> = Vec::new();
        for entry in glossary::search(&query.read()) {
            match groups.iter_mut().find(|(name, _)| *name == entry.group) {
                Some((_, definitions)) => definitions.push(definition(&entry)),
                None => groups.push((entry.group, vec![definition(&entry)])),
            }
        }
        if groups.is_empty() {
            return vec![paragraph("muted", "No entry has all these words.")];
        }
        groups.into_iter().map(|(name, definitions)| section(name, definitions)).collect()
    };
    browser::focus("#glossary-search");
    view! {
        <input
            id="glossary-search"
            type="search"
            aria-label="Search the glossary"
            placeholder="A term, a cause's number, or any word"
            on:input:target=move |event| query.set(event.target().value())
        />
        <div class="glossary">{found}</div>
    }
    .into_any()
}
