//! The event loop: it plays the stimuli, carries the messages and writes the trace.

mod observe;
mod packets;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::net::IpAddr;
use std::rc::Rc;
use std::sync::Arc;

use handover_wire::{Content, Layer, Reads};

use super::context::Output;
use super::host::{Hosted, Input, NextAlarm, Occasion};
use super::radio::link_is_up;
use super::tap::Tap;
use super::{Actor, Audit, Cell, CellId, HeldSession, NodeId, Packet, Peer, Stimulus, Via};
use crate::edit::Edit;
use crate::trace::{Event, EventKind, Fate, History, Phase, Reason, Trace};
pub(crate) use observe::Precedent;

/// A run ends here, whatever its nodes are doing.
pub(crate) const EVENT_BOUND: usize = 4000;
/// The same on every link, so messages arrive in the order in which they were sent.
const LATENCY_MS: u64 = 2;

pub(crate) struct World {
    actors: Vec<Actor>,
    pub(super) cells: Rc<[Cell]>,
    now_ms: u64,
    phase: Phase,
    in_flight: VecDeque<InFlight>,
    tap: Tap,
    trace: Trace,
    /// Delays leave no event, so they are bounded apart.
    delays: usize,
    sessions: Vec<HeldSession>,
    steered: Vec<IpAddr>,
    first_held: Vec<HeldSession>,
    /// Kept for as long as this run has gone the same way.
    precedent: Option<Arc<Precedent>>,
}

struct InFlight {
    due_ms: u64,
    from: NodeId,
    to: NodeId,
    cell: Option<CellId>,
    content: Content,
    bytes: Vec<u8>,
    carriage: Carriage,
    cause: Option<usize>,
    reasons: Vec<Reason>,
}

enum Carriage {
    /// A message on the link between its two nodes.
    Link,
    /// A message that needs the user plane to carry a packet like this one.
    InBand(Packet),
    /// One hop of a real packet.
    Hop(Via),
}

/// A finished run, ready for review.
pub(crate) struct Outcome {
    pub trace: Trace,
    pub audits: Vec<(NodeId, Audit)>,
    /// Each data network's session as the UE first held it from the end of the preamble on.
    pub first_held: Vec<HeldSession>,
    pub hit_bound: bool,
    /// The addresses whose downlink stops at the end, but opens when a packet has the UE paged.
    pub reached_by_paging: Vec<IpAddr>,
}

enum Until<'a> {
    Quiet,
    Time(u64),
    Arrival(&'a str),
}

impl World {
    pub fn new(mut actors: Vec<Actor>, cells: &[Cell], edits: Vec<Edit>) -> World {
        actors.sort_by_key(|actor| actor.0.id());
        let mut trace = Trace {
            lanes: actors.iter().map(|actor| actor.0.id().lane()).collect(),
            ..Trace::default()
        };
        for actor in &actors {
            let mut history = History::default();
            history.record(None, actor.0.tables());
            trace.states.push(history);
        }
        World {
            actors,
            cells: cells.into(),
            now_ms: 0,
            phase: Phase::Preamble,
            in_flight: VecDeque::new(),
            tap: Tap::new(edits),
            trace,
            delays: 0,
            sessions: Vec::new(),
            steered: Vec::new(),
            first_held: Vec::new(),
            precedent: None,
        }
    }

    pub fn run(mut self, preamble: &[Stimulus], main: &[Stimulus]) -> Outcome {
        let ((), reads) = Reads::during(|| {
            self.play(preamble);
            self.phase = Phase::Main;
            self.first_held = self.sessions.clone();
            self.play(main);
        });
        self.trace.reads = reads;
        self.leave_precedent();
        let hit_bound = self.hit_bound();
        self.trace.edits = self.tap.outcomes();

        let audits = self.actors.iter().map(|actor| (actor.0.id(), actor.0.audit())).collect();
        let (mut trace, first_held) = (std::mem::take(&mut self.trace), self.first_held.clone());
        trace.instances = self.tap.lineage.instances.clone();
        let reached_by_paging = if hit_bound { Vec::new() } else { self.page(&trace) };
        Outcome { trace, audits, first_held, hit_bound, reached_by_paging }
    }

    fn play(&mut self, script: &[Stimulus]) {
        for (index, stimulus) in script.iter().enumerate() {
            if self.hit_bound() {
                return;
            }
            self.stimulate(stimulus);
            match (stimulus, script.get(index + 1)) {
                (Stimulus::After(message), _) => self.advance(Until::Arrival(message)),
                (Stimulus::Wait(ms), _) => self.advance(Until::Time(self.now_ms + u64::from(*ms))),
                (_, Some(Stimulus::After(_))) => {}
                _ => self.advance(Until::Quiet),
            }
        }
        self.advance(Until::Quiet);
    }

