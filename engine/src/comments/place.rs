//! What a comment is about, in terms that outlive a change to the run: never an event's number.

use std::ops::Not;

use serde::{Deserialize, Serialize};

use super::entry::digest;
use super::ie::{self, Spot, find_ie};
use crate::error::Error;
use crate::trace::{Event, Origin, Phase, Step, Trace};

/// A step, an event or an IE. The default is the flow or the test case as a whole.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Place {
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<String>,
    /// For an event that no step calls for: the nearest step among its causes.
    #[serde(skip_serializing_if = "Option::is_none")]
    after: Option<String>,
    #[serde(skip_serializing_if = "Not::not")]
    preamble: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<String>,
    /// A message that it carries, or its title.
    #[serde(skip_serializing_if = "Option::is_none")]
    event: Option<String>,
    /// From 2, among the events for which all of the above hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    nth: Option<usize>,
    /// A message, and the IEs from there down.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    ie: Vec<String>,
    /// In a test case, a digest of the step's words: a revision may give it another number.
    #[serde(skip_serializing_if = "Option::is_none")]
    wording: Option<String>,
}

/// Where a place is in one trace.
#[derive(Default)]
pub(super) struct Found {
    pub label: String,
    pub step: Option<usize>,
    pub event: Option<usize>,
    pub ie: Option<Spot>,
    pub caveat: Option<String>,
}

/// A trace, with what every search in it needs.
pub(super) struct Finder<'a> {
    trace: &'a Trace,
    /// For each event, the nearest of its causes that has a step.
    origins: Vec<Option<usize>>,
    /// For each step of a document.
    wordings: Vec<String>,
}

impl Place {
    /// One of [`Trace::steps`] as a whole.
    pub fn of_step(trace: &Trace, step: usize) -> Place {
        let step = trace.steps.get(step);
        let wording = step.filter(|_| trace.origin == Origin::Document).map(wording);
        Place { step: step.map(|step| step.id.clone()), wording, ..Place::default() }
    }

    /// An event, or one of its IEs as [`crate::inspect::Inspection`] counts trees and IEs. In a test
    /// case it is the event's step.
    pub fn of_event(trace: &Trace, index: usize, ie: Option<(usize, usize)>) -> Place {
        let Some(event) = trace.events.get(index) else { return Place::default() };
        let step = step_of(trace, index);
        if trace.origin == Origin::Document {
            return Place::of_step(trace, step.unwrap_or(usize::MAX));
        }
        let finder = Finder::new(trace);
        let id = |step: Option<usize>| Some(trace.steps.get(step?)?.id.clone());
        let origin = finder.origins.get(index).copied().flatten().filter(|_| step.is_none());
        let mut place = Place {
            step: id(step),
            after: id(origin.and_then(|origin| step_of(trace, origin))),
            preamble: step.is_none() && event.phase == Phase::Preamble,
            from: Some(trace.lane_name(event.from).to_owned()),
            to: (event.to != event.from).then(|| trace.lane_name(event.to).to_owned()),
            event: Some(event.name().to_owned()),
            ie: ie.and_then(|spot| ie::path_to(event, spot)).unwrap_or_default(),
            ..Place::default()
        };
        let earlier = finder.candidates(&place).take_while(|other| *other < index).count();
        place.nth = (earlier > 0).then_some(earlier + 1);
        place
    }

    /// `step` is a step's id, a row's number or `event-17`. `ie` is a path as in an edit.
    pub fn named(trace: &Trace, step: &str, ie: Option<&str>) -> Result<Place, Error> {
        let whole = trace.steps.iter().position(|own| own.id == step);
        if let (Some(step), None) = (whole, ie) {
            return Ok(Place::of_step(trace, step));
        }
        let first = trace.event_at(step).ok_or_else(|| match whole {
            Some(_) => Error::new(format!("step {step} does not happen in this run")),
            None => Error::unknown("step", step, trace.steps.iter().map(|own| own.id.as_str())),
        })?;
        let Some(path) = ie else { return Ok(Place::of_event(trace, first, None)) };
        let is_own = |(index, event): &(usize, &Event)| {
            *index == first || event.step_label == step || event.steps.iter().any(|id| id == step)
        };
        let mut problem = None;
        for (index, event) in trace.events.iter().enumerate().filter(is_own) {
            match find_ie(event, event.name(), path) {
                Ok(spot) => return Ok(Place::of_event(trace, index, Some(spot))),
                Err(error) => problem = problem.or(Some(error)),
            }
        }
        Err(problem.unwrap_or_else(|| Error::new(format!("step {step} has no message"))))
    }

    /// Each in words, such as "Step 3 · UL NAS TRANSPORT › Request type".
    pub fn labels(places: &[Place], trace: &Trace) -> Vec<String> {
        let finder = Finder::new(trace);
        places.iter().map(|place| finder.find(place).label).collect()
    }

    /// `number` is what the diagram prints beside it.
    fn spelt(&self, number: Option<&str>) -> String {
        let start = match (number.or(self.step.as_deref()), &self.after) {
            (Some("-"), _) => Some("A row without a number".to_owned()),
            (Some(step), _) => Some(format!("Step {step}")),
            (None, Some(step)) => Some(format!("After step {step}")),
            (None, None) => self.preamble.then(|| "Preamble".to_owned()),
        };
        let route = match (&self.from, &self.to) {
            (Some(from), Some(to)) if self.step.is_none() => format!("{from} → {to}: "),
            (Some(node), None) if self.step.is_none() => format!("{node}: "),
            _ => String::new(),
        };
        let what = match &self.ie[..] {
            [] => self.event.clone(),
            [message, .., _, parent, ie] => Some(format!("{message} › … › {parent} › {ie}")),
            names => Some(names.join(" › ")),
        };
        let parts: Vec<String> = start.into_iter().chain(what.map(|what| route + &what)).collect();
        if parts.is_empty() { "General".to_owned() } else { parts.join(" · ") }
    }
}

