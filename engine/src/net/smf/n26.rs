//! Moving a session from 5GS to EPS over N26, in a handover or in idle mode (TS 23.502 4.11.1.2.1,
//! 4.11.1.3.2). The PDN connection goes through the AMF, so no Create Session Request comes.

use std::mem;
use std::net::Ipv4Addr;

use handover_wire::gtpv2::*;
use handover_wire::nas::tft::tft_operation;
use handover_wire::nas5gs::Leg as Side;
use handover_wire::{Field, sbi};

use super::agenda::Procedure;
use super::bearers::qos_field;
use super::leg::{Bearer, Control, Leg, LegKind, Role};
use super::place::Place;
use super::qos::{DEFAULT_QFI, tft};
use super::refusal::Refusal;
use super::session::Session as S;
use super::sm_context::updated;
use super::{Ctx, listed, n1};
use crate::net::gtp::{self, Endpoint};
use crate::net::{plan, service};
use crate::sim::{Incoming, NodeId};

const CLAUSE: &str = "TS 23.502 4.11.1.2.1";
/// Stands for the S-GW, of which the SMF knows nothing yet (TS 29.274 7.3.1).
const NO_PEER: Endpoint =
    Endpoint { teid: 0, address: std::net::IpAddr::V4(Ipv4Addr::UNSPECIFIED) };

/// Step 2.
static PREPARE: Procedure =
    Procedure { name: "preparation for EPS", steps: &[S::set_up_tunnels, S::give_pdn_connection] };

static CANCEL: Procedure =
    Procedure { name: "handover cancellation", steps: &[S::update_upf, S::confirm_update] };

/// Steps 14a to 16, and 19.
pub(super) static MOVE: Procedure = Procedure {
    name: "move to EPS over N26",
    steps: &[
        S::detect_charging_triggers,
        S::detect_policy_triggers,
        S::report_policy_triggers,
        S::request_quota,
        S::switch_downlink,
        S::close_usage,
        S::leave_nr,
        S::confirm_modify_bearer,
        S::modify_leg,
        S::report_accesses,
        S::enforce_policy,
    ],
};

impl S {
    /// TS 29.502 5.2.2.6.
    pub fn retrieve_context(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        self.turn_to(Side::ThreeGpp);
        let barred = incoming.message.find(&sbi::NOT_TO_TRANSFER_EBI_LIST);
        let barred = barred.map(|list| list.values(&sbi::EPS_BEARER_ID)).unwrap_or_default();
        let movable =
            self.leg.bearers.iter().filter(|b| b.ebi.is_some_and(|ebi| !barred.contains(&ebi)));
        let bearers: Vec<Bearer> =
            movable.filter_map(|bearer| self.mapped_bearer(bearer)).collect();
        if self.leg.kind() != LegKind::Nr || bearers.iter().all(|bearer| bearer.qfi != DEFAULT_QFI)
        {
            ctx.because(CLAUSE, "The default QoS flow has no EBI on NR that may be transferred.");
            return service::reject(
                ctx,
                &incoming,
                sbi::status::FORBIDDEN,
                "DEFAULT_EBI_NOT_TRANSFERRED",
            );
        }
        // A second request, after a handover that has failed, gets the same tunnels.
        let old = self.other_legs.extract_if(.., |leg| leg.role == Role::Prepared).last();
        let own_teid =
            old.as_ref().and_then(|old| old.control).map_or_else(|| ctx.allocate(), |c| c.own_teid);
        let uplink = |qfi| old.as_ref()?.uplink(qfi);
        self.other_legs.push(Leg {
            role: Role::Prepared,
            control: Some(Control { own_teid, peer: NO_PEER }),
            bearers: bearers.into_iter().map(|b| Bearer { uplink: uplink(b.qfi), ..b }).collect(),
            ambr: self.ambr,
            // TS 24.301 6.6.1.1.
            mapped_qos_in: Some(&EPCO_DOWNLINK),
            is_one_of_two: self.leg.is_one_of_two,
            ..Leg::unrequested(Place::new(LegKind::S5))
        });
        ctx.because(
            CLAUSE,
            "Each EPS bearer needs a tunnel at the UPF before the S-GW can be told of it.",
        );
        self.await_eps(ctx);
        self.owe(&incoming);
        self.begin(&PREPARE);
    }

