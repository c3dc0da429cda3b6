//! The core's requests about a UE, one at a time: NAS transport, initial context setup, and bearers.

use handover_wire::{Kind, Message};

use super::connection::CORE_GUARD;
use super::{Cause, Plan, Rat, Station, UeContext, Uu};
use crate::sim::Context;

/// In the UE's security capabilities the first of 16 bits is algorithm 1 (TS 38.413 9.3.1.86).
const INTEGRITY_BIT: u64 = 1 << (16 - Uu::INTEGRITY);

pub(super) struct Running<Change> {
    /// The UE's answer to the command that is open.
    pub awaited: &'static Kind,
    pub is_context_setup: bool,
    plan: Plan<Change>,
}

impl<R: Rat> Station<R> {
    pub(super) fn enqueue(&mut self, ctx: &mut Context<Self>, id: u64, message: Message) {
        ctx.stop(&CORE_GUARD, id);
        let Some(ue) = self.ue(id) else { return };
        ue.activity(ctx);
        ue.queue.push_back(message);
        self.serve_queue(ctx, id);
    }

    pub fn serve_queue(&mut self, ctx: &mut Context<Self>, id: u64) {
        let Station { rat, ues, .. } = self;
        let Some(ue) = ues.iter_mut().find(|ue| ue.association.ran_id == id) else { return };
        while !ue.is_busy()
            && let Some(request) = ue.queue.pop_front()
        {
            if request.is(R::APPLICATION.downlink_nas) {
                ue.relay_downlink(ctx, &request);
            } else if let Some(plan) = rat.plan(ctx, ue, &request) {
                ue.begin(ctx, &request, plan);
            } else {
                R::APPLICATION.unexpected(ctx, &request);
            }
        }
    }

    /// The UE has answered the open command.
    pub(super) fn ue_answered(&mut self, ctx: &mut Context<Self>, id: u64, answer: &Message) {
        let Some(ue) = self.ue(id) else { return };
        let Some(running) = ue.running.take() else { return };
        if answer.is(R::UU.security_failure) {
            ctx.because(R::UU.document, "The UE has refused to start security on the radio.");
            ue.finish(ctx, running, Some(R::APPLICATION.radio_failure));
        } else {
            ue.is_secured |= answer.is(R::UU.security_complete);
            if answer.is(R::UU.capability_information) {
                ue.capability_reported(ctx, answer);
            }
            ue.advance(ctx, running);
        }
        self.serve_queue(ctx, id);
    }
}

impl<R: Rat> UeContext<R> {
    /// Why nothing more is asked of the UE.
    pub fn hindrance(&self) -> Option<Cause> {
        let lost = (!self.is_reachable()).then_some(R::APPLICATION.connection_lost);
        self.handing_over.or(lost).or(self.release_asked)
    }

    /// TS 38.413 8.6.2, and 8.6.4 if it cannot be delivered.
    fn relay_downlink(&self, ctx: &mut Context<Station<R>>, transport: &Message) {
        let nas = transport.get(R::APPLICATION.nas_pdu).unwrap_or_default();
        if self.is_reachable() {
            return self.transfer(ctx, &nas);
        }
        ctx.because(R::APPLICATION.cite("TS 38.413 8.6.4"), "There is no radio link to the UE.");
        let cause = self.handing_over.unwrap_or(R::APPLICATION.connection_lost);
        self.association.report_undelivered(ctx, &nas, cause);
    }

    fn transfer(&self, ctx: &mut Context<Station<R>>, nas: &[u8]) {
        self.tell(ctx, R::UU.downlink_transfer.build().with(R::UU.nas, nas));
    }

    fn begin(&mut self, ctx: &mut Context<Station<R>>, request: &Message, plan: Plan<R::Change>) {
        let application = R::APPLICATION;
        let is_context_setup = request.is(application.context_request);
        let refusal = if let Some(cause) = self.hindrance() {
            ctx.because(
                "",
                format!("The UE's connection is ending ({cause}), so it is not asked."),
            );
            Some(cause)
        } else if is_context_setup {
            plan.refusal.or_else(|| self.take_context(ctx, request).err())
        } else if !self.is_secured && plan.reconfiguration.is_some() {
            ctx.because(R::UU.document, "No DRB is set up before security is on, and it is not.");
            Some(application.wrong_state())
        } else {
            plan.refusal
        };
        let running = Running { awaited: R::UU.security_complete, is_context_setup, plan };
        match refusal {
            Some(_) => self.finish(ctx, running, refusal),
            None => self.advance(ctx, running),
        }
    }

    /// TS 38.413 8.3.1.2 and 8.3.1.4.
    pub fn take_context(
        &mut self,
        ctx: &mut Context<Station<R>>,
        request: &Message,
    ) -> Result<(), Cause> {
        let application = R::APPLICATION;
        if request.get(application.integrity_algorithms).unwrap_or(0) & INTEGRITY_BIT == 0 {
            let (station, algorithms) = (R::NODE.name(), R::UU.algorithms());
            let why =
                format!("The {station} allows only {algorithms}, and the UE lacks the latter.");
            ctx.because(application.cite("TS 38.413 8.3.1.4"), why);
            return Err(application.no_common_algorithm);
        }
        self.key = request.get(application.security_key);
        self.radio_capability =
            request.get(application.radio_capability).or(self.radio_capability.take());
        Ok(())
    }

    /// Sends the next command that a request needs, or else answers it.
    fn advance(&mut self, ctx: &mut Context<Station<R>>, mut running: Running<R::Change>) {
        let uu = R::UU;
        let (command, awaited) = if running.is_context_setup && !self.is_secured {
            let command = uu.security_command.build().with(uu.ciphering, Uu::CIPHERING);
            (command.with(uu.integrity, Uu::INTEGRITY), uu.security_complete)
        } else if running.is_context_setup
            && self.radio_capability.is_none()
            && let Some(enquiry) = self.capability_enquiry.take()
        {
            ctx.because("", "The core has no radio capability for this UE, so the UE is asked.");
            (enquiry, uu.capability_information)
        } else if let Some(reconfiguration) = running.plan.reconfiguration.take() {
            let nas = running.plan.nas.drain(..).map(|nas| uu.nas.of(&nas));
            (reconfiguration.and_all(nas), uu.reconfiguration_complete)
        } else {
            running.plan.nas.iter().for_each(|nas| self.transfer(ctx, nas));
            return self.finish(ctx, running, None);
        };
        self.command(ctx, command);
        self.running = Some(Running { awaited, ..running });
    }

    /// TS 38.413 8.14.1.
    fn capability_reported(&mut self, ctx: &mut Context<Station<R>>, information: &Message) {
        let application = R::APPLICATION;
        let capability = R::radio_capability(information).unwrap_or_default();
        let indication = self.association.message(application.capability_indication);
        ctx.send(application.core, indication.with(application.radio_capability, &capability));
        self.radio_capability = Some(capability);
    }

    /// Fails the request that the UE is being asked about, if there is one.
    pub fn fail_request(&mut self, ctx: &mut Context<Station<R>>, cause: Cause) {
        if let Some(running) = self.running.take() {
            self.finish(ctx, running, Some(cause));
        }
    }

    fn finish(
        &mut self,
        ctx: &mut Context<Station<R>>,
        running: Running<R::Change>,
        failure: Option<Cause>,
    ) {
        R::conclude(ctx, &mut self.bearers, &self.association, running.plan.change, failure);
        if let Some(cause) = failure.filter(|_| running.is_context_setup) {
            self.expect_release(ctx, cause);
        }
    }
}
