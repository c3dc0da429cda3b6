//! Dialogs. One is open at a time.

mod flow_editor;
mod flows;
mod help;
mod share;
mod view_options;
mod what_if;

pub use flow_editor::DRAFT;
pub use share::offer_file;
pub use share::{address_field, copyable};
pub use what_if::presets;

use leptos::html::Dialog;
use leptos::prelude::*;
use web_sys::MouseEvent;

use crate::state::Explorer;
use crate::widgets::{icon_button, icons};
use crate::{later, training};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sheet {
    Flows,
    WhatIf,
    View,
    FlowEditor,
    Share,
    Help,
    Learn,
    HandOut,
    Glossary,
}

impl Sheet {
    /// Its title, its class, and what it holds. One of class "side" leaves the diagram in sight.
    fn parts(self) -> (&'static str, &'static str, fn(Explorer) -> AnyView) {
        match self {
            Sheet::Flows => ("Flows", "widest", |it| later::view(move || flows::flows(it))),
            Sheet::WhatIf => ("What if…", "side", what_if::what_if),
            Sheet::View => {
                ("View", "side", |it| later::view(move || view_options::view_options(it)))
            }
            Sheet::FlowEditor => {
                ("Flow file", "wide tall", |it| later::view(move || flow_editor::flow_editor(it)))
            }
            Sheet::Share => ("Share", "wide", |it| later::view(move || share::share(it))),
            Sheet::Learn => {
                ("Learning path", "widest", |it| later::view(move || training::path(it)))
            }
            Sheet::HandOut => {
                ("Hand out", "wide", |it| later::view(move || training::hand_out(it)))
            }
            Sheet::Help => ("Help", "wide", help::help),
            Sheet::Glossary => ("Glossary", "wide tall", |_| later::view(crate::glossary::sheet)),
        }
    }
}

pub fn sheet(explorer: Explorer) -> AnyView {
    let dialog = NodeRef::<Dialog>::new();
    let open = Memo::new(move |_| explorer.sheet.get());
    Effect::new(move || match (dialog.get(), open.get()) {
        (Some(dialog), Some(_)) if !dialog.open() => _ = dialog.show_modal(),
        (Some(dialog), None) => dialog.close(),
        _ => {}
    });
    let close = move || explorer.sheet.set(None);
    // The dialog has no padding, so it is itself the target only of a press on its backdrop.
    let on_press = move |event: MouseEvent| {
        if event.target() == dialog.get_untracked().map(Into::into) {
            close();
        }
    };
    let contents = move |sheet: Sheet| {
        let (title, _, content) = sheet.parts();
        view! {
            <div class="sheet-head"><h2 id="sheet-title">{title}</h2>{icon_button(icons::CLOSE, "Close", close)}</div>
            <div class="sheet-body" autofocus tabindex="0" role="group" aria-labelledby="sheet-title">{content(explorer)}</div>
        }
    };
    view! {
        <dialog
            node_ref=dialog
            class=move || open.get().map(|sheet| sheet.parts().1)
            aria-labelledby="sheet-title"
            on:cancel=move |_: web_sys::Event| close()
            on:mousedown=on_press
        >
            <For each=move || open.get() key=|sheet| *sheet children=contents />
        </dialog>
    }
    .into_any()
}
