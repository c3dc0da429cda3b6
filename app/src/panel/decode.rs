//! The Decode tab: pasted hex as an IE tree and bytes.

use std::sync::Arc;

use handover_engine::inspect::Inspection;
use leptos::prelude::*;

use super::message::Inspected;
use crate::open::{choice, protocols};
use crate::state::Explorer;
use crate::widgets::paragraph;

/// What is in the box. It is kept while another tab is shown.
#[derive(Clone, Copy)]
pub struct Pasted {
    protocol: RwSignal<String>,
    hex: RwSignal<String>,
}

impl Pasted {
    pub fn new() -> Pasted {
        Pasted { protocol: RwSignal::new("ngap".to_owned()), hex: RwSignal::default() }
    }

    pub fn is_empty(self) -> bool {
        self.hex.read().trim().is_empty()
    }
}

pub fn decode(explorer: Explorer) -> AnyView {
    let Pasted { protocol, hex } = explorer.pasted;
    let decoded = Memo::new_with_compare(
        move |_| {
            let decoded = handover_engine::decode(&protocol.read(), &hex.read());
            decoded.map(|decoded| Arc::new(Inspection::of_decoded(&decoded)))
        },
        |_, _| true,
    );
    let inspection =
        Memo::new_with_compare(move |_| decoded.get().unwrap_or_default(), |_, _| true);
    // An explorer of its own, so that the IE picked here is not the one picked in the diagram's message.
    let inspected = Inspected::new(Explorer::new(explorer.mode), inspection);
    let is_decoded = Memo::new(move |_| decoded.read().is_ok());
    let remark = move || match decoded.get() {
        _ if explorer.pasted.is_empty() => paragraph(
            "muted",
            "Paste one message as a log or Wireshark prints it. Spaces, colons, 0x and offsets may stay.",
        ),
        Err(error) => view! { <p class="refusal" role="alert">{error.to_string()}</p> }.into_any(),
        Ok(_) => ().into_any(),
    };
    view! {
        <div class="padded file">
            {choice("Protocol", protocols().collect(), &protocol.get_untracked(), move |name| protocol.set(name))}
            <textarea
                id="pasted"
                aria-label="Hex to decode"
                rows="3"
                spellcheck="false"
                prop:value=hex
                on:input:target=move |event| hex.set(event.target().value())
            />
            {remark}
        </div>
        {move || is_decoded.get().then(|| inspected.details())}
    }
    .into_any()
}
