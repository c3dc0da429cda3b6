//! Every protocol that this crate reads.

use crate::schema::Protocol;

pub static PROTOCOLS: &[&Protocol] = &[
    // In the order in which a list shows them.
    &crate::ngap::NGAP,
    &crate::ngap::NGAP_TRANSFER,
    &crate::s1ap::S1AP,
    &crate::s1ap::S1AP_CONTAINER,
    &crate::nas5gs::NAS_5GS,
    &crate::naseps::NAS_EPS,
    &crate::pfcp::PFCP,
    &crate::ikev2::IKEV2,
    &crate::eap::EAP,
    &crate::gtpu::GTPU,
    &crate::sbi::SBI,
];

/// The protocol with this dissector name.
pub fn protocol(dissector: &str) -> Option<&'static Protocol> {
    PROTOCOLS.iter().copied().find(|protocol| protocol.dissector.eq_ignore_ascii_case(dissector))
}
