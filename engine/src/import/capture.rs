//! A capture once it is read: its lanes and subscribers, and the choice of what to show.

use std::collections::BTreeSet;

use handover_wire::same_name;
use serde::Serialize;

use super::meaning::Role;
use super::omissions::Omission;
use super::report::Report;
use crate::error::Error;
use crate::review::{Departures, hold_against};
use crate::trace::{Event, Finding, Lane, Mark, Origin, Trace};

const LONGEST_LANE_NAME: usize = 40;

#[derive(Clone)]
pub(super) struct Entry {
    pub event: Event,
    /// The subscriber whom it is about, and the other party to a call.
    pub parties: [Option<u32>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Subscriber {
    /// "imsi-" and the digits, or "ue-1" and so on where the capture never tells the IMSI.
    pub name: String,
    pub messages: usize,
}

/// Which messages to show. At first: everyone's, without the heartbeats.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// A subscriber's name, or the digits of an IMSI.
    pub subscriber: Option<String>,
    pub heartbeats: bool,
}

pub struct Capture {
    pub(super) title: String,
    pub(super) frames: u64,
    pub(super) entries: Vec<Entry>,
    pub(super) lanes: Vec<Lane>,
    /// By lane.
    pub(super) roles: Vec<Role>,
    pub(super) subscribers: Vec<Subscriber>,
    pub(super) notices: Vec<String>,
    pub(super) omissions: Vec<Omission>,
}

/// A selection, resolved.
#[derive(Clone, Copy)]
struct Filter {
    subscriber: Option<u32>,
    heartbeats: bool,
}

impl Filter {
    fn admits(self, entry: &Entry) -> bool {
        (self.heartbeats || entry.event.mark != Some(Mark::Heartbeat))
            && (self.subscriber.is_none() || entry.parties.contains(&self.subscriber))
    }
}

impl Capture {
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    /// In the order in which they first appear.
    pub fn subscribers(&self) -> &[Subscriber] {
        &self.subscribers
    }

    /// By its whole name, or else by the part before a plus sign.
    fn lane(&self, name: &str) -> Result<usize, Error> {
        let names = || self.lanes.iter().map(|lane| lane.name.as_str());
        let found = names()
            .position(|own| own == name)
            .or_else(|| names().position(|own| same_name(own, name)));
        found
            .or_else(|| names().position(|own| own.split('+').any(|half| same_name(half, name))))
            .ok_or_else(|| Error::unknown("lane", name, names()))
    }

    pub fn rename_lane(&mut self, lane: &str, name: &str) -> Result<(), Error> {
        let (index, name) = (self.lane(lane)?, name.trim());
        if !(1..=LONGEST_LANE_NAME).contains(&name.chars().count()) {
            return Err(Error::new(format!(
                "a lane's name has 1 to {LONGEST_LANE_NAME} characters"
            )));
        }
        if self
            .lanes
            .iter()
            .position(|other| other.name == name)
            .is_some_and(|other| other != index)
        {
            return Err(Error::new(format!("there is a lane \"{name}\" already"))
                .hint("choose another name, or merge the two"));
        }
        self.lanes[index].name = name.to_owned();
        Ok(())
    }

    /// Moves the messages of `lane` to `into`, and takes `lane` away.
    pub fn merge_lanes(&mut self, lane: &str, into: &str) -> Result<(), Error> {
        let (gone, kept) = (self.lane(lane)?, self.lane(into)?);
        if gone == kept {
            return Err(Error::new(format!("\"{lane}\" cannot be merged with itself")));
        }
        for Entry { event, .. } in &mut self.entries {
            for end in [&mut event.from, &mut event.to] {
                *end = if *end == gone { kept } else { *end };
                *end -= usize::from(*end > gone);
            }
        }
        self.lanes.remove(gone);
        self.roles.remove(gone);
        Ok(())
    }

    /// The selected messages as a trace, held against the run `reference` if there is one.
    pub fn report(
        &self,
        selection: &Selection,
        reference: Option<&Trace>,
    ) -> Result<Report, Error> {
        let filter = self.filter(selection, reference)?;
        let admitted = self.entries.iter().filter(|entry| filter.admits(entry));
        let events = admitted.map(|entry| entry.event.clone()).collect();
        Ok(self.report_on(events, filter, self.heartbeats(), reference))
    }

