//! The URL, as `?flow=ID&step=STEP`. An event that has no step of its own is `event=N`, from 1.

use std::sync::Arc;

use gloo::events::EventListener;
use handover_engine::{Flow, Trace};
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::UrlSearchParams;

use crate::browser;
use crate::sheets::{DRAFT, Sheet};
use crate::state::Explorer;

/// Opens what the URL names, and from then on keeps the two in step.
pub fn follow(explorer: Explorer) {
    read(explorer);
    EventListener::new(&window(), "popstate", move |_| read(explorer)).forget();
    let name = Memo::new(move |_| explorer.flow.get().map(|flow| name_of(&flow)));
    Effect::new(move || name.get().into_iter().for_each(|name| write(explorer, &name)));
}

/// Makes the place that the user is about to leave one that Back returns to.
pub fn leave_mark() {
    // A sandboxed frame may refuse, and then has no history to keep.
    _ = window().history().and_then(|history| history.push_state(&JsValue::NULL, ""));
}

fn parameters() -> Option<UrlSearchParams> {
    UrlSearchParams::new_with_str(&window().location().search().ok()?).ok()
}

/// A flow from the editor is "draft", whatever id it gives itself.
fn name_of(flow: &Flow) -> String {
    let is_built_in = Flow::built_in(&flow.id).is_ok_and(|built_in| built_in.text == flow.text);
    if is_built_in { flow.id.clone() } else { DRAFT.to_owned() }
}

fn load(name: Option<&str>) -> Result<Flow, String> {
    let flow = match name {
        Some(DRAFT) => Flow::parse(&browser::stored(DRAFT).ok_or("This browser holds no draft.")?),
        Some(id) => Flow::built_in(id),
        None => match Flow::all().map(|flows| flows.into_iter().next()).transpose() {
            Some(first) => first,
            None => return Err("No flow is built in.".to_owned()),
        },
    };
    flow.map_err(|error| error.to_string())
}

fn read(explorer: Explorer) {
    let parameters = parameters();
    let get = |name: &str| parameters.as_ref()?.get(name);
    let open = |name: Option<&str>| {
        explorer.open_flow(Arc::new(load(name)?)).map_err(|error| error.to_string())
    };
    let (wanted, shown) = (get("flow"), explorer.flow.get_untracked());
    if shown.is_none_or(|shown| Some(name_of(&shown)) != wanted)
        && let Err(problem) = open(wanted.as_deref())
    {
        _ = open(None);
        explorer.notice.set(Some(problem));
        explorer.sheet.set(Some(Sheet::Flows));
        return;
    }
    let trace = explorer.trace.get_untracked();
    let by_number = get("event").and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
    match (get("step"), by_number.filter(|event| *event < trace.events.len())) {
        (_, Some(event)) => explorer.select(event),
        (Some(step), None) => match event_of(&trace, &step) {
            Some(event) => explorer.select(event),
            None => explorer.notice.set(Some(format!("This run has no step {step}."))),
        },
        (None, None) => {}
    }
}

fn event_of(trace: &Trace, step: &str) -> Option<usize> {
    if step.is_empty() {
        return None;
    }
    let labelled = trace.events.iter().position(|event| event.step_label == step);
    let of_step = || trace.events.iter().position(|event| event.steps.iter().any(|id| id == step));
    labelled.or_else(of_step)
}

fn write(explorer: Explorer, flow: &str) {
    let (trace, cursor) = (explorer.trace.get(), explorer.cursor.get());
    let Some(parameters) = parameters() else { return };
    document().set_title(&format!("{} · Handover Explorer", trace.title));
    parameters.set("flow", flow);
    parameters.delete("step");
    parameters.delete("event");
    match trace.events.get(cursor).map(|event| &event.step_label) {
        Some(step) if event_of(&trace, step) == Some(cursor) => parameters.set("step", step),
        _ => parameters.set("event", &(cursor + 1).to_string()),
    }
    let url = format!("?{}", String::from(parameters.to_string()));
    _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&url)));
}
