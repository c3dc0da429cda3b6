//! The UE's move to EPS over N26: what a handover and idle mode mobility share.

use handover_wire::gtpv2::*;
use handover_wire::nas::eps_qos::BitRates;
use handover_wire::{Field, Kind, Message, ngap, sbi};

use super::{Amf, value_name};
use crate::crypto::Key256;
use crate::net::gtp::n26::MmContext;
use crate::net::gtp::{self, Endpoint};
use crate::net::nas_security::NasSecurity;
use crate::net::service;
use crate::sim::{Access, Context, Incoming, Timer};

/// Its value is left to the implementation. It outlasts the retransmissions of GTPv2-C.
static GUARD: Timer = Timer::new("N26 guard timer", 20_000, "TS 23.502 4.11.1.3.2");
static FROM_MME: [&Kind; 3] =
    [&CONTEXT_REQUEST, &CONTEXT_ACKNOWLEDGE, &FORWARD_RELOCATION_COMPLETE_NOTIFICATION];

pub(super) struct Departure {
    /// Its TEID also tells this departure from an earlier one.
    pub own: Endpoint,
    /// The TEID is 0 until the MME has given one.
    pub mme: Endpoint,
    /// The PDU sessions that go along, each as a PDN connection.
    pub connections: Vec<(u64, Field)>,
    pub stage: Stage,
}

/// Those of a handover name its N2 connection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Collecting(u64),
    Preparing(u64),
    Commanded(u64),
    /// In idle mode, up to the Context Acknowledge.
    Transferring,
    /// The MME has the UE, and the UDM has yet to say so.
    Moved,
}

impl Departure {
    pub fn handover_connection(&self) -> Option<u64> {
        match self.stage {
            Stage::Collecting(id) | Stage::Preparing(id) | Stage::Commanded(id) => Some(id),
            Stage::Transferring | Stage::Moved => None,
        }
    }

    pub fn stage_name(&self) -> &'static str {
        match self.stage {
            Stage::Collecting(_) => "handover: retrieving SM contexts",
            Stage::Preparing(_) => "handover: awaiting Forward Relocation Response",
            Stage::Commanded(_) => "handover: commanded",
            Stage::Transferring => "idle mode: transferring the context",
            Stage::Moved => "moved to the MME",
        }
    }

    pub fn carries(&self, session: u64) -> bool {
        self.connections.iter().any(|(own, _)| *own == session)
    }
}

impl Amf {
    pub(super) fn n26_received(&mut self, ctx: &mut Context<Amf>, incoming: &Incoming) {
        let message = &incoming.message;
        if !self.config.n26 {
            let why =
                format!("The AMF has no N26 interface, and so no use for {}.", message.name());
            return ctx.note("Discarded", "TS 23.501 5.17.2.3", why);
        }
        let addressed = message.get(&TEID).and_then(|teid| self.departure_numbered(teid));
        let known = addressed.map(|departure| (departure.stage, departure.mme.teid));
        if message.is(&CONTEXT_ACKNOWLEDGE) {
            return self.context_acknowledged(ctx, message, known.map(|(stage, _)| stage));
        }
        if !gtp::admit(ctx, incoming, &FROM_MME, known.map(|(_, teid)| teid)) {
            return;
        }
        match known {
            _ if message.is(&CONTEXT_REQUEST) => self.context_requested(ctx, incoming),
            Some((Stage::Commanded(_) | Stage::Moved, mme)) => {
                let accepted = CAUSE.of(cause::REQUEST_ACCEPTED);
                ctx.respond(incoming.request, gtp::response(message.kind, mme, accepted));
                self.complete_handover(ctx);
            }
            _ => gtp::reject_unknown_teid(ctx, incoming),
        }
    }

    /// Gives the AMF's TEID for it.
    pub(super) fn begin_departure(
        &mut self,
        ctx: &mut Context<Amf>,
        mme: Endpoint,
        stage: Stage,
    ) -> u64 {
        let own = Endpoint::allocate(ctx);
        self.ue.departure = Some(Departure { own, mme, connections: Vec::new(), stage });
        own.teid
    }

