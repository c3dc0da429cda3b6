//! The network functions: a folder a function, a file a procedure. They know no flow.

mod aaa;
mod amf;
mod chf;
mod enb;
mod epdg;
mod gnb;
mod ims;
mod mme;
mod n3iwf;
mod pcf;
mod sgw;
mod smf;
mod udm;
mod ue;
mod upf;

// What several functions share.
mod diameter;
mod eps_nas;
mod filter;
mod gtp;
mod held;
mod ike;
mod nas_security;
mod nas_values;
mod plan;
mod producer;
mod ran;
mod service;
mod service_checks;
mod setup;
mod steering;

pub(crate) use setup::Setup;
