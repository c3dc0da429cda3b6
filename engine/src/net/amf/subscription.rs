//! The AMF's registration with the UDM, and the data that it gets there (TS 23.502 4.2.2.2.2, step 14).

use handover_wire::nas5gs::{self, mm_cause, slice_rejection};
use handover_wire::sbi::*;
use handover_wire::{Field, Kind, Message};

use super::context::{Slice, guami};
use super::registration::Registration;
use super::{Amf, access_name};
use crate::net::plan;
use crate::net::service::{self, Failure};
use crate::sim::{Access, Context, NodeId};

const PROCEDURE: &str = "TS 23.502 4.2.2.2.2";
/// In an allowed or a rejected NSSAI (TS 24.501 9.11.3.37, 9.11.3.46).
const MOST_SLICES: usize = 8;
const WILDCARD_DNN: &str = "*";

/// Takes what one data set says.
type Reader = fn(&mut Subscription, &Message);

static DATA_SETS: [(&Kind, Reader); 3] = [
    (&GET_AM_DATA_REQUEST, Subscription::read_access_and_mobility),
    (&GET_SMF_SELECT_DATA_REQUEST, Subscription::read_smf_selection),
    (&GET_UE_CONTEXT_IN_SMF_DATA_REQUEST, Subscription::read_anchors),
];

#[derive(Default)]
pub(super) struct Subscription {
    pub gpsi: Option<String>,
    /// Downlink and uplink, in bit/s.
    pub ue_ambr: Option<(u64, u64)>,
    pub default_slices: Vec<Slice>,
    other_slices: Vec<Slice>,
    restricted_rats: Vec<u64>,
    networks: Vec<Network>,
    anchors: Vec<Anchor>,
}

/// A DNN that is subscribed in a slice.
pub(super) struct Network {
    slice: Slice,
    dnn: String,
    is_default: bool,
    pub may_move_to_eps: bool,
}

/// A session that an SMF+PGW-C has registered with the UDM, through either core.
#[derive(Clone)]
pub(super) struct Anchor {
    pub session: Option<u64>,
    pub dnn: String,
    pub slice: Option<Slice>,
    pub smf: NodeId,
}

impl Amf {
    /// Step 14a. Each access has its own registration, so one does not cancel the other.
    pub(super) fn register_with_udm(&mut self, ctx: &mut Context<Amf>, id: u64) {
        let Some(connection) = self.connections.get(&id) else { return };
        let (access, supi) = (connection.access(), self.ue.supi.as_str());
        // Without N26 the UE moves its sessions itself, so the MME must keep them (TS 23.502 4.11.2.3).
        let is_from_eps = |own: &Registration| own.request.is_set(&nas5gs::S1_MODE_REG);
        let keeps_mme =
            !self.config.n26 && connection.registration.as_ref().is_some_and(is_from_eps);
        let voice = match self.config.ims_voice {
            true => ims_vo_ps::HOMOGENEOUS_SUPPORT,
            false => ims_vo_ps::HOMOGENEOUS_NON_SUPPORT,
        };
        let registration = match access {
            Access::Wlan => request(&AMF_NON_3GPP_REGISTRATION_REQUEST, &[supi]),
            _ => request(&AMF_3GPP_REGISTRATION_REQUEST, &[supi])
                .with(&INITIAL_REGISTRATION_IND, true)
                .maybe(&DR_FLAG, keeps_mme.then_some(true)),
        };
        let callback = service::uri(NodeId::Amf, &self.deregistration_callback());
        let registration = registration
            .with(&AMF_INSTANCE_ID, &service::instance_id(NodeId::Amf))
            .with(&DEREG_CALLBACK_URI, &callback)
            .and(guami())
            .with(&RAT_TYPE, connection.rat_type())
            .with(&IMS_VO_PS, voice)
            .maybe(&PEI, self.ue.pei.as_deref());
        ctx.because(
            PROCEDURE,
            format!("The UDM must know which AMF serves the UE over {}.", access_name(access)),
        );
        self.ask_home_network(
            ctx,
            id,
            NodeId::Udm.into(),
            registration,
            move |amf, ctx, answer| match answer {
                Ok(_) if amf.ue.subscription.is_some() => amf.check_restrictions(ctx, id),
                Ok(_) => {
                    ctx.because(PROCEDURE, "The AMF has no subscription data for the UE yet.");
                    amf.fetch(ctx, id, &DATA_SETS, Subscription::default());
                }
                Err(failure) => amf.udm_failed(ctx, id, &failure),
            },
        );
    }

