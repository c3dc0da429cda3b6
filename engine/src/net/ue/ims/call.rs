//! A mobile-originated voice call with preconditions (TS 24.229 5.1.3, RFC 3312).

use std::net::SocketAddr;

use handover_wire::Message;
use handover_wire::sip::*;

use super::{Path, Ue, fate};
use crate::net::filter::PacketFilter;
use crate::net::ims::gm::transaction::{self, Agent, status};
use crate::net::ims::gm::{
    self, Audio, CODECS, Dialog, Ends, FAR_PARTY, PRECONDITION, RELIABLE, precondition,
};
use crate::sim::{Audit, Context, NodeId, Packet, Timer};
use crate::trace::{self, Table};

const CLAUSE: &str = "TS 24.229 5.1.3";
const MEDIA_PORT_NUMBER: u16 = 50_000;
const FIRST_PAYLOAD_TYPE: u8 = 96;
const INVITE_CSEQ: u64 = 1;

/// Modelling choice: how long the UE waits for the voice bearer and for the answer.
static SET_UP: Timer = Timer::new("Call set-up timer", 45_000, "RFC 3312 8");
static CANCELLATION: Timer = Timer::new("CANCEL timer", gm::TRANSACTION_MS, "RFC 3261 9.1");

pub(super) enum Call {
    /// The INVITE waits for the registration.
    Dialled,
    Placed(Box<Placed>),
}

pub(super) struct Placed {
    state: State,
    dialog: Dialog,
    invite: Message,
    /// The user has hung up before a CANCEL could be sent.
    is_unwanted: bool,
    offer: Audio,
    answer: Option<Audio>,
    /// That of the last reliable provisional response.
    rseq: Option<u64>,
    is_prack_open: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Calling,
    Proceeding,
    Cancelling,
    Confirmed,
    Closing,
}

impl Call {
    pub fn is_dialled(&self) -> bool {
        matches!(self, Call::Dialled)
    }

    pub fn table(&self) -> Table {
        let Call::Placed(call) = self else {
            return Table::facts("Call", [("State", "dialled".to_owned())]);
        };
        let state = match call.state {
            State::Calling => "calling",
            State::Proceeding if call.offer.is_waiting() => "early, waiting for the voice bearer",
            State::Proceeding => "early",
            State::Cancelling => "cancelling",
            State::Confirmed => "confirmed",
            State::Closing => "closing",
        };
        let answer = call.answer.as_ref();
        Table::facts(
            "Call",
            [
                ("Call-ID", call.dialog.call_id.clone()),
                ("State", state.to_owned()),
                ("Remote tag", Table::cell(parameter(&call.dialog.remote, "tag"))),
                ("Codec", Table::cell(answer.map(Audio::codec))),
                ("UE's media", call.offer.socket.to_string()),
                ("Far party's media", Table::cell(answer.map(|answer| answer.socket))),
            ],
        )
    }

    pub fn audit(&self, audit: &mut Audit) {
        match self {
            Call::Placed(call) if call.state == State::Confirmed => {
                audit.shares(NodeId::Ims, call.dialog.held());
            }
            _ => audit.unfinished("a call is being set up or released".to_owned()),
        }
    }
}

impl Placed {
    fn contact(&self) -> String {
        format!("<sip:{}>;{};audio", self.dialog.ends.local, gm::MMTEL_TAG)
    }

    /// Takes the dialog (RFC 3261 12.1.2) and the first answer. The error says what is wrong with that.
    fn learn(&mut self, response: &Message) -> Result<(), &'static str> {
        if gm::tag(response, &TO).is_some() && self.state != State::Confirmed {
            let dialog = &mut self.dialog;
            dialog.remote = response.get(&TO).unwrap_or_default();
            dialog.target = gm::contact_uri(response).unwrap_or_else(|| dialog.target.clone());
            dialog.routes = items(response, &RECORD_ROUTE).into_iter().rev().collect();
        }
        if self.answer.is_none() && (response.has(&SDP) || status(response) >= 200) {
            self.answer = Some(Audio::read(response)?);
        }
        Ok(())
    }
}

