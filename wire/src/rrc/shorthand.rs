//! The forms that recur in RRC's ASN.1.
//!
//! An IE that no node reads or sets has no `static` of its own: it is written where it is used.

use crate::schema::{Ie, Names, enumerated};

/// An ENUMERATED from its names, parted by spaces; then the name that a new message starts with.
macro_rules! one_of {
    ($name:literal, $words:expr $(, $initial:literal)?) => {{
        const NAMES: crate::schema::Names =
            &crate::rrc::shorthand::numbered::<{ crate::rrc::shorthand::count($words) }>($words);
        crate::rrc::shorthand::closed($name, NAMES)
            $(.initial(crate::rrc::shorthand::position(NAMES, $initial)))?
    }};
}

/// An optional component that only holds its place in the bitmap.
macro_rules! skip {
    ($name:literal) => {
        optional(&undescribed($name))
    };
}

/// `criticalExtensions`, with the components of the one version that is described. In LTE that
/// version is the first of c1, and the other alternatives of c1 come last.
macro_rules! critical {
    ($version:literal, $members:expr) => {
        one(&choice("criticalExtensions", &[one(&record($version, $members)), one(&FUTURE)]))
    };
    ($version:literal, $members:expr, $($other:literal),+) => {
        one(&choice(
            "criticalExtensions",
            &[
                one(&choice("c1", &[one(&record($version, $members)) $(, one(&undescribed($other)))+])),
                one(&FUTURE),
            ],
        ))
    };
}

/// [`critical`] where c1 has three or seven spare alternatives.
macro_rules! critical_c1 {
    (3, $version:literal, $members:expr) => {
        critical!($version, $members, "spare3", "spare2", "spare1")
    };
    (7, $version:literal, $members:expr) => {
        critical!(
            $version, $members, "spare7", "spare6", "spare5", "spare4", "spare3", "spare2",
            "spare1"
        )
    };
}

/// A `nonCriticalExtension` that is described.
macro_rules! extension {
    ($members:expr) => {
        optional(&record("nonCriticalExtension", $members))
    };
}

pub(crate) use {critical, critical_c1, extension, one_of, skip};

/// An ENUMERATED with all its names before the extension marker, if it has one.
pub(crate) const fn closed(name: &'static str, names: Names) -> Ie<u64> {
    enumerated(name, names, names.len() as u64)
}

/// `ENUMERATED {true}`: it speaks by being present.
pub(crate) const fn indication(name: &'static str) -> Ie<u64> {
    closed(name, &[(0, "true")])
}

/// `ENUMERATED {supported}`.
pub(crate) const fn supported(name: &'static str) -> Ie<u64> {
    closed(name, &[(0, "supported")])
}

/// The first word and what follows its space.
const fn first_word(words: &'static str) -> (&'static str, &'static str) {
    let mut end = 0;
    while end < words.len() && words.as_bytes()[end] != b' ' {
        end += 1;
    }
    let (word, rest) = words.split_at(end);
    (word, rest.trim_ascii_start())
}

pub(crate) const fn count(mut words: &'static str) -> usize {
    let mut count = 0;
    while !words.is_empty() {
        (words, count) = (first_word(words).1, count + 1);
    }
    count
}

pub(crate) const fn numbered<const N: usize>(mut words: &'static str) -> [(u64, &'static str); N] {
    let (mut names, mut index) = ([(0, ""); N], 0);
    while index < N {
        let (word, rest) = first_word(words);
        names[index] = (index as u64, word);
        (words, index) = (rest, index + 1);
    }
    names
}

/// Runs while compiling, so a name that is not there is a compile error.
pub(crate) const fn position(names: Names, name: &str) -> u64 {
    let mut index = 0;
    while !names[index].1.eq_ignore_ascii_case(name) {
        index += 1;
    }
    names[index].0
}
