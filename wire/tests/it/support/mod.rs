//! What the protocols' tests share: independent decoders, the capture corpus, and made-up messages.

pub mod ap;
pub mod corpus;
pub mod layout;
pub mod pycrate;
pub mod python;
pub mod samples;
pub mod tshark;
