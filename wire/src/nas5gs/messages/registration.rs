//! The 5GMM messages of registration and de-registration (TS 24.501 8.2).

use super::{SPARE_HALF_OCTET, mm, raw, raw_half};
use crate::nas::framing::*;
use crate::nas5gs::*;
use crate::schema::*;

pub static REGISTRATION_REQUEST: Kind = mm(
    0x41,
    "REGISTRATION REQUEST",
    "TS 24.501 8.2.6",
    &[
        one(&NGKSI),
        one(&REGISTRATION_TYPE),
        lv_e(&MOBILE_IDENTITY),
        half(0xC, &NON_CURRENT_NGKSI),
        tlv(0x10, &MM_CAPABILITY),
        tlv(0x2E, &UE_SECURITY_CAPABILITY),
        tlv(0x2F, &REQUESTED_NSSAI),
        tv(0x52, &LAST_VISITED_TAI),
        tlv(0x17, &S1_UE_NETWORK_CAPABILITY),
        tlv(0x40, &UPLINK_DATA_STATUS),
        tlv(0x50, &PDU_SESSION_STATUS),
        half(0xB, &MICO_INDICATION),
        tlv(0x2B, &UE_STATUS),
        tlv_e(0x77, &ADDITIONAL_GUTI),
        tlv(0x25, &ALLOWED_PDU_SESSION_STATUS),
        tlv(0x18, &USAGE_SETTING),
        tlv(0x51, &REQUESTED_DRX_PARAMETERS),
        tlv_e(0x70, &EPS_NAS_MESSAGE_CONTAINER),
        tlv_e(0x74, &raw("LADN indication", "TS 24.501 9.11.3.29")),
        half(0x8, &PAYLOAD_CONTAINER_TYPE),
        tlv_e(0x7B, &PAYLOAD_CONTAINER),
        half(0x9, &NETWORK_SLICING_INDICATION),
        tlv(0x53, &UPDATE_TYPE),
        tlv(0x41, &raw("Mobile station classmark 2", "TS 24.501 9.11.3.31C")),
        tlv(0x42, &raw("Supported codecs", "TS 24.501 9.11.3.51A")),
        tlv_e(0x71, &NAS_MESSAGE_CONTAINER),
        tlv(0x60, &EPS_BEARER_CONTEXT_STATUS),
        tlv(0x6E, &raw("Requested extended DRX parameters", "TS 24.501 9.11.3.26A")),
        tlv(0x6A, &T3324_VALUE),
        tlv(0x67, &raw("UE radio capability ID", "TS 24.501 9.11.3.68")),
        tlv(0x35, &raw("Requested mapped NSSAI", "TS 24.501 9.11.3.31B")),
        tlv(0x48, &raw("Additional information requested", "TS 24.501 9.11.3.12A")),
        tlv(0x1A, &raw("Requested WUS assistance information", "TS 24.501 9.11.3.71")),
        half(0xA, &raw_half("N5GC indication", "TS 24.501 9.11.3.72")),
        tlv(0x30, &raw("Requested NB-N1 mode DRX parameters", "TS 24.501 9.11.3.73")),
    ],
);

