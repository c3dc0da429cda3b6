//! A node with its timers and open requests, behind one interface for the world to drive.

use std::net::SocketAddr;
use std::rc::Rc;

use handover_wire::Message;

use super::context::Output;
use super::{
    Audit, Cell, CellId, Context, Datagram, Forwarding, Node, NodeId, Packet, Stimulus, Timer,
};
use crate::trace::Table;

pub(super) enum Input<'a> {
    Message {
        from: NodeId,
        cell: Option<CellId>,
        /// What `bytes` decode to.
        message: Message,
        bytes: Vec<u8>,
        source: Option<SocketAddr>,
    },
    Packet(Datagram, Forwarding),
    Stimulus(&'a Stimulus),
    Broadcast(CellId),
    /// Its next alarm is due.
    Alarm,
}

/// When, where and in answer to what a node acts.
pub(super) struct Occasion {
    pub now_ms: u64,
    pub cells: Rc<[Cell]>,
    pub event: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct NextAlarm {
    pub due_ms: u64,
    pub timer: Option<&'static Timer>,
    pub cause: Option<usize>,
}

/// A node of any type.
pub(crate) struct Actor(pub(super) Box<dyn Hosted>);

pub(super) trait Hosted {
    fn id(&self) -> NodeId;
    fn act(&mut self, occasion: Occasion, input: Input) -> Vec<Output>;
    fn next_alarm(&self) -> Option<NextAlarm>;
    /// Whether it has an alarm that the run must wait for.
    fn is_busy(&self) -> bool;
    fn tables(&self) -> Vec<Table>;
    fn forward(&self, packet: &Packet) -> Forwarding;
    fn audit(&self) -> Audit;
}

/// `nodes` are all those of the set-up.
pub(crate) fn host<N: Node>(node: N, nodes: &[NodeId]) -> Actor {
    Actor(Box::new(Host { node, ctx: Context::new(nodes.into()) }))
}

struct Host<N> {
    node: N,
    ctx: Context<N>,
}

impl<N> Host<N> {
    /// Of those due together, the one set first.
    fn earliest(&self) -> Option<usize> {
        self.ctx
            .alarms
            .iter()
            .enumerate()
            .min_by_key(|(_, alarm)| alarm.due_ms)
            .map(|(index, _)| index)
    }
}

impl<N: Node> Hosted for Host<N> {
    fn id(&self) -> NodeId {
        N::ID
    }

    fn act(&mut self, occasion: Occasion, input: Input) -> Vec<Output> {
        let earliest = self.earliest();
        let Host { node, ctx } = self;
        (ctx.now_ms, ctx.cells) = (occasion.now_ms, occasion.cells);
        match input {
            Input::Message { from, cell, message, bytes, source } => {
                ctx.source = source;
                ctx.dispatch(node, from, cell, message.watched(&bytes), bytes);
                ctx.source = None;
            }
            Input::Packet(datagram, outcome) => node.carry(ctx, datagram, &outcome),
            Input::Stimulus(stimulus) => node.stimulate(ctx, stimulus),
            Input::Broadcast(cell) => node.broadcast(ctx, cell),
            Input::Alarm => {
                if let Some(index) = earliest {
                    (ctx.alarms.remove(index).then)(node, ctx);
                }
            }
        }
        for alarm in &mut ctx.alarms {
            alarm.cause = alarm.cause.or(occasion.event);
        }
        ctx.reasons.clear();
        std::mem::take(&mut ctx.outputs)
    }

    fn next_alarm(&self) -> Option<NextAlarm> {
        let alarm = self.ctx.alarms.get(self.earliest()?)?;
        Some(NextAlarm {
            due_ms: alarm.due_ms,
            timer: alarm.timer.map(|(timer, _)| timer),
            cause: alarm.cause,
        })
    }

    fn is_busy(&self) -> bool {
        self.ctx.alarms.iter().any(|alarm| !alarm.is_background())
    }

    fn tables(&self) -> Vec<Table> {
        let running = self.ctx.alarms.iter().filter_map(|alarm| {
            let (timer, key) = alarm.timer?;
            let name =
                if key == 0 { timer.name.to_owned() } else { format!("{} ({key})", timer.name) };
            Some([name, format!("{}.{:03} s", alarm.due_ms / 1000, alarm.due_ms % 1000)])
        });
        let mut tables = self.node.tables();
        tables.push(Table::new("Timers", &["Timer", "Expires at"], running));
        tables.retain(|table| !table.rows.is_empty());
        tables
    }

    fn forward(&self, packet: &Packet) -> Forwarding {
        self.node.forward(packet)
    }

    fn audit(&self) -> Audit {
        let mut audit = Audit::default();
        self.node.audit(&mut audit);
        audit.unfinished.extend(self.ctx.exchanges.unanswered());
        audit
    }
}
