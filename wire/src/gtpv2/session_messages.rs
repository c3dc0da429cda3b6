//! The messages about a path, and those with which the access side sets up, moves or ends a session.

use super::framing::{grouped, message};
use super::*;
use crate::schema::*;
use crate::tunnel_control::{ies, several};

static ECHO: [Member; 2] = ies! { one RECOVERY 3, optional NODE_FEATURES 152 };
pub static ECHO_REQUEST: Kind = message(1, "Echo Request", "TS 29.274 7.1.1", &ECHO);
pub static ECHO_RESPONSE: Kind = message(2, "Echo Response", "TS 29.274 7.1.2", &ECHO);
pub static VERSION_NOT_SUPPORTED_INDICATION: Kind =
    message(3, "Version Not Supported Indication", "TS 29.274 7.1.3", &[]);

pub static BEARER_TO_CREATE: Ie<Parts> = grouped(
    "Bearer Contexts to be created",
    "TS 29.274 7.2.1",
    &ies! {
        one EBI 73, optional TFT 84, optional S1U_ENODEB_F_TEID 87, optional S5U_SGW_F_TEID 87/2,
        optional S5U_PGW_F_TEID 87/3, optional S2BU_EPDG_F_TEID 87/5, one BEARER_QOS 80,
    },
);
pub static BEARER_TO_REMOVE: Ie<Parts> =
    grouped("Bearer Contexts to be removed", "TS 29.274 7.2.1", &ies! { one EBI 73 });
pub static CREATE_SESSION_REQUEST: Kind = message(
    32,
    "Create Session Request",
    "TS 29.274 7.2.1",
    &ies! {
        optional IMSI 1, optional MSISDN 76, optional MEI 75, optional ULI 86, optional SERVING_NETWORK 83, one RAT_TYPE 82,
        optional INDICATION 77, one SENDER_F_TEID 87, optional PGW_ADDRESS 87/1, one APN 71, optional SELECTION_MODE 128,
        optional PDN_TYPE 99, optional PAA 79, optional MAXIMUM_APN_RESTRICTION 127, optional APN_AMBR 72,
        optional LINKED_EBI 73, optional PCO_UPLINK 78, several BEARER_TO_CREATE 93, many BEARER_TO_REMOVE 93/1,
        optional RECOVERY 3, optional UE_TIME_ZONE 114, optional CHARGING_CHARACTERISTICS 95,
        optional UE_LOCAL_IP_ADDRESS 74, optional UE_UDP_PORT 126, optional APCO_UPLINK 163, optional EPDG_IP_ADDRESS 74/3,
        optional EPCO_UPLINK 197,
    },
);

pub(super) static BEARER_AND_CAUSE: [Member; 2] = ies! { one EBI 73, one CAUSE 2 };
pub static BEARER_CREATED: Ie<Parts> = grouped(
    "Bearer Contexts created",
    "TS 29.274 7.2.2",
    &ies! {
        one EBI 73, one CAUSE 2, optional S1U_SGW_F_TEID 87, optional S5U_PGW_F_TEID 87/2, optional S2BU_PGW_F_TEID 87/4,
        optional BEARER_QOS 80, optional CHARGING_ID 94, optional BEARER_FLAGS 97,
    },
);
pub static BEARER_MARKED_FOR_REMOVAL: Ie<Parts> =
    grouped("Bearer Contexts marked for removal", "TS 29.274 7.2.2", &BEARER_AND_CAUSE);
pub static CREATE_SESSION_RESPONSE: Kind = message(
    33,
    "Create Session Response",
    "TS 29.274 7.2.2",
    &ies! {
        one CAUSE 2, optional CHANGE_REPORTING_ACTION 131, optional SENDER_F_TEID 87, optional PGW_F_TEID 87/1,
        optional PAA 79, optional APN_RESTRICTION 127, optional APN_AMBR 72, optional LINKED_EBI 73,
        optional PCO_DOWNLINK 78, several BEARER_CREATED 93, many BEARER_MARKED_FOR_REMOVAL 93/1, optional RECOVERY 3,
        optional CHARGING_GATEWAY_ADDRESS 74, optional APCO_DOWNLINK 163, optional INDICATION 77,
        optional PDN_CONNECTION_CHARGING_ID 94, optional EPCO_DOWNLINK 197, optional PGW_NODE_NAME 136/1,
    },
);

pub static BEARER_TO_MODIFY: Ie<Parts> = grouped(
    "Bearer Contexts to be modified",
    "TS 29.274 7.2.7",
    &ies! {
        one EBI 73, optional S1_ENODEB_F_TEID 87, optional S5U_SGW_F_TEID 87/1,
    },
);
pub static MODIFY_BEARER_REQUEST: Kind = message(
    34,
    "Modify Bearer Request",
    "TS 29.274 7.2.7",
    &ies! {
        optional MEI 75, optional ULI 86, optional SERVING_NETWORK 83, optional RAT_TYPE 82, optional INDICATION 77,
        optional SENDER_F_TEID 87, optional APN_AMBR 72, optional DELAY_NOTIFICATION_REQUEST 92, many BEARER_TO_MODIFY 93,
        many BEARER_TO_REMOVE 93/1, optional RECOVERY 3, optional UE_TIME_ZONE 114, optional UE_LOCAL_IP_ADDRESS 74/1,
        optional UE_UDP_PORT 126/1, optional IMSI 1,
    },
);
pub static BEARER_MODIFIED: Ie<Parts> = grouped(
    "Bearer Contexts modified",
    "TS 29.274 7.2.8",
    &ies! {
        one EBI 73, one CAUSE 2, optional S1U_SGW_F_TEID 87, optional CHARGING_ID 94, optional BEARER_FLAGS 97,
    },
);
pub static MODIFY_BEARER_RESPONSE: Kind = message(
    35,
    "Modify Bearer Response",
    "TS 29.274 7.2.8",
    &ies! {
        one CAUSE 2, optional MSISDN 76, optional LINKED_EBI 73, optional APN_RESTRICTION 127, optional PCO_DOWNLINK 78,
        many BEARER_MODIFIED 93, many BEARER_MARKED_FOR_REMOVAL 93/1, optional CHANGE_REPORTING_ACTION 131,
        optional CHARGING_GATEWAY_ADDRESS 74, optional RECOVERY 3, optional INDICATION 77,
        optional PDN_CONNECTION_CHARGING_ID 94,
    },
);

