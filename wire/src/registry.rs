//! Every protocol that this crate reads.

use crate::schema::Protocol;

pub static PROTOCOLS: &[&Protocol] = &[
    // In the order in which a list shows them.
    &crate::ngap::NGAP,
    &crate::ngap::NGAP_TRANSFER,
    &crate::s1ap::S1AP,
    &crate::s1ap::S1AP_CONTAINER,
    &crate::nrrrc::BCCH_DL_SCH,
    &crate::nrrrc::PCCH,
    &crate::nrrrc::UL_CCCH,
    &crate::nrrrc::DL_CCCH,
    &crate::nrrrc::UL_DCCH,
    &crate::nrrrc::DL_DCCH,
    &crate::nrrrc::CELL_GROUP,
    &crate::nrrrc::NR_CAPABILITY,
    &crate::lterrc::BCCH_DL_SCH,
    &crate::lterrc::PCCH,
    &crate::lterrc::UL_CCCH,
    &crate::lterrc::DL_CCCH,
    &crate::lterrc::UL_DCCH,
    &crate::lterrc::DL_DCCH,
    &crate::lterrc::EUTRA_CAPABILITY,
    &crate::lterrc::SOURCE_TO_TARGET,
    &crate::lterrc::TARGET_TO_SOURCE,
    &crate::nas5gs::NAS_5GS,
    &crate::naseps::NAS_EPS,
    &crate::gtpv2::GTPV2,
    &crate::pfcp::PFCP,
    &crate::diameter::DIAMETER,
    &crate::ikev2::IKEV2,
    &crate::eap::EAP,
    &crate::gtpu::GTPU,
    &crate::gtpu::ip::IP,
    &crate::sbi::SBI,
    &crate::sip::SIP,
];

/// The protocol with this dissector name.
pub fn protocol(dissector: &str) -> Option<&'static Protocol> {
    PROTOCOLS.iter().copied().find(|protocol| protocol.dissector.eq_ignore_ascii_case(dissector))
}
