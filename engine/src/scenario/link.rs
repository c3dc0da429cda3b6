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

const SUM_DIGITS: usize = 8;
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

    /// Reads a whole address, or just the value of its `s`.
    pub fn from_link(link: &str) -> Result<Scenario, Error> {
        if link.len() > 2 * MAX_BYTES {
            return Err(too_big("the link is too long"));
        }
        // Mail wraps a long line, and a sentence leaves its punctuation at the end.
        let link: String = parameter(link).unwrap_or(link).split_whitespace().collect();
        let mut parts = link.trim_end_matches(['.', ',', ';', ')', '>']).splitn(3, '.');
        match parts.next().unwrap_or_default() {
            "" => return Err(cut()),
            format => match format.parse().map_err(|_| damaged())? {
                FORMAT => {}
                other => return Err(unknown_format(other)),
            },
        }
        let (body, given) = parts.next().zip(parts.next()).ok_or_else(cut)?;
        if given != sum(body) {
            return Err(if given.len() < SUM_DIGITS { cut() } else { damaged() });
        }
        let deflated = URL_SAFE_NO_PAD.decode(body).map_err(|_| damaged())?;
        let json =
            decompress_to_vec_with_limit(&deflated, MAX_BYTES).map_err(|error| {
                match error.status {
                    TINFLStatus::HasMoreOutput => too_big("the link inflates past the limit"),
                    _ => damaged(),
                }
            })?;
        // Nobody sees the JSON inside a link, so a position in it would not help.
        Stored::read(&json).map_err(|error| Error { position: None, ..error })?.into_scenario()
    }
}

/// The fragment's wins over the query's.
fn parameter(address: &str) -> Option<&str> {
    address.split(['?', '#', '&']).skip(1).filter_map(|pair| pair.strip_prefix("s=")).last()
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
