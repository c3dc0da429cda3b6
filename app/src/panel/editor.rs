//! The editor for one IE: its meaning, the control that suits it, and adding and removing.

use handover_engine::inspect::{Control, Tree};
use handover_engine::{Edit, Error};
use leptos::html::Input;
use leptos::prelude::*;
use web_sys::SubmitEvent;

use super::message::Inspected;
use crate::glossary::prose;
use crate::later;
use crate::reactive::passing;
use crate::review;
use crate::widgets::{button, checkbox, paragraph, refusal, span};

const UNREAD: &str = "No node reads this IE in this run: another value changes only the bytes.";

#[derive(Clone, Copy)]
struct Editor {
    inspected: Inspected,
    problem: RwSignal<Option<String>>,
}

impl Editor {
    /// Makes an edit to the IE in hand, and says in place if it is refused.
    fn submit(self, make: impl FnOnce(&Tree, usize) -> Result<Edit, Error>) -> bool {
        let explorer = self.inspected.explorer;
        // Stay on this IE, even if the edit makes another the one that matters.
        explorer.picked_ie.set(Some(self.inspected.focus.get_untracked()));
        let edit = untrack(|| self.inspected.with_focus(make));
        self.problem.set(edit.and_then(|edit| explorer.edit(edit).err()));
        self.problem.read_untracked().is_none()
    }

    fn set(self, value: &str) {
        self.submit(|tree, ie| tree.set(ie, value));
    }
}

pub fn editor(inspected: Inspected) -> AnyView {
    let editor = Editor { inspected, problem: RwSignal::new(None) };
    Effect::new(move || {
        inspected.inspection.track();
        inspected.focus.track();
        editor.problem.set(None);
    });
    view! {
        <section class="editor" aria-label="IE editor">
            {move || inspected.with_focus(|tree, ie| contents(editor, tree, ie))}
            {refusal(editor.problem)}
        </section>
    }
    .into_any()
}

fn contents(editor: Editor, tree: &Tree, index: usize) -> Option<AnyView> {
    let ie = tree.ies.get(index)?;
    let remove = move || {
        let (own, _) = editor.inspected.focus.get_untracked();
        let parent = untrack(|| editor.inspected.with_focus(|tree, ie| tree.ies.get(ie)?.parent));
        if editor.submit(Tree::remove) {
            editor.inspected.pick(own, parent.flatten().unwrap_or(0));
        }
    };
    let kind = if tree.is_editable() { tree.control(index) } else { Control::None };
    let value = (kind == Control::None).then(|| paragraph("mono", &ie.summary));
    let takes = match &kind {
        Control::Value { takes: Some(takes), .. } => format!("Takes {takes}"),
        _ => String::new(),
    };
    let explorer = editor.inspected.explorer;
    let comment = move || {
        explorer.picked_ie.set(Some(editor.inspected.focus.get_untracked()));
        review::start_comment(explorer);
    };
    let controls = tree.is_editable().then(|| {
        view! {
            {control(editor, kind, &ie.name)}
            <div class="controls">
                {paragraph("takes", takes)}
                {additions(editor, &tree.additions(index))}
                {tree.is_removable(index).then(|| button("plain small", "Remove IE", remove))}
                {(review::takes_comments(explorer) && review::is_offered(explorer)).then(|| button("plain small", "Comment", comment))}
            </div>
        }
    });
    let contents = view! {
        <div class="editor-head"><h3>{ie.name.clone()}</h3>{span("clause", ie.clause)}</div>
        {prose("muted", ie.about)}
        {passing(move || later::watch(|| meaning(editor.inspected)))}
        {value}
        {tree.is_unread(index).then(|| paragraph("unread", UNREAD))}
        {controls}
    };
    Some(contents.into_any())
}

fn meaning(inspected: Inspected) -> AnyView {
    prose("meaning", untrack(|| inspected.with_focus(Tree::meaning)).flatten().unwrap_or_default())
}

fn control(editor: Editor, control: Control, name: &str) -> AnyView {
    match control {
        Control::Flag(is_set) => {
            checkbox("", name, move || is_set, move |on| editor.set(&on.to_string()))
        }
        Control::Value { current, named, takes, .. } => {
            let has_names = !named.is_empty();
            let has_both = has_names && takes.is_some();
            view! {
                <div class="controls" class:both=has_both>
                    {has_names.then(|| choice(editor, &current, named))}
                    {takes.map(|_| typed(editor, current))}
                </div>
            }
            .into_any()
        }
        _ => ().into_any(),
    }
}

fn choice(editor: Editor, current: &str, mut named: Vec<(String, String)>) -> AnyView {
    if named.iter().all(|(value, _)| value != current) {
        named.insert(0, (current.to_owned(), current.to_owned()));
    }
    let options = named.into_iter().map(|(value, text)| {
        // A closure, so that the choice is put back when an edit is refused.
        let is_current = value == current;
        let selected = move || {
            editor.problem.track();
            is_current
        };
        view! { <option value=value prop:selected=passing(selected)>{text}</option> }
    });
    view! {
        <select aria-label="Named value" on:change:target=move |event| editor.set(&event.target().value())>
            {options.collect_view()}
        </select>
    }
    .into_any()
}

fn typed(editor: Editor, current: String) -> AnyView {
    let input = NodeRef::<Input>::new();
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        input.get_untracked().into_iter().for_each(|input| editor.set(&input.value()));
    };
    view! {
        <form on:submit=submit>
            <input
                type="text"
                aria-label="Value"
                aria-invalid=passing(move || editor.problem.read().is_some().to_string())
                spellcheck="false"
                autocomplete="off"
                node_ref=input
                prop:value=current
            />
            <button class="primary small">"Apply"</button>
        </form>
    }
    .into_any()
}

fn additions(editor: Editor, names: &[&'static str]) -> Option<AnyView> {
    let add = move |select: web_sys::HtmlSelectElement| {
        let chosen = select.value().parse::<usize>();
        select.set_value("");
        let Ok(addition) = chosen else { return };
        let (own, parent) = editor.inspected.focus.get_untracked();
        let name = untrack(|| {
            editor.inspected.with_focus(|tree, ie| tree.additions(ie).get(addition).copied())
        });
        if editor.submit(|tree, ie| tree.add(ie, addition)) {
            let added = untrack(|| {
                editor.inspected.with_focus(|tree, _| {
                    tree.ies.iter().rposition(|ie| {
                        ie.parent == Some(parent) && Some(&*ie.name) == name.flatten()
                    })
                })
            });
            editor.inspected.pick(own, added.flatten().unwrap_or(parent));
        }
    };
    let options = names
        .iter()
        .enumerate()
        .map(|(place, name)| view! { <option value=place>{*name}</option> });
    let select = view! {
        <select class="add" aria-label="Add an IE" on:change:target=move |event| add(event.target())>
            <option value="">"Add an IE…"</option>
            {options.collect_view()}
        </select>
    };
    (!names.is_empty()).then(|| select.into_any())
}