pub static REGISTRATION_ACCEPT: Kind = mm(
    0x42,
    "REGISTRATION ACCEPT",
    "TS 24.501 8.2.7",
    &[
        lv(&REGISTRATION_RESULT),
        tlv_e(0x77, &GUTI),
        tlv(0x4A, &EQUIVALENT_PLMNS),
        tlv(0x54, &TAI_LIST),
        tlv(0x15, &ALLOWED_NSSAI),
        tlv(0x11, &REJECTED_NSSAI),
        tlv(0x31, &CONFIGURED_NSSAI),
        tlv(0x21, &NETWORK_FEATURE_SUPPORT),
        tlv(0x50, &PDU_SESSION_STATUS),
        tlv(0x26, &PDU_SESSION_REACTIVATION_RESULT),
        tlv_e(0x72, &PDU_SESSION_REACTIVATION_RESULT_ERROR_CAUSE),
        tlv_e(0x79, &raw("LADN information", "TS 24.501 9.11.3.30")),
        half(0xB, &MICO_INDICATION),
        half(0x9, &NETWORK_SLICING_INDICATION),
        tlv(0x27, &raw("Service area list", "TS 24.501 9.11.3.49")),
        tlv(0x5E, &T3512_VALUE),
        tlv(0x5D, &NON_3GPP_DEREGISTRATION_TIMER),
        tlv(0x16, &T3502_VALUE),
        tlv(0x34, &raw("Emergency number list", "TS 24.501 9.11.3.23")),
        tlv_e(0x7A, &raw("Extended emergency number list", "TS 24.501 9.11.3.26")),
        tlv_e(0x73, &raw("SOR transparent container", "TS 24.501 9.11.3.51")),
        tlv_e(0x78, &EAP_MESSAGE),
        half(0xA, &raw_half("NSSAI inclusion mode", "TS 24.501 9.11.3.37A")),
        tlv_e(0x76, &raw("Operator-defined access category definitions", "TS 24.501 9.11.3.38")),
        tlv(0x51, &NEGOTIATED_DRX_PARAMETERS),
        half(0xD, &raw_half("Non-3GPP NW policies", "TS 24.501 9.11.3.36A")),
        tlv(0x60, &EPS_BEARER_CONTEXT_STATUS),
        tlv(0x6E, &raw("Negotiated extended DRX parameters", "TS 24.501 9.11.3.26A")),
        tlv(0x6C, &T3447_VALUE),
        tlv(0x6B, &T3448_VALUE),
        tlv(0x6A, &T3324_VALUE),
        tlv(0x67, &raw("UE radio capability ID", "TS 24.501 9.11.3.68")),
        half(0xE, &raw_half("UE radio capability ID deletion indication", "TS 24.501 9.11.3.69")),
        tlv(0x39, &PENDING_NSSAI),
        tlv_e(0x74, &raw("Ciphering key data", "TS 24.501 9.11.3.18C")),
        tlv_e(0x75, &raw("CAG information list", "TS 24.501 9.11.3.18A")),
        tlv(0x1B, &raw("Truncated 5G-S-TMSI configuration", "TS 24.501 9.11.3.70")),
        tlv(0x1C, &raw("Negotiated WUS assistance information", "TS 24.501 9.11.3.71")),
        tlv(0x29, &raw("Negotiated NB-N1 mode DRX parameters", "TS 24.501 9.11.3.73")),
        tlv(0x68, &raw("Extended rejected NSSAI", "TS 24.501 9.11.3.75")),
    ],
);

pub static REGISTRATION_COMPLETE: Kind = mm(
    0x43,
    "REGISTRATION COMPLETE",
    "TS 24.501 8.2.8",
    &[tlv_e(0x73, &raw("SOR transparent container", "TS 24.501 9.11.3.51"))],
);

pub static REGISTRATION_REJECT: Kind = mm(
    0x44,
    "REGISTRATION REJECT",
    "TS 24.501 8.2.9",
    &[
        one(&MM_CAUSE),
        tlv(0x5F, &T3346_VALUE),
        tlv(0x16, &T3502_VALUE),
        tlv_e(0x78, &EAP_MESSAGE),
        tlv(0x69, &REJECTED_NSSAI),
        tlv_e(0x75, &raw("CAG information list", "TS 24.501 9.11.3.18A")),
        tlv(0x68, &raw("Extended rejected NSSAI", "TS 24.501 9.11.3.75")),
    ],
);

pub static DEREGISTRATION_REQUEST_UE_ORIGINATING: Kind = mm(
    0x45,
    "DEREGISTRATION REQUEST",
    "TS 24.501 8.2.12",
    &[
        one(&NGKSI),
        one(&DEREGISTRATION_TYPE),
        lv_e(&MOBILE_IDENTITY),
        tlv_e(0x71, &NAS_MESSAGE_CONTAINER),
    ],
);

pub static DEREGISTRATION_ACCEPT_UE_ORIGINATING: Kind =
    mm(0x46, "DEREGISTRATION ACCEPT", "TS 24.501 8.2.13", &[]);

pub static DEREGISTRATION_REQUEST_UE_TERMINATED: Kind = mm(
    0x47,
    "DEREGISTRATION REQUEST",
    "TS 24.501 8.2.14",
    &[
        one(&SPARE_HALF_OCTET),
        one(&DEREGISTRATION_TYPE),
        tv(0x58, &MM_CAUSE),
        tlv(0x5F, &T3346_VALUE),
        tlv(0x6D, &REJECTED_NSSAI),
        tlv_e(0x75, &raw("CAG information list", "TS 24.501 9.11.3.18A")),
        tlv(0x68, &raw("Extended rejected NSSAI", "TS 24.501 9.11.3.75")),
    ],
);

pub static DEREGISTRATION_ACCEPT_UE_TERMINATED: Kind =
    mm(0x48, "DEREGISTRATION ACCEPT", "TS 24.501 8.2.15", &[]);
