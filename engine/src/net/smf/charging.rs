//! Converged charging at the CHF (TS 32.255, TS 32.291): quota is asked for, and usage reported.

use std::mem;

use handover_wire::sbi::{self, failure_code, result_code, trigger_type};
use handover_wire::{Field, Kind, Message};

use super::leg::LegKind;
use super::place::Change;
use super::qos::DEFAULT_RULE_ID;
use super::refusal::Refusal;
use super::session::SBI_TYPES;
use super::usage::{RatingGroup, Trigger, trigger_list, trigger_names};
use super::{Ctx, Session, listed, named};
use crate::net::service;
use crate::sim::NodeId;

const CLAUSE: &str = "TS 32.255";
const TRIGGERS: [(u64, Change); 4] = [
    (trigger_type::PLMN_CHANGE, Change::Plmn),
    (trigger_type::RAT_CHANGE, Change::RatType),
    (trigger_type::SERVING_NODE_CHANGE, Change::ServingNode),
    (trigger_type::USER_LOCATION_CHANGE, Change::Location),
];

impl Session {
    /// Keeps one rating group, with its URR, for each that a rule names.
    pub fn align_rating_groups(&mut self) {
        let rules = self.rules().filter_map(|rule| Some((rule.rating_group?, rule.is_online)));
        let wanted: Vec<(u64, bool)> = rules.collect();
        let charging = &mut self.charging;
        let is_unused = |group: &mut RatingGroup| wanted.iter().all(|(id, _)| *id != group.id);
        charging.closing.extend(charging.groups.extract_if(.., is_unused));
        for (id, is_online) in wanted {
            if charging.urr_id(id).is_none() {
                charging.urrs += 1;
                let (urr_id, needs_quota) = (charging.urrs, is_online);
                let group =
                    RatingGroup { id, urr_id, quota: None, used: 0, needs_quota, is_online };
                charging.groups.push(group);
            }
        }
    }

    pub fn create_charging(&mut self, ctx: &mut Ctx) {
        if !ctx.is_deployed(NodeId::Chf) {
            return;
        }
        self.align_rating_groups();
        let request = self.charging_request(ctx, &sbi::CHARGING_CREATE_REQUEST);
        self.ask(ctx, NodeId::Chf, request, |session, ctx, answer| {
            match service::outcome(answer) {
                Ok(answer) => {
                    session.charging.uri = answer.get(&sbi::LOCATION);
                    session.take_grants(ctx, &answer);
                }
                // That cause allows the service, without charging (TS 32.291 6.1.7.3).
                Err(failure)
                    if matches!(failure.status(), Some(403 | 404))
                        && failure.cause() != "CHARGING_NOT_APPLICABLE" =>
                {
                    ctx.because(CLAUSE, format!("The CHF {failure}."));
                    session.fail(ctx, Refusal::NOT_AUTHORIZED);
                }
                Err(failure) => carry_on(ctx, &failure),
            }
        });
    }

    pub fn detect_charging_triggers(&mut self, ctx: &mut Ctx) {
        // Modelling choice: the usage of an MA PDU session is not split by access.
        if self.is_multi_access() {
            return;
        }
        let (now, charging) = (&self.leg.place, &mut self.charging);
        let before = mem::replace(&mut charging.place, now.clone());
        let is_met = |trigger: &&Trigger| {
            TRIGGERS
                .iter()
                .any(|(kind, change)| *kind == trigger.kind && now.differs_from(&before, *change))
        };
        charging.detected = charging.armed.iter().filter(is_met).copied().collect();
        charging.old_rat_type = before.rat_type;
        if charging.uri.is_some() && before != *now {
            let (armed, detected) =
                (trigger_names(&charging.armed), trigger_names(&charging.detected));
            let outcome =
                if charging.detected.is_empty() { "are left running" } else { "are closed" };
            let text = format!(
                "The UE was on {before} and is on {now}. Armed: {armed}. Detected: {detected}. So \
                 the usage counts {outcome} when the user plane moves."
            );
            ctx.note("Charging triggers", CLAUSE, text);
        }
    }

    /// Asks for quota if a rule has brought a new rating group that needs it.
    pub fn request_quota(&mut self, ctx: &mut Ctx) {
        self.align_rating_groups();
        let new = self.charging.groups.iter().filter(|group| group.needs_quota);
        let new: Vec<u64> = new.map(|group| group.id).collect();
        if !new.is_empty() && self.charging.uri.is_some() {
            ctx.because(CLAUSE, format!("New rating groups need quota: {}.", listed(new)));
            self.update_charging(ctx, &[]);
        }
    }

    /// Passes usage on, unless every trigger behind it lets it wait for the next request.
    pub fn report_usage(&mut self, ctx: &mut Ctx) {
        let mut detected = mem::take(&mut self.charging.detected);
        detected.retain(|trigger| trigger.rating_group.is_none());
        if self.charging.is_due || detected.iter().any(|trigger| trigger.is_immediate) {
            let groups = listed(self.charging.unreported.iter().map(|(group, _)| group));
            ctx.because(
                CLAUSE,
                format!("Usage is to be reported at once. Rating groups: {groups}."),
            );
            self.update_charging(ctx, &detected);
            self.insert(&[Session::update_upf]);
        }
    }

