//! JSON (RFC 8259), with the conventions of the 3GPP OpenAPI (TS 29.571).
//!
//! | Description | JSON |
//! |---|---|
//! | `record`, `map` | an object; a map's keys are its items' labels |
//! | `list` | an array |
//! | `integer`, `flag` | a number, a boolean |
//! | `enumerated` | its name; one that is not described stays as text |
//! | `text`, an address | a string |
//! | `hex`, `bytes` | a string of hex digits |
//! | [`base64`], [`bit_rate`] | a string |
//!
//! A member that is unknown, null or of the wrong type stays in the tree as one of the plain values
//! below, labelled with its key. White space and the spelling of values are not kept.

mod describe;
mod encode;
mod parse;

pub use describe::decode;
pub use encode::encode;

use crate::schema::*;

pub static OBJECT: Ie<Parts> = record("object", &[]);
pub static ARRAY: Ie<Parts> = list("array", one(&STRING));
pub static STRING: Ie<String> = text("string");
/// As it was written, so that no digit is lost.
pub static NUMBER: Ie<String> = text("number");
pub static BOOLEAN: Ie<bool> = flag("boolean");
pub static NULL: Ie<()> = empty("null");

static BASE64: Form = Form { takes: "bytes such as 0x0a0b", read: |_| None, write: |_| None };
const BIT_RATE_UNIT: &str = "bit/s";
/// TS 29.571, BitRate: each is a thousand times the one before.
const BIT_RATE_SUFFIXES: [&str; 5] = ["bps", "Kbps", "Mbps", "Gbps", "Tbps"];

/// Octets written in base64.
pub const fn base64(name: &'static str) -> Ie<Vec<u8>> {
    octets(name, &BASE64)
}

/// Bits a second, written like "50 Mbps".
pub const fn bit_rate(name: &'static str) -> Ie<u64> {
    integer(name, 0, u64::MAX).unit(BIT_RATE_UNIT)
}

fn has_form(octets: &Octets, form: &'static Form) -> bool {
    std::ptr::eq(octets.form, form)
}
