//! What the two NAS protocols, of 5GS and of EPS, have in common.

pub mod capability;
pub mod eps_qos;
pub mod framing;
mod growing;
pub mod message;
pub mod pco;
pub mod test_mode;
pub mod tft;
pub mod timer;

pub use growing::Growing;
pub(crate) use growing::capabilities;
pub(crate) use growing::read_in_order;
pub use message::{MESSAGE_AUTHENTICATION_CODE, SEQUENCE_NUMBER};
