//! The kernel for ASN.1 in the Packed Encoding Rules (X.691): NGAP and S1AP aligned, RRC unaligned.
//!
//! | ASN.1 | Description |
//! |---|---|
//! | SEQUENCE, CHOICE, SEQUENCE OF | `record`, `choice`, `list(..).size(..)` |
//! | OPTIONAL, DEFAULT | `optional` |
//! | INTEGER, ENUMERATED, BOOLEAN, NULL | `integer`, `enumerated`, `flag`, `empty` |
//! | BIT STRING, OCTET STRING | `bit_string`, `octets`; of fixed size, also `binary` and `hex` |
//! | `...` | `.extensible()` |
//! | the nth addition, a group `[[ ]]` | `.addition(n)` on each of its members |
//! | the nth addition, a lone component or alternative | `one(..).addition(n)` |
//! | a component or alternative left out of the description | `undescribed` |
//!
//! A record's header is read before its own bitmap. Additions, alternatives and protocol IEs that
//! have no description are kept as bytes. Nothing else can be skipped: decoding stops at an
//! `undescribed` member, and only the open type around it, if there is one, lets the rest go on.

mod decode;
mod encode;
mod protocol_ies;
mod read;
mod write;

pub use decode::decode;
pub use encode::encode;
pub use protocol_ies::criticality;

use crate::schema::{Asn1, Def, Group, Member, Size, bytes};

/// What a protocol tells the kernel.
#[derive(Clone, Copy)]
pub struct Rules {
    pub aligned: bool,
    /// The name of each protocol IE that the standard defines, described or not.
    pub ie_name: fn(u32) -> Option<&'static str>,
}

pub const UNALIGNED: Rules = Rules { aligned: false, ie_name: |_| None };

/// Whatever follows a complete message, beyond the zeros that fill its last octet.
static TRAILING: Def = bytes("Trailing bits").into_def();

/// A length with this upper bound or more is written as if it had none.
const UNBOUNDED: usize = 65536;
/// Longer contents are cut into pieces of one to four times this many units.
const FRAGMENT: usize = 16384;

fn in_addition(group: &Group, addition: usize) -> impl Iterator<Item = &'static Member> + Clone {
    group.members.iter().filter(move |member| usize::from(member.addition) == addition)
}

fn width(largest: u128) -> usize {
    (u128::BITS - largest.leading_zeros()) as usize
}

/// The bits in each unit that an octet string's length counts, and the bounds of that length.
fn string_units(def: &Def, size: Size) -> (usize, Size) {
    match def.asn1 {
        Asn1::BitsAsOctets => (1, Size { min: 1, max: size.max.saturating_mul(8) }),
        _ => (8, size),
    }
}

/// In the aligned variant, only a fixed string of up to 16 bits may start inside an octet.
fn starts_on_octet(size: Size, bits: usize) -> bool {
    bits > if size.fixed().is_some() { 16 } else { 0 }
}
