//! A call from the UE, from its INVITE to the far party's answer (RFC 3261 13, RFC 3312).

use std::net::SocketAddr;

use handover_wire::sip::*;
use handover_wire::{Field, Message};

use super::gm::transaction::{self, answer, refuse};
use super::gm::{self, Audio, Dialog, Ends, FAR_PARTY, PRECONDITION, RELIABLE, precondition};
use super::{Ims, address_for};
use crate::sim::{Context, Timer};
use crate::trace::Table;

const MEDIA_PORT_NUMBER: u16 = 40_000;
/// How long the far party lets it ring.
const RINGING_MS: u64 = 1000;

/// More than three minutes.
static TIMER_C: Timer = Timer::new("Timer C", 181_000, "RFC 3261 16.6");

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum State {
    Authorizing,
    AwaitingPrack,
    AwaitingResources,
    Ringing,
    AwaitingAck,
    Confirmed,
}

pub(super) struct Call {
    pub state: State,
    pub dialog: Dialog,
    pub invite: Message,
    pub remote_cseq: u64,
    /// The UE's latest.
    pub offer: Audio,
    /// The RSeq of the response that waits for its PRACK.
    pub unacknowledged: Option<u64>,
    /// How many answers it has sent.
    answers: u64,
    /// The URI of its context in the PCF.
    pub app_session: Option<String>,
}

impl Call {
    /// The far party's stream: the first codec of the offer, and resources that are always there.
    pub fn own_audio(&self) -> Audio {
        let socket = SocketAddr::new(address_for(self.offer.socket.ip()), MEDIA_PORT_NUMBER);
        let mut audio = Audio::new(socket, self.offer.formats.iter().take(1).cloned().collect());
        if let Some(theirs) = self.offer.local {
            let confirm = (!theirs.is_met()).then_some(Direction::SendRecv);
            audio.local = Some(precondition(Segment::Local, Strength::Mandatory, true));
            let remote = precondition(Segment::Remote, theirs.strength, theirs.is_met());
            audio.remote = Some(Precondition { confirm, ..remote });
        }
        audio
    }

    pub fn next_answer(&mut self) -> Field {
        self.answers += 1;
        self.own_audio().describe(self.answers)
    }

    pub fn contact(&self) -> String {
        format!("<sip:far-party@{}>;{}", self.dialog.ends.local, gm::MMTEL_TAG)
    }

    fn respond(&self, code: u64) -> Message {
        let response = response(&self.invite, code).with(&TO, &self.dialog.local);
        if code >= 300 {
            return response;
        }
        let route = format!("<sip:{};lr>", self.dialog.ends.local);
        response.with(&RECORD_ROUTE, &route).with(&CONTACT, &self.contact())
    }

    fn respond_reliably(&mut self, code: u64, required: &str, rseq: u64) -> Message {
        self.unacknowledged = Some(rseq);
        self.respond(code).with(&REQUIRE, required).with(&RSEQ, rseq)
    }

    pub fn table(&self) -> Table {
        let state = match self.state {
            State::Authorizing => "asking the PCF",
            State::AwaitingPrack => "early, waiting for PRACK",
            State::AwaitingResources => "early, waiting for the UE's resources",
            State::Ringing => "early, ringing",
            State::AwaitingAck => "confirmed, waiting for ACK",
            State::Confirmed => "confirmed",
        };
        Table::facts(
            "Call",
            [
                ("Call-ID", self.dialog.call_id.clone()),
                ("State", state.to_owned()),
                ("Codec", self.offer.codec().to_owned()),
                ("UE's media", self.offer.socket.to_string()),
                ("Far party's media", self.own_audio().socket.to_string()),
                ("Application session", Table::cell(&self.app_session)),
            ],
        )
    }
}

fn allows(invite: &Message, extension: &str) -> bool {
    lists(invite, &SUPPORTED, extension) || lists(invite, &REQUIRE, extension)
}

impl Ims {
    pub(super) fn call_of(&mut self, message: &Message) -> Option<&mut Call> {
        self.call.as_mut().filter(|call| call.dialog.is_call_of(message))
    }

    pub(super) fn take_invite(&mut self, ctx: &mut Context<Self>, ends: Ends, invite: &Message) {
        let (target, mut offer) = match self.screen(ends, invite) {
            Ok(accepted) => accepted,
            Err((code, clause, why)) => {
                return refuse(self, ctx, (ends, invite), code, (clause, &why));
            }
        };
        if !allows(invite, PRECONDITION) {
            (offer.local, offer.remote) = (None, None);
        }
        if offer.local.is_some() && !allows(invite, RELIABLE) {
            ctx.because("RFC 3312 11", "Preconditions need reliable provisional responses.");
            let refusal = response(invite, status_code::EXTENSION_REQUIRED);
            return answer(self, ctx, ends, refusal.with(&REQUIRE, RELIABLE));
        }
        let header = |header| invite.get(header).unwrap_or_default();
        let dialog = Dialog {
            ends,
            call_id: header(&CALL_ID),
            local: format!("{};tag={}", header(&TO), gm::token(ctx)),
            remote: header(&FROM),
            target,
            routes: Vec::new(),
            cseq: 0,
        };
        self.call = Some(Call {
            state: State::Authorizing,
            dialog,
            invite: invite.clone(),
            remote_cseq: cseq(invite).map_or(0, |(number, _)| number),
            offer,
            unacknowledged: None,
            answers: 0,
            app_session: None,
        });
        answer(self, ctx, ends, response(invite, status_code::TRYING));
        ctx.start(&TIMER_C, 0, |ims, ctx| {
            let why = "The call has made no progress.".to_owned();
            ims.fail_call(ctx, status_code::REQUEST_TIMEOUT, TIMER_C.clause, why);
        });
        self.authorize(ctx);
    }

