//! The UE's requests for PDN connectivity and disconnection (TS 24.301 6.5.1, 6.5.2).

use handover_wire::naseps::*;
use handover_wire::{Field, Message};

use super::receive::esm_status;
use super::{EmmState, Eps};
use crate::net::ue::{Path, Session, Ue, cause_text};
use crate::sim::{Audit, Context, PdnType, Timer};
use crate::trace::Table;

static T3482: Timer = Timer::new("T3482", 8000, "TS 24.301 10.3");
static T3492: Timer = Timer::new("T3492", 6000, "TS 24.301 10.3");
const MOST_EXPIRIES: u8 = 5;
const LAST_PTI: u64 = 254;

#[derive(Default)]
pub(super) struct Transactions {
    open: Vec<Transaction>,
    last_pti: u64,
    /// The PTI and EBI of the default bearer accepted last, by which a retransmission is known.
    pub accepted: Option<(u64, u64)>,
}

#[derive(Clone, Copy)]
pub(super) struct Transaction {
    pti: u64,
    pub session: u64,
    pub purpose: Purpose,
    is_sent: bool,
    expiries: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Connect,
    Disconnect,
}

impl Transaction {
    fn timer(&self) -> &'static Timer {
        if self.purpose == Purpose::Connect { &T3482 } else { &T3492 }
    }

    fn name(&self) -> &'static str {
        if self.purpose == Purpose::Connect { "PDN connectivity" } else { "PDN disconnect" }
    }
}

impl Transactions {
    fn begin(&mut self, session: u64, purpose: Purpose) {
        self.last_pti = self.last_pti % LAST_PTI + 1;
        self.open.push(Transaction {
            pti: self.last_pti,
            session,
            purpose,
            is_sent: false,
            expiries: 0,
        });
    }

    pub fn has_unsent(&self) -> bool {
        self.open.iter().any(|open| !open.is_sent)
    }

    /// The one that a message's PTI names.
    pub fn named_by(&self, message: &Message) -> Option<Transaction> {
        self.open.iter().copied().find(|open| open.is_sent && Some(open.pti) == message.get(&PTI))
    }

    /// Whether a reject is to be acted on (TS 24.301 7.3.1 and 7.3.2, a and b).
    pub fn expects(&self, reject: &Message) -> bool {
        let purpose = if reject.is(&PDN_CONNECTIVITY_REJECT) {
            Purpose::Connect
        } else {
            Purpose::Disconnect
        };
        reject.get(&EPS_BEARER_IDENTITY) == Some(0)
            && self.named_by(reject).is_some_and(|open| open.purpose == purpose)
    }

    pub fn close_for(&mut self, ctx: &mut Context<Ue>, session: u64) {
        for closed in self.open.extract_if(.., |open| open.session == session) {
            ctx.stop(closed.timer(), closed.pti);
        }
    }

    pub fn mark_unsent(&mut self, ctx: &mut Context<Ue>) {
        for open in &mut self.open {
            ctx.stop(open.timer(), open.pti);
            open.is_sent = false;
        }
    }

    pub fn table(&self) -> Table {
        let rows = self
            .open
            .iter()
            .map(|open| [open.pti.to_string(), open.name().to_owned(), open.session.to_string()]);
        Table::new("ESM transactions", &["PTI", "Procedure", "Session"], rows)
    }

    pub fn audit(&self, audit: &mut Audit) {
        for open in &self.open {
            audit.unfinished(format!("the {} with PTI {} is still open", open.name(), open.pti));
        }
    }
}

/// TS 24.301 6.5.1.2, without the APN and options.
fn connectivity_request(ctx: &mut Context<Ue>, session: &Session, pti: u64) -> Message {
    let dnn = &session.dnn;
    let (kind, why) = match session.path {
        Some(_) if session.gains_leg_on(Path::Eutra) => (
            request_type::HANDOVER,
            format!(
                "A leg for MA PDU session {} is asked for with request type \"handover\", the session's ID and the ATSSS request (TS 24.193 5.3.2).",
                session.id
            ),
        ),
        Some(path) => (
            request_type::HANDOVER,
            format!(
                "The connection to {dnn} exists over {}, so the request type is \"handover\".",
                path.name()
            ),
        ),
        None => (
            request_type::INITIAL,
            format!("The UE has no connection to {dnn}, so it makes an initial request."),
        ),
    };
    ctx.because("TS 24.301 6.5.1.2", why);
    let versions = match session.pdn_type {
        PdnType::Ipv4 => pdn_type::IPV4,
        PdnType::Ipv6 => pdn_type::IPV6,
        PdnType::Ipv4v6 => pdn_type::IPV4V6,
    };
    PDN_CONNECTIVITY_REQUEST
        .build()
        .with(&PTI, pti)
        .with(&PDN_TYPE, versions)
        .with(&REQUEST_TYPE, kind)
}

