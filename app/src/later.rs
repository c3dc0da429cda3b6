//! What the first download leaves out: code and data that only the closures given here can reach.
//!
//! The optimised site starts with one flow and fetches the rest of the program once that is drawn.
//! So whatever opens any other flow belongs in such a closure too. docs/development.md has more.

use std::hint::black_box;

use leptos::prelude::*;

use crate::host;
use crate::state::Explorer;
use crate::widgets::button;

/// The site's build stops at each function that refers to this text.
const GATE: &str = "later::GATE";
/// Marks the one gate whose code is a piece of its own.
const LINK_GATE: &str = "later::LINK_GATE";

trait Deferred<T> {
    fn enter(self: Box<Self>) -> T;
}

impl<T, F: FnOnce() -> T> Deferred<T> for F {
    fn enter(self: Box<Self>) -> T {
        black_box(GATE);
        self()
    }
}

/// Hides the type from the optimiser, which would otherwise merge the work into its caller.
fn defer<'a, T>(work: impl FnOnce() -> T + 'a) -> Box<dyn Deferred<T> + 'a> {
    black_box(Box::new(work))
}

/// Reads the link that the page started on, if the piece for that is here. It holds what `work` reaches.
pub fn read_link<T>(work: impl FnOnce() -> T) -> Option<T> {
    let marked = || {
        black_box(LINK_GATE);
        work()
    };
    host::reads_links().then(|| defer(marked).enter())
}

/// Does the work if the whole program is here, for a caller that cannot wait.
pub fn now<T>(work: impl FnOnce() -> T) -> Option<T> {
    host::is_whole().then(|| defer(work).enter())
}

thread_local! {
    static ARRIVAL: ArcTrigger = {
        host::complete(|_| ARRIVAL.with(Notify::notify));
        ArcTrigger::new()
    };
}

/// As [`now`], for a view that can do without at first: it runs again when the program is whole.
pub fn watch<T>(work: impl FnOnce() -> T) -> Option<T> {
    now(work).or_else(|| {
        ARRIVAL.with(Track::track);
        None
    })
}

/// Does the work as soon as the whole program is here. If it cannot be had, the notice says why.
pub fn run(explorer: Explorer, work: impl FnOnce() + 'static) {
    run_deferred(explorer.notice, defer(work));
}

fn run_deferred(notice: RwSignal<Option<String>>, work: Box<dyn Deferred<()>>) {
    if host::is_whole() {
        return work.enter();
    }
    host::complete(move |problem| match problem {
        None => work.enter(),
        Some(_) => notice.set(problem),
    });
}

/// The view, or until the whole program is here a word on that.
pub fn view(draw: impl FnOnce() -> AnyView + 'static) -> AnyView {
    view_deferred(defer(draw))
}

fn view_deferred(draw: Box<dyn Deferred<AnyView>>) -> AnyView {
    if host::is_whole() {
        return draw.enter();
    }
    let draw = StoredValue::new_local(Some(draw));
    let outcome = RwSignal::new(None::<Result<(), String>>);
    let fetch = move || {
        outcome.set(None);
        host::complete(move |problem| _ = outcome.try_set(Some(problem.map_or(Ok(()), Err))));
    };
    fetch();
    let contents = move || match outcome.get() {
        None => view! { <p class="muted" role="status">"Loading…"</p> }.into_any(),
        Some(Err(problem)) => view! {
            <p class="refusal" role="alert">{problem}</p>
            {button("plain", "Try again", fetch)}
        }
        .into_any(),
        Some(Ok(())) => {
            let draw = draw.write_value().take();
            untrack(|| draw.map(|draw| draw.enter())).into_any()
        }
    };
    contents.into_any()
}
