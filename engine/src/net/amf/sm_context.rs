//! The AMF as a consumer of Nsmf_PDUSession (TS 29.502 5.2.2): the life of an SM context.

use std::collections::BTreeMap;

use handover_wire::nas5gs::request_type::{EXISTING_PDU_SESSION, MA_PDU_REQUEST};
use handover_wire::sbi::*;
use handover_wire::{Field, Message};

use super::connection::Connection;
use super::context::{self, Route, Slice, guami};
use super::routing::{ABNORMAL, Uplink};
use super::{Amf, value_name};
use crate::net::plan;
use crate::net::service::{self, Failure};
use crate::sim::{Access, Context, Incoming, NodeId, Timer};

const NOTIFY: &str = "TS 29.502 5.2.2.5";
/// Modelling choice: longer than the SMF waits for the access node, and shorter than the UE's T3580.
static RELEASE_GUARD: Timer = Timer::new("SM context release guard", 12_000, "TS 29.502");

/// What travels beside an update's JSON.
pub(super) enum Part {
    N1(Vec<u8>),
    /// With its [`n2_sm_info_type`].
    N2(u64, Vec<u8>),
}

impl Connection {
    /// Adds the access, the RAT and the location to a create or update body.
    pub(super) fn whereabouts(&self, body: Field) -> Field {
        body.with(&AN_TYPE, context::access_type(self.access()))
            .with(&RAT_TYPE, self.rat_type())
            .and(self.ue_location())
    }
}

impl Amf {
    /// TS 23.502 4.3.2.2.1, step 3, where the AMF has no association with an SMF for the session.
    pub(super) fn create_sm_context(
        &mut self,
        ctx: &mut Context<Amf>,
        uplink: Uplink,
        smf: NodeId,
        dnn: String,
        slice: Slice,
    ) {
        let (session, access, serial) = (uplink.session, uplink.access, self.ue.routes_created + 1);
        let Some(connection) = self.connection_over(access) else {
            return ctx.note(
                "Discarded",
                ABNORMAL,
                "The UE's connection has ended, and its request with it.",
            );
        };
        let request_type = match uplink.request_type {
            Some(EXISTING_PDU_SESSION) => Some(request_type::EXISTING_PDU_SESSION),
            Some(MA_PDU_REQUEST) => None,
            _ => Some(request_type::INITIAL_REQUEST),
        };
        let is_multi_access = uplink.request_type == Some(MA_PDU_REQUEST);
        let other = if access == Access::Wlan { Access::Nr } else { Access::Wlan };
        let is_on_both = is_multi_access && self.ue.over(other).is_registered;
        let status_path = format!("/namf-callback/v1/{}/sm-context-status/{serial}", self.ue.supi);
        let subscription = self.ue.subscription.as_ref();
        let mode =
            subscription.and_then(|own| own.selection_mode(slice, &dnn, uplink.dnn.is_some()));
        let body = connection
            .whereabouts(SM_CONTEXT_CREATE_DATA.build())
            .with(&SERVING_NF_ID, &service::instance_id(NodeId::Amf))
            .and(plmn_id(&SERVING_NETWORK, plan::PLMN))
            .and(guami())
            .with(&SM_CONTEXT_STATUS_URI, &service::uri(NodeId::Amf, &status_path))
            .with(&SUPI, &self.ue.supi)
            .maybe(&PEI, self.ue.pei.as_deref())
            .maybe(&GPSI, subscription.and_then(|own| own.gpsi.as_deref()))
            .with(&PDU_SESSION_ID, session)
            .maybe(&OLD_PDU_SESSION_ID, uplink.old_session)
            .with(&DNN, &dnn)
            .maybe(&SEL_MODE, mode)
            .and(slice.sbi())
            .maybe(&REQUEST_TYPE, request_type)
            .maybe(&MA_REQUEST_IND, is_multi_access.then_some(true))
            .maybe(&ADDITIONAL_AN_TYPE, is_on_both.then(|| context::access_type(other)))
            .with(&EPS_INTERWORKING_IND, self.eps_interworking(access, slice, &dnn));
        let mut create = request(&CREATE_SM_CONTEXT_REQUEST, &[]).and(body);
        attach_n1(&mut create, &uplink.payload);
        let (sm_context, target, ebis, successor) = (None, None, BTreeMap::new(), None);
        let route = Route {
            serial,
            smf,
            sm_context,
            dnn,
            slice,
            access,
            target,
            is_multi_access: false,
            second_access: None,
            ebis,
            successor,
        };
        self.ue.routes.insert(session, route);
        self.ue.routes_created = serial;
        ctx.request(smf, create, move |amf, ctx, answer| {
            let created = service::outcome(answer).and_then(|answer| {
                answer.get(&LOCATION).ok_or_else(|| Failure::Unreadable("no location".into()))
            });
            match (created, amf.route_numbered(session, serial)) {
                (Ok(uri), Some(route)) => route.sm_context = Some(uri),
                (Ok(uri), None) => request_release(ctx, &uri, None),
                (Err(failure), route) => {
                    if route.is_some() {
                        amf.forget_route(ctx, session);
                    }
                    amf.not_forwarded(ctx, &uplink, &failure);
                }
            }
        });
    }

