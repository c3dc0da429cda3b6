//! Views that are cheap to follow.
//!
//! Leptos sets every attribute of a view again when it runs again, changed or not. And a closure in
//! a view that is dropped stays among the subscribers of all that it read, which costs memory for
//! good and time at each later change. So a long list is [`kept`], and a closure that is nested in
//! another is [`passing`].

use leptos::prelude::*;
use leptos::reactive::graph::{Observer, Subscriber};
use leptos::tachys::view::keyed::keyed;

/// The same closure, which unsubscribes when the view around it is built anew.
pub fn passing<T>(read: impl Fn() -> T + Send + 'static) -> impl Fn() -> T + Send + 'static {
    move || {
        leave_on_cleanup();
        read()
    }
}

fn leave_on_cleanup() {
    if let Some(observer) = Observer::get() {
        on_cleanup(move || observer.clear_sources(&observer));
    }
}

/// A list in which an item's elements stay as they are while it is equal to the last at its place.
/// The places ascend. What `draw` gives must hold no closure and no listener: an item has all
/// that it shows, and the list's parent takes the clicks.
pub fn kept<Place: Ord + Send + 'static, Item: PartialEq + Send + 'static>(
    items: impl Fn() -> Vec<(Place, Item)> + Send + 'static,
    draw: fn(&Place, &Item) -> AnyView,
) -> AnyView {
    let (mut shown, mut last_key) = (Vec::<(Place, Item, u64)>::new(), 0);
    by_key(Box::new(move || {
        let (before, mut views) = (std::mem::take(&mut shown), Vec::new());
        for (place, item) in items() {
            let found = before.binary_search_by(|(own, ..)| own.cmp(&place)).ok();
            let (key, view) = match found.and_then(|at| before.get(at)) {
                Some((_, old, key)) if *old == item => (*key, None),
                _ => {
                    last_key += 1;
                    (last_key, Some(draw(&place, &item)))
                }
            };
            views.push((key, view));
            shown.push((place, item, key));
        }
        views
    }))
}

/// Each item's key, with its view if the key is new.
type Keyed = Vec<(u64, Option<AnyView>)>;

fn by_key(mut items: Box<dyn FnMut() -> Keyed + Send>) -> AnyView {
    let view = |_, (_, view): (u64, Option<AnyView>)| (|_| (), view);
    (move || keyed(items(), |(key, _)| *key, view)).into_any()
}