    fn update_charging(&mut self, ctx: &mut Ctx, triggers: &[Trigger]) {
        let Some(uri) = self.charging.uri.clone() else { return };
        let request = self.charging_request(ctx, &sbi::CHARGING_UPDATE_REQUEST);
        let request = request.and_all(trigger_list(triggers));
        self.ask(
            ctx,
            service::peer_of(&uri),
            request,
            |session, ctx, answer| match service::outcome(answer) {
                Ok(answer) => session.take_grants(ctx, &answer),
                Err(failure) => carry_on(ctx, &failure),
            },
        );
    }

    pub fn release_charging(&mut self, ctx: &mut Ctx) {
        let Some(uri) = self.charging.uri.clone() else { return };
        let request = self.charging_request(ctx, &sbi::CHARGING_RELEASE_REQUEST);
        let request = request.with(&sbi::SESSION_STOP_INDICATOR, true);
        self.ask(ctx, service::peer_of(&uri), request, |session, _, _| session.charging.uri = None);
    }

    fn take_grants(&mut self, ctx: &mut Ctx, answer: &Message) {
        self.charging.arm(answer, None);
        let mut outcomes = Vec::new();
        for unit in answer.all(&sbi::MULTIPLE_UNIT_INFORMATION) {
            let id = unit.get(&sbi::RATING_GROUP);
            let mut groups = self.charging.groups.iter_mut();
            let Some(group) = groups.find(|group| Some(group.id) == id) else { continue };
            let result = unit.get(&sbi::RESULT_CODE).unwrap_or(result_code::SUCCESS);
            let denial = match result {
                result_code::END_USER_SERVICE_DENIED | result_code::QUOTA_LIMIT_REACHED => {
                    Some(failure_code::CM_END_USER_SER_DENIED)
                }
                result_code::END_USER_SERVICE_REJECTED => Some(failure_code::CM_AUTH_REJ),
                result_code::USER_UNKNOWN => Some(failure_code::CM_USER_UNK),
                result_code::RATING_FAILED => Some(failure_code::CM_RAT_FAILED),
                _ => None,
            };
            let granted =
                unit.find(&sbi::GRANTED_UNIT).and_then(|unit| unit.get(&sbi::TOTAL_VOLUME));
            group.quota = denial.map(|_| 0).or(granted);
            let quota =
                group.quota.map_or("no limit".to_owned(), |octets| format!("{octets} octets"));
            let result = named(&sbi::RESULT_CODE, result);
            outcomes.push(format!("rating group {} has {quota} ({result})", group.id));
            self.charging.arm(unit, id);
            // Modelling choice: a rule without credit goes; the default rule stays, with a quota of 0.
            if let Some(code) = denial {
                self.fail_rules(code, |_, rule| {
                    rule.rating_group == id && rule.id != DEFAULT_RULE_ID
                });
            }
        }
        if !outcomes.is_empty() {
            ctx.note("Quota", CLAUSE, format!("By the CHF's answer, {}.", outcomes.join("; ")));
        }
    }

    fn charging_request(&mut self, ctx: &Ctx, kind: &'static Kind) -> Message {
        let request = match &self.charging.uri {
            Some(uri) => service::on_resource(kind, uri),
            None => sbi::request(kind, &[]),
        };
        let consumer = sbi::NF_CONSUMER_IDENTIFICATION
            .build()
            .with(&sbi::NF_NAME, &service::instance_id(NodeId::Smf))
            .with(&sbi::NF_IPV4_ADDRESS, NodeId::Smf.address());
        let usage = self.charging.take_usage(kind == &sbi::CHARGING_RELEASE_REQUEST);
        self.charging.requests += 1;
        request
            .with(&sbi::SUBSCRIBER_IDENTIFIER, &self.identity.supi)
            .and(consumer)
            .with(&sbi::INVOCATION_TIME_STAMP, &sbi::date_time(ctx.unix_ms()))
            .with(&sbi::INVOCATION_SEQUENCE_NUMBER, self.charging.requests - 1)
            .and_all(usage)
            .and(self.charging_information())
    }

    fn charging_information(&self) -> Field {
        let place = &self.leg.place;
        let serving = match place.kind {
            LegKind::Nr | LegKind::N3iwf => sbi::node_functionality::AMF,
            LegKind::S5 => sbi::node_functionality::SGW,
            LegKind::S2b => sbi::node_functionality::EPDG,
        };
        let session = sbi::PDU_SESSION_INFORMATION
            .build()
            .with(&sbi::CHARGING_PDU_SESSION_ID, self.id())
            .with(&sbi::DNN_ID, self.identity.dnn)
            .and(self.slice(&sbi::CHARGING_SNSSAI))
            .with(&sbi::PDU_TYPE, self.type_among(SBI_TYPES))
            .with(&sbi::NODE_FUNCTIONALITY, serving)
            .maybe(&sbi::RAT_TYPE, place.rat_type)
            .maybe(&sbi::PDU_IPV4_ADDRESS, self.ipv4())
            .maybe(&sbi::PDU_IPV6_ADDRESS, self.ipv6_prefix());
        sbi::PDU_SESSION_CHARGING_INFORMATION
            .build()
            .maybe(&sbi::CHARGING_ID, self.charging_id())
            .and_all(place.location(&sbi::CHARGING_USER_LOCATION))
            .and(session)
    }
}

/// Modelling choice: the failure handling is "continue".
fn carry_on(ctx: &mut Ctx, failure: &service::Failure) {
    ctx.note(
        "Quota",
        CLAUSE,
        format!("The CHF {failure}, so the session goes on without new quota."),
    );
}