impl Ue {
    fn placed(&mut self) -> Option<&mut Placed> {
        match &mut self.ims.call {
            Some(Call::Placed(call)) => Some(call),
            _ => None,
        }
    }

    pub(in crate::net::ue) fn dial(&mut self, ctx: &mut Context<Ue>) {
        if self.ims.has_call() {
            return ctx.note("Discarded", "", "The UE is in a call already.");
        }
        if !ctx.is_deployed(NodeId::Ims) || self.sip_ends().is_none() {
            return ctx.note("Call failed", CLAUSE, "The UE has no session with a P-CSCF.");
        }
        if !self
            .ims_session()
            .and_then(|session| session.path)
            .is_some_and(|path| self.has_ims_voice(path))
        {
            let why =
                "The network has not indicated IMS voice over PS, and there is no other domain.";
            return ctx.note("Call failed", "TS 23.501 5.16.3.2", why);
        }
        self.ims.call = Some(Call::Dialled);
    }

    pub(super) fn invite(&mut self, ctx: &mut Context<Ue>) {
        let registration = self.ims.registration.as_ref().filter(|own| own.is_registered());
        let (Some(registration), Some(ends)) = (registration, self.ims.ends) else {
            return self.drop_call(ctx, CLAUSE, "The UE is not registered in the IMS.");
        };
        let p_cscf = format!("<sip:{};lr>", ends.remote);
        let mut dialog = Dialog {
            ends,
            call_id: gm::token(ctx),
            local: format!("<{}>;tag={}", registration.identity, gm::token(ctx)),
            remote: format!("<{FAR_PARTY}>"),
            target: FAR_PARTY.to_owned(),
            routes: [p_cscf].into_iter().chain(registration.service_route.clone()).collect(),
            cseq: INVITE_CSEQ - 1,
        };
        let formats = (FIRST_PAYLOAD_TYPE..).map(|payload| payload.to_string()).zip(CODECS);
        let socket = SocketAddr::new(ends.local.ip(), MEDIA_PORT_NUMBER);
        let mut offer = Audio::new(socket, formats.collect());
        let is_ready = self.has_resources(socket, None);
        offer.local = Some(precondition(Segment::Local, Strength::Mandatory, is_ready));
        offer.remote = Some(precondition(Segment::Remote, Strength::Optional, false));
        let why = match is_ready {
            true => "Through an ePDG the UE reserves nothing, so its own precondition is met.",
            false => "There is no voice bearer yet, so the offer has an unmet precondition.",
        };
        ctx.because("RFC 3312 5", why);
        let invite = transaction::branched(ctx, ends, dialog.request(&INVITE));
        let mut call = Placed {
            state: State::Calling,
            dialog,
            invite,
            is_unwanted: false,
            offer,
            answer: None,
            rseq: None,
            is_prack_open: false,
        };
        let request = (call.invite.clone())
            .with(&CONTACT, &call.contact())
            .with(&SUPPORTED, &format!("{RELIABLE}, {PRECONDITION}"))
            .with(&ACCEPT, "application/sdp")
            .with(&P_PREFERRED_SERVICE, gm::MMTEL)
            .with(&ACCEPT_CONTACT, &format!("*;{}", gm::MMTEL_TAG))
            .and(call.offer.describe(1));
        call.invite = request.clone();
        self.ims.call = Some(Call::Placed(Box::new(call)));
        self.send_sip_request(ctx, ends, request);
    }

    /// Whether a dedicated bearer or QoS flow has a filter for the RTP that the UE is to send.
    fn has_resources(&self, own: SocketAddr, far: Option<SocketAddr>) -> bool {
        let Some(session) = self.ims_session() else { return false };
        let is_for_rtp = |direction, components| {
            let uplink = trace::Direction::Uplink;
            let filter = PacketFilter { direction, components };
            far.is_some_and(|far| filter.matches(&Packet::udp(own, far, uplink), uplink))
        };
        match session.path {
            Some(Path::Epdg) => true,
            Some(Path::Eutra) => (session.grant.bearers.iter().skip(1))
                .flat_map(|bearer| &bearer.filters)
                .any(|filter| is_for_rtp(filter.direction, filter.components)),
            _ => (session.grant.rules.iter().filter(|rule| !rule.is_default))
                .flat_map(|rule| &rule.filters)
                .any(|filter| is_for_rtp(filter.direction, filter.components)),
        }
    }

