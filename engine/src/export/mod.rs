//! A trace in other programs' formats.

mod ladder;
mod pcapng;

pub use ladder::ladder;
pub use pcapng::{pcapng, tshark_options};
