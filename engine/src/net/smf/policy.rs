//! The SM policy association with the PCF (TS 23.502 4.16.4 to 4.16.6, TS 29.512).

use std::mem;

use handover_wire::sbi::{self, policy_trigger};
use handover_wire::{Field, Message};

use super::binding::Decisions;
use super::place::{Change, Place};
use super::procedures::MODIFY;
use super::qos::ambr_json;
use super::refusal::Refusal;
use super::session::SBI_TYPES;
use super::{Ctx, GUIDE, Session, Smf, listed, named};
use crate::net::pcf::POLICY_FEATURES;
use crate::net::service::{self, Failure};
use crate::sim::{Incoming, NodeId};

const TRIGGERS: [(u64, Change); 7] = [
    (policy_trigger::PLMN_CH, Change::Plmn),
    (policy_trigger::AC_TY_CH, Change::AccessType),
    (policy_trigger::RAT_TY_CH, Change::RatType),
    (policy_trigger::SCNN_CH, Change::ServingNode),
    (policy_trigger::SAREA_CH, Change::TrackingArea),
    (policy_trigger::SCELL_CH, Change::Cell),
    (policy_trigger::USER_LOCATION_CH, Change::Location),
];

pub(super) struct Policy {
    /// `None` under local policy.
    pub uri: Option<String>,
    pub decisions: Decisions,
    pub armed: Vec<u64>,
    /// The armed triggers that the last change of place has met.
    pub detected: Vec<u64>,
    /// Rules that the PCF believes active, each with its failure code.
    pub failed: Vec<(String, u64)>,
    pub has_fallback_to_report: bool,
    /// Where the UE was when the triggers were last looked at. In an MA PDU session, its first access.
    pub place: Place,
}

impl Policy {
    pub fn new(place: Place) -> Self {
        let (armed, detected, failed) = Default::default();
        Policy {
            uri: None,
            decisions: Decisions::default(),
            armed,
            detected,
            failed,
            has_fallback_to_report: false,
            place,
        }
    }
}

impl Session {
    /// TS 23.502 4.16.4.
    pub fn create_policy(&mut self, ctx: &mut Ctx) {
        if !ctx.is_deployed(NodeId::Pcf) {
            return;
        }
        let callback = service::uri(NodeId::Smf, &format!("/sm-policy-notify/{}", self.number));
        let prefix = self.ipv6_prefix().map(|prefix| format!("{prefix}/64"));
        let charging_id = sbi::ACC_NET_CH_ID
            .build()
            .maybe(&sbi::ACC_NET_CHA_ID_VALUE, self.charging_id())
            .with(&sbi::SESSION_CH_SCOPE, true);
        let request = self
            .with_place(sbi::request(&sbi::SM_POLICY_CREATE_REQUEST, &[]))
            .with(&sbi::SUPI, &self.identity.supi)
            .maybe(&sbi::GPSI, self.identity.gpsi.as_deref())
            .maybe(&sbi::PEI, self.identity.pei.as_deref())
            .with(&sbi::PDU_SESSION_ID, self.id())
            .with(&sbi::PDU_SESSION_TYPE, self.type_among(SBI_TYPES))
            .with(&sbi::DNN, self.identity.dnn)
            .with(&sbi::NOTIFICATION_URI, &callback)
            .and(self.slice(&sbi::SLICE_INFO))
            .and(charging_id)
            .with(&sbi::SUPP_FEAT, &format!("{POLICY_FEATURES:x}"))
            .maybe(&sbi::MA_PDU_IND, self.atsss.as_ref().map(|_| sbi::ma_pdu_ind::MA_PDU_REQUEST))
            .maybe(
                &sbi::ATSSS_CAPAB,
                self.atsss.as_ref().and_then(|atsss| atsss.capabilities.for_pcf()),
            )
            .maybe(&sbi::IPV4_ADDRESS, self.ipv4())
            .maybe(&sbi::IPV6_ADDRESS_PREFIX, prefix.as_deref())
            .and(ambr_json(&sbi::SUBS_SESS_AMBR, self.ambr))
            .and_all(self.default_class().map(|class| class.json(&sbi::SUBS_DEF_QOS)));
        self.ask(ctx, NodeId::Pcf, request, |session, ctx, answer| {
            match service::outcome(answer) {
                Ok(decision) => {
                    session.policy.uri = decision.get(&sbi::LOCATION);
                    session.take_decision(ctx, &decision);
                }
                Err(failure @ Failure::Problem(_)) => {
                    ctx.because("TS 29.524 5.2.2.2", format!("The PCF {failure}."));
                    let refusal = match (failure.status(), failure.cause().as_str()) {
                        (_, cause) if cause.starts_with("EXCEEDED_") => Refusal::NO_SLICE_RATE,
                        (Some(sbi::status::FORBIDDEN), _) | (_, "USER_UNKNOWN") => {
                            Refusal::NOT_AUTHORIZED
                        }
                        _ => Refusal::UNSPECIFIED,
                    };
                    session.fail(ctx, refusal);
                }
                // Modelling choice: a session does not fail for want of a PCF.
                Err(failure) => {
                    ctx.note(
                        "Policy decision",
                        "",
                        format!("The PCF {failure}, so local policy applies."),
                    );
                }
            }
        });
    }

