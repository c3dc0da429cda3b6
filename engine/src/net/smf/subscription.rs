//! The UDM: what the subscriber may have, and the record of which SMF+PGW-C holds the session.

use handover_wire::{Field, Message, nas5gs, sbi};

use super::leg::LegKind;
use super::qos::ambr_in;
use super::refusal::Refusal;
use super::session::{SBI_TYPES, pdn_type_of};
use super::{Ctx, GUIDE, Session};
use crate::net::plan;
use crate::net::service::{self, Failure};
use crate::sim::{NodeId, PdnType};

impl Session {
    /// TS 23.502 4.3.2.2.1, step 4. On S5 the MME has checked the subscription, and sends its QoS.
    pub fn fetch_subscription(&mut self, ctx: &mut Ctx) {
        if self.leg.kind() == LegKind::S5 || !ctx.is_deployed(NodeId::Udm) {
            return;
        }
        let request = sbi::request(&sbi::GET_SM_DATA_REQUEST, &[&self.identity.supi]);
        let request = sbi::with_query(request, "dnn", self.identity.dnn);
        self.ask(ctx, NodeId::Udm, request, |session, ctx, answer| {
            let outcome = match service::outcome(answer) {
                Ok(data) => session.subscribe(ctx, &data),
                Err(failure) => Err(refused_by_udm(ctx, &failure)),
            };
            outcome.unwrap_or_else(|refusal| session.fail(ctx, refusal));
        });
    }

    fn subscribe(&mut self, ctx: &mut Ctx, data: &Message) -> Result<(), Refusal> {
        let (dnn, sst, sd) = (self.identity.dnn, self.identity.sst, self.identity.sd);
        let slices = data.all(&sbi::SM_DATA).into_iter();
        let mut configurations = slices
            .filter(|slice| slice.get(&sbi::SST) == Some(sst) && slice.get(&sbi::SD) == sd)
            .flat_map(|slice| slice.all(&sbi::DNN_CONFIGURATION));
        let Some(subscribed) = configurations.find(|item| item.name().eq_ignore_ascii_case(dnn))
        else {
            let why = format!("The subscription has no DNN {dnn} in the slice with SST {sst}.");
            ctx.because("TS 23.502 4.3.2.2.1", why);
            return Err(Refusal::NOT_SUBSCRIBED);
        };
        let mut modes = subscribed
            .get(&sbi::DEFAULT_SSC_MODE)
            .into_iter()
            .chain(subscribed.values(&sbi::SSC_MODE));
        if self.leg.kind().is_5gs() && !modes.any(|mode| mode == sbi::ssc_mode::SSC_MODE_1) {
            ctx.because(
                "TS 24.501 6.4.1.4.1",
                "The subscription lacks SSC mode 1, the SMF's only one.",
            );
            return Err(Refusal::SSC_DENIED);
        }
        if let Some(profile) = subscribed.find(&sbi::QOS_PROFILE) {
            self.amend_default_class(|class| class.amended(profile));
        }
        self.ambr = subscribed.find(&sbi::SESSION_AMBR).map_or(self.ambr, ambr_in);
        self.select_type(ctx, subscribed)
    }

    /// TS 24.501 6.4.1.3 and 6.4.1.4.1.
    fn select_type(&mut self, ctx: &mut Ctx, subscribed: &Field) -> Result<(), Refusal> {
        let read = |value| pdn_type_of(value, SBI_TYPES);
        let default = subscribed.get(&sbi::DEFAULT_SESSION_TYPE).and_then(read);
        let others = subscribed.values(&sbi::PDU_SESSION_TYPE).into_iter().filter_map(read);
        let allowed: Vec<PdnType> = default.into_iter().chain(others).collect();
        let allows = |wanted| allowed.contains(&wanted) || allowed.contains(&PdnType::Ipv4v6);
        let request = self.leg.request.as_ref().filter(|_| self.leg.kind().is_5gs());
        if request.is_some_and(|request| !request.has(&nas5gs::PDU_SESSION_TYPE)) {
            self.pdn_type = default.unwrap_or(self.pdn_type);
        }
        let wanted = self.pdn_type;
        if allows(wanted) {
            return Ok(());
        }
        let names = super::listed(allowed.iter().map(|pdn_type| pdn_type.name()));
        let why = format!("{} is asked for, and the subscription allows {names}.", wanted.name());
        ctx.because("TS 24.501 6.4.1.3", why);
        match (wanted, allowed.first()) {
            (PdnType::Ipv4v6, Some(single)) => self.pdn_type = *single,
            (_, Some(PdnType::Ipv4)) => return Err(Refusal::IPV4_ONLY),
            (_, Some(_)) => return Err(Refusal::IPV6_ONLY),
            (_, None) => return Err(Refusal::UNKNOWN_TYPE),
        }
        Ok(())
    }

