//! The source side of a handover to EPS (TS 23.502 4.11.1.2.1, whose step numbers are used here), and
//! its cancellation (4.11.1.2.3). There is no data forwarding.

use std::net::Ipv4Addr;

use handover_wire::gtpv2::{self, cause_type, interface_type};
use handover_wire::ngap::radio_network_cause::*;
use handover_wire::ngap::*;
use handover_wire::{Field, Message, sbi};

use super::Amf;
use super::departure::{Departure, Stage};
use crate::crypto::eps;
use crate::net::gtp::n26::{failure_cause, handover_cause};
use crate::net::gtp::{self, Endpoint, Failure};
use crate::net::plan;
use crate::net::ran::numbers;
use crate::sim::{Access, Context, NodeId, Timer};

const CLAUSE: &str = "TS 23.502 4.11.1.2.1";
const CANCEL: &str = "TS 23.502 4.11.1.2.3";
const TARGET_FAILURE: u64 = HO_FAILURE_IN_TARGET_5GC_NGRAN_NODE_OR_TARGET_SYSTEM;
/// The timer of step 12d. Its value is the network's to choose.
static SOURCE_RELEASE: Timer = Timer::new("Source release timer", 1000, CLAUSE);
/// The AMF hops twice from the initial KeNB (TS 33.501 8.3.2).
const CHAINING_COUNT: u64 = 2;

/// The Target Identification of GTPv2-C, if the TargetID names an eNB.
fn target_identification(required: &Message) -> Option<Field> {
    let target = required.find(&TARGET_ENB_ID)?;
    let tai = target.find(&SELECTED_EPS_TAI)?;
    let enb = gtpv2::TARGET_ENODEB
        .build()
        .with(&gtpv2::PLMN, &tai.get(&PLMN_IDENTITY)?)
        .with(&gtpv2::MACRO_ENODEB_ID, target.get(&MACRO_NG_ENB_ID)?)
        .with(&gtpv2::TAC, tai.get(&EPS_TAC)?);
    Some(gtpv2::TARGET_IDENTIFICATION.build().and(enb))
}

impl Departure {
    /// 4.11.1.2.3, step 2. `then` runs once the MME has answered, or has failed to.
    pub fn cancel_at_mme(
        &self,
        ctx: &mut Context<Amf>,
        supi: &str,
        then: impl FnOnce(&mut Amf, &mut Context<Amf>) + 'static,
    ) {
        if matches!(self.stage, Stage::Collecting(_)) {
            return ctx.after(0, then);
        }
        ctx.because(
            CANCEL,
            "The handover will not be completed, so the MME is to free what it has prepared.",
        );
        let request = gtpv2::RELOCATION_CANCEL_REQUEST
            .build()
            .with(&gtpv2::TEID, self.mme.teid)
            .maybe(&gtpv2::IMSI, supi.strip_prefix("imsi-"));
        ctx.request(self.mme.address, request, |amf, ctx, _| then(amf, ctx));
    }
}

impl Amf {
    /// Step 2.
    pub(super) fn handover_required(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        required: &Message,
    ) {
        if let Some((cause, why)) = self.handover_objection(ctx, id, required) {
            ctx.because(CLAUSE, why);
            return self.refuse_handover(ctx, id, cause);
        }
        ctx.because(
            CLAUSE,
            "The target is an eNB, and the AMF has N26 to the MME of its tracking area.",
        );
        let mme = Endpoint { teid: 0, address: NodeId::Mme.address() };
        let (teid, required) =
            (self.begin_departure(ctx, mme, Stage::Collecting(id)), required.clone());
        self.collect_connections(ctx, teid, 0, move |amf, ctx| {
            amf.forward_relocation(ctx, id, teid, &required);
        });
    }

    /// The specifications do not say which cause goes with which objection: these are modelling choices.
    fn handover_objection(
        &self,
        ctx: &Context<Amf>,
        id: u64,
        required: &Message,
    ) -> Option<(u64, &'static str)> {
        let has_mme = |target: Field| {
            ctx.is_deployed(NodeId::Mme)
                && target.get(&gtpv2::PLMN).is_some_and(|plmn| plmn == plan::PLMN)
                && target.get(&gtpv2::TAC) == Some(plan::TAC_EUTRA)
        };
        Some(if self.ue.departure.is_some() || self.ue.over(Access::Nr).connection != Some(id) {
            (INTERACTION_WITH_OTHER_PROCEDURE, "The UE is leaving this connection already.")
        } else if required.get(&HANDOVER_TYPE) != Some(handover_type::FIVEGS_TO_EPS) {
            (
                HO_TARGET_NOT_ALLOWED,
                "The handover type is not \"fivegs-to-eps\", the only one that this AMF has.",
            )
        } else if !self.config.n26 {
            (
                N26_INTERFACE_NOT_AVAILABLE,
                "The AMF has no N26 interface, so it cannot reach an MME.",
            )
        } else if !target_identification(required).is_some_and(has_mme) {
            (UNKNOWN_TARGETID, "No MME serves the target's tracking area.")
        } else if !self.ue.has_eps_algorithms {
            (
                HO_TARGET_NOT_ALLOWED,
                "The UE has no EPS NAS algorithms, so it could not map its keys.",
            )
        } else {
            return None;
        })
    }

