//! Finds what a task needs, and installs it when it is missing. A second run installs nothing.

mod cache;
pub mod node;
pub mod python;
pub mod rust;
pub mod system;
pub mod tools;
