//! 5GMM in the UE (TS 24.501 clause 5): a state machine for each access, which share one 5G-GUTI and
//! one security context. It runs over NR RRC or NWu, and carries 5GSM.

mod authentication;
mod deregistration;
mod identity;
mod interworking;
mod receive;
mod registration;
mod security_mode;
mod service;

use handover_wire::Message;
use handover_wire::nas5gs::{
    NAS_MESSAGE_CONTAINER, SECURITY_HEADER_TYPE, access_type, key_set, security_header_type,
};

use super::{Establishment, Path, Slice, TemporaryId, Ue};
use crate::crypto::{Key256, fivegs};
use crate::net::nas_security::NasSecurity;
use crate::sim::{Audit, Context, Timer};
use crate::trace::Table;

const PATHS: [Path; 2] = [Path::Nr, Path::N3iwf];

const TIMERS: &str = "TS 24.501 10.2";
static T3346: Timer = Timer::new("T3346", 0, TIMERS).background();
static T3502: Timer = Timer::new("T3502", 720_000, TIMERS).background();
static T3510: Timer = Timer::new("T3510", 15_000, TIMERS);
static T3511: Timer = Timer::new("T3511", 10_000, TIMERS);
static T3540: Timer = Timer::new("T3540", 10_000, TIMERS);
static T3517: Timer = Timer::new("T3517", 15_000, TIMERS);
static T3525: Timer = Timer::new("T3525", 60_000, TIMERS).background();
static T3520: Timer = Timer::new("T3520", 15_000, TIMERS);

#[derive(Default)]
pub(super) struct Mm {
    over_3gpp: AccessState,
    over_non_3gpp: AccessState,
    guti: Option<TemporaryId>,
    /// The current context.
    security: Option<NasSecurity>,
    /// The context of the latest authentication, until a SECURITY MODE COMMAND takes it into use.
    partial_security: Option<NasSecurity>,
    /// The ciphering and integrity algorithms that the AMF has selected for EPS.
    eps_algorithms: Option<(u64, u64)>,
    pub features: Features,
    /// The network's value, in place of the default.
    t3502_seconds: Option<u64>,
    /// The latest RAND and its RES*, for a retransmitted challenge.
    last_answer: Option<([u8; 16], [u8; 16])>,
}

/// What the latest REGISTRATION ACCEPT says that the network supports.
#[derive(Clone, Copy, Default)]
pub(super) struct Features {
    pub is_without_n26: bool,
    pub has_atsss: bool,
    pub has_voice_over_3gpp: bool,
    pub has_voice_over_non_3gpp: bool,
}

#[derive(Default)]
struct AccessState {
    state: State,
    /// 5GMM-CONNECTED, or on the way there.
    is_connected: bool,
    /// Whether secure exchange of NAS messages has been established on this connection.
    is_secure: bool,
    /// The context that a connection goes on using after the other access has changed the current one.
    old_security: Option<NasSecurity>,
    /// The whole initial NAS message, which SECURITY MODE COMPLETE may have to repeat.
    initial_message: Option<Message>,
    /// Whether that message went without a security context, and so with its cleartext IEs only.
    was_cut: bool,
    /// What waits for the connection.
    waiting: Vec<Message>,
    tais: Vec<(String, u64)>,
    last_visited: Option<(String, u64)>,
    allowed_nssai: Vec<Slice>,
    /// The sessions whose user plane the UE has asked for on this connection.
    woken: Vec<u64>,
    registration_attempts: u8,
    service_attempts: u8,
    /// Whether the latest service request was sent in 5GMM-CONNECTED.
    asked_while_connected: bool,
    /// The UE is to register afresh once this connection has ended.
    must_register: bool,
    failed_challenges: u8,
    /// Why the UE may not register here until it is switched off.
    barred: Option<String>,
}

/// TS 24.501 5.1.3.2.1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Deregistered,
    RegisteredInitiated {
        is_update: bool,
    },
    Registered,
    ServiceRequestInitiated,
    /// The UE is in S1 mode, and EMM holds its registration for 3GPP access (TS 24.501 5.1.4.2).
    NoCellAvailable,
}

impl State {
    fn name(self) -> &'static str {
        match self {
            State::Deregistered => "5GMM-DEREGISTERED",
            State::RegisteredInitiated { .. } => "5GMM-REGISTERED-INITIATED",
            State::Registered => "5GMM-REGISTERED",
            State::ServiceRequestInitiated => "5GMM-SERVICE-REQUEST-INITIATED",
            State::NoCellAvailable => "5GMM-REGISTERED.NO-CELL-AVAILABLE",
        }
    }

    /// Whether an AMF serves the UE.
    fn is_registered(self) -> bool {
        use State::*;
        !matches!(self, Deregistered | NoCellAvailable | RegisteredInitiated { is_update: false })
    }
}

