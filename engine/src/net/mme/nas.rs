//! NAS in the MME: protection (TS 24.301 4.4.4.3), the checks of clause 7, and questions to the UE.

use handover_wire::naseps::*;
use handover_wire::{Fault, Kind, Message, s1ap};

use super::authentication::Challenge;
use super::bearers::T3450;
use super::{EmmState, Mme, s1};
use crate::net::eps_nas;
use crate::net::nas_security::{NasSecurity, Untrusted};
use crate::sim::{Access, Context, NodeId, Timer};

static T3422: Timer = Timer::new("T3422", 6000, "TS 24.301 10.2");
static T3460: Timer = Timer::new("T3460", 6000, "TS 24.301 10.2");
static T3470: Timer = Timer::new("T3470", 6000, "TS 24.301 10.2");
static T3489: Timer = Timer::new("T3489", 4000, "TS 24.301 10.3");

/// What the MME acts on before the secure exchange is established, even if it cannot verify it.
static NEEDS_NO_PROTECTION: [&Kind; 7] = [
    &ATTACH_REQUEST,
    &TRACKING_AREA_UPDATE_REQUEST,
    &IDENTITY_RESPONSE,
    &AUTHENTICATION_RESPONSE,
    &AUTHENTICATION_FAILURE,
    &SECURITY_MODE_REJECT,
    &DETACH_ACCEPT,
];

/// A message that is repeated until the UE answers it.
pub(super) struct Question {
    pub topic: Topic,
    message: Message,
    sent: u8,
}

pub(super) enum Topic {
    Identity,
    Authentication(Challenge),
    /// With the context that is to become the current one.
    SecurityMode(NasSecurity),
    EsmInformation,
    Detach,
    /// A TRACKING AREA UPDATE ACCEPT.
    Update,
}

impl Topic {
    /// Its timer, how often it is sent, and the clause that says so.
    fn supervision(&self) -> (&'static Timer, u8, &'static str) {
        match self {
            Topic::Identity => (&T3470, 5, "TS 24.301 5.4.4.6"),
            Topic::Authentication(_) => (&T3460, 5, "TS 24.301 5.4.2.7"),
            Topic::SecurityMode(_) => (&T3460, 5, "TS 24.301 5.4.3.7"),
            Topic::EsmInformation => (&T3489, 3, "TS 24.301 6.6.1.2.6"),
            Topic::Update => (&T3450, 5, "TS 24.301 5.5.3.2.7"),
            Topic::Detach => (&T3422, 5, "TS 24.301 5.5.2.3.5"),
        }
    }
}

impl Mme {
    pub(super) fn receive_initial_nas(
        &mut self,
        ctx: &mut Context<Mme>,
        bytes: &[u8],
        s_tmsi: Option<(u64, u64)>,
    ) {
        let message = NAS_EPS.decode(bytes);
        if message.is(&SERVICE_REQUEST) {
            return self.service_request(ctx, bytes, s_tmsi);
        }
        self.receive_nas(ctx, bytes);
        if self.attach.is_none() && self.update.is_none() && !message.is(&DETACH_REQUEST_BY_UE) {
            self.release_link(ctx, s1::NORMAL_RELEASE);
        }
    }

