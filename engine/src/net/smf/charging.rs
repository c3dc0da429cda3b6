//! Converged charging (TS 32.255, TS 32.291): rating groups, their quota, and the usage that the UPF reports.

use std::mem;

use handover_wire::sbi::{self, failure_code, result_code, trigger_type};
use handover_wire::{Field, Kind, Message, pfcp};

use super::leg::LegKind;
use super::place::{Change, Place};
use super::qos::DEFAULT_RULE_ID;
use super::refusal::Refusal;
use super::session::SBI_TYPES;
use super::{Ctx, Session, listed, named};
use crate::net::service;
use crate::sim::NodeId;

const CLAUSE: &str = "TS 32.255";
/// When a run starts, in milliseconds since 1970: the first moment of 2025.
const EPOCH_MS: u64 = 1_735_689_600_000;
const TRIGGERS: [(u64, Change); 4] = [
    (trigger_type::PLMN_CHANGE, Change::Plmn),
    (trigger_type::RAT_CHANGE, Change::RatType),
    (trigger_type::SERVING_NODE_CHANGE, Change::ServingNode),
    (trigger_type::USER_LOCATION_CHANGE, Change::Location),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Trigger {
    kind: u64,
    is_immediate: bool,
    /// `None` at session level.
    rating_group: Option<u64>,
}

pub(super) struct RatingGroup {
    pub id: u64,
    pub urr_id: u64,
    /// In octets; `None` where there is no quota management.
    pub quota: Option<u64>,
    /// The octets that have been reported so far.
    pub used: u64,
    needs_quota: bool,
    is_online: bool,
}

pub(super) struct Charging {
    pub uri: Option<String>,
    pub armed: Vec<Trigger>,
    pub detected: Vec<Trigger>,
    pub groups: Vec<RatingGroup>,
    /// Groups that have lost their last rule, until their URR's last report has come.
    closing: Vec<RatingGroup>,
    /// What the CHF has yet to hear: a rating group and a UsedUnitContainer.
    unreported: Vec<(u64, Field)>,
    /// Some of it may not wait for the next request.
    is_due: bool,
    /// Where the UE was when the triggers were last looked at, and its RAT type before that.
    place: Place,
    old_rat_type: Option<u64>,
    requests: u64,
    containers: u64,
    urrs: u64,
}

impl Charging {
    pub fn new(place: Place) -> Self {
        let (armed, detected, groups, closing, unreported) = Default::default();
        Charging {
            uri: None,
            armed,
            detected,
            groups,
            closing,
            unreported,
            is_due: false,
            place,
            old_rat_type: None,
            requests: 0,
            containers: 0,
            urrs: 0,
        }
    }

    pub fn urr_id(&self, rating_group: u64) -> Option<u64> {
        self.groups.iter().find(|group| group.id == rating_group).map(|group| group.urr_id)
    }

    /// The move that the triggers were detected for has not happened.
    pub fn cancel_detection(&mut self, place: Place) {
        self.detected.clear();
        self.place = place;
    }

    fn detected_for(&self, rating_group: u64) -> impl Iterator<Item = &Trigger> {
        let applies =
            move |trigger: &&Trigger| trigger.rating_group.is_none_or(|id| id == rating_group);
        self.detected.iter().filter(applies)
    }

    /// The URRs whose counts a detected trigger closes.
    pub fn urrs_to_query(&self) -> impl Iterator<Item = u64> {
        let closed =
            self.groups.iter().filter(|group| self.detected_for(group.id).next().is_some());
        closed.map(|group| group.urr_id)
    }

    /// Turns the usage reports of a PFCP message into containers for the CHF.
    pub fn take_reports(&mut self, message: &Message) {
        for report in message.all(&pfcp::USAGE_REPORT) {
            let mut groups = self.groups.iter_mut().chain(&mut self.closing);
            let urr_id = report.get(&pfcp::URR_ID);
            let Some(group) = groups.find(|group| Some(group.urr_id) == urr_id) else { continue };
            let total = report.get(&pfcp::TOTAL_VOLUME);
            group.used = group.used.saturating_add(total.unwrap_or(0));
            let (id, is_online) = (group.id, group.is_online);
            let own = |kind| vec![Trigger { kind, is_immediate: true, rating_group: None }];
            let (triggers, rat_type) = if report.is_set(&pfcp::TERMR) {
                (own(trigger_type::FINAL), self.place.rat_type)
            } else if report.is_set(&pfcp::VOLQU) {
                (own(trigger_type::QUOTA_EXHAUSTED), self.place.rat_type)
            } else {
                (self.detected_for(id).copied().collect(), self.old_rat_type)
            };
            let mode = match is_online {
                true => sbi::quota_management_indicator::ONLINE_CHARGING,
                false => sbi::quota_management_indicator::OFFLINE_CHARGING,
            };
            self.is_due |= triggers.iter().any(|trigger| trigger.is_immediate);
            self.containers += 1;
            let container = sbi::USED_UNIT_CONTAINER
                .build()
                .with(&sbi::LOCAL_SEQUENCE_NUMBER, self.containers)
                .with(&sbi::QUOTA_MANAGEMENT_INDICATOR, mode)
                .and_all(trigger_list(&triggers))
                .maybe(&sbi::TOTAL_VOLUME, total)
                .maybe(&sbi::UPLINK_VOLUME, report.get(&pfcp::UPLINK_VOLUME))
                .maybe(&sbi::DOWNLINK_VOLUME, report.get(&pfcp::DOWNLINK_VOLUME))
                .maybe(&sbi::CONTAINER_RAT_TYPE, rat_type);
            self.unreported.push((id, container));
        }
        self.closing.clear();
    }

    /// For each rating group, the usage that has gathered and, if more may follow, a request for quota.
    fn take_usage(&mut self, is_last: bool) -> Vec<Field> {
        let unreported = mem::take(&mut self.unreported);
        let wanting = self.groups.iter().filter(|group| group.needs_quota && !is_last);
        let mut ids: Vec<u64> = wanting.map(|group| group.id).collect();
        ids.extend(unreported.iter().map(|(id, _)| *id));
        ids.sort_unstable();
        ids.dedup();
        self.groups.iter_mut().for_each(|group| group.needs_quota = false);
        self.is_due = false;
        let usage = |id: u64| {
            let goes_on = !is_last && self.groups.iter().any(|g| g.id == id && g.is_online);
            let used = unreported.iter().filter(|(group, _)| *group == id);
            sbi::MULTIPLE_UNIT_USAGE
                .build()
                .with(&sbi::RATING_GROUP, id)
                .and_all(goes_on.then(|| sbi::REQUESTED_UNIT.build()))
                .and_all(used.map(|(_, container)| container.clone()))
        };
        ids.into_iter().map(usage).collect()
    }

    /// A list of triggers replaces those of its level.
    fn arm(&mut self, holder: &Field, rating_group: Option<u64>) {
        let Some(list) = holder.find(&sbi::TRIGGERS) else { return };
        self.armed.retain(|trigger| trigger.rating_group != rating_group);
        self.armed.extend(list.all(&sbi::TRIGGER).into_iter().filter_map(|trigger| {
            let category = trigger.get(&sbi::TRIGGER_CATEGORY)?;
            let is_immediate = category == sbi::trigger_category::IMMEDIATE_REPORT;
            Some(Trigger { kind: trigger.get(&sbi::TRIGGER_TYPE)?, is_immediate, rating_group })
        }));
    }
}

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
                Err(failure) if matches!(failure.status(), Some(403 | 404)) => {
                    ctx.because(CLAUSE, format!("The CHF {failure}."));
                    session.fail(ctx, Refusal::NOT_AUTHORIZED);
                }
                Err(failure) => carry_on(ctx, &failure),
            }
        });
    }

    pub fn detect_charging_triggers(&mut self, ctx: &mut Ctx) {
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
            .with(
                &sbi::INVOCATION_TIME_STAMP,
                &sbi::date_time(EPOCH_MS.saturating_add(ctx.now_ms())),
            )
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

fn trigger_list(triggers: &[Trigger]) -> Option<Field> {
    let items = triggers.iter().map(|trigger| {
        let category = match trigger.is_immediate {
            true => sbi::trigger_category::IMMEDIATE_REPORT,
            false => sbi::trigger_category::DEFERRED_REPORT,
        };
        sbi::TRIGGER
            .build()
            .with(&sbi::TRIGGER_TYPE, trigger.kind)
            .with(&sbi::TRIGGER_CATEGORY, category)
    });
    (!triggers.is_empty()).then(|| sbi::TRIGGERS.build().and_all(items))
}

pub(super) fn trigger_names(triggers: &[Trigger]) -> String {
    listed(triggers.iter().map(|trigger| {
        let level = trigger.rating_group.map(|group| format!(" of rating group {group}"));
        let category = if trigger.is_immediate { "" } else { " (deferred)" };
        format!(
            "{}{}{category}",
            named(&sbi::TRIGGER_TYPE, trigger.kind),
            level.unwrap_or_default()
        )
    }))
}
