//! The UE-associated S1 connection: what arrives over it, and its release (TS 23.401 5.3.5).

use handover_wire::s1ap::*;
use handover_wire::{Fault, Ie, Kind, Message, gtpv2};

use super::Mme;
use crate::net::gtp;
use crate::net::ran::{Cause, S1};
use crate::sim::{Context, NodeId, Timer};

/// Modelling choice: S1AP has no timers for its answers, so the MME has this one of its own.
pub(super) static ENB_GUARD: Timer = Timer::new("eNB answer guard", 5000, "TS 36.413");
static RELEASE_GUARD: Timer = Timer::new("S1 release guard", 5000, "TS 36.413");

pub(super) const NORMAL_RELEASE: Cause = Cause(&NAS_CAUSE, nas_cause::NORMAL_RELEASE);
pub(super) const DETACHED: Cause = Cause(&NAS_CAUSE, nas_cause::DETACH);
pub(super) const UNSPECIFIED: Cause = Cause(&NAS_CAUSE, nas_cause::UNSPECIFIED);
pub(super) static CAUSE_GROUPS: [&Ie<u64>; 5] =
    [&RADIO_NETWORK_CAUSE, &TRANSPORT_CAUSE, &NAS_CAUSE, &PROTOCOL_CAUSE, &MISC_CAUSE];