    pub(super) fn can_confirm(&self, call: &Call) -> bool {
        let Call::Placed(call) = call else { return false };
        let far = call.answer.as_ref().filter(|answer| answer.remote.is_some());
        call.state == State::Proceeding
            && call.offer.is_waiting()
            && !call.is_prack_open
            && far.is_some_and(|far| self.has_resources(call.offer.socket, Some(far.socket)))
    }

    pub(super) fn confirm_resources(&mut self, ctx: &mut Context<Ue>) {
        let Some(call) = self.placed() else { return };
        let Some(answer) = &call.answer else { return };
        call.offer.formats = answer.formats.clone();
        call.offer.local = Some(precondition(Segment::Local, Strength::Mandatory, true));
        call.offer.remote =
            answer.local.map(|far| precondition(Segment::Remote, far.strength, far.is_met()));
        ctx.because("RFC 3312 7", "The voice bearer is up, so the UE's precondition is met.");
        let update = (call.dialog.request(&UPDATE))
            .with(&CONTACT, &call.contact())
            .with(&REQUIRE, PRECONDITION)
            .and(call.offer.describe(2));
        let ends = call.dialog.ends;
        self.send_sip_request(ctx, ends, update);
    }

    pub(super) fn take_call_response(
        &mut self,
        ctx: &mut Context<Ue>,
        request: &Message,
        response: Option<&Message>,
    ) {
        let Some(call) = self.placed().filter(|call| call.dialog.is_call_of(request)) else {
            let text = format!("The {} {}, but its call is over.", request.name(), fate(response));
            return ctx.note("Discarded", "RFC 3261 12", text);
        };
        let outcome = format!("The {} {}.", request.name(), fate(response));
        match response.filter(|response| status(response) < 300) {
            _ if request.is(&BYE) => self.forget_call(ctx),
            Some(response) if request.is(&INVITE) => self.take_progress(ctx, response),
            Some(_) => call.is_prack_open &= !request.is(&PRACK),
            None if request.is(&INVITE) && call.state == State::Cancelling => self.forget_call(ctx),
            None if request.is(&INVITE) => self.drop_call(ctx, "RFC 3261 13.2.2", &outcome),
            None if request.is(&CANCEL) => self.drop_call(ctx, "RFC 3261 9.1", &outcome),
            None => self.give_up_call(ctx, "RFC 3261 12.2.1.2", &outcome),
        }
    }

    /// A provisional response to the INVITE, or a 2xx.
    fn take_progress(&mut self, ctx: &mut Context<Ue>, response: &Message) {
        let Some(call) = self.placed() else { return };
        let is_own = call.dialog.is_call_of(response)
            && gm::tag(response, &FROM) == gm::tag(&call.invite, &FROM);
        if !is_own && status(response) != status_code::TRYING {
            let why =
                format!("The Call-ID and From tag of this {} are no dialog's.", response.name());
            return ctx.note("Discarded", "RFC 3261 12", why);
        }
        let is_reliable =
            (101..200).contains(&status(response)) && lists(response, &REQUIRE, RELIABLE);
        // RFC 3262 4: each is acknowledged once and in order, and no other is processed.
        let is_next = |rseq: &u64| call.rseq.is_none_or(|last| *rseq == last + 1);
        let rseq = response.get(&RSEQ).filter(|rseq| is_reliable && is_next(rseq));
        if is_reliable && rseq.is_none() {
            let why = format!("This {} does not have the next RSeq.", response.name());
            return ctx.note("Discarded", "RFC 3262 4", why);
        }
        let (ends, before) = (call.dialog.ends, call.state);
        let flaw = call.learn(response).err();
        let is_unwanted = call.is_unwanted || before == State::Cancelling;
        if status(response) >= 200 {
            let ack = transaction::branched(ctx, ends, call.dialog.numbered(&ACK, INVITE_CSEQ));
            if before != State::Closing {
                call.state = State::Confirmed;
            }
            ctx.stop(&SET_UP, 0);
            ctx.stop(&CANCELLATION, 0);
            self.transmit(ctx, ends, &ack);
        } else if before == State::Calling {
            call.state = State::Proceeding;
            ctx.start(&SET_UP, 0, |ue, ctx| {
                let is_waiting = ue.placed().is_some_and(|call| call.offer.is_waiting());
                let why = if is_waiting { "No voice bearer has come." } else { "Nobody answers." };
                ue.give_up_call(ctx, SET_UP.clause, why);
            });
        }
        if let Some(rseq) = rseq {
            self.acknowledge(ctx, response, rseq);
        }
        if let Some(flaw) = flaw {
            self.give_up_call(ctx, "RFC 3264 7", &format!("The answer is of no use: {flaw}."));
        } else if is_unwanted {
            self.release_call(ctx);
        }
    }

