//! Nchf_ConvergedCharging Create, Update and Release: usage is booked, and quota reserved.
//!
//! The statuses of USER_UNKNOWN and CONTEXT_NOT_FOUND are unconfirmed.

use std::collections::BTreeMap;

use handover_wire::sbi::*;
use handover_wire::{Field, Kind, Message};

use super::{Chf, resource};
use crate::net::plan;
use crate::net::producer::{Answer, Refusal};
use crate::sim::Context;

const CLAUSE: &str = "TS 32.291";

#[derive(Default)]
pub(super) struct Session {
    pub dnn: String,
    pub charging_id: Option<u64>,
    pub rat_type: Option<u64>,
    pub groups: BTreeMap<u64, RatingGroup>,
}

#[derive(Default)]
pub(super) struct RatingGroup {
    pub granted: u64,
    pub used: u64,
    pub reports: usize,
}

impl Session {
    pub fn reserved(&self) -> u64 {
        self.groups.values().map(|group| group.granted).sum()
    }
}

impl Chf {
    pub(super) fn create(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let Some(subscriber) = request.get(&SUBSCRIBER_IDENTIFIER) else {
            return Err(failed("The request names no subscriber to charge.".to_owned()));
        };
        if subscriber != plan::SUPI {
            let why = format!("The CHF has no account for \"{subscriber}\".");
            return Err(Refusal::new(status::NOT_FOUND, "USER_UNKNOWN", CLAUSE, why));
        }
        let id = format!("{:08x}", ctx.allocate());
        let session = Session {
            dnn: request.get(&DNN_ID).unwrap_or_default(),
            charging_id: charging_id(request),
            ..Session::default()
        };
        let response = self.charge(ctx, &id, session, request, &CHARGING_CREATE_RESPONSE);
        Ok(response.with(&LOCATION, &resource(&id)).and_all(immediate(&self.session_triggers)))
    }

    pub(super) fn update(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let id = path_parameters(request).concat();
        let own = self.sessions.get(&id).and_then(|session| session.charging_id);
        // Modelling choice: usage under another Charging Id could not be tied to this session's records.
        if let Some((own, other)) =
            own.zip(charging_id(request)).filter(|(own, other)| own != other)
        {
            return Err(failed(format!("The session has Charging Id {own}, not {other}.")));
        }
        let session = self.take_session(&id)?;
        Ok(self.charge(ctx, &id, session, request, &CHARGING_UPDATE_RESPONSE))
    }

    pub(super) fn release(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let mut session = self.take_session(&path_parameters(request).concat())?;
        self.book(ctx, &mut session, request);
        Ok(CHARGING_RELEASE_RESPONSE.build())
    }

    fn take_session(&mut self, id: &str) -> Result<Session, Refusal> {
        let why = || format!("The CHF has no charging session \"{id}\".");
        let unknown = || Refusal::new(status::NOT_FOUND, "CONTEXT_NOT_FOUND", CLAUSE, why());
        self.sessions.remove(id).ok_or_else(unknown)
    }

    /// Books what a request reports, grants what it asks for, and keeps the session.
    fn charge(
        &mut self,
        ctx: &mut Context<Self>,
        id: &str,
        mut session: Session,
        request: &Message,
        response: &'static Kind,
    ) -> Message {
        self.book(ctx, &mut session, request);
        session.rat_type = request.get(&RAT_TYPE).or(session.rat_type);
        let grants = request.all(&MULTIPLE_UNIT_USAGE).into_iter().filter_map(|usage| {
            let (number, wanted) = (usage.get(&RATING_GROUP)?, usage.find(&REQUESTED_UNIT)?);
            Some(self.grant(ctx, &mut session, number, wanted.get(&TOTAL_VOLUME)))
        });
        let grants: Vec<Field> = grants.collect();
        self.sessions.insert(id.to_owned(), session);
        response
            .build()
            .with(&INVOCATION_TIME_STAMP, &date_time(ctx.unix_ms()))
            .maybe(&INVOCATION_SEQUENCE_NUMBER, request.get(&INVOCATION_SEQUENCE_NUMBER))
            .and_all(grants)
    }

    /// Debits each rating group's usage. What was left of its quota goes back to the balance.
    fn book(&mut self, ctx: &mut Context<Self>, session: &mut Session, request: &Message) {
        for usage in request.all(&MULTIPLE_UNIT_USAGE) {
            let containers = usage.all(&USED_UNIT_CONTAINER);
            let Some(number) = usage.get(&RATING_GROUP).filter(|_| !containers.is_empty()) else {
                continue;
            };
            let used = containers.iter().map(|used| volume(used)).fold(0, u64::saturating_add);
            let group = session.groups.entry(number).or_default();
            group.granted = 0;
            group.used = group.used.saturating_add(used);
            group.reports += containers.len();
            self.balance = self.balance.saturating_sub(used);
            let left = self.balance;
            let why = format!("Rating group {number} has used {used} octets, which leaves {left}.");
            ctx.because(CLAUSE, why);
        }
    }

    /// A rating group's quota, in place of any that it had. `session` is not among the stored ones.
    fn grant(
        &self,
        ctx: &mut Context<Self>,
        session: &mut Session,
        number: u64,
        wanted: Option<u64>,
    ) -> Field {
        session.groups.entry(number).or_default().granted = 0;
        let free = self.balance.saturating_sub(self.reserved() + session.reserved());
        let information = MULTIPLE_UNIT_INFORMATION.build().with(&RATING_GROUP, number);
        if free == 0 {
            ctx.because(
                CLAUSE,
                format!("Nothing is left of the balance for rating group {number}."),
            );
            return information.with(&RESULT_CODE, result_code::QUOTA_LIMIT_REACHED);
        }
        let granted =
            wanted.filter(|wanted| *wanted > 0).unwrap_or(u64::MAX).min(self.quota).min(free);
        session.groups.entry(number).or_default().granted = granted;
        let why =
            format!("Rating group {number} gets {granted} of the {free} octets that are free.");
        ctx.because(CLAUSE, why);
        information
            .with(&RESULT_CODE, result_code::SUCCESS)
            .and(GRANTED_UNIT.build().with(&TOTAL_VOLUME, granted))
            .and_all(immediate(&self.rating_group_triggers))
            .maybe(&FINAL_UNIT_ACTION, (granted == free).then_some(final_unit_action::TERMINATE))
    }
}

fn failed(why: String) -> Refusal {
    Refusal::new(status::BAD_REQUEST, "CHARGING_FAILED", CLAUSE, why)
}

/// It may stand in the request itself, or with the PDU session's information.
fn charging_id(request: &Message) -> Option<u64> {
    let inner = || request.find(&PDU_SESSION_CHARGING_INFORMATION)?.get(&CHARGING_ID);
    request.get(&CHARGING_ID).or_else(inner)
}

fn volume(container: &Field) -> u64 {
    let [up, down] = [&UPLINK_VOLUME, &DOWNLINK_VOLUME].map(|ie| container.get(ie).unwrap_or(0));
    container.get(&TOTAL_VOLUME).unwrap_or(up.saturating_add(down))
}

fn immediate(triggers: &[u64]) -> impl Iterator<Item = Field> {
    triggers.iter().map(|trigger| {
        let armed = TRIGGER.build().with(&TRIGGER_TYPE, *trigger);
        armed.with(&TRIGGER_CATEGORY, trigger_category::IMMEDIATE_REPORT)
    })
}
