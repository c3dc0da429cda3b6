//! Everything that a node can do: send, ask, answer, wait, and say why.

use std::borrow::Cow;
use std::net::SocketAddr;
use std::rc::Rc;

use handover_wire::{Content, Def, Ie, Message, Protocol};

use super::exchange::Exchanges;
use super::{Cell, CellId, Datagram, Node, NodeId, Packet, Peer};
use crate::trace::Reason;

/// Every run starts at 2025-01-01T00:00:00Z.
pub(crate) const ORIGIN_UNIX_MS: u64 = 1_735_689_600_000;

/// A protocol timer at its standard value. Each is one `static`.
pub(crate) struct Timer {
    pub name: &'static str,
    pub ms: u64,
    pub clause: &'static str,
    /// The run does not wait for it: a periodic update, a long back-off.
    pub background: bool,
}

impl Timer {
    pub const fn new(name: &'static str, ms: u64, clause: &'static str) -> Timer {
        Timer { name, ms, clause, background: false }
    }

    pub const fn background(mut self) -> Timer {
        self.background = true;
        self
    }
}

pub(super) type Continuation<N> = Box<dyn FnOnce(&mut N, &mut Context<N>)>;

type WriteCode = dyn Fn(&mut [u8]);

/// Writes an integrity code into the bytes that it covers.
#[derive(Clone)]
pub(super) struct Seal {
    pub code: &'static Def,
    pub write: Rc<WriteCode>,
}

pub(super) enum Output {
    Send { to: Peer, content: Content, bytes: Vec<u8>, reasons: Vec<Reason> },
    SendInBand { packet: Packet, content: Content, bytes: Vec<u8>, reasons: Vec<Reason> },
    Emit(Datagram),
    Note { title: Cow<'static, str>, reason: Reason },
    Sealed(Vec<u8>, Seal),
    Listen(CellId),
}

pub(super) struct Alarm<N> {
    /// `None` for a plain delay, which leaves no event.
    pub timer: Option<(&'static Timer, u64)>,
    pub due_ms: u64,
    /// Filled in by the host, once the event being dealt with is known.
    pub cause: Option<usize>,
    pub then: Continuation<N>,
}

pub(crate) struct Context<N> {
    pub(super) now_ms: u64,
    pub(super) source: Option<SocketAddr>,
    pub(super) cells: Rc<[Cell]>,
    pub(super) nodes: Rc<[NodeId]>,
    pub(super) outputs: Vec<Output>,
    pub(super) reasons: Vec<Reason>,
    pub(super) alarms: Vec<Alarm<N>>,
    pub(super) exchanges: Exchanges<N>,
    random: u64,
    allocated: u64,
}

impl<N: Node> Context<N> {
    pub(super) fn new(nodes: Rc<[NodeId]>) -> Self {
        Context {
            now_ms: 0,
            source: None,
            cells: Rc::new([]),
            nodes,
            outputs: Vec::new(),
            reasons: Vec::new(),
            alarms: Vec::new(),
            exchanges: Exchanges::default(),
            // A stream for each node, so that an edit does not shift the values of nodes that it never reaches.
            random: (N::ID as u64 + 1) << 32,
            allocated: 0,
        }
    }

    pub fn now_ms(&self) -> u64 {
        self.now_ms
    }

    /// The wall clock, in milliseconds since 1970.
    pub fn unix_ms(&self) -> u64 {
        ORIGIN_UNIX_MS.saturating_add(self.now_ms)
    }

