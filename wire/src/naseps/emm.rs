//! The messages of EPS mobility management (TS 24.301 8.2).

use super::header::{SERVICE_REQUEST_HEADER, UNTYPED, kind};
use super::minor::*;
use super::*;
use crate::nas::capability::UE_NETWORK_CAPABILITY;
use crate::nas::framing::{half, lv, lv_e, tlv, tlv_e, tv};
use crate::schema::*;

/// The optional IEs that end both requests, after those given.
macro_rules! request {
    ($($member:expr),* $(,)?) => {
        &[
            $($member,)*
            half(0xc, &MS_NETWORK_FEATURES),
            tlv(0x10, &NRI_CONTAINER),
            tlv(0x6a, &T3324),
            tlv(0x5e, &T3412_EXTENDED),
            tlv(0x6e, &EXTENDED_DRX),
            tlv(0x6f, &UE_ADDITIONAL_SECURITY_CAPABILITY),
            tlv(0x6d, &UE_STATUS),
            tv(0x17, &INFORMATION_REQUESTED),
            tlv(0x32, &N1_UE_NETWORK_CAPABILITY),
        ]
    };
}

/// The optional IEs that end both accepts, after those given.
macro_rules! accept {
    ($($member:expr),* $(,)?) => {
        &[
            $($member,)*
            tv(0x13, &LAI),
            tlv(0x23, &MS_IDENTITY),
            tv(0x53, &EMM_CAUSE),
            tv(0x17, &T3402_VALUE),
            tv(0x59, &T3423),
            tlv(0x4a, &EQUIVALENT_PLMNS),
            tlv(0x34, &EMERGENCY_NUMBERS),
            tlv(0x64, &EPS_NETWORK_FEATURE_SUPPORT),
            half(0xf, &ADDITIONAL_UPDATE_RESULT),
            tlv(0x5e, &T3412_EXTENDED),
            tlv(0x6a, &T3324),
            tlv(0x6e, &EXTENDED_DRX),
            tlv(0x6b, &T3448),
            tlv(0x6c, &T3447),
            tlv_e(0x7a, &EXTENDED_EMERGENCY_NUMBERS),
            tlv(0x66, &RADIO_CAPABILITY_ID),
        ]
    };
}

pub static ATTACH_REQUEST: Kind = kind(
    0x41,
    "TS 24.301 8.2.4",
    request![
        one(&NAS_KEY_SET_IDENTIFIER),
        one(&spare(1)),
        one(&EPS_ATTACH_TYPE),
        lv(&EPS_MOBILE_IDENTITY),
        lv(&UE_NETWORK_CAPABILITY),
        lv_e(&ESM_MESSAGE_CONTAINER),
        tv(0x19, &P_TMSI_SIGNATURE),
        tlv(0x50, &ADDITIONAL_GUTI),
        tv(0x52, &LAST_VISITED_TAI),
        tv(0x5c, &DRX_PARAMETER),
        tlv(0x31, &MS_NETWORK_CAPABILITY),
        tv(0x13, &OLD_LAI),
        half(0x9, &TMSI_STATUS),
        tlv(0x11, &CLASSMARK_2),
        tlv(0x20, &CLASSMARK_3),
        tlv(0x40, &SUPPORTED_CODECS),
        half(0xf, &ADDITIONAL_UPDATE_TYPE),
        tlv(0x5d, &VOICE_DOMAIN),
        half(0xd, &DEVICE_PROPERTIES),
        half(0xe, &OLD_GUTI_TYPE),
    ],
);
pub static ATTACH_ACCEPT: Kind = kind(
    0x42,
    "TS 24.301 8.2.1",
    accept![
        one(&spare(5)),
        one(&EPS_ATTACH_RESULT),
        one(&T3412_VALUE),
        lv(&TAI_LIST),
        lv_e(&ESM_MESSAGE_CONTAINER),
        tlv(0x50, &GUTI),
    ],
);
pub static ATTACH_COMPLETE: Kind = kind(0x43, "TS 24.301 8.2.2", &[lv_e(&ESM_MESSAGE_CONTAINER)]);
pub static ATTACH_REJECT: Kind = kind(
    0x44,
    "TS 24.301 8.2.3",
    &[
        one(&EMM_CAUSE),
        tlv_e(0x78, &ESM_MESSAGE_CONTAINER),
        tlv(0x5f, &T3346_VALUE),
        tlv(0x16, &T3402_VALUE),
        half(0xa, &EXTENDED_EMM_CAUSE),
    ],
);

