//! What the diagram shows, and how large.

use std::collections::BTreeSet;

use handover_engine::diagram::{Family, Fold, View};
use leptos::prelude::*;

use crate::state::Explorer;
use crate::widgets::{checkbox, icon_button, icons, pressable, section, span};

pub fn view_options(explorer: Explorer) -> AnyView {
    let trace = explorer.trace.get_untracked();
    let families: BTreeSet<Family> = trace.events.iter().filter_map(Family::of).collect();
    let families = families.into_iter().map(|family| {
        let class = format!("swatch family-{}", family.id());
        member(explorer, class, family.name().to_owned(), family, |view| &mut view.hidden_families)
    });
    let lanes = trace.lanes.iter().map(|lane| {
        member(explorer, String::new(), lane.name.clone(), lane.name.clone(), |view| {
            &mut view.hidden_lanes
        })
    });
    let procedures = trace.steps.iter().filter(|step| step.procedure.is_some());
    let folds = procedures
        .map(|step| (format!("Step {}'s procedure", step.id), Fold::Procedure(step.id.clone())));
    let folds = [("Preamble".to_owned(), Fold::Preamble)].into_iter().chain(folds);
    let folds = folds
        .map(|(name, fold)| member(explorer, String::new(), name, fold, |view| &mut view.folded));
    let notes = checkbox(
        "",
        "Steps inside nodes",
        move || explorer.view.read().notes,
        move |on| explorer.change_view(|view| view.notes = on),
    );
    let map = checkbox(
        "",
        "Network map",
        move || explorer.map_shown.get(),
        move |on| explorer.map_shown.set(on),
    );
    let themes = [("System", "auto"), ("Light", "light"), ("Dark", "dark")].map(|(name, theme)| {
        pressable(name, move || *explorer.theme.read() == theme, move || explorer.set_theme(theme))
    });
    let is_run = untrack(|| explorer.is_run());
    view! {
        {is_run.then(|| view! {
            {choice("Lanes", either(explorer, ["Network", "Test case"], |view| &mut view.test_case))}
            {choice("NAS", either(explorer, ["Hop by hop", "End to end"], |view| &mut view.nas_end_to_end))}
            {choice("Steps", vec![steps(explorer)])}
        })}
        {choice("Zoom", zoom(explorer))}
        {choice("Theme", themes.into())}
        {is_run.then(|| view! { <div class="grid">{section("Show", folds.chain([notes, map]).collect())}</div> })}
        <div class="grid">{section("Protocols", families.collect())}</div>
        <div class="grid">{section("Nodes", lanes.collect())}</div>
    }
    .into_any()
}

fn choice(name: &'static str, buttons: Vec<AnyView>) -> AnyView {
    view! {
        <div class="option">
            <strong>{name}</strong>
            <div class="segments" role="group" aria-label=name>{buttons}</div>
        </div>
    }
    .into_any()
}

fn steps(explorer: Explorer) -> AnyView {
    let range = move || {
        let View { first_step, last_step, .. } = explorer.view.get();
        let ends = [first_step, last_step].map(Option::unwrap_or_default);
        if ends.iter().all(String::is_empty) { String::new() } else { ends.join("..") }
    };
    view! {
        <input
            type="text"
            aria-label="Range of steps"
            placeholder="All, or such as 3..7"
            prop:value=range
            on:change:target=move |event| {
                explorer.change_view(|view| view.set_steps(&event.target().value()));
                explorer.tell(&explorer.problems());
            }
        />
    }
    .into_any()
}

/// A button for each value of a flag: false, then true.
fn either(
    explorer: Explorer,
    names: [&'static str; 2],
    flag: fn(&mut View) -> &mut bool,
) -> Vec<AnyView> {
    let button = |(name, value): (&'static str, bool)| {
        let is_on = move || *flag(&mut explorer.view.get()) == value;
        pressable(name, is_on, move || explorer.change_view(|view| *flag(view) = value))
    };
    names.into_iter().zip([false, true]).map(button).collect()
}

fn zoom(explorer: Explorer) -> Vec<AnyView> {
    vec![
        icon_button(icons::MINUS, "Zoom out", move || explorer.zoom_in(-1)),
        (move || span("percent", format!("{}%", (explorer.scale.get() * 100.0).round())))
            .into_any(),
        icon_button(icons::PLUS, "Zoom in", move || explorer.zoom_in(1)),
        pressable(
            "Fit to width",
            move || explorer.zoom.get().is_none(),
            move || explorer.zoom.set(None),
        ),
    ]
}

/// A box that is ticked while `item` is not in a set of hidden things.
fn member<T: Clone + Ord + Send + Sync + 'static>(
    explorer: Explorer,
    class: String,
    name: String,
    item: T,
    hidden: fn(&mut View) -> &mut BTreeSet<T>,
) -> AnyView {
    let item = StoredValue::new(item);
    let is_shown = move || !hidden(&mut explorer.view.get()).contains(&item.get_value());
    checkbox(class, name, is_shown, move |shown| {
        explorer.change_view(|view| match shown {
            true => _ = hidden(view).remove(&item.get_value()),
            false => _ = hidden(view).insert(item.get_value()),
        });
    })
}
