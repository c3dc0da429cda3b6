//! Registration and re-registration with IMS AKA (TS 24.229 5.1.1, RFC 3310).

use handover_wire::Message;
use handover_wire::sip::*;

use super::{Ue, fate};
use crate::crypto::aka::Refusal;
use crate::net::ims::gm::transaction::status;
use crate::net::ims::gm::{self, Dialog, digest};
use crate::net::plan::IMS_DOMAIN;
use crate::sim::{Access, Context, Timer};
use crate::trace::Table;

const CLAUSE: &str = "TS 24.229 5.1.1";
/// What TS 24.229 has every UE ask for.
const EXPIRY_S: u64 = 600_000;
/// The UE answers this many challenges, or 423s, in a row.
const MAX_RETRIES: u8 = 3;

static REFRESH: Timer = Timer::new("Re-registration timer", 0, CLAUSE).background();

#[derive(Clone, Copy, PartialEq)]
enum State {
    Registering,
    Registered,
    Failed,
}

pub(super) struct Registration {
    state: State,
    /// It is no dialog, but its requests share a Call-ID and count up alike (RFC 3261 10.2).
    requests: Dialog,
    /// The access that the last REGISTER went over.
    access: Option<Access>,
    expiry_s: u64,
    retries: u8,
    challenge: Option<Challenge>,
    /// From the 200 OK: the identity to call with, and the way to the S-CSCF.
    pub identity: String,
    pub service_route: Vec<String>,
}

struct Challenge {
    realm: String,
    nonce: String,
    has_qop: bool,
    /// RES, or why the ISIM gives none.
    outcome: Result<[u8; 8], Refusal>,
    count: u32,
}

impl Registration {
    pub fn is_under_way(&self) -> bool {
        self.state == State::Registering
    }

    pub fn is_registered(&self) -> bool {
        self.state == State::Registered
    }

    pub fn table(&self) -> Table {
        let state = match self.state {
            State::Registering => "registering",
            State::Registered => "registered",
            State::Failed => "not registered",
        };
        Table::facts(
            "IMS registration",
            [
                ("State", state.to_owned()),
                ("Public identity", self.identity.clone()),
                ("Contact", self.requests.ends.local.to_string()),
                ("P-CSCF", self.requests.ends.remote.to_string()),
                ("Over", Table::cell(self.access.map(Access::name))),
            ],
        )
    }

    fn authorization(&mut self, cnonce: &str) -> String {
        let own =
            format!("Digest username=\"{}\", uri=\"sip:{IMS_DOMAIN}\"", gm::private_identity());
        let Some(Challenge { realm, nonce, has_qop, outcome, count }) = &mut self.challenge else {
            return format!("{own}, realm=\"{IMS_DOMAIN}\", nonce=\"\", response=\"\"");
        };
        *count += 1;
        let algorithm = digest::ALGORITHM;
        let mut value =
            format!("{own}, realm=\"{realm}\", nonce=\"{nonce}\", algorithm={algorithm}");
        if *has_qop {
            value += &format!(", qop=auth, nc={count:08x}, cnonce=\"{cnonce}\"");
        }
        let response = match outcome {
            Ok(res) => digest::response(&value, "REGISTER", res),
            Err(Refusal::MacFailure) => String::new(),
            Err(Refusal::SynchFailure { auts }) => {
                value += &format!(", auts=\"{}\"", digest::to_base64(auts));
                digest::response(&value, "REGISTER", &[])
            }
        };
        format!("{value}, response=\"{response}\"")
    }
}

impl Ue {
    pub(super) fn register_in_ims(&mut self, ctx: &mut Context<Ue>) {
        let Some(ends) = self.ims.ends else { return };
        // Without a public identity of its own, it uses the one derived from the IMSI (TS 23.003 13.4B).
        let identity = format!("sip:{}", gm::private_identity());
        let requests = Dialog {
            ends,
            call_id: gm::token(ctx),
            local: format!("<{identity}>;tag={}", gm::token(ctx)),
            remote: format!("<{identity}>"),
            target: format!("sip:{IMS_DOMAIN}"),
            routes: Vec::new(),
            cseq: 0,
        };
        self.ims.registration = Some(Registration {
            state: State::Registering,
            requests,
            access: None,
            expiry_s: EXPIRY_S,
            retries: 0,
            challenge: None,
            identity,
            service_route: Vec::new(),
        });
        let why = format!("The IMS session is up, and names the P-CSCF {}.", ends.remote.ip());
        ctx.because(CLAUSE, why);
        self.send_register(ctx);
    }

