//! Runs 3GPP handover procedures on a simulated network. No I/O, no DOM, no wall clock.
//!
//! ```no_run
//! use handover_engine::{Edit, Flow, WhatIf};
//!
//! let mut what_if = WhatIf::default();
//! what_if.edits.push(Edit::set("UL NAS TRANSPORT/Request type=1")?);
//! let trace = Flow::built_in("n3iwf-to-nr")?.run(&what_if)?;
//! assert!(!trace.passed());
//! # Ok::<(), handover_engine::Error>(())
//! ```

pub mod comments;
mod crypto;
mod decode;
pub mod diagram;
pub mod document;
mod edit;
mod error;
pub mod export;
mod flow;
pub mod glossary;
pub mod import;
pub mod inspect;
mod net;
pub mod report;
mod review;
pub mod scenario;
mod sim;
mod text;
pub mod trace;
pub mod training;

pub use decode::{Decoded, decode};
pub use edit::Edit;
pub use error::{Error, Position};
pub use flow::{Flow, Parameter, Preset, Source, WhatIf};
pub use scenario::Scenario;
pub use text::read_text;
pub use trace::Trace;
