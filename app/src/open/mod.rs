//! A file of the user's in the explorer: a capture or a test case. It never leaves the browser.
//!
//! [`reading`] tells what a file is and reads it, and [`bars`] is what shows meanwhile. The engine
//! makes the trace anew from the [`Source`] whenever the user's [`Choices`] change.

mod bars;
mod capture;
mod controls;
mod reading;
mod test_case;

pub use bars::{bars, choose_file, drop_target};
pub use capture::{badges, capture};
pub use controls::{choice, protocols, same};
pub use test_case::test_case;

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::sync::Arc;

use gloo::file::File;
use gloo::file::callbacks::FileReader;
use handover_engine::document::{Options, TestCase};
use handover_engine::import::{Capture, Report, Selection};
use handover_engine::trace::{Lane, Mark, Origin};
use handover_engine::{Error, Flow, Trace, WhatIf, inspect};
use leptos::prelude::*;

use crate::location;
use crate::panel::Tab;
use crate::state::Explorer;

/// In place of a flow's id: the run that was on show when the file was opened.
const OWN_RUN: &str = "(own)";

enum Source {
    Capture(Box<Capture>),
    Document(Vec<u8>),
}

#[derive(Clone, Default)]
struct Choices {
    selection: Selection,
    options: Options,
    /// The id of the flow to hold it against, or empty.
    against: String,
}

/// What the engine says of a capture, beside its trace.
struct Digest {
    report: Report,
    marks: BTreeMap<Mark, usize>,
    notices: Vec<String>,
    /// All of them, also those that the selection leaves empty.
    lanes: Vec<Lane>,
    /// The events at which it leaves its flow.
    departing: BTreeSet<usize>,
}

#[derive(Clone)]
enum Summary {
    Capture(Arc<Digest>),
    Document(Arc<TestCase>),
}

#[derive(Clone, Copy)]
pub struct Opened {
    source: StoredValue<Option<Source>, LocalStorage>,
    choices: RwSignal<Choices>,
    summary: RwSignal<Option<Summary>>,
    /// Kept only if no built-in flow gives the same.
    own_run: StoredValue<Option<Arc<Trace>>>,
    /// Reading stops when this is dropped.
    reader: StoredValue<Option<FileReader>, LocalStorage>,
    progress: RwSignal<Option<reading::Status>>,
    /// A capture with a user link type, and the protocol chosen for it, to read it again.
    user_links: RwSignal<Option<(File, String)>, LocalStorage>,
}

impl Opened {
    pub fn new() -> Opened {
        Opened {
            source: StoredValue::new_local(None),
            choices: RwSignal::default(),
            summary: RwSignal::new(None),
            own_run: StoredValue::new(None),
            reader: StoredValue::new_local(None),
            progress: RwSignal::new(None),
            user_links: RwSignal::new_local(None),
        }
    }

    /// Lets go of the file, and of any that is being read.
    pub fn close(self) {
        self.cancel();
        self.source.set_value(None);
        self.summary.set(None);
        self.user_links.set(None);
    }

    fn cancel(self) {
        self.reader.set_value(None);
        self.progress.set(None);
    }

    fn digest(self) -> Option<Arc<Digest>> {
        match self.summary.get()? {
            Summary::Capture(digest) => Some(digest),
            Summary::Document(_) => None,
        }
    }

    /// Reads the test case that is open, without its trace, and follows it.
    pub fn test_case(self) -> Option<Arc<TestCase>> {
        match self.summary.get()? {
            Summary::Document(case) => Some(case),
            Summary::Capture(_) => None,
        }
    }

    /// Whether the capture leaves its flow at this event.
    pub fn departs_at(self, event: usize) -> bool {
        self.digest().is_some_and(|digest| digest.departing.contains(&event))
    }

    fn reference(self, id: &str) -> Result<Option<Arc<Trace>>, Error> {
        Ok(match id {
            "" => None,
            OWN_RUN => self.own_run.get_value(),
            id => Some(Arc::new(Flow::built_in(id)?.run(&WhatIf::default())?)),
        })
    }

    fn interpret(self, source: &Source, choices: &Choices) -> Result<(Trace, Summary), Error> {
        let reference = self.reference(&choices.against)?;
        Ok(match source {
            Source::Capture(capture) => {
                let mut report = capture.report(&choices.selection, reference.as_deref())?;
                let (marks, lanes) = (report.marks(), capture.lanes().to_vec());
                let notices = report.notices().map(str::to_owned).collect();
                let trace = take(&mut report.trace);
                let departures = report.departures.iter().flat_map(|own| &own.list);
                let departing = departures.filter_map(|one| one.frame.and(one.event)).collect();
                let digest = Digest { report, marks, notices, lanes, departing };
                (trace, Summary::Capture(Arc::new(digest)))
            }
            Source::Document(bytes) => {
                let mut case = TestCase::read(bytes, &choices.options, reference.as_deref())?;
                (take(&mut case.trace), Summary::Document(Arc::new(case)))
            }
        })
    }
}

/// A file that is refused leaves all as it was.
fn show(explorer: Explorer, source: Source) -> Result<(), Error> {
    let opened = explorer.opened;
    let (trace, summary) = opened.interpret(&source, &Choices::default())?;
    if let Some(flow) = explorer.flow.get_untracked() {
        let is_own = !flow.is_built_in() || !explorer.changes.read_untracked().is_empty();
        opened.own_run.set_value(is_own.then(|| explorer.trace.get_untracked()));
    }
    location::leave_for_file();
    explorer.show(trace, None);
    explorer.open_tab(match source {
        Source::Capture(_) => Tab::Capture,
        Source::Document(_) => Tab::TestCase,
    });
    opened.source.set_value(Some(source));
    opened.choices.set(Choices::default());
    opened.summary.set(Some(summary));
    Ok(())
}

/// Shows the file with other choices, and the cursor as near as it can stay.
fn choose(explorer: Explorer, change: impl FnOnce(&mut Choices)) {
    let mut choices = explorer.opened.choices.get_untracked();
    change(&mut choices);
    explorer.report(show_again(explorer, choices));
}

fn show_again(explorer: Explorer, choices: Choices) -> Result<(), Error> {
    let opened = explorer.opened;
    let made = opened.source.with_value(|own| Some(opened.interpret(own.as_ref()?, &choices)));
    let Some((trace, summary)) = made.transpose()? else { return Ok(()) };
    let (old, here) = (explorer.trace.get_untracked(), explorer.cursor.get_untracked());
    let frame = old.events.get(here).and_then(|event| event.frame);
    let cursor = match trace.events.get(here) {
        // Tracked changes put rows in and take them out.
        _ if trace.origin == Origin::Document => Some(inspect::counterpart(&old, here, &trace)),
        Some(event) if event.frame == frame => Some(here),
        _ => trace.events.iter().position(|event| event.frame >= frame),
    };
    let cursor = cursor.unwrap_or(trace.events.len().saturating_sub(1));
    explorer.trace.set(Arc::new(trace));
    explorer.select(cursor);
    opened.choices.set(choices);
    opened.summary.set(Some(summary));
    Ok(())
}

fn change_lanes(
    explorer: Explorer,
    change: impl FnOnce(&mut Capture) -> Result<(), Error>,
) -> Result<(), Error> {
    if let Some(Source::Capture(capture)) = &mut *explorer.opened.source.write_value() {
        change(capture)?;
    }
    show_again(explorer, explorer.opened.choices.get_untracked())
}
