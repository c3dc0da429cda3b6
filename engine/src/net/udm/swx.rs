//! The HSS towards the AAA server (TS 29.273 8.1.2).

use handover_wire::diameter::server_assignment_type as assignment;
use handover_wire::diameter::*;
use handover_wire::{Field, Message};

use super::Udm;
use super::hss::{Avps, MAX_VECTORS, Rejection, ambr, origin};
use crate::net::plan;
use crate::sim::Context;

const SCHEME: &str = "EAP-AKA";
/// A vector for EAP-AKA has its separation bit clear (TS 33.402).
const AMF_NOT_SEPARATED: [u8; 2] = [0, 0];

pub(super) struct Aaa {
    host: String,
    is_registered: bool,
}

impl Aaa {
    pub fn row(&self) -> [String; 3] {
        let state = if self.is_registered { "REGISTERED" } else { "NOT_REGISTERED" };
        ["AAA server".to_owned(), self.host.clone(), state.to_owned()]
    }
}

impl Udm {
    /// TS 29.273 8.1.2.1.2.
    pub(super) fn eap_vectors(&mut self, ctx: &mut Context<Self>, request: &Message) -> Avps {
        if self.networks.is_empty() {
            let why = "The subscriber has no APN configuration.".to_owned();
            let code = experimental_result::USER_NO_NON_3GPP_SUBSCRIPTION;
            return Err(Rejection::three_gpp(code, why));
        }
        if let Some(visited) = request.get(&VISITED_NETWORK_IDENTIFIER).filter(|id| !is_home(id)) {
            let why = format!("The subscription does not allow roaming in \"{visited}\".");
            return Err(Rejection::three_gpp(experimental_result::ROAMING_NOT_ALLOWED, why));
        }
        if !matches!(request.get(&RAT_TYPE), None | Some(rat_type::WLAN | rat_type::VIRTUAL)) {
            let why =
                "Of the non-3GPP RAT types, the subscription has WLAN and VIRTUAL.".to_owned();
            return Err(Rejection::three_gpp(experimental_result::RAT_TYPE_NOT_ALLOWED, why));
        }
        self.refuse_other_server(request)?;
        let scheme = request.get(&SIP_AUTHENTICATION_SCHEME).unwrap_or_default();
        if scheme != SCHEME {
            let why = format!("The HSS makes vectors for {SCHEME}, not for \"{scheme}\".");
            return Err(Rejection::base(result_code::UNABLE_TO_COMPLY, why));
        }
        if let Some(rand_and_auts) = request.get(&SIP_AUTHORIZATION) {
            self.resynchronise(ctx, &rand_and_auts);
        }
        self.aaa.get_or_insert(Aaa { host: origin(request), is_registered: false });
        let count = request.get(&SIP_NUMBER_AUTH_ITEMS).unwrap_or(1).clamp(1, MAX_VECTORS);
        let items = (1..=count).map(|item| {
            let vector = self.vector(ctx, AMF_NOT_SEPARATED);
            SIP_AUTH_DATA_ITEM
                .build()
                .maybe(&SIP_ITEM_NUMBER, (count > 1).then_some(item))
                .with(&SIP_AUTHENTICATION_SCHEME, SCHEME)
                .with(&SIP_AUTHENTICATE, &[vector.rand, vector.autn].concat())
                .with(&SIP_AUTHORIZATION, &vector.res)
                .with(&CONFIDENTIALITY_KEY, &vector.ck)
                .with(&INTEGRITY_KEY, &vector.ik)
        });
        Ok(items.chain([SIP_NUMBER_AUTH_ITEMS.of(count)]).collect())
    }

    /// TS 29.273 8.1.2.2.2.2.
    pub(super) fn assign_server(&mut self, ctx: &mut Context<Self>, request: &Message) -> Avps {
        self.refuse_other_server(request)?;
        let unable = |why: &str| Rejection::base(result_code::UNABLE_TO_COMPLY, why.to_owned());
        let aaa = self.aaa.as_mut().ok_or_else(|| unable("No AAA server serves the user."))?;
        match request.get(&SERVER_ASSIGNMENT_TYPE) {
            Some(assignment::REGISTRATION) => {
                aaa.is_registered = true;
                Ok(vec![self.non_3gpp_user_data(ctx)])
            }
            Some(assignment::AAA_USER_DATA_REQUEST) => Ok(vec![self.non_3gpp_user_data(ctx)]),
            Some(
                assignment::USER_DEREGISTRATION
                | assignment::ADMINISTRATIVE_DEREGISTRATION
                | assignment::AUTHENTICATION_FAILURE
                | assignment::AUTHENTICATION_TIMEOUT,
            ) => {
                self.aaa = None;
                Ok(Vec::new())
            }
            Some(assignment::PGW_UPDATE) if aaa.is_registered => {
                self.store_gateway(request).map(|()| Vec::new())
            }
            Some(assignment::PGW_UPDATE) => {
                let why = "A PGW is reported for a user who is not registered.".to_owned();
                Err(Rejection::three_gpp(experimental_result::IDENTITY_NOT_REGISTERED, why))
            }
            _ => Err(unable("SWx has no use for this Server-Assignment-Type.")),
        }
    }

    /// Another AAA server is told which one serves the user.
    fn refuse_other_server(&self, request: &Message) -> Result<(), Rejection> {
        let Some(aaa) = self.aaa.as_ref().filter(|aaa| aaa.host != origin(request)) else {
            return Ok(());
        };
        let why = format!("The user is served by another AAA server, \"{}\".", aaa.host);
        Err(Rejection {
            avps: vec![AAA_SERVER_NAME.of(&aaa.host)],
            ..Rejection::three_gpp(experimental_result::IDENTITY_ALREADY_REGISTERED, why)
        })
    }

    fn non_3gpp_user_data(&self, ctx: &mut Context<Self>) -> Field {
        let msisdn = SUBSCRIPTION_ID.of(plan::MSISDN);
        NON_3GPP_USER_DATA
            .build()
            .and(msisdn.with(&SUBSCRIPTION_ID_TYPE, subscription_id_type::E164))
            .with(&NON_3GPP_IP_ACCESS, non_3gpp_ip_access::ALLOWED)
            .with(&NON_3GPP_IP_ACCESS_APN, non_3gpp_apns::ENABLE)
            .with(&MIP6_FEATURE_VECTOR, GTPV2_SUPPORTED)
            .and(ambr(plan::UE_AMBR_KBPS))
            .and_all(self.apn_configurations(ctx, None))
    }
}

/// The identifier is the realm without its "epc." (TS 29.273 9.2.3.1.2).
fn is_home(visited: &str) -> bool {
    plan::EPC_REALM.strip_prefix("epc.").is_some_and(|home| home.eq_ignore_ascii_case(visited))
}
