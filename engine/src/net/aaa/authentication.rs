//! The server's side of EAP-AKA (RFC 4187, TS 33.402 8.2.2).

use handover_wire::diameter::*;
use handover_wire::{Message, eap};

use super::{Aaa, Session, State};
use crate::crypto::eap_aka::Keys;
use crate::net::diameter::{self, Origin};
use crate::net::ike::eap_aka;
use crate::sim::{Context, Incoming, NodeId, Timer};

pub(super) const CLAUSE: &str = "TS 29.273 7.1.2.1.2";
pub(super) const UNABLE_TO_COMPLY: Outcome = Outcome::Base(result_code::UNABLE_TO_COMPLY);

/// Modelling choice: it outlasts the UE's IKE retransmissions.
pub(super) static EAP_TIMER: Timer = Timer::new("EAP timer", 30_000, "RFC 3748 4.3");

#[derive(Clone)]
pub(super) struct Challenge {
    rand: Vec<u8>,
    xres: Vec<u8>,
    keys: Keys,
    /// Modelling choice: the sequence number is put right only once.
    is_resynchronised: bool,
}

/// The IMSI in a root NAI for EAP-AKA, which starts with "0" (TS 23.003 19.3.2).
pub(super) fn imsi_in(nai: &str) -> Option<String> {
    let (user, _realm) = nai.split_once('@')?;
    let imsi = user.strip_prefix('0')?;
    let is_imsi =
        (6..=15).contains(&imsi.len()) && imsi.bytes().all(|octet| octet.is_ascii_digit());
    is_imsi.then(|| imsi.to_owned())
}

impl Aaa {
    pub(super) fn take_eap(&mut self, ctx: &mut Context<Self>, der: Incoming) {
        let bytes = der.message.get(&EAP_PAYLOAD).unwrap_or_default();
        let packet = eap::EAP.decode(&bytes);
        let Some(session) = self.session(&der.message) else {
            return self.begin(ctx, der, &packet);
        };
        ctx.stop(&EAP_TIMER, session.number);
        let gives_up =
            packet.is(&eap::AKA_AUTHENTICATION_REJECT) || packet.is(&eap::AKA_CLIENT_ERROR);
        let challenge = match &session.state {
            State::Challenged(challenge) if !gives_up => challenge.clone(),
            _ => {
                ctx.because(
                    "RFC 4187 6.3.3",
                    format!("After {}, EAP-AKA ends in failure.", packet.name()),
                );
                let rejected = Outcome::Base(result_code::AUTHENTICATION_REJECTED);
                return self.fail(
                    ctx,
                    &der,
                    rejected,
                    Some(server_assignment_type::AUTHENTICATION_FAILURE),
                );
            }
        };
        let problem = match packet.get(&eap::AT_AUTS) {
            _ if packet.get(&eap::IDENTIFIER) != Some(session.eap_identifier) => {
                "has another identifier than the request"
            }
            _ if packet.defect().is_some() => "cannot be read",
            Some(auts) if !challenge.is_resynchronised => {
                ctx.because(
                    "RFC 4187 9.6",
                    "The USIM finds the sequence number stale, so the HSS is given its AUTS.",
                );
                return self.fetch_vector(ctx, der, Some([challenge.rand, auts].concat()));
            }
            _ if !packet.is(&eap::AKA_CHALLENGE_RESPONSE) => "does not answer the challenge",
            _ if !eap_aka::has_valid_mac(&bytes, &challenge.keys) => "has a wrong AT_MAC",
            _ if packet.get(&eap::AT_RES) != Some(challenge.xres) => {
                "has an AT_RES that is not XRES"
            }
            _ => {
                ctx.because(
                    "RFC 4187 9.4",
                    "AT_MAC is right and AT_RES equals XRES, so the UE is authenticated.",
                );
                return self.authorize(ctx, der, challenge.keys.msk);
            }
        };
        ctx.because("RFC 4187 6.3.2", format!("The UE's {} {problem}.", packet.name()));
        session.state = State::Notified;
        let notification = eap::AKA_NOTIFICATION_REQUEST
            .build()
            .with(&eap::AT_NOTIFICATION, eap::notification::GENERAL_FAILURE);
        let notification = ctx.encode(&session.next_request(notification));
        session.ask_ue(ctx, &der, &notification);
    }

