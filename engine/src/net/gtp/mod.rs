//! What every GTPv2-C node does alike (TS 29.274).

mod answers;
pub(crate) mod n26;
mod tft;
mod values;

pub(crate) use answers::*;
pub(crate) use tft::*;
pub(crate) use values::*;
