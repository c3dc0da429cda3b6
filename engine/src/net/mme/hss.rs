//! S6a (TS 29.272): vectors, the subscription, and the PGW that the HSS remembers for each APN.

use std::fmt;
use std::net::IpAddr;

use handover_wire::diameter::*;
use handover_wire::nas::eps_qos::BitRates;
use handover_wire::naseps::emm_cause;
use handover_wire::{Field, Kind, Message};

use super::authentication::Challenge;
use super::{EmmState, Mme, causes, s1};
use crate::net::gtp::BearerQos;
use crate::net::{diameter, plan};
use crate::sim::{Context, Incoming, NodeId};

#[derive(Default)]
pub(super) struct Subscription {
    pub msisdn: Option<String>,
    pub ambr: Option<BitRates>,
    pub default_context: Option<u64>,
    pub apns: Vec<SubscribedApn>,
    pub may_use_5gc: bool,
    may_use_wlan: bool,
}

#[derive(Clone)]
pub(super) struct SubscribedApn {
    pub context: u64,
    pub name: String,
    /// One of [`pdn_type`].
    pub pdn_type: u64,
    pub qos: BearerQos,
    pub ambr: BitRates,
    pub pgw: Option<PgwIdentity>,
    pub interworks_with_5gs: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum PgwIdentity {
    Name(String),
    Address(IpAddr),
}

impl PgwIdentity {
    /// DNS knows the one PGW.
    pub fn resolve(&self) -> Option<IpAddr> {
        match self {
            PgwIdentity::Name(name) => {
                name.eq_ignore_ascii_case(plan::PGW_FQDN).then(|| NodeId::Smf.address())
            }
            PgwIdentity::Address(address) => Some(*address),
        }
    }
}

impl fmt::Display for PgwIdentity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            PgwIdentity::Name(name) => f.write_str(name),
            PgwIdentity::Address(address) => address.fmt(f),
        }
    }
}

impl SubscribedApn {
    /// From an APN-Configuration (TS 29.272 7.3.35). One without QoS or AMBR is of no use.
    fn read(avp: &Field) -> Option<Self> {
        let address = || avp.get(&MIP_HOME_AGENT_ADDRESS).map(PgwIdentity::Address);
        Some(SubscribedApn {
            context: avp.get(&CONTEXT_IDENTIFIER)?,
            name: avp.get(&SERVICE_SELECTION)?,
            pdn_type: avp.get(&PDN_TYPE)?,
            qos: diameter::subscribed_qos(avp)?,
            ambr: diameter::ambr_in(avp)?,
            pgw: avp.get(&MIP_HOME_AGENT_HOST).map(PgwIdentity::Name).or_else(address),
            interworks_with_5gs: diameter::interworks_with_5gs(avp),
        })
    }
}

impl Subscription {
    fn read(data: &Field) -> Self {
        let mut subscription = Subscription {
            may_use_5gc: !data.is_set(&FIVE_GC_NOT_ALLOWED),
            may_use_wlan: !data.is_set(&HO_TO_NON_3GPP_NOT_ALLOWED),
            ..Subscription::default()
        };
        subscription.insert(data);
        subscription
    }

    /// TS 29.272 5.2.2.1.2: what is sent replaces what is stored.
    fn insert(&mut self, data: &Field) {
        self.msisdn = data.get(&MSISDN).or(self.msisdn.take());
        self.ambr = diameter::ambr_in(data).or(self.ambr);
        let Some(profile) = data.find(&APN_CONFIGURATION_PROFILE) else { return };
        self.default_context = profile.get(&CONTEXT_IDENTIFIER);
        let is_complete = profile.get(&ALL_APN_CONFIGURATIONS_INCLUDED_INDICATOR) == Some(0);
        let given: Vec<_> =
            profile.all(&APN_CONFIGURATION).into_iter().filter_map(SubscribedApn::read).collect();
        self.apns.retain(|old| !is_complete && given.iter().all(|new| new.context != old.context));
        self.apns.extend(given);
        self.apns.sort_by_key(|apn| apn.context);
    }
}

impl Mme {
    fn s6a_request(&self, ctx: &mut Context<Mme>, kind: &'static Kind) -> Message {
        let session = diameter::new_session(ctx);
        diameter::request(NodeId::Mme, self.hss.as_ref(), kind, application::S6A, &session)
            .maybe(&USER_NAME, self.imsi.as_deref())
    }

