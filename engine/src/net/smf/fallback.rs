//! EPS fallback for IMS voice: flows that NR refuses wait for the UE to reach EPS (TS 23.502 4.13.6.1).

use handover_wire::ngap::{self, radio_network_cause};
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, sbi};

use super::agenda::Procedure;
use super::leg::{LegKind, Role};
use super::qos::DEFAULT_QFI;
use super::{Ctx, Session, listed};
use crate::sim::Timer;

const CLAUSE: &str = "TS 23.502 4.13.6.1";
const VOICE_5QI: u64 = 1;
/// Modelling choice: the standard does not say how long rules and tunnels wait. This lets a UE whose
/// first request in EPS is lost try again.
static EPS_GUARD: Timer = Timer::new("EPS mobility guard timer", 30_000, CLAUSE);

static STAY_IN_5GS: Procedure = Procedure {
    name: "end of the wait for EPS",
    steps: &[Session::stay_in_5gs, Session::enforce_policy],
};

/// Whether a transfer, or an item in one, has the cause that announces the fallback.
pub(super) fn is_fallback(holder: &Field) -> bool {
    let cause = holder.find(&ngap::CAUSE).and_then(|cause| cause.get(&ngap::RADIO_NETWORK_CAUSE));
    cause == Some(radio_network_cause::IMS_VOICE_EPS_FALLBACK_OR_RAT_FALLBACK_TRIGGERED)
}

/// The flows in one of a transfer's lists that are refused with that cause.
pub(super) fn refused_for_fallback(transfer: &Field, list: &'static Ie<Parts>) -> Vec<u64> {
    let items = transfer.find(list).into_iter().flat_map(|list| &list.children);
    items.filter(|item| is_fallback(item)).filter_map(|item| item.get(&ngap::QFI)).collect()
}

impl Session {
    /// Step 4, and step 5 of 4.13.6.3.
    pub fn keep_for_fallback(&mut self, ctx: &mut Ctx, qfis: &[u64]) {
        if let Some(kept) = self.defer(ctx, qfis) {
            let text =
                format!("The gNB refuses a voice flow because the UE is falling back. {kept}");
            ctx.note("EPS fallback", CLAUSE, text);
            self.policy.has_fallback_to_report = true;
        }
    }

    /// Takes dedicated flows off the leg on NR, but not out of the session. Says so, if there are any.
    pub fn defer(&mut self, ctx: &mut Ctx, qfis: &[u64]) -> Option<String> {
        let flows =
            self.flows.iter().filter(|flow| flow.qfi != DEFAULT_QFI && qfis.contains(&flow.qfi));
        let flows: Vec<_> = flows.filter(|_| self.leg.kind() == LegKind::Nr).collect();
        let qfis: Vec<u64> = flows.iter().map(|flow| flow.qfi).collect();
        let rules =
            listed(flows.iter().flat_map(|flow| &flow.rules).filter_map(|rule| rule.name.as_ref()));
        if qfis.is_empty() {
            return None;
        }
        self.leg.bearers.retain(|bearer| !qfis.contains(&bearer.qfi));
        self.leg.deferred.extend(&qfis);
        self.await_eps(ctx);
        Some(format!(
            "The PCC rules of QoS flow {} ({rules}) are kept for a bearer in EPS.",
            listed(qfis)
        ))
    }

    /// Step 4, if the PCF has subscribed.
    pub fn report_fallback(&mut self, ctx: &mut Ctx) {
        let trigger = sbi::policy_trigger::EPS_FALLBACK;
        if std::mem::take(&mut self.policy.has_fallback_to_report)
            && self.policy.armed.contains(&trigger)
        {
            ctx.because(CLAUSE, "The PCF has asked to hear of an EPS fallback.");
            let triggers =
                sbi::REP_POLICY_CTRL_REQ_TRIGGERS.build().and(sbi::POLICY_TRIGGER.of(trigger));
            // TS 29.512 B.3.4.6.
            let voice = self.flows.iter().filter(|flow| flow.class.five_qi == VOICE_5QI);
            let names = voice.flat_map(|flow| &flow.rules).filter_map(|rule| rule.name.as_ref());
            let report = sbi::RULE_REPORT
                .build()
                .and_all(names.map(|name| sbi::PCC_RULE_ID.of(name)))
                .with(&sbi::RULE_STATUS, sbi::rule_status::ACTIVE);
            let reports =
                report.has(&sbi::PCC_RULE_ID).then(|| sbi::RULE_REPORTS.build().and(report));
            self.update_policy(ctx, reports.into_iter().chain([triggers]), Session::enforce_policy);
        }
    }

    pub fn await_eps(&mut self, ctx: &mut Ctx) {
        let number = self.number;
        ctx.start(&EPS_GUARD, number.into(), move |smf, ctx| {
            smf.resume(ctx, number, |session, _| session.queue(&STAY_IN_5GS))
        });
    }

    /// Stops the timer if nothing waits for EPS any more.
    pub fn review_wait_for_eps(&self, ctx: &mut Ctx) {
        let has_flow = |qfi: &u64| self.flow(*qfi).is_some();
        let waits =
            self.legs().any(|leg| leg.role == Role::Prepared || leg.deferred.iter().any(has_flow));
        if !waits || self.is_ending {
            ctx.stop(&EPS_GUARD, self.number.into());
        }
    }

    fn stay_in_5gs(&mut self, ctx: &mut Ctx) {
        self.drop_prepared_leg(ctx, "The UE has not come to EPS");
        let qfis: Vec<u64> = self.legs().flat_map(|leg| &leg.deferred).copied().collect();
        self.fail_flows(ctx, &qfis, "The UE has not come to EPS, and NR has refused its voice");
    }
}
