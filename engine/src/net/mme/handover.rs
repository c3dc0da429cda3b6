//! The target side of a handover from 5GS (TS 23.502 4.11.1.2.1, whose step numbers are used here), and
//! its cancellation (4.11.1.2.3). There is no data forwarding.

use handover_wire::gtpv2::{self, cause, interface_type};
use handover_wire::s1ap::radio_network_cause::*;
use handover_wire::s1ap::*;
use handover_wire::{Field, Message};

use super::Mme;
use super::arrival::{Arrival, delete_at_sgw};
use super::pdn::Stage;
use super::radio_bearers::{security_capabilities, to_set_up, tunnel_in, ue_ambr};
use super::s1::{self, EnbContext, Link};
use crate::net::gtp::{self, Endpoint};
use crate::net::plan;
use crate::net::ran::{Cause, S1};
use crate::sim::{Context, Incoming, NodeId, Request, Timer};

const CLAUSE: &str = "TS 23.502 4.11.1.2.1";
const CANCEL: &str = "TS 23.502 4.11.1.2.3";
pub(super) const TARGET_FAILURE: Cause = Cause::s1(HO_FAILURE_IN_TARGET_EPC_ENB_OR_TARGET_SYSTEM);
/// Modelling choice: the MME outwaits the AMF, which should be the one to cancel.
static ARRIVAL_GUARD: Timer = Timer::new("Handover guard timer", 25_000, CLAUSE);

pub(super) struct Handover {
    /// The Forward Relocation Request, until it is answered.
    request: Option<Request>,
    container: Vec<u8>,
    cause: Cause,
    /// There is one once the eNB has been asked.
    pub mme_id: Option<u64>,
    /// There is one once the eNB has admitted the UE.
    enb_id: Option<u64>,
}

impl Handover {
    fn link(&self) -> Option<Link> {
        let (mme_id, enb_id) = self.mme_id.zip(self.enb_id)?;
        Some(Link {
            mme_id,
            enb_id,
            is_secure: true,
            key_count: 0,
            context: EnbContext::Established,
        })
    }
}

/// GTPv2-C numbers the groups of causes in this order (TS 29.274 8.49).
fn relayed_cause(message: &Message) -> Option<Cause> {
    let group = message.find(&gtpv2::S1AP_CAUSE)?.get(&gtpv2::CAUSE_TYPE)?;
    let cause = Cause(
        s1::CAUSE_GROUPS.get(usize::try_from(group).ok()?)?,
        message.get(&gtpv2::S1AP_CAUSE)?,
    );
    cause.0.def.name_of(cause.1).map(|_| cause)
}

fn refusal(amf: Endpoint, reason: Cause) -> Message {
    let group = s1::CAUSE_GROUPS.iter().position(|group| group.def == reason.0.def);
    let relayed =
        gtpv2::S1AP_CAUSE.of(reason.1).maybe(&gtpv2::CAUSE_TYPE, group.map(|group| group as u64));
    let cause = gtpv2::CAUSE.of(cause::RELOCATION_FAILURE);
    gtp::response(&gtpv2::FORWARD_RELOCATION_REQUEST, amf.teid, cause).and(relayed)
}

fn is_own_enb(target: &Field) -> bool {
    target.get(&gtpv2::PLMN).is_some_and(|plmn| plmn == plan::PLMN)
        && target.get(&gtpv2::MACRO_ENODEB_ID) == Some(plan::ENB_ID)
}

