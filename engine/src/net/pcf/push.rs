//! Npcf_SMPolicyControl_UpdateNotify: the PCF changes a session's rules unasked (TS 23.502 4.16.5.2).

use handover_wire::sbi::{self, *};
use handover_wire::{Field, Message};

use super::rules::{Purpose, Rule};
use super::{Pcf, resource};
use crate::net::service::{self, Failure};
use crate::sim::Context;
use crate::trace::Table;

const CLAUSE: &str = "TS 23.502 4.16.5.2";

impl Pcf {
    /// `install` and `remove` are ids of the `Config`'s rules.
    pub(super) fn push(
        &mut self,
        ctx: &mut Context<Self>,
        dnn: &str,
        install: &[String],
        remove: &[String],
    ) {
        let mut associations = self.associations.iter_mut();
        let Some((id, association)) = associations.rfind(|(_, a)| a.dnn.eq_ignore_ascii_case(dnn))
        else {
            return ctx.note("No push", CLAUSE, format!("No session to {dnn} has a policy."));
        };
        let services = || self.config.services(association.dnn);
        let mut named = install.iter().chain(remove);
        if let Some(name) = named.find(|name| services().all(|(_, own)| own.id != **name)) {
            return ctx.note("No push", CLAUSE, format!("The policy for {dnn} has no \"{name}\"."));
        }
        let installed: Vec<Rule> = services()
            .filter(|(_, service)| install.contains(&service.id))
            .flat_map(|(place, service)| Rule::for_service(place, service, association.is_ipv4))
            .collect();
        let is_unwanted = |rule: &&Rule| matches!(&rule.purpose, Purpose::Service(id) if remove.contains(id) && !install.contains(id));
        let removed: Vec<Rule> = association.active_rules().filter(is_unwanted).cloned().collect();
        if installed.is_empty() && removed.is_empty() {
            return ctx.note("No push", CLAUSE, format!("The rules of {dnn} would not change."));
        }
        let id = id.clone();
        self.notify(ctx, &id, installed, &removed, SM_POLICY_DECISION.build());
    }

    /// `decision` holds whatever is to be sent beside the rules.
    pub(super) fn notify(
        &mut self,
        ctx: &mut Context<Self>,
        id: &str,
        installed: Vec<Rule>,
        removed: &[Rule],
        decision: Field,
    ) {
        let Some(association) = self.associations.get_mut(id) else { return };
        let changes = (installed.iter().map(|rule| format!("installs {}", rule.id)))
            .chain(removed.iter().map(|rule| format!("removes {}", rule.id)));
        ctx.because(CLAUSE, format!("For {} the PCF {}.", association.dnn, Table::cell(changes)));
        let decision = removed.iter().fold(decision, |d, rule| rule.withdraw(d));
        let decision = installed.iter().fold(decision, |d, rule| rule.install(d));
        let notification =
            sbi::callback(&SM_POLICY_UPDATE_NOTIFY_REQUEST, &association.notification_uri)
                .with(&RESOURCE_URI, &resource(id))
                .and(decision);

        // The rules change at once, since a report about them may overtake the answer.
        let before = association.rules.clone();
        association.rules.retain(|rule| removed.iter().all(|gone| gone.id != rule.id));
        installed.into_iter().for_each(|rule| association.store(rule));
        let id = id.to_owned();
        let smf = service::peer_of(&association.notification_uri);
        ctx.request(smf, notification, move |pcf, ctx, answer| {
            pcf.pushed(ctx, &id, before, answer);
            pcf.follow_applications(ctx);
        });
    }

    fn pushed(
        &mut self,
        ctx: &mut Context<Self>,
        id: &str,
        before: Vec<Rule>,
        answer: Option<Message>,
    ) {
        let Some(association) = self.associations.get_mut(id) else { return };
        match service::outcome(answer) {
            Ok(answer) => association.take_reports(ctx, answer.all(&RULE_REPORT)),
            Err(Failure::Problem(answer)) if answer.has(&RULE_REPORT) => {
                association.take_reports(ctx, answer.all(&RULE_REPORT))
            }
            // Modelling choice: without a report, the PCF takes it that nothing was changed.
            Err(failure) => {
                let is_service = |rule: &Rule| matches!(rule.purpose, Purpose::Service(_));
                // The rules of a call that is over do not come back, or they would be removed without end.
                let is_new = |rule: &Rule| {
                    matches!(rule.purpose, Purpose::Media(_))
                        && before.iter().all(|old| old.id != rule.id)
                };
                association.rules.retain(|rule| !is_service(rule) && !is_new(rule));
                association.rules.extend(before.into_iter().filter(is_service));
                let text = format!("The SMF {failure}, so the rules stay as they were.");
                ctx.note("Push failed", CLAUSE, text);
            }
        }
    }
}
