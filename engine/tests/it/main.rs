//! One test binary, a module a topic, so that linking happens once.
#![cfg(test)]

mod support;

mod amf;
mod diagram;
mod edits;
mod epc;
mod every_flow;
mod flow_files;
mod inspect;
mod n3iwf_handover;
mod oracles;
mod radio;
mod session_services;
mod smf;
mod sweep;
mod wifi;
