//! The 5GMM messages of the common procedures and of connection management (TS 24.501 8.2).

use super::{SPARE_HALF_OCTET, mm, raw, raw_half};
use crate::nas::framing::*;
use crate::nas5gs::*;
use crate::schema::*;

pub static AUTHENTICATION_REQUEST: Kind = mm(
    0x56,
    "AUTHENTICATION REQUEST",
    "TS 24.501 8.2.1",
    &[
        one(&SPARE_HALF_OCTET),
        one(&NGKSI),
        lv(&ABBA),
        tv(0x21, &RAND),
        tlv(0x20, &AUTN),
        tlv_e(0x78, &EAP_MESSAGE),
    ],
);

pub static AUTHENTICATION_RESPONSE: Kind = mm(
    0x57,
    "AUTHENTICATION RESPONSE",
    "TS 24.501 8.2.2",
    &[tlv(0x2D, &RES_STAR), tlv_e(0x78, &EAP_MESSAGE)],
);

pub static AUTHENTICATION_RESULT: Kind = mm(
    0x5A,
    "AUTHENTICATION RESULT",
    "TS 24.501 8.2.3",
    &[one(&SPARE_HALF_OCTET), one(&NGKSI), lv_e(&EAP_MESSAGE), tlv(0x38, &ABBA)],
);

pub static AUTHENTICATION_FAILURE: Kind =
    mm(0x59, "AUTHENTICATION FAILURE", "TS 24.501 8.2.4", &[one(&MM_CAUSE), tlv(0x30, &AUTS)]);

pub static AUTHENTICATION_REJECT: Kind =
    mm(0x58, "AUTHENTICATION REJECT", "TS 24.501 8.2.5", &[tlv_e(0x78, &EAP_MESSAGE)]);

pub static UL_NAS_TRANSPORT: Kind = mm(
    0x67,
    "UL NAS TRANSPORT",
    "TS 24.501 8.2.10",
    &[
        one(&SPARE_HALF_OCTET),
        one(&PAYLOAD_CONTAINER_TYPE),
        lv_e(&PAYLOAD_CONTAINER),
        tv(0x12, &PDU_SESSION_ID),
        tv(0x59, &OLD_PDU_SESSION_ID),
        half(0x8, &REQUEST_TYPE),
        tlv(0x22, &S_NSSAI),
        tlv(0x25, &DNN),
        tlv(0x24, &raw("Additional information", "TS 24.501 9.11.2.1")),
        half(0xA, &MA_PDU_SESSION_INFORMATION),
        half(0xF, &raw_half("Release assistance indication", "TS 24.501 9.11.3.46A")),
    ],
);

pub static DL_NAS_TRANSPORT: Kind = mm(
    0x68,
    "DL NAS TRANSPORT",
    "TS 24.501 8.2.11",
    &[
        one(&SPARE_HALF_OCTET),
        one(&PAYLOAD_CONTAINER_TYPE),
        lv_e(&PAYLOAD_CONTAINER),
        tv(0x12, &PDU_SESSION_ID),
        tlv(0x24, &raw("Additional information", "TS 24.501 9.11.2.1")),
        tv(0x58, &MM_CAUSE),
        tlv(0x37, &BACK_OFF_TIMER_VALUE),
    ],
);

pub static SERVICE_REQUEST: Kind = mm(
    0x4C,
    "SERVICE REQUEST",
    "TS 24.501 8.2.16",
    &[
        one(&SERVICE_TYPE),
        one(&NGKSI),
        lv_e(&S_TMSI),
        tlv(0x40, &UPLINK_DATA_STATUS),
        tlv(0x50, &PDU_SESSION_STATUS),
        tlv(0x25, &ALLOWED_PDU_SESSION_STATUS),
        tlv_e(0x71, &NAS_MESSAGE_CONTAINER),
    ],
);

pub static SERVICE_ACCEPT: Kind = mm(
    0x4E,
    "SERVICE ACCEPT",
    "TS 24.501 8.2.17",
    &[
        tlv(0x50, &PDU_SESSION_STATUS),
        tlv(0x26, &PDU_SESSION_REACTIVATION_RESULT),
        tlv_e(0x72, &PDU_SESSION_REACTIVATION_RESULT_ERROR_CAUSE),
        tlv_e(0x78, &EAP_MESSAGE),
        tlv(0x6B, &T3448_VALUE),
    ],
);

pub static SERVICE_REJECT: Kind = mm(
    0x4D,
    "SERVICE REJECT",
    "TS 24.501 8.2.18",
    &[
        one(&MM_CAUSE),
        tlv(0x50, &PDU_SESSION_STATUS),
        tlv(0x5F, &T3346_VALUE),
        tlv_e(0x78, &EAP_MESSAGE),
        tlv(0x6B, &T3448_VALUE),
        tlv_e(0x75, &raw("CAG information list", "TS 24.501 9.11.3.18A")),
    ],
);

