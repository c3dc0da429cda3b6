//! A UE is registered for 3GPP access in one core at a time, unless the new node asks for both
//! (TS 23.632 5.3.2, 5.3.3). Non-3GPP access is never affected.

use handover_wire::diameter::*;
use handover_wire::{Message, sbi};

use super::Udm;
use super::uecm::THREE_GPP;
use crate::net::{diameter, plan, service};
use crate::sim::{Context, NodeId};

impl Udm {
    /// After an Update-Location-Request.
    pub(super) fn cancel_amf(&mut self, ctx: &mut Context<Self>, request: &Message) {
        const CLAUSE: &str = "TS 23.632 5.3.2";
        if request.is_set(&DUAL_REGISTRATION_5G) {
            return;
        }
        let Some(amf) = self.amfs.remove(THREE_GPP) else { return };
        let reason = if request.is_set(&INITIAL_ATTACH) {
            sbi::dereg_reason::FIVE_GS_TO_EPS_MOBILITY_UE_INITIAL_REGISTRATION
        } else {
            sbi::dereg_reason::FIVE_GS_TO_EPS_MOBILITY
        };
        ctx.because(CLAUSE, "An MME has registered without asking for dual registration, so the AMF loses 3GPP access.");
        let notification = sbi::callback(&sbi::DEREGISTRATION_NOTIFICATION_REQUEST, &amf.callback)
            .with(&sbi::DEREG_REASON, reason)
            .with(&sbi::ACCESS_TYPE, sbi::access_type::THREE_GPP_ACCESS);
        ctx.request(service::peer_of(&amf.callback), notification, |_, ctx, answer| {
            if let Err(failure) = service::outcome(answer) {
                let why = format!("The AMF {failure}. Its registration is gone all the same.");
                ctx.note("Cancellation unconfirmed", CLAUSE, why);
            }
        });
    }

    /// After an AMF's registration for 3GPP access.
    pub(super) fn cancel_mme(&mut self, ctx: &mut Context<Self>, request: &Message) {
        const CLAUSE: &str = "TS 23.632 5.3.3";
        let Some(mme) = self.mme.take_if(|_| !request.is_set(&sbi::DR_FLAG)) else { return };
        ctx.because(CLAUSE, "An AMF has registered for 3GPP access without asking for dual registration, so the MME is cancelled.");
        let session = diameter::new_session(ctx);
        let cancel = diameter::request(
            NodeId::Udm,
            Some(&mme.origin),
            &CANCEL_LOCATION_REQUEST,
            application::S6A,
            &session,
        )
        .with(&USER_NAME, plan::IMSI)
        .with(&CANCELLATION_TYPE, cancellation_type::MME_UPDATE);
        diameter::tell(ctx, NodeId::Mme, cancel);
    }
}
