//! Naming a place in a run: by its step where it has one, since that outlives a change to the flow.

use std::ops::RangeInclusive;

use crate::text::typography::plain_dashes;
use crate::trace::Trace;

/// Before the number, from 1, of an event that has no step of its own.
const BY_NUMBER: &str = "event-";

impl Trace {
    /// The first event of a step such as `3`, or the event that `event-17` counts to.
    pub fn event_at(&self, step: &str) -> Option<usize> {
        let labelled = self.events.iter().position(|event| event.step_label == step);
        labelled.filter(|_| !step.is_empty()).or_else(|| Some(*self.events_of(step)?.start()))
    }

    /// The name by which [`Trace::event_at`] finds this event.
    pub fn step_at(&self, event: usize) -> String {
        match self.events.get(event).map(|event| &event.step_label) {
            Some(label) if !label.is_empty() && self.event_at(label) == Some(event) => {
                label.clone()
            }
            _ => format!("{BY_NUMBER}{}", event.saturating_add(1)),
        }
    }

    /// From a step's first event to its last.
    pub(crate) fn events_of(&self, step: &str) -> Option<RangeInclusive<usize>> {
        let mut own = self.events.iter().enumerate().filter_map(|(index, event)| {
            let is_own = event.step_label == step || event.steps.iter().any(|id| id == step);
            (is_own && !step.is_empty()).then_some(index)
        });
        let counted = || {
            let index = step.strip_prefix(BY_NUMBER)?.parse::<usize>().ok()?.checked_sub(1)?;
            (index < self.events.len()).then_some(index)
        };
        let Some(first) = own.next().or_else(counted) else {
            // Word prints the steps 4-9 as 4–9.
            return self.events_of(&Some(plain_dashes(step)).filter(|plain| plain != step)?);
        };
        Some(first..=own.next_back().unwrap_or(first))
    }
}
