//! All that the page shows, and moving about in it. [`replay`] changes what is run.

mod history;
mod replay;
mod scenario;

use std::collections::BTreeMap;
use std::sync::Arc;

use handover_engine::diagram::{Diagram, Fold, View};
use handover_engine::inspect::{self, Comparison, Holders};
use handover_engine::scenario::Changes;
use handover_engine::trace::{Event, Origin, Phase};
use handover_engine::{Flow, Trace, WhatIf};
use leptos::prelude::*;

use crate::browser;
use crate::diagram::Overlay;
use crate::location::Mode;
use crate::open::Opened;
use crate::panel::{Pasted, Tab};
use crate::review::Reviewing;
use crate::sheets::Sheet;
use crate::training::Training;
use history::History;

/// `Fit` shrinks the diagram no further than this; then it scrolls.
const LEAST_FIT: f32 = 0.72;
const PRESENTATION_ZOOM: f32 = 1.3;
const ZOOM_STEP: f32 = 1.15;

#[derive(Clone, Copy)]
pub struct Explorer {
    pub mode: Mode,
    /// `None` while the trace comes from anything but a flow.
    pub flow: RwSignal<Option<Arc<Flow>>>,
    pub changes: RwSignal<Changes>,
    pub history: RwSignal<History>,
    pub trace: RwSignal<Arc<Trace>>,
    pub origin: Memo<Origin>,
    /// The capture or test case that the trace comes from.
    pub opened: Opened,
    pub pasted: Pasted,
    pub training: Training,
    pub review: Reviewing,
    /// The trace against its baseline, if anything is changed.
    pub comparison: RwSignal<Option<Arc<Comparison>>>,
    baseline: StoredValue<Option<(WhatIf, Arc<Trace>)>>,
    /// The changes to flows that the user has left, by the flow's text.
    set_aside: StoredValue<BTreeMap<String, Changes>>,

    /// The current event.
    pub cursor: RwSignal<usize>,
    /// The tree and the IE that the user picked in the current message.
    pub picked_ie: RwSignal<Option<(usize, usize)>>,
    /// The lane whose state stays in view while the cursor moves.
    pub pinned_lane: RwSignal<Option<usize>>,
    pub playing: RwSignal<bool>,
    pub query: RwSignal<String>,
    pub matches: Memo<Vec<usize>>,
    /// A value that is lit wherever it is held.
    pub lit_value: RwSignal<Option<String>>,
    pub holders: Memo<Holders>,

    pub view: RwSignal<View>,
    /// `None` fits the diagram to its pane.
    pub zoom: RwSignal<Option<f32>>,
    pub pane_width: RwSignal<f32>,
    pub scale: Memo<f32>,
    pub layout: Memo<Layout>,
    pub overlay: Overlay,

    pub tab: RwSignal<Tab>,
    pub sheet: RwSignal<Option<Sheet>>,
    pub panel_shown: RwSignal<bool>,
    pub map_shown: RwSignal<bool>,
    pub presenting: RwSignal<bool>,
    /// "light", "dark", or "auto" to follow the system.
    pub theme: RwSignal<String>,
    /// Something that went wrong, with no better place to be said.
    pub notice: RwSignal<Option<String>>,
}

/// A diagram with the trace that it was made from.
#[derive(Clone)]
pub struct Layout {
    /// Differs from one layout to the next.
    pub serial: usize,
    pub diagram: Arc<Diagram>,
    pub trace: Arc<Trace>,
}

impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Explorer {
    pub fn new(mode: Mode) -> Explorer {
        let trace = RwSignal::new(Arc::new(Trace::default()));
        let (view, cursor) = (RwSignal::new(View::default()), RwSignal::new(0));
        let (zoom, pane_width) = (RwSignal::new(None), RwSignal::new(0.0));
        let (query, lit_value) = (RwSignal::new(String::new()), RwSignal::new(None::<String>));
        let (flow, presenting) = (RwSignal::new(None), RwSignal::new(false));
        let scale = Memo::new(move |_| {
            let most = if presenting.get() { PRESENTATION_ZOOM } else { 1.0 };
            let fit: f32 = pane_width.get() / Diagram::least_width(&trace.get(), &view.read());
            zoom.get().unwrap_or(fit.clamp(LEAST_FIT, most))
        });
        let at_start = Memo::new(move |_| {
            lit_value.get().map(|value| (inspect::holders(&trace.get(), &value, 0), value))
        });
        Explorer {
            mode,
            flow,
            changes: RwSignal::default(),
            history: RwSignal::default(),
            trace,
            origin: Memo::new(move |_| trace.read().origin),
            opened: Opened::new(),
            pasted: Pasted::new(),
            training: Training::default(),
            review: Reviewing::new(flow, trace),
            comparison: RwSignal::new(None),
            baseline: StoredValue::new(None),
            set_aside: StoredValue::default(),
            cursor,
            picked_ie: RwSignal::new(None),
            pinned_lane: RwSignal::new(None),
            playing: RwSignal::new(false),
            query,
            matches: Memo::new(move |_| inspect::search(&trace.get(), &query.read())),
            lit_value,
            holders: Memo::new(move |_| {
                let now = |(start, value): (Holders, String)| {
                    start.at(&trace.get(), &value, cursor.get())
                };
                at_start.get().map(now).unwrap_or_default()
            }),
            view,
            zoom,
            pane_width,
            scale,
            layout: Memo::new(move |last: Option<&Layout>| {
                let trace = trace.get();
                let diagram = Diagram::new(&trace, &view.read(), pane_width.get() / scale.get());
                let serial = last.map_or(0, |last| last.serial.wrapping_add(1));
                Layout { serial, diagram: Arc::new(diagram), trace }
            }),
            overlay: Overlay::default(),
            tab: RwSignal::new(Tab::Message),
            sheet: RwSignal::new(None),
            panel_shown: RwSignal::new(!mode.embedded),
            map_shown: RwSignal::new(!mode.embedded),
            presenting,
            theme: RwSignal::new(browser::stored("theme").unwrap_or_else(|| "auto".to_owned())),
            notice: RwSignal::new(None),
        }
    }

    /// Shows a trace from its start.
    pub fn show(self, trace: Trace, flow: Option<Arc<Flow>>) {
        let start = trace.events.iter().position(|event| event.phase == Phase::Main);
        // The changes made in a lesson end with it.
        let was_in_lesson = self.training.close();
        if let Some(left) = self.flow.get_untracked().filter(|_| !was_in_lesson) {
            let (changes, mut set_aside) =
                (self.changes.get_untracked(), self.set_aside.write_value());
            match changes.is_empty() {
                true => set_aside.remove(&left.text),
                false => set_aside.insert(left.text.clone(), changes),
            };
        }
        if flow.is_some() {
            self.opened.close();
        }
        self.flow.set(flow);
        self.trace.set(Arc::new(trace));
        self.changes.set(Changes::default());
        self.history.set(History::default());
        self.comparison.set(None);
        self.baseline.set_value(None);
        self.view.set(View::default());
        self.pinned_lane.set(None);
        self.lit_value.set(None);
        self.playing.set(false);
        self.notice.set(None);
        self.select(start.unwrap_or(0));
    }

    /// Reads whether the trace has node state, causes and edits, as only a run does, and follows it.
    pub fn is_run(self) -> bool {
        self.origin.get() == Origin::Run
    }

    /// Reads whether a what-if or another flow file may be tried, and follows it.
    pub fn may_vary(self) -> bool {
        !self.mode.read_only && self.is_run() && !self.training.has_secret()
    }

    /// Reads the current event, and follows it.
    pub fn with_event<T>(self, read: impl FnOnce(&Trace, &Event) -> T) -> Option<T> {
        let trace = self.trace.get();
        trace.events.get(self.cursor.get()).map(|event| read(&trace, event))
    }

    /// Makes an event the current one, bringing it into the diagram if the view leaves it out.
    pub fn select(self, event: usize) {
        self.reveal(event);
        self.picked_ie.set(None);
        self.cursor.set(event);
    }

    fn reveal(self, event: usize) {
        let layout = self.layout.get_untracked();
        if layout.diagram.row_of(event).is_none() {
            self.view.update(|view| view.reveal(&layout.trace, event));
        }
    }

    /// Selects the event that `choose` picks, given the diagram and the current one. False if none.
    pub fn step(self, choose: impl FnOnce(&Diagram, usize) -> Option<usize>) -> bool {
        let chosen = choose(&self.layout.get_untracked().diagram, self.cursor.get_untracked());
        chosen.map(|event| self.select(event)).is_some()
    }

    pub fn first(self) {
        self.step(|diagram, _| diagram.events().next());
    }

    pub fn last(self) {
        self.step(|diagram, _| diagram.events().next_back());
    }

    pub fn toggle_play(self) {
        let at_end =
            self.layout.get_untracked().diagram.next(self.cursor.get_untracked()).is_none();
        if at_end && !self.playing.get_untracked() {
            self.first();
        }
        toggle(self.playing);
    }

    /// Goes to the next event that the search found, or the previous, wrapping round.
    pub fn next_match(self, forwards: bool) {
        let (found, here) = (self.matches.get_untracked(), self.cursor.get_untracked());
        let next = if forwards {
            found.iter().find(|event| **event > here).or(found.first())
        } else {
            found.iter().rfind(|event| **event < here).or(found.last())
        };
        next.into_iter().for_each(|event| self.select(*event));
    }

    /// The cursor moves to the nearest event that the new view shows.
    pub fn change_view(self, change: impl FnOnce(&mut View)) {
        self.view.update(change);
        self.step(|diagram, here| match diagram.row_of(here) {
            Some(_) => None,
            None => diagram.next(here).or(diagram.previous(here)),
        });
    }

    pub fn toggle_fold(self, fold: Fold) {
        self.change_view(|view| {
            if !view.folded.remove(&fold) {
                view.folded.insert(fold);
            }
        });
    }

    /// By so many notches; out if negative.
    pub fn zoom_in(self, notches: i32) {
        self.zoom.set(Some((self.scale.get_untracked() * ZOOM_STEP.powi(notches)).clamp(0.4, 2.5)));
    }

    pub fn open_tab(self, tab: Tab) {
        self.tab.set(tab);
        self.panel_shown.set(true);
    }

    pub fn open_decoder(self) {
        self.open_tab(Tab::Decode);
        browser::focus("#pasted");
    }

    pub fn toggle_presentation(self) {
        toggle(self.presenting);
        self.panel_shown.set(!self.presenting.get_untracked());
    }

    pub fn set_theme(self, theme: &str) {
        browser::store("theme", theme);
        self.theme.set(theme.to_owned());
    }
}

pub fn toggle(flag: RwSignal<bool>) {
    flag.update(|on| *on = !*on);
}
