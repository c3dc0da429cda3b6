//! What other parts of the page put on the diagram, or keep out of it.

use std::collections::BTreeMap;

use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Overlay {
    /// How many comments each event has.
    pub comments: RwSignal<BTreeMap<usize, usize>>,
    /// The rows from this event on are left out.
    pub hidden_from: RwSignal<Option<usize>>,
    /// No row says that it was edited, how it differs from the baseline, or how its checks came out.
    pub hides_edits: RwSignal<bool>,
}
