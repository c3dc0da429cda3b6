//! Opening a PDN connection, new or handed over (TS 24.301 6.5.1, TS 23.401 5.10.2, TS 23.402 8.2.1.1).

use std::net::IpAddr;

use handover_wire::naseps::*;
use handover_wire::{Field, Message, gtpv2};

use super::admission::{Refusal, allowed_type, check_request, is_handover, select_pgw};
use super::bearers::{Bearer, Step};
use super::hss::SubscribedApn;
use super::nas::esm_answer;
use super::{Mme, S11, causes};
use crate::net::gtp::{self, BearerQos, Endpoint, Failure};
use crate::net::plan;
use crate::sim::{Context, NodeId};

pub(super) struct Pdn {
    pub apn: String,
    pub default_ebi: u64,
    pub stage: Stage,
    pub addresses: Vec<IpAddr>,
    pub ambr: BitRates,
    pub pgw: Endpoint,
    /// The transaction in which the UE asked for it.
    pub pti: u64,
    pub is_handover: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Creating,
    Activating,
    /// The S-GW is being given the eNB's tunnel.
    Switching,
    /// The same, after a handover from 5GS.
    Relocating,
    Established,
    Closing,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Stage::Creating => "awaiting Create Session Response",
            Stage::Activating => "awaiting the eNB and the UE",
            Stage::Switching | Stage::Relocating => "awaiting Modify Bearer Response",
            Stage::Established => "established",
            Stage::Closing => "being released",
        }
    }
}

/// The options that a gateway's message or bearer context has for the UE.
pub(super) fn options_for_ue(from: &Field) -> impl Iterator<Item = Field> {
    [(&gtpv2::PCO_DOWNLINK, &PCO_DOWNLINK), (&gtpv2::EPCO_DOWNLINK, &EPCO_DOWNLINK)]
        .into_iter()
        .filter_map(|(in_gtp, in_nas)| Some(gtp::relayed(from.find(in_gtp)?, in_nas)))
}

impl Mme {
    pub(super) fn pdn(&self, default_ebi: u64) -> Option<&Pdn> {
        self.pdns.iter().find(|pdn| pdn.default_ebi == default_ebi)
    }

    pub(super) fn pdn_mut(&mut self, default_ebi: u64) -> Option<&mut Pdn> {
        self.pdns.iter_mut().find(|pdn| pdn.default_ebi == default_ebi)
    }

    /// A request outside an attach. TS 24.301 6.5.1.6 a has the case of a repeated one.
    pub(super) fn connectivity_request(&mut self, ctx: &mut Context<Mme>, request: &Message) {
        let is_repeated = |pdn: &&Pdn| {
            Some(pdn.pti) == request.get(&PTI)
                && matches!(pdn.stage, Stage::Creating | Stage::Activating)
        };
        match self.pdns.iter().find(is_repeated).map(|pdn| (pdn.stage, pdn.default_ebi)) {
            Some((Stage::Creating, _)) => ctx.note(
                "Discarded",
                "TS 24.301 6.5.1.6",
                "The MME is still working on this request.",
            ),
            Some((_, ebi)) => {
                ctx.because(
                    "TS 24.301 6.5.1.6",
                    "The UE repeats its request, so the MME repeats its answer.",
                );
                self.send_tasks(ctx, &[ebi]);
            }
            None => {
                if let Err(refusal) = self.open_connection(ctx, request) {
                    self.refuse_connection(ctx, request.get(&PTI).unwrap_or(0), refusal);
                }
            }
        }
    }

    pub(super) fn refuse_connection(&mut self, ctx: &mut Context<Mme>, pti: u64, refusal: Refusal) {
        if self.attach.is_some() {
            return self.refuse_first_connection(ctx, refusal);
        }
        ctx.because(refusal.clause, refusal.why);
        let asked = PDN_CONNECTIVITY_REQUEST.build().with(&PTI, pti);
        self.send_nas(ctx, esm_answer(&PDN_CONNECTIVITY_REJECT, &asked, refusal.cause));
    }

