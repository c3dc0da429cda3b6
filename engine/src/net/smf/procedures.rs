//! Each procedure as its list of steps, and the steps that move a session from leg to leg.
//!
//! A step that has nothing to do does nothing, so the lists serve with and without a PCF or a CHF.

use std::mem;

use super::agenda::{Awaited, Procedure};
use super::leg::{Leg, LegKind, Role};
use super::qos::DEFAULT_QFI;
use super::refusal::Refusal;
use super::session::Session as S;
use super::{Ctx, listed, n26};

/// TS 23.502 4.3.2.2.1.
pub(super) static ESTABLISH_IN_5GS: Procedure = Procedure {
    name: "PDU session establishment",
    steps: &[
        S::fetch_subscription,
        S::acknowledge_sm_context,
        S::create_policy,
        S::create_charging,
        S::update_upf,
        S::assign_ebis,
        S::accept_in_5gs,
        S::update_upf,
        S::register,
        S::confirm_user_plane,
        S::add_registered_access,
        S::modify_leg,
        S::report_fallback,
        S::report_rules,
    ],
};

/// TS 23.401 5.3.2.1 and 5.10.2; TS 23.402 7.2.4 with TS 23.502 4.11.4.3.6.
pub(super) static ESTABLISH_IN_EPS: Procedure = Procedure {
    name: "PDN connection establishment",
    steps: &[
        S::fetch_subscription,
        S::register,
        S::create_policy,
        S::create_charging,
        S::update_upf,
        S::accept_in_eps,
        S::modify_leg,
        S::update_upf,
        S::report_rules,
    ],
};

/// TS 23.502 4.9.2.1, 4.9.2.2 and 4.11.4.1, in the order of the guide's Table 5.
static HAND_OVER_TO_5GS: Procedure = Procedure {
    name: "handover to 5GS",
    steps: &[
        S::detect_policy_triggers,
        S::detect_charging_triggers,
        S::register_for_handover,
        S::acknowledge_sm_context,
        S::report_policy_triggers,
        S::request_quota,
        S::update_upf,
        S::assign_ebis,
        S::accept_in_5gs,
        S::switch_downlink,
        S::close_usage,
        S::confirm_user_plane,
        S::report_fallback,
        S::report_usage,
        S::release_source,
        S::modify_leg,
        S::report_accesses,
        S::conclude_policy,
    ],
};

/// TS 23.402 8.2.1.1 and 8.6.1.1, in the order of the guide's Table 4.
static HAND_OVER_TO_S5: Procedure = Procedure {
    name: "handover to E-UTRAN",
    steps: &[
        S::register_for_handover,
        S::detect_charging_triggers,
        S::detect_policy_triggers,
        S::report_policy_triggers,
        S::request_quota,
        S::update_upf,
        S::accept_in_eps,
        |session, _| session.expect(Awaited::ModifyBearer),
        S::switch_downlink,
        S::update_upf,
        S::confirm_modify_bearer,
        S::modify_leg,
        S::close_usage,
        S::report_usage,
        S::release_source,
        S::modify_leg,
        S::report_accesses,
        S::conclude_policy,
    ],
};

/// TS 23.402 8.6.2.1 and TS 23.502 4.11.4.2, in the order of the guide's Tables 3, 6 and 7.
static HAND_OVER_TO_S2B: Procedure = Procedure {
    name: "handover to the ePDG",
    steps: &[
        S::register_for_handover,
        S::detect_charging_triggers,
        S::detect_policy_triggers,
        S::report_policy_triggers,
        S::request_quota,
        S::update_upf,
        S::accept_in_eps,
        S::modify_leg,
        S::switch_downlink,
        S::close_usage,
        S::release_source,
        S::report_usage,
        S::modify_leg,
        S::report_accesses,
        S::conclude_policy,
    ],
};

/// The target has failed before the switch, so the session stays where it is.
static CANCEL_HANDOVER: Procedure = Procedure {
    name: "handover cancellation",
    steps: &[
        S::release_target,
        S::install_rules,
        S::detect_policy_triggers,
        S::report_policy_triggers,
        S::enforce_policy,
    ],
};

/// TS 23.502 4.3.3.2; TS 23.401 5.4.1, 5.4.2.1 and 5.4.4.1; TS 23.402 7.9.2 and 7.10.
pub(super) static MODIFY: Procedure = Procedure {
    name: "session modification",
    steps: &[
        S::request_quota,
        S::install_rules,
        S::modify_leg,
        S::update_upf,
        S::report_fallback,
        S::report_usage,
        S::modify_leg,
        S::report_rules,
    ],
};

/// TS 23.502 4.2.3.2.
pub(super) static ACTIVATE: Procedure = Procedure {
    name: "user plane activation",
    steps: &[S::request_user_plane, S::update_upf, S::confirm_user_plane, S::enforce_policy],
};

/// TS 23.502 4.2.3.3.
pub(super) static ACTIVATE_FOR_NETWORK: Procedure = Procedure {
    name: "user plane activation",
    steps: &[S::offer_user_plane, S::update_upf, S::confirm_user_plane, S::enforce_policy],
};

/// TS 23.502 4.2.6.
pub(super) static DEACTIVATE: Procedure =
    Procedure { name: "user plane deactivation", steps: &[S::update_upf, S::confirm_user_plane] };

/// A Modify Bearer Request on the serving leg (TS 23.401 5.3.3.1, 5.5.1.1.3).
pub(super) static MODIFY_BEARERS: Procedure = Procedure {
    name: "bearer modification",
    steps: &[
        S::detect_charging_triggers,
        S::detect_policy_triggers,
        S::close_usage,
        S::confirm_modify_bearer,
        S::report_policy_triggers,
        S::enforce_policy,
    ],
};

