//! Ending a PDN connection, from the PGW's side (TS 23.402 7.9.2) or from the UE's (7.4.3).

use handover_wire::diameter::{self, termination_cause};
use handover_wire::gtpv2::*;
use handover_wire::ikev2::REACTIVATION_REQUESTED_CAUSE;

use super::{Epdg, Stage};
use crate::net::gtp::{self, Endpoint};
use crate::net::ike::{Ending, SaId};
use crate::sim::{Context, Incoming, NodeId};

impl Epdg {
    /// The UE may have left the WLAN, so the PGW is answered without waiting for it.
    pub(super) fn delete_connection(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        incoming: &Incoming,
        pgw_teid: u64,
    ) {
        let request = &incoming.message;
        let given = request.get(&CAUSE);
        ctx.because(
            "TS 23.402 7.9.2",
            "The PGW deletes the default bearer, so the tunnel goes too.",
        );
        let notice = (given == Some(cause::REACTIVATION_REQUESTED))
            .then(|| REACTIVATION_REQUESTED_CAUSE.build());
        self.ike.delete(ctx, sa, notice, |_, _| {});
        let response = super::bearers::answer(request, pgw_teid, cause::REQUEST_ACCEPTED);
        ctx.respond(incoming.request, response.maybe(&LINKED_EBI, request.get(&LINKED_EBI)));
        let has_moved = given == Some(cause::ACCESS_CHANGED_FROM_NON_3GPP_TO_3GPP);
        let cause = if has_moved {
            termination_cause::USER_MOVED
        } else {
            termination_cause::ADMINISTRATIVE
        };
        self.end_tunnel(ctx, sa, cause);
    }

    pub(super) fn lose_ue(&mut self, ctx: &mut Context<Self>, sa: SaId, ending: Ending) {
        if let Some(connection) = self.connection(sa) {
            ctx.because(
                "TS 23.402 7.4.3",
                format!("The tunnel to {} is gone, so its S2b session is deleted.", connection.apn),
            );
            delete_session(ctx, connection.pgw, connection.default_ebi);
        }
        let cause = match ending {
            Ending::Deleted => termination_cause::LOGOUT,
            Ending::Failed => termination_cause::LINK_BROKEN,
        };
        self.end_tunnel(ctx, sa, cause);
    }

    /// Drops a tunnel's state and ends its SWm session (TS 29.273 7.1.2.3).
    pub(super) fn end_tunnel(&mut self, ctx: &mut Context<Self>, sa: SaId, cause: u64) {
        use diameter::*;
        for tunnel in self.tunnels.extract_if(.., |tunnel| tunnel.sa == sa) {
            let kind = &SESSION_TERMINATION_REQUEST;
            let request = crate::net::diameter::request(
                NodeId::Epdg,
                tunnel.server.as_ref(),
                kind,
                application::SWM,
                &tunnel.session_id,
            );
            // It is the permanent identity, without the digit that asks for EAP-AKA (7.1.2.3.1).
            let is_own = matches!(tunnel.stage, Stage::Authenticating);
            let user = tunnel.user.strip_prefix('0').filter(|_| is_own).unwrap_or(&tunnel.user);
            let request = request.with(&TERMINATION_CAUSE, cause).with(&USER_NAME, user);
            crate::net::diameter::tell(ctx, NodeId::Aaa, request);
        }
    }
}

/// Whatever the PGW answers, the ePDG has no session afterwards.
pub(super) fn delete_session(ctx: &mut Context<Epdg>, pgw: Endpoint, default_ebi: u64) {
    let request =
        DELETE_SESSION_REQUEST.build().with(&TEID, pgw.teid).with(&LINKED_EBI, default_ebi);
    gtp::tell(ctx, pgw, request.with(&UE_LOCAL_IP_ADDRESS, NodeId::Ue.address()), |_, _| {});
}
