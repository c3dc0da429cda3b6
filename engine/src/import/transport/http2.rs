//! HTTP/2 (RFC 9113): frames to whole messages, from the preface or from anywhere after it.

use std::collections::BTreeMap;

use super::stream::Progress;
use super::{Header, Http, MAX_MESSAGE, NOT_CAPTURED, Seen, Sink, hpack};
use crate::import::omissions::Reason;

const PREFACE: &[u8] = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
const FRAME_HEADER: usize = 9;
/// The longest frame that needs no SETTINGS to allow it.
const USUAL_MAX_FRAME: usize = 16_384;
const MAX_OPEN_STREAMS: usize = 1024;

const DATA: u8 = 0;
const HEADERS: u8 = 1;
const RST_STREAM: u8 = 3;
const PUSH_PROMISE: u8 = 5;
const CONTINUATION: u8 = 9;

const END_STREAM: u8 = 0x01;
const END_HEADERS: u8 = 0x04;
const PADDED: u8 = 0x08;
const PRIORITY: u8 = 0x20;

#[derive(Clone, Copy)]
struct Frame {
    length: usize,
    kind: u8,
    flags: u8,
    stream: u32,
}

impl Frame {
    fn at(bytes: &[u8]) -> Option<Frame> {
        let &[a, b, c, kind, flags, stream @ ..] = bytes.first_chunk::<FRAME_HEADER>()?;
        let length = u32::from_be_bytes([0, a, b, c]) as usize;
        Some(Frame { length, kind, flags, stream: u32::from_be_bytes(stream) })
    }

    /// Whether its length, flags and stream are what RFC 9113 6 allows for its type.
    fn is_plausible(self) -> bool {
        let is_clients = self.stream % 2 == 1 && self.stream >> 31 == 0;
        let (flags, fits) = match self.kind {
            DATA => (END_STREAM | PADDED, is_clients),
            HEADERS => {
                (END_STREAM | END_HEADERS | PADDED | PRIORITY, is_clients && self.length > 0)
            }
            2 => (0, self.stream != 0 && self.length == 5),
            RST_STREAM => (0, is_clients && self.length == 4),
            4 => (1, self.stream == 0 && self.length.is_multiple_of(6)),
            6 => (1, self.stream == 0 && self.length == 8),
            7 => (0, self.stream == 0 && self.length >= 8),
            8 => (0, self.length == 4),
            CONTINUATION => (END_HEADERS, is_clients),
            _ => (0, false),
        };
        fits && self.flags & !flags == 0 && self.length <= USUAL_MAX_FRAME
    }

    /// What is left without the padding and the fields before a header block.
    fn content(self, payload: &[u8]) -> Option<&[u8]> {
        let unpadded = match payload.split_first() {
            Some((padding, rest)) if self.flags & PADDED != 0 && self.kind != CONTINUATION => {
                rest.get(..rest.len().checked_sub((*padding).into())?)?
            }
            _ => payload,
        };
        match self.kind {
            HEADERS if self.flags & PRIORITY != 0 => unpadded.get(5..),
            PUSH_PROMISE => unpadded.get(4..),
            _ => Some(unpadded),
        }
    }
}

/// Whether the bytes begin with the preface, or with frames as far as they go.
pub(super) fn starts(bytes: &[u8]) -> bool {
    let mut rest = bytes;
    while let Some(frame) = Frame::at(rest) {
        if !frame.is_plausible() {
            return bytes.starts_with(PREFACE);
        }
        match rest.get(FRAME_HEADER + frame.length..) {
            Some(next) => rest = next,
            // One header alone is weak evidence, and that of DATA is mostly zeros.
            None => return rest.len() < bytes.len() || frame.kind == HEADERS,
        }
    }
    rest.len() < bytes.len()
}

/// Where a whole HEADERS frame starts, in a segment that begins in the middle of another frame.
pub(super) fn find_headers(bytes: &[u8]) -> Option<usize> {
    (1..bytes.len()).find(|start| {
        let rest = bytes.get(*start..).unwrap_or_default();
        let is_headers = |frame: Frame| {
            frame.kind == HEADERS
                && frame.flags & END_HEADERS != 0
                && FRAME_HEADER + frame.length <= rest.len()
        };
        // RFC 9113 8.3: a pseudo-header comes first, and most are in HPACK's static table.
        matches!(rest.get(FRAME_HEADER), Some(0x81..=0x8e | 0x41..=0x48 | 0xbe..))
            && Frame::at(rest).is_some_and(is_headers)
            && starts(rest)
    })
}

#[derive(Default)]
pub(super) struct Connection {
    sides: [Side; 2],
    client: Option<usize>,
}

#[derive(Default)]
struct Side {
    table: hpack::Table,
    /// The frame that began a header block, and the block so far.
    block: Option<(Frame, Vec<u8>)>,
    /// By stream: the messages that have not ended, and where each was last seen.
    open: BTreeMap<u32, (Seen, Http)>,
    /// The size of their headers, which may be far more than the capture spent on them.
    held: usize,
}

