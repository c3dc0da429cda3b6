//! Finding lines. Ranges are in octets.

use std::ops::Range;

use super::{is_token, read};
use crate::schema::{Def, Tag, UNDECODED};
use crate::tree::{BitString, Field, Value};

const BARE_FEED: u8 = 1;
const NO_ENDING: u8 = 2;

pub struct Line {
    /// Without its ending.
    pub text: Range<usize>,
    /// Where the next line starts.
    pub end: usize,
}

/// The line that starts at `start` and ends in CRLF or a bare LF. `None` if it never ends.
pub fn line(bytes: &[u8], start: usize) -> Option<Line> {
    let rest = bytes.get(start..)?;
    let feed = rest.iter().position(|c| *c == b'\n')?;
    let length = feed - usize::from(rest[..feed].ends_with(b"\r"));
    Some(Line { text: start..start + length, end: start + feed + 1 })
}

/// Like [`line`], together with the lines that continue it: those that start with white space.
pub fn folded_line(bytes: &[u8], start: usize) -> Option<Line> {
    let mut last = line(bytes, start)?;
    while !last.text.is_empty() && matches!(bytes.get(last.end), Some(b' ' | b'\t')) {
        last = line(bytes, last.end)?;
    }
    Some(Line { text: start..last.text.end, end: last.end })
}

impl Line {
    /// The name of a header, and where its value lies.
    pub fn header<'a>(&self, bytes: &'a [u8]) -> Option<(&'a str, Range<usize>)> {
        let text = bytes.get(self.text.clone())?;
        let colon = text.iter().position(|c| *c == b':')?;
        let name =
            str::from_utf8(text[..colon].trim_ascii_end()).ok().filter(|name| is_token(name))?;
        let value = text[colon + 1..].trim_ascii_start();
        Some((name, self.text.end - value.len()..self.text.end))
    }

    /// The whole line as a field, whose value is read from `value`.
    pub fn field(&self, def: &'static Def, bytes: &[u8], value: Range<usize>) -> Field {
        let mut field = read(def, bytes, value);
        field.bits = bits(self.text.start..self.end);
        field.tag = self.ending();
        field
    }

    /// `None` for the usual CRLF.
    pub fn ending(&self) -> Option<Tag> {
        let flags = match self.end - self.text.end {
            0 => NO_ENDING,
            1 => BARE_FEED,
            _ => return None,
        };
        Some(Tag { flags, ..Tag::default() })
    }
}

/// How the line that a field was read from ended.
pub fn ending_of(field: &Field) -> &'static [u8] {
    match field.tag.map_or(0, |tag| tag.flags & (NO_ENDING | BARE_FEED)) {
        NO_ENDING => b"",
        BARE_FEED => b"\n",
        _ => b"\r\n",
    }
}

pub fn bits(octets: Range<usize>) -> Range<usize> {
    octets.start * 8..octets.end * 8
}

/// What could not be read, to keep in the tree.
pub fn undecoded(bytes: &[u8], range: Range<usize>) -> Field {
    let rest = BitString::from_octets(bytes.get(range.clone()).unwrap_or_default());
    Field::new(&UNDECODED, Value::Bits(rest)).spanning(bits(range))
}

pub fn find(bytes: &[u8], wanted: &[u8], from: usize) -> Option<usize> {
    let found = bytes
        .get(from..)?
        .windows(wanted.len().max(1))
        .position(|window| window.first() == wanted.first() && window == wanted)?;
    Some(from + found)
}
