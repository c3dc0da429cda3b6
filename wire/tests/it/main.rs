//! One test binary, a module a topic, so that linking happens once.
#![cfg(test)]

mod support;

mod diameter;
mod eap;
mod gtpu;
mod gtpv2;
mod ikev2;
mod json;
mod lterrc;
mod nas5gs;
mod naseps;
mod ngap;
mod nrrrc;
mod paths;
mod per;
mod pfcp;
mod properties;
mod rrc_descriptions;
mod s1ap;
mod sbi;
mod sbi_captures;
mod sip;
mod tunnel_control;
