//! Where a 5GSM message from the UE goes (TS 24.501 5.4.5.2.3), or why it goes back (5.4.5.2.5).

use handover_wire::nas5gs::*;
use handover_wire::{Message, sbi};

use super::context::Slice;
use super::subscription::Anchor;
use super::{Amf, access_name, value_name};
use crate::net::service;
use crate::sim::{Access, Context, NodeId};

const ACCEPTED: &str = "TS 24.501 5.4.5.2.3";
pub(super) const ABNORMAL: &str = "TS 24.501 5.4.5.2.5";

/// A 5GSM message, and what its UL NAS TRANSPORT says about it. The AMF never reads the message itself.
#[derive(Clone)]
pub(super) struct Uplink {
    pub access: Access,
    pub session: u64,
    pub old_session: Option<u64>,
    pub request_type: Option<u64>,
    slice: Option<Slice>,
    pub dnn: Option<String>,
    pub payload: Vec<u8>,
}

impl Amf {
    pub(super) fn transport_received(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        transport: &Message,
    ) {
        let Some(access) = self.access_of(id) else { return };
        let content = transport.get(&PAYLOAD_CONTAINER_TYPE).unwrap_or_default();
        if !self.ue.over(access).is_registered {
            let why = format!("The UE is not registered for {}.", access_name(access));
            return ctx.note("Discarded", "TS 24.501 7.4", why);
        }
        if content != payload_container_type::N1_SM_INFORMATION {
            let content = value_name(&PAYLOAD_CONTAINER_TYPE, content);
            return ctx.note(
                "Discarded",
                ABNORMAL,
                format!("No function here takes a payload of type \"{content}\"."),
            );
        }
        let Some(session) = transport.get(&PDU_SESSION_ID) else {
            ctx.because(
                "TS 24.501 7.7.2",
                "N1 SM information cannot be routed without a PDU session ID.",
            );
            return self.send_status(ctx, id, mm_cause::CONDITIONAL_IE_ERROR);
        };
        let uplink = Uplink {
            access,
            session,
            old_session: transport.get(&OLD_PDU_SESSION_ID),
            request_type: transport.get(&REQUEST_TYPE),
            slice: transport.find(&S_NSSAI).and_then(Slice::from_nas),
            dnn: transport.get(&DNN),
            payload: transport.get(&PAYLOAD_CONTAINER).unwrap_or_default(),
        };
        self.route(ctx, uplink);
    }