pub(super) fn cause_in(message: &Message) -> Option<Cause> {
    CAUSE_GROUPS.into_iter().find_map(|ie| Some(Cause(ie, message.get(ie)?)))
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub mme_id: u64,
    pub enb_id: u64,
    /// Whether the secure exchange of NAS messages has been established on it (TS 24.301 4.4.2.3).
    pub is_secure: bool,
    /// The uplink NAS COUNT that KeNB is derived from (TS 33.401 A.3).
    pub key_count: u32,
    pub context: EnbContext,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EnbContext {
    None,
    Requested,
    Established,
}

impl Link {
    pub fn message(&self, kind: &'static Kind) -> Message {
        kind.build().with(&MME_UE_S1AP_ID, self.mme_id).with(&ENB_UE_S1AP_ID, self.enb_id)
    }

    /// The link has to be among the closing ones.
    pub fn command_release(self, ctx: &mut Context<Mme>, cause: Cause) {
        let ids = UE_S1AP_ID_PAIR
            .build()
            .with(&MME_UE_S1AP_ID, self.mme_id)
            .with(&ENB_UE_S1AP_ID, self.enb_id);
        ctx.send(NodeId::Enb, UE_CONTEXT_RELEASE_COMMAND.build().and(ids).and(cause.field()));
        ctx.start(&RELEASE_GUARD, self.mme_id, move |mme, _| {
            mme.closing_links.retain(|other| other.mme_id != self.mme_id);
        });
    }

    /// An answer may leave its IDs out, since their criticality is "ignore".
    pub fn fits(&self, (mme_id, enb_id): (Option<u64>, Option<u64>)) -> bool {
        mme_id.or(enb_id).is_some()
            && mme_id.is_none_or(|id| id == self.mme_id)
            && enb_id.is_none_or(|id| id == self.enb_id)
    }
}

impl Mme {
    pub(super) fn receive_on_s1(&mut self, ctx: &mut Context<Mme>, message: &Message) {
        let ids = S1.ids(message);
        if message.is(&ERROR_INDICATION) {
            ctx.note("Error reported", "TS 36.413", "The eNB could not act on a message.");
            if S1.reports_id_error(message) {
                self.forget_link(ctx, ids);
            }
        } else if let Some(defect) = message.defect() {
            let is_ignorable =
                Header::of(message).is_some_and(|h| h.criticality == criticality::IGNORE);
            let why = format!("{} cannot be acted on. {defect}.", message.name());
            if defect.fault == Fault::UnknownMessage && is_ignorable {
                return ctx.note("Discarded", "TS 36.413", why);
            }
            ctx.because("TS 36.413", why);
            ctx.send(NodeId::Enb, S1.refusal(message, defect));
        } else if message.is(&INITIAL_UE_MESSAGE) {
            self.open_link(ctx, message);
        } else if ids.0.is_some() && self.handover().is_some_and(|own| own.mme_id == ids.0) {
            self.receive_for_handover(ctx, message);
        } else if self.link.is_some_and(|link| link.fits(ids)) {
            self.location.update(message);
            self.receive_for_ue(ctx, message);
        } else if !self.closing_links.iter().any(|link| link.fits(ids)) {
            self.reject_ids(ctx, message);
        } else if message.is(&UE_CONTEXT_RELEASE_COMPLETE) {
            self.forget_link(ctx, ids);
        } else {
            let why = format!("{} is for a connection that is being released.", message.name());
            ctx.note("Discarded", "TS 23.401 5.3.5", why);
        }
    }

    fn receive_for_ue(&mut self, ctx: &mut Context<Mme>, message: &Message) {
        let is = |kind| message.is(kind);
        if is(&UPLINK_NAS_TRANSPORT) {
            self.receive_nas(ctx, &message.get(&NAS_PDU).unwrap_or_default());
        } else if is(&UE_CAPABILITY_INFO_INDICATION) {
            self.radio_capability = message.get(&UE_RADIO_CAPABILITY);
        } else if is(&INITIAL_CONTEXT_SETUP_RESPONSE) || is(&E_RAB_SETUP_RESPONSE) {
            self.radio_bearers_set_up(ctx, message);
        } else if is(&E_RAB_MODIFY_RESPONSE) || is(&E_RAB_RELEASE_RESPONSE) {
            self.radio_bearers_changed(ctx, message);
        } else if is(&E_RAB_RELEASE_INDICATION) {
            self.radio_bearers_released(ctx, message);
        } else if is(&INITIAL_CONTEXT_SETUP_FAILURE) || is(&UE_CONTEXT_RELEASE_REQUEST) {
            let cause = cause_in(message).unwrap_or(UNSPECIFIED);
            ctx.because(
                "TS 23.401 5.3.5",
                format!("The eNB cannot keep the UE's context: {cause}."),
            );
            self.release_link(ctx, cause);
            let redirection = Cause::s1(radio_network_cause::INTERRAT_REDIRECTION);
            if is(&UE_CONTEXT_RELEASE_REQUEST)
                && ![S1.user_inactivity, redirection].contains(&cause)
            {
                self.release_gbr_bearers(ctx);
            }
        } else if is(&NAS_NON_DELIVERY_INDICATION) {
            let why = "The eNB could not deliver a NAS message. Its timer decides what follows.";
            ctx.note("Not delivered", "TS 36.413", why);
        } else {
            ctx.because("TS 36.413", format!("The MME does not expect {}.", message.name()));
            ctx.send(NodeId::Enb, S1.error_about(message, S1.wrong_state()));
        }
    }

    fn open_link(&mut self, ctx: &mut Context<Mme>, message: &Message) {
        if self.link.is_some() {
            ctx.because(
                "TS 23.401 5.3.5",
                "The UE has a new S1 connection, so its old one is released.",
            );
            self.release_link(ctx, NORMAL_RELEASE);
        }
        self.links_opened += 1;
        self.link = Some(Link {
            mme_id: self.links_opened,
            enb_id: message.get(&ENB_UE_S1AP_ID).unwrap_or_default(),
            is_secure: false,
            key_count: 0,
            context: EnbContext::None,
        });
        self.location.update(message);
        let s_tmsi = message.get(&MMEC).zip(message.get(&M_TMSI));
        self.receive_initial_nas(ctx, &message.get(&NAS_PDU).unwrap_or_default(), s_tmsi);
    }

    fn reject_ids(&mut self, ctx: &mut Context<Mme>, message: &Message) {
        let ids @ (mme_id, _) = S1.ids(message);
        let why = format!("The IDs in {} fit no UE association that the MME has.", message.name());
        if message.is(&UE_CONTEXT_RELEASE_COMPLETE) {
            ctx.note("Discarded", "TS 36.413", why);
        } else {
            let [_, unknown_mme_id, wrong_pair] = S1.id_errors;
            let is_known = self.link.is_some_and(|link| Some(link.mme_id) == mme_id);
            ctx.because("TS 36.413", why);
            let cause = if is_known { wrong_pair } else { unknown_mme_id };
            ctx.send(NodeId::Enb, S1.error_about(message, cause));
        }
        self.forget_link(ctx, ids);
    }

    /// Drops, without signalling to the eNB, whichever connection has either ID.
    fn forget_link(
        &mut self,
        ctx: &mut Context<Mme>,
        (mme_id, enb_id): (Option<u64>, Option<u64>),
    ) {
        let is_named = |link: &mut Link| Some(link.mme_id) == mme_id || Some(link.enb_id) == enb_id;
        for link in self.closing_links.extract_if(.., is_named) {
            ctx.stop(&RELEASE_GUARD, link.mme_id);
        }
        if self.link.take_if(is_named).is_some() {
            ctx.note("Local release", "TS 36.413", "The MME drops the UE's S1 connection.");
            self.enter_idle(ctx, |_| {});
        }
    }

    pub(super) fn release_link(&mut self, ctx: &mut Context<Mme>, cause: Cause) {
        let Some(link) = self.link.take() else { return };
        self.closing_links.push(link);
        self.enter_idle(ctx, move |ctx| link.command_release(ctx, cause));
    }

    /// Ends whatever needed the connection, and has the S-GW forget the eNB's tunnels.
    fn enter_idle(
        &mut self,
        ctx: &mut Context<Mme>,
        then: impl FnOnce(&mut Context<Mme>) + 'static,
    ) {
        ctx.stop(&ENB_GUARD, 0);
        self.abandon_emm_procedure(ctx);
        self.abandon_tasks(ctx);
        let had_tunnels =
            self.bearers.iter_mut().filter_map(|bearer| bearer.enb.take()).count() > 0;
        match self.s11.filter(|_| had_tunnels) {
            Some(s11) => {
                let request =
                    gtpv2::RELEASE_ACCESS_BEARERS_REQUEST.build().with(&gtpv2::TEID, s11.sgw.teid);
                gtp::tell(ctx, s11.sgw, request, |_, ctx| then(ctx));
            }
            None => then(ctx),
        }
        self.serve_orders(ctx);
    }

    /// Whether a continuation still belongs to the present connection.
    pub(super) fn is_on(&self, link: Option<Link>) -> bool {
        link.zip(self.link).is_some_and(|(then, now)| then.mme_id == now.mme_id)
    }
}
