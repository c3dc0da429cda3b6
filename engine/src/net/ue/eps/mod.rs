//! EMM and ESM in the UE (TS 24.301), over `lte_connect` and `lte_send_nas`.
//!
//! Each request ends in `session_established`, `session_failed` or `session_unknown`, and the end of a PDN
//! connection calls `session_released`. Its bearers are in the session's `grant`.

mod attach;
mod bearers;
mod detach;
mod receive;
mod security;
mod service;
mod tracking_area;
mod transactions;

use handover_wire::naseps::*;
use handover_wire::{Field, Message};

use super::{Establishment, EstablishmentCause, Path, TemporaryId, Ue};
use crate::crypto::{Key256, eps};
use crate::net::held;
use crate::net::nas_security::NasSecurity;
use crate::sim::{Access, Audit, Context, NodeId, Timer};
use crate::trace::Table;

static T3325: Timer = Timer::new("T3325", 60_000, "TS 24.301 10.2").background();
static T3402: Timer = Timer::new("T3402", 720_000, "TS 24.301 10.2").background();
static T3410: Timer = Timer::new("T3410", 15_000, "TS 24.301 10.2");
static T3411: Timer = Timer::new("T3411", 10_000, "TS 24.301 10.2");
/// The network gives its value.
static T3412: Timer = Timer::new("T3412", 0, "TS 24.301 5.3.5").background();
static T3417: Timer = Timer::new("T3417", 5000, "TS 24.301 10.2");
static T3418: Timer = Timer::new("T3418", 20_000, "TS 24.301 10.2");
static T3420: Timer = Timer::new("T3420", 15_000, "TS 24.301 10.2");
static T3421: Timer = Timer::new("T3421", 15_000, "TS 24.301 10.2");
static T3430: Timer = Timer::new("T3430", 15_000, "TS 24.301 10.2");
static T3440: Timer = Timer::new("T3440", 10_000, "TS 24.301 10.2");

#[derive(Default)]
pub(super) struct Eps {
    state: EmmState,
    /// Why it stays away from EPS until it is switched off.
    barred: Option<String>,
    attach_attempts: u8,
    update_attempts: u8,
    service_attempts: u8,
    /// Whether a tracking area update has to come before anything else.
    must_update: bool,
    /// The update under way began in idle mode and asks for no radio bearers.
    expects_release: bool,
    /// The value of T3412. `None` if it is deactivated.
    update_period_s: Option<u64>,
    arrival: Option<tracking_area::Arrival>,
    guti: Option<Guti>,
    areas: Vec<(String, u16)>,
    pub has_ims_voice: Option<bool>,
    /// There is one in EMM-CONNECTED, and while it is being set up.
    connection: Option<Connection>,
    security: Option<NasSecurity>,
    /// The native context, while a mapped one is current.
    non_current_security: Option<NasSecurity>,
    authentication: security::Authentication,
    transactions: transactions::Transactions,
}

/// TS 24.301 5.1.3.2.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum EmmState {
    #[default]
    Deregistered,
    RegisteredInitiated,
    Registered,
    TrackingAreaUpdatingInitiated,
    ServiceRequestInitiated,
    DeregisteredInitiated,
}

#[derive(Clone, Copy)]
struct Connection {
    /// Whether the secure exchange of NAS messages has been established (TS 24.301 4.4.2.3).
    is_secure: bool,
    /// The uplink NAS COUNT that KeNB is derived from (TS 33.401 A.3).
    key_count: u32,
}

impl EmmState {
    fn name(self) -> &'static str {
        match self {
            EmmState::Deregistered => "EMM-DEREGISTERED",
            EmmState::RegisteredInitiated => "EMM-REGISTERED-INITIATED",
            EmmState::Registered => "EMM-REGISTERED",
            EmmState::TrackingAreaUpdatingInitiated => "EMM-TRACKING-AREA-UPDATING-INITIATED",
            EmmState::ServiceRequestInitiated => "EMM-SERVICE-REQUEST-INITIATED",
            EmmState::DeregisteredInitiated => "EMM-DEREGISTERED-INITIATED",
        }
    }
}

fn context_type_of(is_mapped: bool) -> u64 {
    if is_mapped { context_type::MAPPED } else { context_type::NATIVE }
}

fn temporary_id(guti: &Guti, is_mapped_from_5gs: bool) -> TemporaryId {
    TemporaryId {
        plmn: guti.plmn.clone(),
        node: u64::from(guti.mme_group_id) << 8 | u64::from(guti.mme_code),
        tmsi: guti.m_tmsi.into(),
        is_mapped_from_5gs,
    }
}

impl Eps {
    /// TS 24.301 4.4.2.1: a native context is set aside, not deleted.
    fn take_mapped_into_use(&mut self, mapped: NasSecurity) {
        let native = self.security.replace(mapped).filter(|old| !old.is_mapped);
        self.non_current_security = native.or(self.non_current_security.take());
    }

    /// Whether the next request to register is signed with the 5G context.
    fn signs_as_in_5gs(&self) -> bool {
        self.arrival.as_ref().is_some_and(|arrival| arrival.is_idle)
    }