pub static DETACH_REQUEST_BY_UE: Kind = kind(
    0x45,
    "TS 24.301 8.2.11.1",
    &[one(&NAS_KEY_SET_IDENTIFIER), one(&UE_DETACH_TYPE), lv(&EPS_MOBILE_IDENTITY)],
);
pub static DETACH_REQUEST_BY_NETWORK: Kind = kind(
    0x45,
    "TS 24.301 8.2.11.2",
    &[one(&spare(5)), one(&NETWORK_DETACH_TYPE), tv(0x53, &EMM_CAUSE)],
);
pub static DETACH_ACCEPT: Kind = kind(0x46, "TS 24.301 8.2.10", &[]);

pub static TRACKING_AREA_UPDATE_REQUEST: Kind = kind(
    0x48,
    "TS 24.301 8.2.29",
    request![
        one(&NAS_KEY_SET_IDENTIFIER),
        one(&EPS_UPDATE_TYPE),
        lv(&OLD_GUTI),
        half(0xb, &NON_CURRENT_NATIVE_KEY_SET_IDENTIFIER),
        half(
            0x8,
            &brief!("GPRS ciphering key sequence number" "9.9.3.4A": spare(1), uint("Key sequence", 3))
        ),
        tv(0x19, &P_TMSI_SIGNATURE),
        tlv(0x50, &ADDITIONAL_GUTI),
        tv(0x55, &nonce("NonceUE")),
        tlv(0x58, &UE_NETWORK_CAPABILITY),
        tv(0x52, &LAST_VISITED_TAI),
        tv(0x5c, &DRX_PARAMETER),
        half(0xa, &RADIO_CAPABILITY_UPDATE_NEEDED),
        tlv(0x57, &EPS_BEARER_CONTEXT_STATUS),
        tlv(0x31, &MS_NETWORK_CAPABILITY),
        tv(0x13, &OLD_LAI),
        half(0x9, &TMSI_STATUS),
        tlv(0x11, &CLASSMARK_2),
        tlv(0x20, &CLASSMARK_3),
        tlv(0x40, &SUPPORTED_CODECS),
        half(0xf, &ADDITIONAL_UPDATE_TYPE),
        tlv(0x5d, &VOICE_DOMAIN),
        half(0xe, &OLD_GUTI_TYPE),
        half(0xd, &DEVICE_PROPERTIES),
    ],
);
pub static TRACKING_AREA_UPDATE_ACCEPT: Kind = kind(
    0x49,
    "TS 24.301 8.2.26",
    accept![
        one(&spare(5)),
        one(&EPS_UPDATE_RESULT),
        tv(0x5a, &T3412_VALUE),
        tlv(0x50, &GUTI),
        tlv(0x54, &TAI_LIST),
        tlv(0x57, &EPS_BEARER_CONTEXT_STATUS),
    ],
);
pub static TRACKING_AREA_UPDATE_COMPLETE: Kind = kind(0x4a, "TS 24.301 8.2.27", &[]);
pub static TRACKING_AREA_UPDATE_REJECT: Kind = kind(
    0x4b,
    "TS 24.301 8.2.28",
    &[one(&EMM_CAUSE), tlv(0x5f, &T3346_VALUE), half(0xa, &EXTENDED_EMM_CAUSE)],
);

/// Four octets, with a security header of its own and no message type.
pub static SERVICE_REQUEST: Kind = Kind {
    protocol: &NAS_EPS,
    code: UNTYPED,
    def: record("SERVICE REQUEST", &[one(&KSI_AND_SEQUENCE_NUMBER), one(&SHORT_MAC)])
        .header(&SERVICE_REQUEST_HEADER)
        .clause("TS 24.301 8.2.25")
        .into_def(),
};
pub static EXTENDED_SERVICE_REQUEST: Kind = kind(
    0x4c,
    "TS 24.301 8.2.15",
    &[
        one(&NAS_KEY_SET_IDENTIFIER),
        one(&SERVICE_TYPE),
        lv(&SERVICE_M_TMSI),
        half(0xb, &brief!("CSFB response" "9.9.3.5": spare(1), uint("CSFB response value", 3))),
        tlv(0x57, &EPS_BEARER_CONTEXT_STATUS),
        half(0xd, &DEVICE_PROPERTIES),
    ],
);
pub static SERVICE_REJECT: Kind = kind(
    0x4e,
    "TS 24.301 8.2.24",
    &[one(&EMM_CAUSE), tv(0x5b, &timer("T3442 value")), tlv(0x5f, &T3346_VALUE), tlv(0x6b, &T3448)],
);
pub static SERVICE_ACCEPT: Kind =
    kind(0x4f, "TS 24.301 8.2.34", &[tlv(0x57, &EPS_BEARER_CONTEXT_STATUS), tlv(0x6b, &T3448)]);

