//! Network-requested PDU session modification (TS 23.502 4.3.3.2, TS 24.501 6.3.2).

use handover_wire::{Message, nas5gs, ngap};

use super::agenda::Awaited;
use super::fallback::{is_fallback, refused_for_fallback};
use super::n1::UeView;
use super::n2::qfis_in;
use super::procedures::MODIFY;
use super::sm_context::updated;
use super::user_plane::n2_cause;
use super::{Ctx, Session};
use crate::sim::{Incoming, Timer};

static T3591: Timer = Timer::new("T3591", 16_000, "TS 24.501 6.3.2.5");
/// A command is given up at the fifth expiry of its timer.
const RETRANSMISSIONS: u8 = 4;

/// What a modification that is under way would change, should it fail.
#[derive(Default)]
pub(super) struct Offer {
    /// The QoS flows that are new to the access node.
    added: Vec<u64>,
    /// What the UE knew before.
    before: UeView,
    /// That of the last command, which may be a release command too.
    pub pti: Option<u64>,
}

impl Session {
    pub fn modify_in_5gs(&mut self, _: &mut Ctx) {
        self.insert(&[Session::assign_ebis, Session::send_modification]);
    }

    fn send_modification(&mut self, ctx: &mut Ctx) {
        let is_new = |qfi: &u64| self.leg.bearer(*qfi).is_none_or(|bearer| bearer.qos.is_none());
        let flows = self.carried_flows();
        let added = flows.iter().map(|flow| flow.qfi).filter(is_new).collect();
        let (command, transfer) = (self.modification_command(), self.modify_request());
        self.leg.bearers.retain(|bearer| flows.iter().any(|flow| flow.qfi == bearer.qfi));
        if command.is_none() && transfer.is_none() {
            return;
        }
        let view = self.ue_view();
        self.offer =
            Offer { added, before: std::mem::replace(&mut self.leg.at_ue, view), pti: None };
        ctx.because(
            "TS 23.502 4.3.3.2",
            "The session's QoS is no longer what this access was given.",
        );
        if transfer.is_some() {
            self.expect_n2(ctx, Awaited::ModifyResponse);
        }
        let request = self.n1n2(ctx, command.as_ref(), transfer);
        if let Some(command) = command {
            self.supervise(ctx, Awaited::ModificationComplete, &T3591, command, 0);
        }
        self.transfer(ctx, request);
        // What fails on the way has to be taken back from the UPF, the access node and the UE.
        self.insert(&[Session::update_upf, Session::modify_in_5gs]);
    }

    /// Waits for the answer to a 5GSM command, and repeats the command while none comes.
    pub fn supervise(
        &mut self,
        ctx: &mut Ctx,
        awaited: Awaited,
        timer: &'static Timer,
        command: Message,
        repeats: u8,
    ) {
        self.offer.pti = command.get(&nas5gs::PTI);
        self.expect_within(ctx, awaited, timer, move |session, ctx| {
            if repeats == RETRANSMISSIONS {
                let why = format!("{} has expired five times, so the SMF gives up.", timer.name);
                ctx.note("No answer", timer.clause, why);
                return session.give_up(ctx, awaited);
            }
            ctx.because(timer.clause, format!("No {} has come.", awaited.name()));
            let request = session.n1n2(ctx, Some(&command), None);
            session.supervise(ctx, awaited, timer, command, repeats + 1);
            session.transfer(ctx, request);
        });
    }

    /// TS 38.413 8.2.3.2.
    pub fn take_modify_outcome(&mut self, ctx: &mut Ctx, transfer: &Message) {
        let is_refused = transfer.is(&ngap::MODIFY_UNSUCCESSFUL_TRANSFER);
        let refusals = transfer.find(&ngap::FLOWS_NOT_ADDED_OR_MODIFIED);
        let mut failed = match is_refused {
            true => self.offer.added.clone(),
            false => qfis_in(transfer, &ngap::FLOWS_NOT_ADDED_OR_MODIFIED),
        };
        // The access node passes the command on if it has granted any of the request, if only a release.
        if is_refused && self.stop_waiting(ctx, Awaited::ModificationComplete) {
            self.leg.at_ue = self.offer.before.clone();
        }
        let mut kept = refused_for_fallback(transfer, &ngap::FLOWS_NOT_ADDED_OR_MODIFIED);
        kept.extend(failed.iter().filter(|_| is_refused && is_fallback(transfer)));
        self.keep_for_fallback(ctx, &kept);
        failed.retain(|qfi| !self.leg.deferred.contains(qfi));
        let cause = n2_cause(refusals.unwrap_or(transfer));
        self.fail_flows(ctx, &failed, &format!("The {} refuses ({cause})", self.leg.kind()));
        let added = &self.offer.added;
        self.leg
            .bearers
            .retain(|bearer| !(failed.contains(&bearer.qfi) && added.contains(&bearer.qfi)));
    }

    /// TS 23.502 4.11.1.2.1: the AMF passes nothing on during a handover, so new flows wait for its end.
    pub fn postpone_offer(&mut self, ctx: &mut Ctx) {
        if !self.awaits(Awaited::ModifyResponse) {
            return;
        }
        if let Some(kept) = self.defer(ctx, &self.offer.added.clone()) {
            self.stop_waiting(ctx, Awaited::ModifyResponse);
            self.stop_waiting(ctx, Awaited::ModificationComplete);
            self.leg.at_ue = self.offer.before.clone();
            ctx.note(
                "Modification postponed",
                "TS 23.502 4.11.1.2.1",
                format!("A handover is under way. {kept}"),
            );
        }
    }

    pub fn offer_unanswered(&mut self, ctx: &mut Ctx) {
        let why = format!("The {} has not confirmed the new QoS flows", self.leg.kind());
        self.fail_flows(ctx, &self.offer.added.clone(), &why);
    }

    /// TS 24.501 6.3.2.4 and 6.3.2.5: the UE keeps what it had, so new flows cannot be used.
    pub fn command_failed(&mut self, ctx: &mut Ctx) {
        let is_new = |qfi: &u64| self.offer.before.flows.iter().all(|(flow, _)| flow.qfi != *qfi);
        let new: Vec<u64> =
            self.carried_flows().iter().map(|flow| flow.qfi).filter(is_new).collect();
        self.fail_flows(ctx, &new, "The UE has not accepted the modification");
        self.leg.at_ue = self.ue_view();
    }

    /// The access node has dropped QoS flows by itself (TS 23.502 4.3.3.2, step 1e).
    pub fn take_notification(&mut self, ctx: &mut Ctx, incoming: Incoming, transfer: &Message) {
        let Some(incoming) = self.when_idle(incoming) else { return };
        ctx.respond(incoming.request, updated());
        if self.leg.kind().is_5gs() {
            let released = qfis_in(transfer, &ngap::FLOWS_RELEASED);
            self.fail_flows(
                ctx,
                &released,
                &format!("The {} has released QoS flows", self.leg.kind()),
            );
            let flows = &self.flows;
            self.leg.bearers.retain(|bearer| flows.iter().any(|flow| flow.qfi == bearer.qfi));
            self.begin(&MODIFY);
        }
    }
}
