//! The keyboard. One table serves the handler and the help sheet.

use handover_engine::diagram::Diagram;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use crate::panel::Tab;
use crate::sheets::Sheet;
use crate::state::{Explorer, toggle};
use crate::{browser, review};

pub struct Shortcut {
    /// As `KeyboardEvent.key` spells them, after "Ctrl+" if that or Command is held.
    pub keys: &'static [&'static str],
    pub does: &'static str,
    action: fn(Explorer),
}

const fn key(keys: &'static [&'static str], does: &'static str, action: fn(Explorer)) -> Shortcut {
    Shortcut { keys, does, action }
}

pub const SHORTCUTS: &[(&str, &[Shortcut])] = &[
    (
        "Move",
        &[
            key(&["ArrowRight", "ArrowDown", "PageDown"], "Next event", |x| {
                _ = x.step(Diagram::next)
            }),
            key(&["ArrowLeft", "ArrowUp", "PageUp"], "Previous event", |x| {
                _ = x.step(Diagram::previous)
            }),
            key(&["Home"], "First event", Explorer::first),
            key(&["End"], "Last event", Explorer::last),
            key(&[" "], "Play or pause", Explorer::toggle_play),
            key(&["/"], "Search", |_| browser::focus("#search")),
            key(&["n"], "Next match", |x| x.next_match(true)),
            key(&["N"], "Previous match", |x| x.next_match(false)),
        ],
    ),
    (
        "Look",
        &[
            key(&["1"], "Message", |x| x.open_tab(Tab::Message)),
            key(&["2"], "Nodes", |x| x.open_tab(Tab::Nodes)),
            key(&["3"], "Why", |x| x.open_tab(Tab::Why)),
            key(&["4"], "What changed", |x| x.open_tab(Tab::Changes)),
            key(&["5"], "Steps and verdicts", |x| x.open_tab(Tab::Steps)),
            key(&["6"], "Review", |x| x.open_tab(Tab::Review)),
            key(&["d"], "Decode hex", Explorer::open_decoder),
            key(&["g"], "Explain the next term", |_| crate::glossary::focus_next_term()),
            key(&["G"], "Glossary", |x| x.sheet.set(Some(Sheet::Glossary))),
            key(&["i"], "Side panel", |x| toggle(x.panel_shown)),
            key(&["m"], "Network map", |x| toggle(x.map_shown)),
            key(&["p"], "Presentation mode", Explorer::toggle_presentation),
        ],
    ),
    (
        "Change",
        &[
            key(&["f"], "Choose a flow, or open a file", |x| x.sheet.set(Some(Sheet::Flows))),
            key(&["w"], "What if…", |x| open_to_edit(x, Sheet::WhatIf)),
            key(&["Enter"], "Go to the message's IEs", |x| {
                x.open_tab(Tab::Message);
                browser::focus("#ies");
            }),
            key(&["Ctrl+z"], "Undo", Explorer::undo),
            key(&["Ctrl+y", "Ctrl+Z"], "Redo", Explorer::redo),
            key(&["r"], "Reset", Explorer::reset),
            key(&["e"], "Edit the flow file", |x| open_to_edit(x, Sheet::FlowEditor)),
            key(&["c"], "Write a comment", review::start_comment),
            key(&["s"], "Share or export", |x| x.sheet.set(Some(Sheet::Share))),
        ],
    ),
    (
        "Learn",
        &[
            key(&["l"], "Learning path", |x| x.sheet.set(Some(Sheet::Learn))),
            key(&["]"], "Next stop of a tour", |x| x.training.turn(1)),
            key(&["["], "Previous stop", |x| x.training.turn(-1)),
        ],
    ),
    (
        "View",
        &[
            key(&["v"], "View options", |x| x.sheet.set(Some(Sheet::View))),
            key(&["t"], "Test case or network", |x| {
                x.change_view(|view| view.test_case = !view.test_case && untrack(|| x.is_run()))
            }),
            key(&["+", "="], "Zoom in", |x| x.zoom_in(1)),
            key(&["-"], "Zoom out", |x| x.zoom_in(-1)),
            key(&["0"], "Fit to width", |x| x.zoom.set(None)),
            key(&["Escape"], "Clear highlights, stop presenting", |x| {
                x.lit_value.set(None);
                x.query.set(String::new());
                if x.presenting.get_untracked() {
                    x.toggle_presentation();
                }
            }),
            key(&["?"], "Help", |x| x.sheet.set(Some(Sheet::Help))),
        ],
    ),
];

fn open_to_edit(explorer: Explorer, sheet: Sheet) {
    explorer.sheet.set(untrack(|| explorer.may_vary()).then_some(sheet));
}

/// A key as it is printed on the keyboard.
pub fn cap(key: &str) -> &str {
    match key {
        "ArrowRight" => "→",
        "ArrowLeft" => "←",
        "ArrowDown" => "↓",
        "ArrowUp" => "↑",
        "PageDown" => "PgDn",
        "PageUp" => "PgUp",
        " " => "Space",
        "Escape" => "Esc",
        "G" => "Shift+g",
        "N" => "Shift+n",
        "Ctrl+Z" => "Ctrl+Shift+z",
        other => other,
    }
}

pub fn handle(explorer: Explorer, event: &KeyboardEvent) {
    let held = if event.ctrl_key() || event.meta_key() { "Ctrl+" } else { "" };
    let key = format!("{held}{}", event.key());
    if event.default_prevented() || event.alt_key() || explorer.sheet.read_untracked().is_some() {
        return;
    }
    if belongs_to_target(event, &key) {
        if key == "Escape" {
            browser::focus("#diagram");
        }
        return;
    }
    let mut shortcuts = SHORTCUTS.iter().flat_map(|(_, shortcuts)| *shortcuts);
    if let Some(shortcut) = shortcuts.find(|shortcut| shortcut.keys.contains(&key.as_str())) {
        event.prevent_default();
        (shortcut.action)(explorer);
    }
}

/// Whether the element that has the focus does something of its own with this key.
fn belongs_to_target(event: &KeyboardEvent, key: &str) -> bool {
    let Some(target) = event.target().and_then(|target| target.dyn_into::<Element>().ok()) else {
        return false;
    };
    let within = |selector| target.closest(selector).is_ok_and(|found| found.is_some());
    within("textarea, input[type=text], input[type=search]")
        || (within("select") && !key.starts_with("Ctrl+"))
        || (matches!(key, " " | "Enter") && within("button, a, summary, input[type=checkbox]"))
        || ((key == " " || key.starts_with("Arrow")) && within("input[type=radio]"))
        || (matches!(key, "ArrowUp" | "ArrowDown" | "PageUp" | "PageDown")
            && within(".panel, .lesson-body"))
}
