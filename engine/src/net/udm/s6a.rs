//! The HSS towards the MME (TS 29.272).

use handover_wire::diameter::*;
use handover_wire::schema::forms;
use handover_wire::{Message, Value};

use super::Udm;
use super::hss::{Avps, Gateway, MAX_VECTORS, Rejection, ambr, origin};
use crate::crypto::aka::AMF_SEPARATED;
use crate::crypto::eps;
use crate::net::diameter::{self, Origin};
use crate::net::plan;
use crate::sim::{Context, NodeId};

/// TS 29.272 7.3.29, 7.3.21, 7.3.33.
const SERVICE_GRANTED: u64 = 0;
const ONLY_PACKET: u64 = 2;
const MODIFIED_APN_CONFIGURATIONS_INCLUDED: u64 = 1;

pub(super) struct Mme {
    pub origin: Origin,
    is_purged: bool,
}

impl Mme {
    pub fn row(&self) -> [String; 3] {
        let state = if self.is_purged { "purged" } else { "registered" };
        ["MME".to_owned(), self.origin.host.clone(), state.to_owned()]
    }
}

impl Udm {
    /// TS 29.272 5.2.3.1.3.
    pub(super) fn eps_vectors(&mut self, ctx: &mut Context<Self>, request: &Message) -> Avps {
        self.require_eps_subscription()?;
        let visited = request.get(&VISITED_PLMN_ID).unwrap_or_default();
        let octets = (forms::PLMN.write)(&Value::Text(visited.clone()));
        let octets = octets.and_then(|octets| <[u8; 3]>::try_from(octets).ok());
        let realm = request.get(&ORIGIN_REALM).unwrap_or_default();
        let is_allowed = visited == plan::PLMN && realm.eq_ignore_ascii_case(plan::EPC_REALM);
        let Some(plmn) = octets.filter(|_| is_allowed) else {
            let why =
                format!("Realm \"{realm}\" may not have vectors for serving network {visited}.");
            return Err(Rejection::base(result_code::AUTHORIZATION_REJECTED, why));
        };
        let Some(wanted) = request.find(&REQUESTED_EUTRAN_AUTHENTICATION_INFO) else {
            let why = "No E-UTRAN vector is asked for, and the HSS makes no other kind.".to_owned();
            let code = experimental_result::AUTHENTICATION_DATA_UNAVAILABLE;
            return Err(Rejection::three_gpp(code, why));
        };
        if let Some(rand_and_auts) = wanted.get(&RE_SYNCHRONIZATION_INFO) {
            self.resynchronise(ctx, &rand_and_auts);
        }
        let count = wanted.get(&NUMBER_OF_REQUESTED_VECTORS).unwrap_or(1).clamp(1, MAX_VECTORS);
        let vectors = (1..=count).map(|item| {
            let vector = self.vector(ctx, AMF_SEPARATED);
            E_UTRAN_VECTOR
                .build()
                .maybe(&ITEM_NUMBER, (count > 1).then_some(item))
                .with(&RAND, &vector.rand)
                .with(&XRES, &vector.res)
                .with(&AUTN, &vector.autn)
                .with(&KASME, &eps::k_asme(&vector, &plmn))
        });
        Ok(vec![AUTHENTICATION_INFO.build().and_all(vectors)])
    }

