//! Comments as a reader sees them, beside one trace.

use std::collections::BTreeMap;

use super::place::Finder;
use super::{Comments, Remark, number_of};
use crate::trace::Trace;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comment {
    pub id: String,
    /// Never empty. There are several if people changed it apart, until it is revised.
    pub versions: Vec<Remark>,
    /// One person deleted it and another changed it. It counts as deleted until it is revised.
    pub is_deleted: bool,
    /// Its place in words.
    pub label: String,
    /// Index into the trace's steps: its own, or the one that its event follows from.
    pub step: Option<usize>,
    /// Its event or, if that does not happen, the first of its step.
    pub event: Option<usize>,
    /// The tree and the IE, as [`crate::inspect::Inspection`] counts them.
    pub ie: Option<(usize, usize)>,
    /// Says so if its step, event or IE is not in this trace as it was.
    pub caveat: Option<String>,
}

impl Comment {
    pub fn is_open(&self) -> bool {
        !self.is_deleted && self.versions.iter().any(|version| !version.closed)
    }

    /// Whether a merge has left something for a person to decide.
    pub fn is_disputed(&self) -> bool {
        self.is_deleted || self.versions.len() > 1
    }

    /// Its versions as one, with everyone's text. It is closed if they all are.
    pub fn joined(&self) -> Remark {
        let mut versions = self.versions.iter();
        let mut joined = versions.next().cloned().unwrap_or_default();
        for version in versions {
            if version.text.contains(&joined.text) {
                joined.text.clone_from(&version.text);
            } else if !joined.text.contains(&version.text) {
                joined.text.extend(["\n\n", &version.text]);
            }
            joined.credit(&version.author);
            joined.closed &= version.closed;
        }
        joined
    }
}

impl Comments {
    /// Each with its place in this trace: general ones first, then in the order of the events.
    pub fn on(&self, trace: &Trace) -> Vec<Comment> {
        if self.is_empty() {
            return Vec::new();
        }
        let finder = Finder::new(trace);
        let mut ordered = BTreeMap::new();
        for (id, history) in &self.by_id {
            let versions = history.remarks();
            let Some(found) = versions.first().map(|first| finder.find(&first.place)) else {
                continue;
            };
            // One whose event is gone stands where the steps up to its own end.
            let so_far = trace.steps.iter().take(found.step.map_or(0, |step| step + 1));
            let last = so_far.flat_map(|step| &step.rows).filter_map(|row| row.event).next_back();
            let position = found.event.or(last).or(found.caveat.as_ref().map(|_| usize::MAX));
            let comment = Comment {
                id: id.clone(),
                versions,
                is_deleted: history.is_deleted(),
                label: found.label,
                step: found.step,
                event: found.event,
                ie: found.ie,
                caveat: found.caveat,
            };
            ordered.insert((position, comment.event.is_none(), number_of(id), id), comment);
        }
        ordered.into_values().collect()
    }
}