    /// As [`Capture::report`], without a second copy of the messages.
    pub fn into_report(
        mut self,
        selection: &Selection,
        reference: Option<&Trace>,
    ) -> Result<Report, Error> {
        let (filter, heartbeats) = (self.filter(selection, reference)?, self.heartbeats());
        let admitted =
            std::mem::take(&mut self.entries).into_iter().filter(|entry| filter.admits(entry));
        Ok(self.report_on(
            admitted.map(|entry| entry.event).collect(),
            filter,
            heartbeats,
            reference,
        ))
    }

    fn heartbeats(&self) -> usize {
        self.entries.iter().filter(|entry| entry.event.mark == Some(Mark::Heartbeat)).count()
    }

    fn filter(&self, selection: &Selection, reference: Option<&Trace>) -> Result<Filter, Error> {
        let subscriber = match (&selection.subscriber, reference) {
            (Some(name), _) => Some(self.subscriber(name)?),
            (None, Some(reference)) if self.has_several_ues() && !self.is_export() => {
                self.closest_to(reference)
            }
            (None, _) => None,
        };
        Ok(Filter { subscriber, heartbeats: selection.heartbeats })
    }

    fn subscriber(&self, name: &str) -> Result<u32, Error> {
        let names = || self.subscribers.iter().map(|subscriber| subscriber.name.as_str());
        let is_meant =
            |own: &str| same_name(own, name) || own.strip_prefix("imsi-") == Some(name.trim());
        let found = names().position(is_meant).map(|index| index as u32);
        found.ok_or_else(|| Error::unknown("subscriber", name, names()))
    }

    /// A nameless context that was open before the capture began may be any UE's old leg, so it does not count.
    fn has_several_ues(&self) -> bool {
        let named = (0..).zip(&self.subscribers).filter(|(_, one)| one.name.starts_with("imsi-"));
        let arrivals = self.entries.iter().filter(|entry| entry.event.name() == "InitialUEMessage");
        let ues =
            named.map(|(index, _)| index).chain(arrivals.filter_map(|entry| entry.parties[0]));
        ues.collect::<BTreeSet<u32>>().len() > 1
    }

    /// A flow has one UE. This is the subscriber with the most kinds of message in common with it.
    fn closest_to(&self, reference: &Trace) -> Option<u32> {
        let wanted: BTreeSet<&str> = reference.events.iter().map(Event::name).collect();
        let mut shared = vec![BTreeSet::new(); self.subscribers.len()];
        for Entry { event, parties } in
            self.entries.iter().filter(|entry| wanted.contains(entry.event.name()))
        {
            parties[0]
                .and_then(|index| shared.get_mut(index as usize))
                .map(|names| names.insert(event.name()));
        }
        let best = shared.iter().enumerate().rev().max_by_key(|(_, names)| names.len());
        best.map(|(index, _)| index as u32)
    }

    /// Whether it is a run of ours: most of its functions are at the addresses that they have in a run.
    fn is_export(&self) -> bool {
        let is_ours = |(lane, role): &(&Lane, &Role)| {
            role.node().is_some_and(|node| lane.address == Some(node.address()))
        };
        self.lanes.iter().zip(&self.roles).filter(is_ours).count() * 2 > self.lanes.len()
    }

    fn report_on(
        &self,
        mut events: Vec<Event>,
        filter: Filter,
        heartbeats: usize,
        reference: Option<&Trace>,
    ) -> Report {
        let mut places = vec![None; self.lanes.len()];
        for lane in events.iter().flat_map(|event| [event.from, event.to]) {
            places.get_mut(lane).map(|place| place.insert(0));
        }
        let mut lanes = Vec::new();
        for (place, lane) in places.iter_mut().zip(&self.lanes).filter(|(place, _)| place.is_some())
        {
            *place = Some(lanes.len());
            lanes.push(lane.clone());
        }
        for end in events.iter_mut().flat_map(|event| [&mut event.from, &mut event.to]) {
            *end = places.get(*end).copied().flatten().unwrap_or(0);
        }
        let findings =
            self.notices.iter().map(|text| Finding { step: None, text: text.clone() }).collect();
        let mut trace = Trace {
            title: self.title.clone(),
            origin: Origin::Capture,
            lanes,
            events,
            findings,
            ..Trace::default()
        };
        let departures: Option<Departures> =
            reference.map(|reference| hold_against(&mut trace, reference, self.is_export()));
        let subscriber = filter.subscriber.and_then(|index| self.subscribers.get(index as usize));
        Report {
            trace,
            frames: self.frames,
            subscribers: self.subscribers.clone(),
            subscriber: subscriber.map(|subscriber| subscriber.name.clone()),
            hidden_heartbeats: if filter.heartbeats { 0 } else { heartbeats },
            omissions: self.omissions.clone(),
            departures,
        }
    }
}
