//! The simulator: a virtual clock, a queue, timers, links, and the tap that applies edits.
//!
//! It knows no procedure. A network function implements [`Node`] and acts through a [`Context`].

mod audit;
mod context;
mod datagram;
mod dialect;
mod exchange;
mod host;
mod node;
mod radio;
mod stimulus;
mod tap;
mod topology;
mod user_plane;
mod world;

pub(crate) use audit::{Audit, HeldSession};
pub(crate) use context::{Context, ORIGIN_UNIX_MS, Timer};
pub(crate) use datagram::Datagram;
pub(crate) use host::{Actor, host};
pub(crate) use node::{Incoming, Node, Peer, Request};
pub(crate) use radio::{Access, Cell, CellId, CellState};
pub(crate) use stimulus::{Connect, PdnType, Stimulus};
pub(crate) use tap::locate;
pub(crate) use topology::NodeId;
pub(crate) use user_plane::{FAR_HOST_V4, FAR_HOST_V6, Forwarding, Packet, Via};
pub(crate) use world::{EVENT_BOUND, Outcome, Precedent, World};