    /// TS 23.502 4.11.5.3: by the UE's capability, the subscription and the access.
    fn eps_interworking(&self, access: Access, slice: Slice, dnn: &str) -> u64 {
        let network = self.ue.subscription.as_ref().and_then(|own| own.network(slice, dnn));
        match access {
            _ if !self.ue.supports_s1_mode || !network.is_some_and(|own| own.may_move_to_eps) => {
                eps_interworking_ind::NONE
            }
            Access::Wlan => eps_interworking_ind::IWK_NON_3GPP,
            _ if self.config.n26 => eps_interworking_ind::WITH_N26,
            _ => eps_interworking_ind::WITHOUT_N26,
        }
    }

    /// Passes a 5GSM message to the session's SM context. For an "existing PDU session", the access
    /// type that goes with it asks for the handover (TS 29.502 5.2.2.3.5.2).
    pub(super) fn forward(&mut self, ctx: &mut Context<Amf>, uplink: Uplink) {
        let (session, access) = (uplink.session, uplink.access);
        let (Some(connection), Some(route)) =
            (self.connection_over(access), self.ue.routes.get(&session))
        else {
            return;
        };
        let is_handover = uplink.request_type == Some(EXISTING_PDU_SESSION);
        let mut update = SM_CONTEXT_UPDATE_DATA.build();
        if is_handover {
            let interworking = self.eps_interworking(access, route.slice, &route.dnn);
            update = connection.whereabouts(update).with(&EPS_INTERWORKING_IND, interworking);
            self.aim(session, Some(access));
        } else if uplink.request_type == Some(MA_PDU_REQUEST) {
            update = connection.whereabouts(update).with(&MA_REQUEST_IND, true);
        } else if route.is_multi_access {
            update.set(&AN_TYPE, context::access_type(access));
        }
        let n1 = Part::N1(uplink.payload.clone());
        self.update_sm_context(
            ctx,
            session,
            update,
            Some(n1),
            move |amf, ctx, answer| match answer {
                Ok(answer) => amf.relay_answer(ctx, session, access, &answer),
                // The SMF's transfer of its accept has shown that the request arrived.
                Err(Failure::NoAnswer)
                    if is_handover
                        && amf
                            .connection_over(access)
                            .is_some_and(|own| own.sessions.contains(&session)) => {}
                Err(failure) => {
                    if is_handover {
                        amf.aim(session, None);
                    }
                    amf.not_forwarded(ctx, &uplink, &failure);
                }
            },
        );
    }

    pub(super) fn aim(&mut self, session: u64, target: Option<Access>) {
        if let Some(route) = self.ue.routes.get_mut(&session) {
            route.target = target.filter(|target| *target != route.access);
        }
    }