impl Connection {
    pub fn read(&mut self, side: usize, seen: Seen, bytes: &[u8], sink: &mut dyn Sink) -> Progress {
        if bytes.starts_with(PREFACE) {
            self.client = Some(side);
            return Progress::Took(PREFACE.len());
        }
        let Some(mut frame) = Frame::at(bytes) else { return Progress::Needs(FRAME_HEADER) };
        frame.stream &= 0x7fff_ffff;
        let end = FRAME_HEADER + frame.length;
        let Some(payload) = bytes.get(FRAME_HEADER..end) else { return Progress::Needs(end) };
        let read = match frame.kind {
            DATA => self.data(side, seen, frame, payload, sink),
            HEADERS | PUSH_PROMISE | CONTINUATION => self.headers(side, seen, frame, payload, sink),
            _ => Some(()),
        };
        if frame.kind == RST_STREAM {
            self.sides.iter_mut().for_each(|own| own.deliver(frame.stream, false, sink));
        }
        read.map_or(Progress::Lost, |()| Progress::Took(end))
    }

    fn data(
        &mut self,
        side: usize,
        seen: Seen,
        frame: Frame,
        payload: &[u8],
        sink: &mut dyn Sink,
    ) -> Option<()> {
        let (own, content) = (&mut self.sides[side], frame.content(payload)?);
        let Some((last, message)) = own.open.get_mut(&frame.stream) else {
            sink.omit(seen, Reason::Unframed);
            return Some(());
        };
        *last = seen;
        if message.body.len() + content.len() > MAX_MESSAGE {
            message.is_partial = true;
        } else {
            message.body.extend_from_slice(content);
        }
        if frame.flags & END_STREAM != 0 {
            own.deliver(frame.stream, true, sink);
        }
        Some(())
    }

    fn headers(
        &mut self,
        side: usize,
        seen: Seen,
        frame: Frame,
        payload: &[u8],
        sink: &mut dyn Sink,
    ) -> Option<()> {
        let own = &mut self.sides[side];
        let (first, mut block) = match frame.kind {
            CONTINUATION => own.block.take().filter(|(_, block)| block.len() < MAX_MESSAGE)?,
            _ => (frame, Vec::new()),
        };
        block.extend_from_slice(frame.content(payload)?);
        if frame.flags & END_HEADERS == 0 {
            own.block = Some((first, block));
            return Some(());
        }
        // Even a block that is not shown changes the table.
        let (headers, is_partial) = own.table.decode(&block)?;
        let is_interim = |(name, value): &Header| name == b":status" && value.starts_with(b"1");
        if first.kind == PUSH_PROMISE || headers.first().is_some_and(is_interim) {
            return Some(());
        }
        let is_request = self.is_client(side, &headers);
        let own = &mut self.sides[side];
        while (own.open.len() > MAX_OPEN_STREAMS || own.held > hpack::MAX_DECODED)
            && let Some(oldest) = own.open.keys().next()
        {
            own.deliver(*oldest, false, sink);
        }
        own.held += headers.iter().map(hpack::size).sum::<usize>();
        let new = Http { is_request, stream: first.stream, ..Http::default() };
        let (last, message) = own.open.entry(first.stream).or_insert((seen, new));
        *last = seen;
        message.headers.extend(headers);
        message.is_partial |= is_partial;
        if first.flags & END_STREAM != 0 {
            own.deliver(first.stream, true, sink);
        }
        Some(())
    }

    /// A request always has a scheme, which is in the static table, so it shows even mid-connection.
    fn is_client(&mut self, side: usize, headers: &[Header]) -> bool {
        for (name, _) in headers {
            match name.as_slice() {
                b":method" | b":scheme" | b":path" => self.client = Some(side),
                b":status" => self.client = Some(1 - side),
                _ => {}
            }
        }
        self.client == Some(side)
    }

    /// The side has closed, or some of its bytes are lost, and with them what they did to the table.
    pub fn end(&mut self, side: usize, sink: &mut dyn Sink) {
        let mut own = std::mem::take(&mut self.sides[side]);
        while let Some(stream) = own.open.keys().next() {
            own.deliver(*stream, false, sink);
        }
    }
}

impl Side {
    fn deliver(&mut self, stream: u32, has_ended: bool, sink: &mut dyn Sink) {
        let Some((seen, mut message)) = self.open.remove(&stream) else { return };
        self.held -= message.headers.iter().map(hpack::size).sum::<usize>();
        if message.is_partial {
            fill_in(&mut message);
        }
        let stated = message.header("content-length").and_then(|length| length.parse().ok());
        message.is_partial |= !has_ended && stated != Some(message.body.len());
        sink.http(seen, message);
    }
}

/// Puts in the headers without which the rest could not be read.
fn fill_in(message: &mut Http) {
    let needed: &[&str] =
        if message.is_request { &[":path", ":scheme", ":method"] } else { &[":status"] };
    for name in needed {
        if message.header(name).is_none() {
            message.headers.insert(0, (name.as_bytes().into(), NOT_CAPTURED.into()));
        }
    }
    let first_line = message.body.trim_ascii_start().split(|byte| *byte == b'\r').next();
    let boundary = first_line.and_then(|line| line.strip_prefix(b"--"));
    if let Some(boundary) = boundary.filter(|_| message.header("content-type").is_none()) {
        let media_type = [b"multipart/related; boundary=\"", boundary, b"\""].concat();
        message.headers.push((b"content-type".into(), media_type));
    }
}
