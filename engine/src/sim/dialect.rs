//! How each protocol of requests and responses numbers its messages and waits for answers.
//!
//! The standards leave these timers and counts to the operator. Ours grow outwards from the UPF, so
//! that a node gives up, and says so, before the node that is waiting for it does.

use handover_wire::{Message, Protocol};

use super::{Peer, Timer};

pub(super) struct Dialect {
    pub protocol: &'static Protocol,
    pub timer: &'static Timer,
    pub retransmissions: u8,
    /// The number of a node's nth request.
    pub id: fn(u64) -> u64,
    /// Writes the number into a message for this peer.
    pub number: fn(&mut Message, u64, Peer),
    /// A message's number, and whether it is a request.
    pub identify: fn(&Message, &[u8]) -> Option<(u64, bool)>,
    /// An answer does not say what kind it is: only its request does.
    pub anonymous_answers: bool,
}

pub(super) fn dialect(protocol: &Protocol) -> Option<&'static Dialect> {
    DIALECTS.iter().find(|dialect| dialect.protocol == protocol)
}

static DIALECTS: [Dialect; 0] = [];