impl Ue {
    /// Asks for a PDN connection, inside an attach if need be: as a handover if the session has a path.
    pub(in crate::net::ue) fn eps_request_session(&mut self, ctx: &mut Context<Ue>, id: u64) {
        self.eps.transactions.close_for(ctx, id);
        self.eps.transactions.begin(id, Purpose::Connect);
        self.eps_proceed(ctx);
    }

    pub(in crate::net::ue) fn eps_release_session(&mut self, ctx: &mut Context<Ue>, id: u64) {
        if self.sessions.ids_on(Path::Eutra) == [id] {
            ctx.because(
                "TS 24.301 6.5.2.1",
                "The last PDN connection cannot be disconnected, so the UE detaches.",
            );
            return self.eps_detach(ctx, 0);
        }
        self.eps.transactions.close_for(ctx, id);
        self.eps.transactions.begin(id, Purpose::Disconnect);
        self.eps_proceed(ctx);
    }

    /// The APN and the options, which an attach holds back until there is NAS security.
    fn esm_information(&self, session: &Session) -> [Field; 2] {
        [ACCESS_POINT_NAME.of(&session.dnn), self.pdn_options(session)]
    }

    fn pdn_options(&self, session: &Session) -> Field {
        let (has_ipv4, has_ipv6) =
            (session.pdn_type != PdnType::Ipv6, session.pdn_type != PdnType::Ipv4);
        let is_ims = session.is_for_ims();
        let requests = [
            (&P_CSCF_IPV6_REQUEST, is_ims && has_ipv6),
            (&P_CSCF_IPV4_REQUEST, is_ims && has_ipv4),
            (&DNS_IPV6_REQUEST, has_ipv6),
            (&DNS_IPV4_REQUEST, has_ipv4),
            (&ADDRESS_VIA_NAS, has_ipv4),
        ];
        PCO_UPLINK
            .build()
            .and_all(
                requests.into_iter().filter(|(_, is_wanted)| *is_wanted).map(|(ie, _)| ie.build()),
            )
            .maybe(&PCO_PDU_SESSION_ID, self.config.n1_mode.then_some(session.id))
            .and_all(self.atsss_request(session))
    }

    /// The request that travels in an ATTACH REQUEST, where T3410 supervises it.
    pub(super) fn request_within_attach(&mut self, ctx: &mut Context<Ue>) -> Option<Message> {
        let Eps { transactions, .. } = &mut self.eps;
        transactions.open.retain(|open| {
            open.purpose == Purpose::Connect && self.sessions.get(open.session).is_some()
        });
        let first = transactions.open.first_mut()?;
        first.is_sent = true;
        let (pti, session) = (first.pti, self.sessions.get(first.session)?);
        // The options of a leg go in the request itself, where TS 38.523-1 10.5.1.2 looks for them.
        let options = session.gains_leg_on(Path::Eutra).then(|| self.pdn_options(session));
        let request = connectivity_request(ctx, session, pti).and_all(options);
        Some(request.with(&ESM_INFORMATION_TRANSFER_FLAG, true))
    }

    /// TS 24.301 6.6.1.2.3, 7.3.1 e and 7.3.2 e.
    pub(super) fn give_esm_information(&mut self, ctx: &mut Context<Ue>, request: &Message) {
        let Some(pti) = request.get(&PTI).filter(|pti| (1..=LAST_PTI).contains(pti)) else {
            return ctx.note("Discarded", "TS 24.301 7.3.1", "The PTI is unassigned or reserved.");
        };
        let open = self
            .eps
            .transactions
            .named_by(request)
            .filter(|_| self.eps.state == EmmState::RegisteredInitiated);
        let answer = match open.and_then(|open| self.sessions.get(open.session)) {
            None => {
                ctx.because(
                    "TS 24.301 7.3.1",
                    format!("No request with PTI {pti} has held its ESM information back."),
                );
                esm_status(request, esm_cause::PTI_MISMATCH)
            }
            Some(_) if request.get(&EPS_BEARER_IDENTITY) != Some(0) => {
                ctx.because("TS 24.301 7.3.2", "This request must not name a bearer.");
                esm_status(request, esm_cause::INVALID_EPS_BEARER_IDENTITY)
            }
            Some(session) if session.gains_leg_on(Path::Eutra) => ESM_INFORMATION_RESPONSE
                .build()
                .with(&PTI, pti)
                .with(&ACCESS_POINT_NAME, &session.dnn),
            Some(session) => ESM_INFORMATION_RESPONSE
                .build()
                .with(&PTI, pti)
                .and_all(self.esm_information(session)),
        };
        self.eps_send(ctx, answer);
    }