    pub(super) fn route(&mut self, ctx: &mut Context<Amf>, uplink: Uplink) {
        use request_type::*;
        let (session, access) = (uplink.session, uplink.access);
        let known_slice = self.ue.routes.get(&session).map(|route| route.slice);
        let asked = match uplink.request_type {
            Some(value) => format!("Request type is \"{}\"", value_name(&REQUEST_TYPE, value)),
            None => "There is no request type".to_owned(),
        };
        let is_barred = |slice: &Slice| !self.ue.over(access).allowed_nssai.contains(slice);
        // Cases 13 and 14.
        let barred = match uplink.request_type {
            Some(INITIAL_REQUEST | MODIFICATION_REQUEST) => uplink.slice.filter(is_barred),
            // It must be allowed on each access that the UE is registered for (TS 23.502 4.22.2.1).
            Some(MA_PDU_REQUEST) => known_slice.or(uplink.slice).filter(|slice| {
                let accesses = [Access::Nr, Access::Wlan].map(|access| self.ue.over(access));
                accesses.iter().any(|own| own.is_registered && !own.allowed_nssai.contains(slice))
            }),
            Some(EXISTING_PDU_SESSION) => known_slice.filter(is_barred),
            _ => None,
        };
        if let Some(slice) = barred {
            return self.refuse_slice(ctx, &uplink, slice);
        }
        match (uplink.request_type, known_slice.is_some()) {
            _ if !(1..=15).contains(&session) => {
                let why = format!("{session} is not a PDU session ID that a session can have");
                self.send_back(ctx, &uplink, "TS 24.501 7.3.2", &why);
            }
            (Some(MA_PDU_REQUEST), _) if !self.config.atsss => {
                self.send_back(
                    ctx,
                    &uplink,
                    ABNORMAL,
                    &format!("{asked}, and the AMF has no ATSSS"),
                );
            }
            (Some(INITIAL_EMERGENCY_REQUEST | EXISTING_EMERGENCY_PDU_SESSION), _) => {
                self.send_back(
                    ctx,
                    &uplink,
                    ABNORMAL,
                    &format!("{asked}, which no SMF here serves"),
                );
            }
            // Case 12.
            (Some(INITIAL_REQUEST), true) => {
                ctx.note(
                    "Local release",
                    ABNORMAL,
                    format!("{asked}, but PDU session {session} exists. The AMF has it released, without a word to the UE, before it asks for a new one."),
                );
                self.replace_session(ctx, uplink);
            }
            (Some(INITIAL_REQUEST | MA_PDU_REQUEST), false) => self.select_smf(ctx, uplink),
            (Some(EXISTING_PDU_SESSION | MA_PDU_REQUEST), true) => {
                ctx.because(ACCEPTED, format!("{asked}, and PDU session {session} is known and its slice allowed over {}, so its own SMF gets the request.", access_name(access)));
                self.forward(ctx, uplink);
            }
            (Some(EXISTING_PDU_SESSION), false) => self.find_anchor(ctx, uplink),
            (_, true) => {
                ctx.because(
                    ACCEPTED,
                    format!("PDU session {session} has a routing context, which names its SMF."),
                );
                self.forward(ctx, uplink);
            }
            // Case 7.
            (_, false) => {
                let why = format!("{asked}, and PDU session {session} has no routing context");
                self.send_back(ctx, &uplink, ABNORMAL, &why);
            }
        }
    }

    /// 5.4.5.2.3 a) 1) iii), and case 1.
    fn select_smf(&mut self, ctx: &mut Context<Amf>, uplink: Uplink) {
        let slice = uplink.slice.or_else(|| self.default_slice(uplink.access));
        let (Some(slice), Some(subscription)) = (slice, &self.ue.subscription) else {
            return self.send_back(ctx, &uplink, ABNORMAL, "The UE is allowed no slice");
        };
        let dnn = uplink.dnn.as_deref().unwrap_or(subscription.default_dnn(slice)).to_owned();
        if subscription.network(slice, &dnn).is_none() {
            ctx.because(
                "TS 24.501 5.4.5.3.2",
                format!(
                    "DNN \"{dnn}\" is not subscribed in slice {slice}, so no SMF can be selected."
                ),
            );
            return self.return_payload(
                ctx,
                &uplink,
                mm_cause::DNN_NOT_SUPPORTED_OR_NOT_SUBSCRIBED_IN_THE_SLICE,
            );
        }
        ctx.because(
            ACCEPTED,
            format!("The UE asks for a new session, so the AMF selects an SMF for \"{dnn}\" in slice {slice}."),
        );
        self.create_sm_context(ctx, uplink, NodeId::Smf, dnn, slice);
    }

    fn default_slice(&self, access: Access) -> Option<Slice> {
        let allowed = &self.ue.over(access).allowed_nssai;
        let defaults = &self.ue.subscription.as_ref()?.default_slices;
        allowed.iter().find(|slice| defaults.contains(slice)).or(allowed.first()).copied()
    }

