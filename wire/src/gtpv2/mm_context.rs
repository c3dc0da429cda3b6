//! The MM Context with an EPS security context (TS 29.274 Figure 8.38-5).

use crate::nas::Growing;
use crate::nas::capability::UE_NETWORK_CAPABILITY;
use crate::schema::*;
use crate::tunnel_control::{bits, flags};

crate::values! {
    /// TS 29.274 8.38.
    nas_cipher { NONE = 0 "No ciphering", _ = 1 "128-EEA1", _ = 2 "128-EEA2", _ = 3 "128-EEA3", _ = 4 "EEA4", _ = 5 "EEA5", _ = 6 "EEA6", _ = 7 "EEA7" }
    /// TS 29.274 8.38.
    nas_integrity {
        NONE = 0 "No integrity protection", _ = 1 "128-EIA1", EIA2 = 2 "128-EIA2", _ = 3 "128-EIA3", _ = 4 "EIA4",
        _ = 5 "EIA5", _ = 6 "EIA6", _ = 7 "EIA7",
    }
    /// TS 29.274 Table 8.38-6.
    security_context_type { _ = 0 "not reported", NATIVE = 1 "Native EPS NAS Security Context", MAPPED = 2 "Mapped EPS NAS Security Context" }
}

flags! { NHI, DRXI, UAMBRI, OSCI, SAMBRI, NHI_OLD = "NHI_old" }

const fn key(name: &'static str, octets: usize) -> Ie<Vec<u8>> {
    bytes(name).size(octets, octets)
}

static SECURITY_MODE: Ie<u64> =
    uint("Security Mode", 3).names(&[(4, "EPS Security Context and Quadruplets")]).initial(4);
pub static KSI_ASME: Ie<u64> = uint("KSIASME", 3);
pub static NAS_INTEGRITY: Ie<u64> =
    uint("Used NAS integrity protection algorithm", 3).names(nas_integrity::NAMES);
pub static NAS_CIPHER: Ie<u64> = uint("Used NAS Cipher", 4).names(nas_cipher::NAMES);
pub static NAS_DOWNLINK_COUNT: Ie<u64> =
    uint("NAS Downlink Count", 24).about("The count for the next message to the UE.");
pub static NAS_UPLINK_COUNT: Ie<u64> =
    uint("NAS Uplink Count", 24).about("The highest count that has been verified.");
pub static K_ASME: Ie<Vec<u8>> = key("KASME", 32)
    .about("The root of the EPS keys. An AMF derives it from its own, as the UE does.");
pub static NH: Ie<Vec<u8>> = key("NH", 32).about("The key from which the target eNB's is derived.");
pub static NCC: Ie<u64> = uint("NCC", 3);

static QUINTUPLETS: Ie<u64> = uint("Number of Quintuplets", 3).computed();
static QUADRUPLETS: Ie<u64> = uint("Number of Quadruplets", 3).computed();
static RAND: Ie<Vec<u8>> = key("RAND", 16);
static XRES: Ie<Vec<u8>> = bytes("XRES");
static AUTN: Ie<Vec<u8>> = bytes("AUTN");
static QUADRUPLET: Ie<Parts> = record(
    "Authentication Quadruplet",
    &[one(&RAND), one(&XRES).length(8), one(&AUTN).length(8), one(&key("KASME", 32))],
);
static QUINTUPLET: Ie<Parts> = record(
    "Authentication Quintuplet",
    &[
        one(&RAND),
        one(&XRES).length(8),
        one(&key("CK", 16)),
        one(&key("IK", 16)),
        one(&AUTN).length(8),
    ],
);

pub static SUBSCRIBED_UE_AMBR_UPLINK: Ie<u64> =
    uint("Uplink Subscribed UE AMBR", 32).unit("kbit/s");
pub static SUBSCRIBED_UE_AMBR_DOWNLINK: Ie<u64> =
    uint("Downlink Subscribed UE AMBR", 32).unit("kbit/s");