impl Mme {
    /// Steps 3 and 4.
    pub(super) fn relocation_requested(&mut self, ctx: &mut Context<Mme>, incoming: &Incoming) {
        use gtpv2::{E_UTRAN_TRANSPARENT_CONTAINER, RELOCATION_SENDER_F_TEID};
        let asked = &incoming.message;
        let Some(amf) = Endpoint::read(asked, &RELOCATION_SENDER_F_TEID) else {
            let why = "The Sender's F-TEID has no address.";
            return gtp::reject_incorrect(ctx, incoming, None, &RELOCATION_SENDER_F_TEID, why);
        };
        let Some(container) = asked.get(&E_UTRAN_TRANSPARENT_CONTAINER) else {
            return gtp::reject_missing(
                ctx,
                incoming,
                Some(amf.teid),
                &E_UTRAN_TRANSPARENT_CONTAINER,
            );
        };
        if !asked.has(&gtpv2::TARGET_IDENTIFICATION) {
            return gtp::reject_missing(
                ctx,
                incoming,
                Some(amf.teid),
                &gtpv2::TARGET_IDENTIFICATION,
            );
        }
        if !asked.find(&gtpv2::TARGET_ENODEB).is_some_and(is_own_enb) {
            ctx.because(CLAUSE, "The MME has no S1 to the eNB that is named as the target.");
            return ctx.respond(incoming.request, refusal(amf, Cause::s1(UNKNOWN_TARGETID)));
        }
        let own = Endpoint::allocate(ctx);
        let arrival = Arrival::read(ctx, asked, own, amf)
            .and_then(|arrival| arrival.mm.next_hop.map(|_| arrival).ok_or("NH for the eNB"));
        match arrival {
            Ok(mut arrival) => {
                self.discard_arrival(ctx, TARGET_FAILURE);
                let cause = relayed_cause(asked).unwrap_or(Cause::s1(UNSPECIFIED));
                let request = Some(incoming.request);
                arrival.handover =
                    Some(Handover { request, container, cause, mme_id: None, enb_id: None });
                self.arrival = Some(arrival);
                self.create_sessions(ctx, Mme::request_handover);
            }
            Err(lack) => {
                ctx.because(
                    CLAUSE,
                    format!("The request has no {lack}, so the MME cannot take the UE."),
                );
                ctx.respond(incoming.request, refusal(amf, TARGET_FAILURE));
            }
        }
    }

    /// Step 6.
    fn request_handover(&mut self, ctx: &mut Context<Mme>) {
        let Some(Arrival { handover: Some(handover), mm, pdns, bearers, .. }) = &mut self.arrival
        else {
            return;
        };
        let Some((next_hop, chaining_count)) = mm.next_hop.filter(|_| !pdns.is_empty()) else {
            ctx.because(CLAUSE, "No PDN connection has an S-GW, so there is nothing to hand over.");
            return self.discard_arrival(ctx, TARGET_FAILURE);
        };
        self.links_opened += 1;
        handover.mme_id = Some(self.links_opened);
        let e_rabs = bearers.iter().map(|bearer| {
            // Its one value says that it is not possible.
            to_set_up(&E_RAB_TO_ADMIT, bearer).with(&DATA_FORWARDING_NOT_POSSIBLE, 0)
        });
        let request = HANDOVER_REQUEST
            .build()
            .with(&MME_UE_S1AP_ID, self.links_opened)
            .with(&HANDOVER_TYPE, handover_type::FIVEGS_TO_EPS)
            .and(handover.cause.field())
            .and(ue_ambr(pdns, mm.subscribed_ambr))
            .and_all(e_rabs)
            .with(&SOURCE_TO_TARGET_CONTAINER, &handover.container)
            .and(security_capabilities(mm.capability.as_ref()))
            .with(&NEXT_HOP_CHAINING_COUNT, chaining_count)
            .with(&NEXT_HOP_PARAMETER, &next_hop);
        ctx.because(
            CLAUSE,
            "The S-GW can take the uplink, so the eNB is asked to admit each bearer.",
        );
        ctx.send(NodeId::Enb, request);
        ctx.start_for(&ARRIVAL_GUARD, 0, s1::ENB_GUARD.ms, |mme, ctx| {
            ctx.because(CLAUSE, "The eNB has not answered the Handover Request.");
            mme.discard_arrival(ctx, TARGET_FAILURE);
        });
    }

    pub(super) fn handover(&self) -> Option<&Handover> {
        self.arrival.as_ref()?.handover.as_ref()
    }

