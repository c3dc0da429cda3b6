//! A session's charging state: armed triggers, rating groups, and the usage that the UPF has reported.

use std::mem;

use handover_wire::sbi::{self, trigger_type};
use handover_wire::{Field, Message, pfcp};

use super::place::Place;
use super::{listed, named};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Trigger {
    pub kind: u64,
    pub is_immediate: bool,
    /// `None` at session level.
    pub rating_group: Option<u64>,
}

pub(super) struct RatingGroup {
    pub id: u64,
    pub urr_id: u64,
    /// In octets; `None` where there is no quota management.
    pub quota: Option<u64>,
    /// The octets that have been reported so far.
    pub used: u64,
    pub needs_quota: bool,
    pub is_online: bool,
}

pub(super) struct Charging {
    pub uri: Option<String>,
    pub armed: Vec<Trigger>,
    pub detected: Vec<Trigger>,
    pub groups: Vec<RatingGroup>,
    /// Groups that have lost their last rule, until their URR's last report has come.
    pub closing: Vec<RatingGroup>,
    /// What the CHF has yet to hear: a rating group and a UsedUnitContainer.
    pub unreported: Vec<(u64, Field)>,
    /// Some of it may not wait for the next request.
    pub is_due: bool,
    /// Where the UE was when the triggers were last looked at, and its RAT type before that.
    pub place: Place,
    pub old_rat_type: Option<u64>,
    pub requests: u64,
    containers: u64,
    pub urrs: u64,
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
    pub fn take_usage(&mut self, is_last: bool) -> Vec<Field> {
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
    pub fn arm(&mut self, holder: &Field, rating_group: Option<u64>) {
        let Some(list) = holder.find(&sbi::TRIGGERS) else { return };
        self.armed.retain(|trigger| trigger.rating_group != rating_group);
        self.armed.extend(list.all(&sbi::TRIGGER).into_iter().filter_map(|trigger| {
            let category = trigger.get(&sbi::TRIGGER_CATEGORY)?;
            let is_immediate = category == sbi::trigger_category::IMMEDIATE_REPORT;
            Some(Trigger { kind: trigger.get(&sbi::TRIGGER_TYPE)?, is_immediate, rating_group })
        }));
    }
}

/// Each type once, though it be armed at both levels.
pub(super) fn trigger_list(triggers: &[Trigger]) -> Option<Field> {
    let mut triggers = triggers.to_vec();
    triggers.sort_by_key(|trigger| (trigger.kind, !trigger.is_immediate));
    triggers.dedup_by_key(|trigger| trigger.kind);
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
