//! Lines and "Name: value" headers, as SIP, SDP and MIME write them. Ranges are in octets.

use std::ops::Range;

use crate::schema::{Def, forms};
use crate::tree::Field;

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

    /// The whole line as a field whose value is the text in `value`.
    pub fn field(&self, def: &'static Def, bytes: &[u8], value: Range<usize>) -> Field {
        Field { bits: bits(self.text.start..self.end), ..text_field(def, bytes, value) }
    }
}

/// What is not UTF-8 stays as bytes.
pub fn text_field(def: &'static Def, bytes: &[u8], range: Range<usize>) -> Field {
    let value = forms::TEXT.decode(bytes.get(range.clone()).unwrap_or_default());
    Field::new(def, value).spanning(bits(range))
}

pub fn bits(octets: Range<usize>) -> Range<usize> {
    octets.start * 8..octets.end * 8
}

/// RFC 3261 25.1.
pub fn is_token(text: &str) -> bool {
    !text.is_empty()
        && text.bytes().all(|c| c.is_ascii_alphanumeric() || b"-.!%*_+`'~".contains(&c))
}

pub fn find(bytes: &[u8], wanted: &[u8], from: usize) -> Option<usize> {
    let found =
        bytes.get(from..)?.windows(wanted.len().max(1)).position(|window| window == wanted)?;
    Some(from + found)
}

/// Splits at each separator that stands outside quotes and angle brackets, and trims the pieces.
pub fn split(value: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped, mut bracketed) = (false, false, false);
    let pieces = value.split(move |c| {
        match c {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            '<' | '>' if !quoted => bracketed = c == '<',
            _ => return c == separator && !quoted && !bracketed,
        }
        false
    });
    pieces.map(str::trim)
}

/// A `;name=value` parameter of a header's value, unquoted. Empty for one that has only a name.
pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    split(value, ';').skip(1).find_map(|parameter| {
        let (key, value) = parameter.split_once('=').unwrap_or((parameter, ""));
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().trim_matches('"'))
    })
}

/// A Content-Type without its parameters, in lower case.
pub fn media_type(content_type: &str) -> String {
    split(content_type, ';').next().unwrap_or_default().to_ascii_lowercase()
}
