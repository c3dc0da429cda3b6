//! The page: Leptos views over the engine's traces. It holds no 3GPP knowledge.
//!
//! [`state::Explorer`] holds all that the page shows, and every change goes through its methods.
//! Each view takes it as an argument. A tab of the side panel is a [`panel::Tab`], a dialog is a
//! [`sheets::Sheet`], a key is a row of [`keys::SHORTCUTS`], and [`location`] reads and writes the URL.
//! [`open`] brings in the user's captures and test cases.
//! [`training`] has the learning path, tours and exercises.
//! [`review`] holds the comments on what is shown.
//! [`host`] is the part that is JavaScript: what must outlive a trap, and the browser's promises.
//! [`later`] keeps what the first flow does not need out of the first download.

mod browser;
mod caption;
mod diagram;
mod embed;
mod files;
mod glossary;
mod host;
mod keys;
mod later;
mod location;
mod open;
mod page;
mod panel;
mod print;
mod reactive;
mod review;
mod sheets;
mod state;
mod toolbar;
mod top_bar;
mod training;
mod widgets;

/// A run makes many small allocations, at which this is quicker than the standard allocator.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        host::stopped(&panic.to_string());
    }));
    leptos::mount::mount_to_body(page::page);
}
