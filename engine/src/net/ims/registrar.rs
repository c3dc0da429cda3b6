//! Registration with IMS AKA (TS 24.229 5.4.1.2, RFC 3261 10.3, RFC 3310).

use std::net::SocketAddr;

use handover_wire::Message;
use handover_wire::sip::*;

use super::Ims;
use super::gm::{self, Ends, digest};
use crate::crypto::aka::Vector;
use crate::net::plan::{CREDENTIALS, IMS_DOMAIN, MSISDN};
use crate::sim::{Context, Timer};
use crate::trace::Table;

const CLAUSE: &str = "TS 24.229 5.4.1.2";
/// The operator's limits.
const SHORTEST_S: u64 = 60;
const LONGEST_S: u64 = 600_000;
/// The separation bit is for EPS and 5GS only.
const AMF: [u8; 2] = [0, 0];
/// SEQ counts up above five bits of IND (TS 33.102 Annex C).
const SQN_STEP: u64 = 1 << 5;

static EXPIRY: Timer =
    Timer::new("Registration timer", LONGEST_S * 1000, "RFC 3261 10.3").background();

#[derive(Default)]
pub(super) struct Registrar {
    sqn: u64,
    /// The latest challenge, and the highest nonce count that has answered it.
    challenge: Option<(Vector, u64)>,
    binding: Option<Binding>,
}

struct Binding {
    contact: String,
    source: SocketAddr,
    access: String,
    expiry_s: u64,
    /// Of the REGISTER that made it.
    call_id: Option<String>,
    cseq: Option<u64>,
}

/// The identity under which the subscriber makes calls.
pub(super) fn public_identity() -> String {
    format!("sip:+{MSISDN}@{IMS_DOMAIN}")
}

impl Registrar {
    pub fn knows(&self, source: SocketAddr) -> bool {
        self.binding.as_ref().is_some_and(|binding| binding.source == source)
    }

    /// The response to a REGISTER.
    pub fn register(&mut self, ctx: &mut Context<Ims>, ends: Ends, request: &Message) -> Message {
        let forbid = |ctx: &mut Context<Ims>, why: String| {
            ctx.because(CLAUSE, why);
            response(request, status_code::FORBIDDEN)
        };
        let (private, to) = (gm::private_identity(), request.get(&TO).unwrap_or_default());
        let authorization = request.get(&AUTHORIZATION).unwrap_or_default();
        let given = |name| auth_parameter(&authorization, name).unwrap_or_default();
        let domain = request.get(&REQUEST_URI).unwrap_or_default();
        if !domain.eq_ignore_ascii_case(&format!("sip:{IMS_DOMAIN}")) {
            ctx.because("RFC 3261 10.3", format!("\"{domain}\" is not this registrar's domain."));
            return response(request, status_code::NOT_FOUND);
        }
        if ![format!("sip:{private}"), public_identity()].iter().any(|own| own == uri_of(&to)) {
            return forbid(ctx, format!("No subscriber has the identity \"{}\".", uri_of(&to)));
        }
        if request.has(&AUTHORIZATION) && given("username") != private {
            return forbid(ctx, format!("\"{}\" is not its private identity.", given("username")));
        }
        if !given("nonce").is_empty() && given("response").is_empty() {
            self.challenge = None;
            return forbid(
                ctx,
                "The response is empty: the UE does not trust the challenge.".to_owned(),
            );
        }
        let answered = self.challenge.filter(|(vector, _)| given("nonce") == nonce(vector));
        let Some((vector, last_count)) = answered else {
            return self.challenge(ctx, request, "The request answers no challenge that is open.");
        };
        if let Some(auts) = digest::octets(&authorization, "auts") {
            let Some(sqn) = CREDENTIALS.resynchronise(&vector.rand, &auts) else {
                return forbid(ctx, "AUTS does not verify.".to_owned());
            };
            self.sqn = sqn;
            return self.challenge(ctx, request, "AUTS gives the UE's SQN to go on from.");
        }
        if given("response") != digest::response(&authorization, "REGISTER", &vector.res) {
            self.challenge = None;
            return forbid(ctx, "The response is not the digest that XRES gives.".to_owned());
        }
        let count = u64::from_str_radix(given("nc"), 16).unwrap_or(1);
        if count <= last_count {
            return self.challenge(ctx, request, "The nonce count has been used before.");
        }
        self.challenge = Some((vector, count));
        self.bind(ctx, ends, request)
    }

