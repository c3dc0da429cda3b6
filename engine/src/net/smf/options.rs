//! Protocol configuration options: what the UE asks of the SMF itself (TS 24.008 10.5.6.3).

use handover_wire::nas::pco::*;
use handover_wire::nas::tft::TftFilter;
use handover_wire::{Field, kernel};

use super::qos::{DEFAULT_QFI, Flow};
use super::{Session, n1};
use crate::net::plan;
use crate::sim::NodeId;

/// What TS 23.501 Annex J suggests, so that a packet fits every tunnel.
const LINK_MTU: u64 = 1358;

/// What a PCO holds after its type and length (TS 24.008 10.5.6.3).
const MAX_OCTETS: usize = 251;

impl Session {
    /// The QoS that a bearer with these filters would have in 5GS, as far as the UE has not been told
    /// of it (TS 23.502 4.11.1.1). `None` if there is nothing to say, or more than a PCO holds.
    pub fn mapped_qos(&mut self, flow: &Flow, filters: &[TftFilter]) -> Option<Field> {
        let ie = self.leg.mapped_qos_in?;
        let rules = n1::qos_rules(flow, |rule| rule.filters.iter().all(|f| filters.contains(f)));
        let descriptions = vec![n1::description(flow, None)];
        let ambr = (flow.qfi == DEFAULT_QFI && self.leg.ambr != self.ambr).then_some(self.ambr);
        let bearer = self.leg.bearer_mut(flow.qfi);
        let [old_rules, old_descriptions] = bearer.mapped.clone();
        let lists = [
            PCO_QOS_RULES.build().and_all(n1::rule_changes([old_rules, rules.clone()])),
            PCO_QOS_FLOW_DESCRIPTIONS
                .build()
                .and_all(n1::description_changes([old_descriptions, descriptions.clone()])),
        ];
        let lists = lists.into_iter().filter(|list| !list.children.is_empty());
        let options: Vec<Field> = lists.chain(ambr.map(n1::session_ambr)).collect();
        let options = (!options.is_empty()).then(|| ie.build().and_all(options))?;
        kernel::tlv::contents(&options).ok().filter(|bits| bits.octets.len() <= MAX_OCTETS)?;
        bearer.mapped = [rules, descriptions];
        Some(options)
    }

    /// Adds the answers to the UE's options to a PCO of any kind. `None` if there are none.
    pub fn answer_options(&self, asked: &Field, pco: Field) -> Option<Field> {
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
        options.iter().any(Option::is_some).then(|| pco.and_all(options.into_iter().flatten()))
    }
}
