//! Releasing a UE's context (TS 23.502 4.12.4.2).

use handover_wire::ngap::radio_network_cause::RELEASE_DUE_TO_NGRAN_GENERATED_REASON;

use super::{N3iwf, Stage, UeContext};
use crate::net::ike::{Ending, SaId};
use crate::net::ran::{Cause, N2};
use crate::sim::{Context, NodeId, Timer};

const CLAUSE: &str = "TS 23.502 4.12.4.2";
/// Modelling choice: NGAP has no timer for a release that the AMF never commands.
static RELEASE_GUARD: Timer = Timer::new("Release guard", 20_000, CLAUSE);

impl N3iwf {
    pub(super) fn report_inactivity(&mut self, ctx: &mut Context<Self>) {
        for ue in self.ues.iter().filter(|ue| ue.stage == Stage::Up) {
            ctx.because(CLAUSE, "The UE is inactive, so the N3IWF asks to release its context.");
            ue.request_release(ctx, N2.user_inactivity);
        }
    }

    /// Steps 2 and 3: the IKE SA is gone, or of no more use.
    pub(super) fn lose_ue(&mut self, ctx: &mut Context<Self>, sa: SaId, ending: Ending) {
        let Some(ue) = self.on(sa).filter(|ue| ue.stage != Stage::Releasing) else { return };
        if ue.association.core_id.is_none() {
            return self.ues.retain(|ue| ue.sa != sa);
        }
        let cause = match (ending, &ue.stage) {
            (Ending::Deleted, _) => Cause::ng(RELEASE_DUE_TO_NGRAN_GENERATED_REASON),
            (Ending::Failed, Stage::Up) => N2.connection_lost,
            (Ending::Failed, _) => N2.radio_failure,
        };
        let is_setting_up = matches!(ue.stage, Stage::Keyed(_));
        (ue.stage, ue.children) = (Stage::Releasing, Vec::new());
        if let Some(mut change) = ue.change.take() {
            change.fail(cause);
            ue.sessions.conclude(ctx, &ue.association, change);
        }
        if is_setting_up {
            // The failure of the initial context setup has told the AMF.
            start_guard(ctx, sa);
        } else {
            ctx.because(
                CLAUSE,
                "The UE cannot be reached any more, so its context is to be released.",
            );
            ue.request_release(ctx, cause);
        }
        self.work_off_backlog(ctx, sa);
    }

    /// Steps 5 to 7.
    pub(super) fn release(&mut self, ctx: &mut Context<Self>, sa: SaId) {
        let Some(ue) = self.on(sa) else { return };
        let complete = ue.sessions.release_complete(&ue.association);
        if ue.stage != Stage::Up {
            self.release_locally(ctx, sa);
            return ctx.send(NodeId::Amf, complete);
        }
        (ue.stage, ue.children, ue.change) = (Stage::Releasing, Vec::new(), None);
        ctx.stop(&RELEASE_GUARD, sa);
        ctx.because(
            CLAUSE,
            "The AMF releases the UE, so the IKE SA is deleted with its Child SAs.",
        );
        self.ike.delete(ctx, sa, None, move |node, ctx| {
            if node.ues.extract_if(.., |ue| ue.sa == sa).count() > 0 {
                ctx.send(NodeId::Amf, complete);
            }
        });
    }

    /// Drops a context without a word to the AMF. A UE that is in EAP-5G learns of it with its next request.
    pub(super) fn release_locally(&mut self, ctx: &mut Context<Self>, sa: SaId) {
        ctx.stop(&RELEASE_GUARD, sa);
        let Some(ue) = self.ues.extract_if(.., |ue| ue.sa == sa).next() else { return };
        match ue.stage {
            Stage::Up => self.ike.delete(ctx, sa, None, |_, _| {}),
            Stage::Eap if self.ike.owes_response(sa) => {
                self.fail_eap(ctx, sa, Some(ue.eap_identifier), "The AMF has released the UE.")
            }
            _ => {}
        }
    }
}

impl UeContext {
    fn request_release(&self, ctx: &mut Context<N3iwf>, cause: Cause) {
        ctx.send(NodeId::Amf, self.sessions.release_request(&self.association, cause));
        start_guard(ctx, self.sa);
    }
}

fn start_guard(ctx: &mut Context<N3iwf>, sa: SaId) {
    ctx.start(&RELEASE_GUARD, sa, move |node, ctx| {
        ctx.note("Local release", CLAUSE, "The AMF has not commanded the release.");
        node.release_locally(ctx, sa);
    });
}