    /// The UE gets the SMF's own rejection if there is one, and else its message back (case 8).
    fn not_forwarded(&mut self, ctx: &mut Context<Amf>, uplink: &Uplink, failure: &Failure) {
        match failure.answer().filter(|answer| n1(answer).is_some()) {
            Some(answer) => {
                ctx.because(
                    "TS 23.502 4.3.2.2.1",
                    format!("The SMF {failure}, with a message for the UE."),
                );
                self.relay_answer(ctx, uplink.session, uplink.access, answer);
            }
            None => self.send_back(ctx, uplink, ABNORMAL, &format!("The SMF {failure}")),
        }
    }

    /// An update whose answer needs no more than relaying over `access`.
    pub(super) fn tell_smf(
        &mut self,
        ctx: &mut Context<Amf>,
        session: u64,
        access: Access,
        update: Field,
        part: Option<Part>,
    ) {
        self.update_sm_context(ctx, session, update, part, move |amf, ctx, answer| {
            amf.relay_outcome(ctx, session, access, &answer);
        });
    }

    /// TS 29.502 5.2.2.3.1. An SM context that the SMF does not know takes its routing context with it.
    pub(super) fn update_sm_context(
        &mut self,
        ctx: &mut Context<Amf>,
        session: u64,
        update: Field,
        part: Option<Part>,
        then: impl FnOnce(&mut Amf, &mut Context<Amf>, Result<Message, Failure>) + 'static,
    ) {
        let route = self.ue.routes.get(&session);
        let Some((serial, uri)) =
            route.and_then(|own| Some((own.serial, own.sm_context.as_ref()?)))
        else {
            let why = format!("PDU session {session} has no SM context to update.");
            ctx.note("Discarded", "TS 29.502 5.2.2.3.1", why);
            return then(self, ctx, Err(Failure::NoAnswer));
        };
        let mut request = service::on_resource(&UPDATE_SM_CONTEXT_REQUEST, uri).and(update);
        match part {
            Some(Part::N1(nas)) => attach_n1(&mut request, &nas),
            Some(Part::N2(info_type, transfer)) => attach_n2(&mut request, info_type, &transfer),
            None => {}
        }
        ctx.request(service::peer_of(uri), request, move |amf, ctx, answer| {
            let answer = service::outcome(answer);
            match (&answer, amf.route_numbered(session, serial)) {
                (Ok(answer), Some(route)) => route.release_ebis(answer.find(&RELEASE_EBI_LIST)),
                (Err(failure), Some(_)) if failure.cause() == "CONTEXT_NOT_FOUND" => {
                    let why =
                        format!("The SMF {failure}, so the AMF forgets PDU session {session} too.");
                    ctx.note("Local release", "TS 29.502 5.2.2.3.1", why);
                    amf.forget_route(ctx, session);
                }
                _ => {}
            }
            then(amf, ctx, answer);
        });
    }

    /// Has the old session released, and routes the request once the SMF says that it is gone
    /// (TS 29.502 5.2.2.3.11).
    pub(super) fn replace_session(&mut self, ctx: &mut Context<Amf>, uplink: Uplink) {
        let session = uplink.session;
        let Some(route) = self.ue.routes.get_mut(&session) else { return };
        let (serial, access) = (route.serial, route.access);
        if route.successor.replace(uplink).is_some() {
            return;
        }
        let give_up = move |amf: &mut Amf, ctx: &mut Context<Amf>| {
            if amf.route_numbered(session, serial).is_some() {
                ctx.because(
                    ABNORMAL,
                    "The SMF has not confirmed the release, so the AMF goes on without.",
                );
                amf.forget_route(ctx, session);
            }
        };
        ctx.start(&RELEASE_GUARD, session, give_up);
        let update = SM_CONTEXT_UPDATE_DATA
            .build()
            .with(&RELEASE, true)
            .with(&SM_CAUSE, sm_cause::REL_DUE_TO_DUPLICATE_SESSION_ID);
        self.update_sm_context(ctx, session, update, None, move |amf, ctx, answer| match answer {
            Ok(answer) => amf.relay_answer(ctx, session, access, &answer),
            Err(_) => give_up(amf, ctx),
        });
    }