    /// Modelling choice: an identity that is no root NAI is not asked for again, but is unknown.
    fn begin(&mut self, ctx: &mut Context<Self>, der: Incoming, packet: &Message) {
        let Some(nai) = packet.get(&eap::IDENTITY).filter(|_| packet.is(&eap::IDENTITY_RESPONSE))
        else {
            let why = format!("No session has this Session-Id, and {} starts none.", packet.name());
            return diameter::refuse(
                ctx,
                &der,
                Outcome::Base(result_code::UNKNOWN_SESSION_ID),
                "RFC 6733 7.1.5",
                why,
            );
        };
        let Some(imsi) = imsi_in(&nai) else {
            let unknown = Outcome::ThreeGpp(experimental_result::USER_UNKNOWN);
            return diameter::refuse(
                ctx,
                &der,
                unknown,
                CLAUSE,
                format!("\"{nai}\" is no root NAI for EAP-AKA."),
            );
        };
        self.sessions.push(Session {
            number: ctx.allocate(),
            id: der.message.get(&SESSION_ID).unwrap_or_default(),
            nai,
            imsi,
            apn: der.message.get(&SERVICE_SELECTION),
            hss: None,
            eap_identifier: packet.get(&eap::IDENTIFIER).unwrap_or(0),
            state: State::AskingHss,
        });
        self.fetch_vector(ctx, der, None);
    }

    /// TS 29.273 8.1.2.1.
    fn fetch_vector(
        &mut self,
        ctx: &mut Context<Self>,
        der: Incoming,
        rand_and_auts: Option<Vec<u8>>,
    ) {
        let Some(session) = self.session(&der.message) else { return };
        session.state = State::AskingHss;
        let wanted = (SIP_AUTH_DATA_ITEM.build().with(&SIP_AUTHENTICATION_SCHEME, "EAP-AKA"))
            .maybe(&SIP_AUTHORIZATION, rand_and_auts.as_deref());
        let request = session
            .to_hss(ctx, &MULTIMEDIA_AUTH_REQUEST)
            .with(&RAT_TYPE, der.message.get(&RAT_TYPE).unwrap_or(rat_type::VIRTUAL))
            .maybe(
                &VISITED_NETWORK_IDENTIFIER,
                der.message.get(&VISITED_NETWORK_IDENTIFIER).as_deref(),
            )
            .and(wanted);
        ctx.request(NodeId::Udm, request, move |aaa, ctx, answer| {
            let Some(answer) = aaa.accepted(ctx, &der, answer) else { return };
            if aaa.challenge(ctx, &der, &answer, rand_and_auts.is_some()).is_none() {
                ctx.because(CLAUSE, "The HSS has given no whole vector.");
                aaa.fail(
                    ctx,
                    &der,
                    UNABLE_TO_COMPLY,
                    Some(server_assignment_type::AUTHENTICATION_FAILURE),
                );
            }
        });
    }

    fn challenge(
        &mut self,
        ctx: &mut Context<Self>,
        der: &Incoming,
        answer: &Message,
        is_resynchronised: bool,
    ) -> Option<()> {
        let session = self.session(&der.message)?;
        let vector = answer.find(&SIP_AUTH_DATA_ITEM)?;
        let rand_and_autn = vector.get(&SIP_AUTHENTICATE).filter(|octets| octets.len() == 32)?;
        let (rand, autn) = rand_and_autn.split_at_checked(16)?;
        let key = |avp| -> Option<[u8; 16]> { Vec::try_into(vector.get(avp)?).ok() };
        let keys = Keys::derive(
            session.nai.as_bytes(),
            &key(&CONFIDENTIALITY_KEY)?,
            &key(&INTEGRITY_KEY)?,
        );
        let xres = vector.get(&SIP_AUTHORIZATION)?;
        session.state =
            State::Challenged(Challenge { rand: rand.to_vec(), xres, keys, is_resynchronised });
        let packet =
            eap::AKA_CHALLENGE_REQUEST.build().with(&eap::AT_RAND, rand).with(&eap::AT_AUTN, autn);
        let packet = eap_aka::seal(ctx, &session.next_request(packet), keys);
        session.ask_ue(ctx, der, &packet);
        Some(())
    }

