//! N5: the P-CSCF tells the PCF of a call's media (TS 29.513 7.2.3, B.2.1, B.4).

use std::net::SocketAddr;

use handover_wire::sbi::{self, *};
use handover_wire::sip::status_code::SERVICE_UNAVAILABLE;
use handover_wire::{Field, Message};

use super::Ims;
use super::call::Call;
use super::gm::MMTEL;
use crate::net::producer::{self, Answer, Refusal, names};
use crate::net::service;
use crate::sim::{Context, Incoming, NodeId};

const CLAUSE: &str = "TS 29.513 B.2.1";
/// Features 5 and 22 of TS 29.514 5.8: IMS_SBI and EPSFallbackReport.
const FEATURES: &str = "200010";

impl Call {
    fn app_session_context(&self) -> Message {
        let (ue, far) = (&self.offer, self.own_audio());
        // Each end's bandwidth line is for what it receives.
        let [downlink, uplink] = [ue.kbps, far.kbps].map(|kbps| kbps.map(|kbps| kbps * 1000));
        let [senders, receivers] = far.rtcp;
        let media = MEDIA_COMPONENT
            .build()
            .labelled("1")
            .with(&MED_COMP_N, 1)
            .with(&MED_TYPE, med_type::AUDIO)
            .with(&F_STATUS, flow_status::ENABLED)
            .maybe(&MAR_BW_DL, downlink)
            .maybe(&MAR_BW_UL, uplink)
            .maybe(&RS_BW, senders)
            .maybe(&RR_BW, receivers)
            .and(flows(0, ue.socket, far.socket))
            .and(flows(1, ue.socket, far.socket).with(&FLOW_USAGE, flow_usage::RTCP));
        let callback = service::uri(NodeId::Ims, "/app-session-notify");
        let events = EV_SUBSC
            .build()
            .and(AF_EVENT_SUBSCRIPTION.build().with(&AF_EVENT, af_event::EPS_FALLBACK))
            .with(&NOTIF_URI, &callback);
        let address = self.dialog.ends.remote.ip();
        let data = ASC_REQ_DATA
            .build()
            .with(&NOTIF_URI, &callback)
            .with(&SUPP_FEAT, FEATURES)
            .with(&AF_APP_ID, MMTEL)
            .and(events)
            .and(media)
            .with(if address.is_ipv4() { &UE_IPV4 } else { &UE_IPV6 }, address);
        sbi::request(&APP_SESSION_CREATE_REQUEST, &[]).and(data)
    }
}

/// Both directions of the stream that is `offset` ports above the media line's. No source port is named.
fn flows(offset: u16, ue: SocketAddr, far: SocketAddr) -> Field {
    let flow = |direction, from: SocketAddr, to: SocketAddr| {
        let (from, port, to) = (from.ip(), to.port().saturating_add(offset), to.ip());
        FLOW_DESCRIPTION.of(&format!("permit {direction} 17 from {from} to {to} {port}"))
    };
    let number = u64::from(offset) + 1;
    MEDIA_SUB_COMPONENT
        .build()
        .labelled(number.to_string())
        .with(&F_NUM, number)
        .and(flow("out", far, ue))
        .and(flow("in", ue, far))
}

impl Ims {
    pub(super) fn authorize(&mut self, ctx: &mut Context<Self>) {
        let Some(call) = self.call.as_ref().filter(|_| ctx.is_deployed(NodeId::Pcf)) else {
            return self.progress(ctx);
        };
        ctx.because(
            CLAUSE,
            "The offer and the far party's answer give the media's flows and rates.",
        );
        let invite = call.invite.clone();
        ctx.request(NodeId::Pcf, call.app_session_context(), move |ims, ctx, answer| {
            let outcome = service::outcome(answer).map(|created| created.get(&LOCATION));
            match (ims.call_of(&invite), outcome) {
                (Some(call), Ok(uri)) => {
                    call.app_session = uri;
                    ims.progress(ctx);
                }
                // Modelling choice, as is the same status when the resources fail later.
                (Some(_), Err(failure)) => {
                    ims.fail_call(ctx, SERVICE_UNAVAILABLE, CLAUSE, format!("The PCF {failure}."));
                }
                (None, Ok(Some(uri))) => Ims::revoke(ctx, &uri),
                (None, _) => {}
            }
        });
    }

    pub(super) fn revoke(ctx: &mut Context<Self>, uri: &str) {
        ctx.because("TS 29.513 B.4.1", "The call is over, so its media need no more resources.");
        let request = service::on_resource(&APP_SESSION_DELETE_REQUEST, uri);
        ctx.request(service::peer_of(uri), request, |_, _, _| {});
    }

    pub(super) fn receive_from_pcf(&mut self, ctx: &mut Context<Self>, incoming: &Incoming) {
        if service::refuse_defective(ctx, incoming) {
            return;
        }
        let request = &incoming.message;
        if request.is(&APP_SESSION_NOTIFY_REQUEST) {
            let events = names(&AF_EVENT, request.values(&AF_EVENT));
            ctx.because(CLAUSE, format!("The PCF reports {events}. The call goes on."));
            return ctx.respond(incoming.request, APP_SESSION_NOTIFY_RESPONSE.build());
        }
        let answer = request.is(&APP_SESSION_TERMINATE_REQUEST).then(|| self.accept_end(request));
        let is_over = matches!(answer, Some(Ok(_)));
        producer::reply(ctx, incoming, answer);
        if is_over {
            self.lose_resources(ctx, request.get(&TERM_CAUSE));
        }
    }

    fn accept_end(&self, request: &Message) -> Answer {
        let uri = request.get(&RES_URI);
        if self.call.as_ref().is_some_and(|call| call.app_session == uri) {
            return Ok(APP_SESSION_TERMINATE_RESPONSE.build());
        }
        let why = format!("No call has the context \"{}\".", uri.unwrap_or_default());
        Err(Refusal::new(
            status::BAD_REQUEST,
            "RESOURCE_CONTEXT_NOT_FOUND",
            "TS 29.500 5.2.7.2",
            why,
        ))
    }

    fn lose_resources(&mut self, ctx: &mut Context<Self>, cause: Option<u64>) {
        let why = format!("The PCF ends the application session: {}.", names(&TERM_CAUSE, cause));
        if cause == Some(term_cause::PDU_SESSION_TERMINATION) {
            ctx.note("Call failed", "TS 29.513 B.4.2", format!("{why} The UE cannot be told."));
            self.end_call(ctx, None);
        } else {
            self.fail_call(ctx, SERVICE_UNAVAILABLE, "TS 29.513 B.4.2", why);
        }
    }
}
