//! PDU session release: asked for by the UE (TS 24.501 6.4.3), and commanded by the network (6.3.3).

use handover_wire::nas5gs::*;

use super::{Procedure, Received};
use crate::net::ue::{Path, Ue, cause_text};
use crate::sim::Context;

impl Ue {
    pub(in crate::net::ue) fn release_pdu_session(
        &mut self,
        ctx: &mut Context<Ue>,
        id: u64,
        path: Path,
    ) {
        self.request_release(ctx, id, path, sm_cause::REGULAR_DEACTIVATION);
    }

    pub(super) fn request_release(
        &mut self,
        ctx: &mut Context<Ue>,
        id: u64,
        path: Path,
        cause: u64,
    ) {
        let request = PDU_SESSION_RELEASE_REQUEST.build().with(&SM_CAUSE, cause);
        self.open_transaction(ctx, id, path, Procedure::Release, request, UL_NAS_TRANSPORT.build());
    }

    /// TS 24.501 6.3.3.3. It ends a handover of the session too, but not its first set-up (6.4.1.6 c).
    pub(super) fn release_commanded(&mut self, ctx: &mut Context<Ue>, command: &Received) {
        let Received { message, id, path, .. } = *command;
        let Some(session) = self.sessions.get(id).filter(|session| session.path.is_some()) else {
            return ctx.note(
                "Discarded",
                "TS 24.501 6.4.1.6",
                format!("Session {id} is still being set up."),
            );
        };
        let again = session.again(path);
        // Of an MA PDU session, the Access type IE names the one leg to release. The session may lack
        // that leg, and keeps any other (6.3.3.6 b).
        let leg = message
            .get(&ACCESS_TYPE)
            .map(|named| if named == access_type::NON_3GPP { Path::N3iwf } else { Path::Nr })
            .filter(|leg| session.multi_access.is_some() && session.paths().any(|own| own != *leg));
        while self.sm.close(ctx, |open| open.id == id).is_some() {}
        ctx.because(
            "TS 24.501 6.3.3.3",
            format!("The network releases session {id} with {}.", cause_text(&SM_CAUSE, message)),
        );
        let defect = message.defect().map(|_| sm_cause::INVALID_MANDATORY_INFORMATION);
        self.reply(ctx, command, PDU_SESSION_RELEASE_COMPLETE.build().maybe(&SM_CAUSE, defect));
        if let Some(leg) = leg {
            return self.session_released(ctx, id, leg);
        }
        self.session_unknown(ctx, id);
        if message.get(&SM_CAUSE) == Some(sm_cause::REACTIVATION_REQUESTED) {
            self.connect(ctx, &again);
        }
    }
}