/// Of those that call for the event, one in the main table if there is one.
fn step_of(trace: &Trace, event: usize) -> Option<usize> {
    let has_it = |(_, step): &(usize, &Step)| step.rows.iter().any(|row| row.event == Some(event));
    let steps = trace.steps.iter().enumerate().filter(has_it);
    steps.min_by_key(|(_, step)| step.thread.is_some()).map(|(index, _)| index)
}

/// Of its text, a hyphen, and of its messages: a revision may put one of the two right.
pub(super) fn wording(step: &Step) -> String {
    let of =
        |text: &str| digest(text.matches(char::is_alphanumeric).collect::<String>().as_bytes());
    let messages: String = step.rows.iter().map(|row| row.expected.as_str()).collect();
    format!("{}-{}", of(&step.text), of(&messages))
}

impl<'a> Finder<'a> {
    pub fn new(trace: &'a Trace) -> Finder<'a> {
        let mut origins: Vec<Option<usize>> = Vec::new();
        for event in &trace.events {
            let has_step =
                |cause: &usize| trace.events.get(*cause).is_some_and(|e| !e.steps.is_empty());
            let inherited = event.cause.and_then(|cause| *origins.get(cause)?);
            origins.push(event.cause.filter(has_step).or(inherited));
        }
        let written = trace.steps.iter().filter(|_| trace.origin == Origin::Document);
        Finder { trace, origins, wordings: written.map(wording).collect() }
    }

    fn candidates(&self, place: &Place) -> impl Iterator<Item = usize> {
        let trace = self.trace;
        let is = move |lane: usize, name: &Option<String>| {
            name.as_ref().is_none_or(|name| name == trace.lane_name(lane))
        };
        let fits = move |event: &Event, origin: Option<&Event>| {
            let is_within = match (&place.step, &place.after) {
                (Some(step), _) => event.steps.contains(step),
                (None, Some(step)) => origin.is_some_and(|origin| origin.steps.contains(step)),
                (None, None) => origin.is_none(),
            };
            is_within
                && (place.step.is_some() || place.preamble == (event.phase == Phase::Preamble))
                && is(event.from, &place.from)
                && is(event.to, &place.to)
                && place
                    .event
                    .as_ref()
                    .is_none_or(|name| event.title == **name || event.carries(name))
        };
        let events = trace.events.iter().zip(&self.origins).enumerate();
        events.filter_map(move |(index, (event, origin))| {
            fits(event, origin.and_then(|origin| trace.events.get(origin))).then_some(index)
        })
    }

    /// The step, and what has become of it if it is a test case's.
    fn step(&self, id: &str, wording: Option<&String>) -> (Option<usize>, Option<String>) {
        let steps = &self.trace.steps;
        let is_numbered = |index: &usize| steps.get(*index).is_some_and(|step| step.id == id);
        let numbered = (0..steps.len()).find(is_numbered);
        let Some(wording) = wording else { return (numbered, None) };
        let text = wording.split_once('-').map_or(&**wording, |(text, _)| text);
        for (start, change) in [(&**wording, ""), (text, ", with other messages,")] {
            let starts_so =
                |index: &usize| self.wordings.get(*index).is_some_and(|own| own.starts_with(start));
            let worded: Vec<usize> = (0..steps.len()).filter(starts_so).collect();
            let told = Some(format!("It was step {id}{change} when this was written."));
            match (worded.iter().copied().find(is_numbered), &worded[..]) {
                (Some(same), _) => return (Some(same), told.filter(|_| !change.is_empty())),
                (None, [only]) => return (Some(*only), told),
                _ => {}
            }
        }
        let told = "The step of this number had other words when this was written.";
        (numbered.filter(|_| id != "-"), Some(told.to_owned()))
    }

    pub fn find(&self, place: &Place) -> Found {
        let (trace, is_document) = (self.trace, self.trace.origin == Origin::Document);
        let mut found = Found { label: place.spelt(None), ..Found::default() };
        if let Some(id) = place.step.as_ref().or(place.after.as_ref()) {
            (found.step, found.caveat) = self.step(id, place.wording.as_ref());
        }
        let step = found.step.and_then(|step| trace.steps.get(step));
        let first = step.and_then(|step| step.rows.iter().find_map(|row| row.event));
        let own = place
            .event
            .as_ref()
            .and_then(|_| self.candidates(place).nth(place.nth.unwrap_or(0).saturating_sub(1)));
        let event = own.and_then(|own| trace.events.get(own));
        found.event = own.or(first.filter(|_| place.step.is_some()));
        found.ie = event.and_then(|event| ie::follow(event, &place.ie));
        if place.step.is_some() {
            let number =
                event.filter(|event| event.steps.len() == 1).map(|event| &event.step_label);
            found.label = place.spelt(number.or(step.map(|step| &step.id)).map(String::as_str));
        }
        let absence = match (&place.step, step) {
            (Some(_), None) if is_document => "This version of the test case has no such step.",
            (Some(_), None) => "The flow has no such step.",
            (Some(_), Some(_)) if first.is_none() => "This step does not happen in this run.",
            _ if place.event.is_some() && own.is_none() => {
                "This event does not happen in this run."
            }
            _ if !place.ie.is_empty() && found.ie.is_none() => {
                "The message has no such IE in this run."
            }
            _ => return found,
        };
        Found { caveat: Some(absence.to_owned()), ..found }
    }
}
