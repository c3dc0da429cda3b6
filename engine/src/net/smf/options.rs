//! Protocol configuration options: what the UE asks of the SMF itself (TS 24.008 10.5.6.3).

use handover_wire::nas::pco::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie};

use super::Session;
use crate::net::plan;
use crate::sim::NodeId;

/// What TS 23.501 Annex J suggests, so that a packet fits every tunnel.
const LINK_MTU: u64 = 1358;

impl Session {
    /// The answer to the UE's options, as the given IE. `None` if there is nothing to say.
    pub fn answer_options(&self, asked: &Field, ie: &'static Ie<Parts>) -> Option<Field> {
        let ipv4 = |request| self.ipv4().is_some() && asked.has(request);
        let ipv6 = |request| self.ipv6().is_some() && asked.has(request);
        let is_ims = self.identity.dnn == "ims";
        // A UE that names a PDU session in EPS may take it to 5GS (TS 23.501 5.15.7.1).
        let slice = (asked.has(&PCO_PDU_SESSION_ID) && !self.leg.kind().is_5gs()).then(|| {
            PCO_S_NSSAI
                .build()
                .with(&PCO_SST, self.identity.sst)
                .maybe(&PCO_SD, self.identity.sd)
                .with(&PCO_S_NSSAI_PLMN, plan::PLMN)
        });
        let options = [
            (is_ims && ipv6(&P_CSCF_IPV6_REQUEST))
                .then(|| P_CSCF_IPV6_ADDRESS.of(plan::P_CSCF_V6.into())),
            (is_ims && ipv4(&P_CSCF_IPV4_REQUEST))
                .then(|| P_CSCF_IPV4_ADDRESS.of(NodeId::Ims.address())),
            (is_ims && asked.has(&IM_CN_SIGNALING_FLAG)).then(|| IM_CN_SIGNALING_FLAG.build()),
            ipv6(&DNS_IPV6_REQUEST).then(|| DNS_IPV6_ADDRESS.of(plan::DNS_V6.into())),
            ipv4(&DNS_IPV4_REQUEST).then(|| DNS_IPV4_ADDRESS.of(plan::DNS_V4.into())),
            ipv4(&IPV4_LINK_MTU_REQUEST).then(|| IPV4_LINK_MTU.of(LINK_MTU)),
            slice,
        ];
        options
            .iter()
            .any(Option::is_some)
            .then(|| ie.build().and_all(options.into_iter().flatten()))
    }
}
