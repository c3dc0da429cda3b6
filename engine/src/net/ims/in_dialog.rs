//! The requests that follow an INVITE: PRACK, UPDATE, ACK, BYE and CANCEL.

use handover_wire::Message;
use handover_wire::sip::*;

use super::Ims;
use super::call::{Call, State};
use super::gm::transaction::{self, answer, refuse};
use super::gm::{Audio, Ends, PRECONDITION};
use crate::sim::Context;

/// A status, its clause and the reason.
type Refusal = (u64, &'static str, String);

impl Ims {
    pub(super) fn take_in_dialog(
        &mut self,
        ctx: &mut Context<Self>,
        ends: Ends,
        request: &Message,
    ) {
        let call = self.call.as_mut().filter(|call| call.dialog.holds(request));
        let outcome = call.ok_or_else(|| {
            let why = "No dialog has this Call-ID and these tags.".to_owned();
            (status_code::DOES_NOT_EXIST, "RFC 3261 12.2.2", why)
        });
        match outcome.and_then(|call| call.take(request)) {
            Ok(response) => answer(self, ctx, ends, response),
            Err((code, clause, why)) => {
                return refuse(self, ctx, (ends, request), code, (clause, &why));
            }
        }
        if request.is(&BYE) {
            return self.end_call(ctx, Some(status_code::REQUEST_TERMINATED));
        }
        // A late PRACK does not acknowledge the 200 OK.
        if request.is(&PRACK)
            && self.call.as_ref().is_some_and(|call| call.state < State::AwaitingAck)
        {
            self.settle_invite(ctx);
        }
        self.alert(ctx);
    }

    pub(super) fn take_ack(&mut self, ctx: &mut Context<Self>, ack: &Message) {
        let is_for = |call: &&mut Call| {
            call.state >= State::AwaitingAck
                && call.dialog.holds(ack)
                && ack.get(&CSEQ) == call.invite.get(&CSEQ)
        };
        let Some(call) = self.call.as_mut().filter(is_for) else {
            return ctx.note("Discarded", "RFC 3261 13.3.1.4", "No 200 OK waits for this ACK.");
        };
        call.state = State::Confirmed;
        self.settle_invite(ctx);
    }

    fn settle_invite(&mut self, ctx: &mut Context<Self>) {
        if let Some(invite) = self.call.as_ref().map(|call| call.invite.clone()) {
            transaction::settle(self, ctx, &invite);
        }
    }

    /// RFC 3261 9.2. It comes too late for an INVITE that has been answered.
    pub(super) fn take_cancel(&mut self, ctx: &mut Context<Self>, ends: Ends, cancel: &Message) {
        let Some(call) =
            self.call.as_ref().filter(|call| transaction::cancels(cancel, &call.invite))
        else {
            let why = ("RFC 3261 9.2", "No open INVITE has the branch of this CANCEL.");
            return refuse(self, ctx, (ends, cancel), status_code::DOES_NOT_EXIST, why);
        };
        let is_open = call.state < State::AwaitingAck;
        let accept = response(cancel, status_code::OK).with(&TO, &call.dialog.local);
        answer(self, ctx, ends, accept);
        if is_open {
            self.end_call(ctx, Some(status_code::REQUEST_TERMINATED));
        }
    }
}

impl Call {
    fn take(&mut self, request: &Message) -> Result<Message, Refusal> {
        let target = request.get(&REQUEST_URI).unwrap_or_default();
        if target != uri_of(&self.contact()) {
            let why = format!("\"{target}\" is not the far party's contact.");
            return Err((status_code::NOT_FOUND, "RFC 3261 8.2.2.1", why));
        }
        let number = cseq(request).map_or(0, |(number, _)| number);
        if number < self.remote_cseq {
            let why = format!("CSeq {number} is out of order after {}.", self.remote_cseq);
            return Err((status_code::SERVER_INTERNAL_ERROR, "RFC 3261 12.2.2", why));
        }
        self.remote_cseq = number;
        let accept = response(request, status_code::OK);
        if request.is(&PRACK) {
            self.take_prack(request)?;
        } else if request.is(&INVITE) {
            let why = "The far party takes no change to the session by INVITE.".to_owned();
            return Err((status_code::NOT_ACCEPTABLE_HERE, "RFC 3261 14.2", why));
        }
        if request.is(&BYE) || !request.has(&SDP) {
            return Ok(accept);
        }
        self.take_offer(request)?;
        Ok(accept
            .with(&CONTACT, &self.contact())
            .maybe(&REQUIRE, self.offer.local.map(|_| PRECONDITION))
            .and(self.next_answer()))
    }

    fn take_prack(&mut self, prack: &Message) -> Result<(), Refusal> {
        let is_awaited = self.unacknowledged.is_some()
            && prack.get(&RACK_RESPONSE) == self.unacknowledged
            && prack.get(&RACK_CSEQ) == self.invite.get(&CSEQ)
            && prack.get(&RACK_METHOD).is_some_and(|method| method == INVITE.def.name);
        if !is_awaited {
            let why = "Its RAck names no response that waits for a PRACK.".to_owned();
            return Err((status_code::DOES_NOT_EXIST, "RFC 3262 3", why));
        }
        self.unacknowledged = None;
        if self.state == State::AwaitingPrack {
            self.state = State::AwaitingResources;
        }
        Ok(())
    }

    /// Modelling choice: the media stay where the PCF has authorised them.
    fn take_offer(&mut self, request: &Message) -> Result<(), Refusal> {
        let unmoved = |offer: Audio| match offer.socket == self.offer.socket {
            true => Ok(offer),
            false => Err("it moves the stream from where it is authorised"),
        };
        self.offer = Audio::read(request).and_then(unmoved).map_err(|why| {
            let why = format!("The far party cannot take the offer: {why}.");
            (status_code::NOT_ACCEPTABLE_HERE, "RFC 3311 5.2", why)
        })?;
        Ok(())
    }
}
