//! Buttons that open and save a file.

use gloo::file::callbacks::{FileReader, read_as_bytes};
use gloo::file::{Blob, File, ObjectUrl};
use handover_engine::{Error, read_text};
use leptos::prelude::*;
use web_sys::HtmlInputElement;

/// Enough for the biggest text that the engine takes, in UTF-16. A huge file is not even read.
const MAX_TEXT_BYTES: u64 = 8 << 20;

/// Gives the chosen file's text to `take`. What goes wrong goes to `problem`, with the file's name.
pub fn open_text(
    label: &'static str,
    accept: &'static str,
    problem: RwSignal<Option<String>>,
    take: impl Fn(String) -> Result<(), Error> + Copy + 'static,
) -> AnyView {
    // Reading stops when its reader is dropped.
    let reader = StoredValue::new_local(None::<FileReader>);
    let read = move |input: HtmlInputElement| {
        let Some(file) = input.files().and_then(|files| files.get(0)).map(File::from) else {
            return;
        };
        input.set_value("");
        let name = file.name();
        if file.size() > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES >> 20;
            return problem
                .set(Some(format!("{name} is too big: text is read up to {limit} MiB.")));
        }
        reader.set_value(Some(read_as_bytes(&file, move |bytes| {
            let taken = bytes.map_err(|error| error.to_string()).and_then(|bytes| {
                read_text(&bytes).and_then(take).map_err(|error| error.to_string())
            });
            problem.try_set(taken.err().map(|error| format!("{name}: {error}")));
        })));
    };
    view! {
        <label class="button plain">
            {label}
            <input class="spoken" type="file" accept=accept on:change:target=move |event| read(event.target()) />
        </label>
    }
    .into_any()
}

pub fn save(
    label: &'static str,
    name: impl Fn() -> String + Send + 'static,
    bytes: impl Fn() -> Vec<u8> + Send + 'static,
) -> AnyView {
    // The address is good for as long as it is held.
    let held = StoredValue::new_local(None::<ObjectUrl>);
    let address = move || {
        let blob = Blob::new_with_options(bytes().as_slice(), Some("application/octet-stream"));
        let url = ObjectUrl::from(blob);
        let address = url.to_string();
        held.set_value(Some(url));
        address
    };
    view! { <a class="button plain" href=address download=name>{label}</a> }.into_any()
}
