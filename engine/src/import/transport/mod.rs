//! Frames to whole messages: link layers, IP, tunnels, SCTP, TCP and HTTP. It knows no procedure.

mod fragments;
mod hpack;
mod http1;
mod http2;
mod ip;
mod link;
mod sctp;
mod stream;
mod tcp;

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use handover_wire::Protocol;

use super::omissions::Reason;

/// No message is read that is longer.
const MAX_MESSAGE: usize = 4 << 20;
/// Of TCP, and of SCTP. Past it, some are forgotten, and read on as if the capture began there.
const MAX_CONNECTIONS: usize = 1 << 16;
/// Stands for an end that the capture does not tell.
const NOWHERE: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::UNSPECIFIED), 0);
/// Stands for a header whose HPACK table entry was made before the capture began.
const NOT_CAPTURED: &[u8] = b"(not captured)";

/// Where and when something was seen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    pub frame: u64,
    pub time_us: u64,
    /// How often the file's clock has jumped back so far.
    pub jumps: u32,
    pub from: SocketAddr,
    pub to: SocketAddr,
}

impl Seen {
    pub const START: Seen = Seen { frame: 0, time_us: 0, jumps: 0, from: NOWHERE, to: NOWHERE };

    /// The frame after this one, before its addresses are read.
    pub fn next(self, time_us: Option<u64>) -> Seen {
        let time_us = time_us.unwrap_or(self.time_us);
        let has_jumped = time_us.saturating_add(1_000_000) < self.time_us;
        Seen { frame: self.frame + 1, time_us, jumps: self.jumps + u32::from(has_jumped), ..self }
    }

    /// Whether a connection's time starts again, as it does where captures were joined end to end.
    fn starts_over(&self, last: &Seen) -> bool {
        self.jumps != last.jumps && self.time_us <= last.time_us
    }

    fn has_port(&self, port: u16) -> bool {
        self.from.port() == port || self.to.port() == port
    }
}

type Header = (Vec<u8>, Vec<u8>);

/// A request or a response, with its first line as HTTP/2's pseudo-headers.
#[derive(Default)]
pub(super) struct Http {
    pub is_version_1: bool,
    pub is_request: bool,
    /// Over HTTP/1.1, the number that HTTP/2 would have given it.
    pub stream: u32,
    pub headers: Vec<Header>,
    pub body: Vec<u8>,
    /// Some of its headers or of its body are not in the capture.
    pub is_partial: bool,
}

impl Http {
    pub fn header(&self, name: &str) -> Option<&str> {
        let (_, value) = self.headers.iter().find(|(own, _)| own == name.as_bytes())?;
        str::from_utf8(value).ok()
    }
}

/// Takes what the transports find.
pub(super) trait Sink {
    fn message(&mut self, seen: Seen, protocol: &'static Protocol, bytes: &[u8]);
    fn http(&mut self, seen: Seen, message: Http);
    fn omit(&mut self, seen: Seen, reason: Reason);
}

#[derive(Default)]
pub(super) struct Transports {
    /// What the frames of a user link type hold: the user's choice, or else our guess.
    pub user_protocol: Option<&'static Protocol>,
    fragments: fragments::Fragments,
    sctp: sctp::Sctp,
    tcp: tcp::Tcp,
}

impl Transports {
    /// Gives up on what has not come, and passes on what was waiting behind it.
    pub fn finish(&mut self, sink: &mut dyn Sink) {
        self.fragments.finish(sink);
        self.sctp.finish(sink);
        self.tcp.finish(sink);
    }
}

fn be16(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().copied().map(u16::from_be_bytes)
}

fn be32(bytes: &[u8], at: usize) -> Option<u32> {
    bytes.get(at..)?.first_chunk().copied().map(u32::from_be_bytes)
}

/// Takes the ports from a UDP, TCP or SCTP header.
fn with_ports(mut seen: Seen, header: &[u8]) -> Option<Seen> {
    seen.from.set_port(be16(header, 0)?);
    seen.to.set_port(be16(header, 2)?);
    Some(seen)
}
