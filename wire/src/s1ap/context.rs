//! Setting up and releasing what the eNB knows of a UE.

use super::*;

pub static ENCRYPTION_ALGORITHMS: Ie<u64> = algorithms("encryptionAlgorithms");
pub static INTEGRITY_ALGORITHMS: Ie<u64> = algorithms("integrityProtectionAlgorithms");
pub static UE_SECURITY_CAPABILITIES: Ie<Parts> =
    sequence!("UESecurityCapabilities", one(&ENCRYPTION_ALGORITHMS), one(&INTEGRITY_ALGORITHMS))
        .clause("TS 36.413")
        .about("The algorithms that the UE has, with algorithm 1 in the first bit.");
pub static NR_ENCRYPTION_ALGORITHMS: Ie<u64> = algorithms("nRencryptionAlgorithms");
pub static NR_INTEGRITY_ALGORITHMS: Ie<u64> = algorithms("nRintegrityProtectionAlgorithms");
pub static NR_UE_SECURITY_CAPABILITIES: Ie<Parts> = sequence!(
    "NRUESecurityCapabilities",
    one(&NR_ENCRYPTION_ALGORITHMS),
    one(&NR_INTEGRITY_ALGORITHMS)
)
.clause("TS 36.413");
pub static SECURITY_KEY: Ie<Vec<u8>> = security_key("SecurityKey")
    .clause("TS 36.413")
    .about("KeNB, from which the eNB derives its keys.");
pub static UE_RADIO_CAPABILITY: Ie<Vec<u8>> = bytes("UERadioCapability").clause("TS 36.413");
pub static SUBSCRIBER_PROFILE_ID: Ie<u64> =
    integer("SubscriberProfileIDforRFP", 1, 256).clause("TS 36.413");
pub static MASKED_IMEISV: Ie<u64> = binary("Masked-IMEISV", 64).clause("TS 36.413");
static CS_FALLBACK_INDICATOR: Ie<u64> = enumerated(
    "CSFallbackIndicator",
    &numbered(["cs-fallback-required", "cs-fallback-high-priority"]),
    1,
)
.extensible()
.clause("TS 36.413");

pub static SERVING_PLMN: Ie<String> = PLMN_IDENTITY.renamed("servingPLMN");
static FORBIDDEN_TAS: Ie<Parts> =
    sequence!("ForbiddenTAs-Item", one(&PLMN_IDENTITY), one(&list_of("forbiddenTACs", &TAC, 4096)));
static FORBIDDEN_LAS: Ie<Parts> = sequence!(
    "ForbiddenLAs-Item",
    one(&PLMN_IDENTITY),
    one(&list_of("forbiddenLACs", &hex("LAC", 16), 4096))
);
static FORBIDDEN_RATS: Ie<u64> = enumerated(
    "forbiddenInterRATs",
    &numbered(["all", "geran", "utran", "cdma2000", "geranandutran", "cdma2000andutran"]),
    4,
)
.extensible();
pub static LAST_NG_RAN_PLMN: Ie<String> = PLMN_IDENTITY
    .renamed("LastNG-RANPLMNIdentity")
    .about("The 5GS network that the UE came from, and should go back to.");
pub static HANDOVER_RESTRICTION_LIST: Ie<Parts> = sequence!("HandoverRestrictionList", one(&SERVING_PLMN), optional(&list_of("equivalentPLMNs", &PLMN_IDENTITY, 15)), optional(&list_of("forbiddenTAs", &FORBIDDEN_TAS, 16)), optional(&list_of("forbiddenLAs", &FORBIDDEN_LAS, 16)), optional(&FORBIDDEN_RATS); may(&LAST_NG_RAN_PLMN, ignore(290))).clause("TS 36.413").about("Where the eNB may not move the UE to.");

pub static CONTEXT_E_RAB_TO_SET_UP: Ie<Parts> = sequence!(
    "E-RABToBeSetupItemCtxtSUReq",
    one(&E_RAB_ID),
    one(&QOS_PARAMETERS),
    one(&TRANSPORT_LAYER_ADDRESS),
    one(&GTP_TEID),
    optional(&NAS_PDU)
);
pub static CONTEXT_E_RABS_TO_SET_UP: Ie<Parts> =
    ie_list("E-RABToBeSetupListCtxtSUReq", &CONTEXT_E_RAB_TO_SET_UP, reject(52));