    pub(super) fn departure_numbered(&mut self, teid: u64) -> Option<&mut Departure> {
        self.ue.departure.as_mut().filter(|departure| departure.own.teid == teid)
    }

    /// Enters a stage in which the AMF waits for others with no request of its own open.
    pub(super) fn await_in(&mut self, ctx: &mut Context<Amf>, stage: Stage) {
        let Some(departure) = &mut self.ue.departure else { return };
        departure.stage = stage;
        ctx.start(&GUARD, 0, move |amf, ctx| {
            let why = "The move to EPS has not been seen through, so the AMF waits no longer.";
            ctx.note("Procedure aborted", GUARD.clause, why);
            amf.end_departure(ctx);
            if let Stage::Commanded(id) = stage {
                amf.release(ctx, id, ngap::nas_cause::UNSPECIFIED);
            }
        });
    }

    pub(super) fn take_departure(&mut self, ctx: &mut Context<Amf>) -> Option<Departure> {
        ctx.stop(&GUARD, 0);
        self.ue.departure.take()
    }

    /// Ends a move that the UDM has not confirmed. An open handover is cancelled. Modelling choice: SM
    /// contexts that the MME has taken are released, since the SMF has them still if it never heard from an S-GW.
    pub(super) fn end_departure(&mut self, ctx: &mut Context<Amf>) {
        let Some(departure) = self.take_departure(ctx) else { return };
        if departure.handover_connection().is_some() {
            departure.cancel_at_mme(ctx, &self.ue.supi, |_, _| {});
            self.undo_preparation(ctx, &departure, sbi::sm_cause::HO_CANCEL);
        } else if departure.stage == Stage::Moved {
            for (session, _) in departure.connections {
                self.release_over(ctx, session, Access::Nr, Some(sbi::sm_cause::REL_DUE_TO_HO));
            }
        }
    }

    /// The sessions that have moved are forgotten with no word to their SMF, which serves them as PDN connections.
    fn confirm_departure(&mut self, ctx: &mut Context<Amf>) {
        self.complete_handover(ctx);
        for (session, _) in self.take_departure(ctx).into_iter().flat_map(|own| own.connections) {
            if self.ue.routes.get_mut(&session).is_some_and(|route| !route.leave(Access::Nr)) {
                self.ue.routes.remove(&session);
            }
        }
    }

    /// Retrieves the EPS form of each session over 3GPP access that has an EBI (TS 29.502 5.2.2.6).
    /// `then` runs with the last answer, and has to see for itself whether the departure still stands.
    pub(super) fn collect_connections(
        &mut self,
        ctx: &mut Context<Amf>,
        teid: u64,
        after_session: u64,
        then: impl FnOnce(&mut Amf, &mut Context<Amf>) + 'static,
    ) {
        const CLAUSE: &str = "TS 23.502 4.11.1.2.1";
        let is_open = self.departure_numbered(teid).is_some();
        let next = self.ue.routes.iter().find_map(|(session, route)| {
            let may_move = route.is_over(Access::Nr) && !route.ebis.is_empty();
            let uri = route.sm_context.as_ref().filter(|_| may_move && *session > after_session)?;
            Some((*session, uri))
        });
        let Some((session, uri)) = next.filter(|_| is_open) else { return then(self, ctx) };
        ctx.because(
            CLAUSE,
            format!("PDU session {session} has an EBI, so it can become a PDN connection."),
        );
        let capability = sbi::TARGET_MME_CAP.build().with(&sbi::NON_IP_SUPPORTED, false);
        let request = service::on_resource(&sbi::RETRIEVE_SM_CONTEXT_REQUEST, uri).and(capability);
        ctx.request(service::peer_of(uri), request, move |amf, ctx, answer| {
            let connection = service::outcome(answer).and_then(|answer| {
                let bytes = answer.get(&sbi::UE_EPS_PDN_CONNECTION).unwrap_or_default();
                decode_pdn_connection(&bytes)
                    .ok_or_else(|| service::Failure::Unreadable("no PDN connection".into()))
            });
            match (connection, amf.departure_numbered(teid)) {
                (Ok(connection), Some(departure)) => {
                    departure.connections.push((session, connection))
                }
                (Err(failure), Some(_)) => {
                    let why = format!("The SMF {failure}, so PDU session {session} stays behind.");
                    ctx.note("Session not transferred", CLAUSE, why);
                }
                (_, None) => {}
            }
            amf.collect_connections(ctx, teid, session, then);
        });
    }

