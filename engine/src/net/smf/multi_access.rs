//! MA PDU sessions, which have a serving leg on each access (TS 23.501 5.32, TS 23.502 4.22).
//!
//! A procedure works on one leg, so the session first turns to the leg that a request is about.

use std::mem;

use handover_wire::nas::pco::{ATSSS_REQUEST, ATSSS_ST, EPCO_UPLINK};
use handover_wire::nas5gs::{self, Leg as Side};
use handover_wire::{Field, Ie, Message, sbi};

use super::agenda::Procedure;
use super::capabilities::{Capabilities, DnnPolicy};
use super::leg::{Leg, LegKind, Role};
use super::place::Place;
use super::procedures::ACTIVATE_FOR_NETWORK;
use super::qos::Flow;
use super::session::Session as S;
use super::sm_context::updated;
use super::{Ctx, named};
use crate::net::steering;
use crate::sim::Incoming;

/// TS 23.502 4.22.2.3.2 and 4.22.10.2.
static RELEASE_LEG: Procedure = Procedure {
    name: "release of one access",
    steps: &[S::update_upf, S::end_unused_sm_context, S::report_accesses, S::enforce_policy],
};

pub(super) struct Atsss {
    pub capabilities: Capabilities,
    /// The access on which the session began.
    first: Side,
    /// The UE is registered on the other access too, which has no leg yet.
    lacks_leg: bool,
    /// The access other than its own that the PCF knows of.
    pub added_at_pcf: Option<Place>,
}

/// The capabilities in a PCO of any kind, if it has an ATSSS request that can be read.
pub(super) fn atsss_request(options: &Field) -> Option<u64> {
    let value = options.find(&ATSSS_REQUEST)?.get(&ATSSS_ST)?;
    ATSSS_ST.def.name_of(value).map(|_| value)
}

impl S {
    pub fn dnn_policy(&self) -> DnnPolicy {
        let mut policies = self.config.multi_access.iter();
        policies
            .find(|(dnn, _)| dnn.0 == self.identity.dnn)
            .map(|(_, policy)| *policy)
            .unwrap_or_default()
    }

    /// TS 23.502 4.22.2.1. Whether the UE has named capabilities that the SMF knows.
    pub fn start_multi_access_in_5gs(
        &mut self,
        ctx: &mut Ctx,
        request: &Message,
        nas: &Message,
    ) -> bool {
        let stated =
            nas.get(&nas5gs::ATSSS_ST).filter(|value| ATSSS_ST.def.name_of(*value).is_some());
        self.start_multi_access(ctx, stated.or_else(|| atsss_request(nas.find(&EPCO_UPLINK)?)));
        let other = request.get(&sbi::ADDITIONAL_AN_TYPE).map(LegKind::over);
        let lacks_leg = other.is_some_and(|other| other != self.leg.kind());
        self.atsss.as_mut().map(|atsss| atsss.lacks_leg = lacks_leg).is_some()
    }

    /// Makes a new session an MA PDU session, if the UE has asked for one with these capabilities.
    pub fn start_multi_access(&mut self, ctx: &mut Ctx, of_ue: Option<u64>) {
        let derived = of_ue.and_then(|of_ue| Capabilities::derive(of_ue, &self.dnn_policy()));
        let Some(capabilities) = derived else { return };
        let text = format!(
            "The UE has value {} ({}). With what {} allows, that is {}. Uplink: {}. Downlink: {}.",
            capabilities.of_ue,
            named(&ATSSS_ST, capabilities.of_ue),
            self.identity.dnn,
            capabilities.case_name(),
            capabilities.uplink,
            capabilities.downlink,
        );
        ctx.note("ATSSS capabilities", "TS 23.501 5.32.2", text);
        self.leg.is_one_of_two = true;
        let first = self.leg.kind().side();
        self.atsss = Some(Atsss { capabilities, first, lacks_leg: false, added_at_pcf: None });
    }

    /// Whether it is an MA PDU session, and no handover is about to end that.
    pub fn is_multi_access(&self) -> bool {
        self.atsss.is_some() && self.leg.is_one_of_two
    }

    /// Modelling choice (TS 23.501 5.32.4): guaranteed rates stay on the first access while it has a leg.
    pub fn gbr_side(&self) -> Option<Side> {
        let first = self.atsss.as_ref()?.first;
        let has_first = self.legs().any(|leg| leg.kind().side() == first);
        Some(if has_first { first } else { self.leg.kind().side() })
    }

    /// Whether a leg is to have a flow.
    pub fn carries(&self, leg: &Leg, flow: &Flow) -> bool {
        let is_elsewhere = || self.gbr_side().is_some_and(|side| side != leg.kind().side());
        !(leg.deferred.contains(&flow.qfi)
            || leg.is_one_of_two && flow.qos().is_gbr() && is_elsewhere())
    }

    /// The flows that the current leg is to have.
    pub fn carried_flows(&self) -> Vec<Flow> {
        self.flows.iter().filter(|flow| self.carries(&self.leg, flow)).cloned().collect()
    }

    /// The serving leg of an MA PDU session that is not the current one.
    pub fn second_leg(&self) -> Option<&Leg> {
        let is_settled = self.is_multi_access() && self.leg.role == Role::Serving;
        self.other_legs.iter().find(|leg| is_settled && leg.role == Role::Serving)
    }

