//! The service-based interfaces (TS 29.500): HTTP/2 with JSON bodies, and binary parts for N1 and N2.
//!
//! A message is a HEADERS frame and its DATA frames. HPACK's dynamic table is never used, so each message
//! stands alone. A request is known by its method and path, a callback by its 3gpp-Sbi-Callback header,
//! and a response only by the kind that the reader expects.
//!
//! ```
//! use handover_wire::sbi::{self, *};
//!
//! let mut request = sbi::request(&UPDATE_SM_CONTEXT_REQUEST, &["7"]).with(&HO_STATE, ho_state::PREPARING);
//! attach_n2(&mut request, n2_sm_info_type::HANDOVER_REQUIRED, &[0]);
//!
//! let received = SBI.decode(&request.encode()?);
//! assert_eq!(path_parameters(&received), ["7"]);
//! assert_eq!(n2(&received), Some((n2_sm_info_type::HANDOVER_REQUIRED, vec![0])));
//!
//! let refusal = problem(&UPDATE_SM_CONTEXT_RESPONSE, 404, "CONTEXT_NOT_FOUND").encode()?;
//! let answer = UPDATE_SM_CONTEXT_RESPONSE.decode(&refusal);
//! assert_eq!(answer.get(&PROBLEM_CAUSE).as_deref(), Some("CONTEXT_NOT_FOUND"));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```
//!
//! A response is built with its usual status, and its body follows the status. An item of a map takes its
//! key as a label: `PCC_RULE.build().labelled("voice")`.

#[macro_use]
mod notation;

mod common;
mod decode;
mod encode;
mod frames;
mod hpack;
mod http;
mod multipart;
mod namf;
mod nausf;
mod nchf;
mod npcf;
mod nsmf;
mod nudm;
mod operations;
mod parts;
mod problems;
mod uri;

pub use common::*;
pub use frames::{assemble, peek};
pub use hpack::STATIC_TABLE;
pub use http::*;
pub use namf::*;
pub use nausf::*;
pub use nchf::*;
pub use npcf::*;
pub use nsmf::*;
pub use nudm::*;
pub use operations::*;
pub use parts::{attach_n1, attach_n2, n1, n2, n2_kind};
pub use problems::*;
pub use uri::{callback, path_parameters, query, request, split_uri, with_query};

use crate::schema::Protocol;

pub static SBI: Protocol = Protocol {
    name: "http2",
    dissector: "http2",
    messages: operations::KINDS,
    message_type: Some(&STATUS),
    decoder: decode::decode,
    encoder: encode::encode,
};