impl S {
    /// Starts to move the session to a new leg, or to add one to an MA PDU session.
    pub fn hand_over(&mut self, ctx: &mut Ctx, clause: &'static str, mut target: Leg) {
        self.other_legs.retain(|leg| leg.role != Role::Prepared);
        self.turn_to(target.kind().side());
        let (from, to) = (self.leg.kind(), target.kind());
        let is_added = target.is_one_of_two && from.side() != to.side();
        let found = format!(
            "The request is for an existing session, and the SMF has PDU session {} to {} on the \
             {from}. It is to go on the {to}, with its address ({}) and its Charging Id ({}).",
            self.id(),
            self.identity.dnn,
            listed(self.addresses()),
            listed(self.charging_id()),
        );
        if is_added {
            let text = format!(
                "The request is for MA PDU session {}, so the {to} becomes its second leg, and the one on the {from} stays. The address ({}) is the same on both.",
                self.id(),
                listed(self.addresses())
            );
            ctx.note("Leg added", "TS 23.502 4.22.7", text);
        } else {
            ctx.note("Session found", clause, found);
        }
        if from == to {
            // The UE asks again, having missed the answer. The uplink tunnels can stay.
            self.release_n2_unawaited(ctx);
            for bearer in &self.leg.bearers {
                target.bearer_mut(bearer.qfi).uplink = bearer.uplink;
            }
            self.leg = target;
        } else {
            target.role = Role::Target;
            self.other_legs.push(mem::replace(&mut self.leg, target));
        }
        self.begin(match to {
            LegKind::Nr | LegKind::N3iwf => &HAND_OVER_TO_5GS,
            LegKind::S5 => &HAND_OVER_TO_S5,
            LegKind::S2b => &HAND_OVER_TO_S2B,
        });
        if is_added {
            self.agenda.procedure = "addition of a leg";
        }
    }

    /// The next request to the UPF moves the downlink.
    pub fn switch_downlink(&mut self, ctx: &mut Ctx) {
        let to = self.leg.kind();
        let (clause, moment) = match to {
            _ if self.leg.is_deactivated => ("", "The new leg has no user plane yet"),
            LegKind::S5 if self.agenda.procedure == n26::MOVE.name => {
                ("TS 23.502 4.11.1.2.1", "The S-GW has given its end of each tunnel")
            }
            LegKind::S5 => {
                ("TS 23.402 8.2.1.1", "The Modify Bearer Request has the handover indication")
            }
            LegKind::S2b => {
                ("TS 23.402 8.6.2.1", "Towards Wi-Fi the switch waits for no Modify Bearer Request")
            }
            _ => ("TS 23.502 4.3.2.2.1", "The access node has given its end of the tunnel"),
        };
        self.leg.role = Role::Serving;
        self.atsss.take_if(|_| !self.leg.is_one_of_two);
        let is_left = |leg: &&mut Leg| self.atsss.is_none() || leg.kind().side() == to.side();
        for source in self.other_legs.iter_mut().filter(is_left) {
            source.role = Role::Source;
            let tunnel = self.leg.downlink(DEFAULT_QFI);
            let tunnel = tunnel.map_or("buffered".to_owned(), |tunnel| format!("TEID {tunnel}"));
            let from = source.kind();
            let text =
                format!("{moment}, so downlink moves from the {from} to the {to} ({tunnel}).");
            ctx.note("Downlink switch", clause, text);
        }
    }

    /// Brings the access side and the UE into line with the session's flows.
    pub fn modify_leg(&mut self, ctx: &mut Ctx) {
        if self.second_leg().is_some() {
            self.insert(&[S::turn, S::modify_current_leg, S::turn]);
        }
        self.modify_current_leg(ctx);
    }

    fn modify_current_leg(&mut self, ctx: &mut Ctx) {
        // An access that is down hears of changes when it is back (TS 23.501 5.32.4).
        if self.leg.is_deactivated && self.second_leg().is_some_and(|second| !second.is_deactivated)
        {
            return;
        }

        if self.leg.kind().is_5gs() { self.modify_in_5gs(ctx) } else { self.modify_bearers(ctx) }
    }

    /// Does what a new policy decision calls for, before the steps that are left.
    pub fn enforce_policy(&mut self, _: &mut Ctx) {
        self.insert(MODIFY.steps);
    }

    /// What the procedure does when a message that it waits for does not come.
    pub fn do_without(&mut self, ctx: &mut Ctx, awaited: Awaited) {
        match awaited {
            Awaited::SetupResponse => self.abandon_user_plane(ctx),
            Awaited::PagingResponse => self.leg.deactivate(),
            Awaited::ModifyResponse => self.offer_unanswered(ctx),
            Awaited::ModificationComplete => self.command_failed(ctx),
            Awaited::ModifyBearer => self.begin(&CANCEL_HANDOVER),
            Awaited::ReleaseResponse | Awaited::ReleaseComplete => {}
        }
    }

    /// Ends the procedure: a handover that has not switched is undone, anything else ends the session.
    pub fn fail(&mut self, ctx: &mut Ctx, refusal: Refusal) {
        self.give_up_all(ctx);
        // A UE that has its session in 5GS is sent a release command in the answer that the AMF is owed.
        if self.leg.request.is_some() || !self.leg.kind().is_5gs() {
            self.refuse(ctx, refusal);
        }
        if self.leg.role == Role::Target {
            self.begin(&CANCEL_HANDOVER);
        } else {
            self.release_after_failure();
        }
    }

    pub fn cancel_handover(&mut self) {
        self.begin(&CANCEL_HANDOVER);
    }
}
