//! The help sheet.

use leptos::prelude::*;

use super::Sheet;
use crate::keys::{SHORTCUTS, Shortcut, cap};
use crate::state::Explorer;
use crate::widgets::{button, paragraph, section};

const INTRODUCTION: &str = "Every arrow is real bytes that one node sent and another decoded. Click one and change an \
    IE: the whole network runs again. Changes shows what came of it, and Why walks back from any event to its cause.";

pub fn help(explorer: Explorer) -> AnyView {
    let line = |shortcut: &Shortcut| {
        let keys = shortcut.keys.iter().map(|key| view! { <kbd>{cap(key)}</kbd> });
        view! { <p class="shortcut"><span>{shortcut.does}</span>{keys.collect_view()}</p> }
            .into_any()
    };
    let groups = SHORTCUTS
        .iter()
        .map(|(name, shortcuts)| section(*name, shortcuts.iter().map(line).collect()));
    view! {
        {paragraph("", INTRODUCTION)}
        <p>
            "Point at a node, an interface or a term with dots under it to see what it is, or open the "
            {button("link", "glossary", move || explorer.sheet.set(Some(Sheet::Glossary)))}
            "."
        </p>
        <div class="shortcuts">{groups.collect_view()}</div>
    }
    .into_any()
}
