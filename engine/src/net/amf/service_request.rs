//! The service request (TS 24.501 5.6.1; TS 23.502 4.2.3.2, 4.12.4.1): from CM-IDLE back to CM-CONNECTED.

use handover_wire::nas5gs::*;
use handover_wire::{Message, ngap, sbi};

use super::connection::ConnectionState;
use super::nas::INTEGRITY;
use super::transfer::session_to_set_up;
use super::{Amf, access_name};
use crate::sim::{Access, Context};

/// What SERVICE ACCEPT will report, as the SMF answers for one session after another.
struct Reactivation {
    request: Message,
    waiting: Vec<u64>,
    /// Each session with its PDU Session Resource Setup Request Transfer.
    activated: Vec<(u64, Vec<u8>)>,
    failed: Vec<u64>,
}

impl Amf {
    pub(super) fn service_requested(&mut self, ctx: &mut Context<Amf>, id: u64, sent: &Message) {
        let Some(connection) = self.connections.get(&id) else { return };
        let access = connection.access();
        if !connection.is_secure {
            ctx.because(INTEGRITY, "The SERVICE REQUEST names no UE and keys under which it passes the integrity check.");
            return self.reject_service(
                ctx,
                id,
                sent,
                mm_cause::UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK,
            );
        }
        if !self.ue.over(access).is_registered {
            ctx.because(
                "TS 24.501 5.6.1.5",
                format!("The UE is not registered for {}.", access_name(access)),
            );
            return self.reject_service(ctx, id, sent, mm_cause::IMPLICITLY_DE_REGISTERED);
        }
        self.end_registration(ctx, id);
        let request = sent.clone();
        self.keep_sessions_listed_in(ctx, access, &request);
        let mut waiting = request.find(&UPLINK_DATA_STATUS).map(identities_in).unwrap_or_default();
        if access == Access::Nr && !self.ue.test_commands.is_empty() {
            ctx.because(
                "TS 38.508-1",
                "A system simulator that has paged the UE gives every session its user plane.",
            );
            waiting = self.ue.sessions_over(access).into_iter().rev().collect();
        }
        let mut activated =
            if access == Access::Nr { self.take_stored_setups() } else { Vec::new() };
        activated.retain(|(session, _)| {
            !waiting.contains(session) && self.ue.routes.contains_key(session)
        });
        self.reactivate(ctx, id, Reactivation { request, waiting, activated, failed: Vec::new() });
    }

    /// Releases what the UE's PDU session status shows it no longer has (TS 24.501 5.6.1.4.1, 5.5.1.3.4).
    pub(super) fn keep_sessions_listed_in(
        &mut self,
        ctx: &mut Context<Amf>,
        access: Access,
        request: &Message,
    ) {
        let Some(listed) = request.find(&PDU_SESSION_STATUS).map(identities_in) else { return };
        for session in self.ue.sessions_over(access) {
            if !listed.contains(&session) {
                ctx.note(
                    "Local release",
                    "TS 24.501 5.6.1.4.1",
                    format!("The UE's PDU session status lacks session {session}, so the AMF releases it."),
                );
                self.release_over(
                    ctx,
                    session,
                    access,
                    Some(sbi::sm_cause::PDU_SESSION_STATUS_MISMATCH),
                );
            }
        }
    }

    /// TS 23.502 4.2.3.2, steps 4 and 11.
    fn reactivate(&mut self, ctx: &mut Context<Amf>, id: u64, mut progress: Reactivation) {
        let Some(connection) = self.connections.get(&id) else { return };
        let Some(session) = progress.waiting.pop() else {
            return self.accept_service(ctx, id, progress);
        };
        let route = self.ue.routes.get(&session);
        let is_multi_access = route.is_some_and(|route| route.is_multi_access);
        if !route.is_some_and(|route| route.is_over(connection.access())) {
            progress.failed.push(session);
            return self.reactivate(ctx, id, progress);
        }
        ctx.because(
            "TS 23.502 4.2.3.2",
            format!("The service request calls for the user plane of PDU session {session}."),
        );
        let update = connection
            .whereabouts(sbi::SM_CONTEXT_UPDATE_DATA.build())
            .with(&sbi::UP_CNX_STATE, sbi::up_cnx_state::ACTIVATING)
            .maybe(
                &sbi::AN_TYPE_TO_REACTIVATE,
                is_multi_access.then(|| super::context::access_type(connection.access())),
            );
        self.update_sm_context(ctx, session, update, None, move |amf, ctx, answer| {
            match answer.ok().as_ref().and_then(sbi::n2) {
                Some((sbi::n2_sm_info_type::PDU_RES_SETUP_REQ, transfer)) => {
                    progress.activated.push((session, transfer));
                }
                _ => progress.failed.push(session),
            }
            amf.reactivate(ctx, id, progress);
        });
    }

    /// TS 24.501 5.6.1.4.1.
    fn accept_service(&mut self, ctx: &mut Context<Amf>, id: u64, progress: Reactivation) {
        let Reactivation { request, activated, failed, .. } = progress;
        let Some(connection) = self.connections.get_mut(&id) else { return };
        let (access, state) = (connection.access(), connection.state);
        if state == ConnectionState::Releasing {
            return ctx.note(
                "Procedure aborted",
                "TS 24.501 5.6.1.8",
                "The connection has ended before the service request.",
            );
        }
        connection.sessions.extend(activated.iter().map(|(session, _)| *session));
        let status = request.has(&PDU_SESSION_STATUS).then(|| self.ue.sessions_over(access));
        let result = request.has(&UPLINK_DATA_STATUS).then_some(failed);
        let accept = SERVICE_ACCEPT
            .build()
            .and_all(status.map(|sessions| status_of(&PDU_SESSION_STATUS, sessions)))
            .and_all(result.map(|failed| status_of(&PDU_SESSION_REACTIVATION_RESULT, failed)));
        ctx.because(
            "TS 24.501 5.6.1.4.1",
            "The request passes the integrity check, and the UE is registered.",
        );
        let is_first = state == ConnectionState::NasOnly;
        let item =
            if is_first { &ngap::CONTEXT_SESSION_TO_SET_UP } else { &ngap::SESSION_TO_SET_UP };
        let sessions: Vec<_> = activated
            .iter()
            .filter_map(|(session, transfer)| {
                Some(session_to_set_up(
                    item,
                    *session,
                    self.ue.routes.get(session)?.slice,
                    transfer,
                ))
            })
            .collect();
        if !is_first && sessions.is_empty() {
            return self.send_nas(ctx, id, accept);
        }
        let nas = self.protect(ctx, id, accept);
        if is_first {
            self.set_up_context(ctx, id, Some(&nas), sessions);
        } else {
            let request =
                ngap::PDU_SESSION_RESOURCE_SETUP_REQUEST.build().with(&ngap::NAS_PDU, &nas);
            self.send_n2(ctx, id, request.and_all(sessions).and_all(self.ue_ambr()));
        }
    }

    /// TS 24.501 5.6.1.5. Only a sender that has proved to be the UE is told of its sessions.
    pub(super) fn reject_service(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        request: &Message,
        cause: u64,
    ) {
        let asker = self
            .connections
            .get(&id)
            .filter(|own| own.is_secure && request.has(&PDU_SESSION_STATUS));
        let status =
            asker.map(|own| status_of(&PDU_SESSION_STATUS, self.ue.sessions_over(own.access())));
        self.send_nas(ctx, id, SERVICE_REJECT.build().with(&MM_CAUSE, cause).and_all(status));
        self.release(ctx, id, ngap::nas_cause::NORMAL_RELEASE);
    }
}
