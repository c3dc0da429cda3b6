//! What NR RRC and LTE RRC share: logical channels, a shorthand for their ASN.1, and common IEs.

pub(crate) mod channel;
pub(crate) mod common;
pub(crate) mod shorthand;

/// What a file of descriptions imports.
pub(crate) mod prelude {
    pub(crate) use super::channel::{Channel, channel, standalone};
    pub(crate) use super::common::*;
    pub(crate) use super::shorthand::*;
    pub(crate) use crate::schema::*;
}