pub static CONTEXT_MEI: Ie<String> = digits("Mobile Equipment Identity (MEI)");
pub static VOICE_DOMAIN_PREFERENCE: Ie<Vec<u8>> =
    bytes("Voice Domain Preference and UE's Usage Setting");
pub static UE_ADDITIONAL_SECURITY_CAPABILITY: Ie<Vec<u8>> =
    bytes("UE additional security capability");
pub static UE_NR_SECURITY_CAPABILITY: Ie<Vec<u8>> = bytes("UE NR security capability");
pub static SECURITY_CONTEXT_TYPE: Ie<u64> = uint("ENSCT", 2).names(security_context_type::NAMES);

static OLD_CONTEXT: Ie<Parts> = record(
    "Old EPS Security Context",
    &[
        one(&NHI_OLD),
        one(&flag("RLOS")),
        one(&uint("old KSIASME", 3)),
        one(&uint("old NCC", 3)),
        one(&key("old KASME", 32)),
        one(&key("old NH", 32)).when(&NHI_OLD),
    ],
);

/// The IE may end before any of these.
static LATER_FIELDS: Ie<Parts> = record(
    "Later fields",
    &[
        optional(&VOICE_DOMAIN_PREFERENCE).length(8),
        optional(&bytes("UE Radio Capability for Paging information")).length(16),
        optional(&bytes("Extended Access Restriction Data")).length(8),
        optional(&UE_ADDITIONAL_SECURITY_CAPABILITY).length(8),
        optional(&UE_NR_SECURITY_CAPABILITY).length(8),
        optional(&bytes("APN Rate Control Statuses")).length(16),
        optional(&bytes("Core Network Restrictions")).length(8),
        optional(&bytes("UE Radio Capability ID")).length(8),
        optional(&spare(6)),
        optional(&SECURITY_CONTEXT_TYPE),
    ],
)
.coded_by(&Growing);

/// It takes the NAS IE `nas::capability::UE_NETWORK_CAPABILITY` as it is.
pub static MM_CONTEXT: Ie<Parts> = record(
    "MME/SGSN/AMF UE MM Context",
    &[
        one(&SECURITY_MODE),
        one(&NHI),
        one(&DRXI),
        one(&KSI_ASME),
        one(&QUINTUPLETS),
        one(&QUADRUPLETS),
        one(&UAMBRI),
        one(&OSCI),
        one(&SAMBRI),
        one(&NAS_INTEGRITY),
        one(&NAS_CIPHER),
        one(&NAS_DOWNLINK_COUNT),
        one(&NAS_UPLINK_COUNT),
        one(&K_ASME),
        many(&QUADRUPLET).counted_by(&QUADRUPLETS),
        many(&QUINTUPLET).counted_by(&QUINTUPLETS),
        one(&hex("DRX parameter", 16)).when(&DRXI),
        one(&record("Next Hop", &[one(&NH), one(&spare(5)), one(&NCC)])).when(&NHI),
        one(&SUBSCRIBED_UE_AMBR_UPLINK).when(&SAMBRI),
        one(&SUBSCRIBED_UE_AMBR_DOWNLINK).when(&SAMBRI),
        one(&uint("Uplink Used UE AMBR", 32).unit("kbit/s")).when(&UAMBRI),
        one(&uint("Downlink Used UE AMBR", 32).unit("kbit/s")).when(&UAMBRI),
        // A length of 0 says that there is none.
        one(&record("UE Network Capability", &[optional(&UE_NETWORK_CAPABILITY)])).length(8),
        one(&bytes("MS Network Capability")).length(8),
        one(&CONTEXT_MEI).length(8),
        one(&record(
            "Access restriction data",
            &bits! { ["ECNA" "NBNA" "HNNA" "ENA" "INA" "GANA" "GENA" "UNA"] },
        )),
        one(&OLD_CONTEXT).when(&OSCI),
        optional(&LATER_FIELDS),
    ],
)
.clause("TS 29.274 8.38")
.about(
    "The keys, counts and capabilities with which the new node carries on without authenticating.",
);
