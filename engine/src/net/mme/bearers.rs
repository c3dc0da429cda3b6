//! EPS bearer contexts, and the procedures on them that wait for both the eNB and the UE (TS 24.301 6.4).

use handover_wire::gtpv2::cause;
use handover_wire::naseps::*;
use handover_wire::{Kind, Message};

use super::admission::Refusal;
use super::nas::ignore;
use super::pdn::Stage;
use super::radio_bearers::COMMAND_TIMER;
use super::s1::{self, ENB_GUARD};
use super::{EmmState, Mme, causes};
use crate::net::gtp::{BearerQos, Endpoint};
use crate::sim::{Context, Timer};

pub(super) static T3450: Timer = Timer::new("T3450", 6000, "TS 24.301 10.2");
static T3485: Timer = Timer::new("T3485", 8000, "TS 24.301 10.3");
static T3486: Timer = Timer::new("T3486", 8000, "TS 24.301 10.3");
static T3495: Timer = Timer::new("T3495", 8000, "TS 24.301 10.3");
const MOST_EXPIRIES: u8 = 5;
const EBIS: std::ops::RangeInclusive<u64> = 5..=15;

pub(super) struct Bearer {
    pub ebi: u64,
    /// The default bearer of its PDN connection.
    pub linked_ebi: u64,
    pub qos: BearerQos,
    pub sgw: Endpoint,
    pub enb: Option<Endpoint>,
    pub task: Option<Task>,
}

pub(super) struct Task {
    pub step: Step,
    pub nas: Message,
    pub awaits_enb: bool,
    awaits_ue: bool,
    expiries: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    ActivateDefault,
    ActivateDedicated,
    /// With the new QoS, if it changes.
    Modify(Option<BearerQos>),
    Deactivate,
}

/// How a task has failed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setback {
    EnbRefuses,
    /// With its ESM cause.
    UeRefuses(u64),
    NoAnswer,
}

impl Task {
    pub fn new(step: Step, nas: Message) -> Self {
        Task { step, nas, awaits_enb: step != Step::Modify(None), awaits_ue: true, expiries: 0 }
    }

    /// Its timer, and the clause that says what to do when that expires.
    fn supervision(&self) -> (&'static Timer, &'static str) {
        match self.step {
            Step::ActivateDefault if self.nas.is(&ATTACH_ACCEPT) => (&T3450, "TS 24.301 5.5.1.2.7"),
            Step::ActivateDefault => (&T3485, "TS 24.301 6.4.1.6"),
            Step::ActivateDedicated => (&T3485, "TS 24.301 6.4.2.6"),
            Step::Modify(_) => (&T3486, "TS 24.301 6.4.3.6"),
            Step::Deactivate => (&T3495, "TS 24.301 6.4.4.5"),
        }
    }

    fn answers(&self) -> &'static [&'static Kind] {
        static ANSWERS: [&[&Kind]; 4] = [
            &[
                &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_ACCEPT,
                &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REJECT,
            ],
            &[
                &ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_ACCEPT,
                &ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REJECT,
            ],
            &[&MODIFY_EPS_BEARER_CONTEXT_ACCEPT, &MODIFY_EPS_BEARER_CONTEXT_REJECT],
            &[&DEACTIVATE_EPS_BEARER_CONTEXT_ACCEPT],
        ];
        let [default, dedicated, modify, deactivate] = ANSWERS;
        match self.step {
            Step::ActivateDefault => default,
            Step::ActivateDedicated => dedicated,
            Step::Modify(_) => modify,
            Step::Deactivate => deactivate,
        }
    }
}

impl Bearer {
    pub fn new(ebi: u64, linked_ebi: u64, qos: BearerQos, sgw: Endpoint) -> Self {
        Bearer { ebi, linked_ebi, qos, sgw, enb: None, task: None }
    }

    pub fn with_task(self, step: Step, nas: Message) -> Self {
        Bearer { task: Some(Task::new(step, nas)), ..self }
    }

    /// TS 24.301 6.1.3.3.
    pub fn state_name(&self) -> &'static str {
        match self.task.as_ref().map(|task| task.step) {
            None => "BEARER CONTEXT ACTIVE",
            Some(Step::ActivateDefault | Step::ActivateDedicated) => {
                "BEARER CONTEXT ACTIVE PENDING"
            }
            Some(Step::Modify(_)) => "BEARER CONTEXT MODIFY PENDING",
            Some(Step::Deactivate) => "BEARER CONTEXT INACTIVE PENDING",
        }
    }

    fn take_task(&mut self, ctx: &mut Context<Mme>) -> Option<Task> {
        let task = self.task.take()?;
        ctx.stop(task.supervision().0, self.ebi);
        ctx.stop(&ENB_GUARD, self.ebi);
        Some(task)
    }
}

impl Mme {
    pub(super) fn bearer(&self, ebi: u64) -> Option<&Bearer> {
        self.bearers.iter().find(|bearer| bearer.ebi == ebi)
    }

    pub(super) fn bearer_mut(&mut self, ebi: u64) -> Option<&mut Bearer> {
        self.bearers.iter_mut().find(|bearer| bearer.ebi == ebi)
    }