    fn with_place(&self, request: Message) -> Message {
        let place = if self.is_multi_access() { &self.policy.place } else { &self.leg.place };
        let control = self.legs().find(|leg| leg.kind() == place.kind).and_then(|leg| leg.control);
        let gateway = control.map(|control| control.peer.address).filter(|a| a.is_ipv4());
        let serving = match gateway {
            Some(address) => Some(sbi::AN_GW_ADDR.build().with(&sbi::AN_GW_IPV4_ADDR, address)),
            None => self.sm_context.as_ref().and_then(|context| context.guami.clone()),
        };
        request
            .with(&sbi::ACCESS_TYPE, place.kind.access_type())
            .maybe(&sbi::RAT_TYPE, place.rat_type)
            .and(sbi::plmn_id(&sbi::SERVING_NETWORK, &place.plmn))
            .and_all(place.location(&sbi::USER_LOCATION_INFO))
            .and_all(serving.map(|node| sbi::SERV_NF_ID.build().and(node)))
    }

    /// Whether the decision changes anything that has to be enforced.
    fn take_decision(&mut self, ctx: &mut Ctx, message: &Message) -> bool {
        let empty = sbi::SM_POLICY_DECISION.build();
        let decision = message.find(&sbi::SM_POLICY_DECISION).unwrap_or(&empty);
        let changes = self.apply_decision(ctx, decision);
        let mut text = match changes.is_empty() {
            true => "The PCF's decision changes no rule.".to_owned(),
            false => format!("By the PCF's decision, {}.", changes.join("; ")),
        };
        // A null in the list's place disarms them all.
        let triggers = sbi::POLICY_CTRL_REQ_TRIGGERS.def.name;
        if decision.children.iter().any(|member| member.name() == triggers) {
            self.policy.armed = decision.values(&sbi::POLICY_TRIGGER);
            text += &format!(" Armed triggers: {}.", trigger_names(&self.policy.armed));
        }
        ctx.note("Policy decision", "TS 23.503 6.1.3.2.4", text);
        !changes.is_empty()
    }

    /// TS 23.503 6.1.3.5.
    pub fn detect_policy_triggers(&mut self, ctx: &mut Ctx) {
        if self.is_multi_access() {
            return self.policy.detected.clear();
        }
        let (now, policy) = (&self.leg.place, &mut self.policy);
        let before = mem::replace(&mut policy.place, now.clone());
        let met = TRIGGERS.iter().filter(|(_, change)| now.differs_from(&before, *change));
        policy.detected = met.map(|(id, _)| *id).filter(|id| policy.armed.contains(id)).collect();
        if policy.uri.is_some() && before != *now {
            let (armed, detected) = (trigger_names(&policy.armed), trigger_names(&policy.detected));
            let outcome = if policy.detected.is_empty() { "is not asked" } else { "is asked" };
            let text = format!(
                "The UE was on {before} and is on {now}. Armed: {armed}. Detected: {detected}. So \
                 the PCF {outcome}."
            );
            ctx.note("Policy triggers", "TS 23.503 6.1.3.5", text);
        }
    }

