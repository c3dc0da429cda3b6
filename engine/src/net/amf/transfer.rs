//! Relaying between the SMF and the access: N1N2MessageTransfer (TS 29.518 5.2.2.3.1) one way, and the
//! access node's N2 SM information the other.

use handover_wire::ngap::*;
use handover_wire::sbi::n2_sm_info_type::*;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message, sbi};

use super::connection::ConnectionState;
use super::context::{Slice, access_type};
use super::routing::downlink_transport;
use super::sm_context::Part;
use super::{Amf, access_name, value_name};
use crate::net::service::{self, Failure};
use crate::sim::{Access, Context, Incoming};

const CLAUSE: &str = "TS 29.518 5.2.2.3.1";

/// An item in which an access node reports on a session, its transfer, and the transfer's name on N11.
type Report = (&'static Ie<Parts>, &'static Ie<Vec<u8>>, u64);

static REPORTS: [Report; 10] = [
    (&SESSION_SET_UP, &SETUP_RESPONSE_OCTETS, PDU_RES_SETUP_RSP),
    (&CONTEXT_SESSION_SET_UP, &SETUP_RESPONSE_OCTETS, PDU_RES_SETUP_RSP),
    (&SESSION_NOT_SET_UP, &SETUP_UNSUCCESSFUL_OCTETS, PDU_RES_SETUP_FAIL),
    (&CONTEXT_SESSION_NOT_SET_UP, &SETUP_UNSUCCESSFUL_OCTETS, PDU_RES_SETUP_FAIL),
    (&FAILED_CONTEXT_SESSION, &SETUP_UNSUCCESSFUL_OCTETS, PDU_RES_SETUP_FAIL),
    (&SESSION_MODIFIED, &MODIFY_RESPONSE_OCTETS, PDU_RES_MOD_RSP),
    (&SESSION_NOT_MODIFIED, &MODIFY_UNSUCCESSFUL_OCTETS, PDU_RES_MOD_FAIL),
    (&SESSION_RELEASED, &RELEASE_RESPONSE_OCTETS, PDU_RES_REL_RSP),
    (&SESSION_NOTIFIED, &NOTIFY_OCTETS, PDU_RES_NTY),
    (&SESSION_RELEASED_BY_RAN, &NOTIFY_RELEASED_OCTETS, PDU_RES_NTY_REL),
];

impl Amf {
    pub(super) fn transfer_requested(&mut self, ctx: &mut Context<Amf>, incoming: &Incoming) {
        let request = &incoming.message;
        let Some(session) = self.session_addressed(ctx, incoming) else { return };
        let Some(route) = self.ue.routes.get(&session) else { return };
        let (has_n1, info_type) = (sbi::n1(request).is_some(), sbi::n2(request).map(|n2| n2.0));
        let lacks_part = has_n1 != request.has(&sbi::N1_MESSAGE_CONTAINER)
            || info_type.is_some() != request.has(&sbi::N2_INFO_CONTAINER);
        if lacks_part
            || !(has_n1 || info_type.is_some())
            || !info_type.is_none_or(is_for_access_node)
        {
            ctx.because(CLAUSE, "The request does not hold what it refers to, or holds nothing that the AMF can pass on.");
            let lacks_n1 = !has_n1 && request.has(&sbi::N1_MESSAGE_CONTAINER);
            let member = if lacks_n1 { "/n1MessageContainer" } else { "/n2InfoContainer" };
            return service::reject_member(ctx, incoming, "MANDATORY_IE_INCORRECT", member);
        }
        let is_release = info_type == Some(PDU_RES_REL_CMD);
        let access = match request.get(&sbi::TARGET_ACCESS) {
            Some(sbi::access_type::NON_3GPP_ACCESS) => Access::Wlan,
            Some(_) => Access::Nr,
            None => route.target.filter(|_| !is_release).unwrap_or(route.access),
        };
        // An answer to the UE that sets up no resources is a rejection.
        let is_failed_move = route.target == Some(access)
            && info_type.is_none()
            && self.connection_over(access).is_none_or(|own| !own.sessions.contains(&session));
        let over = access_name(access);
        let answer =
            |cause| sbi::N1N2_MESSAGE_TRANSFER_RESPONSE.build().with(&sbi::TRANSFER_CAUSE, cause);
        let connection = self.connection_over(access);
        let is_registering = connection.is_some_and(|own| own.registration.is_some());
        let may_page = access == Access::Nr && self.ue.over(access).is_registered;
        match connection.map(|connection| connection.state) {
            _ if access == Access::Nr && self.ue.departure.is_some() => {
                ctx.because(CLAUSE, "The UE is on its way to EPS.");
                let cause = "TEMPORARY_REJECT_HANDOVER_ONGOING";
                return service::reject(ctx, incoming, sbi::status::CONFLICT, cause);
            }
            Some(ConnectionState::NasOnly) if may_page && !is_registering => {
                ctx.because(
                    CLAUSE,
                    "The transfer waits for the service request that is under way.",
                );
                self.store(ctx, session, request);
                ctx.respond(
                    incoming.request,
                    answer(sbi::transfer_cause::N1_N2_TRANSFER_INITIATED),
                );
            }
            Some(ConnectionState::NasOnly) => {
                ctx.because(CLAUSE, format!("The UE's connection over {over} is not secured yet."));
                service::reject(
                    ctx,
                    incoming,
                    sbi::status::CONFLICT,
                    "TEMPORARY_REJECT_REGISTRATION_ONGOING",
                );
            }
            Some(_) => {
                ctx.because(
                    CLAUSE,
                    format!("The transfer is for {over}, where the UE is CM-CONNECTED."),
                );
                ctx.respond(
                    incoming.request,
                    answer(sbi::transfer_cause::N1_N2_TRANSFER_INITIATED),
                );
                self.deliver(ctx, session, access, request);
            }
            None => {
                ctx.because(
                    CLAUSE,
                    format!("The transfer is for {over}, where the UE is CM-IDLE."),
                );
                if request.is_set(&sbi::SKIP_IND) {
                    ctx.respond(
                        incoming.request,
                        answer(sbi::transfer_cause::N1_MSG_NOT_TRANSFERRED),
                    );
                } else if !has_n1 && info_type != Some(PDU_RES_SETUP_REQ) {
                    service::reject(ctx, incoming, sbi::status::CONFLICT, "UE_IN_CM_IDLE_STATE");
                } else if may_page {
                    self.page_for(ctx, incoming, session);
                } else {
                    service::reject(
                        ctx,
                        incoming,
                        sbi::status::GATEWAY_TIMEOUT,
                        "UE_NOT_REACHABLE",
                    );
                }
            }
        }
        // The SMF gives up the old access only when the session has moved.
        if let Some(route) = self.ue.routes.get_mut(&session)
            && is_release
            && !has_n1
            && route.access == access
        {
            route.access = route.target.take().unwrap_or(access);
        } else if is_failed_move {
            self.aim(session, None);
        }
    }