fn access_name(path: Path) -> &'static str {
    if path == Path::N3iwf { "non-3GPP access" } else { "3GPP access" }
}

fn access_type_of(path: Path) -> u64 {
    if path == Path::N3iwf { access_type::NON_3GPP } else { access_type::THREE_GPP }
}

/// Each access has its own instance of a timer.
fn timer_key(path: Path) -> u64 {
    (path == Path::N3iwf).into()
}

impl Mm {
    pub fn is_registered(&self, path: Path) -> bool {
        self.over(path).state.is_registered()
    }

    pub fn allowed_nssai(&self, path: Path) -> &[Slice] {
        &self.over(path).allowed_nssai
    }

    /// KgNB or KN3IWF (TS 33.501 A.9).
    pub fn access_key(&self, path: Path) -> Option<Key256> {
        let security = self.security_over(path)?;
        let derive = if path == Path::N3iwf { fivegs::k_n3iwf } else { fivegs::k_gnb };
        Some(derive(&security.key, security.last_uplink_count(path.access())))
    }

    pub fn tables(&self) -> Vec<Table> {
        let used = PATHS.into_iter().filter(|path| {
            let access = self.over(*path);
            self.guti.is_some() || access.state != State::Deregistered || access.barred.is_some()
        });
        let rows = used.map(|path| {
            let access = self.over(path);
            let barred = access.barred.as_ref().map(|why| format!("barred: {why}"));
            [
                access_name(path).to_owned(),
                Table::cell([access.state.name()].into_iter().chain(barred.as_deref())),
                if access.is_connected { "5GMM-CONNECTED" } else { "5GMM-IDLE" }.to_owned(),
                Table::cell(&access.allowed_nssai),
                Table::cell(
                    self.security_over(path).map(|security| security.counts(path.access())),
                ),
            ]
        });
        let identities = [
            ("5G-TMSI", Table::cell(self.guti.as_ref().map(|guti| format!("{:#010x}", guti.tmsi)))),
            ("ngKSI", Table::cell(self.security.as_ref().map(|security| security.ksi))),
        ];
        vec![
            Table::new(
                "5GMM",
                &["Access", "State", "Mode", "Allowed NSSAI", "Next NAS COUNT"],
                rows,
            ),
            Table::facts("5GS identities", identities),
        ]
    }

    pub fn audit(&self, audit: &mut Audit) {
        for path in PATHS {
            let state = self.over(path).state;
            if !matches!(state, State::Deregistered | State::Registered | State::NoCellAvailable) {
                audit.unfinished(format!("it is in {} for {}", state.name(), access_name(path)));
            }
        }
    }

    fn over(&self, path: Path) -> &AccessState {
        if path == Path::N3iwf { &self.over_non_3gpp } else { &self.over_3gpp }
    }

    fn over_mut(&mut self, path: Path) -> &mut AccessState {
        if path == Path::N3iwf { &mut self.over_non_3gpp } else { &mut self.over_3gpp }
    }

    fn security_over(&self, path: Path) -> Option<&NasSecurity> {
        self.over(path).old_security.as_ref().or(self.security.as_ref())
    }

    fn security_over_mut(&mut self, path: Path) -> Option<&mut NasSecurity> {
        let access =
            if path == Path::N3iwf { &mut self.over_non_3gpp } else { &mut self.over_3gpp };
        access.old_security.as_mut().or(self.security.as_mut())
    }

    fn ngksi(&self) -> u64 {
        self.security.as_ref().map_or(key_set::NO_KEY, |security| security.ksi)
    }

    /// The bytes of a message, under this security header if there is a context.
    fn protect(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        header_type: u64,
        message: Message,
    ) -> Vec<u8> {
        match self.security_over_mut(path) {
            Some(security) => security.protect(
                ctx,
                path.access(),
                message.with(&SECURITY_HEADER_TYPE, header_type),
            ),
            None => ctx.encode(&message),
        }
    }

    fn forget_identity(&mut self) {
        (self.guti, self.security, self.partial_security) = (None, None, None);
        self.eps_algorithms = None;
        (self.over_3gpp.last_visited, self.over_non_3gpp.last_visited) = (None, None);
    }
}

impl Ue {
    /// Sends on the connection that there is. Ciphering starts with the secure exchange (TS 24.501 4.4.5).
    fn mm_send(&mut self, ctx: &mut Context<Ue>, path: Path, message: Message) {
        let is_secure = self.mm.over(path).is_secure;
        let header_type = if is_secure {
            security_header_type::CIPHERED
        } else {
            security_header_type::INTEGRITY
        };
        self.mm_send_as(ctx, path, header_type, message);
    }

    fn mm_send_as(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        header_type: u64,
        message: Message,
    ) {
        let nas = self.mm.protect(ctx, path, header_type, message);
        if path == Path::N3iwf { self.nwu_send_nas(ctx, nas) } else { self.nr_send_nas(ctx, nas) }
    }

