//! Descriptions of messages and IEs: static data that the kernels, the editor and the nodes all read.
//!
//! A protocol module glob-imports this one and describes each IE once, as a `static`. That static is
//! also the typed handle through which node code reads and writes the IE.

mod def;
pub mod forms;
mod ie;
mod member;
mod protocol;

pub use def::{
    Asn1, Def, Group, List, Names, Notation, Number, Octets, Shape, Size, UNDECODED, UNKNOWN,
};
pub use forms::Form;
pub use ie::*;
pub use member::{Condition, Extent, Member, Presence, Tag, many, one, optional};
pub use protocol::{Carries, Content, Kind, Protocol};

/// Declares named code points once, as constants for node code and as `NAMES` for the description.
///
/// ```
/// handover_wire::values! {
///     /// TS 24.501 9.11.3.47.
///     request_type { INITIAL = 1 "initial request", EXISTING = 2 "existing PDU session", _ = 7 "reserved" }
/// }
/// assert_eq!(request_type::NAMES[1], (request_type::EXISTING, "existing PDU session"));
/// ```
#[macro_export]
macro_rules! values {
    ($($(#[$doc:meta])* $module:ident { $($constant:tt = $value:literal $name:literal),* $(,)? })*) => {$(
        $(#[$doc])*
        pub mod $module {
            $(#[doc = $name] pub const $constant: u64 = $value;)*
            pub const NAMES: $crate::schema::Names = &[$(($value, $name)),*];
        }
    )*};
}
