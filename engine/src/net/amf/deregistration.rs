//! De-registration at the UE's request (TS 24.501 5.5.2.2, TS 23.502 4.2.2.3.2).

use handover_wire::nas5gs::*;
use handover_wire::{Message, ngap};

use super::nas::INTEGRITY;
use super::{Amf, access_name};
use crate::sim::{Access, Context};

impl Amf {
    pub(super) fn deregistration_requested(
        &mut self,
        ctx: &mut Context<Amf>,
        id: u64,
        request: &Message,
    ) {
        let Some(connection) = self.connections.get(&id) else { return };
        if !connection.is_secure {
            let why = "The DEREGISTRATION REQUEST does not pass the integrity check, so the UE stays registered.";
            ctx.note("Discarded", INTEGRITY, why);
            return self.release(ctx, id, ngap::nas_cause::UNSPECIFIED);
        }
        let own_access = connection.access();

        let named = request.get(&DEREGISTRATION_TYPE).unwrap_or_default();
        let accesses =
            [(Access::Nr, access_type::THREE_GPP), (Access::Wlan, access_type::NON_3GPP)];
        let leaving: Vec<Access> = accesses
            .into_iter()
            .filter(|(_, bit)| named & bit != 0)
            .map(|(access, _)| access)
            .collect();
        for access in &leaving {
            ctx.note(
                "Deregistered",
                "TS 24.501 5.5.2.2.2",
                format!("The UE leaves {}, and its sessions there end.", access_name(*access)),
            );
            self.deregister(ctx, *access);
        }
        if !request.is_set(&SWITCH_OFF) {
            self.send_nas(ctx, id, DEREGISTRATION_ACCEPT_UE_ORIGINATING.build());
        }
        let is_bare =
            |own: &super::Connection| own.state == super::connection::ConnectionState::NasOnly;
        let unused = self.connections.get(&id).is_some_and(is_bare).then_some(own_access);
        for access in leaving.into_iter().chain(unused) {
            if let Some(id) = self.ue.over(access).connection {
                self.release(ctx, id, ngap::nas_cause::DEREGISTER);
            }
        }
    }

    /// The 5G-GUTI, the keys and the subscription data stay for the next registration.
    pub(super) fn deregister(&mut self, ctx: &mut Context<Amf>, access: Access) {
        for session in self.ue.sessions_over(access) {
            self.release_over(ctx, session, access, None);
        }
        if access == Access::Nr {
            self.give_up_paging(ctx);
        }
        let context = self.ue.over_mut(access);
        (context.is_registered, context.tac) = (false, None);
        context.allowed_nssai.clear();
    }
}