    /// The latest uplink message is the one that KeNB will be derived from.
    fn mark_key_count(&mut self) {
        if let (Some(connection), Some(security)) = (&mut self.connection, &self.security) {
            connection.key_count = security.last_uplink_count(Access::Eutra);
        }
    }

    fn protect(&mut self, ctx: &mut Context<Ue>, message: Message) -> Vec<u8> {
        use security_header_type::{CIPHERED, CIPHERED_NEW_CONTEXT, INTEGRITY};
        let header = match self.connection {
            _ if message.is(&SECURITY_MODE_COMPLETE) => CIPHERED_NEW_CONTEXT,
            Some(Connection { is_secure: true, .. }) => CIPHERED,
            _ => INTEGRITY,
        };
        match &mut self.security {
            Some(security) => {
                security.protect(ctx, Access::Eutra, message.with(&SECURITY_HEADER_TYPE, header))
            }
            None => ctx.encode(&message),
        }
    }
}

impl Ue {
    /// The RRC connection is gone, or could not be set up.
    pub(super) fn eps_connection_released(&mut self, ctx: &mut Context<Ue>) {
        self.eps.connection = None;
        self.eps.authentication = Default::default();
        for timer in [&T3418, &T3420, &T3440] {
            ctx.stop(timer, 0);
        }
        match self.eps.state {
            EmmState::RegisteredInitiated => {
                self.attach_failed(ctx, "The connection has ended before an answer")
            }
            EmmState::TrackingAreaUpdatingInitiated => {
                self.update_failed(ctx, "The connection has ended before an answer")
            }
            EmmState::ServiceRequestInitiated => self.eps_service_failed(ctx),
            EmmState::DeregisteredInitiated => self.detach_locally(ctx),
            EmmState::Deregistered | EmmState::Registered => {}
        }
        if let Some(seconds) =
            self.eps.update_period_s.filter(|_| self.eps.state == EmmState::Registered)
        {
            ctx.start_for(&T3412, 0, seconds * 1000, |ue, ctx| {
                ue.eps.must_update = true;
                ue.eps_proceed(ctx);
            });
        }
        if self.lte_camp().is_none() {
            self.abandon_transactions(ctx);
        }
        ctx.after(0, Ue::eps_proceed);
    }

    /// KeNB.
    pub(super) fn eps_access_key(&self) -> Option<Key256> {
        Some(eps::k_enb(&self.eps.security.as_ref()?.key, self.eps.connection?.key_count))
    }

    /// Takes the next step: an update that is due, and then the ESM requests that are waiting.
    fn eps_proceed(&mut self, ctx: &mut Context<Ue>) {
        if self.eps.must_update {
            let must_wait = [&T3402, &T3411].iter().any(|timer| ctx.is_running(timer, 0));
            if self.eps.state == EmmState::Registered && !must_wait && self.lte_camp().is_some() {
                self.update_tracking_area(ctx);
            }
            return;
        }
        if !self.eps.transactions.has_unsent() {
            return;
        }
        let obstacle = self
            .eps
            .barred
            .as_deref()
            .or(self.lte_camp().is_none().then_some("it camps on no cell"));
        let is_backing_off = self.eps.state == EmmState::Deregistered && ctx.is_running(&T3402, 0);
        if let Some(why) = obstacle.or(is_backing_off.then_some("T3402 is running")) {
            ctx.note("No service", "TS 24.301 5.2", format!("The UE cannot use EPS: {why}."));
            return self.abandon_transactions(ctx);
        }
        match (self.eps.state, self.eps.connection) {
            (EmmState::Deregistered, _) if ctx.is_running(&T3411, 0) => {}
            (EmmState::Deregistered, None) => self.attach(ctx),
            (EmmState::Deregistered, Some(_)) => self.await_release(ctx),
            (EmmState::Registered, None) => {
                self.eps_request_service(ctx, EstablishmentCause::MoData, "has signalling to send")
            }
            (EmmState::Registered, Some(_)) => self.send_transactions(ctx),
            _ => {}
        }
    }

    /// TS 24.301 5.3.1.2.1: the network is expected to release the connection.
    fn await_release(&mut self, ctx: &mut Context<Ue>) {
        if self.eps.connection.is_some() && !ctx.is_running(&T3440, 0) {
            ctx.start(&T3440, 0, Ue::eps_drop_connection);
        }
    }

    fn eps_drop_connection(&mut self, ctx: &mut Context<Ue>) {
        self.lte_release_locally(ctx);
        self.eps_connection_released(ctx);
    }

    /// Sends a message on the connection, or as the first of a new one.
    fn eps_send(&mut self, ctx: &mut Context<Ue>, message: Message) {
        let nas = self.eps.protect(ctx, message);
        if self.eps.connection.is_some() {
            self.lte_send_nas(ctx, nas);
        } else {
            self.eps_connect(ctx, EstablishmentCause::MoSignalling, nas);
        }
    }

