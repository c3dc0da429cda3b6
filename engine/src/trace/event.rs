//! One row of a sequence diagram.

use std::borrow::Cow;
use std::net::SocketAddr;

use handover_wire::{Content, Layer, dissect};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Event {
    pub kind: EventKind,
    pub phase: Phase,
    /// For a message, when it arrived.
    pub time_ms: u64,
    /// Lane indexes; equal unless it is a message.
    pub from: usize,
    pub to: usize,
    /// The reference point, such as "N2". For a radio message, `text` names the cell.
    pub interface: &'static str,
    /// What a note, timer or stimulus is called.
    pub title: Cow<'static, str>,
    pub text: String,
    pub pdu: Option<Pdu>,
    pub fate: Fate,
    /// The event that the sender was dealing with.
    pub cause: Option<usize>,
    /// What the sender decided on the way, and on what grounds.
    pub reasons: Vec<Reason>,
    /// Indexes of the edits that changed or dropped it.
    pub edits: Vec<usize>,
    /// Ids of the source's steps that it fulfils.
    pub steps: Vec<String>,
    /// The number to print beside it: a step's id, or its place in a generic procedure.
    pub step_label: String,
    /// Its frame number in a capture.
    pub frame: Option<u64>,
    /// What stands out about a captured message. `reasons` says more.
    pub mark: Option<Mark>,
    /// Its source and destination, where they are not the nodes' own addresses.
    pub(crate) sockets: Option<(SocketAddr, SocketAddr)>,
    /// The messages that a document names, for which there are no bytes.
    pub(crate) written: Vec<LayerName>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EventKind {
    Message,
    /// A step inside one node.
    Note,
    /// A timer ran out.
    Timer,
    /// Something from outside the network: a cell changes, the user dials.
    Stimulus,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Phase {
    Preamble,
    #[default]
    Main,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fate {
    Delivered,
    /// By an edit.
    Dropped,
    /// There was no coverage.
    Lost,
}

/// The worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mark {
    /// It turns a request down.
    Rejected,
    /// It reports that something went wrong.
    Failure,
    Ciphered,
    Unreadable,
    Heartbeat,
}

impl Mark {
    pub fn word(self) -> &'static str {
        match self {
            Mark::Rejected => "rejected",
            Mark::Failure => "failure",
            Mark::Ciphered => "ciphered",
            Mark::Unreadable => "unreadable",
            Mark::Heartbeat => "heartbeat",
        }
    }

    pub fn is_bad_news(self) -> bool {
        matches!(self, Mark::Rejected | Mark::Failure)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// Such as "TS 24.501 5.4.5.2.5".
    pub clause: &'static str,
    pub text: String,
}

/// The bytes on a link.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pdu {
    pub bytes: Vec<u8>,
    /// The messages in them, outermost first.
    pub layers: Vec<LayerName>,
    pub(crate) content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayerName {
    /// Wireshark's name for the protocol.
    pub protocol: &'static str,
    pub message: Cow<'static, str>,
    /// Index into the trace's instances: the same on every link that carries this message.
    pub(crate) instance: usize,
}

impl Event {
    pub(crate) fn new(kind: EventKind, phase: Phase, time_ms: u64, from: usize, to: usize) -> Self {
        Event {
            kind,
            phase,
            time_ms,
            from,
            to,
            interface: "",
            title: Cow::Borrowed(""),
            text: String::new(),
            pdu: None,
            fate: Fate::Delivered,
            cause: None,
            reasons: Vec::new(),
            edits: Vec::new(),
            steps: Vec::new(),
            step_label: String::new(),
            frame: None,
            mark: None,
            sockets: None,
            written: Vec::new(),
        }
    }

    /// Empty unless it is a message.
    pub fn layers(&self) -> &[LayerName] {
        self.pdu.as_ref().map_or(&self.written, |pdu| &pdu.layers)
    }

    /// Whether it carries a message of this name, however that is spelt.
    pub fn carries(&self, message: &str) -> bool {
        self.layers().iter().any(|layer| handover_wire::same_name(&layer.message, message))
    }
}

impl Pdu {
    /// Trees are made on demand, since a long trace would not fit in memory with them.
    pub(crate) fn dissect(&self) -> Vec<Layer> {
        dissect(self.content, &self.bytes)
    }
}

impl LayerName {
    pub(crate) fn of(layer: &Layer, instance: usize) -> Self {
        let root = &layer.message.root;
        let message = root
            .label
            .as_deref()
            .map_or(Cow::Borrowed(root.def.name), |label| Cow::Owned(label.to_owned()));
        LayerName { protocol: layer.message.kind.protocol.name, message, instance }
    }
}
