//! The inputs of a run and a way of looking at it: what a scenario file and a share link hold.

mod changes;
mod file;
pub(crate) mod json;
mod link;
mod place;

pub use changes::{Changes, Switched};

use std::sync::Arc;

use crate::comments::Comments;
use crate::diagram::View;
use crate::error::Error;
use crate::flow::Flow;
use crate::trace::Trace;

/// The newest format that this release reads, of files and links alike.
pub(crate) const FORMAT: u32 = 1;
/// Of a file, and of what a link inflates to. The biggest flow fits.
const MAX_BYTES: usize = 4 << 20;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scenario {
    /// A built-in flow is stored as its id, any other as its whole text.
    pub flow: Arc<Flow>,
    pub changes: Changes,
    pub view: View,
    /// Where to open, as [`Trace::event_at`] reads it.
    pub step: Option<String>,
    pub comments: Comments,
}

impl Scenario {
    pub fn new(flow: Arc<Flow>) -> Scenario {
        let (changes, view, comments) = Default::default();
        Scenario { flow, changes, view, step: None, comments }
    }

    pub fn run(&self) -> Result<Trace, Error> {
        self.flow.run(&self.changes.what_if())
    }

    /// What it asks for and its run does not have: edits without effect, and steps.
    pub fn problems(&self, trace: &Trace) -> Vec<String> {
        let edits = self.changes.edits.iter().filter(|switched| switched.on).zip(&trace.edits);
        let edits = edits.filter_map(|(Switched { edit, .. }, outcome)| {
            Some(format!("{} '{edit}' has no effect: {}", edit.verb(), outcome.problem()?))
        });
        let steps = [&self.step, &self.view.first_step, &self.view.last_step].into_iter().flatten();
        let steps = steps.filter(|step| trace.event_at(step).is_none());
        edits.chain(steps.map(|step| format!("this run has no step {step}"))).collect()
    }
}

fn unknown_format(format: u32) -> Error {
    Error::new(format!("unknown scenario format {format}"))
        .hint(format!("this release reads format {FORMAT}; a later format needs a later release"))
}

fn too_big(cause: &str) -> Error {
    Error::new(cause).hint(format!("a scenario holds at most {} MiB", MAX_BYTES >> 20))
}