pub static CONFIGURATION_UPDATE_COMMAND: Kind = mm(
    0x54,
    "CONFIGURATION UPDATE COMMAND",
    "TS 24.501 8.2.19",
    &[
        half(0xD, &CONFIGURATION_UPDATE_INDICATION),
        tlv_e(0x77, &GUTI),
        tlv(0x54, &TAI_LIST),
        tlv(0x15, &ALLOWED_NSSAI),
        tlv(0x27, &raw("Service area list", "TS 24.501 9.11.3.49")),
        tlv(0x43, &FULL_NAME_FOR_NETWORK),
        tlv(0x45, &SHORT_NAME_FOR_NETWORK),
        tv(0x46, &LOCAL_TIME_ZONE),
        tv(0x47, &UNIVERSAL_TIME_AND_LOCAL_TIME_ZONE),
        tlv(0x49, &NETWORK_DAYLIGHT_SAVING_TIME),
        tlv_e(0x79, &raw("LADN information", "TS 24.501 9.11.3.30")),
        half(0xB, &MICO_INDICATION),
        half(0x9, &NETWORK_SLICING_INDICATION),
        tlv(0x31, &CONFIGURED_NSSAI),
        tlv(0x11, &REJECTED_NSSAI),
        tlv_e(0x76, &raw("Operator-defined access category definitions", "TS 24.501 9.11.3.38")),
        half(0xF, &raw_half("SMS indication", "TS 24.501 9.11.3.50A")),
        tlv(0x6C, &T3447_VALUE),
        tlv_e(0x75, &raw("CAG information list", "TS 24.501 9.11.3.18A")),
        tlv(0x67, &raw("UE radio capability ID", "TS 24.501 9.11.3.68")),
        half(0xA, &raw_half("UE radio capability ID deletion indication", "TS 24.501 9.11.3.69")),
        tlv(0x44, &REGISTRATION_RESULT),
        tlv(0x1B, &raw("Truncated 5G-S-TMSI configuration", "TS 24.501 9.11.3.70")),
        half(0xC, &raw_half("Additional configuration indication", "TS 24.501 9.11.3.74")),
        tlv(0x68, &raw("Extended rejected NSSAI", "TS 24.501 9.11.3.75")),
    ],
);

pub static CONFIGURATION_UPDATE_COMPLETE: Kind =
    mm(0x55, "CONFIGURATION UPDATE COMPLETE", "TS 24.501 8.2.20", &[]);

pub static IDENTITY_REQUEST: Kind = mm(
    0x5B,
    "IDENTITY REQUEST",
    "TS 24.501 8.2.21",
    &[one(&SPARE_HALF_OCTET), one(&IDENTITY_TYPE)],
);

pub static IDENTITY_RESPONSE: Kind =
    mm(0x5C, "IDENTITY RESPONSE", "TS 24.501 8.2.22", &[lv_e(&MOBILE_IDENTITY)]);

pub static NOTIFICATION: Kind =
    mm(0x65, "NOTIFICATION", "TS 24.501 8.2.23", &[one(&SPARE_HALF_OCTET), one(&ACCESS_TYPE)]);

pub static NOTIFICATION_RESPONSE: Kind =
    mm(0x66, "NOTIFICATION RESPONSE", "TS 24.501 8.2.24", &[tlv(0x50, &PDU_SESSION_STATUS)]);

pub static SECURITY_MODE_COMMAND: Kind = mm(
    0x5D,
    "SECURITY MODE COMMAND",
    "TS 24.501 8.2.25",
    &[
        one(&SELECTED_NAS_SECURITY_ALGORITHMS),
        one(&SPARE_HALF_OCTET),
        one(&NGKSI),
        lv(&REPLAYED_UE_SECURITY_CAPABILITIES),
        half(0xE, &IMEISV_REQUEST),
        tv(0x57, &SELECTED_EPS_NAS_SECURITY_ALGORITHMS),
        tlv(0x36, &ADDITIONAL_SECURITY_INFORMATION),
        tlv_e(0x78, &EAP_MESSAGE),
        tlv(0x38, &ABBA),
        tlv(0x19, &REPLAYED_S1_UE_SECURITY_CAPABILITIES),
    ],
);

pub static SECURITY_MODE_COMPLETE: Kind = mm(
    0x5E,
    "SECURITY MODE COMPLETE",
    "TS 24.501 8.2.26",
    &[
        tlv_e(0x77, &IMEISV),
        tlv_e(0x71, &NAS_MESSAGE_CONTAINER),
        tlv_e(0x78, &raw("non-IMEISV PEI", "TS 24.501 9.11.3.4")),
    ],
);

pub static SECURITY_MODE_REJECT: Kind =
    mm(0x5F, "SECURITY MODE REJECT", "TS 24.501 8.2.27", &[one(&MM_CAUSE)]);

pub static MM_STATUS: Kind = mm(0x64, "5GMM STATUS", "TS 24.501 8.2.29", &[one(&MM_CAUSE)]);
