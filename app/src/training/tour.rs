//! A guided tour. Each stop selects its event and its IE, and shows the table to watch.

use std::sync::Arc;

use handover_engine::scenario::Changes;
use handover_engine::training::{Sight, Stop, TOUR};
use leptos::prelude::*;

use super::dock::{Contents, go_on, what_follows};
use super::{Sitting, progress};
use crate::glossary::prose;
use crate::panel::{self, Tab};
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{button, paragraph, span};

pub fn tour(explorer: Explorer, sitting: &Arc<Sitting>) -> Contents {
    let training = explorer.training;
    let (count, sitting) = (sitting.lesson.tour.len(), StoredValue::new(sitting.clone()));
    let place = Memo::new(move |_| training.stop.get());
    let is_last = move || place.get() + 1 == count;
    let sight = RwSignal::new(Ok(Sight::default()));
    let visit = move || {
        let Some(own) = sitting.try_get_value() else { return };
        if let Some(stop) = own.lesson.tour.get(place.get_untracked()) {
            sight.set(look(explorer, stop));
        }
    };
    Effect::new(move || {
        let has_arrived = is_last();
        untrack(visit);
        if let Some(own) = sitting.try_get_value().filter(|_| has_arrived) {
            progress::note(explorer, &own.lesson, TOUR, &|record| record.done = true);
        }
    });
    let heading = move || {
        let title = sitting.read_value().lesson.tour.get(place.get())?.title.clone();
        Some(
            view! { {span("lesson-kind", format!("Stop {} of {count}", place.get() + 1))}" "{title} },
        )
    };
    let text = move || {
        let own = sitting.get_value();
        let stop = own.lesson.tour.get(place.get())?;
        let preset = own.lesson.flow.presets.iter().find(|preset| preset.what_if == stop.what_if);
        let preset = preset.map(|preset| paragraph("given", format!("What if: {}", preset.title)));
        Some(view! { {preset}{prose("lesson-text", &stop.text)} })
    };
    let has_strayed = Memo::new(move |_| {
        sight.read().as_ref().is_ok_and(|sight| sight.event != explorer.cursor.get())
    });
    let back = move || has_strayed.get().then(|| button("link", "Back to this stop", visit));
    let watched = move || match &*sight.read() {
        Ok(sight) => untrack(|| watched(explorer, sight)),
        Err(problem) => paragraph("refusal", problem),
    };
    let next = move |_| match untrack(is_last) {
        true => go_on(explorer, &sitting.get_value()),
        false => training.turn(1),
    };
    let next_name =
        move || if is_last() { what_follows(&sitting.read_value()) } else { "Next stop" };
    let actions = view! {
        {back}
        <button class="plain small" aria-disabled=move || (place.get() == 0).to_string() on:click=move |_| training.turn(-1)>
            "Back"
        </button>
        <button class="primary small onwards" on:click=next>{next_name}</button>
    };
    Contents {
        heading: heading.into_any(),
        body: view! { <div aria-live="polite">{text}</div>{passing(watched)} }.into_any(),
        actions: actions.into_any(),
    }
}

/// Opens what the stop names. The learner's own edits give way, and Undo brings them back.
fn look(explorer: Explorer, stop: &Stop) -> Result<Sight, String> {
    let wanted = Changes::of(&stop.what_if);
    explorer.change(|changes| *changes = wanted.clone()).or_else(|_| explorer.impose(wanted))?;
    let sight = stop.find(&explorer.trace.get_untracked()).map_err(|error| error.to_string())?;
    explorer.playing.set(false);
    explorer.select(sight.event);
    explorer.picked_ie.set(sight.ie);
    explorer.pinned_lane.set(sight.lane);
    match sight {
        Sight { ie: Some(_), .. } => explorer.open_tab(Tab::Message),
        Sight { lane: Some(_), .. } if sight.tables.is_empty() => explorer.open_tab(Tab::Nodes),
        _ => explorer.tab.set(Tab::Message),
    }
    Ok(sight)
}

/// The side panel has one tab at a time, and that is for the IE. So the state is shown here.
fn watched(explorer: Explorer, sight: &Sight) -> AnyView {
    let Some(lane) = sight.lane else { return ().into_any() };
    let name = explorer.trace.read().lanes.get(lane).map(|lane| lane.name.clone());
    let open = move || {
        explorer.pinned_lane.set(Some(lane));
        explorer.open_tab(Tab::Nodes);
    };
    view! {
        <div class="watched">
            {button("link", format!("Watch the {}", name.unwrap_or_default()), open)}
            {sight.tables.iter().map(|table| panel::state_table(explorer, table)).collect_view()}
        </div>
    }
    .into_any()
}