    pub(super) fn deregistration_callback(&self) -> String {
        format!("/namf-callback/v1/{}/dereg-notify", self.ue.supi)
    }

    /// Step 14b, one data set after another.
    fn fetch(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        wanted: &'static [(&Kind, Reader)],
        mut subscription: Subscription,
    ) {
        let Some(((kind, read), rest)) = wanted.split_first() else {
            self.ue.subscription = Some(subscription);
            return self.check_restrictions(ctx, id);
        };
        let get = request(kind, &[&self.ue.supi]);
        self.ask_home_network(
            ctx,
            id,
            NodeId::Udm.into(),
            get,
            move |amf, ctx, answer| match answer {
                Ok(data) => {
                    read(&mut subscription, &data);
                    amf.fetch(ctx, id, rest, subscription);
                }
                Err(failure) => amf.udm_failed(ctx, id, &failure),
            },
        );
    }

    fn check_restrictions(&mut self, ctx: &mut Context<Amf>, id: u64) {
        let Some(connection) = self.connections.get(&id) else { return };
        let rat = connection.rat_type();
        if self.ue.subscription.as_ref().is_some_and(|own| own.restricted_rats.contains(&rat)) {
            let name = super::value_name(&RAT_TYPE, rat);
            ctx.because(
                "TS 23.501 5.3.4.1.1",
                format!("The subscription forbids RAT type {name}."),
            );
            return self.reject_registration(ctx, id, access_refusal(connection.access()));
        }
        self.admit(ctx, id);
    }

    /// TS 29.524 4.4. Modelling choice: #111 for what it does not list, so that the UE tries again.
    fn udm_failed(&mut self, ctx: &mut Context<Amf>, id: u64, failure: &Failure) {
        let Some(access) = self.access_of(id) else { return };
        ctx.because("TS 29.524 4.4", format!("The UDM {failure}."));
        let cause = match failure.cause().as_str() {
            "UNKNOWN_5GS_SUBSCRIPTION" | "DATA_NOT_FOUND" => mm_cause::N1_MODE_NOT_ALLOWED,
            "ACCESS_NOT_ALLOWED" | "RAT_NOT_ALLOWED" => access_refusal(access),
            "NO_PS_SUBSCRIPTION" => mm_cause::SERVICES_NOT_ALLOWED,
            "ROAMING_NOT_ALLOWED" => mm_cause::PLMN_NOT_ALLOWED,
            "CONTEXT_NOT_FOUND" => mm_cause::UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK,
            "USER_NOT_FOUND" => mm_cause::ILLEGAL_UE,
            _ => mm_cause::PROTOCOL_ERROR_UNSPECIFIED,
        };
        self.reject_registration(ctx, id, cause);
    }
}

fn access_refusal(access: Access) -> u64 {
    match access {
        Access::Wlan => mm_cause::NON_3GPP_ACCESS_TO_5GCN_NOT_ALLOWED,
        _ => mm_cause::NO_SUITABLE_CELLS_IN_TRACKING_AREA,
    }
}

impl Subscription {
    fn read_access_and_mobility(&mut self, data: &Message) {
        let slices = |list| {
            let items = data.find(list).into_iter().flat_map(|list| &list.children);
            items.filter_map(Slice::from_sbi).collect()
        };
        self.default_slices = slices(&DEFAULT_SINGLE_NSSAIS);
        self.other_slices = slices(&SINGLE_NSSAIS);
        self.gpsi = data.get(&GPSI);
        self.ue_ambr = data.get(&DOWNLINK).zip(data.get(&UPLINK));
        self.restricted_rats = data.values(&RAT_TYPE);
    }

    fn read_smf_selection(&mut self, data: &Message) {
        for info in data.all(&SNSSAI_INFO) {
            self.networks.extend(info.all(&DNN_INFO).into_iter().filter_map(|network| {
                Some(Network {
                    slice: Slice::from_key(info.name())?,
                    dnn: network.get(&DNN)?,
                    is_default: network.is_set(&DEFAULT_DNN_INDICATOR),
                    may_move_to_eps: network.is_set(&IWK_EPS_IND),
                })
            }));
        }
    }

