//! The browser's services, any of which a host may refuse.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{
    Element, HtmlElement, MouseEvent, ResizeObserver, ScrollIntoViewOptions, ScrollLogicalPosition,
};

const PREFIX: &str = "handover-explorer.1.";

pub fn stored(key: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(&format!("{PREFIX}{key}")).ok()?
}

pub fn has_storage() -> bool {
    window().local_storage().is_ok_and(|storage| storage.is_some())
}

/// Whether it was kept.
pub fn store(key: &str, value: &str) -> bool {
    let storage = window().local_storage().ok().flatten();
    storage.is_some_and(|storage| storage.set_item(&format!("{PREFIX}{key}"), value).is_ok())
}

pub fn forget(key: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        _ = storage.remove_item(&format!("{PREFIX}{key}"));
    }
}

fn find(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok()?
}

/// What a click fell on, or the nearest element around that, if it matches.
pub fn clicked(click: &MouseEvent, selector: &str) -> Option<Element> {
    click.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// Waits for the views to catch up, since the element may be about to appear.
pub fn focus(selector: &'static str) {
    request_animation_frame(move || {
        if let Some(element) = find(selector).and_then(|found| found.dyn_into::<HtmlElement>().ok())
        {
            _ = element.focus();
        }
    });
}

/// Scrolls no further than it takes.
pub fn scroll_to(selector: &'static str) {
    request_animation_frame(move || {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        if let Some(element) = find(selector) {
            element.scroll_into_view_with_scroll_into_view_options(&options);
        }
    });
}

/// The room inside an element, as width and height.
pub fn size_of(node: NodeRef<Div>) -> Memo<(f32, f32)> {
    let size = RwSignal::new((0.0, 0.0));
    let watch = StoredValue::new_local(None::<SizeWatch>);
    Effect::new(move || {
        let Some(element) = node.get() else { return };
        let measured = element.clone();
        let measure = move || {
            size.try_set((measured.client_width() as f32, measured.client_height() as f32));
        };
        measure();
        // Laying out again inside the observer's own callback would be reported as a loop.
        let callback = Closure::<dyn Fn()>::new(move || request_animation_frame(measure.clone()));
        if let Ok(observer) = ResizeObserver::new(callback.as_ref().unchecked_ref()) {
            observer.observe(&element);
            watch.set_value(Some(SizeWatch { observer, _callback: callback }));
        }
    });
    Memo::new(move |_| size.get())
}

struct SizeWatch {
    observer: ResizeObserver,
    _callback: Closure<dyn Fn()>,
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