    /// A dedicated bearer alone, or a default bearer with all that are linked to it.
    pub(super) fn bearers_of(&self, ebi: u64) -> impl Iterator<Item = &Bearer> {
        self.bearers.iter().filter(move |bearer| bearer.ebi == ebi || bearer.linked_ebi == ebi)
    }

    pub(super) fn task_mut(&mut self, ebi: u64) -> Option<&mut Task> {
        self.bearer_mut(ebi)?.task.as_mut()
    }

    pub(super) fn free_ebi(&self) -> Option<u64> {
        EBIS.into_iter().find(|ebi| self.bearer(*ebi).is_none() && self.pdn(*ebi).is_none())
    }

    /// Removes [`Mme::bearers_of`] this EBI, and the connection if it is a default bearer's.
    pub(super) fn forget_bearer(&mut self, ctx: &mut Context<Mme>, ebi: u64) {
        let gone: Vec<Bearer> =
            self.bearers.extract_if(.., |b| b.ebi == ebi || b.linked_ebi == ebi).collect();
        for mut bearer in gone {
            ctx.stop(&COMMAND_TIMER, bearer.ebi);
            if bearer.take_task(ctx).is_some() {
                self.orders.settle(bearer.ebi, cause::CONTEXT_NOT_FOUND);
            }
        }
        self.pdns.retain(|pdn| pdn.default_ebi != ebi);
        if self.pdns.is_empty() {
            self.s11 = None;
        }
        if self.orders.names().next().is_some() {
            ctx.after(0, Mme::serve_orders);
        }
    }

    /// Sends the tasks of these bearers, which are all of one kind, and starts their timers.
    pub(super) fn send_tasks(&mut self, ctx: &mut Context<Mme>, ebis: &[u64]) {
        let mut for_enb = Vec::new();
        for ebi in ebis.iter().copied() {
            let Some(task) = self.task_mut(ebi).filter(|task| task.awaits_ue) else { continue };
            ctx.start(task.supervision().0, ebi, move |mme, ctx| mme.task_expired(ctx, ebi));
            if task.awaits_enb {
                for_enb.push(ebi);
            } else {
                let nas = task.nas.clone();
                self.send_nas(ctx, nas);
            }
        }
        self.instruct_enb(ctx, &for_enb);
    }

    fn task_expired(&mut self, ctx: &mut Context<Mme>, ebi: u64) {
        let Some(task) = self.task_mut(ebi) else { return };
        let (timer, clause) = task.supervision();
        task.expiries += 1;
        if task.expiries < MOST_EXPIRIES {
            ctx.because(
                clause,
                format!("{} has expired, so {} is sent again.", timer.name, task.nas.name()),
            );
            return self.send_tasks(ctx, &[ebi]);
        }
        ctx.note(
            "No answer",
            clause,
            format!("{} has expired five times, so the MME gives up.", timer.name),
        );
        self.end_task(ctx, ebi, Some(Setback::NoAnswer));
    }

    /// TS 24.301 7.3.1 f and 7.3.2 g: an answer that fits no task is ignored.
    pub(super) fn task_answered(&mut self, ctx: &mut Context<Mme>, answer: &Message) {
        let ebi = answer.get(&EPS_BEARER_IDENTITY).unwrap_or(0);
        let fits = |task: &&mut Task| task.awaits_ue && task.answers().contains(&answer.kind);
        let Some(task) = self.task_mut(ebi).filter(fits).filter(|_| answer.get(&PTI) != Some(255))
        else {
            return ignore(ctx, answer);
        };
        let (timer, clause) = task.supervision();
        if let Some(cause) = answer.get(&ESM_CAUSE) {
            let name = ESM_CAUSE.def.name_of(cause).unwrap_or("unknown");
            ctx.because(
                clause,
                format!("The UE rejects bearer {ebi} with cause #{cause} \"{name}\"."),
            );
            return self.ue_refuses(ctx, ebi, cause, "TS 24.301 6.4.3.4");
        }
        ctx.stop(timer, ebi);
        task.awaits_ue = false;
        let awaits_enb = task.awaits_enb;
        if task.nas.is(&ATTACH_ACCEPT) {
            (self.attach, self.state) = (None, EmmState::Registered);
        }
        if awaits_enb {
            ctx.start(&ENB_GUARD, ebi, move |mme, ctx| {
                mme.end_task(ctx, ebi, Some(Setback::NoAnswer))
            });
        } else {
            self.end_task(ctx, ebi, None);
        }
    }

    /// A bearer whose EBI the UE calls invalid ends with its task.
    fn ue_refuses(&mut self, ctx: &mut Context<Mme>, ebi: u64, cause: u64, clause: &'static str) {
        let was_active = self.task_mut(ebi).is_none_or(|task| matches!(task.step, Step::Modify(_)));
        self.end_task(ctx, ebi, Some(Setback::UeRefuses(cause)));
        if was_active && cause == esm_cause::INVALID_EPS_BEARER_IDENTITY {
            self.release_locally(ctx, ebi, clause);
        }
    }