    /// Ends a session over one access. An MA PDU session lives on over its other (TS 23.502 4.22.10).
    pub(super) fn release_over(
        &mut self,
        ctx: &mut Context<Amf>,
        session: u64,
        access: Access,
        cause: Option<u64>,
    ) {
        if !self.ue.routes.get_mut(&session).is_some_and(|route| route.leave(access)) {
            return self.release_sm_context(ctx, session, cause);
        }
        let leg = match access {
            Access::Wlan => ma_release_ind::REL_MAPDU_OVER_N3GPP,
            _ => ma_release_ind::REL_MAPDU_OVER_3GPP,
        };
        let update = SM_CONTEXT_UPDATE_DATA.build().with(&MA_RELEASE_IND, leg);
        self.tell_smf(ctx, session, access, update, None);
    }

    /// Ends a session without any signalling to the UE (TS 29.502 5.2.2.4).
    fn release_sm_context(&mut self, ctx: &mut Context<Amf>, session: u64, cause: Option<u64>) {
        ctx.stop(&RELEASE_GUARD, session);
        if let Some(uri) = self.ue.routes.remove(&session).and_then(|route| route.sm_context) {
            request_release(ctx, &uri, cause);
        }
    }

    pub(super) fn sm_context_status_notified(
        &mut self,
        ctx: &mut Context<Amf>,
        incoming: &Incoming,
    ) {
        let notification = &incoming.message;
        let serial = path_parameters(notification).pop().and_then(|serial| serial.parse().ok());
        if !serial.is_some_and(|serial: u64| (1..=self.ue.routes_created).contains(&serial)) {
            ctx.because(NOTIFY, "The AMF has never given out this callback URI.");
            return service::reject(ctx, incoming, status::NOT_FOUND, "CONTEXT_NOT_FOUND");
        }
        ctx.respond(incoming.request, SM_CONTEXT_STATUS_NOTIFY_RESPONSE.build());
        let session = self.ue.routes.iter().find(|(_, route)| Some(route.serial) == serial);
        match (session.map(|(session, _)| *session), notification.get(&RESOURCE_STATUS)) {
            (Some(session), Some(resource_status::RELEASED)) => {
                let cause = notification.get(&SM_CAUSE).map(|cause| value_name(&SM_CAUSE, cause));
                let cause = cause.map(|cause| format!(" ({cause})")).unwrap_or_default();
                ctx.note(
                    "Routing context deleted",
                    NOTIFY,
                    format!("The SM context of PDU session {session} is released{cause}, so the AMF forgets the session and frees its EBIs."),
                );
                self.forget_route(ctx, session);
            }
            _ => ctx.note(
                "Status noted",
                NOTIFY,
                "The notification releases nothing that the AMF holds.",
            ),
        }
    }

    fn forget_route(&mut self, ctx: &mut Context<Amf>, session: u64) {
        ctx.stop(&RELEASE_GUARD, session);
        if let Some(successor) = self.ue.routes.remove(&session).and_then(|route| route.successor) {
            self.route(ctx, successor);
        }
    }

    fn route_numbered(&mut self, session: u64, serial: u64) -> Option<&mut Route> {
        self.ue.routes.get_mut(&session).filter(|route| route.serial == serial)
    }
}

/// The routing context is gone already, so no answer changes anything.
fn request_release(ctx: &mut Context<Amf>, uri: &str, cause: Option<u64>) {
    let release = service::on_resource(&RELEASE_SM_CONTEXT_REQUEST, uri).maybe(&SM_CAUSE, cause);
    ctx.request(service::peer_of(uri), release, |_, _, _| {});
}
