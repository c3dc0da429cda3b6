//! What is shown of a capture, and its JSON form.

use std::collections::BTreeMap;
use std::io;
use std::net::IpAddr;

use serde::Serialize;

use super::{Omission, Subscriber};
use crate::review::Departures;
use crate::trace::{Mark, Trace};

/// It prints as a listing, a line a message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Its findings say where the file is cut, and where it leaves the flow.
    pub trace: Trace,
    /// In the whole file.
    pub frames: u64,
    pub subscribers: Vec<Subscriber>,
    /// The one whose messages are shown: as selected, or else the one closest to the flow.
    pub subscriber: Option<String>,
    pub hidden_heartbeats: usize,
    pub omissions: Vec<Omission>,
    /// If it was held against a flow.
    pub departures: Option<Departures>,
}

#[derive(Serialize)]
struct ReportJson<'a> {
    frames: u64,
    addresses: BTreeMap<&'a str, Option<IpAddr>>,
    subscribers: &'a [Subscriber],
    subscriber: Option<&'a str>,
    marks: BTreeMap<Mark, usize>,
    omissions: &'a [Omission],
    against: Option<&'a Departures>,
}

impl Report {
    /// How many of the messages shown have each mark.
    pub fn marks(&self) -> BTreeMap<Mark, usize> {
        let mut counts = BTreeMap::new();
        for mark in self.trace.events.iter().filter_map(|event| event.mark) {
            *counts.entry(mark).or_default() += 1;
        }
        counts
    }

    /// The findings that are about the file itself, such as where it is cut.
    pub fn notices(&self) -> impl Iterator<Item = &str> {
        let departures = self.departures.as_ref().map_or(0, |departures| departures.list.len());
        let findings = &self.trace.findings;
        findings.iter().take(findings.len().saturating_sub(departures)).map(|own| own.text.as_str())
    }

    /// The trace's JSON, with more members.
    pub fn to_json(&self) -> String {
        self.trace.to_json_with(self.more_json())
    }

    /// As [`Report::to_json`], without holding the text. `out` gets many small writes: buffer it.
    pub fn write_json(&self, out: impl io::Write) -> io::Result<()> {
        self.trace.write_json_with(out, self.more_json())
    }

    fn more_json(&self) -> ReportJson<'_> {
        ReportJson {
            frames: self.frames,
            addresses: self
                .trace
                .lanes
                .iter()
                .map(|lane| (lane.name.as_str(), lane.address))
                .collect(),
            subscribers: &self.subscribers,
            subscriber: self.subscriber.as_deref(),
            marks: self.marks(),
            omissions: &self.omissions,
            against: self.departures.as_ref(),
        }
    }
}