    /// Asks on behalf of an attach or an update, which a failure rejects (TS 29.272 Annex A).
    fn ask_hss(
        &mut self,
        ctx: &mut Context<Mme>,
        request: Message,
        then: impl FnOnce(&mut Mme, &mut Context<Mme>, Message) + 'static,
    ) {
        let link = self.link;
        let request = request.with(&VISITED_PLMN_ID, &self.location.plmn);
        ctx.request(NodeId::Udm, request, move |mme, ctx, answer| {
            if !mme.is_on(link) || mme.attach.is_none() && mme.update.is_none() {
                return ctx.note(
                    "Discarded",
                    "TS 24.301 5.5.1.2.7",
                    "The procedure that asked the HSS is over.",
                );
            }
            match (diameter::result(answer.as_ref()), answer) {
                (Some(Outcome::SUCCESS), Some(answer)) => {
                    mme.hss = Some(diameter::Origin::of(&answer));
                    then(mme, ctx, answer)
                }
                (result, answer) => {
                    // The next attempt is routed by realm again.
                    mme.hss = None;
                    let diagnostic = answer.and_then(|answer| answer.get(&ERROR_DIAGNOSTIC));
                    ctx.because(
                        "TS 29.272 Annex A",
                        format!("The HSS gives {}.", diameter::result_text(result)),
                    );
                    mme.reject_registration(ctx, causes::emm_for_s6a(result, diagnostic));
                }
            }
        });
    }

    /// TS 29.272 5.2.3.1.2. `resynchronisation` is RAND, then AUTS.
    pub(super) fn authenticate(
        &mut self,
        ctx: &mut Context<Mme>,
        resynchronisation: Option<Vec<u8>>,
    ) {
        let wanted = REQUESTED_EUTRAN_AUTHENTICATION_INFO
            .build()
            .with(&NUMBER_OF_REQUESTED_VECTORS, 1)
            .with(&IMMEDIATE_RESPONSE_PREFERRED, 1)
            .maybe(&RE_SYNCHRONIZATION_INFO, resynchronisation.as_deref());
        let request = self.s6a_request(ctx, &AUTHENTICATION_INFORMATION_REQUEST).and(wanted);
        self.ask_hss(ctx, request, move |mme, ctx, answer| {
            let challenge = answer.find(&E_UTRAN_VECTOR).and_then(|vector| {
                Some(Challenge {
                    rand: vector.get(&RAND).filter(|rand| rand.len() == 16)?,
                    autn: vector.get(&AUTN).filter(|autn| autn.len() == 16)?,
                    xres: vector.get(&XRES)?,
                    k_asme: vector.get(&KASME)?.try_into().ok()?,
                    is_second: resynchronisation.is_some(),
                })
            });
            let Some(challenge) = challenge else {
                ctx.because("TS 29.272 5.2.3.1.2", "The HSS has given no usable vector.");
                return mme.reject_registration(ctx, emm_cause::NETWORK_FAILURE);
            };
            mme.challenge(ctx, challenge);
        });
    }

    /// TS 29.272 5.2.1.1.2.
    pub(super) fn update_location(
        &mut self,
        ctx: &mut Context<Mme>,
        then: fn(&mut Mme, &mut Context<Mme>),
    ) {
        let (imei, version) =
            self.imeisv.as_ref().and_then(|digits| digits.split_at_checked(14)).unzip();
        let keeps_amf =
            !self.config.n26 && self.attach.as_ref().is_some_and(|attach| attach.may_be_in_5gs);
        if keeps_amf {
            ctx.because("TS 23.502 4.11.2.4.1", "Without N26 the UE moves its sessions itself, so the HSS is asked not to cancel the AMF.");
        }
        let request = self
            .s6a_request(ctx, &UPDATE_LOCATION_REQUEST)
            .maybe(&IMEI, imei)
            .maybe(&SOFTWARE_VERSION, version)
            .with(&RAT_TYPE, rat_type::EUTRAN)
            .with(&INITIAL_ATTACH, self.attach.is_some())
            .with(&DUAL_REGISTRATION_5G, keeps_amf)
            .with(&HOMOGENEOUS_SUPPORT_OF_IMS_VOICE, self.config.ims_voice.into());
        self.ask_hss(ctx, request, move |mme, ctx, answer| {
            let Some(data) = answer.find(&SUBSCRIPTION_DATA) else {
                ctx.because("TS 29.272 5.2.1.1.2", "The HSS has given no subscription data.");
                return mme.reject_registration(ctx, emm_cause::NETWORK_FAILURE);
            };
            if data.is_set(&WB_E_UTRAN_NOT_ALLOWED) || data.get(&SUBSCRIBER_STATUS) == Some(1) {
                ctx.because(
                    "TS 29.272 Annex A",
                    "The subscription is barred, or does not allow E-UTRAN.",
                );
                return mme.reject_registration(ctx, emm_cause::NO_SUITABLE_CELLS_IN_TRACKING_AREA);
            }
            mme.subscription = Some(Subscription::read(data));
            then(mme, ctx);
        });
    }

