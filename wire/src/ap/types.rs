//! The forms that the types of both protocols take.

use std::net::IpAddr;

use super::criticality;
pub(crate) use crate::schema::*;
use crate::tree::Value;

/// A container of extensions, none of them described.
pub(crate) static IE_EXTENSIONS: Ie<Parts> = extensions(&[]).undescribed();
pub(crate) static CHOICE_EXTENSIONS: Ie<Parts> =
    record("choice-Extensions", &[]).asn1(Asn1::SingleProtocolIe).undescribed();

pub(crate) const fn extensions(members: &'static [Member]) -> Ie<Parts> {
    record("iE-Extensions", members).asn1(Asn1::ProtocolExtensions)
}

/// An extensible SEQUENCE that ends in iE-Extensions, as nearly all do. Any that are described follow a semicolon.
macro_rules! sequence {
    ($name:literal $(, $member:expr)* ; $($extension:expr),+) => {
        record($name, &[$($member,)* optional(&extensions(&[$($extension),+]))]).extensible()
    };
    ($name:literal $(, $member:expr)* $(,)?) => {
        record($name, &[$($member,)* optional(&IE_EXTENSIONS)]).extensible()
    };
}
pub(crate) use sequence;

pub(crate) const fn list_of<T>(name: &'static str, item: &'static Ie<T>, most: usize) -> Ie<Parts> {
    list(name, one(item)).size(1, most)
}

/// Numbers an enumeration's names from 0.
pub(crate) const fn numbered<const N: usize>(names: [&'static str; N]) -> [(u64, &'static str); N] {
    let mut numbered = [(0, ""); N];
    let mut index = 0;
    while index < N {
        numbered[index] = (index as u64, names[index]);
        index += 1;
    }
    numbered
}

/// An extensible enumeration with all of its names in the root.
pub(crate) const fn open_enum(name: &'static str, names: Names) -> Ie<u64> {
    enumerated(name, names, names.len() as u64).extensible()
}

/// A protocol IE id whose criticality is "reject".
pub(crate) const fn reject(id: u32) -> Tag {
    Tag { id, scope: 0, flags: criticality::REJECT as u8 }
}

pub(crate) const fn ignore(id: u32) -> Tag {
    Tag { id, scope: 0, flags: criticality::IGNORE as u8 }
}

/// A mandatory protocol IE.
pub(crate) const fn must<T>(ie: &'static Ie<T>, tag: Tag) -> Member {
    one(ie).tagged(tag)
}

/// An optional or conditional protocol IE.
pub(crate) const fn may<T>(ie: &'static Ie<T>, tag: Tag) -> Member {
    optional(ie).tagged(tag)
}

/// IPv4 or IPv6. The 160 bits that hold both read as bytes.
pub(crate) const fn transport_address(name: &'static str) -> Ie<IpAddr> {
    octets(name, &forms::ADDRESS).size(4, 20).asn1(Asn1::BitsAsOctets).extensible()
}

pub(crate) const fn node_name(name: &'static str) -> Ie<String> {
    text(name).size(1, 150).extensible()
}

/// The first bit is algorithm 1: the null algorithm has none.
pub(crate) const fn algorithms(name: &'static str) -> Ie<u64> {
    binary(name, 16).extensible()
}

pub(crate) const fn security_key(name: &'static str) -> Ie<Vec<u8>> {
    // A BIT STRING of fixed size is encoded as its octets would be.
    bytes(name).size(32, 32)
}

pub(crate) const fn plmn_identity(name: &'static str) -> Ie<String> {
    octets(name, &PLMN_IN_DIGIT_ORDER).size(3, 3)
}

/// TS 38.413 9.3.3.5: the MCC, then a filler and two MNC digits, or three. NAS puts the third first.
static PLMN_IN_DIGIT_ORDER: Form = Form {
    takes: "MCC-MNC, such as 001-01",
    read: |octets| (forms::PLMN.read)(&reorder_mnc(octets, |[a, b, c]| [c, a, b])?),
    write: |value: &Value| reorder_mnc(&(forms::PLMN.write)(value)?, |[c, a, b]| [a, b, c]),
};

fn reorder_mnc(octets: &[u8], reorder: fn([u8; 3]) -> [u8; 3]) -> Option<Vec<u8>> {
    let &[first, second, third] = octets else { return None };
    let mnc = [second >> 4, third & 0xf, third >> 4];
    let [a, b, c] = if mnc[0] == 0xf { mnc } else { reorder(mnc) };
    Some(vec![first, a << 4 | second & 0xf, c << 4 | b])
}

pub(crate) const PAGING_CYCLES: Names = &numbered(["v32", "v64", "v128", "v256"]);
pub(crate) const WAITS: Names = &numbered(["v1s", "v2s", "v5s", "v10s", "v20s", "v60s"]);
pub(crate) const PAGING_PRIORITIES: Names = &numbered([
    "priolevel1",
    "priolevel2",
    "priolevel3",
    "priolevel4",
    "priolevel5",
    "priolevel6",
    "priolevel7",
    "priolevel8",
]);