    fn challenge(&mut self, ctx: &mut Context<Ims>, request: &Message, why: &str) -> Message {
        let vector = CREDENTIALS.vector(&ctx.random(), self.sqn + SQN_STEP, AMF);
        (self.sqn, self.challenge) = (vector.sqn, Some((vector, 0)));
        ctx.because(CLAUSE, format!("{why} The nonce of a new one holds RAND and AUTN."));
        let (nonce, algorithm) = (nonce(&vector), digest::ALGORITHM);
        let challenge = format!(
            "Digest realm=\"{IMS_DOMAIN}\", nonce=\"{nonce}\", algorithm={algorithm}, qop=\"auth\""
        );
        response(request, status_code::UNAUTHORIZED).with(&WWW_AUTHENTICATE, &challenge)
    }

    fn bind(&mut self, ctx: &mut Context<Ims>, ends: Ends, request: &Message) -> Message {
        let expiry_s = gm::expiry_s(request).unwrap_or(LONGEST_S).min(LONGEST_S);
        let (call_id, cseq) = (request.get(&CALL_ID), request.get(&CSEQ));
        let is_old =
            self.binding.as_ref().is_some_and(|own| own.call_id == call_id && own.cseq >= cseq);
        match (gm::contact_uri(request), expiry_s) {
            (None, _) => ctx.because("RFC 3261 10.2.3", "Without a Contact, nothing changes."),
            _ if is_old => {
                ctx.because("RFC 3261 10.3", "The CSeq is no higher than the binding's.");
                return response(request, status_code::SERVER_INTERNAL_ERROR);
            }
            (_, 0) => {
                ctx.because("RFC 3261 10.3", "An expiry of 0 removes the binding.");
                ctx.stop(&EXPIRY, 0);
                self.binding = None;
            }
            (_, ..SHORTEST_S) => {
                ctx.because("RFC 3261 10.3", format!("{expiry_s} s is too short a registration."));
                let refusal = response(request, status_code::INTERVAL_TOO_BRIEF);
                return refusal.with(&MIN_EXPIRES, SHORTEST_S);
            }
            (Some(contact), _) => {
                ctx.because(CLAUSE, format!("The digest is right, so {contact} is registered."));
                ctx.start_for(&EXPIRY, 0, expiry_s * 1000, |ims, _| ims.registrar.binding = None);
                let access = request.get(&P_ACCESS_NETWORK_INFO).unwrap_or_default();
                self.binding =
                    Some(Binding { contact, source: ends.remote, access, expiry_s, call_id, cseq });
            }
        }
        let accept = response(request, status_code::OK);
        let Some(Binding { contact, expiry_s, .. }) = &self.binding else { return accept };
        accept
            .with(&CONTACT, &format!("<{contact}>;expires={expiry_s}"))
            .with(&PATH, &format!("<sip:{};lr>", ends.local))
            .with(&SERVICE_ROUTE, &format!("<sip:orig@scscf.{IMS_DOMAIN};lr>"))
            .with(&P_ASSOCIATED_URI, &format!("<{}>, <tel:+{MSISDN}>", public_identity()))
    }

    pub fn table(&self) -> Option<Table> {
        let Binding { contact, access, expiry_s, .. } = self.binding.as_ref()?;
        let row = [public_identity(), contact.clone(), access.clone(), format!("{expiry_s} s")];
        Some(Table::new("Registrations", &["Identity", "Contact", "Access", "Expiry"], [row]))
    }
}

fn nonce(vector: &Vector) -> String {
    digest::to_base64(&[vector.rand, vector.autn].concat())
}