    /// Makes the second leg the current one, if it is on this access.
    pub fn turn_to(&mut self, side: Side) {
        if self.second_leg().is_none_or(|leg| leg.kind().side() != side) {
            return;
        }
        let Some(second) = self.other_legs.iter_mut().find(|leg| leg.role == Role::Serving) else {
            return;
        };
        // In 5GS the UE has one set of rules, whichever access has brought them.
        if self.leg.kind().is_5gs() && second.kind().is_5gs() {
            second.at_ue = self.leg.at_ue.clone();
        }
        mem::swap(&mut self.leg, second);
    }

    pub fn turn(&mut self, _: &mut Ctx) {
        self.turn_to(steering::other(self.leg.kind().side()));
    }

    /// Gives a request back once the leg that it is about is the current one.
    pub fn when_turned_to(&mut self, incoming: Incoming, kind: LegKind) -> Option<Incoming> {
        if self.second_leg().is_none_or(|leg| leg.kind() != kind) {
            return Some(incoming);
        }
        let incoming = self.when_idle(incoming)?;
        self.turn_to(kind.side());
        Some(incoming)
    }

    /// TS 23.502 4.22.2.1: with the UE registered on both accesses, the second needs only N2.
    pub fn add_registered_access(&mut self, ctx: &mut Ctx) {
        if !self.atsss.as_mut().is_some_and(|atsss| mem::take(&mut atsss.lacks_leg)) {
            return;
        }
        let kind = if self.leg.kind() == LegKind::Nr { LegKind::N3iwf } else { LegKind::Nr };
        let why = format!("The UE is registered on both accesses, so the {kind} gets a leg too.");
        ctx.because("TS 23.502 4.22.2.1", why);
        self.other_legs.push(Leg { is_one_of_two: true, ..Leg::unrequested(Place::new(kind)) });
        self.turn(ctx);
        self.insert(&[S::report_accesses]);
        self.insert(ACTIVATE_FOR_NETWORK.steps);
        self.insert(&[S::update_upf]);
    }

    /// Gives up the current leg, if the session has a second one to go on with.
    pub fn release_one_leg(&mut self, ctx: &mut Ctx) -> bool {
        let (gone, Some(kept)) = (self.leg.kind(), self.second_leg().map(Leg::kind)) else {
            return false;
        };
        let text =
            format!("The leg on the {gone} ends. The MA PDU session goes on over the {kept}.");
        ctx.note("Leg released", "TS 23.501 5.32.2", text);
        self.release_leg_unawaited(ctx);
        self.turn(ctx);
        self.other_legs.retain(|leg| leg.kind() != gone);
        self.begin(&RELEASE_LEG);
        true
    }

    /// The UE has deregistered from one access (TS 29.502 5.2.2.3, maReleaseInd).
    pub fn release_access(&mut self, ctx: &mut Ctx, incoming: Incoming, kind: LegKind) {
        let Some(incoming) = self.when_idle(incoming) else { return };
        self.turn_to(kind.side());
        ctx.respond(incoming.request, updated());
        if self.leg.kind() == kind {
            // The AMF releases N2 itself.
            self.leg.deactivate();
            self.withdraw_leg(ctx);
        }
    }

    fn end_unused_sm_context(&mut self, ctx: &mut Ctx) {
        if !self.legs().any(|leg| leg.kind().is_5gs()) {
            self.notify_released(ctx);
        }
    }

    /// Tells the PCF of an access that has been added or released, if it has asked to hear of accesses.
    pub fn report_accesses(&mut self, ctx: &mut Ctx) {
        if !self.is_multi_access() || !self.policy.armed.contains(&sbi::policy_trigger::AC_TY_CH) {
            return;
        }
        let serving = self.legs().filter(|leg| leg.role == Role::Serving);
        let places: Vec<Place> = serving.map(|leg| leg.place.clone()).collect();
        let Some(atsss) = &mut self.atsss else { return };
        let known: Vec<Place> =
            [self.policy.place.clone()].into_iter().chain(atsss.added_at_pcf.take()).collect();
        let among =
            |place: &Place, list: &[Place]| list.iter().any(|other| other.kind == place.kind);
        let access = |ie: &'static Ie<_>, place: &Place| {
            ie.build()
                .with(&sbi::ACCESS_TYPE, place.kind.access_type())
                .maybe(&sbi::RAT_TYPE, place.rat_type)
        };
        let added = places
            .iter()
            .find(|place| !among(place, &known))
            .map(|place| access(&sbi::ADD_ACCESS_INFO, place));
        let gone = known
            .iter()
            .find(|place| !among(place, &places))
            .map(|place| access(&sbi::REL_ACCESS_INFO, place));
        let own =
            places.iter().find(|place| place.kind == self.policy.place.kind).or(places.first());
        atsss.added_at_pcf = places.iter().find(|place| Some(*place) != own).cloned();
        own.into_iter().for_each(|own| self.policy.place = own.clone());
        if added.is_some() || gone.is_some() {
            ctx.because(
                "TS 23.503 6.1.3.5",
                "AC_TY_CH is armed, and the session's accesses have changed.",
            );
            let trigger = sbi::REP_POLICY_CTRL_REQ_TRIGGERS
                .build()
                .and(sbi::POLICY_TRIGGER.of(sbi::policy_trigger::AC_TY_CH));
            self.update_policy(
                ctx,
                [Some(trigger), added, gone].into_iter().flatten(),
                S::enforce_policy,
            );
        }
    }
}
