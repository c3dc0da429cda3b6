//! Bytes to field trees and back, for the protocols of a mobile network.
//!
//! A protocol's folder describes each message once, with [`schema`]. A [`kernel`] walks that description
//! to decode and encode, and node code reads and builds messages through the same statics. Nothing
//! here knows of nodes. This crate is the engine's own part: its API may change in any release.

mod ap;
mod diagnostic;
mod dissect;
pub mod kernel;
mod registry;
mod rrc;
pub mod schema;
mod tree;
mod tunnel_control;

pub mod diameter;
pub mod eap;
pub mod gtpu;
pub mod gtpv2;
pub mod ikev2;
pub mod lterrc;
pub mod nas;
pub mod nas5gs;
pub mod naseps;
pub mod ngap;
pub mod nrrrc;
pub mod pfcp;
pub mod s1ap;
pub mod sbi;
pub mod sip;

pub use diagnostic::{Diagnostic, Fault};
pub use dissect::{Carrier, Layer, dissect};
pub use registry::{PROTOCOLS, protocol};
pub use schema::{Content, Def, Ie, Kind, Protocol};
pub use tree::{
    BitString, Field, Message, PathError, Place, Reads, Search, Typed, Value, hex_text, nearest,
    parse_hex, same_name,
};
