//! Independent decoders for the tests of every crate. A failed comparison panics, as in a test.

pub mod corpus;
pub mod pycrate;
pub mod python;
pub mod tshark;
