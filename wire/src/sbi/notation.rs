//! The short forms that the OpenAPI's types are described in.

use crate::schema::{Ie, Names, enumerated};

/// A module for each enumeration, with a constant for each value. A value's name is its constant's,
/// unless one is given. The numbers never reach the wire.
macro_rules! enumerations {
    ($($module:ident { $($constant:ident $(= $name:literal)?),* })*) => {$(
        pub mod $module {
            use $crate::sbi::notation::{numbered, position};
            const CONSTANTS: &[&str] = &[$(stringify!($constant)),*];
            $(pub const $constant: u64 = position(CONSTANTS, stringify!($constant));)*
            pub const NAMES: $crate::schema::Names = &numbered([$([$($name,)? stringify!($constant)][0]),*]);
        }
    )*};
}

/// Members of one type: `Type = constructor { HANDLE("name", arguments).refinements, ... }`.
macro_rules! members {
    ($($type:ty = $make:ident { $($handle:ident $arguments:tt $(.$method:ident $with:tt)*),* $(,)? })*) => {$($(
        pub static $handle: Ie<$type> = $make $arguments $(.$method $with)*;
    )*)*};
}

/// Objects: `HANDLE "name", ... : "clause" { required members; optional members }`.
macro_rules! objects {
    (@members { $($required:ident)*; $($optional:ident)* }) => {
        &[$(one(&$required),)* $(optional(&$optional),)*]
    };
    ($($($handle:ident $name:literal),+ : $clause:literal $members:tt)*) => {$($(
        pub static $handle: Ie<Parts> = record($name, objects!(@members $members)).clause($clause);
    )+)*};
}

/// An enumeration that later releases may add to, as nearly all are.
pub(super) const fn open(name: &'static str, names: Names) -> Ie<u64> {
    closed(name, names).extensible()
}

pub(super) const fn closed(name: &'static str, names: Names) -> Ie<u64> {
    enumerated(name, names, names.len() as u64)
}

pub(super) const fn numbered<const N: usize>(names: [&'static str; N]) -> [(u64, &'static str); N] {
    let mut numbered = [(0, ""); N];
    let mut index = 0;
    while index < N {
        numbered[index] = (index as u64, names[index]);
        index += 1;
    }
    numbered
}

pub(super) const fn position(names: &[&str], name: &str) -> u64 {
    let mut index = 0;
    while !names[index].eq_ignore_ascii_case(name) {
        index += 1;
    }
    index as u64
}