    /// Keeps those whose SMF is in this PLMN and can be found, by its instance ID or by its PGW FQDN.
    pub fn read_anchors(&mut self, data: &Message) {
        let is_local = |entry: &&Field| plmn_of(entry).is_none_or(|plmn| plmn == plan::PLMN);
        let sessions = data.all(&PDU_SESSION).into_iter().filter(is_local).filter_map(|entry| {
            Some(Anchor {
                session: entry.name().parse().ok(),
                dnn: entry.get(&DNN)?,
                slice: entry.find(&SINGLE_NSSAI).and_then(Slice::from_sbi),
                smf: service::instance(&entry.get(&SMF_INSTANCE_ID)?)?,
            })
        });
        let gateways = data.all(&PGW_INFO).into_iter().filter(is_local).filter_map(|entry| {
            entry.get(&PGW_FQDN).filter(|name| name.eq_ignore_ascii_case(plan::PGW_FQDN))?;
            Some(Anchor { session: None, dnn: entry.get(&DNN)?, slice: None, smf: NodeId::Smf })
        });
        self.anchors = sessions.chain(gateways).collect();
    }

    /// By PDU session ID, else by DNN (TS 24.501 5.4.5.2.3).
    pub fn anchor(&self, session: u64, dnn: Option<&str>) -> Option<&Anchor> {
        let by_id = self.anchors.iter().find(|anchor| anchor.session == Some(session));
        by_id.or_else(|| {
            self.anchors
                .iter()
                .find(|anchor| dnn.is_some_and(|dnn| anchor.dnn.eq_ignore_ascii_case(dnn)))
        })
    }

    pub fn network(&self, slice: Slice, dnn: &str) -> Option<&Network> {
        let named = |name: &str| {
            self.networks
                .iter()
                .find(|own| own.slice == slice && own.dnn.eq_ignore_ascii_case(name))
        };
        named(dnn).or_else(|| named(WILDCARD_DNN))
    }

    /// How the subscription covers a DNN, which the UE or the network has chosen (TS 29.502 6.1.6.2.2).
    pub fn selection_mode(&self, slice: Slice, dnn: &str, is_from_ue: bool) -> Option<u64> {
        Some(match self.network(slice, dnn)?.dnn.as_str() {
            WILDCARD_DNN if is_from_ue => sel_mode::UE_DNN_NOT_VERIFIED,
            WILDCARD_DNN => sel_mode::NW_DNN_NOT_VERIFIED,
            _ => sel_mode::VERIFIED,
        })
    }

    /// The subscription's, else the one configured in the AMF.
    pub fn default_dnn(&self, slice: Slice) -> &str {
        let subscribed = self.networks.iter().find(|own| own.slice == slice && own.is_default);
        subscribed.map_or(plan::DATA_NETWORKS[0].name, |network| &network.dnn)
    }

    /// The allowed NSSAI, and the items of the rejected NSSAI. If nothing that was requested can be
    /// allowed, the default slices are.
    pub fn select_slices(
        &self,
        requested: &[Slice],
        supported_ssts: Option<&[u8]>,
    ) -> (Vec<Slice>, Vec<Field>) {
        let is_supported = |slice: &Slice| {
            supported_ssts.is_none_or(|ssts| ssts.iter().any(|sst| u64::from(*sst) == slice.sst))
        };
        let (mut allowed, mut rejected) = (Vec::new(), Vec::new());
        for slice in requested.iter().take(MOST_SLICES) {
            let cause =
                if !self.default_slices.contains(slice) && !self.other_slices.contains(slice) {
                    slice_rejection::NOT_IN_PLMN
                } else if !is_supported(slice) {
                    slice_rejection::NOT_IN_AREA
                } else {
                    allowed.push(*slice);
                    continue;
                };
            let item = nas5gs::REJECTED_S_NSSAI.build().with(&nas5gs::SLICE_REJECTION, cause);
            rejected.push(item.with(&nas5gs::SST, slice.sst).maybe(&nas5gs::SD, slice.sd));
        }
        if allowed.is_empty() {
            allowed
                .extend(self.default_slices.iter().copied().filter(is_supported).take(MOST_SLICES));
        }
        (allowed, rejected)
    }
}