    /// TS 24.501 4.4.6: only the cleartext IEs open a connection. The whole message goes in a container
    /// beside them if there is a security context, and else in SECURITY MODE COMPLETE.
    fn send_initial(
        &mut self,
        ctx: &mut Context<Ue>,
        path: Path,
        mut cleartext: Message,
        whole: Message,
    ) {
        if self.mm.over(path).is_secure && !ctx.is_running(&T3540, timer_key(path)) {
            return self.mm_send(ctx, path, whole);
        }
        self.release_connection(ctx, path);
        let has_context = self.mm.security.is_some();
        if has_context && cleartext.root != whole.root {
            cleartext.set(&NAS_MESSAGE_CONTAINER, &ctx.encode(&whole));
        }
        let cause = self.establishment_cause(path, &whole);
        let access = self.mm.over_mut(path);
        (access.is_connected, access.was_cut, access.initial_message) =
            (true, !has_context, Some(whole));
        let establishment = Establishment {
            cause,
            is_voice_call: self.is_calling(),
            identity: self.mm.guti.clone(),
            registered_here: self.is_in_registration_area(path),
            nas: self.mm.protect(ctx, path, security_header_type::INTEGRITY, cleartext),
        };
        if path == Path::N3iwf {
            self.nwu_connect(ctx, establishment)
        } else {
            self.nr_connect(ctx, establishment)
        }
    }

    /// Non-3GPP access is one tracking area for the whole PLMN.
    fn is_in_registration_area(&self, path: Path) -> bool {
        self.mm.is_registered(path) && (path == Path::N3iwf || self.registered_tai(path).is_some())
    }

    /// The entry of the TAI list for where the UE is.
    fn registered_tai(&self, path: Path) -> Option<&(String, u64)> {
        self.mm.over(path).tais.iter().find(|(plmn, tac)| {
            path == Path::N3iwf
                || self.nr_camp().is_some_and(|camp| camp.plmn == *plmn && camp.tac == *tac)
        })
    }

    /// Releases the N1 NAS signalling connection locally, if there is one.
    fn release_connection(&mut self, ctx: &mut Context<Ue>, path: Path) {
        if self.mm.over(path).is_connected {
            if path == Path::N3iwf {
                self.nwu_release_locally(ctx)
            } else {
                self.nr_release_locally(ctx)
            }
            self.enter_idle(ctx, path);
        }
    }

    /// After a reject the network is to release the connection (TS 24.501 5.3.1.3). Over NWu the UE
    /// ends it at once, since an EAP-5G exchange may be waiting for its answer.
    fn expect_release(&mut self, ctx: &mut Context<Ue>, path: Path) {
        if path == Path::N3iwf {
            self.release_connection(ctx, path);
        } else if self.mm.over(path).is_connected {
            ctx.start(&T3540, timer_key(path), move |ue, ctx| ue.release_connection(ctx, path));
        }
    }

    fn enter_idle(&mut self, ctx: &mut Context<Ue>, path: Path) {
        ctx.stop(&T3540, timer_key(path));
        ctx.stop(&T3520, timer_key(path));
        self.mm.last_answer = None;
        let access = self.mm.over_mut(path);
        (access.is_connected, access.is_secure, access.failed_challenges) = (false, false, 0);
        (access.old_security, access.initial_message) = (None, None);
        access.woken.clear();
        if std::mem::take(&mut access.must_register) {
            ctx.after(0, move |ue, ctx| ue.may_register(ctx, path));
        }
    }

    /// The signalling connection is gone, or could not be set up.
    pub(super) fn mm_connection_released(&mut self, ctx: &mut Context<Ue>, path: Path) {
        self.enter_idle(ctx, path);
        let why = "The signalling connection has ended before the network answered";
        match self.mm.over(path).state {
            State::RegisteredInitiated { .. } => self.registration_failed(ctx, path, why),
            State::ServiceRequestInitiated => self.service_request_failed(ctx, path, why),
            State::Deregistered | State::Registered | State::NoCellAvailable => {}
        }
    }

    /// Starts T3510 or T3517, whichever guards the procedure that is under way.
    fn start_guard_timer(&mut self, ctx: &mut Context<Ue>, path: Path) {
        let key = timer_key(path);
        match self.mm.over(path).state {
            State::RegisteredInitiated { .. } => ctx.start(&T3510, key, move |ue, ctx| {
                ue.release_connection(ctx, path);
                ue.registration_failed(ctx, path, "T3510 has expired without an answer");
            }),
            State::ServiceRequestInitiated => {
                ctx.start(&T3517, key, move |ue, ctx| ue.service_request_timed_out(ctx, path))
            }
            State::Deregistered | State::Registered | State::NoCellAvailable => {}
        }
    }
}

fn stop_guard_timer(ctx: &mut Context<Ue>, path: Path) {
    ctx.stop(&T3510, timer_key(path));
    ctx.stop(&T3517, timer_key(path));
}
