//! Nudm_UECM: which AMFs and SMFs serve the UE (TS 29.503 5.3.2).

use handover_wire::sbi::*;
use handover_wire::{Field, Message};

use super::{Answer, Operation, Refusal, Udm};
use crate::net::{plan, service};
use crate::sim::{Context, NodeId};
use crate::trace::Table;

pub(super) const THREE_GPP: &str = "amf-3gpp-access";
const NON_3GPP: &str = "amf-non-3gpp-access";

pub(super) static OPERATIONS: [Operation; 6] = [
    (&AMF_3GPP_REGISTRATION_REQUEST, |udm, _, request| udm.register_amf(THREE_GPP, request)),
    (&AMF_NON_3GPP_REGISTRATION_REQUEST, |udm, _, request| udm.register_amf(NON_3GPP, request)),
    (&AMF_3GPP_DEREGISTRATION_REQUEST, |udm, _, request| udm.update_amf(THREE_GPP, request)),
    (&AMF_NON_3GPP_DEREGISTRATION_REQUEST, |udm, _, request| udm.update_amf(NON_3GPP, request)),
    (&SMF_REGISTRATION_REQUEST, Udm::register_smf),
    (&SMF_DEREGISTRATION_REQUEST, Udm::deregister_smf),
];

pub(super) struct AmfRegistration {
    guami: String,
    pub callback: String,
    is_purged: bool,
}

pub(super) struct SmfRegistration {
    pub instance: String,
    pub dnn: &'static str,
    pub pgw_fqdn: Option<String>,
    pub is_via_epdg: bool,
}

impl AmfRegistration {
    pub fn row(&self, resource: &str) -> [String; 3] {
        let state = if self.is_purged { "purged" } else { "registered" };
        [resource.to_owned(), format!("GUAMI {}", self.guami), state.to_owned()]
    }
}

impl SmfRegistration {
    pub fn row(&self, id: u64) -> [String; 4] {
        [id.to_string(), self.dnn.to_owned(), self.instance.clone(), Table::cell(&self.pgw_fqdn)]
    }
}

impl Udm {
    /// TS 29.503 5.3.2.2.2, 5.3.2.2.3.
    fn register_amf(&mut self, resource: &'static str, request: &Message) -> Answer {
        refuse_roaming(request.find(&GUAMI), "TS 29.503 5.3.2.2")?;
        let registration = AmfRegistration {
            guami: guami(request),
            callback: request.get(&DEREG_CALLBACK_URI).unwrap_or_default(),
            is_purged: false,
        };
        Ok(stored(request, self.amfs.insert(resource, registration).is_none()))
    }

    /// TS 29.503 5.3.2.4.2, 5.3.2.4.3.
    fn update_amf(&mut self, resource: &'static str, request: &Message) -> Answer {
        let clause = "TS 29.503 5.3.2.4";
        let Some(amf) = self.amfs.get_mut(resource) else {
            let why = format!("The UE has no {resource} registration.");
            return Err(Refusal::new(status::NOT_FOUND, "CONTEXT_NOT_FOUND", clause, why));
        };
        if amf.guami != guami(request) {
            let why = format!("The registered AMF is {}, not {}.", amf.guami, guami(request));
            return Err(Refusal::new(status::FORBIDDEN, "INVALID_GUAMI", clause, why));
        }
        amf.is_purged = request.get(&PURGE_FLAG).unwrap_or(amf.is_purged);
        Ok(response(request))
    }

    /// TS 29.503 5.3.2.2.4.
    fn register_smf(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let clause = "TS 29.503 5.3.2.2.4";
        let id = request.get(&PDU_SESSION_ID).unwrap_or_default();
        if session_id(request) != Some(id) {
            let why = format!("The body is about PDU session {id}, and the path is not.");
            let refusal = Refusal::new(status::BAD_REQUEST, "MANDATORY_IE_INCORRECT", clause, why);
            return Err(refusal.about("/pduSessionId"));
        }
        refuse_roaming(request.find(&PLMN_ID), clause)?;
        let dnn = request.get(&DNN).unwrap_or_default();
        let in_slice = request.get(&SST) == Some(plan::SST) && !request.has(&SD);
        let Some(network) = self.network(&dnn).filter(|_| in_slice) else {
            let why = format!("The subscription has no DNN \"{dnn}\" in this slice.");
            return Err(Refusal::new(status::FORBIDDEN, "DNN_NOT_ALLOWED", clause, why));
        };
        let registration = SmfRegistration {
            instance: request.get(&SMF_INSTANCE_ID).unwrap_or_default(),
            dnn: network.name,
            pgw_fqdn: request.get(&PGW_FQDN),
            is_via_epdg: request.is_set(&EPDG_IND),
        };
        if let Some(fqdn) = &registration.pgw_fqdn {
            let why = format!("From here on the HSS names {fqdn} as the PGW of APN \"{dnn}\".");
            ctx.because("TS 23.632 5.3.4", why);
        }
        Ok(stored(request, self.smfs.insert(id, registration).is_none()))
    }

    /// TS 29.503 5.3.2.4.4.
    fn deregister_smf(&mut self, _: &mut Context<Self>, request: &Message) -> Answer {
        if session_id(request).and_then(|id| self.smfs.remove(&id)).is_none() {
            let why = "No SMF is registered for this PDU session ID.".to_owned();
            let clause = "TS 29.503 5.3.2.4.4";
            return Err(Refusal::new(status::NOT_FOUND, "CONTEXT_NOT_FOUND", clause, why));
        }
        Ok(response(request))
    }
}

fn session_id(request: &Message) -> Option<u64> {
    path_parameters(request).get(1)?.parse().ok()
}

fn guami(request: &Message) -> String {
    let plmn = request.find(&GUAMI).and_then(plmn_of).unwrap_or_default();
    format!("{plmn} {:06x}", request.get(&AMF_ID).unwrap_or_default())
}

fn refuse_roaming(serving: Option<&Field>, clause: &'static str) -> Result<(), Refusal> {
    let Some(plmn) = serving.and_then(plmn_of).filter(|plmn| plmn != plan::PLMN) else {
        return Ok(());
    };
    let why = format!("The subscription does not allow roaming in PLMN {plmn}.");
    Err(Refusal::new(status::FORBIDDEN, "ROAMING_NOT_ALLOWED", clause, why))
}

fn response(request: &Message) -> Message {
    response_to(request.kind).unwrap_or(&OTHER_RESPONSE).build()
}

/// The answer to a PUT: the resource as it was given, and its URI if it is new.
fn stored(request: &Message, is_new: bool) -> Message {
    let uri = service::uri(NodeId::Udm, &request.get(&PATH).unwrap_or_default());
    let response = response(request);
    let body = request.children.iter().skip(1).find(|body| response.def.member(body.def).is_some());
    response
        .and_all(body.cloned())
        .with(&STATUS, if is_new { status::CREATED } else { status::OK })
        .maybe(&LOCATION, is_new.then_some(&uri))
}