    /// The EPS bearer that the UE has been told this flow would be (TS 23.502 4.11.1.1).
    fn mapped_bearer(&self, bearer: &Bearer) -> Option<Bearer> {
        let flow = self.flow(bearer.qfi)?;
        Some(Bearer {
            qfi: flow.qfi,
            ebi: bearer.ebi,
            qos: Some(flow.qos()),
            filters: flow.tft_filters(),
            mapped: [n1::qos_rules(flow, |_| true), vec![n1::description(flow, None)]],
            ..Bearer::default()
        })
    }

    /// A UPF that refuses costs the move, and not the session.
    fn set_up_tunnels(&mut self, ctx: &mut Ctx) {
        self.send_rules(ctx, Vec::new(), |session, ctx, refusal| {
            session.refuse(ctx, refusal);
            session.drop_prepared_leg(ctx, "The UPF has not given the tunnels");
            session.begin(&CANCEL);
        });
    }

    fn give_pdn_connection(&mut self, ctx: &mut Ctx) {
        let prepared = self.other_legs.iter().find(|leg| leg.role == Role::Prepared);
        let connection = prepared.and_then(|leg| self.pdn_connection(leg));
        let Some(bytes) = connection.and_then(|connection| encode_pdn_connection(&connection).ok())
        else {
            return self.refuse(ctx, Refusal::UNSPECIFIED);
        };
        let ebis = listed(
            prepared.into_iter().flat_map(|leg| &leg.bearers).filter_map(|bearer| bearer.ebi),
        );
        let text = format!(
            "PDU session {} is described as a PDN connection with the EPS bearers {ebis}. The UPF takes \
             their uplink from here on; downlink stays on NR.",
            self.id()
        );
        ctx.note("EPS context prepared", CLAUSE, text);
        if let Some(owed) = self.agenda.owed.take() {
            let response = sbi::RETRIEVE_SM_CONTEXT_RESPONSE.build();
            ctx.respond(owed.request, response.with(&sbi::UE_EPS_PDN_CONNECTION, &bytes));
        }
    }

    /// TS 29.274 Table 7.3.1-2.
    fn pdn_connection(&self, leg: &Leg) -> Option<Field> {
        let context = |bearer: &Bearer| {
            let filters = (!bearer.filters.is_empty())
                .then(|| tft(&TFT, tft_operation::CREATE, &bearer.filters));
            let context = BEARER_IN_CONTEXT
                .build()
                .with(&EBI, bearer.ebi?)
                .and_all(filters)
                .and(NO_PEER.field(&CONTEXT_SGW_USER, interface_type::S1U_SGW))
                .and(bearer.uplink?.field(&CONTEXT_PGW_USER, interface_type::S5_PGW_U))
                .and(qos_field(&bearer.qos?));
            Some(context)
        };
        let control = Endpoint { teid: leg.control?.own_teid, address: NodeId::Smf.address() };
        let connection = PDN_CONNECTION
            .build()
            .with(&APN, self.identity.dnn)
            .maybe(&UE_IPV4_ADDRESS, self.ipv4())
            .maybe(&UE_IPV6_ADDRESS, self.ipv6())
            .with(&LINKED_EBI, leg.ebi(DEFAULT_QFI)?)
            .and(control.field(&CONTEXT_PGW_CONTROL, interface_type::S5_PGW_C))
            .with(&PGW_NODE_NAME, plan::PGW_FQDN)
            .and_all(leg.bearers.iter().filter_map(context))
            .and(gtp::ambr(self.ambr));
        Some(connection)
    }

    /// The AMF says that the handover has failed or is cancelled. Flows that are kept for a fallback
    /// stay, since the UE may yet come to EPS by itself.
    pub fn cancel_move(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(incoming) = self.when_idle(incoming) else { return };
        self.drop_prepared_leg(ctx, "The handover to EPS is off");
        self.owe(&incoming);
        self.begin(&CANCEL);
    }