    /// The caller's contact and offer, or else a status, its clause and the reason.
    fn screen(
        &self,
        ends: Ends,
        invite: &Message,
    ) -> Result<(String, Audio), (u64, &'static str, String)> {
        let callee = invite.get(&REQUEST_URI).unwrap_or_default();
        if !self.registrar.knows(ends.remote) {
            let why = format!("Nobody is registered from {}.", ends.remote);
            return Err((status_code::FORBIDDEN, "TS 24.229", why));
        }
        if callee != FAR_PARTY {
            let why = format!("Nobody has the address \"{callee}\".");
            return Err((status_code::NOT_FOUND, "RFC 3261 8.2.2.1", why));
        }
        if self.call.as_ref().is_some_and(|call| call.dialog.is_call_of(invite)) {
            let why = "This INVITE has come before, under another branch.".to_owned();
            return Err((status_code::LOOP_DETECTED, "RFC 3261 8.2.2.2", why));
        }
        if self.call.is_some() {
            let why = "The far party is in a call.".to_owned();
            return Err((status_code::BUSY_HERE, "RFC 3261 13.3.1.3", why));
        }
        let target = gm::contact_uri(invite).ok_or_else(|| {
            (status_code::BAD_REQUEST, "RFC 3261 8.1.1.8", "The INVITE has no Contact.".to_owned())
        })?;
        let offer = Audio::read(invite).map_err(|why| {
            let why = format!("The far party cannot take the offer: {why}.");
            (status_code::NOT_ACCEPTABLE_HERE, "RFC 3261 13.3.1.3", why)
        })?;
        Ok((target, offer))
    }

    /// Passes the far party's answer on, once the media are authorised (TS 29.513 B.2.1).
    pub(super) fn progress(&mut self, ctx: &mut Context<Self>) {
        let Some(call) = &mut self.call else { return };
        if !allows(&call.invite, RELIABLE) {
            call.state = State::AwaitingResources;
            return self.alert(ctx);
        }
        call.state = State::AwaitingPrack;
        let mut required = RELIABLE.to_owned();
        if call.offer.local.is_some() {
            required = format!("{required}, {PRECONDITION}");
        }
        let wait = if call.offer.is_waiting() {
            " It is not alerted until the UE reports its resources."
        } else {
            ""
        };
        ctx.because("RFC 3312 6", format!("The far party takes {}.{wait}", call.offer.codec()));
        let progress = call
            .respond_reliably(status_code::SESSION_PROGRESS, &required, 1)
            .and(call.next_answer());
        let ends = call.dialog.ends;
        answer(self, ctx, ends, progress);
    }

    /// RFC 3312 6: the callee is alerted when no mandatory precondition is left unmet.
    pub(super) fn alert(&mut self, ctx: &mut Context<Self>) {
        let is_ready =
            |call: &&mut Call| call.state == State::AwaitingResources && !call.offer.is_waiting();
        let Some(call) = self.call.as_mut().filter(is_ready) else { return };
        call.state = State::Ringing;
        ctx.because("RFC 3312 6", "No precondition is left unmet, so the far party is alerted.");
        // RFC 3262 3: a caller that requires it gets every provisional response reliably.
        let ringing = match lists(&call.invite, &REQUIRE, RELIABLE) {
            true => call.respond_reliably(status_code::RINGING, RELIABLE, 2),
            false => call.respond(status_code::RINGING),
        };
        let (ends, invite) = (call.dialog.ends, call.invite.clone());
        answer(self, ctx, ends, ringing);
        ctx.after(RINGING_MS, move |ims, ctx| {
            let Some(call) = ims.call_of(&invite) else { return };
            call.state = State::AwaitingAck;
            ctx.stop(&TIMER_C, 0);
            ctx.because("RFC 3261 13.3.1.4", "The far party picks up.");
            let owed = (call.answers == 0).then(|| call.next_answer());
            let accept = call.respond(status_code::OK).and_all(owed);
            answer(ims, ctx, ends, accept);
        });
    }

    /// Ends the call from the network's side: with `code` while the INVITE is open, else with a BYE.
    pub(super) fn fail_call(
        &mut self,
        ctx: &mut Context<Self>,
        code: u64,
        clause: &'static str,
        why: String,
    ) {
        ctx.note("Call failed", clause, why);
        if let Some(call) = self.call.as_mut().filter(|call| call.state >= State::AwaitingAck) {
            let (ends, bye) = (call.dialog.ends, call.dialog.request(&BYE));
            transaction::ask(self, ctx, ends, bye);
        }
        self.end_call(ctx, Some(code));
    }

    /// Forgets the call and has its media's rules removed. An INVITE that is still open gets `code`.
    pub(super) fn end_call(&mut self, ctx: &mut Context<Self>, code: Option<u64>) {
        let Some(call) = self.call.take() else { return };
        ctx.stop(&TIMER_C, 0);
        transaction::settle(self, ctx, &call.invite);
        if let Some(code) = code.filter(|_| call.state < State::AwaitingAck) {
            answer(self, ctx, call.dialog.ends, call.respond(code));
        }
        if let Some(uri) = &call.app_session {
            Ims::revoke(ctx, uri);
        }
    }
}
