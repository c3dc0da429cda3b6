//! The 5GSM messages (TS 24.501 8.3).

use super::{raw, raw_half, sm};
use crate::nas::framing::*;
use crate::nas5gs::*;
use crate::schema::*;

pub static PDU_SESSION_ESTABLISHMENT_REQUEST: Kind = sm(
    0xC1,
    "PDU SESSION ESTABLISHMENT REQUEST",
    "TS 24.501 8.3.1",
    &[
        one(&INTEGRITY_PROTECTION_MAXIMUM_DATA_RATE),
        half(0x9, &PDU_SESSION_TYPE),
        half(0xA, &SSC_MODE),
        tlv(0x28, &SM_CAPABILITY),
        tv(0x55, &MAXIMUM_NUMBER_OF_SUPPORTED_PACKET_FILTERS),
        half(0xB, &ALWAYS_ON_PDU_SESSION_REQUESTED),
        tlv(0x39, &raw("SM PDU DN request container", "TS 24.501 9.11.4.15")),
        tlv_e(0x7B, &EPCO_UPLINK),
        tlv(0x66, &raw("IP header compression configuration", "TS 24.501 9.11.4.24")),
        tlv(0x6E, &raw("DS-TT Ethernet port MAC address", "TS 24.501 9.11.4.25")),
        tlv(0x6F, &raw("UE-DS-TT residence time", "TS 24.501 9.11.4.26")),
        tlv_e(0x74, &raw("Port management information container", "TS 24.501 9.11.4.27")),
        tlv(0x1F, &raw("Ethernet header compression configuration", "TS 24.501 9.11.4.28")),
    ],
);

pub static PDU_SESSION_ESTABLISHMENT_ACCEPT: Kind = sm(
    0xC2,
    "PDU SESSION ESTABLISHMENT ACCEPT",
    "TS 24.501 8.3.2",
    &[
        one(&SELECTED_SSC_MODE),
        one(&SELECTED_PDU_SESSION_TYPE),
        lv_e(&AUTHORIZED_QOS_RULES),
        lv(&SESSION_AMBR),
        tv(0x59, &SM_CAUSE),
        tlv(0x29, &PDU_ADDRESS),
        tv(0x56, &RQ_TIMER_VALUE),
        tlv(0x22, &S_NSSAI),
        half(0x8, &ALWAYS_ON_PDU_SESSION_INDICATION),
        tlv_e(0x75, &MAPPED_EPS_BEARER_CONTEXTS),
        tlv_e(0x78, &EAP_MESSAGE),
        tlv_e(0x79, &AUTHORIZED_QOS_FLOW_DESCRIPTIONS),
        tlv_e(0x7B, &EPCO_DOWNLINK),
        tlv(0x25, &DNN),
        tlv(0x17, &SM_NETWORK_FEATURE_SUPPORT),
        tlv(0x18, &raw("Serving PLMN rate control", "TS 24.501 9.11.4.20")),
        tlv_e(0x77, &ATSSS_CONTAINER),
        half(0xC, &raw_half("Control plane only indication", "TS 24.501 9.11.4.23")),
        tlv(0x66, &raw("IP header compression configuration", "TS 24.501 9.11.4.24")),
        tlv(0x1F, &raw("Ethernet header compression configuration", "TS 24.501 9.11.4.28")),
    ],
);

pub static PDU_SESSION_ESTABLISHMENT_REJECT: Kind = sm(
    0xC3,
    "PDU SESSION ESTABLISHMENT REJECT",
    "TS 24.501 8.3.3",
    &[
        one(&SM_CAUSE),
        tlv(0x37, &BACK_OFF_TIMER_VALUE),
        half(0xF, &ALLOWED_SSC_MODE),
        tlv_e(0x78, &EAP_MESSAGE),
        tlv(0x61, &raw("5GSM congestion re-attempt indicator", "TS 24.501 9.11.4.21")),
        tlv_e(0x7B, &EPCO_DOWNLINK),
        tlv(0x1D, &RE_ATTEMPT_INDICATOR),
        tlv_e(0x77, &ATSSS_CONTAINER),
    ],
);

pub static PDU_SESSION_AUTHENTICATION_COMMAND: Kind = sm(
    0xC5,
    "PDU SESSION AUTHENTICATION COMMAND",
    "TS 24.501 8.3.4",
    &[lv_e(&EAP_MESSAGE), tlv_e(0x7B, &EPCO_DOWNLINK)],
);

pub static PDU_SESSION_AUTHENTICATION_COMPLETE: Kind = sm(
    0xC6,
    "PDU SESSION AUTHENTICATION COMPLETE",
    "TS 24.501 8.3.5",
    &[lv_e(&EAP_MESSAGE), tlv_e(0x7B, &EPCO_UPLINK)],
);

pub static PDU_SESSION_AUTHENTICATION_RESULT: Kind = sm(
    0xC7,
    "PDU SESSION AUTHENTICATION RESULT",
    "TS 24.501 8.3.6",
    &[tlv_e(0x78, &EAP_MESSAGE), tlv_e(0x7B, &EPCO_DOWNLINK)],
);

