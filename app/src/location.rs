//! The URL: `?flow=ID&step=STEP`, and `#s=` once there is more to say than that. An event that has
//! no step of its own is `event=N`, from 1. docs/embedding.md lists the other parameters.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use gloo::events::EventListener;
use handover_engine::diagram::View;
use handover_engine::{Flow, Scenario};
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::UrlSearchParams;

use crate::sheets::{DRAFT, Sheet};
use crate::state::Explorer;
use crate::{browser, host, later, training};

/// The state of an entry in the history that shows a file.
const FILE: &str = "file";
const BY_NUMBER: &str = "event-";
/// The address follows after this long. Writing it is slow, and browsers refuse a flood of writes.
const WRITE_DELAY: Duration = Duration::from_millis(120);

thread_local! {
    static PENDING_WRITE: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) };
}

/// What the URL decides once and for all.
#[derive(Clone, Copy)]
pub struct Mode {
    pub embedded: bool,
    pub read_only: bool,
}

pub fn mode() -> Mode {
    let is_on = |name| parameter(name).is_some_and(|value| !matches!(&*value, "0" | "false"));
    Mode { embedded: is_on("embed"), read_only: is_on("readonly") }
}

/// Opens what the URL names, and from then on keeps the two in step.
pub fn follow(explorer: Explorer) {
    read(explorer);
    EventListener::new(&window(), "popstate", move |_| read(explorer)).forget();
    let name = Memo::new(move |_| explorer.flow.get().map(|flow| name_of(&flow)));
    let link = Memo::new(move |_| {
        let scenario = explorer.training.learners_own(explorer.scenario()?);
        let is_plain = scenario.changes.is_empty()
            && scenario.comments.is_empty()
            && scenario.view == View::default();
        let link = scenario.to_link();
        host::remember(&link);
        (!is_plain || name.get()? == DRAFT).then_some(link)
    });
    let title = Memo::new(move |_| explorer.trace.read().title.clone());
    Effect::new(move || document().set_title(&format!("{} · Handover Explorer", title.read())));
    Effect::new(move || {
        let (name, link) = (name.get(), link.get());
        let (trace, cursor) = (explorer.trace.get(), explorer.cursor.get());
        let (entry, lesson) = (fingerprint(explorer), explorer.training.query());
        let write = move || {
            // A frame keeps the address that its author gave it.
            if let Some((name, entry)) = name.zip(entry).filter(|_| !explorer.mode.embedded) {
                write(&name, &lesson, &trace.step_at(cursor), link, &entry);
            }
        };
        if PENDING_WRITE.replace(Some(Box::new(write))).is_none() {
            set_timeout(catch_up, WRITE_DELAY);
        }
    });
}

fn catch_up() {
    PENDING_WRITE.take().into_iter().for_each(|write| write());
}

/// Makes the place that the user is about to leave one that Back returns to. A frame leaves its
/// host's Back button alone, and a file has no address to return to.
pub fn leave_mark() {
    catch_up();
    let entry = window().history().and_then(|history| history.state());
    if !mode().embedded && !entry.is_ok_and(|entry| entry == FILE) {
        // A sandboxed frame may refuse, and then has no history to keep.
        _ = window().history().and_then(|history| history.push_state(&history.state()?, ""));
    }
}

/// Takes the flow that the user leaves out of the address. Back returns to it.
pub fn leave_for_file() {
    leave_mark();
    let page = window().location().pathname().ok();
    _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&FILE.into(), "", page.as_deref()));
}

/// The page's address without its query, or nothing if it has none that others could open.
pub fn page_address() -> String {
    let address = window().location().href().unwrap_or_default();
    let page = address.split(['?', '#']).next();
    let is_real = |page: &&str| page.starts_with("http") || page.starts_with("file:");
    page.filter(is_real).unwrap_or_default().to_owned()
}

fn parameters() -> Option<UrlSearchParams> {
    UrlSearchParams::new_with_str(&window().location().search().ok()?).ok()
}

fn parameter(name: &str) -> Option<String> {
    parameters()?.get(name)
}

/// A flow from the editor is "draft", whatever id it gives itself.
fn name_of(flow: &Flow) -> String {
    if flow.is_built_in() { flow.id.clone() } else { DRAFT.to_owned() }
}

/// Kept with each entry of the history, to tell a step back in this flow from another link.
fn fingerprint(explorer: Explorer) -> Option<JsValue> {
    let mut hasher = DefaultHasher::new();
    explorer.flow.get_untracked()?.text.hash(&mut hasher);
    untrack(|| explorer.training.part_query()).hash(&mut hasher);
    Some(hasher.finish().to_string().into())
}

fn open_flow(explorer: Explorer, name: Option<&str>) -> Result<(), String> {
    let flow = match name {
        Some(DRAFT) => Flow::parse(&browser::stored(DRAFT).ok_or("This browser holds no draft.")?),
        Some(id) => Flow::built_in(id),
        None => match Flow::all().map(|flows| flows.into_iter().next()).transpose() {
            Some(first) => first,
            None => return Err("No flow is built in.".to_owned()),
        },
    };
    flow.and_then(|flow| explorer.open_flow(Arc::new(flow))).map_err(|error| error.to_string())
}

