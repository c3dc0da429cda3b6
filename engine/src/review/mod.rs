//! Judging a trace: the aligner, the step table, verdicts and invariants.

mod align;
mod checks;
mod invariants;
mod steps;
mod verdicts;

pub(crate) use align::align;
pub(crate) use invariants::invariants;
pub(crate) use steps::bind_steps;
pub(crate) use verdicts::verdicts;
