//! Session establishment, modification and deletion (TS 29.244 6.3).

use handover_wire::pfcp::*;
use handover_wire::{Field, Kind, Message};

use super::Upf;
use super::session::{Failure, Session};
use crate::sim::{Context, Incoming, NodeId};

/// The IEs of a response. Those of an acceptance have no Cause.
type Answer = Result<Vec<Field>, Vec<Field>>;
type Procedure = fn(&mut Upf, &mut Context<Upf>, &Message) -> Answer;

static PROCEDURES: [(&Kind, &Kind, Procedure); 3] = [
    (&SESSION_ESTABLISHMENT_REQUEST, &SESSION_ESTABLISHMENT_RESPONSE, Upf::establish),
    (&SESSION_MODIFICATION_REQUEST, &SESSION_MODIFICATION_RESPONSE, Upf::modify),
    (&SESSION_DELETION_REQUEST, &SESSION_DELETION_RESPONSE, Upf::delete),
];

impl Upf {
    pub(super) fn serve(&mut self, ctx: &mut Context<Self>, incoming: &Incoming) {
        let request = &incoming.message;
        let Some((_, response, procedure)) = PROCEDURES.iter().find(|(kind, ..)| request.is(kind))
        else {
            let why = format!("The UPF does not expect a {}.", request.name());
            return ctx.note("Discarded", "TS 29.244 7.6.5", why);
        };
        let known = self.session_of(request).map(|(_, session)| session.cp_seid);
        let answer = match (request.defect(), rejection(request)) {
            (None, _) => procedure(self, ctx, request),
            (Some(defect), Some(cause)) => {
                ctx.because("TS 29.244 7.6", format!("The request is faulty: {defect}."));
                Err(cause)
            }
            (Some(defect), None) => {
                return ctx.note("Discarded", "TS 29.244 7.6.3", format!("{defect}."));
            }
        };
        // TS 29.244 7.2.2.4.2: the header has the SMF's SEID, or 0 if that is not known.
        let is_new = request.is(&SESSION_ESTABLISHMENT_REQUEST);
        let offered = request.get(&CP_F_SEID).filter(|_| is_new || answer.is_ok());
        let response = response
            .build()
            .with(&SEID, offered.or(known).unwrap_or(0))
            .and_all(is_new.then(|| node_id(NodeId::Upf.address())))
            .and_all(answer.unwrap_or_else(|rejection| rejection));
        ctx.respond(incoming.request, response);
    }

    fn session_of(&self, request: &Message) -> Option<(u64, &Session)> {
        let seid = request.get(&SEID)?;
        Some((seid, self.sessions.get(&seid)?))
    }

    /// TS 29.244 6.3.2.3.
    fn establish(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        if request.find(&NODE_ID).and_then(address_in) != Some(NodeId::Smf.address()) {
            let why = "The Node ID is not the SMF's, and the UPF has no other PFCP association.";
            ctx.because("TS 29.244 5.8.3", why);
            return Err(vec![CAUSE.of(cause::NO_ESTABLISHED_PFCP_ASSOCIATION)]);
        }
        let changed = Session::default().changed_by(ctx, request);
        let (session, mut answer) = changed.map_err(|failure| reject(ctx, failure))?;
        let seid = ctx.allocate();
        ctx.because(
            "TS 29.244 6.3.2.3",
            format!("Every rule can be applied, so the UPF keeps them as session {seid:#010x}."),
        );
        self.sessions.insert(seid, session);
        answer.push(endpoint(&UP_F_SEID, seid, NodeId::Upf.address()));
        Ok(answer)
    }

    /// TS 29.244 6.3.3.3: all of the request takes effect, or none of it.
    fn modify(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let (seid, session) = self.session_of(request).ok_or_else(|| not_found(ctx, request))?;
        let changed = session.changed_by(ctx, request);
        let (session, answer) = changed.map_err(|failure| reject(ctx, failure))?;
        self.sessions.insert(seid, session);
        self.flush(ctx, seid, request.is_set(&DROBU));
        Ok(answer)
    }

    /// TS 29.244 6.3.4.3.
    fn delete(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let session = request.get(&SEID).and_then(|seid| self.sessions.remove(&seid));
        Ok(session.ok_or_else(|| not_found(ctx, request))?.final_reports(ctx))
    }
}

fn not_found(ctx: &mut Context<Upf>, request: &Message) -> Vec<Field> {
    let seid = request.get(&SEID).unwrap_or_default();
    ctx.because("TS 29.244 7.2.2.4.2", format!("The UPF has no session with SEID {seid:#010x}."));
    vec![CAUSE.of(cause::SESSION_CONTEXT_NOT_FOUND)]
}

fn reject(ctx: &mut Context<Upf>, Failure { kind, id, flaw }: Failure) -> Vec<Field> {
    let why = format!("{} {id} {}, so nothing of the request is applied.", kind.name, flaw.why);
    ctx.because(flaw.clause, why);
    let culprit = match flaw.offending_ie {
        Some(ie_type) => OFFENDING_IE.of(ie_type),
        None => FAILED_RULE_ID.build().with(kind.id, id),
    };
    vec![CAUSE.of(flaw.cause), culprit]
}