pub static DELETE_SESSION_REQUEST: Kind = message(
    36,
    "Delete Session Request",
    "TS 29.274 7.2.9.1",
    &ies! {
        optional CAUSE 2, optional LINKED_EBI 73, optional ULI 86, optional INDICATION 77, optional PCO_UPLINK 78,
        optional ORIGINATING_NODE 135, optional SENDER_F_TEID 87, optional UE_TIME_ZONE 114,
        optional RAN_NAS_RELEASE_CAUSE 172, optional UE_LOCAL_IP_ADDRESS 74, optional UE_UDP_PORT 126, optional EPCO_UPLINK 197,
    },
);
pub static DELETE_SESSION_RESPONSE: Kind = message(
    37,
    "Delete Session Response",
    "TS 29.274 7.2.10.1",
    &ies! {
        one CAUSE 2, optional RECOVERY 3, optional PCO_DOWNLINK 78, optional INDICATION 77, optional EPCO_DOWNLINK 197,
    },
);

pub static BEARER_TO_FORWARD: Ie<Parts> = grouped(
    "Bearer Contexts",
    "TS 29.274 7.2.18",
    &ies! {
        one EBI 73, optional ENODEB_DL_FORWARDING 87, optional SGW_UPF_DL_FORWARDING 87/1,
        optional ENODEB_UL_FORWARDING 87/4, optional SGW_UL_FORWARDING 87/5,
    },
);
pub static CREATE_INDIRECT_TUNNEL_REQUEST: Kind = message(
    166,
    "Create Indirect Data Forwarding Tunnel Request",
    "TS 29.274 7.2.18",
    &ies! {
        optional IMSI 1, optional MEI 75, optional INDICATION 77, optional SENDER_F_TEID 87, several BEARER_TO_FORWARD 93,
        optional RECOVERY 3,
    },
);
pub static BEARER_FORWARDED: Ie<Parts> = grouped(
    "Bearer Contexts",
    "TS 29.274 7.2.19",
    &ies! {
        one EBI 73, one CAUSE 2, optional S1U_SGW_DL_FORWARDING 87, optional SGW_DL_FORWARDING 87/3,
        optional S1U_SGW_UL_FORWARDING 87/4, optional SGW_UL_FORWARDING 87/5,
    },
);
pub static CREATE_INDIRECT_TUNNEL_RESPONSE: Kind = message(
    167,
    "Create Indirect Data Forwarding Tunnel Response",
    "TS 29.274 7.2.19",
    &ies! {
        one CAUSE 2, optional SENDER_F_TEID 87, several BEARER_FORWARDED 93, optional RECOVERY 3,
    },
);
pub static DELETE_INDIRECT_TUNNEL_REQUEST: Kind =
    message(168, "Delete Indirect Data Forwarding Tunnel Request", "TS 29.274 7.2.12", &[]);
pub static DELETE_INDIRECT_TUNNEL_RESPONSE: Kind = message(
    169,
    "Delete Indirect Data Forwarding Tunnel Response",
    "TS 29.274 7.2.13",
    &ies! {
        one CAUSE 2, optional RECOVERY 3,
    },
);

pub static RELEASE_ACCESS_BEARERS_REQUEST: Kind = message(
    170,
    "Release Access Bearers Request",
    "TS 29.274 7.2.21",
    &ies! {
        optional ORIGINATING_NODE 135, optional INDICATION 77,
    },
);
pub static RELEASE_ACCESS_BEARERS_RESPONSE: Kind = message(
    171,
    "Release Access Bearers Response",
    "TS 29.274 7.2.22",
    &ies! {
        one CAUSE 2, optional RECOVERY 3, optional INDICATION 77,
    },
);
pub static DOWNLINK_DATA_NOTIFICATION: Kind = message(
    176,
    "Downlink Data Notification",
    "TS 29.274 7.2.11.1",
    &ies! {
        optional CAUSE 2, many EBI 73, optional ARP 155, optional IMSI 1, optional SENDER_F_TEID 87, optional INDICATION 77,
    },
);
pub static DOWNLINK_DATA_NOTIFICATION_ACKNOWLEDGE: Kind = message(
    177,
    "Downlink Data Notification Acknowledge",
    "TS 29.274 7.2.11.2",
    &ies! {
        one CAUSE 2, optional DATA_NOTIFICATION_DELAY 92, optional RECOVERY 3, optional IMSI 1,
    },
);
pub static DOWNLINK_DATA_NOTIFICATION_FAILURE_INDICATION: Kind = message(
    70,
    "Downlink Data Notification Failure Indication",
    "TS 29.274 7.2.11.3",
    &ies! {
        one CAUSE 2, optional ORIGINATING_NODE 135, optional IMSI 1,
    },
);