    pub(super) fn send_transactions(&mut self, ctx: &mut Context<Ue>) {
        while let Some(open) = self.eps.transactions.open.iter_mut().find(|open| !open.is_sent) {
            open.is_sent = true;
            let open = *open;
            let Some(session) = self.sessions.get(open.session) else {
                self.eps.transactions.close_for(ctx, open.session);
                continue;
            };
            let request = match open.purpose {
                Purpose::Connect => connectivity_request(ctx, session, open.pti)
                    .and_all(self.esm_information(session)),
                Purpose::Disconnect => PDN_DISCONNECT_REQUEST.build().with(&PTI, open.pti).maybe(
                    &LINKED_EPS_BEARER_IDENTITY,
                    session.grant.bearers.first().map(|bearer| bearer.ebi),
                ),
            };
            ctx.start(open.timer(), open.pti, move |ue, ctx| ue.transaction_expired(ctx, open.pti));
            self.eps_send(ctx, request);
        }
    }

    /// TS 24.301 6.5.1.5 a and 6.5.2.5 a.
    fn transaction_expired(&mut self, ctx: &mut Context<Ue>, pti: u64) {
        let Some(open) = self.eps.transactions.open.iter_mut().find(|open| open.pti == pti) else {
            return;
        };
        let clause = if open.purpose == Purpose::Connect {
            "TS 24.301 6.5.1.5"
        } else {
            "TS 24.301 6.5.2.5"
        };
        let timer = open.timer().name;
        open.expiries += 1;
        open.is_sent = false;
        if open.expiries < MOST_EXPIRIES {
            ctx.because(clause, format!("{timer} has expired, so the request is sent again."));
            return self.eps_proceed(ctx);
        }
        ctx.note(
            "No answer",
            clause,
            format!("{timer} has expired five times, so the UE gives up."),
        );
        let open = *open;
        self.give_up(ctx, open);
    }

    /// A connection that the UE wanted to end is ended locally.
    fn give_up(&mut self, ctx: &mut Context<Ue>, open: Transaction) {
        self.eps.transactions.close_for(ctx, open.session);
        match open.purpose {
            Purpose::Connect => self.session_failed(ctx, open.session),
            Purpose::Disconnect => self.end_pdn_connection(ctx, open.session),
        }
    }

    /// TS 24.301 6.7.
    pub(super) fn obey_esm_status(&mut self, ctx: &mut Context<Ue>, status: &Message) {
        use esm_cause::*;
        match (status.get(&ESM_CAUSE), self.eps.transactions.named_by(status)) {
            (Some(INVALID_EPS_BEARER_IDENTITY), _) => {
                let ebi = status.get(&EPS_BEARER_IDENTITY).unwrap_or(0);
                self.deactivate_locally(ctx, ebi, "TS 24.301 6.7", "is unknown to the MME");
            }
            (Some(INVALID_PTI_VALUE | MESSAGE_TYPE_NON_EXISTENT), Some(open)) => {
                self.give_up(ctx, open)
            }
            _ => {}
        }
    }

    pub(super) fn abandon_transactions(&mut self, ctx: &mut Context<Ue>) {
        while let Some(open) = self.eps.transactions.open.first().copied() {
            self.give_up(ctx, open);
        }
    }

    /// TS 24.301 6.5.1.4 and 6.5.2.4.
    pub(super) fn transaction_rejected(&mut self, ctx: &mut Context<Ue>, reject: &Message) {
        let transactions = &mut self.eps.transactions;
        let Some(open) = transactions.named_by(reject).filter(|_| transactions.expects(reject))
        else {
            return ctx.note(
                "Discarded",
                "TS 24.301 7.3",
                format!("The PTI or EBI of this {} fits no open request.", reject.name()),
            );
        };
        transactions.close_for(ctx, open.session);
        let clause = if open.purpose == Purpose::Connect {
            "TS 24.301 6.5.1.4"
        } else {
            "TS 24.301 6.5.2.4"
        };
        let why = format!(
            "The {} for session {} ends with cause {}.",
            open.name(),
            open.session,
            cause_text(&ESM_CAUSE, reject)
        );
        ctx.note("Request rejected", clause, why);
        let is_leg = self.sessions.get(open.session).is_some_and(|s| s.gains_leg_on(Path::Eutra));
        match (open.purpose, reject.get(&ESM_CAUSE)) {
            // TS 24.193 5.3.2: the MA PDU session keeps the leg that it has.
            (Purpose::Connect, _) if is_leg => self.give_up(ctx, open),
            (Purpose::Connect, Some(esm_cause::PDN_CONNECTION_DOES_NOT_EXIST)) => {
                self.session_unknown(ctx, open.session)
            }
            (Purpose::Disconnect, Some(esm_cause::LAST_PDN_DISCONNECTION_NOT_ALLOWED)) => {}
            _ => self.give_up(ctx, open),
        }
    }
}