    pub(super) fn receive_nas(&mut self, ctx: &mut Context<Mme>, bytes: &[u8]) {
        let message = eps_nas::decode(bytes);
        let is_secure = self.link.is_some_and(|link| link.is_secure);
        // TS 24.301 4.4.2.1: an initial message names the context that protects it.
        let named = message.get(&NAS_KEY_SET_IDENTIFIER).filter(|_| !is_secure);
        let verdict = match (&mut self.question, &mut self.security) {
            (Some(Question { topic: Topic::SecurityMode(new), .. }), _)
                if message.is(&SECURITY_MODE_COMPLETE) =>
            {
                new.verify(Access::Eutra, bytes)
            }
            (_, Some(current)) if named.is_some_and(|ksi| ksi != current.ksi) => {
                Err(Untrusted::WrongMac)
            }
            (_, Some(current)) => current.verify(Access::Eutra, bytes),
            (_, None) => Err(Untrusted::Unprotected),
        };
        // The MME may ignore a detach that it cannot verify, and does if the UE is attached.
        let is_exempt = NEEDS_NO_PROTECTION.contains(&message.kind)
            || message.is(&DETACH_REQUEST_BY_UE) && self.state == EmmState::Deregistered;
        match verdict {
            Err(why) if is_secure || !is_exempt => {
                ctx.note("Discarded", "TS 24.301 4.4.4.3", format!("{} {why}.", message.name()));
                if message.is(&DETACH_REQUEST_BY_UE) && !is_secure {
                    self.release_link(ctx, s1::NORMAL_RELEASE);
                }
            }
            _ if message.is(&ATTACH_REQUEST) => self.attach_request(ctx, &message, verdict.is_ok()),
            _ if message.is(&TRACKING_AREA_UPDATE_REQUEST) => {
                self.update_request(ctx, &message, bytes, verdict.is_ok())
            }
            _ if message.has(&EPS_BEARER_IDENTITY) => self.receive_esm(ctx, &message),
            _ => self.receive_emm(ctx, &message, verdict.is_ok()),
        }
    }

    fn receive_emm(&mut self, ctx: &mut Context<Mme>, message: &Message, is_verified: bool) {
        let is = |kind| message.is(kind);
        let topic = self.question.as_ref().map(|question| &question.topic);
        match topic {
            _ if message.defect().is_some() => self.report_defect(ctx, message),
            Some(Topic::Identity) if is(&IDENTITY_RESPONSE) => self.identified(ctx, message),
            Some(Topic::Authentication(_))
                if is(&AUTHENTICATION_RESPONSE) || is(&AUTHENTICATION_FAILURE) =>
            {
                self.challenge_answered(ctx, message)
            }
            Some(Topic::SecurityMode(_))
                if is(&SECURITY_MODE_COMPLETE) || is(&SECURITY_MODE_REJECT) =>
            {
                self.security_mode_answered(ctx, message)
            }
            Some(Topic::Detach) if is(&DETACH_ACCEPT) => self.release_link(ctx, s1::DETACHED),
            Some(Topic::Update) if is(&TRACKING_AREA_UPDATE_COMPLETE) => self.update_completed(ctx),
            _ if is(&ATTACH_COMPLETE) && self.attach.is_some() => {
                let inner =
                    NAS_EPS.decode(&message.get(&ESM_MESSAGE_CONTAINER).unwrap_or_default());
                self.receive_esm(ctx, &inner);
            }
            _ if is(&DETACH_REQUEST_BY_UE) => self.detach_request(ctx, message, is_verified),
            _ => ignore(ctx, message),
        }
    }

    pub(super) fn receive_esm(&mut self, ctx: &mut Context<Mme>, message: &Message) {
        let is = |kind| message.is(kind);
        let is_registered = self.state == EmmState::Registered;
        if is(&PDN_CONNECTIVITY_REQUEST) && is_registered {
            self.connectivity_request(ctx, message);
        } else if is(&PDN_DISCONNECT_REQUEST) && is_registered {
            self.disconnect_request(ctx, message);
        } else if message.defect().is_some() {
            self.report_defect(ctx, message);
        } else if is(&ESM_STATUS) {
            self.esm_status(ctx, message);
        } else if is(&ESM_INFORMATION_RESPONSE) {
            self.esm_information(ctx, message);
        } else {
            self.task_answered(ctx, message);
        }
    }

    /// TS 24.301 7.4 and 7.5.1. EMM and ESM number these causes alike.
    fn report_defect(&mut self, ctx: &mut Context<Mme>, message: &Message) {
        let Some(defect) = message.defect() else { return };
        let (clause, cause) = match defect.fault {
            Fault::UnknownMessage => ("TS 24.301 7.4", emm_cause::MESSAGE_TYPE_NON_EXISTENT),
            _ => ("TS 24.301 7.5.1", emm_cause::INVALID_MANDATORY_INFORMATION),
        };
        ctx.because(clause, format!("{} cannot be acted on. {defect}.", message.name()));
        let status = match message.get(&EPS_BEARER_IDENTITY) {
            Some(ebi) => esm_answer(&ESM_STATUS, message, cause).with(&EPS_BEARER_IDENTITY, ebi),
            None => EMM_STATUS.build().with(&EMM_CAUSE, cause),
        };
        self.send_nas(ctx, status);
    }

