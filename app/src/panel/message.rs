//! The Message tab: the IE tree, the editor for one IE, and the bytes.

use std::sync::Arc;

use handover_engine::inspect::{Inspection, Tree};
use leptos::prelude::*;

use super::{Tab, editor, hex, tree, why};
use crate::glossary::{prose, terms};
use crate::reactive::passing;
use crate::state::Explorer;
use crate::widgets::{button, paragraph, refusal};

/// The current event's messages, and the IE in hand.
#[derive(Clone, Copy)]
pub struct Inspected {
    pub explorer: Explorer,
    pub inspection: Memo<Arc<Inspection>>,
    /// A tree and one of its IEs: the one that the user picked, or else the one that matters.
    pub focus: Memo<(usize, usize)>,
}

impl Inspected {
    pub fn new(explorer: Explorer, inspection: Memo<Arc<Inspection>>) -> Inspected {
        let focus = Memo::new(move |_| {
            let inspection = inspection.get();
            let exists = |(tree, ie): &(usize, usize)| {
                inspection.trees.get(*tree).is_some_and(|tree| *ie < tree.ies.len())
            };
            let lead = explorer.with_event(|_, event| event.lead_layer()).unwrap_or(0);
            explorer.picked_ie.get().filter(exists).or(inspection.key).unwrap_or((lead, 0))
        });
        Inspected { explorer, inspection, focus }
    }

    /// The tree, the IE in hand and the bytes.
    pub fn details(self) -> AnyView {
        view! { {tree::tree(self)}{editor::editor(self)}{hex::hex(self)} }.into_any()
    }

    /// Reads the IE in hand, and follows it.
    pub fn with_focus<T>(self, read: impl FnOnce(&Tree, usize) -> T) -> Option<T> {
        let (inspection, (tree, ie)) = (self.inspection.get(), self.focus.get());
        inspection.trees.get(tree).map(|tree| read(tree, ie))
    }

    /// Reads the IEs that have a comment, and follows them. Pasted bytes have none.
    pub fn commented(self) -> Vec<(usize, usize)> {
        let Explorer { tab, review, cursor, .. } = self.explorer;
        if tab.get_untracked() == Tab::Decode {
            Vec::new()
        } else {
            review.commented_ies(cursor.get())
        }
    }

    pub fn pick(self, tree: usize, ie: usize) {
        self.explorer.picked_ie.set(Some((tree, ie)));
    }
}

pub fn message(explorer: Explorer) -> AnyView {
    let inspection = Memo::new_with_compare(
        move |_| {
            let inspection = Inspection::of(&explorer.trace.get(), explorer.cursor.get());
            let is_fixed = explorer.mode.read_only || explorer.training.is_predicting();
            Arc::new(if is_fixed { inspection.read_only() } else { inspection })
        },
        |_, _| true,
    );
    let inspected = Inspected::new(explorer, inspection);
    let is_message = Memo::new(move |_| !inspection.get().trees.is_empty());
    view! {
        {move || heading(inspected)}
        {move || match is_message.get() {
            true => inspected.details(),
            false => (move || not_a_message(explorer)).into_any(),
        }}
    }
    .into_any()
}

fn heading(inspected: Inspected) -> Option<AnyView> {
    let (explorer, inspection) = (inspected.explorer, inspected.inspection.get());
    explorer.with_event(|trace, event| {
        let cell = if event.pdu.is_some() { event.text.as_str() } else { "" };
        let place = [&trace.route(event), event.interface, cell].map(str::to_owned);
        let place: Vec<String> = place.into_iter().filter(|part| !part.is_empty()).collect();
        let (lead, problem) = (event.lead_layer(), RwSignal::new(None));
        let arrives = event.fate == handover_engine::trace::Fate::Delivered;
        let can_drop = arrives && inspection.trees.get(lead).is_some_and(Tree::is_editable);
        // What was relayed is dropped where it set out, so the outermost stands for this hop.
        let drop = move || {
            let edit = inspection.trees.first().map(Tree::drop_message);
            problem.set(edit.and_then(|edit| explorer.edit(edit).err()));
        };
        view! {
            <div class="message-head">
                <div>
                    <h3>{event.name().to_owned()}</h3>
                    <span class="muted">{terms(place.join(" · "))}</span>
                </div>
                {can_drop.then(|| button("plain small", "Drop message", drop))}
            </div>
            {event.mark.map(|_| view! { <div class="explained">{why::reasons(event)}</div> })}
            {refusal(problem)}
        }
        .into_any()
    })
}

fn not_a_message(explorer: Explorer) -> Option<AnyView> {
    explorer.with_event(|_, event| {
        let text = if event.reasons.is_empty() { event.text.clone() } else { String::new() };
        let summary = explorer.flow.get().map(|flow| flow.summary.clone()).filter(|text| !text.is_empty());
        view! {
            <div class="padded">
                {prose("", text)}
                {why::reasons(event)}
                <section class="guide">
                    {summary.map(|summary| view! { <h3>"About this flow"</h3>{prose("", summary)} })}
                    {explorer.is_run().then(|| paragraph("muted", "Click an arrow to see its IEs. Change one, and the network runs again."))}
                    {crate::training::invitation(explorer)}
                </section>
                {passing(move || crate::sheets::presets(explorer, "Or try a what-if"))}
            </div>
        }
        .into_any()
    })
}
