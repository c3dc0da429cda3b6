//! EPS NAS, and the IEs that it shares with 5GS NAS and GTPv2.

mod bad_input;
mod built;
mod captures;
mod conversions;
mod descriptions;

use handover_wire::naseps::NAS_EPS;
use handover_wire::{Message, parse_hex};

fn decode(hex: &str) -> Message {
    NAS_EPS.decode(&parse_hex(hex).unwrap())
}
