//! What other parts of the page put on the diagram.

use std::collections::BTreeMap;

use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Overlay {
    /// How many comments each event has.
    pub comments: RwSignal<BTreeMap<usize, usize>>,
}
