//! What the two NAS protocols, of 5GS and of EPS, have in common.

pub mod framing;
pub mod message;
pub mod test_mode;
pub mod timer;

pub use message::{MESSAGE_AUTHENTICATION_CODE, SEQUENCE_NUMBER};
