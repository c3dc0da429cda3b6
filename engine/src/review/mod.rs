//! Judging a trace: the aligner, the step table, verdicts and invariants.

mod align;
mod checks;
mod departures;
mod invariants;
mod steps;
mod verdicts;

pub(crate) use align::align;
pub(crate) use departures::hold_against;
pub use departures::{Departure, DepartureKind, Departures};
pub(crate) use invariants::invariants;
pub(crate) use steps::bind_steps;
pub(crate) use verdicts::verdicts;