    /// The bytes of a message for the UE, protected as far as the connection allows.
    pub(super) fn protect(&mut self, ctx: &mut Context<Mme>, message: Message) -> Vec<u8> {
        use security_header_type::{CIPHERED, INTEGRITY_NEW_CONTEXT};
        let is_secure = self.link.is_some_and(|link| link.is_secure);
        let (security, header) = match (&mut self.question, &mut self.security) {
            (Some(Question { topic: Topic::SecurityMode(new), .. }), _)
                if message.is(&SECURITY_MODE_COMMAND) =>
            {
                (new, INTEGRITY_NEW_CONTEXT)
            }
            (_, Some(current)) if is_secure => (current, CIPHERED),
            _ => return ctx.encode(&message),
        };
        security.protect(ctx, Access::Eutra, message.with(&SECURITY_HEADER_TYPE, header))
    }

    pub(super) fn send_nas(&mut self, ctx: &mut Context<Mme>, message: Message) {
        let Some(link) = self.link else { return };
        let nas = self.protect(ctx, message);
        ctx.send(
            NodeId::Enb,
            link.message(&s1ap::DOWNLINK_NAS_TRANSPORT).with(&s1ap::NAS_PDU, &nas),
        );
    }

    /// The latest uplink message has been verified, and KeNB will be derived from its COUNT.
    pub(super) fn establish_secure_exchange(&mut self) {
        if let (Some(link), Some(security)) = (&mut self.link, &self.security) {
            link.is_secure = true;
            link.key_count = security.last_uplink_count(Access::Eutra);
        }
    }

    pub(super) fn ask(&mut self, ctx: &mut Context<Mme>, topic: Topic, message: Message) {
        self.close_question(ctx);
        self.question = Some(Question { topic, message, sent: 0 });
        self.put_question(ctx);
    }

    fn put_question(&mut self, ctx: &mut Context<Mme>) {
        let Some(question) = &mut self.question else { return };
        let (timer, most, clause) = question.topic.supervision();
        let (name, message) = (timer.name, question.message.clone());
        if question.sent == most {
            let why = format!("{name} has expired {most} times, so the MME gives up.");
            ctx.note("No answer", clause, why);
            return match self.close_question(ctx) {
                Some(Topic::EsmInformation) => self.esm_information_missing(ctx),
                _ => self.release_link(ctx, s1::UNSPECIFIED),
            };
        }
        if question.sent > 0 {
            ctx.because(
                clause,
                format!("{name} has expired, so {} is sent again.", message.name()),
            );
        }
        question.sent += 1;
        self.send_nas(ctx, message);
        ctx.start(timer, 0, Mme::put_question);
    }

    pub(super) fn close_question(&mut self, ctx: &mut Context<Mme>) -> Option<Topic> {
        let topic = self.question.take()?.topic;
        ctx.stop(topic.supervision().0, 0);
        Some(topic)
    }
}

/// A reject or a status message for the transaction that `asked` belongs to.
pub(super) fn esm_answer(kind: &'static Kind, asked: &Message, cause: u64) -> Message {
    kind.build().maybe(&PTI, asked.get(&PTI)).with(&ESM_CAUSE, cause)
}

/// TS 24.301 7.4 leaves it to the network what to do about a message that does not fit its state.
pub(super) fn ignore(ctx: &mut Context<Mme>, message: &Message) {
    let name = message.name();
    match message.get(&EMM_CAUSE).or(message.get(&ESM_CAUSE)) {
        Some(cause) if message.is(&EMM_STATUS) || message.is(&ESM_STATUS) => ctx.note(
            "Error reported",
            "TS 24.301 7.1",
            format!("The UE's {name} has cause #{cause}."),
        ),
        _ => ctx.note(
            "Discarded",
            "TS 24.301 7.4",
            format!("No procedure of the MME is waiting for this {name}."),
        ),
    }
}