    /// Sends an ATTACH REQUEST or a TRACKING AREA UPDATE REQUEST (TS 24.301 4.4.2.3).
    fn send_registration(&mut self, ctx: &mut Context<Ue>, request: Message) {
        let signed = self.eps.signs_as_in_5gs().then(|| self.mm.protect_for_eps(ctx, &request));
        let Some((nas, mapped)) = signed.flatten() else { return self.eps_send(ctx, request) };
        let why = "The UE signs it with its 5G context, for the AMF to check, and derives the EPS context from that NAS COUNT.";
        ctx.because("TS 24.301 4.4.2.3", why);
        self.mapping.record_security(&mapped, "uplink");
        self.eps.take_mapped_into_use(mapped);
        self.eps_connect(ctx, EstablishmentCause::MoSignalling, nas);
    }

    /// Names the context that protects the next message.
    fn eps_key_set(&self) -> Field {
        let in_5gs = self.mm.ksi_for_eps().filter(|_| self.eps.signs_as_in_5gs());
        let own = self.eps.security.as_ref().map(|security| (security.ksi, security.is_mapped));
        let (ksi, is_mapped) =
            in_5gs.map(|ksi| (ksi, true)).or(own).unwrap_or((key_set::NO_KEY, false));
        NAS_KEY_SET_IDENTIFIER.of(ksi).with(&TSC, context_type_of(is_mapped))
    }

    /// The GUTI that names the UE's last core node, which may be an AMF.
    fn last_guti(&self) -> Option<&Guti> {
        self.eps
            .arrival
            .as_ref()
            .and_then(|arrival| arrival.guti.as_ref())
            .or(self.eps.guti.as_ref())
    }

    fn is_in_tai_list(&self) -> bool {
        self.lte_camp().is_some_and(|camp| {
            self.eps
                .areas
                .iter()
                .any(|(plmn, tac)| *plmn == camp.plmn && u64::from(*tac) == camp.tac)
        })
    }

    /// TS 24.301 5.3.1.1, with the call type of Annex D.
    fn eps_connect(&mut self, ctx: &mut Context<Ue>, cause: EstablishmentCause, nas: Vec<u8>) {
        ctx.stop(&T3412, 0);
        self.eps.connection = Some(Connection { is_secure: false, key_count: 0 });
        self.eps.mark_key_count();
        let is_from_5gs = self.eps.arrival.as_ref().is_some_and(|arrival| arrival.guti.is_some());
        let establishment = Establishment {
            cause,
            is_voice_call: cause != EstablishmentCause::MtAccess && self.is_calling(),
            identity: self.last_guti().map(|guti| temporary_id(guti, is_from_5gs)),
            registered_here: !is_from_5gs && self.is_in_tai_list(),
            nas,
        };
        self.lte_connect(ctx, establishment);
    }

    pub(super) fn eps_tables(&self) -> Vec<Table> {
        let eps = &self.eps;
        let mode = if eps.connection.is_some() { "EMM-CONNECTED" } else { "EMM-IDLE" };
        let guti = eps.guti.as_ref().map(|guti| {
            format!(
                "{}, MME {:#06x}/{:#04x}, M-TMSI {:#010x}",
                guti.plmn, guti.mme_group_id, guti.mme_code, guti.m_tmsi
            )
        });
        let ksi = eps.security.as_ref().map(|security| {
            format!("{}{}", security.ksi, if security.is_mapped { " (mapped)" } else { "" })
        });
        let facts = [
            ("State", eps.state.name().to_owned()),
            ("Mode", mode.to_owned()),
            ("Barred", Table::cell(&eps.barred)),
            ("Attach attempts", Table::cell(Some(eps.attach_attempts).filter(|count| *count > 0))),
            ("GUTI", Table::cell(guti)),
            (
                "TAI list",
                Table::cell(eps.areas.iter().map(|(plmn, tac)| format!("{plmn} TAC {tac}"))),
            ),
            (
                "IMS voice",
                Table::cell(
                    eps.has_ims_voice.map(|has| if has { "supported" } else { "not supported" }),
                ),
            ),
            ("T3412", Table::cell(eps.update_period_s.map(|seconds| format!("{seconds} s")))),
            ("eKSI", Table::cell(ksi)),
            (
                "NAS COUNT",
                Table::cell(eps.security.as_ref().map(|security| security.counts(Access::Eutra))),
            ),
        ];
        // A UE that has never used EPS has only its state and mode.
        let is_used =
            eps.connection.is_some() || facts.iter().skip(2).any(|(_, value)| !value.is_empty());
        vec![Table::facts("EMM", facts.into_iter().filter(|_| is_used)), eps.transactions.table()]
    }

    pub(super) fn eps_audit(&self, audit: &mut Audit) {
        for session in self.sessions.on(Path::Eutra) {
            for bearer in &session.grant.bearers {
                audit.shares(NodeId::Mme, held::eps_bearer(&session.dnn, bearer.ebi));
            }
        }
        if !matches!(self.eps.state, EmmState::Deregistered | EmmState::Registered) {
            audit.unfinished(format!("it is in {}", self.eps.state.name()));
        } else if self.eps.must_update {
            audit.unfinished("no MME has accepted its tracking area update".to_owned());
        }
        self.eps.transactions.audit(audit);
    }
}