    /// Where the message at hand came from, if it was sent with [`Context::send_in_band`].
    pub fn source(&self) -> Option<SocketAddr> {
        self.source
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// Whether the set-up has this function at all, as an operator's configuration would tell.
    pub fn is_deployed(&self, node: NodeId) -> bool {
        self.nodes.contains(&node)
    }

    /// The same on every run.
    pub fn random<const OCTETS: usize>(&mut self) -> [u8; OCTETS] {
        std::array::from_fn(|_| split_mix(&mut self.random) as u8)
    }

    /// A new 32-bit TEID, SEID, SPI or the like. Its first octet is the last of the node's address.
    pub fn allocate(&mut self) -> u64 {
        self.allocated += 1;
        (N::ID as u64 + 1) << 24 | self.allocated
    }

    pub fn send(&mut self, to: impl Into<Peer>, message: Message) {
        let bytes = self.encode(&message);
        self.send_bytes(to, message.kind.protocol, bytes);
    }

    /// Sends what is already encoded: a relayed or sealed message, or a retransmission.
    pub fn send_bytes(&mut self, to: impl Into<Peer>, protocol: &'static Protocol, bytes: Vec<u8>) {
        self.transmit(to.into(), Content::Any(protocol), bytes);
    }

    /// Sends a message between the UE and the IMS. It is one event, and arrives only if the user
    /// plane would then carry `packet`.
    pub fn send_in_band(&mut self, packet: Packet, message: &Message) {
        let (content, bytes) = (Content::Any(message.kind.protocol), self.encode(message));
        if !bytes.is_empty() {
            let reasons = self.reasons.clone();
            self.outputs.push(Output::SendInBand { packet, content, bytes, reasons });
        }
    }

    /// Puts a packet through the node's own [`Node::forward`], once it has dealt with the present event.
    pub fn emit(&mut self, datagram: Datagram) {
        self.outputs.push(Output::Emit(datagram));
    }

    pub(super) fn transmit(&mut self, to: Peer, content: Content, bytes: Vec<u8>) {
        if !bytes.is_empty() {
            self.outputs.push(Output::Send { to, content, bytes, reasons: self.reasons.clone() });
        }
    }

    /// A message's bytes, to go inside another. An edited value may not fit where a node copies it:
    /// then the trace gets a note and the bytes are empty.
    pub fn encode(&mut self, message: &Message) -> Vec<u8> {
        message.encode().unwrap_or_else(|error| {
            self.note("Cannot encode", "", format!("{}: {error}", message.name()));
            Vec::new()
        })
    }

    /// Encodes a message and lets `write` put the integrity `code` into its bytes. After an edit the
    /// tap calls `write` again, since an edit means that the sender sent this.
    pub fn seal<T>(
        &mut self,
        message: &Message,
        code: &'static Ie<T>,
        write: impl Fn(&mut [u8]) + 'static,
    ) -> Vec<u8> {
        let mut bytes = self.encode(message);
        write(&mut bytes);
        self.outputs
            .push(Output::Sealed(bytes.clone(), Seal { code: &code.def, write: Rc::new(write) }));
        bytes
    }

    /// Records a decision, in a sentence with its values. It explains what is sent from here on, until
    /// the node has dealt with the present event.
    pub fn because(&mut self, clause: &'static str, text: impl Into<String>) {
        self.reasons.push(Reason { clause, text: text.into() });
    }

    /// Shows a step inside the node on its lane. Flows find it by its short, fixed `title`.
    pub fn note(&mut self, title: &'static str, clause: &'static str, text: impl Into<String>) {
        let reason = Reason { clause, text: text.into() };
        self.reasons.push(reason.clone());
        self.outputs.push(Output::Note { title: title.into(), reason });
    }

    /// Starts or restarts a timer. `key` tells its instances apart, one a session for example; else 0.
    pub fn start(
        &mut self,
        timer: &'static Timer,
        key: u64,
        expired: impl FnOnce(&mut N, &mut Context<N>) + 'static,
    ) {
        self.start_for(timer, key, timer.ms, expired);
    }

    /// [`Context::start`], with a duration that a message gave.
    pub fn start_for(
        &mut self,
        timer: &'static Timer,
        key: u64,
        ms: u64,
        expired: impl FnOnce(&mut N, &mut Context<N>) + 'static,
    ) {
        self.stop(timer, key);
        self.set_alarm(Some((timer, key)), ms, Box::new(expired));
    }

    /// Whether it was running.
    pub fn stop(&mut self, timer: &'static Timer, key: u64) -> bool {
        let before = self.alarms.len();
        self.alarms.retain(|alarm| !alarm.is(timer, key));
        self.alarms.len() < before
    }

    pub fn is_running(&self, timer: &'static Timer, key: u64) -> bool {
        self.alarms.iter().any(|alarm| alarm.is(timer, key))
    }

    /// Carries on after a delay that is no protocol timer, such as a person picking up.
    pub fn after(&mut self, ms: u64, then: impl FnOnce(&mut N, &mut Context<N>) + 'static) {
        self.set_alarm(None, ms, Box::new(then));
    }

    fn set_alarm(&mut self, timer: Option<(&'static Timer, u64)>, ms: u64, then: Continuation<N>) {
        self.alarms.push(Alarm {
            timer,
            due_ms: self.now_ms.saturating_add(ms),
            cause: None,
            then,
        });
    }

    /// Tunes the UE to a cell's broadcast channel. System information is only sent when it is listened for.
    pub fn listen(&mut self, cell: CellId) {
        self.outputs.push(Output::Listen(cell));
    }
}

impl<N> Alarm<N> {
    fn is(&self, timer: &Timer, key: u64) -> bool {
        self.timer.is_some_and(|(own, own_key)| std::ptr::eq(own, timer) && own_key == key)
    }

    pub fn is_background(&self) -> bool {
        self.timer.is_some_and(|(timer, _)| timer.background)
    }
}

fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ (mixed >> 31)
}
