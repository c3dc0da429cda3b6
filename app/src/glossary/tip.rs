//! The one tooltip, for whichever term is pointed at, tapped or focused. Its listeners are on the
//! window, so that neither a term nor a row of the diagram costs anything until then.

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use handover_engine::glossary;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent};

use super::definition;
use crate::state::Explorer;
use crate::{browser, later};

const ID: &str = "definition";
const ANCHORS: &str = ".term, .lane, .text-interface, .map .node";
/// A row's interface is in the Message tab too, and the map has no node without a lane.
const KEYBOARD_ANCHORS: &str = ".term, .lane";
/// Between the tip and its term, and between the tip and the window's edge.
const GAP: f64 = 8.0;

pub fn tip(explorer: Explorer) -> AnyView {
    let anchor = RwSignal::new_local(None::<Element>);
    let show = move |element: Option<Element>| {
        if element.is_some() || anchor.read_untracked().is_some() {
            anchor.set(element);
        }
    };
    let focused = move || anchor.get_untracked().filter(|own| Some(own) == active().as_ref());
    listen("pointerover", move |event| show(anchor_of(event)));
    // A tap on a term also gives the focus to the region around it, which must not hide the tip.
    listen("focusin", move |event| anchor_of(event).into_iter().for_each(|own| show(Some(own))));
    // Taking the focus may scroll a term into view.
    listen("scroll", move |_| show(focused()));
    listen("keydown", move |event| {
        if event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape")
            && focused().is_some()
        {
            event.prevent_default();
            browser::focus("#diagram");
        }
        show(None);
    });
    // The term may go with the event that it was about.
    Effect::new(move || {
        explorer.cursor.track();
        explorer.trace.track();
        show(anchor.get_untracked().filter(|own| !is_term(own)));
    });
    let content = move || {
        let term = anchor.get();
        let found = term.as_ref().and_then(|term| later::watch(|| definitions(term)));
        let found = found.unwrap_or_default();
        let shown = term.filter(|_| !found.is_empty());
        request_animation_frame(move || _ = place(shown.as_ref()));
        found
    };
    // A popover is drawn above an open dialog.
    view! { <div id=ID role="tooltip" popover="manual">{content}</div> }.into_any()
}

fn listen(kind: &'static str, act: impl Fn(&Event) + 'static) {
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    EventListener::new_with_options(&window(), kind, options, act).forget();
}

fn anchor_of(event: &Event) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(ANCHORS).ok()?
}

fn is_term(anchor: &Element) -> bool {
    anchor.matches(".term").unwrap_or(false)
}

fn active() -> Option<Element> {
    document().active_element()
}

/// In the order of the page.
fn within(scope: &Element, selector: &str) -> Vec<Element> {
    let mut found = Vec::new();
    for child in std::iter::successors(scope.first_element_child(), Element::next_element_sibling) {
        match child.matches(selector) {
            Ok(true) => found.push(child),
            _ => found.extend(within(&child, selector)),
        }
    }
    found
}

/// A lane's head may name two functions, each on a line of its own.
fn definitions(anchor: &Element) -> Vec<AnyView> {
    let lines = within(anchor, "tspan");
    let lines = if lines.is_empty() { std::slice::from_ref(anchor) } else { &lines };
    let text: Vec<String> = lines.iter().filter_map(|line| line.text_content()).collect();
    glossary::pieces(&text.join(" "))
        .into_iter()
        .filter_map(|(_, entry)| entry.map(definition))
        .collect()
}

/// Above the term, where it hides nothing that is still to be read; below if there is no room.
fn place(anchor: Option<&Element>) -> Option<()> {
    let tip: HtmlElement = document().get_element_by_id(ID)?.dyn_into().ok()?;
    let anchor = anchor.filter(|anchor| anchor.is_connected());
    tip.toggle_popover_with_force(anchor.is_some()).ok()?;
    let (term, own) = (anchor?.get_bounding_client_rect(), tip.get_bounding_client_rect());
    let room = f64::from(document().document_element()?.client_width());
    let left = term.left().min(room - own.width() - GAP).max(GAP);
    let above = term.top() - own.height() - GAP;
    let top = if above < GAP { term.bottom() + GAP } else { above };
    HtmlElement::style(&tip).set_property("translate", &format!("{left:.0}px {top:.0}px")).ok()
}

/// Terms are not in the tab order, which they would flood. This goes round them, lanes last.
pub fn focus_next_term() {
    let Some(page) = document().document_element() else { return };
    let mut anchors = within(&page, KEYBOARD_ANCHORS);
    anchors.retain(|anchor| anchor.get_bounding_client_rect().width() > 0.0);
    let focused = active();
    let next = anchors.iter().position(|own| Some(own) == focused.as_ref()).map(|place| place + 1);
    let next = next.or_else(|| anchors.iter().position(is_term));
    if let Some(anchor) = next.and_then(|next| anchors.get(next)).or(anchors.first()) {
        _ = anchor.set_attribute("tabindex", "-1");
        _ = anchor.set_attribute("aria-describedby", ID);
        // An SVG element has the same method.
        _ = anchor.unchecked_ref::<HtmlElement>().focus();
    }
}