    /// TS 23.401 5.3.2.1 step 25: tells the HSS of a PGW that the MME has chosen. Without N26 the AMF
    /// has to find it there too (TS 23.502 4.11.2.4.1).
    pub(super) fn register_pgw(&mut self, ctx: &mut Context<Mme>, name: &str) {
        let is_needed = |s: &&mut Subscription| s.may_use_wlan || s.may_use_5gc && !self.config.n26;
        let Some(subscription) = self.subscription.as_mut().filter(is_needed) else {
            return;
        };
        let Some(apn) = subscription.apns.iter_mut().find(|apn| apn.name == name) else { return };
        let chosen = PgwIdentity::Name(plan::PGW_FQDN.to_owned());
        if apn.pgw.as_ref().and_then(PgwIdentity::resolve).is_some() {
            return;
        }
        apn.pgw = Some(chosen);
        let context = apn.context;
        let host = MIP_HOME_AGENT_HOST.of(plan::PGW_FQDN).with(&DESTINATION_REALM, plan::EPC_REALM);
        let request = self
            .s6a_request(ctx, &NOTIFY_REQUEST)
            .and(host)
            .with(&CONTEXT_IDENTIFIER, context)
            .with(&SERVICE_SELECTION, name);
        ctx.because(
            "TS 23.401 5.3.2.1",
            format!("The MME chose the PGW for {name} itself, so it tells the HSS, where another access can find it."),
        );
        diameter::tell(ctx, NodeId::Udm, request);
    }

    pub(super) fn receive_on_s6a(&mut self, ctx: &mut Context<Mme>, incoming: &Incoming) {
        let served: &[&Kind] = &[&CANCEL_LOCATION_REQUEST, &INSERT_SUBSCRIBER_DATA_REQUEST];
        if !diameter::admit(ctx, incoming, &[(application::S6A, served)]) {
            return;
        }
        let asked = &incoming.message;
        let is_known = asked.get(&USER_NAME) == self.imsi;
        match (asked.find(&SUBSCRIPTION_DATA), self.subscription.as_mut().filter(|_| is_known)) {
            (Some(data), Some(subscription)) => subscription.insert(data),
            (Some(_), None) => {
                let unknown = Outcome::ThreeGpp(experimental_result::USER_UNKNOWN);
                return diameter::refuse(
                    ctx,
                    incoming,
                    unknown,
                    "TS 29.272 5.2.2.1.2",
                    "The MME does not serve this IMSI.",
                );
            }
            (None, Some(_)) => self.cancel_location(ctx, asked),
            // TS 29.272 5.2.1.2.2: cancelling an unknown IMSI succeeds.
            (None, None) => {}
        }
        ctx.respond(incoming.request, diameter::answer(NodeId::Mme, asked, Outcome::SUCCESS));
    }

    /// TS 23.401 5.3.8.4. Only a withdrawal is told to the UE: otherwise it has registered elsewhere.
    fn cancel_location(&mut self, ctx: &mut Context<Mme>, request: &Message) {
        // TS 29.272 5.2.1.2.2: an initial attach elsewhere leaves the subscription data.
        if request.get(&CANCELLATION_TYPE) != Some(cancellation_type::INITIAL_ATTACH) {
            self.subscription = None;
        }
        ctx.because(
            "TS 23.401 5.3.8.4",
            "The HSS has cancelled the UE's registration at this MME.",
        );
        let is_withdrawn =
            request.get(&CANCELLATION_TYPE) == Some(cancellation_type::SUBSCRIPTION_WITHDRAWAL);
        if is_withdrawn && self.state == EmmState::Registered {
            self.detach(ctx, request.is_set(&REATTACH_REQUIRED));
        } else {
            self.state = EmmState::Deregistered;
            self.delete_all_sessions(ctx, |_, _| {});
            self.release_link(ctx, s1::DETACHED);
        }
    }
}
