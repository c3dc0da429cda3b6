//! The page: Leptos views over the engine's traces. It holds no 3GPP knowledge.
//!
//! [`state::Explorer`] holds all that the page shows, and every change goes through its methods.
//! Each view takes it as an argument. A tab of the side panel is a [`panel::Tab`], a dialog is a
//! [`sheets::Sheet`], a key is a row of [`keys::SHORTCUTS`], and [`location`] reads and writes the URL.

mod browser;
mod caption;
mod diagram;
mod keys;
mod location;
mod page;
mod panel;
mod sheets;
mod state;
mod toolbar;
mod top_bar;
mod widgets;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(page::page);
}
