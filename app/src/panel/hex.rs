//! A message's bytes, with those of the IE in hand lit. A click on one picks its IE.

use std::fmt::Write;
use std::ops::Range;

use handover_engine::inspect::Tree;
use leptos::html::Textarea;
use leptos::prelude::*;
use web_sys::MouseEvent;

use super::message::Inspected;
use crate::browser;
use crate::reactive::{self, passing};
use crate::widgets::{button, refusal, span};

const ROW: usize = 16;
/// Of a longer message, this many octets around the IE in hand.
const MAX_SHOWN: usize = 2048;
/// An IE of more octets than this is not spelt out in bits.
const MAX_IN_BITS: usize = 3;

pub fn hex(inspected: Inspected) -> AnyView {
    let editing = RwSignal::new(false);
    let tree = Memo::new(move |_| inspected.focus.get().0);
    let bits = Memo::new(move |_| {
        inspected
            .with_focus(|tree, ie| tree.ies.get(ie).map(|ie| ie.bits.clone()))
            .flatten()
            .unwrap_or(0..0)
    });
    let first = Memo::new(move |_| bits.get().start / 8 / (MAX_SHOWN / 2) * (MAX_SHOWN / 2));
    Effect::new(move || {
        inspected.inspection.track();
        tree.track();
        if editing.get_untracked() {
            editing.set(false);
        }
    });
    Effect::new(move || {
        bits.track();
        browser::scroll_to(".octet.lit");
    });
    let body = move || match editing.get() {
        true => untrack(|| inspected.with_focus(|tree, _| raw_editor(inspected, tree, editing))),
        false => Some(dump(inspected, first, bits)),
    };
    let can_edit = Memo::new(move |_| {
        !editing.get() && inspected.with_focus(|tree, _| tree.is_editable()) == Some(true)
    });
    let edit_button = move || {
        can_edit.get().then(|| {
            button("link", "Edit hex", move || {
                editing.set(true);
                browser::focus(".hex textarea");
            })
        })
    };
    view! {
        <section class="hex" aria-label="Bytes">
            <div class="hex-head">
                {move || inspected.with_focus(|tree, _| position(tree.bytes(), &bits.get()))}
                {edit_button}
            </div>
            {body}
        </section>
    }
    .into_any()
}

fn octets_of(bits: &Range<usize>) -> Range<usize> {
    if bits.is_empty() { 0..0 } else { bits.start / 8..bits.end.div_ceil(8) }
}

/// Where the IE lies and, if it is short, its bits among the dots of the others.
fn position(bytes: &[u8], bits: &Range<usize>) -> AnyView {
    let octets = octets_of(bits);
    let size = match bits.len() {
        1 => "1 bit".to_owned(),
        8 => "1 octet".to_owned(),
        length if length % 8 == 0 => format!("{} octets", length / 8),
        length => format!("{length} bits"),
    };
    let digit = |bit: usize| match bytes.get(bit / 8).filter(|_| bits.contains(&bit)) {
        Some(byte) => char::from(b'0' + (byte >> (7 - bit % 8) & 1)),
        None => '.',
    };
    let nibbles = (octets.start * 2..octets.end * 2).filter(|_| octets.len() <= MAX_IN_BITS);
    let nibbles: Vec<String> =
        nibbles.map(|nibble| (nibble * 4..nibble * 4 + 4).map(digit).collect()).collect();
    view! { {span("muted", format!("{size} at offset {}", octets.start))}{span("bits", nibbles.join(" "))} }.into_any()
}

fn dump(inspected: Inspected, first: Memo<usize>, bits: Memo<Range<usize>>) -> AnyView {
    let rows = passing(move || {
        let lit = if inspected.focus.get().1 > 0 { octets_of(&bits.read()) } else { 0..0 };
        let rows = inspected.with_focus(|tree, _| {
            let rows = tree.bytes().chunks(ROW).enumerate();
            let rows = rows.skip(first.get() / ROW).take(MAX_SHOWN / ROW);
            rows.map(|(row, bytes)| (row, markup(row * ROW, bytes, &lit))).collect()
        });
        rows.unwrap_or_default()
    });
    let pick = move |click: MouseEvent| {
        let at = browser::clicked(&click, ".octet").and_then(|own| own.get_attribute("data-at"));
        if let Some(at) = at.and_then(|at| at.parse().ok()) {
            let ie = untrack(|| inspected.with_focus(|tree, _| tree.ie_at(at)));
            inspected.pick(inspected.focus.get_untracked().0, ie.unwrap_or(0));
        }
    };
    view! {
        <div class="dump" tabindex="0" role="group" aria-label="Hex" on:click=pick>
            {reactive::kept(rows, |_, markup: &String| view! { <div inner_html=markup.clone() /> }.into_any())}
        </div>
    }
    .into_any()
}

/// The browser makes a row's elements from this much faster than the program would, one by one.
/// Only numbers go into it.
fn markup(offset: usize, bytes: &[u8], lit: &Range<usize>) -> String {
    let mut row = format!(r#"<span class="offset">{offset:04x}</span>"#);
    for (at, byte) in (offset..).zip(bytes) {
        let lit = if lit.contains(&at) { " lit" } else { "" };
        _ = write!(row, r#"<span class="octet{lit}" data-at="{at}">{byte:02x}</span>"#);
    }
    row
}

fn raw_editor(inspected: Inspected, tree: &Tree, editing: RwSignal<bool>) -> AnyView {
    let (area, problem) = (NodeRef::<Textarea>::new(), RwSignal::new(None));
    let text: Vec<String> = tree.bytes().iter().map(|byte| format!("{byte:02x}")).collect();
    let apply = move || {
        let Some(area) = area.get_untracked() else { return };
        let edit = untrack(|| inspected.with_focus(|tree, _| tree.replace(&area.value())));
        problem.set(edit.and_then(|edit| inspected.explorer.edit(edit).err()));
    };
    view! {
        <textarea aria-label="The message in hex" rows="3" spellcheck="false" node_ref=area prop:value=text.join(" ") />
        {refusal(problem)}
        <div class="controls">
            {button("primary small", "Send these bytes", apply)}
            {button("plain small", "Cancel", move || editing.set(false))}
        </div>
    }
    .into_any()
}