fn link_in_address() -> Option<String> {
    window().location().href().ok().filter(|address| Scenario::is_link(address))
}

/// Opens what the address asks for, if the flow that came with the first download is enough for that.
fn open_first_flow(explorer: Explorer) -> Option<()> {
    // While an exercise loads, the flow as it comes would show its answer.
    let id = host::first_flow().filter(|_| parameter("lesson").is_none())?;
    let flow = Flow::built_in(&id).ok()?;
    match link_in_address() {
        Some(link) => {
            later::read_link(|| explorer.open_scenario(Scenario::from_link_to(flow, &link)?).ok())?
        }
        None if parameter("flow").is_some_and(|wanted| wanted != id) => None,
        None => explorer.open_flow(Arc::new(flow)).ok(),
    }
}

fn open(explorer: Explorer) -> Result<(), String> {
    let flow = parameter("flow");
    match link_in_address().or_else(|| host::own_scenario().filter(|_| flow.is_none())) {
        Some(link) => Scenario::from_link(&link)
            .and_then(|scenario| explorer.open_scenario(scenario))
            .map_err(|error| format!("This link cannot be opened: {error}")),
        None => open_flow(explorer, flow.as_deref()),
    }
}

fn read(explorer: Explorer) {
    // That was meant for the entry which has just been left.
    PENDING_WRITE.take();
    let entry = window().history().and_then(|history| history.state()).ok();
    let is_shown = fingerprint(explorer).is_some_and(|shown| Some(shown) == entry);
    if is_shown || open_first_flow(explorer).is_some() {
        return go_to_place(explorer);
    }
    later::run(explorer, move || {
        let Err(problem) = open(explorer) else { return go_to_place(explorer) };
        if explorer.flow.read_untracked().is_none() {
            _ = open_flow(explorer, None);
        }
        explorer.notice.set(Some(problem));
        explorer.sheet.set(Some(Sheet::Flows));
    });
}

fn go_to_place(explorer: Explorer) {
    let lesson = training::OPTIONS.map(parameter);
    let (is_lesson, has_edits) = (lesson[0].is_some(), link_in_address().is_some());
    let follow = || training::follow_link(explorer, lesson, has_edits).err();
    let refusal = is_lesson.then(|| later::now(follow)).flatten().flatten();
    let mut problems = [Vec::from_iter(refusal), apply_options(explorer)].concat();
    if parameter("learn").is_some() {
        explorer.sheet.set(Some(Sheet::Learn));
    }
    let by_number = parameter("event").map(|number| format!("{BY_NUMBER}{number}"));
    let step = by_number.or(parameter("step"));
    // An exercise may hide a step that was in sight once it was answered.
    problems.extend(step.and_then(|step| explorer.go_to(&step).err()).filter(|_| !is_lesson));
    if !problems.is_empty() {
        problems.splice(0..0, explorer.notice.get_untracked());
        explorer.tell(&problems);
    }
}

/// Gives back what was wrong with them.
fn apply_options(explorer: Explorer) -> Vec<String> {
    let mut problems = Vec::new();
    let mut choice = |name: &str, known: &[&str]| {
        let value = parameter(name)?;
        if !known.contains(&&*value) {
            problems.push(format!("the option {name} takes {}, not {value}", known.join(" or ")));
            return None;
        }
        Some(value)
    };
    if let Some(theme) = choice("theme", &["light", "dark", "auto"]) {
        explorer.theme.set(theme);
    }
    if let Some(lanes) = choice("view", &["network", "test-case"]) {
        explorer.change_view(|view| view.test_case = lanes == "test-case");
    }
    if let Some(range) = parameter("steps") {
        let known = explorer.problems();
        explorer.change_view(|view| view.set_steps(&range));
        problems.extend(explorer.problems().into_iter().filter(|problem| !known.contains(problem)));
    }
    problems
}

fn write(flow: &str, lesson: &str, step: &str, link: Option<String>, entry: &JsValue) {
    let Some(parameters) = parameters() else { return };
    parameters.set("flow", flow);
    let stale =
        ["s", "step", "event", "view", "steps", "learn"].into_iter().chain(training::OPTIONS);
    stale.for_each(|name| parameters.delete(name));
    for (name, value) in lesson.split('&').filter_map(|option| option.split_once('=')) {
        parameters.set(name, value);
    }
    match step.strip_prefix(BY_NUMBER) {
        Some(number) => parameters.set("event", number),
        None => parameters.set("step", step),
    }
    let fragment = link.map(|link| format!("#s={link}")).unwrap_or_default();
    let url = format!("?{}{fragment}", String::from(parameters.to_string()));
    _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(entry, "", Some(&url)));
}
