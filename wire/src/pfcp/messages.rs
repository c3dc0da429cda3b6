//! The messages.

use super::framing::message;
use super::*;
use crate::schema::*;
use crate::tunnel_control::{ies, several};

pub(super) static ALL: [&Kind; 15] = [
    &HEARTBEAT_REQUEST,
    &HEARTBEAT_RESPONSE,
    &ASSOCIATION_SETUP_REQUEST,
    &ASSOCIATION_SETUP_RESPONSE,
    &ASSOCIATION_RELEASE_REQUEST,
    &ASSOCIATION_RELEASE_RESPONSE,
    &VERSION_NOT_SUPPORTED_RESPONSE,
    &SESSION_ESTABLISHMENT_REQUEST,
    &SESSION_ESTABLISHMENT_RESPONSE,
    &SESSION_MODIFICATION_REQUEST,
    &SESSION_MODIFICATION_RESPONSE,
    &SESSION_DELETION_REQUEST,
    &SESSION_DELETION_RESPONSE,
    &SESSION_REPORT_REQUEST,
    &SESSION_REPORT_RESPONSE,
];

static HEARTBEAT: [Member; 1] = ies! { one RECOVERY_TIME_STAMP 96 };
pub static HEARTBEAT_REQUEST: Kind =
    message(1, "PFCP Heartbeat Request", "TS 29.244 7.4.2.1", &HEARTBEAT);
pub static HEARTBEAT_RESPONSE: Kind =
    message(2, "PFCP Heartbeat Response", "TS 29.244 7.4.2.2", &HEARTBEAT);

pub static ASSOCIATION_SETUP_REQUEST: Kind = message(
    5,
    "PFCP Association Setup Request",
    "TS 29.244 7.4.4.1",
    &ies! {
        one NODE_ID 60, one RECOVERY_TIME_STAMP 96, optional UP_FUNCTION_FEATURES 43, optional CP_FUNCTION_FEATURES 89,
    },
);
pub static ASSOCIATION_SETUP_RESPONSE: Kind = message(
    6,
    "PFCP Association Setup Response",
    "TS 29.244 7.4.4.2",
    &ies! {
        one NODE_ID 60, one CAUSE 19, one RECOVERY_TIME_STAMP 96, optional UP_FUNCTION_FEATURES 43,
        optional CP_FUNCTION_FEATURES 89,
        // Not in this message's table, but 7.6.6 wants a missing IE named.
        optional OFFENDING_IE 40,
    },
);
pub static ASSOCIATION_RELEASE_REQUEST: Kind =
    message(9, "PFCP Association Release Request", "TS 29.244 7.4.4.5", &ies! { one NODE_ID 60 });
pub static ASSOCIATION_RELEASE_RESPONSE: Kind = message(
    10,
    "PFCP Association Release Response",
    "TS 29.244 7.4.4.6",
    &ies! {
        one NODE_ID 60, one CAUSE 19,
    },
);
pub static VERSION_NOT_SUPPORTED_RESPONSE: Kind =
    message(11, "PFCP Version Not Supported Response", "TS 29.244 7.4.4.7", &[]);

pub static SESSION_ESTABLISHMENT_REQUEST: Kind = message(
    50,
    "PFCP Session Establishment Request",
    "TS 29.244 7.5.2",
    &ies! {
        one NODE_ID 60, one CP_F_SEID 57, several CREATE_PDR 1, several CREATE_FAR 3, many CREATE_URR 6, many CREATE_QER 7,
        optional CREATE_BAR 85, optional PDN_TYPE 113, optional USER_PLANE_INACTIVITY_TIMER 117, optional USER_ID 141,
        optional APN_DNN 159, many CREATE_MAR 165, optional PROVIDE_ATSSS_CONTROL_INFORMATION 220,
        optional RECOVERY_TIME_STAMP 96, optional S_NSSAI 257, optional RAT_TYPE 275,
    },
);
pub static SESSION_ESTABLISHMENT_RESPONSE: Kind = message(
    51,
    "PFCP Session Establishment Response",
    "TS 29.244 7.5.3",
    &ies! {
        one NODE_ID 60, one CAUSE 19, optional OFFENDING_IE 40, optional UP_F_SEID 57, many CREATED_PDR 8,
        optional FAILED_RULE_ID 114, optional ATSSS_CONTROL_PARAMETERS 221,
    },
);
pub static SESSION_MODIFICATION_REQUEST: Kind = message(
    52,
    "PFCP Session Modification Request",
    "TS 29.244 7.5.4",
    &ies! {
        optional CP_F_SEID 57, many REMOVE_PDR 15, many REMOVE_FAR 16, many REMOVE_URR 17, many REMOVE_QER 18,
        optional REMOVE_BAR 87, many CREATE_PDR 1, many CREATE_FAR 3, many CREATE_URR 6, many CREATE_QER 7,
        optional CREATE_BAR 85, many UPDATE_PDR 9, many UPDATE_FAR 10, many UPDATE_URR 13, many UPDATE_QER 14,
        optional UPDATE_BAR 86, optional PFCPSMREQ_FLAGS 49, many QUERY_URR 77, optional USER_PLANE_INACTIVITY_TIMER 117,
        optional QUERY_URR_REFERENCE 125, many REMOVE_MAR 168, many UPDATE_MAR 169, many CREATE_MAR 165,
        optional NODE_ID 60, optional PROVIDE_ATSSS_CONTROL_INFORMATION 220, many ACCESS_AVAILABILITY_INFORMATION 219, optional S_NSSAI 257, optional RAT_TYPE 275,
    },
);
pub static SESSION_MODIFICATION_RESPONSE: Kind = message(
    53,
    "PFCP Session Modification Response",
    "TS 29.244 7.5.5",
    &ies! {
        one CAUSE 19, optional OFFENDING_IE 40, many CREATED_PDR 8, many USAGE_REPORT 78, optional FAILED_RULE_ID 114,
        optional ATSSS_CONTROL_PARAMETERS 221, many UPDATED_PDR 256,
    },
);
pub static SESSION_DELETION_REQUEST: Kind = message(
    54,
    "PFCP Session Deletion Request",
    "TS 29.244 7.5.6",
    &ies! {
        optional NODE_ID 60, optional CP_F_SEID 57,
    },
);
pub static SESSION_DELETION_RESPONSE: Kind = message(
    55,
    "PFCP Session Deletion Response",
    "TS 29.244 7.5.7",
    &ies! {
        one CAUSE 19, optional OFFENDING_IE 40, many USAGE_REPORT 79,
    },
);
pub static SESSION_REPORT_REQUEST: Kind = message(
    56,
    "PFCP Session Report Request",
    "TS 29.244 7.5.8",
    &ies! {
        one REPORT_TYPE 39, optional DOWNLINK_DATA_REPORT 83, many USAGE_REPORT 80, optional ERROR_INDICATION_REPORT 99,
    },
);
pub static SESSION_REPORT_RESPONSE: Kind = message(
    57,
    "PFCP Session Report Response",
    "TS 29.244 7.5.9",
    &ies! {
        one CAUSE 19, optional OFFENDING_IE 40, optional UPDATE_BAR 12,
    },
);
