//! The IE tree of a message and of those that it carries.

use std::collections::BTreeMap;

use handover_engine::diagram::Family;
use handover_engine::inspect::{Ie, Tree};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent};

use super::message::Inspected;
use crate::widgets::{icon, icons, paragraph, span};
use crate::{browser, reactive};

/// A longer message, or one that only carries another, starts with just its top level open.
const SHORT_MESSAGE: usize = 40;

/// A tree and one of its IEs.
type Spot = (usize, usize);

#[derive(Clone, Copy)]
struct Outline {
    inspected: Inspected,
    /// What the user opened or closed in the current event.
    chosen: RwSignal<BTreeMap<Spot, bool>>,
}

/// All that one row shows.
#[derive(PartialEq)]
struct Line {
    class: String,
    name: String,
    value: String,
    depth: usize,
    /// `None` if it has nothing to open.
    is_open: Option<bool>,
    is_picked: bool,
    has_comment: bool,
}

fn ancestors(tree: &Tree, ie: usize) -> impl Iterator<Item = usize> {
    let parent = |ie: usize| tree.ies.get(ie)?.parent;
    std::iter::successors(parent(ie), move |ie| parent(*ie))
}

impl Outline {
    fn is_open(self, tree: &Tree, (own, index): Spot) -> bool {
        let (focused_tree, focused) = self.inspected.focus.get();
        let holds_focus = own == focused_tree && ancestors(tree, focused).any(|ie| ie == index);
        let lead = self.inspected.explorer.with_event(|_, event| event.lead_layer()).unwrap_or(0);
        let is_unfolded = own >= lead && tree.ies.len() <= SHORT_MESSAGE;
        let by_default = |ie: &Ie| ie.depth == 0 || (ie.summary.is_empty() && is_unfolded);
        let chosen = self.chosen.read().get(&(own, index)).copied();
        holds_focus || chosen.unwrap_or_else(|| tree.ies.get(index).is_some_and(by_default))
    }

    /// The rows to show, each with whether it is open.
    fn rows(self) -> Vec<(Spot, bool)> {
        let mut rows = Vec::new();
        for (own, tree) in self.inspected.inspection.get().trees.iter().enumerate() {
            let mut closed_at = usize::MAX;
            for (index, ie) in tree.ies.iter().enumerate() {
                if ie.depth <= closed_at {
                    let is_open = ie.has_children && self.is_open(tree, (own, index));
                    closed_at = if is_open { usize::MAX } else { ie.depth };
                    rows.push(((own, index), is_open));
                }
            }
        }
        rows
    }

    fn set_open(self, spot: Spot, open: bool) {
        self.inspected.pick(spot.0, spot.1);
        self.chosen.write().insert(spot, open);
    }

    fn on_click(self, rows: &[(Spot, bool)], click: &MouseEvent) {
        let Some(clicked) = browser::clicked(click, ".ie").map(|row| row.id()) else { return };
        let Some(&(spot, is_open)) = rows.iter().find(|(spot, _)| id(*spot) == clicked) else {
            return;
        };
        let inspection = self.inspected.inspection.get_untracked();
        let ie = inspection.trees.get(spot.0).and_then(|tree| tree.ies.get(spot.1));
        let is_only_a_group = ie.is_some_and(|ie| ie.has_children && ie.summary.is_empty());
        let is_twisted = browser::clicked(click, ".twist").is_some();
        self.set_open(spot, if is_twisted { !is_open } else { is_open || is_only_a_group });
    }

    fn on_key(self, rows: &[(Spot, bool)], event: &KeyboardEvent) {
        let focus = self.inspected.focus.get_untracked();
        let place = rows.iter().position(|(spot, _)| *spot == focus).unwrap_or(0);
        let go = |place: usize| {
            rows.get(place).into_iter().for_each(|((tree, ie), _)| self.inspected.pick(*tree, *ie))
        };
        match event.key().as_str() {
            "ArrowDown" => go(place + 1),
            "ArrowUp" => go(place.saturating_sub(1)),
            "Home" => go(0),
            "End" => go(rows.len().saturating_sub(1)),
            "ArrowRight" => self.set_open(focus, true),
            "ArrowLeft" if rows.get(place).is_some_and(|(_, is_open)| *is_open) => {
                self.set_open(focus, false)
            }
            "ArrowLeft" => {
                let parent =
                    untrack(|| self.inspected.with_focus(|tree, ie| ancestors(tree, ie).next()));
                self.set_open((focus.0, parent.flatten().unwrap_or(0)), true);
            }
            "Enter" => browser::focus(".editor :is(select, input, button)"),
            "Escape" => browser::focus("#diagram"),
            _ => return,
        }
        event.prevent_default();
    }
}