    /// An S1AP message that has the MME-UE-S1AP-ID of the handover.
    pub(super) fn receive_for_handover(&mut self, ctx: &mut Context<Mme>, message: &Message) {
        let is = |kind| message.is(kind);
        let link = self.handover().and_then(Handover::link);
        match link {
            None if is(&HANDOVER_REQUEST_ACKNOWLEDGE) => self.handover_admitted(ctx, message),
            Some(link) if !link.fits(S1.ids(message)) => {
                let [.., wrong_pair] = S1.id_errors;
                ctx.because("TS 36.413", "The eNB-UE-S1AP-ID is not that of the handover.");
                ctx.send(NodeId::Enb, S1.error_about(message, wrong_pair));
            }
            Some(link) if is(&HANDOVER_NOTIFY) => self.complete_handover(ctx, link, message),
            // Modelling choice: should Handover Notify be lost, the UE's first NAS message says as much.
            Some(link) if is(&UPLINK_NAS_TRANSPORT) => {
                self.complete_handover(ctx, link, message);
                self.receive_on_s1(ctx, message);
            }
            _ if is(&HANDOVER_FAILURE) || is(&UE_CONTEXT_RELEASE_REQUEST) => {
                let cause = s1::cause_in(message).unwrap_or(TARGET_FAILURE);
                ctx.because(CLAUSE, format!("The eNB does not take the UE: {cause}."));
                if is(&HANDOVER_FAILURE) {
                    self.forget_target();
                }
                self.discard_arrival(ctx, cause);
            }
            _ => {
                ctx.because("TS 36.413", format!("The MME does not expect {}.", message.name()));
                ctx.send(NodeId::Enb, S1.error_about(message, S1.wrong_state()));
            }
        }
    }

    fn forget_target(&mut self) {
        if let Some(Arrival { handover: Some(handover), .. }) = &mut self.arrival {
            (handover.mme_id, handover.enb_id) = (None, None);
        }
    }

    /// Steps 7 and 9. A connection whose default bearer is not admitted stays behind.
    fn handover_admitted(&mut self, ctx: &mut Context<Mme>, acknowledge: &Message) {
        let Some(Arrival { handover: Some(handover), own, amf, s11, pdns, bearers, .. }) =
            &mut self.arrival
        else {
            return;
        };
        handover.enb_id = acknowledge.get(&ENB_UE_S1AP_ID);
        let admitted = acknowledge.all(&E_RAB_ADMITTED);
        bearers.iter_mut().for_each(|bearer| bearer.enb = tunnel_in(&admitted, bearer.ebi));
        let is_admitted = |ebi: u64| tunnel_in(&admitted, ebi).is_some();
        for pdn in pdns.extract_if(.., |pdn| !is_admitted(pdn.default_ebi)) {
            ctx.because(
                "TS 23.401 5.5.1.2.2",
                format!("The eNB has not admitted the default bearer of {}.", pdn.apn),
            );
            delete_at_sgw(ctx, s11.sgw, pdn.default_ebi);
        }
        bearers.retain(|bearer| is_admitted(bearer.linked_ebi));
        let is_usable = !pdns.is_empty() && handover.enb_id.is_some();
        let Some(request) = handover.request.take_if(|_| is_usable) else {
            ctx.because("TS 23.401 5.5.1.2.3", "The answer gives no default bearer a place at the eNB, so the handover is rejected.");
            return self.discard_arrival(ctx, TARGET_FAILURE);
        };
        let set_up = bearers.iter().filter(|bearer| bearer.enb.is_some());
        let accepted = gtpv2::CAUSE.of(cause::REQUEST_ACCEPTED);
        let response = gtp::response(&gtpv2::FORWARD_RELOCATION_REQUEST, amf.teid, accepted)
            .and(own.field(&gtpv2::RELOCATION_SENDER_F_TEID, interface_type::N26_MME))
            .with(&gtpv2::SGWCI, true)
            .and_all(
                set_up.map(|bearer| gtpv2::SET_UP_BEARER.build().with(&gtpv2::EBI, bearer.ebi)),
            )
            .maybe(
                &gtpv2::E_UTRAN_TRANSPARENT_CONTAINER,
                acknowledge.get(&TARGET_TO_SOURCE_CONTAINER).as_deref(),
            );
        ctx.because(CLAUSE, "The eNB has admitted the UE, and its command goes back unread.");
        ctx.respond(request, response);
        ctx.start(&ARRIVAL_GUARD, 0, |mme, ctx| {
            let why = "The UE has not arrived, and the AMF has not cancelled the handover.";
            ctx.note("Procedure aborted", CLAUSE, why);
            mme.discard_arrival(ctx, TARGET_FAILURE);
        });
    }