    fn subscribed_apn(&self, request: &Message) -> Result<SubscribedApn, Refusal> {
        let asked = request.get(&ACCESS_POINT_NAME);
        let found = self.subscription.as_ref().and_then(|subscription| {
            subscription.apns.iter().find(|apn| match &asked {
                Some(name) => apn.name.eq_ignore_ascii_case(name),
                None => Some(apn.context) == subscription.default_context,
            })
        });
        let Some(apn) = found else {
            let why = format!(
                "The subscription has no APN {}.",
                asked.as_deref().unwrap_or("to use by default")
            );
            return Err(Refusal::new(esm_cause::MISSING_OR_UNKNOWN_APN, "TS 24.301 6.5.1.4", why));
        };
        if self.pdns.iter().any(|pdn| pdn.apn == apn.name && pdn.stage != Stage::Closing) {
            let why = format!("The UE has a PDN connection to {} over E-UTRAN already.", apn.name);
            return Err(Refusal::new(
                esm_cause::MULTIPLE_PDN_CONNECTIONS_NOT_ALLOWED,
                "TS 24.301 6.5.1.6",
                why,
            ));
        }
        Ok(apn.clone())
    }

    /// TS 23.401 5.10.2 step 2.
    pub(super) fn open_connection(
        &mut self,
        ctx: &mut Context<Mme>,
        request: &Message,
    ) -> Result<(), Refusal> {
        let pti = check_request(request)?;
        let is_handover = is_handover(request)?;
        let apn = self.subscribed_apn(request)?;
        let (pdn_type, narrowed) = allowed_type(request, &apn)?;
        let default_ebi = self.free_ebi().ok_or_else(|| {
            Refusal::new(
                esm_cause::MAXIMUM_NUMBER_OF_EPS_BEARERS_REACHED,
                "TS 24.301 6.5.1.4",
                "Every EBI is in use.",
            )
        })?;
        let pgw = Endpoint { teid: 0, address: select_pgw(ctx, &apn, is_handover)? };
        let s11 = *self.s11.get_or_insert_with(|| S11 {
            own: Endpoint::allocate(ctx),
            sgw: Endpoint { teid: 0, address: NodeId::Sgw.address() },
        });
        let (stage, addresses) = (Stage::Creating, Vec::new());
        let pdn = Pdn {
            apn: apn.name.clone(),
            default_ebi,
            stage,
            addresses,
            ambr: apn.ambr,
            pgw,
            pti,
            is_handover,
        };
        let options = [(&PCO_UPLINK, &gtpv2::PCO_UPLINK), (&EPCO_UPLINK, &gtpv2::EPCO_UPLINK)].map(
            |(in_nas, in_gtp)| request.find(in_nas).map(|options| gtp::relayed(options, in_gtp)),
        );
        let create = self
            .create_session_request(s11, &pdn, &apn, pdn_type)
            .and_all(options.into_iter().flatten());
        self.pdns.push(pdn);
        let link = self.link;
        ctx.request(s11.sgw.address, create, move |mme, ctx, answer| {
            let is_wanted = mme.is_on(link)
                && mme.pdn(default_ebi).is_some_and(|pdn| pdn.stage == Stage::Creating);
            let answer = gtp::outcome(answer);
            let sgw = answer
                .as_ref()
                .ok()
                .and_then(|answer| Endpoint::read(answer, &gtpv2::SENDER_F_TEID));
            let s11 = S11 { sgw: sgw.unwrap_or(s11.sgw), ..s11 };
            let is_at_gateways = answer.is_ok() && s11.sgw.teid != 0;
            if is_wanted {
                let activated = answer.and_then(|answer| {
                    mme.activate_default(ctx, s11, default_ebi, &answer, apn.qos, narrowed)
                });
                let Err(failure) = activated else { return };
                mme.forget_bearer(ctx, default_ebi);
                let cause = causes::esm_for_gtp(failure.cause(), is_handover);
                mme.refuse_connection(
                    ctx,
                    pti,
                    Refusal::new(cause, "TS 29.274 Annex C", format!("The S-GW {failure}.")),
                );
            } else {
                ctx.note(
                    "Discarded",
                    "TS 23.401 5.10.2",
                    "The UE is no longer waiting for this PDN connection.",
                );
            }
            if is_at_gateways {
                mme.delete_at_gateways(ctx, s11, default_ebi, |_, _| {});
            }
        });
        Ok(())
    }

