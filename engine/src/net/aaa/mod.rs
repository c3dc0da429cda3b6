//! The 3GPP AAA server (TS 29.273): EAP-AKA for the ePDG on SWm, with the HSS behind it on SWx.

mod authentication;
mod authorization;

use handover_wire::diameter::*;
use handover_wire::{Kind, Message};

use super::diameter::{self, Origin};
use super::held;
use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

#[derive(Default)]
pub(crate) struct Aaa {
    sessions: Vec<Session>,
}

/// One for each IKE SA (TS 29.273 7.1.2.1.4).
struct Session {
    id: String,
    /// Tells its timer from the others'.
    number: u64,
    /// As the UE gave it, which is how it enters the keys.
    nai: String,
    imsi: String,
    apn: Option<String>,
    /// The HSS, once it has answered (TS 29.273 8.1.2.1.1).
    hss: Option<Origin>,
    /// Of the last EAP packet.
    eap_identifier: u64,
    state: State,
}

enum State {
    AskingHss,
    Challenged(authentication::Challenge),
    /// The UE has been told of a failure, and EAP-Failure answers whatever it says.
    Notified,
    Authorized,
}

impl Aaa {
    fn session(&mut self, message: &Message) -> Option<&mut Session> {
        let id = message.get(&SESSION_ID)?;
        self.sessions.iter_mut().find(|session| session.id == id)
    }

    /// TS 29.273 7.1.2.3.2.
    fn terminate(&mut self, ctx: &mut Context<Self>, incoming: &Incoming) {
        let request = &incoming.message;
        let user = request.get(&USER_NAME).unwrap_or_default();
        // The permanent identity, or else the UE's own if the ePDG has not been given that yet.
        let is_user = |session: &mut Session| {
            user == session.nai || user.split('@').next() == Some(&session.imsi)
        };
        if !self.session(request).is_some_and(is_user) {
            let unknown = Outcome::Base(result_code::UNKNOWN_SESSION_ID);
            let why = "No session has this Session-Id and this User-Name.";
            return diameter::refuse(ctx, incoming, unknown, "TS 29.273 7.1.2.3.2", why);
        }
        ctx.respond(incoming.request, diameter::answer(NodeId::Aaa, request, Outcome::SUCCESS));
        self.end(ctx, request, Some(server_assignment_type::USER_DEREGISTRATION));
    }

    /// Drops a session. With the user's last, the HSS is sent this Server-Assignment-Type.
    fn end(&mut self, ctx: &mut Context<Self>, request: &Message, assignment: Option<u64>) {
        let id = request.get(&SESSION_ID);
        let ended = self.sessions.extract_if(.., |session| Some(&session.id) == id.as_ref()).next();
        let Some(ended) = ended else { return };
        ctx.stop(&authentication::EAP_TIMER, ended.number);
        if let Some(assignment) = assignment
            && self.sessions.iter().all(|session| session.imsi != ended.imsi)
        {
            ctx.because("TS 29.273 8.1.2.2", "The user has no session left, so the HSS is told.");
            let request = ended.to_hss(ctx, &SERVER_ASSIGNMENT_REQUEST);
            diameter::tell(ctx, NodeId::Udm, request.with(&SERVER_ASSIGNMENT_TYPE, assignment));
        }
    }
}

impl Session {
    fn to_hss(&self, ctx: &mut Context<Aaa>, kind: &'static Kind) -> Message {
        let session = diameter::new_session(ctx);
        diameter::request(NodeId::Aaa, self.hss.as_ref(), kind, application::SWX, &session)
            .with(&USER_NAME, &self.imsi)
    }
}

impl Node for Aaa {
    const ID: NodeId = NodeId::Aaa;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        if incoming.message.kind.protocol != &DIAMETER {
            return ctx.note("Discarded", "", "The AAA speaks only Diameter.");
        }
        let served =
            [(application::SWM, &[&DIAMETER_EAP_REQUEST, &SESSION_TERMINATION_REQUEST][..])];
        if !diameter::admit(ctx, &incoming, &served) {
            return;
        }
        if incoming.message.is(&DIAMETER_EAP_REQUEST) {
            self.take_eap(ctx, incoming);
        } else {
            self.terminate(ctx, &incoming);
        }
    }

    fn tables(&self) -> Vec<Table> {
        let rows = self.sessions.iter().map(|session| {
            let state = match session.state {
                State::AskingHss => "waiting for the HSS",
                State::Challenged(_) => "challenged",
                State::Notified => "failing",
                State::Authorized => "authorized",
            };
            [session.id.clone(), session.imsi.clone(), Table::cell(&session.apn), state.to_owned()]
        });
        vec![Table::new("SWm sessions", &["Session-Id", "IMSI", "APN", "State"], rows)]
    }

    fn audit(&self, audit: &mut Audit) {
        for session in &self.sessions {
            audit.shares(NodeId::Epdg, held::association(&session.id));
            if !matches!(session.state, State::Authorized) {
                audit.unfinished(format!("EAP-AKA has not ended in session {}", session.id));
            }
        }
    }
}
