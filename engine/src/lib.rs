//! Runs 3GPP handover procedures on a simulated network.

pub(crate) mod crypto;
