//! The ways to answer: choosing a message and a node, editing the run, or naming an IE.

use std::sync::Arc;

use handover_engine::inspect::{Inspection, Tree};
use handover_engine::training::{Answer, Kind, Puzzle};
use leptos::prelude::*;

use super::exercise::Attempt;
use crate::browser;
use crate::panel::Inspected;
use crate::reactive::passing;
use crate::widgets::{button, paragraph};

/// The form, and the button that hands the answer in.
pub fn form(attempt: Attempt, kind: Kind, puzzle: &Puzzle) -> (AnyView, AnyView) {
    let check_repair = move || {
        attempt.submit(Answer::Repair(attempt.explorer.changes.get_untracked().what_if().edits));
    };
    match kind {
        Kind::Predict => prediction(attempt, puzzle),
        Kind::Repair => {
            let how = "Pick an IE in the side panel and change it: the network runs again. \
                Any edits will do that make every verdict pass and every invariant hold.";
            (paragraph("muted", how), button("primary small", "Check edits", check_repair))
        }
        _ => (suspect(attempt), button("plain small", "Check edits", check_repair)),
    }
}

fn prediction(attempt: Attempt, puzzle: &Puzzle) -> (AnyView, AnyView) {
    let (message, receiver) = (RwSignal::new(None), RwSignal::new(None));
    let form = view! {
        {one_of("Message", "messages", &puzzle.messages, message)}
        {one_of("Receiver", "receivers", &puzzle.receivers, receiver)}
    };
    let check = move || match message.get_untracked().zip(receiver.get_untracked()) {
        Some((message, receiver)) => attempt.submit(Answer::Next { message, receiver }),
        None => attempt.refuse("Choose a message and its receiver."),
    };
    (form.into_any(), button("primary small", "Check", check))
}

fn one_of(
    legend: &'static str,
    group: &'static str,
    choices: &[String],
    chosen: RwSignal<Option<String>>,
) -> AnyView {
    let choice = |text: &String| {
        let own = text.clone();
        let choose = move |_| {
            chosen.set(Some(own.clone()));
            // In a small window the second question is out of sight.
            browser::scroll_to(".answer .receivers");
        };
        view! {
            <label class="check">
                <input type="radio" name=group on:change=choose />
                <span>{text.clone()}</span>
            </label>
        }
    };
    view! { <fieldset class=group><legend>{legend}</legend>{choices.iter().map(choice).collect_view()}</fieldset> }
        .into_any()
}

/// The IE that is picked in the side panel, or one that could be beside it and is not.
fn suspect(attempt: Attempt) -> AnyView {
    let explorer = attempt.explorer;
    let inspection = Memo::new_with_compare(
        move |_| Arc::new(Inspection::of(&explorer.trace.get(), explorer.cursor.get())),
        |_, _| true,
    );
    let inspected = Inspected::new(explorer, inspection);
    // 0 is the picked IE. The others count through the absent ones.
    let chosen = RwSignal::new(0usize);
    let options = move || {
        chosen.set(0);
        let names = inspected.with_focus(|tree, ie| {
            let name = |ie: usize| tree.ies.get(ie).map_or("", |ie| &ie.name);
            let picked = match ie {
                0 => format!("{}: pick one of its IEs", name(0)),
                _ => format!("{} in {}", name(ie), name(0)),
            };
            let absent = absent(tree, ie).into_iter();
            let absent =
                absent.map(|(around, _, own)| format!("Missing from {}: {own}", name(around)));
            std::iter::once(picked).chain(absent).collect()
        });
        let names: Vec<String> =
            names.unwrap_or_else(|| vec!["Pick a message in the diagram".into()]);
        let option =
            |(place, name)| view! { <option value=place prop:selected=place == 0>{name}</option> };
        names.into_iter().enumerate().map(option).collect_view()
    };
    let name_it = move || {
        let named = untrack(|| {
            inspected.with_focus(|tree, ie| match chosen.get().checked_sub(1) {
                None => tree.remove(ie).ok().filter(|_| ie > 0),
                Some(place) => {
                    let (around, addition, _) = *absent(tree, ie).get(place)?;
                    tree.add(around, addition).ok()
                }
            })
        });
        match named.flatten() {
            Some(edit) => attempt.submit(Answer::Fault(edit)),
            None => attempt.refuse("Pick a message in the diagram, then one of its IEs."),
        }
    };
    view! {
        {paragraph("muted", "Follow the symptoms back with the Why and Nodes tabs. Then pick the IE in the side panel. If one is missing, pick a neighbour and choose it here.")}
        <div class="controls">
            <select aria-label="The faulty IE" on:change:target=move |event| chosen.set(event.target().value().parse().unwrap_or(0))>
                {passing(options)}
            </select>
            {button("primary small", "Name this IE", name_it)}
        </div>
    }
    .into_any()
}

/// What could be added to an IE or to one around it: where, which addition, and its name.
fn absent(tree: &Tree, ie: usize) -> Vec<(usize, usize, &'static str)> {
    let around = std::iter::successors(Some(ie), |ie| tree.ies.get(*ie)?.parent);
    let additions = |around: usize| {
        tree.additions(around).into_iter().enumerate().map(move |(at, name)| (around, at, name))
    };
    around.flat_map(additions).collect()
}