    /// Steps 12b, 12c and 13.
    fn complete_handover(&mut self, ctx: &mut Context<Mme>, link: Link, notify: &Message) {
        let Some(arrival) = self.arrival.take() else { return };
        let amf = arrival.amf;
        ctx.stop(&ARRIVAL_GUARD, 0);
        ctx.because(CLAUSE, "The UE has reached the target cell.");
        self.release_link(ctx, s1::NORMAL_RELEASE);
        self.adopt(ctx, arrival);
        self.link = Some(link);
        self.location.update(notify);
        let notification =
            gtpv2::FORWARD_RELOCATION_COMPLETE_NOTIFICATION.build().with(&gtpv2::TEID, amf.teid);
        gtp::tell(ctx, amf, notification, |_, _| {});
        self.pdns.iter_mut().for_each(|pdn| pdn.stage = Stage::Relocating);
        for ebi in self.pdns.iter().map(|pdn| pdn.default_ebi).collect::<Vec<_>>() {
            self.modify_bearers(ctx, ebi);
        }
    }

    /// An AMF that has had no Forward Relocation Response names the UE by its IMSI (TS 29.274 5.5.2).
    pub(super) fn relocation_cancelled(&mut self, ctx: &mut Context<Mme>, incoming: &Incoming) {
        let asked = &incoming.message;
        let is_named = |arrival: &&Arrival| match asked.get(&gtpv2::TEID) {
            Some(0) => asked.get(&gtpv2::IMSI).is_some_and(|imsi| imsi == arrival.imsi),
            teid => teid == Some(arrival.own.teid),
        };
        let named =
            self.arrival.as_ref().filter(|arrival| arrival.handover.is_some()).filter(is_named);
        let Some(amf) = named.map(|arrival| arrival.amf) else {
            return gtp::reject_unknown_teid(ctx, incoming);
        };
        ctx.because(
            CANCEL,
            "The AMF cancels the handover, so the eNB and the S-GW free what they have prepared.",
        );
        self.discard_arrival(ctx, TARGET_FAILURE);
        let accepted = gtpv2::CAUSE.of(cause::REQUEST_ACCEPTED);
        ctx.respond(incoming.request, gtp::response(asked.kind, amf.teid, accepted));
    }

    /// Frees all that has been prepared. An AMF that still waits for its answer is given `reason`.
    pub(super) fn discard_arrival(&mut self, ctx: &mut Context<Mme>, reason: Cause) {
        let Some(arrival) = self.arrival.take() else { return };
        ctx.stop(&ARRIVAL_GUARD, 0);
        let cancelled = Cause::s1(HANDOVER_CANCELLED);
        let handover = arrival.handover.as_ref();
        if let Some(link) = handover.and_then(Handover::link) {
            self.closing_links.push(link);
            link.command_release(ctx, cancelled);
        } else if let Some(id) = handover.and_then(|handover| handover.mme_id) {
            let command = UE_CONTEXT_RELEASE_COMMAND.build().with(&LONE_MME_UE_S1AP_ID, id);
            ctx.send(NodeId::Enb, command.and(cancelled.field()));
        }
        for pdn in &arrival.pdns {
            delete_at_sgw(ctx, arrival.s11.sgw, pdn.default_ebi);
        }
        if let Some(request) = handover.and_then(|handover| handover.request) {
            ctx.respond(request, refusal(arrival.amf, reason));
        }
    }
}