    /// TS 29.274 7.2.1. NAS and GTPv2-C number the IP types alike.
    fn create_session_request(
        &self,
        s11: S11,
        pdn: &Pdn,
        apn: &SubscribedApn,
        kind: u64,
    ) -> Message {
        use gtpv2::*;
        let can = |feature| self.capability.as_ref().is_some_and(|ie| ie.is_set(feature));
        let subscription = self.subscription.as_ref();
        let allows_5gc = apn.interworks_with_5gs && subscription.is_some_and(|s| s.may_use_5gc);
        let flag = |is_set: bool| is_set.then_some(true);
        gtp::with_5gs_flags(CREATE_SESSION_REQUEST.build(), allows_5gc, can(&N1_MODE))
            .with(&TEID, s11.sgw.teid)
            .maybe(&gtpv2::IMSI, self.imsi.as_deref())
            .maybe(&MSISDN, subscription.and_then(|s| s.msisdn.as_deref()))
            .maybe(&MEI, self.imeisv.as_deref())
            .and(self.location.field())
            .with(&SERVING_NETWORK, plan::PLMN)
            .with(&RAT_TYPE, rat_type::EUTRAN)
            .maybe(&HI, flag(pdn.is_handover))
            .maybe(&DAF, flag(kind == gtpv2::pdn_type::IPV4V6))
            .maybe(&EPCOSI, flag(can(&EPCO_SUPPORTED)))
            .maybe(&IWK_5GS_WITHOUT_N26, flag(allows_5gc && can(&N1_MODE) && !self.config.n26))
            .and(s11.own.field(&SENDER_F_TEID, interface_type::S11_MME))
            .and(pdn.pgw.field(&PGW_ADDRESS, interface_type::S5_PGW_C))
            .with(&APN, &pdn.apn)
            .with(&SELECTION_MODE, selection_mode::VERIFIED)
            .with(&gtpv2::PDN_TYPE, kind)
            .with(&PAA_PDN_TYPE, kind)
            .with(&MAXIMUM_APN_RESTRICTION, apn_restriction::NONE)
            .and(gtp::ambr(apn.ambr))
            .and(BEARER_TO_CREATE.build().with(&EBI, pdn.default_ebi).and(apn.qos.field()))
    }

    /// TS 23.401 5.10.2 step 7. The UE is given the APN with its operator identifier (TS 24.301 6.4.1.2).
    fn activate_default(
        &mut self,
        ctx: &mut Context<Mme>,
        s11: S11,
        ebi: u64,
        response: &Message,
        subscribed: BearerQos,
        narrowed: Option<u64>,
    ) -> Result<(), Failure> {
        let lacks = |what: &str| Failure::Invalid(format!("it has no {what}"));
        let mut created = response.all(&gtpv2::BEARER_CREATED).into_iter();
        let context = created
            .find(|context| context.get(&gtpv2::EBI) == Some(ebi) && gtp::accepts(context))
            .ok_or_else(|| lacks("accepted context for the default bearer"))?;
        let sgw = Endpoint::read(context, &gtpv2::S1U_SGW_F_TEID)
            .ok_or_else(|| lacks("S1-U SGW F-TEID"))?;
        let addresses = Some(gtp::allocated_addresses(response))
            .filter(|all| !all.is_empty())
            .ok_or_else(|| lacks("address"))?;
        let pdn = self
            .pdn_mut(ebi)
            .filter(|_| s11.sgw.teid != 0)
            .ok_or_else(|| lacks("Sender F-TEID"))?;
        pdn.pgw = Endpoint::read(response, &gtpv2::PGW_F_TEID).unwrap_or(pdn.pgw);
        pdn.ambr = gtp::read_ambr(response).unwrap_or(pdn.ambr);
        (pdn.stage, pdn.addresses) = (Stage::Activating, addresses);
        let (mut ipv4, mut identifier) = (None, None);
        for address in &pdn.addresses {
            match address {
                IpAddr::V4(address) => ipv4 = Some(*address),
                IpAddr::V6(address) => identifier = Some(address.to_bits() as u64),
            }
        }
        let qos = BearerQos::read(context).unwrap_or(subscribed);
        let by_gateway =
            causes::esm_for_acceptance(response.get(&gtpv2::CAUSE).unwrap_or(0), ipv4.is_some());
        let mut request = ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST
            .build()
            .with(&EPS_BEARER_IDENTITY, ebi)
            .with(&PTI, pdn.pti)
            .and(qos.eps.field(&EPS_QOS))
            .with(
                &ACCESS_POINT_NAME,
                &format!("{}.mnc0{}.mcc{}.gprs", pdn.apn, plan::MNC, plan::MCC),
            )
            .and(pdn_address(ipv4, identifier))
            .and(pdn.ambr.apn_ambr())
            .maybe(&ESM_CAUSE, by_gateway.or(narrowed))
            .and_all(options_for_ue(response));
        if self.attach.is_some() {
            request = self.attach_accept(ctx, &request);
        }
        self.s11 = Some(s11);
        self.bearers
            .push(Bearer::new(ebi, ebi, qos, sgw).with_task(Step::ActivateDefault, request));
        self.send_tasks(ctx, &[ebi]);
        Ok(())
    }

