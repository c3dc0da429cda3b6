//! The bytes of a TCP connection to messages. The protocol is told by the bytes, never by the port.

use handover_wire::{Protocol, diameter, nas5gs, sip};

use super::{MAX_MESSAGE, Seen, Sink, be16, be32, http1, http2};
use crate::import::omissions::Reason;

/// Bytes of no known protocol that are kept, in case they are the start of a first line.
const MAX_UNTOLD: usize = 512;
/// The most that the headers of a SIP or HTTP/1.1 message may take.
pub(super) const MAX_HEAD: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Http1,
    Http2,
    Sip,
    Diameter,
    Nas,
}

/// What a reader made of the start of a stream.
pub(super) enum Progress {
    Took(usize),
    /// It can do nothing until there are this many bytes.
    Needs(usize),
    /// No message starts here.
    Lost,
}

#[derive(Default)]
pub(super) struct Streams {
    sides: [Side; 2],
    /// Whether either side has ever been understood.
    is_known: bool,
    http1: http1::Connection,
    http2: http2::Connection,
}

#[derive(Default)]
struct Side {
    /// `None` until the start of a message is found.
    kind: Option<Kind>,
    buffer: Vec<u8>,
    needed: usize,
}

impl Streams {
    pub fn feed(&mut self, side: usize, seen: Seen, bytes: &[u8], sink: &mut dyn Sink) {
        self.sides[side].buffer.extend_from_slice(bytes);
        let Some(kind) = self.sides[side].kind.or_else(|| self.join(side, seen, bytes, sink))
        else {
            return;
        };
        if self.sides[side].buffer.len() < self.sides[side].needed {
            return;
        }
        let mut buffer = std::mem::take(&mut self.sides[side].buffer);
        let (mut used, mut needed) = (0, 0);
        while let Some(rest @ [_, ..]) = buffer.get(used..) {
            let progress = match kind {
                Kind::Http1 => self.http1.read(side, seen, rest, sink),
                Kind::Http2 => self.http2.read(side, seen, rest, sink),
                Kind::Sip => read_sip(seen, rest, sink),
                Kind::Diameter => read_diameter(seen, rest, sink),
                Kind::Nas => read_nas(seen, rest, sink),
            };
            match progress {
                Progress::Took(count) => used += count,
                Progress::Needs(count) if count <= MAX_MESSAGE => {
                    needed = count;
                    break;
                }
                Progress::Needs(_) => return self.lose(side, seen, Reason::Oversized, sink),
                Progress::Lost => return self.lose(side, seen, Reason::Unframed, sink),
            }
        }
        // A capture has many connections, so one at rest keeps no buffer.
        if used >= buffer.len() {
            buffer = Vec::new();
        }
        buffer.drain(..used.min(buffer.len()));
        self.sides[side] = Side { kind: Some(kind), buffer, needed };
    }

    /// Looks for the start of a message in what was kept, and then in the latest segment.
    fn join(
        &mut self,
        side: usize,
        seen: Seen,
        latest: &[u8],
        sink: &mut dyn Sink,
    ) -> Option<Kind> {
        let own = &mut self.sides[side];
        let kept = own.buffer.len() - latest.len();
        let told = |start: usize| Some((start, kind_of(own.buffer.get(start..)?)?));
        let within = || {
            let start = http2::find_headers(latest).filter(|_| !is_tls(latest))?;
            Some((kept + start, Kind::Http2))
        };
        let Some((start, kind)) = told(0).or_else(|| told(kept)).or_else(within) else {
            if is_tls(latest) {
                sink.omit(seen, Reason::Tls);
            } else if self.is_known && own.buffer.len() > MAX_UNTOLD {
                sink.omit(seen, Reason::Unframed);
            }
            if own.buffer.len() > MAX_UNTOLD {
                own.buffer = Vec::new();
            }
            return None;
        };
        if own.buffer.drain(..start).any(|byte| !byte.is_ascii_whitespace()) {
            sink.omit(seen, Reason::Unframed);
        }
        (own.kind, self.is_known) = (Some(kind), true);
        own.kind
    }

    pub fn gap(&mut self, side: usize, seen: Seen, sink: &mut dyn Sink) {
        self.lose(side, seen, Reason::TcpGap, sink);
    }

    fn lose(&mut self, side: usize, seen: Seen, reason: Reason, sink: &mut dyn Sink) {
        if self.is_known {
            sink.omit(seen, reason);
        }
        self.sides[side] = Side::default();
        self.http1.end(side, false, sink);
        self.http2.end(side, sink);
    }

    pub fn close(&mut self, side: usize, seen: Seen, sink: &mut dyn Sink) {
        let own = std::mem::take(&mut self.sides[side]);
        if own.kind.is_some() && !own.buffer.is_empty() {
            sink.omit(seen, Reason::Unframed);
        }
        self.http1.end(side, true, sink);
        self.http2.end(side, sink);
    }
}