    fn stimulate(&mut self, stimulus: &Stimulus) {
        let Some((node, title, text)) = stimulus.describe() else { return };
        if let Stimulus::Cells(states) = stimulus {
            let changed = |cell: &Cell| Cell {
                state: states.get(&cell.name).copied().unwrap_or(cell.state),
                ..cell.clone()
            };
            self.cells = self.cells.iter().map(changed).collect();
        }
        let event = self.record(Event {
            title: title.into(),
            text,
            ..self.event(EventKind::Stimulus, node, node)
        });
        for lane in 0..self.actors.len() {
            self.activate(lane, Some(event), Input::Stimulus(stimulus));
        }
        if let Stimulus::SendData { dnn } = stimulus {
            self.send_data(dnn, event);
        }
    }

    fn hit_bound(&self) -> bool {
        self.trace.events.len().max(self.delays) >= EVENT_BOUND
    }

    fn advance(&mut self, until: Until) {
        let deadline = if let Until::Time(deadline) = until { Some(deadline) } else { None };
        while !self.hit_bound() {
            let alarms = self
                .actors
                .iter()
                .enumerate()
                .filter_map(|(lane, actor)| Some((lane, actor.0.next_alarm()?)));
            let arrival = self.in_flight.front().map(|message| message.due_ms);
            let alarm = alarms
                .min_by_key(|(_, alarm)| alarm.due_ms)
                .filter(|(_, alarm)| arrival.is_none_or(|due| alarm.due_ms < due));
            let Some(next_ms) = alarm.map(|(_, alarm)| alarm.due_ms).or(arrival) else { break };
            let busy = arrival.is_some() || self.actors.iter().any(|actor| actor.0.is_busy());
            if deadline.map_or(!busy, |deadline| next_ms > deadline) {
                break;
            }
            self.now_ms = next_ms;
            if let Some((lane, alarm)) = alarm {
                self.ring(lane, alarm);
            } else if let Some(message) = self.in_flight.pop_front() {
                let event = self.deliver(message);
                let arrived =
                    self.trace.events.get(event).filter(|event| event.fate == Fate::Delivered);
                if matches!((&until, arrived), (Until::Arrival(name), Some(event)) if event.carries(name))
                {
                    return;
                }
            }
        }
        self.now_ms = self.now_ms.max(deadline.unwrap_or(0));
    }

    fn ring(&mut self, lane: usize, alarm: NextAlarm) {
        let event = alarm.timer.map(|timer| {
            let title = format!("{} expires", timer.name);
            let started_ms = alarm
                .cause
                .and_then(|cause| self.trace.events.get(cause))
                .map_or(0, |cause| cause.time_ms);
            let text = format!("after {} s", (self.now_ms - started_ms) as f64 / 1000.0);
            let reasons = vec![Reason {
                clause: timer.clause,
                text: format!("{title} {text}: nothing stopped it."),
            }];
            let event = Event::new(EventKind::Timer, self.phase, self.now_ms, lane, lane);
            self.record(Event { title: title.into(), text, reasons, cause: alarm.cause, ..event })
        });
        self.delays += usize::from(event.is_none());
        self.activate(lane, event.or(alarm.cause), Input::Alarm);
    }

    fn deliver(&mut self, message: InFlight) -> usize {
        let InFlight { from, to, cell, content, carriage, .. } = message;
        let mut event = Event {
            cause: message.cause,
            reasons: message.reasons,
            ..self.event(EventKind::Message, from, to)
        };
        let tapped =
            self.tap.pass(content, &message.bytes, event.from, self.trace.events.len(), self.phase);
        if tapped.dropped {
            event.fate = Fate::Dropped;
        } else if !link_is_up(&self.cells, from, to, cell) {
            event.fate = Fate::Lost;
        } else if let Carriage::InBand(packet) = &carriage
            && let Some(text) = self.obstacle(packet)
        {
            event.fate = Fate::Lost;
            event.reasons.push(Reason { clause: "", text });
        }
        event.interface =
            from.interface(to, tapped.pdu.layers.first().map_or("", |layer| &layer.message));
        event.text = cell
            .and_then(|cell| self.cells.get(cell))
            .map(|cell| cell.name.clone())
            .unwrap_or_default();
        match &carriage {
            Carriage::InBand(packet) => event.sockets = Some(packet.sockets()),
            Carriage::Hop(via @ Via::Radio { .. }) => event.text += &format!(", {via}"),
            Carriage::Hop(via @ Via::Esp { .. }) => event.text = via.to_string(),
            Carriage::Link | Carriage::Hop(_) => {}
        }
        let source = event.sockets.map(|(source, _)| source);
        let (receiver, fate) = (event.to, event.fate);
        self.hold_against_precedent(&tapped.edits);
        let instances: Vec<usize> = tapped.pdu.layers.iter().map(|layer| layer.instance).collect();
        let index = self.record(Event { pdu: Some(tapped.pdu), edits: tapped.edits, ..event });
        if fate == Fate::Delivered {
            self.tap.lineage.deliver(&tapped.layers, &instances, receiver);
            match (tapped.layers.into_iter().next(), carriage) {
                (Some(outer), Carriage::Hop(via)) => self.take_packet(to, outer.bytes, via, index),
                (Some(Layer { message, bytes, .. }), _) => {
                    let input = Input::Message { from, cell, message, bytes, source };
                    self.activate(receiver, Some(index), input);
                }
                (None, _) => {}
            }
        }
        index
    }