    /// TS 23.401 5.10.2 steps 13 to 15, and 5.3.4.1 step 8: the S-GW learns where the eNB takes the downlink.
    pub(super) fn modify_bearers(&mut self, ctx: &mut Context<Mme>, default_ebi: u64) {
        use gtpv2::*;
        let (Some(s11), Some(pdn)) = (self.s11, self.pdn_mut(default_ebi)) else { return };
        let is_new = pdn.stage == Stage::Activating;
        let is_relocated = pdn.stage == Stage::Relocating;
        let switches = is_new && pdn.is_handover;
        if is_new {
            pdn.stage = Stage::Switching;
        }
        if switches {
            let why = "The eNB and the UE have the bearer, so the handover indication asks for the downlink to be switched.";
            ctx.because("TS 23.402 8.2.1.1", why);
        }
        let contexts = self.bearers_of(default_ebi).filter_map(|bearer| {
            let tunnel = bearer.enb?.field(&S1_ENODEB_F_TEID, interface_type::S1U_ENODEB);
            Some(BEARER_TO_MODIFY.build().with(&EBI, bearer.ebi).and(tunnel))
        });
        let mut request = MODIFY_BEARER_REQUEST
            .build()
            .with(&TEID, s11.sgw.teid)
            .maybe(&RAT_TYPE, (!is_new).then_some(rat_type::EUTRAN))
            .maybe(&HI, switches.then_some(true))
            .and_all(contexts);
        if is_relocated {
            request = request.and(self.location.field()).with(&SERVING_NETWORK, plan::PLMN);
            let is_refused =
                |bearer: &mut Bearer| bearer.linked_ebi == default_ebi && bearer.enb.is_none();
            for bearer in self.bearers.extract_if(.., is_refused) {
                request.push(BEARER_TO_REMOVE.build().with(&EBI, bearer.ebi));
            }
        }
        ctx.request(s11.sgw.address, request, move |mme, ctx, answer| {
            let is_open = |pdn: &&mut Pdn| matches!(pdn.stage, Stage::Switching | Stage::Relocating | Stage::Established);
            let Some(pdn) = mme.pdn_mut(default_ebi).filter(is_open) else { return };
            pdn.stage = Stage::Established;
            let (apn, is_handover) = (pdn.apn.clone(), pdn.is_handover);
            match gtp::outcome(answer).and_then(|answer| mme.match_bearers(ctx, default_ebi, &answer)) { Ok(()) if is_new && !is_handover => mme.register_pgw(ctx, &apn), Ok(()) => {}
                // Modelling choice: TS 23.401 does not say what follows.
                Err(failure) => {
                    ctx.because("TS 23.401 5.10.3", format!("The S-GW {failure}, so the connection to {apn} has no downlink and is released."));
                    mme.disconnect(ctx, default_ebi, esm_cause::NETWORK_FAILURE, 0);
                }
            }
            mme.resume_update(ctx); mme.serve_orders(ctx);
        });
    }

    /// TS 29.274 14.3.1: a dedicated bearer that the S-GW does not know is deleted. Without its default
    /// bearer the connection is lost (8.4).
    fn match_bearers(
        &mut self,
        ctx: &mut Context<Mme>,
        default_ebi: u64,
        response: &Message,
    ) -> Result<(), Failure> {
        use gtpv2::{BEARER_MODIFIED, CAUSE, EBI, cause};
        for context in response.all(&BEARER_MODIFIED).into_iter().filter(|own| !gtp::accepts(own)) {
            let ebi = context.get(&EBI).unwrap_or(0);
            if ebi == default_ebi {
                return Err(Failure::Invalid("the default bearer is not modified".to_owned()));
            }
            if context.get(&CAUSE) == Some(cause::CONTEXT_NOT_FOUND)
                && self.bearers_of(default_ebi).any(|own| own.ebi == ebi)
            {
                ctx.because("TS 29.274 14.3.1", format!("The S-GW has no bearer {ebi}."));
                self.deactivate(ctx, &[ebi], esm_cause::REGULAR_DEACTIVATION, 0);
            }
        }
        Ok(())
    }
}
