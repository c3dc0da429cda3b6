//! The flow file as text, checked while it is typed.

use std::sync::Arc;

use gloo::timers::callback::Timeout;
use handover_engine::{Error, Flow, Position};
use leptos::html::Textarea;
use leptos::prelude::*;

use crate::state::Explorer;
use crate::widgets::{button, paragraph, refusal};
use crate::{browser, files, location};

/// The key under which the text is stored, and the name of its flow in the URL.
pub const DRAFT: &str = "draft";
const PAUSE_MS: u32 = 200;

thread_local! {
    /// Where storage is refused, the draft at least outlives the dialog.
    static UNSTORED: std::cell::RefCell<Option<String>> = const { std::cell::RefCell::new(None) };
}

#[derive(Clone, Copy)]
struct Draft {
    text: RwSignal<String>,
    is_stored: RwSignal<bool>,
}

impl Draft {
    fn write(self, text: String) {
        let is_stored = browser::store(DRAFT, &text);
        UNSTORED.set((!is_stored).then(|| text.clone()));
        self.is_stored.set(is_stored);
        self.text.set(text);
    }
}

pub fn flow_editor(explorer: Explorer) -> AnyView {
    let shown = explorer.flow.get_untracked().map(|flow| flow.text.clone()).unwrap_or_default();
    let kept = UNSTORED.with_borrow(Clone::clone).or_else(|| browser::stored(DRAFT));
    let text = RwSignal::new(kept.filter(|kept| !kept.is_empty()).unwrap_or_else(|| shown.clone()));
    let draft = Draft { text, is_stored: RwSignal::new(true) };
    let settled = settled(text);
    let parsed =
        Memo::new_with_compare(move |_| Flow::parse(&settled.read()).map(Arc::new), |_, _| true);
    let (area, problem) = (NodeRef::<Textarea>::new(), RwSignal::new(None));
    let run = move |_| {
        settled.set(text.get_untracked());
        let Ok(flow) = parsed.get_untracked() else { return };
        draft.write(text.get_untracked());
        location::leave_mark();
        match explorer.open_flow(flow) {
            Ok(()) => explorer.sheet.set(None),
            Err(error) => problem.set(Some(error.to_string())),
        }
    };
    let shown = StoredValue::new(shown);
    let start_again = move || {
        let discard = move || {
            draft.write(String::new());
            text.set(shown.get_value());
        };
        (*text.read() != *shown.read_value())
            .then(|| button("plain", "Discard this draft for the flow shown", discard))
    };
    let wrong_line = Memo::new(move |_| parsed.get().err()?.position.map(|position| position.line));
    let line_count = Memo::new(move |_| text.read().split('\n').count());
    let numbers = move || {
        let number = |line: usize| {
            if wrong_line.get() == Some(line) { "▶\n".to_owned() } else { format!("{line}\n") }
        };
        (1..=line_count.get()).map(number).collect::<String>()
    };
    let opened = move |text| {
        draft.write(text);
        Ok(())
    };
    let file_name =
        move || parsed.get().map_or("flow".to_owned(), |flow| flow.id.clone()) + ".yaml";
    let scrolled = RwSignal::new(0);
    view! {
        <div class="source-text">
            <pre aria-hidden="true" style:translate=move || format!("0 {}px", -scrolled.get())>{numbers}</pre>
            <textarea
                aria-label="The flow in YAML"
                spellcheck="false"
                wrap="off"
                node_ref=area
                prop:value=text
                on:input:target=move |event| draft.write(event.target().value())
                on:scroll:target=move |event| scrolled.set(event.target().scroll_top())
            />
        </div>
        <div class="diagnostic" role="status">
            {move || match parsed.get() {
                Ok(_) => paragraph("checked", "✓ No errors"),
                Err(error) => diagnostic(&error, area),
            }}
            {move || (!draft.is_stored.get()).then(|| paragraph("muted", "This browser keeps no draft: save it as a file."))}
        </div>
        {refusal(problem)}
        <div class="controls">
            <button class="primary" disabled=move || parsed.read().is_err() on:click=run>"Run this flow"</button>
            {files::open_text("Open a file…", ".yaml,.yml", problem, opened)}
            {files::save("Save as a file", file_name, move || text.get().into_bytes())}
            {start_again}
        </div>
    }
    .into_any()
}

/// The text as it stood at the last pause in typing: checking a flow takes too long for every key.
fn settled(text: RwSignal<String>) -> RwSignal<String> {
    let settled = RwSignal::new(text.get_untracked());
    // A timeout is called off when the next one replaces it.
    Effect::new(move |_: Option<Option<Timeout>>| {
        let typed = text.get();
        let is_new = *settled.read_untracked() != typed;
        is_new.then(|| Timeout::new(PAUSE_MS, move || _ = settled.try_set(typed)))
    });
    settled
}

fn diagnostic(error: &Error, area: NodeRef<Textarea>) -> AnyView {
    let place = error.position.map(|position| {
        button("link", format!("Line {}, column {}", position.line, position.column), move || {
            go_to(area, position)
        })
    });
    view! {
        <p class="problem">{place}" "{error.cause.clone()}</p>
        {error.hint.as_ref().map(|hint| paragraph("muted", format!("Hint: {hint}")))}
    }
    .into_any()
}

fn go_to(area: NodeRef<Textarea>, Position { line, column }: Position) {
    let Some(area) = area.get_untracked() else { return };
    let text = area.value();
    let before = text.split_inclusive('\n').take(line.saturating_sub(1));
    let offset =
        before.map(|line| line.encode_utf16().count()).sum::<usize>() + column.saturating_sub(1);
    // A browser scrolls to the caret when the field gains the focus, so that comes second.
    _ = area.set_selection_range(offset as u32, offset as u32);
    _ = area.focus();
}