    fn ims_access(&self) -> Option<Access> {
        Some(self.ims_session()?.path?.access())
    }

    pub(super) fn has_moved(&self, registration: &Registration) -> bool {
        self.config.ims_reregistration
            && registration.is_registered()
            && registration.access != self.ims_access()
    }

    pub(super) fn reregister(&mut self, ctx: &mut Context<Ue>) {
        let access = Table::cell(self.ims_access().map(Access::name));
        ctx.because(
            CLAUSE,
            format!("This UE registers again after a change of access, here to {access}."),
        );
        self.send_register(ctx);
    }

    pub(super) fn forget_registration(&mut self, ctx: &mut Context<Ue>) {
        ctx.stop(&REFRESH, 0);
        self.ims.registration = None;
    }

    fn send_register(&mut self, ctx: &mut Context<Ue>) {
        let access = self.ims_access();
        let Some(registration) = &mut self.ims.registration else { return };
        ctx.stop(&REFRESH, 0);
        (registration.state, registration.access) = (State::Registering, access);
        let ends = registration.requests.ends;
        let request = registration
            .requests
            .request(&REGISTER)
            .with(&CONTACT, &format!("<sip:{}>;{};audio", ends.local, gm::MMTEL_TAG))
            .with(&EXPIRES, registration.expiry_s)
            .with(&AUTHORIZATION, &registration.authorization(&gm::token(ctx)))
            .with(&SUPPORTED, "path");
        self.send_sip_request(ctx, ends, request);
    }

    pub(super) fn take_registration(&mut self, ctx: &mut Context<Ue>, response: Option<&Message>) {
        let challenge = response.and_then(|response| self.take_challenge(ctx, response));
        let Some(registration) = &mut self.ims.registration else { return };
        let code = response.map_or(status_code::REQUEST_TIMEOUT, status);
        let granted_s = response.and_then(gm::expiry_s).filter(|seconds| *seconds > 0);
        let shortest_s = response.and_then(|response| response.get(&MIN_EXPIRES));
        let may_retry = registration.retries < MAX_RETRIES;
        match (code, response, granted_s, shortest_s) {
            (200..300, Some(accept), Some(seconds), _) => {
                (registration.state, registration.retries) = (State::Registered, 0);
                registration.service_route = items(accept, &SERVICE_ROUTE);
                if let Some(default) = items(accept, &P_ASSOCIATED_URI).first() {
                    registration.identity = uri_of(default).to_owned();
                }
                let refresh_ms =
                    if seconds > 1200 { (seconds - 600) * 1000 } else { seconds * 500 };
                return ctx.start_for(&REFRESH, 0, refresh_ms, Ue::send_register);
            }
            (status_code::UNAUTHORIZED, ..) if may_retry && challenge.is_some() => {
                registration.challenge = challenge;
            }
            (status_code::INTERVAL_TOO_BRIEF, _, _, Some(seconds)) if may_retry => {
                ctx.because(
                    "RFC 3261 10.2.8",
                    format!("The registrar wants at least {seconds} s."),
                );
                registration.expiry_s = seconds;
            }
            _ => {
                registration.state = State::Failed;
                let text =
                    format!("The REGISTER {}, and the UE is not registered.", fate(response));
                return ctx.note("Registration failed", CLAUSE, text);
            }
        }
        registration.retries += 1;
        self.send_register(ctx);
    }

    /// `None` unless the response has an AKA challenge that can be read.
    fn take_challenge(&mut self, ctx: &mut Context<Ue>, response: &Message) -> Option<Challenge> {
        let header = response.get(&WWW_AUTHENTICATE)?;
        let given = |name| auth_parameter(&header, name).map(str::to_owned);
        given("algorithm").filter(|name| name.eq_ignore_ascii_case(digest::ALGORITHM))?;
        let nonce: [u8; 32] = digest::octets(&header, "nonce")?;
        let outcome = self.ims.isim.authenticate(nonce.first_chunk()?, nonce.last_chunk()?);
        let why = match outcome {
            Ok(_) => "AUTN proves the network, so RES is the digest's password.",
            Err(Refusal::MacFailure) => "The MAC in AUTN is wrong, so the response is left empty.",
            Err(Refusal::SynchFailure { .. }) => "The SQN in AUTN is old, so the UE sends AUTS.",
        };
        ctx.because("RFC 3310 3", why);
        Some(Challenge {
            realm: given("realm")?,
            nonce: given("nonce")?,
            has_qop: given("qop").is_some(),
            outcome: outcome.map(|vector| vector.res),
            count: 0,
        })
    }
}