    /// Adds what Forward Relocation Request and Context Response both hold.
    pub(super) fn with_ue_context(
        &self,
        message: Message,
        security: NasSecurity,
        next_hop: Option<(Key256, u64)>,
    ) -> Message {
        let ue = &self.ue;
        let ambr = ue.subscription.as_ref().and_then(|subscription| subscription.ue_ambr);
        let kbps = |bits: u64| (bits / 1000).min(u32::MAX.into());
        let context = MmContext {
            security,
            next_hop,
            capability: ue.s1_capability.clone(),
            imeisv: ue
                .pei
                .as_deref()
                .and_then(|pei| pei.strip_prefix("imeisv-"))
                .map(str::to_owned),
            subscribed_ambr: ambr
                .map(|(down, up)| BitRates { uplink: kbps(up), downlink: kbps(down) }),
        };
        let gpsi = ue.subscription.as_ref().and_then(|own| own.gpsi.as_deref());
        let connections = ue.departure.iter().flat_map(|departure| &departure.connections);
        message
            .maybe(&IMSI, ue.supi.strip_prefix("imsi-"))
            .and(context.field())
            .and_all(connections.map(|(_, connection)| connection.clone()))
            .maybe(&MSISDN, gpsi.and_then(|gpsi| gpsi.strip_prefix("msisdn-")))
    }

    /// TS 23.502 4.11.1.3.2, step 15; TS 29.503 5.3.2.3.2.
    pub(super) fn deregistration_notified(&mut self, ctx: &mut Context<Amf>, incoming: &Incoming) {
        const CLAUSE: &str = "TS 23.502 4.11.1.3.2";
        let notification = &incoming.message;
        if notification.get(&sbi::PATH) != Some(self.deregistration_callback()) {
            ctx.because("TS 29.503 5.3.2.3.2", "The AMF has never given out this callback URI.");
            return service::reject(ctx, incoming, sbi::status::NOT_FOUND, "CONTEXT_NOT_FOUND");
        }
        ctx.respond(incoming.request, sbi::DEREGISTRATION_NOTIFICATION_RESPONSE.build());
        let access = match notification.get(&sbi::ACCESS_TYPE) {
            Some(sbi::access_type::NON_3GPP_ACCESS) => Access::Wlan,
            _ => Access::Nr,
        };
        let reason = notification.get(&sbi::DEREG_REASON).unwrap_or_default();
        match (access, reason) {
            // It shows that the MME has taken over, even if the word of that was lost on N26.
            (Access::Nr, sbi::dereg_reason::FIVE_GS_TO_EPS_MOBILITY) => self.confirm_departure(ctx),
            (Access::Nr, _) => self.end_departure(ctx),
            _ => {}
        }
        let (reason, over) = (value_name(&sbi::DEREG_REASON, reason), super::access_name(access));
        let why = format!(
            "The UDM cancels the registration for {over}, with reason {reason}. Sessions that have not moved to EPS are released."
        );
        ctx.note("Deregistered", CLAUSE, why);
        self.deregister(ctx, access);
        if let Some(id) = self.ue.over(access).connection {
            self.release(ctx, id, ngap::nas_cause::DEREGISTER);
        }
    }
}