pub static PDU_SESSION_MODIFICATION_REQUEST: Kind = sm(
    0xC9,
    "PDU SESSION MODIFICATION REQUEST",
    "TS 24.501 8.3.7",
    &[
        tlv(0x28, &SM_CAPABILITY),
        tv(0x59, &SM_CAUSE),
        tv(0x55, &MAXIMUM_NUMBER_OF_SUPPORTED_PACKET_FILTERS),
        half(0xB, &ALWAYS_ON_PDU_SESSION_REQUESTED),
        tv(0x13, &INTEGRITY_PROTECTION_MAXIMUM_DATA_RATE),
        tlv_e(0x7A, &REQUESTED_QOS_RULES),
        tlv_e(0x79, &REQUESTED_QOS_FLOW_DESCRIPTIONS),
        tlv_e(0x75, &MAPPED_EPS_BEARER_CONTEXTS),
        tlv_e(0x7B, &EPCO_UPLINK),
        tlv_e(0x74, &raw("Port management information container", "TS 24.501 9.11.4.27")),
        tlv(0x66, &raw("IP header compression configuration", "TS 24.501 9.11.4.24")),
        tlv(0x1F, &raw("Ethernet header compression configuration", "TS 24.501 9.11.4.28")),
    ],
);

pub static PDU_SESSION_MODIFICATION_REJECT: Kind = sm(
    0xCA,
    "PDU SESSION MODIFICATION REJECT",
    "TS 24.501 8.3.8",
    &[
        one(&SM_CAUSE),
        tlv(0x37, &BACK_OFF_TIMER_VALUE),
        tlv(0x61, &raw("5GSM congestion re-attempt indicator", "TS 24.501 9.11.4.21")),
        tlv_e(0x7B, &EPCO_DOWNLINK),
        tlv(0x1D, &RE_ATTEMPT_INDICATOR),
    ],
);

pub static PDU_SESSION_MODIFICATION_COMMAND: Kind = sm(
    0xCB,
    "PDU SESSION MODIFICATION COMMAND",
    "TS 24.501 8.3.9",
    &[
        tv(0x59, &SM_CAUSE),
        tlv(0x2A, &SESSION_AMBR),
        tv(0x56, &RQ_TIMER_VALUE),
        half(0x8, &ALWAYS_ON_PDU_SESSION_INDICATION),
        tlv_e(0x7A, &AUTHORIZED_QOS_RULES),
        tlv_e(0x75, &MAPPED_EPS_BEARER_CONTEXTS),
        tlv_e(0x79, &AUTHORIZED_QOS_FLOW_DESCRIPTIONS),
        tlv_e(0x7B, &EPCO_DOWNLINK),
        tlv_e(0x77, &ATSSS_CONTAINER),
        tlv(0x66, &raw("IP header compression configuration", "TS 24.501 9.11.4.24")),
        tlv_e(0x74, &raw("Port management information container", "TS 24.501 9.11.4.27")),
        tlv(0x1E, &raw("Serving PLMN rate control", "TS 24.501 9.11.4.20")),
        tlv(0x1F, &raw("Ethernet header compression configuration", "TS 24.501 9.11.4.28")),
    ],
);

pub static PDU_SESSION_MODIFICATION_COMPLETE: Kind = sm(
    0xCC,
    "PDU SESSION MODIFICATION COMPLETE",
    "TS 24.501 8.3.10",
    &[
        tlv_e(0x7B, &EPCO_UPLINK),
        tlv_e(0x74, &raw("Port management information container", "TS 24.501 9.11.4.27")),
    ],
);

pub static PDU_SESSION_MODIFICATION_COMMAND_REJECT: Kind = sm(
    0xCD,
    "PDU SESSION MODIFICATION COMMAND REJECT",
    "TS 24.501 8.3.11",
    &[one(&SM_CAUSE), tlv_e(0x7B, &EPCO_UPLINK)],
);

pub static PDU_SESSION_RELEASE_REQUEST: Kind = sm(
    0xD1,
    "PDU SESSION RELEASE REQUEST",
    "TS 24.501 8.3.12",
    &[tv(0x59, &SM_CAUSE), tlv_e(0x7B, &EPCO_UPLINK)],
);

pub static PDU_SESSION_RELEASE_REJECT: Kind = sm(
    0xD2,
    "PDU SESSION RELEASE REJECT",
    "TS 24.501 8.3.13",
    &[one(&SM_CAUSE), tlv_e(0x7B, &EPCO_DOWNLINK)],
);

pub static PDU_SESSION_RELEASE_COMMAND: Kind = sm(
    0xD3,
    "PDU SESSION RELEASE COMMAND",
    "TS 24.501 8.3.14",
    &[
        one(&SM_CAUSE),
        tlv(0x37, &BACK_OFF_TIMER_VALUE),
        tlv_e(0x78, &EAP_MESSAGE),
        tlv(0x61, &raw("5GSM congestion re-attempt indicator", "TS 24.501 9.11.4.21")),
        tlv_e(0x7B, &EPCO_DOWNLINK),
        half(0xD, &ACCESS_TYPE),
    ],
);

pub static PDU_SESSION_RELEASE_COMPLETE: Kind = sm(
    0xD4,
    "PDU SESSION RELEASE COMPLETE",
    "TS 24.501 8.3.15",
    &[tv(0x59, &SM_CAUSE), tlv_e(0x7B, &EPCO_UPLINK)],
);

pub static SM_STATUS: Kind = sm(0xD6, "5GSM STATUS", "TS 24.501 8.3.16", &[one(&SM_CAUSE)]);
