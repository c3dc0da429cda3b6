//! The way back through the user's changes.

use handover_engine::scenario::Changes;

const MAX_UNDO: usize = 100;

#[derive(Clone, Debug, Default)]
pub struct History {
    pub past: Vec<Changes>,
    pub future: Vec<Changes>,
}

impl History {
    pub fn record(&mut self, left_behind: Changes) {
        if self.past.len() == MAX_UNDO {
            self.past.remove(0);
        }
        self.past.push(left_behind);
        self.future.clear();
    }
}
