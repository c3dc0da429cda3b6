//! Carrying NAS between the UE and the MME.

use super::*;

crate::values! {
    /// Why the UE set its RRC connection up.
    establishment_cause {
        EMERGENCY = 0 "emergency", HIGH_PRIORITY_ACCESS = 1 "highPriorityAccess",
        MT_ACCESS = 2 "mt-Access", MO_SIGNALLING = 3 "mo-Signalling", MO_DATA = 4 "mo-Data",
        _ = 5 "delay-TolerantAccess", MO_VOICE_CALL = 6 "mo-VoiceCall", _ = 7 "mo-ExceptionData",
    }
    /// Where the UE's GUMMEI came from.
    gummei_type { NATIVE = 0 "native", MAPPED = 1 "mapped", MAPPED_FROM_5G = 2 "mappedFrom5G" }
}

pub static NAS_PDU: Ie<Vec<u8>> =
    container("NAS-PDU", Carries::Always(Content::Any(&crate::naseps::NAS_EPS)))
        .clause("TS 36.413")
        .about("A message between the UE and the MME, which the eNB passes on unread.");
pub static RRC_ESTABLISHMENT_CAUSE: Ie<u64> =
    enumerated("RRC-Establishment-Cause", establishment_cause::NAMES, 5)
        .extensible()
        .clause("TS 36.413");
pub static GUMMEI_TYPE: Ie<u64> = enumerated("GUMMEIType", gummei_type::NAMES, 2)
    .extensible()
    .clause("TS 36.413")
    .about("Whether the GUMMEI was mapped from another system's identity.");

pub static INITIAL_UE_MESSAGE: Kind = initiating(
    procedure::INITIAL_UE_MESSAGE,
    "TS 36.413",
    &[
        ENB_ID,
        must(&NAS_PDU, reject(26)),
        must(&TAI, reject(67)),
        must(&EUTRAN_CGI, ignore(100)),
        must(&RRC_ESTABLISHMENT_CAUSE, ignore(134)),
        may(&S_TMSI, reject(96)),
        may(&GUMMEI, reject(75)),
        may(&GUMMEI_TYPE, ignore(170)),
    ],
);
pub static DOWNLINK_NAS_TRANSPORT: Kind = initiating(
    procedure::DOWNLINK_NAS_TRANSPORT,
    "TS 36.413",
    &[
        MME_ID,
        ENB_ID,
        must(&NAS_PDU, reject(26)),
        may(&HANDOVER_RESTRICTION_LIST, ignore(41)),
        may(&SUBSCRIBER_PROFILE_ID, ignore(106)),
    ],
);
pub static UPLINK_NAS_TRANSPORT: Kind = initiating(
    procedure::UPLINK_NAS_TRANSPORT,
    "TS 36.413",
    &[
        MME_ID,
        ENB_ID,
        must(&NAS_PDU, reject(26)),
        must(&EUTRAN_CGI, ignore(100)),
        must(&TAI, ignore(67)),
    ],
);
pub static NAS_NON_DELIVERY_INDICATION: Kind = initiating(
    procedure::NAS_NON_DELIVERY_INDICATION,
    "TS 36.413",
    &[MME_ID, ENB_ID, must(&NAS_PDU, ignore(26)), WHY],
);
