//! EPS NAS (TS 24.301): mobility and session management between the UE and the MME.
//!
//! ```
//! use handover_wire::naseps::*;
//!
//! let request = PDN_CONNECTIVITY_REQUEST
//!     .build()
//!     .with(&REQUEST_TYPE, request_type::HANDOVER)
//!     .with(&ACCESS_POINT_NAME, "ims")
//!     .and(PCO_UPLINK.build().with(&PCO_PDU_SESSION_ID, 5))
//!     .with(&SECURITY_HEADER_TYPE, security_header_type::CIPHERED);
//! let received = NAS_EPS.decode(&request.encode()?);
//! assert!(received.is(&PDN_CONNECTIVITY_REQUEST));
//! assert_eq!(received.find(&PCO_UPLINK).and_then(|pco| pco.get(&PCO_PDU_SESSION_ID)), Some(5));
//! # Ok::<(), handover_wire::Diagnostic>(())
//! ```

mod cause;
mod emm;
mod emm_ies;
mod esm;
mod header;
mod identity;
mod minor;

pub use cause::*;
pub use emm::*;
pub use emm_ies::*;
pub use esm::*;
pub use header::*;
pub use identity::*;

pub use crate::nas::capability::*;
pub use crate::nas::eps_qos::*;
pub use crate::nas::pco::*;
pub use crate::nas::test_mode::{IP_PDU_DELAY, UE_TEST_LOOP_MODE, loop_mode};
pub use crate::nas::tft::*;
pub use crate::nas::{MESSAGE_AUTHENTICATION_CODE, SEQUENCE_NUMBER};
use crate::schema::Protocol;

crate::test_mode_messages!(NAS_EPS, TEST_HEADER);

pub static NAS_EPS: Protocol = Protocol {
    name: "nas-eps",
    dissector: "nas-eps",
    messages: &[
        &ATTACH_REQUEST,
        &ATTACH_ACCEPT,
        &ATTACH_COMPLETE,
        &ATTACH_REJECT,
        &DETACH_REQUEST_BY_UE,
        &DETACH_REQUEST_BY_NETWORK,
        &DETACH_ACCEPT,
        &TRACKING_AREA_UPDATE_REQUEST,
        &TRACKING_AREA_UPDATE_ACCEPT,
        &TRACKING_AREA_UPDATE_COMPLETE,
        &TRACKING_AREA_UPDATE_REJECT,
        &SERVICE_REQUEST,
        &EXTENDED_SERVICE_REQUEST,
        &SERVICE_REJECT,
        &SERVICE_ACCEPT,
        &GUTI_REALLOCATION_COMMAND,
        &GUTI_REALLOCATION_COMPLETE,
        &AUTHENTICATION_REQUEST,
        &AUTHENTICATION_RESPONSE,
        &AUTHENTICATION_REJECT,
        &AUTHENTICATION_FAILURE,
        &IDENTITY_REQUEST,
        &IDENTITY_RESPONSE,
        &SECURITY_MODE_COMMAND,
        &SECURITY_MODE_COMPLETE,
        &SECURITY_MODE_REJECT,
        &EMM_STATUS,
        &EMM_INFORMATION,
        &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST,
        &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_ACCEPT,
        &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REJECT,
        &ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REQUEST,
        &ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_ACCEPT,
        &ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REJECT,
        &MODIFY_EPS_BEARER_CONTEXT_REQUEST,
        &MODIFY_EPS_BEARER_CONTEXT_ACCEPT,
        &MODIFY_EPS_BEARER_CONTEXT_REJECT,
        &DEACTIVATE_EPS_BEARER_CONTEXT_REQUEST,
        &DEACTIVATE_EPS_BEARER_CONTEXT_ACCEPT,
        &PDN_CONNECTIVITY_REQUEST,
        &PDN_CONNECTIVITY_REJECT,
        &PDN_DISCONNECT_REQUEST,
        &PDN_DISCONNECT_REJECT,
        &BEARER_RESOURCE_ALLOCATION_REQUEST,
        &BEARER_RESOURCE_ALLOCATION_REJECT,
        &BEARER_RESOURCE_MODIFICATION_REQUEST,
        &BEARER_RESOURCE_MODIFICATION_REJECT,
        &ESM_INFORMATION_REQUEST,
        &ESM_INFORMATION_RESPONSE,
        &ESM_DUMMY_MESSAGE,
        &ESM_STATUS,
        &CLOSE_UE_TEST_LOOP,
        &CLOSE_UE_TEST_LOOP_COMPLETE,
        &OPEN_UE_TEST_LOOP,
        &OPEN_UE_TEST_LOOP_COMPLETE,
        &ACTIVATE_TEST_MODE,
        &ACTIVATE_TEST_MODE_COMPLETE,
        &DEACTIVATE_TEST_MODE,
        &DEACTIVATE_TEST_MODE_COMPLETE,
    ],
    message_type: Some(&MESSAGE_TYPE),
    decoder: decode,
    encoder: encode,
};
