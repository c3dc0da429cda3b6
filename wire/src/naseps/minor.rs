//! The IEs that real networks send and no node here acts on.

use super::emm_ies::{timer, timer_2, timer_3};
use super::identity::LAI_PARTS;
use crate::nas::framing::lv;
use crate::nas::{Growing, capabilities};
use crate::schema::*;

/// Describes an IE as bytes, or as the members given.
macro_rules! brief {
    ($name:literal $clause:literal) => {
        $crate::schema::bytes($name).clause(concat!("TS 24.301 ", $clause))
    };
    ($name:literal $clause:literal: $($part:expr),+) => {
        $crate::schema::record($name, &[$($crate::schema::one(&$part)),+]).clause(concat!("TS 24.301 ", $clause))
    };
}
pub(super) use brief;

/// Declares the IEs that several messages have.
macro_rules! shared {
    ($($ie:ident: $type:ty = $description:expr;)*) => { $(pub(super) static $ie: Ie<$type> = $description;)* };
}

static NETWORK_NAME: [Member; 5] = [
    one(&flag("Extension").initial(1)),
    one(&uint("Coding scheme", 3).names(&[(0, "GSM default alphabet"), (1, "UCS2")])),
    one(&flag("Add CI")),
    one(&uint("Number of spare bits in last octet", 3)),
    one(&bytes("Text string")),
];

static EMERGENCY_NUMBER: Ie<Parts> = record(
    "Emergency number information",
    &[
        one(&spare(3)),
        one(&binary("Emergency service category", 5)),
        one(&digits("Number")).principal(),
    ],
);
static CODECS: Ie<Parts> =
    record("System", &[one(&uint("System identification", 8)), lv(&bytes("Codec bitmap"))]);

shared! {
    T3423: Parts = timer("T3423 value");
    T3324: Parts = timer_2("T3324 value");
    T3447: Parts = timer_3("T3447 value");
    T3448: Parts = timer_2("T3448 value");
    T3412_EXTENDED: Parts = timer_3("T3412 extended value");
    LAI: Parts = record("Location area identification", &LAI_PARTS).clause("TS 24.301 9.9.2.2");
    OLD_LAI: Parts = record("Old location area identification", &LAI_PARTS).clause("TS 24.301 9.9.2.2");
    FULL_NAME: Parts = record("Full name for network", &NETWORK_NAME).clause("TS 24.301 9.9.3.24");
    SHORT_NAME: Parts = record("Short name for network", &NETWORK_NAME).clause("TS 24.301 9.9.3.24");
    EQUIVALENT_PLMNS: Parts = list("Equivalent PLMNs", one(&plmn("PLMN"))).clause("TS 24.301 9.9.2.8");
    EMERGENCY_NUMBERS: Parts = list("Emergency number list", lv(&EMERGENCY_NUMBER)).clause("TS 24.301 9.9.3.37");
    EXTENDED_EMERGENCY_NUMBERS: Vec<u8> = brief!("Extended emergency number list" "9.9.3.37A");
    RADIO_CAPABILITY_ID: Vec<u8> = brief!("UE radio capability ID" "9.9.3.60");
    CLASSMARK_3: Vec<u8> = brief!("Mobile station classmark 3" "9.9.2.5");
    SUPPORTED_CODECS: Parts = list("Supported Codecs", one(&CODECS)).clause("TS 24.301 9.9.2.10");
    P_TMSI_SIGNATURE: u64 = hex("Old P-TMSI signature", 24).clause("TS 24.301 9.9.3.26");
    ADDITIONAL_UPDATE_RESULT: Parts = brief!("Additional update result" "9.9.3.0A": spare(2),
        uint("Additional update result value", 2)
            .names(&[(0, "no additional information"), (1, "CS Fallback not preferred"), (2, "SMS only")]));
    ADDITIONAL_UPDATE_TYPE: Parts = brief!("Additional update type" "9.9.3.0B": uint("PNB-CIoT", 2), flag("SAF"), flag("AUTV"));
    EXTENDED_DRX: Parts = brief!("Extended DRX parameters" "9.9.3.46": uint("Paging Time Window", 4), uint("eDRX value", 4));
    EXTENDED_EMM_CAUSE: Parts = brief!("Extended EMM cause" "9.9.3.26A": binary("Restrictions", 4));
    DRX_PARAMETER: Parts = brief!("DRX parameter" "9.9.3.8": uint("SPLIT PG CYCLE CODE", 8),
        uint("DRX value for S1 mode", 4), flag("SPLIT on CCCH"), uint("Non-DRX timer", 3));
    UNIVERSAL_TIME: Parts = brief!("Universal time and local time zone" "9.9.3.30":
        digits("Time as YYMMDDhhmmss").size(6, 6), hex("Time zone", 8));
    TMSI_STATUS: Parts = brief!("TMSI status" "9.9.3.31": spare(3), flag("TMSI flag"));
    DEVICE_PROPERTIES: Parts = brief!("Device properties" "9.9.2.0A": spare(3), flag("Low priority"));
    MS_NETWORK_FEATURES: Parts = brief!("MS network feature support" "9.9.3.20A": spare(3), flag("Extended periodic timers"));
    NRI_CONTAINER: Parts = brief!("TMSI based NRI container" "9.9.3.24A": uint("NRI container value", 10), spare(6));
    INFORMATION_REQUESTED: Parts = brief!("Additional information requested" "9.9.3.55": spare(7), flag("CipherKey"));
    N1_UE_NETWORK_CAPABILITY: Parts = brief!("N1 UE network capability" "9.9.3.57": spare(1), flag("5G-EHC-CP CIoT"),
        uint("5GS-PNB-CIoT", 2), flag("5G-UP CIoT"), flag("5G-HC-CP CIoT"), flag("N3 data"), flag("5G-CP CIoT"));
    CLASSMARK_2: Parts = brief!("Mobile station classmark 2" "9.9.2.4": spare(1), uint("Revision level", 2),
        flag("ES IND"), flag("A5/1 not available"), uint("RF power capability", 3), spare(1), flag("PS capability"),
        uint("SS Screening Indicator", 2), flag("SM capability"), flag("VBS"), flag("VGCS"), flag("FC"), flag("CM3"),
        spare(1), flag("LCS VA capability"), flag("UCS2"), flag("SoLSA"), flag("CMSP"), flag("A5/3"), flag("A5/2"));
    MS_NETWORK_CAPABILITY: Parts = record("MS network capability", &capabilities![
        [flag("GEA/1")] "SM via dedicated channels" "SM via GPRS channels" "UCS2 support"
        (uint("SS Screening Indicator", 2)) "SoLSA" "Revision level indicator"
        "PFC feature mode" (binary("GEA/2 to GEA/7", 6)) "LCS VA capability"
        "PS handover to UTRAN Iu mode" "PS handover to E-UTRAN S1 mode" "EMM combined procedures" "ISR support"
        "SRVCC to GERAN/UTRAN" "EPC capability" "NF capability" "GERAN network sharing"
    ]).coded_by(&Growing).clause("TS 24.301 9.9.3.20");
}
