//! The page: Leptos views over the engine's traces. It holds no 3GPP knowledge.

use leptos::prelude::*;

fn main() {
    console_error_panic_hook::set_once();
    mount_to_body(|| view! { <main><h1>"Handover Explorer"</h1></main> });
}
