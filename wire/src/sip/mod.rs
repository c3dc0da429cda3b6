//! SIP (RFC 3261) with SDP (RFC 4566): the Gm interface.
//!
//! Each header line is a field. A message that is read and written again keeps its bytes, whatever its
//! spelling; Content-Length and the Content-Type of SDP are worked out.
//!
//! ```
//! use handover_wire::sip::{self, *};
//!
//! let audio = media("audio", 50_000, "RTP/AVP", "96").with(&BANDWIDTH_AS, 49);
//! let invite = sip::request(&INVITE, "sip:bob@ims.example")
//!     .with(&VIA, "SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1")
//!     .with(&FROM, "<sip:alice@ims.example>;tag=1")
//!     .with(&TO, "<sip:bob@ims.example>")
//!     .with(&CALL_ID, "1@192.0.2.1")
//!     .with(&CSEQ, 1)
//!     .and(session("192.0.2.1".parse()?, 1, 1).and(audio));
//!
//! let received = SIP.decode(&invite.encode()?);
//! assert_eq!(received.get(&MEDIA_PORT), Some(50_000));
//! assert_eq!(response(&received, 183).name(), "183 Session Progress");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codec;
mod headers;
mod messages;
mod preconditions;
mod sdp;

pub use codec::message_length;
pub use headers::*;
pub use messages::*;
pub use preconditions::*;
pub use sdp::*;

pub use crate::kernel::text::parameter;
use crate::schema::Protocol;

pub static SIP: Protocol = Protocol {
    name: "sip",
    dissector: "sip",
    messages: messages::KINDS,
    message_type: Some(&METHOD),
    decoder: codec::decode,
    encoder: codec::encode,
};
