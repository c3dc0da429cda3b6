//! One test binary, a module a topic, so that linking happens once.
#![cfg(test)]

mod support;

mod amf;
mod diagram;
mod epc;
mod every_flow;
mod inspect;
mod n3iwf_handover;
mod radio;
mod session_services;
mod smf;
mod wifi;