    /// The guide registers a session once, and never while it is on S5.
    pub fn register_for_handover(&mut self, ctx: &mut Ctx) {
        if self.is_registered && self.legs().all(|leg| leg.kind().is_5gs()) {
            return;
        }
        let text = if self.is_registered {
            "None is needed: the session is registered already.".to_owned()
        } else if self.leg.kind() == LegKind::S5 {
            "None is made for a session on S5.".to_owned()
        } else {
            format!("A session set up on S5 has none, so the SMF registers as {}.", plan::PGW_FQDN)
        };
        ctx.note("UDM registration", GUIDE, text);
        self.register(ctx);
    }

    /// TS 23.502 4.3.2.2.1, step 16c; for S2b, 4.11.4.3.6.
    pub fn register(&mut self, ctx: &mut Ctx) {
        if self.is_registered || self.leg.kind() == LegKind::S5 || !ctx.is_deployed(NodeId::Udm) {
            return;
        }
        let request = self
            .on_registration(&sbi::SMF_REGISTRATION_REQUEST)
            .with(&sbi::SMF_INSTANCE_ID, &service::instance_id(NodeId::Smf))
            .with(&sbi::PDU_SESSION_ID, self.id())
            .and(self.slice(&sbi::SINGLE_NSSAI))
            .and(sbi::plmn_id(&sbi::PLMN_ID, plan::PLMN))
            .with(&sbi::DNN, self.identity.dnn)
            .with(&sbi::PGW_FQDN, plan::PGW_FQDN)
            .maybe(&sbi::EPDG_IND, (self.leg.kind() == LegKind::S2b).then_some(true));
        self.ask(ctx, NodeId::Udm, request, |session, ctx, answer| {
            match service::outcome(answer) {
                Ok(_) | Err(Failure::Unreadable(_)) => session.is_registered = true,
                Err(failure) => {
                    let refusal = refused_by_udm(ctx, &failure);
                    session.fail(ctx, refusal);
                }
            }
        });
    }

    /// TS 23.502 4.3.4.2, step 15.
    pub fn deregister(&mut self, ctx: &mut Ctx) {
        if std::mem::take(&mut self.is_registered) {
            let request = self.on_registration(&sbi::SMF_DEREGISTRATION_REQUEST);
            self.ask(ctx, NodeId::Udm, request, |_, _, _| {});
        }
    }

    fn on_registration(&self, kind: &'static handover_wire::Kind) -> Message {
        sbi::request(kind, &[&self.identity.supi, &self.id().to_string()])
    }
}

fn refused_by_udm(ctx: &mut Ctx, failure: &Failure) -> Refusal {
    ctx.because("TS 29.524 5.3", format!("The UDM {failure}."));
    match (failure, failure.cause().as_str()) {
        (Failure::NoAnswer, _) => Refusal::PEER_SILENT,
        (_, "USER_NOT_FOUND" | "ROAMING_NOT_ALLOWED") => Refusal::NOT_AUTHORIZED,
        (_, "DATA_NOT_FOUND") => Refusal::NOT_SUBSCRIBED,
        (_, "DNN_NOT_ALLOWED") => Refusal::UNKNOWN_DNN,
        _ => Refusal::UNSPECIFIED,
    }
}
