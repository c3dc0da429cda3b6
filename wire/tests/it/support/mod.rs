//! What the protocols' tests share: independent decoders, the capture corpus, and made-up messages.

pub mod ap;
pub mod layout;
pub mod samples;

pub use handover_oracle::{corpus, pycrate, python, tshark};
