//! A flow's presets, and the form for its parameters.

use handover_engine::{Parameter, Preset};
use leptos::prelude::*;

use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{paragraph, refusal, section, span};

pub fn what_if(explorer: Explorer) -> AnyView {
    let parameters =
        explorer.flow.get_untracked().map(|flow| flow.parameters.clone()).unwrap_or_default();
    view! {
        {presets(explorer, "Presets")}
        {section("Parameters", parameters.into_iter().map(|own| parameter(explorer, own)).collect())}
        {paragraph("muted", "For anything else, click a message and change its IEs.")}
    }
    .into_any()
}

pub fn presets(explorer: Explorer, title: &'static str) -> AnyView {
    let card = move |preset: &Preset| {
        let what_if = StoredValue::new(preset.what_if.clone());
        let is_on = move || (explorer.changes.read().what_if() == what_if.get_value()).to_string();
        let choose = move |_| {
            explorer.sheet.set(None);
            explorer.try_out(&what_if.get_value());
        };
        view! {
            <button class="card" aria-current=passing(is_on) on:click=choose>
                <strong>{preset.title.clone()}</strong>
                {span("muted", &preset.text)}
            </button>
        }
        .into_any()
    };
    let flow = explorer.flow.get().filter(|_| !explorer.mode.read_only);
    let cards = flow.map(|flow| flow.presets.iter().map(card).collect());
    section(title, cards.unwrap_or_default())
}

fn parameter(explorer: Explorer, parameter: Parameter) -> AnyView {
    let (own, problem) = (StoredValue::new(parameter.clone()), RwSignal::new(None));
    let current = move || {
        let Parameter { name, default, .. } = own.get_value();
        explorer.changes.read().parameters.get(&name).cloned().unwrap_or(default)
    };
    let set = move |value: String| {
        let Parameter { name, default, .. } = own.get_value();
        let changed = explorer.change(|changes| match value == default {
            true => _ = changes.parameters.remove(&name),
            false => _ = changes.parameters.insert(name, value),
        });
        problem.set(changed.err());
    };
    let control = match parameter.min.zip(parameter.max) {
        Some((min, max)) => view! {
            <input type="number" min=min max=max prop:value=current on:change:target=move |event| set(event.target().value()) />
        }
        .into_any(),
        None => {
            let option = |value: String| {
                let wanted = value.clone();
                view! { <option prop:selected=move || current() == wanted>{value}</option> }
            };
            view! {
                <select on:change:target=move |event| set(event.target().value())>
                    {parameter.values.into_iter().map(option).collect_view()}
                </select>
            }
            .into_any()
        }
    };
    view! {
        <div class="item">
            <label class="item-head"><strong>{parameter.name}</strong>{control}</label>
            {paragraph("muted", parameter.about)}
            {refusal(problem)}
        </div>
    }
    .into_any()
}
