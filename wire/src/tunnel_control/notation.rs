//! Shorthand that lets a description read like the standard's table or figure.

use crate::schema::{Ie, Member, one};

/// A mandatory IE that may repeat.
pub(crate) const fn several<T>(ie: &'static Ie<T>) -> Member {
    one(ie).repeated()
}

/// Rows of a table of IEs: presence, handle, type and, where it is not 0, `/instance`.
macro_rules! ies {
    ($($presence:ident $ie:ident $type:literal $(/ $instance:literal)?),* $(,)?) => {
        [$($presence(&$ie).tagged(Tag { id: $type, scope: 0 $(+ $instance)?, flags: 0 })),*]
    };
}

/// Handles for flags: each one's name if that is not the handle's own, and what it means.
macro_rules! flags {
    ($($handle:ident $(= $name:literal)? $(: $about:literal)?),* $(,)?) => {$(
        pub static $handle: Ie<bool> = flag([$($name,)? stringify!($handle)][0])$(.about($about))?;
    )*};
}

/// Flags from the top bit down: those that are always there, then those that may follow.
macro_rules! bits {
    ([$($fixed:tt)*] $($later:tt)*) => {
        [$(one($crate::tunnel_control::bit!($fixed)),)* $(optional($crate::tunnel_control::bit!($later))),*]
    };
}

/// A handle, a count of spare bits in brackets, or the name of a flag that needs no handle.
macro_rules! bit {
    ($handle:ident) => {
        &$handle
    };
    (($width:literal)) => {
        &spare($width)
    };
    ($name:literal) => {
        &flag($name)
    };
}

pub(crate) use {bit, bits, flags, ies};
