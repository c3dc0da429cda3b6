//! The messages with which the PGW creates, changes and deletes bearers, and those that ask it to.

use super::framing::{grouped, message};
use super::*;
use crate::schema::*;
use crate::tunnel_control::{ies, several};

pub static CREATE_BEARER_REQUEST_CONTEXT: Ie<Parts> = grouped(
    "Bearer Contexts",
    "TS 29.274 7.2.3",
    &ies! {
        one EBI 73, one TFT 84, optional S1U_SGW_F_TEID 87, optional S5U_PGW_F_TEID 87/1, optional S2BU_PGW_F_TEID 87/4,
        one BEARER_QOS 80, optional CHARGING_ID 94, optional BEARER_FLAGS 97, optional PCO_DOWNLINK 78,
        optional EPCO_DOWNLINK 197,
    },
);
pub static CREATE_BEARER_REQUEST: Kind = message(
    95,
    "Create Bearer Request",
    "TS 29.274 7.2.3",
    &ies! {
        optional PTI 100, one LINKED_EBI 73, optional PCO_DOWNLINK 78, several CREATE_BEARER_REQUEST_CONTEXT 93,
        optional CHANGE_REPORTING_ACTION 131, optional INDICATION 77,
    },
);
pub static CREATE_BEARER_RESPONSE_CONTEXT: Ie<Parts> = grouped("Bearer Contexts", "TS 29.274 7.2.4", &ies! {
    one EBI 73, one CAUSE 2, optional S1U_ENODEB_F_TEID 87, optional S1U_SGW_F_TEID 87/1, optional S5U_SGW_F_TEID 87/2,
    optional S5U_PGW_F_TEID 87/3, optional S2BU_EPDG_F_TEID 87/8, optional S2BU_PGW_F_TEID 87/9, optional PCO_UPLINK 78,
    many RAN_NAS_CAUSE 172, optional EPCO_UPLINK 197,
})
.about("The requester's own F-TEID comes back in it, to say which new bearer is meant.");
pub static CREATE_BEARER_RESPONSE: Kind = message(
    96,
    "Create Bearer Response",
    "TS 29.274 7.2.4",
    &ies! {
        one CAUSE 2, several CREATE_BEARER_RESPONSE_CONTEXT 93, optional RECOVERY 3, optional PCO_UPLINK 78,
        optional UE_TIME_ZONE 114, optional ULI 86, optional UE_LOCAL_IP_ADDRESS 74,
    },
);

pub static UPDATE_BEARER_REQUEST_CONTEXT: Ie<Parts> = grouped(
    "Bearer Contexts",
    "TS 29.274 7.2.15",
    &ies! {
        one EBI 73, optional TFT 84, optional BEARER_QOS 80, optional BEARER_FLAGS 97, optional PCO_DOWNLINK 78,
        optional APCO_DOWNLINK 163, optional EPCO_DOWNLINK 197,
    },
);
pub static UPDATE_BEARER_REQUEST: Kind = message(
    97,
    "Update Bearer Request",
    "TS 29.274 7.2.15",
    &ies! {
        several UPDATE_BEARER_REQUEST_CONTEXT 93, optional PTI 100, optional PCO_DOWNLINK 78, one APN_AMBR 72,
        optional CHANGE_REPORTING_ACTION 131, optional INDICATION 77,
    },
);
static OUTCOME: [Member; 5] = ies! {
    one EBI 73, one CAUSE 2, optional PCO_UPLINK 78, many RAN_NAS_CAUSE 172, optional EPCO_UPLINK 197,
};
pub static UPDATE_BEARER_RESPONSE_CONTEXT: Ie<Parts> =
    grouped("Bearer Contexts", "TS 29.274 7.2.16", &OUTCOME);
pub static UPDATE_BEARER_RESPONSE: Kind = message(
    98,
    "Update Bearer Response",
    "TS 29.274 7.2.16",
    &ies! {
        one CAUSE 2, several UPDATE_BEARER_RESPONSE_CONTEXT 93, optional PCO_UPLINK 78, optional RECOVERY 3,
        optional INDICATION 77, optional UE_TIME_ZONE 114, optional ULI 86, optional UE_LOCAL_IP_ADDRESS 74,
    },
);

pub static FAILED_BEARER: Ie<Parts> =
    grouped("Failed Bearer Contexts", "TS 29.274 7.2.9.2", &BEARER_AND_CAUSE);
pub static DELETE_BEARER_REQUEST: Kind = message(
    99,
    "Delete Bearer Request",
    "TS 29.274 7.2.9.2",
    &ies! {
        optional LINKED_EBI 73, many EBIS_TO_DELETE 73/1, many FAILED_BEARER 93, optional PTI 100, optional PCO_DOWNLINK 78,
        optional CAUSE 2, optional INDICATION 77, optional EPCO_DOWNLINK 197,
    },
);
pub static DELETE_BEARER_RESPONSE_CONTEXT: Ie<Parts> =
    grouped("Bearer Contexts", "TS 29.274 7.2.10.2", &OUTCOME);
pub static DELETE_BEARER_RESPONSE: Kind = message(
    100,
    "Delete Bearer Response",
    "TS 29.274 7.2.10.2",
    &ies! {
        one CAUSE 2, optional LINKED_EBI 73, many DELETE_BEARER_RESPONSE_CONTEXT 93, optional RECOVERY 3,
        optional PCO_UPLINK 78, optional UE_TIME_ZONE 114, optional ULI 86, optional UE_LOCAL_IP_ADDRESS 74,
    },
);

pub static DELETE_BEARER_COMMAND_CONTEXT: Ie<Parts> = grouped(
    "Bearer Contexts",
    "TS 29.274 7.2.17.1",
    &ies! {
        one EBI 73, optional BEARER_FLAGS 97, many RAN_NAS_RELEASE_CAUSE 172,
    },
);
pub static DELETE_BEARER_COMMAND: Kind = message(
    66,
    "Delete Bearer Command",
    "TS 29.274 7.2.17.1",
    &ies! {
        several DELETE_BEARER_COMMAND_CONTEXT 93, optional ULI 86, optional UE_TIME_ZONE 114, optional SENDER_F_TEID 87,
    },
);
pub static DELETE_BEARER_FAILURE_CONTEXT: Ie<Parts> =
    grouped("Bearer Context", "TS 29.274 7.2.17.2", &BEARER_AND_CAUSE);
pub static DELETE_BEARER_FAILURE_INDICATION: Kind = message(
    67,
    "Delete Bearer Failure Indication",
    "TS 29.274 7.2.17.2",
    &ies! {
        one CAUSE 2, several DELETE_BEARER_FAILURE_CONTEXT 93, optional RECOVERY 3, optional INDICATION 77,
    },
);