    /// TS 29.272 5.2.1.1.3.
    pub(super) fn update_location(&mut self, ctx: &mut Context<Self>, request: &Message) -> Avps {
        self.require_eps_subscription()?;
        if request.get(&RAT_TYPE) != Some(rat_type::EUTRAN) {
            let why = "Of the RAT types of EPS, the subscription has only EUTRAN.".to_owned();
            return Err(Rejection::three_gpp(experimental_result::RAT_NOT_ALLOWED, why));
        }
        if let Some(visited) = request.get(&VISITED_PLMN_ID).filter(|plmn| plmn != plan::PLMN) {
            let why = format!("The subscription does not allow roaming in PLMN {visited}.");
            return Err(Rejection::three_gpp(experimental_result::ROAMING_NOT_ALLOWED, why));
        }
        self.mme = Some(Mme { origin: Origin::of(request), is_purged: false });
        if request.has(&ACTIVE_APN) {
            self.gateways.clear();
            request.all(&ACTIVE_APN).into_iter().try_for_each(|apn| self.store_gateway(apn))?;
        }
        let mut avps = vec![ULA_FLAGS.build().with(&SEPARATION_INDICATION, true)];
        if !request.is_set(&SKIP_SUBSCRIBER_DATA) {
            let data = SUBSCRIPTION_DATA
                .build()
                .with(&SUBSCRIBER_STATUS, SERVICE_GRANTED)
                .with(&MSISDN, plan::MSISDN)
                .with(&NETWORK_ACCESS_MODE, ONLY_PACKET)
                .and(ambr(plan::UE_AMBR_KBPS))
                .and(APN_CONFIGURATION_PROFILE.build().and_all(self.apn_configurations(ctx, None)));
            avps.push(data);
        }
        Ok(avps)
    }

    /// TS 29.272 5.2.5.1.3.
    pub(super) fn take_notification(&mut self, _: &mut Context<Self>, request: &Message) -> Avps {
        let host = origin(request);
        if self.mme.as_ref().is_none_or(|mme| mme.origin.host != host) {
            let why = format!("\"{host}\" is not the MME that is registered for the UE.");
            return Err(Rejection::three_gpp(experimental_result::UNKNOWN_SERVING_NODE, why));
        }
        if request.has(&SERVICE_SELECTION) || request.has(&CONTEXT_IDENTIFIER) {
            self.store_gateway(request)?;
        }
        Ok(Vec::new())
    }

    /// TS 29.272 5.2.1.3.3: only the registered MME is told to freeze the M-TMSI.
    pub(super) fn purge(&mut self, _: &mut Context<Self>, request: &Message) -> Avps {
        let registered = self.mme.as_mut().filter(|mme| mme.origin.host == origin(request));
        let flags = PUA_FLAGS.build().with(&FREEZE_M_TMSI, registered.is_some());
        if let Some(mme) = registered {
            mme.is_purged = true;
        }
        Ok(vec![flags])
    }

    /// TS 23.632 5.3.4: a registered MME learns of a PGW that was chosen on another access, which it
    /// needs for a later handover. `before` is what [`Udm::anchors`] gave.
    pub(super) fn update_mme(&self, ctx: &mut Context<Self>, before: &[Option<Gateway>]) {
        let Some(mme) = self.mme.as_ref().filter(|mme| !mme.is_purged) else { return };
        let anchors = self.networks.iter().zip(self.anchors()).zip(before);
        for ((network, _), _) in
            anchors.filter(|((_, now), before)| now.is_some() && now != *before)
        {
            ctx.because("TS 23.632 5.3.4", "The MME is registered, and does not know this PGW.");
            let profile = APN_CONFIGURATION_PROFILE
                .build()
                .with(
                    &ALL_APN_CONFIGURATIONS_INCLUDED_INDICATOR,
                    MODIFIED_APN_CONFIGURATIONS_INCLUDED,
                )
                .and_all(self.apn_configurations(ctx, Some(network.name)));
            let (kind, session) = (&INSERT_SUBSCRIBER_DATA_REQUEST, diameter::new_session(ctx));
            let request =
                diameter::request(NodeId::Udm, Some(&mme.origin), kind, application::S6A, &session)
                    .with(&USER_NAME, plan::IMSI)
                    .and(profile);
            diameter::tell(ctx, NodeId::Mme, request);
        }
    }

    fn require_eps_subscription(&self) -> Result<(), Rejection> {
        if self.networks.is_empty() {
            let why = "The subscriber has no APN configuration.".to_owned();
            return Err(Rejection::three_gpp(experimental_result::UNKNOWN_EPS_SUBSCRIPTION, why));
        }
        Ok(())
    }
}
