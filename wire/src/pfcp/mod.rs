//! PFCP (TS 29.244): the SMF's rules for the UPF, on N4.
//!
//! ```
//! use handover_wire::pfcp::*;
//!
//! let gnb = [192, 0, 2, 1].into();
//! let far = UPDATE_FAR.build().with(&FAR_ID, 2).with(&FORW, true).and(outer_header(7, gnb));
//! let request = SESSION_MODIFICATION_REQUEST.build().with(&SEID, 1).and(far);
//!
//! let received = PFCP.decode(&request.encode()?);
//! let far = received.all(&UPDATE_FAR)[0];
//! assert!(far.is_set(&FORW));
//! assert_eq!(far.find(&OUTER_HEADER_CREATION).and_then(endpoint_in), Some((7, gnb)));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod addresses;
mod atsss;
mod catalogue;
mod framing;
mod messages;
mod node;
mod rules;
mod session;
mod usage;

pub use addresses::*;
pub use atsss::*;
pub use catalogue::*;
pub use framing::{SEID, SEQUENCE_NUMBER, VERSION, rejection};
pub use messages::*;
pub use node::*;
pub use rules::*;
pub use session::*;
pub use usage::*;

use crate::schema::Protocol;
pub use crate::tunnel_control::{address_in, endpoint_in, pdn_type, rat_type};

pub static PFCP: Protocol = Protocol {
    name: "pfcp",
    dissector: "pfcp",
    messages: &messages::ALL,
    message_type: Some(&framing::MESSAGE_TYPE),
    decoder: |bytes, _| framing::DIALECT.decode(bytes),
    encoder: |message| framing::DIALECT.encode(message),
};