    /// RFC 3262 7.2: RAck repeats the response's RSeq and CSeq.
    fn acknowledge(&mut self, ctx: &mut Context<Ue>, response: &Message, rseq: u64) {
        let Some(call) = self.placed() else { return };
        (call.rseq, call.is_prack_open) = (Some(rseq), true);
        let rack = (RACK.build().with(&RACK_RESPONSE, rseq))
            .maybe(&RACK_CSEQ, response.get(&CSEQ))
            .with(&RACK_METHOD, INVITE.def.name);
        let (ends, prack) = (call.dialog.ends, call.dialog.request(&PRACK).and(rack));
        self.send_sip_request(ctx, ends, prack);
    }

    pub(in crate::net::ue) fn hang_up(&mut self, ctx: &mut Context<Ue>) {
        if !self.ims.has_call() {
            return ctx.note("Discarded", "", "The UE has no call to hang up.");
        }
        self.release_call(ctx);
    }

    fn give_up_call(&mut self, ctx: &mut Context<Ue>, clause: &'static str, why: &str) {
        ctx.note("Call failed", clause, why);
        self.release_call(ctx);
    }

    /// A BYE ends a call that is answered, and a CANCEL one that is not (RFC 3261 15, 9.1).
    fn release_call(&mut self, ctx: &mut Context<Ue>) {
        let Some(call) = self.placed() else { return self.forget_call(ctx) };
        let ends = call.dialog.ends;
        match call.state {
            State::Calling => call.is_unwanted = true,
            State::Proceeding => {
                call.state = State::Cancelling;
                let cancel = transaction::following(&call.invite, &CANCEL);
                ctx.stop(&SET_UP, 0);
                ctx.start(&CANCELLATION, 0, Ue::forget_call);
                transaction::ask(self, ctx, ends, cancel);
            }
            State::Confirmed => {
                call.state = State::Closing;
                let bye = call.dialog.request(&BYE);
                self.send_sip_request(ctx, ends, bye);
            }
            State::Cancelling | State::Closing => {}
        }
    }

    pub(super) fn take_bye(&mut self, ctx: &mut Context<Ue>, ends: Ends, bye: &Message) {
        if !self.placed().is_some_and(|call| call.dialog.holds(bye)) {
            let why = ("RFC 3261 15.1.2", "No dialog has this Call-ID and these tags.");
            return transaction::refuse(self, ctx, (ends, bye), status_code::DOES_NOT_EXIST, why);
        }
        transaction::answer(self, ctx, ends, response(bye, status_code::OK));
        self.forget_call(ctx);
    }

    /// Ends the call, if there is one, without a word to the network.
    pub(super) fn drop_call(&mut self, ctx: &mut Context<Ue>, clause: &'static str, why: &str) {
        if self.ims.has_call() {
            ctx.note("Call failed", clause, why);
            self.forget_call(ctx);
        }
    }

    fn forget_call(&mut self, ctx: &mut Context<Ue>) {
        ctx.stop(&SET_UP, 0);
        ctx.stop(&CANCELLATION, 0);
        self.ims.call = None;
    }
}
