//! A message's bytes, with those of the IE in hand lit. A click on one picks its IE.

use std::ops::Range;

use handover_engine::inspect::Tree;
use leptos::html::Textarea;
use leptos::prelude::*;

use super::message::Inspected;
use crate::browser;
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
        editing.set(false);
    });
    Effect::new(move || {
        bits.track();
        browser::scroll_to(".octet.lit");
    });
    let body = move || {
        let (inspection, own) = (inspected.inspection.get(), tree.get());
        inspection.trees.get(own).map(|tree| match editing.get() {
            true => raw_editor(inspected, tree, editing),
            false => dump(inspected, tree, first.get(), bits),
        })
    };
    let edit_button = move || {
        let can_edit =
            !editing.get() && inspected.with_focus(|tree, _| tree.is_editable()) == Some(true);
        can_edit.then(|| {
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

fn dump(inspected: Inspected, tree: &Tree, first: usize, bits: Memo<Range<usize>>) -> AnyView {
    let octet = move |at: usize, byte: u8| {
        let pick = move |_| {
            let ie = untrack(|| inspected.with_focus(|tree, _| tree.ie_at(at)));
            inspected.pick(inspected.focus.get_untracked().0, ie.unwrap_or(0));
        };
        let is_lit = move || inspected.focus.get().1 > 0 && octets_of(&bits.read()).contains(&at);
        view! { <span class="octet" class:lit=is_lit on:click=pick>{format!("{byte:02x}")}</span> }
    };
    let rows = tree.bytes().chunks(ROW).enumerate().skip(first / ROW).take(MAX_SHOWN / ROW);
    let rows = rows.map(|(row, bytes)| {
        let octets =
            bytes.iter().enumerate().map(|(column, byte)| octet(row * ROW + column, *byte));
        view! { <div>{span("offset", format!("{:04x}", row * ROW))}{octets.collect_view()}</div> }
    });
    view! { <div class="dump" tabindex="0" role="group" aria-label="Hex">{rows.collect_view()}</div> }.into_any()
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