    /// Lets a node act on `cause`, carries out what it asks for, and records its new state.
    fn activate(&mut self, lane: usize, cause: Option<usize>, input: Input) {
        let occasion = Occasion { now_ms: self.now_ms, cells: self.cells.clone(), event: cause };
        let Some(Actor(actor)) = self.actors.get_mut(lane) else { return };
        let (node, outputs) = (actor.id(), actor.act(occasion, input));
        if node == NodeId::Ue {
            Audit { sessions: self.sessions, steered: self.steered, .. } = actor.audit();
            self.remember_first_addresses();
        }
        Reads::apart(|| self.observe(lane));
        outputs.into_iter().for_each(|output| self.carry_out(node, cause, output));
    }

    fn remember_first_addresses(&mut self) {
        for session in self.sessions.iter().filter(|session| !session.addresses.is_empty()) {
            if self.first_held.iter().all(|first| first.dnn != session.dnn) {
                self.first_held.push(session.clone());
            }
        }
    }

    fn carry_out(&mut self, node: NodeId, cause: Option<usize>, output: Output) {
        let (to, carriage, content, bytes, reasons) = match output {
            Output::Send { to, content, bytes, reasons } => {
                (to, Carriage::Link, content, bytes, reasons)
            }
            Output::SendInBand { packet, content, bytes, reasons } => {
                let to = if node == NodeId::Ue { NodeId::Ims } else { NodeId::Ue };
                (to.into(), Carriage::InBand(packet), content, bytes, reasons)
            }
            Output::Emit(datagram) => return self.route(node, datagram, cause),
            Output::Note { title, reason } => return self.note(node, cause, title, reason),
            Output::Sealed(bytes, seal) => {
                self.tap.seals.insert(bytes, seal);
                return;
            }
            Output::Listen(cell) => return self.listen(node, cause, cell),
        };
        match self.resolve(node, to) {
            Ok((to, cell)) => self.in_flight.push_back(InFlight {
                due_ms: self.now_ms + LATENCY_MS,
                from: node,
                to,
                cell,
                content,
                bytes,
                carriage,
                cause,
                reasons,
            }),
            Err(why) => {
                let text = format!("{} goes nowhere: {why}.", content.decode(&bytes).name());
                self.note(node, cause, "No route".into(), Reason { clause: "", text });
            }
        }
    }

    fn note(
        &mut self,
        node: NodeId,
        cause: Option<usize>,
        title: Cow<'static, str>,
        reason: Reason,
    ) {
        let note = Event {
            title,
            text: reason.text.clone(),
            cause,
            ..self.event(EventKind::Note, node, node)
        };
        self.record(Event { reasons: vec![reason], ..note });
    }

    fn listen(&mut self, node: NodeId, cause: Option<usize>, cell: CellId) {
        let station = self.resolve(node, Peer::Cell(cell)).ok();
        if let Some((lane, _)) = station.and_then(|(station, _)| self.actor(station)) {
            self.activate(lane, cause, Input::Broadcast(cell));
        }
    }

    pub(super) fn lane_name(&self, lane: usize) -> &str {
        self.trace.lane_name(lane)
    }

    /// The node that `peer` means to `sender`, and the cell between them.
    pub(super) fn resolve(
        &self,
        sender: NodeId,
        peer: Peer,
    ) -> Result<(NodeId, Option<CellId>), String> {
        let (node, cell) = match peer {
            Peer::Node(node) => (node, None),
            Peer::Address(address) => (
                NodeId::at(address).ok_or_else(|| format!("no node has the address {address}"))?,
                None,
            ),
            Peer::Cell(cell) if sender == NodeId::Ue => (
                self.cells
                    .get(cell)
                    .and_then(|cell| cell.access.base_station())
                    .ok_or("there is no such cell")?,
                Some(cell),
            ),
            Peer::Cell(cell) => (NodeId::Ue, Some(cell)),
        };
        match self.actor(node) {
            Some(_) if node == sender => Err(format!("the address is the {}'s own", node.name())),
            Some(_) => Ok((node, cell)),
            None => Err(format!("this network has no {}", node.name())),
        }
    }

    pub(super) fn actor(&self, node: NodeId) -> Option<(usize, &dyn Hosted)> {
        self.actors.iter().map(|actor| &*actor.0).enumerate().find(|(_, actor)| actor.id() == node)
    }

    fn event(&self, kind: EventKind, from: NodeId, to: NodeId) -> Event {
        let lane = |node| self.actor(node).map_or(0, |(lane, _)| lane);
        Event::new(kind, self.phase, self.now_ms, lane(from), lane(to))
    }

    fn record(&mut self, event: Event) -> usize {
        self.trace.events.push(event);
        self.trace.events.len() - 1
    }
}