    /// TS 23.502 4.16.5.1. The steps that follow enforce the decision.
    pub fn report_policy_triggers(&mut self, ctx: &mut Ctx) {
        let triggers = self.policy.detected.iter().map(|id| sbi::POLICY_TRIGGER.of(*id));
        let triggers = sbi::REP_POLICY_CTRL_REQ_TRIGGERS.build().and_all(triggers);
        if !triggers.children.is_empty() {
            self.update_policy(ctx, Some(triggers), |_, _| {});
        }
    }

    /// The guide ends a handover with a second update: the new access, and the rules that have failed.
    pub fn conclude_policy(&mut self, ctx: &mut Ctx) {
        if self.policy.failed.is_empty() && !self.policy.detected.is_empty() {
            ctx.because(GUIDE, "The handover is complete, with no rule to report.");
            self.update_policy(ctx, None, Session::enforce_policy);
        } else {
            self.report_rules(ctx);
        }
    }

    /// TS 23.502 4.16.5.1, for rules that could not be installed or kept.
    pub fn report_rules(&mut self, ctx: &mut Ctx) {
        let failed = mem::take(&mut self.policy.failed);
        if failed.is_empty() {
            return;
        }
        let text =
            |(name, code): &(String, u64)| format!("{name} ({})", named(&sbi::FAILURE_CODE, *code));
        let text =
            format!("The PCF is told of inactive rules: {}.", listed(failed.iter().map(text)));
        ctx.note("Rule report", "TS 23.503 6.1.3.5", text);
        let reports = failed.chunk_by(|a, b| a.1 == b.1).map(|alike| {
            sbi::RULE_REPORT
                .build()
                .and_all(alike.iter().map(|(name, _)| sbi::PCC_RULE_ID.of(name)))
                .with(&sbi::RULE_STATUS, sbi::rule_status::INACTIVE)
                .maybe(&sbi::FAILURE_CODE, alike.first().map(|(_, code)| *code))
        });
        let reports = sbi::RULE_REPORTS.build().and_all(reports);
        self.update_policy(ctx, Some(reports), Session::enforce_policy);
    }

    pub fn update_policy(
        &mut self,
        ctx: &mut Ctx,
        news: impl IntoIterator<Item = Field>,
        on_change: super::agenda::Step,
    ) {
        let Some(uri) = self.policy.uri.clone() else { return };
        let request = self.with_place(service::on_resource(&sbi::SM_POLICY_UPDATE_REQUEST, &uri));
        self.ask(
            ctx,
            service::peer_of(&uri),
            request.and_all(news),
            move |session, ctx, answer| {
                match service::outcome(answer) {
                    Ok(decision) if session.take_decision(ctx, &decision) => {
                        on_change(session, ctx)
                    }
                    Ok(_) => {}
                    // Modelling choice: a handover does not fail for want of a new decision.
                    Err(failure) => {
                        let text = format!("The PCF {failure}, so the rules stay as they are.");
                        ctx.note("Policy decision", "", text);
                    }
                }
            },
        );
    }

    /// TS 23.502 4.16.6.
    pub fn delete_policy(&mut self, ctx: &mut Ctx) {
        let Some(uri) = self.policy.uri.take() else { return };
        let request = service::on_resource(&sbi::SM_POLICY_DELETE_REQUEST, &uri)
            .and_all(self.leg.place.location(&sbi::USER_LOCATION_INFO));
        self.ask(ctx, service::peer_of(&uri), request, |_, _, _| {});
    }
}

impl Smf {
    /// TS 23.502 4.16.5.2. Rules that then fail are reported in an update.
    pub(super) fn receive_policy(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(session) = self.notified(ctx, &incoming) else { return };
        let Some(incoming) = session.when_idle(incoming) else { return };
        session.take_decision(ctx, &incoming.message);
        ctx.respond(incoming.request, sbi::SM_POLICY_UPDATE_NOTIFY_RESPONSE.build());
        session.begin(&MODIFY);
    }
}

pub(super) fn trigger_names(triggers: &[u64]) -> String {
    listed(triggers.iter().map(|trigger| named(&sbi::POLICY_TRIGGER, *trigger)))
}