    fn refuse_handover(&self, ctx: &mut Context<Amf>, id: u64, cause: u64) {
        let failure = HANDOVER_PREPARATION_FAILURE.build().with(&RADIO_NETWORK_CAUSE, cause);
        self.send_n2(ctx, id, failure);
    }

    /// Step 3.
    fn forward_relocation(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        teid: u64,
        required: &Message,
    ) {
        let Some(departure) = self.departure_numbered(teid) else { return };
        let (own, mme, is_empty) = (departure.own, departure.mme, departure.connections.is_empty());
        departure.stage = Stage::Preparing(id);
        let Some(current) = self.security_of(id).filter(|_| !is_empty) else {
            ctx.because(
                CLAUSE,
                "No PDU session can move to EPS, so there is nothing to hand over.",
            );
            return self.fail_preparation(ctx, id, TARGET_FAILURE);
        };
        let (security, count) = current.mapped_for_handover();
        let why = format!(
            "K'ASME comes from KAMF and downlink NAS COUNT {count}, and NH from K'ASME. The UE will do the same, so nothing need be authenticated."
        );
        ctx.note("Security context mapped", "TS 33.501 8.3.2", why);
        let initial = eps::k_enb(&security.key, u32::MAX);
        let next_hop =
            (0..CHAINING_COUNT).fold(initial, |key, _| eps::next_hop(&security.key, &key));
        // No S-GW has this address, so the MME selects one (TS 29.274 7.3.1).
        let no_sgw = Endpoint { teid: 0, address: Ipv4Addr::UNSPECIFIED.into() };
        let request = gtpv2::FORWARD_RELOCATION_REQUEST
            .build()
            .and(own.field(&gtpv2::RELOCATION_SENDER_F_TEID, interface_type::N26_AMF))
            .maybe(
                &gtpv2::E_UTRAN_TRANSPARENT_CONTAINER,
                required.get(&SOURCE_TO_TARGET_CONTAINER).as_deref(),
            )
            .and_all(target_identification(required))
            .with(&gtpv2::S1AP_CAUSE, handover_cause(required.get(&RADIO_NETWORK_CAUSE)))
            .with(&gtpv2::SERVING_NETWORK, plan::PLMN)
            .and(no_sgw.field(&gtpv2::CONTEXT_SGW_CONTROL, interface_type::S11_SGW));
        let request = self.with_ue_context(request, security, Some((next_hop, CHAINING_COUNT)));
        let listed = numbers(&required.all(&SESSION_TO_HAND_OVER), &PDU_SESSION_ID);
        ctx.request(mme.address, request, move |amf, ctx, answer| {
            if amf.departure_numbered(teid).is_none() {
                return ctx.note("Discarded", CANCEL, "The handover has been cancelled meanwhile.");
            }
            let commanded = gtp::outcome(answer).and_then(|response| {
                amf.command_handover(ctx, id, &response, count as u8, &listed)
            });
            if let Err(failure) = commanded {
                amf.relocation_failed(ctx, id, &failure);
            }
        });
    }

    /// Step 11. `sequence` is the low octet of the COUNT that the keys were mapped with. `listed` are
    /// the sessions of the Handover Required.
    fn command_handover(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        response: &Message,
        sequence: u8,
        listed: &[u64],
    ) -> Result<(), Failure> {
        let lacks = |what: &str| Failure::Invalid(format!("it has no {what}"));
        let Some(departure) = &mut self.ue.departure else { return Ok(()) };
        departure.mme = Endpoint::read(response, &gtpv2::RELOCATION_SENDER_F_TEID)
            .ok_or_else(|| lacks("Sender's F-TEID"))?;
        let container = response
            .get(&gtpv2::E_UTRAN_TRANSPARENT_CONTAINER)
            .ok_or_else(|| lacks("container"))?;
        let set_up = response.all(&gtpv2::SET_UP_BEARER);
        let is_admitted = |(_, connection): &(u64, Field)| {
            set_up
                .iter()
                .any(|bearer| bearer.get(&gtpv2::EBI) == connection.get(&gtpv2::LINKED_EBI))
        };
        if !departure.connections.iter().any(is_admitted) {
            return Err(lacks("default bearer among those set up"));
        }
        departure.connections.retain(is_admitted);
        // TS 38.413 8.4.1.2: towards LTE, the AMF makes these transfers itself.
        let left = listed.iter().filter(|session| !departure.carries(**session)).map(|session| {
            let is_known = self.ue.routes.contains_key(session);
            let cause = if is_known { TARGET_FAILURE } else { UNKNOWN_PDU_SESSION_ID };
            let transfer = HANDOVER_PREPARATION_UNSUCCESSFUL_TRANSFER
                .build()
                .with(&RADIO_NETWORK_CAUSE, cause);
            SESSION_NOT_HANDED_OVER
                .build()
                .with(&PDU_SESSION_ID, *session)
                .with(&HANDOVER_PREPARATION_UNSUCCESSFUL_OCTETS, &ctx.encode(&transfer))
        });
        let left: Vec<Field> = left.collect();
        ctx.because(CLAUSE, "The target has room for the UE, so the gNB may send it there.");
        let command = HANDOVER_COMMAND
            .build()
            .with(&HANDOVER_TYPE, handover_type::FIVEGS_TO_EPS)
            .with(&NAS_SECURITY_PARAMETERS_FROM_NG_RAN, &[sequence])
            .and_all(left)
            .with(&TARGET_TO_SOURCE_CONTAINER, &container);
        self.send_n2(ctx, id, command);
        self.await_in(ctx, Stage::Commanded(id));
        Ok(())
    }

