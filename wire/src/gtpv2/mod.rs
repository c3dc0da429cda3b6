//! GTPv2-C (TS 29.274): sessions and bearers on S11, S5/S8 and S2b, and the UE's context on N26.
//!
//! ```
//! use handover_wire::gtpv2::*;
//!
//! let enb = [192, 0, 2, 1].into();
//! let tunnel = f_teid(&S1_ENODEB_F_TEID, interface_type::S1U_ENODEB, 7, enb);
//! let bearer = BEARER_TO_MODIFY.build().with(&EBI, 5).and(tunnel);
//! let request = MODIFY_BEARER_REQUEST.build().with(&TEID, 1).with(&HI, true).and(bearer);
//!
//! let received = GTPV2.decode(&request.encode()?);
//! assert!(received.is_set(&HI));
//! let bearer = received.all(&BEARER_TO_MODIFY)[0];
//! assert_eq!(bearer.find(&S1_ENODEB_F_TEID).and_then(endpoint_in), Some((7, enb)));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod bearer;
mod bearer_messages;
mod catalogue;
mod framing;
mod indication;
mod location;
mod mm_context;
mod mobility;
mod mobility_messages;
mod session;
mod session_messages;
mod tunnels;

pub use bearer::*;
pub use bearer_messages::*;
pub use catalogue::*;
pub use framing::{SEQUENCE_NUMBER, TEID, VERSION, rejection};
pub use indication::*;
pub use location::*;
pub use mm_context::*;
pub use mobility::*;
pub use mobility_messages::*;
pub use session::*;
pub use session_messages::*;
pub use tunnels::*;

use crate::schema::Protocol;
pub use crate::tunnel_control::{address_in, endpoint_in, pdn_type, rat_type};

pub static GTPV2: Protocol = Protocol {
    name: "gtpv2",
    dissector: "gtpv2",
    messages: &[
        &ECHO_REQUEST,
        &ECHO_RESPONSE,
        &VERSION_NOT_SUPPORTED_INDICATION,
        &CREATE_SESSION_REQUEST,
        &CREATE_SESSION_RESPONSE,
        &MODIFY_BEARER_REQUEST,
        &MODIFY_BEARER_RESPONSE,
        &DELETE_SESSION_REQUEST,
        &DELETE_SESSION_RESPONSE,
        &CREATE_INDIRECT_TUNNEL_REQUEST,
        &CREATE_INDIRECT_TUNNEL_RESPONSE,
        &DELETE_INDIRECT_TUNNEL_REQUEST,
        &DELETE_INDIRECT_TUNNEL_RESPONSE,
        &RELEASE_ACCESS_BEARERS_REQUEST,
        &RELEASE_ACCESS_BEARERS_RESPONSE,
        &DOWNLINK_DATA_NOTIFICATION,
        &DOWNLINK_DATA_NOTIFICATION_ACKNOWLEDGE,
        &DOWNLINK_DATA_NOTIFICATION_FAILURE_INDICATION,
        &CREATE_BEARER_REQUEST,
        &CREATE_BEARER_RESPONSE,
        &UPDATE_BEARER_REQUEST,
        &UPDATE_BEARER_RESPONSE,
        &DELETE_BEARER_REQUEST,
        &DELETE_BEARER_RESPONSE,
        &DELETE_BEARER_COMMAND,
        &DELETE_BEARER_FAILURE_INDICATION,
        &CONTEXT_REQUEST,
        &CONTEXT_RESPONSE,
        &CONTEXT_ACKNOWLEDGE,
        &FORWARD_RELOCATION_REQUEST,
        &FORWARD_RELOCATION_RESPONSE,
        &FORWARD_RELOCATION_COMPLETE_NOTIFICATION,
        &FORWARD_RELOCATION_COMPLETE_ACKNOWLEDGE,
        &RELOCATION_CANCEL_REQUEST,
        &RELOCATION_CANCEL_RESPONSE,
    ],
    message_type: Some(&framing::MESSAGE_TYPE),
    decoder: framing::decode,
    encoder: |message| framing::DIALECT.encode(message),
};