pub static GUTI_REALLOCATION_COMMAND: Kind = kind(
    0x50,
    "TS 24.301 8.2.16",
    &[lv(&GUTI), tlv(0x54, &TAI_LIST), tlv(0x66, &RADIO_CAPABILITY_ID)],
);
pub static GUTI_REALLOCATION_COMPLETE: Kind = kind(0x51, "TS 24.301 8.2.17", &[]);

pub static AUTHENTICATION_REQUEST: Kind = kind(
    0x52,
    "TS 24.301 8.2.7",
    &[one(&spare(4)), one(&NAS_KEY_SET_IDENTIFIER), one(&RAND), lv(&AUTN)],
);
pub static AUTHENTICATION_RESPONSE: Kind = kind(0x53, "TS 24.301 8.2.8", &[lv(&RES)]);
pub static AUTHENTICATION_REJECT: Kind = kind(0x54, "TS 24.301 8.2.6", &[]);
pub static AUTHENTICATION_FAILURE: Kind =
    kind(0x5c, "TS 24.301 8.2.5", &[one(&EMM_CAUSE), tlv(0x30, &AUTS)]);

pub static IDENTITY_REQUEST: Kind =
    kind(0x55, "TS 24.301 8.2.18", &[one(&spare(5)), one(&IDENTITY_TYPE)]);
pub static IDENTITY_RESPONSE: Kind = kind(0x56, "TS 24.301 8.2.19", &[lv(&MOBILE_IDENTITY)]);

pub static SECURITY_MODE_COMMAND: Kind = kind(
    0x5d,
    "TS 24.301 8.2.20",
    &[
        one(&SELECTED_ALGORITHMS),
        one(&spare(4)),
        one(&NAS_KEY_SET_IDENTIFIER),
        lv(&REPLAYED_UE_SECURITY_CAPABILITIES),
        half(0xc, &IMEISV_REQUEST),
        tv(0x55, &nonce("Replayed nonceUE")),
        tv(0x56, &nonce("NonceMME")),
        tlv(0x4f, &HASH_MME),
        tlv(0x6f, &REPLAYED_UE_ADDITIONAL_SECURITY_CAPABILITY),
    ],
);
pub static SECURITY_MODE_COMPLETE: Kind = kind(
    0x5e,
    "TS 24.301 8.2.21",
    &[
        tlv(0x23, &IMEISV),
        tlv_e(0x79, &REPLAYED_NAS_MESSAGE_CONTAINER),
        tlv(0x66, &RADIO_CAPABILITY_ID),
    ],
);
pub static SECURITY_MODE_REJECT: Kind = kind(0x5f, "TS 24.301 8.2.22", &[one(&EMM_CAUSE)]);

pub static EMM_STATUS: Kind = kind(0x60, "TS 24.301 8.2.14", &[one(&EMM_CAUSE)]);
pub static EMM_INFORMATION: Kind = kind(
    0x61,
    "TS 24.301 8.2.13",
    &[
        tlv(0x43, &FULL_NAME),
        tlv(0x45, &SHORT_NAME),
        tv(0x46, &hex("Local time zone", 8).clause("TS 24.301 9.9.3.29")),
        tv(0x47, &UNIVERSAL_TIME),
        tlv(
            0x49,
            &brief!("Network daylight saving time" "9.9.3.6": spare(6), uint("Adjustment", 2).unit("h")),
        ),
    ],
);

const fn nonce(name: &'static str) -> Ie<u64> {
    hex(name, 32).clause("TS 24.301 9.9.3.25")
}
