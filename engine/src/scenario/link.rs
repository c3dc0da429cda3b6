//! A scenario as the `s` of a link: `FORMAT.BODY.SUM`.
//!
//! The body is the JSON, deflated, in base64url. The sum is the body's CRC-32 in hexadecimal. It
//! comes last, so that a cut takes it first, and so that a link never ends in punctuation, which
//! chat programs leave out.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use crc::{CRC_32_ISO_HDLC, Crc};
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use super::file::Stored;
use super::{FORMAT, MAX_BYTES, Scenario, too_big, unknown_format};
use crate::error::Error;
use crate::flow::Flow;
use crate::text::typography::{is_dash, plain_dashes, plain_spaces};

const SUM_DIGITS: usize = 8;
/// A mail filter puts an address inside its own, and a forwarded mail may have met two.
const MAX_WRAPPINGS: usize = 3;
const BEST_COMPRESSION: u8 = 9;

impl Scenario {
    /// What goes after `#s=` or `?s=`. It needs no percent-encoding.
    pub fn to_link(&self) -> String {
        let json = serde_json::to_vec(&Stored::of(self)).unwrap_or_default();
        let body = URL_SAFE_NO_PAD.encode(compress_to_vec(&json, BEST_COMPRESSION));
        format!("{FORMAT}.{body}.{}", sum(&body))
    }

    /// Whether this is an address with a scenario in it, even a broken one.
    pub fn is_link(text: &str) -> bool {
        parameter(text).is_some()
    }

    /// Reads a whole address, also with the text of a mail around it, or just the value of its `s`.
    pub fn from_link(link: &str) -> Result<Scenario, Error> {
        Stored::in_link(link)?.into_scenario()
    }

    /// As [`Scenario::from_link`], for a program that has only this built-in flow at hand. `None` if
    /// the link is at fault, is to another flow, or has comments.
    pub fn from_link_to(flow: Flow, link: &str) -> Option<Scenario> {
        Stored::in_link(link).ok().filter(|stored| stored.only_changes(&flow))?.on(flow).ok()
    }
}

impl Stored {
    fn in_link(link: &str) -> Result<Stored, Error> {
        if link.len() > 2 * MAX_BYTES {
            return Err(too_big("the link is too long"));
        }
        let link = parameter(link).unwrap_or_else(|| unwrapped(link));
        let link =
            percent_decoded(&link).replace(|c: char| c.is_whitespace() || ">=".contains(c), "");
        let mut parts = link.trim_start_matches(|c: char| !c.is_alphanumeric()).splitn(3, '.');
        match parts.next().unwrap_or_default() {
            "" => return Err(cut()),
            format => match format.parse().map_err(|_| damaged())? {
                FORMAT => {}
                other => return Err(unknown_format(other)),
            },
        }
        let (body, given) = parts.next().zip(parts.next()).ok_or_else(cut)?;
        // The sum has a fixed length, so whatever follows it belongs to the mail.
        let given: String =
            given.chars().take_while(char::is_ascii_alphanumeric).take(SUM_DIGITS).collect();
        let Some(body) = spellings(body).into_iter().find(|body| sum(body) == given) else {
            return Err(if given.len() < SUM_DIGITS { cut() } else { damaged() });
        };
        let deflated = URL_SAFE_NO_PAD.decode(body).map_err(|_| damaged())?;
        let json =
            decompress_to_vec_with_limit(&deflated, MAX_BYTES).map_err(|error| {
                match error.status {
                    TINFLStatus::HasMoreOutput => too_big("the link inflates past the limit"),
                    _ => damaged(),
                }
            })?;
        // Nobody sees the JSON inside a link, so a position in it would not help.
        Stored::read(&json).map_err(|error| Error { position: None, ..error })
    }
}

/// The fragment's wins over the query's. One that starts with a format wins over another site's `s`.
fn parameter(text: &str) -> Option<String> {
    let mut address = unwrapped(text);
    let mut broken = None;
    for wrappings in 0..MAX_WRAPPINGS {
        let pairs = address.split(['?', '#', '&']).skip(1);
        let values = pairs.filter_map(|pair| pair.trim_start_matches("amp;").strip_prefix("s="));
        // Quoted-printable spells the sign "=3D".
        let values: Vec<&str> =
            values.map(|value| value.trim_start_matches('=').trim_start_matches("3D")).collect();
        let has_format = |value: &&str| {
            value.split_once('.').is_some_and(|(format, _)| format.parse::<u32>().is_ok())
        };
        if let Some(value) = values.iter().copied().rfind(has_format) {
            return Some(value.to_owned());
        }
        if wrappings == 0 {
            broken = values.last().map(|value| (*value).to_owned());
        }
        address = percent_decoded(&address);
    }
    broken
}

/// Mail breaks a long line, ends the pieces with "=" in quoted-printable, and starts them with ">"
/// in a reply.
fn unwrapped(text: &str) -> String {
    let text = plain_spaces(text);
    let lines = text.lines().map(|line| {
        let line = line.trim_start_matches(['>', ' ']).trim_end();
        line.strip_suffix('=').filter(|rest| !rest.ends_with('s')).unwrap_or(line)
    });
    lines.flat_map(str::split_whitespace).collect()
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let code = piece.split_at_checked(2);
        let code = code.and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest)));
        let (byte, rest) = code.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend(rest.as_bytes());
    }
    plain_spaces(&String::from_utf8_lossy(&bytes))
}

/// What the body may have been before Word made a dash of one hyphen or of two. The sum decides.
fn spellings(body: &str) -> [String; 3] {
    let is_typeset = |c: char| c != '-' && is_dash(c);
    [plain_dashes(body), plain_dashes(&body.replace('—', "--")), body.replace(is_typeset, "--")]
}

fn sum(body: &str) -> String {
    format!("{:0SUM_DIGITS$x}", Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(body.as_bytes()))
}

fn cut() -> Error {
    Error::new("the link is cut short").hint("copy all of it, or ask for the scenario as a file")
}

fn damaged() -> Error {
    Error::new("the link is damaged").hint("copy it again, or ask for the scenario as a file")
}
