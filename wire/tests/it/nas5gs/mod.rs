//! 5GS NAS against tshark, pycrate and real captures.

mod atsss;
mod bad_input;
mod built;
mod corpus;
mod layout;
