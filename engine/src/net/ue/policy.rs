//! Which path each session should take. The standard leaves this to the UE (TS 23.402 8.2.1.1 step 2),
//! so all of it is a modelling choice: sessions are asked for one at a time, and each is tried once.

use std::collections::VecDeque;

use super::config::Gateway;
use super::{Grant, Path, Session, Ue};
use crate::net::ran::{LTE, NR};
use crate::sim::{Access, Audit, Connect, Context, NodeId, PdnType};

#[derive(Default)]
pub(super) struct Policy {
    is_on: bool,
    /// The sessions that wait for a path.
    queue: VecDeque<Wish>,
    /// Where to register in 5GS once the UE camps there, even with no session to move.
    register_on: Option<Path>,
}

struct Wish {
    id: u64,
    path: Path,
    /// Whether the path's own layer has taken it over.
    is_requested: bool,
}

/// What the layers report.
impl Ue {
    /// The network has accepted a request for the session.
    pub(super) fn session_established(
        &mut self,
        ctx: &mut Context<Ue>,
        id: u64,
        path: Path,
        grant: Grant,
    ) {
        self.forget_wish(id, path);
        if let Some(session) = self.sessions.get_mut(id) {
            let (sources, is_new) = (session.paths(), session.path.is_none());
            session.establish(path, grant);
            for source in sources.filter(|source| !session.is_on(*source)).collect::<Vec<_>>() {
                self.session_left(ctx, id, source);
            }
            if is_new {
                self.take_both_legs(ctx, id, path);
                self.add_legs(ctx);
            }
        }
        self.pursue_soon(ctx);
    }

    /// A request for the session has been refused or given up. It stays where it was, if it was anywhere.
    pub(super) fn session_failed(&mut self, ctx: &mut Context<Ue>, id: u64) {
        self.policy.queue.retain(|wish| wish.id != id);
        if self.sessions.get(id).is_some_and(|session| session.path.is_none()) {
            self.sessions.remove(id);
        }
        self.pursue_soon(ctx);
    }

    /// The session has ended on this path. That means nothing if it has moved on; if it is on its way
    /// to another path, the request there goes on.
    pub(super) fn session_released(&mut self, ctx: &mut Context<Ue>, id: u64, path: Path) {
        let Some(session) = self.sessions.get_mut(id).filter(|session| session.is_on(path)) else {
            return;
        };
        session.leave(path);
        let is_moving = self.policy.queue.iter().any(|wish| wish.id == id && wish.path != path);
        if session.path.is_none() && !is_moving {
            self.session_failed(ctx, id);
        }
    }

    /// The network says that the session to hand over does not exist (cause #54): the UE forgets it.
    pub(super) fn session_unknown(&mut self, ctx: &mut Context<Ue>, id: u64) {
        let sources = self.sessions.get(id).map(Session::paths);
        self.sessions.remove(id);
        for source in sources.into_iter().flatten() {
            self.session_left(ctx, id, source);
        }
        self.session_failed(ctx, id);
    }

    fn session_left(&mut self, ctx: &mut Context<Ue>, id: u64, source: Path) {
        match source {
            Path::Eutra => self.eps_session_left(ctx, id),
            Path::Epdg => self.swu_session_left(ctx, id),
            Path::Nr | Path::N3iwf => {}
        }
    }

    /// The UE has read a cell's system information, and camps on it.
    pub(super) fn camped(&mut self, ctx: &mut Context<Ue>) {
        match self.lte_camp() {
            Some(_) if self.mm.is_registered(Path::Nr) => self.change_to_s1_mode_when_idle(ctx),
            Some(_) => self.eps_camped(ctx),
            None => {}
        }
        self.pursue(ctx);
    }

    /// The UE may try again to register in 5GS here.
    pub(super) fn may_register(&mut self, ctx: &mut Context<Ue>, path: Path) {
        self.policy.register_on = self.usable_path(ctx, path.access());
        self.pursue(ctx);
    }

    /// No cell of this path can be camped on, or registration there has failed for good.
    pub(super) fn path_failed(&mut self, ctx: &mut Context<Ue>, path: Path) {
        self.policy.register_on.take_if(|wanted| *wanted == path);
        let waiting = self.policy.queue.iter().filter(|wish| wish.path == path);
        for id in waiting.map(|wish| wish.id).collect::<Vec<_>>() {
            self.session_failed(ctx, id);
        }
    }
}

/// What the stimuli ask for.
impl Ue {
    pub(super) fn switch_on(&mut self, ctx: &mut Context<Ue>) {
        self.policy.is_on = true;
        self.find_service(ctx);
        self.pursue(ctx);
    }

    pub(super) fn switch_off(&mut self, ctx: &mut Context<Ue>) {
        self.policy = Policy::default();
        self.mm_switch_off(ctx);
        self.eps_switch_off(ctx);
        for id in self.sessions.ids_on(Path::Epdg) {
            self.swu_release_session(ctx, id);
        }
        self.sessions = Default::default();
    }

