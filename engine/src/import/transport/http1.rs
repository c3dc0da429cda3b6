//! HTTP/1.1 (RFC 9112): a body is delimited by its length, by chunks, or by the end of the connection.

use httparse::{EMPTY_HEADER, Request, Response, Status};

use super::stream::{Progress, await_head};
use super::{Http, MAX_MESSAGE, Seen, Sink};

const MAX_HEADERS: usize = 100;

#[derive(Default)]
pub(super) struct Connection {
    /// By side: the message whose body is being read.
    open: [Option<Box<Open>>; 2],
    /// How many requests have begun, and how many of them have a response. They are answered in order.
    asked: u32,
    answered: u32,
}

struct Open {
    message: Http,
    rest: Rest,
    last: Seen,
}

/// What is still to come of a body.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rest {
    Octets(usize),
    ChunkSize,
    Chunk(usize),
    Trailers,
    UntilClose,
}

impl Connection {
    pub fn read(&mut self, side: usize, seen: Seen, bytes: &[u8], sink: &mut dyn Sink) -> Progress {
        let progress = match &mut self.open[side] {
            Some(open) => open.read(seen, bytes),
            None => self.read_head(side, seen, bytes),
        };
        if let Some(open) = self.open[side].take_if(|open| open.rest == Rest::Octets(0)) {
            sink.http(seen, open.message);
        }
        progress
    }

    fn read_head(&mut self, side: usize, seen: Seen, bytes: &[u8]) -> Progress {
        let (length, mut message) = match head(bytes) {
            Ok(Some(head)) => head,
            Ok(None) => return await_head(bytes),
            Err(_) => return Progress::Lost,
        };
        let status = message.header(":status").unwrap_or_default();
        if status.starts_with('1') {
            return Progress::Took(length);
        }
        // RFC 9112 6.3.
        let stated = message.header("content-length").and_then(|text| text.trim().parse().ok());
        let coding = message.header("transfer-encoding").unwrap_or_default();
        let rest = match (status, stated) {
            ("204" | "304", _) => Rest::Octets(0),
            _ if coding.to_ascii_lowercase().contains("chunked") => Rest::ChunkSize,
            (_, Some(length)) => Rest::Octets(length),
            ("", None) => Rest::Octets(0),
            (_, None) => Rest::UntilClose,
        };
        let count = if message.is_request { &mut self.asked } else { &mut self.answered };
        message.stream = count.wrapping_mul(2) & 0x7fff_ffff | 1;
        *count = count.wrapping_add(1);
        // A response whose request was not captured has taken a number.
        self.asked = self.asked.max(self.answered);
        self.open[side] = Some(Box::new(Open { message, rest, last: seen }));
        Progress::Took(length)
    }

    /// The side has closed, or some of its bytes are lost.
    pub fn end(&mut self, side: usize, is_close: bool, sink: &mut dyn Sink) {
        if let Some(mut open) = self.open[side].take() {
            open.message.is_partial |= !is_close || open.rest != Rest::UntilClose;
            sink.http(open.last, open.message);
        }
        if !is_close {
            self.answered = self.answered.max(self.asked.saturating_sub(1));
        }
    }
}

impl Open {
    fn read(&mut self, seen: Seen, bytes: &[u8]) -> Progress {
        self.last = seen;
        let line = || bytes.iter().position(|byte| *byte == b'\n').map(|end| end + 1);
        let (taken, rest) = match self.rest {
            Rest::Octets(count) => {
                let taken = self.keep(bytes, count);
                (taken, Rest::Octets(count - taken))
            }
            Rest::UntilClose => (self.keep(bytes, bytes.len()), Rest::UntilClose),
            Rest::ChunkSize => match httparse::parse_chunk_size(bytes) {
                Ok(Status::Complete((taken, 0))) => (taken, Rest::Trailers),
                Ok(Status::Complete((taken, size))) => {
                    (taken, Rest::Chunk(size.try_into().unwrap_or(usize::MAX)))
                }
                Ok(Status::Partial) => return await_head(bytes),
                Err(_) => return Progress::Lost,
            },
            Rest::Chunk(0) | Rest::Trailers => match (line(), self.rest) {
                (None, _) => return await_head(bytes),
                (Some(taken), Rest::Chunk(_)) => (taken, Rest::ChunkSize),
                (Some(taken @ ..=2), _) => (taken, Rest::Octets(0)),
                (Some(taken), _) => (taken, Rest::Trailers),
            },
            Rest::Chunk(count) => {
                let taken = self.keep(bytes, count);
                (taken, Rest::Chunk(count - taken))
            }
        };
        self.rest = rest;
        Progress::Took(taken)
    }

    fn keep(&mut self, bytes: &[u8], at_most: usize) -> usize {
        let piece = bytes.get(..at_most).unwrap_or(bytes);
        if self.message.body.len() + piece.len() > MAX_MESSAGE {
            self.message.is_partial = true;
        } else {
            self.message.body.extend_from_slice(piece);
        }
        piece.len()
    }
}

/// The length of the first line and the headers, and what they say, once they are whole.
fn head(bytes: &[u8]) -> Result<Option<(usize, Http)>, httparse::Error> {
    let mut fields = [EMPTY_HEADER; MAX_HEADERS];
    let is_request = !bytes.trim_ascii_start().starts_with(b"HTTP/");
    let pseudo = |name: &str, value: &str| (name.as_bytes().to_vec(), value.as_bytes().to_vec());
    let (status, mut headers) = if is_request {
        let mut request = Request::new(&mut fields);
        let status = request.parse(bytes)?;
        let (method, path) = (request.method.unwrap_or_default(), request.path.unwrap_or_default());
        (status, vec![pseudo(":method", method), pseudo(":scheme", "http"), pseudo(":path", path)])
    } else {
        let mut response = Response::new(&mut fields);
        let status = response.parse(bytes)?;
        (status, vec![pseudo(":status", &response.code.unwrap_or(0).to_string())])
    };
    let Status::Complete(length) = status else { return Ok(None) };
    for field in fields.iter().take_while(|field| !field.name.is_empty()) {
        match field.name.to_ascii_lowercase().into_bytes() {
            name if name == b"host" => {
                headers.insert(1, (b":authority".into(), field.value.into()))
            }
            name => headers.push((name, field.value.into())),
        }
    }
    Ok(Some((length, Http { is_version_1: true, is_request, headers, ..Http::default() })))
}