pub fn tree(inspected: Inspected) -> AnyView {
    let outline = Outline { inspected, chosen: RwSignal::default() };
    let cursor = Memo::new(move |_| inspected.explorer.cursor.get());
    Effect::new(move || {
        cursor.track();
        outline.chosen.write().clear();
    });
    Effect::new(move || {
        inspected.inspection.track();
        // What has opened to show an IE stays open, so that rows do not move under the pointer.
        let own = inspected.focus.get().0;
        let around = inspected.with_focus(|tree, ie| ancestors(tree, ie).collect::<Vec<_>>());
        outline.chosen.write().extend(around.into_iter().flatten().map(|ie| ((own, ie), true)));
        browser::scroll_to(".ie[aria-selected=true]");
    });
    let rows = Memo::new(move |_| outline.rows());
    let faults = move || {
        let inspection = inspected.inspection.get();
        let faults = inspection.trees.iter().flat_map(|tree| &tree.faults);
        faults.map(|fault| paragraph("refusal", fault)).collect_view()
    };
    let lines = move || {
        let (inspection, focus) = (inspected.inspection.get(), inspected.focus.get());
        let commented = inspected.commented();
        let line = |&(spot, is_open): &(Spot, bool)| {
            let tree = inspection.trees.get(spot.0)?;
            // A closed group stands for the IEs inside it.
            let has_comment = commented.iter().any(|&(own, ie)| {
                (own, ie) == spot
                    || (own == spot.0 && !is_open && ancestors(tree, ie).any(|at| at == spot.1))
            });
            Some((spot, Line { has_comment, ..line(tree, spot.1, is_open, spot == focus)? }))
        };
        rows.read().iter().filter_map(line).collect()
    };
    view! {
        {faults}
        <div
            id="ies"
            role="tree"
            tabindex="0"
            aria-label="Information elements"
            aria-activedescendant=move || id(inspected.focus.get())
            on:keydown=move |event| outline.on_key(&rows.get_untracked(), &event)
            on:click=move |click| outline.on_click(&rows.get_untracked(), &click)
        >
            {reactive::kept(lines, item)}
        </div>
    }
    .into_any()
}

fn id((tree, ie): Spot) -> String {
    format!("ie-{tree}-{ie}")
}

fn line(tree: &Tree, index: usize, is_open: bool, is_picked: bool) -> Option<Line> {
    let ie = tree.ies.get(index)?;
    let class = match ie {
        Ie { depth: 0, .. } => {
            format!("ie layer family-{}", Family::of_protocol(tree.protocol).id())
        }
        Ie { is_filler: true, .. } => "ie filler".to_owned(),
        _ => "ie".to_owned(),
    };
    let value = if ie.depth == 0 { tree.protocol } else { &ie.summary }.to_owned();
    let is_open = ie.has_children.then_some(is_open);
    Some(Line {
        class,
        name: ie.name.clone(),
        value,
        depth: ie.depth,
        is_open,
        is_picked,
        has_comment: false,
    })
}

fn bubble() -> AnyView {
    view! { <svg class="ie-comment" viewBox="0 0 16 16" role="img" aria-label="has a comment"><path d=icons::COMMENT /></svg> }.into_any()
}

fn item(spot: &Spot, line: &Line) -> AnyView {
    let item = view! {
        <div
            id=id(*spot)
            class=line.class.clone()
            role="treeitem"
            aria-expanded=line.is_open.map(|is_open| is_open.to_string())
            aria-selected=line.is_picked.to_string()
            style:padding-left=format!("{}px", 6 + 12 * line.depth)
        >
            <span class="twist">{line.is_open.map(|_| icon(icons::NEXT))}</span>
            {span("name", &line.name)}
            " "
            {span("value", &line.value)}
            {line.has_comment.then(bubble)}
        </div>
    };
    item.attr("aria-level", line.depth + 1).into_any()
}