    /// TS 24.301 6.7.
    pub(super) fn esm_status(&mut self, ctx: &mut Context<Mme>, status: &Message) {
        use esm_cause::{INVALID_EPS_BEARER_IDENTITY, MESSAGE_TYPE_NON_EXISTENT};
        ignore(ctx, status);
        if let (
            Some(ebi),
            Some(cause @ (INVALID_EPS_BEARER_IDENTITY | MESSAGE_TYPE_NON_EXISTENT)),
        ) = (status.get(&EPS_BEARER_IDENTITY), status.get(&ESM_CAUSE))
        {
            self.ue_refuses(ctx, ebi, cause, "TS 24.301 6.7");
        }
    }

    /// The eNB has done its part of a task.
    pub(super) fn enb_confirmed(&mut self, ctx: &mut Context<Mme>, ebi: u64) {
        let Some(task) = self.task_mut(ebi) else { return };
        task.awaits_enb = false;
        if !task.awaits_ue {
            self.end_task(ctx, ebi, None);
        }
    }

    pub(super) fn end_task(&mut self, ctx: &mut Context<Mme>, ebi: u64, setback: Option<Setback>) {
        let Some(bearer) = self.bearer_mut(ebi) else { return };
        let Some(task) = bearer.take_task(ctx) else { return };
        let result = match setback.filter(|_| task.step != Step::Deactivate) {
            None => cause::REQUEST_ACCEPTED,
            Some(Setback::EnbRefuses) => cause::NO_RESOURCES_AVAILABLE,
            Some(Setback::UeRefuses(cause)) => causes::gtp_for_esm(cause),
            Some(Setback::NoAnswer) => cause::UE_NOT_RESPONDING,
        };
        match (task.step, setback) {
            (Step::ActivateDefault, None) => self.modify_bearers(ctx, ebi),
            (Step::ActivateDefault, Some(setback)) => self.default_failed(ctx, ebi, &task, setback),
            (Step::Modify(Some(qos)), None) => bearer.qos = qos,
            (Step::ActivateDedicated, None) | (Step::Modify(_), _) => {}
            (Step::ActivateDedicated, Some(setback)) => {
                self.withdraw_radio_bearer(ctx, ebi, setback);
                self.forget_bearer(ctx, ebi);
            }
            (Step::Deactivate, _) => self.forget_bearer(ctx, ebi),
        }
        self.orders.settle(ebi, result);
        self.serve_orders(ctx);
    }

    /// TS 24.301 6.4.1.4, 6.4.1.6 and 5.5.1.2.7 c.
    fn default_failed(&mut self, ctx: &mut Context<Mme>, ebi: u64, task: &Task, setback: Setback) {
        let Some(pti) = self.pdn(ebi).map(|pdn| pdn.pti) else { return };
        if setback == Setback::EnbRefuses && task.awaits_ue {
            let why = format!("The eNB has not set up E-RAB {ebi}.");
            self.refuse_connection(
                ctx,
                pti,
                Refusal::new(esm_cause::INSUFFICIENT_RESOURCES, "TS 24.301 6.5.1.4", why),
            );
        } else if self.attach.is_some() {
            self.release_link(ctx, s1::UNSPECIFIED);
        } else if self.is_last(ebi) || !task.awaits_ue {
            return self.disconnect(ctx, ebi, esm_cause::NETWORK_FAILURE, 0);
        }
        self.withdraw_radio_bearer(ctx, ebi, setback);
        self.delete_session(ctx, ebi, |_, _| {});
    }

    /// TS 24.301 6.4.4.2. An idle UE is not told (6.4.4.6).
    pub(super) fn deactivate(
        &mut self,
        ctx: &mut Context<Mme>,
        ebis: &[u64],
        cause: u64,
        pti: u64,
    ) {
        for ebi in ebis.iter().copied() {
            let request = DEACTIVATE_EPS_BEARER_CONTEXT_REQUEST
                .build()
                .with(&EPS_BEARER_IDENTITY, ebi)
                .with(&PTI, pti)
                .with(&ESM_CAUSE, cause);
            if let Some(pdn) = self.pdn_mut(ebi) {
                pdn.stage = Stage::Closing;
            }
            let Some(bearer) = self.bearer_mut(ebi) else { continue };
            bearer.take_task(ctx);
            bearer.task = Some(Task::new(Step::Deactivate, request));
            if bearer.enb.is_none() {
                let why =
                    format!("Bearer {ebi} has no E-RAB, so it ends without signalling to the UE.");
                ctx.note("Local release", "TS 24.301 6.4.4.6", why);
                self.end_task(ctx, ebi, None);
            }
        }
        self.send_tasks(ctx, ebis);
    }

    /// The S1 connection is gone, and with it every answer that was awaited.
    pub(super) fn abandon_tasks(&mut self, ctx: &mut Context<Mme>) {
        let creating = self.pdns.iter().filter(|pdn| pdn.stage == Stage::Creating);
        for ebi in creating.map(|pdn| pdn.default_ebi).collect::<Vec<_>>() {
            self.forget_bearer(ctx, ebi);
        }
        for ebi in EBIS {
            self.end_task(ctx, ebi, Some(Setback::NoAnswer));
        }
    }
}