    /// 5.4.5.2.3 a) 1) iv), and case 3. Modelling choice: the AMF has not subscribed to changes of the
    /// UDM's data, so it reads them again before it gives up.
    fn find_anchor(&mut self, ctx: &mut Context<Amf>, uplink: Uplink) {
        if let Some(anchor) = self.anchor_for(&uplink) {
            return self.join_anchor(ctx, uplink, anchor);
        }
        let session = uplink.session;
        ctx.because(ACCEPTED, format!("The AMF has no routing context for \"existing\" PDU session {session}, so it asks the UDM which SMFs the UE has."));
        let get = sbi::request(&sbi::GET_UE_CONTEXT_IN_SMF_DATA_REQUEST, &[&self.ue.supi]);
        ctx.request(NodeId::Udm, get, move |amf, ctx, answer| {
            if let (Ok(data), Some(subscription)) =
                (service::outcome(answer), &mut amf.ue.subscription)
            {
                subscription.read_anchors(&data);
            }
            if amf.anchor_for(&uplink).is_some() {
                return amf.route(ctx, uplink);
            }
            let by_dnn = match &uplink.dnn {
                Some(dnn) => format!("nor for DNN \"{dnn}\""),
                None => "and the UE has given no DNN".to_owned(),
            };
            let why = format!("The UDM names no SMF for PDU session {session}, {by_dnn}");
            amf.send_back(ctx, &uplink, ABNORMAL, &why);
        });
    }

    fn anchor_for(&self, uplink: &Uplink) -> Option<Anchor> {
        self.ue.subscription.as_ref()?.anchor(uplink.session, uplink.dnn.as_deref()).cloned()
    }

    /// The slice must be allowed on the target access here too (TS 23.502 4.3.2.2.1, step 2).
    fn join_anchor(&mut self, ctx: &mut Context<Amf>, uplink: Uplink, anchor: Anchor) {
        let (session, access) = (uplink.session, uplink.access);
        let Some(slice) = uplink.slice.or(anchor.slice).or_else(|| self.default_slice(access))
        else {
            return self.send_back(ctx, &uplink, ABNORMAL, "The UE is allowed no slice");
        };
        if !self.ue.over(access).allowed_nssai.contains(&slice) {
            return self.refuse_slice(ctx, &uplink, slice);
        }
        let key = match anchor.session {
            Some(own) if own == session => "that ID".to_owned(),
            _ => format!("DNN \"{}\"", anchor.dnn),
        };
        ctx.note(
            "SMF found",
            ACCEPTED,
            format!("PDU session {session} is said to exist, but is new to the AMF. The UDM's data name an SMF for {key}."),
        );
        let dnn = uplink.dnn.clone().unwrap_or(anchor.dnn);
        self.create_sm_context(ctx, uplink, anchor.smf, dnn, slice);
    }

    fn refuse_slice(&mut self, ctx: &mut Context<Amf>, uplink: &Uplink, slice: Slice) {
        let is_allowed_here = self.ue.over(uplink.access).allowed_nssai.contains(&slice);
        let access = if is_allowed_here { "the other access" } else { access_name(uplink.access) };
        let why = format!("Slice {slice} is not in the allowed NSSAI for {access}");
        self.send_back(ctx, uplink, ABNORMAL, &why);
    }

    pub(super) fn send_back(
        &mut self,
        ctx: &mut Context<Amf>,
        uplink: &Uplink,
        clause: &'static str,
        why: &str,
    ) {
        ctx.because(clause, format!("{why}, so the 5GSM message goes back to the UE."));
        self.return_payload(ctx, uplink, mm_cause::PAYLOAD_WAS_NOT_FORWARDED);
    }

    /// TS 24.501 5.4.5.3.2, case e.
    fn return_payload(&mut self, ctx: &mut Context<Amf>, uplink: &Uplink, cause: u64) {
        match self.ue.over(uplink.access).connection {
            Some(id) => {
                let transport = downlink_transport(uplink.session, &uplink.payload);
                self.send_nas(ctx, id, transport.with(&MM_CAUSE, cause));
            }
            None => ctx.note(
                "Discarded",
                ABNORMAL,
                "The UE's connection has ended, so its message cannot be returned.",
            ),
        }
    }
}

pub(super) fn downlink_transport(session: u64, payload: &[u8]) -> Message {
    DL_NAS_TRANSPORT.build().with(&PAYLOAD_CONTAINER, payload).with(&PDU_SESSION_ID, session)
}