pub static CONTEXT_E_RAB_SET_UP: Ie<Parts> = E_RAB_SET_UP.renamed("E-RABSetupItemCtxtSURes");
pub static CONTEXT_E_RABS_SET_UP: Ie<Parts> =
    ie_list("E-RABSetupListCtxtSURes", &CONTEXT_E_RAB_SET_UP, ignore(50));
pub static CONTEXT_E_RABS_NOT_SET_UP: Ie<Parts> = with_causes("E-RABFailedToSetupListCtxtSURes");

pub static INITIAL_CONTEXT_SETUP_REQUEST: Kind = initiating(
    procedure::INITIAL_CONTEXT_SETUP,
    "TS 36.413",
    &[
        MME_ID,
        ENB_ID,
        must(&UE_AMBR, reject(66)),
        must(&CONTEXT_E_RABS_TO_SET_UP, reject(24)),
        must(&UE_SECURITY_CAPABILITIES, reject(107)),
        must(&SECURITY_KEY, reject(73)),
        may(&HANDOVER_RESTRICTION_LIST, ignore(41)),
        may(&UE_RADIO_CAPABILITY, ignore(74)),
        may(&SUBSCRIBER_PROFILE_ID, ignore(106)),
        may(&CS_FALLBACK_INDICATOR, reject(108)),
        may(&GUMMEI, ignore(75)),
        may(&MASKED_IMEISV, ignore(192)),
        may(&NR_UE_SECURITY_CAPABILITIES, ignore(269)),
    ],
);
pub static INITIAL_CONTEXT_SETUP_RESPONSE: Kind = successful(
    procedure::INITIAL_CONTEXT_SETUP,
    "TS 36.413",
    &[
        MME_ID_IN_ANSWER,
        ENB_ID_IN_ANSWER,
        must(&CONTEXT_E_RABS_SET_UP, ignore(51)),
        may(&CONTEXT_E_RABS_NOT_SET_UP, ignore(48)),
        DIAGNOSTICS,
    ],
);
pub static INITIAL_CONTEXT_SETUP_FAILURE: Kind = unsuccessful(
    procedure::INITIAL_CONTEXT_SETUP,
    "TS 36.413",
    &[MME_ID_IN_ANSWER, ENB_ID_IN_ANSWER, WHY, DIAGNOSTICS],
);
pub static UE_CAPABILITY_INFO_INDICATION: Kind = initiating(
    procedure::UE_CAPABILITY_INFO_INDICATION,
    "TS 36.413",
    &[MME_ID, ENB_ID, must(&UE_RADIO_CAPABILITY, ignore(74))],
);

pub static UE_S1AP_ID_PAIR: Ie<Parts> =
    sequence!("uE-S1AP-ID-pair", one(&MME_UE_S1AP_ID), one(&ENB_UE_S1AP_ID));
/// In a release command that has no eNB-UE-S1AP-ID.
pub static LONE_MME_UE_S1AP_ID: Ie<u64> = MME_UE_S1AP_ID.renamed("mME-UE-S1AP-ID");
pub static UE_S1AP_IDS: Ie<Parts> =
    choice("UE-S1AP-IDs", &[one(&UE_S1AP_ID_PAIR), one(&LONE_MME_UE_S1AP_ID)])
        .extensible()
        .clause("TS 36.413");

pub static UE_CONTEXT_RELEASE_REQUEST: Kind =
    initiating(procedure::UE_CONTEXT_RELEASE_REQUEST, "TS 36.413", &[MME_ID, ENB_ID, WHY]);
pub static UE_CONTEXT_RELEASE_COMMAND: Kind =
    initiating(procedure::UE_CONTEXT_RELEASE, "TS 36.413", &[must(&UE_S1AP_IDS, reject(99)), WHY]);
pub static UE_CONTEXT_RELEASE_COMPLETE: Kind = successful(
    procedure::UE_CONTEXT_RELEASE,
    "TS 36.413",
    &[MME_ID_IN_ANSWER, ENB_ID_IN_ANSWER, DIAGNOSTICS, LOCATION],
);