fn kind_of(bytes: &[u8]) -> Option<Kind> {
    Some(match bytes {
        _ if http2::starts(bytes) => Kind::Http2,
        _ if is_sip(bytes.trim_ascii_start()) => Kind::Sip,
        _ if starts_text(bytes, b"HTTP/1.") => Kind::Http1,
        _ if is_diameter(bytes) => Kind::Diameter,
        _ if is_nas(bytes) => Kind::Nas,
        _ => return None,
    })
}

/// Whether the first line is a status line or a request line of this version.
fn starts_text(bytes: &[u8], version: &[u8]) -> bool {
    let line = bytes.split(|byte| *byte == b'\n').next().unwrap_or_default();
    let mut words = line.split(|byte| *byte == b' ');
    let is_method = |word: &[u8]| !word.is_empty() && word.iter().all(u8::is_ascii_uppercase);
    line.starts_with(version)
        || words.next().is_some_and(is_method)
            && words.nth(1).is_some_and(|word| word.starts_with(version))
}

pub(super) fn is_sip(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(u8::is_ascii_uppercase) && starts_text(bytes, b"SIP/2.0")
}

/// RFC 6733 3 and 4.1: version 1, a length of whole words, reserved bits clear, and a first AVP that fits.
pub(super) fn is_diameter(bytes: &[u8]) -> bool {
    let (Some(start), Some(command), Some(avp)) = (be32(bytes, 0), be32(bytes, 4), be32(bytes, 24))
    else {
        return false;
    };
    let length = start & 0xff_ffff;
    start >> 24 == 1
        && length % 4 == 0
        && command & 0x0f00_0000 == 0
        && avp & 0x1f00_0000 == 0
        && (8..=length.saturating_sub(20)).contains(&(avp & 0xff_ffff))
}

/// TS 24.502 9.4: each message follows its length. A security header type is at most 4.
fn is_nas(bytes: &[u8]) -> bool {
    matches!(bytes, [0..=0x3f, _, 0x7e, 0..=4, ..]) && be16(bytes, 0) >= Some(3)
}

/// A record header: its content type, then a version.
fn is_tls(bytes: &[u8]) -> bool {
    matches!(bytes, [20..=23, 3, 0..=4, ..])
}

/// The offset just past the empty line that ends the headers.
pub(super) fn end_of_head(bytes: &[u8]) -> Option<usize> {
    let mut end = 0;
    for line in bytes.split_inclusive(|byte| *byte == b'\n') {
        end += line.len();
        if let b"\r\n" | b"\n" = line {
            return Some(end);
        }
    }
    None
}

/// Waits for the end of the headers, but not for ever.
pub(super) fn await_head(bytes: &[u8]) -> Progress {
    if bytes.len() > MAX_HEAD { Progress::Lost } else { Progress::Needs(bytes.len() + 1) }
}

fn take(
    seen: Seen,
    protocol: &'static Protocol,
    bytes: &[u8],
    message: std::ops::Range<usize>,
    sink: &mut dyn Sink,
) -> Progress {
    let Some(whole) = bytes.get(message.clone()) else { return Progress::Needs(message.end) };
    sink.message(seen, protocol, whole);
    Progress::Took(message.end)
}

fn read_sip(seen: Seen, bytes: &[u8], sink: &mut dyn Sink) -> Progress {
    // RFC 3261 7.5: line ends between messages are ignored.
    if let [b'\r' | b'\n', ..] = bytes {
        return Progress::Took(1);
    }
    let Some(head) = end_of_head(bytes).and_then(|end| bytes.get(..end)) else {
        return await_head(bytes);
    };
    match sip::message_length(head).filter(|_| is_sip(head)) {
        Some(length) => take(seen, &sip::SIP, bytes, 0..length, sink),
        None => Progress::Lost,
    }
}

fn read_diameter(seen: Seen, bytes: &[u8], sink: &mut dyn Sink) -> Progress {
    match be32(bytes, 0).map(|start| (start >> 24, start as usize & 0xff_ffff)) {
        None => Progress::Needs(4),
        Some((1, length @ 20..)) => take(seen, &diameter::DIAMETER, bytes, 0..length, sink),
        Some(_) => Progress::Lost,
    }
}

fn read_nas(seen: Seen, bytes: &[u8], sink: &mut dyn Sink) -> Progress {
    match be16(bytes, 0).map(usize::from) {
        None => Progress::Needs(2),
        Some(0) => Progress::Lost,
        Some(length) => take(seen, &nas5gs::NAS_5GS, bytes, 2..2 + length, sink),
    }
}
