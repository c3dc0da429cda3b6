//! PDU session modification: by the network (TS 24.501 6.3.2), and by the UE to be rid of bad QoS (6.4.2).

use handover_wire::nas5gs::*;

use super::qos::{self, Culprit};
use super::{Procedure, Received};
use crate::net::ue::{Path, Ue};
use crate::sim::Context;

impl Ue {
    /// TS 24.501 6.3.2.3 and 6.3.2.4.
    pub(super) fn modification_commanded(&mut self, ctx: &mut Context<Ue>, command: &Received) {
        let Received { message, id, path, .. } = *command;
        if self.sm.find(|open| open.id == id && open.procedure == Procedure::Release).is_some() {
            return ctx.note(
                "Discarded",
                "TS 24.501 6.4.3.5",
                format!("The UE has asked for session {id} to be released."),
            );
        }
        // One that the UE has not asked for ends the UE's own modification too (6.3.2.6 b).
        self.sm.close(ctx, |open| open.id == id && open.procedure == Procedure::Modification);
        let Some(session) =
            self.sessions.get_mut(id).filter(|session| session.paths().any(Path::is_5gs))
        else {
            ctx.because("TS 24.501 7.4", format!("Session {id} is not active yet."));
            return self.send_sm_status(
                ctx,
                command,
                sm_cause::MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE,
            );
        };
        let mut grant = session.grant.clone();
        let mut flaws = qos::apply(&mut grant, message);
        flaws.extend(qos::missing_default_rule(&grant));
        if let Some(flaw) = flaws.iter().find(|flaw| flaw.rejects_command) {
            ctx.because("TS 24.501 6.3.2.4", format!("{}.", flaw.why));
            self.reply(
                ctx,
                command,
                PDU_SESSION_MODIFICATION_COMMAND_REJECT.build().with(&SM_CAUSE, flaw.cause),
            );
        } else if let Some(flaw) = flaws.iter().find(|flaw| flaw.culprit.is_none()) {
            ctx.because("TS 24.501 6.3.2.4", format!("{} after this command.", flaw.why));
            self.request_release(ctx, id, path, flaw.cause);
        } else {
            // The bearers of a leg in EPS are ESM's to change.
            if session.is_on(Path::Eutra) {
                grant.bearers = std::mem::take(&mut session.grant.bearers);
            }
            session.grant = grant;
            session.store_atsss_rules(message);
            self.reply(ctx, command, PDU_SESSION_MODIFICATION_COMPLETE.build());
            if let Some(first) = flaws.first() {
                ctx.because("TS 24.501 6.3.2.4", format!("{}, so the older goes.", first.why));
                let culprits = flaws.iter().filter_map(|flaw| flaw.culprit);
                self.request_deletion(ctx, id, path, first.cause, culprits);
            }
        }
    }

    pub(super) fn request_deletion(
        &mut self,
        ctx: &mut Context<Ue>,
        id: u64,
        path: Path,
        cause: u64,
        culprits: impl Iterator<Item = Culprit>,
    ) {
        let deletions = culprits.map(|culprit| match culprit {
            Culprit::Rule(rule) => QOS_RULE
                .build()
                .with(&QOS_RULE_ID, rule)
                .with(&RULE_OPERATION, rule_operation::DELETE),
            Culprit::Flow(qfi) => QOS_FLOW_DESCRIPTION
                .build()
                .with(&QFI, qfi)
                .with(&FLOW_OPERATION, flow_operation::DELETE)
                .with(&E_BIT, false),
        });
        let request =
            PDU_SESSION_MODIFICATION_REQUEST.build().with(&SM_CAUSE, cause).and_all(deletions);
        let transport =
            UL_NAS_TRANSPORT.build().with(&REQUEST_TYPE, request_type::MODIFICATION_REQUEST);
        self.open_transaction(ctx, id, path, Procedure::Modification, request, transport);
    }
}
