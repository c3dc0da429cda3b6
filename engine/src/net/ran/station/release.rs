//! The ends of a UE's connection: by command, from inactivity, and when the radio fails
//! (TS 38.413 8.3.2 and 8.3.3; TS 23.502 4.2.6; TS 23.401 5.3.5).

use super::connection::{CORE_GUARD, RRC_GUARD};
use super::{Cause, Link, Rat, Station, UeContext};
use crate::sim::{Cell, Context, Timer};

/// Modelling choice: how long the station waits for a release command that is due. It outlasts the
/// core's own retries towards the gateway, which come first.
static RELEASE_GUARD: Timer = Timer::new("Release guard", 15_000, "");

impl<R: Rat> Station<R> {
    pub(super) fn cells_changed(&mut self, ctx: &mut Context<Self>) {
        for id in self.reachable(|ue| !ctx.cells().get(ue.cell).is_some_and(Cell::is_usable)) {
            self.link_lost(ctx, id, "The UE's cell no longer reaches it.");
        }
    }

    pub(super) fn inactivity(&mut self, ctx: &mut Context<Self>) {
        self.reachable(|_| true).into_iter().for_each(|id| self.release_if_idle(ctx, id));
    }

    pub fn release_if_idle(&mut self, ctx: &mut Context<Self>, id: u64) {
        if self.ue(id).is_some_and(|ue| ue.is_reachable() && !ue.is_busy()) {
            self.give_up(ctx, id, R::APPLICATION.user_inactivity);
        }
    }

    pub(super) fn link_lost(&mut self, ctx: &mut Context<Self>, id: u64, why: &str) {
        let Some(ue) = self.ue(id) else { return };
        ue.link = Link::Lost;
        ctx.note("Radio link lost", R::APPLICATION.cite("TS 38.413 8.3.2"), why);
        self.give_up(ctx, id, R::APPLICATION.connection_lost);
    }

    /// The station cannot tell what the UE has made of its command, so the connection must go.
    pub(super) fn ue_silent(&mut self, ctx: &mut Context<Self>, id: u64) {
        ctx.because("", "The UE has not answered, so its radio configuration is unknown.");
        self.give_up(ctx, id, R::APPLICATION.radio_failure);
    }

    /// Fails whatever is open, and asks the core to release the UE.
    pub fn give_up(&mut self, ctx: &mut Context<Self>, id: u64, cause: Cause) {
        let Some(ue) = self.ue(id) else { return };
        if ue.association.core_id.is_none() {
            return self.release_locally(ctx, id);
        }
        for timer in R::OWN_TIMERS.iter().chain([&&RRC_GUARD]) {
            ctx.stop(timer, id);
        }
        if matches!(ue.link, Link::Reestablishing(_)) {
            ue.link = Link::Connected;
        }
        let is_new = ue.release_asked.is_none();
        // The core answers the failure of an initial context setup with a release, unasked.
        let is_implied = ue.running.as_ref().is_some_and(|running| running.is_context_setup);
        ue.fail_request(ctx, cause);
        if is_new && !is_implied {
            ue.ask_for_release(ctx, cause);
        }
        self.serve_queue(ctx, id);
    }

    pub(super) fn release_commanded(&mut self, ctx: &mut Context<Self>, id: u64) {
        if let Some(ue) = self.remove(ctx, id) {
            ctx.send(R::APPLICATION.core, R::release_complete(&ue.bearers, &ue.association));
        }
    }

    /// Releases the UE and tells the core nothing.
    pub(super) fn release_locally(&mut self, ctx: &mut Context<Self>, id: u64) {
        let (ie, core) = (R::APPLICATION.ran_id.def.name, R::APPLICATION.core.name());
        let what = format!("The context with {ie} {id} is dropped, with no release by the {core}.");
        ctx.note("Local release", "", what);
        self.remove(ctx, id);
    }

    fn remove(&mut self, ctx: &mut Context<Self>, id: u64) -> Option<UeContext<R>> {
        let index = self.ues.iter().position(|ue| ue.association.ran_id == id)?;
        let ue = self.ues.remove(index);
        for timer in [&RRC_GUARD, &CORE_GUARD, &RELEASE_GUARD].iter().chain(R::OWN_TIMERS) {
            ctx.stop(timer, id);
        }
        if ue.is_reachable() {
            ue.tell(ctx, R::release(&ue));
        }
        Some(ue)
    }
}

impl<R: Rat> UeContext<R> {
    fn ask_for_release(&mut self, ctx: &mut Context<Station<R>>, cause: Cause) {
        let id = self.association.ran_id;
        self.release_asked = Some(cause);
        let request = R::release_request(&self.bearers, &self.association, cause);
        ctx.send(R::APPLICATION.core, request.clone());
        // Modelling choice: it asks twice, since a local release leaves the core with a stale context.
        ctx.start(&RELEASE_GUARD, id, move |_, ctx| {
            ctx.send(R::APPLICATION.core, request);
            ctx.start(&RELEASE_GUARD, id, move |station, ctx| station.release_locally(ctx, id));
        });
    }

    /// Asks for the release that should follow a failure, if it does not.
    pub(super) fn expect_release(&self, ctx: &mut Context<Station<R>>, cause: Cause) {
        let id = self.association.ran_id;
        if self.release_asked.is_none() {
            ctx.start(&RELEASE_GUARD, id, move |station, ctx| station.give_up(ctx, id, cause));
        }
    }

    /// Downlink signalling overrules a request that rested on inactivity (TS 38.413 8.3.2.2).
    pub(super) fn activity(&mut self, ctx: &mut Context<Station<R>>) {
        if self.is_reachable() && self.release_asked == Some(R::APPLICATION.user_inactivity) {
            self.release_asked = None;
            ctx.stop(&RELEASE_GUARD, self.association.ran_id);
        }
    }
}
