//! Questions that a reader asks of a trace.
