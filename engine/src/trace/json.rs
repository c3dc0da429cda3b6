//! The JSON form of a trace. Members may be added within a format; none is removed or changed.

use std::io;

use handover_wire::hex_text;
use serde::{Serialize, Serializer};

use super::{
    Direction, Event, EventKind, Fate, Finding, Invariant, Mark, Phase, Probe, Reason, Step, Table,
    Trace, Verdict,
};

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct TraceJson<'a, More> {
    format: u32,
    title: &'a str,
    nodes: Vec<&'a str>,
    #[serde(serialize_with = "events")]
    events: &'a Trace,
    steps: &'a [Step],
    verdicts: &'a [Verdict],
    invariants: &'a [Invariant],
    findings: &'a [Finding],
    #[serde(flatten)]
    more: More,
}

/// One at a time, since a capture may have millions.
fn events<S: Serializer>(trace: &&Trace, serializer: S) -> Result<S::Ok, S::Error> {
    serializer
        .collect_seq(trace.events.iter().zip(0..).map(|(event, at)| trace.event_json(at, event)))
}

#[derive(Serialize)]
struct EventJson<'a> {
    kind: EventKind,
    phase: Phase,
    time_ms: u64,
    from: &'a str,
    to: &'a str,
    steps: &'a [String],
    frame: Option<u64>,
    mark: Option<Mark>,
    protocols: Vec<&'a str>,
    messages: Vec<&'a str>,
    interface: &'a str,
    title: &'a str,
    text: &'a str,
    hex: Option<String>,
    fate: Fate,
    edits: &'a [usize],
    cause: Option<usize>,
    reasons: &'a [Reason],
    /// Only where the paths differ from the previous event's.
    #[serde(skip_serializing_if = "Option::is_none")]
    probes: Option<Vec<ProbeJson<'a>>>,
    /// The nodes' tables that differ from the previous event's. The first event has them all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    state: Vec<TableJson<'a>>,
}

#[derive(Serialize)]
struct TableJson<'a> {
    node: &'a str,
    title: &'a str,
    columns: &'a [&'a str],
    rows: &'a [Vec<String>],
}

#[derive(Serialize)]
struct ProbeJson<'a> {
    dnn: &'a str,
    address: String,
    direction: Direction,
    path: Vec<&'a str>,
    stopped: Option<&'a str>,
}

impl Trace {
    pub fn to_json(&self) -> String {
        self.to_json_with(())
    }

    /// With the members of a struct after its own.
    pub(crate) fn to_json_with(&self, more: impl Serialize) -> String {
        // Only a map with keys that are not strings could fail, and there is none.
        serde_json::to_string_pretty(&self.json_with(more)).unwrap_or_default()
    }

    pub(crate) fn write_json_with(
        &self,
        out: impl io::Write,
        more: impl Serialize,
    ) -> io::Result<()> {
        Ok(serde_json::to_writer_pretty(out, &self.json_with(more))?)
    }

    fn json_with<More>(&self, more: More) -> TraceJson<'_, More> {
        TraceJson {
            format: FORMAT,
            title: &self.title,
            nodes: self.lanes.iter().map(|lane| lane.name.as_str()).collect(),
            events: self,
            steps: &self.steps,
            verdicts: &self.verdicts,
            invariants: &self.invariants,
            findings: &self.findings,
            more,
        }
    }

    fn event_json<'a>(&'a self, index: usize, event: &'a Event) -> EventJson<'a> {
        let probes = self.probes(index);
        let before = index.checked_sub(1).map_or(&[][..], |before| self.probes(before));
        EventJson {
            kind: event.kind,
            phase: event.phase,
            time_ms: event.time_ms,
            from: self.lane_name(event.from),
            to: self.lane_name(event.to),
            steps: &event.steps,
            frame: event.frame,
            mark: event.mark,
            protocols: event.layers().iter().map(|layer| layer.protocol).collect(),
            messages: event.layers().iter().map(|layer| layer.message.as_ref()).collect(),
            interface: event.interface,
            title: &event.title,
            text: &event.text,
            hex: event.pdu.as_ref().map(|pdu| hex_text(&pdu.bytes)),
            fate: event.fate,
            edits: &event.edits,
            cause: event.cause,
            reasons: &event.reasons,
            probes: (probes != before)
                .then(|| probes.iter().map(|probe| self.probe_json(probe)).collect()),
            state: (0..self.states.len()).flat_map(|lane| self.new_tables(lane, index)).collect(),
        }
    }

    /// One that is gone has no rows.
    fn new_tables(&self, lane: usize, event: usize) -> Vec<TableJson<'_>> {
        let before = event.checked_sub(1).map_or(&[][..], |before| self.state(lane, Some(before)));
        let after = self.state(lane, Some(event));
        if std::ptr::eq(before, after) {
            return Vec::new();
        }
        let new = after.iter().filter(|table| !before.contains(table));
        let gone = before.iter().filter(|old| after.iter().all(|table| table.title != old.title));
        let tables =
            new.map(|table| (table, &*table.rows)).chain(gone.map(|table| (table, &[][..])));
        let node = self.lane_name(lane);
        tables
            .map(|(&Table { title, columns, .. }, rows)| TableJson { node, title, columns, rows })
            .collect()
    }

    fn probe_json<'a>(&'a self, probe: &'a Probe) -> ProbeJson<'a> {
        ProbeJson {
            dnn: &probe.dnn,
            address: probe.address.to_string(),
            direction: probe.direction,
            path: probe.hops.iter().map(|hop| self.lane_name(hop.lane)).collect(),
            stopped: probe.stopped.as_deref(),
        }
    }
}
