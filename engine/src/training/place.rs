//! How a lesson names one event of a run.

use serde::Deserialize;

use crate::edit::Selector;
use crate::error::Error;
use crate::flow::Located;
use crate::sim::NodeId;
use crate::trace::{Event, EventKind, Phase, Trace};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Place {
    pub step: Option<Located<String>>,
    pub message: Option<Located<String>>,
    pub note: Option<Located<String>>,
    pub timer: Option<Located<String>>,
    pub stimulus: Option<Located<String>>,
    pub from: Option<NodeId>,
    pub to: Option<NodeId>,
}

/// An event, and the layer of it that was named.
pub(super) type Found = (usize, usize);

impl Place {
    fn titles(&self) -> impl Iterator<Item = (EventKind, &'static str, &Located<String>)> {
        let titles = [
            (EventKind::Note, "note", &self.note),
            (EventKind::Timer, "timer", &self.timer),
            (EventKind::Stimulus, "stimulus", &self.stimulus),
        ];
        titles.into_iter().filter_map(|(kind, key, title)| Some((kind, key, title.as_ref()?)))
    }

    pub fn check(&self) -> Result<(), Error> {
        let named = self.titles().count() + usize::from(self.message.is_some());
        if named > 1 || (named == 0 && self.step.is_none()) {
            return Err(Error::new("it is not clear which event is meant")
                .hint("give `step`, one of `message`, `note`, `timer` and `stimulus`, or both"));
        }
        self.message.iter().try_for_each(|text| selector(text).map(drop))
    }

    /// The first event that fits all that it says.
    pub fn find(&self, trace: &Trace) -> Result<Found, Error> {
        let mut events: Vec<(usize, &Event)> = trace.events.iter().enumerate().collect();
        if let Some(step) = &self.step {
            let id = &step.value;
            events.retain(|(_, event)| event.step_label == *id || event.steps.contains(id));
            if events.is_empty() || id.is_empty() {
                return Err(no_step(trace, id).at(step.position));
            }
        }
        if let Some((kind, key, title)) = self.titles().next() {
            let is_in_reach = |event: &Event| self.step.is_some() || event.phase == Phase::Main;
            events.retain(|(_, event)| event.kind == kind && is_in_reach(event));
            let known = distinct(events.iter().map(|(_, event)| &*event.title));
            let start = title.value.to_ascii_lowercase();
            events.retain(|(_, event)| event.title.to_ascii_lowercase().starts_with(&start));
            if events.is_empty() {
                return Err(Error::unknown(key, &title.value, known).at(title.position));
            }
        }
        let found = match &self.message {
            Some(text) => self.carriers(trace, &events, text)?,
            None => events.iter().map(|(index, _)| (*index, 0)).collect(),
        };
        self.on_its_link(trace, &found)
    }

    /// Within a step, a name without a count means the step's own message of that name.
    fn carriers(
        &self,
        trace: &Trace,
        events: &[(usize, &Event)],
        text: &Located<String>,
    ) -> Result<Vec<Found>, Error> {
        let mut wanted = selector(text)?;
        if self.step.is_some() && !text.value.contains('#') {
            wanted.nth = None;
            wanted.phase = events.first().map_or(wanted.phase, |(_, event)| event.phase);
        }
        let instances = sendings(trace, &wanted);
        let carried = |(index, event): &(usize, &Event)| {
            let mut layers = event.layers().iter();
            Some((*index, layers.position(|layer| instances.contains(&layer.instance))?))
        };
        let found: Vec<Found> = events.iter().filter_map(carried).collect();
        if !found.is_empty() {
            return Ok(found);
        }
        let count = sendings(trace, &Selector { nth: None, ..wanted.clone() }).len();
        let in_reach = events.iter().filter(|(_, event)| event.phase == wanted.phase);
        let names = in_reach.flat_map(|(_, event)| event.layers()).map(|layer| &*layer.message);
        let place = if self.step.is_some() { "step" } else { "run" };
        let error = match wanted.nth {
            Some(nth) if count > 0 && nth > count => {
                Error::new("").hint(format!("its last sending is #{count}"))
            }
            _ => Error::unknown("message", &wanted.name, distinct(names)),
        };
        Err(Error { cause: format!("this {place} has no {wanted}"), ..error }.at(text.position))
    }

    fn on_its_link(&self, trace: &Trace, found: &[Found]) -> Result<Found, Error> {
        let is =
            |lane, node: Option<NodeId>| node.is_none_or(|n| trace.lane_name(lane) == n.name());
        let events = || found.iter().filter_map(|at| Some((*at, trace.events.get(at.0)?)));
        let fitting =
            events().find(|(_, event)| is(event.from, self.from) && is(event.to, self.to));
        fitting.map(|(at, _)| at).ok_or_else(|| {
            let routes: Vec<String> = events().map(|(_, event)| trace.route(event)).collect();
            let routes = distinct(routes.iter().map(String::as_str)).join(", ");
            Error::new("`from` and `to` do not fit this event").hint(format!("it has: {routes}"))
        })
    }
}

fn selector(text: &Located<String>) -> Result<Selector, Error> {
    Selector::parse(&text.value).map_err(|error| error.at(text.position))
}

fn no_step(trace: &Trace, id: &str) -> Error {
    match trace.steps.iter().find(|step| step.id == id) {
        Some(step) => Error::new(format!("step {id} has no event in this run"))
            .hint(step.reason.clone().unwrap_or_else(|| "name another step".to_owned())),
        None => Error::unknown("step", id, trace.steps.iter().map(|step| step.id.as_str())),
    }
}

/// The indexes of the instances that a selector means.
pub(super) fn sendings(trace: &Trace, selector: &Selector) -> Vec<usize> {
    let counted = trace.instances.iter().enumerate().filter(|(_, sent)| selector.counts(sent));
    let meant = counted.zip(1..).filter(|(_, nth)| selector.nth.is_none_or(|own| own == *nth));
    meant.map(|((index, _), _)| index).collect()
}

/// In the order in which they first come.
pub(super) fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = Vec::new();
    for name in names {
        if !seen.contains(&name) {
            seen.push(name);
        }
    }
    seen
}