    pub(super) fn connect(&mut self, ctx: &mut Context<Ue>, connect: &Connect) {
        let dnn = &connect.dnn;
        let path = match connect.access {
            Some(access) => self.usable_path(ctx, access),
            // The radio does not leave E-UTRA while that carries sessions.
            None => self.best_path(ctx).map(|path| match path {
                Path::Nr if self.lte_camp().is_some() && self.has_sessions_in_eps() => Path::Eutra,
                _ => path,
            }),
        };
        let Some(path) = path else {
            return ctx.note(
                "No service",
                "",
                format!("The UE has no access over which to reach {dnn}."),
            );
        };
        if self.sessions.to(dnn).is_some() {
            return ctx.note("Already connected", "", format!("The UE has a session to {dnn}."));
        }
        match self.sessions.create(dnn, connect.pdn_type) {
            Some(id) => {
                if let Some(session) = self.sessions.get_mut(id) {
                    session.multi_access = connect.multi_access.then(Default::default);
                }
                self.wish(&[id], path)
            }
            None => {
                ctx.note("No service", "TS 24.007 11.2.3.1b", "Every PDU session ID is in use.")
            }
        }
        self.pursue(ctx);
    }

    /// Asks for a session once the layer that is releasing its forerunner has finished.
    pub(super) fn connect_soon(ctx: &mut Context<Ue>, connect: Connect) {
        ctx.after(0, move |ue, ctx| ue.connect(ctx, &connect));
    }

    pub(super) fn disconnect(&mut self, ctx: &mut Context<Ue>, dnn: &str) {
        // Of an MA PDU session's legs, one in 5GS can release both.
        let leg =
            |session: &Session| Some((session.id, session.paths().max_by_key(|p| p.is_5gs())?));
        match self.sessions.to(dnn).and_then(leg) {
            Some((id, Path::Eutra)) => self.eps_release_session(ctx, id),
            Some((id, Path::Epdg)) => self.swu_release_session(ctx, id),
            Some((id, path)) => self.release_pdu_session(ctx, id, path),
            None => ctx.note("Not connected", "", format!("The UE has no session to {dnn}.")),
        }
    }

    pub(super) fn move_sessions(&mut self, ctx: &mut Context<Ue>, to: Access, dnns: &[String]) {
        let Some(target) = self.usable_path(ctx, to) else {
            return ctx.note(
                "No service",
                "",
                format!("The UE cannot use {}, so nothing moves.", to.name()),
            );
        };
        let mut ids = if dnns.is_empty() { self.movable() } else { self.ids_of(dnns) };
        ids.retain(|id| {
            self.sessions.get(*id).is_some_and(|s| s.path.is_some() && !s.is_on(target))
        });
        ctx.because("", format!("The UE's policy moves its sessions to {}.", target.name()));
        self.wish(&ids, target);
        self.pursue(ctx);
    }

    pub(super) fn leave_lost_accesses(&mut self, ctx: &mut Context<Ue>) {
        let is_lost =
            |ue: &Ue, ctx: &Context<Ue>, path: Path| ue.usable_path(ctx, path.access()).is_none();
        for path in [Path::Nr, Path::N3iwf, Path::Eutra, Path::Epdg] {
            if is_lost(self, ctx, path) {
                self.path_failed(ctx, path);
            }
        }
        let mut ids = self.movable();
        // An MA PDU session is not moved: it gains a leg.
        ids.retain(|id| {
            let session = self.sessions.get(*id).filter(|session| session.multi_access.is_none());
            session.and_then(|session| session.path).is_some_and(|path| is_lost(self, ctx, path))
        });
        self.add_legs(ctx);
        if let (Some(target), false) = (self.best_path(ctx), ids.is_empty()) {
            let (sessions, target_name) = (crate::trace::Table::cell(&ids), target.name());
            ctx.because("", format!("The access of session {sessions} is lost, and {target_name} is the best that is left."));
            self.wish(&ids, target);
        } else if self.sessions.iter().next().is_none() {
            self.find_service(ctx);
        }
        self.pursue(ctx);
    }

    pub(super) fn policy_audit(&self, audit: &mut Audit) {
        for Wish { id, path, .. } in &self.policy.queue {
            audit.unfinished(format!("session {id} is still to be set up over {}", path.name()));
        }
    }
}