    /// An MME that has not refused may have prepared something, so it is told to cancel.
    fn relocation_failed(&mut self, ctx: &mut Context<Amf>, id: u64, failure: &Failure) {
        ctx.because(CLAUSE, format!("The MME {failure}, so the UE stays where it is."));
        let given = match (failure, &self.ue.departure) {
            (Failure::Rejected(response), _) => response.find(&gtpv2::S1AP_CAUSE),
            (_, departure) => {
                departure.iter().for_each(|own| own.cancel_at_mme(ctx, &self.ue.supi, |_, _| {}));
                None
            }
        };
        let cause = given
            .filter(|cause| cause.get(&gtpv2::CAUSE_TYPE) == Some(cause_type::RADIO_NETWORK))
            .and_then(|cause| cause.principal()?.value.number());
        self.fail_preparation(ctx, id, failure_cause(cause));
    }

    /// TS 38.413 8.4.1.3.
    fn fail_preparation(&mut self, ctx: &mut Context<Amf>, id: u64, cause: u64) {
        self.refuse_handover(ctx, id, cause);
        if let Some(departure) = self.take_departure(ctx) {
            self.undo_preparation(ctx, &departure, sbi::sm_cause::HO_FAILURE);
        }
    }

    /// Each SMF frees the EPS tunnels that it has made ready (TS 29.502 5.2.2.3.9.3).
    pub(super) fn undo_preparation(
        &mut self,
        ctx: &mut Context<Amf>,
        departure: &Departure,
        cause: u64,
    ) {
        for (session, _) in &departure.connections {
            let update = sbi::SM_CONTEXT_UPDATE_DATA
                .build()
                .with(&sbi::SM_CAUSE, cause)
                .and(sbi::EPS_BEARER_SETUP.build())
                .maybe(&sbi::DATA_FORWARDING, (cause == sbi::sm_cause::HO_CANCEL).then_some(false));
            self.tell_smf(ctx, *session, Access::Nr, update, None);
        }
    }

    /// It is acknowledged even if there is nothing left to cancel.
    pub(super) fn handover_cancelled(&mut self, ctx: &mut Context<Amf>, id: u64, _: &Message) {
        let acknowledge = move |amf: &mut Amf, ctx: &mut Context<Amf>| {
            amf.send_n2(ctx, id, HANDOVER_CANCEL_ACKNOWLEDGE.build());
        };
        match self.is_handing_over(id).then(|| self.take_departure(ctx)).flatten() {
            Some(departure) => {
                departure.cancel_at_mme(ctx, &self.ue.supi, acknowledge);
                self.undo_preparation(ctx, &departure, sbi::sm_cause::HO_CANCEL);
            }
            None => acknowledge(self, ctx),
        }
    }

    pub(super) fn is_handing_over(&self, id: u64) -> bool {
        self.ue.departure.as_ref().and_then(Departure::handover_connection) == Some(id)
    }

    /// Steps 12c, 12d and 21, if a handover has been commanded.
    pub(super) fn complete_handover(&mut self, ctx: &mut Context<Amf>) {
        let Some(departure) = &self.ue.departure else { return };
        let Stage::Commanded(id) = departure.stage else { return };
        let mut left_behind = self.ue.sessions_over(Access::Nr);
        left_behind.retain(|session| !departure.carries(*session));
        self.await_in(ctx, Stage::Moved);
        self.ue.over_mut(Access::Nr).connection.take_if(|own| *own == id);
        if let Some(connection) = self.connections.get_mut(&id) {
            connection.sessions.clear();
        }
        for session in left_behind {
            ctx.because(
                CLAUSE,
                format!("PDU session {session} has not moved to EPS, so it is released."),
            );
            self.release_over(ctx, session, Access::Nr, Some(sbi::sm_cause::REL_DUE_TO_HO));
        }
        ctx.start(&SOURCE_RELEASE, id, move |amf, ctx| {
            ctx.because(CLAUSE, "The UE is on E-UTRAN, so the gNB may forget it.");
            let cause = CAUSE.build().with(&RADIO_NETWORK_CAUSE, SUCCESSFUL_HANDOVER);
            amf.command_release(ctx, id, cause);
        });
    }
}
