//! What the application protocols NGAP and S1AP share: their envelope and their ways of building types.

mod diagnostics;
pub(crate) mod envelope;
pub(crate) mod types;

pub use crate::kernel::per::criticality;
pub use diagnostics::*;
pub use envelope::{Header, pdu_type};

crate::values! {
    /// Whether a flow or bearer may take the resources of one with a lower priority.
    pre_emption_capability { SHALL_NOT = 0 "shall-not-trigger-pre-emption", MAY = 1 "may-trigger-pre-emption" }
    /// Whether a flow or bearer may lose its resources to one with a higher priority.
    pre_emption_vulnerability { NOT_PRE_EMPTABLE = 0 "not-pre-emptable", PRE_EMPTABLE = 1 "pre-emptable" }
}