    /// The session that a Namf_Communication request is about. If the AMF has none such, it says so.
    pub(super) fn session_addressed(
        &self,
        ctx: &mut Context<Amf>,
        incoming: &Incoming,
    ) -> Option<u64> {
        let request = &incoming.message;
        let ue = sbi::path_parameters(request).pop().unwrap_or_default();
        let session = request.get(&sbi::PDU_SESSION_ID);
        let route = session.and_then(|session| self.ue.routes.get(&session));
        let why = match session {
            _ if ue != self.ue.supi => format!("The AMF has no UE context for \"{ue}\"."),
            None => {
                ctx.because("TS 29.500 5.2.7.2", "The request names no PDU session.");
                service::reject_member(ctx, incoming, "MANDATORY_IE_MISSING", "/pduSessionId");
                return None;
            }
            Some(session) if route.is_none_or(|route| route.sm_context.is_none()) => {
                format!("The AMF knows no SM context for PDU session {session}.")
            }
            Some(session) => return Some(session),
        };
        ctx.because("TS 29.518 6.1.7.3", why);
        service::reject(ctx, incoming, sbi::status::NOT_FOUND, "CONTEXT_NOT_FOUND");
        None
    }

    pub(super) fn relay_outcome(
        &mut self,
        ctx: &mut Context<Amf>,
        session: u64,
        access: Access,
        outcome: &Result<Message, Failure>,
    ) {
        if let Some(answer) = outcome.as_ref().map_or_else(Failure::answer, Some) {
            self.relay_answer(ctx, session, access, answer);
        }
    }

    /// Passes on whatever N1 and N2 parts the SMF's answer has.
    pub(super) fn relay_answer(
        &mut self,
        ctx: &mut Context<Amf>,
        session: u64,
        access: Access,
        answer: &Message,
    ) {
        if sbi::n1(answer).is_some() || sbi::n2(answer).is_some() {
            self.deliver(ctx, session, access, answer);
        }
    }

