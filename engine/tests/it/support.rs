//! Running flows the way the command line does, and asking questions of the result.

use handover_engine::trace::{Event, Fate, Judgement, Phase};
use handover_engine::{Edit, Flow, Trace, WhatIf};
use handover_wire::same_name;

pub use crate::layers::layers;

/// Each change is `set NAME=VALUE`, `edit …`, `remove …` or `drop …`, and must apply.
pub fn run(flow: &str, changes: &[&str]) -> Run {
    run_flow(&Flow::built_in(flow).unwrap(), &what_if(changes))
}

pub fn preset(flow: &str, id: &str) -> Run {
    let flow = Flow::built_in(flow).unwrap();
    run_flow(&flow, &flow.preset(id).unwrap().what_if)
}

pub fn what_if(changes: &[&str]) -> WhatIf {
    let mut what_if = WhatIf::default();
    for change in changes {
        match change.split_once(' ').unwrap() {
            ("set", text) => what_if
                .parameters
                .extend(text.split_once('=').map(|(name, value)| (name.into(), value.into()))),
            ("edit", text) => what_if.edits.push(Edit::set(text).unwrap()),
            ("remove", text) => what_if.edits.push(Edit::remove(text).unwrap()),
            ("drop", text) => what_if.edits.push(Edit::drop(text).unwrap()),
            _ => panic!("{change} is not a change"),
        }
    }
    what_if
}

pub fn run_flow(flow: &Flow, what_if: &WhatIf) -> Run {
    let run = Run(flow.run(what_if).unwrap());
    for (outcome, edit) in run.0.edits.iter().zip(&what_if.edits) {
        assert_eq!(outcome.problem(), None, "{edit}\n{run}");
    }
    run
}

/// Prints as a ladder, for failure messages.
pub struct Run(pub Trace);

impl Run {
    /// The delivered events after the preamble that carry this message, with their indexes.
    pub fn sent(&self, message: &str) -> Vec<(usize, &Event)> {
        let events = self.0.events.iter().enumerate();
        events
            .filter(|(_, event)| {
                event.phase == Phase::Main
                    && event.fate == Fate::Delivered
                    && event.carries(message)
            })
            .collect()
    }

    /// Those of them that go from one node to another. A node may be named by the start of its name.
    pub fn between(&self, from: &str, to: &str, message: &str) -> Vec<(usize, &Event)> {
        let mut events = self.sent(message);
        events.retain(|(_, event)| event.from == self.lane(from) && event.to == self.lane(to));
        events
    }

    pub fn lane(&self, node: &str) -> usize {
        self.0.lanes.iter().position(|lane| lane.name.starts_with(node)).expect("no such node")
    }

    /// The IE's value, as an edit would spell it, in the first sending of a message after the preamble.
    pub fn value(&self, message: &str, ie: &str) -> String {
        let sent = self.sent(message);
        let (_, event) = sent.first().unwrap_or_else(|| panic!("{message} is not sent\n{self}"));
        value(event, message, ie).unwrap_or_else(|| panic!("{message} has no {ie}\n{self}"))
    }

    /// The ids of the invariants that do not hold.
    pub fn broken(&self) -> Vec<&str> {
        self.0
            .invariants
            .iter()
            .filter(|invariant| !invariant.holds)
            .map(|invariant| invariant.id)
            .collect()
    }

    pub fn verdicts(&self) -> Vec<Judgement> {
        self.0.verdicts.iter().map(|verdict| verdict.judgement).collect()
    }

    /// The notes and timer expiries after the preamble that have this title.
    pub fn titled(&self, title: &str) -> Vec<&Event> {
        self.0
            .events
            .iter()
            .filter(|event| event.phase == Phase::Main && event.title == title)
            .collect()
    }

    /// The nodes that a downlink packet for this DNN passes just after an event; empty if it does not arrive.
    pub fn downlink(&self, dnn: &str, event: usize) -> Vec<&str> {
        let probe = self
            .0
            .probes(event)
            .iter()
            .find(|probe| probe.dnn == dnn)
            .filter(|probe| probe.stopped.is_none());
        probe
            .into_iter()
            .flat_map(|probe| &probe.hops)
            .map(|hop| self.0.lanes[hop.lane].name.as_str())
            .collect()
    }

    pub fn end(&self) -> usize {
        self.0.events.len() - 1
    }

    /// Of a flow whose first purpose is the handover, and whose second is the voice bearer.
    pub fn assert_only_voice_is_lost(&self) {
        assert_eq!(self.verdicts(), [Judgement::Pass, Judgement::Fail], "{self}");
        assert!(self.broken().is_empty(), "{self}");
    }

    pub fn assert_passes(&self) {
        assert!(self.0.passed(), "{self}");
    }
}

/// The value of an IE in the named message of an event.
pub fn value(event: &Event, message: &str, ie: &str) -> Option<String> {
    let layer = layers(event).into_iter().find(|layer| same_name(layer.message.name(), message))?;
    layer
        .message
        .resolve_shallowest(ie)
        .first()
        .map(|field| field.principal().unwrap_or(field).literal())
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&handover_engine::export::ladder(&self.0, true))
    }
}