    /// The HSS's answer, if it is a success. Otherwise the ePDG has been answered.
    pub(super) fn accepted(
        &mut self,
        ctx: &mut Context<Self>,
        der: &Incoming,
        answer: Option<Message>,
    ) -> Option<Message> {
        use experimental_result::*;
        let result = diameter::result(answer.as_ref());
        let server = answer.as_ref().and_then(|answer| answer.get(&AAA_SERVER_NAME));
        if let Some(server) =
            server.filter(|_| result == Some(Outcome::ThreeGpp(IDENTITY_ALREADY_REGISTERED)))
        {
            ctx.because(CLAUSE, format!("The HSS says that {server} serves the user."));
            let redirect = Outcome::Base(result_code::REDIRECT_INDICATION);
            let answer = diameter::answer(NodeId::Aaa, &der.message, redirect);
            ctx.respond(der.request, answer.with(&REDIRECT_HOST, &format!("aaa://{server}")));
            self.end(ctx, &der.message, None);
            return None;
        }
        let outcome = match result {
            Some(Outcome::SUCCESS) => {
                if let Some(session) = self.session(&der.message) {
                    session.hss = answer.as_ref().map(Origin::of);
                }
                return answer;
            }
            Some(
                passed_on @ Outcome::ThreeGpp(
                    USER_UNKNOWN
                    | USER_NO_NON_3GPP_SUBSCRIPTION
                    | ROAMING_NOT_ALLOWED
                    | RAT_TYPE_NOT_ALLOWED,
                ),
            ) => passed_on,
            _ => UNABLE_TO_COMPLY,
        };
        ctx.because(CLAUSE, format!("The HSS gives {}.", diameter::result_text(result)));
        self.fail(ctx, der, outcome, None);
        None
    }

    /// Ends the session with EAP-Failure. See [`Aaa::end`] for `assignment`.
    pub(super) fn fail(
        &mut self,
        ctx: &mut Context<Self>,
        der: &Incoming,
        outcome: Outcome,
        assignment: Option<u64>,
    ) {
        let identifier = self.session(&der.message).map(|session| session.eap_identifier);
        let failure = ctx.encode(&eap::FAILURE.build().maybe(&eap::IDENTIFIER, identifier));
        let answer = diameter::answer(NodeId::Aaa, &der.message, outcome);
        ctx.respond(der.request, answer.with(&EAP_PAYLOAD, &failure));
        self.end(ctx, &der.message, assignment);
    }
}

impl Session {
    fn next_request(&mut self, packet: Message) -> Message {
        self.eap_identifier = (self.eap_identifier + 1) % 256;
        packet.with(&eap::IDENTIFIER, self.eap_identifier)
    }

    fn ask_ue(&self, ctx: &mut Context<Aaa>, der: &Incoming, packet: &[u8]) {
        let more = Outcome::Base(result_code::MULTI_ROUND_AUTH);
        let answer = diameter::answer(NodeId::Aaa, &der.message, more);
        ctx.respond(der.request, answer.with(&EAP_PAYLOAD, packet));
        let request = der.message.clone();
        ctx.start(&EAP_TIMER, self.number, move |aaa, ctx| {
            ctx.note("Session abandoned", EAP_TIMER.clause, "The EAP request has had no response.");
            aaa.end(ctx, &request, Some(server_assignment_type::AUTHENTICATION_TIMEOUT));
        });
    }
}