impl Ue {
    /// Takes the next step towards the first wish.
    pub(super) fn pursue(&mut self, ctx: &mut Context<Ue>) {
        let (id, path) = match (self.policy.queue.front(), self.policy.register_on) {
            (Some(wish), _) if !wish.is_requested => (Some(wish.id), wish.path),
            (None, Some(path)) => (None, path),
            _ => return,
        };
        match path {
            Path::Nr if self.nr_camp().is_none() => {
                self.rrc_leave(ctx, &LTE);
                return self.rrc_select_cell(ctx, &NR);
            }
            Path::Eutra if self.lte_camp().is_none() => {
                self.rrc_leave(ctx, &NR);
                return self.rrc_select_cell(ctx, &LTE);
            }
            _ => self.policy.register_on.take_if(|wanted| *wanted == path),
        };
        if path.is_5gs() && !self.mm.is_registered(path) {
            return self.register(ctx, path);
        }
        let (Some(id), Some(wish)) = (id, self.policy.queue.front_mut()) else { return };
        wish.is_requested = true;
        self.require_atsss_support(ctx, id, path);
        match path {
            Path::Nr | Path::N3iwf => self.request_pdu_session(ctx, id, path),
            Path::Eutra => self.eps_request_session(ctx, id),
            Path::Epdg => self.swu_request_session(ctx, id),
        }
    }

    /// Lets the layer that is reporting finish first.
    fn pursue_soon(&mut self, ctx: &mut Context<Ue>) {
        if !self.policy.queue.is_empty() {
            ctx.after(0, Ue::pursue);
        }
    }

    fn find_service(&mut self, ctx: &Context<Ue>) {
        match self.best_path(ctx) {
            Some(path) if path.is_5gs() => self.policy.register_on = Some(path),
            Some(Path::Eutra) if self.config.attach_dnn.is_some() => self.wish(&[], Path::Eutra),
            _ => {}
        }
    }

    /// Whether the IMS session is on Wi-Fi, and waits for another path.
    pub(super) fn ims_is_leaving_wlan(&self) -> bool {
        self.policy.queue.iter().filter_map(|wish| self.sessions.get(wish.id)).any(|session| {
            session.is_for_ims() && session.path.map(Path::access) == Some(Access::Wlan)
        })
    }

    pub(super) fn forget_wish(&mut self, id: u64, path: Path) {
        self.policy.queue.retain(|wish| wish.id != id || wish.path != path);
    }

    pub(super) fn wish(&mut self, ids: &[u64], path: Path) {
        let attach = if path == Path::Eutra { self.session_to_attach_with(ids) } else { None };
        for id in attach.iter().chain(ids).copied() {
            if !self.policy.queue.iter().any(|wish| wish.id == id && wish.path == path) {
                self.policy.queue.push_back(Wish { id, path, is_requested: false });
            }
        }
    }

    /// The session of `attach-dnn`, if it is to be the first over E-UTRA: one of `ids`, or a new one.
    fn session_to_attach_with(&mut self, ids: &[u64]) -> Option<u64> {
        let dnn = self.config.attach_dnn.as_ref().filter(|_| !self.has_sessions_in_eps())?;
        if let Some(session) = self.sessions.to(dnn) {
            return ids.contains(&session.id).then_some(session.id);
        }
        let like = ids.first().and_then(|id| self.sessions.get(*id));
        self.sessions.create(dnn, like.map_or(PdnType::default(), |session| session.pdn_type))
    }

    pub(super) fn movable(&self) -> Vec<u64> {
        match &self.config.hand_over {
            Some(dnns) => self.ids_of(dnns),
            None => self.sessions.iter().map(|session| session.id).collect(),
        }
    }

    fn ids_of(&self, dnns: &[String]) -> Vec<u64> {
        dnns.iter().filter_map(|dnn| Some(self.sessions.to(dnn)?.id)).collect()
    }

    fn has_sessions_in_eps(&self) -> bool {
        self.sessions.on(Path::Eutra).next().is_some()
    }

    /// Whether a connection could be set up over this path at once.
    pub(super) fn has_cell(&self, ctx: &Context<Ue>, path: Path) -> bool {
        match path {
            Path::Nr => self.nr_camp().is_some(),
            Path::Eutra => self.lte_camp().is_some(),
            Path::N3iwf | Path::Epdg => is_on_air(ctx, Access::Wlan),
        }
    }

    fn best_path(&self, ctx: &Context<Ue>) -> Option<Path> {
        self.config.prefer.iter().find_map(|access| self.usable_path(ctx, *access))
    }

    pub(super) fn usable_path(&self, ctx: &Context<Ue>, access: Access) -> Option<Path> {
        let deployed = if ctx.is_deployed(NodeId::N3iwf) { Gateway::N3iwf } else { Gateway::Epdg };
        let (path, is_supported) = match (access, self.config.wlan.unwrap_or(deployed)) {
            (Access::Nr, _) => (Path::Nr, self.config.n1_mode),
            (Access::Eutra, _) => (Path::Eutra, self.config.s1_mode),
            (Access::Wlan, Gateway::N3iwf) => (Path::N3iwf, self.config.n1_mode),
            (Access::Wlan, Gateway::Epdg) => (Path::Epdg, true),
        };
        (self.policy.is_on && is_supported && is_on_air(ctx, access)).then_some(path)
    }
}

fn is_on_air(ctx: &Context<Ue>, access: Access) -> bool {
    ctx.cells().iter().any(|cell| cell.access == access && cell.is_usable())
}
