//! Nudm_SDM: the subscription as the AMF and the SMF read it (TS 29.503 5.2.2).

use handover_wire::sbi::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message};

use super::hss::Gateway;
use super::{Answer, Operation, Refusal, Udm};
use crate::net::plan::{self, DataNetwork};
use crate::net::service;
use crate::sim::{Context, NodeId};

pub(super) static OPERATIONS: [Operation; 6] = [
    (&GET_AM_DATA_REQUEST, |_, _, _| Ok(access_and_mobility_data())),
    (&GET_SMF_SELECT_DATA_REQUEST, |udm, _, _| Ok(udm.smf_selection_data())),
    (&GET_UE_CONTEXT_IN_SMF_DATA_REQUEST, |udm, _, _| Ok(udm.context_in_smf_data())),
    (&GET_SM_DATA_REQUEST, |udm, _, request| udm.session_management_data(request)),
    (&SDM_SUBSCRIBE_REQUEST, Udm::subscribe),
    (&SDM_UNSUBSCRIBE_REQUEST, |udm, _, request| udm.unsubscribe(request)),
];

impl Udm {
    fn smf_selection_data(&self) -> Message {
        let infos = self.networks.iter().enumerate().map(|(index, network)| {
            DNN_INFO
                .build()
                .with(&DNN, network.name)
                .maybe(&DEFAULT_DNN_INDICATOR, (index == 0).then_some(true))
                .with(&IWK_EPS_IND, true)
        });
        let slice = SNSSAI_INFO.build().labelled(plan::SST.to_string()).and_all(infos);
        GET_SMF_SELECT_DATA_RESPONSE.build().and_all((!self.networks.is_empty()).then_some(slice))
    }

    fn context_in_smf_data(&self) -> Message {
        let sessions = self.smfs.iter().map(|(id, smf)| {
            PDU_SESSION
                .build()
                .labelled(id.to_string())
                .with(&DNN, smf.dnn)
                .with(&SMF_INSTANCE_ID, &smf.instance)
                .and(plmn_id(&PLMN_ID, plan::PLMN))
                .and(slice(&SINGLE_NSSAI))
        });
        let gateways = self.networks.iter().filter_map(|network| {
            let (Gateway::Fqdn(fqdn), _) = self.gateway(network)? else { return None };
            let via_epdg = self.smfs.values().any(|smf| smf.dnn == network.name && smf.is_via_epdg);
            let info = PGW_INFO.build().with(&DNN, network.name).with(&PGW_FQDN, &fqdn);
            Some(info.maybe(&EPDG_IND, via_epdg.then_some(true)))
        });
        GET_UE_CONTEXT_IN_SMF_DATA_RESPONSE.build().and_all(sessions).and_all(gateways)
    }

    /// TS 29.503 5.2.2.2.5: the query narrows the answer to a slice and a DNN.
    fn session_management_data(&self, request: &Message) -> Answer {
        let absent = |what: String| {
            let why = format!("The subscription has no {what}.");
            Refusal::new(status::NOT_FOUND, "DATA_NOT_FOUND", "TS 29.503 5.2.2.2.5", why)
        };
        if let Some(slice) = query(request, "single-nssai").filter(|slice| !is_subscribed(slice)) {
            return Err(absent(format!("slice {slice}")));
        }
        let networks = match query(request, "dnn") {
            Some(dnn) => vec![self.network(&dnn).ok_or_else(|| absent(format!("DNN \"{dnn}\"")))?],
            None => self.networks.clone(),
        };
        let data = SM_DATA.build().and(slice(&SINGLE_NSSAI));
        Ok(GET_SM_DATA_RESPONSE.build().and(data.and_all(networks.into_iter().map(configuration))))
    }

    /// TS 29.503 5.2.2.3.2.
    fn subscribe(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let id = format!("{:08x}", ctx.allocate());
        let path = format!("/nudm-sdm/v2/{}/sdm-subscriptions/{id}", plan::SUPI);
        let response = SDM_SUBSCRIBE_RESPONSE
            .build()
            .with(&LOCATION, &service::uri(NodeId::Udm, &path))
            .and_all(request.find(&SDM_SUBSCRIPTION).cloned())
            .with(&SUBSCRIPTION_ID, &id);
        self.sdm_subscriptions.push(id);
        Ok(response)
    }

    /// TS 29.503 5.2.2.4.
    fn unsubscribe(&mut self, request: &Message) -> Answer {
        let id = path_parameters(request).pop().unwrap_or_default();
        if !self.sdm_subscriptions.contains(&id) {
            let why = format!("There is no subscription \"{id}\".");
            let cause = "SUBSCRIPTION_NOT_FOUND";
            return Err(Refusal::new(status::NOT_FOUND, cause, "TS 29.503 5.2.2.4", why));
        }
        self.sdm_subscriptions.retain(|own| *own != id);
        Ok(SDM_UNSUBSCRIBE_RESPONSE.build())
    }
}

fn access_and_mobility_data() -> Message {
    GET_AM_DATA_RESPONSE
        .build()
        .and(GPSI.of(&format!("msisdn-{}", plan::MSISDN)))
        .and(ambr(&SUBSCRIBED_UE_AMBR, plan::UE_AMBR_KBPS))
        .and(NSSAI.build().and(DEFAULT_SINGLE_NSSAIS.build().and(slice(&SNSSAI))))
}

fn configuration(network: &DataNetwork) -> Field {
    use pdu_session_type::{IPV4, IPV4V6, IPV6};
    let types = PDU_SESSION_TYPES
        .build()
        .with(&DEFAULT_SESSION_TYPE, IPV4V6)
        .and_all([IPV4, IPV6].map(|allowed| PDU_SESSION_TYPE.of(allowed)));
    let qos = QOS_PROFILE
        .build()
        .with(&FIVE_QI, network.default_5qi)
        .with(&PRIORITY_LEVEL, network.arp_priority)
        .with(&PREEMPT_CAP, preempt_cap::NOT_PREEMPT)
        .with(&PREEMPT_VULN, preempt_vuln::PREEMPTABLE);
    DNN_CONFIGURATION
        .build()
        .labelled(network.name)
        .and(types)
        .with(&DEFAULT_SSC_MODE, ssc_mode::SSC_MODE_1)
        .with(&IWK_EPS_IND, true)
        .and(qos)
        .and(ambr(&SESSION_AMBR, network.ambr_kbps))
}

fn ambr(ie: &'static Ie<Parts>, kbps: u64) -> Field {
    ie.build().with(&UPLINK, kbps * 1000).with(&DOWNLINK, kbps * 1000)
}

fn slice(ie: &'static Ie<Parts>) -> Field {
    ie.build().with(&SST, plan::SST)
}

/// A query gives an S-NSSAI as JSON.
fn is_subscribed(slice: &str) -> bool {
    let compact: String = slice.split_whitespace().collect();
    compact == format!("{{\"sst\":{}}}", plan::SST)
}
