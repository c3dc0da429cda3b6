//! HTTP/2 frames (RFC 9113 4.1, 6.1 and 6.2).

use std::ops::Range;

use super::{HEADERS, STREAM_ID, hpack};
use crate::diagnostic::Diagnostic;

pub(super) const HEADER_OCTETS: usize = 9;
pub(super) const DATA_FRAME: u8 = 0;
pub(super) const HEADERS_FRAME: u8 = 1;

/// What every peer accepts, whatever its settings.
const MAX_PAYLOAD: usize = 16_384;
const MAX_STREAM: u32 = 0x7fff_ffff;
const END_STREAM: u8 = 0x01;
const END_HEADERS: u8 = 0x04;
const PADDED: u8 = 0x08;
const PRIORITY: u8 = 0x20;

pub(super) struct Frame {
    pub frame_type: u8,
    pub flags: u8,
    pub stream: u32,
    pub start: usize,
    /// The header block or the data, without padding, as far as the bytes go.
    pub payload: Range<usize>,
    /// Where its length says that it ends.
    pub end: usize,
}

pub(super) fn frame(bytes: &[u8], start: usize) -> Option<Frame> {
    let (&[a, b, c, frame_type, flags, stream @ ..], rest) =
        bytes.get(start..)?.split_first_chunk::<HEADER_OCTETS>()?;
    let mut first = start + HEADER_OCTETS;
    let end = first + u32::from_be_bytes([0, a, b, c]) as usize;
    let mut last = end;
    if flags & PADDED != 0 {
        first += 1;
        last = end.saturating_sub(usize::from(*rest.first()?));
    }
    if frame_type == HEADERS_FRAME && flags & PRIORITY != 0 {
        first += 5;
    }
    let stream = u32::from_be_bytes(stream) & MAX_STREAM;
    let payload = first..last.min(bytes.len());
    (payload.start <= payload.end).then_some(Frame {
        frame_type,
        flags,
        stream,
        start,
        payload,
        end,
    })
}

/// A message's stream identifier, and whether it is a request.
pub fn peek(bytes: &[u8]) -> Option<(u32, bool)> {
    let frame = frame(bytes, 0).filter(|frame| frame.frame_type == HEADERS_FRAME)?;
    let block = bytes.get(..frame.payload.end)?;
    let mut at = frame.payload.start;
    loop {
        let header = hpack::read(block, at).ok()?;
        match header.name {
            b":status" => return Some((frame.stream, false)),
            b":method" | b":path" => return Some((frame.stream, true)),
            _ => at = header.octets.end,
        }
    }
}

/// The bytes of a message with these headers, pseudo-headers first, and this body.
pub fn assemble(
    stream: u32,
    headers: &[(impl AsRef<[u8]>, impl AsRef<[u8]>)],
    body: &[u8],
) -> Result<Vec<u8>, Diagnostic> {
    let mut block = Vec::with_capacity(256);
    for (name, value) in headers {
        hpack::write(name.as_ref(), value.as_ref(), &mut block);
    }
    if block.len() > MAX_PAYLOAD {
        let cause = format!("the headers take {} octets; the limit is {MAX_PAYLOAD}", block.len());
        return Err(Diagnostic::unencodable(&HEADERS.def, cause));
    }
    if stream > MAX_STREAM {
        return Err(Diagnostic::unencodable(&STREAM_ID.def, "it does not fit in 31 bits"));
    }
    let frames = 1 + body.len().div_ceil(MAX_PAYLOAD);
    let mut bytes = Vec::with_capacity(frames * HEADER_OCTETS + block.len() + body.len());
    let mut write = |frame_type: u8, flags: u8, is_last: bool, payload: &[u8]| {
        bytes.extend(&(payload.len() as u32).to_be_bytes()[1..]);
        bytes.extend([frame_type, if is_last { flags | END_STREAM } else { flags }]);
        bytes.extend(stream.to_be_bytes());
        bytes.extend(payload);
    };
    write(HEADERS_FRAME, END_HEADERS, body.is_empty(), &block);
    let mut chunks = body.chunks(MAX_PAYLOAD).peekable();
    while let Some(chunk) = chunks.next() {
        write(DATA_FRAME, 0, chunks.peek().is_none(), chunk);
    }
    Ok(bytes)
}