    /// The kind of transfer picks the NGAP procedure, and the NAS message rides along.
    pub(super) fn deliver(
        &mut self,
        ctx: &mut Context<Amf>,
        session: u64,
        access: Access,
        from_smf: &Message,
    ) {
        let Some(id) = self.ue.over(access).connection else {
            let why = format!(
                "The UE is CM-IDLE over {}, so what the SMF sends goes no further.",
                access_name(access)
            );
            return ctx.note("Discarded", "TS 23.502 4.2.6", why);
        };
        if let Some(route) = self.ue.routes.get_mut(&session) {
            route.is_multi_access |= from_smf.is_set(&sbi::MA_ACCEPTED_IND);
            let sets_up = sbi::n2(from_smf).is_some_and(|n2| n2.0 == PDU_RES_SETUP_REQ);
            if route.is_multi_access && sets_up && access != route.access {
                route.second_access = Some(access);
            }
        }
        let nas =
            sbi::n1(from_smf).map(|n1| self.protect(ctx, id, downlink_transport(session, &n1)));
        let nas = nas.as_deref();
        let slice = from_smf.find(&sbi::SNSSAI).and_then(Slice::from_sbi);
        let slice = slice.or(self.ue.routes.get(&session).map(|route| route.slice));
        let item = |ie: &'static Ie<Parts>| ie.build().with(&PDU_SESSION_ID, session);
        let message = match (sbi::n2(from_smf), slice, nas) {
            (Some((PDU_RES_SETUP_REQ, transfer)), Some(slice), _) => {
                if let Some(connection) = self.connections.get_mut(&id) {
                    connection.sessions.insert(session);
                }
                let item = session_to_set_up(&SESSION_TO_SET_UP, session, slice, &transfer);
                let request = PDU_SESSION_RESOURCE_SETUP_REQUEST.build();
                request.and(item.maybe(&PDU_SESSION_NAS_PDU, nas)).and_all(self.ue_ambr())
            }
            (Some((PDU_RES_MOD_REQ, transfer)), ..) => {
                let item = item(&SESSION_TO_MODIFY).with(&MODIFY_REQUEST_OCTETS, &transfer);
                PDU_SESSION_RESOURCE_MODIFY_REQUEST.build().and(item.maybe(&NAS_PDU, nas))
            }
            (Some((PDU_RES_REL_CMD, transfer)), ..) => {
                let item = item(&SESSION_TO_RELEASE).with(&RELEASE_COMMAND_OCTETS, &transfer);
                PDU_SESSION_RESOURCE_RELEASE_COMMAND.build().maybe(&NAS_PDU, nas).and(item)
            }
            (_, _, Some(nas)) => DOWNLINK_NAS_TRANSPORT.build().with(&NAS_PDU, nas),
            (_, _, None) => {
                return ctx.note(
                    "Discarded",
                    CLAUSE,
                    "No NGAP procedure carries this N2 SM information to the access node.",
                );
            }
        };
        self.send_n2(ctx, id, message);
    }

    /// Each session's transfer goes to its SMF, unread.
    pub(super) fn resources_reported(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        message: &Message,
    ) {
        let mut reports = Vec::new();
        for (item, octets, info_type) in &REPORTS {
            reports.extend(message.all(item).into_iter().filter_map(|item| {
                Some((item.get(&PDU_SESSION_ID)?, *info_type, item.get(octets)?))
            }));
        }
        let is_about_context = message.is(&INITIAL_CONTEXT_SETUP_RESPONSE)
            || message.is(&INITIAL_CONTEXT_SETUP_FAILURE);
        if reports.is_empty() && !is_about_context {
            ctx.note(
                "Discarded",
                "TS 38.413 8.2",
                format!("{} reports on no session.", message.name()),
            );
        }
        for (session, info_type, transfer) in reports {
            self.report(ctx, id, session, info_type, transfer);
        }
    }

    /// A session's access type changes once the SMF has taken the new access's tunnel.
    fn report(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        session: u64,
        info_type: u64,
        transfer: Vec<u8>,
    ) {
        let Some(connection) = self.connections.get_mut(&id) else { return };
        let access = connection.access();
        if matches!(info_type, PDU_RES_SETUP_FAIL | PDU_RES_REL_RSP | PDU_RES_NTY_REL) {
            connection.sessions.remove(&session);
        }
        let name = value_name(&sbi::N2_SM_INFO_TYPE, info_type);
        ctx.because(
            "TS 23.501 5.6.2",
            format!(
                "The {} sends {name} for PDU session {session}, which only the SMF reads.",
                connection.node.name()
            ),
        );
        let is_multi_access = self.ue.routes.get(&session).is_some_and(|own| own.is_multi_access);
        let update = sbi::SM_CONTEXT_UPDATE_DATA
            .build()
            .maybe(&sbi::AN_TYPE, is_multi_access.then(|| access_type(access)));
        let part = Part::N2(info_type, transfer);
        self.update_sm_context(ctx, session, update, Some(part), move |amf, ctx, outcome| {
            if matches!(info_type, PDU_RES_SETUP_RSP | PDU_RES_SETUP_FAIL)
                && let Some(route) = amf.ue.routes.get_mut(&session)
                && route.target.take_if(|target| *target == access).is_some()
                && info_type == PDU_RES_SETUP_RSP
                && outcome.is_ok()
            {
                route.access = access;
            }
            amf.relay_outcome(ctx, session, access, &outcome);
        });
    }
}

fn is_for_access_node(info_type: u64) -> bool {
    matches!(info_type, PDU_RES_SETUP_REQ | PDU_RES_MOD_REQ | PDU_RES_REL_CMD)
}

pub(super) fn session_to_set_up(
    item: &'static Ie<Parts>,
    session: u64,
    slice: Slice,
    transfer: &[u8],
) -> Field {
    item.build()
        .with(&PDU_SESSION_ID, session)
        .and(slice.ngap())
        .with(&SETUP_REQUEST_OCTETS, transfer)
}