    fn confirm_update(&mut self, ctx: &mut Ctx) {
        self.agenda.owed.take().into_iter().for_each(|owed| ctx.respond(owed.request, updated()));
    }

    pub fn drop_prepared_leg(&mut self, ctx: &mut Ctx, why: &str) {
        if self.other_legs.extract_if(.., |leg| leg.role == Role::Prepared).count() > 0 {
            let text = format!("{why}, so the tunnels that were prepared for the S-GW are freed.");
            ctx.note("Handover cancelled", "TS 23.502 4.11.1.2.3", text);
        }
    }

    /// A request from the S-GW on the prepared leg. Step 14a is the Modify Bearer Request.
    pub fn receive_on_prepared_leg(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        let request = &incoming.message;
        self.turn_to(Side::ThreeGpp);
        if request.is(&DELETE_SESSION_REQUEST) {
            ctx.because(
                "TS 29.274 7.2.9.1",
                "The MME gives up the PDN connection that it has been handed.",
            );
            let teid = request.get(&SENDER_F_TEID);
            ctx.respond(incoming.request, DELETE_SESSION_RESPONSE.build().maybe(&TEID, teid));
            self.other_legs.retain(|leg| leg.role != Role::Prepared);
            return self.withdraw_leg(ctx);
        }
        if !request.is(&MODIFY_BEARER_REQUEST) {
            return ctx.note("Discarded", CLAUSE, "The session has not come to EPS yet.");
        }
        let Some(peer) = Endpoint::read(request, &SENDER_F_TEID) else {
            return gtp::reject_missing(ctx, &incoming, None, &SENDER_F_TEID);
        };
        let contexts = request.all(&BEARER_TO_MODIFY);
        let downlink = |ebi: Option<u64>| {
            let context = contexts.iter().find(|context| context.get(&EBI) == ebi)?;
            Endpoint::read(context, &S5U_SGW_F_TEID)
        };
        let is_ready =
            |leg: &mut Leg| leg.role == Role::Prepared && downlink(leg.ebi(DEFAULT_QFI)).is_some();
        let Some(mut leg) = self.other_legs.extract_if(.., is_ready).last() else {
            let why = "The request gives no S5 tunnel for the default bearer.";
            return gtp::reject(
                ctx,
                &incoming,
                None,
                CAUSE.of(cause::CONTEXT_NOT_FOUND),
                "TS 29.274 7.2.8",
                why,
            );
        };
        leg.bearers.iter_mut().for_each(|bearer| bearer.downlink = downlink(bearer.ebi));
        leg.bearers.retain(|bearer| bearer.downlink.is_some());
        leg.control.iter_mut().for_each(|control| control.peer = peer);
        (leg.role, leg.place) = (Role::Target, leg.place.clone().with_gtp(request));
        let left_behind = self.carried_flows().into_iter().map(|flow| flow.qfi);
        let left_behind: Vec<u64> = left_behind.filter(|qfi| leg.bearer(*qfi).is_none()).collect();
        let why = format!(
            "The S-GW has taken over PDU session {}, with its address ({}).",
            self.id(),
            listed(self.addresses())
        );
        ctx.because(CLAUSE, why);
        self.other_legs.push(mem::replace(&mut self.leg, leg));
        self.fail_flows(ctx, &left_behind, "Some QoS flows have no bearer in EPS");
        self.owe_modification(&incoming, true);
        // The MME has had none from 5GS (TS 29.274 7.2.8).
        self.agenda.answer.push(APN_RESTRICTION.of(apn_restriction::NONE));
        self.begin(&MOVE);
    }

    /// The AMF releases N2 and forgets what it has transferred, so it is told nothing.
    fn leave_nr(&mut self, ctx: &mut Ctx) {
        self.other_legs.retain(|leg| leg.role != Role::Source);
        if self.other_legs.is_empty() && self.sm_context.take().is_some() {
            let text = "The N3 tunnel and the SM context are gone. The session goes on as a PDN connection.";
            ctx.note("SM context released", CLAUSE, text);
        }
    }
}
