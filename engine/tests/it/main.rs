//! One test binary, a module a topic, so that linking happens once.
#![cfg(test)]

mod support;

mod amf;
mod atsss;
mod bad_input;
mod captures;
mod comments;
mod diagram;
mod documents;
mod edits;
mod epc;
mod every_flow;
mod exports;
mod fallback_radio;
mod five_g_errors;
mod flow_files;
mod glossary;
mod inspect;
mod intersystem;
mod layers;
mod n26;
mod n3iwf_handover;
mod oracles;
mod radio;
mod replay;
mod report;
mod session_services;
mod sharing;
mod smf;
mod smf_clauses;
mod smf_fallback;
mod training;
mod ue_clauses;
mod voice;
mod wifi;
